//! From a figure to lines and text on a page. The window and the exported files share it, so what
//! is on screen is what is printed.
//!
//! In the window, [`cells`] gives each figure a rectangle, [`frames`] places its plot there, and
//! [`lay_out_in`] turns it into a [`Drawing`]. On paper, an [`Order`] does all three.
//!
//! | File | Job |
//! |---|---|
//! | `arrangement` | The rectangles of a page |
//! | `plot`, `print` | Figures in the window; a page of them for a journal |
//! | `panel`, `margins` | One figure in its cell; frames that line up |
//! | `axes`, `rulers`, `colour_bar`, `legend`, `messages` | What stands around a plot |
//! | `marks`, `labels`, `annotations` | What lies inside it |
//! | `frame` | The map between a figure's coordinates and the page |
//! | `painter`, `hatching` | Lines, symbols, patterns and text in a style |
//! | `clip`, `polyline` | The visible parts of a long curve, with few points |
//! | `ticks`, `text` | Round values along an axis; the width of text, and its wrapping |
//! | `drawing`, `style` | The result, and the themes |

mod annotations;
mod arrangement;
mod axes;
mod clip;
mod colour_bar;
mod drawing;
mod frame;
mod hatching;
mod labels;
mod legend;
mod margins;
mod marks;
mod messages;
mod painter;
mod panel;
mod plot;
mod polyline;
mod print;
mod rulers;
mod style;
mod text;
mod ticks;

pub use self::annotations::annotation_rect;
#[cfg(feature = "internals")]
pub use self::arrangement::cells;
pub use self::arrangement::tiles;
pub use self::axes::axis_ticks;
pub use self::drawing::{Colour, Drawing, Pixel, Primitive, Rect, distance};
pub use self::frame::Frame;
pub use self::plot::{Medium, frames, lay_out, lay_out_in, lay_over};
pub use self::print::{Extras, Flaw, Order, Proof};
pub use self::style::Style;
#[cfg(test)]
pub use self::text::text_width;

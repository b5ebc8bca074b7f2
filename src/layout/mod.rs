//! From a figure to lines and text on a page. The window and the exported files share it, so what
//! is on screen is what is printed.
//!
//! [`arrange`] gives each figure a rectangle, and [`lay_out`] turns one figure into a [`Drawing`].
//!
//! | File | Job |
//! |---|---|
//! | `arrangement` | The rectangles of a page |
//! | `plot` | One figure in its rectangle, made of `legend`, `axes`, `marks` and `messages` |
//! | `frame` | The map between a figure's coordinates and the page |
//! | `painter` | Lines, symbols and text in a style |
//! | `clip`, `polyline` | The visible parts of a long curve, with few points |
//! | `ticks`, `text` | Round values along an axis; the width of text |
//! | `drawing`, `style` | The result, and the two themes |

mod annotations;
mod arrangement;
mod axes;
mod clip;
mod drawing;
mod frame;
mod legend;
mod marks;
mod messages;
mod painter;
mod plot;
mod polyline;
mod style;
mod text;
mod ticks;

pub use self::annotations::annotation_rect;
pub use self::arrangement::{arrange, cells, tiles};
pub use self::axes::{axis_name, axis_ticks};
pub use self::drawing::{Colour, Drawing, Pixel, Primitive, Rect};
pub use self::frame::Frame;
pub use self::legend::Legend;
pub use self::plot::{Medium, contents, frames, lay_out, lay_out_in};
pub use self::style::Style;
pub use self::text::{text_width, wrapped};
pub use self::ticks::Tick;

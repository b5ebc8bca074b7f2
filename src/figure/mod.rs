//! A figure: marks in the coordinates of its axes, with what a user can do to them.
//!
//! It is plain data. `views` makes figures and `layout` paints them, and neither knows the other.
//!
//! | File | Job |
//! |---|---|
//! | `contents` | The [`Figure`] itself |
//! | `marks`, `pen` | Its shapes and layers, and how they are drawn |
//! | `label`, `numbers` | The name of an axis; the table behind the marks |
//! | `interaction` | Its spots, captions, handles and tracks |
//! | `solution`, `listing` | The equilibria and cycles behind a diagram; its special points |
//! | `findings` | What a view reports besides its figure |
//! | `fit`, `thin` | An axis that fits the values; a long curve with fewer points |
//! | `words`, `glossary` | States and roots as text; what the terms mean |

mod contents;
mod findings;
mod fit;
pub mod glossary;
mod interaction;
mod label;
mod listing;
mod marks;
pub mod numbers;
mod pen;
mod solution;
pub mod thin;
pub mod words;

pub use self::contents::{Aspect, Figure};
pub use self::findings::{Findings, FoundExplosion, Landmark};
pub use self::fit::fitted_scale;
pub use self::interaction::{Caption, Click, Handle, Spot, Track};
pub use self::label::Label;
pub use self::listing::{Entry, Listing};
pub use self::marks::{ColourScale, GAP, Layer, Mark, Raster, Ruler, Shape, joined};
pub use self::pen::{Ink, Meaning, Pen, Symbol};
pub use self::solution::{Motion, Solution, Solutions, Strand, value_at};
pub use crate::scene::Dash;

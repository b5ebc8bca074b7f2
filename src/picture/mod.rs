//! From a scene to its picture: a figure for each view, and the status sentence.
//!
//! The window and the command line share this one path. The [`Renderer`] sets up a context from
//! `compute`, has `views` draw each figure in it, and gives what they found to `status`. For a
//! `comparison` there is a context for each snapshot.

mod comparison;
mod renderer;
mod status;
#[cfg(test)]
pub mod tests;

pub use self::comparison::{Differences, Row};
pub use self::renderer::{Picture, PictureError, RenderOptions, Renderer};

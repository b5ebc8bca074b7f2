//! From a scene to its picture: a figure for each view, and the status sentence.
//!
//! The window and the command line share this one path. The [`Renderer`] sets up a context from
//! `compute`, has `views` draw each figure in it, and gives what they found to `status`.

mod renderer;
mod status;
#[cfg(test)]
pub mod tests;

pub use self::renderer::{Picture, PictureError, RenderOptions, Renderer};

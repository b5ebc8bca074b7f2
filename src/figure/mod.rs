//! From a scene to pictures. The window and the command line share all of it.
//!
//! A [`Studio`] turns a scene into a [`Picture`]: one [`Figure`] of marks for each view, made by the files in
//! `views`. `layout` places a figure's marks in a rectangle as a [`Drawing`], which the window paints and
//! `export` writes as SVG, PNG or PDF.

mod context;
mod drawing;
pub mod export;
pub mod glossary;
mod layout;
mod long_run;
mod marks;
mod painter;
mod polyline;
mod status;
mod studio;
mod svg;
#[cfg(test)]
mod tests;
mod thin;
mod ticks;
mod views;

pub use drawing::{Colour, Drawing, Primitive, Rect, Style};
pub use layout::{Frame, Options, arrange, lay_out};
pub use marks::{Click, Figure, Handle, Ink, Raster};
#[allow(unused_imports)]
pub use studio::{Answer, FoundExplosion, Job, Jobs, Landmark, Picture, Reporter, Shared, Studio};

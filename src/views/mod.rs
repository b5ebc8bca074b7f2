//! The kinds of view. Each asks `compute` for results and turns them into the marks of a figure.
//!
//! | File | Job |
//! |---|---|
//! | `kinds/` | One file for each kind of view |
//! | `parts/` | Marks and requests that several kinds share |
//! | `kind` | The trait `ViewKind`, which is all that the rest of the program knows of a view |
//! | `settings`, `registry` | A struct for each stored kind; from a stored view to its `ViewKind` |
//! | `sheet`, `draw` | A figure while it is drawn; the steps that all views go through |
//! | `comparison/` | Any view of several snapshots, overlaid or side by side |
//! | `appearance` | The titles, labels, pens and annotations that an author has chosen |
//! | `menu`, `form` | What a new view is filled in from; a view's options as plain data |
//!
//! # Adding a view
//!
//! 1. Register it: add an entry, such as `Poincare { level: f64 },`, to the list `with_plots` in
//!    `src/scene/plot.rs`.
//! 2. Write `kinds/poincare.rs`, with its `mod` line, and in it `impl ViewKind for
//!    settings::Poincare`. `kinds/return_map.rs` is a short example with slow work.
//!
//! The menu, the options, the stored files and the exports then follow.

pub mod appearance;
mod comparison;
mod draw;
mod error;
mod form;
mod kind;
mod kinds;
mod menu;
mod parts;
mod registry;
mod settings;
mod sheet;
#[cfg(test)]
mod tests;

pub use self::comparison::{Compared, Palette, split};
pub use self::draw::draw;
pub use self::form::Control;
pub use self::registry::{edit_options, family_sources, has_state_axes, name, offers, suits};

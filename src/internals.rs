//! What `benches/` and `fuzz/` need of the library, behind the feature `internals`.
//!
//! It carries no promise: anything here may change or go in any release.

pub use crate::analyze::continuation::{diagram, explosion::find as find_explosion};
pub use crate::analyze::equilibria::find as find_equilibria;
pub use crate::analyze::fate::{Effort, of as fate_of, of_all as fates_of};
pub use crate::analyze::lyapunov::{
    largest as largest_exponent, largest_of_all as largest_exponents,
};
pub use crate::analyze::sweep::{Gauge, Measure};
pub use crate::analyze::{Scale, progressive::fill};
#[cfg(feature = "gui")]
pub use crate::app::App;
pub use crate::compute::{Answer, Job, Jobs, Key, Reporter};
pub use crate::eval::LANES;
pub use crate::layout::{Frame, Medium, Rect, Style, cells, frames, lay_out, lay_out_in};
pub use crate::picture::{Picture, RenderOptions, Renderer};
pub use crate::scene::presets::all as presets;
pub use crate::scene::source::from_bytes as open_bytes;
pub use crate::scene::storage::Storage;
pub use crate::scene::table::{Conventions, Table};
pub use crate::scene::{Document, Plot, Scene};
pub use crate::solve::{Cancel, Map, Problem, System, sample};

//! How the views share the window and the page, once the user has arranged them.

use serde::{Deserialize, Serialize};

/// A part of the page. The parts of a row or a column each come with their share of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Tile {
    /// An index into the scene's views.
    View(usize),
    Row(Vec<(f32, Tile)>),
    Column(Vec<(f32, Tile)>),
    Tabs {
        tiles: Vec<Tile>,
        shown: usize,
    },
}

//! One view of a scene, as it is stored: a kind of plot with its axes, layers and guides.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::{Appearance, Plot};
use crate::analyze::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Axis {
    /// `None` fits the axis to what it shows.
    #[serde(skip_serializing_if = "is_default")]
    pub range: Option<Range>,
    #[serde(skip_serializing_if = "is_default")]
    pub log: Option<bool>,
}

/// A mark made from expressions in the model's names. Each starts with its label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Guide {
    /// A function of the horizontal axis.
    Curve(String, String),
    /// A stretch of the horizontal axis.
    Span(String, String, String),
    /// From the origin to this corner.
    Rectangle(String, String, String),
}

/// The place of a view that shows one snapshot of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Facet {
    /// Counted from 0, with the scene itself in its place.
    pub snapshot: usize,
    /// Views of one group show the same quantities, and have the same settings and axes.
    pub group: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct View {
    pub plot: Plot,
    /// The variable that a view of one variable shows.
    #[serde(default, skip_serializing_if = "is_default")]
    pub variable: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub x: Axis,
    #[serde(default, skip_serializing_if = "is_default")]
    pub y: Axis,
    /// Keeps its axes out of the links that join time with time, and a parameter with itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unlinked: bool,
    /// Layers that are switched on or off against their default.
    #[serde(default, skip_serializing_if = "is_default")]
    pub layers: BTreeMap<String, bool>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub guides: Vec<Guide>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub appearance: Appearance,
    /// In a comparison, a view without this shows all snapshots overlaid.
    #[serde(default, skip_serializing_if = "is_default")]
    pub facet: Option<Facet>,
}

impl From<Plot> for View {
    fn from(plot: Plot) -> Self {
        Self {
            plot,
            variable: String::new(),
            x: Axis::default(),
            y: Axis::default(),
            unlinked: false,
            layers: BTreeMap::new(),
            guides: Vec::new(),
            appearance: Appearance::default(),
            facet: None,
        }
    }
}

impl View {
    pub fn axis(&self, index: usize) -> Axis {
        [self.x, self.y][index]
    }

    pub fn axis_mut(&mut self, index: usize) -> &mut Axis {
        if index == 0 { &mut self.x } else { &mut self.y }
    }
}

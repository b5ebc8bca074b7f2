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
    /// Layers that are switched on or off against their default.
    #[serde(default, skip_serializing_if = "is_default")]
    pub layers: BTreeMap<String, bool>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub guides: Vec<Guide>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub appearance: Appearance,
}

impl From<Plot> for View {
    fn from(plot: Plot) -> Self {
        Self {
            plot,
            variable: String::new(),
            x: Axis::default(),
            y: Axis::default(),
            layers: BTreeMap::new(),
            guides: Vec::new(),
            appearance: Appearance::default(),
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

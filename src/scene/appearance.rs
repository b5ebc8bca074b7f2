//! What an author has chosen about the look of a view. Whatever is left out is the view's own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::SceneError;
use super::defaults::is_default;
use crate::analyze::Point;

/// The widths of a line, and the radii of a dot, in pixels.
pub const WIDTHS: std::ops::RangeInclusive<f32> = 0.1..=12.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Appearance {
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub x_label: String,
    #[serde(skip_serializing_if = "is_default")]
    pub y_label: String,
    #[serde(skip_serializing_if = "is_default")]
    pub legend: LegendPlace,
    /// By the names of layers.
    #[serde(skip_serializing_if = "is_default")]
    pub pens: BTreeMap<String, PenChoice>,
    #[serde(skip_serializing_if = "is_default")]
    pub annotations: Vec<Annotation>,
}

/// The corners are inside the frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum LegendPlace {
    #[default]
    Above,
    Below,
    Right,
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight,
    Hidden,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Dash {
    #[default]
    Solid,
    Dashed,
    Dotted,
    DotDashed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PenChoice {
    /// Red, green and blue.
    #[serde(skip_serializing_if = "is_default")]
    pub colour: Option<[u8; 3]>,
    #[serde(skip_serializing_if = "is_default")]
    pub width: Option<f32>,
    #[serde(skip_serializing_if = "is_default")]
    pub dash: Option<Dash>,
}

/// A text, an arrow, or a text with an arrow, in the coordinates of the axes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Annotation {
    #[serde(skip_serializing_if = "is_default")]
    pub text: String,
    /// The middle of the text, and the tail of the arrow.
    pub at: Point,
    /// The head of the arrow.
    #[serde(skip_serializing_if = "is_default")]
    pub to: Option<Point>,
}

impl Appearance {
    pub(super) fn check(&self) -> Result<(), SceneError> {
        let mut widths = self.pens.values().filter_map(|pen| pen.width);
        match widths.find(|width| !WIDTHS.contains(width)) {
            Some(width) => Err(SceneError::InvalidWidth { width }),
            None => Ok(()),
        }
    }
}

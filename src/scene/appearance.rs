//! What an author has chosen about the look of a view. Whatever is left out is the view's own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::SceneError;
use super::defaults::is_default;
use crate::analyze::Point;

/// The widths of a line, and the radii of a dot, in pixels.
pub const WIDTHS: std::ops::RangeInclusive<f32> = 0.1..=12.0;
/// In characters, of a title, a label or an annotation.
pub const LONGEST_TEXT: usize = 500;
/// Of one view.
pub const MOST_ANNOTATIONS: usize = 100;
/// Of one view's pens, and of its labels in space.
const MOST_NAMED: usize = 500;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Appearance {
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub x_label: String,
    /// What the axis showed when its label was written. Empty if the label suits any axis.
    #[serde(skip_serializing_if = "is_default")]
    pub x_label_for: String,
    #[serde(skip_serializing_if = "is_default")]
    pub y_label: String,
    #[serde(skip_serializing_if = "is_default")]
    pub y_label_for: String,
    /// Of the axes in three dimensions, by the names of what they show.
    #[serde(skip_serializing_if = "is_default")]
    pub space_labels: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "is_default")]
    pub legend: LegendPlace,
    /// By the names of layers. The empty name is for a curve that has no entry in the legend.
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

/// All but the last are of the palette, and follow the theme.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Colour {
    /// That of a variable, from 0 for the first.
    Series(u8),
    Cycle,
    Text,
    Muted,
    Rgb(u8, u8, u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PenChoice {
    #[serde(skip_serializing_if = "is_default")]
    pub colour: Option<Colour>,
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
    /// What the axes showed when it was placed. An empty name suits any axis.
    #[serde(skip_serializing_if = "is_default")]
    pub axes: [String; 2],
}

impl Annotation {
    pub fn points(&self) -> impl Iterator<Item = Point> + use<> {
        [self.at].into_iter().chain(self.to)
    }

    /// Whether it would show nothing.
    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty() && self.to.is_none()
    }
}

impl Appearance {
    /// The label of an axis, and what it was written for.
    pub fn label(&self, axis: usize) -> (&str, &str) {
        if axis == 0 {
            (&self.x_label, &self.x_label_for)
        } else {
            (&self.y_label, &self.y_label_for)
        }
    }

    /// `shown` names what the axis shows. An empty text gives it its own label again.
    pub fn set_label(&mut self, axis: usize, text: &str, shown: &str) {
        let (label, written_for) = if axis == 0 {
            (&mut self.x_label, &mut self.x_label_for)
        } else {
            (&mut self.y_label, &mut self.y_label_for)
        };
        *label = text.to_owned();
        *written_for = if text.is_empty() { "" } else { shown }.to_owned();
    }

    pub fn set_space_label(&mut self, name: &str, text: String) {
        self.space_labels.remove(name);
        if !text.is_empty() && self.space_labels.len() < MOST_NAMED {
            self.space_labels.insert(name.to_owned(), text);
        }
    }

    pub fn pen(&self, layer: &str) -> PenChoice {
        self.pens.get(layer).copied().unwrap_or_default()
    }

    pub fn set_pen(&mut self, layer: &str, choice: PenChoice) {
        self.pens.remove(layer);
        if !is_default(&choice) && self.pens.len() < MOST_NAMED {
            self.pens.insert(layer.to_owned(), choice);
        }
    }

    pub(super) fn check(&self) -> Result<(), SceneError> {
        for (items, count, limit) in [
            (
                "annotations in a view",
                self.annotations.len(),
                MOST_ANNOTATIONS,
            ),
            ("pens in a view", self.pens.len(), MOST_NAMED),
            ("labels in a view", self.space_labels.len(), MOST_NAMED),
        ] {
            if count > limit {
                return Err(SceneError::TooMany { items, limit });
            }
        }

        let notes = self.annotations.iter().map(|annotation| &annotation.text);
        let labels = self
            .space_labels
            .values()
            .chain([&self.x_label, &self.y_label]);
        let mut texts = notes.chain(labels).chain([&self.title]);
        if texts.any(|text| text.chars().count() > LONGEST_TEXT) {
            return Err(SceneError::TextTooLong {
                limit: LONGEST_TEXT,
            });
        }

        let points = self.annotations.iter().flat_map(Annotation::points);
        if !points.flatten().all(f64::is_finite) {
            return Err(SceneError::AnnotationNotFinite);
        }

        let mut widths = self.pens.values().filter_map(|pen| pen.width);
        match widths.find(|width| !WIDTHS.contains(width)) {
            Some(width) => Err(SceneError::InvalidWidth { width }),
            None => Ok(()),
        }
    }
}

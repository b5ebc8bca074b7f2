//! A scene is a value that holds all that the pictures depend on. A preset is a bundled scene, a
//! snapshot a saved one, and a lesson a sequence of them. This folder also does all reading and
//! writing of users' files.
//!
//! - **The value.** [`Scene`] is here, and its larger parts are in `view`, `plot`, `appearance`,
//!   `arrangement`, `comparison`, `seed`, `slider` and `data`. `lesson` strings scenes together, and
//!   `presets` has the bundled ones.
//! - **Using it.** `problem` turns a scene into what the solvers take, and `edit` changes it.
//! - **Opening it.** `source` opens whatever a user names. `files` reads the bytes, `encoding` or
//!   `embedded` finds the text in them, `format` parses it, and `validation` checks the result.
//! - **Other files.** `table` reads field data, and `storage` keeps work between launches.
//!
//! `claims` tests what each preset and lesson says about its model.

pub mod appearance;
mod arrangement;
#[cfg(test)]
mod claims;
pub mod comparison;
mod data;
mod defaults;
mod edit;
pub mod embedded;
pub mod encoding;
mod error;
pub mod files;
mod first_views;
mod format;
pub mod lesson;
mod plot;
pub mod presets;
mod problem;
mod seed;
mod slider;
pub mod source;
pub mod storage;
pub mod table;
#[cfg(test)]
mod tests;
mod validation;
mod view;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::appearance::{Annotation, Appearance, Dash, LegendPlace};
pub use self::arrangement::Tile;
pub use self::data::{Data, Series};
use self::defaults::is_default;
pub use self::error::SceneError;
pub use self::first_views::FirstPicture;
pub use self::format::Document;
pub(crate) use self::plot::with_plots;
pub use self::plot::{Colouring, Height, Plot};
pub use self::seed::Seed;
pub use self::slider::Slider;
pub use self::validation::check_tolerance;
pub use self::view::{Axis, Guide, View};

/// Values by the typeset names of parameters and variables.
pub type Values = BTreeMap<String, f64>;

/// How a preset stands to its paper.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fidelity {
    AsPrinted,
    Corrected,
    Calibrated,
}

impl Fidelity {
    pub fn name(self) -> &'static str {
        match self {
            Self::AsPrinted => "as printed",
            Self::Corrected => "corrected",
            Self::Calibrated => "calibrated",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::AsPrinted => "The paper's own equations and numbers.",
            Self::Corrected => {
                "The printed equations or numbers do not give what the paper describes. \
                 The note says what was changed."
            }
            Self::Calibrated => {
                "The paper prints too few numbers. \
                 Those used here give the behaviour that it describes."
            }
        }
    }
}

/// Another model or setting, drawn on the same axes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Overlay {
    pub label: String,
    /// Empty for the scene's own model, whose sliders it then follows except for its own values.
    #[serde(skip_serializing_if = "is_default")]
    pub model: String,
    pub values: Values,
    /// Names whose value it takes from the scene, so that one slider moves both models.
    #[serde(skip_serializing_if = "is_default")]
    pub shared: Vec<String>,
    /// A pinned comparison, drawn faintly.
    #[serde(skip_serializing_if = "is_default")]
    pub ghost: bool,
}

/// The names of the fields are part of the stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    pub format: format::Version,
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub topic: String,
    #[serde(skip_serializing_if = "is_default")]
    pub citation: String,
    #[serde(skip_serializing_if = "is_default")]
    pub fidelity: Option<Fidelity>,
    #[serde(skip_serializing_if = "is_default")]
    pub note: String,
    /// The model's text. A file may give a bundled model's name instead.
    pub model: String,
    #[serde(skip_serializing_if = "is_default")]
    pub values: Values,
    /// Expressions of other parameters.
    #[serde(skip_serializing_if = "is_default")]
    pub ties: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "is_default")]
    pub sliders: BTreeMap<String, Slider>,
    /// The sliders that matter: listed first, and alone in lessons and presentations.
    #[serde(skip_serializing_if = "is_default")]
    pub featured: Vec<String>,
    /// Further orbits.
    #[serde(skip_serializing_if = "is_default")]
    pub starts: Vec<Values>,
    /// Orbits are drawn from this time on.
    #[serde(skip_serializing_if = "is_default")]
    pub from: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub horizon: Option<f64>,
    /// The time that playback stands at.
    #[serde(skip_serializing_if = "is_default")]
    pub moment: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub overlays: Vec<Overlay>,
    /// Empty for the views that suit the model.
    #[serde(skip_serializing_if = "is_default")]
    pub views: Vec<View>,
    /// `None` leaves it to the shapes of the views and of the page.
    #[serde(skip_serializing_if = "is_default")]
    pub arrangement: Option<Tile>,
    /// What was chosen for a scene that named no views.
    #[serde(skip_serializing_if = "is_default")]
    pub first_picture: Option<FirstPicture>,
    #[serde(skip_serializing_if = "is_default")]
    pub data: Option<Data>,
    /// The snapshots that this one is compared with.
    #[serde(skip_serializing_if = "is_default")]
    pub comparison: Option<comparison::Comparison>,
}

impl Scene {
    /// A model as it is declared, with the views that suit it.
    pub fn of_model(title: &str, text: &str) -> Self {
        Self {
            title: title.to_owned(),
            model: text.to_owned(),
            ..Self::default()
        }
    }
}

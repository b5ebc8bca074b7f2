//! What a scene shows, as it is stored. `views` draws it.
//!
//! An empty name in a view stands for the natural choice.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use crate::analyze::Range;
use crate::language::{Model, Time};

/// The one list of the kinds of view, with their settings, in the order of the menu.
///
/// It passes the list to another macro. Here that makes the enum [`Plot`], and in `views` it makes
/// a struct of each entry's settings, for which a file in `views/kinds` implements `ViewKind`. The
/// names are those of the stored files.
macro_rules! with_plots {
    ($receiver:ident) => {
        $receiver! {
            Time,
            Phase {
                #[serde(default)]
                x: String,
                #[serde(default)]
                y: String,
            },
            Space {
                #[serde(default)]
                axes: Vec<String>,
                /// Angles in degrees.
                turn: f64,
                tilt: f64,
            },
            /// The rate against the variable.
            Line,
            /// The rate per head against the variable.
            Growth,
            Delay {
                /// An expression of parameters.
                #[serde(default)]
                lag: String,
            },
            Cobweb {
                iterate: usize,
            },
            Return,
            Seasons {
                count: usize,
            },
            Spectrum,
            Roots,
            Sweep {
                param: String,
                measure: $crate::analyze::sweep::Measure,
                #[serde(default, skip_serializing_if = "is_default")]
                until: Option<f64>,
            },
            Branches {
                param: String,
            },
            Explosion {
                param: String,
                /// The highlighted cycle, as a share of the relaxation cycle.
                amplitude: f64,
            },
            Parameters {
                x: String,
                y: String,
                #[serde(default)]
                colouring: $crate::scene::Colouring,
            },
            Escape {
                condition: String,
            },
            /// Where two frequencies lose stability together as `control` rises.
            Neutral {
                control: String,
                x: String,
                y: String,
            },
            /// The amplitudes of those two modes, on the first such curve at the present `x`.
            Modes {
                control: String,
                x: String,
                y: String,
                /// An expression of parameters: how far `y` departs from the curve for each unit
                /// that `control` does.
                slope: String,
            },
        }
    };
}
pub(crate) use with_plots;

macro_rules! define_plot {
    ($($entries:tt)*) => {
        /// A kind of view with its settings.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub enum Plot {
            $($entries)*
        }
    };
}
with_plots!(define_plot);

impl Plot {
    pub fn phase() -> Self {
        Self::Phase {
            x: String::new(),
            y: String::new(),
        }
    }

    pub fn space() -> Self {
        Self::Space {
            axes: Vec::new(),
            turn: 35.0,
            tilt: 20.0,
        }
    }

    pub fn seasons() -> Self {
        Self::Seasons { count: 6 }
    }

    /// The turn and the tilt of a view that a drag can turn.
    pub fn angles_mut(&mut self) -> Option<(&mut f64, &mut f64)> {
        let Self::Space { turn, tilt, .. } = self else {
            return None;
        };
        Some((turn, tilt))
    }

    /// The view of the states themselves that a model opens with, if it has one.
    fn of_states(model: &Model) -> Option<Self> {
        let abilities = model.abilities();
        let is_scalar = model.dimension() == 1;
        if is_scalar && abilities.time == Time::Discrete {
            Some(Self::Cobweb { iterate: 1 })
        } else if model.axes.len() > 2 {
            Some(Self::space())
        } else if !is_scalar || model.axes.len() == 2 {
            Some(Self::phase())
        } else if abilities.has_memory {
            Some(Self::Delay { lag: String::new() })
        } else if abilities.has_steady_rates {
            Some(Self::Line)
        } else {
            None
        }
    }
}

/// What the colours of a parameter plane stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub enum Colouring {
    #[default]
    Regime,
    Period,
    Exponent,
}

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

    /// The views that a model opens with.
    pub fn defaults(model: &Model) -> Vec<View> {
        let mut plots = Vec::from_iter(Plot::of_states(model));
        plots.push(Plot::Time);
        if model.abilities().has_seasons {
            plots.push(Plot::seasons());
        }
        plots.into_iter().map(View::from).collect()
    }
}

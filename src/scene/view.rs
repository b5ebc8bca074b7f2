//! What a scene shows. An empty name in a view stands for the natural choice.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::is_default;
use crate::analyze::Range;
use crate::analyze::sweep::Measure;
use crate::language::{Kind, Model};

#[derive(Clone, Copy, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub enum Colouring {
    #[default]
    Regime,
    Period,
    Exponent,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Plot {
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
    Spectrum,
    Roots,
    Cobweb {
        iterate: usize,
    },
    Return,
    Seasons {
        count: usize,
    },
    Escape {
        condition: String,
    },
    Sweep {
        param: String,
        measure: Measure,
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
        colouring: Colouring,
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
        /// An expression of parameters: how far `y` departs from the curve for each unit that `control` does.
        slope: String,
    },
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
        let first = match (model.dimension(), model.is_discrete()) {
            (1, true) => Some(Plot::Cobweb { iterate: 1 }),
            _ if model.axes.len() > 2 => Some(Plot::space()),
            (1, _) if model.axes.len() == 2 => Some(Plot::phase()),
            (1, _) if model.has_lags => Some(Plot::Delay { lag: String::new() }),
            (1, _) => (!model.is_forced).then_some(Plot::Line),
            _ => Some(Plot::phase()),
        };
        let seasons = (model.kind == Kind::Generation).then_some(Plot::Seasons { count: 6 });
        first
            .into_iter()
            .chain([Plot::Time])
            .chain(seasons)
            .map(View::from)
            .collect()
    }

    /// Whether the view can show this model, and all that it names is in it.
    pub fn suits(&self, model: &Model) -> bool {
        let is_known = |name: &String| {
            name.is_empty() || model.column(name).is_some() || model.seasonal_column(name).is_some()
        };
        let are_quantities =
            |names: &[&String]| names.iter().all(|name| model.quantity(name).is_some());
        let (is_flow, columns) = (!model.is_discrete(), model.dimension() + model.shows.len());
        is_known(&self.variable)
            && match &self.plot {
                Plot::Time | Plot::Spectrum => true,
                Plot::Phase { x, y } => {
                    is_known(x) && is_known(y) && columns.max(model.seasonal.len()) > 1
                }
                Plot::Space { axes, .. } => axes.iter().all(is_known) && columns > 2,
                Plot::Line | Plot::Growth => !model.is_forced,
                Plot::Delay { .. } | Plot::Return => is_flow,
                Plot::Roots => model.is_autonomous(),
                Plot::Cobweb { .. } => !is_flow,
                Plot::Seasons { .. } => model.kind == Kind::Generation,
                Plot::Escape { condition } => model.formula(condition).is_ok(),
                Plot::Sweep { param, .. } => are_quantities(&[param]),
                Plot::Branches { param } => are_quantities(&[param]) && model.is_autonomous(),
                Plot::Explosion { param, .. } => {
                    are_quantities(&[param]) && model.is_plain_flow() && model.dimension() == 2
                }
                Plot::Parameters { x, y, .. } => are_quantities(&[x, y]),
                Plot::Neutral { control, x, y } | Plot::Modes { control, x, y, .. } => {
                    are_quantities(&[control, x, y]) && is_flow && model.is_autonomous()
                }
            }
    }
}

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

    /// The turn and the tilt of a view that a drag can turn.
    #[allow(dead_code)]
    pub fn angles_mut(&mut self) -> Option<(&mut f64, &mut f64)> {
        let Self::Space { turn, tilt, .. } = self else {
            return None;
        };
        Some((turn, tilt))
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Time => "Time series",
            Self::Phase { .. } => "Phase plane",
            Self::Space { .. } => "Orbit in three dimensions",
            Self::Line => "Phase line",
            Self::Growth => "Growth rate against density",
            Self::Delay { .. } => "Delay portrait",
            Self::Spectrum => "Power spectrum",
            Self::Roots => "Stability in the complex plane",
            Self::Cobweb { .. } => "Cobweb",
            Self::Return => "Return map",
            Self::Seasons { .. } => "Within the generations",
            Self::Escape { .. } => "Escape time",
            Self::Sweep {
                measure: Measure::Orbit,
                ..
            } => "Orbit diagram",
            Self::Sweep {
                measure: Measure::Amplitude,
                ..
            } => "Amplitude",
            Self::Sweep {
                measure: Measure::Period,
                ..
            } => "Period",
            Self::Sweep {
                measure: Measure::Lyapunov,
                ..
            } => "Lyapunov exponent",
            Self::Branches { .. } => "Bifurcation diagram",
            Self::Explosion { .. } => "Canard explosion",
            Self::Parameters { .. } => "Parameter plane",
            Self::Neutral { .. } => "Neutral curves",
            Self::Modes { .. } => "Two modes",
        }
    }
}

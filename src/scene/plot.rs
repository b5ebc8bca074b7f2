//! The kinds of view and their settings, as they are stored. `views` draws them.
//!
//! An empty name in a setting stands for the natural choice.

use serde::{Deserialize, Serialize};

use super::Seed;
use super::defaults::is_default;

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
            Expression {
                /// Each is an expression in the model's names, and gives a curve.
                formulas: Vec<String>,
                /// A variable or a parameter.
                against: String,
                /// Against a variable it is always `Start`.
                #[serde(default, skip_serializing_if = "is_default")]
                at: $crate::analyze::expression::Evaluation,
            },
            Delay {
                /// An expression of parameters.
                #[serde(default)]
                lag: String,
            },
            Cobweb {
                iterate: usize,
            },
            Return,
            Section {
                /// An equation, or an expression that is to be zero.
                #[serde(default, skip_serializing_if = "is_default")]
                plane: String,
                #[serde(default, skip_serializing_if = "is_default")]
                direction: $crate::analyze::section::Direction,
                /// The expressions along the axes.
                #[serde(default, skip_serializing_if = "is_default")]
                x: String,
                #[serde(default, skip_serializing_if = "is_default")]
                y: String,
                /// Each value of `x` is shown against the one before.
                #[serde(default, skip_serializing_if = "is_default")]
                successive: bool,
            },
            Strobe {
                /// Expressions of parameters. The phase is a share of the period, from the start.
                #[serde(default, skip_serializing_if = "is_default")]
                period: String,
                #[serde(default, skip_serializing_if = "is_default")]
                phase: String,
                /// The expressions along the axes.
                #[serde(default, skip_serializing_if = "is_default")]
                x: String,
                #[serde(default, skip_serializing_if = "is_default")]
                y: String,
                /// Each value of `x` is shown against the one before.
                #[serde(default, skip_serializing_if = "is_default")]
                successive: bool,
            },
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
                #[serde(default, skip_serializing_if = "is_default")]
                height: $crate::scene::Height,
                #[serde(default, skip_serializing_if = "is_default")]
                seeds: Vec<$crate::scene::Seed>,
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

    pub fn section() -> Self {
        Self::Section {
            plane: String::new(),
            direction: Default::default(),
            x: String::new(),
            y: String::new(),
            successive: false,
        }
    }

    pub fn strobe() -> Self {
        Self::Strobe {
            period: String::new(),
            phase: String::new(),
            x: String::new(),
            y: String::new(),
            successive: false,
        }
    }

    pub fn seasons() -> Self {
        Self::Seasons { count: 6 }
    }

    pub fn branches(param: &str) -> Self {
        Self::Branches {
            param: param.to_owned(),
            height: Height::default(),
            seeds: Vec::new(),
        }
    }

    /// The parameter and the seeds of a view that can continue from an orbit.
    pub fn seeds_mut(&mut self) -> Option<(&str, &mut Vec<Seed>)> {
        let Self::Branches { param, seeds, .. } = self else {
            return None;
        };
        Some((param, seeds))
    }

    /// The turn and the tilt of a view that a drag can turn.
    pub fn angles_mut(&mut self) -> Option<(&mut f64, &mut f64)> {
        let Self::Space { turn, tilt, .. } = self else {
            return None;
        };
        Some((turn, tilt))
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

/// What a bifurcation diagram plots of each equilibrium and cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub enum Height {
    /// A variable's maxima and its minimum, or in discrete time all its values.
    #[default]
    Extremes,
    Mean,
    Period,
    /// The largest modulus.
    Multiplier,
}

//! The special points of a bifurcation diagram, and their kinds.

use std::fmt;

use crate::analyze::cycle::Cycle;

/// Two special points are one if their parameters differ by this share of its range…
pub(super) const SAME_VALUE: f64 = 1e-5;
/// …and their states, frequencies and periods by this share. At a fold these move like the square
/// root of the parameter, so they are known less sharply.
pub(super) const SAME_SHAPE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bifurcation {
    Fold,
    Transcritical,
    Pitchfork,
    Hopf,
    CycleFold,
    Flip,
    NeimarkSacker,
}

impl Bifurcation {
    pub fn id(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Transcritical => "transcritical",
            Self::Pitchfork => "pitchfork",
            Self::Hopf => "hopf",
            Self::CycleFold => "cycle-fold",
            Self::Flip => "flip",
            Self::NeimarkSacker => "neimark-sacker",
        }
    }
}

/// The sign of the first Lyapunov coefficient at a Hopf point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criticality {
    Subcritical,
    Supercritical,
    /// The coefficient is zero to within rounding.
    Degenerate,
    /// It could not be computed, as where a lag depends on the state.
    Undetermined,
}

impl Criticality {
    pub fn name(self) -> &'static str {
        match self {
            Self::Subcritical => "subcritical",
            Self::Supercritical => "supercritical",
            Self::Degenerate => "degenerate",
            Self::Undetermined => "undetermined",
        }
    }
}

impl fmt::Display for Criticality {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[derive(Clone, Debug)]
pub struct SpecialPoint {
    pub kind: Bifurcation,
    pub value: f64,
    /// The equilibrium, or for a cycle its point at which the first variable is largest.
    pub state: Vec<f64>,
    /// At a Hopf or Neimark–Sacker point, the angular frequency of the new oscillation.
    pub frequency: f64,
    /// Only at a Hopf point.
    pub criticality: Option<Criticality>,
    /// Only at a bifurcation of a cycle.
    pub cycle: Option<Cycle>,
}

impl SpecialPoint {
    /// With no frequency, criticality or cycle.
    pub(super) fn new(kind: Bifurcation, value: f64, state: &[f64]) -> Self {
        Self {
            kind,
            value,
            state: state.to_vec(),
            frequency: 0.0,
            criticality: None,
            cycle: None,
        }
    }
}

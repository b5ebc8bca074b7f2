//! The mode that is neutral along a curve.
//!
//! A pair's unknown is not its frequency ω but its *split* κ: ω² for a flow, and 2 - 2 cos ω for a
//! map. The equations are smooth in κ where the pair meets on the real axis, so a Bogdanov–Takens
//! point is a regular point of a Hopf curve, at κ = 0.

use crate::analyze::continuation::Bifurcation;
use crate::analyze::modes;
use crate::language::Time;
use crate::solve::Complex;

/// Where a map's pair meets at -1.
pub const SPLIT_AT_FLIP: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A root of 0, or a multiplier of 1.
    Monotone,
    /// A multiplier of -1.
    Alternating,
    Pair,
}

impl Mode {
    /// `None` for a bifurcation that only cycles have.
    pub fn at(kind: Bifurcation) -> Option<Self> {
        match kind {
            Bifurcation::Fold | Bifurcation::Transcritical | Bifurcation::Pitchfork => {
                Some(Self::Monotone)
            }
            Bifurcation::Flip => Some(Self::Alternating),
            Bifurcation::Hopf | Bifurcation::NeimarkSacker => Some(Self::Pair),
            Bifurcation::CycleFold
            | Bifurcation::CycleBranch
            | Bifurcation::Homoclinic
            | Bifurcation::Heteroclinic
            | Bifurcation::Snic => None,
        }
    }

    pub fn of_root(time: Time, root: Complex) -> Self {
        if modes::is_monotone(time, root) {
            Self::Monotone
        } else if modes::alternates(time, root) {
            Self::Alternating
        } else {
            Self::Pair
        }
    }

    /// Only a pair's root depends on the split.
    pub fn root(self, time: Time, split: f64) -> Complex {
        match self {
            Self::Monotone => modes::neutral_root(time, 0.0),
            Self::Alternating => Complex::from(-1.0),
            Self::Pair => modes::neutral_root(time, frequency_of(time, split)),
        }
    }
}

/// The bifurcation at which a pair is neutral.
pub fn oscillation(time: Time) -> Bifurcation {
    match time {
        Time::Continuous => Bifurcation::Hopf,
        Time::Discrete => Bifurcation::NeimarkSacker,
    }
}

pub fn split_of(time: Time, frequency: f64) -> f64 {
    match time {
        Time::Continuous => frequency * frequency,
        Time::Discrete => (2.0 * (frequency / 2.0).sin()).powi(2),
    }
}

pub fn frequency_of(time: Time, split: f64) -> f64 {
    let root = split.max(0.0).sqrt();
    match time {
        Time::Continuous => root,
        Time::Discrete => 2.0 * (root / 2.0).min(1.0).asin(),
    }
}

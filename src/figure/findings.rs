//! What a view has found that matters outside its figure: to the sliders and the status sentence.

use crate::analyze::continuation::Bifurcation;
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::fate::Verdict;

/// Where a slider's track gets a tick.
#[derive(Clone)]
pub struct Landmark {
    pub quantity: usize,
    pub value: f64,
    /// `None` for a canard explosion.
    pub kind: Option<Bifurcation>,
    pub text: String,
}

/// A canard explosion along a parameter.
#[derive(Clone, Copy)]
pub struct FoundExplosion {
    pub quantity: usize,
    pub value: f64,
    /// The ends of the interval in which the cycle grows.
    pub low: f64,
    pub high: f64,
    /// The share of the full amplitude that the cycle has at `value`.
    pub share: f64,
}

/// Only of the present setting, never from a stale result.
#[derive(Default)]
pub struct Findings {
    pub landmarks: Vec<Landmark>,
    pub explosion: Option<FoundExplosion>,
    /// For the status sentence to count, besides those of the census.
    pub attractors: Vec<Verdict>,
    /// Those within a view's axes, once for each view. They are stale if the sentence is.
    pub equilibria: Vec<Equilibrium>,
}

impl Findings {
    /// Adds those of a later view, whose explosion takes the place of an earlier one.
    pub fn merge(&mut self, later: Findings) {
        self.landmarks.extend(later.landmarks);
        self.explosion = later.explosion.or(self.explosion);
        self.attractors.extend(later.attractors);
        self.equilibria.extend(later.equilibria);
    }
}

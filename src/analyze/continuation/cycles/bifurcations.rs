//! The folds, flips and Neimark–Sacker points of a family of cycles.
//!
//! They are found where a multiplier crosses the unit circle. That goes for folds too: in a canard
//! the parameter's own turning would be lost in rounding.

use super::{Family, NEUTRAL};
use crate::analyze::continuation::{Bifurcation, SpecialPoint};
use crate::analyze::cycle::{Cycle, Multiplier, ShootingFailure};
use crate::analyze::modes;
use crate::language::Time;
use crate::solve::Complex;

/// Stability that changes more often than this along one family is noise in the multipliers.
const MOST_CHANGES: usize = 24;
/// The error in a located point, as a share of the step.
const TOLERANCE: f64 = 1e-7;
/// There the multiplier's logarithm must be below this share of its change over the step. If not,
/// it has jumped across.
const CROSSED: f64 = 0.01;
/// A central difference is good to the noise to the power of 2/3. A change in a multiplier must be
/// this many times that.
const DIFFERENCE_MARGIN: f64 = 30.0;

/// Why a change of stability gives no special point.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
enum Unnamed {
    #[error("the multiplier changes by no more than its error")]
    WithinError,
    #[error(transparent)]
    NotLocated(#[from] ShootingFailure),
    #[error("the multiplier jumps across the unit circle")]
    Jump,
    /// As where another family crosses this one.
    #[error("a multiplier passes 1 while the family goes straight on")]
    NoTurn,
}

impl Family {
    /// In order along the family.
    pub fn bifurcations(&self) -> Vec<SpecialPoint> {
        let counts: Vec<usize> = self.cycles.iter().map(unstable_count).collect();
        let changes = (0..self.steps.len()).filter(|&index| counts[index] != counts[index + 1]);
        let mut points = Vec::new();
        for index in changes.take(MOST_CHANGES) {
            let rank = counts[index].min(counts[index + 1]);
            if let Ok(point) = self.bifurcation(index, rank) {
                points.push(point);
            }
        }
        points
    }

    /// The point in the step after `index` at which the multiplier of this rank crosses.
    fn bifurcation(&self, index: usize, rank: usize) -> Result<SpecialPoint, Unnamed> {
        let growth = |cycle: &Cycle| cycle.multipliers[rank].log_modulus;
        let swing = (growth(&self.cycles[index]) - growth(&self.cycles[index + 1])).abs();
        let is_significant = swing > self.multiplier_error(index);
        if !is_significant {
            return Err(Unnamed::WithinError);
        }
        let cycle = self.locate(index, TOLERANCE, growth)?;
        let is_neutral = growth(&cycle).abs() < CROSSED * swing;
        if !is_neutral {
            return Err(Unnamed::Jump);
        }

        let multiplier = cycle.multipliers[rank].value;
        let mut special =
            SpecialPoint::new(self.kind(index, multiplier)?, cycle.value, cycle.peak());
        // The multipliers are the roots of the return map.
        special.frequency = modes::frequency(Time::Discrete, multiplier);
        special.cycle = Some(cycle);
        Ok(special)
    }

    /// Differences see a multiplier less sharply than Liouville's formula, least of all on a tiny
    /// cycle.
    fn multiplier_error(&self, index: usize) -> f64 {
        if self.cycles[index].is_planar() {
            NEUTRAL
        } else {
            DIFFERENCE_MARGIN * self.steps[index].layout.noise.powf(2.0 / 3.0)
        }
    }

    fn kind(&self, index: usize, multiplier: Complex) -> Result<Bifurcation, Unnamed> {
        if multiplier.im != 0.0 {
            Ok(Bifurcation::NeimarkSacker)
        } else if multiplier.re < 0.0 {
            Ok(Bifurcation::Flip)
        } else if self.cycles[index].is_planar() || self.turns_back(index) {
            Ok(Bifurcation::CycleFold)
        } else {
            Err(Unnamed::NoTurn)
        }
    }

    /// Whether the parameter changes its direction in the step after `index`.
    fn turns_back(&self, index: usize) -> bool {
        let next = self.steps.get(index + 1);
        next.is_some_and(|next| next.by_value() * self.steps[index].by_value() < 0.0)
    }
}

fn unstable_count(cycle: &Cycle) -> usize {
    let is_unstable = |multiplier: &&Multiplier| multiplier.log_modulus > 0.0;
    cycle.multipliers.iter().filter(is_unstable).count()
}

//! Whether the end of an orbit draws its neighbours in.
//!
//! Eigenvalues and multipliers decide where there are any that are not neutral. Irregular motion
//! attracts if the model changes volumes. For the rest, neighbouring orbits are followed.

use super::{LANE_TOLERANCE, Survey};
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::fate::{self, CycleStability, Effort, Verdict};
use crate::analyze::totals::Totals;
use crate::analyze::{lyapunov, width};
use crate::solve::Outcome;

/// A spectrum of more variables costs too much, and such a model is taken to change volumes.
const MOST_SPECTRUM_VARIABLES: usize = 8;
/// Volumes change if their logarithm moves by more than this during the run.
const LEAST_VOLUME_CHANGE: f64 = 3.0;
/// A neighbouring start is this share of each variable away…
const ASIDE: f64 = 0.02;
/// …where a variable of zero counts as this share of its range.
const SIZE_OF_ZERO: f64 = 0.1;
/// Two cycles are the very same if their peaks agree to this share of the swing.
const SAME_PEAK: f64 = 2e-3;

impl Survey {
    /// For the orbit from `start`. Also notes in the census an end that is neutral.
    pub(super) fn attracts(&mut self, start: &[f64], verdict: &Verdict) -> Outcome<bool> {
        // The stable equilibria are in the census already.
        let is_unstable = self
            .equilibrium_at(verdict)
            .is_some_and(|point| !point.is_neutral());
        let attracts = match verdict.cycle_stability {
            CycleStability::Stable => true,
            CycleStability::Unstable => return Ok(false),
            CycleStability::Neutral => false,
            CycleStability::Unknown if is_unstable => return Ok(false),
            CycleStability::Unknown => self.attracts_by_trial(start, verdict)?,
        };
        self.census.has_neutral |= !attracts;
        Ok(attracts)
    }

    fn equilibrium_at(&self, verdict: &Verdict) -> Option<&Equilibrium> {
        self.equilibria.points.iter().find(|point| {
            Verdict::at_rest(point.state.clone()).matches(verdict, &self.census.sizes)
        })
    }

    fn attracts_by_trial(&self, start: &[f64], verdict: &Verdict) -> Outcome<bool> {
        if verdict.is_irregular() {
            self.changes_volumes(start, verdict.time)
        } else if verdict.is_at_rest() {
            Ok(!self.equilibria.is_continuum()
                && self.is_reached_from_beside(start, verdict)?
                && !self.is_one_sided(&verdict.state)?)
        } else {
            self.is_reached_from_beside(start, verdict)
        }
    }

    /// A model that keeps volumes, as a frictionless pendulum does, has chaos and tori but no
    /// attractors.
    fn changes_volumes(&self, start: &[f64], until: f64) -> Outcome<bool> {
        let model = self.problem.model();
        if model.abilities().uses_lags || model.dimension() > MOST_SPECTRUM_VARIABLES {
            return Ok(true);
        }
        let problem = self
            .problem
            .with_start(start)
            .with_tolerance(LANE_TOLERANCE);
        let Ok(exponents) = lyapunov::spectrum(&problem, until) else {
            problem.cancel.check()?;
            return Ok(true);
        };
        let divergence: f64 = exponents.values.iter().sum();
        Ok(divergence.abs() * until > LEAST_VOLUME_CHANGE)
    }

    /// Whether a start a little way off ends on the very same thing.
    fn is_reached_from_beside(&self, start: &[f64], verdict: &Verdict) -> Outcome<bool> {
        for side in [-1.0, 1.0] {
            let problem = self.problem.with_start(&self.beside(start, side));
            let other = fate::of(&problem, Effort::thorough(self.horizon))?;
            let own = verdict.ranges[verdict.section_variable];
            let theirs = other.ranges[verdict.section_variable];
            let is_as_high =
                verdict.is_at_rest() || (own.1 - theirs.1).abs() <= SAME_PEAK * width(own);
            if other.matches(verdict, &self.census.sizes) && is_as_high {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Each further variable moves less, against symmetries.
    fn beside(&self, start: &[f64], side: f64) -> Vec<f64> {
        let totals = Totals::of(&self.problem);
        let moved = totals.free().iter().enumerate().map(|(rank, &variable)| {
            let x = start[variable];
            let size = if x == 0.0 {
                SIZE_OF_ZERO * self.census.sizes[variable]
            } else {
                x
            };
            x + side * ASIDE * size / (1.0 + rank as f64)
        });
        totals.state(start, moved)
    }
}

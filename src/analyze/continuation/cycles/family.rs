//! A family of cycles that has been followed, and the cycles between its members.

use super::Ending;
use super::step::Step;
use crate::analyze::cycle::shooting::Shooter;
use crate::analyze::cycle::{Cycle, ShootingFailure};
use crate::analyze::width;
use crate::solve::{Problem, bracket_root};

/// Of the solver, for one point between two cycles.
const MOST_STEPS_TO_LOCATE: usize = 300_000;

#[derive(Clone)]
pub struct Family {
    /// In order along their branch. Never empty.
    pub cycles: Vec<Cycle>,
    /// From each cycle but the last to the next.
    pub(super) steps: Vec<Step>,
    pub ending: Ending,
    pub(super) problem: Problem,
    pub(super) param: usize,
    /// Of the parameter's whole range.
    pub(super) width: f64,
}

impl Family {
    pub fn last(&self) -> &Cycle {
        &self.cycles[self.cycles.len() - 1]
    }

    /// The cycle a share of the way from the one at `index` to the next.
    pub fn between(&self, index: usize, share: f64) -> Result<Cycle, ShootingFailure> {
        self.shoot(&mut self.shooter(), index, share)
    }

    /// The cycle after `index` at which `test` is zero, to this share of the step, by a bracketing
    /// method. If shooting fails on the way, it is the last cycle that was found.
    pub fn locate(
        &self,
        index: usize,
        tolerance: f64,
        test: impl Fn(&Cycle) -> f64,
    ) -> Result<Cycle, ShootingFailure> {
        let mut shooter = self.shooter();
        let near = test(&self.cycles[index]);
        let far = test(&self.cycles[index + 1]);
        let mut found = Err(ShootingFailure::NotConverged);
        let mut is_close_enough = false;
        // A zero ends the search without further shooting.
        let test_at = |share: f64| {
            if is_close_enough {
                return 0.0;
            }
            match self.shoot(&mut shooter, index, share) {
                Ok(cycle) => {
                    let value = test(&cycle);
                    is_close_enough = value.abs() <= tolerance * (far - near).abs();
                    found = Ok(cycle);
                    value
                }
                Err(failure) => {
                    if found.is_err() {
                        found = Err(failure);
                    }
                    0.0
                }
            }
        };
        bracket_root(test_at, (0.0, near), (1.0, far), tolerance);
        found
    }

    pub(super) fn passes_through(&self, cycle: &Cycle) -> bool {
        let mut pairs = self.cycles.windows(2);
        pairs.any(|pair| is_between(&pair[0], &pair[1], cycle))
    }

    fn shooter(&self) -> Shooter {
        let mut shooter = Shooter::new(&self.problem, Some(self.param), self.cycles[0].peak());
        shooter.budget = MOST_STEPS_TO_LOCATE;
        shooter
    }

    fn shoot(
        &self,
        shooter: &mut Shooter,
        index: usize,
        share: f64,
    ) -> Result<Cycle, ShootingFailure> {
        let step = &self.steps[index];
        Ok(step.cycle_at(shooter, share * step.length)?.cycle)
    }
}

/// Whether the value, the period and each maximum of `cycle` lie between those of two neighbours in
/// a family. Each has some slack, because it may turn within the step.
pub fn is_between(from: &Cycle, to: &Cycle, cycle: &Cycle) -> bool {
    /// As a share of the step in the parameter.
    const VALUE_SLACK: f64 = 0.1;
    /// As a share of the period, or of a variable's swing.
    const SHAPE_SLACK: f64 = 0.01;
    /// For a variable that stands still.
    const LEAST_SLACK: f64 = 1e-9;

    let is_bracketed = |measure: &dyn Fn(&Cycle) -> f64, slack: f64| {
        let low = measure(from).min(measure(to));
        let high = measure(from).max(measure(to));
        (low - slack..=high + slack).contains(&measure(cycle))
    };
    let is_maximum_bracketed = |variable: usize| {
        let slack = SHAPE_SLACK * width(cycle.ranges[variable]) + LEAST_SLACK;
        is_bracketed(&|cycle| cycle.ranges[variable].1, slack)
    };
    is_bracketed(
        &|cycle| cycle.value,
        VALUE_SLACK * (from.value - to.value).abs(),
    ) && is_bracketed(&|cycle| cycle.period, SHAPE_SLACK * cycle.period)
        && (0..cycle.ranges.len()).all(is_maximum_bracketed)
}

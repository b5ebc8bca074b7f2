//! Whether a family of cycles ends at its newest members, and why.
//!
//! `turn` looks at a step in which the parameter turns back though no fold was found.

mod turn;

use std::f64::consts::TAU;

pub use self::turn::Turn;
use super::bifurcations::Crossing;
use super::connection::{self, Nearness};
use super::control::amplitude;
use super::lead::Lead;
use super::method::{Anchor, Member};
use super::tracer::Tracer;
use crate::analyze::continuation::{Bifurcation, Ending, Loss};
use crate::analyze::cycle::Cycle;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::structure::Structure;
use crate::analyze::{reach, width};
use crate::solve::Complex;

/// Amplitudes: of a cycle that is as good as a point, of one that may be lost for being so small…
const VANISHING: f64 = 1e-3;
const SMALL: f64 = 0.02;
/// …and of one that is far out of sight.
const UNBOUNDED: f64 = 20.0;
/// A family that is small all along has vanished only at this share of its largest amplitude.
const SHRUNK: f64 = 0.05;
/// Cycles that shrink to this amplitude and are not neutral end on a corner of the model.
const ON_CORNER: f64 = 1e-5;
/// A species has died out once its peak is this share of its range, and the parameter has all but
/// stopped: it moves by this share of its range while that peak falls by a factor of e.
const RARE: f64 = 1e-4;
const SETTLED: f64 = 1e-5;
/// A family of no more cycles is still beside its first, and cannot have come round to it.
const CYCLES_BESIDE_START: usize = 5;

impl Tracer<'_> {
    /// The ending, if the family ends among the cycles after `index`. It is then cut there.
    pub fn ending_since(&mut self, index: usize) -> Option<Ending> {
        if self.closes_since(index) {
            return Some(Ending::Closed);
        }
        if self.turns_negative_since(index) {
            return Some(Ending::OnBranch);
        }

        let before = &self.family.cycles[index];
        let last = self.family.last();
        let size = amplitude(self.setting, last);
        if !self.setting.reach_of_cycles().contains(last.value) {
            Some(Ending::Edge)
        } else if self.has_vanished() && self.is_at_hopf() {
            Some(Ending::Hopf)
        } else if self.has_shrunk_to(ON_CORNER) && self.has_switches() {
            Some(Ending::Corner)
        } else if self.is_out_of_sight(last) || size > UNBOUNDED {
            Some(Ending::OutOfRange)
        } else if let Some(without) = self.without_the_dying(before, last) {
            self.leads.push(Lead::Rough(without));
            Some(Ending::OnBranch)
        } else if self.snakes_for_ever() {
            Some(Ending::Lost(Loss::Snakes))
        } else {
            self.connection(Nearness::TO_STOP)
        }
    }

    /// Whether the latest folds lie at the same two values in turn while the period grows. The cycles
    /// then wind ever more often round another cycle, and would take all the work of a diagram.
    fn snakes_for_ever(&self) -> bool {
        /// Folds on one side agree to this share of the way across. Beside a saddle-focus they close in.
        const SAME_SIDE: f64 = 0.005;
        /// A narrower way across, as a share of the range, may be the error in a canard.
        const LEAST_WIDTH: f64 = 1e-5;

        let folds = self
            .family
            .marked()
            .filter(|&(kind, _)| kind == Bifurcation::CycleFold);
        let folds: Vec<&Cycle> = folds.map(|(_, cycle)| cycle).collect();
        let Some(latest) = folds.last_chunk::<6>() else {
            return false;
        };
        let across = (latest[5].value - latest[4].value).abs();
        let repeats = |three: &[&Cycle]| {
            (three[2].value - three[0].value).abs() < SAME_SIDE * across
                && three[2].period > three[0].period
        };
        across > LEAST_WIDTH * self.setting.width_at(latest[5].value)
            && latest.windows(3).all(repeats)
    }

    /// The ending of a family in which no further cycle was found.
    pub fn ending_after(&mut self, loss: Loss) -> Ending {
        let value = self.family.last().value;
        if !self.setting.asked.contains(value) {
            Ending::Edge
        } else if self.has_shrunk_to(SMALL) && self.is_at_hopf() {
            Ending::Hopf
        } else if self.has_shrunk_to(VANISHING) && self.has_switches() {
            Ending::Corner
        } else if let Some(ending) = self.connection(Nearness::TO_EXPLAIN) {
            ending
        } else if self.setting.is_at_edge(value) {
            Ending::Edge
        } else if self.setting.cycles_can_vanish()
            && connection::slows_down(self.setting, &self.family)
        {
            Ending::Lost(Loss::PeriodUnexplained)
        } else {
            Ending::Lost(loss)
        }
    }

    /// The member at which a step that turns back without a fold meets another branch, if it does.
    pub fn junction(
        &self,
        anchor: &Anchor,
        ends: &[Member; 2],
        crossings: &[Crossing],
    ) -> Option<Member> {
        let is_fold = |crossing: &Crossing| crossing.kind == Bifurcation::CycleFold;
        if crossings.iter().any(is_fold) {
            return None;
        }
        Turn::within(self.setting, anchor, ends)?.junction()
    }

    fn connection(&mut self, nearness: Nearness) -> Option<Ending> {
        if !self.setting.cycles_can_vanish() {
            return None;
        }
        let point = connection::find(self.setting, self.equilibria, &self.family, nearness)?;
        let ending = match point.kind {
            Bifurcation::Snic => Ending::Snic,
            Bifurcation::Heteroclinic => Ending::Heteroclinic,
            _ => Ending::Homoclinic,
        };
        self.points.push(point);
        Some(ending)
    }

    fn has_shrunk_to(&self, size: f64) -> bool {
        let [.., before, last] = &self.family.cycles[..] else {
            return false;
        };
        let now = amplitude(self.setting, last);
        self.setting.cycles_can_vanish() && now < size && now < amplitude(self.setting, before)
    }

    fn has_vanished(&self) -> bool {
        let size = |cycle| amplitude(self.setting, cycle);
        let is_larger = |cycle| SHRUNK * size(cycle) > size(self.family.last());
        self.has_shrunk_to(VANISHING) && self.family.cycles.iter().any(is_larger)
    }

    /// Whether the last cycle surrounds an equilibrium that has a neutral mode of its own period.
    /// The diagram need not have that equilibrium.
    fn is_at_hopf(&self) -> bool {
        /// The mode's growth in one turn, and the angle by which it fails to close.
        const MISMATCH: f64 = 0.1;

        let last = self.family.last();
        let is_beside = |point| self.setting.is_beside_hopf(last, point);
        if self.equilibria.iter().any(is_beside) {
            return true;
        }
        let mut steady = SteadyEquations::new(&self.setting.problem_at(last.value), 1);
        let Ok(state) = steady.refine(&last.means, &self.setting.sizes()) else {
            return false;
        };
        let fits =
            |root: &Complex| (root * last.period - Complex::new(0.0, TAU)).l1_norm() < MISMATCH;
        steady
            .spectrum(&state)
            .is_ok_and(|roots| roots.iter().any(fits))
    }

    fn has_switches(&self) -> bool {
        Structure::of(&self.setting.problem).has_switches
    }

    fn is_out_of_sight(&self, cycle: &Cycle) -> bool {
        let mut ranges = cycle.ranges.iter().zip(&self.setting.ranges);
        ranges.any(|(&swing, &range)| reach(swing) > UNBOUNDED * (reach(range) + width(range)))
    }

    fn closes_since(&mut self, index: usize) -> bool {
        let first = self.family.cycles[0].clone();
        for step in index.max(CYCLES_BESIDE_START)..self.family.steps.len() {
            if let Some(length) = self.family.length_of(step, &first) {
                self.family.insert(step, first, length);
                self.family.end_at(step + 1);
                return true;
            }
        }
        false
    }

    /// Whether an amount has gone through zero, on a branch on which it is absent.
    fn turns_negative_since(&mut self, index: usize) -> bool {
        let cycles = &self.family.cycles;
        let is_branch_point = |&at: &usize| self.family.marks[at] == Some(Bifurcation::CycleBranch);
        let Some(at) = (index + 1..cycles.len()).find(is_branch_point) else {
            return false;
        };
        if !self
            .setting
            .has_lost_an_amount(&cycles[index], self.family.last())
        {
            return false;
        }
        self.family.end_at(at);
        true
    }

    /// The last cycle without a species that is dying out, if one is.
    fn without_the_dying(&self, before: &Cycle, last: &Cycle) -> Option<Cycle> {
        let drift = (last.value - before.value).abs() / self.setting.width_at(last.value);
        let is_dying = |variable: usize| {
            let (low, peak) = last.ranges[variable];
            let fall = (before.ranges[variable].1 / peak).ln();
            low >= 0.0
                && peak < RARE * width(self.setting.ranges[variable])
                && drift < SETTLED * fall
        };
        let dying: Vec<usize> = (0..last.ranges.len())
            .filter(|&variable| is_dying(variable))
            .collect();
        let is_neutral = distance_from_one(last) < 0.01;
        (is_neutral && !dying.is_empty()).then(|| {
            last.with_states(|state| {
                for &variable in &dying {
                    state[variable] = 0.0;
                }
            })
        })
    }
}

/// Of the multiplier that is nearest to 1.
pub fn distance_from_one(cycle: &Cycle) -> f64 {
    let distances = cycle
        .multipliers
        .iter()
        .map(|multiplier| (multiplier.value - 1.0).l1_norm());
    distances.fold(f64::INFINITY, f64::min)
}

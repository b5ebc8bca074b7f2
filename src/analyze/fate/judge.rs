//! Follows one orbit window by window, and weighs the evidence after each.

use std::ops::ControlFlow::{self, Break, Continue};

use super::effort::Stage;
use super::irregular::{self, LEAST_RETURNS};
use super::nearby::NearbyEquilibrium;
use super::record::Record;
use super::recurrence::Recurrence;
use super::returns::Underflows;
use super::{Doubt, Effort, Fate, Verdict, periodic, rest};
use crate::analyze::{EMPTY_RANGE, extent, extrema};
use crate::language::Time;
use crate::solve::ensemble::{Stretch, Summary};
use crate::solve::{self, ContinuousSystem, DynamicalSystem, Outcome, Problem, RunOptions};

/// A verdict compares a window with the one before.
const LEAST_WINDOWS: usize = 2;
/// The work for one flow. A step costs one unit for each variable, and a fixed number more.
const MOST_WORK: usize = 4_000_000;
const MOST_QUICK_WORK: usize = MOST_WORK / 8;
const WORK_OF_STEP: usize = 8;
/// The first window that is judged is the second half of the run so far. These multiples put it
/// wholly after the last timed event, and make it two lags long.
const FIRST_END_IN_EVENTS: f64 = 2.2;
const FIRST_END_IN_LAGS: f64 = 4.0;
/// A formula's steps are cheap, so it gets this many windows more.
const BONUS_WINDOWS_OF_FORMULA: usize = 3;
/// A variable that passes this is unbounded.
const HUGE: f64 = 1e150;
/// A swing of fewer tolerances than this may be the solver's own.
const LEAST_IRREGULAR_SWING: f64 = 1e3;

/// Bounds on the length of a map's run.
struct IterateBudget {
    least_first_end: f64,
    most_first_end: f64,
    /// Variables times steps.
    most_work: f64,
}

const FOR_FORMULAS: IterateBudget = IterateBudget {
    least_first_end: 200.0,
    most_first_end: 1e6,
    most_work: 1e6,
};
const FOR_SEASONS: IterateBudget = IterateBudget {
    least_first_end: 24.0,
    most_first_end: 200.0,
    most_work: 1e4,
};

pub struct Judge<'a> {
    problem: &'a Problem,
    effort: Effort,
    record: Record,
    nearby: Option<NearbyEquilibrium>,
    /// The window of a flow that is being followed.
    stretch: Stretch,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem, effort: Effort) -> Self {
        Self {
            problem,
            effort,
            record: Record::new(problem),
            nearby: None,
            stretch: Stretch::default(),
        }
    }

    /// The verdict on an orbit that is followed alone.
    pub fn follow(mut self) -> Outcome<Verdict> {
        let mut outcome = self.follow_system();
        let is_out_of_steps = outcome
            .as_ref()
            .is_err_and(|failure| failure.is_out_of_steps());
        if is_out_of_steps && self.record.windows().len() > LEAST_WINDOWS {
            let reviewed = self.review(true);
            outcome = reviewed.map(|verdict| verdict.unwrap_or_else(|| self.undecided()));
        }
        self.conclude(outcome)
    }

    fn follow_system(&mut self) -> Outcome<Verdict> {
        let is_quick = !self.effort.wants_multipliers && self.effort.measured_variable.is_none();
        let work = if is_quick { MOST_QUICK_WORK } else { MOST_WORK };
        let options = RunOptions {
            most_steps: (work / (WORK_OF_STEP + self.record.size())) as u64,
            is_backward: self.effort.is_backward,
            horizon: None,
        };
        let mut system = solve::start(self.problem, options)?;
        match system.as_continuous() {
            Some(flow) => self.follow_extrema(flow),
            None => self.follow_iterates(&mut *system),
        }
    }

    fn follow_extrema(&mut self, flow: &mut dyn ContinuousSystem) -> Outcome<Verdict> {
        loop {
            if let Break(verdict) = self.consider(extrema::follow(flow, self.stretch)?) {
                return verdict;
            }
        }
    }

    /// Takes a window of a flow, or at first its start. Gives the verdict, or the next window.
    pub fn consider(&mut self, summary: Summary) -> ControlFlow<Outcome<Verdict>, Stretch> {
        let wanted = self.effort.measured_variable;
        let Some(section_variable) = self.stretch.extrema_of else {
            let after_events = FIRST_END_IN_EVENTS * extent::last_event(self.problem);
            let after_lags = FIRST_END_IN_LAGS * summary.longest_lag;
            self.stretch = Stretch {
                until: self.effort.first_end.max(after_events).max(after_lags) / 2.0,
                extrema_of: Some(wanted.unwrap_or(0)),
            };
            return Continue(self.stretch);
        };

        self.record.add_extrema(summary, section_variable);
        if let Some(outcome) = self.review(false).transpose() {
            return Break(self.conclude(outcome));
        }
        self.stretch = Stretch {
            until: 2.0 * self.record.time(),
            extrema_of: Some(self.record.next_section_variable(wanted)),
        };
        Continue(self.stretch)
    }

    fn follow_iterates(&mut self, system: &mut dyn DynamicalSystem) -> Outcome<Verdict> {
        let has_seasons = self.problem.model().abilities().has_seasons;
        let budget = if has_seasons {
            FOR_SEASONS
        } else {
            FOR_FORMULAS
        };
        let asked = self.effort.first_end;
        let first_end = match self.effort.measured_variable {
            // A sweep states its length itself.
            Some(_) => asked.max(LEAST_WINDOWS as f64),
            None => asked.clamp(budget.least_first_end, budget.most_first_end),
        };

        let mut underflows = Underflows::new(self.problem);
        let mut end = first_end / 2.0;
        loop {
            let last_step = end.round().max(self.record.time() + 1.0);
            self.record
                .add_iterates(system, last_step, &mut underflows)?;
            let is_spent = end * self.record.size() as f64 > budget.most_work;
            if let Some(verdict) = self.review(is_spent && self.stage() >= Stage::Late)? {
                return Ok(verdict);
            }
            end *= 2.0;
        }
    }

    fn stage(&self) -> Stage {
        let regular = LEAST_WINDOWS + self.effort.regular_windows;
        let count = self.record.windows().len();
        if count < regular {
            Stage::Early
        } else if count < regular + self.extra_windows() {
            Stage::Late
        } else {
            Stage::Last
        }
    }

    /// How many windows beyond the regular ones this orbit may have, by what they cost.
    fn extra_windows(&self) -> usize {
        let abilities = self.problem.model().abilities();
        let usual = self.effort.extra_windows;
        let has_free_steps = abilities.has_equilibria && !abilities.has_memory;
        match abilities.time {
            Time::Discrete if abilities.has_seasons => usual / 2,
            Time::Discrete => usual + BONUS_WINDOWS_OF_FORMULA,
            // Where nothing turns, steps grow with the windows, which then cost next to nothing.
            Time::Continuous if has_free_steps && self.record.extrema.is_empty() => 4 * usual,
            Time::Continuous if has_free_steps && self.record.returns.len() < LEAST_RETURNS => {
                2 * usual
            }
            Time::Continuous => usual,
        }
    }

    /// The verdict after the latest window, or `None` if the orbit is to have another.
    fn review(&mut self, is_spent: bool) -> Outcome<Option<Verdict>> {
        let problem = self.problem;
        let record = &self.record;
        if record.peaks.iter().any(|&peak| peak > HUGE) {
            return Ok(Some(self.as_last_seen(Fate::Unbounded)));
        }
        if record.windows().len() < LEAST_WINDOWS {
            return Ok(None);
        }
        let stage = if is_spent { Stage::Last } else { self.stage() };

        self.nearby =
            NearbyEquilibrium::find(problem, record, self.effort.is_backward, self.nearby.take());
        if let Some(verdict) = rest::judge(problem, record, self.nearby.as_mut(), stage) {
            return Ok(Some(verdict));
        }

        let search = periodic::Search {
            problem,
            effort: self.effort,
            record,
            recurrence: Recurrence::new(record),
            slowest_swing: self
                .nearby
                .as_ref()
                .and_then(|nearby| nearby.slowest_swing(record)),
        };
        if let Some(verdict) = search.judge(stage) {
            return Ok(Some(verdict));
        }

        problem.cancel.check()?;
        if stage == Stage::Early {
            return Ok(None);
        }
        let is_in_transit =
            irregular::is_in_transit(record, &search.recurrence, search.slowest_swing);
        self.review_unsettled(stage, is_in_transit)
    }

    /// For an orbit that has had its regular windows, and neither rests nor repeats.
    fn review_unsettled(&self, stage: Stage, is_in_transit: bool) -> Outcome<Option<Verdict>> {
        let record = &self.record;
        let may_be_irregular = irregular::is_possible(self.problem) && !self.effort.is_backward;
        let is_swinging = record.returns.len() >= LEAST_RETURNS
            && record.largest_relative_swing() > LEAST_IRREGULAR_SWING * self.problem.tolerance;
        if may_be_irregular
            && is_swinging
            && let Some(fate) = self.irregular_fate(stage, is_in_transit)?
        {
            return Ok(Some(self.as_last_seen(fate)));
        }

        // Turns that differ at random in the plane are the solver's noise, and more of them would
        // not help.
        let is_noise = !may_be_irregular && !is_in_transit;
        let is_stuck = record.swing(0) == 0.0 && record.has_any_underflow();
        let gives_up = stage == Stage::Last || is_noise || is_stuck;
        Ok(gives_up.then(|| self.undecided()))
    }

    fn irregular_fate(&self, stage: Stage, is_in_transit: bool) -> Outcome<Option<Fate>> {
        if !self.effort.wants_exponent {
            return Ok((!is_in_transit).then_some(Fate::Irregular));
        }
        if is_in_transit && stage != Stage::Last {
            return Ok(None);
        }
        irregular::classify(self.problem, &self.record, is_in_transit)
    }

    fn undecided(&self) -> Verdict {
        let fate = if !irregular::is_growing(&self.record) {
            let has_underflow = self.record.has_any_underflow();
            Fate::Undecided(if has_underflow {
                Doubt::Underflow
            } else {
                Doubt::Unsettled
            })
        } else if irregular::has_grown_for_good(self.problem, &self.record) {
            Fate::Unbounded
        } else {
            Fate::Undecided(Doubt::Growing)
        };
        self.as_last_seen(fate)
    }

    /// A verdict that holds the last window as it was.
    fn as_last_seen(&self, fate: Fate) -> Verdict {
        let record = &self.record;
        let ranges = match record.windows().last() {
            Some(window) => window.ranges.clone(),
            None => vec![EMPTY_RANGE; record.size()],
        };
        let mut verdict = Verdict::new(fate, record.state().to_vec(), ranges);
        verdict.section_variable = record.section_variable;
        if let Some(variable) = self.effort.measured_variable {
            verdict.extrema = record.latest_values(variable);
        }
        verdict
    }

    /// Turns a failure into a verdict, and fills in what all verdicts have.
    fn conclude(&self, outcome: Outcome<Verdict>) -> Outcome<Verdict> {
        let mut verdict = match outcome {
            Ok(verdict) => verdict,
            Err(failure) if failure.is_cancelled() => return Err(failure),
            Err(failure) if failure.is_blow_up() => self.as_last_seen(Fate::Unbounded),
            Err(failure) if failure.is_out_of_steps() => {
                self.as_last_seen(Fate::Undecided(Doubt::Unsettled))
            }
            Err(failure) => self.as_last_seen(Fate::Failed(failure)),
        };
        verdict.time = self.record.time();

        if let Some(variable) = self.effort.measured_variable
            && !self.has_extrema_of(&verdict, variable)
        {
            let (low, high) = verdict.ranges[variable];
            verdict.extrema = if low < high {
                vec![high, low]
            } else {
                vec![verdict.state[variable]]
            };
        }
        Ok(verdict)
    }

    /// A flow's extrema are those of the section variable, unless its cycle has been polished.
    fn has_extrema_of(&self, verdict: &Verdict, variable: usize) -> bool {
        let are_its_own = match self.record.time_kind {
            Time::Continuous => verdict.cycle.is_some() || verdict.section_variable == variable,
            Time::Discrete => true,
        };
        are_its_own && !verdict.extrema.is_empty()
    }
}

//! Why a solver cannot go on, in the model's own names.
//!
//! A solver *stalls* when its step shrinks to nothing, and *creeps* when its steps are so short
//! that the run could never end. Either way the rates are traced, here and a little way ahead, for
//! a pole or the edge of a function's domain.

use super::Solver;
use super::watcher::Crossing;
use crate::eval::{Fault, Flaw, Graph, Id, Node, Trace};
use crate::solve::failure::{Burst, Names, Origin, Reason};
use crate::solve::stepper::SHORTEST_STEP;
use crate::solve::{ContinuousSystem, Outcome};

/// Progress is judged over this many steps.
pub const STEPS_PER_REVIEW: u64 = 1024;
/// A solver creeps if those steps cover less than this share of the time so far.
const CREEPING: f64 = 1e-6;
/// With no cause in sight it may be in a burst that will pass, and gets this many reviews.
const MOST_CREEPING_REVIEWS: u32 = 256;
/// A singularity is sought within this many doublings of the last steps' length.
const DOUBLINGS_AFTER_STALL: i32 = 24;
const DOUBLINGS_WHILE_CREEPING: i32 = 4;
/// A variable that has grown this much has blown up…
const BLOWN_UP: f64 = 1e100;
/// …and so has one that would double within this share of the time so far.
const RACING: f64 = 1e-11;
/// Where the solver has given up, this much growth is enough, with doubling this much faster than
/// time passes.
const SOARING: f64 = 1e3;
/// A variable that gains this share on the last stretch before a pole has no limit there.
const GAIN_AT_POLE: f64 = 1e-3;

#[derive(Default)]
pub struct Progress {
    reviewed_at: f64,
    creeping_reviews: u32,
}

impl Solver {
    /// A component in words.
    pub(super) fn name(&self, component: usize) -> String {
        let name = self
            .model
            .variable_name(self.flow.held + component % self.flow.size);
        if component < self.flow.size {
            name.to_owned()
        } else {
            format!("the sensitivity of {name}")
        }
    }

    /// What keeps happening in an endless burst, of which `crossing` is the latest.
    pub(super) fn explain_burst(&self, crossing: Crossing) -> Burst {
        let Crossing::Watch(switch) = crossing else {
            return Burst::Mixed;
        };
        let Some(&argument) = self.flow.switch_terms.get(switch) else {
            return Burst::Mixed;
        };
        match self.rates.sliding {
            Some(sliding) => Burst::Chatter {
                sliding: self.names_in(self.flow.switch_terms[sliding.switch]),
                other: self.names_in(argument),
            },
            None => Burst::Switch(self.names_in(argument)),
        }
    }

    /// Fails if the solver creeps beside a singularity, or has crept for too long.
    pub(super) fn review_progress(&mut self, limit: f64) -> Outcome<()> {
        let now = self.time();
        let covered = now - self.progress.reviewed_at;
        self.progress.reviewed_at = now;
        if covered >= CREEPING * now.max(limit.min(1.0)) {
            self.progress.creeping_reviews = 0;
            return Ok(());
        }

        self.progress.creeping_reviews += 1;
        let length = covered / STEPS_PER_REVIEW as f64;
        if let Some(reason) = self.find_singularity(length, DOUBLINGS_WHILE_CREEPING) {
            return Err(self.fail_now(reason));
        }
        if self.progress.creeping_reviews >= MOST_CREEPING_REVIEWS {
            return Err(self.fail_now(self.too_fast()));
        }
        Ok(())
    }

    /// The cause of a past too long to keep, if it lies in the steps and not in the lags.
    pub(super) fn explain_creeping(&self) -> Option<Reason> {
        (self.progress.creeping_reviews > 0).then(|| self.too_fast())
    }

    pub(super) fn explain_stall(&mut self) -> Reason {
        let largest = self.most_grown();
        if self.growth(largest) > BLOWN_UP {
            return self.blow_up(largest);
        }
        let length = (f64::EPSILON * self.time()).max(SHORTEST_STEP);
        if let Some(reason) = self.find_singularity(length, DOUBLINGS_AFTER_STALL) {
            return reason;
        }
        match self.racing() {
            Some(component) => self.blow_up(component),
            None => self.too_fast(),
        }
    }

    fn blow_up(&self, component: usize) -> Reason {
        Reason::BlowUp {
            name: self.name(component),
        }
    }

    fn too_fast(&self) -> Reason {
        // On its way to infinity a variable can set others oscillating too fast for it ever to be
        // seen racing.
        let largest = self.most_grown();
        if self.growth(largest) > SOARING && self.outward_pace(largest) * self.time() > SOARING {
            return self.blow_up(largest);
        }
        let fastest = self.component_with_most(|component| self.outward_pace(component).abs());
        Reason::TooFast {
            name: self.name(fastest),
        }
    }

    fn component_with_most(&self, measure: impl Fn(usize) -> f64) -> usize {
        (0..self.flow.width)
            .max_by(|&a, &b| measure(a).total_cmp(&measure(b)))
            .unwrap_or(0)
    }

    fn growth(&self, component: usize) -> f64 {
        self.value(component).abs() / self.rates.past.starts[component].abs().max(1.0)
    }

    fn most_grown(&self) -> usize {
        self.component_with_most(|component| self.growth(component))
    }

    /// A component's rate as a share of its size, positive if it moves away from zero.
    fn outward_pace(&self, component: usize) -> f64 {
        let step = &self.stepper.step;
        // A logarithm's rate is relative already.
        let size = match self.rates.scales[component] {
            Some(_) => 1.0,
            None => step.size(component, step.start[component]),
        };
        self.trend(component) * self.value(component).signum() / size
    }

    /// The largest of the components that are about to double.
    fn racing(&self) -> Option<usize> {
        (0..self.flow.width)
            .filter(|&component| self.outward_pace(component) * self.time() * RACING > 1.0)
            .max_by(|&a, &b| self.value(a).abs().total_cmp(&self.value(b).abs()))
    }

    /// Looks for a pole or the edge of a function's domain, here and along the tangent at doubling
    /// distances.
    fn find_singularity(&mut self, length: f64, doublings: i32) -> Option<Reason> {
        let flow = self.flow.clone();
        let here = self.trace(&flow.graph, 0.0);
        if let Some(reason) = self.undefined_rate(&here) {
            return Some(reason);
        }

        // While one variable races away, the other rates may do anything.
        let racing = self.racing();
        let suspects = racing.map_or(0..flow.width, |component| component..component + 1);
        for doubling in 0..=doublings {
            let ahead = length * 2f64.powi(doubling);
            let there = self.trace(&flow.graph, ahead);
            for component in suspects.clone() {
                if let Some(pole) = here.pole_toward(&there, flow.rate_terms[component]) {
                    return Some(self.explain_pole(component, pole, ahead));
                }
            }
            if racing.is_none()
                && let Some(reason) = self.undefined_rate(&there)
            {
                return Some(reason);
            }
        }
        None
    }

    fn explain_pole(&self, component: usize, pole: Fault, ahead: f64) -> Reason {
        let name = self.name(component);
        let origin = self.origin(pole);
        if self.outward_pace(component) * ahead > GAIN_AT_POLE {
            Reason::BlowUpAtPole { name, origin }
        } else {
            Reason::SingularRate { name, origin }
        }
    }

    /// Every term of the rates, a time `ahead` along the tangent.
    fn trace<'a>(&mut self, graph: &'a Graph, ahead: f64) -> Trace<'a> {
        let step = &self.stepper.step;
        let mut state = step.start.clone();
        if ahead != 0.0 {
            for (u, rate) in state.iter_mut().zip(&step.start_rates) {
                *u += ahead * rate;
            }
        }
        self.rates.load(step.time + ahead, &state);
        Trace::new(
            graph,
            &self.flow.rate_terms,
            &self.values,
            &self.rates.inputs,
        )
    }

    fn undefined_rate(&self, trace: &Trace) -> Option<Reason> {
        for component in 0..self.flow.width {
            // A population of zero stays so whatever its rate.
            if self.rates.scales[component] == Some(0.0) {
                continue;
            }
            let Some(fault) = trace.fault(self.flow.rate_terms[component]) else {
                continue;
            };
            return Some(match self.racing() {
                Some(racing) if fault.flaw == Flaw::Overflow => self.blow_up(racing),
                _ => Reason::UndefinedRate {
                    name: self.name(component),
                    origin: self.origin(fault),
                },
            });
        }
        None
    }

    fn origin(&self, fault: Fault) -> Origin {
        if let Node::Input(input) = self.flow.graph.node(fault.culprit)
            && fault.flaw == Flaw::Given
            && input >= self.flow.layout.lagged
            && let Some(variable) = self.variable_of(input)
        {
            let name = self.model.variable_name(variable).to_owned();
            return Origin::History { name };
        }
        Origin::Operation {
            flaw: fault.flaw,
            operands: self.names_in(fault.culprit),
        }
    }

    fn names_in(&self, expression: Id) -> Names {
        let variable_of = |input| self.variable_of(input);
        Names::of(&self.model, &self.flow.graph, expression, &variable_of)
    }

    /// The model's variable whose present or lagged value is this input.
    fn variable_of(&self, input: usize) -> Option<usize> {
        let flow = &self.flow;
        let component = match input.checked_sub(flow.layout.lagged) {
            Some(lag) => flow.lags.get(lag)?.variable,
            None => input - 1,
        };
        Some(flow.held + component % flow.size)
    }
}

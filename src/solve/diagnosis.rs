//! Why a solver cannot go on, in the model's own names.

use super::flow::Clock;
use super::switches::Crossing;
use super::{Cause, Failure, Outcome, Solver};
use crate::eval::{Fault, Flaw, Graph, Id, Node, Trace};
use crate::format::rounded;
use crate::language::Model;

/// Progress is judged over this many steps.
pub const STEPS_PER_REVIEW: u64 = 1024;
/// A solver creeps if those steps cover less than this share of the time so far.
const CREEPING: f64 = 1e-6;
/// With no cause in sight it may be in a burst that will pass, and gets this many reviews.
const MOST_CREEPING_REVIEWS: u32 = 256;
/// A singularity that stops the solver is sought within this many doublings of the last steps' length.
const DOUBLINGS_AFTER_STALL: i32 = 24;
const DOUBLINGS_WHILE_CREEPING: i32 = 4;
/// A variable that has grown this much, or that would double within this share of the time so far, has blown up.
const BLOWN_UP: f64 = 1e100;
const RACING: f64 = 1e-11;
/// Where the solver has given up, this much growth, and doubling this much faster than time passes, are enough.
const SOARING: f64 = 1e3;
/// A variable that gains this share on the last stretch before a pole has no limit there.
const GAIN_AT_POLE: f64 = 1e-3;
const MOST_NAMES: usize = 4;

#[derive(Default)]
pub struct Progress {
    reviewed_at: f64,
    creeping_reviews: u32,
}

/// The names that `id` depends on, in words. `variable_of` gives the variable that an input stands for.
fn names_in(
    model: &Model,
    graph: &Graph,
    id: Id,
    variable_of: impl Fn(usize) -> Option<usize>,
) -> Option<String> {
    let mut names = Vec::new();
    for part in graph.reachable(&[id]) {
        let name = match graph.node(part) {
            Node::Input(0) => Some("t"),
            Node::Input(place) => variable_of(place).map(|variable| model.variable_name(variable)),
            Node::Param(index) => Some(model.quantities[index].name.as_str()),
            Node::Const(_) | Node::Op(..) => None,
        };
        names.extend(name.filter(|name| !names.contains(name)));
    }
    match names[..] {
        [] => None,
        [only] => Some(only.to_owned()),
        _ if names.len() > MOST_NAMES => {
            Some(format!("{} and others", names[..MOST_NAMES].join(", ")))
        }
        [ref first @ .., last] => Some(format!("{} and {last}", first.join(", "))),
    }
}

pub fn describe(
    model: &Model,
    graph: &Graph,
    fault: Fault,
    variable_of: impl Fn(usize) -> Option<usize>,
) -> String {
    match names_in(model, graph, fault.culprit, variable_of) {
        Some(names) => format!("{}, which comes from {names}", fault.flaw),
        None => fault.flaw.to_string(),
    }
}

impl Solver {
    fn variable_of(&self, input: usize) -> Option<usize> {
        let flow = &self.flow;
        let component = match input.checked_sub(flow.layout.lagged) {
            Some(lag) => flow.lags.get(lag)?.1,
            None => input - 1,
        };
        Some(flow.held + component % flow.size)
    }

    fn describe(&self, fault: Fault) -> String {
        match self.flow.graph.node(fault.culprit) {
            Node::Input(input)
                if fault.flaw == Flaw::Given
                    && input >= self.flow.layout.lagged
                    && let Some(variable) = self.variable_of(input) =>
            {
                format!(
                    "the history of {} has no finite value",
                    self.model.variable_name(variable)
                )
            }
            _ => describe(&self.model, &self.flow.graph, fault, |input| {
                self.variable_of(input)
            }),
        }
    }

    /// As in "the lag of x".
    pub(super) fn lag_name(&self, clock: &Clock) -> String {
        format!("the lag of {}", self.name(clock.reads[0].1))
    }

    fn switch_name(&self, switch: usize) -> String {
        let names = names_in(
            &self.model,
            &self.flow.graph,
            self.flow.switch_terms[switch],
            |input| self.variable_of(input),
        );
        names.map_or_else(
            || "a switch".to_owned(),
            |names| format!("the switch on {names}"),
        )
    }

    /// What keeps happening in an endless burst, of which `crossing` is the latest.
    pub(super) fn describe_burst(&self, crossing: Crossing) -> String {
        match (crossing, self.rates.sliding) {
            (Crossing::Watch(switch), Some(sliding)) if switch < self.flow.switches.len() => {
                format!(
                    "the flow slides along {} and cannot slide along {} too, so it chatters in an endless burst",
                    self.switch_name(sliding.switch),
                    self.switch_name(switch)
                )
            }
            (Crossing::Watch(switch), None) if switch < self.flow.switches.len() => {
                format!("{} flips in an endless burst", self.switch_name(switch))
            }
            _ => "switches and events come in an endless burst".to_owned(),
        }
    }

    /// Fails if the steps have become so short, beside a singularity, that the run could never end.
    pub(super) fn review_progress(&mut self, limit: f64) -> Outcome<()> {
        let now = self.time();
        let covered = now - std::mem::replace(&mut self.progress.reviewed_at, now);
        if covered >= CREEPING * now.max(limit.min(1.0)) {
            self.progress.creeping_reviews = 0;
            return Ok(());
        }
        self.progress.creeping_reviews += 1;
        let length = covered / STEPS_PER_REVIEW as f64;
        match self.find_singularity(length, DOUBLINGS_WHILE_CREEPING) {
            Some(failure) => Err(failure.at(now, self.model.clock)),
            None if self.progress.creeping_reviews >= MOST_CREEPING_REVIEWS => {
                Err(self.too_fast().at(now, self.model.clock))
            }
            None => Ok(()),
        }
    }

    /// The cause of a past too long to keep, if it lies in the steps and not in the lags.
    pub(super) fn explain_creeping(&self) -> Option<Failure> {
        (self.progress.creeping_reviews > 0).then(|| self.too_fast())
    }

    pub(super) fn explain_stall(&mut self) -> Failure {
        let largest = self.most_grown();
        if self.growth(largest) > BLOWN_UP {
            return self.blow_up(largest);
        }
        let length = (f64::EPSILON * self.time()).max(1e-300);
        let singularity = self.find_singularity(length, DOUBLINGS_AFTER_STALL);
        singularity
            .or_else(|| self.racing().map(|component| self.blow_up(component)))
            .unwrap_or_else(|| self.too_fast())
    }

    fn growth(&self, component: usize) -> f64 {
        self.value(component).abs() / self.rates.past.starts[component].abs().max(1.0)
    }

    fn most_grown(&self) -> usize {
        (0..self.flow.width)
            .max_by(|&a, &b| self.growth(a).total_cmp(&self.growth(b)))
            .unwrap_or(0)
    }

    /// A component's rate as a share of its size, positive if it moves away from zero.
    fn outward_pace(&self, component: usize) -> f64 {
        let step = &self.stepper.step;
        // A logarithm's rate is relative already.
        let size = if self.rates.scales[component].is_some() {
            1.0
        } else {
            step.size(component, step.start[component])
        };
        self.trend(component) * self.value(component).signum() / size
    }

    fn racing(&self) -> Option<usize> {
        let racing = (0..self.flow.width)
            .filter(|&component| self.outward_pace(component) * self.time() * RACING > 1.0);
        racing.max_by(|&a, &b| self.value(a).abs().total_cmp(&self.value(b).abs()))
    }

    fn blow_up(&self, component: usize) -> Failure {
        Failure::new(
            Cause::BlowUp,
            format!("{} grows without bound", self.name(component)),
        )
    }

    fn too_fast(&self) -> Failure {
        let largest = self.most_grown();
        // On its way to infinity a variable can set others oscillating too fast for it ever to be seen racing.
        if self.growth(largest) > SOARING && self.outward_pace(largest) * self.time() > SOARING {
            return self.blow_up(largest);
        }
        let pace = |component: usize| self.outward_pace(component).abs();
        let fastest = (0..self.flow.width)
            .max_by(|&a, &b| pace(a).total_cmp(&pace(b)))
            .unwrap_or(0);
        format!(
            "{} changes too fast to follow (its rate may jump or be infinite here)",
            self.name(fastest)
        )
        .into()
    }

    /// Looks for a pole or the edge of a function's domain, here and along the tangent at doubling distances.
    fn find_singularity(&mut self, length: f64, doublings: i32) -> Option<Failure> {
        let flow = self.flow.clone();
        let here = self.trace(&flow.graph, 0.0);
        if let Some(failure) = self.undefined_rate(&here) {
            return Some(failure);
        }
        // While one variable races away, the other rates may do anything.
        let racing = self.racing();
        let suspects = racing.map_or(0..flow.width, |component| component..component + 1);
        for ahead in (0..=doublings).map(|doubling| length * 2f64.powi(doubling)) {
            let there = self.trace(&flow.graph, ahead);
            for component in suspects.clone() {
                let Some(pole) = here.pole_toward(&there, flow.rate_terms[component]) else {
                    continue;
                };
                let (name, cause) = (self.name(component), self.describe(pole));
                return Some(if self.outward_pace(component) * ahead > GAIN_AT_POLE {
                    Failure::new(
                        Cause::BlowUp,
                        format!("{name} grows without bound ({cause})"),
                    )
                } else {
                    format!("the rate of {name} is singular ({cause})").into()
                });
            }
            if racing.is_none()
                && let Some(failure) = self.undefined_rate(&there)
            {
                return Some(failure);
            }
        }
        None
    }

    fn trace<'a>(&mut self, graph: &'a Graph, ahead: f64) -> Trace<'a> {
        let step = &self.stepper.step;
        let moved = |(&u, rate): (&f64, &f64)| if ahead == 0.0 { u } else { u + ahead * rate };
        let state: Vec<f64> = step
            .start
            .iter()
            .zip(&step.start_rates)
            .map(moved)
            .collect();
        self.rates.load(step.time + ahead, &state);
        Trace::new(
            graph,
            &self.flow.rate_terms,
            &self.values,
            &self.rates.inputs,
        )
    }

    fn undefined_rate(&self, trace: &Trace) -> Option<Failure> {
        // A population of zero stays so whatever its rate.
        let mut living =
            (0..self.flow.width).filter(|&component| self.rates.scales[component] != Some(0.0));
        let (component, fault) = living.find_map(|component| {
            Some((component, trace.fault(self.flow.rate_terms[component])?))
        })?;
        Some(match self.racing() {
            Some(racing) if fault.flaw == Flaw::Overflow => self.blow_up(racing),
            _ => format!(
                "the rate of {} is not a number ({})",
                self.name(component),
                self.describe(fault)
            )
            .into(),
        })
    }

    /// The solution ends where a lag reads at a jump, and either side's values drive it to the other side.
    pub(super) fn caught_lag(&self, clock: usize) -> Failure {
        let name = self.lag_name(&self.flow.clocks[clock]);
        let jump = self.rates.past.nearest_break(self.rates.clock_time(clock));
        let time = rounded(self.model.clock.printed_time(jump), 7);
        format!("{name} is caught at a jump in the past (at time {time}): the values on each side drive it back to the other, so the solution ends")
            .into()
    }
}

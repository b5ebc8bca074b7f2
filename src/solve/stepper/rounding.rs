//! The error that rounding in the rates puts into a step. No shorter step removes it, so error
//! control must allow it.
//!
//! It matters only where a rate is the small difference of large terms. So it is measured now and
//! then, and at every step only for as long as it does matter.

use super::Step;
use crate::eval::{Evaluator, Function, Id};
use crate::solve::flow::Flow;
use crate::solve::rates::Rates;

/// An error estimate weighs a dozen rounded rates, and must fall well short of what is allowed for
/// a step to grow.
const MARGIN: f64 = 16.0;
/// Rounding matters from this share of the error allowed…
const LEAST_SHARE: f64 = 0.05;
/// …unless it is only that of a component's last digits.
const LAST_DIGITS: f64 = 64.0 * f64::EPSILON;
/// Within a step, errors pass from a variable to those that it drives. They are followed through
/// this many…
const MOST_HANDOVERS: usize = 32;
/// …and count where they raise an error by more than a variable's own feedback could.
const LEAST_RISE: f64 = 16.0;
/// Errors this large have stopped rising only because they overflow.
const OVERFLOWING: f64 = 1e150;
const MOST_STEPS_UNMEASURED: u32 = 256;

/// The time over which a component adds up errors in its rate.
type Memory<'a> = &'a dyn Fn(usize) -> f64;

#[derive(Default)]
pub struct Rounding {
    pub has_raised_floors: bool,
    /// Made and bound when first needed, which for a short run is never.
    evaluator: Option<Evaluator>,
    is_bound: bool,
    params: Vec<f64>,
    inputs: Vec<f64>,
    rate_errors: Vec<f64>,
    /// Of each component after a step, in the stepper's coordinates.
    errors: Vec<f64>,
    /// Steps until the next measurement.
    wait: u32,
    /// Steps between the last two.
    interval: u32,
}

impl Rounding {
    pub fn reset(&mut self, params: &[f64]) {
        params.clone_into(&mut self.params);
        self.is_bound = false;
        self.has_raised_floors = false;
        self.wait = MOST_STEPS_UNMEASURED;
        self.interval = MOST_STEPS_UNMEASURED;
    }

    /// Counts an attempt at a step.
    #[inline]
    pub fn is_due(&mut self) -> bool {
        self.wait = self.wait.saturating_sub(1);
        self.wait == 0
    }

    /// Raises the step's floors to the rounding errors, if those matter.
    pub fn measure(&mut self, rates: &mut Rates, step: &mut Step, memory: Memory) {
        let width = rates.flow.width;
        rates.load(step.time, &step.start);
        self.inputs.clone_from(&rates.inputs);
        self.inputs.resize(rates.inputs.len() + width, 0.0);
        self.rate_errors.resize(width, 0.0);
        self.errors.clear();
        self.errors.resize(width, 0.0);

        self.propagate(rates, memory);
        self.has_raised_floors = self.matters(step) && self.converges(rates, memory);
        if self.has_raised_floors {
            for (floor, error) in step.floors.iter_mut().zip(&self.errors) {
                *floor = floor.max(MARGIN * error / step.tolerance);
            }
            self.interval = 1;
        } else {
            self.interval = (2 * self.interval).min(MOST_STEPS_UNMEASURED);
        }
        self.wait = self.interval;
    }

    fn matters(&self, step: &Step) -> bool {
        self.errors.iter().enumerate().any(|(component, &error)| {
            let size = step.size(component, step.start[component]);
            MARGIN * error > LEAST_SHARE * step.tolerance * size && error > LAST_DIGITS * size
        })
    }

    /// Propagates the errors until none rises. If they feed on themselves, the step is unstable and
    /// gets no allowance.
    fn converges(&mut self, rates: &Rates, memory: Memory) -> bool {
        for _ in 0..self.errors.len().min(MOST_HANDOVERS) {
            if !self.propagate(rates, memory) {
                return self.errors.iter().all(|&error| error < OVERFLOWING);
            }
        }
        false
    }

    /// From the errors of the components so far, works out those after a step. False if none rises.
    fn propagate(&mut self, rates: &Rates, memory: Memory) -> bool {
        let flow = &*rates.flow;
        let create = || flow.rate_errors.get_or_init(|| compile(flow)).unbound();
        let evaluator = self.evaluator.get_or_insert_with(create);
        if !self.is_bound {
            evaluator.bind(&self.params);
            self.is_bound = true;
        }
        evaluator.eval(&self.inputs, &mut self.rate_errors);

        let mut has_risen = false;
        for (component, error) in self.errors.iter_mut().enumerate() {
            let is_per_head = flow.logarithmic.binary_search(&component).is_ok();
            let heads = if is_per_head {
                rates.inputs[1 + component].abs()
            } else {
                1.0
            };
            let gathered = self.rate_errors[component] * memory(component);
            let raised = match rates.scales[component] {
                Some(_) => gathered,
                None => gathered * heads,
            };
            // At a corner such as that of a root there is no bound of first order.
            if raised.is_finite() && raised > LEAST_RISE * *error {
                *error = raised;
                self.inputs[rates.inputs.len() + component] = gathered * heads;
                has_risen = true;
            }
        }
        has_risen
    }
}

/// Bounds on the errors of the rates. After the flow's own inputs it takes the error of each
/// component.
fn compile(flow: &Flow) -> Function {
    let mut graph = flow.graph.clone();
    let first_error = flow.input_count();
    let present = (0..flow.width).map(|component| (1 + component, component));
    let reads = flow.clocks.iter().flat_map(|clock| &clock.reads);
    let lagged = reads.map(|read| (read.input, read.component));
    let mut uncertain: Vec<(Id, Id)> = present
        .chain(lagged)
        .map(|(input, component)| (graph.input(input), graph.input(first_error + component)))
        .collect();
    uncertain.push((graph.input(0), Id::ZERO));

    let errors = graph.rounding_errors(&flow.rate_terms, &uncertain);
    Function::new(&graph, &errors)
}

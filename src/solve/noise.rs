//! The error that rounding in the rates puts into a step. No shorter step removes it, so error control must allow it.
//!
//! It matters only where a rate is the small difference of large terms. So it is measured now and then, and at
//! every step only for as long as it does matter.

use super::flow::Flow;
use super::rates::Rates;
use super::stepper::Step;
use crate::eval::{Evaluator, Function, Id};

/// An error estimate weighs a dozen noisy rates, and must fall well short of what is allowed for a step to grow.
const MARGIN: f64 = 16.0;
/// Noise matters from this share of the error allowed, unless it is only that of a component's last digits.
const LEAST_SHARE: f64 = 0.05;
const LAST_DIGITS: f64 = 64.0 * f64::EPSILON;
/// Within a step, noise passes from a variable to those that it drives. It is followed through this many, and
/// counts where it raises an error by more than a variable's own feedback could.
const MOST_HANDOVERS: usize = 32;
const LEAST_RISE: f64 = 16.0;
/// Errors this large have stopped rising only because they overflow.
const OVERFLOWING: f64 = 1e150;
const MOST_STEPS_UNMEASURED: u32 = 256;

/// Bounds on the errors of the rates. After the flow's own inputs it takes the error of each component.
pub fn compile(flow: &Flow) -> Function {
    let mut graph = flow.graph.clone();
    let first_error = flow.layout.modes + flow.switches.len();
    let present = (0..flow.width).map(|component| (1 + component, component));
    let lagged = flow
        .clocks
        .iter()
        .flat_map(|clock| clock.reads.iter().copied());
    let mut uncertain: Vec<(Id, Id)> = present
        .chain(lagged)
        .map(|(input, component)| (graph.input(input), graph.input(first_error + component)))
        .collect();
    uncertain.push((graph.input(0), Id::ZERO));
    let errors = graph.rounding_errors(&flow.rate_terms, &uncertain);
    Function::new(&graph, &errors)
}

#[derive(Default)]
pub struct Noise {
    pub has_raised_floors: bool,
    /// Made and bound when first needed, which for a short run is never.
    evaluator: Option<Evaluator>,
    is_bound: bool,
    params: Vec<f64>,
    inputs: Vec<f64>,
    rate_errors: Vec<f64>,
    /// Of each component after a step, in the stepper's coordinates.
    errors: Vec<f64>,
    /// Steps until the next measurement, and between the last two.
    wait: u32,
    interval: u32,
}

impl Noise {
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

    /// Raises the step's floors to the noise. `memory` gives the time over which a component adds up errors in its rate.
    pub fn measure(&mut self, rates: &mut Rates, step: &mut Step, memory: impl Fn(usize) -> f64) {
        let width = rates.flow.width;
        rates.load(step.time, &step.start);
        self.inputs.clone_from(&rates.inputs);
        self.inputs.resize(rates.inputs.len() + width, 0.0);
        self.rate_errors.resize(width, 0.0);
        self.errors.clear();
        self.errors.resize(width, 0.0);
        self.spread(rates, &memory);
        let matters = self.errors.iter().enumerate().any(|(component, &error)| {
            let size = step.size(component, step.start[component]);
            MARGIN * error > LEAST_SHARE * step.tolerance * size && error > LAST_DIGITS * size
        });
        self.has_raised_floors = matters && self.settles(rates, &memory);
        self.interval = if self.has_raised_floors {
            1
        } else {
            (2 * self.interval).min(MOST_STEPS_UNMEASURED)
        };
        self.wait = self.interval;
        if self.has_raised_floors {
            for (floor, error) in step.floors.iter_mut().zip(&self.errors) {
                *floor = floor.max(MARGIN * error / step.tolerance);
            }
        }
    }

    /// Hands the errors on until none rises. If they feed on themselves, the step is unstable and gets no allowance.
    fn settles(&mut self, rates: &Rates, memory: &impl Fn(usize) -> f64) -> bool {
        let has_stopped =
            (0..self.errors.len().min(MOST_HANDOVERS)).any(|_| !self.spread(rates, memory));
        has_stopped && self.errors.iter().all(|&error| error < OVERFLOWING)
    }

    /// From the errors of the components so far, works out those after a step. False if none rises.
    fn spread(&mut self, rates: &Rates, memory: &impl Fn(usize) -> f64) -> bool {
        let flow = &*rates.flow;
        let evaluator = self
            .evaluator
            .get_or_insert_with(|| flow.rate_errors.get_or_init(|| compile(flow)).unbound());
        if !std::mem::replace(&mut self.is_bound, true) {
            evaluator.bind(&self.params);
        }
        evaluator.eval(&self.inputs, &mut self.rate_errors);
        let mut has_risen = false;
        for (component, (error, rate_error)) in
            self.errors.iter_mut().zip(&self.rate_errors).enumerate()
        {
            let is_per_head = flow.logarithmic.binary_search(&component).is_ok();
            let heads = if is_per_head {
                rates.inputs[1 + component].abs()
            } else {
                1.0
            };
            let gathered = rate_error * memory(component);
            let raised = if rates.scales[component].is_some() {
                gathered
            } else {
                gathered * heads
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

//! The stages of an explicit step as one piece of machine code, for small flows that have proved hot.
//!
//! It does the arithmetic of `explicit` and `rates` in their order, so no result depends on when it takes over.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::flow::Flow;
use super::rates::{LEAST_LOGARITHM, Rates};
use super::stepper::Step;
use super::tableau::{NODES, STAGES};
use crate::eval::{Evaluator, Function, Id, Node, Op};
use crate::language::Builtin;

/// Compiling takes about as long as fusing saves over this many steps.
const STEPS_BEFORE_FUSING: u32 = 5000;
const STEPS_PER_REPORT: u32 = 50;
/// Larger flows spend their time in the rates themselves, and would take long to compile.
const MOST_COMPONENTS: usize = 6;
const MOST_OPERATIONS: usize = 120;

#[derive(Clone, Copy)]
pub enum Part {
    Attempt,
    Interpolant,
}

impl Part {
    fn stages(self) -> Range<usize> {
        match self {
            Part::Attempt => 1..12,
            Part::Interpolant => 13..16,
        }
    }
}

/// Where each kind of input starts. The time and the step's length come first.
#[derive(Clone, Copy)]
struct Places {
    starts: usize,
    scales: usize,
    modes: usize,
    /// By component, then stage.
    slopes: usize,
    /// By lagged input, then stage.
    lagged: usize,
    end: usize,
}

impl Places {
    fn of(flow: &Flow) -> Self {
        let (scales, modes) = (2 + flow.width, 2 + 2 * flow.width);
        let slopes = modes + flow.switches.len();
        let lagged = slopes + 16 * flow.width;
        Self {
            starts: 2,
            scales,
            modes,
            slopes,
            lagged,
            end: lagged + 16 * (flow.layout.lagged_rates - flow.layout.lagged),
        }
    }
}

/// What a flow keeps so that it can be fused later.
#[derive(Default)]
pub struct Recipe {
    steps: [AtomicU32; 2],
    /// With populations as logarithms, and as themselves.
    parts: [OnceLock<Option<[Function; 2]>>; 2],
}

impl Recipe {
    pub fn new(flow: &Flow) -> Option<Self> {
        let is_small = flow.width <= MOST_COMPONENTS && flow.rates.cost() <= MOST_OPERATIONS;
        (is_small && flow.has_fixed_lags()).then(Self::default)
    }

    /// The outputs are the slopes by stage, then the state at the last stage.
    fn compile(flow: &Flow, part: Part, is_direct: bool) -> Option<Function> {
        let (mut graph, places, layout) = (flow.graph.clone(), Places::of(flow), flow.layout);
        let (time, length, least) = (
            graph.input(0),
            graph.input(1),
            graph.constant(LEAST_LOGARITHM),
        );
        let mut slopes = graph.inputs(places.slopes..places.lagged);
        let (mut outputs, mut state) = (Vec::new(), Vec::new());
        for stage in part.stages() {
            let node = graph.constant(NODES[stage]);
            let elapsed = graph.mul(node, length);
            let mut loaded = vec![graph.add(time, elapsed)];
            state.clear();
            for (component, slopes) in slopes.chunks_exact(16).enumerate() {
                let weights: Vec<Id> = STAGES[stage]
                    .iter()
                    .map(|&weight| graph.constant(weight))
                    .collect();
                let sum = weights[..stage - 1].iter().zip(slopes).fold(
                    Id::ZERO,
                    |sum, (&weight, &slope)| {
                        let term = graph.mul(weight, slope);
                        graph.add(sum, term)
                    },
                );
                let (start, change) = (
                    graph.input(places.starts + component),
                    graph.mul(length, sum),
                );
                let (early, weight) = (
                    graph.add(start, change),
                    graph.mul(length, weights[stage - 1]),
                );
                let late = graph.mul(weight, slopes[stage - 1]);
                state.push(graph.add(early, late));
            }
            loaded.extend(&state);
            for &component in flow.logarithmic.iter().filter(|_| !is_direct) {
                let is_tiny = graph.binary(Op::Less, state[component], least);
                let logarithm = graph.select(is_tiny, least, state[component]);
                let (scale, growth) = (
                    graph.input(places.scales + component),
                    graph.call(Builtin::Exp, logarithm),
                );
                loaded[1 + component] = graph.mul(scale, growth);
            }
            let mut rates = graph.rewrite(&flow.rate_terms, |graph, node| match node {
                Node::Input(at) if at >= layout.modes => {
                    Some(graph.input(places.modes + at - layout.modes))
                }
                Node::Input(at) if at >= layout.lagged => {
                    Some(graph.input(places.lagged + 16 * (at - layout.lagged) + stage))
                }
                Node::Input(at) => Some(loaded[at]),
                _ => None,
            });
            for &component in flow.logarithmic.iter().filter(|_| is_direct) {
                rates[component] = graph.mul(rates[component], state[component]);
            }
            slopes
                .chunks_exact_mut(16)
                .zip(&rates)
                .for_each(|(slopes, &rate)| slopes[stage] = rate);
            outputs.extend(rates);
        }
        let function = Function::new(&graph, &[outputs, state].concat());
        function.unbound().compile().then_some(function)
    }
}

/// One solver's use of its flow's recipe.
#[derive(Default)]
pub struct Fused {
    parts: [Option<[Evaluator; 2]>; 2],
    params: Vec<f64>,
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    unreported_steps: u32,
}

impl Fused {
    pub fn bind(&mut self, params: &[f64]) {
        params.clone_into(&mut self.params);
        self.parts
            .iter_mut()
            .flatten()
            .flatten()
            .for_each(|part| part.bind(params));
    }

    /// Counts a step, and takes over once the flow is hot.
    #[inline]
    pub fn warm(&mut self, rates: &Rates) {
        let (flow, form) = (&*rates.flow, usize::from(rates.is_direct));
        let (None, Some(recipe)) = (&self.parts[form], &flow.recipe) else {
            return;
        };
        self.unreported_steps = (self.unreported_steps + 1) % STEPS_PER_REPORT;
        let report = || recipe.steps[form].fetch_add(STEPS_PER_REPORT, Ordering::Relaxed);
        if recipe.parts[form].get().is_some()
            || (self.unreported_steps == 0 && report() >= STEPS_BEFORE_FUSING)
        {
            let compile = |part| Recipe::compile(flow, part, rates.is_direct);
            let parts = recipe.parts[form]
                .get_or_init(|| Some([compile(Part::Attempt)?, compile(Part::Interpolant)?]));
            self.parts[form] = parts
                .as_ref()
                .map(|parts| parts.each_ref().map(|part| part.evaluator(&self.params)));
            self.inputs.resize(Places::of(flow).end, 0.0);
            self.outputs.resize(12 * flow.width, 0.0);
        }
    }

    /// Fills the part's slopes and the state at its last stage. False if the stages must be taken one by one.
    #[inline(always)]
    pub fn run(
        &mut self,
        part: Part,
        rates: &mut Rates,
        step: &Step,
        slopes: &mut [[f64; 16]],
        state: &mut [f64],
    ) -> bool {
        let Some(parts) = self.parts[usize::from(rates.is_direct)]
            .as_mut()
            .filter(|_| rates.sliding.is_none())
        else {
            return false;
        };
        let (flow, inputs, width) = (&*rates.flow, &mut self.inputs[..], slopes.len());
        let places = Places::of(flow);
        (inputs[0], inputs[1]) = (step.time, step.length);
        for (component, slopes) in slopes.iter().enumerate() {
            let scale = rates.scales[component].unwrap_or(1.0);
            if scale == 0.0 {
                return false;
            }
            (
                inputs[places.starts + component],
                inputs[places.scales + component],
            ) = (step.start[component], scale);
            let known = part.stages().start;
            inputs[places.slopes + 16 * component..][..known].copy_from_slice(&slopes[..known]);
        }
        if !flow.switches.is_empty() {
            inputs[places.modes..places.slopes].copy_from_slice(&rates.inputs[flow.layout.modes..]);
        }
        for (index, clock) in flow.clocks.iter().enumerate() {
            let (mut times, lag) = ([0.0; 16], rates.times[index]);
            for stage in part.stages() {
                let now = step.time + NODES[stage] * step.length;
                times[stage] = now - lag;
                if times[stage] >= now {
                    return false;
                } else if times[stage] > rates.reach {
                    rates.reach = times[stage];
                }
            }
            for &(input, component) in &clock.reads {
                let values = &mut inputs[places.lagged + 16 * (input - flow.layout.lagged)..];
                if !rates.past.read_all(
                    index,
                    component,
                    &times[part.stages()],
                    &mut values[part.stages()],
                ) {
                    return false;
                }
            }
        }
        parts[part as usize].eval(inputs, &mut self.outputs);
        let mut is_defined = true;
        for (component, (slopes, state)) in slopes.iter_mut().zip(state).enumerate() {
            for (row, stage) in part.stages().enumerate() {
                slopes[stage] = self.outputs[row * width + component];
                is_defined &= !slopes[stage].is_nan();
            }
            *state = self.outputs[part.stages().len() * width + component];
        }
        is_defined
    }
}

//! The stages of an explicit step as one piece of machine code, for small flows that have proved
//! hot.
//!
//! It does the arithmetic of `explicit` and `rates` in their order, so no result depends on when it
//! takes over.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::Step;
use super::explicit::Slopes;
use super::tableau::{END_STAGE, NODES, STAGE_COUNT, STAGES};
use crate::eval::{Evaluator, Function, Graph, Id, Node, Op};
use crate::language::Builtin;
use crate::solve::flow::Flow;
use crate::solve::rates::{LEAST_LOGARITHM, Rates};

/// Compiling takes about as long as fusing saves over this many steps.
const STEPS_BEFORE_FUSING: u32 = 5000;
/// A solver adds its steps to the count that all threads share in batches of this many.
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
            Part::Attempt => 1..END_STAGE,
            Part::Interpolant => END_STAGE + 1..STAGE_COUNT,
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
        let starts = 2;
        let scales = starts + flow.width;
        let modes = scales + flow.width;
        let slopes = modes + flow.switches.len();
        let lagged = slopes + STAGE_COUNT * flow.width;
        let end = lagged + STAGE_COUNT * (flow.layout.lagged_rates - flow.layout.lagged);
        Self {
            starts,
            scales,
            modes,
            slopes,
            lagged,
            end,
        }
    }
}

/// What a flow keeps so that it can be fused later. Each array has an entry for populations as
/// logarithms, and one for populations as themselves.
#[derive(Default)]
pub struct Recipe {
    steps: [AtomicU32; 2],
    /// A function for each [`Part`]. `None` if they could not be compiled.
    parts: [OnceLock<Option<[Function; 2]>>; 2],
}

impl Recipe {
    pub fn new(flow: &Flow) -> Option<Self> {
        let is_small = flow.width <= MOST_COMPONENTS && flow.rates.cost() <= MOST_OPERATIONS;
        (is_small && flow.has_fixed_lags()).then(Self::default)
    }
}

/// The outputs are the slopes by stage, then the state at the last stage.
fn compile(flow: &Flow, part: Part, is_direct: bool) -> Option<Function> {
    let mut graph = flow.graph.clone();
    let places = Places::of(flow);
    let layout = flow.layout;
    let time = graph.input(0);
    let length = graph.input(1);
    let least = graph.constant(LEAST_LOGARITHM);
    let mut slopes = graph.inputs(places.slopes..places.lagged);

    let mut outputs = Vec::new();
    let mut state = Vec::new();
    for stage in part.stages() {
        let node = graph.constant(NODES[stage]);
        let elapsed = graph.mul(node, length);
        let mut loaded = vec![graph.add(time, elapsed)];
        state.clear();
        for (component, slopes) in slopes.chunks_exact(STAGE_COUNT).enumerate() {
            let start = places.starts + component;
            state.push(stage_value(&mut graph, stage, start, length, slopes));
        }

        loaded.extend(&state);
        if !is_direct {
            for &component in &flow.logarithmic {
                let is_tiny = graph.binary(Op::Less, state[component], least);
                let logarithm = graph.select(is_tiny, least, state[component]);
                let scale = graph.input(places.scales + component);
                let growth = graph.call(Builtin::Exp, logarithm);
                loaded[1 + component] = graph.mul(scale, growth);
            }
        }

        let mut rates = graph.rewrite(&flow.rate_terms, |graph, node| match node {
            Node::Input(at) if at >= layout.modes => {
                Some(graph.input(places.modes + at - layout.modes))
            }
            Node::Input(at) if at >= layout.lagged => {
                Some(graph.input(places.lagged + STAGE_COUNT * (at - layout.lagged) + stage))
            }
            Node::Input(at) => Some(loaded[at]),
            Node::Const(_) | Node::Param(_) | Node::Op(..) => None,
        });
        if is_direct {
            for &component in &flow.logarithmic {
                rates[component] = graph.mul(rates[component], state[component]);
            }
        }
        for (slopes, &rate) in slopes.chunks_exact_mut(STAGE_COUNT).zip(&rates) {
            slopes[stage] = rate;
        }
        outputs.extend(rates);
    }

    let function = Function::new(&graph, &[outputs, state].concat());
    function.unbound().compile().then_some(function)
}

/// One component at a stage, from its slopes so far and its start at this place in the inputs.
fn stage_value(graph: &mut Graph, stage: usize, start: usize, length: Id, slopes: &[Id]) -> Id {
    let weights: Vec<Id> = STAGES[stage]
        .iter()
        .map(|&weight| graph.constant(weight))
        .collect();
    let newest = stage - 1;
    let mut sum = Id::ZERO;
    for (&weight, &slope) in weights[..newest].iter().zip(slopes) {
        let term = graph.mul(weight, slope);
        sum = graph.add(sum, term);
    }

    let start = graph.input(start);
    let change = graph.mul(length, sum);
    let early = graph.add(start, change);
    let weight = graph.mul(length, weights[newest]);
    let late = graph.mul(weight, slopes[newest]);
    graph.add(early, late)
}

/// One solver's use of its flow's recipe.
#[derive(Default)]
pub struct Fused {
    /// Laid out like [`Recipe::parts`].
    parts: [Option<[Evaluator; 2]>; 2],
    params: Vec<f64>,
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    unreported_steps: u32,
}

impl Fused {
    pub fn bind(&mut self, params: &[f64]) {
        params.clone_into(&mut self.params);
        for part in self.parts.iter_mut().flatten().flatten() {
            part.bind(params);
        }
    }

    /// Counts a step, and takes over once the flow is hot.
    #[inline]
    pub fn count_step(&mut self, rates: &Rates) {
        let form = usize::from(rates.is_direct);
        let (None, Some(recipe)) = (&self.parts[form], &rates.flow.recipe) else {
            return;
        };
        self.unreported_steps = (self.unreported_steps + 1) % STEPS_PER_REPORT;
        let mut is_hot = recipe.parts[form].get().is_some();
        if !is_hot && self.unreported_steps == 0 {
            let reported = recipe.steps[form].fetch_add(STEPS_PER_REPORT, Ordering::Relaxed);
            is_hot = reported >= STEPS_BEFORE_FUSING;
        }
        if is_hot {
            self.take_over(&rates.flow, recipe, rates.is_direct);
        }
    }

    fn take_over(&mut self, flow: &Flow, recipe: &Recipe, is_direct: bool) {
        let form = usize::from(is_direct);
        let compiled = recipe.parts[form].get_or_init(|| {
            let attempt = compile(flow, Part::Attempt, is_direct)?;
            let interpolant = compile(flow, Part::Interpolant, is_direct)?;
            Some([attempt, interpolant])
        });
        if let Some(parts) = compiled {
            self.parts[form] = Some(parts.each_ref().map(|part| part.evaluator(&self.params)));
            self.inputs.resize(Places::of(flow).end, 0.0);
            self.outputs.resize(END_STAGE * flow.width, 0.0);
        }
    }

    /// Fills the part's slopes and the state at its last stage. False if the stages must be taken
    /// one by one.
    #[inline(always)]
    pub fn run(
        &mut self,
        part: Part,
        rates: &mut Rates,
        step: &Step,
        slopes: &mut [Slopes],
        state: &mut [f64],
    ) -> bool {
        let Some(parts) = &mut self.parts[usize::from(rates.is_direct)] else {
            return false;
        };
        let inputs = &mut self.inputs[..];
        let is_loaded = rates.sliding.is_none()
            && load_present(part, rates, step, slopes, inputs)
            && load_lags(part, rates, step, inputs);
        if !is_loaded {
            return false;
        }
        parts[part as usize].eval(inputs, &mut self.outputs);

        let width = slopes.len();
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

/// Fills all inputs but the lagged ones. False if a population is zero.
#[inline(always)]
fn load_present(
    part: Part,
    rates: &Rates,
    step: &Step,
    slopes: &[Slopes],
    inputs: &mut [f64],
) -> bool {
    let places = Places::of(&rates.flow);
    let known = part.stages().start;
    inputs[0] = step.time;
    inputs[1] = step.length;
    for (component, slopes) in slopes.iter().enumerate() {
        let scale = rates.scales[component].unwrap_or(1.0);
        if scale == 0.0 {
            return false;
        }
        inputs[places.starts + component] = step.start[component];
        inputs[places.scales + component] = scale;
        let first_slope = places.slopes + STAGE_COUNT * component;
        inputs[first_slope..][..known].copy_from_slice(&slopes[..known]);
    }
    if !rates.flow.switches.is_empty() {
        inputs[places.modes..places.slopes].copy_from_slice(rates.modes());
    }
    true
}

/// Fills the lagged inputs of every stage. False if one of them reads the present.
#[inline(always)]
fn load_lags(part: Part, rates: &mut Rates, step: &Step, inputs: &mut [f64]) -> bool {
    let flow = &*rates.flow;
    let places = Places::of(flow);
    for (index, clock) in flow.clocks.iter().enumerate() {
        let lag = rates.times[index];
        let mut times = [0.0; STAGE_COUNT];
        for stage in part.stages() {
            let now = step.time + NODES[stage] * step.length;
            times[stage] = now - lag;
            if times[stage] >= now {
                return false;
            }
            if times[stage] > rates.latest_read {
                rates.latest_read = times[stage];
            }
        }

        let times = &times[part.stages()];
        for read in &clock.reads {
            let first = places.lagged + STAGE_COUNT * (read.input - flow.layout.lagged);
            let values = &mut inputs[first..][part.stages()];
            if !rates.past.read_all(index, read.component, times, values) {
                return false;
            }
        }
    }
    true
}

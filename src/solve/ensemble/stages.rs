//! One step of Dormand and Prince's method of order 5 in every lane. Its interpolant costs no
//! evaluation, which suits rough tolerances and steps that a short lag holds back.

use std::sync::Arc;

use super::formula::Formula;
use super::history::Histories;
use super::lanes::{lanes, larger, smaller};
use super::tableau::{DENSE, END_STAGE, NODES, WEIGHTS};
use crate::eval::{LANES, Lane, Lanes};
use crate::solve::Problem;
use crate::solve::stepper::{LOOSEST_TOLERANCE, weighted_sum};

const FIRST_LENGTH: f64 = 1e-6;
/// A tangent is rescaled when it is this large or this small.
const EXTREME: f64 = 1e40;

/// One component's rate at each stage.
type Slopes = [Lane; END_STAGE + 1];

#[inline(always)]
pub fn combine(weights: &[f64], slopes: &Slopes, lane: usize) -> f64 {
    weighted_sum(weights, |stage| slopes[stage][lane])
}

pub struct Stages {
    pub formula: Arc<Formula>,
    pub tolerance: f64,
    pub time: Lane,
    pub length: Lane,
    pub state: Vec<Lane>,
    pub stiff_steps: Lane,
    pub proposal: Lane,
    /// The square of its share of what is allowed. An idle lane accepts nothing.
    pub error: Lane,
    /// The most that the next step may grow.
    pub most_growth: Lane,
    /// The tangent's size, kept up for a few steps so that it does not vanish where the tangent
    /// passes zero.
    pub envelope: Lane,
    pub slopes: Vec<Slopes>,
    /// For each component, its value at the last two stages.
    pub ends: Vec<[Lane; 2]>,
    /// The least and greatest of each variable ever.
    pub extremes: Vec<[Lane; 2]>,
    /// The same in this stretch.
    ranges: Vec<[Lane; 2]>,
    stop: Lane,
    longest: Lane,
    rates: Lanes,
    inputs: Vec<Lane>,
    outputs: Vec<Lane>,
}

impl Stages {
    pub fn new(formula: &Arc<Formula>, problem: &Problem) -> Self {
        let zero = [0.0; LANES];
        let width = formula.width;
        Self {
            formula: formula.clone(),
            tolerance: problem.tolerance.min(LOOSEST_TOLERANCE),
            time: zero,
            length: zero,
            state: vec![zero; width],
            stiff_steps: zero,
            proposal: zero,
            error: zero,
            most_growth: zero,
            envelope: [1.0; LANES],
            slopes: vec![[zero; END_STAGE + 1]; width],
            ends: vec![[zero; 2]; width],
            extremes: vec![[zero; 2]; formula.size],
            ranges: vec![[zero; 2]; formula.size],
            stop: zero,
            longest: zero,
            rates: formula.rates.lanes(problem.values()),
            inputs: vec![zero; 1 + width + 2 * formula.flow.lags.len()],
            outputs: vec![zero; width],
        }
    }

    /// Puts a lane at time 0.
    pub fn begin(
        &mut self,
        lane: usize,
        problem: &Problem,
        start: &[f64],
        histories: &mut Histories,
    ) {
        let width = self.formula.width;
        self.rates.bind(lane, problem.values());
        self.time[lane] = 0.0;
        self.stiff_steps[lane] = 0.0;
        self.proposal[lane] = FIRST_LENGTH;
        self.most_growth[lane] = 1.0;
        self.envelope[lane] = 1.0;

        // Any tangent will do that no symmetry of a model singles out.
        let tangent = (1..).map(|component| f64::from(component).sin());
        self.inputs[0][lane] = 0.0;
        for (component, u) in (0..width).zip(start.iter().copied().chain(tangent)) {
            self.state[component][lane] = u;
            self.inputs[1 + component][lane] = u;
        }
        for (variable, &u) in start.iter().enumerate() {
            for end in self.ranges[variable]
                .iter_mut()
                .chain(&mut self.extremes[variable])
            {
                end[lane] = u;
            }
        }

        histories.read(lane, 0.0, 0.0);
        histories.fill(0, &mut self.inputs[1 + width..]);
        self.rates.eval(&self.inputs, &mut self.outputs);
        for (slopes, rate) in self.slopes.iter_mut().zip(&self.outputs) {
            slopes[0][lane] = rate[lane];
        }
    }

    /// Sets the time at which a lane stops, and its longest step.
    pub fn set_limits(&mut self, lane: usize, stop: f64, longest: f64) {
        self.stop[lane] = stop;
        self.longest[lane] = longest;
    }

    /// Leaves a lane on values that cost nothing to compute with.
    pub fn idle(&mut self, lane: usize) {
        self.stop[lane] = self.time[lane];
        self.envelope[lane] = 1.0;
        for (state, slopes) in self.state.iter_mut().zip(&mut self.slopes) {
            state[lane] = 1.0;
            slopes[0][lane] = 0.0;
        }
    }

    pub fn rate(&self, component: usize, lane: usize) -> f64 {
        self.slopes[component][0][lane]
    }

    #[inline]
    pub fn end_rate(&self, component: usize, lane: usize) -> f64 {
        self.slopes[component][END_STAGE][lane]
    }

    #[inline]
    pub fn is_accepted(&self, lane: usize) -> bool {
        self.error[lane] <= 1.0
    }

    #[inline(always)]
    pub fn reaches_stop(&self, lane: usize) -> bool {
        self.length[lane] >= self.stop[lane] - self.time[lane]
    }

    /// What a variable has covered since this was last called.
    pub fn take_range(&mut self, variable: usize, lane: usize) -> [f64; 2] {
        let now = self.state[variable][lane];
        let ends = self.ranges[variable].each_mut();
        ends.map(|end| std::mem::replace(&mut end[lane], now))
    }

    pub fn tangent_size(&self, lane: usize) -> f64 {
        let tangent = self.state[self.formula.size..].iter();
        tangent.fold(0.0, |size, component| component[lane].abs().max(size))
    }

    /// The tangent's size, if it must be rescaled.
    #[inline]
    pub fn extreme_tangent(&self, lane: usize) -> Option<f64> {
        let size = self.envelope[lane];
        let is_ordinary = (1.0 / EXTREME..EXTREME).contains(&size);
        (!is_ordinary).then_some(size)
    }

    pub fn divide_tangent(&mut self, lane: usize, size: f64) {
        self.envelope[lane] /= size;
        for component in self.formula.size..self.formula.width {
            self.state[component][lane] /= size;
            self.slopes[component][0][lane] /= size;
        }
    }

    /// A component over the attempted step, by powers of the share of it that has passed.
    #[inline(always)]
    pub fn polynomial(&self, component: usize, lane: usize) -> [f64; 5] {
        let start = self.state[component][lane];
        let slopes = &self.slopes[component];
        let h = self.length[lane];
        let change = self.ends[component][1][lane] - start;
        let first = h * slopes[0][lane];
        let last = h * slopes[END_STAGE][lane];
        let cubic = first + last - 2.0 * change;
        let quartic = h * combine(DENSE, slopes, lane);
        [
            start,
            first,
            change - first - cubic + quartic,
            cubic - 2.0 * quartic,
            quartic,
        ]
    }

    /// Tries a step in every lane.
    #[inline(always)]
    pub fn attempt(&mut self, histories: &mut Histories) {
        self.length = lanes(|at| {
            let wanted = smaller(self.proposal[at], self.longest[at]);
            smaller(wanted, self.stop[at] - self.time[at])
        });
        if !self.formula.flow.lags.is_empty() {
            for lane in 0..LANES {
                if self.length[lane] > 0.0 {
                    histories.read(lane, self.time[lane], self.length[lane]);
                }
            }
        }

        macro_rules! stages {
            ($($stage:literal)*) => { $(self.stage::<$stage>(histories);)* };
        }
        stages!(0 1 2 3 4 5);
        self.estimate_errors();
    }

    /// Computes the slopes of stage `S + 1`.
    #[inline(always)]
    fn stage<const S: usize>(&mut self, histories: &Histories) {
        let length = self.length;
        let width = self.formula.width;
        if let Some(node) = NODES.get(S) {
            self.inputs[0] = lanes(|at| self.time[at] + node * length[at]);
            histories.fill(S, &mut self.inputs[1 + width..]);
        }

        for component in 0..width {
            let start = &self.state[component];
            let slopes = &self.slopes[component];
            let floor = self.formula.floor(component);
            let value =
                lanes(|at| start[at] + length[at] * combine(const { WEIGHTS[S] }, slopes, at));
            if let Some(end) = S.checked_sub(END_STAGE - 2) {
                self.ends[component][end] = value;
            }
            self.inputs[1 + component] = lanes(|at| larger(floor, value[at]));
        }

        self.rates.eval(&self.inputs, &mut self.outputs);
        for (slopes, rate) in self.slopes.iter_mut().zip(&self.outputs) {
            slopes[S + 1] = *rate;
        }
    }

    /// Moves on in the lanes whose step is accepted, and proposes the next length in all.
    #[inline(always)]
    pub fn commit(&mut self, histories: &mut Histories) {
        let error = self.error;
        let if_accepted =
            |new: &Lane, old: &Lane| lanes(|at| if error[at] <= 1.0 { new[at] } else { old[at] });

        histories.extend(self);
        let components = self.state.iter_mut().zip(&mut self.slopes).zip(&self.ends);
        for ((state, slopes), [_, end]) in components {
            *state = if_accepted(end, state);
            slopes[0] = if_accepted(&slopes[END_STAGE], &slopes[0]);
        }
        for ranges in [&mut self.ranges, &mut self.extremes] {
            for ([least, most], state) in ranges.iter_mut().zip(&self.state) {
                *least = lanes(|at| smaller(least[at], state[at]));
                *most = lanes(|at| larger(most[at], state[at]));
            }
        }

        let end = lanes(|at| {
            if self.reaches_stop(at) {
                self.stop[at]
            } else {
                self.time[at] + self.length[at]
            }
        });
        self.propose_lengths();
        self.time = if_accepted(&end, &self.time);
    }
}

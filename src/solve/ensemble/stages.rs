//! One step of Dormand and Prince's method of order 5 in every lane. Its interpolant costs no evaluation,
//! which suits rough tolerances and steps that a short lag holds back.

use std::array::from_fn;
use std::sync::Arc;

use super::formula::Formula;
use super::trail::Trails;
use crate::eval::{LANES, Lane, Lanes};
use crate::solve::Problem;
use crate::solve::explicit::weighted_sum;
use crate::solve::stepper::LEAST_SIZE;

/// The distinct times of the stages after the first; the last two stages share the end.
pub const NODES: [f64; 5] = [0.2, 0.3, 0.8, 8.0 / 9.0, 1.0];
const WEIGHTS: [&[f64]; 6] = [
    &[0.2],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[
        19372.0 / 6561.0,
        -25360.0 / 2187.0,
        64448.0 / 6561.0,
        -212.0 / 729.0,
    ],
    &[
        9017.0 / 3168.0,
        -355.0 / 33.0,
        46732.0 / 5247.0,
        49.0 / 176.0,
        -5103.0 / 18656.0,
    ],
    &[
        35.0 / 384.0,
        0.0,
        500.0 / 1113.0,
        125.0 / 192.0,
        -2187.0 / 6784.0,
        11.0 / 84.0,
    ],
];
const ERROR: &[f64] = &[
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];
/// Shampine's quartic term, beyond the cubic that matches the two ends.
const DENSE: &[f64] = &[
    -12715105075.0 / 11282082432.0,
    0.0,
    87487479700.0 / 32700410799.0,
    -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0,
    -1453857185.0 / 822651844.0,
    69997945.0 / 29380423.0,
];
/// The method is stable up to 3.3 times the fastest time scale.
const STIFF_STEP: f64 = 2.5;
const SAFETY: f32 = 0.85;
const FIRST_LENGTH: f64 = 1e-6;
/// A variable that has had both signs is judged against this share of its lesser swing.
const SHARE_OF_SWING: f64 = 1e-2;
/// A tangent is rescaled when it is this large or this small.
const EXTREME: f64 = 1e40;

#[inline(always)]
fn lanes(value: impl Fn(usize) -> f64) -> Lane {
    let mut lane = [0.0; LANES];
    for (at, place) in lane.iter_mut().enumerate() {
        *place = value(at);
    }
    lane
}

/// Unlike `f64::max`, one instruction; a NaN in `b` comes through.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn combine(weights: &[f64], slopes: &[Lane; 7], lane: usize) -> f64 {
    weighted_sum(weights, |stage| slopes[stage][lane])
}

pub struct Stages {
    formula: Arc<Formula>,
    rates: Lanes,
    tolerance: f64,
    pub time: Lane,
    pub length: Lane,
    pub state: Vec<Lane>,
    pub stiff_steps: Lane,
    stop: Lane,
    proposal: Lane,
    longest: Lane,
    /// The square of its share of what is allowed. A lane at rest accepts nothing.
    error: Lane,
    /// The most that the next step may grow.
    leeway: Lane,
    /// The tangent's size, kept up for a few steps so that it does not vanish where the tangent passes zero.
    envelope: Lane,
    /// For each component, its rate at each stage, and its value at the last two.
    slopes: Vec<[Lane; 7]>,
    ends: Vec<[Lane; 2]>,
    /// The least and greatest of each variable, in this leg and ever.
    ranges: Vec<[Lane; 2]>,
    extremes: Vec<[Lane; 2]>,
    inputs: Vec<Lane>,
    outputs: Vec<Lane>,
}

impl Stages {
    pub fn new(formula: &Arc<Formula>, problem: &Problem) -> Self {
        let (zero, width) = ([0.0; LANES], formula.width);
        Self {
            formula: formula.clone(),
            rates: formula.rates.lanes(problem.values()),
            tolerance: problem.tolerance.min(1e-2),
            time: zero,
            length: zero,
            state: vec![zero; width],
            stiff_steps: zero,
            stop: zero,
            proposal: zero,
            longest: zero,
            error: zero,
            leeway: zero,
            envelope: [1.0; LANES],
            slopes: vec![[zero; 7]; width],
            ends: vec![[zero; 2]; width],
            ranges: vec![[zero; 2]; formula.size],
            extremes: vec![[zero; 2]; formula.size],
            inputs: vec![zero; 1 + width + 2 * formula.flow.lags.len()],
            outputs: vec![zero; width],
        }
    }

    /// Puts a lane at time 0.
    pub fn begin(&mut self, lane: usize, problem: &Problem, start: &[f64], trails: &mut Trails) {
        self.rates.bind(lane, problem.values());
        (
            self.time[lane],
            self.stiff_steps[lane],
            self.inputs[0][lane],
        ) = (0.0, 0.0, 0.0);
        (self.proposal[lane], self.leeway[lane], self.envelope[lane]) = (FIRST_LENGTH, 1.0, 1.0);
        // Any tangent will do that no symmetry of a model singles out.
        let tangent = (1..).map(|component| f64::from(component).sin());
        for (component, u) in start
            .iter()
            .copied()
            .chain(tangent)
            .take(self.formula.width)
            .enumerate()
        {
            (
                self.state[component][lane],
                self.inputs[1 + component][lane],
            ) = (u, u);
        }
        for (ends, &u) in self
            .ranges
            .iter_mut()
            .chain(&mut self.extremes)
            .zip(start.iter().cycle())
        {
            (ends[0][lane], ends[1][lane]) = (u, u);
        }
        trails.read(lane, 0.0, 0.0);
        trails.fill(0, &mut self.inputs[1 + self.formula.width..]);
        self.rates.eval(&self.inputs, &mut self.outputs);
        self.slopes
            .iter_mut()
            .zip(&self.outputs)
            .for_each(|(slopes, rate)| slopes[0][lane] = rate[lane]);
    }

    pub fn aim(&mut self, lane: usize, stop: f64, longest: f64) {
        (self.stop[lane], self.longest[lane]) = (stop, longest);
    }

    /// Leaves a lane on values that cost nothing to compute with.
    pub fn rest(&mut self, lane: usize) {
        (self.stop[lane], self.envelope[lane]) = (self.time[lane], 1.0);
        self.state.iter_mut().for_each(|state| state[lane] = 1.0);
        self.slopes
            .iter_mut()
            .for_each(|slopes| slopes[0][lane] = 0.0);
    }

    pub fn rate(&self, component: usize, lane: usize) -> f64 {
        self.slopes[component][0][lane]
    }

    #[inline]
    pub fn end_rate(&self, component: usize, lane: usize) -> f64 {
        self.slopes[component][6][lane]
    }

    #[inline]
    pub fn is_accepted(&self, lane: usize) -> bool {
        self.error[lane] <= 1.0
    }

    /// What a variable has covered since this was last called.
    pub fn take_range(&mut self, variable: usize, lane: usize) -> [f64; 2] {
        self.ranges[variable]
            .each_mut()
            .map(|end| std::mem::replace(&mut end[lane], self.state[variable][lane]))
    }

    pub fn tangent_size(&self, lane: usize) -> f64 {
        self.state[self.formula.size..]
            .iter()
            .fold(0.0, |size, component| component[lane].abs().max(size))
    }

    #[inline]
    pub fn extreme_tangent(&self, lane: usize) -> Option<f64> {
        Some(self.envelope[lane]).filter(|size| !(1.0 / EXTREME..EXTREME).contains(size))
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
        let (start, slopes, h) = (
            self.state[component][lane],
            &self.slopes[component],
            self.length[lane],
        );
        let (change, first, last) = (
            self.ends[component][1][lane] - start,
            h * slopes[0][lane],
            h * slopes[6][lane],
        );
        let (cubic, quartic) = (
            first + last - 2.0 * change,
            h * combine(DENSE, slopes, lane),
        );
        [
            start,
            first,
            change - first - cubic + quartic,
            cubic - 2.0 * quartic,
            quartic,
        ]
    }

    #[inline(always)]
    fn stage<const S: usize>(&mut self, trails: &Trails) {
        let (length, width) = (self.length, self.formula.width);
        if let Some(node) = NODES.get(S) {
            self.inputs[0] = lanes(|at| self.time[at] + node * length[at]);
            trails.fill(S, &mut self.inputs[1 + width..]);
        }
        for component in 0..width {
            let (start, slopes, floor) = (
                &self.state[component],
                &self.slopes[component],
                self.formula.floor(component),
            );
            let value =
                lanes(|at| start[at] + length[at] * combine(const { WEIGHTS[S] }, slopes, at));
            if let Some(end) = S.checked_sub(4) {
                self.ends[component][end] = value;
            }
            self.inputs[1 + component] = lanes(|at| larger(floor, value[at]));
        }
        self.rates.eval(&self.inputs, &mut self.outputs);
        self.slopes
            .iter_mut()
            .zip(&self.outputs)
            .for_each(|(slopes, rate)| slopes[S + 1] = *rate);
    }

    #[inline(always)]
    pub fn attempt(&mut self, trails: &mut Trails) {
        self.length = lanes(|at| {
            smaller(
                smaller(self.proposal[at], self.longest[at]),
                self.stop[at] - self.time[at],
            )
        });
        if !self.formula.flow.lags.is_empty() {
            for lane in (0..LANES).filter(|&lane| self.length[lane] > 0.0) {
                trails.read(lane, self.time[lane], self.length[lane]);
            }
        }
        macro_rules! stages {
            ($($stage:literal)*) => { $(self.stage::<$stage>(trails);)* };
        }
        stages!(0 1 2 3 4 5);
        self.judge();
    }

    /// The size against which a variable's error is judged.
    #[inline(always)]
    fn size(&self, variable: usize) -> Lane {
        if self.formula.is_population[variable] {
            return [1.0; LANES];
        }
        let (start, end, [least, most]) = (
            &self.state[variable],
            &self.ends[variable][1],
            &self.extremes[variable],
        );
        let floor = |at: usize| larger(LEAST_SIZE, SHARE_OF_SWING * smaller(most[at], -least[at]));
        lanes(|at| larger(larger(floor(at), start[at].abs()), end[at].abs()))
    }

    /// What a change of a variable is measured in, so that the components of a tangent can be compared.
    #[inline(always)]
    fn unit(&self, variable: usize) -> Lane {
        let [least, most] = &self.extremes[variable];
        match self.formula.is_population[variable] {
            true => [1.0; LANES],
            false => lanes(|at| {
                Some(larger(most[at], -least[at]))
                    .filter(|&unit| unit > 0.0)
                    .unwrap_or(1.0)
            }),
        }
    }

    #[inline(always)]
    fn judge(&mut self) {
        let (size, width) = (self.formula.size, self.formula.width);
        if width > size {
            self.envelope = lanes(|at| {
                if self.length[at] > 0.0 {
                    0.5 * self.envelope[at]
                } else {
                    1.0
                }
            });
        }
        for component in size..width {
            let (tangent, unit) = (&self.state[component], self.unit(component - size));
            self.envelope = lanes(|at| larger(tangent[at].abs() / unit[at], self.envelope[at]));
        }
        let [mut errors, mut rates, mut states] = [[0.0; LANES]; 3];
        for (component, (slopes, [before, end])) in self.slopes.iter().zip(&self.ends).enumerate() {
            let scale = match component
                .checked_sub(size)
                .map(|variable| self.unit(variable))
            {
                Some(unit) => lanes(|at| unit[at] * self.envelope[at]),
                None => self.size(component),
            };
            for at in 0..LANES {
                let weight = 1.0 / scale[at];
                errors[at] += (weight * combine(ERROR, slopes, at)).powi(2);
                rates[at] += (weight * (slopes[6][at] - slopes[5][at])).powi(2);
                states[at] += (weight * (end[at] - before[at])).powi(2);
            }
        }
        let strictness = self.tolerance.powi(-2);
        for at in 0..LANES {
            let square = self.length[at].powi(2);
            let error = errors[at] * square * strictness;
            // A state that overflows leaves a NaN in `states`.
            self.error[at] = if (square > 0.0) & (error + states[at] < f64::MAX) {
                error
            } else {
                f64::MAX
            };
            self.stiff_steps[at] +=
                f64::from(square * rates[at] > STIFF_STEP * STIFF_STEP * states[at]);
        }
    }

    /// Moves on in the lanes whose step is accepted, and proposes the next length in all.
    #[inline(always)]
    pub fn commit(&mut self, trails: &mut Trails) {
        let error = self.error;
        let choose =
            |new: &Lane, old: &Lane| lanes(|at| if error[at] <= 1.0 { new[at] } else { old[at] });
        trails.extend(self);
        for ((state, slopes), [_, end]) in
            self.state.iter_mut().zip(&mut self.slopes).zip(&self.ends)
        {
            (*state, slopes[0]) = (choose(end, state), choose(&slopes[6], &slopes[0]));
        }
        for ranges in [&mut self.ranges, &mut self.extremes] {
            for ([least, most], state) in ranges.iter_mut().zip(&self.state) {
                (*least, *most) = (
                    lanes(|at| smaller(least[at], state[at])),
                    lanes(|at| larger(most[at], state[at])),
                );
            }
        }
        let reaches_stop = |at: usize| self.length[at] >= self.stop[at] - self.time[at];
        let end = lanes(|at| {
            if reaches_stop(at) {
                self.stop[at]
            } else {
                self.time[at] + self.length[at]
            }
        });
        // The error is a square, so this is its power 3/16: close to the fifth root, and all in vector instructions.
        let roots: [f32; LANES] = from_fn(|at| (error[at] as f32).sqrt().sqrt().sqrt().sqrt());
        let gains: [f32; LANES] = from_fn(|at| SAFETY / (roots[at] * roots[at].sqrt()));
        // Growth is damped, because an estimate can be small by chance.
        let growth = lanes(|at| smaller(gains[at].into(), gains[at].sqrt().into()));
        self.proposal = lanes(|at| {
            let proposal = self.length[at] * smaller(larger(growth[at], 0.2), self.leeway[at]);
            if reaches_stop(at) & (error[at] <= 1.0) {
                larger(proposal, self.proposal[at])
            } else {
                proposal
            }
        });
        (self.time, self.leeway) = (
            choose(&end, &self.time),
            choose(&[6.0; LANES], &[1.0; LANES]),
        );
    }
}

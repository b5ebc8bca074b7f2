//! Finds the first place in a step where a switch flips or a varying lag meets a break.
//!
//! Signs at the step's ends would miss a pair of crossings. So the search bounds each watched value
//! over a stretch by interval arithmetic, and halves the stretch until the value is either safe or monotone.

use super::bracket_root;
use super::flow::{Flow, Switch};
use super::past::evaluate;
use super::rates::Rates;
use crate::eval::{Bounds, Interval};

/// A value that lies on its switch throughout can never be proved safe; the search gives up on it here.
const MOST_STRETCHES: u32 = 300;
const SLIDING_SAMPLES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Crossing {
    /// A time that was known beforehand.
    Scheduled,
    Watch(usize),
    /// The flow leaves a switch that it slid along, into this mode.
    SlidesOff(f64),
}

pub struct Watcher {
    pub is_needed: bool,
    /// Where each watched value may be without anything happening.
    pub allowed: Vec<Interval>,
    values: Bounds,
    slopes: Bounds,
    inputs: Vec<Interval>,
    value_ranges: Vec<Interval>,
    slope_ranges: Vec<Interval>,
    state: Vec<f64>,
    stretches: u32,
}

impl Watcher {
    pub fn new(flow: &Flow) -> Self {
        let count = flow.watches.output_count();
        let timed = flow
            .switches
            .iter()
            .filter(|switch| matches!(switch, Switch::Timed { .. }))
            .count();
        Self {
            is_needed: count > timed,
            allowed: vec![Interval::ALL; count],
            values: flow.watches.bounds(),
            slopes: flow.watch_slopes.bounds(),
            inputs: vec![Interval::default(); flow.layout.modes + flow.switches.len()],
            value_ranges: vec![Interval::default(); count],
            slope_ranges: vec![Interval::default(); count],
            state: vec![0.0; flow.width],
            stretches: 0,
        }
    }

    pub fn bind(&mut self, params: &[f64]) {
        if self.is_needed {
            self.values.bind(params);
            self.slopes.bind(params);
        }
    }

    /// Sets what is allowed from the modes and the latest readings.
    pub fn arm(&mut self, rates: &Rates) {
        let flow = &rates.flow;
        for (index, switch) in flow.switches.iter().enumerate() {
            let mode = rates.inputs[flow.layout.modes + index];
            self.inputs[flow.layout.modes + index] = Interval::point(mode);
            let (low, high) = (
                if mode < 0.0 { f64::NEG_INFINITY } else { 0.0 },
                if mode > 0.0 { f64::INFINITY } else { 0.0 },
            );
            self.allowed[index] = match switch {
                _ if rates.sliding.is_some_and(|sliding| sliding.switch == index) => Interval::ALL,
                Switch::Timed { .. } => Interval::ALL,
                Switch::Side => Interval { low, high },
                Switch::Cell => Interval {
                    low: mode,
                    high: (mode + 1.0).next_down(),
                },
            }
            .hull(Interval::point(rates.watches[index]));
        }
        self.arm_clocks(rates);
    }

    pub fn arm_clocks(&mut self, rates: &Rates) {
        for (index, clock) in rates.flow.clocks.iter().enumerate() {
            clock
                .watch
                .into_iter()
                .for_each(|watch| self.allowed[watch] = rates.past.stretch(index));
        }
    }

    /// The first crossing in the last step, at a time just past it.
    pub fn first_crossing(&mut self, rates: &mut Rates) -> Option<(f64, Crossing)> {
        let (segment, _) = rates.past.latest();
        self.stretches = 0;
        let crossing = self.search(rates, segment.start, segment.end);
        self.end_of_sliding(
            rates,
            segment.start,
            crossing.map_or(segment.end, |(time, _)| time),
        )
        .or(crossing)
    }

    fn load(&mut self, rates: &mut Rates, time: f64) {
        let (segment, pieces) = rates.past.latest();
        self.state
            .iter_mut()
            .zip(pieces)
            .for_each(|(u, piece)| *u = evaluate(&piece.polynomial, segment.theta(time)));
        rates.load(time, &self.state);
    }

    fn read(&mut self, rates: &mut Rates, time: f64) {
        self.load(rates, time);
        rates.read_watches();
    }

    fn enclose(&mut self, rates: &mut Rates, times: Interval) {
        let flow = &*rates.flow;
        let direction = flow.layout.direction;
        (self.inputs[0], self.inputs[direction]) = (times, Interval::point(1.0));
        for variable in 0..flow.size {
            (
                self.inputs[1 + variable],
                self.inputs[direction + 1 + variable],
            ) = rates.past.enclose(variable, times);
        }
        let lags = flow.layout.lagged..flow.layout.lagged + flow.lags.len();
        self.inputs[lags.clone()].fill(Interval::ALL);
        for _ in 0..if flow.watches.reads_any(lags) {
            flow.clock_rounds
        } else {
            0
        } {
            self.values.eval(&self.inputs, &mut self.value_ranges);
            for (lag, &(clock, variable)) in flow.lags.iter().enumerate() {
                let watch = flow.clocks[clock].watch;
                let shifted = Interval {
                    low: times.low - rates.times[clock],
                    high: times.high - rates.times[clock],
                };
                let (reach, stretch) = (
                    watch.map_or(shifted, |watch| self.value_ranges[watch]),
                    rates.past.stretch(clock),
                );
                let reach = Interval {
                    low: reach.low.max(stretch.low),
                    high: reach.high.min(stretch.high),
                };
                let (value, rate) = rates.past.enclose(variable, reach);
                self.inputs[flow.layout.lagged + lag] = value;
                self.inputs[direction + 1 + flow.size + lag] =
                    if watch.is_some() { Interval::ALL } else { rate };
            }
        }
        self.values.eval(&self.inputs, &mut self.value_ranges);
    }

    fn search(&mut self, rates: &mut Rates, from: f64, to: f64) -> Option<(f64, Crossing)> {
        self.enclose(
            rates,
            Interval {
                low: from,
                high: to,
            },
        );
        if !self
            .value_ranges
            .iter()
            .zip(&self.allowed)
            .any(|(range, allowed)| range.leaves(*allowed))
        {
            return None;
        }
        self.stretches += 1;
        let middle = from + (to - from) / 2.0;
        self.slopes.eval(&self.inputs, &mut self.slope_ranges);
        self.read(rates, middle);
        let is_unclear = |watch: usize| {
            let (slope, allowed) = (self.slope_ranges[watch], self.allowed[watch]);
            let reach = slope.high.max(-slope.low) * (to - middle);
            let by_mean_value = Interval {
                low: rates.watches[watch] - reach,
                high: rates.watches[watch] + reach,
            };
            self.value_ranges[watch].leaves(allowed)
                && slope.low < 0.0
                && slope.high > 0.0
                && by_mean_value.leaves(allowed)
        };
        let can_halve = self.stretches < MOST_STRETCHES && to - from > 1e-11 * to;
        if can_halve && (0..self.allowed.len()).any(is_unclear) {
            return self
                .search(rates, from, middle)
                .or_else(|| self.search(rates, middle, to));
        }
        self.locate(rates, from, to)
    }

    fn locate(&mut self, rates: &mut Rates, from: f64, mut to: f64) -> Option<(f64, Crossing)> {
        let mut first = None;
        self.read(rates, to);
        for watch in 0..self.allowed.len() {
            let (allowed, end_value) = (self.allowed[watch], rates.watches[watch]);
            if Interval::point(end_value).leaves(allowed) {
                let bound = if end_value < allowed.low {
                    allowed.low
                } else {
                    allowed.high
                };
                let mut excess = |time| {
                    self.read(rates, time);
                    rates.watches[watch] - bound
                };
                let near = (from, excess(from));
                to = bracket_root(
                    &mut excess,
                    near,
                    (to, end_value - bound),
                    0.25 * f64::EPSILON * (to - from),
                )
                .1;
                excess(to);
                first = Some((to, Crossing::Watch(watch)));
            }
        }
        first
    }

    fn end_of_sliding(&mut self, rates: &mut Rates, from: f64, to: f64) -> Option<(f64, Crossing)> {
        let sliding = rates.sliding?;
        let mut pressures = |time| {
            self.load(rates, time);
            rates.pressures(sliding)
        };
        let time_of = |sample: usize| from + (to - from) * sample as f64 / SLIDING_SAMPLES as f64;
        (1..=SLIDING_SAMPLES).find_map(|sample| {
            let (before, after) = (time_of(sample - 1), time_of(sample).min(to));
            let late = pressures(after);
            let side = late.iter().position(|&pressure| pressure < 0.0)?;
            let near = (before, pressures(before)[side]);
            let time = bracket_root(
                |time| pressures(time)[side],
                near,
                (after, late[side]),
                f64::EPSILON * to,
            )
            .1;
            Some((time, Crossing::SlidesOff(sliding.modes[side])))
        })
    }
}

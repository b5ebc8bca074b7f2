//! Finds the first place in a step where a switch flips or a varying lag meets a break.
//!
//! Signs at the step's ends would miss a pair of crossings. So the search bounds each watched value
//! over a stretch by interval arithmetic, and halves the stretch until the value is either safe or
//! monotone.

use crate::eval::{Bounds, Interval};
use crate::solve::bracket_root;
use crate::solve::flow::{Flow, Lag, Switch};
use crate::solve::rates::Rates;

/// A value that lies on its switch throughout can never be proved safe. The search gives up on it
/// after this many stretches…
const MOST_STRETCHES: u32 = 300;
/// …or at a stretch that is this share of the time.
const SHORTEST_STRETCH: f64 = 1e-11;
/// A crossing is located to this share of its stretch, which is as well as doubles allow.
const CROSSING_ACCURACY: f64 = 0.25 * f64::EPSILON;
/// The end of sliding is sought at this many times in a step.
const SLIDING_SAMPLES: usize = 8;

/// What ends a step.
#[derive(Clone, Copy, PartialEq)]
pub enum Crossing {
    /// A time that was known beforehand.
    Scheduled,
    /// This watched value leaves what it is allowed.
    Watch(usize),
    /// The flow leaves a switch that it slid along, into this mode.
    SlidesOff(f64),
}

pub struct Watcher {
    pub is_needed: bool,
    /// Where each watched value may be without anything happening.
    allowed: Vec<Interval>,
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
        let is_timed = |switch: &&Switch| matches!(switch, Switch::Timed { .. });
        Self {
            is_needed: count > flow.switches.iter().filter(is_timed).count(),
            allowed: vec![Interval::ALL; count],
            values: flow.watches.bounds(),
            slopes: flow.watch_slopes.bounds(),
            inputs: vec![Interval::default(); flow.input_count()],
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
        for (index, &switch) in flow.switches.iter().enumerate() {
            let mode = rates.mode(index);
            self.inputs[flow.layout.modes + index] = Interval::point(mode);
            let allowed = if rates.slides_along(index) {
                Interval::ALL
            } else {
                arguments_in_mode(switch, mode)
            };
            self.allowed[index] = allowed.hull(Interval::point(rates.watches[index]));
        }
        self.arm_clocks(rates);
    }

    pub fn arm_clocks(&mut self, rates: &Rates) {
        for (index, clock) in rates.flow.clocks.iter().enumerate() {
            if let Some(watch) = clock.watch {
                self.allowed[watch] = rates.past.stretch(index);
            }
        }
    }

    /// The first crossing in the last step, at a time just past it.
    pub fn first_crossing(&mut self, rates: &mut Rates) -> Option<(f64, Crossing)> {
        let (segment, _) = rates.past.latest();
        self.stretches = 0;
        let crossing = self.search(rates, segment.start, segment.end);
        let end = crossing.map_or(segment.end, |(time, _)| time);
        self.end_of_sliding(rates, segment.start, end).or(crossing)
    }

    fn load(&mut self, rates: &mut Rates, time: f64) {
        rates.past.read_latest(time, &mut self.state);
        rates.load(time, &self.state);
    }

    fn read(&mut self, rates: &mut Rates, time: f64) {
        self.load(rates, time);
        rates.read_watches();
    }

    /// Bounds the inputs, their rates and the watched values over `times`.
    fn enclose(&mut self, rates: &mut Rates, times: Interval) {
        let flow = &*rates.flow;
        let direction = flow.layout.direction;
        self.inputs[0] = times;
        self.inputs[direction] = Interval::point(1.0);
        for variable in 0..flow.size {
            let (value, rate) = rates.past.enclose(variable, times);
            self.inputs[1 + variable] = value;
            self.inputs[direction + 1 + variable] = rate;
        }

        let lags = flow.layout.lagged..flow.layout.lagged + flow.lags.len();
        self.inputs[lags.clone()].fill(Interval::ALL);
        if flow.watches.reads_any(lags) {
            for _ in 0..flow.clock_rounds {
                self.values.eval(&self.inputs, &mut self.value_ranges);
                self.enclose_lags(rates, times);
            }
        }
        self.values.eval(&self.inputs, &mut self.value_ranges);
    }

    fn enclose_lags(&mut self, rates: &mut Rates, times: Interval) {
        let flow = &*rates.flow;
        let lagged_rates = flow.layout.direction + 1 + flow.size;
        for (lag, &Lag { clock, variable }) in flow.lags.iter().enumerate() {
            let watch = flow.clocks[clock].watch;
            let read = match watch {
                Some(watch) => self.value_ranges[watch],
                None => Interval {
                    low: times.low - rates.times[clock],
                    high: times.high - rates.times[clock],
                },
            };
            let stretch = rates.past.stretch(clock);
            let read = Interval {
                low: read.low.max(stretch.low),
                high: read.high.min(stretch.high),
            };

            let (value, rate) = rates.past.enclose(variable, read);
            self.inputs[flow.layout.lagged + lag] = value;
            self.inputs[lagged_rates + lag] = if watch.is_some() { Interval::ALL } else { rate };
        }
    }

    fn may_leave(&self, watch: usize) -> bool {
        self.value_ranges[watch].leaves(self.allowed[watch])
    }

    fn search(&mut self, rates: &mut Rates, from: f64, to: f64) -> Option<(f64, Crossing)> {
        let mut watches = 0..self.allowed.len();
        self.enclose(
            rates,
            Interval {
                low: from,
                high: to,
            },
        );
        if !watches.clone().any(|watch| self.may_leave(watch)) {
            return None;
        }

        self.stretches += 1;
        let middle = from + (to - from) / 2.0;
        self.slopes.eval(&self.inputs, &mut self.slope_ranges);
        self.read(rates, middle);
        let can_halve = self.stretches < MOST_STRETCHES && to - from > SHORTEST_STRETCH * to;
        if can_halve
            && watches.any(|watch| self.is_unclear(watch, rates.watches[watch], to - middle))
        {
            return self
                .search(rates, from, middle)
                .or_else(|| self.search(rates, middle, to));
        }
        self.locate(rates, from, to)
    }

    /// Whether a watch is neither monotone nor safe, within `radius` of the time at which it has
    /// `value`. The mean value theorem gives a second bound, which is tighter on a short stretch.
    fn is_unclear(&self, watch: usize, value: f64, radius: f64) -> bool {
        let slope = self.slope_ranges[watch];
        let reach = slope.high.max(-slope.low) * radius;
        let by_mean_value = Interval {
            low: value - reach,
            high: value + reach,
        };
        let may_turn = slope.low < 0.0 && slope.high > 0.0;
        self.may_leave(watch) && may_turn && by_mean_value.leaves(self.allowed[watch])
    }

    /// The first crossing in a stretch where no watch crosses twice.
    fn locate(&mut self, rates: &mut Rates, from: f64, mut to: f64) -> Option<(f64, Crossing)> {
        let mut first = None;
        self.read(rates, to);
        for watch in 0..self.allowed.len() {
            let allowed = self.allowed[watch];
            let end_value = rates.watches[watch];
            if !Interval::point(end_value).leaves(allowed) {
                continue;
            }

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
            let far = (to, end_value - bound);
            (_, to) = bracket_root(excess, near, far, CROSSING_ACCURACY * (to - from));
            self.read(rates, to);
            first = Some((to, Crossing::Watch(watch)));
        }
        first
    }

    /// The first time at which one side no longer pushes into the switch that the flow slides
    /// along.
    fn end_of_sliding(&mut self, rates: &mut Rates, from: f64, to: f64) -> Option<(f64, Crossing)> {
        let sliding = rates.sliding?;
        let mut pressures = |time| {
            self.load(rates, time);
            rates.pressures(sliding)
        };
        let time_of = |sample: usize| from + (to - from) * sample as f64 / SLIDING_SAMPLES as f64;

        for sample in 1..=SLIDING_SAMPLES {
            let before = time_of(sample - 1);
            let after = time_of(sample).min(to);
            let late = pressures(after);
            let Some(side) = late.iter().position(|&pressure| pressure < 0.0) else {
                continue;
            };
            let near = (before, pressures(before)[side]);
            let far = (after, late[side]);
            let (_, time) =
                bracket_root(|time| pressures(time)[side], near, far, f64::EPSILON * to);
            return Some((time, Crossing::SlidesOff(sliding.modes[side])));
        }
        None
    }
}

/// The arguments for which a switch keeps its mode, as far as the watcher need care.
fn arguments_in_mode(switch: Switch, mode: f64) -> Interval {
    match switch {
        Switch::Timed { .. } => Interval::ALL,
        Switch::Side => Interval {
            low: if mode < 0.0 { f64::NEG_INFINITY } else { 0.0 },
            high: if mode > 0.0 { f64::INFINITY } else { 0.0 },
        },
        Switch::Cell => Interval {
            low: mode,
            high: (mode + 1.0).next_down(),
        },
    }
}

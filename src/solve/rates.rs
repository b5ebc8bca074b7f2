//! The right-hand side as the steppers see it: logarithms undone, lags looked up, switches held.
//!
//! A *watch* is a value that the solver must keep an eye on: the argument of a switch, or the time
//! that a varying lag reads.

use std::sync::Arc;

use super::flow::{Flow, Lag, Switch};
use super::past::{Past, Place};
use crate::eval::Evaluator;
use crate::language::sign;

/// Keeps a vanishing population from reaching exactly zero inside a rate, where it could give 0/0.
pub const LEAST_LOGARITHM: f64 = -690.0;

/// Motion along a switch that the flow pushes into from both sides, by Filippov's rule.
#[derive(Clone, Copy)]
pub struct Sliding {
    pub switch: usize,
    /// The modes below and above the switch.
    pub modes: [f64; 2],
}

pub struct Rates {
    pub flow: Arc<Flow>,
    pub inputs: Vec<f64>,
    /// A logarithmic component `u` stands for `scale*exp(u)`; so a start keeps its exact value,
    /// sign included.
    pub scales: Vec<Option<f64>>,
    /// No population is a logarithm yet.
    pub is_direct: bool,
    pub past: Past,
    /// The outputs of [`Flow::times`].
    pub times: Vec<f64>,
    pub watches: Vec<f64>,
    pub watch_slopes: Vec<f64>,
    pub sliding: Option<Sliding>,
    /// The latest time that a lag has asked for since this was last reset.
    pub latest_read: f64,
    rates: Evaluator,
    watch_evaluator: Evaluator,
    slope_evaluator: Evaluator,
    spare_rates: Vec<f64>,
    spare_modes: Vec<f64>,
}

impl Rates {
    pub fn new(flow: Arc<Flow>) -> Self {
        Self {
            inputs: vec![0.0; flow.input_count()],
            scales: vec![None; flow.width],
            is_direct: false,
            past: Past::new(&flow),
            times: vec![0.0; flow.times.output_count()],
            watches: vec![0.0; flow.watches.output_count()],
            watch_slopes: vec![0.0; flow.watches.output_count()],
            sliding: None,
            latest_read: f64::NEG_INFINITY,
            rates: flow.rates.unbound(),
            watch_evaluator: flow.watches.unbound(),
            slope_evaluator: flow.watch_slopes.unbound(),
            spare_rates: vec![0.0; flow.width],
            spare_modes: vec![0.0; flow.switches.len()],
            flow,
        }
    }

    /// Takes parameter values, and forgets the earlier run.
    pub fn bind(&mut self, params: &[f64]) {
        self.rates.bind(params);
        self.watch_evaluator.bind(params);
        self.slope_evaluator.bind(params);
        self.past.restart(params);
        self.sliding = None;
    }

    pub fn modes(&self) -> &[f64] {
        &self.inputs[self.flow.layout.modes..]
    }

    pub fn mode(&self, switch: usize) -> f64 {
        self.inputs[self.flow.layout.modes + switch]
    }

    pub fn set_mode(&mut self, switch: usize, mode: f64) {
        self.inputs[self.flow.layout.modes + switch] = mode;
    }

    pub fn slides_along(&self, switch: usize) -> bool {
        self.sliding.is_some_and(|sliding| sliding.switch == switch)
    }

    /// When a timed switch flips.
    pub fn switch_time(&self, switch: usize) -> f64 {
        self.times[self.flow.switch_times() + switch]
    }

    /// The time of an `at`, or the interval of an `every`.
    pub fn event_time(&self, event: usize) -> f64 {
        self.times[self.flow.event_times() + event]
    }

    #[inline]
    pub fn has_varying_lags(&self) -> bool {
        self.watches.len() > self.flow.switches.len()
    }

    /// The value of a component, from its place `u` in the stepper's coordinates.
    #[inline]
    pub fn decode(&self, component: usize, u: f64) -> f64 {
        self.scales[component].map_or(u, |scale| scale * u.exp())
    }

    /// Fills the inputs for this time and state.
    #[inline]
    pub fn load(&mut self, time: f64, u: &[f64]) {
        self.inputs[0] = time;
        for ((input, &u), scale) in self.inputs[1..].iter_mut().zip(u).zip(&self.scales) {
            *input = match scale {
                Some(scale) => {
                    // Not `max`, which would hide a NaN.
                    let floored = if u < LEAST_LOGARITHM {
                        LEAST_LOGARITHM
                    } else {
                        u
                    };
                    scale * floored.exp()
                }
                None => u,
            };
        }
        if !self.flow.clocks.is_empty() {
            self.load_lags(|past, clock, time| past.seek(clock, time));
        }
    }

    /// Fills the lagged inputs. `find` says where a clock's values at a time are kept.
    #[inline]
    pub fn load_lags(&mut self, find: impl Fn(&mut Past, usize, f64) -> Place) {
        let flow = &*self.flow;
        let has_varying_lags = self.has_varying_lags();
        for _ in 0..flow.clock_rounds {
            if has_varying_lags {
                self.watch_evaluator.eval(&self.inputs, &mut self.watches);
            }
            let now = self.inputs[0];
            for (index, clock) in flow.clocks.iter().enumerate() {
                let time = match clock.watch {
                    Some(watch) => self.watches[watch],
                    None => now - self.times[index],
                };
                let place = if time >= now {
                    Place::Present
                } else {
                    find(&mut self.past, index, time)
                };
                if time < now && time > self.latest_read {
                    self.latest_read = time;
                }

                for read in &clock.reads {
                    let present = self.inputs[1 + read.component];
                    let earlier = self.past.value(place, time, read.component);
                    self.inputs[read.input] = earlier.unwrap_or(present);
                }
                if clock.watch.is_some() && flow.tangents > 0 {
                    let inputs = &mut self.inputs[flow.layout.lagged_rates..];
                    for (input, lag) in inputs.iter_mut().zip(&flow.lags) {
                        if lag.clock == index {
                            *input = self.past.rate(place, time, lag.variable).unwrap_or(0.0);
                        }
                    }
                }
            }
        }
    }

    /// The rates of all components, in the stepper's coordinates.
    #[inline]
    pub fn eval(&mut self, time: f64, u: &[f64], out: &mut [f64]) {
        self.load(time, u);
        if self.spare_modes.is_empty() {
            self.eval_loaded(out);
        } else {
            self.eval_with_switches(out);
        }
    }

    #[inline]
    fn eval_loaded(&mut self, out: &mut [f64]) {
        self.rates.eval(&self.inputs, out);
        for &component in &self.flow.logarithmic {
            match self.scales[component] {
                Some(0.0) => out[component] = 0.0,
                Some(_) => {}
                None => out[component] *= self.inputs[1 + component],
            }
        }
    }

    fn eval_with_switches(&mut self, out: &mut [f64]) {
        if let Some(sliding) = self.sliding {
            return self.eval_sliding(sliding, out);
        }
        self.eval_loaded(out);
        if out.iter().any(|rate| rate.is_nan()) {
            self.eval_in_own_modes(out);
        }
    }

    /// The mixture of the two sides' rates that keeps the orbit on the switch.
    fn eval_sliding(&mut self, sliding: Sliding, out: &mut [f64]) {
        let mut below = std::mem::take(&mut self.spare_rates);
        let up = self.approach(sliding, 0, &mut below);
        let down = self.approach(sliding, 1, out);
        let share_above = if up == down { 0.5 } else { up / (up - down) };
        for (above, below) in out.iter_mut().zip(&below) {
            *above = below + share_above * (*above - below);
        }
        self.spare_rates = below;
    }

    /// The rates with the modes that the loaded state calls for. A branch need not be defined past
    /// its switch, as in `if x > 0 then sqrt(x) else 0`.
    fn eval_in_own_modes(&mut self, out: &mut [f64]) {
        let modes = self.flow.layout.modes;
        self.spare_modes.copy_from_slice(&self.inputs[modes..]);
        for switch in 0..self.spare_modes.len() {
            self.read_watches();
            self.set_mode(switch, self.mode_for(switch));
        }
        self.eval_loaded(out);
        self.inputs[modes..].copy_from_slice(&self.spare_modes);
    }

    /// The mode that a switch's latest reading calls for.
    pub fn mode_for(&self, switch: usize) -> f64 {
        match self.flow.switches[switch] {
            Switch::Cell => self.watches[switch].floor(),
            Switch::Side => sign(self.watches[switch]),
            Switch::Timed { .. } => self.mode(switch),
        }
    }

    /// How fast the switch's argument changes with the mode of one side. `rates` gets that side's
    /// rates.
    fn approach(&mut self, sliding: Sliding, side: usize, rates: &mut [f64]) -> f64 {
        self.set_mode(sliding.switch, sliding.modes[side]);
        self.eval_loaded(rates);
        self.read_watch_rates(rates);
        self.watch_slopes[sliding.switch]
    }

    /// How hard the flow pushes into the switch from below and from above. It slides while both are
    /// positive.
    pub fn pressures(&mut self, sliding: Sliding) -> [f64; 2] {
        let mode = self.mode(sliding.switch);
        let mut rates = std::mem::take(&mut self.spare_rates);
        let from_below = self.approach(sliding, 0, &mut rates);
        let from_above = -self.approach(sliding, 1, &mut rates);
        self.spare_rates = rates;
        self.set_mode(sliding.switch, mode);
        [from_below, from_above]
    }

    pub fn read_watches(&mut self) {
        self.watch_evaluator.eval(&self.inputs, &mut self.watches);
    }

    /// Fills `watch_slopes` for the direction that is in the inputs.
    pub fn read_watch_slopes(&mut self) {
        self.slope_evaluator
            .eval(&self.inputs, &mut self.watch_slopes);
    }

    /// The rate of a loaded variable, from its `rate` in the stepper's coordinates.
    pub fn natural_rate(&self, variable: usize, rate: f64) -> f64 {
        match self.scales[variable] {
            Some(_) => rate * self.inputs[1 + variable],
            None => rate,
        }
    }

    /// Fills `watch_slopes` with the watches' rates of change in time.
    pub fn read_watch_rates(&mut self, rates: &[f64]) {
        let size = self.flow.size;
        let direction = self.flow.layout.direction;
        self.inputs[direction..self.flow.layout.modes].fill(0.0);
        self.inputs[direction] = 1.0;
        for (variable, &rate) in rates[..size].iter().enumerate() {
            self.inputs[direction + 1 + variable] = self.natural_rate(variable, rate);
        }

        for lag in 0..self.flow.lags.len() {
            let Lag { clock, variable } = self.flow.lags[lag];
            let mut clock_speed = 1.0;
            if let Some(watch) = self.flow.clocks[clock].watch {
                self.read_watch_slopes();
                clock_speed = self.watch_slopes[watch];
            }
            let present_rate = self.inputs[direction + 1 + variable];
            let rate = self.lagged_rate(lag).unwrap_or(present_rate);
            self.inputs[direction + 1 + size + lag] = clock_speed * rate;
        }
        self.read_watch_slopes();
    }

    /// The time that a clock shows for the loaded state.
    pub fn clock_time(&self, clock: usize) -> f64 {
        match self.flow.clocks[clock].watch {
            Some(watch) => self.watches[watch],
            None => self.inputs[0] - self.times[clock],
        }
    }

    /// `None` if the lag reads the present.
    pub fn lagged_rate(&mut self, lag: usize) -> Option<f64> {
        let Lag { clock, variable } = self.flow.lags[lag];
        let time = self.clock_time(clock);
        let place = self.past.seek(clock, time);
        self.past.rate(place, time, variable)
    }
}

//! What happens at an instant: switches flip, events fire, lags pass breaks, a season ends.

use super::flow::{Flow, Switch};
use super::rates::Sliding;
use super::solver::slack;
use super::switches::Crossing;
use super::{Failure, Grid, Outcome, Solver};
use crate::eval::Evaluator;
use crate::format::rounded;
use crate::language::{Trigger, sign};
use crate::limits;

/// Events that set each other off this often at one instant will never stop.
const MOST_ROUNDS: usize = 200;
/// An event that returns this soon, relative to the time, is part of a burst that converges on one instant.
const BURST_GAP: f64 = 1e-10;
/// The rate of events is judged over this many.
const EVENTS_PER_WINDOW: u32 = 20_000;
const SMOOTH: u8 = u8::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub struct Settled {
    pub fired: bool,
    /// A switch changed its mode.
    pub switched: bool,
    /// The `until` condition holds.
    pub ended: bool,
}

pub struct Events {
    conditions: Evaluator,
    pub values: Vec<Evaluator>,
    pub slopes: Vec<Evaluator>,
    holds: Vec<f64>,
    held_before: Vec<f64>,
    /// For a timed event, when it is next due; for another, when it last fired.
    times: Vec<f64>,
    counts: Vec<u64>,
    /// Each switch's argument when its mode was last chosen.
    arguments: Vec<f64>,
    earlier_modes: Vec<f64>,
    new_values: Vec<f64>,
    window: (f64, u32),
}

impl Events {
    pub fn new(flow: &Flow) -> Self {
        let count = flow.resets.len();
        Self {
            conditions: flow.conditions.unbound(),
            values: flow
                .resets
                .iter()
                .map(|reset| reset.values.unbound())
                .collect(),
            slopes: flow
                .resets
                .iter()
                .map(|reset| reset.slopes.unbound())
                .collect(),
            holds: vec![0.0; count + 1],
            held_before: vec![0.0; count + 1],
            times: vec![0.0; count],
            counts: vec![0; count],
            arguments: vec![0.0; flow.switches.len()],
            earlier_modes: vec![0.0; flow.switches.len()],
            new_values: vec![0.0; flow.size],
            window: (0.0, 0),
        }
    }
}

impl Solver {
    pub(super) fn begin_events(&mut self, values: &[f64]) -> Outcome<Settled> {
        let events = &mut self.events;
        events.conditions.bind(values);
        events
            .values
            .iter_mut()
            .chain(&mut events.slopes)
            .for_each(|evaluator| evaluator.bind(values));
        events.arguments.fill(f64::NAN);
        events.counts.fill(1);
        events.window = (0.0, 0);
        for (index, reset) in self.flow.resets.iter().enumerate() {
            let time = self.rates.times[self.flow.event_times() + index];
            events.times[index] = match reset.trigger {
                Trigger::When => f64::NEG_INFINITY,
                Trigger::At if time.is_nan() => {
                    return Err("the time of an `at` event is not a number".into());
                }
                Trigger::At => {
                    if time < 0.0 {
                        f64::INFINITY
                    } else {
                        time
                    }
                }
                Trigger::Every if time >= 1.0 / limits::EVENTS_PER_UNIT_TIME => time,
                Trigger::Every => {
                    return Err(too_many_events(&format!(
                        "`every {}` is too often",
                        rounded(time, 4)
                    ))
                    .at(0.0, self.model.clock));
                }
            };
        }
        for (index, switch) in self.flow.switches.iter().enumerate() {
            let time = self.rates.times[self.flow.switch_times() + index];
            self.rates.modes()[index] = if let Switch::Timed { direction } = switch {
                direction * sign(-time)
            } else {
                0.0
            };
        }
        self.pass_breaks();
        self.refresh_modes();
        // A condition that holds from the start has not turned true.
        self.events
            .conditions
            .eval(&self.rates.inputs, &mut self.events.held_before);
        let settled = self.resolve(Crossing::Scheduled)?;
        self.check_varying_lags()?;
        Ok(settled)
    }

    /// The next time at which something is known to happen.
    pub(super) fn next_scheduled(&self) -> f64 {
        let (flow, rates) = (&self.flow, &self.rates);
        let mut next = f64::INFINITY;
        for (index, clock) in flow.clocks.iter().enumerate() {
            if clock.watch.is_none() {
                next = next.min(rates.past.stretch(index).high + rates.times[index]);
            }
        }
        for (index, switch) in flow.switches.iter().enumerate() {
            if matches!(switch, Switch::Timed { direction } if direction * rates.inputs[flow.layout.modes + index] < 0.0)
            {
                next = next.min(rates.times[flow.switch_times() + index]);
            }
        }
        let timed = flow
            .resets
            .iter()
            .zip(&self.events.times)
            .filter(|(reset, _)| reset.trigger != Trigger::When);
        timed.fold(next, |next, (_, &time)| next.min(time))
    }

    fn is_due(&self, time: f64) -> bool {
        time <= self.time() + slack(self.time())
    }

    /// Deals with whatever ended the last step.
    #[inline]
    pub fn settle(&mut self) -> Outcome<Settled> {
        match self.pending.take() {
            Some(crossing) => self.resolve(crossing),
            None => Ok(Settled::default()),
        }
    }

    fn resolve(&mut self, crossing: Crossing) -> Outcome<Settled> {
        let approach = self.clock_speed(crossing);
        self.load_now();
        self.events
            .earlier_modes
            .copy_from_slice(self.rates.modes());
        let is_shifted = self.flow.tangents > 0 && self.shift_tangents_to_event(crossing);
        let mut order = self.pass_breaks();
        let has_met_jump = order <= 1;
        self.arrive(crossing);
        let mut settled = Settled::default();
        for round in 0.. {
            if round == MOST_ROUNDS + self.flow.switches.len() {
                return Err(too_many_events("events set each other off without end")
                    .at(self.time(), self.model.clock));
            }
            self.refresh_modes();
            if self.fire_events()? {
                settled.fired = true;
            } else if self.events.holds.last() != Some(&0.0) {
                return Ok(Settled {
                    ended: true,
                    ..settled
                });
            } else if !self.leave_zero(settled.fired) {
                break;
            }
        }
        if settled.fired {
            order = 0;
            self.pass_breaks();
        } else if let Crossing::Watch(switch) = crossing {
            self.consider_sliding(switch)?;
        }
        self.check_sliding();
        settled.switched = self.events.earlier_modes != self.rates.modes()
            || matches!(crossing, Crossing::SlidesOff(_));
        if settled.switched || settled.fired {
            order = order.min(1);
            self.count_event(crossing)?;
        }
        self.note_break(order, is_shifted);
        self.load_now();
        self.watcher.arm(&self.rates);
        self.stepper.resume(&mut self.rates);
        if is_shifted {
            self.shift_tangents(-1.0);
            self.stepper.resume(&mut self.rates);
        }
        if has_met_jump
            && !settled.fired
            && let Some((clock, before)) = approach
            && self
                .clock_speed(crossing)
                .is_some_and(|(_, after)| before * after < 0.0)
        {
            self.end = Some(self.caught_lag(clock).at(self.time(), self.model.clock));
        }
        Ok(settled)
    }

    pub(super) fn load_now(&mut self) {
        self.rates
            .load(self.stepper.step.time, &self.stepper.step.start);
        self.rates.read_watches();
    }

    /// Records a discontinuity for the lags to meet later. With many lags only the sharpest are worth a step each.
    pub(super) fn note_break(&mut self, order: u8, is_shifted: bool) {
        let highest_order = match self.flow.clocks.len() {
            0 => return,
            1..=2 => 7,
            3..=4 => 5,
            5..=12 => 3,
            _ => 1,
        };
        if order <= highest_order {
            let time = self.time();
            self.rates.past.add_break(
                time,
                order,
                if is_shifted && order == 0 {
                    &self.shifts
                } else {
                    &[]
                },
            );
            self.pass_breaks();
        }
    }

    /// Moves each clock to the stretch that it now reads. Returns the order of the discontinuity that this causes.
    fn pass_breaks(&mut self) -> u8 {
        let mut order = SMOOTH;
        for clock in 0..self.flow.clocks.len() {
            let is_varying = self.flow.clocks[clock].watch.is_some();
            if is_varying {
                self.load_now();
            }
            loop {
                let (stretch, time) =
                    (self.rates.past.stretch(clock), self.rates.clock_time(clock));
                let is_past = if is_varying {
                    time > stretch.high
                } else {
                    self.is_due(stretch.high + self.rates.times[clock])
                };
                let past = &mut self.rates.past;
                let ahead = &mut past.readers[clock].ahead;
                let passed = match () {
                    () if is_past => std::mem::replace(ahead, *ahead + 1),
                    () if is_varying && time < stretch.low => {
                        std::mem::replace(ahead, *ahead - 1) - 1
                    }
                    () => break,
                };
                order = order.min(past.breaks[passed].order + 1);
            }
        }
        order
    }

    /// Puts the switches that are reached exactly on their edge, where `>=` and `==` hold and `>` does not yet.
    fn arrive(&mut self, crossing: Crossing) {
        self.load_now();
        for index in 0..self.flow.switches.len() {
            match self.flow.switches[index] {
                Switch::Timed { direction } => {
                    if direction * self.rates.modes()[index] < 0.0
                        && self.is_due(self.rates.times[self.flow.switch_times() + index])
                    {
                        self.rates.modes()[index] = 0.0;
                    }
                }
                Switch::Side if crossing == Crossing::Watch(index) => {
                    (self.rates.modes()[index], self.events.arguments[index]) =
                        (0.0, self.rates.watches[index]);
                }
                Switch::Side | Switch::Cell => {}
            }
        }
        if let Some(Sliding { switch, .. }) = self.rates.sliding {
            self.events.arguments[switch] = self.rates.watches[switch];
            if let Crossing::SlidesOff(mode) = crossing {
                (self.rates.modes()[switch], self.rates.sliding) = (mode, None);
            }
        }
    }

    /// Gives each switch whose argument has changed the mode that it now calls for.
    fn refresh_modes(&mut self) {
        // A switch's argument depends only on earlier switches, so this ends.
        for _ in 0..=self.flow.switches.len() {
            self.load_now();
            let mut has_changed = false;
            for switch in 0..self.flow.switches.len() {
                let (argument, mode) = (self.rates.watches[switch], self.rates.mode_for(switch));
                if argument != std::mem::replace(&mut self.events.arguments[switch], argument)
                    && !mode.is_nan()
                {
                    has_changed |= mode != std::mem::replace(&mut self.rates.modes()[switch], mode);
                    self.rates
                        .sliding
                        .take_if(|sliding| sliding.switch == switch);
                }
            }
            if !has_changed {
                break;
            }
        }
    }

    /// Moves the switches that are on their edge to the side that the flow goes to. False if none moves.
    fn leave_zero(&mut self, has_jumped: bool) -> bool {
        let mut has_moved = false;
        let mut has_rates = false;
        for index in 0..self.flow.switches.len() {
            if self.rates.modes()[index] != 0.0 {
                continue;
            }
            let argument = self.events.arguments[index];
            let side = match self.flow.switches[index] {
                Switch::Cell => continue,
                Switch::Timed { direction } => direction,
                Switch::Side if argument != 0.0 && !has_jumped => argument,
                Switch::Side => {
                    if !std::mem::replace(&mut has_rates, true) {
                        self.rates.eval(
                            self.stepper.step.time,
                            &self.stepper.step.start,
                            &mut self.scratch,
                        );
                        self.rates.read_watch_rates(&self.scratch);
                    }
                    Some(self.rates.watch_slopes[index])
                        .filter(|&slope| slope != 0.0)
                        .unwrap_or(argument)
                }
            };
            if side != 0.0 && !side.is_nan() {
                self.rates.modes()[index] = side.signum();
                has_moved = true;
            }
        }
        has_moved
    }

    /// Fires, in the model's order, the events that are due or whose condition has turned true.
    fn fire_events(&mut self) -> Outcome<bool> {
        self.events
            .conditions
            .eval(&self.rates.inputs, &mut self.events.holds);
        let now = self.time();
        let mut has_fired = false;
        for index in 0..self.flow.resets.len() {
            let (holds, time) = (self.events.holds[index], self.events.times[index]);
            let held = std::mem::replace(&mut self.events.held_before[index], holds);
            self.events.times[index] = match self.flow.resets[index].trigger {
                Trigger::When if holds == 0.0 || held != 0.0 => continue,
                Trigger::When if time < now && now - time < BURST_GAP * now => {
                    return Err(too_many_events("an event fires in an endless burst")
                        .at(now, self.model.clock));
                }
                Trigger::When => now,
                _ if !self.is_due(time) => continue,
                Trigger::At => f64::INFINITY,
                Trigger::Every => {
                    self.events.counts[index] += 1;
                    Grid::new(self.rates.times[self.flow.event_times() + index])
                        .time(self.events.counts[index])
                }
            };
            self.fire(index)?;
            has_fired = true;
        }
        Ok(has_fired)
    }

    fn fire(&mut self, event: usize) -> Outcome<()> {
        self.events.values[event].eval(&self.rates.inputs, &mut self.events.new_values);
        self.reset_tangents(event);
        for at in 0..self.flow.resets[event].variables.len() {
            let (variable, value) = (
                self.flow.resets[event].variables[at],
                self.events.new_values[at],
            );
            if value != self.value(variable) {
                self.set(variable, value)?;
            }
        }
        self.load_now();
        Ok(())
    }

    fn consider_sliding(&mut self, switch: usize) -> Outcome<()> {
        if switch >= self.flow.switches.len() || self.rates.sliding.is_some() {
            return Ok(());
        }
        let (before, after) = (
            self.events.earlier_modes[switch],
            self.rates.modes()[switch],
        );
        let modes = if self.flow.switches[switch] == Switch::Side {
            [-1.0, 1.0]
        } else {
            [before.min(after), before.max(after)]
        };
        let sliding = Sliding { switch, modes };
        if self
            .rates
            .pressures(sliding)
            .iter()
            .all(|&pressure| pressure > 0.0)
        {
            if self.flow.tangents > 0 {
                return Err(Failure::from(
                    "the orbit has no derivative, because it slides along a switch",
                )
                .at(self.time(), self.model.clock));
            }
            self.rates.sliding = Some(sliding);
        }
        Ok(())
    }

    /// Another switch or an event may have released the flow from the switch that it slides along.
    fn check_sliding(&mut self) {
        let Some(sliding) = self.rates.sliding else {
            return;
        };
        if let Some(side) = self
            .rates
            .pressures(sliding)
            .iter()
            .position(|&pressure| pressure <= 0.0)
        {
            (self.rates.modes()[sliding.switch], self.rates.sliding) = (sliding.modes[side], None);
        }
    }

    fn count_event(&mut self, crossing: Crossing) -> Outcome<()> {
        let now = self.time();
        let (since, count) = &mut self.events.window;
        *count += 1;
        if *count == EVENTS_PER_WINDOW {
            if f64::from(*count - 2) > (now - *since) * limits::EVENTS_PER_UNIT_TIME {
                return Err(
                    too_many_events(&self.describe_burst(crossing)).at(now, self.model.clock)
                );
            }
            self.events.window = (now, 0);
        }
        Ok(())
    }
}

fn too_many_events(what: &str) -> Failure {
    format!(
        "{what} (the limit is {:e} events per unit of time)",
        limits::EVENTS_PER_UNIT_TIME
    )
    .into()
}

//! What happens at an instant: switches flip, events fire, lags pass breaks, a season ends.
//!
//! One thing can set off another at the same instant, so [`Solver::settle`] goes round until
//! nothing more happens.

use super::Solver;
use super::lags::{JUMP, KINK};
use super::watcher::Crossing;
use crate::eval::Evaluator;
use crate::language::Trigger;
use crate::limits;
use crate::solve::dynamics::slack;
use crate::solve::failure::{Burst, Reason};
use crate::solve::flow::{Flow, Switch};
use crate::solve::{Failure, Grid, Outcome, Settled};

/// Events that set each other off this often at one instant will never stop.
const MOST_ROUNDS: usize = 200;
/// An event that returns this soon, relative to the time, is part of a burst that converges on one
/// instant.
const BURST_GAP: f64 = 1e-10;
/// The rate of events is judged over this many.
const EVENTS_PER_REVIEW: u32 = 20_000;

pub struct Events {
    conditions: Evaluator,
    /// For each event, the values that it assigns, and their derivatives.
    values: Vec<Evaluator>,
    pub slopes: Vec<Evaluator>,
    /// Whether each event's condition holds, then whether the season is over.
    holds: Vec<f64>,
    held_before: Vec<f64>,
    /// For a timed event, when it is next due; for another, when it last fired.
    times: Vec<f64>,
    /// For an `every`, the multiple of its interval that is next due.
    counts: Vec<u64>,
    /// Each switch's argument when its mode was last chosen.
    pub arguments: Vec<f64>,
    /// The modes before the instant at hand.
    pub earlier_modes: Vec<f64>,
    new_values: Vec<f64>,
    reviewed_at: f64,
    count_since_review: u32,
}

impl Events {
    pub fn new(flow: &Flow) -> Self {
        let resets = &flow.resets;
        Self {
            conditions: flow.conditions.unbound(),
            values: resets.iter().map(|reset| reset.values.unbound()).collect(),
            slopes: resets.iter().map(|reset| reset.slopes.unbound()).collect(),
            holds: vec![0.0; resets.len() + 1],
            held_before: vec![0.0; resets.len() + 1],
            times: vec![0.0; resets.len()],
            counts: vec![0; resets.len()],
            arguments: vec![0.0; flow.switches.len()],
            earlier_modes: vec![0.0; flow.switches.len()],
            new_values: vec![0.0; flow.size],
            reviewed_at: 0.0,
            count_since_review: 0,
        }
    }

    fn restart(&mut self, values: &[f64]) {
        self.conditions.bind(values);
        for evaluator in self.values.iter_mut().chain(&mut self.slopes) {
            evaluator.bind(values);
        }
        self.arguments.fill(f64::NAN);
        self.counts.fill(1);
        self.reviewed_at = 0.0;
        self.count_since_review = 0;
    }

    fn is_season_over(&self) -> bool {
        self.holds.last() != Some(&0.0)
    }
}

impl Solver {
    /// Deals with whatever ended the last step.
    #[inline]
    pub fn settle(&mut self) -> Outcome<Settled> {
        match self.pending.take() {
            Some(crossing) => self.resolve(crossing),
            None => Ok(Settled::default()),
        }
    }

    /// Schedules the events, and settles time 0.
    pub(super) fn begin_events(&mut self, values: &[f64]) -> Outcome<Settled> {
        self.events.restart(values);
        for event in 0..self.flow.resets.len() {
            self.events.times[event] = self.first_time(event)?;
        }
        self.begin_switches();
        self.pass_breaks();
        self.refresh_modes();

        // A condition that holds from the start has not turned true.
        let events = &mut self.events;
        events
            .conditions
            .eval(&self.rates.inputs, &mut events.held_before);
        let settled = self.resolve(Crossing::Scheduled)?;
        self.check_varying_lags()?;
        Ok(settled)
    }

    /// An event's entry in [`Events::times`] at the start.
    fn first_time(&self, event: usize) -> Outcome<f64> {
        let time = self.rates.event_time(event);
        match self.flow.resets[event].trigger {
            Trigger::When => Ok(f64::NEG_INFINITY),
            Trigger::At if time.is_nan() => Err(Reason::UndefinedEventTime.into()),
            Trigger::At if time < 0.0 => Ok(f64::INFINITY),
            Trigger::At => Ok(time),
            Trigger::Every if time >= 1.0 / limits::EVENTS_PER_UNIT_TIME => Ok(time),
            Trigger::Every => Err(self.too_many_events(Burst::ShortInterval { interval: time })),
        }
    }

    /// The next time at which something is known to happen.
    pub(super) fn next_scheduled(&self) -> f64 {
        let rates = &self.rates;
        let mut next = f64::INFINITY;
        for (index, clock) in self.flow.clocks.iter().enumerate() {
            if clock.watch.is_none() {
                next = next.min(rates.past.stretch(index).high + rates.times[index]);
            }
        }
        for (index, switch) in self.flow.switches.iter().enumerate() {
            if let Switch::Timed { direction } = switch
                && direction * rates.mode(index) < 0.0
            {
                next = next.min(rates.switch_time(index));
            }
        }
        for (reset, &time) in self.flow.resets.iter().zip(&self.events.times) {
            if reset.trigger != Trigger::When {
                next = next.min(time);
            }
        }
        next
    }

    pub(super) fn is_due(&self, time: f64) -> bool {
        time <= self.time() + slack(self.time())
    }

    /// Gives the rates and the watches the present state.
    pub(super) fn load_now(&mut self) {
        let step = &self.stepper.step;
        self.rates.load(step.time, &step.start);
        self.rates.read_watches();
    }

    fn resolve(&mut self, crossing: Crossing) -> Outcome<Settled> {
        let approach = self.clock_speed(crossing);
        self.load_now();
        self.events
            .earlier_modes
            .copy_from_slice(self.rates.modes());
        let is_shifted = self.flow.tangents > 0 && self.shift_tangents_to_event(crossing);
        let mut order = self.pass_breaks();
        let has_met_jump = order <= KINK;
        self.arrive_at_switches(crossing);

        let mut settled = self.cascade()?;
        if settled.ended {
            return Ok(settled);
        }

        if settled.fired {
            order = JUMP;
            self.pass_breaks();
        } else if let Crossing::Watch(switch) = crossing {
            self.consider_sliding(switch)?;
        }
        self.check_sliding();
        settled.switched = self.events.earlier_modes != self.rates.modes()
            || matches!(crossing, Crossing::SlidesOff(_));
        if settled.switched || settled.fired {
            order = order.min(KINK);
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
            && let Some(approach) = approach
        {
            self.end_if_lag_is_caught(crossing, approach);
        }
        Ok(settled)
    }

    /// Fires events and moves switches until nothing more happens, or the season ends.
    fn cascade(&mut self) -> Outcome<Settled> {
        let mut settled = Settled::default();
        for _ in 0..MOST_ROUNDS + self.flow.switches.len() {
            self.refresh_modes();
            if self.fire_events()? {
                settled.fired = true;
            } else if self.events.is_season_over() {
                settled.ended = true;
                return Ok(settled);
            } else if !self.leave_edges(settled.fired) {
                return Ok(settled);
            }
        }
        Err(self.too_many_events(Burst::Cascade))
    }

    /// Fires, in the model's order, the events that are due or whose condition has turned true.
    fn fire_events(&mut self) -> Outcome<bool> {
        let events = &mut self.events;
        events
            .conditions
            .eval(&self.rates.inputs, &mut events.holds);

        let now = self.time();
        let mut has_fired = false;
        for event in 0..self.flow.resets.len() {
            let holds = self.events.holds[event];
            let held = std::mem::replace(&mut self.events.held_before[event], holds);
            let time = self.events.times[event];
            self.events.times[event] = match self.flow.resets[event].trigger {
                Trigger::When if holds == 0.0 || held != 0.0 => continue,
                Trigger::When if time < now && now - time < BURST_GAP * now => {
                    return Err(self.too_many_events(Burst::Event));
                }
                Trigger::When => now,
                Trigger::At | Trigger::Every if !self.is_due(time) => continue,
                Trigger::At => f64::INFINITY,
                Trigger::Every => {
                    self.events.counts[event] += 1;
                    Grid::new(self.rates.event_time(event)).time(self.events.counts[event])
                }
            };
            self.fire(event)?;
            has_fired = true;
        }
        Ok(has_fired)
    }

    fn fire(&mut self, event: usize) -> Outcome<()> {
        self.events.values[event].eval(&self.rates.inputs, &mut self.events.new_values);
        self.reset_tangents(event);
        for assignment in 0..self.flow.resets[event].variables.len() {
            let variable = self.flow.resets[event].variables[assignment];
            let value = self.events.new_values[assignment];
            if value != self.value(variable) {
                self.set(variable, value)?;
            }
        }
        self.load_now();
        Ok(())
    }

    /// Fails if events and flips come faster than the limit.
    fn count_event(&mut self, crossing: Crossing) -> Outcome<()> {
        self.events.count_since_review += 1;
        if self.events.count_since_review < EVENTS_PER_REVIEW {
            return Ok(());
        }

        let now = self.time();
        let allowed = (now - self.events.reviewed_at) * limits::EVENTS_PER_UNIT_TIME;
        if f64::from(EVENTS_PER_REVIEW - 2) > allowed {
            return Err(self.too_many_events(self.explain_burst(crossing)));
        }
        self.events.reviewed_at = now;
        self.events.count_since_review = 0;
        Ok(())
    }

    fn too_many_events(&self, burst: Burst) -> Failure {
        self.fail_now(Reason::TooManyEvents(burst))
    }
}

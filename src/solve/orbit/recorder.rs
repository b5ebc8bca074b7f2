//! Chooses the points of an [`Orbit`]. Each step is cut into chords, and a chord is halved until
//! the dense output at its middle lies on it, so that sharp bends get many points and straight
//! stretches few.

use super::Orbit;
use crate::language::Clock;
use crate::limits;
use crate::solve::failure::Reason;
use crate::solve::map::SeasonStage;
use crate::solve::{
    ContinuousSystem, DynamicalSystem, Map, Outcome, Problem, RunOptions, Settled, start,
};

/// Each chord is kept with its middle, so there are twice as many points.
const LEAST_CHORDS_IN_STEP: usize = 3;
/// A `show` may vary where the variables do not, so long steps get their share of this many.
const LEAST_CHORDS_IN_ORBIT: f64 = 300.0;
/// A chord may miss the curve by this share of the variable's range before it is halved.
const CHORD_ERROR: f64 = 3e-4;
/// A range counts as at least this share of the variable's size, or a constant's last digits would
/// look like bends.
const LEAST_RANGE: f64 = 1e-9;
const MOST_HALVINGS: u32 = 10;
/// Enough for a second or two of work; the window says so when an orbit needs more.
const MOST_STEPS: u64 = 1_000_000;
/// Such an orbit is one of many beside the main ones, and must not hold up a drag.
const MOST_STEPS_WHILE_WANTED: u64 = 20_000;

fn options(until: f64, most_steps: u64) -> RunOptions {
    RunOptions {
        most_steps,
        ..RunOptions::until(until)
    }
}

pub struct Recorder {
    orbit: Orbit,
    clock: Clock,
    /// Added to the system's time, to join seasons.
    offset: f64,
    /// Of each column so far.
    ranges: Vec<(f64, f64)>,
    /// Rows that are computed and wait for those before them.
    stack: Vec<f64>,
}

impl Recorder {
    pub fn new(width: usize, clock: Clock) -> Self {
        Self {
            orbit: Orbit {
                width,
                ..Orbit::default()
            },
            clock,
            offset: 0.0,
            ranges: vec![(f64::INFINITY, f64::NEG_INFINITY); width],
            stack: Vec::new(),
        }
    }

    pub fn finish(self, outcome: Outcome<()>) -> Orbit {
        Orbit {
            failure: outcome.err(),
            ..self.orbit
        }
    }

    pub fn record(&mut self, problem: &Problem, from: f64, until: f64) -> Outcome<()> {
        let mut system = start(problem, options(until, MOST_STEPS))?;
        match system.as_continuous() {
            Some(flow) => self.record_curve(flow, from, until, &|_| true),
            None => self.record_iterates(&mut *system, from, until),
        }
    }

    /// A flow from its start, up to the end of the first step whose row is not wanted.
    pub fn record_while(
        &mut self,
        problem: &Problem,
        until: f64,
        is_wanted: &dyn Fn(&[f64]) -> bool,
    ) -> Outcome<()> {
        let mut system = start(problem, options(until, MOST_STEPS_WHILE_WANTED))?;
        match system.as_continuous() {
            Some(flow) => self.record_curve(flow, 0.0, until, is_wanted),
            None => Ok(()),
        }
    }

    pub fn record_seasons(
        &mut self,
        problem: &Problem,
        state: &[f64],
        count: usize,
    ) -> Outcome<()> {
        let mut map = Map::new(problem);
        let mut state = state.to_vec();
        for number in 0..count {
            self.offset = self.orbit.times.last().copied().unwrap_or(0.0);
            self.orbit.births.push(self.offset);
            let watched = map.watch_season(&state, &mut |flow, stage| match stage {
                SeasonStage::Started => self.add_point(flow, 0.0),
                SeasonStage::Stepped => self.add_step(flow, 0.0),
                SeasonStage::Settled(settled) => self.add_events(flow, settled),
            });
            watched.map_err(|failure| failure.in_generation(number as f64, self.clock))?;
            self.check_size()?;
            map.step(number as f64, &mut state)?;
        }
        Ok(())
    }

    fn record_iterates(
        &mut self,
        system: &mut dyn DynamicalSystem,
        from: f64,
        until: f64,
    ) -> Outcome<()> {
        let mut row = vec![0.0; self.orbit.width];
        for number in from.ceil() as u64..=until as u64 {
            system.sample(number as f64, until, &mut row)?;
            self.orbit.times.push(number as f64);
            self.orbit.rows.extend(&row);
            self.check_size()?;
        }
        Ok(())
    }

    fn record_curve(
        &mut self,
        flow: &mut dyn ContinuousSystem,
        from: f64,
        until: f64,
        is_wanted: &dyn Fn(&[f64]) -> bool,
    ) -> Outcome<()> {
        flow.skip_to(from)?;
        self.add_point(flow, from);
        while flow.time() < until && is_wanted(self.orbit.row(self.orbit.len() - 1)) {
            flow.step(until)?;
            self.add_step(flow, until - from);
            let settled = flow.settle()?;
            self.add_events(flow, settled);
            self.check_size()?;
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.orbit.rows.len() + self.orbit.len() > limits::ORBIT_VALUES
    }

    fn check_size(&self) -> Outcome<()> {
        if self.is_full() {
            let last = self.orbit.times[self.orbit.len() - 1];
            return Err(Reason::OrbitTooLarge.at(last, self.clock));
        }
        Ok(())
    }

    fn add_point(&mut self, flow: &mut dyn ContinuousSystem, time: f64) {
        self.push_row(flow, time);
        self.keep_top_row(time);
    }

    /// `span` is the length of the whole orbit, or zero if that is unknown.
    fn add_step(&mut self, flow: &mut dyn ContinuousSystem, span: f64) {
        if self.is_full() {
            return;
        }
        let (start, end) = (flow.step_start(), flow.time());
        let mut count = LEAST_CHORDS_IN_STEP;
        if span > 0.0 {
            count = count.max((LEAST_CHORDS_IN_ORBIT * (end - start) / span) as usize);
        }

        let time_of = |index: usize| {
            if index == count {
                end
            } else {
                start + (end - start) * index as f64 / count as f64
            }
        };
        for index in 1..=count {
            self.push_row(flow, time_of(index));
            self.add_chord(flow, time_of(index - 1), time_of(index), MOST_HALVINGS);
        }
    }

    /// Keeps the points up to `to`, whose row is on top of the stack.
    fn add_chord(&mut self, flow: &mut dyn ContinuousSystem, from: f64, to: f64, halvings: u32) {
        let middle = from + (to - from) / 2.0;
        self.push_row(flow, middle);
        if self.is_bent() && halvings > 0 {
            self.add_chord(flow, from, middle, halvings - 1);
            self.add_chord(flow, middle, to, halvings - 1);
        } else {
            self.keep_top_row(middle);
            self.keep_top_row(to);
        }
    }

    /// Whether the top row lies off the chord from the last point to the row below it.
    fn is_bent(&self) -> bool {
        let width = self.orbit.width;
        let (late, between) = self.stack[self.stack.len() - 2 * width..].split_at(width);
        let early = self.orbit.row(self.orbit.len() - 1);
        (0..width).any(|column| {
            let (low, high) = self.ranges[column];
            let range = (high - low).max(LEAST_RANGE * high.abs());
            let miss = (between[column] - (early[column] + late[column]) / 2.0).abs();
            // Keeping the middle cuts the chord's error to a quarter.
            miss > 4.0 * CHORD_ERROR * range
        })
    }

    fn add_events(&mut self, flow: &mut dyn ContinuousSystem, settled: Settled) {
        if self.is_full() {
            return;
        }
        let time = flow.time();
        if settled.fired {
            self.orbit.events.push(self.offset + time);
            self.add_point(flow, time);
        }
        if settled.switched {
            self.orbit.switches.push(self.offset + time);
        }
    }

    fn push_row(&mut self, flow: &mut dyn ContinuousSystem, time: f64) {
        let top = self.stack.len();
        self.stack.resize(top + self.orbit.width, 0.0);
        flow.row_at(time, &mut self.stack[top..]);
        for (range, &value) in self.ranges.iter_mut().zip(&self.stack[top..]) {
            *range = (range.0.min(value), range.1.max(value));
        }
    }

    fn keep_top_row(&mut self, time: f64) {
        let top = self.stack.len() - self.orbit.width;
        self.orbit.times.push(self.offset + time);
        self.orbit.rows.extend(self.stack.drain(top..));
    }
}

//! The moments at which an orbit meets a cut, one after another.
//!
//! A crossing of a surface is a change of sign on the dense output, so it is as accurate as the
//! orbit. A jump across the surface, by an event or in its expression, is no crossing.

use std::collections::VecDeque;

use super::{Cut, Direction};
use crate::analyze::{EMPTY_RANGE, Range, widen};
use crate::language::Term;
use crate::solve::{
    self, ContinuousSystem, DynamicalSystem, Outcome, Problem, RunOptions, bracket_root,
};

/// A long step may cross more than once, so the expression is read at this many times in it.
const PARTS_OF_STEP: u32 = 4;
/// A period is read at this many times, to learn what the orbit covers.
const PARTS_OF_PERIOD: u32 = 8;
/// A crossing is located to this share of the part of a step that holds it.
const TIME_ACCURACY: f64 = 1e-11;
/// At a true crossing the expression falls below this share of its size at the ends of that part.
const LARGEST_RESIDUAL: f64 = 1e-3;

pub struct Crossing {
    pub time: f64,
    /// The variables and then the coordinates.
    pub row: Vec<f64>,
}

pub struct Crossings {
    system: Box<dyn DynamicalSystem>,
    cut: Cut,
    log: Log,
    /// Of the next flash of a strobe.
    number: f64,
}

/// What has been seen of the orbit.
struct Log {
    /// The variables, the coordinates, and a surface's expression.
    row: Vec<f64>,
    /// Of the variables and the coordinates.
    ranges: Vec<Range>,
    /// The sign of the expression when it was last not zero.
    side: f64,
    waiting: VecDeque<Crossing>,
}

impl Crossings {
    /// Those after the time `from`.
    pub fn new(
        problem: &Problem,
        cut: &Cut,
        coordinates: &[Term],
        from: f64,
        most_steps: u64,
    ) -> Outcome<Self> {
        let mut terms = coordinates.to_vec();
        let mut number = 0.0;
        match cut {
            Cut::Surface(term, _) => terms.push(term.clone()),
            Cut::Strobe { offset, period } => number = ((from - offset) / period).floor() + 1.0,
        }
        let options = RunOptions {
            most_steps,
            ..RunOptions::default()
        };
        let mut system = solve::start(&problem.showing(&terms), options)?;
        if let Some(flow) = system.as_continuous() {
            flow.skip_to(from)?;
        }

        let log = Log {
            row: vec![0.0; system.size() + terms.len()],
            ranges: vec![EMPTY_RANGE; system.size() + coordinates.len()],
            side: 0.0,
            waiting: VecDeque::new(),
        };
        Ok(Self {
            system,
            cut: cut.clone(),
            log,
            number,
        })
    }

    /// How far the orbit has been followed.
    pub fn time(&self) -> f64 {
        self.system.time()
    }

    /// What the variables and then the coordinates have covered, between the crossings too.
    pub fn ranges(&self) -> &[Range] {
        &self.log.ranges
    }

    /// `None` if a surface is not crossed within the time `patience`.
    pub fn next_within(&mut self, patience: f64) -> Outcome<Option<Crossing>> {
        match self.cut {
            Cut::Surface(_, direction) => self.next_crossing(direction, self.time() + patience),
            Cut::Strobe { offset, period } => self.next_flash(offset, period).map(Some),
        }
    }

    fn next_crossing(&mut self, direction: Direction, until: f64) -> Outcome<Option<Crossing>> {
        let Some(flow) = self.system.as_continuous() else {
            return Ok(None);
        };
        while self.log.waiting.is_empty() && flow.time() < until {
            flow.step(until)?;
            self.log.scan_step(flow, direction);
            if flow.settle()?.fired {
                self.log.side = 0.0;
            }
        }
        Ok(self.log.waiting.pop_front())
    }

    /// After any event at that moment.
    fn next_flash(&mut self, offset: f64, period: f64) -> Outcome<Crossing> {
        let time_of = |number: f64| offset + number * period;
        let horizon = time_of(self.number);
        for remaining in (0..PARTS_OF_PERIOD).rev() {
            let time = time_of(self.number - f64::from(remaining) / f64::from(PARTS_OF_PERIOD));
            if time > self.time() || remaining == 0 {
                self.system.sample(time, horizon, &mut self.log.row)?;
                self.log.widen_ranges();
            }
        }
        self.number += 1.0;
        Ok(self.log.crossing(horizon))
    }
}

impl Log {
    fn scan_step(&mut self, flow: &mut dyn ContinuousSystem, direction: Direction) {
        let start = flow.step_start();
        let end = flow.time();
        let mut earlier = (start, self.height(flow, start));
        for remaining in (0..PARTS_OF_STEP).rev() {
            let time = end - (end - start) * f64::from(remaining) / f64::from(PARTS_OF_STEP);
            let later = (time, self.height(flow, time));
            self.widen_ranges();

            if self.side == 0.0 && earlier.1 != 0.0 {
                self.side = earlier.1.signum();
            }
            let is_wanted = match direction {
                Direction::Rising => later.1 > 0.0,
                Direction::Falling => later.1 < 0.0,
                Direction::Both => true,
            };
            if is_wanted && self.side * later.1 < 0.0 {
                self.locate(flow, earlier, later);
            }
            if later.1 != 0.0 {
                self.side = later.1.signum();
            }
            earlier = later;
        }
    }

    fn locate(&mut self, flow: &mut dyn ContinuousSystem, near: (f64, f64), far: (f64, f64)) {
        let tolerance = TIME_ACCURACY * (far.0 - near.0);
        let (time, _) = bracket_root(|time| self.height(flow, time), near, far, tolerance);
        let residual = self.height(flow, time).abs();
        if residual <= LARGEST_RESIDUAL * near.1.abs().max(far.1.abs()) {
            self.waiting.push_back(self.crossing(time));
        }
    }

    /// The surface's expression. It leaves the row of that time.
    fn height(&mut self, flow: &mut dyn ContinuousSystem, time: f64) -> f64 {
        flow.row_at(time, &mut self.row);
        self.row[self.row.len() - 1]
    }

    fn widen_ranges(&mut self) {
        for (range, &value) in self.ranges.iter_mut().zip(&self.row) {
            *range = widen(*range, value);
        }
    }

    fn crossing(&self, time: f64) -> Crossing {
        let row = self.row[..self.ranges.len()].to_vec();
        Crossing { time, row }
    }
}

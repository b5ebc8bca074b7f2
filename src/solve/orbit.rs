//! A solution kept for drawing: points close enough that straight lines between them look smooth.

use super::{Failure, Map, Outcome, Problem, Settled, Solver, Variation, motion};
use crate::language::Clock;
use crate::limits;

const POINTS_PER_STEP: usize = 6;
/// A chord may miss the curve by this share of the variable's range before it is halved.
const CHORD_ERROR: f64 = 3e-4;
const MOST_HALVINGS: u32 = 10;
/// Enough for a second or two of work; the window says so when an orbit needs more.
const MOST_STEPS: u64 = 1_000_000;

#[derive(Clone, Default)]
pub struct Orbit {
    /// A time appears twice where the state jumps.
    pub times: Vec<f64>,
    /// For each time, the variables and then the `show`s.
    rows: Vec<f64>,
    width: usize,
    /// When events fired.
    pub events: Vec<f64>,
    /// When switches flipped.
    pub switches: Vec<f64>,
    /// When each season began, for an orbit of joined seasons.
    pub births: Vec<f64>,
    /// Why the orbit stops early.
    pub failure: Option<Failure>,
}

impl Orbit {
    /// The stretch from `from` to `until`. On failure it keeps the part computed.
    pub fn new(problem: &Problem, from: f64, until: f64) -> Self {
        let model = problem.model();
        Self::recorded(model.dimension() + model.shows.len(), |recorder| {
            if model.is_discrete() {
                recorder.iterates(problem, from, until)
            } else {
                recorder.flow(problem, from, until)
            }
        })
    }

    /// The stretch of a run between two elapsed times, with the model's own `t` for its times, which ascend.
    pub fn of_run(problem: &Problem, from: f64, until: f64) -> Self {
        let clock = problem.model().run_clock();
        let mut orbit = Self::new(&problem.as_run(), from, until);
        for times in [&mut orbit.times, &mut orbit.events, &mut orbit.switches] {
            for time in times.iter_mut() {
                *time = clock.time(*time);
            }
            if clock.is_backward {
                times.reverse();
            }
        }
        if clock.is_backward {
            orbit.rows = orbit
                .rows
                .rchunks(orbit.width.max(1))
                .flatten()
                .copied()
                .collect();
        }
        orbit
    }

    /// The flowing variables of a generation model through `count` seasons from `state`, joined end to end.
    pub fn seasons(problem: &Problem, state: &[f64], count: usize) -> Self {
        let model = problem.model();
        Self::recorded(model.seasonal.len() + model.shows.len(), |recorder| {
            let (mut map, mut state) = (Map::new(problem), state.to_vec());
            for number in 0..count {
                recorder.offset = recorder.orbit.times.last().copied().unwrap_or(0.0);
                recorder.orbit.births.push(recorder.offset);
                let mut is_start = true;
                map.watch_season(&state, |solver, settled| match settled {
                    Some(_) if std::mem::take(&mut is_start) => recorder.point(solver, 0.0),
                    Some(settled) => recorder.settled(solver, settled),
                    None => recorder.step(solver, 0.0),
                })
                .map_err(|failure| failure.in_generation(number as f64, model.clock))?;
                recorder.check_size(problem.model().clock)?;
                map.step(number as f64, &mut state)?;
            }
            Ok(())
        })
    }

    fn recorded(width: usize, record: impl FnOnce(&mut Recorder) -> Outcome<()>) -> Self {
        let ranges = vec![(f64::INFINITY, f64::NEG_INFINITY); width];
        let mut recorder = Recorder {
            orbit: Orbit {
                width,
                ..Orbit::default()
            },
            offset: 0.0,
            ranges,
            stack: Vec::new(),
        };
        recorder.orbit.failure = record(&mut recorder).err();
        recorder.orbit
    }

    pub fn len(&self) -> usize {
        self.times.len()
    }

    pub fn row(&self, index: usize) -> &[f64] {
        &self.rows[index * self.width..][..self.width]
    }

    pub fn column(&self, column: usize) -> impl ExactSizeIterator<Item = f64> + Clone + '_ {
        (0..self.len()).map(move |index| self.rows[index * self.width + column])
    }

    /// A column between its points, or `None` outside the orbit.
    pub fn at(&self, column: usize, time: f64) -> Option<f64> {
        let after = self.times.partition_point(|&known| known <= time);
        let before = after.checked_sub(1)?;
        let (early, value) = (self.times[before], self.row(before)[column]);
        match self.times.get(after) {
            Some(late) => {
                Some(value + (self.row(after)[column] - value) * (time - early) / (late - early))
            }
            None => (time <= early + 1e-12 * early.abs()).then_some(value),
        }
    }
}

struct Recorder {
    orbit: Orbit,
    /// Added to the solver's time.
    offset: f64,
    ranges: Vec<(f64, f64)>,
    /// Rows that are computed and wait for those before them.
    stack: Vec<f64>,
}

impl Recorder {
    fn check_size(&self, clock: Clock) -> Outcome<()> {
        if self.is_full() {
            let message = format!(
                "the orbit reached the limit of {} drawn numbers (shorten the horizon)",
                limits::ORBIT_VALUES
            );
            return Err(Failure::from(message).at(self.orbit.times[self.orbit.len() - 1], clock));
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.orbit.rows.len() + self.orbit.len() > limits::ORBIT_VALUES
    }

    fn iterates(&mut self, problem: &Problem, from: f64, until: f64) -> Outcome<()> {
        let mut motion = motion(problem, until)?;
        let mut row = vec![0.0; self.orbit.width];
        for number in from.ceil() as u64..=until as u64 {
            motion.observe(number as f64, &mut row)?;
            self.orbit.times.push(number as f64);
            self.orbit.rows.extend(&row);
            self.check_size(problem.model().clock)?;
        }
        Ok(())
    }

    fn flow(&mut self, problem: &Problem, from: f64, until: f64) -> Outcome<()> {
        let mut solver = Solver::idle(problem, Variation::default());
        solver.most_steps = MOST_STEPS;
        solver.start(problem.values())?;
        solver.skip_to(from)?;
        self.point(&mut solver, from);
        while solver.time() < until {
            solver.step(until)?;
            self.step(&mut solver, until - from);
            let settled = solver.settle()?;
            self.settled(&mut solver, settled);
            self.check_size(problem.model().clock)?;
        }
        Ok(())
    }

    fn point(&mut self, solver: &mut Solver, time: f64) {
        self.compute(solver, time);
        self.keep(time);
    }

    fn compute(&mut self, solver: &mut Solver, time: f64) {
        let at = self.stack.len();
        self.stack.resize(at + self.orbit.width, 0.0);
        solver.observe(time, &mut self.stack[at..]);
        for ((low, high), &value) in self.ranges.iter_mut().zip(&self.stack[at..]) {
            (*low, *high) = (low.min(value), high.max(value));
        }
    }

    fn keep(&mut self, time: f64) {
        self.orbit.times.push(self.offset + time);
        self.orbit
            .rows
            .extend(self.stack.drain(self.stack.len() - self.orbit.width..));
    }

    /// `span` is the length of the whole orbit, if known: a `show` may vary where the variables do not.
    fn step(&mut self, solver: &mut Solver, span: f64) {
        if self.is_full() {
            return;
        }
        let (start, end) = (solver.step_start(), solver.time());
        let by_share = if span > 0.0 {
            (300.0 * (end - start) / span) as usize
        } else {
            0
        };
        let count = by_share.max(POINTS_PER_STEP / 2);
        let time_of = |index: usize| {
            if index == count {
                end
            } else {
                start + (end - start) * index as f64 / count as f64
            }
        };
        for index in 1..=count {
            self.compute(solver, time_of(index));
            self.refine(solver, time_of(index - 1), time_of(index), MOST_HALVINGS);
        }
    }

    /// Keeps the points up to `to`, whose row is on top of the stack.
    fn refine(&mut self, solver: &mut Solver, from: f64, to: f64, halvings: u32) {
        let (middle, width) = (from + (to - from) / 2.0, self.orbit.width);
        self.compute(solver, middle);
        let (late, between) = self.stack[self.stack.len() - 2 * width..].split_at(width);
        let early = self.orbit.row(self.orbit.len() - 1);
        let is_bent = (0..width).any(|column| {
            let (low, high) = self.ranges[column];
            // Halving has already cut the chord's error to a quarter.
            (between[column] - (early[column] + late[column]) / 2.0).abs()
                > 4.0 * CHORD_ERROR * (high - low).max(1e-9 * high.abs())
        });
        if is_bent && halvings > 0 {
            self.refine(solver, from, middle, halvings - 1);
            self.refine(solver, middle, to, halvings - 1);
        } else {
            self.keep(middle);
            self.keep(to);
        }
    }

    fn settled(&mut self, solver: &mut Solver, settled: Settled) {
        if self.is_full() {
            return;
        }
        let time = solver.time();
        if settled.fired {
            self.orbit.events.push(self.offset + time);
            self.point(solver, time);
        }
        if settled.switched {
            self.orbit.switches.push(self.offset + time);
        }
    }
}

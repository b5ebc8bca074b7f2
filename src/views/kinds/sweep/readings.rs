//! The slow work of a sweep: one reading for each column, filled in from coarse to fine.

use std::hash::Hash;

use crate::analyze::progressive::{self, Filling};
use crate::analyze::sweep::{Gauge, Measure, Reading};
use crate::analyze::{Outcome, Scale};
use crate::compute::{Float, JobError, ProblemInput, Progress, SlowRequest};
use crate::language::Time;
use crate::solve::Problem;

/// A sketch has this many columns, and its runs are this many times shorter.
const SKETCH_COLUMNS: usize = 32;
const SKETCH_SHORTENING: f64 = 4.0;
/// More would not darken a column visibly.
const MOST_PER_COLUMN: usize = 2000;
/// Enough for a point on a screen.
const USUAL_TOLERANCE: f64 = 1e-6;
/// A period is told from how closely the turns repeat.
const PERIOD_TOLERANCE: f64 = 1e-8;
/// A flow's exponent is an average over a long run, which is rougher than this anyway.
const EXPONENT_TOLERANCE: f64 = 1e-5;

pub struct Readings {
    pub scale: Scale,
    pub filling: Filling<Outcome<Reading>>,
}

impl Readings {
    pub fn is_sketch(&self) -> bool {
        self.filling.columns == SKETCH_COLUMNS
    }

    /// Each with the parameter's value.
    pub fn done(&self) -> impl Iterator<Item = (f64, &Outcome<Reading>)> {
        let cells = self.filling.cells.iter().enumerate();
        cells.filter_map(|(column, cell)| {
            let value = value_at(self.scale, column, self.filling.columns);
            Some((value, cell.as_ref()?))
        })
    }

    pub fn undecided(&self) -> impl Iterator<Item = (f64, &[f64])> {
        self.done().filter_map(|(value, reading)| match reading {
            Ok(Reading::Undecided(heights)) => Some((value, &heights[..])),
            Ok(Reading::Decided(_) | Reading::Unbounded) | Err(_) => None,
        })
    }
}

fn value_at(scale: Scale, column: usize, columns: usize) -> f64 {
    scale.at(column as f64 / (columns - 1) as f64)
}

#[derive(Hash)]
pub struct RunSweep {
    pub problem: ProblemInput,
    pub quantity: usize,
    pub scale: Scale,
    pub measure: Measure,
    pub variable: usize,
    /// The length of each run.
    pub until: Float,
}

impl SlowRequest for RunSweep {
    type Output = Readings;

    fn subject(&self) -> impl Hash {
        (self.quantity, self.measure)
    }

    fn run(&self, progress: &Progress<Readings>) -> Result<Readings, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let time = problem.model().time();
        let problem = problem.with_tolerance(self.tolerance(time));
        let gauge = self.gauge(self.until.0);

        // A flow's vector lanes finish together, so the first of them would come late.
        if time == Time::Continuous && gauge.batch(&problem) > 1 {
            let short = self.gauge(self.until.0 / SKETCH_SHORTENING);
            let sketch = self.sweep(&problem, short, SKETCH_COLUMNS, &|_, _| {})?;
            progress.publish(sketch, 0.0);
        }
        let publish = |stage, share| progress.publish(stage, share);
        self.sweep(&problem, gauge, self.columns(time), &publish)
    }
}

impl RunSweep {
    fn gauge(&self, until: f64) -> Gauge {
        Gauge {
            measure: self.measure,
            variable: self.variable,
            until,
        }
    }

    /// An image needs more columns than a row of dots, and a map can afford more than a flow.
    fn columns(&self, time: Time) -> usize {
        let is_image = self.measure == Measure::Orbit;
        match (time, is_image) {
            (Time::Discrete, true) => 1000,
            (Time::Discrete, false) | (Time::Continuous, true) => 500,
            (Time::Continuous, false) => 200,
        }
    }

    fn tolerance(&self, time: Time) -> f64 {
        match (self.measure, time) {
            (Measure::Period, _) => PERIOD_TOLERANCE,
            (Measure::Lyapunov, Time::Continuous) => EXPONENT_TOLERANCE,
            (Measure::Lyapunov, Time::Discrete) | (Measure::Orbit | Measure::Amplitude, _) => {
                USUAL_TOLERANCE
            }
        }
    }

    fn sweep(
        &self,
        problem: &Problem,
        gauge: Gauge,
        columns: usize,
        publish: &dyn Fn(Readings, f32),
    ) -> Result<Readings, JobError> {
        let scale = self.scale;
        let read = |chosen: &[usize]| {
            let problems: Vec<Problem> = chosen
                .iter()
                .map(|&column| problem.with(self.quantity, value_at(scale, column, columns)))
                .collect();
            let readings = gauge.read_all(&problems).into_iter();
            readings
                .map(|reading| Ok(reading?.latest(MOST_PER_COLUMN)))
                .collect()
        };
        let show = |stage: &Filling<Outcome<Reading>>| {
            let filling = stage.clone();
            publish(Readings { scale, filling }, stage.share_done());
        };

        let batch = gauge.batch(problem);
        let filling = progressive::fill([columns, 1], batch, &problem.cancel, read, show)?;
        Ok(Readings { scale, filling })
    }
}

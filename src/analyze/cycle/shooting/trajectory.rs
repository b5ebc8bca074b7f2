//! Samples of an orbit in shooting coordinates, and the joining of legs into one turn.

use super::coordinates::LastStep;
use crate::analyze::algebra::Vector;
use crate::analyze::extrema::Tracker;
use crate::analyze::{Range, Scale, range_of};
use crate::solve::Solver;

const SAMPLES_PER_STEP: usize = 3;

#[derive(Clone, Debug)]
pub struct Sample {
    pub time: f64,
    pub place: Vector,
    pub velocity: Vector,
    /// The logarithm of the growth of volumes since the start.
    pub volume: f64,
}

impl Sample {
    /// The range of one coordinate along a trajectory.
    pub fn range(trajectory: &[Sample], index: usize) -> Range {
        range_of(trajectory.iter().map(|sample| sample.place[index]))
    }
}

/// Samples each step of a leg evenly and at every extremum, so that a cycle's ranges are exact.
#[derive(Default)]
pub struct Recorder {
    trackers: Vec<Tracker>,
    pub samples: Vec<Sample>,
}

impl Recorder {
    /// For a solver that has just been started, with this many variables.
    pub fn begin(&mut self, solver: &Solver, variables: usize) {
        let tracker = |variable| Tracker::new(solver, variable);
        self.trackers = (0..variables).map(tracker).collect();
    }

    /// Records the step up to the time `end`.
    pub fn record(&mut self, step: &LastStep, end: f64) {
        let span = Scale::linear((step.solver.step_start(), end));
        // A step's start is the end of the one before.
        let first = usize::from(!self.samples.is_empty());
        let mut times: Vec<f64> = (first..=SAMPLES_PER_STEP)
            .map(|index| span.at(index as f64 / SAMPLES_PER_STEP as f64))
            .collect();
        for tracker in &mut self.trackers {
            tracker.scan(step.solver, |turn| {
                if span.contains(turn.time) {
                    times.push(turn.time);
                }
            });
        }
        times.sort_by(f64::total_cmp);
        self.samples
            .extend(times.into_iter().map(|time| step.sample(time)));
    }
}

/// Adds a leg to the end of `whole`, in forward time.
pub fn append(whole: &mut Vec<Sample>, mut leg: Vec<Sample>, backward: bool) {
    if backward {
        leg.reverse();
        for sample in &mut leg {
            sample.time = -sample.time;
            sample.velocity.neg_mut();
        }
    }

    let delay = whole.last().map_or(0.0, |last| last.time) - leg[0].time;
    let gain = whole.last().map_or(0.0, |last| last.volume) - leg[0].volume;
    for sample in &mut leg {
        sample.time += delay;
        sample.volume += gain;
    }
    whole.append(&mut leg);
}

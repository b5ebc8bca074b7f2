//! Integrates one leg until it crosses its section.
//!
//! The crossing is located on the solver's dense output. A leg's duration is therefore a result and
//! no unknown, and the equations need no phase condition.

use super::coordinates::LastStep;
use super::legs::Leg;
use super::trajectory::{self, Recorder};
use super::{Layout, Sample, Shooter};
use crate::analyze::Scale;
use crate::analyze::algebra::{Vector, all_finite};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::tolerance::TINY;
use crate::solve::{Solver, Variation, bracket_root};

/// Of the solver, in one leg.
const MOST_STEPS: usize = 20_000;
/// A leg that has not arrived after this many periods is taken to have missed its section.
const MOST_PERIODS: f64 = 3.0;
/// Beyond the plane, an orbit with several loops crosses a section several times. Crossings before
/// this share of a leg's forecast duration are not the one that is meant.
const EARLIEST_ARRIVAL: f64 = 0.6;
/// A crossing further from the anchor than this share of the extents is on another part of the
/// cycle.
const SECTION_RADIUS: f64 = 0.6;
/// The error in the time of a crossing, as a share of the solver's step: near rounding.
const CROSSING_TOLERANCE: f64 = 1e-13;

/// An orbit to be integrated.
struct Run {
    start: Vector,
    /// Of the parameter.
    value: f64,
    backward: bool,
    time_limit: f64,
}

impl Shooter {
    /// The orbit from the state `start` for a given time.
    pub fn trajectory_from(
        &mut self,
        start: &[f64],
        value: f64,
        backward: bool,
        duration: f64,
    ) -> Result<Vec<Sample>, CycleFailure> {
        let run = Run {
            start: self.place(start),
            value,
            backward,
            time_limit: duration,
        };
        let mut recorder = Recorder::default();
        let mut arrival = |step: &LastStep| (step.solver.time() >= duration).then_some(duration);
        self.integrate(&run, Some(&mut recorder), &mut arrival)?;

        let mut whole = Vec::new();
        trajectory::append(&mut whole, recorder.samples, backward);
        Ok(whole)
    }

    /// The legs that the unknowns describe, end to end.
    pub fn trajectory(
        &mut self,
        layout: &Layout,
        unknowns: &Vector,
    ) -> Result<Vec<Sample>, CycleFailure> {
        let mut whole = Vec::new();
        for &leg in &layout.legs {
            let mut recorder = Recorder::default();
            self.run_leg(layout, leg, unknowns, Some(&mut recorder))?;
            trajectory::append(&mut whole, recorder.samples, leg.backward);
        }
        Ok(whole)
    }

    /// Where a leg meets its section, in that section's coordinates.
    pub(super) fn run_leg(
        &mut self,
        layout: &Layout,
        leg: Leg,
        unknowns: &Vector,
        recorder: Option<&mut Recorder>,
    ) -> Result<Vector, CycleFailure> {
        let run = Run {
            start: &layout.sections[leg.from].anchor + layout.displacement(leg.from, unknowns),
            value: layout.value_at(unknowns),
            backward: leg.backward,
            time_limit: MOST_PERIODS * layout.period,
        };
        let mut detector = CrossingDetector {
            layout,
            leg,
            previous: None,
        };
        let end = self.integrate(&run, recorder, &mut |step| detector.arrival(step))?;
        Ok(detector.offset(end))
    }

    /// Integrates until `arrival`, given each step, returns a time, and gives the place at that
    /// time.
    fn integrate(
        &mut self,
        run: &Run,
        mut recorder: Option<&mut Recorder>,
        arrival: &mut dyn FnMut(&LastStep) -> Option<f64>,
    ) -> Result<Vector, CycleFailure> {
        self.set_value(run.value)?;
        let state = self.state(&run.start);
        let params = &self.problem.values()[..self.problem.model().param_count];
        let variation = Variation {
            backward: run.backward,
            divergence: recorder.is_some(),
            tangents: 0,
        };
        let slot = &mut self.solvers[usize::from(run.backward)][usize::from(variation.divergence)];
        let solver = slot.get_or_insert_with(|| Solver::idle(&self.problem, variation));
        solver.start(&[params, &state].concat())?;
        if let Some(recorder) = &mut recorder {
            recorder.begin(solver, state.len());
        }

        for _ in 0..MOST_STEPS {
            if self.budget == 0 {
                break;
            }
            self.budget -= 1;
            solver.step(run.time_limit)?;

            let step = LastStep {
                solver,
                coordinates: &self.coordinates,
            };
            let arrival_time = arrival(&step);
            if let Some(recorder) = &mut recorder {
                recorder.record(&step, arrival_time.unwrap_or(solver.time()));
            }
            if let Some(time) = arrival_time {
                let end = step.place(time);
                if !all_finite(&end) {
                    return Err(CycleFailure::NotFinite);
                }
                return Ok(end);
            }
            if solver.time() >= run.time_limit {
                return Err(CycleFailure::MissedSection);
            }
            solver.settle()?;
        }
        Err(CycleFailure::OutOfSteps)
    }
}

/// Watches a leg, step by step, for the crossing of its section.
struct CrossingDetector<'a> {
    layout: &'a Layout,
    leg: Leg,
    /// The last time that was looked at, and the signed distance from the section then.
    previous: Option<(f64, f64)>,
}

impl CrossingDetector<'_> {
    /// The time at which the leg arrives, if it does in this step.
    fn arrival(&mut self, step: &LastStep) -> Option<f64> {
        let span = Scale::linear((step.solver.step_start(), step.solver.time()));
        // A leg that returns to its own section starts on it, where the sign is only rounding.
        if self.previous.is_none() && self.leg.from != self.leg.to {
            let start = span.at(0.0);
            self.previous = Some((start, self.distance(step, start)));
        }

        for share in [0.5, 1.0] {
            let time = span.at(share);
            let distance = self.distance(step, time);
            let Some((earlier, earlier_distance)) = self.previous.replace((time, distance)) else {
                continue;
            };
            if earlier_distance < 0.0 && distance >= 0.0 && time > self.earliest() {
                let (_, crossing) = bracket_root(
                    |time| self.distance(step, time),
                    (earlier.max(span.low), earlier_distance),
                    (time, distance.max(TINY)),
                    CROSSING_TOLERANCE * (span.high - span.low),
                );
                if self.offset(step.place(crossing)).amax() < SECTION_RADIUS {
                    return Some(crossing);
                }
            }
        }
        None
    }

    fn earliest(&self) -> f64 {
        if self.layout.extents.len() > 2 {
            EARLIEST_ARRIVAL * self.leg.duration
        } else {
            0.0
        }
    }

    /// From the section: negative before the leg reaches it.
    fn distance(&self, step: &LastStep, time: f64) -> f64 {
        let section = &self.layout.sections[self.leg.to];
        let extents = &self.layout.extents;
        let term =
            |i| section.normal[i] * (step.coordinate(i, time) - section.anchor[i]) / extents[i];
        let along_flow: f64 = (0..extents.len()).map(term).sum();
        if self.leg.backward {
            -along_flow
        } else {
            along_flow
        }
    }

    /// A place in the section's coordinates.
    fn offset(&self, place: Vector) -> Vector {
        let anchor = &self.layout.sections[self.leg.to].anchor;
        self.layout.offset(self.leg.to, &(place - anchor))
    }
}

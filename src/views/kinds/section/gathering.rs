//! The slow work behind a section: it follows all orbits, in stages of ever more points.

use super::choices::{Axes, Moments, Trial};
use crate::analyze::section::{Trace, Tracer};
use crate::compute::{Float, JobError, ProblemInput, Progress, Run, SlowRequest};
use crate::views::parts::{expressions, tables};

/// Of one orbit, of all together, and the least that each of many gets.
const MOST_POINTS: usize = 6000;
const POINTS_IN_ALL: usize = 12_000;
const LEAST_POINTS: usize = 200;
/// Each stage has this many times the points of the one before, beginning with these.
const STAGE_GROWTH: f64 = 1.6;
const FIRST_POINTS: usize = 40;
/// A few seconds of work for all orbits, and the least that each of many gets.
const STEPS_IN_ALL: u64 = 4_000_000;
const LEAST_STEPS: u64 = 100_000;
/// The default is tight for the sake of canards, and costs too much over so long a run.
const TOLERANCE: f64 = 1e-9;

/// What an orbit is to the scene.
#[derive(Clone, Hash)]
pub enum Source {
    /// Counted from 1, which is the scene's own.
    Start(usize),
    Overlay {
        label: String,
        is_ghost: bool,
    },
}

#[derive(Hash)]
pub struct Start {
    problem: ProblemInput,
    source: Source,
    /// In place of those of the section.
    moments: Option<Moments>,
}

impl Start {
    pub fn of(run: &Run, moments: Option<Moments>) -> Self {
        let source = match tables::start_number(run) {
            Some(number) => Source::Start(number),
            None => Source::Overlay {
                label: run.overlay_label().unwrap_or_default().to_owned(),
                is_ghost: !run.is_rival(),
            },
        };
        Self {
            problem: ProblemInput::whole(&run.problem),
            source,
            moments,
        }
    }
}

/// With nothing left open.
pub struct Section {
    pub moments: Moments,
    /// One or two.
    pub coordinates: Vec<String>,
    pub traces: Vec<(Source, Trace)>,
}

#[derive(Hash)]
pub struct GatherPoints {
    pub trial: Trial,
    pub starts: Vec<Start>,
    pub moments: Moments,
    pub axes: Axes,
    pub horizon: Float,
    pub tolerance: Option<Float>,
}

impl SlowRequest for GatherPoints {
    type Output = Section;

    fn run(&self, progress: &Progress<Section>) -> Result<Section, JobError> {
        let tolerance = self.tolerance.map_or(TOLERANCE, |tolerance| tolerance.0);
        let prepare =
            |input: &ProblemInput| input.with_cancel(progress.cancel).with_tolerance(tolerance);
        let typical = prepare(&self.trial.problem);
        let moments = self.trial.choose_moments(&typical, &self.moments);
        let cut = moments.cut(typical.model())?;
        let coordinates = self.trial.choose_coordinates(&typical, &cut, &self.axes)?;

        let most_steps = (STEPS_IN_ALL / self.starts.len() as u64).max(LEAST_STEPS);
        let mut tracers = Vec::new();
        for start in &self.starts {
            let problem = prepare(&start.problem);
            let moments = start.moments.as_ref().unwrap_or(&moments);
            // An overlay may be of a model with other names.
            if let Ok(cut) = moments.cut(problem.model())
                && let Ok(terms) = expressions::parse_all(problem.model(), &coordinates)
            {
                let tracer = Tracer::new(&problem, &cut, &terms, self.horizon.0, most_steps)?;
                tracers.push((&start.source, tracer));
            }
        }

        let wanted = (POINTS_IN_ALL / self.starts.len()).clamp(LEAST_POINTS, MOST_POINTS);
        let mut count = FIRST_POINTS;
        loop {
            let mut traces = Vec::new();
            for (source, tracer) in &mut tracers {
                tracer.gather(count)?;
                traces.push((Source::clone(source), tracer.trace()));
            }
            let section = Section {
                moments: moments.clone(),
                coordinates: coordinates.clone(),
                traces,
            };
            if count == wanted || tracers.iter().all(|(_, tracer)| tracer.has_ended()) {
                return Ok(section);
            }
            progress.publish(section, count as f32 / wanted as f32);
            count = wanted.min((STAGE_GROWTH * count as f64) as usize);
        }
    }
}

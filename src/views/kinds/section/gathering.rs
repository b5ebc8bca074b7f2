//! The slow work behind a section: it fills in what the settings leave open, and then follows all
//! orbits in stages.

use super::plane;
use crate::analyze::section::{self, Cut, Direction, Trace, Tracer};
use crate::analyze::totals::Totals;
use crate::compute::{Float, JobError, ProblemInput, Progress, Run, SlowRequest};
use crate::format::{exact, rounded};
use crate::language::{Model, Term};
use crate::solve::{Problem, ProblemError};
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
/// The natural coordinates are chosen from this many variables.
const MOST_CANDIDATES: usize = 12;

/// When the orbits are looked at. An empty equation stands for the natural plane.
#[derive(Clone, Hash)]
pub enum Moments {
    Surface(String, Direction),
    Strobe { offset: Float, period: Float },
}

impl Moments {
    fn cut(&self, model: &Model) -> Result<Cut, ProblemError> {
        Ok(match self {
            Self::Surface(text, direction) => Cut::Surface(plane::parse(model, text)?, *direction),
            Self::Strobe { offset, period } => Cut::Strobe {
                offset: offset.0,
                period: period.0,
            },
        })
    }
}

/// The expression along each axis, or only one whose values are paired in succession. An empty one
/// stands for the natural choice.
#[derive(Hash)]
pub struct Axes {
    pub texts: Vec<String>,
}

impl Axes {
    pub fn new(x: &str, y: &str, is_successive: bool) -> Self {
        let mut texts = vec![x.trim().to_owned()];
        if !is_successive {
            texts.push(y.trim().to_owned());
        }
        Self { texts }
    }
}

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
}

impl Start {
    pub fn of(run: &Run) -> Self {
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
    /// The orbit from which the natural plane and coordinates are chosen.
    pub typical: ProblemInput,
    pub starts: Vec<Start>,
    pub moments: Moments,
    pub axes: Axes,
    pub horizon: Float,
    /// That of a delay equation, whose past gives further coordinates.
    pub lag: Option<Float>,
    pub tolerance: Option<Float>,
}

impl SlowRequest for GatherPoints {
    type Output = Section;

    fn run(&self, progress: &Progress<Section>) -> Result<Section, JobError> {
        let tolerance = self.tolerance.map_or(TOLERANCE, |tolerance| tolerance.0);
        let prepare =
            |input: &ProblemInput| input.with_cancel(progress.cancel).with_tolerance(tolerance);
        let typical = prepare(&self.typical);
        let moments = self.choose_moments(&typical);
        let coordinates = self.choose_coordinates(&typical, &moments.cut(typical.model())?)?;

        let most_steps = (STEPS_IN_ALL / self.starts.len() as u64).max(LEAST_STEPS);
        let mut tracers = Vec::new();
        for start in &self.starts {
            let problem = prepare(&start.problem);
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

impl GatherPoints {
    fn choose_moments(&self, problem: &Problem) -> Moments {
        match &self.moments {
            Moments::Surface(text, direction) if text.is_empty() => {
                let level = section::best_level(problem, &free_variables(problem), self.horizon.0);
                let name = problem.model().variable_name(level.variable);
                Moments::Surface(format!("{name} = {}", exact(level.value)), *direction)
            }
            Moments::Surface(..) | Moments::Strobe { .. } => self.moments.clone(),
        }
    }

    /// One alone if only one is free, or if both axes would show the same.
    fn choose_coordinates(
        &self,
        problem: &Problem,
        cut: &Cut,
    ) -> Result<Vec<String>, ProblemError> {
        let model = problem.model();
        let mut texts = self.axes.texts.clone();
        if texts.iter().any(String::is_empty) {
            let candidates = self.candidates(problem, cut);
            let terms = expressions::parse_all(model, &candidates)?;
            let order = section::telling_coordinates(problem, cut, &terms, self.horizon.0);

            let chosen = texts.iter().filter_map(|text| model.observable(text).ok());
            let chosen: Vec<Term> = chosen.collect();
            let mut unused = order
                .into_iter()
                .filter(|&index| !chosen.contains(&terms[index]));
            for text in texts.iter_mut().filter(|text| text.is_empty()) {
                if let Some(index) = unused.next() {
                    text.clone_from(&candidates[index]);
                }
            }
        }
        texts.retain(|text| !text.is_empty());
        texts.dedup_by_key(|text| expressions::typeset(text));
        Ok(texts)
    }

    /// The free variables but one that the surface fixes, and the past of a delay equation.
    fn candidates(&self, problem: &Problem, cut: &Cut) -> Vec<String> {
        let model = problem.model();
        let mut variables = free_variables(problem);
        let first = model.variable_name(variables[0]);
        let mut past = Vec::new();
        if let Cut::Surface(term, _) = cut {
            if let Some(Float(lag)) = self.lag {
                past.extend(
                    [lag, lag / 2.0].map(|lag| format!("{first}(t - {})", rounded(lag, 4))),
                );
            }
            let involved = model.variables_of(term);
            let fixed = variables
                .iter()
                .rposition(|variable| involved.contains(variable));
            if !involved.is_empty() && variables.len() + past.len() > 1 {
                let fixed = variables.remove(fixed.unwrap_or(variables.len() - 1));
                // Its velocity only says how fast the plane is crossed.
                variables.sort_by_key(|&variable| is_velocity(model, variable, fixed));
            }
        }
        let names = variables
            .into_iter()
            .map(|variable| model.variable_name(variable).to_owned());
        names.chain(past).collect()
    }
}

/// Whether the rate of `position` depends on `variable` alone.
fn is_velocity(model: &Model, variable: usize, position: usize) -> bool {
    let mut rates = model.rates.iter();
    rates.any(|(own, rate)| *own == position && model.variables_of(rate) == [variable])
}

/// At least one.
fn free_variables(problem: &Problem) -> Vec<usize> {
    let mut variables = Totals::of(problem).free().to_vec();
    variables.truncate(MOST_CANDIDATES);
    if variables.is_empty() {
        variables.push(0);
    }
    variables
}

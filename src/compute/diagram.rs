//! The bifurcation diagram along one parameter, which all its views share.
//!
//! Neither that parameter's slider nor a start restarts it, so a click on a branch leaves it as it
//! is. It takes the starts that the model declares, with the scene's conserved totals.

use std::cell::Cell;
use std::hash::Hash;
use std::time::{Duration, Instant};

use super::context::{Context, FamilySource};
use super::error::JobError;
use super::families::NOMINAL_SHARE;
use super::input::{Float, ProblemInput};
use super::request::{Progress, SlowRequest};
use super::result::Latest;
use crate::analyze::continuation::{self, Diagram, Seed};
use crate::analyze::{Scale, widen};
use crate::format::round_to;
use crate::solve::Problem;

/// The pause between stages is a share of the time so far, within these bounds. So the first
/// branches come at once, and a long search is not slowed by its pictures.
const PAUSE_SHARE: f64 = 0.2;
const SHORTEST_PAUSE: Duration = Duration::from_millis(8);
const LONGEST_PAUSE: Duration = Duration::from_millis(100);
/// A solution on a branch has the scene's totals to this many digits at least.
const DIGITS_OF_TOTALS: usize = 9;

/// The branches over the slider's whole range, and over those of all views of this diagram.
pub fn diagram(context: &Context, param: usize) -> Latest<Diagram> {
    let slider = context.scene.full_scale(&context.problem, param);
    let seeds = seeds(context, param);
    let mut whole = slider.range();
    for source in &context.family_sources {
        if let &FamilySource::Diagram {
            param: own,
            range: Some((low, high)),
            ..
        } = source
            && own == param
        {
            whole = [low, high].into_iter().fold(whole, widen);
        }
    }
    let scale = Scale::new(whole, slider.log);

    let problem = with_declared_starts(context);
    let model = problem.model();
    let starts = model.param_count..model.quantities.len();
    let as_input = |seed: &Seed| (Float(seed.value), Float::wrap_all(&seed.start));
    context.slow(FollowBranches {
        totals: totals_along(context, &problem, param, scale),
        problem: ProblemInput::without(&problem, starts.chain([param])),
        param,
        name: problem.name(param).to_owned(),
        scale,
        seeds: seeds.iter().map(as_input).collect(),
    })
}

/// Those of all views of this diagram within the slider's range, each once, as the diagram counts them.
pub fn seeds(context: &Context, param: usize) -> Vec<Seed> {
    let slider = context.scene.full_scale(&context.problem, param);
    let mut all: Vec<Seed> = Vec::new();
    for source in &context.family_sources {
        if let FamilySource::Diagram {
            param: own, seeds, ..
        } = source
            && *own == param
        {
            for seed in seeds {
                if slider.contains(seed.value) && !all.contains(seed) {
                    all.push(seed.clone());
                }
            }
        }
    }
    all
}

/// But for those that make up a total, if the scene has given it another value.
fn with_declared_starts(context: &Context) -> Problem {
    let totals_of = |problem: &Problem| -> Vec<f64> {
        let totals = context.totals.all().iter();
        totals
            .map(|total| round_to(total.value(problem.start()), DIGITS_OF_TOTALS))
            .collect()
    };
    let declared = with_starts_restored(context, |_| true);
    if totals_of(&declared) == totals_of(&context.problem) {
        declared
    } else {
        with_starts_restored(context, |variable| !context.totals.involves(variable))
    }
}

fn with_starts_restored(context: &Context, is_chosen: impl Fn(usize) -> bool) -> Problem {
    let model = context.model();
    let scene = context.scene;
    let mut problem = context.problem.clone();
    for (variable, declared) in model.variables().iter().enumerate() {
        let name = &declared.name;
        let is_moved = scene.values.contains_key(name) || scene.ties.contains_key(name);
        if is_moved && is_chosen(variable) {
            let quantity = model.param_count + variable;
            problem.set(quantity, declared.default);
            // With the scene's other ties it may make a circle, and then the number must do.
            let _ = problem.retie([(quantity, declared.tie.clone())]);
        }
    }
    problem
}

/// At both ends of the scale, since a start may be tied to the parameter.
fn totals_along(context: &Context, problem: &Problem, param: usize, scale: Scale) -> Vec<Float> {
    let mut values = Vec::new();
    for end in [scale.low, scale.high] {
        let problem = problem.with(param, end);
        let totals = context.totals.all().iter();
        let rounded = totals.map(|total| round_to(total.value(problem.start()), DIGITS_OF_TOTALS));
        values.extend(rounded.map(Float));
    }
    values
}

#[derive(Hash)]
struct FollowBranches {
    problem: ProblemInput,
    /// They stand for the starts.
    totals: Vec<Float>,
    param: usize,
    /// The parameter's name, which outlasts an edit that changes its index.
    name: String,
    scale: Scale,
    /// Each a value and a start.
    seeds: Vec<(Float, Vec<Float>)>,
}

impl SlowRequest for FollowBranches {
    type Output = Diagram;

    fn subject(&self) -> impl Hash {
        &self.name
    }

    fn run(&self, progress: &Progress<Diagram>) -> Result<Diagram, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let as_seed = |(value, start): &(Float, Vec<Float>)| Seed {
            value: value.0,
            start: Float::unwrap_all(start),
        };
        let seeds: Vec<Seed> = self.seeds.iter().map(as_seed).collect();

        let began = Instant::now();
        let due = Cell::new(began);
        let publish = |stage: &dyn Fn() -> Diagram| {
            if Instant::now() >= due.get() {
                progress.publish(stage(), NOMINAL_SHARE);
                let pause = began.elapsed().mul_f64(PAUSE_SHARE);
                due.set(Instant::now() + pause.clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
            }
        };
        let diagram =
            continuation::diagram_in_stages(&problem, self.param, self.scale, &seeds, &publish)?;
        Ok(diagram)
    }
}

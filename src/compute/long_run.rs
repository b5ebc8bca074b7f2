//! Where the scene's own orbit ends, and which other attractors there are.
//!
//! The census of attractors begins with the scene's own orbit, so the two requests share that
//! verdict.

use super::context::Context;
use super::error::JobError;
use super::input::{Float, ProblemInput};
use super::once::Once;
use super::request::{Progress, Request, SlowRequest};
use super::result::Latest;
use crate::analyze::Outcome;
use crate::analyze::attractors::{self, Census};
use crate::analyze::fate::{self, Verdict};
use crate::solve::Cancel;

/// With more variables than this the window does not look for other attractors.
const MOST_VARIABLES: usize = 12;

/// Where the scene's own orbit ends.
pub fn verdict(context: &Context) -> Latest<Verdict> {
    context.slow(JudgeOrbit::new(context, context.horizon))
}

pub fn census(context: &Context) -> Latest<Census> {
    if context.model().dimension() > MOST_VARIABLES {
        return Latest::NONE;
    }

    // A start that does not fit the model is reported by the views that draw it.
    let further = context.scene.further_starts(&context.problem);
    let further_starts = further
        .unwrap_or_default()
        .iter()
        .map(|problem| Float::wrap_all(problem.start()))
        .collect();
    context.slow(TakeCensus {
        own: JudgeOrbit::new(context, context.span()),
        further_starts,
    })
}

/// The scene's own orbit, as the judge is asked about it. Its result is the place for the verdict.
#[derive(Clone, Hash)]
struct OwnOrbit {
    problem: ProblemInput,
    span: Float,
    /// Up to this time it is asked whether rounding steers the orbit.
    until: Float,
}

impl Request for OwnOrbit {
    type Output = Once<Verdict>;

    fn compute(&self, _cancel: &Cancel) -> Once<Verdict> {
        Once::new()
    }
}

#[derive(Hash)]
struct JudgeOrbit {
    orbit: OwnOrbit,
    verdict: Once<Verdict>,
}

impl JudgeOrbit {
    fn new(context: &Context, until: f64) -> Self {
        let orbit = OwnOrbit {
            problem: context.whole_problem(),
            span: Float(context.span()),
            until: Float(until),
        };
        let verdict = Once::clone(&context.quick(orbit.clone()));
        Self { orbit, verdict }
    }

    fn judge(&self, cancel: &Cancel) -> Outcome<Verdict> {
        let orbit = &self.orbit;
        self.verdict.get_or_compute(cancel, || {
            let problem = orbit.problem.with_cancel(cancel);
            Ok(fate::of_plotted(&problem, orbit.span.0, orbit.until.0)?)
        })
    }
}

impl SlowRequest for JudgeOrbit {
    type Output = Verdict;

    fn run(&self, progress: &Progress<Verdict>) -> Result<Verdict, JobError> {
        Ok(self.judge(progress.cancel)?)
    }
}

#[derive(Hash)]
struct TakeCensus {
    own: JudgeOrbit,
    further_starts: Vec<Vec<Float>>,
}

impl SlowRequest for TakeCensus {
    type Output = Census;

    fn run(&self, progress: &Progress<Census>) -> Result<Census, JobError> {
        let orbit = &self.own.orbit;
        let problem = orbit.problem.with_cancel(progress.cancel);
        let starts = self.further_starts.iter();
        let starts: Vec<Vec<f64>> = starts.map(|start| Float::unwrap_all(start)).collect();

        let judge_own = || self.own.judge(progress.cancel);
        let census = attractors::census(&problem, orbit.span.0, &starts, &judge_own)?;
        Ok(census)
    }
}

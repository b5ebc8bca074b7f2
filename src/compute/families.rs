//! The family of cycles in a canard explosion, which a move of its own parameter does not restart,
//! and the outlines of a family.

use std::cell::Cell;
use std::hash::Hash;
use std::time::{Duration, Instant};

use super::context::Context;
use super::error::JobError;
use super::input::ProblemInput;
use super::request::{Progress, SlowRequest};
use super::result::Latest;
use crate::analyze::continuation::explosion::{Explosion, NoExplosion, search};
use crate::analyze::cycle::Cycle;
use crate::analyze::{Point, Scale};

/// How many cycles stand for a family.
const OUTLINE_COUNT: usize = 14;
/// Steps of size fall short by this share, so that rounding cannot lose the largest cycle.
const STEP_SHORTFALL: f64 = 1e-9;
/// A continuation shows its cycles this often.
const STAGE_INTERVAL: Duration = Duration::from_millis(50);
/// A continuation cannot know how far it has to go, so its stages all report this share.
pub(super) const NOMINAL_SHARE: f32 = 0.3;

/// The search for an explosion, as far as it has come.
pub struct ExplosionSearch {
    /// A few of the cycles, in the plane of the two variables.
    pub outlines: Vec<Vec<Point>>,
    /// The explosion or why there is none, once the search has ended.
    pub outcome: Option<Result<Explosion, NoExplosion>>,
}

impl ExplosionSearch {
    pub fn found(&self) -> Option<&Explosion> {
        self.outcome.as_ref()?.as_ref().ok()
    }
}

/// Within the slider's whole range.
pub fn explosion(context: &Context, param: usize) -> Latest<ExplosionSearch> {
    context.slow(SeekExplosion {
        problem: context.parameters_without([param]),
        param,
        scale: context.scene.full_scale(&context.problem, param),
    })
}

/// A cycle in the plane of two variables.
pub fn cycle_points(cycle: &Cycle, [x, y]: [usize; 2]) -> Vec<Point> {
    cycle.states().map(|state| [state[x], state[y]]).collect()
}

/// A few cycles of a family, by even steps of the root of their area. Steps of amplitude would
/// skip the heads of canards.
pub fn outlines(cycles: &[Cycle], axes: [usize; 2]) -> Vec<Vec<Point>> {
    let sizes: Vec<f64> = cycles
        .iter()
        .map(|cycle| twice_the_area(&cycle_points(cycle, axes)).sqrt())
        .collect();
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    let stride = largest / OUTLINE_COUNT as f64 * (1.0 - STEP_SHORTFALL);

    let mut members: Vec<usize> = (1..=OUTLINE_COUNT)
        .filter_map(|step| sizes.iter().position(|&size| size >= stride * step as f64))
        .collect();
    members.dedup();
    members
        .into_iter()
        .map(|index| cycle_points(&cycles[index], axes))
        .collect()
}

/// By the shoelace formula.
fn twice_the_area(outline: &[Point]) -> f64 {
    let cross = |pair: &[Point]| pair[0][0] * pair[1][1] - pair[1][0] * pair[0][1];
    outline.windows(2).map(cross).sum::<f64>().abs()
}

#[derive(Hash)]
struct SeekExplosion {
    problem: ProblemInput,
    param: usize,
    scale: Scale,
}

impl SlowRequest for SeekExplosion {
    type Output = ExplosionSearch;

    fn subject(&self) -> impl Hash {
        self.param
    }

    fn run(&self, progress: &Progress<ExplosionSearch>) -> Result<ExplosionSearch, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let due = Cell::new(Instant::now() + STAGE_INTERVAL);
        let watch = |cycles: &[Cycle]| {
            if Instant::now() >= due.get() {
                let stage = ExplosionSearch {
                    outlines: outlines(cycles, [0, 1]),
                    outcome: None,
                };
                progress.publish(stage, NOMINAL_SHARE);
                due.set(Instant::now() + STAGE_INTERVAL);
            }
        };

        let outcome = search(&problem, self.param, self.scale, &watch)?;
        let outlines = match &outcome {
            Ok(found) => outlines(found.cycles(), [0, 1]),
            Err(_) => Vec::new(),
        };
        Ok(ExplosionSearch {
            outlines,
            outcome: Some(outcome),
        })
    }
}

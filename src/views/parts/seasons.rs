//! The orbit inside a few generations, from the one that playback stands at.

use super::orbits;
use crate::compute::{self, Float, ProblemInput, Request, Shared};
use crate::figure::{Dash, Ink, Pen};
use crate::solve::{Cancel, Orbit};
use crate::views::sheet::Sheet;

pub const BIRTHS: Pen = Pen::new(Ink::Muted, 1.0).dash(Dash::Dotted);
/// Enough for a curve on a screen.
const TOLERANCE: f64 = 1e-6;

pub struct Seasons {
    pub orbit: Shared<Orbit>,
    pub first_generation: f64,
}

/// `None` if the orbit does not get that far, or the outcome is hidden. Failures are reported.
pub fn follow(sheet: &mut Sheet, count: usize) -> Option<Seasons> {
    let context = sheet.context;
    let scene = context.scene;
    let moment = scene.moment.unwrap_or(scene.from);
    let first_generation = moment.floor().max(scene.from.ceil());

    let generations = compute::orbit(context);
    let state: Option<Vec<Float>> = (0..context.model().dimension())
        .map(|variable| generations.at(variable, first_generation).map(Float))
        .collect();
    let (Some(state), false) = (state, context.hides_outcome) else {
        orbits::report_failure(sheet, &generations, None);
        return None;
    };

    let orbit = context.quick(FollowSeasons {
        problem: context.whole_problem(),
        state,
        count,
    });
    orbits::report_failure(sheet, &orbit, None);
    Some(Seasons {
        orbit,
        first_generation,
    })
}

#[derive(Hash)]
struct FollowSeasons {
    problem: ProblemInput,
    state: Vec<Float>,
    count: usize,
}

impl Request for FollowSeasons {
    type Output = Orbit;

    fn compute(&self, cancel: &Cancel) -> Orbit {
        let problem = self.problem.with_cancel(cancel).with_tolerance(TOLERANCE);
        Orbit::seasons(&problem, &Float::unwrap_all(&self.state), self.count)
    }
}

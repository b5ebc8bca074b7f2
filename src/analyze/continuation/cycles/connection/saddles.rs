//! The saddles that a family's cycles close in on, by Newton's method from where they are slowest.

use super::TOUCHING;
use super::course::Course;
use crate::analyze::continuation::Setting;
use crate::analyze::cycle::Cycle;
use crate::analyze::steady::SteadyEquations;

/// Saddles are sought beside this many of the slow stretches, and this near, as a share of the swings.
const MOST_SLOW_STRETCHES: usize = 24;
const IN_SIGHT: f64 = 0.25;
/// A saddle is being approached if its distance has fallen to this share.
const CLOSING_IN: f64 = 0.95;
/// Of the time that was added to the period, this share is spent within this distance of them.
const EXPLAINED: f64 = 0.6;
const BESIDE: f64 = 0.1;
/// At the limit a saddle's slowest rate keeps this share of itself. Where it does not, the period
/// grows because a rate of the model vanishes.
const STILL_A_SADDLE: f64 = 0.5;

pub struct Saddle {
    /// At the parameter's limit.
    pub state: Vec<f64>,
    /// From the last cycle, as a share of its swings.
    pub distance: f64,
}

/// The nearest first. `None` unless they account for the growth of the period from `earlier` to
/// `last`, and are still saddles at the parameter's `limit`.
pub fn approached(
    setting: &Setting,
    earlier: &Cycle,
    last: &Cycle,
    limit: f64,
) -> Option<Vec<Saddle>> {
    let [before, now] = [earlier, last].map(Course::of);
    let mut steady = SteadyEquations::new(&setting.problem_at(last.value), 1);
    let mut saddles = beside(&mut steady, &now);
    saddles.retain(|Saddle { state, distance }| {
        *distance < TOUCHING || *distance < CLOSING_IN * before.passage(state).distance
    });

    let states: Vec<&[f64]> = saddles.iter().map(|saddle| &saddle.state[..]).collect();
    let added = now.time_beside(&states, BESIDE) - before.time_beside(&states, BESIDE);
    if added < EXPLAINED * (last.period - earlier.period) {
        return None;
    }

    let mut at_limit = SteadyEquations::new(&setting.problem_at(limit), 1);
    for saddle in &mut saddles {
        let rate = slowest_rate(&mut steady, &saddle.state)?;
        saddle.state = at_limit.refine(&saddle.state, &now.swings).ok()?;
        if slowest_rate(&mut at_limit, &saddle.state)? < STILL_A_SADDLE * rate {
            return None;
        }
    }
    saddles.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    Some(saddles)
}

/// The distinct saddles beside a cycle.
fn beside(steady: &mut SteadyEquations, course: &Course) -> Vec<Saddle> {
    let mut saddles: Vec<Saddle> = Vec::new();
    for slow in course.slow_states().into_iter().take(MOST_SLOW_STRETCHES) {
        let Ok(state) = steady.refine(slow, &course.swings) else {
            continue;
        };
        let is_same = |known: &Saddle| course.distance(&known.state, &state) < TOUCHING;
        if saddles.iter().any(is_same) || slowest_rate(steady, &state).is_none() {
            continue;
        }
        let distance = course.passage(&state).distance;
        if distance < IN_SIGHT {
            saddles.push(Saddle { state, distance });
        }
    }
    saddles
}

/// The least rate of growth or decay, if there are both.
fn slowest_rate(steady: &mut SteadyEquations, state: &[f64]) -> Option<f64> {
    let roots = steady.spectrum(state).ok()?;
    let growth = roots.iter().rfind(|root| root.re > 0.0)?;
    let decay = roots.iter().find(|root| root.re < 0.0)?;
    Some(growth.re.min(-decay.re))
}

//! How long a step along a curve may be. The curve must be smooth to look at, and a step must not
//! leap over the point at which it ends.

use super::snic::LEAST_DWELL;
use super::station::{Station, Step};
use super::track::Mark;
use crate::language::Time;

/// What one step aims at: its way as a share of the box, and its bend on the surface of cycles.
const TRAVEL: f64 = 0.035;
const BEND: f64 = 0.25;
/// The angle by which the curve turns, unless it strays from the chord by less than this share of
/// the box. That lets it through a cusp.
const TURN: f64 = 0.1;
const SAGITTA: f64 = 3e-5;
/// In the logarithms of the period, of what may vanish, and of the time spent at a saddle.
const PERIOD_CHANGE: f64 = 0.15;
const SHRINKING: f64 = 0.35;
const DWELL_CHANGE: f64 = 0.3;
/// In the cosine of a pair's angle.
const COSINE_CHANGE: f64 = 0.12;
/// Halves of a turn that differ by more are in no danger of becoming alike.
const UNLIKE_HALVES: f64 = 0.3;

/// How much a step changes, where 1 is what it aims at. `marks` are those at its ends.
pub fn change(from: &Station, step: &Step, marks: [&Mark; 2]) -> f64 {
    let [before, after] = [from, &step.to].map(Station::heading);
    let speed = (before[0].hypot(before[1]) + after[0].hypot(after[1])) / 2.0;
    let travel = speed * step.length.abs();
    let sine = before[0] * after[1] - before[1] * after[0];
    let turn = sine
        .atan2(before[0] * after[0] + before[1] * after[1])
        .abs();
    let by_turn = (turn / TURN).min((travel * turn / (8.0 * SAGITTA)).sqrt());

    let growth = |measure: fn(&Mark) -> f64| (measure(marks[1]) / measure(marks[0])).ln().abs();
    let mut changes = vec![
        travel / TRAVEL,
        by_turn,
        step.bend / BEND,
        growth(|mark| mark.period) / PERIOD_CHANGE,
        growth(|mark| mark.halves.min(UNLIKE_HALVES)) / SHRINKING,
        growth(|mark| mark.dwell().max(LEAST_DWELL)) / DWELL_CHANGE,
    ];
    let abilities = from.solution.equations.varied().problem.model().abilities();
    if abilities.has_equilibria && abilities.time == Time::Continuous {
        changes.push(growth(|mark| mark.size) / SHRINKING);
    }
    if let (Some(before), Some(after)) = (marks[0].cosine, marks[1].cosine) {
        changes.push((after - before).abs() / COSINE_CHANGE);
    }
    changes.into_iter().fold(0.0, f64::max)
}

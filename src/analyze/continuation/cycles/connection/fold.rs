//! Whether a fold of equilibria appears on a family's cycles.
//!
//! Before it does, the cycle crawls through the place of the fold, and the parameter's distance falls
//! with the square of the period. So it does for a long while before a saddle loop that lies close to
//! the fold. But that cycle drops into the middle of the bottleneck, and crawls only on its way out.

use std::ops::Range;

use super::course::Course;
use crate::analyze::continuation::SpecialPoint;
use crate::analyze::cycle::Cycle;

/// The power of the period with which the distance in the parameter falls tends to 2.
const POWERS: Range<f64> = 1.8..2.4;
/// The cycle passes the fold within this share of its swings.
const BESIDE: f64 = 0.03;
/// The crawl is looked at this share of the period before and after that. It leaves room for the
/// bottlenecks of a few more folds that mirror this one.
const LOOK: f64 = 0.1;
/// There the cycle is on opposite sides, to this cosine, and equally far off, to this factor.
const OPPOSITE: f64 = -0.9;
const EQUALLY_FAR: f64 = 2.0;

/// `earlier` has a shorter period than `last`.
pub fn is_on_cycle(fold: &SpecialPoint, earlier: &Cycle, last: &Cycle) -> bool {
    let approach = (earlier.value - fold.value) / (last.value - fold.value);
    let power = approach.ln() / (last.period / earlier.period).ln();
    POWERS.contains(&power) && crawls_through(last, &fold.state)
}

fn crawls_through(cycle: &Cycle, state: &[f64]) -> bool {
    let course = Course::of(cycle);
    let passage = course.passage(state);
    let [before, middle, after] =
        [-LOOK, 0.0, LOOK].map(|share| course.state_at(passage.time + share * cycle.period));
    let [way_in, way_out] = [&before, &after].map(|side| course.distance(&middle, side));

    passage.distance < BESIDE
        && course.dot(&middle, &before, &after) < OPPOSITE * way_in * way_out
        && way_in.max(way_out) < EQUALLY_FAR * way_in.min(way_out)
}

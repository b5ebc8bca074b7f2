//! Points within the ranges from which Newton's method looks for equilibria.
//!
//! On a line, a scan sees every change of sign. In a few dimensions, interval bisection closes in
//! on all roots, however small their basins. Seeded random points serve where neither does.

use nalgebra::DMatrix;

use super::Effort;
use crate::analyze::algebra::null_vector;
use crate::analyze::field::right_hand_side;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::totals::Slice;
use crate::analyze::{Range, Scale, curve};
use crate::eval::Interval;
use crate::language::Time;
use crate::solve::{Complex, Problem};

/// Beyond this, each of Newton's steps is so costly that only a few seeds are tried.
pub const MANY_VARIABLES: usize = 20;

/// Whether each seed costs so much that there should be few.
pub fn are_costly(problem: &Problem) -> bool {
    problem.model().abilities().has_seasons || problem.model().dimension() > MANY_VARIABLES
}

/// With one free variable: wherever the residual changes sign or comes closest to zero, on a grid.
pub fn along_line(steady: &SteadyEquations, range: Range, period: usize) -> Vec<Vec<f64>> {
    /// The solver's tolerance in the scan, which needs little more than signs.
    const SCAN_TOLERANCE: f64 = 1e-5;

    let problem = steady.problem.with_tolerance(SCAN_TOLERANCE);
    let has_seasons = problem.model().abilities().has_seasons;
    let slice = Slice::new(&steady.totals, problem.start(), steady.totals.free());
    let xs = scan_grid(Scale::linear(range), period, has_seasons);
    let residuals = residuals_along(&problem, &slice, period, &xs);

    let mut seeds = Vec::new();
    for (at, (&x, &here)) in xs.iter().zip(&residuals).enumerate() {
        let previous = at.saturating_sub(1);
        let next = (at + 1).min(xs.len() - 1);
        let before = residuals[previous];
        let after = residuals[next];
        let is_closest =
            here * before > 0.0 && here.abs() <= before.abs() && here.abs() <= after.abs();

        if here * after < 0.0 {
            let gap = xs[next] - x;
            seeds.push(x + gap * here / (here - after));
            if !has_seasons {
                seeds.push(x + gap / 2.0);
            }
        } else if is_closest && 2.0 * here.abs() < before.abs().max(after.abs()) {
            // Two roots may hide in so deep a dip. Newton's method finds one from each side.
            seeds.extend(&xs[previous..=next]);
        } else if is_closest || here == 0.0 {
            seeds.push(x);
        }
    }
    seeds.into_iter().map(|x| slice.state(&[x])).collect()
}

/// Finer for a longer period, whose iterate has more turns, and with zero among its points.
fn scan_grid(scale: Scale, period: usize, has_seasons: bool) -> Vec<f64> {
    /// The even intervals, the decades toward zero, and the points in each decade.
    const FINE: (usize, usize, usize) = (512, 14, 8);
    const COARSE: (usize, usize, usize) = (32, 8, 5);

    let (intervals, decades, per_decade) = if has_seasons { COARSE } else { FINE };
    let mut xs = curve::grid(scale, intervals * period, decades, per_decade);
    if scale.contains(0.0) && !xs.contains(&0.0) {
        xs.insert(xs.partition_point(|&x| x < 0.0), 0.0);
    }
    xs
}

/// The rate, or the change over `period` steps, along a slice's one axis.
pub fn residuals_along(problem: &Problem, slice: &Slice, period: usize, xs: &[f64]) -> Vec<f64> {
    match problem.model().time() {
        Time::Continuous => curve::rates(problem, slice, xs),
        Time::Discrete => {
            let images = curve::images(problem, slice, period, xs);
            images.iter().zip(xs).map(|(image, x)| image - x).collect()
        }
    }
}

/// The middles of the boxes that interval arithmetic cannot rule out.
pub fn in_boxes(problem: &Problem, ranges: &[Range], effort: Effort) -> Vec<Vec<f64>> {
    /// In more dimensions the boxes reach their limit while they are still large.
    const MOST_VARIABLES: usize = 6;

    let n = ranges.len();
    if n > MOST_VARIABLES || effort.boxes == 0 {
        return Vec::new();
    }
    let Some(function) = right_hand_side(problem) else {
        return Vec::new();
    };
    let time = problem.model().time();
    let mut bounds = function.bounds();
    bounds.bind(problem.values());
    let mut images = vec![Interval::default(); n];
    let mut may_hold_root = |sides: &Vec<Interval>| {
        bounds.eval(sides, &mut images);
        let mut variables = images.iter().zip(&sides[1..]);
        variables.all(|(image, side)| may_rest(time, image, side))
    };

    // A box's first side is time.
    let mut whole = vec![Interval::point(0.0)];
    whole.extend(ranges.iter().map(|&(low, high)| Interval { low, high }));
    let mut boxes = vec![whole];
    for level in 0..effort.halvings * n {
        let halves = boxes.iter().flat_map(|sides| halve(sides, 1 + level % n));
        let survivors: Vec<_> = halves.filter(&mut may_hold_root).collect();
        if survivors.len() > effort.boxes {
            break;
        }
        boxes = survivors;
    }

    let centre = |sides: &Vec<Interval>| sides[1..].iter().map(middle).collect();
    boxes.iter().map(centre).collect()
}

/// Whether a variable within `side` can be at rest, given the bounds on its right-hand side.
fn may_rest(time: Time, image: &Interval, side: &Interval) -> bool {
    match time {
        Time::Continuous => image.contains(0.0),
        Time::Discrete => image.low <= side.high && side.low <= image.high,
    }
}

fn halve(sides: &[Interval], cut: usize) -> [Vec<Interval>; 2] {
    [sides[cut].low, sides[cut].high].map(|end| {
        let mut half = sides.to_vec();
        half[cut] = Interval::between(end, middle(&sides[cut]));
        half
    })
}

fn middle(side: &Interval) -> f64 {
    (side.low + side.high) / 2.0
}

/// Seeded random points of three sorts in turn: spread evenly, spread over orders of magnitude, and
/// with some variables at zero. Then the start, and the origin.
pub fn scattered(problem: &Problem, ranges: &[Range], effort: Effort) -> Vec<Vec<f64>> {
    /// The orders of magnitude reach down to this share of a range.
    const LEAST_SHARE: f64 = 1e-7;

    let nearest_zero = |&(low, high): &Range| 0f64.clamp(low, high);
    let mut random = fastrand::Rng::with_seed(effort.draw);
    let mut points = Vec::new();
    for index in 0..effort.scattered {
        let coordinate = |range @ &(low, high): &Range| match index % 3 {
            1 if low >= 0.0 => low + (high - low) * LEAST_SHARE.powf(random.f64().powi(2)),
            2 if random.bool() => nearest_zero(range),
            _ => low + (high - low) * random.f64(),
        };
        points.push(ranges.iter().map(coordinate).collect());
    }
    points.push(problem.start().to_vec());
    points.push(ranges.iter().map(nearest_zero).collect());
    points
}

pub fn scattered_count(problem: &Problem) -> usize {
    const WITH_MANY_VARIABLES: usize = 3;
    const WITH_SEASONS: usize = 40;
    /// For each of the 2ⁿ sets of species that may be present.
    const PER_SET: usize = 15;
    const MOST_SEEDS: usize = 1500;

    let n = problem.model().dimension();
    if n > MANY_VARIABLES {
        WITH_MANY_VARIABLES
    } else if problem.model().abilities().has_seasons {
        WITH_SEASONS
    } else {
        (PER_SET << n).min(MOST_SEEDS)
    }
}

/// Near a fold two equilibria lie close together, along the direction in which the residual changes
/// least. These points lie in that direction from one of them.
pub fn beside(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> Vec<Vec<f64>> {
    /// As shares of the sizes: for a partner that is close, and for one that is very close.
    const DISTANCES: [f64; 4] = [1e-2, -1e-2, 1e-4, -1e-4];

    let n = state.len();
    let Some((_, jacobian)) = steady.evaluate(state) else {
        return Vec::new();
    };
    let scaled = DMatrix::from_fn(n, n, |row, column| {
        Complex::from(jacobian[column * n + row] * sizes[column] / sizes[row])
    });
    let Some(direction) = null_vector(&scaled) else {
        return Vec::new();
    };
    let displaced = |distance: f64| {
        (0..n)
            .map(|index| state[index] + distance * direction[index].re * sizes[index])
            .collect()
    };
    DISTANCES.map(displaced).to_vec()
}

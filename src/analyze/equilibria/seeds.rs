//! Points from which Newton's method looks for equilibria.

use nalgebra::DMatrix;

use crate::analyze::field::Field;
use crate::analyze::linearization::null_vector;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::totals::Slice;
use crate::analyze::{Range, Scale, curve};
use crate::eval::Interval;
use crate::language::Kind;
use crate::solve::{Complex, Map, Problem};

const MOST_BOXES: usize = 300;

/// With one free variable: wherever the residual changes sign or comes closest to zero, on a grid.
pub fn along_line(steady: &SteadyEquations, range: Range, period: usize) -> Vec<Vec<f64>> {
    let problem = &steady.problem;
    let slice = Slice::new(&steady.totals, problem.start(), steady.totals.free());
    let (model, scale) = (problem.model(), Scale::linear(range));
    let mut xs = if model.kind == Kind::Generation {
        curve::grid(scale, 32 * period, 8, 5)
    } else {
        curve::grid(scale, 512 * period, 14, 8)
    };
    if scale.contains(0.0) && !xs.contains(&0.0) {
        xs.insert(xs.partition_point(|&x| x < 0.0), 0.0);
    }
    let residuals: Vec<f64> = match model.kind {
        Kind::Flow => curve::rates(problem, &slice, &xs),
        _ => curve::images(&problem.with_tolerance(1e-5), &slice, period, &xs)
            .iter()
            .zip(&xs)
            .map(|(y, x)| y - x)
            .collect(),
    };
    let mut seeds = Vec::new();
    for (at, (&x, &here)) in xs.iter().zip(&residuals).enumerate() {
        let (before, after) = (
            residuals[at.saturating_sub(1)],
            residuals[(at + 1).min(xs.len() - 1)],
        );
        if here * after < 0.0 {
            let gap = xs[at + 1] - x;
            seeds.push(x + gap * here / (here - after));
            seeds.extend((model.kind != Kind::Generation).then_some(x + gap / 2.0));
        } else if here == 0.0
            || (here * before > 0.0 && here.abs() <= before.abs() && here.abs() <= after.abs())
        {
            // Two roots may hide between grid points; Newton finds one from each side.
            let is_dip = here != 0.0 && 2.0 * here.abs() < before.abs().max(after.abs());
            seeds.extend(if is_dip {
                &xs[at.saturating_sub(1)..(at + 2).min(xs.len())]
            } else {
                &xs[at..=at]
            });
        }
    }
    seeds.into_iter().map(|x| slice.state(&[x])).collect()
}

/// The middles of the boxes that interval arithmetic cannot rule out.
pub fn in_boxes(problem: &Problem, ranges: &[Range]) -> Vec<Vec<f64>> {
    let n = ranges.len();
    let function = match problem.model().kind {
        Kind::Flow if n <= 6 => Field::of(problem).rates.clone(),
        _ => match Map::formulas(problem) {
            Some(formulas) if n <= 6 => formulas.next.clone(),
            _ => return Vec::new(),
        },
    };
    let is_map = problem.model().is_discrete();
    let mut bounds = function.bounds();
    bounds.bind(problem.values());
    let mut images = vec![Interval::default(); n];
    let whole = [Interval::point(0.0)]
        .into_iter()
        .chain(ranges.iter().map(|&(low, high)| Interval { low, high }));
    let mut boxes: Vec<Vec<Interval>> = vec![whole.collect()];
    for level in 0..16 * n {
        let side = 1 + level % n;
        let halves = boxes.iter().flat_map(|whole| {
            let Interval { low, high } = whole[side];
            [low, high].map(|end| {
                let mut half = whole.clone();
                half[side] = Interval::between(end, (low + high) / 2.0);
                half
            })
        });
        let may_hold_root = |half: &Vec<Interval>| {
            bounds.eval(half, &mut images);
            let meets = |(image, own): (&Interval, &Interval)| {
                if is_map {
                    image.low <= own.high && own.low <= image.high
                } else {
                    image.contains(0.0)
                }
            };
            images.iter().zip(&half[1..]).all(meets)
        };
        let survivors: Vec<_> = halves.filter(may_hold_root).collect();
        if survivors.len() > MOST_BOXES {
            break;
        }
        boxes = survivors;
    }
    boxes
        .iter()
        .map(|found| {
            found[1..]
                .iter()
                .map(|side| (side.low + side.high) / 2.0)
                .collect()
        })
        .collect()
}

/// Seeded random points: spread evenly, spread over orders of magnitude, and with some variables at zero.
pub fn scattered(problem: &Problem, ranges: &[Range], is_costly: bool) -> Vec<Vec<f64>> {
    let n = ranges.len();
    let count = if n > 20 {
        3
    } else if is_costly {
        40
    } else {
        (15 << n.min(8)).min(1500)
    };
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = |index: usize| -> Vec<f64> {
        let coordinate = |&(low, high): &Range| match index % 3 {
            1 if low >= 0.0 => low + (high - low) * 1e-7f64.powf(random.f64().powi(2)),
            2 if random.bool() => 0f64.clamp(low, high),
            _ => low + (high - low) * random.f64(),
        };
        ranges.iter().map(coordinate).collect()
    };
    let origin = ranges
        .iter()
        .map(|&(low, high)| 0f64.clamp(low, high))
        .collect();
    (0..count)
        .map(&mut point)
        .chain([problem.start().to_vec(), origin])
        .collect()
}

/// Near a fold two equilibria lie close together along the direction in which the residual changes least.
pub fn beside(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> Vec<Vec<f64>> {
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
    [1e-2, -1e-2, 1e-4, -1e-4].map(displaced).to_vec()
}

//! The graph of a function of one variable, sampled so that corners are sharp and jumps are left open.

use rayon::prelude::*;

use super::field::Field;
use super::totals::Slice;
use super::{Point, Scale, range_of};
use crate::eval::{Function, LANES};
use crate::solve::{Map, MapLanes, Problem};

const FIRST_SAMPLES: usize = 48;
const MOST_SAMPLES: usize = 6000;
const MOST_HALVINGS: usize = 9;
/// About half a pixel of a usual plot.
const CHORD_ERROR: f64 = 1e-3;

/// Evenly spaced on the scale, and geometrically toward a lower end of zero, where populations do much.
pub fn grid(scale: Scale, count: usize, decades: usize, per_decade: usize) -> Vec<f64> {
    let mut xs: Vec<f64> = (0..=count)
        .map(|index| scale.at(index as f64 / count as f64))
        .collect();
    if !scale.log && scale.low.abs() < 1e-3 * scale.high.abs() {
        let small = (1..=decades * per_decade)
            .map(|index| scale.high * 0.1f64.powf(index as f64 / per_decade as f64));
        xs.extend(small.filter(|&x| x > scale.low && x < scale.at(4.0 / count as f64)));
    }
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    xs
}

/// Points of `y = f(x)` in order, with a NaN at each jump. `f` takes many arguments at once.
pub fn sample(x: Scale, y: Option<Scale>, f: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Point> {
    let xs = grid(x, FIRST_SAMPLES, 3, 3);
    let ys = f(&xs);
    let y = y.unwrap_or_else(|| Scale::linear(range_of(ys.iter().copied())));
    let height = |value: f64| y.share(value).clamp(-1.0, 2.0);
    let mut points: Vec<Point> = xs.iter().zip(ys).map(|(&x, y)| [x, y]).collect();
    let is_bent = |[a, b, c]: [Point; 3]| {
        let [(ax, ay), (bx, by), (cx, cy)] =
            [a, b, c].map(|point| (x.share(point[0]), height(point[1])));
        let off_chord =
            ((cx - ax) * (by - ay) - (cy - ay) * (bx - ax)).abs() / (cx - ax).hypot(cy - ay);
        let is_edge = a[1].is_finite() != b[1].is_finite() || b[1].is_finite() != c[1].is_finite();
        off_chord > CHORD_ERROR || is_edge || (by - ay).abs().max((cy - by).abs()) > 0.1
    };
    for _ in 0..MOST_HALVINGS {
        let bent: Vec<bool> = points
            .windows(3)
            .map(|three| is_bent([three[0], three[1], three[2]]))
            .collect();
        let needs_halving = |at: &usize| bent.get(*at) == Some(&true) || (*at > 0 && bent[at - 1]);
        let gaps = (0..points.len() - 1)
            .filter(needs_halving)
            .map(|at| (x.share(points[at][0]), x.share(points[at + 1][0])));
        let middles: Vec<f64> = gaps
            .filter(|(from, to)| to - from > 2e-5)
            .map(|(from, to)| x.at((from + to) / 2.0))
            .collect();
        if middles.is_empty() || points.len() + middles.len() > MOST_SAMPLES {
            break;
        }
        points.extend(middles.iter().zip(f(&middles)).map(|(&x, y)| [x, y]));
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    }
    let rise = |at: usize| {
        points
            .get(at..at + 2)
            .map_or(0.0, |pair| height(pair[1][1]) - height(pair[0][1]))
    };
    let mut open = Vec::with_capacity(points.len());
    for (at, &point) in points.iter().enumerate() {
        open.push(point);
        let is_narrow = points
            .get(at + 1)
            .is_some_and(|next| x.share(next[0]) - x.share(point[0]) < 1e-3);
        // A steep stretch rises in several neighbouring gaps; a jump or a pole does not.
        let beside = (rise(at + 1) / rise(at)).max(
            at.checked_sub(1)
                .map_or(0.0, |before| rise(before) / rise(at)),
        );
        if is_narrow && rise(at).abs() > 0.01 && beside < 0.05 {
            open.push([point[0], f64::NAN]);
        }
    }
    open
}

/// One output of a function of time and the variables, as one variable runs through `xs`.
pub fn along(
    function: &Function,
    output: usize,
    problem: &Problem,
    state: &[f64],
    variable: Option<usize>,
    xs: &[f64],
) -> Vec<f64> {
    let mut lanes = function.lanes(problem.values());
    let mut inputs: Vec<_> = [0.0]
        .iter()
        .chain(state)
        .map(|&value| [value; LANES])
        .collect();
    let mut outputs = vec![[0.0; LANES]; function.output_count()];
    let mut ys = Vec::with_capacity(xs.len());
    for chunk in xs.chunks(LANES) {
        inputs[variable.map_or(0, |variable| 1 + variable)][..chunk.len()].copy_from_slice(chunk);
        lanes.eval(&inputs, &mut outputs);
        ys.extend(&outputs[output][..chunk.len()]);
    }
    ys
}

/// The rate of a slice's one axis, along it.
pub fn rates(problem: &Problem, slice: &Slice, xs: &[f64]) -> Vec<f64> {
    let mut evaluator = Field::of(problem).rates.evaluator(problem.values());
    let mut inputs = [&[0.0], slice.origin()].concat();
    let mut outputs = vec![0.0; slice.origin().len()];
    let rate = |&x: &f64| {
        slice
            .moved(&[x])
            .for_each(|(variable, value)| inputs[1 + variable] = value);
        evaluator.eval(&inputs, &mut outputs);
        outputs[slice.axes[0]]
    };
    xs.iter().map(rate).collect()
}

/// A map's `iterate`-th image of a slice's one axis, along it. NaN where it fails.
pub fn images(problem: &Problem, slice: &Slice, iterate: usize, xs: &[f64]) -> Vec<f64> {
    let axis = slice.axes[0];
    if let Some(mut lanes) = MapLanes::new(problem) {
        let images = xs.chunks(LANES).flat_map(|chunk| {
            lanes
                .state()
                .iter_mut()
                .zip(slice.origin())
                .for_each(|(lane, &value)| *lane = [value; LANES]);
            for (lane, &x) in chunk.iter().enumerate() {
                slice
                    .moved(&[x])
                    .for_each(|(variable, value)| lanes.state()[variable][lane] = value);
            }
            (0..iterate).for_each(|number| lanes.step(number));
            lanes.state()[axis].into_iter().take(chunk.len())
        });
        return images.collect();
    }
    let image = |map: &mut Map, &x: &f64| {
        let mut state = slice.state(&[x]);
        (0..iterate)
            .try_for_each(|number| map.step(number as f64, &mut state))
            .map_or(f64::NAN, |()| state[axis])
    };
    xs.par_iter()
        .with_min_len(4)
        .map_init(|| Map::new(problem), image)
        .collect()
}

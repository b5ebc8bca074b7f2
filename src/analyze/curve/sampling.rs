//! Samples a graph so that its corners are sharp and its jumps are left open.
//!
//! Intervals are halved wherever the graph is bent as the plot shows it. All of one round are
//! evaluated together, which suits vector lanes and threads better than a recursion would.

use crate::analyze::{Point, Scale, range_of};

/// The first grid: its even intervals, its decades toward zero, and the points in each decade.
const FIRST_INTERVALS: usize = 48;
const FIRST_DECADES: usize = 3;
const FIRST_PER_DECADE: usize = 3;
const MOST_SAMPLES: usize = 6000;
const MOST_HALVINGS: usize = 9;

// Lengths from here on are shares of the plot.

/// About half a pixel of a usual plot.
const CHORD_ERROR: f64 = 1e-3;
/// An interval that rises more is halved even where the graph looks straight, as it may hold a
/// jump.
const LARGEST_RISE: f64 = 0.1;
/// No narrower interval is halved.
const LEAST_WIDTH: f64 = 2e-5;
/// A jump is an interval narrower than this, that rises by more than this…
const JUMP_WIDTH: f64 = 1e-3;
const JUMP_RISE: f64 = 0.01;
/// …while its neighbours rise by less than this share of that. On a steep stretch they rise too.
const NEIGHBOUR_RISE: f64 = 0.05;

/// Evenly spaced on the scale, and geometrically toward a lower end of zero, where populations do
/// much.
pub fn grid(scale: Scale, intervals: usize, decades: usize, per_decade: usize) -> Vec<f64> {
    /// A lower end below this share of the upper one is as good as zero.
    const NEAR_ZERO: f64 = 1e-3;
    /// Geometric points are added only within this many of the even intervals.
    const REFINED_INTERVALS: f64 = 4.0;

    let mut xs: Vec<f64> = (0..=intervals)
        .map(|index| scale.at(index as f64 / intervals as f64))
        .collect();
    if !scale.log && scale.low.abs() < NEAR_ZERO * scale.high.abs() {
        let limit = scale.at(REFINED_INTERVALS / intervals as f64);
        for index in 1..=decades * per_decade {
            let x = scale.high * 0.1f64.powf(index as f64 / per_decade as f64);
            if scale.low < x && x < limit {
                xs.push(x);
            }
        }
    }
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    xs
}

/// Points of `y = f(x)` in order, with a NaN at each jump. `f` takes many arguments at once.
/// Without a scale for `y`, the plot is taken to fit the graph.
pub fn sample(x: Scale, y: Option<Scale>, f: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Point> {
    let evaluate = |xs: Vec<f64>| {
        let ys = f(&xs);
        xs.into_iter().zip(ys).map(|(x, y)| [x, y])
    };
    let first = grid(x, FIRST_INTERVALS, FIRST_DECADES, FIRST_PER_DECADE);
    let mut points: Vec<Point> = evaluate(first).collect();
    let y = y.unwrap_or_else(|| Scale::linear(range_of(points.iter().map(|point| point[1]))));
    let plot = Plot { x, y };

    for _ in 0..MOST_HALVINGS {
        let middles = plot.middles_of_bends(&points);
        if middles.is_empty() || points.len() + middles.len() > MOST_SAMPLES {
            break;
        }
        points.extend(evaluate(middles));
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    }
    plot.open_jumps(&points)
}

struct Plot {
    x: Scale,
    y: Scale,
}

impl Plot {
    /// A point as shares of the plot. What lies more than a plot's height outside it counts as
    /// flat.
    fn shares(&self, [x, y]: Point) -> Point {
        [self.x.share(x), self.y.share(y).clamp(-1.0, 2.0)]
    }

    /// The arguments that halve the intervals on both sides of each bend.
    fn middles_of_bends(&self, points: &[Point]) -> Vec<f64> {
        let mut is_bend = vec![false; points.len()];
        for (first, three) in points.windows(3).enumerate() {
            is_bend[first + 1] = self.is_bent([three[0], three[1], three[2]]);
        }

        let mut middles = Vec::new();
        for (first, pair) in points.windows(2).enumerate() {
            if is_bend[first] || is_bend[first + 1] {
                let from = self.x.share(pair[0][0]);
                let to = self.x.share(pair[1][0]);
                if to - from > LEAST_WIDTH {
                    middles.push(self.x.at((from + to) / 2.0));
                }
            }
        }
        middles
    }

    fn is_bent(&self, three: [Point; 3]) -> bool {
        let [[ax, ay], [bx, by], [cx, cy]] = three.map(|point| self.shares(point));
        let cross_product = (cx - ax) * (by - ay) - (cy - ay) * (bx - ax);
        let off_chord = cross_product.abs() / (cx - ax).hypot(cy - ay);
        let rise = (by - ay).abs().max((cy - by).abs());
        let is_defined = three.map(|[_, y]| y.is_finite());
        let is_edge = is_defined[0] != is_defined[1] || is_defined[1] != is_defined[2];
        off_chord > CHORD_ERROR || rise > LARGEST_RISE || is_edge
    }

    /// The points with a NaN at each jump or pole.
    fn open_jumps(&self, points: &[Point]) -> Vec<Point> {
        let shares: Vec<Point> = points.iter().map(|&point| self.shares(point)).collect();
        let mut open = Vec::with_capacity(points.len());
        for (index, &point) in points.iter().enumerate() {
            open.push(point);
            if index + 1 < points.len() && is_jump(&shares, index) {
                open.push([point[0], f64::NAN]);
            }
        }
        open
    }
}

/// Whether the graph jumps between the point at `index` and the next.
fn is_jump(shares: &[Point], index: usize) -> bool {
    let rise = |first: usize| shares[first + 1][1] - shares[first][1];
    let own = rise(index);
    let before = if index > 0 { rise(index - 1) } else { 0.0 };
    let after = if index + 2 < shares.len() {
        rise(index + 1)
    } else {
        0.0
    };

    let is_narrow = shares[index + 1][0] - shares[index][0] < JUMP_WIDTH;
    is_narrow && own.abs() > JUMP_RISE && (after / own).max(before / own) < NEIGHBOUR_RISE
}

//! Drops the points of a long curve that no screen or page could show, and keeps every spike.
//!
//! All methods work on a grid of cells over the plot, each finer than a pixel, in one pass.

use super::marks::{GAP, Shape};
use crate::analyze::{Point, Scale};

/// Curves up to this long are left whole.
const SHORT: usize = 6000;
/// More dots than this are thinned on a coarser grid.
const DENSE: usize = 20 * SHORT;
const CELLS: [usize; 2] = [1500, 1000];
/// The grid reaches this share of the plot beyond each side, and so has this width.
const MARGIN: f64 = 0.1;
const WIDTH: f64 = 1.2;
/// Bridging this many repeated points costs less than lifting the pen.
const MOST_BRIDGED: usize = 3;

type Cell = [i32; 2];

pub fn shape(scales: [Scale; 2], shape: &mut Shape) {
    match shape {
        Shape::Line(points) | Shape::Path(points) => *points = line(scales, std::mem::take(points)),
        Shape::Dots(points, _) => *points = dots(scales, std::mem::take(points)),
        Shape::Arrows(_)
        | Shape::Image(_)
        | Shape::Rule(..)
        | Shape::Region(..)
        | Shape::Label(..) => {}
    }
}

/// The first dot in each block of cells.
pub fn dots(scales: [Scale; 2], mut points: Vec<Point>) -> Vec<Point> {
    if points.len() <= SHORT {
        return points;
    }
    let block_side = if points.len() > DENSE { 6 } else { 3 };
    let mut visited = Visited::new();
    points.retain(|&point| {
        is_finite(point) && visited.visit(cell(scales, point).map(|index| index / block_side))
    });
    points
}

fn line(scales: [Scale; 2], points: Vec<Point>) -> Vec<Point> {
    if points.len() <= SHORT {
        points
    } else if points.is_sorted_by(|a, b| a[0] <= b[0]) {
        by_columns(scales, &points)
    } else {
        by_novelty(scales, &points)
    }
}

/// The first, lowest, highest and last point of each column, as in the M4 aggregation.
fn by_columns(scales: [Scale; 2], points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    let mut rest = points;
    while let Some(&first) = rest.first() {
        let column = cell(scales, first)[0];
        let count = rest.partition_point(|&point| cell(scales, point)[0] <= column);
        let (within, later) = rest.split_at(count.max(1));

        let extreme = |sign: f64| {
            (0..within.len())
                .max_by(|&a, &b| (sign * within[a][1]).total_cmp(&(sign * within[b][1])))
                .unwrap_or(0)
        };
        let mut chosen = vec![0, extreme(1.0), extreme(-1.0), within.len() - 1];
        chosen.sort_unstable();
        chosen.dedup();
        kept.extend(chosen.into_iter().map(|index| within[index]));
        rest = later;
    }
    kept
}

/// Only the stretches that pass through a cell which the curve has not yet visited.
fn by_novelty(scales: [Scale; 2], points: &[Point]) -> Vec<Point> {
    let mut visited = Visited::new();
    let mut kept = Vec::new();
    // The first few points since the curve last met a new cell.
    let mut repeats: Vec<Point> = Vec::new();
    let mut last: Option<(Point, Cell)> = None;

    for &point in points {
        let here = cell(scales, point);
        let (Some((from, there)), true) = (last, is_finite(point)) else {
            last = is_finite(point).then_some((point, here));
            repeats.clear();
            kept.push(point);
            continue;
        };
        if steps_between(there, here) < 2 {
            continue;
        }

        if visited.visit_segment(there, here) {
            if repeats.len() > MOST_BRIDGED {
                repeats = vec![GAP, from];
            }
            kept.append(&mut repeats);
            kept.push(point);
        } else if repeats.len() <= MOST_BRIDGED {
            repeats.push(point);
        }
        last = Some((point, here));
    }
    kept
}

fn is_finite([x, y]: Point) -> bool {
    (x + y).is_finite()
}

/// All that lies beyond the grid falls in its outermost cells.
fn cell(scales: [Scale; 2], point: Point) -> Cell {
    [0, 1].map(|axis| {
        let count = CELLS[axis] as f64;
        let share = (scales[axis].share(point[axis]) + MARGIN) / WIDTH;
        (share * count).clamp(0.0, count - 1.0) as i32
    })
}

fn steps_between(from: Cell, to: Cell) -> i32 {
    (to[0] - from[0]).abs().max((to[1] - from[1]).abs())
}

/// One bit for each cell.
struct Visited(Vec<u64>);

impl Visited {
    fn new() -> Self {
        Self(vec![0; (CELLS[0] * CELLS[1]).div_ceil(64)])
    }

    /// Marks a cell; true if it was new.
    fn visit(&mut self, [x, y]: Cell) -> bool {
        let index = y as usize * CELLS[0] + x as usize;
        let word = &mut self.0[index / 64];
        let bit = 1 << (index % 64);
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    /// Marks the cells after `from` on the way to `to`; true if any was new.
    fn visit_segment(&mut self, from: Cell, to: Cell) -> bool {
        let steps = steps_between(from, to);
        let mut has_new = false;
        for step in 1..=steps {
            let along = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * step / steps);
            has_new |= self.visit(along);
        }
        has_new
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_every_spike() {
        let wavy = |index: f64| [index / 2e5, 0.3 + 0.1 * index.sin()];
        let circling = |index: f64| {
            let (sine, cosine) = (index / 50.0).sin_cos();
            [0.5 + 0.2 * cosine, 0.5 + 0.2 * sine]
        };
        let mut wavy: Vec<Point> = (0..200_000).map(f64::from).map(wavy).collect();
        let mut circling: Vec<Point> = (0..200_000).map(f64::from).map(circling).collect();
        wavy[123_457][1] = 1.0;
        circling[123_457] = [0.5, 1.0];

        for points in [wavy, circling] {
            let thinned = line([Scale::linear((0.0, 1.0)); 2], points);
            assert!(thinned.len() < 15_000, "{}", thinned.len());
            assert!(thinned.iter().any(|point| point[1] == 1.0));
        }
    }
}

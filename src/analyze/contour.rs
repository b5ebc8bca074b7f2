//! The curves on which a function of two variables is zero, by marching squares.

use std::collections::HashMap;

use super::{Point, Scale};
use crate::solve::bracket_root;

/// Grid points along each side; a multiple of the number of lanes.
pub const GRID: usize = 96;

/// Just beyond the view, and off round numbers, so that no grid line falls on an axis or a pole.
pub fn grid_line(scale: Scale, index: usize) -> f64 {
    scale.at((index as f64 - 0.618) / (GRID as f64 - 2.3))
}

/// `values` holds `f` on the grid, row by row. A crossing counts only if `is_zero` accepts it, given the
/// point and the two grid points beside it: a change of sign may also be a pole or a jump.
pub fn zero_curves(
    view: [Scale; 2],
    values: &[f64],
    mut f: impl FnMut(Point) -> f64,
    mut is_zero: impl FnMut([Point; 3]) -> bool,
) -> Vec<Vec<Point>> {
    let lines = view.map(|scale| (0..GRID).map(|index| grid_line(scale, index)).collect::<Vec<f64>>());
    let corner = |at: usize| [lines[0][at % GRID], lines[1][at / GRID]];
    let mut points: Vec<Point> = Vec::new();
    // An edge is its first grid point and its direction.
    let mut on_edge: HashMap<(usize, usize), usize> = HashMap::new();
    for at in 0..GRID * GRID {
        for (axis, other) in [(0, at + 1), (1, at + GRID)] {
            let is_edge = other < GRID * GRID && (axis == 1 || other % GRID != 0);
            if !is_edge || (values[at] > 0.0) == (values[other] > 0.0) || (values[at] + values[other]).is_nan() {
                continue;
            }
            let (from, to) = (corner(at), corner(other));
            let moved = |position: f64| if axis == 0 { [position, from[1]] } else { [from[0], position] };
            let (mut near, mut far) = ((from[axis], values[at]), (to[axis], values[other]));
            if far.1 == 0.0 {
                std::mem::swap(&mut near, &mut far);
            }
            let point = moved(bracket_root(|position| f(moved(position)), near, far, 1e-6 * (to[axis] - from[axis])).0);
            if is_zero([point, from, to]) {
                on_edge.insert((at, axis), points.len());
                points.push(point);
            }
        }
    }
    let mut cells: Vec<usize> = on_edge
        .keys()
        .flat_map(|&(at, axis)| [Some(at), at.checked_sub(if axis == 0 { GRID } else { 1 })])
        .flatten()
        .collect();
    cells.sort_unstable();
    cells.dedup();
    let mut neighbours = vec![Vec::new(); points.len()];
    for at in cells.into_iter().filter(|at| at % GRID + 1 < GRID && at / GRID + 1 < GRID) {
        let around = [(at, 0), (at + 1, 1), (at + GRID, 0), (at, 1)];
        let found: Vec<usize> = around.iter().filter_map(|edge| on_edge.get(edge).copied()).collect();
        let pairs = match found[..] {
            [a, b] => vec![(a, b)],
            [bottom, right, top, left] => {
                // Two branches pass; the sign where they come closest says which corners they cut off.
                let between = [(points[bottom][0] + points[top][0]) / 2.0, (points[left][1] + points[right][1]) / 2.0];
                if (f(between) > 0.0) == (values[at] > 0.0) {
                    vec![(bottom, right), (top, left)]
                } else {
                    vec![(bottom, left), (top, right)]
                }
            }
            _ => Vec::new(),
        };
        for (a, b) in pairs {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
    }
    chains(&points, neighbours)
}

/// Joins linked points into curves: first those with ends, then the closed ones.
fn chains(points: &[Point], mut neighbours: Vec<Vec<usize>>) -> Vec<Vec<Point>> {
    let mut curves = Vec::new();
    for links in [1, 2] {
        for start in 0..points.len() {
            if neighbours[start].len() != links {
                continue;
            }
            let (mut curve, mut at) = (vec![points[start]], start);
            while let Some(next) = neighbours[at].pop() {
                neighbours[next].retain(|&other| other != at);
                curve.push(points[next]);
                at = next;
            }
            curves.push(curve);
        }
    }
    curves
}

//! The curves on which a function of two variables is zero, by marching squares.
//!
//! Signs on the grid miss a curve that only touches zero, and two that lie within a cell of each other. So the
//! edges along each narrow valley get a closer look, which then follows what it finds from cell to cell.

mod edge;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashSet};

use self::edge::{Edge, Zeros};
use super::{Point, Scale};

/// Grid points along each side; a multiple of the number of lanes.
pub const GRID: usize = 96;
/// Beside a zero, even at the cusp of a cube root, one grid value is less than this share of the next.
const VALLEY_DEPTH: f64 = 0.75;

pub trait Surface {
    fn value(&mut self, point: Point) -> f64;
    fn slope(&mut self, point: Point, axis: usize) -> f64;
    /// A bound on the error in the value.
    fn rounding(&mut self, point: Point) -> f64;
    /// Whether what was found between two grid points is a zero, and not a pole or a jump.
    fn is_zero(&mut self, point: Point, ends: [Point; 2]) -> bool;
}

/// Just beyond the view, and off round numbers, so that no grid point falls on an axis, a diagonal or a pole.
pub fn grid_lines(view: [Scale; 2]) -> [Vec<f64>; 2] {
    const OFFSETS: [f64; 2] = [0.618_034, 0.732_051];
    [0, 1].map(|axis| {
        (0..GRID)
            .map(|index| view[axis].at((index as f64 - OFFSETS[axis]) / (GRID as f64 - 2.3)))
            .collect()
    })
}

/// An edge's first grid point, and its direction.
type EdgeKey = (usize, usize);

const STRIDES: [usize; 2] = [1, GRID];

/// The index of a grid point along an axis.
fn index(at: usize, axis: usize) -> usize {
    at / STRIDES[axis] % GRID
}

/// A cell is known by its first corner. Its edges come in order around it.
fn edges_of(cell: usize) -> [EdgeKey; 4] {
    [(cell, 0), (cell + 1, 1), (cell + GRID, 0), (cell, 1)]
}

fn cells_beside((at, axis): EdgeKey) -> impl Iterator<Item = usize> {
    let across = 1 - axis;
    let before = (index(at, across) > 0).then(|| at - STRIDES[across]);
    before
        .into_iter()
        .chain((index(at, across) + 1 < GRID).then_some(at))
}

struct Grid<'a> {
    lines: &'a [Vec<f64>; 2],
    values: &'a [f64],
}

impl Grid<'_> {
    fn edge(&self, (at, axis): EdgeKey) -> Edge {
        let corners = [at, at + STRIDES[axis]];
        let ends = corners.map(|at| [self.lines[0][at % GRID], self.lines[1][at / GRID]]);
        Edge {
            ends,
            values: corners.map(|at| self.values[at]),
            axis,
        }
    }

    fn zeros(&self, surface: &mut impl Surface) -> BTreeMap<EdgeKey, Zeros> {
        let mut zeros = BTreeMap::new();
        let mut suspects = Vec::new();
        for (axis, stride) in STRIDES.into_iter().enumerate() {
            for at in (0..GRID * GRID).filter(|&at| index(at, axis) + 1 < GRID) {
                let (here, next) = (self.values[at], self.values[at + stride]);
                if here * next > 0.0 {
                    if index(at, axis) > 0 && is_valley([self.values[at - stride], here, next]) {
                        suspects.extend([(at - stride, axis), (at, axis)]);
                    }
                } else if let Some(crossing) = self.edge((at, axis)).crossing(surface) {
                    zeros.insert(
                        (at, axis),
                        Zeros {
                            crossings: vec![crossing],
                            touches: Vec::new(),
                        },
                    );
                }
            }
        }
        let mut examined = HashSet::new();
        while let Some(key) = suspects.pop() {
            if examined.insert(key)
                && let Some(found) = self.edge(key).zeros(surface)
                && (found.crossings.len() > 1 || !found.touches.is_empty())
            {
                zeros.insert(key, found);
                suspects.extend(cells_beside(key).flat_map(edges_of));
            }
        }
        zeros
    }
}

fn is_valley(values: [f64; 3]) -> bool {
    let [before, here, after] = values.map(f64::abs);
    here <= before.min(after)
        && here < VALLEY_DEPTH * before.max(after)
        && values[0] * values[1] > 0.0
}

/// A zero on the border of a cell.
#[derive(Clone, Copy)]
struct Vertex {
    number: usize,
    point: Point,
    /// The place of its edge around the cell.
    side: usize,
}

/// `values` holds the surface on the grid, row by row.
pub fn zero_curves(
    lines: &[Vec<f64>; 2],
    values: &[f64],
    surface: &mut impl Surface,
) -> Vec<Vec<Point>> {
    let zeros = Grid { lines, values }.zeros(surface);
    let mut points = Vec::new();
    // The crossings and the touches of each cell.
    let mut cells: BTreeMap<usize, [Vec<Vertex>; 2]> = BTreeMap::new();
    for (key, Zeros { crossings, touches }) in zeros {
        for (kind, found) in [crossings, touches].into_iter().enumerate() {
            for point in found {
                for cell in cells_beside(key) {
                    let side = edges_of(cell)
                        .iter()
                        .take_while(|&&edge| edge != key)
                        .count();
                    cells.entry(cell).or_default()[kind].push(Vertex {
                        number: points.len(),
                        point,
                        side,
                    });
                }
                points.push(point);
            }
        }
    }
    let mut neighbours = vec![Vec::new(); points.len()];
    for (cell, [crossings, touches]) in cells {
        for [a, b] in [
            pair_crossings(crossings, values[cell], surface),
            pair_closest(touches, surface),
        ]
        .concat()
        {
            neighbours[a.number].push(b.number);
            neighbours[b.number].push(a.number);
        }
    }
    chains(&points, neighbours)
}

/// `corner` is the value at the cell's first corner.
fn pair_crossings(
    mut crossings: Vec<Vertex>,
    corner: f64,
    surface: &mut impl Surface,
) -> Vec<[Vertex; 2]> {
    crossings.sort_by_key(|crossing| crossing.side);
    match crossings[..] {
        [a, b] => vec![[a, b]],
        [bottom, right, top, left]
            if [bottom.side, right.side, top.side, left.side] == [0, 1, 2, 3] =>
        {
            // Two branches pass; the sign where they come closest says which corners they cut off.
            let between = [
                bottom.point[0].midpoint(top.point[0]),
                left.point[1].midpoint(right.point[1]),
            ];
            if (surface.value(between) > 0.0) == (corner > 0.0) {
                vec![[bottom, right], [top, left]]
            } else {
                vec![[bottom, left], [top, right]]
            }
        }
        _ if crossings.len().is_multiple_of(2) => pair_closest(crossings, surface),
        // A curve ends here, at a pole or a jump.
        _ => Vec::new(),
    }
}

/// Joins first the vertices whose chord keeps closest to zero, and last those that share an edge.
fn pair_closest(vertices: Vec<Vertex>, surface: &mut impl Surface) -> Vec<[Vertex; 2]> {
    let mut chords = Vec::new();
    for (at, &a) in vertices.iter().enumerate() {
        for &b in &vertices[..at] {
            let miss = surface
                .value([0, 1].map(|axis| a.point[axis].midpoint(b.point[axis])))
                .abs();
            chords.push((a.side == b.side, miss, [a, b]));
        }
    }
    chords.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut pairs: Vec<[Vertex; 2]> = Vec::new();
    for (_, _, chord) in chords {
        if !pairs
            .as_flattened()
            .iter()
            .any(|taken| chord.iter().any(|end| end.number == taken.number))
        {
            pairs.push(chord);
        }
    }
    pairs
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

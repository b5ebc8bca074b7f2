//! Links the zeros on the grid's edges into curves: in pairs within each cell, and then end to end.

use std::collections::BTreeMap;

use super::Surface;
use super::edge::Zeros;
use super::grid::{EdgeKey, cells_beside, edges_of};
use crate::analyze::Point;

/// A zero on the border of a cell.
#[derive(Clone, Copy)]
struct Vertex {
    /// Among the zeros of the whole grid.
    number: usize,
    point: Point,
    /// The place of its edge around the cell.
    side: usize,
}

/// A curve that crosses zero is never joined to one that touches it.
#[derive(Default)]
struct Cell {
    crossings: Vec<Vertex>,
    touches: Vec<Vertex>,
}

/// `values` holds the surface on the grid.
pub fn curves(
    zeros: BTreeMap<EdgeKey, Zeros>,
    values: &[f64],
    surface: &mut impl Surface,
) -> Vec<Vec<Point>> {
    let (points, cells) = sort_into_cells(zeros);
    let mut neighbours = vec![Vec::new(); points.len()];
    for (corner, cell) in cells {
        let mut pairs = pair_crossings(cell.crossings, values[corner], surface);
        pairs.extend(pair_closest(&cell.touches, surface));
        for [a, b] in pairs {
            neighbours[a.number].push(b.number);
            neighbours[b.number].push(a.number);
        }
    }
    chains(&points, neighbours)
}

/// All zeros by their numbers, and the cells that have any by their first corners.
fn sort_into_cells(zeros: BTreeMap<EdgeKey, Zeros>) -> (Vec<Point>, BTreeMap<usize, Cell>) {
    let mut points = Vec::new();
    let mut cells: BTreeMap<usize, Cell> = BTreeMap::new();
    for (edge, Zeros { crossings, touches }) in zeros {
        let first_crossing = points.len();
        points.extend(crossings);
        let first_touch = points.len();
        points.extend(touches);

        for corner in cells_beside(edge) {
            let side = edges_of(corner)
                .iter()
                .take_while(|&&other| other != edge)
                .count();
            let vertex = |number: usize| Vertex {
                number,
                point: points[number],
                side,
            };
            let cell = cells.entry(corner).or_default();
            cell.crossings
                .extend((first_crossing..first_touch).map(vertex));
            cell.touches.extend((first_touch..points.len()).map(vertex));
        }
    }
    (points, cells)
}

/// `corner` is the value at the cell's first corner.
fn pair_crossings(
    mut crossings: Vec<Vertex>,
    corner: f64,
    surface: &mut impl Surface,
) -> Vec<[Vertex; 2]> {
    crossings.sort_by_key(|crossing| crossing.side);
    let is_one_on_each_side = crossings.iter().map(|crossing| crossing.side).eq(0..4);
    match crossings[..] {
        [a, b] => vec![[a, b]],
        [bottom, right, top, left] if is_one_on_each_side => {
            // Two branches pass. The sign where they come closest says which corners they cut off.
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
        _ if crossings.len().is_multiple_of(2) => pair_closest(&crossings, surface),
        // A curve ends here, at a pole or a jump.
        _ => Vec::new(),
    }
}

/// Joins first the vertices whose chord keeps closest to zero, and last those that share an edge.
fn pair_closest(vertices: &[Vertex], surface: &mut impl Surface) -> Vec<[Vertex; 2]> {
    struct Chord {
        ends: [Vertex; 2],
        is_on_edge: bool,
        /// The size of the surface at its middle.
        miss: f64,
    }

    let mut chords = Vec::new();
    for (index, &a) in vertices.iter().enumerate() {
        for &b in &vertices[..index] {
            let middle = [0, 1].map(|axis| a.point[axis].midpoint(b.point[axis]));
            chords.push(Chord {
                ends: [a, b],
                is_on_edge: a.side == b.side,
                miss: surface.value(middle).abs(),
            });
        }
    }
    chords.sort_by(|a, b| {
        a.is_on_edge
            .cmp(&b.is_on_edge)
            .then(a.miss.total_cmp(&b.miss))
    });

    let mut pairs: Vec<[Vertex; 2]> = Vec::new();
    for chord in chords {
        let taken = pairs.as_flattened();
        let is_taken = |end: &Vertex| taken.iter().any(|other| other.number == end.number);
        if !chord.ends.iter().any(is_taken) {
            pairs.push(chord.ends);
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
            let mut curve = vec![points[start]];
            let mut at = start;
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

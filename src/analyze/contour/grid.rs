//! The grid over a view, and which of its edges have zeros.
//!
//! Signs at the grid points miss a curve that only touches zero, and two that lie within a cell of
//! each other. So the edges along each narrow valley get a closer look, which then follows what it
//! finds from cell to cell.

use std::collections::{BTreeMap, HashSet};

use super::Surface;
use super::edge::{Edge, Zeros};
use crate::analyze::Scale;

/// Grid points along each side; a multiple of the number of lanes.
const SIDE: usize = 96;
/// From one grid point to the next along each axis.
const STRIDES: [usize; 2] = [1, SIDE];
/// Beside a zero, even at the cusp of a cube root, one grid value is less than this share of the
/// next.
const VALLEY_DEPTH: f64 = 0.75;

/// The grid's coordinates along each axis.
pub fn grid_lines(view: [Scale; 2]) -> [Vec<f64>; 2] {
    /// In cells: how far the grid starts before the view, and the width of the view.
    /// None is round, so that no grid point falls on an axis, a diagonal or a pole.
    const OFFSETS: [f64; 2] = [0.618_034, 0.732_051];
    const CELLS_IN_VIEW: f64 = SIDE as f64 - 2.3;

    [0, 1].map(|axis| {
        let line = |index: usize| view[axis].at((index as f64 - OFFSETS[axis]) / CELLS_IN_VIEW);
        (0..SIDE).map(line).collect()
    })
}

/// An edge's first grid point, and the axis along which it runs.
pub type EdgeKey = (usize, usize);

/// A cell is known by its first corner. Its edges come in order around it.
pub fn edges_of(cell: usize) -> [EdgeKey; 4] {
    [(cell, 0), (cell + 1, 1), (cell + SIDE, 0), (cell, 1)]
}

/// Two cells, or one at the border of the grid.
pub fn cells_beside((at, axis): EdgeKey) -> impl Iterator<Item = usize> {
    let across = 1 - axis;
    let before = (index(at, across) > 0).then(|| at - STRIDES[across]);
    let after = (index(at, across) + 1 < SIDE).then_some(at);
    [before, after].into_iter().flatten()
}

/// The index of a grid point along an axis.
fn index(at: usize, axis: usize) -> usize {
    at / STRIDES[axis] % SIDE
}

pub struct Grid<'a> {
    pub lines: &'a [Vec<f64>; 2],
    /// Row by row.
    pub values: &'a [f64],
}

impl Grid<'_> {
    /// The zeros of each edge that has any.
    pub fn zeros(&self, surface: &mut impl Surface) -> BTreeMap<EdgeKey, Zeros> {
        let mut zeros = BTreeMap::new();
        let mut in_valleys = Vec::new();
        for (axis, stride) in STRIDES.into_iter().enumerate() {
            for at in (0..SIDE * SIDE).filter(|&at| index(at, axis) + 1 < SIDE) {
                let here = self.values[at];
                let next = self.values[at + stride];
                if here * next > 0.0 {
                    if index(at, axis) > 0 && is_valley([self.values[at - stride], here, next]) {
                        in_valleys.extend([(at - stride, axis), (at, axis)]);
                    }
                } else if let Some(crossing) = self.edge((at, axis)).crossing(surface) {
                    zeros.insert((at, axis), Zeros::one_crossing(crossing));
                }
            }
        }
        self.look_closer(in_valleys, surface, &mut zeros);
        zeros
    }

    /// Examines these edges, and the neighbours of each that has more than its ends' signs showed.
    fn look_closer(
        &self,
        mut pending: Vec<EdgeKey>,
        surface: &mut impl Surface,
        zeros: &mut BTreeMap<EdgeKey, Zeros>,
    ) {
        let mut examined = HashSet::new();
        while let Some(key) = pending.pop() {
            if examined.insert(key)
                && let Some(found) = self.edge(key).zeros(surface)
                && (found.crossings.len() > 1 || !found.touches.is_empty())
            {
                zeros.insert(key, found);
                pending.extend(cells_beside(key).flat_map(edges_of));
            }
        }
    }

    fn edge(&self, (at, axis): EdgeKey) -> Edge {
        let corners = [at, at + STRIDES[axis]];
        Edge {
            ends: corners.map(|at| [self.lines[0][at % SIDE], self.lines[1][at / SIDE]]),
            values: corners.map(|at| self.values[at]),
            axis,
        }
    }
}

/// Whether the middle of three values in a row comes markedly closest to zero, without a change of
/// sign.
fn is_valley(values: [f64; 3]) -> bool {
    let [before, here, after] = values.map(f64::abs);
    here <= before.min(after)
        && here < VALLEY_DEPTH * before.max(after)
        && values[0] * values[1] > 0.0
}

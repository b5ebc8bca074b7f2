//! The curves on which a function of two variables is zero, by marching squares.
//!
//! Unlike following a curve from a seed, a grid finds every branch in the view at a fixed cost.
//! `grid` finds the edges that have zeros, `edge` locates them on one edge, and `join` links them
//! into curves.

mod edge;
mod grid;
mod join;
#[cfg(test)]
mod tests;

use self::grid::Grid;
pub use self::grid::grid_lines;
use super::Point;

/// A function of two variables.
pub trait Surface {
    fn value(&mut self, point: Point) -> f64;

    fn slope(&mut self, point: Point, axis: usize) -> f64;

    /// A bound on the error in the value.
    fn rounding(&mut self, point: Point) -> f64;

    /// Whether what was found between two grid points is a zero, and not a pole or a jump.
    fn is_zero(&mut self, point: Point, ends: [Point; 2]) -> bool;
}

/// `lines` come from [`grid_lines`], and `values` holds the surface on their grid, row by row.
pub fn zero_curves(
    lines: &[Vec<f64>; 2],
    values: &[f64],
    surface: &mut impl Surface,
) -> Vec<Vec<Point>> {
    let zeros = Grid { lines, values }.zeros(surface);
    join::curves(zeros, values, surface)
}

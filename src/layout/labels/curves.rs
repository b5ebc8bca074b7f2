//! Where the curves of a plot are, for labels to keep off them.

use crate::layout::drawing::{Pixel, Primitive, Rect, distance};

/// The squares of a grid over the plot that curves pass through.
pub struct Curves {
    plot: Rect,
    side: f32,
    columns: usize,
    is_crossed: Vec<bool>,
}

impl Curves {
    /// Bounds the work on a very large page.
    const MOST_SQUARES_ACROSS: f32 = 300.0;

    pub fn among(primitives: &[Primitive], plot: Rect, size: f32) -> Self {
        let side = (size / 3.0).max(plot.width().max(plot.height()) / Self::MOST_SQUARES_ACROSS);
        let [columns, rows] =
            [plot.width(), plot.height()].map(|length| (length / side) as usize + 1);
        let mut curves = Self {
            plot,
            side,
            columns,
            is_crossed: vec![false; columns * rows],
        };
        for primitive in primitives {
            if let Primitive::Line { points, .. } = primitive {
                for pair in points.windows(2) {
                    curves.cross(pair[0], pair[1]);
                }
            }
        }
        curves
    }

    fn square(&self, at: Pixel) -> [usize; 2] {
        let [x, y] = self.plot.nearest(at);
        [x - self.plot.left, y - self.plot.top].map(|length| (length / self.side) as usize)
    }

    fn cross(&mut self, from: Pixel, to: Pixel) {
        let steps = (distance(from, to) / self.side) as usize + 1;
        for step in 0..=steps {
            let share = step as f32 / steps as f32;
            let at = [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
            if self.plot.contains(at) {
                let [column, row] = self.square(at);
                self.is_crossed[row * self.columns + column] = true;
            }
        }
    }

    /// Roughly.
    pub fn length_in(&self, rect: Rect) -> f32 {
        let [left, top] = self.square([rect.left, rect.top]);
        let [right, bottom] = self.square([rect.right, rect.bottom]);
        let squares =
            (top..=bottom).flat_map(|row| &self.is_crossed[row * self.columns..][left..=right]);
        squares.filter(|is_crossed| **is_crossed).count() as f32 * self.side
    }
}

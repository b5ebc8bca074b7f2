//! The diagonal and the staircase of a map of one variable.

use crate::analyze::{Point, Scale};
use crate::figure::{Ink, Pen, Shape};
use crate::views::sheet::Sheet;

/// Earlier steps than these are left out.
const MOST_STEPS: usize = 2000;
/// The parts of a staircase, from its first steps to its last.
const OPACITIES: [f32; 4] = [0.55, 0.65, 0.8, 1.0];
/// The diagonal is a curve if only one axis is logarithmic.
const DIAGONAL_SEGMENTS: u32 = 32;

pub fn draw_diagonal(sheet: &mut Sheet, x: Scale) {
    let points = (0..=DIAGONAL_SEGMENTS)
        .map(|step| [x.at(f64::from(step) / f64::from(DIAGONAL_SEGMENTS)); 2])
        .collect();
    let pen = Pen::new(Ink::Muted, 1.1).faded(0.7);
    sheet.draw("Diagonal", pen, Shape::Line(points));
}

/// Up to the curve and across to the diagonal, with the early steps faded.
pub fn draw_staircase(sheet: &mut Sheet, layer: &str, pen: Pen, values: &[f64]) {
    let values = &values[values.len().saturating_sub(MOST_STEPS)..];
    let mut corners: Vec<Point> = Vec::new();
    for pair in values.windows(2) {
        corners.extend([[pair[0], pair[0]], [pair[0], pair[1]]]);
    }
    if let Some(&last) = values.last() {
        corners.push([last; 2]);
    }

    sheet.offers(layer, true, pen);
    let boundary = |part: usize| corners.len() * part / OPACITIES.len();
    for (part, opacity) in OPACITIES.into_iter().enumerate() {
        // Each part ends on the corner at which the next begins.
        let end = (boundary(part + 1) + 1).min(corners.len());
        let line = corners[boundary(part)..end].to_vec();
        sheet.subject(layer, pen.faded(opacity), Shape::Line(line));
    }
}

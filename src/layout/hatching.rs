//! Patterns of thin lines, which tell areas apart without colour.

use super::drawing::{Pixel, Rect};
use super::painter::{Painter, TEXT};
use crate::figure::{Ink, Raster};

const RISING: Pixel = [
    std::f32::consts::FRAC_1_SQRT_2,
    -std::f32::consts::FRAC_1_SQRT_2,
];
const FALLING: Pixel = [std::f32::consts::FRAC_1_SQRT_2; 2];
const LEVEL: Pixel = [1.0, 0.0];
const UPRIGHT: Pixel = [0.0, 1.0];

/// Each pattern's shade, as the opacity of the text's ink, and the directions of its lines.
const PATTERNS: [(f32, &[Pixel]); 9] = [
    (0.1, &[]),
    (0.28, &[]),
    (0.02, &[RISING]),
    (0.2, &[FALLING]),
    (0.02, &[LEVEL, UPRIGHT]),
    (0.2, &[UPRIGHT]),
    (0.02, &[LEVEL]),
    (0.2, &[RISING, FALLING]),
    (0.55, &[]),
];
/// The patterns before this one are plain shades.
pub const FIRST_WITH_LINES: usize = 2;
pub const PATTERN_COUNT: usize = PATTERNS.len();

/// Between two lines, as a share of the text's size, so that a legend's patch shows a few.
const SPACING: f32 = 0.4;
/// These bound the work on a very large page.
const MOST_LINES: f32 = 400.0;
const SAMPLES_IN_A_SPACING: f32 = 6.0;

pub fn shade(pattern: u8) -> f32 {
    PATTERNS[usize::from(pattern) % PATTERN_COUNT].0
}

/// The lines of a pattern, over the part of `rect` that `is_covered`.
pub fn paint(painter: &mut Painter, rect: Rect, pattern: u8, is_covered: impl Fn(Pixel) -> bool) {
    let reach = rect.width().hypot(rect.height()) / 2.0;
    let spacing = (SPACING * painter.style.text_size).max(2.0 * reach / MOST_LINES);
    let step = spacing / SAMPLES_IN_A_SPACING;
    let [x, y] = rect.centre();
    let lines = (reach / spacing) as i32;
    let samples = (reach / step) as i32 + 1;

    for &[dx, dy] in PATTERNS[usize::from(pattern) % PATTERN_COUNT].1 {
        for line in -lines..=lines {
            let across = line as f32 * spacing;
            let at = |sample: i32| {
                let along = sample as f32 * step;
                [x + along * dx - across * dy, y + along * dy + across * dx]
            };
            let mut start = None;
            for sample in -samples..=samples {
                if rect.contains(at(sample)) && is_covered(at(sample)) {
                    start.get_or_insert(sample);
                } else if let Some(start) = start.take() {
                    painter.line(vec![at(start), at(sample - 1)], TEXT.width(0.5).faded(0.6));
                }
            }
        }
    }
}

/// The lines over an image that lies in `rect`, as far as it is within `plot`.
pub fn paint_raster(painter: &mut Painter, raster: &Raster, rect: Rect, plot: Rect) {
    let [columns, rows] = raster.size;
    let ink_at = |[x, y]: Pixel| {
        let column = ((x - rect.left) / rect.width() * columns as f32) as usize;
        let row = ((rect.bottom - y) / rect.height() * rows as f32) as usize;
        raster.pixels[row.min(rows - 1) * columns + column.min(columns - 1)].0
    };
    for pattern in 0..PATTERN_COUNT as u8 {
        let ink = Ink::Hatched(pattern);
        if raster.pixels.iter().any(|&(own, _)| own == ink) {
            paint(painter, plot, pattern, |at| {
                rect.contains(at) && ink_at(at) == ink
            });
        }
    }
}

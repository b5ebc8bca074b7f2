//! The orbit diagram as an image. A pixel is the darker, the more of its column's values fall in
//! it, so a million points cost no more to draw than a few.

use super::readings::Readings;
use crate::analyze::Scale;
use crate::analyze::sweep::Reading;
use crate::compute::{Request, Shared};
use crate::figure::{Ink, Raster, fitted_scale};
use crate::solve::Cancel;

const ROWS: usize = 400;
/// A column has this much ink to share among its values. The bounds on each one's part keep a lone
/// branch from saturating and a wide band from fading away.
const INK_PER_COLUMN: f32 = 100.0;
const LEAST_INK_PER_VALUE: f32 = 0.3;
const MOST_INK_PER_VALUE: f32 = 6.0;

#[derive(Hash)]
pub struct FitHeights {
    pub readings: Shared<Readings>,
    pub is_log: bool,
}

impl Request for FitHeights {
    type Output = Scale;

    fn compute(&self, _cancel: &Cancel) -> Scale {
        let readings = self.readings.done().flat_map(|(_, reading)| reading);
        fitted_scale(readings.flat_map(Reading::values).copied(), self.is_log)
    }
}

#[derive(Hash)]
pub struct PaintDensity {
    pub readings: Shared<Readings>,
    pub y: Scale,
    pub variable: usize,
}

impl Request for PaintDensity {
    type Output = Raster;

    fn compute(&self, _cancel: &Cancel) -> Raster {
        let filling = &self.readings.filling;
        let columns = filling.columns;
        let own_ink = Ink::Series(self.variable);
        let mut pixels = vec![(own_ink, 0); columns * ROWS];

        for column in 0..columns {
            let Some(Ok(reading)) = filling.nearest(column, 0) else {
                continue;
            };
            let ink = match reading {
                Reading::Undecided(_) => Ink::Muted,
                Reading::Decided(_) | Reading::Unbounded => own_ink,
            };
            let values = reading.values();
            for (row, &count) in histogram(values, self.y)[..ROWS].iter().enumerate() {
                if count > 0.0 {
                    pixels[row * columns + column] = (ink, opacity(count, values.len()));
                }
            }
        }

        // The first and the last column are centred on the ends of the range.
        let half_column = 0.5 / (columns - 1) as f64;
        let x = self.readings.scale.part(-half_column, 1.0 + half_column);
        Raster {
            scales: [x, self.y],
            size: [columns, ROWS],
            pixels,
        }
    }
}

/// Each value is shared between two rows, so that a lone branch is a smooth line.
fn histogram(values: &[f64], y: Scale) -> [f32; ROWS + 1] {
    let mut counts = [0.0; ROWS + 1];
    for &value in values {
        let row = y.share(value) * ROWS as f64 - 0.5;
        if (0.0..ROWS as f64).contains(&row) {
            counts[row as usize] += (1.0 - row.fract()) as f32;
            counts[row as usize + 1] += row.fract() as f32;
        }
    }
    counts
}

/// Of a pixel that holds `count` of a column's `total` values.
fn opacity(count: f32, total: usize) -> u8 {
    let per_value = (INK_PER_COLUMN / total as f32).clamp(LEAST_INK_PER_VALUE, MOST_INK_PER_VALUE);
    let darkness = 1.0 - (-count * per_value).exp();
    (255.0 * darkness.sqrt()) as u8
}

//! The mean growth rate of each direction, with its error.
//!
//! The average is taken in overlapping Hann windows. Their spread gives the error, and their
//! tapered sum cancels the swing within a cycle, which a plain average would carry at its two ends.

use std::f64::consts::FRAC_PI_2;

use super::Exponents;

/// This share of the run is left out, while the orbit and the vectors settle.
pub const TRANSIENT_SHARE: f64 = 0.1;
pub const WINDOWS: usize = 12;
/// A flow's run is cut into enough intervals to follow the shape of each window.
pub const LEAST_INTERVALS: usize = 20 * WINDOWS;

#[derive(Clone)]
struct Window {
    weighted_time: f64,
    /// For each direction.
    weighted_growths: Vec<f64>,
}

pub struct Average {
    /// When the transient ends.
    pub start: f64,
    end: f64,
    windows: Vec<Window>,
}

impl Average {
    pub fn new(count: usize, until: f64) -> Self {
        let window = Window {
            weighted_time: 0.0,
            weighted_growths: vec![0.0; count],
        };
        Self {
            start: TRANSIENT_SHARE * until,
            end: until,
            windows: vec![window; WINDOWS],
        }
    }

    /// The number of directions.
    pub fn count(&self) -> usize {
        self.windows[0].weighted_growths.len()
    }

    /// Adds the logarithm of each direction's growth between two times.
    pub fn add(&mut self, from: f64, to: f64, growths: &[f64]) {
        let share = ((from + to) / 2.0 - self.start) / (self.end - self.start);
        let position = share * (WINDOWS + 1) as f64;
        if position <= 0.0 {
            return;
        }

        // Each time lies in the falling half of one window and the rising half of the next.
        let rising = (position.fract() * FRAC_PI_2).sin().powi(2);
        let later = position as usize;
        for (index, weight) in [(later.wrapping_sub(1), 1.0 - rising), (later, rising)] {
            if weight > 0.0
                && let Some(window) = self.windows.get_mut(index)
            {
                window.weighted_time += weight * (to - from);
                for (sum, growth) in window.weighted_growths.iter_mut().zip(growths) {
                    *sum += weight * growth;
                }
            }
        }
    }

    pub fn result(&self) -> Exponents {
        let windows = || self.windows.iter();
        let time: f64 = windows().map(|window| window.weighted_time).sum();
        let mut values = Vec::new();
        let mut error: f64 = 0.0;
        for direction in 0..self.count() {
            let growth = |window: &Window| window.weighted_growths[direction];
            let mean = windows().map(growth).sum::<f64>() / time;
            values.push(mean);

            let deviation = |window: &Window| growth(window) / window.weighted_time - mean;
            let squares: f64 = windows().map(|window| deviation(window).powi(2)).sum();
            let standard_error = (squares / (WINDOWS * (WINDOWS - 1)) as f64).sqrt();
            if standard_error.is_finite() {
                error = error.max(2.0 * standard_error);
            }
        }
        values.sort_by(|a, b| b.total_cmp(a));
        Exponents { values, error }
    }
}

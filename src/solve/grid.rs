//! Evenly spaced times that print as the user would write them.

/// A step is taken for a decimal if it has no more places than a double has digits…
const MOST_PLACES: i32 = 15;
/// …and few enough significant digits that its multiples are exact in whole units.
const MOST_UNITS: f64 = 1e7;

/// Multiples of a step, each the double nearest to its decimal value: 3 × 0.1 is 0.3.
#[derive(Clone, Copy)]
pub struct Grid {
    units: f64,
    units_in_one: f64,
}

impl Grid {
    pub fn new(step: f64) -> Self {
        for places in 0..=MOST_PLACES {
            let units_in_one = 10f64.powi(places);
            let units = (step * units_in_one).round();
            if units < MOST_UNITS && units / units_in_one == step {
                return Self {
                    units,
                    units_in_one,
                };
            }
        }
        Self {
            units: step,
            units_in_one: 1.0,
        }
    }

    pub fn time(&self, index: u64) -> f64 {
        index as f64 * self.units / self.units_in_one
    }
}

//! The step that is being taken, and the error that each of its components is allowed.

/// No component is judged against a smaller size, so that the error allowed stays a normal number.
pub const LEAST_SIZE: f64 = 1e-290;

/// A step in the stepper's coordinates, where a population may be its logarithm.
pub struct Step {
    pub time: f64,
    pub length: f64,
    pub start: Vec<f64>,
    pub start_rates: Vec<f64>,
    pub end: Vec<f64>,
    pub end_rates: Vec<f64>,
    pub tolerance: f64,
    /// The error allowed is the tolerance times the larger of a floor and a share of the component.
    pub floors: Vec<f64>,
    /// Exactly 1 unless the component is a logarithm.
    pub(super) shares: Vec<f64>,
}

impl Step {
    pub fn new(width: usize, tolerance: f64) -> Self {
        Self {
            time: 0.0,
            length: 0.0,
            start: vec![0.0; width],
            start_rates: vec![0.0; width],
            end: vec![0.0; width],
            end_rates: vec![0.0; width],
            tolerance,
            floors: vec![1.0; width],
            shares: vec![1.0; width],
        }
    }

    #[inline]
    pub fn is_logarithm(&self, component: usize) -> bool {
        self.shares[component] != 1.0
    }

    /// The size against which the error of a component is judged, when it has this value.
    #[inline]
    pub fn size(&self, component: usize, value: f64) -> f64 {
        (self.shares[component] * value.abs()).max(self.floors[component])
    }

    /// The reciprocal of the error allowed in a component.
    #[inline]
    pub fn weight(&self, component: usize) -> f64 {
        let largest = self.start[component].abs().max(self.end[component].abs());
        1.0 / (self.tolerance * self.size(component, largest))
    }

    /// Makes the end the start of the next step.
    #[inline]
    pub fn move_to_end(&mut self, time: f64) {
        self.time = time;
        std::mem::swap(&mut self.start, &mut self.end);
        std::mem::swap(&mut self.start_rates, &mut self.end_rates);
    }
}

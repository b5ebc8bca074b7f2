//! The scales on which the variables are followed along a curve, and how far they may go.
//!
//! A curve does not stop at the variables' ranges, which say only where equilibria are sought. It
//! stops where an amount turns negative, or on its way to infinity.

use crate::analyze::continuation::branches::SCALE_PER_VALUE;
use crate::analyze::continuation::loci::ScanLine;
use crate::analyze::{Range, reach, width};

/// The scale of a variable near zero, as a share of its range…
const LEAST_SCALE: f64 = 0.02;
/// …or this many times the size of its small equilibria, if that is less.
const SCALE_PER_SMALL_SIZE: f64 = 4.0;
/// Below this share of its range, a value is a zero with its error.
const ZERO: f64 = 1e-9;
/// Beyond its range a variable's scale grows this fast, so that a curve reaches far in few steps.
const GROWTH_BEYOND: f64 = 4.0;
/// A variable is on its way to infinity at this many times the reach of its range.
const FAR: f64 = 1e4;

#[derive(Clone)]
pub struct Domain {
    ranges: Vec<Range>,
    least_scales: Vec<f64>,
}

impl Domain {
    /// For the curve through this state on a line.
    pub fn new(line: &ScanLine, state: &[f64]) -> Self {
        let mut ranges = line.diagram.ranges.clone();
        let mut least_scales = Vec::new();
        for (variable, range) in ranges.iter_mut().enumerate() {
            let value = state[variable];
            let zero = ZERO * width(*range);
            if value.abs() > zero {
                *range = (range.0.min(value), range.1.max(value));
            }
            let mut small = small_size(line, variable, zero);
            if range.0 >= 0.0 && value > zero {
                small = small.min(value);
            }
            least_scales.push((LEAST_SCALE * width(*range)).min(SCALE_PER_SMALL_SIZE * small));
        }
        Self {
            ranges,
            least_scales,
        }
    }

    pub fn scale(&self, variable: usize, value: f64) -> f64 {
        let range = self.ranges[variable];
        let beyond = (value.abs() - reach(range)).max(0.0);
        let most = width(range) + GROWTH_BEYOND * beyond;
        (SCALE_PER_VALUE * value.abs())
            .min(most)
            .max(self.least_scales[variable])
    }

    pub fn bounds(&self, variable: usize) -> Range {
        let range = self.ranges[variable];
        let far = FAR * reach(range);
        (if range.0 >= 0.0 { 0.0 } else { -far }, far)
    }
}

/// The lower quartile of a variable's size along a line, where that is above `zero`. Infinite if it
/// is so nowhere.
fn small_size(line: &ScanLine, variable: usize, zero: f64) -> f64 {
    let branches = line.diagram.branches.iter();
    let samples = branches.flat_map(|branch| &branch.samples);
    let mut sizes: Vec<f64> = samples.map(|sample| sample.state[variable].abs()).collect();
    sizes.retain(|&size| size > zero);
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 4).copied().unwrap_or(f64::INFINITY)
}

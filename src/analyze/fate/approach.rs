//! Whether an orbit that is still far from a stable equilibrium or cycle is sure to reach it.
//!
//! Near a bifurcation the distance d falls at the rate λ + c·d or λ + c·d², where λ is the leading
//! eigenvalue. So the measured rates, drawn against d or d², must point at λ for d = 0. Those of an
//! orbit that is held up by another cycle fall to zero while d is still large, and point elsewhere.

use std::array::from_fn;

use super::record::Record;
use super::returns::Returns;

const BLOCKS: usize = 4;
const LEAST_RETURNS: usize = 2 * BLOCKS;
/// A rate is measured between each block and the next. This is the index of the last.
const LAST_INTERVAL: usize = BLOCKS - 2;
/// The distance must fall to this share across the blocks, or its rates are mostly noise.
const LEAST_FALL: f64 = 0.99;
/// How far the rates may miss λ, as a share of the larger of the two.
const ALLOWED_MISS: f64 = 0.3;
/// At a bifurcation itself λ is zero. Rounding may lift it by this share of the measured rate.
const ROUNDING_OF_ZERO: f64 = 1e-3;
/// Beyond this distance, in units of the variables' sizes, no expansion about the attractor holds.
const FARTHEST: f64 = 0.5;

/// The distance from an attractor at four times.
pub struct Approach {
    times: [f64; BLOCKS],
    distances: [f64; BLOCKS],
}

impl Approach {
    /// From four blocks of returns. Each gives a tapered mean square, which evens out a map's
    /// turning about its centre.
    pub fn of_returns(returns: &Returns, distance: impl Fn(&[f64]) -> f64) -> Option<Self> {
        if returns.len() < LEAST_RETURNS {
            return None;
        }
        let length = returns.len() / BLOCKS;
        let first = returns.len() - BLOCKS * length;
        let taper = |at: usize| {
            let share = (at as f64 + 0.5) / length as f64;
            (share * (1.0 - share)).powi(2)
        };
        let weight: f64 = (0..length).map(taper).sum();
        let mean = |block: usize, value: &dyn Fn(usize) -> f64| {
            let terms = (0..length).map(|at| taper(at) * value(first + block * length + at));
            terms.sum::<f64>() / weight
        };

        let square = |at: usize| distance(returns.state(at)).powi(2);
        Some(Self {
            times: from_fn(|block| mean(block, &|at| returns.times[at])),
            distances: from_fn(|block| mean(block, &square).sqrt()),
        })
    }

    /// From the ends of the last four windows, for an orbit that does not turn.
    pub fn of_windows(record: &Record, distance: impl Fn(&[f64]) -> f64) -> Option<Self> {
        if record.windows().len() <= BLOCKS {
            return None;
        }
        let window = |block: usize| record.window(BLOCKS - 1 - block);
        Some(Self {
            times: from_fn(|block| window(block).end),
            distances: from_fn(|block| distance(&window(block).state)),
        })
    }

    pub fn last(&self) -> f64 {
        self.distances[BLOCKS - 1]
    }

    /// The last distance as a share of the first.
    pub fn fall(&self) -> f64 {
        self.last() / self.distances[0]
    }

    /// Whether the distance falls as it must on the way to an attractor whose slowest mode has this
    /// rate.
    pub fn leads_to(&self, rate: f64) -> bool {
        let is_not_unstable = rate < ROUNDING_OF_ZERO * self.rate_in(LAST_INTERVAL).abs();
        let falls = (0..=LAST_INTERVAL).all(|interval| self.rate_in(interval) < 0.0);
        is_not_unstable
            && falls
            && self.fall() <= LEAST_FALL
            && self.last() <= FARTHEST
            && (self.points_at(rate, 1) || self.points_at(rate, 2))
    }

    /// The growth rate of the distance between a block and the next.
    fn rate_in(&self, interval: usize) -> f64 {
        let ratio = self.distances[interval + 1] / self.distances[interval];
        ratio.ln() / (self.times[interval + 1] - self.times[interval])
    }

    /// Whether the measured rates, against this power of the distance, extrapolate to `rate`.
    fn points_at(&self, rate: f64, power: i32) -> bool {
        let level = |interval: usize| {
            let mean = (self.distances[interval] * self.distances[interval + 1]).sqrt();
            mean.powi(power)
        };
        let last_rate = self.rate_in(LAST_INTERVAL);
        let last_level = level(LAST_INTERVAL);
        (0..LAST_INTERVAL).all(|earlier| {
            let slope = (last_rate - self.rate_in(earlier)) / (last_level - level(earlier));
            let at_zero = last_rate - slope * last_level;
            (at_zero - rate).abs() <= ALLOWED_MISS * rate.abs().max(last_rate.abs())
        })
    }
}

//! Whether an orbit that is still far from a stable equilibrium or cycle is sure to reach it.
//!
//! Near a bifurcation the distance d falls at the rate λ + c·d or λ + c·d², where λ is the leading eigenvalue. So the
//! measured rates, drawn against d or d², must point at λ for d = 0. Those of an orbit that is held up by another
//! cycle fall to zero while d is still large, and point elsewhere.

use super::course::Marks;

const BLOCKS: usize = 4;
const LEAST_MARKS: usize = 2 * BLOCKS;
/// The distance must fall to this share across the blocks, or its rates are mostly noise.
const LEAST_FALL: f64 = 0.99;
/// How far the rates may miss λ, as a share of the larger of the two.
const ALLOWED_MISS: f64 = 0.3;
/// Beyond this distance, in units of the variables' sizes, no expansion about the attractor holds.
const FARTHEST: f64 = 0.5;

/// The distance from an attractor at four times.
pub struct Approach {
    pub times: [f64; BLOCKS],
    pub distances: [f64; BLOCKS],
}

impl Approach {
    /// From four blocks of marks. Each gives a tapered mean square, which evens out a map's turning about its centre.
    pub fn of_marks(marks: &Marks, distance: impl Fn(&[f64]) -> f64) -> Option<Self> {
        if marks.len() < LEAST_MARKS {
            return None;
        }
        let length = marks.len() / BLOCKS;
        let first = marks.len() - BLOCKS * length;
        let taper = |at: usize| {
            let share = (at as f64 + 0.5) / length as f64;
            (share * (1.0 - share)).powi(2)
        };
        let weight: f64 = (0..length).map(taper).sum();
        let mean = |block: usize, value: &dyn Fn(usize) -> f64| {
            (0..length)
                .map(|at| taper(at) * value(first + block * length + at))
                .sum::<f64>()
                / weight
        };
        Some(Self {
            times: std::array::from_fn(|block| mean(block, &|at| marks.times[at])),
            distances: std::array::from_fn(|block| {
                mean(block, &|at| distance(marks.state(at)).powi(2)).sqrt()
            }),
        })
    }

    pub fn last(&self) -> f64 {
        self.distances[BLOCKS - 1]
    }

    /// The last distance as a share of the first.
    pub fn fall(&self) -> f64 {
        self.last() / self.distances[0]
    }

    /// Whether the distance falls as it must on the way to an attractor whose slowest mode has this rate.
    pub fn leads_to(&self, rate: f64) -> bool {
        let pace = |at: usize| {
            (self.distances[at + 1] / self.distances[at]).ln()
                / (self.times[at + 1] - self.times[at])
        };
        let falls = (0..BLOCKS - 1).all(|at| pace(at) < 0.0) && self.fall() <= LEAST_FALL;
        let level = |at: usize, power: i32| {
            (self.distances[at] * self.distances[at + 1])
                .sqrt()
                .powi(power)
        };
        let last = BLOCKS - 2;
        let points_at_rate = |power: i32| {
            (0..last).all(|earlier| {
                let slope =
                    (pace(last) - pace(earlier)) / (level(last, power) - level(earlier, power));
                let at_zero = pace(last) - slope * level(last, power);
                (at_zero - rate).abs() <= ALLOWED_MISS * rate.abs().max(pace(last).abs())
            })
        };
        // At a bifurcation itself the rate is zero, give or take rounding.
        rate < 1e-3 * pace(last).abs()
            && falls
            && self.last() <= FARTHEST
            && (points_at_rate(1) || points_at_rate(2))
    }
}

//! Finds the explosion in a family of cycles, from the fast variable's amplitude against the
//! parameter.
//!
//! The explosion is where that branch is steepest. Its width is judged beside its distance from the
//! Hopf point, so the test holds in any unit and needs no named ε.

use super::Explosion;
use crate::analyze::continuation::Family;
use crate::analyze::cycle::{Cycle, SEAM};
use crate::analyze::{Range, range_of, width};

/// In an explosion the amplitude gains this share of the relaxation cycle's…
const LEAST_GAIN: f64 = 0.2;
/// …while the parameter stays within this share of its distance from the Hopf point.
const NARROW: f64 = 0.02;
/// Cycles below this share of the largest amplitude are still those of the Hopf point.
const SMALL: f64 = 0.05;
/// The shares of the relaxation cycle's amplitude between which the explosion's width is measured.
const WIDTH_SHARES: [f64; 2] = [0.1, 0.9];

/// The explosion of a family that is born at the value `hopf`. `None` if it grows gradually.
pub fn explosion_in(family: Family, hopf: f64, fast: Option<usize>) -> Option<Explosion> {
    let variable = fast.unwrap_or_else(|| fastest_variable(&family));
    let growth = Growth::new(&family, hopf, variable)?;
    let steepest = growth.steepest()?;
    let relaxation = growth.relaxation(steepest);
    let gain = growth.gain_around(steepest, relaxation)?;
    if gain < LEAST_GAIN * growth.amplitude(&family.cycles[relaxation]) {
        return None;
    }

    let value = growth
        .fold_near(steepest)
        .unwrap_or_else(|| growth.least_slope_near(steepest));
    let mut explosion = Explosion {
        value,
        low: value,
        high: value,
        family,
        count: relaxation + 1,
        variable,
    };
    (explosion.low, explosion.high) = parameter_range(&explosion);
    Some(explosion)
}

/// The parameter's range while the amplitude is between the [`WIDTH_SHARES`].
fn parameter_range(explosion: &Explosion) -> Range {
    let [small, large] = WIDTH_SHARES.map(|share| explosion.cycle_at(share));
    let amplitudes = explosion.amplitude(&small)..=explosion.amplitude(&large);
    let mut values = Vec::new();
    for cycle in explosion.cycles() {
        if amplitudes.contains(&explosion.amplitude(cycle)) {
            values.push(cycle.value);
        }
    }
    values.extend([small.value, large.value, explosion.value]);
    range_of(values)
}

/// The variable that reaches the highest speed, for its swing, on the largest cycle.
fn fastest_variable(family: &Family) -> usize {
    let area = |cycle: &Cycle| width(cycle.ranges[0]) * width(cycle.ranges[1]);
    let largest = family
        .cycles
        .iter()
        .max_by(|a, b| area(a).total_cmp(&area(b)));
    match largest {
        Some(cycle) if top_speed(cycle, 1) > top_speed(cycle, 0) => 1,
        _ => 0,
    }
}

/// In swings per unit of time.
fn top_speed(cycle: &Cycle, variable: usize) -> f64 {
    let swing = width(cycle.ranges[variable]);
    let values: Vec<f64> = cycle.states().map(|state| state[variable]).collect();
    let mut speeds = Vec::new();
    for (values, times) in values.windows(2).zip(cycle.times.windows(2)) {
        let change = (values[1] - values[0]).abs();
        if change > SEAM * swing {
            speeds.push(change / (times[1] - times[0]));
        }
    }
    range_of(speeds).1 / swing
}

/// The growing part of a family. It may go on to a second Hopf point, and the rest belongs to that.
struct Growth<'a> {
    family: &'a Family,
    /// From the first to the one with the largest amplitude.
    cycles: &'a [Cycle],
    largest: f64,
    hopf: f64,
    variable: usize,
}

impl<'a> Growth<'a> {
    fn new(family: &'a Family, hopf: f64, variable: usize) -> Option<Self> {
        let amplitudes = || {
            family
                .cycles
                .iter()
                .map(|cycle| width(cycle.ranges[variable]))
        };
        let (_, largest) = range_of(amplitudes());
        let top = amplitudes().position(|amplitude| amplitude == largest)?;
        Some(Self {
            family,
            cycles: &family.cycles[..=top],
            largest,
            hopf,
            variable,
        })
    }

    fn top(&self) -> usize {
        self.cycles.len() - 1
    }

    fn amplitude(&self, cycle: &Cycle) -> f64 {
        width(cycle.ranges[self.variable])
    }

    fn is_sizeable(&self, cycle: &Cycle) -> bool {
        self.amplitude(cycle) > SMALL * self.largest
    }

    /// The change in the parameter for each unit of amplitude that is gained.
    fn slope(&self, from: &Cycle, to: &Cycle) -> f64 {
        let gain = self.amplitude(to) - self.amplitude(from);
        if gain > 0.0 {
            (to.value - from.value).abs() / gain
        } else {
            f64::INFINITY
        }
    }

    fn slope_after(&self, index: usize) -> f64 {
        self.slope(&self.cycles[index], &self.cycles[index + 1])
    }

    /// The furthest that the parameter has been from the Hopf point, up to this cycle.
    fn distance(&self, index: usize) -> f64 {
        let cycles = self.cycles[..=index].iter();
        range_of(cycles.map(|cycle| (cycle.value - self.hopf).abs())).1
    }

    /// The cycle after which the amplitude grows fastest.
    fn steepest(&self) -> Option<usize> {
        // The branch is also vertical at the Hopf point itself. Relative to the distance from that
        // point, it is not.
        let relative_slope = |index: usize| {
            self.slope_after(index) * self.amplitude(&self.cycles[index]) / self.distance(index)
        };
        let mut steepest = (0..self.top())
            .filter(|&index| self.is_sizeable(&self.cycles[index]))
            .min_by(|&a, &b| relative_slope(a).total_cmp(&relative_slope(b)))?;

        while steepest + 1 < self.top()
            && self.slope_after(steepest + 1) < self.slope_after(steepest)
        {
            steepest += 1;
        }
        Some(steepest)
    }

    /// The relaxation cycle: the first as far beyond the steepest as that is from the Hopf point.
    fn relaxation(&self, steepest: usize) -> usize {
        let distance = self.distance(steepest);
        let value = self.cycles[steepest].value;
        (steepest..self.top())
            .find(|&index| (self.cycles[index].value - value).abs() >= distance)
            .unwrap_or(self.top())
    }

    /// The test of whether a cycle has nearly the parameter of the steepest.
    fn narrow_test(&self, steepest: usize) -> impl Fn(&Cycle) -> bool {
        let slack = NARROW * self.distance(steepest);
        let value = self.cycles[steepest].value;
        move |cycle| (cycle.value - value).abs() <= slack
    }

    /// How much the amplitude grows at nearly the parameter of the steepest cycle.
    fn gain_around(&self, steepest: usize, relaxation: usize) -> Option<f64> {
        let is_narrow = self.narrow_test(steepest);
        let before = self.cycles[..=steepest].iter().rev();
        let after = self.cycles[steepest..=relaxation].iter();
        let smallest = before.take_while(|cycle| is_narrow(cycle)).last()?;
        let largest = after.take_while(|cycle| is_narrow(cycle)).last()?;
        Some(self.amplitude(largest) - self.amplitude(smallest))
    }

    /// The value of a fold of cycles within the explosion, if there is one.
    fn fold_near(&self, steepest: usize) -> Option<f64> {
        let is_narrow = self.narrow_test(steepest);
        let mut folds = self.family.marked().map(|(_, cycle)| cycle);
        let fold = folds.find(|cycle| is_narrow(cycle) && self.is_sizeable(cycle))?;
        Some(fold.value)
    }

    /// The value at the least slope, from a parabola through the slopes of short steps around the
    /// steepest cycle.
    fn least_slope_near(&self, steepest: usize) -> f64 {
        let fine = self.subdivide_around(steepest);
        let slopes: Vec<f64> = fine
            .windows(2)
            .map(|pair| self.slope(&pair[0], &pair[1]))
            .collect();
        let inner = 1..slopes.len().saturating_sub(1);
        let Some(least) = inner.min_by(|&a, &b| slopes[a].total_cmp(&slopes[b])) else {
            return self.cycles[steepest].value;
        };

        let [before, here, after] = [least - 1, least, least + 1].map(|index| slopes[index]);
        let vertex = (before - after) / (2.0 * (before - 2.0 * here + after));
        let share = if vertex.is_finite() {
            0.5 + vertex.clamp(-0.5, 0.5)
        } else {
            0.5
        };
        fine[least].value + share * (fine[least + 1].value - fine[least].value)
    }

    /// More cycles within the step after `index` and its two neighbours.
    fn subdivide_around(&self, index: usize) -> Vec<Cycle> {
        const PARTS: usize = 6;

        let mut cycles = Vec::new();
        for step in index.saturating_sub(1)..(index + 2).min(self.family.cycles.len() - 1) {
            for part in 1..=PARTS {
                if let Ok(cycle) = self.family.between(step, part as f64 / PARTS as f64) {
                    cycles.push(cycle);
                }
            }
        }
        cycles
    }
}

//! What the judge says of an orbit, and whether two orbits end on the same thing.

use std::sync::Arc;

use super::returns::PROMINENCE;
use crate::analyze::cycle::Cycle;
use crate::analyze::{Range, reach, width};
use crate::solve::Failure;

/// Periods, and the ranges of a section variable, agree to this share on one cycle.
const CLOSELY: f64 = 0.01;
/// Other variables are seen only at the ends of steps, which miss their peaks by about this share.
const ROUGHLY: f64 = 0.1;
/// For ranges that were seen with different section variables.
const VERY_ROUGHLY: f64 = 3.0 * ROUGHLY;
/// Any two values may also differ by this share of their size, and this share of the variable's
/// range.
const SHARE_OF_SIZE: f64 = 1e-3;
const SHARE_OF_RANGE: f64 = 1e-6;
/// Whole periods must be the same number.
const SAME_WHOLE_PERIOD: f64 = 0.5;
/// A stretch of chaos need not visit all of its attractor, so two need overlap only by this share.
const LEAST_OVERLAP: f64 = 0.5;

#[derive(Clone, Debug, PartialEq)]
pub enum Fate {
    Equilibrium,
    Extinct,
    Cycle {
        period: f64,
    },
    QuasiPeriodic,
    Chaotic {
        exponent: f64,
    },
    /// Chaotic or quasi-periodic; no exponent was asked for.
    Irregular,
    Unbounded,
    Undecided(Doubt),
    Failed(Failure),
}

/// Why an orbit's end is not known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    /// It was still changing when it was left.
    Unsettled,
    /// It was still growing, but may have a ceiling.
    Growing,
    /// A population fell below the smallest number, though it would have come back.
    Underflow,
    /// The solver's own errors decide where it goes.
    Rounding,
}

/// What a cycle does to the orbits beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CycleStability {
    Stable,
    /// As around a centre.
    Neutral,
    Unstable,
    /// There are no multipliers to tell, or no cycle.
    Unknown,
}

impl CycleStability {
    /// From the logarithm of the largest multiplier.
    pub(super) fn of(growth: f64, is_neutral: bool) -> Self {
        if is_neutral {
            Self::Neutral
        } else if growth < 0.0 {
            Self::Stable
        } else {
            Self::Unstable
        }
    }
}

#[derive(Clone, Debug)]
pub struct Verdict {
    pub fate: Fate,
    /// The equilibrium, a point of the cycle, or else the last state reached.
    pub state: Vec<f64>,
    /// What each variable covers in the long run, or if that is undecided, in the last window.
    pub ranges: Vec<Range>,
    /// How far the orbit was followed.
    pub time: f64,
    /// The extrema or iterates of the variable that was asked for: those of one period, or else of
    /// the last window.
    pub extrema: Vec<f64>,
    /// A cycle's iterates, or its states at the maxima of the section variable.
    pub cycle_points: Vec<Vec<f64>>,
    pub section_variable: usize,
    pub cycle_stability: CycleStability,
    /// A flow's cycle, where Newton's method has polished it.
    pub cycle: Option<Arc<Cycle>>,
    /// Rounding errors change the orbit visibly within the plotted time.
    pub is_fragile: bool,
}

impl Verdict {
    pub fn new(fate: Fate, state: Vec<f64>, ranges: Vec<Range>) -> Self {
        Self {
            fate,
            state,
            ranges,
            time: 0.0,
            extrema: Vec::new(),
            cycle_points: Vec::new(),
            section_variable: 0,
            cycle_stability: CycleStability::Unknown,
            cycle: None,
            is_fragile: false,
        }
    }

    pub fn at_rest(state: Vec<f64>) -> Self {
        let ranges = state.iter().map(|&x| (x, x)).collect();
        Self::new(Fate::Equilibrium, state, ranges)
    }

    pub fn of_cycle(cycle: Arc<Cycle>, section_variable: usize) -> Self {
        let fate = Fate::Cycle {
            period: cycle.period,
        };
        Self {
            cycle_points: maxima(&cycle, section_variable),
            section_variable,
            cycle_stability: CycleStability::of(cycle.growth(), cycle.is_neutral()),
            cycle: Some(cycle.clone()),
            ..Self::new(fate, cycle.peak().to_vec(), cycle.ranges.clone())
        }
    }

    /// Small enough to keep by the thousand, and still fit to be matched against a whole one.
    pub fn abridged(mut self) -> Self {
        self.cycle_points.truncate(1);
        self.cycle_points.shrink_to_fit();
        self.extrema = Vec::new();
        self.cycle = None;
        self
    }

    pub fn is_at_rest(&self) -> bool {
        matches!(self.fate, Fate::Equilibrium | Fate::Extinct)
    }

    pub fn is_irregular(&self) -> bool {
        matches!(
            self.fate,
            Fate::QuasiPeriodic | Fate::Chaotic { .. } | Fate::Irregular
        )
    }

    /// Whether it is a cycle among others like it, as around a centre.
    pub fn is_neutral_cycle(&self) -> bool {
        self.cycle_stability == CycleStability::Neutral
    }

    /// `None` unless it is a cycle.
    pub fn period(&self) -> Option<f64> {
        let Fate::Cycle { period } = self.fate else {
            return None;
        };
        Some(period)
    }

    /// Whether two orbits end on the same thing, given the widths of the variables' ranges.
    pub fn matches(&self, other: &Verdict, sizes: &[f64]) -> bool {
        let pair = Pair {
            own: self,
            other,
            sizes,
        };
        if self.is_at_rest() && other.is_at_rest() {
            pair.have_same_ranges(0.0)
        } else if let (Some(own), Some(theirs)) = (self.period(), other.period()) {
            is_same_period(own, theirs) && pair.have_same_shape()
        } else if self.is_irregular() && other.is_irregular() {
            (0..sizes.len()).all(|variable| pair.overlap(variable))
        } else {
            self.fate == Fate::Unbounded && other.fate == Fate::Unbounded
        }
    }
}

/// A cycle's states at the prominent maxima of a variable.
fn maxima(cycle: &Cycle, variable: usize) -> Vec<Vec<f64>> {
    let states: Vec<&[f64]> = cycle.states().collect();
    let range = cycle.ranges[variable];
    let level = range.0 + PROMINENCE * width(range);
    let value = |at: usize| states[at % states.len()][variable];

    let mut maxima = Vec::new();
    for (at, state) in states.iter().enumerate() {
        let here = state[variable];
        if here >= value(at + states.len() - 1) && here >= value(at + 1) && here > level {
            maxima.push(state.to_vec());
        }
    }
    maxima
}

fn is_same_period(own: f64, theirs: f64) -> bool {
    let mut allowed = CLOSELY * own;
    if own.fract() == 0.0 {
        allowed = allowed.min(SAME_WHOLE_PERIOD);
    }
    (own - theirs).abs() < allowed
}

/// Two verdicts that are being compared.
struct Pair<'a> {
    own: &'a Verdict,
    other: &'a Verdict,
    sizes: &'a [f64],
}

impl Pair<'_> {
    fn ranges(&self, variable: usize) -> (Range, Range) {
        (self.own.ranges[variable], self.other.ranges[variable])
    }

    /// How far two values of a variable may differ, if this share of its swing is allowed.
    fn slack(&self, variable: usize, share: f64) -> f64 {
        let (own, theirs) = self.ranges(variable);
        share * width(own).max(width(theirs))
            + SHARE_OF_SIZE * reach(own).max(reach(theirs))
            + SHARE_OF_RANGE * self.sizes[variable]
    }

    fn have_same_range(&self, variable: usize, share: f64) -> bool {
        let (own, theirs) = self.ranges(variable);
        let gap = (own.0 - theirs.0).abs().max((own.1 - theirs.1).abs());
        gap <= self.slack(variable, share)
    }

    fn have_same_ranges(&self, share: f64) -> bool {
        (0..self.sizes.len()).all(|variable| self.have_same_range(variable, share))
    }

    /// For two cycles.
    fn have_same_shape(&self) -> bool {
        let variable = self.own.section_variable;
        if variable == self.other.section_variable {
            return self.have_same_range(variable, CLOSELY) && self.share_a_point();
        }
        self.contains(self.own, self.other)
            && self.contains(self.other, self.own)
            && self.have_same_ranges(VERY_ROUGHLY)
    }

    /// Mirror images can share their period and ranges, but not their peaks.
    fn share_a_point(&self) -> bool {
        let is_beside = |a: &[f64], b: &[f64]| {
            (0..a.len()).all(|at| (a[at] - b[at]).abs() <= self.slack(at, ROUGHLY))
        };
        let theirs = &self.other.cycle_points;
        let mut own = self.own.cycle_points.iter();
        own.any(|a| theirs.iter().any(|b| is_beside(a, b)))
    }

    /// In the section variable of `exact`. A range that was seen roughly is too small, never too
    /// large.
    fn contains(&self, exact: &Verdict, rough: &Verdict) -> bool {
        let variable = exact.section_variable;
        let outer = exact.ranges[variable];
        let inner = rough.ranges[variable];
        (outer.0 - inner.0).max(inner.1 - outer.1) <= self.slack(variable, CLOSELY)
    }

    fn overlap(&self, variable: usize) -> bool {
        let (own, theirs) = self.ranges(variable);
        let shared = own.1.min(theirs.1) - own.0.max(theirs.0);
        shared + self.slack(variable, 0.0) >= LEAST_OVERLAP * width(own).min(width(theirs))
    }
}

//! What the judge says of an orbit.

use std::sync::Arc;

use crate::analyze::cycle::Cycle;
use crate::analyze::{Range, reach, width};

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
    Failed(String),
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
pub enum Pull {
    Attracts,
    /// As around a centre.
    Neutral,
    Repels,
    /// There are no multipliers to tell.
    Unknown,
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
    /// The extrema or iterates of the variable that was asked for: those of one turn, or else of the last window.
    pub extrema: Vec<f64>,
    /// A cycle's iterates, or its states at the maxima of the variable `probe`.
    pub turn: Vec<Vec<f64>>,
    pub probe: usize,
    pub pull: Pull,
    /// A flow's cycle, where Newton's method has polished it.
    pub cycle: Option<Arc<Cycle>>,
    /// Rounding errors change the orbit visibly within the plotted time.
    pub is_fragile: bool,
}

impl Verdict {
    pub fn new(fate: Fate, state: Vec<f64>, ranges: Vec<Range>) -> Self {
        let (extrema, turn) = Default::default();
        Self {
            fate,
            state,
            ranges,
            time: 0.0,
            extrema,
            turn,
            probe: 0,
            pull: Pull::Unknown,
            cycle: None,
            is_fragile: false,
        }
    }

    pub fn at_rest(state: Vec<f64>) -> Self {
        let ranges = state.iter().map(|&x| (x, x)).collect();
        Self::new(Fate::Equilibrium, state, ranges)
    }

    pub fn of_cycle(cycle: Arc<Cycle>, probe: usize) -> Self {
        let states: Vec<&[f64]> = cycle.states().collect();
        let (low, high) = cycle.ranges[probe];
        let is_peak = |&at: &usize| {
            let [before, here, after] =
                [states.len() - 1, 0, 1].map(|shift| states[(at + shift) % states.len()][probe]);
            here >= before && here >= after && here > low + super::course::PROMINENCE * (high - low)
        };
        let pull = match cycle.growth() {
            _ if cycle.is_neutral() => Pull::Neutral,
            ..0.0 => Pull::Attracts,
            _ => Pull::Repels,
        };
        Self {
            turn: (0..states.len())
                .filter(is_peak)
                .map(|at| states[at].to_vec())
                .collect(),
            probe,
            pull,
            cycle: Some(cycle.clone()),
            ..Self::new(
                Fate::Cycle {
                    period: cycle.period,
                },
                cycle.peak().to_vec(),
                cycle.ranges.clone(),
            )
        }
    }

    /// Small enough to keep by the thousand, and still fit to be matched against a whole one.
    pub fn abridged(self) -> Self {
        Self {
            turn: self.turn.first().cloned().into_iter().collect(),
            extrema: Vec::new(),
            cycle: None,
            ..self
        }
    }

    /// Whether it is a cycle among others like it, as around a centre.
    #[allow(dead_code)]
    pub fn is_neutral_cycle(&self) -> bool {
        self.pull == Pull::Neutral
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

    /// Whether two orbits end on the same thing, given the widths of the variables' ranges.
    pub fn matches(&self, other: &Verdict, sizes: &[f64]) -> bool {
        /// A variable other than the probe is seen only at the ends of steps, which miss its peaks by about this share.
        const ROUGHLY: f64 = 0.1;
        const CLOSELY: f64 = 0.01;
        let slack = |variable: usize, share: f64| {
            let (own, theirs) = (self.ranges[variable], other.ranges[variable]);
            share * width(own).max(width(theirs))
                + 1e-3 * reach(own).max(reach(theirs))
                + 1e-6 * sizes[variable]
        };
        let covers_same = |variable: usize, share: f64| {
            let (own, theirs) = (self.ranges[variable], other.ranges[variable]);
            (own.0 - theirs.0).abs().max((own.1 - theirs.1).abs()) <= slack(variable, share)
        };
        let mut variables = 0..sizes.len();
        match (&self.fate, &other.fate) {
            _ if self.is_at_rest() && other.is_at_rest() => {
                variables.all(|variable| covers_same(variable, 0.0))
            }
            (Fate::Cycle { period: own }, Fate::Cycle { period: theirs }) => {
                // Mirror images can share their period and ranges, but not their peaks.
                let is_beside = |a: &[f64], b: &[f64]| {
                    (0..a.len()).all(|at| (a[at] - b[at]).abs() <= slack(at, ROUGHLY))
                };
                let meet = self
                    .turn
                    .iter()
                    .any(|own| other.turn.iter().any(|theirs| is_beside(own, theirs)));
                let allowed = if own.fract() == 0.0 {
                    0.5f64.min(CLOSELY * own)
                } else {
                    CLOSELY * own
                };
                // A range that was seen roughly is too small, never too large.
                let holds = |exact: &Verdict, rough: &Verdict| {
                    let (outer, inner) = (exact.ranges[exact.probe], rough.ranges[exact.probe]);
                    (outer.0 - inner.0).max(inner.1 - outer.1) <= slack(exact.probe, CLOSELY)
                };
                let has_same_shape = match self.probe == other.probe {
                    true => covers_same(self.probe, CLOSELY) && meet,
                    false => {
                        holds(self, other)
                            && holds(other, self)
                            && variables.all(|variable| covers_same(variable, 3.0 * ROUGHLY))
                    }
                };
                (own - theirs).abs() < allowed && has_same_shape
            }
            // A stretch of chaos need not visit all of its attractor.
            _ if self.is_irregular() && other.is_irregular() => variables.all(|variable| {
                let (own, theirs) = (self.ranges[variable], other.ranges[variable]);
                let overlap = own.1.min(theirs.1) - own.0.max(theirs.0);
                overlap + slack(variable, 0.0) >= 0.5 * width(own).min(width(theirs))
            }),
            (own, theirs) => *own == Fate::Unbounded && *theirs == Fate::Unbounded,
        }
    }
}

//! The equilibrium that an orbit is near or turns about, and whether the orbit is drawn into it.

use super::approach::Approach;
use super::record::Record;
use crate::analyze::algebra::modulus;
use crate::analyze::equilibria::{Equilibrium, describe};
use crate::analyze::steady::SteadyEquations;
use crate::analyze::structure::Structure;
use crate::analyze::tolerance::is_near;
use crate::analyze::{Range, modes, reach, width};
use crate::language::Time;
use crate::solve::{Complex, Problem};

/// With more variables, the equilibrium and its roots cost too much to find after every window.
pub const MOST_VARIABLES: usize = 50;
/// Within this share of the variables' sizes an orbit is near enough for the linear theory to be
/// tried.
pub const NEAR: f64 = 1e-3;
/// States that agree to this share are the same, but for the error of Newton's method.
const SAME_STATE: f64 = 1e-9;
/// A rate below this share of the leading root is zero, but for rounding.
const NEUTRAL_RATE: f64 = 1e-9;
/// The equilibrium is sought anew once the orbit's swing has shrunk to this share.
const SHRUNK: f64 = 0.5;
/// The middle of a map's orbit is the mean of this many iterates.
const AVERAGED_ITERATES: usize = 24;
/// An orbit is closing in if its distance falls to this share within a window.
const CLOSING: f64 = 0.7;
/// The rates are as good as linear if a step of Newton's method leaves this share of the distance,
/// and this share of the solver's ripple.
const LINEAR_REMAINDER: f64 = 0.2;
const RIPPLE_REMAINDER: f64 = 1e-3;

/// Its stability leaves out the species that are absent.
pub struct NearbyEquilibrium {
    steady: SteadyEquations,
    pub equilibrium: Equilibrium,
    /// The orbit's swing when this was found.
    swing: f64,
    is_backward: bool,
}

/// The equations of the orbit's own equilibria or cycles: with the totals that it has now, and
/// without the species that it lacks.
pub fn own_equations(problem: &Problem, record: &Record, period: usize) -> SteadyEquations {
    let structure = Structure::of(problem);
    let has_events = !problem.model().events.is_empty();
    let is_absent = |&variable: &usize| {
        let may_be_set_to_zero = match record.time_kind {
            Time::Continuous => has_events,
            Time::Discrete => !record.has_underflowed[variable],
        };
        structure.is_population[variable]
            && record.window(0).ranges[variable] == (0.0, 0.0)
            && (record.peaks[variable] == 0.0 || may_be_set_to_zero)
    };
    let absent: Vec<usize> = (0..record.size()).filter(is_absent).collect();

    // Only an event changes a total. Otherwise the start's is free of the solver's error.
    let has_moved = has_events || absent.iter().any(|&variable| record.start[variable] != 0.0);
    let mut steady = if has_moved {
        SteadyEquations::new(&problem.with_start(record.state()), period)
    } else {
        SteadyEquations::new(problem, period)
    };
    for variable in absent {
        if steady.totals.free().len() > 1 {
            steady.totals.hold(variable);
        }
    }
    steady
}

/// The state that the orbit turns about, or where it is if it hardly turns.
fn middle_of_orbit(record: &Record) -> Vec<f64> {
    let returns = &record.returns;
    match record.time_kind {
        Time::Discrete => {
            let recent = returns.len().saturating_sub(AVERAGED_ITERATES)..returns.len();
            let mean = |variable: usize| {
                let sum: f64 = recent.clone().map(|at| returns.state(at)[variable]).sum();
                sum / recent.len() as f64
            };
            (0..record.size()).map(mean).collect()
        }
        Time::Continuous if returns.len() > 2 => record
            .window(0)
            .ranges
            .iter()
            .copied()
            .map(middle)
            .collect(),
        Time::Continuous => record.state().to_vec(),
    }
}

fn middle(range: Range) -> f64 {
    (range.0 + range.1) / 2.0
}

impl NearbyEquilibrium {
    /// `known` is that of the window before, which is kept while the orbit still turns about it.
    pub fn find(
        problem: &Problem,
        record: &Record,
        is_backward: bool,
        known: Option<Self>,
    ) -> Option<Self> {
        if !problem.model().abilities().has_equilibria || record.size() > MOST_VARIABLES {
            return None;
        }
        let swing = record.swing(0);
        let still_holds = |known: &Self| known.is_enclosed(record) && swing > SHRUNK * known.swing;
        if known.as_ref().is_some_and(still_holds) {
            return known;
        }

        let mut steady = own_equations(problem, record, 1);
        let units = record.units();
        let state = steady.refine(&middle_of_orbit(record), &units).ok()?;
        // The roots of a delay equation are costly, so known ones are kept.
        let equilibrium = if let Some(known) = known
            && is_near(&known.equilibrium.state, &state, &units, SAME_STATE)
            && known.steady.totals.free() == steady.totals.free()
        {
            known.equilibrium
        } else {
            describe(&mut steady, state, &units).ok()?
        };
        Some(Self {
            steady,
            equilibrium,
            swing,
            is_backward,
        })
    }

    /// Whether the equilibrium lies in or close by the ranges of the last window.
    fn is_enclosed(&self, record: &Record) -> bool {
        (0..record.size()).all(|variable| {
            let x = self.equilibrium.state[variable];
            let range = record.window(0).ranges[variable];
            let is_within = (x - middle(range)).abs() <= width(range) + SAME_STATE * x.abs();
            is_within || record.is_fading(variable)
        })
    }

    /// The growth rate of a mode, in the direction of time in which the orbit is followed.
    fn rate(&self, root: Complex) -> f64 {
        match self.steady.time() {
            Time::Discrete => modulus(root).ln(),
            Time::Continuous if self.is_backward => -root.re,
            Time::Continuous => root.re,
        }
    }

    fn oscillates(&self, root: Complex) -> bool {
        root.im != 0.0 || modes::alternates(self.steady.time(), root)
    }

    pub fn leading_rate(&self) -> f64 {
        let rates = self.equilibrium.roots.iter().map(|&root| self.rate(root));
        rates.fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn attracts(&self) -> bool {
        !self.equilibrium.is_neutral() && self.leading_rate() < 0.0
    }

    /// The rate at which small swings about the equilibrium grow or die, if the orbit turns about
    /// it. A swing that has been watched for less than the inverse of this may be a transient,
    /// however steady it looks.
    pub fn slowest_swing(&self, record: &Record) -> Option<f64> {
        let roots = &self.equilibrium.roots;
        let oscillating = roots.iter().filter(|&&root| self.oscillates(root));
        let slowest = oscillating
            .map(|&root| self.rate(root).abs())
            .min_by(f64::total_cmp)?;
        let is_neutral = slowest < NEUTRAL_RATE * modulus(roots[0]);
        (!is_neutral && self.is_enclosed(record)).then_some(slowest)
    }

    pub fn distance(&self, state: &[f64], scales: &[f64]) -> f64 {
        let offsets = state.iter().zip(&self.equilibrium.state).zip(scales);
        let squares = offsets.map(|((x, own), scale)| ((x - own) / scale).powi(2));
        squares.sum::<f64>().sqrt()
    }

    /// Whether the orbit is sure to end here. `ripple` is the distance that the solver's own errors
    /// keep up.
    pub fn draws_in(&mut self, record: &Record, ripple: f64, is_last: bool) -> bool {
        let scales = self.scales(record);
        let by_returns =
            Approach::of_returns(&record.returns, |state| self.distance(state, &scales));
        if self.is_near_and_closing(record, by_returns.as_ref(), &scales, ripple)
            && self.attracts()
            && self.is_linear_at(record.state(), &scales, ripple)
        {
            return true;
        }

        // An orbit that does not turn is cheap to follow on, so it is extrapolated only as a last
        // resort.
        let approach = match by_returns {
            None if is_last => Approach::of_windows(record, |state| self.distance(state, &scales)),
            by_returns => by_returns,
        };
        approach.is_some_and(|approach| approach.leads_to(self.leading_rate()))
            && self.loses_what_it_lacks(record)
    }

    /// A population is measured against its own level, so that a deep trough is not taken for
    /// nearness.
    fn scales(&self, record: &Record) -> Vec<f64> {
        let structure = Structure::of(&self.steady.problem);
        let mut scales = record.units();
        for (variable, scale) in scales.iter_mut().enumerate() {
            let level = self.equilibrium.state[variable].abs();
            if level > 0.0 && structure.is_population[variable] {
                *scale = level;
            }
        }
        scales
    }

    /// Judged by the ranges of the last two windows, or by the returns in the last.
    fn is_near_and_closing(
        &self,
        record: &Record,
        by_returns: Option<&Approach>,
        scales: &[f64],
        ripple: f64,
    ) -> bool {
        let passes =
            |distance: f64, fall: f64| distance <= NEAR && (fall <= CLOSING || distance <= ripple);
        let farthest = self.farthest(record, 0, scales);
        if passes(farthest, farthest / self.farthest(record, 1, scales)) {
            return true;
        }
        by_returns.is_some_and(|approach| {
            let now = self.distance(record.state(), scales);
            passes(approach.last().max(now), approach.fall())
        })
    }

    /// The greatest offset of any variable in a window.
    fn farthest(&self, record: &Record, back: usize, scales: &[f64]) -> f64 {
        let offset = |variable: usize| {
            let (low, high) = record.window(back).ranges[variable];
            let x = self.equilibrium.state[variable];
            reach((low - x, high - x)) / scales[variable]
        };
        (0..record.size()).map(offset).fold(0.0, f64::max)
    }

    /// Whether one step of Newton's method all but lands on the equilibrium, so that no other lies
    /// between.
    fn is_linear_at(&mut self, state: &[f64], scales: &[f64], ripple: f64) -> bool {
        let allowed = LINEAR_REMAINDER * self.distance(state, scales) + RIPPLE_REMAINDER * ripple;
        let image = self.steady.newton_image(state, scales);
        image.is_ok_and(|image| self.distance(&image, scales) <= allowed)
    }

    /// A population that the equilibrium lacks must be on its way out, however little it adds to
    /// the distance.
    fn loses_what_it_lacks(&self, record: &Record) -> bool {
        let mut lacking = (0..record.size()).filter(|&at| self.equilibrium.state[at] == 0.0);
        lacking.all(|variable| record.reach(0, variable) <= record.reach(1, variable))
    }
}

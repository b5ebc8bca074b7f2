//! Starts from which to look for attractors. All keep the problem's totals, and keep amounts above
//! zero.

use super::equilibria::Equilibrium;
use super::structure::{Structure, has_amounts};
use super::totals::Totals;
use super::{Range, Scale, extent, width};
use crate::solve::Problem;

/// How far beside an equilibrium a start lies, and how many of an absent species are let in, as
/// shares of the range.
const NUDGE: f64 = 1e-3;
/// Each further variable is nudged less, by a ratio that no symmetry of a model is likely to share.
const ASYMMETRY: f64 = 0.37;
/// For a small amount, the range is taken to be no more than this many times its level.
const RANGE_IN_LEVELS: f64 = 10.0;
/// Starts are put beside this many of the equilibria that are not stable.
const MOST_UNSTABLE: usize = 5;
/// The starts that are scattered over the ranges: fewer where an orbit is costly, as it is with
/// seasons, with lags or with many variables.
const SCATTERED: usize = 12;
const SCATTERED_IF_COSTLY: usize = 6;
const MOST_CHEAP_VARIABLES: usize = 8;
/// They keep this share of the range from its ends…
const MARGIN: f64 = 0.02;
/// …one of them has every variable this high…
const HIGH_SHARE: f64 = 0.9;
/// …and some have amounts down to this share.
const RAREST: f64 = 1e-3;
/// A start that breaks a total is moved half way to the problem's own up to this many times.
const MOST_HALVINGS: usize = 20;

pub struct Starts {
    start: Vec<f64>,
    totals: Totals,
    /// The surroundings of the problem's own orbit.
    near_ranges: Vec<Range>,
    search_ranges: Vec<Range>,
    is_amount: Vec<bool>,
    is_population: Vec<bool>,
    scattered: usize,
}

impl Starts {
    pub fn new(problem: &Problem, search_ranges: &[Range]) -> Self {
        let model = problem.model();
        let abilities = model.abilities();
        let is_costly = abilities.has_seasons
            || abilities.has_memory
            || model.dimension() > MOST_CHEAP_VARIABLES;
        let is_population = Structure::of(problem).is_population.clone();
        Self {
            start: problem.start().to_vec(),
            totals: Totals::of(problem),
            near_ranges: extent::variable_ranges(problem),
            search_ranges: search_ranges.to_vec(),
            is_amount: which_are_amounts(problem, search_ranges),
            is_population,
            scattered: if is_costly {
                SCATTERED_IF_COSTLY
            } else {
                SCATTERED
            },
        }
    }

    /// The start with a few of each absent species, since an end that they could invade is no
    /// attractor.
    pub fn with_all_species(&self, start: &[f64]) -> Vec<f64> {
        let present = |&variable: &usize| {
            if start[variable] == 0.0 && self.is_population[variable] {
                NUDGE * width(self.near_ranges[variable])
            } else {
                start[variable]
            }
        };
        let free = self.totals.free();
        if free
            .iter()
            .all(|variable| present(variable) == start[*variable])
        {
            return start.to_vec();
        }
        self.totals.state(start, free.iter().map(present))
    }

    /// Whether no amount is zero.
    pub fn is_interior(&self, state: &[f64]) -> bool {
        let is_absent = |&variable: &usize| self.is_amount[variable] && state[variable] == 0.0;
        !self.totals.free().iter().any(is_absent)
    }

    /// A little way off, on the side of this sign.
    pub fn beside(&self, state: &[f64], side: f64) -> Vec<f64> {
        let mut free = Vec::new();
        for (rank, &variable) in self.totals.free().iter().enumerate() {
            let x = state[variable];
            let is_amount = self.is_amount[variable];
            let mut size = width(self.near_ranges[variable]);
            if is_amount && x > 0.0 {
                size = size.min(RANGE_IN_LEVELS * x);
            }
            let moved = x + side * NUDGE * size / (1.0 + ASYMMETRY * rank as f64);
            free.push(if is_amount { moved.abs() } else { moved });
        }
        self.totals.state(&self.start, free)
    }

    /// On both sides of each equilibrium that is not stable, and then all over the ranges.
    pub fn probes(&self, equilibria: &[Equilibrium]) -> Vec<Vec<f64>> {
        let mut probes = Vec::new();
        let unstable = equilibria.iter().rev().filter(|point| !point.is_stable);
        for point in unstable.take(MOST_UNSTABLE) {
            probes.push(self.beside(&point.state, 1.0));
            if self.is_interior(&point.state) {
                probes.push(self.beside(&point.state, -1.0));
            }
        }

        let mut random = fastrand::Rng::with_seed(1);
        for index in 0..self.scattered {
            probes.push(self.scatter(index, &mut random));
        }
        probes.retain(|probe| self.is_allowed(probe));
        probes
    }

    /// Whether the totals leave no amount negative.
    fn is_allowed(&self, state: &[f64]) -> bool {
        let mut totals = self.totals.shared();
        totals.all(|total| state[total.pivot] >= 0.0 || !self.is_amount[total.pivot])
    }

    /// By turns near the orbit, anywhere, and spread over the orders of magnitude.
    fn scatter(&self, index: usize, random: &mut fastrand::Rng) -> Vec<f64> {
        let is_near = index.is_multiple_of(3);
        let is_logarithmic = index % 3 == 2;
        let ranges = if is_near {
            &self.near_ranges
        } else {
            &self.search_ranges
        };
        let mut free = Vec::new();
        for &variable in self.totals.free() {
            let mut share = if index == 1 {
                HIGH_SHARE
            } else {
                MARGIN + (1.0 - 2.0 * MARGIN) * random.f64()
            };
            if is_logarithmic && self.is_amount[variable] {
                share = RAREST.powf(share);
            }
            free.push(Scale::linear(ranges[variable]).at(share));
        }

        for _ in 0..MOST_HALVINGS {
            if self.is_allowed(&self.totals.state(&self.start, free.iter().copied())) {
                break;
            }
            for (x, &variable) in free.iter_mut().zip(self.totals.free()) {
                *x = (*x + self.start[variable]) / 2.0;
            }
        }
        self.totals.state(&self.start, free)
    }
}

/// For each variable, whether negative values of it mean nothing.
pub fn which_are_amounts(problem: &Problem, search_ranges: &[Range]) -> Vec<bool> {
    let has_amounts = has_amounts(problem);
    let structure = Structure::of(problem);
    let variables = search_ranges.iter().zip(&structure.is_population);
    variables
        .map(|(range, &is_population)| range.0 >= 0.0 && (has_amounts || is_population))
        .collect()
}

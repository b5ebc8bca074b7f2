//! Starts from which to look for attractors. All keep the problem's totals, and keep amounts above zero.

use super::equilibria::Equilibrium;
use super::structure::{Structure, has_amounts};
use super::totals::Totals;
use super::{Range, Scale, extent, width};
use crate::language::Kind;
use crate::solve::Problem;

/// How far beside an equilibrium a start lies, and how many of an absent species are let in, as shares of the range.
const NUDGE: f64 = 1e-3;
const MOST_UNSTABLE: usize = 5;

pub struct Starts {
    start: Vec<f64>,
    totals: Totals,
    /// The surroundings of the problem's own orbit, and all that is searched.
    ranges: [Vec<Range>; 2],
    is_amount: Vec<bool>,
    is_population: Vec<bool>,
    scattered: usize,
}

impl Starts {
    pub fn new(problem: &Problem, search_ranges: &[Range]) -> Self {
        let model = problem.model();
        let is_population = Structure::of(problem).is_population.clone();
        let has_amounts = has_amounts(problem);
        let is_amount = |(range, &is_population): (&Range, &bool)| {
            range.0 >= 0.0 && (has_amounts || is_population)
        };
        let is_costly = model.kind == Kind::Generation || model.dimension() > 8;
        Self {
            start: problem.start().to_vec(),
            totals: Totals::of(problem),
            ranges: [extent::variable_ranges(problem), search_ranges.to_vec()],
            is_amount: search_ranges
                .iter()
                .zip(&is_population)
                .map(is_amount)
                .collect(),
            is_population,
            scattered: if is_costly || model.has_lags { 6 } else { 12 },
        }
    }

    /// The start with a few of each absent species, since an end that they could invade is no attractor.
    pub fn among_all(&self, start: &[f64]) -> Vec<f64> {
        let present = |&variable: &usize| {
            let is_absent = start[variable] == 0.0 && self.is_population[variable];
            if is_absent {
                NUDGE * width(self.ranges[0][variable])
            } else {
                start[variable]
            }
        };
        let is_whole = self
            .totals
            .free()
            .iter()
            .all(|variable| present(variable) == start[*variable]);
        if is_whole {
            start.to_vec()
        } else {
            self.totals
                .state(start, self.totals.free().iter().map(present))
        }
    }

    /// Whether no amount is zero.
    pub fn is_interior(&self, state: &[f64]) -> bool {
        self.totals
            .free()
            .iter()
            .all(|&variable| state[variable] != 0.0 || !self.is_amount[variable])
    }

    /// A little way off, on the side of this sign, and by a different share in each variable against symmetries.
    pub fn beside(&self, state: &[f64], side: f64) -> Vec<f64> {
        let moved = self
            .totals
            .free()
            .iter()
            .enumerate()
            .map(|(rank, &variable)| {
                let (x, size) = (state[variable], width(self.ranges[0][variable]));
                let size = if self.is_amount[variable] && x > 0.0 {
                    size.min(10.0 * x)
                } else {
                    size
                };
                let moved = x + side * NUDGE * size / (1.0 + 0.37 * rank as f64);
                if self.is_amount[variable] {
                    moved.abs()
                } else {
                    moved
                }
            });
        self.totals.state(&self.start, moved)
    }

    /// On both sides of each equilibrium that is not stable, and then all over the ranges.
    pub fn probes(&self, equilibria: &[Equilibrium]) -> Vec<Vec<f64>> {
        let mut probes = Vec::new();
        for point in equilibria
            .iter()
            .rev()
            .filter(|point| !point.is_stable)
            .take(MOST_UNSTABLE)
        {
            probes.push(self.beside(&point.state, 1.0));
            if self.is_interior(&point.state) {
                probes.push(self.beside(&point.state, -1.0));
            }
        }
        let mut random = fastrand::Rng::with_seed(1);
        probes.extend((0..self.scattered).map(|index| self.scatter(index, &mut random)));
        probes.retain(|probe| self.is_allowed(probe));
        probes
    }

    fn is_allowed(&self, state: &[f64]) -> bool {
        self.totals
            .shared()
            .all(|total| state[total.pivot] >= 0.0 || !self.is_amount[total.pivot])
    }

    /// By turns near the orbit, anywhere, and spread over the orders of magnitude.
    fn scatter(&self, index: usize, random: &mut fastrand::Rng) -> Vec<f64> {
        let ranges = &self.ranges[usize::from(!index.is_multiple_of(3))];
        let mut value = |&variable: &usize| {
            let share = if index == 1 {
                0.9
            } else {
                0.02 + 0.96 * random.f64()
            };
            let is_rare = index % 3 == 2 && self.is_amount[variable];
            Scale::linear(ranges[variable]).at(if is_rare { 1e-3f64.powf(share) } else { share })
        };
        let mut free: Vec<f64> = self.totals.free().iter().map(&mut value).collect();
        // Toward the start, until the totals leave something for their pivots.
        for _ in 0..20 {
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

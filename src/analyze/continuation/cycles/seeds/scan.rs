//! Short orbits at many values of the parameter, one at each.
//!
//! The kinds of start take turns, so a family that spans a few values meets each kind. The orbits
//! go in rounds, from coarse to fine, and those of a later round stop at what an earlier one led to.

use rayon::prelude::*;

use super::Sighting;
use super::known::Known;
use super::probe::{Patience, Probe};
use crate::analyze::continuation::{Branch, Family, Setting};
use crate::analyze::cycle::Cycle;
use crate::analyze::starts::Starts;
use crate::analyze::totals::Totals;
use crate::analyze::{Outcome, Range};

/// The first round takes every ninth value, the second the rest of every third, and the last all
/// others. So each meets all four kinds of start.
const VALUES: usize = 99;
const ROUNDS: usize = 3;
/// With more variables an orbit counts as costly, and the last round is left out.
const MOST_CHEAP_VARIABLES: usize = 8;
/// The steps of all orbits times the number of variables, after which no round is begun.
const MOST_WORK: usize = 400_000;
/// In intervals. It keeps the values off round numbers, at which a model is often degenerate.
const OFFSET: f64 = 0.4863;
/// A start lies this many of the usual nudges from its equilibrium, so that it soon leaves.
const NUDGES: f64 = 30.0;
/// One lies up to this many swings off a cycle. A positive variable's swing is a factor, and counts
/// as one between these.
const SWINGS: f64 = 2.0;
const LEAST_FACTOR: f64 = 1.1;
const LARGEST_FACTOR: f64 = 30.0;
/// The first round's orbits may be this many times as long, for the sake of slow cycles.
const FIRST_PATIENCE: usize = 3;
/// A backward orbit that meets no cycle is stiff, and is left sooner.
const BACKWARD_STEPS: usize = 400;

const FOR_FLOWS: Patience = Patience {
    steps: 1500,
    loops: 20,
    longest: 8,
    settled: 1e-3,
    tolerance: 1e-6,
};
const FOR_MAPS: Patience = Patience {
    loops: 150,
    longest: 16,
    settled: 1e-4,
    ..FOR_FLOWS
};
/// Each step is a whole season.
const FOR_GENERATIONS: Patience = Patience {
    steps: 60,
    ..FOR_FLOWS
};

pub struct Scan<'a> {
    setting: &'a Setting,
    branches: &'a [Branch],
    starts: Starts,
    scattered: Vec<Vec<f64>>,
    totals: Totals,
    patience: Patience,
    rounds: std::ops::Range<usize>,
    work: usize,
}

impl<'a> Scan<'a> {
    pub fn new(setting: &'a Setting, branches: &'a [Branch]) -> Self {
        let problem = &setting.problem;
        let abilities = problem.model().abilities();
        let is_costly = abilities.has_seasons || setting.ranges.len() > MOST_CHEAP_VARIABLES;
        let starts = Starts::new(problem, &setting.ranges);
        Self {
            setting,
            branches,
            scattered: starts.probes(&[]),
            starts,
            totals: Totals::of(problem),
            patience: if abilities.is_exact {
                FOR_MAPS
            } else if abilities.has_seasons {
                FOR_GENERATIONS
            } else {
                FOR_FLOWS
            },
            rounds: 0..ROUNDS - usize::from(is_costly),
            work: 0,
        }
    }

    /// What the next round sees beside these families. `None` after the last round.
    pub fn next_round(&mut self, families: &[Family]) -> Outcome<Option<Vec<Sighting>>> {
        let Some(round) = self.rounds.next().filter(|_| self.work < MOST_WORK) else {
            return Ok(None);
        };
        let follow = |(turn, value): (usize, f64)| {
            let known = Known::at(value, self.branches, families);
            let probes = self.probes(round, turn, value, &known);
            let reports = probes
                .iter()
                .map(|probe| probe.follow(self.setting, &known));
            reports.collect::<Outcome<Vec<_>>>()
        };
        let reports: Outcome<Vec<_>> = self.values(round).into_par_iter().map(follow).collect();

        let mut sightings = Vec::new();
        for report in reports?.into_iter().flatten() {
            self.work += report.steps * self.setting.ranges.len();
            sightings.extend(report.sighting);
        }
        sightings.retain(|sighting| !self.setting.has_negative_amount(&sighting.rough));
        Sighting::sort(&mut sightings);
        Ok(Some(sightings))
    }

    /// Those of one round, each with its place among all. The first has the model's own value too,
    /// at which its own start is likely to show something.
    fn values(&self, round: usize) -> Vec<(usize, f64)> {
        let round_of = |place: usize| match (place % 3, place % 9) {
            (_, 4) => 0,
            (1, _) => 1,
            _ => 2,
        };
        let value = |place: usize| {
            self.setting
                .asked
                .at((place as f64 + OFFSET) / VALUES as f64)
        };
        let places = (0..VALUES).filter(|&place| round_of(place) == round);
        let mut values: Vec<_> = places.map(|place| (place, value(place))).collect();

        let declared = self.setting.problem.model().quantities[self.setting.param].default;
        if round == 0 && self.setting.asked.contains(declared) {
            values.push((0, declared));
        }
        values
    }

    /// The orbits at the value with this place.
    fn probes(&self, round: usize, place: usize, value: f64, known: &Known) -> Vec<Probe> {
        let problem = self.setting.problem_at(value);
        let mut patience = self.patience;
        if round == 0 {
            patience.steps *= FIRST_PATIENCE;
            patience.loops *= FIRST_PATIENCE;
        }
        let probe = |start: &[f64]| {
            let free = self.totals.free().iter().map(|&variable| start[variable]);
            Probe {
                problem: problem.with_start(&self.totals.state(problem.start(), free)),
                is_backward: false,
                patience,
            }
        };

        let turn = place / 4;
        let own = self.starts.with_all_species(problem.start());
        let scattered = |turn: usize| pick(&self.scattered, turn).unwrap_or(&own).clone();
        let around = || self.around_a_cycle(known, place);
        let start = match place % 4 {
            0 => own.clone(),
            1 => scattered(turn),
            2 => (self.beside(known, false, turn).or_else(around))
                .unwrap_or_else(|| scattered(turn + 4)),
            _ => around().unwrap_or_else(|| scattered(turn + 8)),
        };
        let mut probes = vec![probe(&start)];
        // Without the species that the user has left out.
        if round == 0 && place.is_multiple_of(4) && own != problem.start() {
            probes.push(probe(problem.start()));
        }
        if place % 4 == 1 && self.can_go_back() {
            let inner = self.beside(known, true, turn / 2);
            let inner = inner.filter(|_| turn % 3 != 2);
            let mut backward = probe(&inner.unwrap_or_else(|| scattered(turn)));
            backward.is_backward = true;
            backward.patience.steps = BACKWARD_STEPS;
            probes.push(backward);
        }
        probes
    }

    /// A start beside one of the equilibria of this stability. Those with all species come first.
    fn beside(&self, known: &Known, is_stable: bool, turn: usize) -> Option<Vec<f64>> {
        let mut points: Vec<_> = known.equilibria.iter().collect();
        points.retain(|point| point.is_stable == is_stable);
        if is_stable || turn % 3 != 2 {
            points.retain(|point| self.starts.is_interior(&point.state));
        }
        let state = &pick(&points, turn)?.state;
        let side = if (turn / points.len()).is_multiple_of(2) {
            NUDGES
        } else {
            -NUDGES
        };
        Some(self.starts.beside(state, side))
    }

    /// A start off a known cycle by up to a few swings. Other attractors often lie near it, such as
    /// its subharmonics, in a small corner of the ranges.
    fn around_a_cycle(&self, known: &Known, place: usize) -> Option<Vec<f64>> {
        let has_all = |cycle: &&Cycle| self.starts.is_interior(cycle.start());
        let cycles: Vec<&Cycle> = known.cycles().filter(has_all).collect();
        let cycle = pick(&cycles, place / 4)?;
        let mut random = fastrand::Rng::with_seed(place as u64);
        let moved = |(&(low, high), &x): (&Range, &f64)| {
            let swings = SWINGS * (2.0 * random.f64() - 1.0);
            if low > 0.0 {
                let factor = (high / low).clamp(LEAST_FACTOR, LARGEST_FACTOR);
                (x * factor.powf(swings)).min(SWINGS * high)
            } else {
                x + swings * (high - low)
            }
        };
        Some(cycle.ranges.iter().zip(cycle.start()).map(moved).collect())
    }

    /// In the plane an unstable cycle attracts backward in time.
    fn can_go_back(&self) -> bool {
        let abilities = self.setting.problem.model().abilities();
        abilities.has_unbroken_orbits && self.totals.free().len() == 2
    }
}

fn pick<T>(all: &[T], turn: usize) -> Option<&T> {
    all.get(turn.checked_rem(all.len())?)
}

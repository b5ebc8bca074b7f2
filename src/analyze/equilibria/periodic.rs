//! The cycles of a map that have a given period, each with all its points.
//!
//! Multiple shooting converges from rough guesses, so seeded ones are tried until no new cycle
//! turns up. On a line, and where shooting would have too many unknowns, the roots of the iterated
//! map give guesses.

use super::caveat::{Caveat, MOST_EQUILIBRIA};
use super::search::{search_within, sort};
use super::shooting::{self, SAME_POINT};
use super::{Equilibria, describe_all, require_equilibria};
use crate::analyze::steady::SteadyEquations;
use crate::analyze::tolerance::is_near;
use crate::analyze::{Outcome, Range, Scale, is_in_ranges, range_of, widths};
use crate::solve::{Map, Problem};

/// The search ends after this many guesses…
const LEAST_GUESSES: usize = 400;
/// …or this many times those that the last new cycle needed, if that is more.
const GUESSES_PER_NEEDED: usize = 5;
const MOST_GUESSES: usize = 20_000;
/// A generation costs a thousand times as much as a formula.
const MOST_GUESSES_WITH_SEASONS: usize = 60;
/// Each of Newton's steps factors a dense matrix of this size.
const MOST_UNKNOWNS: usize = 120;
/// A cycle that repeats itself to this share is a shorter one. Where that flips it is a triple root
/// here, which Newton's method locates less sharply than [`SAME_POINT`].
const REPEATS: f64 = 1e-4;
/// The sorts of guess, which take turns.
const SORTS_OF_GUESS: usize = 4;

/// The points whose least period is `period`, of every cycle that has a point within the ranges.
pub fn find_periodic(problem: &Problem, ranges: &[Range], period: usize) -> Outcome<Equilibria> {
    if period == 1 {
        return super::find(problem, ranges);
    }
    require_equilibria(problem)?;
    let mut search = Search {
        map: Map::new(problem),
        steady: SteadyEquations::new(problem, period),
        sizes: widths(ranges),
        ranges,
        period,
        points: Vec::new(),
    };
    let is_line = search.steady.totals.free().len() == 1;
    let is_small = ranges.len() * period <= MOST_UNKNOWNS;
    let has_seasons = problem.model().abilities().has_seasons;

    let mut caveat = None;
    if is_line || !is_small {
        caveat = search.try_roots_of_iterate()?;
    }
    if is_small && !(is_line && has_seasons) {
        let most = if has_seasons {
            MOST_GUESSES_WITH_SEASONS
        } else {
            MOST_GUESSES
        };
        caveat = search.try_seeded_guesses(problem, most)?.or(caveat);
    }
    if search.is_full() {
        caveat = Some(Caveat::TooMany);
    }

    sort(&mut search.points);
    describe_all(&mut search.steady, search.points, ranges, caveat)
}

struct Search<'a> {
    map: Map,
    steady: SteadyEquations,
    ranges: &'a [Range],
    sizes: Vec<f64>,
    period: usize,
    /// Of all the cycles found so far.
    points: Vec<Vec<f64>>,
}

impl Search<'_> {
    fn is_full(&self) -> bool {
        self.points.len() + self.period > MOST_EQUILIBRIA
    }

    /// Up to `count` points from `start` on; fewer if the map fails.
    fn orbit(&mut self, start: &[f64], count: usize) -> Vec<Vec<f64>> {
        let mut state = start.to_vec();
        let mut points = vec![state.clone()];
        while points.len() < count && self.map.step(0.0, &mut state).is_ok() {
            points.push(state.clone());
        }
        points
    }

    fn try_roots_of_iterate(&mut self) -> Outcome<Option<Caveat>> {
        let found = search_within(&mut self.steady, self.ranges, self.period)?;
        for point in found.inside {
            let orbit = self.orbit(&point, self.period);
            self.try_guess(orbit);
        }
        Ok(found.caveat)
    }

    /// The guesses are stretches of the start's orbit, short orbits all over the ranges, and loose
    /// points, both where that orbit goes and anywhere.
    fn try_seeded_guesses(&mut self, problem: &Problem, most: usize) -> Outcome<Option<Caveat>> {
        let period = self.period;
        let long = self.orbit(problem.start(), most / SORTS_OF_GUESS + period);
        let visited: Vec<Range> = (0..self.sizes.len())
            .map(|variable| range_of(long.iter().map(|state| state[variable])))
            .collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mut anywhere = |ranges: &[Range]| -> Vec<f64> {
            let coordinate = |&range: &Range| Scale::linear(range).at(random.f64());
            ranges.iter().map(coordinate).collect()
        };

        let mut last_success = 0;
        for attempt in 0..most {
            problem.cancel.check()?;
            if attempt > LEAST_GUESSES.max(GUESSES_PER_NEEDED * last_success) || self.is_full() {
                return Ok(None);
            }
            let round = attempt / SORTS_OF_GUESS;
            let guess = match attempt % SORTS_OF_GUESS {
                0 => long.iter().skip(round).take(period).cloned().collect(),
                1 => self.orbit(&anywhere(self.ranges), period + 1).split_off(1),
                2 => (0..period).map(|_| anywhere(&visited)).collect(),
                _ => (0..period).map(|_| anywhere(self.ranges)).collect(),
            };
            if self.try_guess(guess) {
                last_success = attempt;
            }
        }
        let was_still_finding = 2 * last_success > most;
        Ok(was_still_finding.then_some(Caveat::NotExhausted))
    }

    /// Whether the guess leads to a cycle that was not known.
    fn try_guess(&mut self, guess: Vec<Vec<f64>>) -> bool {
        if guess.len() < self.period || self.is_full() {
            return false;
        }
        let Ok(cycle) = shooting::correct(&mut self.map, &self.steady, &self.sizes, guess) else {
            return false;
        };
        let is_inside = cycle.iter().any(|point| is_in_ranges(point, self.ranges));
        let is_known = cycle.iter().all(|point| self.has_point(point));
        if !is_inside || is_known || self.has_shorter_period(&cycle) {
            return false;
        }
        self.points.extend(cycle);
        true
    }

    fn has_point(&self, point: &[f64]) -> bool {
        let is_same = |known: &Vec<f64>| is_near(known, point, &self.sizes, SAME_POINT);
        self.points.iter().any(is_same)
    }

    fn has_shorter_period(&self, cycle: &[Vec<f64>]) -> bool {
        let repeats_after = |shift: usize| {
            let mut pairs = cycle.iter().zip(cycle.iter().cycle().skip(shift));
            pairs.all(|(point, later)| is_near(point, later, &self.sizes, REPEATS))
        };
        (1..self.period).any(repeats_after)
    }
}

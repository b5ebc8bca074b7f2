//! The cycles of a map that have a given period, each with all its points.
//!
//! Newton's method on the iterated map has basins that shrink exponentially with the period. Multiple shooting, with
//! every point of the cycle an unknown, keeps them wide, so seeded guesses are tried until no new cycle turns up.

use nalgebra::{DMatrix, DVector};

use super::{
    Caveat, Equilibria, MOST_EQUILIBRIA, check_autonomous, describe_all, is_near, search_within,
    sort,
};
use crate::analyze::Outcome;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Range, Scale, range_of, width};
use crate::language::Kind;
use crate::solve::{Map, Problem};

/// Points this close, as a share of their size, are one.
const SAME_POINT: f64 = 1e-6;
/// The search ends after this many guesses in a row without news, or four times as many as were needed so far.
const LEAST_PATIENCE: usize = 400;
const MOST_GUESSES: usize = 20_000;
/// A generation costs a thousand times as much as a formula.
const MOST_GUESSES_BY_SEASON: usize = 60;
const MOST_UNKNOWNS: usize = 120;
const MOST_ITERATIONS: usize = 30;

/// The points whose least period is `period`, of every cycle that has a point within the ranges.
pub fn find_periodic_v2(problem: &Problem, ranges: &[Range], period: usize) -> Outcome<Equilibria> {
    if period == 1 {
        return super::find_v2(problem, ranges);
    }
    check_autonomous(problem)?;
    let mut search = Search {
        map: Map::new(problem),
        steady: SteadyEquations::new(problem, period),
        sizes: ranges.iter().map(|&range| width(range)).collect(),
        ranges,
        period,
        points: Vec::new(),
    };
    let is_line = search.steady.totals.free().len() == 1;
    let is_small = ranges.len() * period <= MOST_UNKNOWNS;
    let mut caveat = None;
    if is_line || !is_small {
        let found = search_within(&mut search.steady, ranges, period)?;
        caveat = found.caveat;
        for point in found.states {
            let orbit = search.orbit(&point, period);
            search.try_guess(orbit);
        }
    }
    if is_small && !(is_line && problem.model().kind == Kind::Generation) {
        caveat = search.exhaust(problem)?.or(caveat);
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

    /// Guesses from stretches of the start's orbit, from short orbits all over the ranges, and from loose points.
    fn exhaust(&mut self, problem: &Problem) -> Outcome<Option<Caveat>> {
        let most = if problem.model().kind == Kind::Generation {
            MOST_GUESSES_BY_SEASON
        } else {
            MOST_GUESSES
        };
        let long = self.orbit(problem.start(), most / 4 + self.period);
        let visited: Vec<Range> = (0..self.sizes.len())
            .map(|at| range_of(long.iter().map(|state| state[at])))
            .collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mut last_news = 0;
        for attempt in 0..most {
            problem.cancel.check()?;
            if attempt > LEAST_PATIENCE.max(5 * last_news) || self.is_full() {
                return Ok(None);
            }
            let mut anywhere = |ranges: &[Range]| -> Vec<f64> {
                ranges
                    .iter()
                    .map(|&range| Scale::linear(range).at(random.f64()))
                    .collect()
            };
            let guess = match attempt % 4 {
                0 => long
                    .iter()
                    .skip(attempt / 4)
                    .take(self.period)
                    .cloned()
                    .collect(),
                1 => self
                    .orbit(&anywhere(self.ranges), self.period + 1)
                    .split_off(1),
                2 => (0..self.period).map(|_| anywhere(&visited)).collect(),
                _ => (0..self.period).map(|_| anywhere(self.ranges)).collect(),
            };
            if self.try_guess(guess) {
                last_news = attempt;
            }
        }
        Ok((2 * last_news > most).then_some(Caveat::NotExhausted))
    }

    /// Whether the guess leads to a cycle that was not known.
    fn try_guess(&mut self, guess: Vec<Vec<f64>>) -> bool {
        if guess.len() < self.period || self.is_full() {
            return false;
        }
        let Some(cycle) = self.correct(guess) else {
            return false;
        };
        let is_same = |a: &[f64], b: &[f64]| is_near(a, b, &self.sizes, SAME_POINT);
        // Where a shorter cycle flips, it is a triple root here, which Newton's method locates less sharply.
        let is_shorter = (1..self.period).any(|shift| {
            (0..self.period).all(|at| {
                is_near(
                    &cycle[at],
                    &cycle[(at + shift) % self.period],
                    &self.sizes,
                    1e-4,
                )
            })
        });
        let is_inside = |state: &Vec<f64>| {
            state
                .iter()
                .zip(self.ranges)
                .all(|(x, r)| (r.0..=r.1).contains(x))
        };
        let is_known = cycle
            .iter()
            .all(|point| self.points.iter().any(|known| is_same(known, point)));
        let is_new = !is_shorter && !is_known && cycle.iter().any(is_inside);
        if is_new {
            self.points.extend(cycle);
        }
        is_new
    }

    /// Newton's method on `f(x[k]) = x[k + 1]` for all points at once, with each total in place of one equation.
    fn correct(&mut self, mut cycle: Vec<Vec<f64>>) -> Option<Vec<Vec<f64>>> {
        let (n, period) = (self.sizes.len(), self.period);
        let accuracy = (1e3 * SteadyEquations::noise_of(&self.steady.problem, 1)).min(SAME_POINT);
        let mut block = vec![0.0; n * n];
        let mut is_last = false;
        for _ in 0..MOST_ITERATIONS {
            let mut matrix = DMatrix::zeros(n * period, n * period);
            let mut residual = DVector::zeros(n * period);
            for (at, point) in cycle.iter().enumerate() {
                let next = (at + 1) % period;
                let mut image = point.clone();
                self.map
                    .step_with_jacobian(0.0, &mut image, &mut block)
                    .ok()?;
                for row in 0..n {
                    residual[at * n + row] = image[row] - cycle[next][row];
                    (0..n).for_each(|column| {
                        matrix[(at * n + row, at * n + column)] = block[column * n + row]
                    });
                    matrix[(at * n + row, next * n + row)] -= 1.0;
                }
            }
            for total in self.steady.totals.all() {
                residual[total.pivot] =
                    total.value(&cycle[0]) - total.value(self.steady.problem.start());
                matrix.row_mut(total.pivot).fill(0.0);
                total
                    .terms()
                    .for_each(|(column, weight)| matrix[(total.pivot, column)] = weight);
            }
            let step = matrix.lu().solve(&residual)?;
            let length = step
                .iter()
                .zip(self.sizes.iter().cycle())
                .map(|(step, size)| (step / size).abs());
            let length = length.fold(0.0, f64::max);
            if step.iter().any(|entry| !entry.is_finite()) {
                return None;
            }
            for ((x, step), size) in cycle
                .iter_mut()
                .flatten()
                .zip(&step)
                .zip(self.sizes.iter().cycle())
            {
                let next = *x - step / length.max(1.0);
                // Newton only approaches the exact zero of an absent species.
                *x = if next.abs() < 1e-12 * size && next.abs() < 1e-3 * x.abs() {
                    0.0
                } else {
                    next
                };
            }
            if is_last && length <= accuracy {
                return Some(cycle);
            }
            is_last = length <= accuracy;
        }
        None
    }
}

//! Finds the totals: weights under which the variables' changes add up to zero in every state.
//!
//! This is identity testing. The changes are sampled at seeded states over five orders of magnitude, a total is a
//! linear dependence among them, and each candidate must then cancel to rounding at every sample. Unlike a
//! comparison of terms, that does not care how the user has bracketed or factored the rates.

use super::Total;
use crate::analyze::structure::{Detached, Structure, start_sizes};
use crate::language::Kind;
use crate::solve::{Map, Problem};

/// The work grows with the cube of this. Eigenvalues have the same limit.
const MOST_VARIABLES: usize = 420;
const MOST_CHEAP_VARIABLES: usize = 12;
/// Beyond one sample a variable, against dependences that hold by chance.
const SPARE_SAMPLES: usize = 10;
/// A sum this small beside its terms is rounding.
const ROUNDING: f64 = 2e-12;
/// A generation is integrated at this tolerance, and its sums are good to a thousand times that.
const SEASON_TOLERANCE: f64 = 1e-11;

/// The change of each variable at one state, and the size of the terms in each.
struct Sample {
    changes: Vec<f64>,
    gross: Vec<f64>,
}

/// The totals at the model's declared values.
struct Declared(Vec<Total>);

pub fn find(problem: &Problem) -> Vec<Total> {
    let model = problem.model();
    if model.kind != Kind::Generation && model.dimension() <= MOST_CHEAP_VARIABLES {
        return search(problem);
    }
    // Too costly to repeat at every move of a slider. Totals that hold only at special values are missed.
    let declared = problem
        .system
        .derived((), |_| Declared(search(&Problem::new(&problem.system))));
    if declared.0.is_empty() || still_hold(problem, &declared.0) {
        declared.0.clone()
    } else {
        search(problem)
    }
}

pub fn still_hold(problem: &Problem, totals: &[Total]) -> bool {
    let samples = samples(problem, 4);
    totals
        .iter()
        .all(|total| cancels(total, &samples, noise(problem)))
}

fn noise(problem: &Problem) -> f64 {
    if problem.model().kind == Kind::Generation {
        1e3 * SEASON_TOLERANCE
    } else {
        ROUNDING
    }
}

fn cancels(total: &Total, samples: &[Sample], noise: f64) -> bool {
    samples
        .iter()
        .all(|sample| total.value(&sample.changes).abs() <= noise * total.gross(&sample.gross))
}

fn search(problem: &Problem) -> Vec<Total> {
    let structure = Structure::of(problem);
    let mut order: Vec<usize> = (0..structure.moves.len())
        .filter(|&variable| structure.moves[variable])
        .collect();
    if !(2..=MOST_VARIABLES).contains(&order.len()) {
        return Vec::new();
    }
    let samples = samples(problem, 2 * order.len() + SPARE_SAMPLES);
    if samples.len() < order.len() + SPARE_SAMPLES / 2 {
        return Vec::new();
    }
    // The last become pivots. A pivot is a difference, so it should be large and no population that may get rare.
    let rank = |variable: usize| {
        (
            !structure.is_population[variable],
            problem.start()[variable].abs(),
        )
    };
    order.sort_by(|&a, &b| {
        rank(a)
            .0
            .cmp(&rank(b).0)
            .then(rank(a).1.total_cmp(&rank(b).1))
    });
    let mut totals = dependences(&samples, &order, noise(problem));
    totals.retain(|total| cancels(total, &samples, noise(problem)));
    if problem.model().kind == Kind::Generation {
        // Its switches cannot be detached, so a variable may merely have had no occasion to change.
        totals.retain(|total| !total.others.is_empty());
    }
    // Where nothing moves at all, every state is an equilibrium, and the search for those says so.
    if totals.len() == order.len() {
        Vec::new()
    } else {
        totals
    }
}

/// Up to `count` samples at which all changes are finite.
fn samples(problem: &Problem, count: usize) -> Vec<Sample> {
    let structure = Structure::of(problem);
    let (sizes, start) = (start_sizes(problem), problem.start());
    let n = sizes.len();
    let mut season = (problem.model().kind == Kind::Generation)
        .then(|| Map::new(&problem.with_tolerance(SEASON_TOLERANCE)));
    let mut formulas = structure.changes.evaluator(problem.values());
    let mut random = fastrand::Rng::with_seed(1);
    let mut samples = Vec::new();
    for attempt in 0..4 * count {
        // Every other state lies near the start, where the functions are sure to be defined.
        let (lowest, decades) = if attempt % 2 == 0 || season.is_some() {
            (-1.0, 1.0)
        } else {
            (-3.0, 5.0)
        };
        let value = |variable: usize, random: &mut fastrand::Rng| {
            (sizes[variable] * 10f64.powf(lowest + decades * random.f64()))
                .copysign(start[variable] + 0.0)
        };
        let mut inputs = vec![1e3f64.powf(random.f64()) / 10.0];
        inputs.extend((0..n).map(|variable| value(variable, &mut random)));
        for detached in &structure.detached {
            inputs.push(match *detached {
                Detached::Lagged(variable) => value(variable, &mut random),
                Detached::Switch => f64::from(random.i8(-1..=1)),
            });
        }
        let mut changes = vec![f64::NAN; 2 * n];
        if let Some(map) = &mut season {
            let mut next = inputs[1..].to_vec();
            if map.step(0.0, &mut next).is_ok() {
                for (variable, (next, now)) in next.iter().zip(&inputs[1..]).enumerate() {
                    changes[variable] = next - now;
                    changes[n + variable] = next.abs() + now.abs();
                }
            }
        } else {
            formulas.eval(&inputs, &mut changes);
        }
        if changes.iter().all(|change| change.is_finite()) {
            let gross = changes.split_off(n);
            samples.push(Sample { changes, gross });
        }
        if samples.len() == count {
            break;
        }
    }
    samples
}

/// The variables whose changes are combinations of those before them in `order`, by Gram–Schmidt.
fn dependences(samples: &[Sample], order: &[usize], noise: f64) -> Vec<Total> {
    let typical_size = |variable: usize| {
        let mut sizes: Vec<f64> = samples
            .iter()
            .map(|sample| sample.gross[variable])
            .filter(|&size| size > 0.0)
            .collect();
        sizes.sort_by(f64::total_cmp);
        sizes.get(sizes.len() / 2).copied().unwrap_or(1.0)
    };
    let units: Vec<f64> = order
        .iter()
        .map(|&variable| typical_size(variable))
        .collect();
    let largest_term = |sample: &Sample| {
        let terms = order
            .iter()
            .zip(&units)
            .map(|(&variable, unit)| sample.gross[variable] / unit);
        terms.fold(f64::MIN_POSITIVE, f64::max)
    };
    let sample_sizes: Vec<f64> = samples.iter().map(largest_term).collect();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    // Orthonormal columns, each with the combination of the original ones that gives it.
    let mut basis: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    let mut totals = Vec::new();
    for (place, &variable) in order.iter().enumerate() {
        let scaled =
            |(sample, size): (&Sample, &f64)| sample.changes[variable] / units[place] / size;
        let mut column: Vec<f64> = samples.iter().zip(&sample_sizes).map(scaled).collect();
        let mut combination = vec![0.0; order.len()];
        combination[place] = 1.0;
        // Twice, since one pass leaves too much of a column that is nearly dependent.
        for (unit, made_of) in basis.iter().chain(&basis) {
            let share = dot(unit, &column);
            column
                .iter_mut()
                .zip(unit)
                .for_each(|(entry, unit)| *entry -= share * unit);
            combination
                .iter_mut()
                .zip(made_of)
                .for_each(|(weight, part)| *weight -= share * part);
        }
        let remainder = dot(&column, &column).sqrt();
        if remainder > noise * dot(&combination, &combination).sqrt() {
            column
                .iter_mut()
                .chain(&mut combination)
                .for_each(|entry| *entry /= remainder);
            basis.push((column, combination));
            continue;
        }
        let matters = |&other: &usize| combination[other].abs() > 30.0 * noise;
        let term = |other: usize| {
            (
                order[other],
                tidied(combination[other] * units[place] / units[other], noise),
            )
        };
        totals.push(Total {
            pivot: variable,
            others: (0..place).filter(matters).map(term).collect(),
        });
    }
    totals
}

/// Most weights are small fractions, and are then made exact.
fn tidied(weight: f64, noise: f64) -> f64 {
    /// A multiple of every denominator up to 8.
    const DENOMINATOR: f64 = 840.0;
    let fraction = (weight * DENOMINATOR).round() / DENOMINATOR;
    if (fraction - weight).abs() <= 100.0 * noise * weight.abs() && weight.abs() < 1e3 {
        fraction
    } else {
        weight
    }
}

//! Lyapunov exponents from the variational equations, by repeated orthonormalisation (Benettin's method).

use super::totals::Totals;
use super::{Error, Outcome};
use crate::solve::ensemble::{self, Leg};
use crate::solve::{Map, Problem, Solver, Variation};

const TRANSIENT_SHARE: f64 = 0.1;
/// The average is taken in this many overlapping Hann windows. Their spread gives the error, and their
/// tapered sum cancels the swing within a cycle, which a plain average would carry at its two ends.
const WINDOWS: usize = 12;
const LEAST_INTERVALS: usize = 20 * WINDOWS;
/// A vector that shrinks below this share of its length by orthogonalisation is lost in rounding.
const COLLAPSE: f64 = 1e-12;
const DELAY_EXPONENTS: usize = 3;
const MOST_EXPONENTS: usize = 100;

#[derive(Clone, Debug)]
pub struct Exponents {
    /// Descending. A direction that the dynamics wipes out has minus infinity.
    pub values: Vec<f64>,
    /// Two standard errors of the least certain one.
    pub error: f64,
}

/// All exponents, or for a delay equation the leading ones.
pub fn spectrum_v2(problem: &Problem, until: f64) -> Outcome<Exponents> {
    let model = problem.model();
    if model.dimension() > MOST_EXPONENTS {
        return Err(Error::TooManyExponents {
            limit: MOST_EXPONENTS,
        });
    }
    exponents(
        problem,
        until,
        if model.has_lags && !model.is_discrete() {
            DELAY_EXPONENTS.max(model.dimension().min(8))
        } else {
            model.dimension()
        },
    )
}

/// The largest exponent at the start's totals. Each total adds one of zero, which says nothing about the orbit.
pub fn largest_v2(problem: &Problem, until: f64) -> Outcome<Exponents> {
    let totals = Totals::of(problem).shared().count();
    let mut found = exponents(problem, until, 1 + totals)?;
    while found.values.len() > 1 {
        let nearest_zero = (0..found.values.len())
            .min_by(|&a, &b| found.values[a].abs().total_cmp(&found.values[b].abs()));
        found.values.remove(nearest_zero.unwrap_or(0));
    }
    Ok(found)
}

/// The largest exponent of each of many problems of one model, in vector lanes where they can be.
pub fn largest_of_all_v2(problems: &[Problem], until: f64) -> Vec<Outcome<f64>> {
    /// Lanes follow the tangents of logarithms. Those have the same exponent only while no population is dying out.
    const MOST_DRIFT: f64 = 2.0;
    struct Record {
        average: Average,
        legs: usize,
        time: f64,
        stretch: f64,
        /// The most of each variable in the first fifth after the transient, and in the last fifth.
        peaks: [Vec<f64>; 2],
        exponent: Option<f64>,
    }
    let begin = |problem: &Problem| {
        let peaks = [(); 2].map(|()| vec![0.0; problem.start().len()]);
        Record {
            average: Average::new(1, until),
            legs: 0,
            time: 0.0,
            stretch: 0.0,
            peaks,
            exponent: None,
        }
    };
    let mut records: Vec<Record> = problems.iter().map(begin).collect();
    ensemble::follow(problems, true, |index, passage| {
        let record = &mut records[index];
        if record.legs == 0 && Totals::of(&problems[index]).shared().next().is_some() {
            return None;
        }
        record.average.add(
            record.time,
            passage.time,
            &[passage.stretch - record.stretch],
        );
        let share = passage.time / until;
        let fifths = [TRANSIENT_SHARE..=TRANSIENT_SHARE + 0.2, 0.8..=1.0];
        for (peaks, _) in record
            .peaks
            .iter_mut()
            .zip(fifths)
            .filter(|(_, fifth)| fifth.contains(&share))
        {
            peaks
                .iter_mut()
                .zip(&passage.ranges)
                .for_each(|(peak, range)| *peak = peak.max(range.1));
        }
        (record.time, record.stretch, record.legs) =
            (passage.time, passage.stretch, record.legs + 1);
        if record.legs <= LEAST_INTERVALS {
            return Some(Leg {
                until: until * (record.legs as f64 / LEAST_INTERVALS as f64),
                probe: None,
            });
        }
        let mut populations =
            (0..passage.state.len()).filter(|&variable| passage.growths[variable].is_some());
        let persists = populations
            .all(|at| (record.peaks[1][at] / record.peaks[0][at]).ln().abs() < MOST_DRIFT);
        record.exponent =
            Some(record.average.result().values[0]).filter(|value| persists && value.is_finite());
        None
    });
    let finish = |(problem, record): (&Problem, Record)| match record.exponent {
        Some(exponent) => Ok(exponent),
        None => Ok(largest_v2(problem, until)?.values[0]),
    };
    problems.iter().zip(records).map(finish).collect()
}

fn exponents(problem: &Problem, until: f64, count: usize) -> Outcome<Exponents> {
    if !(until > 0.0 && until.is_finite())
        || (problem.model().is_discrete() && until < 2.0 * WINDOWS as f64)
    {
        return Err(Error::HorizonTooShort);
    }
    let mut average = Average::new(count, until);
    if problem.model().is_discrete() {
        follow_map(problem, until, &mut average)?;
    } else if !follow_flow(problem, until, &mut average)? {
        // The last of a delay equation's directions decays too fast to measure beside the first.
        return exponents(problem, until, count - 1);
    }
    Ok(average.result())
}

struct Average {
    start: f64,
    end: f64,
    /// For each window, its weighted time and then the weighted growth of each direction.
    sums: Vec<Vec<f64>>,
}

impl Average {
    fn new(count: usize, until: f64) -> Self {
        Self {
            start: TRANSIENT_SHARE * until,
            end: until,
            sums: vec![vec![0.0; 1 + count]; WINDOWS],
        }
    }

    fn count(&self) -> usize {
        self.sums[0].len() - 1
    }

    fn add(&mut self, from: f64, to: f64, growths: &[f64]) {
        let position =
            ((from + to) / 2.0 - self.start) / (self.end - self.start) * (WINDOWS + 1) as f64;
        if position <= 0.0 {
            return;
        }
        let rising = (position.fract() * std::f64::consts::FRAC_PI_2)
            .sin()
            .powi(2);
        let later = position as usize;
        for (window, weight) in [(later.wrapping_sub(1), 1.0 - rising), (later, rising)] {
            if let Some(sums) = self.sums.get_mut(window).filter(|_| weight > 0.0) {
                sums.iter_mut()
                    .zip([to - from].iter().chain(growths))
                    .for_each(|(sum, term)| *sum += weight * term);
            }
        }
    }

    fn result(&self) -> Exponents {
        let total = |column: usize| self.sums.iter().map(|sums| sums[column]).sum::<f64>();
        let mut values: Vec<f64> = (1..=self.count())
            .map(|column| total(column) / total(0))
            .collect();
        let spread = |(index, mean): (usize, &f64)| {
            let squares: f64 = self
                .sums
                .iter()
                .map(|sums| (sums[1 + index] / sums[0] - mean).powi(2))
                .sum();
            2.0 * (squares / (WINDOWS * (WINDOWS - 1)) as f64).sqrt()
        };
        let error = values
            .iter()
            .enumerate()
            .map(spread)
            .filter(|error| error.is_finite())
            .fold(0.0, f64::max);
        values.sort_by(|a, b| b.total_cmp(a));
        Exponents { values, error }
    }
}

fn generic_vector(index: usize, length: usize) -> impl Iterator<Item = f64> {
    let mut random = fastrand::Rng::with_seed(index as u64);
    (0..length).map(move |_| (0.5 + random.f64()) * if random.bool() { 1.0 } else { -1.0 })
}

/// Modified Gram–Schmidt on consecutive vectors; `r` gets the factor, by columns.
/// A vector that collapses gets a zero on the diagonal and is replaced.
fn orthonormalize(vectors: &mut [f64], length: usize, r: &mut [f64]) {
    let count = vectors.len() / length;
    let norm = |vector: &[f64]| {
        let largest = vector
            .iter()
            .fold(f64::MIN_POSITIVE, |largest, x| largest.max(x.abs()));
        largest
            * vector
                .iter()
                .map(|x| (x / largest).powi(2))
                .sum::<f64>()
                .sqrt()
    };
    for column in 0..count {
        let (earlier, rest) = vectors.split_at_mut(column * length);
        let vector = &mut rest[..length];
        let project_out = |vector: &mut [f64], r: &mut [f64]| {
            for (row, unit) in earlier.chunks_exact(length).enumerate() {
                r[row] = unit.iter().zip(&*vector).map(|(a, b)| a * b).sum();
                vector
                    .iter_mut()
                    .zip(unit)
                    .for_each(|(x, unit)| *x -= r[row] * unit);
            }
            norm(vector)
        };
        let r = &mut r[column * count..];
        let before = norm(vector);
        let mut size = project_out(vector, r);
        r[column] = if size > COLLAPSE * before { size } else { 0.0 };
        if r[column] == 0.0 {
            vector
                .iter_mut()
                .zip(generic_vector(count + column, length))
                .for_each(|(x, fresh)| *x = fresh);
            size = project_out(vector, &mut vec![0.0; count]);
        }
        vector.iter_mut().for_each(|x| *x /= size);
    }
}

fn follow_map(problem: &Problem, until: f64, average: &mut Average) -> Outcome<()> {
    let (n, count) = (problem.model().dimension(), average.count());
    if until > crate::limits::STEPS as f64 {
        return Err(Error::Solve(
            format!("a map is limited to {} steps", crate::limits::STEPS).into(),
        ));
    }
    let (mut map, mut state) = (Map::new(problem), problem.start().to_vec());
    let mut vectors: Vec<f64> = (0..count)
        .flat_map(|index| generic_vector(index, n))
        .collect();
    let (mut images, mut jacobian, mut r, mut growths) = (
        vectors.clone(),
        vec![0.0; n * n],
        vec![0.0; count * count],
        vec![0.0; count],
    );
    for number in (0..until as u64).map(|number| number as f64) {
        map.step_with_jacobian(number, &mut state, &mut jacobian)?;
        for (at, image) in images.iter_mut().enumerate() {
            *image = (0..n)
                .map(|column| jacobian[column * n + at % n] * vectors[at / n * n + column])
                .sum();
        }
        std::mem::swap(&mut vectors, &mut images);
        orthonormalize(&mut vectors, n, &mut r);
        growths
            .iter_mut()
            .enumerate()
            .for_each(|(index, growth)| *growth = r[index * (count + 1)].ln());
        average.add(number, number + 1.0, &growths);
    }
    Ok(())
}

/// False if fewer exponents must be asked for.
fn follow_flow(problem: &Problem, until: f64, average: &mut Average) -> Outcome<bool> {
    let (n, count, has_lags) = (
        problem.model().dimension(),
        average.count(),
        problem.model().has_lags,
    );
    // The exponents sum to the mean divergence. That gives the last one exactly, however stiff the model is.
    let divergence =
        count == n && !has_lags && !Solver::idle(problem, Variation::default()).can_jump();
    let tangents = count - usize::from(divergence);
    let mut solver = Solver::new(
        problem,
        Variation {
            tangents,
            divergence,
            backward: false,
        },
    )?;
    solver.dense_after = f64::INFINITY;
    if tangents > 1 && !has_lags {
        solver.stay_explicit();
    }
    for tangent in 0..tangents {
        // Kicks at different times give a delay equation independent directions.
        solver.skip_to(
            (solver.time() + solver.longest_lag() * 0.6 / tangents as f64 * tangent.min(1) as f64)
                .min(average.start),
        )?;
        solver.kick(tangent, &generic_vector(tangent, n).collect::<Vec<_>>());
    }
    let (mut vectors, mut r, mut growths) =
        (Vec::new(), vec![0.0; tangents * tangents], vec![0.0; count]);
    let (mut last_time, mut last_volume, mut steps) = (solver.time(), 0.0, 0);
    let longest_interval = until / LEAST_INTERVALS as f64;
    while solver.time() < until {
        let limit = until.min(last_time + longest_interval.max(solver.longest_lag()));
        solver.advance(limit)?;
        steps += 1;
        let is_due = steps >= if tangents > 1 { 3 } else { 20 }
            && solver.time() >= last_time + solver.longest_lag();
        if !is_due && solver.time() < limit {
            continue;
        }
        let length = solver.tangent_length();
        if length < tangents {
            return Ok(false);
        }
        vectors.resize(length * tangents, 0.0);
        if tangents > 0 {
            solver.read_tangents(&mut vectors);
            orthonormalize(&mut vectors, length, &mut r);
        }
        let mut collapsed = Vec::new();
        for tangent in 0..tangents {
            let diagonal = &mut r[tangent * (tangents + 1)];
            growths[tangent] = diagonal.ln();
            if *diagonal == 0.0 {
                *diagonal = 1.0;
                collapsed.push(tangent);
            }
        }
        if has_lags && count > 1 && !collapsed.is_empty() {
            return Ok(false);
        }
        solver.divide_tangents(&r);
        collapsed
            .into_iter()
            .for_each(|tangent| solver.kick(tangent, &vectors[tangent * length..][..n]));
        if divergence {
            let volume = solver.value(n * (1 + tangents));
            growths[tangents] = volume
                - std::mem::replace(&mut last_volume, volume)
                - growths[..tangents].iter().sum::<f64>();
        }
        average.add(last_time, solver.time(), &growths);
        (last_time, steps) = (solver.time(), 0);
    }
    Ok(true)
}

// BRIDGE
#[allow(dead_code)]
pub fn spectrum(problem: &Problem, until: f64) -> crate::solve::Outcome<Exponents> {
    Ok(spectrum_v2(problem, until)?)
}

// BRIDGE
#[allow(dead_code)]
pub fn largest(problem: &Problem, until: f64) -> crate::solve::Outcome<Exponents> {
    Ok(largest_v2(problem, until)?)
}

// BRIDGE
#[allow(dead_code)]
pub fn largest_of_all(problems: &[Problem], until: f64) -> Vec<crate::solve::Outcome<f64>> {
    largest_of_all_v2(problems, until)
        .into_iter()
        .map(|each| Ok(each?))
        .collect()
}

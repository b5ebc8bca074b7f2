//! Lyapunov exponents from the variational equations, by repeated orthonormalisation (Benettin's
//! method). Unlike the distance between two orbits, it needs no choice of a small separation.
//!
//! `flow` and `map` carry the tangent vectors along an orbit, and `lanes` does so for many orbits
//! at once. `basis` orthonormalises the vectors, and `average` turns their growth into exponents.

mod average;
mod basis;
mod flow;
mod lanes;
mod map;

use self::average::{Average, WINDOWS};
use super::totals::Totals;
use super::{Error, Outcome};
use crate::language::Time;
use crate::solve::{self, Problem};

const MOST_EXPONENTS: usize = 100;
/// A delay equation has infinitely many. It gets one for each variable, within these bounds.
const LEAST_DELAY_EXPONENTS: usize = 3;
const MOST_DELAY_EXPONENTS: usize = 8;
/// A map needs two steps for each window of the average.
const LEAST_ITERATES: f64 = 2.0 * WINDOWS as f64;

#[derive(Clone, Debug)]
pub struct Exponents {
    /// Descending. A direction that the dynamics wipes out has minus infinity.
    pub values: Vec<f64>,
    /// Two standard errors of the least certain one.
    pub error: f64,
}

/// All exponents, or for a delay equation the leading ones.
pub fn spectrum(problem: &Problem, until: f64) -> Outcome<Exponents> {
    let model = problem.model();
    let mut count = model.dimension();
    if count > MOST_EXPONENTS {
        return Err(Error::TooManyExponents {
            limit: MOST_EXPONENTS,
        });
    }
    if model.abilities().has_memory {
        count = count.clamp(LEAST_DELAY_EXPONENTS, MOST_DELAY_EXPONENTS);
    }
    check_horizon(problem, until)?;
    Ok(leading(problem, until, count)?)
}

/// The largest exponent at the start's totals.
pub fn largest(problem: &Problem, until: f64) -> Outcome<Exponents> {
    check_horizon(problem, until)?;
    Ok(largest_of_long_run(problem, until)?)
}

/// The same, for a horizon that is known to be long enough.
pub(super) fn largest_of_long_run(problem: &Problem, until: f64) -> solve::Outcome<Exponents> {
    // Each total adds an exponent of zero, which says nothing about the orbit.
    let totals = Totals::of(problem).shared().count();
    let mut found = leading(problem, until, 1 + totals)?;
    while found.values.len() > 1 {
        let size = |at: usize| found.values[at].abs();
        let nearest_zero = (0..found.values.len()).min_by(|&a, &b| size(a).total_cmp(&size(b)));
        found.values.remove(nearest_zero.unwrap_or(0));
    }
    Ok(found)
}

/// The largest exponent of each of many problems of one model, in vector lanes where they can be.
pub fn largest_of_all(problems: &[Problem], until: f64) -> Vec<Outcome<f64>> {
    let finish = |(problem, exponent): (&Problem, Option<f64>)| match exponent {
        Some(exponent) => Ok(exponent),
        None => Ok(largest(problem, until)?.values[0]),
    };
    let in_lanes = lanes::largest(problems, until);
    problems.iter().zip(in_lanes).map(finish).collect()
}

fn check_horizon(problem: &Problem, until: f64) -> Outcome<()> {
    let is_long_enough = match problem.model().time() {
        Time::Continuous => until > 0.0,
        Time::Discrete => until >= LEAST_ITERATES,
    };
    if is_long_enough && until.is_finite() {
        Ok(())
    } else {
        Err(Error::HorizonTooShort)
    }
}

/// The first `count` exponents, or as many of them as can be measured.
fn leading(problem: &Problem, until: f64, count: usize) -> solve::Outcome<Exponents> {
    let mut average = Average::new(count, until);
    match problem.model().time() {
        Time::Discrete => map::follow(problem, until, &mut average)?,
        Time::Continuous => {
            if flow::follow(problem, until, &mut average)? == flow::Run::LostDirection {
                return leading(problem, until, count - 1);
            }
        }
    }
    Ok(average.result())
}

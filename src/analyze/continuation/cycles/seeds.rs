//! Cycles that orbits find, for the families that no special point leads to.

use crate::analyze::continuation::Setting;
use crate::analyze::cycle::{Cycle, Multiplier};
use crate::analyze::{Outcome, attractors, extent};

/// The shares of the range at which orbits look for cycles.
pub const SEARCHED_SHARES: [f64; 5] = [0.02, 0.26, 0.5, 0.74, 0.98];

/// A start that the user has chosen, at one value of the parameter. The branch of whatever its orbit
/// settles on is followed.
#[derive(Clone, Debug, PartialEq)]
pub struct Seed {
    pub value: f64,
    pub start: Vec<f64>,
}

/// Rough turns at this value of the parameter.
pub fn at(setting: &Setting, value: f64) -> Outcome<Vec<Cycle>> {
    let start = setting.problem.start().to_vec();
    from(setting, &Seed { value, start })
}

/// Rough turns, of which the first is where the seed's orbit settles.
pub fn from(setting: &Setting, seed: &Seed) -> Outcome<Vec<Cycle>> {
    let value = seed.value;
    let problem = setting.problem_at(value).with_start(&seed.start);
    let cycles = attractors::some_cycles(&problem, extent::horizon(&problem))?;
    let at_value = |cycle: &Cycle| {
        let mut cycle = cycle.clone();
        cycle.value = value;
        cycle
    };
    Ok(cycles
        .iter()
        .map(|cycle| at_value(cycle))
        .filter(is_isolated)
        .collect())
}

/// A cycle among closed orbits has a multiplier of 1, and no family along the parameter.
fn is_isolated(cycle: &Cycle) -> bool {
    /// A multiplier whose logarithm is smaller than this cannot be told from 1.
    const NEUTRAL: f64 = 1e-6;

    let is_hyperbolic = |multiplier: &Multiplier| multiplier.log_modulus.abs() > NEUTRAL;
    cycle.multipliers.iter().all(is_hyperbolic)
}

//! The attractors that coexist at one setting, found by following orbits from many starts.

use super::equilibria::Equilibrium;
use super::fate::{self, Destiny, Effort, Fate};
use super::{Range, width};
use crate::solve::{Orbit, Outcome, Problem};

#[derive(Clone, Default)]
pub struct Census {
    pub attractors: Vec<Destiny>,
    /// One turn of each cycle found, and whether it is stable.
    pub cycles: Vec<(Orbit, bool)>,
}

impl Destiny {
    /// Whether two orbits end on the same thing, given the widths of the variables' ranges.
    pub fn matches(&self, other: &Destiny, sizes: &[f64]) -> bool {
        let covers_same = |share: f64| {
            self.ranges.iter().zip(&other.ranges).zip(sizes).all(|((&a, &b), size)| {
                let allowed = share * width(a).max(width(b)) + 1e-3 * a.1.abs().max(b.1.abs()) + 1e-7 * size;
                (a.0 - b.0).abs() <= allowed && (a.1 - b.1).abs() <= allowed
            })
        };
        match (&self.fate, &other.fate) {
            (Fate::Equilibrium | Fate::Extinct, Fate::Equilibrium | Fate::Extinct) => covers_same(0.0),
            (Fate::Cycle { period: a }, Fate::Cycle { period: b }) => (a - b).abs() < 0.01 * a && covers_same(0.1),
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        }
    }
}

/// Starts near each equilibrium that is not stable, and some spread over the ranges.
fn probes(equilibria: &[Equilibrium], ranges: &[Range]) -> Vec<Vec<f64>> {
    let spread = [[0.9, 0.9], [0.08, 0.3], [0.3, 0.08]].map(|shares: [f64; 2]| {
        ranges.iter().enumerate().map(|(index, &range)| range.0 + shares[index % 2] * width(range)).collect()
    });
    equilibria
        .iter()
        .filter(|point| !point.is_stable)
        .take(6)
        .map(|point| beside(point, ranges))
        .chain(spread)
        .collect()
}

fn beside(point: &Equilibrium, ranges: &[Range]) -> Vec<f64> {
    point.state.iter().zip(ranges).map(|(x, &range)| x + 1e-3 * width(range)).collect()
}

pub fn census(problem: &Problem, horizon: f64, equilibria: &[Equilibrium], ranges: &[Range]) -> Outcome<Census> {
    let problem = problem.with_tolerance(problem.tolerance.max(1e-9));
    let sizes: Vec<f64> = ranges.iter().map(|&range| width(range)).collect();
    let at_rest = |point: &Equilibrium| Destiny {
        fate: Fate::Equilibrium,
        state: point.state.clone(),
        ranges: point.state.iter().map(|&x| (x, x)).collect(),
    };
    let mut attractors: Vec<Destiny> = equilibria.iter().filter(|point| point.is_stable).map(at_rest).collect();
    let mut cycles = Vec::new();
    let is_plain = problem.model().is_plain_flow();
    // Around a centre every orbit is closed and none attracts.
    if equilibria.iter().any(|point| point.is_neutral()) {
        return Ok(Census { attractors, cycles });
    }
    for start in [problem.start().to_vec()].into_iter().chain(probes(equilibria, ranges)) {
        let destiny = fate::of(&problem.with_start(&start), Effort::quick(horizon))?;
        if let Fate::Cycle { period } = destiny.fate
            && !attractors.iter().any(|known| known.matches(&destiny, &sizes))
        {
            cycles.extend(is_plain.then(|| (Orbit::new(&problem.with_start(&destiny.state), 0.0, period), true)));
            attractors.push(destiny);
        }
    }
    // In the plane, an unstable cycle around a stable equilibrium attracts backward in time.
    for point in equilibria.iter().filter(|point| point.is_stable && is_plain && ranges.len() == 2).take(4) {
        let destiny =
            fate::of(&problem.with_start(&beside(point, ranges)), Effort { backward: true, ..Effort::quick(horizon) })?;
        if let Fate::Cycle { period } = destiny.fate {
            cycles.push((Orbit::backward(&problem.with_start(&destiny.state), period), false));
        }
    }
    Ok(Census { attractors, cycles })
}

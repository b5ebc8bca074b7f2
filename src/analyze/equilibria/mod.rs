//! All equilibria or periodic points within the variables' ranges, with their stability.
//!
//! Newton's method starts from the points of `seeds`. `distant` looks beyond a range that the model does not
//! declare, `periodic` finds a map's cycles, and `stability` names what is found.

mod distant;
mod kind;
mod periodic;
mod seeds;
mod stability;
#[cfg(test)]
mod tests;

pub use self::kind::EquilibriumKind;
pub use self::periodic::find_periodic_v2;
// BRIDGE
pub(super) use self::stability::describe;
#[allow(dead_code, unused_imports)]
pub use super::bridges::equilibria::*;
use super::steady::SteadyEquations;
use super::{Range, width};
use crate::analyze::Outcome;
use crate::language::Kind;
use crate::solve::{Complex, Problem};

const MOST_EQUILIBRIA: usize = 500;
/// More singular equilibria than this may be samples of a continuum.
const MOST_SINGULAR: usize = 4;
const ROUGH_TOLERANCE: f64 = 1e-6;

/// What a list of equilibria leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    Continuum,
    TooMany,
    ManyVariables,
    NotExhausted,
}

impl Caveat {
    pub fn text(self) -> &'static str {
        match self {
            Self::Continuum => "the equilibria form a continuum; only a few points of it are given",
            Self::TooMany => "the list stops at its limit of 500 equilibria",
            Self::ManyVariables => "with this many variables the search may miss some equilibria",
            Self::NotExhausted => {
                "the search was still finding cycles when it stopped, so some may be missing"
            }
        }
    }
}

impl std::fmt::Display for Caveat {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.text())
    }
}

#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub state: Vec<f64>,
    /// Eigenvalues, multipliers or rightmost roots, the most unstable first.
    pub roots: Vec<Complex>,
    pub is_stable: bool,
    pub kind_v2: EquilibriumKind,
    // BRIDGE
    #[allow(dead_code, unused_imports)]
    pub kind: &'static str,
}

impl Equilibrium {
    pub fn is_saddle(&self) -> bool {
        self.kind_v2.is_saddle()
    }

    /// Whether the linear terms leave its stability open.
    pub fn is_neutral(&self) -> bool {
        self.kind_v2.is_neutral()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Equilibria {
    /// In ascending order of state.
    pub points: Vec<Equilibrium>,
    /// What the list leaves out.
    pub caveat_v2: Option<Caveat>,
    // BRIDGE
    #[allow(dead_code, unused_imports)]
    pub caveat: Option<&'static str>,
}

impl Equilibria {
    pub fn is_continuum(&self) -> bool {
        self.caveat_v2 == Some(Caveat::Continuum)
    }
}

pub fn find_v2(problem: &Problem, ranges: &[Range]) -> Outcome<Equilibria> {
    check_autonomous(problem)?;
    let mut steady = SteadyEquations::new(problem, 1);
    let (states, caveat) = search(&mut steady, ranges)?;
    describe_all(&mut steady, states, ranges, caveat)
}

fn check_autonomous(problem: &Problem) -> Outcome<()> {
    if problem.model().is_autonomous() {
        Ok(())
    } else {
        Err(super::Error::NoEquilibria)
    }
}

fn describe_all(
    steady: &mut SteadyEquations,
    states: Vec<Vec<f64>>,
    ranges: &[Range],
    mut caveat: Option<Caveat>,
) -> Outcome<Equilibria> {
    let sizes: Vec<f64> = ranges.iter().map(|&range| width(range)).collect();
    let mut points = states
        .into_iter()
        .map(|state| describe(steady, state, &sizes))
        .collect::<Outcome<Vec<_>>>()?;
    let singular = points
        .iter()
        .filter(|point| point.kind_v2 == EquilibriumKind::Degenerate)
        .count();
    let mut samples = points
        .iter()
        .filter(|point| point.kind_v2 == EquilibriumKind::Degenerate)
        .take(MOST_SINGULAR);
    if singular > MOST_SINGULAR && samples.any(|point| has_neighbours(steady, &point.state, &sizes))
    {
        caveat = Some(Caveat::Continuum);
        let mut seen = 0;
        points.retain(|point| {
            seen += usize::from(point.kind_v2 == EquilibriumKind::Degenerate);
            point.kind_v2 != EquilibriumKind::Degenerate || seen == 1 || seen == singular
        });
    }
    Ok(Equilibria {
        points,
        caveat_v2: caveat,
        caveat: caveat.map(Caveat::text),
    })
}

/// Whether Newton's method stays where it is put beside an equilibrium, along its most neutral direction. From beside
/// an isolated one it comes back, however degenerate that is.
fn has_neighbours(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> bool {
    let distance = |a: &[f64], b: &[f64]| {
        a.iter()
            .zip(b)
            .zip(sizes)
            .map(|((a, b), size)| (a - b).abs() / size)
            .fold(0.0, f64::max)
    };
    seeds::beside(steady, state, sizes).iter().any(|seed| {
        steady
            .refine(seed, sizes)
            .is_some_and(|root| distance(&root, seed) < 0.5 * distance(state, seed))
    })
}

/// The states alone, in ascending order, and what the list leaves out.
pub(super) fn search(
    steady: &mut SteadyEquations,
    ranges: &[Range],
) -> Outcome<(Vec<Vec<f64>>, Option<Caveat>)> {
    let Found {
        mut states,
        outside,
        caveat,
    } = search_within(steady, ranges, 1)?;
    let far = if caveat.is_none() {
        distant::search(steady, ranges, &states, outside)?
    } else {
        Vec::new()
    };
    if !far.is_empty() {
        // They show the scale of a variable that the orbit did not, so others like them are worth a close look.
        let wider = distant::widened(&steady.problem, ranges, &far);
        states.extend(far);
        let again = search_within(steady, &wider, 1)?;
        let seeds = [again.states, again.outside].concat();
        states.extend(distant::search(steady, &wider, &states, seeds)?);
    }
    sort(&mut states);
    Ok((states, caveat))
}

fn sort(states: &mut [Vec<f64>]) {
    // Rounded, so that rounding errors in one variable do not decide the order in the next.
    let key = |state: &[f64]| {
        state
            .iter()
            .map(|&x| crate::format::round_to(x, 9) + 0.0)
            .collect::<Vec<f64>>()
    };
    states.sort_by(|a, b| {
        key(a)
            .partial_cmp(&key(b))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
}

struct Found {
    states: Vec<Vec<f64>>,
    /// Some roots beyond the ranges that Newton's method came upon.
    outside: Vec<Vec<f64>>,
    caveat: Option<Caveat>,
}

fn search_within(steady: &mut SteadyEquations, ranges: &[Range], period: usize) -> Outcome<Found> {
    const MOST_OUTSIDE: usize = 30;
    let problem = steady.problem.clone();
    let sizes: Vec<f64> = ranges.iter().map(|&range| width(range)).collect();
    let is_costly = problem.model().kind == Kind::Generation || ranges.len() > 20;
    let mut seeds = match *steady.totals.free() {
        [variable] => seeds::along_line(steady, ranges[variable], period),
        _ => [
            seeds::in_boxes(&problem, ranges),
            seeds::scattered(&problem, ranges, is_costly),
        ]
        .concat(),
    };
    if problem.model().kind == Kind::Generation && problem.tolerance < ROUGH_TOLERANCE {
        // Most of Newton's steps, and all of those from hopeless seeds, can be taken on cheap generations.
        let mut rough = SteadyEquations::new(&problem.with_tolerance(ROUGH_TOLERANCE), period);
        seeds = seeds
            .iter()
            .filter_map(|seed| rough.refine(seed, &sizes))
            .collect();
    }
    let mut states: Vec<Vec<f64>> = Vec::new();
    let mut outside: Vec<Vec<f64>> = Vec::new();
    let mut caveat = (ranges.len() > 20).then_some(Caveat::ManyVariables);
    while let Some(seed) = seeds.pop() {
        problem.cancel.check()?;
        let Some(mut state) = steady.refine(&seed, &sizes) else {
            continue;
        };
        let is_inside = state
            .iter()
            .zip(ranges)
            .all(|(&x, &(low, high))| x >= low - 1e-9 * low.abs() && x <= high + 1e-9 * high.abs());
        let snapped: Vec<f64> = state
            .iter()
            .zip(&sizes)
            .map(|(&x, size)| if x.abs() < 1e-12 * size { 0.0 } else { x })
            .collect();
        let is_snapped = snapped != state && steady.is_at_rest(&snapped);
        state = if is_snapped { snapped } else { state };
        let is_inside = is_inside
            || (is_snapped
                && state
                    .iter()
                    .zip(ranges)
                    .all(|(x, range)| (range.0..=range.1).contains(x)));
        let mut is_same = |known: &Vec<f64>| {
            let between = || {
                known
                    .iter()
                    .zip(&state)
                    .map(|(a, b)| a + 0.43 * (b - a))
                    .collect::<Vec<f64>>()
            };
            is_near(known, &state, &sizes, 1e-9)
                || (is_near(known, &state, &sizes, 1e-3) && steady.is_at_rest(&between()))
        };
        if !is_inside {
            if outside.len() < MOST_OUTSIDE && !outside.iter().any(&mut is_same) {
                outside.push(state);
            }
            continue;
        } else if states.iter().any(&mut is_same) {
            continue;
        } else if states.len() == MOST_EQUILIBRIA {
            caveat = Some(Caveat::TooMany);
            break;
        }
        if !is_costly && states.len() < 20 {
            seeds.extend(seeds::beside(steady, &state, &sizes));
        }
        states.push(state);
    }
    Ok(Found {
        states,
        outside,
        caveat,
    })
}

pub(super) fn is_near(a: &[f64], b: &[f64], sizes: &[f64], share: f64) -> bool {
    a.iter()
        .zip(b)
        .zip(sizes)
        .all(|((a, b), size)| (a - b).abs() <= share * (a.abs().max(b.abs()) + 1e-4 * size))
}

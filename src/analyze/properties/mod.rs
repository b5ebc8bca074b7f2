//! The analyses held against each other and against plain long integration, on seeded models without ranges.
//!
//! `CANARD_MODELS=0..2000 cargo test properties` runs a wider range of seeds.

mod models;

use rayon::prelude::*;

use self::models::{Specimen, Spelling, Time};
use super::attractors::{self, Census};
use super::continuation::{self, Diagram};
use super::equilibria::Equilibrium;
use super::fate::{self, Effort, Fate, Verdict};
use super::linearization::modulus;
use super::tests::equilibria_of;
use super::totals::Totals;
use super::{Scale, extent, range_of, reach, width};
use crate::solve::tests::{problem, state_at};
use crate::solve::{Orbit, Problem};

type Check = Result<(), String>;

macro_rules! require {
    ($condition:expr, $($complaint:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($complaint)*));
        }
    };
}

/// All that the analyses say of one model.
struct Findings {
    problem: Problem,
    equilibria: Vec<Equilibrium>,
    verdict: Verdict,
    census: Census,
    diagram: Diagram,
}

impl Findings {
    fn new(specimen: &Specimen, spelling: &Spelling) -> Result<Self, String> {
        let problem = problem(&specimen.text(spelling));
        let horizon = extent::horizon(&problem);
        Ok(Self {
            equilibria: equilibria_of(&problem).points,
            verdict: fate::of(&problem, Effort::thorough(horizon))?,
            census: attractors::census(&problem, horizon, &[])?,
            diagram: continuation::diagram(&problem, 0, Scale::linear(specimen.range), |_| {})?,
            problem,
        })
    }

    /// How fast an offset from an equilibrium grows.
    fn rate(&self, point: &Equilibrium) -> f64 {
        if self.problem.model().is_discrete() {
            modulus(point.roots[0]).ln()
        } else {
            point.roots[0].re
        }
    }
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).abs() / (0.1 + b.abs()))
        .fold(0.0, f64::max)
}

fn every_equilibrium_is_one(found: &Findings) -> Check {
    for point in &found.equilibria {
        let later = state_at(&found.problem.with_start(&point.state), 1.0)?;
        require!(
            distance(&later, &point.state) < 1e-7,
            "{:?} moves to {later:?}",
            point.state
        );
    }
    Ok(())
}

fn stability_agrees_with_nearby_orbits(found: &Findings) -> Check {
    const OFFSET: f64 = 1e-6;
    let totals = Totals::of(&found.problem);
    for point in found
        .equilibria
        .iter()
        .filter(|point| found.rate(point).abs() > 1e-3)
    {
        let nudged = totals
            .free()
            .iter()
            .map(|&at| point.state[at] + OFFSET * (0.1 + point.state[at]) / (1.3 + at as f64));
        let start = totals.state(&point.state, nudged);
        let until = (12.0 / found.rate(point).abs()).ceil().max(20.0);
        let orbit = Orbit::new(&found.problem.with_start(&start), 0.0, until);
        let offset = |at: usize| distance(orbit.row(at), &point.state);
        let agrees = match point.is_stable {
            true => offset(orbit.len() - 1) < 0.1 * OFFSET,
            false => (0..orbit.len()).any(|at| offset(at) > 10.0 * OFFSET),
        };
        require!(
            agrees,
            "orbits beside the {} at {:?} say otherwise",
            point.kind,
            point.state
        );
    }
    Ok(())
}

fn stability_changes_only_at_points(found: &Findings, specimen: &Specimen) -> Check {
    let diagram = &found.diagram;
    let is_reported = |from: f64, to: f64| {
        let is_within = Scale::linear(specimen.range).contains(from)
            && Scale::linear(specimen.range).contains(to);
        let slack = (from - to).abs() + 1e-4 * width(specimen.range);
        !is_within
            || diagram
                .points
                .iter()
                .any(|point| (point.value - from).abs() <= slack)
    };
    for pair in diagram.branches.iter().flat_map(|branch| branch.windows(2)) {
        let is_explained =
            pair[0].is_stable == pair[1].is_stable || is_reported(pair[0].value, pair[1].value);
        require!(
            is_explained,
            "stability changes unreported after {:?}",
            pair[0]
        );
    }
    for point in &found.equilibria {
        let passes = |pair: &[continuation::Rest]| {
            let slack = 1e-3 + distance(&pair[0].state, &pair[1].state);
            (pair[0].value - specimen.value) * (pair[1].value - specimen.value) <= 0.0
                && pair.iter().any(|rest| {
                    rest.is_stable == point.is_stable
                        && distance(&rest.state, &point.state) <= slack
                })
        };
        let is_on_branch = diagram
            .branches
            .iter()
            .any(|branch| branch.windows(2).any(passes));
        require!(
            is_on_branch || is_reported(specimen.value, specimen.value),
            "no branch has {point:?}"
        );
    }
    Ok(())
}

/// Going outward from an equilibrium, stable and unstable cycles take turns.
fn nested_cycles_alternate(found: &Findings, specimen: &Specimen) -> Check {
    let mut cycles: Vec<_> = found
        .diagram
        .families
        .iter()
        .flat_map(|family| family.at(specimen.value).cycles)
        .collect();
    cycles.retain(|cycle| cycle.is_planar());
    cycles.sort_by(|a, b| width(a.ranges[1]).total_cmp(&width(b.ranges[1])));
    let mut inside: Vec<(Vec<&Equilibrium>, bool)> = Vec::new();
    for cycle in &cycles {
        let encloses = |point: &&Equilibrium| {
            point
                .state
                .iter()
                .zip(&cycle.ranges)
                .all(|(&x, range)| range.0 < x && x < range.1)
        };
        let enclosed: Vec<&Equilibrium> = found.equilibria.iter().filter(encloses).collect();
        require!(
            !enclosed.is_empty(),
            "the cycle of period {} has no equilibrium inside",
            cycle.period
        );
        if let [only] = enclosed[..] {
            let inner = inside
                .iter()
                .rfind(|(points, _)| points.len() == 1 && points[0].state == only.state);
            let is_inner_stable = inner.map_or(only.is_stable, |inner| inner.1);
            require!(
                cycle.is_stable() != is_inner_stable,
                "the cycle of period {} does not alternate",
                cycle.period
            );
        }
        inside.push((enclosed, cycle.is_stable()));
    }
    Ok(())
}

fn the_verdict_agrees_with_a_long_run(found: &Findings) -> Check {
    let verdict = &found.verdict;
    let slowest = found
        .equilibria
        .iter()
        .map(|point| found.rate(point).abs())
        .fold(f64::INFINITY, f64::min);
    let until = (8.0 * verdict.time).max(30.0 / slowest).ceil();
    if until > 2e5 {
        return Ok(());
    }
    let orbit = Orbit::new(&found.problem, (0.75 * until).floor(), until);
    if orbit.failure.is_some() {
        return Ok(());
    }
    for (variable, &claimed) in verdict.ranges.iter().enumerate() {
        let seen = range_of(orbit.column(variable));
        let allowed = match verdict.fate {
            Fate::Equilibrium | Fate::Extinct => 1e-4 * (0.1 + reach(claimed)),
            Fate::Cycle { .. } => 0.03 * width(claimed) + 1e-4,
            Fate::Chaotic { .. } | Fate::QuasiPeriodic => 0.3 * width(claimed) + 1e-4,
            _ => return Ok(()),
        };
        let miss = (seen.0 - claimed.0).abs().max((seen.1 - claimed.1).abs());
        require!(
            miss <= allowed,
            "{:?} with x{variable} in {claimed:?}, but it is in {seen:?}",
            verdict.fate
        );
    }
    Ok(())
}

fn all_judges_agree(found: &Findings, specimen: &Specimen) -> Check {
    let (verdict, census) = (&found.verdict, &found.census);
    let is_decided =
        |verdict: &Verdict| !matches!(verdict.fate, Fate::Undecided(_) | Fate::Unbounded);
    require!(
        !matches!(verdict.fate, Fate::Failed(_)),
        "{:?}",
        verdict.fate
    );
    let effort = Effort::quick(extent::horizon(&found.problem));
    let quick = fate::of_all(&[found.problem.with_tolerance(1e-6)], effort).remove(0)?;
    let is_same = quick.matches(verdict, &census.sizes);
    require!(
        !is_decided(verdict) || !is_decided(&quick) || is_same,
        "{:?}, but in a plane {:?}",
        verdict.fate,
        quick.fate
    );
    let is_generic = !specimen.starts.contains(&0.0);
    require!(
        !is_decided(verdict) || !is_generic || census.position(verdict).is_some(),
        "{:?} is not listed",
        verdict.fate
    );
    let on_branches: Vec<_> = found
        .diagram
        .families
        .iter()
        .flat_map(|family| family.at(specimen.value).cycles)
        .collect();
    for cycle in on_branches.iter().filter(|cycle| cycle.is_stable()) {
        let is_it = |attractor: &&Verdict| {
            attractor
                .cycle
                .as_ref()
                .is_some_and(|own| own.resembles(cycle, &census.sizes))
        };
        let count = census.attractors.iter().filter(is_it).count();
        require!(
            count == 1,
            "the stable cycle of period {} is listed {count} times",
            cycle.period
        );
    }
    Ok(())
}

fn spelling_changes_nothing(found: &Findings, other: &Findings, spelling: &Spelling) -> Check {
    let states: Vec<Vec<f64>> = other
        .equilibria
        .iter()
        .map(|point| spelling.read(&point.state))
        .collect();
    require!(
        states.len() == found.equilibria.len(),
        "the equilibria {:?} become {states:?}",
        found.equilibria
    );
    for (state, point) in states.iter().zip(&other.equilibria) {
        let is_it =
            |own: &Equilibrium| distance(state, &own.state) < 1e-7 && own.kind == point.kind;
        require!(
            found.equilibria.iter().any(is_it),
            "the {} at {state:?} is new",
            point.kind
        );
    }
    let outline = |verdict: &Verdict, time_unit: f64| match verdict.fate {
        Fate::Cycle { period } => format!("cycle {:.2e}", period / time_unit * 1.000_037),
        Fate::Chaotic { .. } => "chaos".to_owned(),
        ref fate => format!("{fate:?}"),
    };
    let ends = |findings: &Findings, time_unit: f64| {
        let mut ends: Vec<String> = findings
            .census
            .attractors
            .iter()
            .map(|end| outline(end, time_unit))
            .collect();
        ends.sort();
        (outline(&findings.verdict, time_unit), ends)
    };
    let (own, theirs) = (ends(found, 1.0), ends(other, spelling.time_unit));
    let is_sure = found.census.undecided + other.census.undecided == 0;
    require!(
        own == theirs || !is_sure,
        "the ends {own:?} become {theirs:?}"
    );
    let points = |findings: &Findings| -> Vec<_> {
        let of_equilibria = findings
            .diagram
            .points
            .iter()
            .filter(|point| point.cycle.is_none());
        let mut points: Vec<_> = of_equilibria
            .map(|point| (point.kind.id(), point.value))
            .collect();
        points.sort_by(|a, b| a.0.cmp(b.0).then(a.1.total_cmp(&b.1)));
        points
    };
    let (own, theirs) = (points(found), points(other));
    let is_same = own.len() == theirs.len()
        && own
            .iter()
            .zip(&theirs)
            .all(|(a, b)| a.0 == b.0 && (a.1 / b.1 - 1.0).abs() < 1e-6);
    require!(is_same, "the points {own:?} become {theirs:?}");
    Ok(())
}

fn check(seed: u64) -> Check {
    let specimen = Specimen::new(seed);
    let (plain, other) = (
        Spelling::plain(&specimen),
        Spelling::random(&specimen, &mut fastrand::Rng::with_seed(!seed)),
    );
    let with_text = |spelling: &Spelling, complaint: String| {
        format!("seed {seed}: {complaint}\n{}", specimen.text(spelling))
    };
    let checks = || {
        let found = Findings::new(&specimen, &plain)?;
        every_equilibrium_is_one(&found)?;
        stability_agrees_with_nearby_orbits(&found)?;
        stability_changes_only_at_points(&found, &specimen)?;
        if specimen.time == Time::Continuous {
            nested_cycles_alternate(&found, &specimen)?;
        }
        the_verdict_agrees_with_a_long_run(&found)?;
        all_judges_agree(&found, &specimen)?;
        Ok(found)
    };
    let found = checks().map_err(|complaint| with_text(&plain, complaint))?;
    let respelt = Findings::new(&specimen, &other)
        .and_then(|again| spelling_changes_nothing(&found, &again, &other));
    respelt.map_err(|complaint| with_text(&other, complaint))
}

#[test]
fn models_that_once_disagreed_agree() {
    // Among them: branches beyond the orbit's reach, species at zero in other units, chaos in one variable, a predator
    // that comes back from a deep trough, cycles that a species can invade, and a cycle that is found doubled.
    for seed in [74, 174, 219, 304, 407, 549, 594, 624, 744, 841] {
        assert_eq!(check(seed), Ok(()));
    }
}

#[test]
fn the_analyses_agree_on_seeded_models() {
    let seeds = std::env::var("CANARD_MODELS").unwrap_or("0..20".to_owned());
    let (first, last) = seeds
        .split_once("..")
        .expect("a range of seeds, such as 0..2000");
    let seeds = first.parse::<u64>().unwrap()..last.parse().unwrap();
    let complaints: Vec<String> = seeds
        .into_par_iter()
        .filter_map(|seed| {
            check(seed)
                .inspect_err(|complaint| eprintln!("{complaint}\n"))
                .err()
        })
        .collect();
    assert!(
        complaints.is_empty(),
        "the analyses disagree on {} models",
        complaints.len()
    );
}

//! The verdict on an orbit, against a long run, the attractors and the families of cycles.

use super::models::Specimen;
use super::{Check, Findings};
use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::{extent, range_of, reach, width};
use crate::solve::Orbit;

pub fn the_verdict_agrees_with_a_long_run(found: &Findings) -> Check {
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

pub fn all_judges_agree(found: &Findings, specimen: &Specimen) -> Check {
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
        // Only the cycles of a plain flow are polished. Others are known by their periods.
        let is_it = |attractor: &&Verdict| match &attractor.cycle {
            Some(own) => own.resembles(cycle, &census.sizes),
            None => attractor
                .period()
                .is_some_and(|period| (period / cycle.period - 1.0).abs() < 0.02),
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

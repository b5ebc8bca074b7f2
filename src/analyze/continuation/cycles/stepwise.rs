//! The leads of maps and of forced models that need no orbit, and so find unstable cycles too.
//!
//! A cycle of two steps leaves each flip of a fixed point. And while the forcing is weak or fast,
//! each equilibrium of the averaged model has a response beside it that repeats with the forcing.

use super::lead::Lead;
use super::method::{Member, Method};
use crate::analyze::algebra::all_finite;
use crate::analyze::continuation::{Bifurcation, Caveat, Diagram, Loss, Setting, SpecialPoint};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::{self, Guess, Hold};
use crate::analyze::tolerance::is_near;
use crate::analyze::{Error, Outcome, equilibria, forcing};
use crate::language::Time;

/// The shares of the range at which responses are sought. The forcing is often weakest at an end.
const SHARES: [f64; 5] = [0.01, 0.99, 0.49, 0.24, 0.76];
/// Of the averaged model at one value, the nearest to the start. A pendulum has no end of them.
const MOST_EQUILIBRIA: usize = 6;
/// A flow's response starts out with this many samples.
const SAMPLES: usize = 64;
/// Newton's method takes up to this many steps until a response lies within this many swings.
const MOST_WHOLE_STEPS: usize = 4;
const REACH: f64 = 10.0;
/// Two responses whose starts agree to this share are one.
const SAME: f64 = 1e-6;

/// The leads, and a caveat for each flip that gives none.
pub fn leads(setting: &Setting, equilibria: &Diagram) -> Outcome<(Vec<Lead>, Vec<Caveat>)> {
    let mut leads = Vec::new();
    let mut caveats = Vec::new();
    let is_flip = |point: &&SpecialPoint| point.kind == Bifurcation::Flip;
    for flip in equilibria.points.iter().filter(is_flip) {
        match solved(
            setting,
            &at_rest(Time::Discrete, flip.value, 1.0, &flip.state),
        ) {
            Ok(member) => leads.push(Lead::Flip(member)),
            Err(reason) if setting.asked.contains(flip.value) => {
                let at = setting.named(flip.value);
                caveats.push(Caveat::CyclesNotStarted { at, reason });
            }
            Err(_) => {}
        }
    }

    for share in SHARES {
        let responses = responses(setting, setting.asked.at(share))?;
        leads.extend(responses.into_iter().map(Lead::Rough));
    }
    setting.problem.cancel.check()?;
    Ok((leads, caveats))
}

/// The cycles of one period that Newton's method reaches from the averaged model's equilibria. An
/// equilibrium need not have one, so it is no gap in the diagram if it leads nowhere.
fn responses(setting: &Setting, value: f64) -> Outcome<Vec<Cycle>> {
    let problem = setting.problem_at(value);
    let Some(period) = forcing::period(&problem) else {
        return Ok(Vec::new());
    };
    let mut points = match equilibria::find(&problem.averaged(period), &setting.ranges) {
        Ok(found) => found.points,
        Err(Error::Solve(failure)) if failure.is_cancelled() => return Err(failure.into()),
        Err(_) => Vec::new(),
    };

    let sizes = setting.sizes();
    let distance = |state: &[f64]| -> f64 {
        let variables = state.iter().zip(problem.start()).zip(&sizes);
        variables
            .map(|((x, start), size)| (x - start).abs() / size)
            .sum()
    };
    points.sort_by(|a, b| distance(&a.state).total_cmp(&distance(&b.state)));

    let mut cycles: Vec<Cycle> = Vec::new();
    for point in points.iter().take(MOST_EQUILIBRIA) {
        let rough = at_rest(problem.model().time(), value, period, &point.state);
        let Ok(cycle) = response(setting, &rough) else {
            continue;
        };
        let is_same = |known: &Cycle| is_near(known.start(), cycle.start(), &sizes, SAME);
        if !setting.has_negative_amount(&cycle)
            && !cycle.is_neutral()
            && !cycles.iter().any(is_same)
        {
            cycles.push(cycle);
        }
    }
    Ok(cycles)
}

/// The first steps are taken whole, each in new units, since a state at rest says nothing of how
/// far its response swings.
fn response(setting: &Setting, at_rest: &Cycle) -> Result<Cycle, CycleFailure> {
    let around = |rough: &Cycle| periodic::discretize(&setting.varied(), rough, Hold::Value);
    let mut guess = around(at_rest)?;
    for _ in 0..MOST_WHOLE_STEPS {
        guess = around(&after_newton_step(&guess)?)?;
        if let Ok(solution) = guess.corrected(REACH) {
            let solution = solution.resolved()?;
            return solution.equations.cycle(&solution.point);
        }
    }
    Err(CycleFailure::NotConverged)
}

fn after_newton_step(guess: &Guess) -> Result<Cycle, CycleFailure> {
    let (residual, factors) = guess.equations.linearize(&guess.point, &guess.directions)?;
    let point = &guess.point - factors.solve(&residual);
    if !all_finite(&point) {
        return Err(CycleFailure::Singular);
    }
    guess.equations.turn(&point)
}

fn solved(setting: &Setting, rough: &Cycle) -> Result<Member, Loss> {
    let (anchor, cycle) = Method::Discretized.start(setting, rough, Hold::Value)?;
    Ok(anchor.own(cycle))
}

/// A turn that stays at one state.
fn at_rest(time: Time, value: f64, period: f64, state: &[f64]) -> Cycle {
    let gaps = match time {
        Time::Continuous => SAMPLES,
        Time::Discrete => 1,
    };
    let times = (0..=gaps).map(|index| period * index as f64 / gaps as f64);
    Cycle::new(time, value, times.collect(), state.repeat(gaps + 1))
}

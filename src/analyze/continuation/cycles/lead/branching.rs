//! The first cycles of the families that leave a bifurcation of another.

use crate::analyze::continuation::cycles::ending::distance_from_one;
use crate::analyze::continuation::cycles::method::{Anchor, Member, Method};
use crate::analyze::continuation::cycles::seeds;
use crate::analyze::continuation::cycles::tracer::Start;
use crate::analyze::continuation::{Ending, Loss, Setting};
use crate::analyze::cycle::{Cycle, Multiplier};
use crate::analyze::periodic::{Guess, Hold};
use crate::analyze::tolerance::TINY;
use crate::analyze::width;

/// The distances from a branch point that are tried in turn.
const DEPARTURES: [f64; 5] = [1e-2, 2e-3, 4e-4, 8e-5, 1e-5];
/// A first cycle is before any further bifurcation if a multiplier is still this near to 1.
const STILL_NEUTRAL: f64 = 0.05;
/// An invader starts at the first of these shares of its range that moves the parameter by less than this
/// share of its own.
const RARE: [f64; 2] = [1e-5, 1e-8];
const BESIDE_INVASION: f64 = 2e-3;
/// The first step from an invasion.
const FIRST_INVADER_STEP: f64 = 0.5;

/// Gone round twice, a cycle at a flip is a branch point. Both ways from it are one family.
pub fn doubled(setting: &Setting, member: &Member) -> Result<Start, Loss> {
    let member = with_flipping_variables(setting, member)?;
    let solution = member.solution()?.adapted(1.0)?;
    let twice = solution
        .equations
        .doubled(&solution.point, &solution.directions)?;
    depart(&across(&twice)?)
}

/// Variables that are zero on a cycle are no unknowns of it. If it is they that flip, as a
/// pendulum's do when its pivot is shaken, they must become so.
fn with_flipping_variables(setting: &Setting, member: &Member) -> Result<Member, Loss> {
    let cycle = &member.cycle;
    let distance = |multiplier: &&Multiplier| (multiplier.value + 1.0).l1_norm();
    let multipliers = cycle.multipliers.iter();
    let flipping = multipliers.min_by(|a, b| distance(a).total_cmp(&distance(b)));
    if !flipping.is_some_and(|multiplier| multiplier.is_transverse) {
        return Ok(member.clone());
    }
    let rough = cycle.with_states(|state| {
        for variable in absent(cycle) {
            state[variable] = -TINY;
        }
    });
    let (anchor, cycle) = Method::Discretized.start(setting, &rough, Hold::Value)?;
    Ok(anchor.own(cycle))
}

fn absent(cycle: &Cycle) -> impl Iterator<Item = usize> {
    (0..cycle.ranges.len()).filter(|&variable| cycle.ranges[variable] == (0.0, 0.0))
}

/// The starts on both sides of a branch point.
pub fn crossing(member: &Member) -> Result<Vec<Start>, Loss> {
    let anchor = across(&member.solution()?.adapted(1.0)?)?;
    let sides = [depart(&anchor), depart(&anchor.reversed())];
    match sides {
        [Err(loss), Err(_)] => Err(loss),
        _ => Ok(sides.into_iter().flatten().collect()),
    }
}

/// An anchor at a branch point that heads across the branch on which it was found.
fn across(solution: &Guess) -> Result<Anchor, Loss> {
    let mut guess = solution.clone();
    guess.directions = vec![solution.crossing_direction()?];
    Ok(Anchor::Discretized(guess))
}

/// The start a little way from an anchor at a branch point.
fn depart(anchor: &Anchor) -> Result<Start, Loss> {
    let mut loss = Loss::WrongCycle;
    for length in DEPARTURES {
        match anchor.member_at(length, &[]) {
            Ok(member) if distance_from_one(&member.cycle) < STILL_NEUTRAL => {
                return Ok(Start {
                    anchor: anchor.after(&member)?,
                    cycle: member.cycle,
                    origin: Some(Ending::OnBranch),
                    length,
                });
            }
            Ok(_) => loss = Loss::WrongCycle,
            Err(failure) => loss = failure.into(),
        }
    }
    Err(loss)
}

/// Each absent variable is tried as the invader, and with either sign unless it is an amount.
pub fn invaded(setting: &Setting, method: Method, cycle: &Cycle) -> Result<Vec<Start>, Loss> {
    let mut loss = Loss::WrongCycle;
    let mut starts: Vec<Start> = Vec::new();
    for (variable, share) in absent(cycle).flat_map(|own| RARE.map(|share| (own, share))) {
        // It may have come in with another, as the infectious do with the exposed.
        if starts
            .iter()
            .any(|start| start.cycle.ranges[variable] != (0.0, 0.0))
        {
            continue;
        }
        let range = setting.ranges[variable];
        let signs: &[f64] = if range.0 >= 0.0 { &[1.0] } else { &[1.0, -1.0] };
        for sign in signs {
            match invaded_by(
                setting,
                method,
                cycle,
                variable,
                sign * share * width(range),
            ) {
                Ok(start) => starts.push(start),
                Err(failure) => loss = failure,
            }
        }
    }
    if starts.is_empty() {
        Err(loss)
    } else {
        Ok(starts)
    }
}

fn invaded_by(
    setting: &Setting,
    method: Method,
    cycle: &Cycle,
    variable: usize,
    peak: f64,
) -> Result<Start, Loss> {
    let rough = seeds::with_invader(setting, cycle, variable, peak)
        .unwrap_or_else(|| cycle.with_states(|state| state[variable] = peak));
    let (anchor, first) = method.start(setting, &rough, Hold::Variable(variable))?;
    if (first.value - cycle.value).abs() > BESIDE_INVASION * setting.width_at(cycle.value) {
        return Err(Loss::WrongCycle);
    }
    Ok(Start {
        anchor: if peak > 0.0 {
            anchor
        } else {
            anchor.reversed()
        },
        cycle: first,
        origin: Some(Ending::OnBranch),
        length: FIRST_INVADER_STEP,
    })
}

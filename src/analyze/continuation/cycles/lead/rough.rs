//! The first cycle of a family, from a turn that nearly closes.

use super::is_fixed_point;
use crate::analyze::continuation::cycles::ending::distance_from_one;
use crate::analyze::continuation::cycles::method::Method;
use crate::analyze::continuation::cycles::seeds;
use crate::analyze::continuation::cycles::tracer::Start;
use crate::analyze::continuation::{Loss, Setting};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::Hold;
use crate::analyze::{Outcome, width};

/// The first step from a cycle in the middle of its family.
const FIRST_STEP: f64 = 0.03;
/// A cycle whose swings are this share of its rough turn's has collapsed on an equilibrium.
const COLLAPSED: f64 = 1e-3;
/// A multiplier cannot be told from 1 within this distance, or within this many times its error.
const NEUTRAL: f64 = 1e-6;
const NEUTRAL_ERRORS: f64 = 10.0;
/// The distances from a bifurcation at which orbits seek its cycles, as shares of the range.
const BEYOND: [f64; 3] = [5e-3, 1e-3, 2e-4];
/// There the period has changed by less than this share.
const PERIOD_SLACK: f64 = 0.15;

pub fn solved(setting: &Setting, method: Method, rough: &Cycle) -> Result<Start, Loss> {
    let (anchor, cycle) = method.start(setting, rough, Hold::Value)?;
    Ok(Start {
        anchor,
        cycle,
        origin: None,
        length: FIRST_STEP,
    })
}

/// It goes round once. `None` for a fixed point. A cycle among closed orbits has no family along the
/// parameter.
pub fn sighted(setting: &Setting, method: Method, rough: &Cycle) -> Result<Option<Start>, Loss> {
    let problem = setting.problem_at(rough.value);
    let mut start = solved(setting, method, rough)?;
    let mut swings = start.cycle.ranges.iter().zip(&rough.ranges);
    let has_collapsed = swings.all(|(&own, &rough)| width(own) <= COLLAPSED * width(rough));
    if has_collapsed && problem.model().abilities().has_equilibria {
        return Err(CycleFailure::Vanished.into());
    }

    while let Some(parts) = seeds::repeats(&problem, &start.cycle) {
        let once = seeds::first_part(&start.cycle, parts);
        if is_fixed_point(setting, &once) {
            return Ok(None);
        }
        start = solved(setting, method, &once)?;
    }
    let neutral = NEUTRAL.max(NEUTRAL_ERRORS * start.cycle.multiplier_error);
    if distance_from_one(&start.cycle) < neutral {
        return Err(CycleFailure::Unsupported("they lie among other closed orbits").into());
    }
    Ok(Some(start))
}

/// The cycles of so many turns that attract beside a bifurcation. Shooting has no direction in which
/// to leave one, so orbits show the way.
pub fn by_orbits(setting: &Setting, at: &Cycle, turns: f64) -> Outcome<Result<Vec<Start>, Loss>> {
    let is_branching =
        |cycle: &Cycle| (cycle.period / at.period / turns - 1.0).abs() < PERIOD_SLACK;
    // Both ways from a flip lead to one family.
    let sides: &[f64] = if turns > 1.0 { &[1.0] } else { &[1.0, -1.0] };
    for distance in BEYOND {
        let mut starts = Vec::new();
        for offset in [distance, -distance] {
            let value = at.value + offset * setting.width_at(at.value);
            for &side in sides {
                if let Some(turn) = seeds::beside(setting, at, value, side)?
                    && is_branching(&turn)
                    && let Ok(Some(start)) = sighted(setting, Method::Shooting, &turn)
                    && is_branching(&start.cycle)
                {
                    starts.push(start);
                }
            }
        }
        if !starts.is_empty() {
            return Ok(Ok(starts));
        }
    }
    let failure = CycleFailure::Unsupported("the model has switches, and no orbit settles on them");
    Ok(Err(failure.into()))
}

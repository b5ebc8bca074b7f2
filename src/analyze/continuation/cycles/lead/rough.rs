//! The first cycle of a family, from a turn that nearly closes.

use super::is_fixed_point;
use crate::analyze::continuation::cycles::ending::distance_from_one;
use crate::analyze::continuation::cycles::method::{Member, Method};
use crate::analyze::continuation::cycles::seeds;
use crate::analyze::continuation::cycles::tracer::Start;
use crate::analyze::continuation::{Ending, Loss, Setting};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::Hold;
use crate::analyze::{Outcome, width};
use crate::language::Time;

/// The first step from a cycle in the middle of its family.
const FIRST_STEP: f64 = 0.03;
/// A cycle whose swings are this share of its rough turn's has collapsed on an equilibrium.
const COLLAPSED: f64 = 1e-3;
/// So has one that seems to go round more often than this.
const MOST_REPEATS: f64 = 64.0;
/// A multiplier cannot be told from 1 within this distance, or within this many times its error.
const NEUTRAL: f64 = 1e-6;
const NEUTRAL_ERRORS: f64 = 10.0;
/// An unstable cycle is followed if it has no more loops than this.
const MOST_UNSTABLE_LOOPS: usize = 4;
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

/// It goes round once. `None` for a fixed point, and for one of the endless long cycles in chaos.
/// A cycle among closed orbits has no family along the
/// parameter.
pub fn sighted(setting: &Setting, method: Method, rough: &Cycle) -> Result<Option<Start>, Loss> {
    let mut start = solved(setting, method, rough)?;
    let mut swings = start.cycle.ranges.iter().zip(&rough.ranges);
    let has_collapsed = swings.all(|(&own, &rough)| width(own) <= COLLAPSED * width(rough));
    if has_collapsed && setting.problem.model().abilities().has_equilibria {
        return Err(CycleFailure::Vanished.into());
    }

    while let Some(parts) = seeds::repeats(setting, &start.cycle) {
        if start.cycle.period < rough.period / MOST_REPEATS {
            return Err(CycleFailure::Vanished.into());
        }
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
    Ok((start.cycle.is_stable() || is_short(&start.cycle)).then_some(start))
}

fn is_short(cycle: &Cycle) -> bool {
    let loops = match cycle.time {
        Time::Continuous => cycle.extrema(0).len() / 2,
        Time::Discrete => cycle.times.len() - 1,
    };
    loops <= MOST_UNSTABLE_LOOPS || cycle.is_planar() && cycle.time == Time::Continuous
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
                    starts.push(moved_back(setting, at, &start).unwrap_or(start));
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

/// The start close beside the bifurcation `at`, heading away from it, if the parameter has its
/// vertex there. A step across that point could land on the other family.
fn moved_back(setting: &Setting, at: &Cycle, start: &Start) -> Option<Start> {
    /// Each step goes this share of the way, which on a parabola leaves 0.42 of the distance.
    const SHARE: f64 = 0.35;
    const LEFT: std::ops::Range<f64> = 0.2..0.7;
    const STEPS: usize = 5;

    let offset = |cycle: &Cycle| (cycle.value - at.value) / setting.width_at(at.value);
    let mut start = start.clone();
    if start.anchor.slope() * offset(&start.cycle) > 0.0 {
        start.anchor = start.anchor.reversed();
    }
    for _ in 0..STEPS {
        let length = SHARE * (2.0 * offset(&start.cycle) / start.anchor.slope()).abs();
        let member = start.anchor.member_at(length, &[]).ok();
        let left = |member: &Member| offset(&member.cycle) / offset(&start.cycle);
        let Some(member) = member.filter(|member| LEFT.contains(&left(member))) else {
            break;
        };
        start = Start {
            anchor: start.anchor.after(&member).ok()?,
            cycle: member.cycle,
            origin: Some(Ending::OnBranch),
            length,
        };
    }
    start.anchor = start.anchor.reversed();
    start.origin.is_some().then_some(start)
}

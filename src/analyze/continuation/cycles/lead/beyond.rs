//! Cycles that are born at a Hopf point just outside the range, and come into it. If they are
//! unstable, no orbit finds them.

use super::Lead;
use crate::analyze::continuation::cycles::hopf;
use crate::analyze::continuation::cycles::method::Method;
use crate::analyze::continuation::cycles::tracer::Start;
use crate::analyze::continuation::{Bifurcation, BranchSample, Family, Setting, SpecialPoint};
use crate::analyze::cycle::Cycle;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Outcome, is_in_ranges};
use crate::solve::Complex;

/// How far outside a Hopf point may lie, and the first step toward it, as shares of the range.
const FARTHEST: f64 = 0.5;
const FIRST_STEP: f64 = 0.01;
/// A pair of roots is watched if its real part is less than this share of its frequency…
const WEAKLY_DAMPED: f64 = 0.2;
/// …and is neutral at this share.
const NEUTRAL: f64 = 1e-9;
/// A value below this share of the range is zero with its error.
const ZERO: f64 = 1e-6;
const MOST_SECANT_STEPS: usize = 10;
/// Along the family: the steps, the longest, and the factors after a success and a failure.
const MOST_STEPS: usize = 60;
const LONGEST_STEP: f64 = 30.0;
const LENGTHENING: f64 = 1.5;
const SHORTENING: f64 = 0.35;
/// The family is left once it heads away by this share of the range.
const ASTRAY: f64 = 0.03;

/// The lead that the end of a branch gives, if it gives one that `families` lack.
pub fn from_beyond(
    setting: &Setting,
    method: Method,
    end: &BranchSample,
    families: &[Family],
) -> Outcome<Option<Lead>> {
    let is_its_own = |cycle: &Cycle| {
        !setting.asked.contains(cycle.value)
            && (setting.asked.share(cycle.value) - setting.asked.share(end.value)).abs() < FARTHEST
            && cycle.is_stable() != end.is_stable
            && is_in_ranges(&end.state, &cycle.ranges)
    };
    let mut cycles = families.iter().flat_map(|family| &family.cycles);
    if !setting.cycles_can_vanish() || cycles.any(is_its_own) {
        return Ok(None);
    }
    let Some(point) = hopf_point(setting, end) else {
        return Ok(None);
    };
    let start = hopf::start(setting, method, &point)?.ok();
    let first = start.and_then(|start| first_within(setting, start));
    Ok(first.map(Lead::Sighted))
}

/// By the secant method on the real part of the least damped pair.
fn hopf_point(setting: &Setting, end: &BranchSample) -> Option<SpecialPoint> {
    let sizes = setting.sizes();
    let mut steady = SteadyEquations::new(&setting.problem, 1);
    let mut state = end.state.clone();
    let mut pair_at = |value: f64| {
        steady.set(setting.param, value);
        state = steady.refine(&state, &sizes).ok()?;
        let damping = |root: &Complex| root.re.abs() / root.im;
        let roots = steady.spectrum(&state).ok()?.into_iter();
        let pairs = roots.filter(|root| root.im > 0.0 && damping(root) < WEAKLY_DAMPED);
        pairs.min_by(|a, b| damping(a).total_cmp(&damping(b)))
    };

    let width = setting.width_at(end.value);
    let outward = (setting.asked.share(end.value) - 0.5).signum();
    let mut last = (end.value, pair_at(end.value)?);
    let mut value = end.value + outward * FIRST_STEP * width;
    for _ in 0..MOST_SECANT_STEPS {
        // A model is often meaningless beyond zero.
        let ends = [setting.asked.low, setting.asked.high];
        let crosses_zero = value.abs() > ZERO * width && ends.iter().all(|end| end * value <= 0.0);
        if crosses_zero || !(0.0..FARTHEST).contains(&(outward * (value - end.value) / width)) {
            return None;
        }
        let pair = pair_at(value)?;
        if pair.re.abs() < NEUTRAL * pair.im {
            let mut point = SpecialPoint::new(Bifurcation::Hopf, value, &state);
            point.frequency = pair.im;
            return Some(point);
        }
        let next = value - pair.re * (value - last.0) / (pair.re - last.1.re);
        last = (value, pair);
        value = next;
    }
    None
}

/// Nothing outside the range is shown, so these steps are long and look for no bifurcation.
fn first_within(setting: &Setting, start: Start) -> Option<Cycle> {
    let distance = |value: f64| (setting.asked.share(value) - 0.5).abs();
    let farthest = distance(start.cycle.value) + ASTRAY;
    let mut anchor = start.anchor;
    let mut length = start.length;
    for _ in 0..MOST_STEPS {
        let Ok(member) = anchor.member_at(length, &[]) else {
            length *= SHORTENING;
            continue;
        };
        if setting.asked.contains(member.cycle.value) {
            return Some(member.cycle);
        }
        if distance(member.cycle.value) > farthest {
            return None;
        }
        anchor = anchor.after(&member).ok()?;
        length = (LENGTHENING * length).min(LONGEST_STEP);
    }
    None
}

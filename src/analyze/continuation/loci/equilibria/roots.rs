//! The points of a path at which more roots are neutral than its own.
//!
//! As along a branch, a further mode is looked for only where the number of unstable ones changes,
//! so a neutral saddle is never taken for one. A double root is too ill-conditioned for that, and
//! has a test function.

use super::determinant::Determinant;
use super::equations::{Equations, place_of};
use super::mode::{self, Mode, SPLIT_AT_FLIP};
use super::traced::{Event, Further};
use crate::analyze::algebra::{Vector, modulus};
use crate::analyze::continuation::loci::{Codim2, PlaneCaveat};
use crate::analyze::continuation::path::{self, PathPoint};
use crate::analyze::tolerance::NOISE_MARGIN;
use crate::analyze::{Outcome, SpectrumError, modes};
use crate::language::Time;
use crate::solve::Complex;

/// A test has passed through zero, and has not jumped or gone through a pole, if at the located
/// point it is below this share of its larger size at the ends of the step.
const VANISHED: f64 = 1e-3;
/// The splits at which a map's pair is a third and a fourth root of 1.
const RESONANCES: [(Codim2, f64); 2] = [(Codim2::Resonance3, 3.0), (Codim2::Resonance4, 2.0)];

/// The point of a step at which `test` passes through zero, if it does so by more than its `noise`.
pub fn zero_of(
    equations: &mut Equations,
    [from, to]: [&PathPoint; 2],
    noise: f64,
    test: impl Fn(&mut Equations, &Vector) -> Option<f64>,
) -> Option<Vector> {
    let near = test(equations, &from.point)?;
    let far = test(equations, &to.point)?;
    let swing = near.abs().max(far.abs());
    if near.signum() == far.signum() || swing <= noise {
        return None;
    }
    // A test fails only where it is singular, which is what is being located.
    let or_zero = |equations: &mut Equations, point: &Vector| test(equations, point).unwrap_or(0.0);
    let point = path::locate(equations, from, to, or_zero);
    let rest = test(equations, &point)?.abs();
    (rest <= VANISHED * swing).then_some(point)
}

/// Adds the points at which another mode is neutral too. Returns a caveat if some roots are unknown.
pub fn add_further_modes(
    equations: &mut Equations,
    points: &[PathPoint],
    events: &mut Vec<Event>,
) -> Outcome<Option<PlaneCaveat>> {
    let mut caveat = None;
    let mut previous: Option<usize> = None;
    for (index, here) in points.iter().enumerate() {
        equations.plane.problem.cancel.check()?;
        let count = match count_unstable(equations, &here.point) {
            Ok(count) => count,
            Err(reason) => {
                // At its very end a curve is often degenerate.
                if caveat.is_none() && index > 0 && index + 1 < points.len() {
                    let at = equations.plane.named(place_of(&here.point));
                    caveat = Some(PlaneCaveat::RootsUnknown { at, reason });
                }
                previous = None;
                continue;
            }
        };
        if let Some(earlier) = previous {
            for rank in count.min(earlier)..count.max(earlier) {
                events.extend(further_mode(equations, points, index - 1, rank));
            }
        }
        previous = Some(count);
    }
    Ok(caveat)
}

/// The roots but for those of the curve's own mode, the most unstable first.
fn other_roots(equations: &mut Equations, point: &Vector) -> Result<Vec<Complex>, SpectrumError> {
    let state = equations.state(point);
    let mut roots = equations.steady_at(point).spectrum(state)?;
    let root = equations.root(point);
    let count = if equations.mode == Mode::Pair { 2 } else { 1 };
    for own in [root, root.conj()].into_iter().take(count) {
        let gaps = roots.iter().map(|other| modulus(other - own)).enumerate();
        if let Some((nearest, _)) = gaps.min_by(|a, b| a.1.total_cmp(&b.1)) {
            roots.remove(nearest);
        }
    }
    Ok(roots)
}

/// How many of the other modes grow by more than the error in their roots.
pub fn count_unstable(equations: &mut Equations, point: &Vector) -> Result<usize, SpectrumError> {
    let roots = other_roots(equations, point)?;
    let own_size = modulus(equations.root(point));
    let size = roots.iter().copied().map(modulus).fold(own_size, f64::max);
    let error = NOISE_MARGIN * equations.noise() * size;
    let grows = |&&root: &&Complex| modes::growth(equations.time(), root) > error;
    Ok(roots.iter().filter(grows).count())
}

/// Where the other mode of this rank is neutral within a step.
fn further_mode(
    equations: &mut Equations,
    points: &[PathPoint],
    step: usize,
    rank: usize,
) -> Option<Event> {
    let time = equations.time();
    let root_at = |equations: &mut Equations, point: &Vector| {
        other_roots(equations, point).ok()?.get(rank).copied()
    };
    let growth = |equations: &mut Equations, point: &Vector| {
        Some(modes::growth(time, root_at(equations, point)?))
    };
    let ends = [&points[step], &points[step + 1]];
    let point = zero_of(equations, ends, 0.0, growth)?;
    let root = root_at(equations, &point)?;
    let mode = Mode::of_root(time, root);

    // Rounding can part a double real root into a pair, which it is at neither end.
    let mut is_same_at = |end: &PathPoint| {
        root_at(equations, &end.point).is_some_and(|root| Mode::of_root(time, root) == mode)
    };
    if root.im < 0.0 || !ends.into_iter().any(&mut is_same_at) {
        return None;
    }
    let split = mode::split_of(time, modes::frequency(time, root));
    Some(Event {
        kind: meeting(time, equations.mode, mode)?,
        step,
        point,
        further: Some(Further { mode, split }),
    })
}

/// `None` for a double real root.
fn meeting(time: Time, own: Mode, other: Mode) -> Option<Codim2> {
    use Mode::{Alternating, Monotone, Pair};

    let (of_flow, of_map) = match (own, other) {
        (Monotone, Monotone) | (Alternating, Alternating) => return None,
        (Monotone, Alternating) | (Alternating, Monotone) => return Some(Codim2::FoldFlip),
        (Alternating, Pair) | (Pair, Alternating) => return Some(Codim2::FlipNeimarkSacker),
        (Monotone, Pair) | (Pair, Monotone) => (Codim2::ZeroHopf, Codim2::FoldNeimarkSacker),
        (Pair, Pair) => (Codim2::DoubleHopf, Codim2::DoubleNeimarkSacker),
    };
    Some(match time {
        Time::Continuous => of_flow,
        Time::Discrete => of_map,
    })
}

/// Adds the points at which the curve's own root is double, or a root of 1.
pub fn add_resonances(equations: &mut Equations, points: &[PathPoint], events: &mut Vec<Event>) {
    let (kind, split) = match (equations.mode, equations.time()) {
        (Mode::Monotone, Time::Continuous) => (Codim2::BogdanovTakens, 0.0),
        (Mode::Monotone, Time::Discrete) => (Codim2::Resonance1, 0.0),
        (Mode::Alternating, _) => (Codim2::Resonance2, SPLIT_AT_FLIP),
        (Mode::Pair, Time::Continuous) => return,
        (Mode::Pair, Time::Discrete) => return add_roots_of_one(equations, points, events),
    };
    let mode = Mode::Pair;
    // Without friction the root is double all along the curve.
    let noise = equations.noise();
    for (step, ends) in points.windows(2).enumerate() {
        if let Some(point) = zero_of(equations, [&ends[0], &ends[1]], noise, slope_at_root) {
            events.push(Event {
                kind,
                step,
                point,
                further: Some(Further { mode, split }),
            });
        }
    }
}

/// The derivative of the characteristic determinant by the root. Where two unrelated modes are
/// neutral at once its unit vanishes with it, so it jumps across zero there.
fn slope_at_root(equations: &mut Equations, point: &Vector) -> Option<f64> {
    let state = equations.state(point);
    let root = equations.root(point);
    let linear = equations.steady_at(point).linearization(state).ok()?;
    let determinant = Determinant::of(&linear.characteristic(root))?;
    Some(determinant.change(&linear.characteristic_slope(root)).re)
}

fn add_roots_of_one(equations: &mut Equations, points: &[PathPoint], events: &mut Vec<Event>) {
    let n = equations.dimension();
    let noise = NOISE_MARGIN * equations.noise();
    for (step, ends) in points.windows(2).enumerate() {
        for (kind, split) in RESONANCES {
            let excess = |_: &mut Equations, point: &Vector| Some(point[n] - split);
            if let Some(point) = zero_of(equations, [&ends[0], &ends[1]], noise, excess) {
                events.push(Event::new(kind, step, point));
            }
        }
    }
}

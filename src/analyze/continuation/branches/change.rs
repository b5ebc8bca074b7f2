//! Locates and names the point at which a mode of an equilibrium changes its stability.
//!
//! The mode must be neutral there. Its root then names a Hopf point, a flip or a Neimark–Sacker
//! point. A mode that neither oscillates nor alternates is left to `reduced`.

use super::curve::EquilibriumCurve;
use super::reduced::Reduced;
use super::watch::Node;
use super::{state_of, value_of};
use crate::analyze::algebra::{Vector, modulus};
use crate::analyze::continuation::path::{self, Curve, PathPoint};
use crate::analyze::continuation::{Bifurcation, SpecialPoint, normal_form};
use crate::analyze::modes;
use crate::analyze::structure::Structure;
use crate::analyze::tolerance::{NOISE_MARGIN, ZERO_SHARE};
use crate::language::Time;
use crate::solve::Complex;

/// The growth of a mode at a located point, as a share of the larger at the two ends of the step.
/// Above the first, a crossing is located again. Above the second, the mode is not neutral at all.
const SHARPLY_NEUTRAL: f64 = 1e-9;
const NEUTRAL: f64 = 1e-3;
/// Where a whole rate vanishes, a pair can pass through zero itself. Its frequency then falls like
/// the root of the distance, and so not quite to zero. A true one is above this share of its scale.
const LEAST_FREQUENCY: f64 = 3e-5;
/// They locate a corner to a billionth of the step.
const BISECTIONS: usize = 30;

pub enum Change {
    Bifurcation(Box<SpecialPoint>),
    /// The equilibria are not isolated there, as when a whole rate is multiplied by zero.
    Continuum,
    /// The mode jumps across without being neutral.
    Jump,
}

impl Change {
    /// How many modes cross together.
    pub fn modes(&self) -> usize {
        match self {
            Self::Bifurcation(special)
                if matches!(special.kind, Bifurcation::Hopf | Bifurcation::NeimarkSacker) =>
            {
                2
            }
            Self::Bifurcation(_) | Self::Continuum | Self::Jump => 1,
        }
    }
}

/// Where and how the mode of this rank changes its stability between two points of a path.
pub fn between(
    curve: &mut EquilibriumCurve,
    [from, to]: [&Node; 2],
    mode: usize,
) -> (Vector, Change) {
    let growth = |node: &Node| growth_of(curve, node.roots.get(mode).copied());
    let unstable_end = if growth(from) > growth(to) { from } else { to };
    let step = Step {
        from: &from.at,
        to: &to.at,
        nearby: &unstable_end.roots,
        turns_clearly: from.turns_before(to, curve),
        mode,
    };
    let mut swing: f64 = 0.0;
    let mut root_size: f64 = 0.0;
    for end in [from, to] {
        swing = swing.max(end.growth_sizes.get(mode).copied().unwrap_or(1.0));
        root_size = root_size.max(end.root_sizes.get(mode).copied().unwrap_or(0.0));
    }

    let point = step.locate(curve, swing);
    if let Some(root) = step.root(curve, &point)
        && is_neutral(curve, root, swing)
    {
        return step.name(curve, point, root, root_size);
    }
    match step.blunt_corner(curve) {
        Some(corner) => {
            let fold = SpecialPoint::new(Bifurcation::Fold, value_of(&corner), state_of(&corner));
            (corner, Change::Bifurcation(Box::new(fold)))
        }
        None => (point, Change::Jump),
    }
}

/// A mode whose root is unknown counts as stable.
fn growth_of(curve: &EquilibriumCurve, root: Option<Complex>) -> f64 {
    root.map_or(-1.0, |root| curve.steady.growth(root))
}

fn is_neutral(curve: &EquilibriumCurve, root: Complex, swing: f64) -> bool {
    let noise = NOISE_MARGIN * curve.steady.noise() * modulus(root);
    curve.steady.growth(root).abs() <= NEUTRAL * swing + noise
}

/// The bifurcation of an oscillating mode, and the scale of its frequency. `root_size` is the
/// modulus of its root nearby.
fn oscillation(time: Time, root_size: f64) -> (Bifurcation, f64) {
    match time {
        Time::Continuous => (Bifurcation::Hopf, root_size),
        Time::Discrete => (Bifurcation::NeimarkSacker, 1.0),
    }
}

/// One step of a path, and the rank of a mode that changes its stability within it.
struct Step<'a> {
    from: &'a PathPoint,
    to: &'a PathPoint,
    /// The roots at the end where the mode grows.
    nearby: &'a [Complex],
    /// The parameter changes its direction by more than its noise.
    turns_clearly: bool,
    mode: usize,
}

impl Step<'_> {
    fn root(&self, curve: &mut EquilibriumCurve, point: &Vector) -> Option<Complex> {
        let roots = curve.spectrum_near(point, self.nearby).ok()?;
        roots.get(self.mode).copied()
    }

    /// Whether the parameter changes its direction.
    fn turns_back(&self) -> bool {
        (value_of(&self.from.tangent) > 0.0) != (value_of(&self.to.tangent) > 0.0)
    }

    /// Where the mode's growth changes sign. `swing` is its larger size at the two ends.
    fn locate(&self, curve: &mut EquilibriumCurve, swing: f64) -> Vector {
        let growth = |curve: &mut EquilibriumCurve, point: &Vector| {
            let root = self.root(curve, point);
            growth_of(curve, root)
        };
        let point = path::locate(curve, self.from, self.to, growth);

        let root = self.root(curve, &point);
        let is_monotone = root.is_some_and(|root| modes::is_monotone(curve.steady.time(), root));
        let is_crossing = is_monotone && !self.turns_back();
        if is_crossing && growth_of(curve, root).abs() > SHARPLY_NEUTRAL * swing {
            path::locate_crossing(curve, [self.from, self.to], point, growth)
        } else {
            point
        }
    }

    /// `root` is neutral at `point`.
    fn name(
        &self,
        curve: &mut EquilibriumCurve,
        mut point: Vector,
        root: Complex,
        root_size: f64,
    ) -> (Vector, Change) {
        let time = curve.steady.time();
        let frequency = modes::frequency(time, root);
        let (oscillation, frequency_scale) = oscillation(time, root_size);
        let oscillates = frequency > LEAST_FREQUENCY * frequency_scale;
        let kind = if modes::alternates(time, root) {
            Bifurcation::Flip
        } else if oscillates {
            oscillation
        } else if let Some(kind) = self.monotone_kind(curve, &point) {
            kind
        } else {
            return (point, Change::Continuum);
        };

        set_exact_zeros(curve, &mut point);
        let state = state_of(&point);
        let mut special = SpecialPoint::new(kind, value_of(&point), state);
        if oscillates {
            special.frequency = frequency;
        }
        if kind == Bifurcation::Hopf {
            let criticality = normal_form::criticality(curve.steady_at(&point), state, frequency);
            special.criticality = Some(criticality);
        }
        (point, Change::Bifurcation(Box::new(special)))
    }

    /// `None` on a curve of equilibria. Where the reduced equation gives no answer, a path that
    /// turns back has a fold, and any other a transcritical point.
    fn monotone_kind(&self, curve: &mut EquilibriumCurve, point: &Vector) -> Option<Bifurcation> {
        let Ok(mut reduced) = Reduced::new(curve, point) else {
            return Some(if self.turns_back() {
                Bifurcation::Fold
            } else {
                Bifurcation::Transcritical
            });
        };
        if reduced.is_flat() {
            None
        } else if self.turns_clearly || reduced.has_parameter_term().unwrap_or(self.turns_back()) {
            Some(Bifurcation::Fold)
        } else if reduced.is_odd().unwrap_or(false) {
            Some(Bifurcation::Pitchfork)
        } else {
            Some(Bifurcation::Transcritical)
        }
    }

    /// A fold at a corner so blunt that the branch was followed round it. No test function passes
    /// through zero there, so it is found by bisection on the parameter's direction.
    fn blunt_corner(&self, curve: &mut EquilibriumCurve) -> Option<Vector> {
        if !self.turns_back() || !Structure::of(&curve.setting.problem).has_switches {
            return None;
        }
        let chord = &self.to.point - &self.from.point;
        let mut near = self.from.point.clone();
        let mut far = self.to.point.clone();
        for _ in 0..BISECTIONS {
            let Ok(middle) = path::correct(curve, &((&near + &far) / 2.0), &chord) else {
                break;
            };
            if value_of(&middle.tangent) * value_of(&self.from.tangent) > 0.0 {
                near = middle.point;
            } else {
                far = middle.point;
            }
        }
        Some(near)
    }
}

/// An absent species is absent exactly.
fn set_exact_zeros(curve: &EquilibriumCurve, point: &mut Vector) {
    let scales = curve.scales(point);
    for variable in 0..point.len() - 1 {
        if point[variable].abs() < ZERO_SHARE * scales[variable] {
            point[variable] = 0.0;
        }
    }
}

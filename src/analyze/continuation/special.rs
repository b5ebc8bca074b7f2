//! Confirms and names the point at which a mode of an equilibrium changes its stability.
//!
//! The mode must be neutral there. A real one is then judged by the Lyapunov–Schmidt function g(s, p): what is left
//! of the equations at a distance s along the mode, once all other directions are solved for. At a fold g is about
//! p + s², at a transcritical point ps + s², and at a pitchfork ps + s³. If g(s, 0) is zero for all s, there is a
//! whole curve of equilibria, and no bifurcation.

use nalgebra::DMatrix;

use super::branches::Rests;
use super::path::{self, Curve, Station, Vector};
use super::{Bifurcation, SpecialPoint, normal_form};
use crate::analyze::algebra::{modulus, null_vector};
use crate::analyze::structure::Structure;
use crate::solve::Complex;

pub enum Change {
    Bifurcation(Box<SpecialPoint>),
    /// The equilibria are not isolated there, as when a whole rate is multiplied by zero.
    Continuum,
    /// The mode jumps across without being neutral.
    Jump,
}

pub fn fold_at(point: &Vector) -> SpecialPoint {
    let n = point.len() - 1;
    let state = point.as_slice()[..n].to_vec();
    SpecialPoint {
        kind: Bifurcation::Fold,
        value: point[n],
        state,
        frequency: 0.0,
        criticality: None,
        criticality_v2: None,
        cycle: None,
    }
}

/// Where and how the mode of this rank changes its stability between two stations.
pub fn between(rests: &mut Rests, from: &Station, to: &Station, mode: usize) -> (Vector, Change) {
    let root = |rests: &mut Rests, point: &Vector| {
        rests
            .spectrum(point)
            .ok()
            .and_then(|roots| roots.get(mode).copied())
    };
    let growth = |rests: &mut Rests, point: &Vector| {
        root(rests, point).map_or(-1.0, |root| rests.steady.growth(root))
    };
    let swing = growth(rests, &from.point)
        .abs()
        .max(growth(rests, &to.point).abs());
    let size = [from, to]
        .map(|station| root(rests, &station.point).map_or(0.0, modulus))
        .into_iter()
        .fold(0.0, f64::max);
    let mut point = path::locate(rests, from, to, growth);
    let is_real = root(rests, &point)
        .is_some_and(|root| root.im == 0.0 && (root.re > 0.0 || !rests.steady.is_map()));
    if is_real && !turns_back(from, to) && growth(rests, &point).abs() > 1e-9 * swing {
        point = path::locate_crossing(rests, [from, to], &point, growth).unwrap_or(point);
    }
    let is_neutral = |rests: &Rests, root: Complex| {
        rests.steady.growth(root).abs() <= 1e-3 * swing + 1e3 * rests.steady.noise() * modulus(root)
    };
    let Some(root) = root(rests, &point).filter(|&root| is_neutral(rests, root)) else {
        return match blunt_corner(rests, from, to) {
            Some(corner) => (
                corner.clone(),
                Change::Bifurcation(Box::new(fold_at(&corner))),
            ),
            None => (point, Change::Jump),
        };
    };
    let is_map = rests.steady.is_map();
    let frequency = if is_map {
        root.im.atan2(root.re).abs()
    } else {
        root.im.abs()
    };
    // Where a whole rate vanishes, a pair can pass through zero itself. Its frequency then falls like the root of the
    // distance, which is not quite zero.
    let turns = frequency > 3e-5 * if is_map { 1.0 } else { size };
    let kind = match root {
        Complex { im: 0.0, re: ..0.0 } if is_map => Some(Bifurcation::Flip),
        _ if turns && is_map => Some(Bifurcation::NeimarkSacker),
        _ if turns => Some(Bifurcation::Hopf),
        _ => real_kind(rests, &point, from, to),
    };
    let Some(kind) = kind else {
        return (point, Change::Continuum);
    };
    // An absent species is absent exactly.
    let scales = rests.scales(&point);
    for (x, scale) in point.iter_mut().zip(&scales).take(scales.len() - 1) {
        *x = if x.abs() < 1e-12 * scale { 0.0 } else { *x };
    }
    let state = rests.state(&point).to_vec();
    let criticality = (kind == Bifurcation::Hopf)
        .then(|| normal_form::criticality(&mut rests.steady, &state, frequency));
    let frequency = if turns { frequency } else { 0.0 };
    let special = SpecialPoint {
        kind,
        frequency,
        criticality_v2: criticality,
        criticality: criticality.map(super::Criticality::name),
        ..fold_at(&point)
    };
    (point, Change::Bifurcation(Box::new(special)))
}

fn turns_back(from: &Station, to: &Station) -> bool {
    let last = from.point.len() - 1;
    (from.tangent[last] > 0.0) != (to.tangent[last] > 0.0)
}

/// A fold at a corner so blunt that the branch was followed round it: by bisection on the parameter's direction.
fn blunt_corner(rests: &mut Rests, from: &Station, to: &Station) -> Option<Vector> {
    if !turns_back(from, to) || !Structure::of(&rests.setting.problem).has_switches {
        return None;
    }
    let (n, chord) = (from.point.len() - 1, &to.point - &from.point);
    let (mut near, mut far) = (from.point.clone(), to.point.clone());
    for _ in 0..30 {
        let Some(middle) = path::correct(rests, &((&near + &far) / 2.0), &chord) else {
            break;
        };
        if middle.tangent[n] * from.tangent[n] > 0.0 {
            near = middle.point;
        } else {
            far = middle.point;
        }
    }
    Some(near)
}

/// `None` on a curve of equilibria.
fn real_kind(
    rests: &mut Rests,
    point: &Vector,
    from: &Station,
    to: &Station,
) -> Option<Bifurcation> {
    let by_tangents = if turns_back(from, to) {
        Bifurcation::Fold
    } else {
        Bifurcation::Transcritical
    };
    let Some(mut reduced) = Reduced::new(rests, point) else {
        return Some(by_tangents);
    };
    if reduced.is_flat() {
        None
    } else if reduced
        .is_unfolded()
        .unwrap_or(by_tangents == Bifurcation::Fold)
    {
        Some(Bifurcation::Fold)
    } else if reduced.is_odd().unwrap_or(false) {
        Some(Bifurcation::Pitchfork)
    } else {
        Some(Bifurcation::Transcritical)
    }
}

/// The Lyapunov–Schmidt function at a point with a zero root, in the units of the branch's scales.
struct Reduced<'a, 'b> {
    rests: &'a mut Rests<'b>,
    point: &'a Vector,
    scales: Vector,
    /// The neutral mode, and the combination of equations that does not see it.
    right: Vector,
    left: Vector,
}

impl<'a, 'b> Reduced<'a, 'b> {
    fn new(rests: &'a mut Rests<'b>, point: &'a Vector) -> Option<Self> {
        let scales = rests.scales(point);
        let mut reduced = Self {
            rests,
            point,
            scales,
            right: Vector::zeros(0),
            left: Vector::zeros(0),
        };
        let (_, jacobian) = reduced.equations(&Vector::zeros(point.len() - 1), 0.0)?;
        let neutral = |matrix: DMatrix<f64>| {
            Some(null_vector(&matrix.map(Complex::from))?.map(|entry| entry.re))
        };
        reduced.left = neutral(jacobian.transpose())?;
        reduced.right = neutral(jacobian)?;
        Some(reduced)
    }

    /// The residual and its Jacobian, this far from the point.
    fn equations(&mut self, offset: &Vector, shift: f64) -> Option<(Vector, DMatrix<f64>)> {
        let (n, scales) = (offset.len(), &self.scales);
        let moved = self.point + offset.push(shift).component_mul(scales);
        let state = self.rests.state(&moved);
        let (residual, entries) = self.rests.steady.evaluate(state)?;
        let jacobian = DMatrix::from_fn(n, n, |row, column| {
            entries[column * n + row] * scales[column] / scales[row]
        });
        let residual = Vector::from_fn(n, |row, _| residual[row] / scales[row]);
        jacobian
            .iter()
            .all(|entry| entry.is_finite())
            .then_some((residual, jacobian))
    }

    /// g(s, p), by Newton's method on `residual = g·left` within the plane across the mode.
    fn at(&mut self, along: f64, shift: f64) -> Option<f64> {
        let n = self.right.len();
        let mut offset = &self.right * along;
        let settled = (1e3 * self.rests.steady.noise()).max(1e-9);
        for _ in 0..12 {
            let (residual, jacobian) = self.equations(&offset, shift)?;
            if residual.amax() == 0.0 {
                return Some(0.0);
            }
            let mut matrix = jacobian.insert_row(n, 0.0).insert_column(n, 0.0);
            matrix.view_mut((0, n), (n, 1)).copy_from(&self.left);
            matrix
                .view_mut((n, 0), (1, n))
                .copy_from(&self.right.transpose());
            let solution = matrix.lu().solve(&residual.push(0.0))?;
            offset -= solution.rows(0, n);
            if solution.rows(0, n).amax() <= settled {
                return Some(solution[n]);
            }
        }
        None
    }

    /// Whether g(s, 0) is nothing beside what a small change of the parameter makes of it, near and far.
    fn is_flat(&mut self) -> bool {
        const SHIFT: f64 = 1e-2;
        const NOTHING: f64 = 1e-8;
        let mut compare = |along: f64| {
            let here = self.at(along, 0.0)?;
            let beside = self.at(along, SHIFT).or_else(|| self.at(along, -SHIFT))?;
            Some(here.abs() <= NOTHING * beside.abs())
        };
        let verdicts: Vec<bool> = [0.01, -0.01, 0.1, -0.1, 0.5, -0.5]
            .into_iter()
            .filter_map(&mut compare)
            .collect();
        // Far out, Newton's method can land on another curve, and a switch can end this one on one side.
        let flat = verdicts.iter().filter(|&&is_flat| is_flat).count();
        flat > 0 && (flat == verdicts.len() || flat >= 3)
    }

    /// Whether g has a term in p alone. Where two branches cross, it has none beside ps and p².
    fn is_unfolded(&mut self) -> Option<bool> {
        const NEAR: f64 = 1e-3;
        let shift = self.rests.steady.noise().sqrt().max(1e-6);
        let mut slope =
            |along: f64, at: f64| Some(self.at(along, at + shift)? - self.at(along, at - shift)?);
        let here = slope(0.0, 0.0)?;
        // At a crossing the slope in p passes through zero, along the mode or along p itself.
        let changes = [
            slope(NEAR, 0.0)? - slope(-NEAR, 0.0)?,
            slope(0.0, 0.01 * NEAR)? - slope(0.0, -0.01 * NEAR)?,
        ];
        Some(
            here != 0.0
                && changes
                    .iter()
                    .all(|change| here.abs() > 0.25 * change.abs()),
        )
    }

    /// Whether g(s, 0) has no term in s² beside that in s³.
    fn is_odd(&mut self) -> Option<bool> {
        const ALONG: f64 = 1e-2;
        let middle = self.at(0.0, 0.0)?;
        let mut parts = |along: f64| {
            let (after, before) = (self.at(along, 0.0)?, self.at(-along, 0.0)?);
            Some((
                (after + before - 2.0 * middle) / (2.0 * along * along),
                (after - before) / (2.0 * along),
            ))
        };
        let ((even_near, odd_near), (even_far, odd_far)) = (parts(ALONG)?, parts(2.0 * ALONG)?);
        // Richardson's extrapolation takes out the terms in s⁴ and in s.
        let quadratic = (4.0 * even_near - even_far) / 3.0;
        let cubic = (odd_far - odd_near) / (3.0 * ALONG * ALONG);
        Some(quadratic.abs() <= 1e-4 * cubic.abs())
    }
}

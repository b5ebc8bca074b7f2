//! Pseudo-arclength continuation of a curve given by one equation fewer than it has unknowns.

use nalgebra::DMatrix;

use crate::analyze::Outcome;
pub use crate::analyze::algebra::{Vector, unit};
use crate::solve::{Cancel, bracket_root};

/// As a share of the scales. Two bifurcations closer than this can cancel unseen.
const LONGEST_STEP: f64 = 0.012;
const SHORTEST_STEP: f64 = 1e-8;
const MOST_STATIONS: usize = 4000;
/// The cosine of the largest turn in one step.
const LEAST_ALIGNMENT: f64 = 0.99;

pub trait Curve {
    fn residual(&mut self, point: &Vector) -> Option<Vector>;

    /// The size of each unknown near this point.
    fn scales(&self, point: &Vector) -> Vector;

    fn is_inside(&mut self, point: &Vector) -> bool;

    /// Whether a point at which Newton's steps have become small does solve the equations.
    fn is_solved(&mut self, _point: &Vector) -> bool {
        true
    }

    /// The residual and its Jacobian.
    fn linearize(&mut self, point: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let residual = self.residual(point)?;
        let columns: Option<Vec<Vector>> = (0..point.len())
            .map(|index| self.difference(point, &residual, index))
            .collect();
        Some((residual, DMatrix::from_columns(&columns?)))
    }

    fn difference_step(&self, point: &Vector, index: usize) -> f64 {
        let scale = self.scales(point)[index];
        1e-6 * scale.min(point[index].abs().max(1e-3 * scale))
    }

    /// One column of the Jacobian, where the curve is defined on both sides.
    fn central_difference(&mut self, point: &Vector, index: usize) -> Option<Vector> {
        let size = self.difference_step(point, index);
        let step = unit(point.len(), index) * size;
        Some((self.residual(&(point + &step))? - self.residual(&(point - &step))?) / (2.0 * size))
    }

    /// One column of the Jacobian, by a difference on whichever side is defined.
    fn difference(&mut self, point: &Vector, residual: &Vector, index: usize) -> Option<Vector> {
        let size = self.difference_step(point, index);
        [size, -size].into_iter().find_map(|step| {
            let mut moved = point.clone();
            moved[index] += step;
            Some((self.residual(&moved)? - residual) / step)
        })
    }
}

#[derive(Clone)]
pub struct Station {
    pub point: Vector,
    pub tangent: Vector,
}

/// The Jacobian in scaled unknowns with rows of unit size, over one more row, solved for a right-hand side.
fn solve_bordered(
    jacobian: &DMatrix<f64>,
    scales: &Vector,
    border: &Vector,
    mut right: Vector,
) -> Option<Vector> {
    let last = jacobian.nrows();
    let mut matrix = DMatrix::from_fn(last + 1, last + 1, |row, column| {
        if row == last {
            border[column]
        } else {
            jacobian[(row, column)] * scales[column]
        }
    });
    for row in 0..last {
        let size = matrix.row(row).amax();
        matrix.row_mut(row).unscale_mut(size);
        right[row] /= size;
    }
    matrix
        .lu()
        .solve(&right)
        .filter(|solution| solution.iter().all(|entry| entry.is_finite()))
}

/// Newton's method within the plane through `guess` across `direction`.
pub fn correct(curve: &mut impl Curve, guess: &Vector, direction: &Vector) -> Option<Station> {
    let scales = curve.scales(guess);
    let (border, last) = (
        direction.component_div(&scales).normalize(),
        guess.len() - 1,
    );
    let (mut point, mut previous) = (guess.clone(), f64::INFINITY);
    for _ in 0..12 {
        let (residual, jacobian) = curve.linearize(&point)?;
        let step = solve_bordered(&jacobian, &scales, &border, residual.push(0.0))?;
        let size = step.amax();
        point -= step.component_mul(&scales);
        // Either the next step would be lost in rounding, or the residual's noise already sets the pace.
        let has_converged = size < 1e-13
            || (size < 1e-7 && (size * size < 1e-14 * previous.min(1.0) || size > 0.3 * previous));
        if has_converged && curve.is_solved(&point) {
            let tangent = solve_bordered(
                &jacobian,
                &scales,
                &border,
                Vector::from_fn(last + 1, |row, _| f64::from(row == last)),
            )?;
            return Some(Station {
                point,
                tangent: tangent.component_mul(&scales),
            });
        } else if size > previous {
            return None;
        }
        previous = size;
    }
    None
}

/// The curve through `start` in both directions, until it leaves, closes or cannot be followed.
pub fn follow(curve: &mut impl Curve, start: &Station, cancel: &Cancel) -> Outcome<Vec<Station>> {
    let (forward, is_closed) = follow_one_way(curve, start.clone(), cancel)?;
    if is_closed {
        return Ok(forward);
    }
    let reversed = |station: Station| Station {
        tangent: -station.tangent,
        ..station
    };
    let (backward, _) = follow_one_way(curve, reversed(start.clone()), cancel)?;
    Ok(backward
        .into_iter()
        .skip(1)
        .rev()
        .map(reversed)
        .chain(forward)
        .collect())
}

fn follow_one_way(
    curve: &mut impl Curve,
    start: Station,
    cancel: &Cancel,
) -> Outcome<(Vec<Station>, bool)> {
    let mut stations = vec![start];
    let mut length = LONGEST_STEP / 4.0;
    while length > SHORTEST_STEP && stations.len() < MOST_STATIONS {
        cancel.check()?;
        let last = &stations[stations.len() - 1];
        let scales = curve.scales(&last.point);
        let heading = last.tangent.component_div(&scales).normalize();
        let guess = &last.point + (&heading * length).component_mul(&scales);
        let is_smooth = |next: &Station| {
            let miss = (&next.point - &guess).component_div(&scales).norm();
            miss < 0.15 * length
                && next
                    .tangent
                    .component_div(&scales)
                    .normalize()
                    .dot(&heading)
                    > LEAST_ALIGNMENT
        };
        let Some(next) = correct(curve, &guess, &last.tangent).filter(is_smooth) else {
            length /= 2.0;
            continue;
        };
        if stations.len() > 5 && is_on_chord(&stations[0].point, &last.point, &next.point, &scales)
        {
            stations.push(stations[0].clone());
            return Ok((stations, true));
        }
        let has_left = !curve.is_inside(&next.point);
        stations.push(next);
        if has_left {
            break;
        }
        length = (1.5 * length).min(LONGEST_STEP);
    }
    Ok((stations, false))
}

fn is_on_chord(point: &Vector, from: &Vector, to: &Vector, scales: &Vector) -> bool {
    let (chord, offset) = (
        (to - from).component_div(scales),
        (point - from).component_div(scales),
    );
    let along = (offset.dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0);
    (offset - &chord * along).norm() <= 0.04 * chord.norm() + 1e-9
}

/// Whether `point` lies on a curve that has been followed.
pub fn is_on(curve: &impl Curve, stations: &[Station], point: &Vector) -> bool {
    let (scales, last) = (curve.scales(point), point.len() - 1);
    let is_beside = |station: &Station| {
        (station.point[last] - point[last]).abs() <= 3.0 * LONGEST_STEP * scales[last]
    };
    stations.windows(2).any(|pair| {
        is_beside(&pair[0]) && is_on_chord(point, &pair[0].point, &pair[1].point, &scales)
    })
}

/// Hermite's cubic stays on this branch even where another crosses it and Newton's system is singular.
fn interpolate(curve: &impl Curve, from: &Station, to: &Station, share: f64) -> Vector {
    let (scales, chord) = (curve.scales(&from.point), &to.point - &from.point);
    let bend = |station: &Station| {
        &station.tangent
            * (chord.component_div(&scales).norm() / station.tangent.component_div(&scales).norm())
            - &chord
    };
    &from.point
        + &chord * share
        + (bend(from) * (1.0 - share) - bend(to) * share) * (share * (1.0 - share))
}

/// The point a share of the way from one station to the next.
pub fn between(curve: &mut impl Curve, from: &Station, to: &Station, share: f64) -> Vector {
    let (scales, chord) = (curve.scales(&from.point), &to.point - &from.point);
    let guess = interpolate(curve, from, to, share);
    let is_near = |found: &Station| {
        (&found.point - &guess).component_div(&scales).norm()
            < 1e-3 * chord.component_div(&scales).norm() + 1e-7
    };
    correct(curve, &guess, &chord)
        .filter(is_near)
        .map_or_else(|| guess.clone(), |found| found.point)
}

/// Where `test` changes sign between two stations.
pub fn locate<C: Curve>(
    curve: &mut C,
    from: &Station,
    to: &Station,
    mut test: impl FnMut(&mut C, &Vector) -> f64,
) -> Vector {
    let (near, far) = (
        (0.0, test(curve, &from.point)),
        (1.0, test(curve, &to.point)),
    );
    let at = |share: f64| {
        let point = between(curve, from, to, share);
        test(curve, &point)
    };
    let share = if near.1 * far.1 < 0.0 {
        bracket_root(at, near, far, 1e-11).0
    } else {
        f64::from(far.1.abs() < near.1.abs())
    };
    between(curve, from, to, share)
}

/// [`locate`] again, given its result, for a point where another branch crosses. Right beside it Newton's method
/// strays to that branch, so the last stretch is interpolated between two stations just clear of it.
pub fn locate_crossing<C: Curve>(
    curve: &mut C,
    [from, to]: [&Station; 2],
    rough: &Vector,
    mut test: impl FnMut(&mut C, &Vector) -> f64,
) -> Option<Vector> {
    const CLEARANCE: f64 = 0.05;
    let (scales, chord) = (curve.scales(&from.point), &to.point - &from.point);
    let scaled = chord.component_div(&scales);
    let share = (rough - &from.point).component_div(&scales).dot(&scaled) / scaled.norm_squared();
    let mut station = |share: f64| {
        let guess = interpolate(curve, from, to, share);
        correct(curve, &guess, &chord)
    };
    let (before, after) = (station(share - CLEARANCE)?, station(share + CLEARANCE)?);
    let mut at = |share: f64| {
        let point = interpolate(curve, &before, &after, share);
        test(curve, &point)
    };
    let (near, far) = ((0.0, at(0.0)), (1.0, at(1.0)));
    let share = (near.1 * far.1 < 0.0).then(|| bracket_root(at, near, far, 1e-11).0)?;
    Some(interpolate(curve, &before, &after, share))
}

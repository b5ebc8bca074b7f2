//! What is kept of a curve, and whether a cycle lies on it.
//!
//! Cycles are compared by their place, period and size. No shift in time or mirror image changes
//! those, so the curves of twin cycles count as one.

use nalgebra::Vector4;

use super::connection::Saddle;
use super::station::Station;
use crate::analyze::continuation::Bifurcation;
use crate::analyze::continuation::loci::{Locus, LocusEnd, LocusKind, LocusSample, Plane};
use crate::analyze::cycle::Cycle;
use crate::analyze::{Point, width};

/// A curve keeps this near to a chord, as a share of its length: in the plane, and in the shape.
const BULGE: [f64; 2] = [0.1, 0.4];
/// Differences that count for nothing: as a share of the box, and in the shape's logarithms.
const SAME: [f64; 2] = [3e-4, 0.01];
/// The nearest point of a chord is sought with the shape weighted by this.
const SHAPE_WEIGHT: f64 = 0.03;
/// The size of a forced cycle that stands still.
const LEAST_SIZE: f64 = 1e-12;

/// What is kept of a station.
#[derive(Clone)]
pub struct Mark {
    pub place: Point,
    pub period: f64,
    /// The length of the swings, each as a share of its variable's range.
    pub size: f64,
    /// The point at which the first variable is largest.
    pub state: Vec<f64>,
    /// Of each variable.
    pub peaks: Vec<f64>,
    /// Of the angle of the pair on a Neimark–Sacker curve.
    pub cosine: Option<f64>,
    /// The difference between the halves of the turn.
    pub halves: f64,
    /// That which a long cycle passes.
    pub saddle: Option<Saddle>,
}

impl Mark {
    pub fn new(plane: &Plane, place: Point, cycle: &Cycle) -> Self {
        let ranges = cycle.ranges.iter().zip(&plane.ranges);
        let shares = ranges.map(|(&swing, &range)| width(swing) / width(range));
        Self {
            place,
            period: cycle.period,
            size: shares.fold(LEAST_SIZE, f64::hypot),
            state: cycle.peak().to_vec(),
            peaks: cycle.ranges.iter().map(|swing| swing.1).collect(),
            cosine: None,
            halves: f64::INFINITY,
            saddle: None,
        }
    }

    pub fn of(plane: &Plane, kind: Bifurcation, station: &Station) -> Self {
        let solution = &station.solution;
        let mut mark = Self::new(plane, station.place, &station.cycle);
        mark.cosine = station.condition.cosine();
        if kind.is_connection() {
            mark.saddle = Saddle::beside(station);
        } else {
            mark.halves = solution.equations.difference_of_halves(&solution.point);
        }
        mark
    }

    /// That of the new oscillation on a Neimark–Sacker curve, as an angle per turn.
    pub fn frequency(&self) -> Option<f64> {
        Some(self.cosine?.clamp(-1.0, 1.0).acos())
    }

    /// The way to another mark: in shares of the box, and in the logarithms of period and size.
    pub fn offset(&self, plane: &Plane, kind: Bifurcation, to: &Self) -> Vector4<f64> {
        let [across, up] = [0, 1].map(|axis| {
            (to.place[axis] - self.place[axis]) / plane.axes[axis].1.width_at(self.place[axis])
        });
        // The period that stands for a connection is a matter of choice.
        let by_period = if kind.is_connection() {
            0.0
        } else {
            (to.period / self.period).ln()
        };
        let by_size = (to.size / self.size).ln();
        Vector4::new(across, up, SHAPE_WEIGHT * by_period, SHAPE_WEIGHT * by_size)
    }

    /// The share of the way from one mark to the next at which the curve passes this one, if it does.
    pub fn share_between(&self, plane: &Plane, kind: Bifurcation, ends: &[Self]) -> Option<f64> {
        let [before, after] = [0, 1].map(|end| self.offset(plane, kind, &ends[end]));
        let chord = after - before;
        let share = -before.dot(&chord) / chord.norm_squared();
        let miss = before + chord * share.clamp(0.0, 1.0);
        let is_near = |part: usize, weight: f64| {
            let [miss, chord] = [miss, chord].map(|whole| whole.rows(2 * part, 2).norm() / weight);
            miss < BULGE[part] * chord + SAME[part]
        };
        (is_near(0, 1.0) && is_near(1, SHAPE_WEIGHT)).then_some(share)
    }
}

pub struct Track {
    pub kind: Bifurcation,
    pub marks: Vec<Mark>,
    pub ends: [LocusEnd; 2],
}

impl Track {
    pub fn passes_through(&self, plane: &Plane, kind: Bifurcation, mark: &Mark) -> bool {
        let is_alike = self.kind == kind || (self.kind.is_connection() && kind.is_connection());
        let mut chords = self.marks.windows(2);
        is_alike && chords.any(|ends| mark.share_between(plane, kind, ends).is_some())
    }

    pub fn is_whole(&self) -> bool {
        self.ends.iter().all(|end| end.loss().is_none())
    }

    pub fn locus(&self) -> Locus {
        let sample = |mark: &Mark| LocusSample {
            place: mark.place,
            state: mark.state.clone(),
            frequency: mark.frequency(),
            period: (!self.kind.is_connection()).then_some(mark.period),
            ..LocusSample::default()
        };
        Locus {
            kind: LocusKind::Bifurcation(self.kind),
            samples: self.marks.iter().map(sample).collect(),
            ends: self.ends.clone(),
        }
    }
}

/// The place at this share of the way from one to another. It may lie beyond either.
pub fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

//! The zeros of a function along one edge of the grid.
//!
//! A closer look finds the function's turns from its exact slope. Between two turns it has at most
//! one zero, which a bracket cannot miss, and at a turn it may touch zero.

use super::Surface;
use crate::analyze::Point;
use crate::language::sign;
use crate::solve::bracket_root;

/// A closer look divides an edge into this many parts.
const PARTS: usize = 24;
/// With more turns than this on one edge, the grid cannot show the function at all.
const MOST_TURNS: usize = 4;
/// As shares of the edge. A crossing is only drawn, but the value at a turn is held against
/// rounding.
const CROSSING_TOLERANCE: f64 = 1e-6;
const TURN_TOLERANCE: f64 = 1e-13;
/// The bound on rounding is of first order only, and leaves out that of parameters.
const ROUNDING_MARGIN: f64 = 4.0;
/// A touch must rise this far above rounding within the edge, or the function is all rounding.
const LEAST_RISE: f64 = 100.0;
/// A zero beside a value this small is an underflow.
const LEAST_VALUE: f64 = 1e-200;

#[derive(Clone, Copy)]
pub struct Edge {
    pub ends: [Point; 2],
    pub values: [f64; 2],
    pub axis: usize,
}

/// Each in rising order along the edge.
#[derive(Default)]
pub struct Zeros {
    /// Where the sign changes.
    pub crossings: Vec<Point>,
    /// Where the function reaches zero and turns back.
    pub touches: Vec<Point>,
}

impl Zeros {
    pub fn one_crossing(point: Point) -> Self {
        Self {
            crossings: vec![point],
            touches: Vec::new(),
        }
    }
}

/// A position along the edge, and a value there.
type Sample = (f64, f64);

impl Edge {
    fn point(&self, position: f64) -> Point {
        let mut point = self.ends[0];
        point[self.axis] = position;
        point
    }

    fn length(&self) -> f64 {
        self.ends[1][self.axis] - self.ends[0][self.axis]
    }

    fn end(&self, end: usize) -> Sample {
        (self.ends[end][self.axis], self.values[end])
    }

    /// What the signs at the two ends show.
    pub fn crossing(&self, surface: &mut impl Surface) -> Option<Point> {
        self.crossing_between(surface, self.end(0), self.end(1))
    }

    fn crossing_between(
        &self,
        surface: &mut impl Surface,
        from: Sample,
        to: Sample,
    ) -> Option<Point> {
        // The border of a region that is zero throughout counts too.
        let (near, far) = if to.1 == 0.0 { (to, from) } else { (from, to) };
        let is_underflow = near.1 == 0.0 && far.1.abs() < LEAST_VALUE;
        if sign(near.1) == sign(far.1) || (near.1 + far.1).is_nan() || is_underflow {
            return None;
        }

        let value = |position| surface.value(self.point(position));
        let (position, _) = bracket_root(value, near, far, CROSSING_TOLERANCE * self.length());
        let point = self.point(position);
        surface.is_zero(point, self.ends).then_some(point)
    }

    /// All zeros, found from the function's turns. `None` if it has too many.
    pub fn zeros(&self, surface: &mut impl Surface) -> Option<Zeros> {
        let positions =
            (0..=PARTS).map(|part| self.end(0).0 + self.length() * part as f64 / PARTS as f64);
        let slopes: Vec<Sample> = positions
            .map(|at| (at, surface.slope(self.point(at), self.axis)))
            .collect();
        let turns_within = |pair: &&[Sample]| sign(pair[0].1) * sign(pair[1].1) < 0.0;
        if slopes.windows(2).filter(turns_within).count() > MOST_TURNS {
            return None;
        }

        let mut zeros = Zeros::default();
        // Between these the function only rises or only falls, or touches zero on its way back.
        let mut corners = vec![self.end(0)];
        for pair in slopes.windows(2).filter(turns_within) {
            let slope = |position| surface.slope(self.point(position), self.axis);
            let (before, after) =
                bracket_root(slope, pair[0], pair[1], TURN_TOLERANCE * self.length());
            if self.touches_zero(surface, before, after) {
                zeros.touches.push(self.point(before));
            } else {
                corners.push((before, surface.value(self.point(before))));
            }
        }
        corners.push(self.end(1));

        zeros.crossings = corners
            .windows(2)
            .filter_map(|pair| self.crossing_between(surface, pair[0], pair[1]))
            .collect();
        Some(zeros)
    }

    /// Whether the turn between two positions is zero, as far as rounding can tell.
    fn touches_zero(&self, surface: &mut impl Surface, before: f64, after: f64) -> bool {
        let point = self.point(before);
        let by_position = surface.slope(self.point(after), self.axis).abs() * (after - before);
        // Either can be undefined at the very tip of a cusp.
        let doubt = ROUNDING_MARGIN * (surface.rounding(point).max(0.0) + by_position.max(0.0));
        let beside = surface.value(self.point(before + self.length() / PARTS as f64));
        let size = surface.value(point).abs();
        size <= doubt
            && self.values[0].abs().max(self.values[1].abs()) > LEAST_RISE * size
            && beside.abs() > LEAST_VALUE
            && surface.is_zero(point, self.ends)
    }
}

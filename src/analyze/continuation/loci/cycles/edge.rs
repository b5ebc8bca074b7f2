//! The last step of a curve that leaves the box. It holds one parameter at the edge, beyond which the
//! model may be meaningless.

use super::station::{Precision, Station, Step};
use super::track::Mark;
use super::walk::Walk;
use crate::analyze::Point;
use crate::analyze::continuation::Ending;
use crate::analyze::continuation::loci::{LocusEnd, Plane};
use crate::analyze::cycle::CycleFailure;

/// If no cycle is found on the edge itself, as where a rate is zero, the tangent reaches it from this
/// share of the box.
const BESIDE: f64 = 1e-3;
/// The error of a connection on the edge, as a share of the box.
const CONNECTION_TOLERANCE: f64 = 2e-8;

#[derive(Clone, Copy)]
pub struct Edge {
    axis: usize,
    value: f64,
}

impl Edge {
    /// The first that the tangent reaches within this length.
    pub fn ahead(plane: &Plane, from: &Station, length: f64) -> Option<Self> {
        let velocity = from.velocity();
        let to = [0, 1].map(|axis| from.place[axis] + length * velocity[axis]);
        Self::crossed(plane, from.place, to)
    }

    /// The first on the way from a place in the box to another.
    pub fn crossed(plane: &Plane, from: Point, to: Point) -> Option<Self> {
        let edges = (0..2).filter_map(|axis| {
            let scale = plane.axes[axis].1;
            let value = if to[axis] < scale.low {
                scale.low
            } else {
                scale.high
            };
            (!scale.contains(to[axis])).then_some(Self { axis, value })
        });
        let share =
            |edge: &Self| (edge.value - from[edge.axis]) / (to[edge.axis] - from[edge.axis]);
        edges.min_by(|a, b| share(a).total_cmp(&share(b)))
    }

    pub fn length_from(self, from: &Station) -> f64 {
        ((self.value - from.place[self.axis]) / from.velocity()[self.axis]).abs()
    }

    pub fn step_from(self, from: &Station) -> Result<Step, CycleFailure> {
        from.step_to((self.axis, self.value), from.condition, Precision::Usual)
    }

    pub fn is_beside(self, plane: &Plane, from: &Station) -> bool {
        plane.distance(from.place, self.place_from(from)) < BESIDE
    }

    /// Where the tangent meets it.
    fn place_from(self, from: &Station) -> Point {
        from.place_at(self.axis, self.value)
    }

    /// The place of a station on it, to all the digits that can be had.
    fn sharpened(self, station: &Station) -> Result<Point, CycleFailure> {
        let at_level_times = |factor: f64| {
            let condition = station.condition.with_level_times(factor);
            station.step_to((self.axis, self.value), condition, Precision::Sharp)
        };
        if station.condition.level() == 0.0 {
            return Ok(at_level_times(1.0)?.to.place);
        }
        // The parabola through three cycles beside a branch point.
        let mut place = [0.0; 2];
        place[self.axis] = self.value;
        for (factor, weight) in [(1.0, 3.0), (2.0, -3.0), (3.0, 1.0)] {
            let beside = at_level_times(factor)?
                .to
                .place_at_level(self.axis, self.value);
            place[1 - self.axis] += weight * beside[1 - self.axis];
        }
        Ok(place)
    }
}

impl Walk<'_> {
    /// Ends the curve with a station on an edge.
    pub fn end_on(&mut self, edge: Edge, mut station: Station, mut mark: Mark) -> LocusEnd {
        if self.kind.is_connection() {
            match self.tuned((station, mark), Some(edge.axis), CONNECTION_TOLERANCE) {
                Ok(tuned) => (station, mark) = tuned,
                Err(loss) => return Ending::Lost(loss).into(),
            }
        }
        // Along a fold the mark is nearer to the limit than its cycle is.
        let beyond = mark.place[1 - edge.axis] - station.place[1 - edge.axis];
        if let Ok(mut place) = edge.sharpened(&station) {
            place[1 - edge.axis] += beyond;
            if self.plane.contains(place) {
                mark.place = place;
            }
        }
        self.marks.push(mark);
        Ending::Edge.into()
    }

    /// Ends the curve on an edge that its last station all but touches, if there is one.
    pub fn end_beside_edge(&mut self, station: &Station) -> Option<LocusEnd> {
        let heading = station.heading();
        let length = BESIDE / heading[0].hypot(heading[1]);
        let place = Edge::ahead(self.plane, station, length)?.place_from(station);
        if !self.plane.contains(place) {
            return None;
        }
        self.end_at(place);
        Some(Ending::Edge.into())
    }
}

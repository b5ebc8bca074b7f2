//! Whether a curve of cycles ends at its newest mark, and why.
//!
//! Most ends are limits at which the cycle's equations are singular: it shrinks to a point, its halves
//! become alike, a species dies out, or its period grows without bound. The curve is followed until
//! the rest of the way is short and plain.

use super::station::Station;
use super::track::{Mark, between};
use super::walk::Walk;
use crate::analyze::continuation::loci::{Codim2, Codim2Point, LocusEnd};
use crate::analyze::continuation::{Bifurcation, Ending, Loss};
use crate::analyze::{Point, width};

/// A measure is compared with its latest value that was larger by this factor.
const FALL: f64 = 1.3;
/// Halves that differ by more are not about to become alike.
const NEARLY_ALIKE: f64 = 0.1;
/// A species is dying out once its peak is this share of its range.
const RARE: f64 = 1e-3;

/// How much of the way may be left, as a share of the box.
#[derive(Clone, Copy)]
struct Nearness {
    /// To a point that is known.
    to_point: f64,
    /// To one that is extrapolated.
    to_limit: f64,
    /// To one that is only neared.
    to_rest: f64,
}

impl Nearness {
    /// To stop a curve that could go on.
    const TO_STOP: Self = Self {
        to_point: 3e-3,
        to_limit: 1e-3,
        to_rest: 1e-5,
    };
    /// To explain why one could not.
    const TO_EXPLAIN: Self = Self {
        to_point: 0.03,
        to_limit: 5e-3,
        to_rest: 5e-4,
    };
}

impl Walk<'_> {
    pub fn ending(&mut self) -> Option<LocusEnd> {
        if self.closes() {
            return Some(Ending::Closed.into());
        }
        if self.has_joined_a_known_curve() {
            return Some(Ending::OnBranch.into());
        }
        if self.is_out_of_sight() {
            return Some(Ending::OutOfRange.into());
        }
        self.limit(Nearness::TO_STOP)
    }

    /// The end of a curve on which no further cycle was found after `station`.
    pub fn ending_after(&mut self, station: &Station, loss: Loss) -> LocusEnd {
        self.limit(Nearness::TO_EXPLAIN)
            .or_else(|| self.end_beside_edge(station))
            .unwrap_or(Ending::Lost(loss).into())
    }

    /// Adds a last mark that is like the newest but for its place.
    pub fn end_at(&mut self, place: Point) {
        let mark = Mark {
            place,
            ..self.last().clone()
        };
        self.marks.push(mark);
    }

    fn limit(&mut self, nearness: Nearness) -> Option<LocusEnd> {
        self.shrinks_to_a_point(nearness)
            .or_else(|| self.halves_meet(nearness))
            .or_else(|| self.loses_a_species(nearness))
            .or_else(|| self.slows_down(nearness))
    }

    /// The latest mark at which a measure that is falling was clearly larger than now.
    fn before_fall(&self, measure: impl Fn(&Mark) -> f64) -> Option<&Mark> {
        let now = measure(self.last());
        let earlier = self.marks.iter().rev().skip(1);
        let mut larger = earlier.take_while(|mark| measure(mark) > now);
        larger.find(|mark| measure(mark) > FALL * now)
    }

    /// Where a measure that falls in proportion to the way left will vanish, if that is so near.
    fn vanishing_place(&self, within: f64, measure: impl Fn(&Mark) -> f64) -> Option<Point> {
        let last = self.last();
        let earlier = self.before_fall(&measure)?;
        let share = measure(earlier) / (measure(earlier) - measure(last));
        let place = between(earlier.place, last.place, share);
        (self.plane.distance(last.place, place) < within && self.plane.contains(place))
            .then_some(place)
    }

    fn shrinks_to_a_point(&mut self, nearness: Nearness) -> Option<LocusEnd> {
        /// The size falls with at least this power of the distance, and at most with that.
        const POWERS: std::ops::Range<f64> = 0.3..3.0;
        /// The cycle lies within this many of its sizes from the point's equilibrium.
        const AROUND: f64 = 5.0;
        /// Of a cycle that is as good as a point.
        const VANISHING: f64 = 1e-3;

        let last = self.last();
        let earlier = self.before_fall(|mark| mark.size)?;
        let is_goal = |point: &&Codim2Point| {
            let [before, now] =
                [earlier, last].map(|mark| self.plane.distance(point.place, mark.place));
            let power = (earlier.size / last.size).ln() / (before / now).ln();
            let is_around = |variable: usize| {
                let gap = (point.state[variable] - last.state[variable]).abs();
                gap < (AROUND * last.size + now) * width(self.plane.ranges[variable])
            };
            bears_cycles(point.kind)
                && now < nearness.to_point
                && POWERS.contains(&power)
                && (0..last.state.len()).all(is_around)
        };
        if let Some(point) = self.loci.points.iter().find(is_goal) {
            let mark = Mark {
                place: point.place,
                state: point.state.clone(),
                ..last.clone()
            };
            self.marks.push(mark);
            return Some(LocusEnd::At(point.kind));
        }

        let abilities = self.plane.problem.model().abilities();
        if last.size > VANISHING || !abilities.has_equilibria || last.halves < NEARLY_ALIKE {
            return None;
        }
        let place = self.vanishing_place(nearness.to_rest, |mark| mark.size.powi(2))?;
        self.end_at(place);
        Some(Ending::Hopf.into())
    }

    /// A curve of doubled cycles ends on the flip that bears them.
    fn halves_meet(&mut self, nearness: Nearness) -> Option<LocusEnd> {
        if self.last().halves > NEARLY_ALIKE {
            return None;
        }
        let place = self.vanishing_place(nearness.to_limit, |mark| mark.halves.powi(2))?;
        let kinds: &[Codim2] = match self.kind {
            Bifurcation::CycleFold => &[Codim2::GeneralizedFlip, Codim2::FoldFlip],
            _ => &[
                Codim2::Resonance2,
                Codim2::FoldFlip,
                Codim2::FlipNeimarkSacker,
            ],
        };
        let is_there = |point: &&Codim2Point| {
            kinds.contains(&point.kind)
                && self.plane.distance(point.place, place) < nearness.to_limit
        };
        if let Some(point) = self.loci.points.iter().find(is_there) {
            self.end_at(point.place);
            return Some(LocusEnd::At(point.kind));
        }

        self.end_at(place);
        if self.kind != Bifurcation::CycleFold {
            return Some(Ending::OnBranch.into());
        }
        self.points.push(Codim2Point {
            kind: Codim2::GeneralizedFlip,
            place,
            state: self.last().state.clone(),
            frequencies: Vec::new(),
            period: Some(self.last().period / 2.0),
        });
        Some(LocusEnd::At(Codim2::GeneralizedFlip))
    }

    /// The curve ends where that species can first invade.
    fn loses_a_species(&mut self, nearness: Nearness) -> Option<LocusEnd> {
        let place = (0..self.plane.ranges.len()).find_map(|variable| {
            let range = self.plane.ranges[variable];
            let peak = self.last().peaks[variable];
            let is_rare = range.0 >= 0.0 && 0.0 < peak && peak < RARE * width(range);
            is_rare.then(|| self.vanishing_place(nearness.to_rest, |mark| mark.peaks[variable]))?
        })?;
        self.end_at(place);
        Some(Ending::OnBranch.into())
    }

    /// The period grows while the place stands still. A connection then runs into another.
    fn slows_down(&mut self, nearness: Nearness) -> Option<LocusEnd> {
        /// A connection's own period may have to grow this much within a short way.
        const FOR_CONNECTIONS: f64 = 0.2;

        let is_connection = self.kind.is_connection();
        let power = if is_connection { FOR_CONNECTIONS } else { 1.0 };
        let earlier = self.before_fall(|mark| mark.period.powf(-power))?;
        let way = self.plane.distance(earlier.place, self.last().place);
        let ending = if is_connection {
            Ending::OnBranch
        } else {
            Ending::Homoclinic
        };
        (way < nearness.to_rest).then(|| ending.into())
    }

    /// Whether the last step has passed the first mark, the way that the first step went. The curve
    /// is then cut there.
    fn closes(&mut self) -> bool {
        let [first, second, .., before, last] = &self.marks[..] else {
            return false;
        };
        let onward = first.offset(self.plane, self.kind, second);
        let chord = before.offset(self.plane, self.kind, last);
        let ends = &self.marks[self.marks.len() - 2..];
        let share = first.share_between(self.plane, self.kind, ends);
        if onward.dot(&chord) <= 0.0 || !share.is_some_and(|share| (0.0..=1.0).contains(&share)) {
            return false;
        }
        let first = first.clone();
        self.marks.pop();
        self.marks.push(first);
        true
    }

    /// Whether it has run on for a step along a curve that was lost.
    fn has_joined_a_known_curve(&mut self) -> bool {
        let newest = &self.marks[self.marks.len().saturating_sub(2)..];
        let mut broken = self.known.iter().filter(|track| !track.is_whole());
        let has_joined = broken.any(|track| {
            let is_on_it = |mark| track.passes_through(self.plane, self.kind, mark);
            newest.iter().all(is_on_it)
        });
        if has_joined {
            self.marks.pop();
        }
        has_joined
    }

    fn is_out_of_sight(&self) -> bool {
        /// In widths of the variables' ranges.
        const UNBOUNDED: f64 = 20.0;

        self.last().size > UNBOUNDED
    }
}

/// Whether a curve of small cycles can end at such a point of equilibria.
pub fn bears_cycles(kind: Codim2) -> bool {
    matches!(
        kind,
        Codim2::Bautin | Codim2::BogdanovTakens | Codim2::ZeroHopf | Codim2::DoubleHopf
    )
}

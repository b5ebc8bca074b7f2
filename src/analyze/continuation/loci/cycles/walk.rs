//! Follows a curve of cycles in one direction, and notes what it meets.

use super::budget::Budget;
use super::connection::TOLERANCE;
use super::control;
use super::edge::Edge;
use super::seed::Seed;
use super::station::{Precision, Station, Step};
use super::track::{Mark, Track};
use crate::analyze::Outcome;
use crate::analyze::continuation::loci::{Codim2Point, Loci, LocusEnd, Plane};
use crate::analyze::continuation::{Bifurcation, Ending, Loss};

const MOST_MARKS: usize = 500;
/// Of the budget for all curves, so that one that is hard to follow leaves some for the others.
const LARGEST_SHARE: f64 = 0.3;

const FIRST_STEP: f64 = 0.02;
const SHORTEST_STEP: f64 = 1e-5;
const LONGEST_STEP: f64 = 100.0;
/// The factor on a step's length after a failure, and the largest after a success.
const SHORTENING: f64 = 0.4;
const MOST_LENGTHENING: f64 = 1.8;
/// A step is refused if it changes this many times what is aimed at.
const LARGEST_CHANGE: f64 = 1.7;

pub struct Walk<'a> {
    pub plane: &'a Plane,
    /// All that has been found before.
    pub loci: &'a Loci,
    pub known: &'a [Track],
    pub budget: &'a Budget,
    pub kind: Bifurcation,
    pub marks: Vec<Mark>,
    pub points: Vec<Codim2Point>,
    /// Where other curves cross or leave this one.
    pub seeds: Vec<Seed>,
}

/// A step that has been accepted.
struct Advance {
    step: Step,
    mark: Mark,
    /// That on which it ends.
    edge: Option<Edge>,
    next_length: f64,
}

impl Walk<'_> {
    /// The whole curve through a station.
    pub fn both_ways(&mut self, start: Station) -> Outcome<Result<Track, Loss>> {
        let mark = self.mark(&start);
        let (start, mark) = match self.suited(start, mark) {
            Ok(suited) => suited,
            Err(loss) => return Ok(Err(loss)),
        };

        self.marks = vec![mark.clone()];
        let last = self.follow(start.clone())?;
        let ahead = std::mem::replace(&mut self.marks, vec![mark]);
        let first = if last == Ending::Closed.into() {
            last.clone()
        } else {
            self.follow(start.reversed())?
        };
        let behind = self.marks.drain(..).skip(1).rev();
        Ok(Ok(Track {
            kind: self.kind,
            marks: behind.chain(ahead).collect(),
            ends: [first, last],
        }))
    }

    pub fn mark(&self, station: &Station) -> Mark {
        Mark::of(self.plane, self.kind, station)
    }

    pub fn last(&self) -> &Mark {
        &self.marks[self.marks.len() - 1]
    }

    fn follow(&mut self, mut station: Station) -> Outcome<LocusEnd> {
        let mut length = FIRST_STEP;
        let allowance = (self.budget.used() + LARGEST_SHARE).min(1.0);
        let end = loop {
            if self.marks.len() >= MOST_MARKS || self.budget.used() > allowance {
                break self.ending_after(&station, Loss::TooMuchWork);
            }
            let advance = match self.advance(&station, length)? {
                Ok(advance) => advance,
                Err(loss) => break self.ending_after(&station, loss),
            };
            if let Some(end) = self.add_meetings(&station, &advance.step, &advance.mark) {
                break end;
            }
            if let Some(edge) = advance.edge {
                break self.end_on(edge, advance.step.to, advance.mark);
            }

            match self.suited(advance.step.to, advance.mark) {
                Ok((next, mark)) => {
                    station = next;
                    self.marks.push(mark);
                }
                Err(loss) => break self.ending_after(&station, loss),
            }
            if let Some(end) = self.ending() {
                break end;
            }
            length = advance.next_length.min(LONGEST_STEP);
        };
        self.plane.problem.cancel.check()?;
        Ok(end)
    }

    /// The step from a station, at `length` or as much less as it takes.
    fn advance(&self, from: &Station, mut length: f64) -> Outcome<Result<Advance, Loss>> {
        let mut loss = Loss::TooAbrupt;
        let mut lengthening = MOST_LENGTHENING;
        while length > SHORTEST_STEP {
            self.plane.problem.cancel.check()?;
            self.budget.spend(from.size());
            let mut edge = Edge::ahead(self.plane, from, length);
            let mut step = match edge {
                Some(edge) => edge.step_from(from),
                None => from.step(length, Precision::Usual),
            };
            if let (None, Ok(beyond)) = (edge, &step)
                && let Some(crossed) = Edge::crossed(self.plane, from.place, beyond.to.place)
            {
                edge = Some(crossed);
                step = crossed.step_from(from);
            }

            let mut shortening = SHORTENING;
            match step {
                Ok(step) => {
                    let mark = self.mark(&step.to);
                    let change = control::change(from, &step, [self.last(), &mark]);
                    if change < LARGEST_CHANGE && self.plane.contains(mark.place) {
                        return Ok(Ok(Advance {
                            step,
                            mark,
                            edge,
                            next_length: length * lengthening.min(1.0 / change),
                        }));
                    }
                    loss = Loss::TooAbrupt;
                    shortening = (1.0 / change).clamp(SHORTENING, 1.0 / LARGEST_CHANGE);
                }
                Err(failure) => loss = failure.into(),
            }
            if let Some(edge) = edge {
                if edge.is_beside(self.plane, from) {
                    break;
                }
                length = length.min(edge.length_from(from));
            }
            length *= shortening;
            lengthening = 1.0;
        }
        Ok(Err(loss))
    }

    /// A connection's station gets the period that it needs.
    fn suited(&self, station: Station, mark: Mark) -> Result<(Station, Mark), Loss> {
        if !self.kind.is_connection() {
            return Ok((station, mark));
        }
        self.tuned((station, mark), None, TOLERANCE)
    }
}

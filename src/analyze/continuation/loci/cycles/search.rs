//! All curves of cycles in a box. Each that is followed may give seeds for more.
//!
//! The lines through the middle come first, then the points of codimension two that no curve has
//! reached, and then the other lines. So if the work runs out, what is missing matters least.

use std::collections::VecDeque;

use super::budget::Budget;
use super::ending::bears_cycles;
use super::seed::Seed;
use super::track::{Mark, Track};
use super::walk::Walk;
use super::{lines, snic};
use crate::analyze::Outcome;
use crate::analyze::continuation::loci::{
    Codim2, Codim2Point, Loci, Locus, LocusEnd, LocusKind, Plane, PlaneCaveat, Publish, ScanLine,
};
use crate::analyze::continuation::special::SAME_VALUE;
use crate::analyze::continuation::{Bifurcation, Caveat, Loss};

const MOST_CURVES: usize = 48;
/// The work on the lines and that on the curves: each is two or three seconds.
const WORK_ON_LINES: usize = 350_000;
const WORK_ON_CURVES: usize = 650_000;
/// Beside a saddle-focus one line has any number of seeds. It begins no curve after it has had this
/// share of their work.
const SHARE_OF_LINE: f64 = 0.5;
/// A first station is as much work as this many steps.
const STEPS_PER_START: usize = 2;
/// This many lines run through the middle, and are searched whatever they cost.
const MIDDLE_LINES: usize = 2;
/// The distances from a point of codimension two at which its curve is sought in turn, as shares of
/// the box.
const DEPARTURES: [f64; 2] = [0.02, 0.004];

pub struct Search<'a> {
    plane: &'a Plane,
    loci: &'a mut Loci,
    publish: Publish<'a>,
    tracks: Vec<Track>,
    /// The seeds whose curves were not started. Another seed may yet lead through them.
    failures: Vec<(Seed, Loss)>,
    line_budget: Budget,
    curve_budget: Budget,
}

impl<'a> Search<'a> {
    pub fn new(plane: &'a Plane, loci: &'a mut Loci, publish: Publish<'a>) -> Self {
        Self {
            plane,
            loci,
            publish,
            tracks: Vec::new(),
            failures: Vec::new(),
            line_budget: Budget::new(&plane.problem, WORK_ON_LINES),
            curve_budget: Budget::new(&plane.problem, WORK_ON_CURVES),
        }
    }

    pub fn run(mut self, lines: &[ScanLine]) -> Outcome<()> {
        let (middle, outer) = lines.split_at(MIDDLE_LINES.min(lines.len()));
        for line in middle {
            self.search_across(line)?;
        }
        let mut points = self.loci.points.clone();
        points.retain(|point| bears_cycles(point.kind));
        for point in &points {
            self.search_beside(point)?;
        }
        for (index, line) in outer.iter().enumerate() {
            if self.line_budget.is_exhausted() || self.is_full() {
                self.loci.add_caveat(PlaneCaveat::FewLinesOfCycles {
                    searched: middle.len() + index,
                    all: lines.len(),
                });
                break;
            }
            self.search_across(line)?;
        }
        self.tell_of_failures(&points);
        Ok(())
    }

    fn search_across(&mut self, line: &ScanLine) -> Outcome<()> {
        let diagram = lines::across_box(line, &self.line_budget)?;
        let is_new = |caveat: &&Caveat| !line.diagram.caveats.contains(caveat);
        // One is enough to say that the line is incomplete.
        if let Some(caveat) = diagram
            .caveats
            .iter()
            .filter(is_new)
            .find(|caveat| is_gap(caveat))
        {
            let held = self.plane.axes[1 - line.along].0;
            self.loci.add_caveat(PlaneCaveat::OnLine {
                name: self.plane.problem.name(held).to_owned(),
                value: line.held,
                caveat: caveat.clone(),
            });
        }
        self.follow_all(lines::seeds(self.plane, line, &diagram))
    }

    fn search_beside(&mut self, point: &Codim2Point) -> Outcome<()> {
        for distance in DEPARTURES {
            for departure in lines::departures(self.plane, self.loci, point, distance) {
                if self.has_its_curves(point) || self.is_full() {
                    return Ok(());
                }
                let line = departure.line(self.plane)?;
                let diagram = lines::along_short(&line, &self.line_budget)?;
                self.follow_all(lines::seeds(self.plane, &line, &diagram))?;
            }
        }
        Ok(())
    }

    fn has_its_curves(&self, point: &Codim2Point) -> bool {
        let ends = self.loci.curves.iter().filter(|curve| is_of_cycles(curve));
        let own = (&LocusEnd::At(point.kind), point.place);
        let count = ends
            .flat_map(|curve| curve.placed_ends())
            .filter(|end| *end == own)
            .count();
        count
            >= if point.kind == Codim2::DoubleHopf {
                2
            } else {
                1
            }
    }

    fn is_full(&self) -> bool {
        self.tracks.len() >= MOST_CURVES || self.curve_budget.is_exhausted()
    }

    fn follow_all(&mut self, seeds: Vec<Seed>) -> Outcome<()> {
        let mut seeds = VecDeque::from(seeds);
        let allowance = self.curve_budget.used() + SHARE_OF_LINE;
        while let Some(seed) = seeds.pop_front() {
            if self.is_known(&seed) {
                continue;
            }
            if self.is_full() || self.curve_budget.used() > allowance {
                self.failures.push((seed, Loss::TooMuchWork));
                continue;
            }
            match self.follow(&seed)? {
                Ok(further) => seeds.extend(further),
                Err(loss) => self.failures.push((seed, loss)),
            }
        }
        Ok(())
    }

    fn is_known(&self, seed: &Seed) -> bool {
        let mark = Mark::new(self.plane, seed.place, &seed.cycle);
        let has_it = |track: &Track| track.passes_through(self.plane, seed.kind, &mark);
        self.tracks.iter().any(has_it)
    }

    /// Adds the curve through a seed and gives the seeds on it, or tells why it has none.
    fn follow(&mut self, seed: &Seed) -> Outcome<Result<Vec<Seed>, Loss>> {
        let size = seed.cycle.times.len() * seed.cycle.ranges.len();
        self.curve_budget.spend(STEPS_PER_START * size);
        let start = seed.station(self.plane);
        self.plane.problem.cancel.check()?;
        let start = match start {
            Ok(start) if self.plane.contains(start.place) => start,
            Ok(_) => return Ok(Ok(Vec::new())),
            Err(loss) => return Ok(Err(loss)),
        };
        let mut walk = Walk {
            plane: self.plane,
            loci: self.loci,
            known: &self.tracks,
            budget: &self.curve_budget,
            kind: seed.kind,
            marks: Vec::new(),
            points: Vec::new(),
            seeds: Vec::new(),
        };
        let track = match walk.both_ways(start)? {
            Ok(track) if track.marks.len() > 1 => track,
            Ok(track) => {
                let loss = track.ends.iter().find_map(LocusEnd::loss);
                return Ok(Err(loss.cloned().unwrap_or(Loss::TooAbrupt)));
            }
            Err(loss) => return Ok(Err(loss)),
        };

        let Walk { points, seeds, .. } = walk;
        for point in points {
            self.loci.add_point(self.plane, point);
        }
        if track.kind.is_connection() {
            let stretches = snic::split(self.plane, &track);
            self.loci.curves.extend(stretches.iter().map(Track::locus));
        } else {
            self.loci.curves.push(track.locus());
        }
        self.tracks.push(track);
        (self.publish)(self.loci);
        Ok(Ok(seeds))
    }

    fn tell_of_failures(&mut self, points: &[Codim2Point]) {
        /// More would bury the result.
        const MOST_TOLD: usize = 4;

        let mut failures = std::mem::take(&mut self.failures);
        failures.retain(|(seed, _)| !self.is_known(seed));
        // Twins are next to each other.
        failures.dedup_by(|a, b| {
            a.0.kind == b.0.kind && self.plane.distance(a.0.place, b.0.place) < SAME_VALUE
        });
        let count = failures.len();
        failures.retain(|(_, loss)| *loss != Loss::TooMuchWork);
        if count > failures.len().min(MOST_TOLD) {
            let limit = self.tracks.len();
            self.loci
                .add_caveat(PlaneCaveat::TooManyCycleCurves { limit });
        }
        for (seed, reason) in failures.into_iter().take(MOST_TOLD) {
            self.loci.add_caveat(PlaneCaveat::NotStarted {
                kind: LocusKind::Bifurcation(seed.kind),
                at: self.plane.named(seed.place),
                reason,
            });
        }

        // A zero-Hopf point need not have a curve of cycles.
        for point in points.iter().filter(|point| point.kind != Codim2::ZeroHopf) {
            if !self.has_its_curves(point) {
                let kind = match point.kind {
                    Codim2::Bautin => Bifurcation::CycleFold,
                    Codim2::BogdanovTakens => Bifurcation::Homoclinic,
                    _ => Bifurcation::NeimarkSacker,
                };
                self.loci.add_caveat(PlaneCaveat::NotStarted {
                    kind: LocusKind::Bifurcation(kind),
                    at: self.plane.named(point.place),
                    reason: Loss::NotFoundBeside,
                });
            }
        }
    }
}

fn is_of_cycles(curve: &Locus) -> bool {
    let LocusKind::Bifurcation(kind) = curve.kind else {
        return false;
    };
    kind.is_connection() || curve.samples[0].period.is_some()
}

/// Whether a caveat of a line tells of more than the depth to which its cycles were doubled.
fn is_gap(caveat: &Caveat) -> bool {
    !matches!(
        caveat,
        Caveat::CyclesNotStarted {
            reason: Loss::TooManyDoublings { .. },
            ..
        } | Caveat::ManyCyclesNotStarted {
            reason: Loss::TooManyDoublings { .. },
            ..
        }
    )
}

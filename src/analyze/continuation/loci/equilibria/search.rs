//! Finds all curves of equilibria. Each special point on a line is a lead, and so is each further
//! mode that turns neutral along a curve. A lead that lies on a known curve is dropped.

use super::domain::Domain;
use super::ends::EDGE_ZONE;
use super::equations::{Equations, place_of};
use super::lead::Lead;
use super::mode::{self, Mode};
use super::traced::{self, Event, Traced};
use super::{overlap, roots};
use crate::analyze::continuation::loci::{
    Codim2Point, Loci, Locus, LocusEnd, LocusKind, Plane, PlaneCaveat, Publish, ScanLine,
};
use crate::analyze::continuation::path::{self, Path};
use crate::analyze::continuation::{Bifurcation, Ending, Loss};
use crate::analyze::{Error, Outcome, Point};

const MOST_CURVES: usize = 40;
/// With lags there is no end of Hopf curves. One is not started where more modes than this grow
/// already, since nothing that is born there can be seen.
const MOST_UNSTABLE_MODES: usize = 8;
/// Two places are one within this share of the box. Where branches cross, the end of a curve is only
/// interpolated.
const SAME_PLACE: f64 = 1e-4;

pub struct Search<'a> {
    plane: &'a Plane,
    loci: &'a mut Loci,
    publish: Publish<'a>,
    /// With the mirror images, which are not in the result.
    known: Vec<(Equations<'a>, Path)>,
    /// Points with a monotone mode, around which curves may start that no lead gives.
    crossings: Vec<Point>,
    /// Those that need no survey, since they lie on a fold curve or have had one.
    settled: Vec<Point>,
}

impl<'a> Search<'a> {
    pub fn new(plane: &'a Plane, loci: &'a mut Loci, publish: Publish<'a>) -> Self {
        Self {
            plane,
            loci,
            publish,
            known: Vec::new(),
            crossings: Vec::new(),
            settled: Vec::new(),
        }
    }

    /// Adds the curves that cross a line, and all that they lead to. `None` if the line's own
    /// equilibria could not be followed.
    pub fn scan(&mut self, along: usize, held: f64) -> Outcome<Option<ScanLine>> {
        let line = match self.plane.line(along, held) {
            Ok(line) => line,
            Err(reason) => {
                self.plane.problem.cancel.check()?;
                self.note_failed_line(along, held, reason);
                return Ok(None);
            }
        };
        for special in &line.diagram.points {
            let place = line.place(special.value);
            let Some(mode) = Mode::at(special.kind) else {
                continue;
            };
            let is_clear = |axis: usize| {
                let (_, scale) = self.plane.axes[axis];
                scale.padded(-EDGE_ZONE).contains(place[axis])
            };
            if is_clear(0) && is_clear(1) {
                self.pursue(Lead {
                    kind: special.kind,
                    mode,
                    state: special.state.clone(),
                    split: mode::split_of(self.plane.problem.model().time(), special.frequency),
                    place,
                    domain: Domain::new(&line, &special.state),
                })?;
            }
        }
        Ok(Some(line))
    }

    /// Passes on the first gap in a line's diagram. Other lines mostly meet the same one.
    pub fn note_gaps(&mut self, line: &ScanLine) {
        if let Some(caveat) = line.diagram.caveats.first() {
            let (name, value) = (self.held_name(line.along), line.held);
            let caveat = caveat.clone();
            self.add_caveat(PlaneCaveat::OnLine {
                name,
                value,
                caveat,
            });
        }
    }

    fn note_failed_line(&mut self, along: usize, value: f64, reason: Error) {
        let name = self.held_name(along);
        self.add_caveat(PlaneCaveat::LineFailed {
            name,
            value,
            reason,
        });
    }

    fn held_name(&self, along: usize) -> String {
        let (held, _) = self.plane.axes[1 - along];
        self.plane.problem.name(held).to_owned()
    }

    /// Unless one like it has been given.
    pub fn add_caveat(&mut self, caveat: PlaneCaveat) {
        if !self.loci.caveats.iter().any(|known| known.is_like(&caveat)) {
            self.loci.add_caveat(caveat);
        }
    }

    pub fn next_to_survey(&mut self) -> Option<Point> {
        let is_settled = |place: Point| {
            let mut settled = self.settled.iter();
            settled.any(|&known| self.plane.distance(known, place) < SAME_PLACE)
        };
        let place = *self.crossings.iter().find(|&&place| !is_settled(place))?;
        self.settled.push(place);
        Some(place)
    }

    fn pursue(&mut self, first: Lead) -> Outcome<()> {
        let mut leads = vec![first];
        while let Some(lead) = leads.pop() {
            let mut equations = lead.equations(self.plane);
            let start = lead.start(&mut equations);
            if self.is_known(&lead, start.as_ref().ok()) {
                continue;
            }
            if is_far_from_stable(&mut equations, &lead) {
                let limit = MOST_UNSTABLE_MODES;
                self.add_caveat(PlaneCaveat::FarFromStable { limit });
                continue;
            }
            if self.known.len() == MOST_CURVES {
                self.add_caveat(PlaneCaveat::TooManyCurves { limit: MOST_CURVES });
                break;
            }
            let path = match start {
                Ok(start) => path::follow(&mut equations, &start, &self.plane.problem.cancel)?,
                Err(failure) => {
                    self.note_not_started(&lead, failure.into());
                    continue;
                }
            };
            if let Some(traced) = traced::trace(&mut equations, &path)? {
                for event in &traced.events {
                    leads.extend(self.lead_from(&equations, event));
                }
                self.add(&equations, traced);
            } else if let Some(loss) = Ending::from(path.ends[0]).loss() {
                self.note_not_started(&lead, loss.clone());
            }
            self.known.push((equations, path));
        }
        Ok(())
    }

    fn is_known(&mut self, lead: &Lead, start: Option<&path::PathPoint>) -> bool {
        let is_fold = |kind: Bifurcation| kind == Bifurcation::Fold;
        self.known.iter_mut().any(|(equations, path)| {
            let is_alike =
                equations.mode == lead.mode && is_fold(equations.kind) == is_fold(lead.kind);
            is_alike
                && match start {
                    Some(start) => equations.is_on(path, &start.point),
                    None => path.passes_through(equations, &lead.unknowns()),
                }
        })
    }

    fn note_not_started(&mut self, lead: &Lead, reason: Loss) {
        self.add_caveat(PlaneCaveat::NotStarted {
            kind: LocusKind::Bifurcation(lead.kind),
            at: self.plane.named(lead.place),
            reason,
        });
    }

    /// The curve of an event's further mode. That of a monotone mode can be of three kinds, and is
    /// left to a survey.
    fn lead_from(&mut self, equations: &Equations, event: &Event) -> Option<Lead> {
        let further = event.further?;
        let place = place_of(&event.point);
        if equations.kind == Bifurcation::Fold {
            self.settled.push(place);
        } else if equations.mode == Mode::Monotone {
            self.crossings.push(place);
            return None;
        }
        let kind = match further.mode {
            Mode::Monotone => {
                self.crossings.push(place);
                return None;
            }
            Mode::Alternating => Bifurcation::Flip,
            Mode::Pair => mode::oscillation(equations.time()),
        };
        Some(Lead {
            kind,
            mode: further.mode,
            state: equations.state(&event.point).to_vec(),
            split: further.split,
            place,
            domain: equations.domain.clone(),
        })
    }

    fn add(&mut self, equations: &Equations, traced: Traced) {
        for event in &traced.events {
            self.loci.add_point(self.plane, event.to_point(equations));
        }
        if let Some(caveat) = traced.caveat {
            self.add_caveat(caveat);
        }
        let mut locus = traced.locus;
        end_at_points(self.plane, &mut locus, &self.loci.points);
        for known in &mut self.loci.curves {
            end_at_points(self.plane, known, &self.loci.points);
        }
        let is_same = |known: &Locus| overlap::coincide(self.plane, known, &locus);
        if !self.loci.curves.iter().any(is_same) {
            self.loci.curves.push(locus);
        }
        (self.publish)(self.loci);
    }
}

fn is_far_from_stable(equations: &mut Equations, lead: &Lead) -> bool {
    let has_memory = equations.plane.problem.model().abilities().has_memory;
    has_memory
        && roots::count_unstable(equations, &lead.unknowns())
            .is_ok_and(|count| count > MOST_UNSTABLE_MODES)
}

/// Makes a curve that ends at a point of codimension two end exactly there, and say so.
fn end_at_points(plane: &Plane, locus: &mut Locus, points: &[Codim2Point]) {
    let last = locus.samples.len() - 1;
    for (end, index) in locus.ends.iter_mut().zip([0, last]) {
        let place = &mut locus.samples[index].place;
        let fits = |point: &&Codim2Point| {
            let can_end_there = match end {
                LocusEnd::At(kind) => *kind == point.kind,
                LocusEnd::Plain(ending) => matches!(ending, Ending::OnBranch | Ending::Lost(_)),
                LocusEnd::Gradual => false,
            };
            can_end_there && plane.distance(point.place, *place) < SAME_PLACE
        };
        if let Some(point) = points.iter().find(fits) {
            *place = point.place;
            *end = LocusEnd::At(point.kind);
        }
    }
}

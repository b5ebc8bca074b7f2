//! All families along a parameter. Each that is followed may give leads to more.
//!
//! Hopf points come first, then what branches off their families, fewest doublings first, and then
//! what orbits find. So if the work runs out, what is missing matters least.

use std::collections::VecDeque;

use super::lead::Lead;
use super::likeness::difference;
use super::method::Method;
use super::tracer::{Start, Tracer};
use super::{Family, Seed, seeds};
use crate::analyze::Outcome;
use crate::analyze::continuation::special::{SAME_SHAPE, SAME_VALUE};
use crate::analyze::continuation::{
    Bifurcation, Caveat, Diagram, Ending, Loss, Publish, Setting, SpecialPoint,
};
use crate::analyze::cycle::Cycle;
use crate::analyze::structure::Structure;
use crate::analyze::totals::Totals;

const MOST_FAMILIES: usize = 64;
/// The sum of all anchors' sizes, after which no further family is begun.
const MOST_SIZE: usize = 3_000_000;
/// Each doubling takes twice the work, for a fifth of the parameter's range.
const MOST_DOUBLINGS: usize = 3;
/// A family ends at a lead if its last cycle differs by this share from the lead's.
const AT_LEAD: f64 = 0.01;

pub struct Search<'a> {
    setting: &'a Setting,
    /// The diagram of the equilibria.
    equilibria: &'a Diagram,
    publish: Publish<'a>,
    /// Whole, with their parts beyond the range.
    families: Vec<Family>,
    /// Their parts within it.
    shown: Vec<Family>,
    points: Vec<SpecialPoint>,
    caveats: Vec<Caveat>,
    /// Each with the number of doublings that have led to it.
    leads: VecDeque<(Lead, usize)>,
    size: usize,
}

/// What one start has led to.
struct Traced {
    family: Family,
    points: Vec<SpecialPoint>,
    caveats: Vec<Caveat>,
    leads: Vec<Lead>,
}

impl<'a> Search<'a> {
    pub fn new(setting: &'a Setting, equilibria: &'a Diagram, publish: Publish<'a>) -> Self {
        Self {
            setting,
            equilibria,
            publish,
            families: Vec::new(),
            shown: Vec::new(),
            points: Vec::new(),
            caveats: Vec::new(),
            leads: VecDeque::new(),
            size: 0,
        }
    }

    /// The diagram with its cycles.
    pub fn run(mut self, given: &[Seed]) -> Outcome<Diagram> {
        let hopf_points = self
            .equilibria
            .points
            .iter()
            .filter(|point| point.kind == Bifurcation::Hopf);
        self.leads
            .extend(hopf_points.map(|hopf| (Lead::Hopf(hopf.clone()), 0)));
        self.follow_leads()?;

        for seed in given {
            let found = seeds::from(self.setting, seed)?;
            self.leads
                .extend(found.into_iter().map(|rough| (Lead::Rough(rough), 0)));
            self.follow_leads()?;
        }
        for share in seeds::SEARCHED_SHARES {
            let found = seeds::at(self.setting, self.setting.scale.at(share))?;
            self.leads
                .extend(found.into_iter().map(|rough| (Lead::Rough(rough), 0)));
            self.follow_leads()?;
        }
        Ok(self.diagram(None))
    }

    fn follow_leads(&mut self) -> Outcome<()> {
        while let Some((lead, doublings)) = self.leads.pop_front() {
            if self.is_reached(&lead) {
                continue;
            }
            let outcome = if doublings > MOST_DOUBLINGS {
                Err(Loss::TooManyDoublings {
                    limit: MOST_DOUBLINGS,
                })
            } else if self.families.len() >= MOST_FAMILIES || self.size > MOST_SIZE {
                Err(Loss::TooManyPoints)
            } else {
                self.follow(&lead, doublings)?
            };
            if let Err(reason) = outcome
                && self.setting.asked.contains(lead.value())
            {
                let at = self.setting.named(lead.value());
                self.caveats.push(Caveat::CyclesNotStarted { at, reason });
            }
        }
        Ok(())
    }

    /// Whether a known family has ended at the lead, and so is the one that starts there.
    fn is_reached(&self, lead: &Lead) -> bool {
        let is_alike = |cycle: &Cycle, other: &Cycle, turns: f64| {
            let mut difference = difference(cycle, other, self.setting.width_at(cycle.value));
            difference[1] -= turns.ln();
            difference.amax() < AT_LEAD && difference[0].abs() < SAME_VALUE
        };
        let ends_there = |(ending, cycle): (&Ending, &Cycle)| match (lead, ending) {
            (Lead::Hopf(hopf), Ending::Hopf) => self.setting.is_beside_hopf(cycle, hopf),
            (Lead::Flip(flip), Ending::OnBranch) => is_alike(&flip.cycle, cycle, 2.0),
            _ => false,
        };
        let is_known_point = |cycle: &Cycle| {
            let mut known = self.points.iter().filter_map(|point| point.cycle.as_ref());
            known.any(|known| is_alike(known, cycle, 1.0))
        };
        match lead {
            Lead::Rough(cycle) => is_known_point(cycle),
            Lead::Through(member) => is_known_point(&member.cycle),
            _ => self.families.iter().any(|family| {
                family
                    .ends
                    .iter()
                    .zip([&family.cycles[0], family.last()])
                    .any(ends_there)
            }),
        }
    }

    /// Adds the families that start at a lead, or tells why none does.
    fn follow(&mut self, lead: &Lead, doublings: usize) -> Outcome<Result<(), Loss>> {
        let problem = &self.setting.problem;
        let can_shoot = problem.model().abilities().has_unbroken_orbits && lead.can_be_shot();
        let must_shoot = can_shoot && Structure::of(problem).has_switches;
        let has_second_try = can_shoot && !must_shoot && Totals::of(problem).free().len() == 2;

        let method = if must_shoot {
            Method::Shooting
        } else {
            Method::Discretized
        };
        let mut found = self.trace_all(lead, method, has_second_try)?;
        if has_second_try && !is_whole(&found) {
            let shot = self.trace_all(lead, Method::Shooting, false)?;
            let has_yielded =
                |traced: &Traced| traced.family.ends.contains(&Ending::Lost(Loss::TooSteep));
            let is_better = match (&found, &shot) {
                (Ok(found), Ok(_)) => is_whole(&shot) || found.iter().any(has_yielded),
                (Err(_), Ok(_)) => true,
                (_, Err(_)) => false,
            };
            if is_better {
                found = shot;
            }
        }
        Ok(found.map(|found| {
            for traced in found {
                self.add(traced, doublings);
            }
        }))
    }

    fn trace_all(
        &mut self,
        lead: &Lead,
        method: Method,
        yields_canards: bool,
    ) -> Outcome<Result<Vec<Traced>, Loss>> {
        let starts = match lead.starts(self.setting, method)? {
            Ok(starts) => starts,
            Err(loss) => return Ok(Err(loss)),
        };
        let mut found: Vec<Traced> = Vec::new();
        for start in starts {
            // The two halves of a crossing branch may be one loop.
            let first = self.families.len();
            self.families
                .extend(found.iter().map(|traced| traced.family.clone()));
            let traced = self.trace(start, yields_canards);
            self.families.truncate(first);
            found.extend(traced?);
        }
        Ok(Ok(found))
    }

    /// `None` if the family is known already.
    fn trace(&mut self, start: Start, yields_canards: bool) -> Outcome<Option<Traced>> {
        if self
            .families
            .iter()
            .any(|family| family.passes_through(&start.cycle))
        {
            return Ok(None);
        }
        let backward = Start {
            anchor: start.anchor.clone().reversed(),
            ..start.clone()
        };
        let goes_both_ways = start.origin.is_none();
        let Some(mut traced) = self.trace_one_way(start, yields_canards)? else {
            return Ok(None);
        };
        if goes_both_ways && traced.family.ends[1] != Ending::Closed {
            let Some(back) = self.trace_one_way(backward, yields_canards)? else {
                return Ok(None);
            };
            traced.family = back.family.joined_to(traced.family);
            traced.points.extend(back.points);
            traced.caveats.extend(back.caveats);
            traced.leads.extend(back.leads);
        }
        Ok(Some(traced))
    }

    fn trace_one_way(&mut self, start: Start, yields_canards: bool) -> Outcome<Option<Traced>> {
        let mut tracer = Tracer::new(self.setting, &self.equilibria.points, &start);
        tracer.known = &self.families;
        tracer.yields_canards = yields_canards;
        tracer.follow(start, &mut |family| {
            (self.publish)(&|| self.diagram(Some(family)))
        })?;

        let is_complete = |index: usize| {
            self.families[index]
                .ends
                .iter()
                .all(|end| end.loss().is_none())
        };
        let is_repeat = tracer.met.is_some_and(is_complete);
        let size = tracer.size;
        let traced = Traced {
            family: tracer.family,
            points: tracer.points,
            caveats: tracer.caveats,
            leads: tracer.leads,
        };
        self.size += size;
        Ok((!is_repeat).then_some(traced))
    }

    fn add(&mut self, traced: Traced, doublings: usize) {
        for point in traced.points {
            if !self.points.iter().any(|known| self.is_same(known, &point)) {
                self.points.push(point);
            }
        }
        for lead in traced.leads {
            let further = usize::from(matches!(lead, Lead::Flip(_)));
            self.leads.push_back((lead, doublings + further));
        }
        self.caveats.extend(traced.caveats);
        self.shown
            .extend(traced.family.clone().within(self.setting.asked));
        self.families.push(traced.family);
    }

    fn is_same(&self, known: &SpecialPoint, other: &SpecialPoint) -> bool {
        let (Some(cycle), Some(theirs)) = (&known.cycle, &other.cycle) else {
            return false;
        };
        let difference = difference(cycle, theirs, self.setting.width_at(known.value));
        known.kind == other.kind
            && difference[0].abs() < SAME_VALUE
            && difference.amax() < SAME_SHAPE
    }

    /// All that is known, with a family that is still being followed.
    fn diagram(&self, growing: Option<&Family>) -> Diagram {
        let mut diagram = self.equilibria.clone();
        diagram.points.extend_from_slice(&self.points);
        diagram.families.clone_from(&self.shown);
        for family in &self.shown {
            for (ending, cycle) in family.ends.iter().zip([&family.cycles[0], family.last()]) {
                diagram
                    .caveats
                    .extend(ending.loss().map(|reason| Caveat::CyclesLost {
                        at: self.setting.named(cycle.value),
                        period: cycle.period,
                        reason: reason.clone(),
                    }));
            }
        }
        diagram.caveats.extend_from_slice(&self.caveats);
        diagram.families.extend(growing.cloned());
        diagram.cut_to(self.setting.asked)
    }
}

fn is_whole(found: &Result<Vec<Traced>, Loss>) -> bool {
    let has_both_ends = |traced: &Traced| traced.family.ends.iter().all(|end| end.loss().is_none());
    found
        .as_ref()
        .is_ok_and(|found| found.iter().all(has_both_ends))
}

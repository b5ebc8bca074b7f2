//! What the search has found so far, each thing once, and what it has left out.

use super::follower::Traced;
use crate::analyze::continuation::cycles::lead::Lead;
use crate::analyze::continuation::cycles::likeness::difference;
use crate::analyze::continuation::special::{SAME_SHAPE, SAME_VALUE};
use crate::analyze::continuation::{
    Caveat, Diagram, Ending, Family, Loss, Seeded, Setting, SpecialPoint,
};
use crate::analyze::cycle::Cycle;
use crate::analyze::width;

/// A family ends at a lead if its last cycle differs by this share from the lead's.
const AT_LEAD: f64 = 0.01;
/// An invader's family is left a little before the invasion, by up to this share of the range.
const BESIDE_INVASION: f64 = 1e-4;

pub struct Findings<'a> {
    setting: &'a Setting,
    /// The diagram of the equilibria.
    equilibria: &'a Diagram,
    /// Whole, with their parts beyond the range.
    pub families: Vec<Family>,
    /// Their parts within it.
    shown: Vec<Family>,
    points: Vec<SpecialPoint>,
    pub caveats: Vec<Caveat>,
    pub seeded: Vec<(usize, Seeded)>,
    /// The leads that were not followed, and why.
    left_out: Vec<(Lead, Loss)>,
}

impl<'a> Findings<'a> {
    pub fn new(setting: &'a Setting, equilibria: &'a Diagram) -> Self {
        Self {
            setting,
            equilibria,
            families: Vec::new(),
            shown: Vec::new(),
            points: Vec::new(),
            caveats: Vec::new(),
            seeded: Vec::new(),
            left_out: Vec::new(),
        }
    }

    pub fn add(&mut self, traced: Traced) {
        for point in traced.points {
            if !self.points.iter().any(|known| self.is_same(known, &point)) {
                self.points.push(point);
            }
        }
        self.caveats.extend(traced.caveats);
        self.shown
            .extend(traced.family.clone().within(self.setting.asked));
        self.families.push(traced.family);
    }

    pub fn leave_out(&mut self, lead: Lead, reason: Loss) {
        if self.setting.asked.contains(lead.value()) {
            self.left_out.push((lead, reason));
        }
    }

    /// Whether a known family has ended at the lead, and so is the one that starts there.
    pub fn have_reached(&self, lead: &Lead) -> bool {
        let is_alike = |cycle: &Cycle, other: &Cycle, turns: f64| {
            let mut difference = difference(cycle, other, self.setting.width_at(cycle.value));
            difference[1] -= turns.ln();
            difference.amax() < AT_LEAD && difference[0].abs() < SAME_VALUE
        };
        let has_end = |wanted: Ending, is_there: &dyn Fn(&Cycle) -> bool| {
            let mut ends = self.families.iter().flat_map(ends_of);
            ends.any(|(ending, cycle)| *ending == wanted && is_there(cycle))
        };
        let is_known_point = |cycle: &Cycle| {
            let mut known = self.points.iter().filter_map(|point| point.cycle.as_ref());
            known.any(|known| is_alike(known, cycle, 1.0))
        };
        let is_at =
            |value: f64| (value - lead.value()).abs() < SAME_VALUE * self.setting.width_at(value);
        match lead {
            Lead::Hopf(hopf) => {
                has_end(Ending::Hopf, &|end| self.setting.is_beside_hopf(end, hopf))
            }
            Lead::Flip(flip) => has_end(Ending::OnBranch, &|end| is_alike(&flip.cycle, end, 2.0)),
            Lead::Rough(cycle) => is_known_point(cycle),
            Lead::Through(member) => is_known_point(&member.cycle),
            Lead::Invasion(cycle) => self.have_invader_of(cycle),
            // An orbit creeps along a connection, and passes for a cycle.
            Lead::Sighted(_) => {
                (self.points.iter()).any(|point| point.kind.is_connection() && is_at(point.value))
            }
            Lead::Crossing(_) => false,
        }
    }

    /// Whether a family with more variables than this cycle ends on it, or crosses there.
    fn have_invader_of(&self, cycle: &Cycle) -> bool {
        let variables = || 0..cycle.ranges.len();
        let is_absent = |cycle: &Cycle, variable: usize| cycle.ranges[variable] == (0.0, 0.0);
        let meets = |other: &Cycle| {
            let is_near = |variable: usize| {
                let offset = other.means[variable] - cycle.means[variable];
                offset.abs() < AT_LEAD * width(self.setting.ranges[variable])
            };
            (other.value - cycle.value).abs() < BESIDE_INVASION * self.setting.width_at(cycle.value)
                && variables().all(is_near)
                && variables().any(|own| is_absent(cycle, own) && !is_absent(other, own))
        };
        self.families.iter().any(|family| {
            let ends = ends_of(family).filter(|(ending, _)| **ending == Ending::OnBranch);
            let marked = family.marked().map(|(_, cycle)| cycle);
            ends.map(|(_, cycle)| cycle).chain(marked).any(meets)
        })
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
    pub fn diagram(&self, growing: Option<&Family>) -> Diagram {
        let mut diagram = self.equilibria.clone();
        diagram.points.extend_from_slice(&self.points);
        diagram.seeded.extend_from_slice(&self.seeded);
        diagram.families.clone_from(&self.shown);
        if let Some(growing) = growing {
            let parts = growing.clone().within(self.setting.asked);
            diagram.families.extend(parts);
        }

        let ends = self.shown.iter().flat_map(ends_of);
        let losses = ends.filter_map(|(ending, cycle)| {
            Some(Caveat::CyclesLost {
                reason: ending.loss()?.clone(),
                at: self.setting.named(cycle.value),
                period: cycle.period,
            })
        });
        // Mirror images give the same sentence twice.
        let mut sentences = Vec::new();
        for caveat in losses.chain(self.caveats.clone()).chain(self.omissions()) {
            let sentence = caveat.to_string();
            if !sentences.contains(&sentence) {
                sentences.push(sentence);
                diagram.caveats.push(caveat);
            }
        }
        diagram.cut_to(self.setting.asked)
    }

    /// One caveat for each reason to leave leads out.
    fn omissions(&self) -> Vec<Caveat> {
        let mut open: Vec<&(Lead, Loss)> = self.left_out.iter().collect();
        open.retain(|(lead, _)| !self.have_reached(lead));
        let mut caveats = Vec::new();
        while let Some((first, reason)) = open.first() {
            let at = self.setting.named(first.value());
            let reason = reason.clone();
            let count = open.len();
            open.retain(|(_, own)| *own != reason);
            caveats.push(match count - open.len() - 1 {
                0 => Caveat::CyclesNotStarted { at, reason },
                others => Caveat::ManyCyclesNotStarted { at, others, reason },
            });
        }
        caveats
    }
}

fn ends_of(family: &Family) -> impl Iterator<Item = (&Ending, &Cycle)> {
    family.ends.iter().zip([&family.cycles[0], family.last()])
}

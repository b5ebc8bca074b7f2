//! Follows a family of cycles in one direction, and notes what it meets. `stepper` takes the steps.

mod stepper;

use std::sync::Arc;

use self::stepper::{Advance, BESIDE_FLIP, Stepper};
use super::Family;
use super::bifurcations::Crossing;
use super::control;
use super::ending::distance_from_one;
use super::family::Step;
use super::lead::Lead;
use super::likeness::difference;
use super::method::{Anchor, Member};
use crate::analyze::continuation::{Bifurcation, Caveat, Ending, Loss, Setting, SpecialPoint};
use crate::analyze::cycle::Cycle;
use crate::analyze::{Outcome, modes};
use crate::language::Time;

const MOST_CYCLES: usize = 2000;
/// The sum of the anchors' sizes: some seconds of work, and some tens of megabytes.
const MOST_SIZE: usize = 800_000;

/// A doubled family that ends with a multiplier this near to 1 has come right up to its flip.
const AT_FLIP: f64 = 0.1;
/// With a lesser slope the parameter is as good as constant.
const FLAT: f64 = 2e-6;

/// A first cycle, and the way on from it.
#[derive(Clone)]
pub struct Start {
    pub anchor: Anchor,
    pub cycle: Cycle,
    /// How the family ends behind it. `None` if it goes on there too.
    pub origin: Option<Ending>,
    /// Of the first step.
    pub length: f64,
}

pub struct Tracer<'a> {
    pub setting: &'a Setting,
    /// The special points of the equilibria.
    pub equilibria: &'a [SpecialPoint],
    /// The families that it stops at.
    pub known: &'a [Family],
    /// It stops where shooting would do better.
    pub yields_canards: bool,
    pub family: Family,
    pub points: Vec<SpecialPoint>,
    pub caveats: Vec<Caveat>,
    /// Where other families start.
    pub leads: Vec<Lead>,
    /// The known family that it has run into.
    pub met: Option<usize>,
    pub size: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(setting: &'a Setting, equilibria: &'a [SpecialPoint], start: &Start) -> Self {
        let origin = start.origin.clone().unwrap_or(Ending::Closed);
        Self {
            setting,
            equilibria,
            known: &[],
            yields_canards: false,
            family: Family::new(start.cycle.clone(), origin, setting.scale),
            points: Vec::new(),
            caveats: Vec::new(),
            leads: Vec::new(),
            met: None,
            size: 0,
        }
    }

    /// `watch` sees the family each time it grows.
    pub fn follow(&mut self, start: Start, watch: &mut dyn FnMut(&Family)) -> Outcome<()> {
        let mut stepper = Stepper::new(self.setting, start.length);
        let mut anchor = Arc::new(start.anchor);
        self.family.ends[1] = loop {
            // A family that creeps, with many attempts at each step, runs out of work the sooner.
            self.size += anchor.size() * (stepper.attempts / 2).max(1);
            if self.family.cycles.len() >= MOST_CYCLES || self.size > MOST_SIZE {
                break self.ending_after(Loss::TooManyPoints);
            }
            let (advance, next) = match stepper.advance(&anchor, self.family.last())? {
                Ok(step) => step,
                Err(_)
                    if anchor
                        .length_to_flip()
                        .is_some_and(|length| length < BESIDE_FLIP) =>
                {
                    break Ending::OnBranch;
                }
                Err(loss) => break self.ending_after(loss),
            };
            let ending = self.record(&anchor, advance);
            watch(&self.family);
            match (ending, next) {
                (Some(ending), _) => break ending,
                (None, Err(loss)) => break self.ending_after(loss),
                (None, Ok(next)) => anchor = Arc::new(next),
            }
        };
        Ok(self.setting.problem.cancel.check()?)
    }

    /// Adds a step with its bifurcations, and tells whether the family ends within it.
    fn record(&mut self, anchor: &Arc<Anchor>, advance: Advance) -> Option<Ending> {
        let Advance {
            ends,
            slopes,
            mut crossings,
            unnamed,
            reaches_flip,
        } = advance;
        let [start, end] = &ends;
        let first = self.family.steps.len();
        let junction = if reaches_flip {
            Some(end.clone())
        } else if slopes[0] * slopes[1] < 0.0 {
            self.junction(anchor, &ends, &crossings)
        } else {
            None
        };
        if junction.is_none() && self.retraces(&end.cycle) {
            return Some(Ending::OnBranch);
        }

        let last = junction.as_ref().unwrap_or(end);
        crossings.retain(|crossing| crossing.member.length <= last.length);
        for crossing in crossings {
            self.add(anchor, &crossing.member, Some(crossing.kind));
            self.points.push(special_point(&crossing));
            self.leads.extend(Lead::at(crossing));
        }
        self.add(anchor, last, None);
        for (value, reason) in unnamed {
            if self.setting.asked.contains(value) {
                let at = self.setting.named(value);
                self.caveats.push(Caveat::CycleChangeUnnamed { at, reason });
            }
        }
        if let Some(junction) = junction {
            if !reaches_flip {
                self.leads.push(Lead::through(junction, &ends));
            } else if distance_from_one(&junction.cycle) < AT_FLIP {
                self.leads.push(Lead::halved(&junction.cycle));
            }
            return Some(Ending::OnBranch);
        }

        self.met = self
            .known
            .iter()
            .position(|family| family.passes_through(&end.cycle));
        if self.met.is_some() {
            return Some(Ending::OnBranch);
        }
        let is_flat = slopes.iter().all(|slope| slope.abs() < FLAT);
        if self.yields_canards && is_flat && self.is_canard(&start.cycle, &end.cycle) {
            return Some(Ending::Lost(Loss::TooSteep));
        }
        self.ending_since(first)
    }

    fn add(&mut self, anchor: &Arc<Anchor>, member: &Member, mark: Option<Bifurcation>) {
        let earlier = self
            .family
            .steps
            .last()
            .filter(|step| Arc::ptr_eq(&step.anchor, anchor));
        let step = Step {
            anchor: anchor.clone(),
            from: earlier.map_or(0.0, |step| step.to),
            to: member.length,
        };
        self.family.push(step, member.cycle.clone(), mark);
    }

    /// Whether the family has turned at a junction unseen, and a cycle lies on its own way there. One
    /// that comes round to its start meets its first steps instead.
    fn retraces(&self, cycle: &Cycle) -> bool {
        /// The latest steps may be so short that the cycle is like theirs anyway.
        const NEWEST: usize = 12;
        const OLDEST: usize = 30;

        let count = self.family.steps.len();
        let mut earlier = count.saturating_sub(OLDEST).max(NEWEST)..count.saturating_sub(NEWEST);
        let is_apart = |index: usize| {
            let turn = &self.family.cycles[(index + count) / 2];
            difference(cycle, turn, self.setting.width_at(cycle.value)).amax() > 0.01
        };
        earlier.any(|index| self.family.length_of(index, cycle).is_some() && is_apart(index))
    }

    /// Whether a step at one value changes the cycle's size. Beside a saddle only its period changes,
    /// and beside a Hopf point it is still nearly neutral.
    fn is_canard(&self, from: &Cycle, to: &Cycle) -> bool {
        const LEAST_GROWTH: f64 = 0.01;

        let growth = control::amplitude(self.setting, to) / control::amplitude(self.setting, from);
        growth.ln().abs() > LEAST_GROWTH && to.growth().abs() > 1.0
    }
}

fn special_point(crossing: &Crossing) -> SpecialPoint {
    let cycle = &crossing.member.cycle;
    let mut point = SpecialPoint::new(crossing.kind, cycle.value, cycle.peak());
    if crossing.kind == Bifurcation::NeimarkSacker {
        // The multipliers are the roots of the return map.
        point.frequency = modes::frequency(Time::Discrete, crossing.multiplier.value);
    }
    point.cycle = Some(cycle.clone());
    point
}

//! Follows a family of cycles in one direction, and notes what it meets.

use std::sync::Arc;

use super::Family;
use super::bifurcations::{Crossing, Search};
use super::control::{self, Tests};
use super::family::Step;
use super::lead::Lead;
use super::method::{Anchor, Member, Method};
use super::stretch::Stretch;
use crate::analyze::continuation::{Bifurcation, Caveat, Ending, Loss, Setting, SpecialPoint};
use crate::analyze::cycle::Cycle;
use crate::analyze::{Outcome, modes};
use crate::language::Time;

const MOST_CYCLES: usize = 2000;
/// The sum of the anchors' sizes: some seconds of work, and some tens of megabytes.
const MOST_SIZE: usize = 1_500_000;

const SHORTEST_STEP: f64 = 1e-8;
const LONGEST_STEP: f64 = 30.0;
const LONGEST_SHOT: f64 = 0.2;
/// The factor on a step's length after a failure, after a doubt, and the largest after a success.
const SHORTENING: f64 = 0.35;
const SECOND_LOOK: f64 = 0.55;
const MOST_LENGTHENING: f64 = 2.0;
/// A step is refused if it changes the cycle by this many times what is aimed at.
const LARGEST_CHANGE: f64 = 2.0;
/// For one step. A test that only touches zero would otherwise stop the family.
const MOST_SECOND_LOOKS: usize = 3;
/// A step whose slope falls to this share has landed on a turn, where a tangent may be singular.
const ON_THE_TURN: f64 = 2e-3;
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

/// A step that has been accepted.
struct Advance {
    member: Member,
    /// There, unless the family cannot go on.
    anchor: Result<Anchor, Loss>,
    change: f64,
}

impl<'a> Tracer<'a> {
    pub fn new(setting: &'a Setting, equilibria: &'a [SpecialPoint], start: &Start) -> Self {
        let origin = start.origin.clone().unwrap_or(Ending::Closed);
        Self {
            setting,
            equilibria,
            known: &[],
            yields_canards: false,
            family: Family::new(
                start.cycle.clone(),
                origin,
                setting.width_at(start.cycle.value),
            ),
            points: Vec::new(),
            caveats: Vec::new(),
            leads: Vec::new(),
            met: None,
            size: 0,
        }
    }

    /// `watch` sees the family each time it grows.
    pub fn follow(&mut self, start: Start, watch: &mut dyn FnMut(&Family)) -> Outcome<()> {
        let mut anchor = Arc::new(start.anchor);
        let mut length = start.length;
        let mut earlier = None;
        let longest = match anchor.method() {
            Method::Discretized => LONGEST_STEP,
            Method::Shooting => LONGEST_SHOT,
        };

        self.family.ends[1] = loop {
            self.size += anchor.size();
            if self.family.cycles.len() >= MOST_CYCLES || self.size > MOST_SIZE {
                break self.ending_after(Loss::TooManyPoints);
            }
            let from = anchor.own(self.family.last().clone());
            let advance = match self.advance(&anchor, &from.cycle, length.min(longest), earlier)? {
                Ok(advance) => advance,
                Err(loss) => break self.ending_after(loss),
            };
            earlier = Some((Tests::of(&from.cycle), advance.member.length));
            length = advance.member.length * (1.0 / advance.change).min(MOST_LENGTHENING);

            let next_slope = advance
                .anchor
                .as_ref()
                .map_or(anchor.slope(), Anchor::slope);
            let ending = self.record(&anchor, [from, advance.member], next_slope);
            watch(&self.family);
            match (ending, advance.anchor) {
                (Some(ending), _) => break ending,
                (None, Err(loss)) => break self.ending_after(loss),
                (None, Ok(next)) => anchor = Arc::new(next),
            }
        };
        Ok(self.setting.problem.cancel.check()?)
    }

    /// The step from `last`, at `length` or as much less as it takes. `earlier` has the tests before
    /// `last`, and the length of that step.
    fn advance(
        &self,
        anchor: &Anchor,
        last: &Cycle,
        mut length: f64,
        earlier: Option<(Tests, f64)>,
    ) -> Outcome<Result<Advance, Loss>> {
        let mut loss = Loss::TooAbrupt;
        let mut second_looks = 0;
        let mut refused = Vec::new();
        while length > SHORTEST_STEP {
            self.setting.problem.cancel.check()?;
            let member = match anchor.member_at(length, &refused) {
                Ok(member) => member,
                Err(failure) => {
                    loss = failure.into();
                    length *= SHORTENING;
                    refused.clear();
                    continue;
                }
            };
            let change = control::change(self.setting, anchor.method(), last, &member);
            if change > LARGEST_CHANGE || change.is_nan() {
                loss = Loss::TooAbrupt;
                length *= (1.0 / change).max(SHORTENING);
                continue;
            }

            let next = anchor.after(&member).map_err(Loss::from);
            let is_doubtful = match &next {
                Ok(next) => self.may_hide_points([anchor, next], last, &member, earlier),
                Err(_) => true,
            };
            if is_doubtful && second_looks < MOST_SECOND_LOOKS {
                second_looks += 1;
                length *= SECOND_LOOK;
                refused = vec![member];
                continue;
            }
            return Ok(Ok(Advance {
                member,
                anchor: next,
                change,
            }));
        }
        Ok(Err(loss))
    }

    fn may_hide_points(
        &self,
        anchors: [&Anchor; 2],
        last: &Cycle,
        member: &Member,
        earlier: Option<(Tests, f64)>,
    ) -> bool {
        let slopes = anchors.map(Anchor::slope);
        let mean_slope =
            (member.cycle.value - last.value) / (member.length * self.setting.width_at(last.value));
        let is_on_turn = slopes[0].abs() > FLAT && slopes[1].abs() < ON_THE_TURN * slopes[0].abs();
        let dips = |(tests, length): (Tests, f64)| {
            let three = [tests, Tests::of(last), Tests::of(&member.cycle)];
            Tests::may_hide_a_pair(three, [length, member.length], slopes[0] * slopes[1] < 0.0)
        };
        is_on_turn || control::may_hide_two_folds(slopes, mean_slope) || earlier.is_some_and(dips)
    }

    /// Adds a step with its bifurcations, and tells whether the family ends within it.
    fn record(
        &mut self,
        anchor: &Arc<Anchor>,
        ends: [Member; 2],
        next_slope: f64,
    ) -> Option<Ending> {
        let first = self.family.steps.len();
        let turns_back = anchor.slope() * next_slope < 0.0;
        let mut crossings = self.crossings(anchor, &ends, turns_back);
        let junction = turns_back
            .then(|| self.junction(anchor, &ends, &crossings))
            .flatten();
        if let Some(junction) = &junction {
            crossings.retain(|crossing| crossing.member.length < junction.length);
        }

        let mut from = 0.0;
        let mut add = |family: &mut Family, member: &Member, mark| {
            let step = Step {
                anchor: anchor.clone(),
                from,
                to: member.length,
            };
            family.push(step, member.cycle.clone(), mark);
            from = member.length;
        };
        for crossing in crossings {
            add(&mut self.family, &crossing.member, Some(crossing.kind));
            self.points.push(special_point(&crossing));
            self.leads.extend(Lead::at(crossing));
        }
        if let Some(junction) = junction {
            add(&mut self.family, &junction, None);
            self.leads.push(Lead::through(junction, &ends));
            return Some(Ending::OnBranch);
        }
        let [start, end] = &ends;
        add(&mut self.family, end, None);

        self.met = self
            .known
            .iter()
            .position(|family| family.passes_through(&end.cycle));
        if self.met.is_some() {
            return Some(Ending::OnBranch);
        }
        let is_flat = anchor.slope().abs().max(next_slope.abs()) < FLAT;
        if self.yields_canards && is_flat && self.is_canard(&start.cycle, &end.cycle) {
            return Some(Ending::Lost(Loss::TooSteep));
        }
        self.ending_since(first)
    }

    fn crossings(
        &mut self,
        anchor: &Anchor,
        ends: &[Member; 2],
        turns_back: bool,
    ) -> Vec<Crossing> {
        let mut search = Search {
            stretch: Stretch::new(anchor),
            width: self.setting.width_at(ends[0].cycle.value),
            turns_back,
            crossings: Vec::new(),
            unnamed: Vec::new(),
        };
        search.stretch.known.push(ends[1].clone());
        search.between(&ends[0], &ends[1], 0);
        for (value, reason) in search.unnamed {
            if self.setting.asked.contains(value) {
                let at = self.setting.named(value);
                self.caveats.push(Caveat::CycleChangeUnnamed { at, reason });
            }
        }
        search.crossings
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

//! From one lead to its families, by the method that suits the model.

use std::borrow::Cow;

use crate::analyze::Outcome;
use crate::analyze::continuation::cycles::lead::Lead;
use crate::analyze::continuation::cycles::method::Method;
use crate::analyze::continuation::cycles::seeds;
use crate::analyze::continuation::cycles::tracer::{Start, Tracer};
use crate::analyze::continuation::{
    Bifurcation, Caveat, Ending, Family, Loss, Setting, SpecialPoint,
};
use crate::analyze::cycle::Cycle;
use crate::analyze::structure::Structure;
use crate::analyze::totals::Totals;

/// What one start has led to.
pub struct Traced {
    pub family: Family,
    pub points: Vec<SpecialPoint>,
    pub caveats: Vec<Caveat>,
    pub leads: Vec<Lead>,
}

/// The new families of a lead, or why it could not be started.
pub type Found = Result<Vec<Traced>, Loss>;

pub struct Follower<'a> {
    pub setting: &'a Setting,
    /// The special points of the equilibria.
    pub equilibria: &'a [SpecialPoint],
    pub known: &'a [Family],
    /// Sees a family each time it grows.
    pub watch: &'a dyn Fn(&Family),
    /// The sum of the anchors' sizes so far.
    pub size: usize,
}

/// Collocation needs smooth rates, so a flow with switches is shot.
pub fn usual_method(setting: &Setting) -> Method {
    let problem = &setting.problem;
    if problem.model().abilities().has_unbroken_orbits && Structure::of(problem).has_switches {
        Method::Shooting
    } else {
        Method::Discretized
    }
}

impl Follower<'_> {
    /// In the plane, shooting is tried where collocation does not get through.
    pub fn follow(&mut self, lead: &Lead) -> Outcome<Found> {
        let problem = &self.setting.problem;
        let method = usual_method(self.setting);
        let has_second_try = method == Method::Discretized
            && lead.can_be_shot()
            && problem.model().abilities().has_unbroken_orbits
            && Totals::of(problem).free().len() == 2;

        let found = self.trace_all(lead, method, has_second_try)?;
        if !has_second_try || is_whole(&found) {
            return Ok(found);
        }
        let shot = self.trace_all(lead, Method::Shooting, false)?;
        let has_yielded =
            |traced: &Traced| traced.family.ends.contains(&Ending::Lost(Loss::TooSteep));
        let is_better = match (&found, &shot) {
            (Ok(found), Ok(_)) => is_whole(&shot) || found.iter().any(has_yielded),
            (Err(_), Ok(_)) => true,
            (_, Err(_)) => false,
        };
        Ok(if is_better { shot } else { found })
    }

    fn trace_all(&mut self, lead: &Lead, method: Method, yields_canards: bool) -> Outcome<Found> {
        let starts = match lead.starts(self.setting, method)? {
            Ok(starts) => starts,
            Err(loss) => return Ok(Err(loss)),
        };
        let mut found: Vec<Traced> = Vec::new();
        for start in starts {
            if self.heads_away(lead, &start) {
                continue;
            }
            // The two halves of a crossing branch may be one loop.
            let mut known = Cow::Borrowed(self.known);
            for traced in &found {
                known.to_mut().push(traced.family.clone());
            }
            found.extend(self.trace(start, &known, yields_canards)?);
        }
        Ok(Ok(found))
    }

    /// Whether a family leaves a bifurcation outside the range for values farther out.
    fn heads_away(&self, lead: &Lead, start: &Start) -> bool {
        let distance = |value: f64| (self.setting.asked.share(value) - 0.5).abs();
        start.origin == Some(Ending::OnBranch)
            && !self.setting.asked.contains(lead.value())
            && distance(start.cycle.value) > distance(lead.value())
    }

    /// `None` if the family is known already.
    fn trace(
        &mut self,
        start: Start,
        known: &[Family],
        yields_canards: bool,
    ) -> Outcome<Option<Traced>> {
        if known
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
        let Some(mut traced) = self.trace_one_way(start, known, yields_canards)? else {
            return Ok(None);
        };
        if goes_both_ways && traced.family.ends[1] != Ending::Closed {
            let Some(back) = self.trace_one_way(backward, known, yields_canards)? else {
                return Ok(None);
            };
            traced.family = back.family.joined_to(traced.family);
            traced.points.extend(back.points);
            traced.caveats.extend(back.caveats);
            traced.leads.extend(back.leads);
        }
        Ok(Some(traced))
    }

    fn trace_one_way(
        &mut self,
        start: Start,
        known: &[Family],
        yields_canards: bool,
    ) -> Outcome<Option<Traced>> {
        let method = start.anchor.method();
        let mut tracer = Tracer::new(self.setting, self.equilibria, &start);
        tracer.known = known;
        tracer.yields_canards = yields_canards;
        tracer.follow(start, &mut |family| (self.watch)(family))?;
        self.size += tracer.size;

        let is_repeat = tracer.met.is_some_and(|met| has_both_ends(&known[met]));
        let mut traced = Traced {
            family: tracer.family,
            points: tracer.points,
            caveats: tracer.caveats,
            leads: tracer.leads,
        };
        traced.end_before_retracing();
        if method == Method::Shooting {
            traced.end_before_repeats(self.setting);
        }
        Ok((!is_repeat).then_some(traced))
    }
}

impl Traced {
    /// A shot may step across a flip, and go on along the cycles that it goes round twice.
    fn end_before_repeats(&mut self, setting: &Setting) {
        let family = &mut self.family;
        let repeats =
            |cycle: &Cycle| !cycle.is_planar() && seeds::repeats(setting, cycle).is_some();
        // The first cycles of a doubled family are all but repeats themselves.
        let mut cycles = family
            .cycles
            .iter()
            .enumerate()
            .skip_while(|(_, own)| repeats(own));
        let Some((first, _)) = cycles.find(|(_, own)| repeats(own)) else {
            return;
        };
        let half = Lead::halved(&family.cycles[first]);
        self.end_on_branch(first - 1);
        self.leads.push(half);
    }

    /// A family that comes round to its start without a fold has stepped across a flip, and come
    /// back along itself.
    fn end_before_retracing(&mut self) {
        let family = &self.family;
        let has_fold = family.marks.contains(&Some(Bifurcation::CycleFold));
        if family.ends[1] != Ending::Closed || has_fold {
            return;
        }
        let distance = |index: usize| (family.cycles[index].value - family.cycles[0].value).abs();
        let indices = 0..family.cycles.len();
        if let Some(turn) = indices.max_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
            self.end_on_branch(turn);
        }
    }

    fn end_on_branch(&mut self, index: usize) {
        let family = &mut self.family;
        family.end_at(index);
        family.ends[1] = Ending::OnBranch;
        let is_kept = |value: f64| family.marked().any(|(_, cycle)| cycle.value == value);
        self.points.retain(|point| is_kept(point.value));
        self.leads.retain(|lead| is_kept(lead.value()));
    }
}

fn has_both_ends(family: &Family) -> bool {
    family.ends.iter().all(|end| end.loss().is_none())
}

fn is_whole(found: &Found) -> bool {
    let are_whole = |found: &Vec<Traced>| found.iter().all(|traced| has_both_ends(&traced.family));
    found.as_ref().is_ok_and(are_whole)
}

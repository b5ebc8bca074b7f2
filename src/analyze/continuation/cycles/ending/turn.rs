//! A step in which the parameter turns back, though its ends are equally stable.
//!
//! Either the family meets another there, and a multiplier touches 1 without crossing. Or it has a
//! fold, and a second point close by that undoes the change of stability.

use super::distance_from_one;
use crate::analyze::continuation::cycles::bifurcations::Crossing;
use crate::analyze::continuation::cycles::method::{Anchor, Member};
use crate::analyze::continuation::{Bifurcation, Setting};
use crate::analyze::cycle::{Cycle, Multiplier};
use crate::solve::bracket_root;

/// A lesser slope may be the error of the mesh.
const LEAST_SLOPE: f64 = 1e-8;
/// Among closed orbits every multiplier is 1 but for its error. It must differ by this many times that.
const SIGNIFICANT: f64 = 100.0;
/// Around a junction a multiplier is nearer to 1 than this share of its distance at the step's ends.
const TOUCHES: f64 = 0.1;
/// The cycles beside the turn are this share of the step away.
const BESIDE: f64 = 0.03;

pub struct Turn<'a> {
    anchor: &'a Anchor,
    ends: &'a [Member; 2],
    /// From the anchor to the turn.
    length: f64,
    /// The larger distance of a multiplier from 1 at the ends.
    farther: f64,
}

impl<'a> Turn<'a> {
    /// `None` where the turn may be all error.
    pub fn within(setting: &Setting, anchor: &'a Anchor, ends: &'a [Member; 2]) -> Option<Self> {
        let [from, to] = ends;
        let farther = distance_from_one(&from.cycle).max(distance_from_one(&to.cycle));
        if anchor.slope().abs() < LEAST_SLOPE || farther < SIGNIFICANT * to.cycle.multiplier_error {
            return None;
        }
        // The parameter is a parabola in the length, with its vertex at the turn.
        let promised = anchor.slope() * to.length * setting.width_at(from.cycle.value);
        let share = promised / (2.0 * (promised - (to.cycle.value - from.cycle.value)));
        Some(Self {
            anchor,
            ends,
            length: share.clamp(0.0, 1.0) * to.length,
            farther,
        })
    }

    /// The cycle at which the family meets another, if it does.
    pub fn junction(&self) -> Option<Member> {
        let touches =
            |member: &Member| distance_from_one(&member.cycle) < TOUCHES * self.farther.min(1.0);
        let member = self.anchor.member_at(self.length, self.ends).ok()?;
        let only_touches = |beside: Member| touches(&beside) && !self.has_crossed(&beside.cycle);
        (touches(&member) && self.beside().all(only_touches)).then_some(member)
    }

    /// A cycle between a fold and the point that undoes it, if there is one.
    pub fn between_two_points(&self) -> Option<Member> {
        let is_inner = |member: &Member| 0.0 < member.length && member.length < self.ends[1].length;
        self.beside()
            .find(|member| is_inner(member) && self.has_crossed(&member.cycle))
    }

    /// The fold itself, where the cycles are so unstable that the second point is too close to part
    /// from it. `slopes` are the parameter's at the ends.
    pub fn fold(&self, slopes: [f64; 2]) -> Option<Crossing> {
        /// At both ends: a slope that no mesh explains, and a growth that no junction is beside.
        const CLEAR_SLOPE: f64 = 1e-5;
        const VERY_UNSTABLE: f64 = 2.0;
        /// As a share of the step. The parameter's error is its square.
        const TOLERANCE: f64 = 1e-4;

        let is_clear = slopes.iter().all(|slope| slope.abs() > CLEAR_SLOPE);
        let is_unstable = |end: &Member| end.cycle.growth() > VERY_UNSTABLE;
        if !is_clear || !self.ends.iter().all(is_unstable) || self.junction().is_some() {
            return None;
        }

        let mut found = None;
        // A zero ends the search.
        let slope_at = |length: f64| {
            found = self.anchor.member_at(length, self.ends).ok();
            let next = found
                .as_ref()
                .and_then(|member| self.anchor.after(member).ok());
            next.map_or(0.0, |next| next.slope())
        };
        let span = self.ends[1].length;
        bracket_root(
            slope_at,
            (0.0, slopes[0]),
            (span, slopes[1]),
            TOLERANCE * span,
        );
        Some(Crossing {
            kind: Bifurcation::CycleFold,
            member: found?,
            multiplier: Multiplier::from_logarithm(0.0),
        })
    }

    fn beside(&self) -> impl Iterator<Item = Member> {
        [-BESIDE, BESIDE].into_iter().filter_map(|share| {
            let length = self.length + share * self.ends[1].length;
            self.anchor.member_at(length, self.ends).ok()
        })
    }

    /// Whether a cycle clearly differs from both ends in the number of its growing modes.
    fn has_crossed(&self, cycle: &Cycle) -> bool {
        let growing = |cycle: &Cycle| {
            let multipliers = cycle.multipliers.iter();
            multipliers
                .filter(|multiplier| multiplier.log_modulus > 0.0)
                .count()
        };
        distance_from_one(cycle) > SIGNIFICANT * cycle.multiplier_error
            && self
                .ends
                .iter()
                .all(|end| growing(&end.cycle) != growing(cycle))
    }
}

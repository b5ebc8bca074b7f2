//! The folds, flips, Neimark–Sacker points and branch points within one step of a family.
//!
//! They are found where a multiplier crosses the unit circle. That goes for folds too: in a canard
//! the parameter's own turning would be lost in rounding. A step in which several cross is halved
//! until each has a part to itself.

use super::method::{Member, Method};
use super::stretch::Stretch;
use crate::analyze::continuation::Bifurcation;
use crate::analyze::cycle::{Cycle, CycleFailure, Multiplier};

const MOST_HALVINGS: usize = 40;
/// The error in a located point, as a share of the step: if it is then polished, and if not.
const ROUGH: f64 = 1e-4;
const SHARP: f64 = 1e-7;
/// There the multiplier's logarithm must be below this share of its change over the step. If not,
/// it has jumped across.
const CROSSED: f64 = 0.01;
/// A crossing counts if the multiplier changes by this many times its error.
const SIGNIFICANT: f64 = 3.0;
/// A point is polished on a mesh this many times as fine, by up to this many secant steps.
const FINER: f64 = 2.0;
const MOST_SECANT_STEPS: usize = 5;
/// The family goes straight on if the parameter changes by this share of its range per unit of
/// length. A lesser slope may be the error of the mesh, in a canard.
const LEAST_SLOPE: f64 = 2e-6;
/// That slope is taken over this share of the step on either side.
const BESIDE: f64 = 0.05;

pub struct Crossing {
    pub kind: Bifurcation,
    pub member: Member,
    pub multiplier: Multiplier,
}

/// Why a change of stability has no special point.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unnamed {
    #[error(transparent)]
    NotLocated(#[from] CycleFailure),
    #[error("a multiplier jumps across the unit circle")]
    Jump,
}

/// What lies outside the unit circle. It changes at a bifurcation and nowhere else.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Outside {
    count: usize,
    /// Whether the number of real multipliers above 1 is odd, and that of those below −1.
    odd_above: bool,
    odd_below: bool,
}

impl Outside {
    fn of(cycle: &Cycle) -> Self {
        let outside = cycle
            .multipliers
            .iter()
            .filter(|multiplier| multiplier.log_modulus > 0.0);
        let real = outside
            .clone()
            .filter(|multiplier| multiplier.value.im == 0.0);
        Self {
            count: outside.count(),
            odd_above: real
                .clone()
                .filter(|multiplier| multiplier.value.re > 0.0)
                .count()
                % 2
                == 1,
            odd_below: real.filter(|multiplier| multiplier.value.re < 0.0).count() % 2 == 1,
        }
    }

    /// Whether one real multiplier or one pair can make the whole difference.
    fn is_next_to(self, other: Self) -> bool {
        let above = self.odd_above != other.odd_above;
        let below = self.odd_below != other.odd_below;
        match self.count.abs_diff(other.count) {
            1 => above != below,
            2 => !above && !below,
            _ => false,
        }
    }
}

pub struct Search<'a> {
    pub stretch: Stretch<'a>,
    /// The width of the parameter's range.
    pub width: f64,
    /// The parameter heads the other way at the end of the step.
    pub turns_back: bool,
    /// In order along the step.
    pub crossings: Vec<Crossing>,
    /// Each with the parameter's value.
    pub unnamed: Vec<(f64, Unnamed)>,
}

impl Search<'_> {
    /// Looks between two members of the step.
    pub fn between(&mut self, from: &Member, to: &Member, halvings: usize) {
        let [before, after] = [from, to].map(|member| Outside::of(&member.cycle));
        if before == after {
            return;
        }
        let rank = before.count.min(after.count);
        if is_within_error(&from.cycle, &to.cycle, rank) {
            return;
        }

        let mut failure = Unnamed::Jump;
        if before.is_next_to(after) {
            match self.locate(from, to, rank, halvings == 0) {
                Ok(crossing) if fits(&crossing, before, after) || halvings == MOST_HALVINGS => {
                    return self.crossings.push(crossing);
                }
                // Two real multipliers crossed, one after the other or both at once.
                Ok(crossing) if is_double(&crossing, rank) => return self.crossings.push(crossing),
                Ok(_) => {}
                Err(reason) => return self.unnamed.push((to.cycle.value, reason)),
            }
        }
        if halvings < MOST_HALVINGS {
            match self.stretch.at((from.length + to.length) / 2.0) {
                Ok(middle) => {
                    self.between(from, &middle, halvings + 1);
                    return self.between(&middle, to, halvings + 1);
                }
                Err(reason) => failure = reason.into(),
            }
        }
        self.unnamed.push((to.cycle.value, failure));
    }

    /// The point at which the multiplier of this rank crosses.
    fn locate(
        &mut self,
        from: &Member,
        to: &Member,
        rank: usize,
        is_alone: bool,
    ) -> Result<Crossing, Unnamed> {
        let growth = |cycle: &Cycle| growth_of(cycle, rank);
        let [near, far] = [from, to].map(|member| (member.length, growth(&member.cycle)));
        let can_polish = self.stretch.anchor.method() == Method::Discretized;
        let tolerance = if can_polish { ROUGH } else { SHARP };
        let mut member = self.stretch.root(near, far, tolerance, growth)?;
        if growth(&member.cycle).abs() > CROSSED * (far.1 - near.1).abs() {
            return Err(Unnamed::Jump);
        }

        let multiplier = member.cycle.multipliers[rank];
        let span = to.length - from.length;
        let kind = if multiplier.value.im != 0.0 {
            Bifurcation::NeimarkSacker
        } else if multiplier.value.re < 0.0 {
            Bifurcation::Flip
        } else if multiplier.is_transverse {
            Bifurcation::CycleBranch
        } else if (is_alone && self.turns_back) || !self.goes_straight_on(&member, span) {
            Bifurcation::CycleFold
        } else {
            Bifurcation::CycleBranch
        };

        if can_polish {
            let slope = self
                .slope_near(&member, rank)
                .unwrap_or((far.1 - near.1) / span);
            if let Some(polished) = polish(&member, rank, slope, span) {
                member = polished;
            } else if let Ok(sharper) = self.stretch.root(near, far, SHARP, growth) {
                member = sharper;
            }
        }
        Ok(Crossing {
            kind,
            multiplier: member.cycle.multipliers[rank],
            member,
        })
    }

    /// Of a multiplier's logarithm with the length, from the nearest other member.
    fn slope_near(&self, member: &Member, rank: usize) -> Option<f64> {
        let distance = |other: &Member| (other.length - member.length).abs();
        let others = self
            .stretch
            .known
            .iter()
            .filter(|other| distance(other) > 0.0);
        let nearest = others.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let change = growth_of(&nearest.cycle, rank) - growth_of(&member.cycle, rank);
        Some(change / (nearest.length - member.length))
    }

    /// Whether the parameter keeps its direction through a member, as it does not at a fold.
    fn goes_straight_on(&mut self, member: &Member, span: f64) -> bool {
        let distance = BESIDE * span;
        let mut slope = |side: f64| {
            let beside = self.stretch.at(member.length + side * distance).ok()?;
            Some((beside.cycle.value - member.cycle.value) / (side * distance * self.width))
        };
        match (slope(-1.0), slope(1.0)) {
            (Some(before), Some(after)) => {
                before * after > 0.0 && before.abs().min(after.abs()) > LEAST_SLOPE
            }
            _ => false,
        }
    }
}

/// A delay equation lists only its larger multipliers, so one may be missing.
fn growth_of(cycle: &Cycle, rank: usize) -> f64 {
    /// Far inside the circle a logarithm says nothing of where its multiplier will cross. In the
    /// plane it does.
    const FLOOR: f64 = -3.0;

    let growth = cycle
        .multipliers
        .get(rank)
        .map_or(FLOOR, |multiplier| multiplier.log_modulus);
    if cycle.is_planar() {
        growth
    } else {
        growth.max(FLOOR)
    }
}

fn is_within_error(from: &Cycle, to: &Cycle, rank: usize) -> bool {
    let error = SIGNIFICANT * from.multiplier_error.max(to.multiplier_error);
    growth_of(from, rank).abs().max(growth_of(to, rank).abs()) < error
}

/// Whether the crossing accounts for the change.
fn fits(crossing: &Crossing, before: Outside, after: Outside) -> bool {
    let value = crossing.multiplier.value;
    if value.im != 0.0 {
        before.count.abs_diff(after.count) == 2
    } else if value.re < 0.0 {
        before.odd_below != after.odd_below
    } else {
        before.odd_above != after.odd_above
    }
}

/// Whether the next multiplier is the same, as a symmetry makes it.
fn is_double(crossing: &Crossing, rank: usize) -> bool {
    const SAME: f64 = 1e-5;

    let next = crossing.member.cycle.multipliers.get(rank + 1);
    next.is_some_and(|next| (next.value - crossing.multiplier.value).l1_norm() < SAME)
}

/// The same point on a finer mesh, by the secant method. `slope` is that of the multiplier's
/// logarithm, and `span` the length of the step.
fn polish(rough: &Member, rank: usize, mut slope: f64, span: f64) -> Option<Member> {
    /// As shares of the step: an error that is negligible, and a distance that is too far.
    const NEGLIGIBLE: f64 = 1e-8;
    const ASTRAY: f64 = 0.5;

    let anchor = rough.anchor(FINER).ok()?;
    let mut stretch = Stretch::new(&anchor);
    let mut length = -growth_of(&rough.cycle, rank) / slope;
    let mut last: Option<(f64, f64)> = None;
    for _ in 0..MOST_SECANT_STEPS {
        let mut member = stretch.at(length).ok()?;
        let growth = growth_of(&member.cycle, rank);
        if let Some((last_length, last_growth)) = last {
            slope = (growth - last_growth) / (length - last_length);
        }
        let remainder = -growth / slope;
        if remainder.abs() < NEGLIGIBLE * span.abs()
            || growth.abs() < member.cycle.multiplier_error / 10.0
        {
            member.length = rough.length;
            return Some(member);
        }
        last = Some((length, growth));
        length += remainder;
        if length.is_nan() || length.abs() > ASTRAY * span.abs() {
            return None;
        }
    }
    None
}

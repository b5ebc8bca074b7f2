//! The folds, flips, Neimark–Sacker points and branch points within one step of a family.
//!
//! They are found where a multiplier crosses the unit circle. That goes for folds too: in a canard
//! the parameter's own turning would be lost in rounding. A step is halved until what crosses in each
//! part is plain from its ends, and a `gauge` then locates it.

mod gauge;

pub use self::gauge::Characteristic;
use self::gauge::Gauge;
use super::method::{Member, Method};
use super::stretch::Stretch;
use crate::analyze::Range;
use crate::analyze::continuation::Bifurcation;
use crate::analyze::cycle::{Cycle, CycleFailure, Multiplier};

const MOST_HALVINGS: usize = 12;
/// The error in a located point, as a share of the step: if it is then polished, and if not.
const ROUGH: f64 = 1e-4;
const SHARP: f64 = 1e-7;
/// There the gauge must be below this share of its change over the step. If not, the multiplier has
/// jumped across.
const CROSSED: f64 = 0.01;
/// A crossing counts if the multiplier changes by this many times its error.
const SIGNIFICANT: f64 = 3.0;
/// With a larger error in their logarithms, multipliers tell nothing.
const LARGEST_ERROR: f64 = 0.5;
/// The family goes straight on if the parameter changes by this share of its range per unit of
/// length. A lesser slope may be the error of the mesh, in a canard.
const LEAST_SLOPE: f64 = 1e-5;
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
    #[error("several multipliers cross the unit circle together")]
    Several,
    #[error("its multipliers are not accurate there")]
    Inaccurate,
}

/// What lies outside the unit circle. It changes at a bifurcation and nowhere else.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Outside {
    count: usize,
    /// Whether the number of real multipliers above 1 is odd, and that of those below −1.
    is_odd: [bool; 2],
}

impl Outside {
    const ROOTS: [f64; 2] = [1.0, -1.0];

    fn of(cycle: &Cycle) -> Self {
        let outside = cycle
            .multipliers
            .iter()
            .filter(|multiplier| multiplier.log_modulus > 0.0);
        let is_odd = |root: f64| {
            let is_beyond = |multiplier: &&Multiplier| {
                multiplier.value.im == 0.0 && multiplier.value.re * root > 0.0
            };
            outside.clone().filter(is_beyond).count() % 2 == 1
        };
        Self {
            is_odd: Self::ROOTS.map(is_odd),
            count: outside.count(),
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
        let found = match self.plain_crossings(from, to, halvings == 0) {
            Err(Unnamed::Several) if halvings < MOST_HALVINGS => self
                .stretch
                .at((from.length + to.length) / 2.0)
                .map_err(Unnamed::from)
                .map(|middle| {
                    self.between(from, &middle, halvings + 1);
                    self.between(&middle, to, halvings + 1);
                    Vec::new()
                }),
            found => found,
        };
        match found {
            Ok(crossings) => self.crossings.extend(crossings),
            Err(reason) => self.unnamed.push((to.cycle.value, reason)),
        }
    }

    /// Those of one pair, or of real multipliers at 1 and at −1. `is_whole` says that the members are
    /// the ends of the step.
    fn plain_crossings(
        &mut self,
        from: &Member,
        to: &Member,
        is_whole: bool,
    ) -> Result<Vec<Crossing>, Unnamed> {
        let cycles = [&from.cycle, &to.cycle];
        let [before, after] = cycles.map(Outside::of);
        let change = before.count.abs_diff(after.count);
        let rank = before.count.min(after.count);
        let error = from.cycle.multiplier_error.max(to.cycle.multiplier_error);
        let is_noise = |cycle: &Cycle| Gauge::Rank(rank).read(cycle).abs() < SIGNIFICANT * error;
        if before == after || (change > 0 && cycles.into_iter().all(is_noise)) {
            return Ok(Vec::new());
        }
        if error > LARGEST_ERROR {
            return Err(Unnamed::Inaccurate);
        }

        let crossed = (0..2).filter(|&side| before.is_odd[side] != after.is_odd[side]);
        let mut gauges: Vec<Gauge> = crossed
            .map(|side| Gauge::real(Outside::ROOTS[side], cycles))
            .collect();
        if gauges.is_empty() && change == 2 {
            gauges.push(Gauge::Rank(rank));
        } else if change > gauges.len() {
            return Err(Unnamed::Several);
        }

        let mut found = Vec::new();
        for &gauge in &gauges {
            let member = self.root(from, to, gauge, ROUGH)?;
            if gauges.len() == 1 && !gauge.explains(&member.cycle, rank) {
                return Err(Unnamed::Several);
            }
            found.push((gauge, member));
        }
        found.sort_by(|a, b| a.1.length.total_cmp(&b.1.length));
        let named = |(gauge, member)| self.crossing(gauge, member, [from, to], is_whole);
        Ok(found.into_iter().map(named).collect())
    }

    fn root(
        &mut self,
        from: &Member,
        to: &Member,
        gauge: Gauge,
        share: f64,
    ) -> Result<Member, Unnamed> {
        let [near, far] = [from, to].map(|member| (member.length, gauge.read(&member.cycle)));
        let swing = (far.1 - near.1).abs();
        let share = match self.stretch.anchor.method() {
            Method::Discretized => share.min(gauge.finest_share(swing)),
            Method::Shooting => SHARP,
        };
        let member = self
            .stretch
            .root(near, far, share, |cycle| gauge.read(cycle))?;
        if gauge.read(&member.cycle).abs() > CROSSED * swing {
            return Err(Unnamed::Jump);
        }
        Ok(member)
    }

    fn crossing(
        &mut self,
        gauge: Gauge,
        mut member: Member,
        [from, to]: [&Member; 2],
        is_whole: bool,
    ) -> Crossing {
        let span = to.length - from.length;
        let multiplier = gauge.multiplier(&member.cycle);
        let kind = match gauge {
            Gauge::Rank(_) if multiplier.value.im != 0.0 => Bifurcation::NeimarkSacker,
            Gauge::Rank(_) if multiplier.value.re < 0.0 => Bifurcation::Flip,
            Gauge::Real { root, .. } if root < 0.0 => Bifurcation::Flip,
            _ if multiplier.is_transverse => Bifurcation::CycleBranch,
            _ if !self.turns_back && changes_sign(&from.cycle, &to.cycle) => {
                Bifurcation::CycleBranch
            }
            _ if (is_whole && self.turns_back) || !self.goes_straight_on(&member, span) => {
                Bifurcation::CycleFold
            }
            _ => Bifurcation::CycleBranch,
        };

        if self.stretch.anchor.method() == Method::Discretized {
            let polished = self
                .stretch
                .polished(&member, span, |cycle| gauge.read(cycle));
            if let Some(sharper) = polished.or_else(|| self.root(from, to, gauge, SHARP).ok()) {
                member = sharper;
            }
        }
        Crossing {
            kind,
            multiplier: gauge.multiplier(&member.cycle),
            member,
        }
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

/// Whether a variable has gone wholly through zero. Its unit shrinks on the way, and with it the slope.
fn changes_sign(from: &Cycle, to: &Cycle) -> bool {
    let is_opposite = |a: &Range, b: &Range| a.0 > 0.0 && b.1 < 0.0;
    let mut ranges = from.ranges.iter().zip(&to.ranges);
    ranges.any(|(before, after)| is_opposite(before, after) || is_opposite(after, before))
}

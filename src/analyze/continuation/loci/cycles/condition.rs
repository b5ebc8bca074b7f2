//! What holds along a curve of cycles, as a smooth function that is zero there.

use crate::analyze::algebra::modulus;
use crate::analyze::continuation::Bifurcation;
use crate::analyze::cycle::{Cycle, Multiplier};
use crate::solve::Complex;

/// Where another family crosses, the cycle's own equations are singular. Such a curve is followed at
/// this value of its test, and its places are extrapolated to zero.
const STANDOFF: f64 = 2e-3;
/// A second multiplier this near to the root may collide with the first within a step.
const WITHIN_REACH: f64 = 0.7;
/// Where the test is steep, a cycle beside the curve may have no multiplier this near to the root.
const PLAIN: f64 = 0.2;
/// Multipliers that differ by less are one, which a symmetry repeats.
const REPEATED: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub enum Condition {
    /// One multiplier is 1 or −1.
    Real(Real),
    /// Two multipliers have a product of 1. They are a pair on the unit circle while their mean,
    /// which is the cosine of their angle, lies between −1 and 1.
    Pair {
        cosine: f64,
    },
    Period(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Real {
    root: f64,
    /// Among the multipliers of absent variables, or among the others.
    is_transverse: bool,
    /// Two that may collide are not smooth by themselves, but their product is.
    has_partner: bool,
    /// How many multipliers lie before its own. With this the test is the characteristic polynomial,
    /// which stays linear where a multiplier races from −∞ to ∞. Without, it is the logarithm.
    outside: Option<usize>,
    level: f64,
}

impl Condition {
    /// For a cycle at a bifurcation. `None` if it has no multiplier to fit that.
    pub fn of(kind: Bifurcation, cycle: &Cycle) -> Option<Self> {
        let real = |root: f64| {
            let multipliers = cycle.multipliers.iter();
            let nearest = multipliers.min_by(|a, b| gap(a, root).total_cmp(&gap(b, root)))?;
            let is_singular = kind == Bifurcation::CycleBranch && !nearest.is_transverse;
            let real = Real {
                root,
                is_transverse: nearest.is_transverse,
                has_partner: false,
                outside: None,
                level: if is_singular { STANDOFF } else { 0.0 },
            };
            Some(Self::Real(real.near(cycle)))
        };
        match kind {
            Bifurcation::CycleFold | Bifurcation::CycleBranch => real(1.0),
            Bifurcation::Flip => real(-1.0),
            Bifurcation::NeimarkSacker => {
                let excess = |pair: &Pair| pair.growth.abs() + (pair.cosine.abs() - 1.0).max(0.0);
                let pair = pairs(cycle).min_by(|a, b| excess(a).total_cmp(&excess(b)))?;
                Some(Self::Pair {
                    cosine: pair.cosine,
                })
            }
            Bifurcation::Homoclinic | Bifurcation::Heteroclinic | Bifurcation::Snic => {
                Some(Self::Period(cycle.period))
            }
            Bifurcation::Fold
            | Bifurcation::Transcritical
            | Bifurcation::Pitchfork
            | Bifurcation::Hopf => None,
        }
    }

    /// The same, set up for the cycles around this one.
    pub fn near(self, cycle: &Cycle) -> Self {
        match self {
            Self::Real(real) => Self::Real(real.near(cycle)),
            Self::Pair { cosine } => Self::Pair {
                cosine: nearest_pair(cycle, cosine).map_or(cosine, |pair| pair.cosine),
            },
            Self::Period(_) => self,
        }
    }

    /// `None` if the multipliers that it is about are not to be seen.
    pub fn test(self, cycle: &Cycle) -> Option<f64> {
        match self {
            Self::Real(real) => real.test(cycle),
            Self::Pair { cosine } => Some(nearest_pair(cycle, cosine)?.growth),
            Self::Period(period) => Some((cycle.period / period).ln()),
        }
    }

    /// The value of the test at which the curve is followed.
    pub fn level(self) -> f64 {
        match self {
            Self::Real(real) => real.level,
            Self::Pair { .. } | Self::Period(_) => 0.0,
        }
    }

    pub fn with_level_times(self, factor: f64) -> Self {
        match self {
            Self::Real(real) => Self::Real(Real {
                level: factor * real.level,
                ..real
            }),
            Self::Pair { .. } | Self::Period(_) => self,
        }
    }

    pub fn cosine(self) -> Option<f64> {
        match self {
            Self::Pair { cosine } => Some(cosine),
            Self::Real(_) | Self::Period(_) => None,
        }
    }

    /// The multipliers that it says nothing of, largest first. None if they cannot be told apart.
    pub fn others(self, cycle: &Cycle) -> Vec<Multiplier> {
        let mut own = Vec::new();
        let mut others = Vec::new();
        match self {
            Self::Real(real) if !real.is_plain(cycle) => return others,
            Self::Real(real) => {
                own = real.by_nearness(cycle);
                own.truncate(if real.has_partner { 2 } else { 1 });
                // With one at the root, their product gives the other more sharply than it is known.
                if let [first, second] = own[..] {
                    let [first, second] = [first, second].map(|index| cycle.multipliers[index]);
                    others.push(Multiplier {
                        is_transverse: real.is_transverse,
                        ..Multiplier::new(Complex::from(
                            (first.value * second.value).re * real.root,
                        ))
                    });
                }
            }
            Self::Pair { cosine } => {
                own.extend(
                    nearest_pair(cycle, cosine)
                        .iter()
                        .flat_map(|pair| pair.indices),
                );
            }
            Self::Period(_) => return others,
        }
        let rest = (0..cycle.multipliers.len()).filter(|index| !own.contains(index));
        others.extend(rest.map(|index| cycle.multipliers[index]));
        Multiplier::sort(&mut others);
        others
    }
}

impl Real {
    fn near(self, cycle: &Cycle) -> Self {
        if !self.is_plain(cycle) {
            return self;
        }
        let mut near = Self {
            has_partner: self.needs_partner(cycle),
            outside: None,
            ..self
        };
        let order = self.by_nearness(cycle);
        let all = &cycle.multipliers;
        if let [first, second, ..] = order[..]
            && (all[first].value - all[second].value).l1_norm() > REPEATED
            && !self.is_transverse
            && self.level == 0.0
        {
            near.outside = Some(order.iter().filter(|&&index| index < first).count());
        }
        near
    }

    /// Whether a multiplier is near enough to the root to be known for the one that is meant.
    fn is_plain(self, cycle: &Cycle) -> bool {
        let nearest = self.by_nearness(cycle).into_iter().next();
        nearest.is_some_and(|index| gap(&cycle.multipliers[index], self.root) < PLAIN)
    }

    /// The product of 1 − μ/root, with each of the first factors scaled to stay finite.
    fn characteristic(self, cycle: &Cycle, outside: usize) -> f64 {
        let own = cycle
            .multipliers
            .iter()
            .filter(|multiplier| !multiplier.is_transverse);
        let factors = own.enumerate().map(|(rank, multiplier)| {
            let factor = 1.0 - multiplier.value / self.root;
            if rank < outside {
                factor / modulus(multiplier.value)
            } else {
                factor
            }
        });
        factors.product::<Complex>().re
    }

    fn test(self, cycle: &Cycle) -> Option<f64> {
        if let Some(outside) = self.outside {
            return Some(self.characteristic(cycle, outside));
        }
        let order = self.by_nearness(cycle);
        let first = cycle.multipliers[*order.first()?];
        if self.has_partner {
            let second = cycle.multipliers[*order.get(1)?];
            return Some(((first.value / self.root - 1.0) * (1.0 - second.value / self.root)).re);
        }
        (angle(&first, self.root).abs() < REPEATED).then_some(first.log_modulus)
    }

    fn needs_partner(self, cycle: &Cycle) -> bool {
        let [first, second, ..] = self.by_nearness(cycle)[..] else {
            return false;
        };
        let [first, second] = [first, second].map(|index| cycle.multipliers[index]);
        // Two absent species grow each by itself, and so never collide.
        !self.is_transverse
            && gap(&second, self.root) < WITHIN_REACH
            && second.value.im == -first.value.im
            && (first.value - second.value).l1_norm() > REPEATED
    }

    /// The indices of its candidates, the nearest to the root first.
    fn by_nearness(self, cycle: &Cycle) -> Vec<usize> {
        let all = &cycle.multipliers;
        let mut indices: Vec<usize> = (0..all.len()).collect();
        indices.retain(|&index| all[index].is_transverse == self.is_transverse);
        indices.sort_by(|&a, &b| gap(&all[a], self.root).total_cmp(&gap(&all[b], self.root)));
        indices
    }
}

/// Between the logarithms of a multiplier and of 1 or −1.
fn gap(multiplier: &Multiplier, root: f64) -> f64 {
    multiplier.log_modulus.hypot(angle(multiplier, root))
}

fn angle(multiplier: &Multiplier, root: f64) -> f64 {
    multiplier.value.im.atan2(multiplier.value.re * root)
}

/// Two multipliers that are conjugate, or real and of one sign.
struct Pair {
    indices: [usize; 2],
    /// The logarithm of their product.
    growth: f64,
    /// Their mean, once they are scaled to a product of 1.
    cosine: f64,
}

fn pairs(cycle: &Cycle) -> impl Iterator<Item = Pair> {
    let all = &cycle.multipliers;
    let indices = (0..all.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    indices.filter_map(|indices| {
        let [first, second] = indices.map(|index| all[index]);
        let cosine = if first.value.im != 0.0 {
            let is_conjugate = second.value == first.value.conj();
            is_conjugate.then(|| angle(&first, 1.0).cos())?
        } else {
            let is_alike = second.value.im == 0.0 && first.value.re * second.value.re > 0.0;
            let spread = (first.log_modulus - second.log_modulus) / 2.0;
            is_alike.then(|| spread.cosh().copysign(first.value.re))?
        };
        Some(Pair {
            indices,
            growth: first.log_modulus + second.log_modulus,
            cosine,
        })
    })
}

fn nearest_pair(cycle: &Cycle, cosine: f64) -> Option<Pair> {
    let distance = |pair: &Pair| pair.growth.hypot(pair.cosine - cosine);
    pairs(cycle).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

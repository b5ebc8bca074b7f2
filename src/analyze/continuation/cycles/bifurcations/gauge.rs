//! Functions of a cycle that change sign where one of its multipliers crosses the unit circle, in
//! forms on which the secant method converges fast.

use crate::analyze::cycle::{Cycle, Multiplier};

/// Beyond this logarithm a number is so large that 1 is nothing beside it.
const LARGE: f64 = 30.0;
/// Far inside the circle a logarithm says nothing of where its multiplier will cross.
const FLOOR: f64 = -3.0;

#[derive(Clone, Copy)]
pub enum Gauge {
    /// For a real multiplier at 1 or −1.
    Real { root: f64, form: Form },
    /// The logarithm of the modulus of the multiplier that has this many larger ones.
    Rank(usize),
}

#[derive(Clone, Copy)]
pub enum Form {
    /// That of the only multiplier. In a canard it changes evenly over hundreds of orders.
    Logarithm,
    Compressed,
    /// The characteristic itself, over the exponential of this. A multiplier that is huge at both ends
    /// of a step, with opposite signs, passes through the circle on a straight line.
    Linear(f64),
}

impl Gauge {
    /// For a crossing between two cycles.
    pub fn real(root: f64, ends: [&Cycle; 2]) -> Self {
        /// As a logarithm.
        const HUGE: f64 = 2.0;

        let [near, far] = ends.map(|cycle| Characteristic::of(cycle, root).logarithm);
        let is_positive = |cycle: &Cycle| cycle.is_planar() && cycle.multipliers[0].value.re >= 0.0;
        let form = if root > 0.0 && ends.into_iter().all(is_positive) {
            Form::Logarithm
        } else if near.min(far) > HUGE {
            Form::Linear(near.max(far))
        } else {
            Form::Compressed
        };
        Self::Real { root, form }
    }

    pub fn read(self, cycle: &Cycle) -> f64 {
        match self {
            Self::Real { root, form } => match form {
                Form::Logarithm => cycle.growth(),
                Form::Compressed => Characteristic::of(cycle, root).compressed(),
                Form::Linear(unit) => {
                    let Characteristic { sign, logarithm } = Characteristic::of(cycle, root);
                    sign * (logarithm - unit).min(LARGE).exp()
                }
            },
            // A delay equation lists only its larger multipliers.
            Self::Rank(rank) => cycle
                .multipliers
                .get(rank)
                .map_or(FLOOR, |multiplier| multiplier.log_modulus.max(FLOOR)),
        }
    }

    /// The share of this swing of the gauge within which the multiplier is near the circle. A fold and
    /// a flip must be located to that, or their order is not known.
    pub fn finest_share(self, swing: f64) -> f64 {
        const NEAR: f64 = 0.01;
        /// Rounding in the solutions hides anything finer.
        const LEAST: f64 = 1e-9;

        match self {
            Self::Real {
                form: Form::Linear(unit),
                ..
            } => (NEAR * (-unit).exp() / swing).max(LEAST),
            Self::Real { .. } | Self::Rank(_) => 1.0,
        }
    }

    /// The one that crosses, at a zero.
    pub fn multiplier(self, cycle: &Cycle) -> Multiplier {
        cycle.multipliers[self.index(cycle)]
    }

    /// Whether the crossing at this zero is the only one, where `rank` others stay outside the circle.
    /// A symmetry can make a real multiplier double, and that counts as one crossing.
    pub fn explains(self, cycle: &Cycle, rank: usize) -> bool {
        const SAME: f64 = 1e-5;

        let index = self.index(cycle);
        let value = cycle.multipliers[index].value;
        match self {
            Self::Real { .. } => {
                let is_outside = |&(other, multiplier): &(usize, &Multiplier)| {
                    other != index && multiplier.log_modulus > 0.0
                };
                cycle
                    .multipliers
                    .iter()
                    .enumerate()
                    .filter(is_outside)
                    .count()
                    == rank
            }
            Self::Rank(_) => {
                let next = cycle.multipliers.get(index + 1);
                value.im != 0.0 || next.is_some_and(|next| (next.value - value).l1_norm() < SAME)
            }
        }
    }

    fn index(self, cycle: &Cycle) -> usize {
        let last = cycle.multipliers.len() - 1;
        match self {
            Self::Real { root, .. } => {
                let distance = |index: usize| (cycle.multipliers[index].value - root).l1_norm();
                (0..=last)
                    .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
                    .unwrap_or(0)
            }
            Self::Rank(rank) => rank.min(last),
        }
    }
}

/// The product of 1 − μ/root over the multipliers μ. Unlike any one of them it is smooth along a
/// family.
pub struct Characteristic {
    sign: f64,
    logarithm: f64,
}

impl Characteristic {
    pub fn of(cycle: &Cycle, root: f64) -> Self {
        let mut sign = 1.0;
        let mut logarithm = 0.0;
        for multiplier in &cycle.multipliers {
            let factor = 1.0 - multiplier.value / root;
            if factor.im == 0.0 {
                sign *= factor.re.signum();
            }
            logarithm += if multiplier.log_modulus > LARGE {
                multiplier.log_modulus
            } else {
                factor.norm_sqr().ln() / 2.0
            };
        }
        Self { sign, logarithm }
    }

    /// Its inverse hyperbolic sine, which is itself near zero and a logarithm far from it.
    pub fn compressed(&self) -> f64 {
        self.sign * (self.logarithm.min(LARGE).exp().asinh() + (self.logarithm - LARGE).max(0.0))
    }
}

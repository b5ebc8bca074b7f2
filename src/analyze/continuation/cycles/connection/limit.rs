//! The value to which the parameter tends as the period grows. It gets there in one of three ways,
//! and the estimate with the least error is taken.
//!
//! - Beside a saddle with real leading roots it converges exponentially, and is soon there.
//! - Beside a saddle-focus it swings about the limit through endless folds, whose distances fall
//!   geometrically (Shilnikov).
//! - A ring of saddles whose connections cannot break, as along the axes, bears its cycles where it
//!   changes its stability. The distance then falls only like the reciprocal of the period.

use crate::analyze::continuation::{Bifurcation, Family};
use crate::analyze::cycle::Cycle;
use crate::analyze::{range_of, width};

pub struct Limit {
    pub value: f64,
    pub error: f64,
}

impl Limit {
    /// The value without the error of the mesh, if it is the last cycle's own.
    pub fn sharpened(&self, family: &Family) -> f64 {
        const FINER: f64 = 2.5;
        /// A finer mesh that moves it by this share of the range has found another cycle.
        const ASTRAY: f64 = 1e-3;

        if self.value == family.last().value
            && let Some(step) = family.steps.last()
            && let Ok(member) = step.anchor.member_at(step.to, &[])
            && let Ok(cycle) = member.anchor(FINER).and_then(|anchor| anchor.cycle())
            && (cycle.value - self.value).abs() < ASTRAY * family.scale.width_at(self.value)
        {
            return cycle.value;
        }
        self.value
    }
}

/// `recent` are the family's last cycles.
pub fn of(family: &Family, recent: &[Cycle]) -> Limit {
    let mut best = Limit {
        value: family.last().value,
        error: drift(recent),
    };
    for limit in [by_folds(family), by_reciprocal(&family.cycles)]
        .into_iter()
        .flatten()
    {
        if limit.error < best.error {
            best = limit;
        }
    }
    best
}

/// How far the parameter has moved among these cycles.
pub fn drift(cycles: &[Cycle]) -> f64 {
    width(range_of(cycles.iter().map(|cycle| cycle.value)))
}

/// Aitken's extrapolation from the last three folds, held against that from one fold earlier.
fn by_folds(family: &Family) -> Option<Limit> {
    let is_fold = |(kind, _): &(Bifurcation, &Cycle)| *kind == Bifurcation::CycleFold;
    let folds: Vec<&Cycle> = family
        .marked()
        .filter(is_fold)
        .map(|(_, cycle)| cycle)
        .collect();
    let four: &[&Cycle; 4] = folds.last_chunk()?;
    let [a, b, c, d] = four.map(|fold| fold.value);

    let aitken = |a: f64, b: f64, c: f64| {
        let ratio = (c - b) / (b - a);
        (-1.0 < ratio && ratio < 0.0).then(|| c + (c - b) * ratio / (1.0 - ratio))
    };
    let value = aitken(b, c, d)?;
    let error = (value - aitken(a, b, c)?).abs();
    let is_lengthening = four.is_sorted_by(|a, b| a.period < b.period);
    let is_still_within = (family.last().value - value).abs() <= (c - value).abs();
    (is_lengthening && is_still_within).then_some(Limit { value, error })
}

/// Neville's extrapolation to a frequency of zero. Its error is the spread of the highest orders.
fn by_reciprocal(cycles: &[Cycle]) -> Option<Limit> {
    const CYCLES: usize = 6;
    const ORDERS_COMPARED: usize = 3;
    /// The least factor between their periods. Closer ones would magnify the parameter's error.
    const SPACING: f64 = 1.35;

    let mut chosen: Vec<&Cycle> = Vec::new();
    for cycle in cycles.iter().rev() {
        let is_apart = |later: &&Cycle| SPACING * cycle.period <= later.period;
        if chosen.len() < CYCLES && chosen.last().is_none_or(is_apart) {
            chosen.push(cycle);
        }
    }
    if chosen.len() < CYCLES {
        return None;
    }

    let mut table: Vec<f64> = chosen.iter().map(|cycle| cycle.value).collect();
    let mut estimates = Vec::new();
    for order in 1..CYCLES {
        for index in 0..CYCLES - order {
            let ratio = chosen[index].period / chosen[index + order].period;
            table[index] += (table[index] - table[index + 1]) / (ratio - 1.0);
        }
        estimates.push(table[0]);
    }
    Some(Limit {
        value: table[0],
        error: width(range_of(estimates.into_iter().rev().take(ORDERS_COMPARED))),
    })
}

//! The leading Floquet multipliers of a delay equation's cycle.
//!
//! The shift along the cycle is projected out, so its 1 never blurs a multiplier near 1. How far the
//! operator is from keeping that shift measures the error.

use std::ops::Range;

use super::arnoldi::Arnoldi;
use super::monodromy::Monodromy;
use super::past::DelayedRates;
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::{CycleFailure, Multiplier};
use crate::analyze::periodic::collocation::Collocation;
use crate::analyze::periodic::collocation::mesh::Profile;
use crate::analyze::periodic::collocation::timing::Timing;

/// The error of a multiplier near 1, where nothing shows a larger one.
const LEAST_ERROR: f64 = 1e-8;
/// From this many coordinates on, a symmetry among them can make a multiplier double.
const FEWEST_FOR_SYMMETRY: usize = 3;

impl Collocation {
    /// Largest first, with the error of one near the unit circle.
    pub fn delayed_multipliers(
        &self,
        point: &Vector,
    ) -> Result<(Vec<Multiplier>, f64), CycleFailure> {
        let profile = self.profile(point);
        let mut rates = self.delayed_rates(point)?;
        check_that_lags_repeat(profile, &mut rates)?;

        let is_free = matches!(self.timing, Timing::Free { .. });
        let (mut all, mut error) = self.leading(profile, &mut rates, 0..profile.n, is_free)?;
        let own = all.len();

        // An absent population has no slope but its own growth. The others may feed each other.
        let coordinates = &self.coordinates.all;
        let absent = &coordinates[profile.n..];
        let mixed = absent.partition_point(|absent| !self.laws.is_per_head[absent.variable]);
        let mixed = profile.n..profile.n + mixed;
        let (transverse, its_error) = self.leading(profile, &mut rates, mixed.clone(), false)?;
        all.extend(transverse);
        error = error.max(its_error);
        for slot in mixed.end..coordinates.len() {
            all.push(Multiplier::from_logarithm(growth(
                profile, &mut rates, slot,
            )));
        }
        for multiplier in &mut all[own..] {
            multiplier.is_transverse = true;
        }

        let is_finite = |multiplier: &Multiplier| multiplier.log_modulus.is_finite();
        if all.is_empty() || !all.iter().all(is_finite) {
            return Err(CycleFailure::RatesNotFinite);
        }
        Multiplier::sort(&mut all);
        Ok((all, error))
    }

    /// Those of the offsets in some coordinates, and their error.
    fn leading(
        &self,
        profile: Profile,
        rates: &mut DelayedRates,
        slots: Range<usize>,
        has_shift: bool,
    ) -> Result<(Vec<Multiplier>, f64), CycleFailure> {
        let mut error = LEAST_ERROR;
        if slots.is_empty() {
            return Ok((Vec::new(), error));
        }
        let starts = 1 + usize::from(slots.len() >= FEWEST_FOR_SYMMETRY);
        let monodromy = Monodromy::new(profile, rates, slots)?;
        let mut left_out = Vec::new();
        if has_shift {
            let shift = monodromy.shift(profile, rates).try_normalize(0.0);
            let shift = shift.ok_or(CycleFailure::Stationary)?;
            error = error.max((monodromy.apply(&shift) - &shift).norm());
            left_out.push(shift);
        }

        let apply = |offset: &Vector| monodromy.apply(offset);
        let mut arnoldi = Arnoldi::new(&apply, monodromy.size(), left_out, starts);
        let values = arnoldi.leading(&self.varied.problem.cancel)?;
        let multipliers = values.into_iter().map(Multiplier::new).collect();
        Ok((multipliers, error.max(arnoldi.rounding())))
    }
}

/// An equation such as `x' = x(t/2)` reads ever further back, and no turn of it is like the last.
fn check_that_lags_repeat(profile: Profile, rates: &mut DelayedRates) -> Result<(), CycleFailure> {
    /// As a share of the period.
    const SAME: f64 = 1e-5;

    let [first, second] = [0.0, 1.0].map(|phase| {
        rates.velocity(phase, profile.node(0), &mut []);
        let lags = rates.phases().map(|earlier| phase - earlier);
        lags.collect::<Vec<f64>>()
    });
    if first.iter().zip(second).all(|(a, b)| (a - b).abs() < SAME) {
        Ok(())
    } else {
        let reason = "a lag does not repeat from turn to turn";
        Err(CycleFailure::Unsupported(reason))
    }
}

/// Of an absent population in one turn, as a logarithm.
fn growth(profile: Profile, rates: &mut DelayedRates, slot: usize) -> f64 {
    let mesh = profile.mesh;
    let mut place = vec![0.0; profile.n];
    let mut growth = 0.0;
    for interval in 0..mesh.count() {
        for (point, weight) in mesh.basis.gauss.iter().zip(&mesh.basis.gauss_weights) {
            profile.combine(interval, &point.values, &mut place);
            rates.linearize(mesh.phase(interval, point.place), &place, &mut []);
            growth += weight * mesh.length(interval) * rates.by_place(slot)[slot];
        }
    }
    growth
}

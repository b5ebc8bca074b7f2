//! The collocation equations of a flow without lags, in which an interval meets only its neighbours.

use super::Collocation;
use super::condensed::Condensed;
use super::floquet;
use super::interval::Interval;
use super::mesh::Profile;
use super::timing::Timing;
use crate::analyze::algebra::{Vector, all_finite};
use crate::analyze::cycle::{CycleFailure, Multiplier};
use crate::analyze::periodic::Linearized;

/// Even, or an interval would be singular for one real rate of growth.
pub const DEGREE: usize = 4;
/// The error within an interval, as a share of the swing. At the intervals' ends, and in the period
/// and the parameter, it is far smaller: their order is twice the degree.
pub const TOLERANCE: f64 = 5e-6;

impl Collocation {
    pub(super) fn ordinary_residual(&self, point: &Vector) -> Result<Vector, CycleFailure> {
        self.evaluate(point, None)
    }

    /// The residual and the factors of the Jacobian.
    pub(super) fn condense(
        &self,
        point: &Vector,
        held: &[Vector],
    ) -> Result<(Vector, Box<dyn Linearized>), CycleFailure> {
        let mut intervals = Vec::with_capacity(self.mesh.count());
        let residual = self.evaluate(point, Some(&mut intervals))?;
        let mut rows = vec![self.timing.row(&self.varied, point)?];
        rows.extend_from_slice(held);
        let factors = Condensed::new(
            self.coordinates.present,
            self.mesh.basis.degree,
            intervals,
            rows,
        );
        Ok((residual, Box::new(factors.ok_or(CycleFailure::Singular)?)))
    }

    /// Largest first, with the error of one near the unit circle.
    pub(super) fn multipliers(
        &self,
        point: &Vector,
    ) -> Result<(Vec<Multiplier>, f64), CycleFailure> {
        let has_shift = matches!(self.timing, Timing::Free { .. });
        floquet::multipliers(
            self.profile(point),
            &mut self.rates(point)?,
            self.coordinates.all.len(),
            has_shift,
        )
    }

    /// The residual. If `intervals` is given, it receives the factors of each.
    fn evaluate(
        &self,
        point: &Vector,
        mut intervals: Option<&mut Vec<Interval>>,
    ) -> Result<Vector, CycleFailure> {
        let profile = self.profile(point);
        let Profile { mesh, n, .. } = profile;
        let degree = mesh.basis.degree;
        let mut rates = self.rates(point)?;
        let mut residual = Vector::zeros(point.len());
        let [mut place, mut slope, mut velocity] = [(); 3].map(|()| vec![0.0; n]);

        for interval in 0..mesh.count() {
            let length = mesh.length(interval);
            let mut linear = intervals
                .is_some()
                .then(|| Interval::new(degree, n, 1 + self.varied.params.len()));
            for (index, point) in mesh.basis.gauss.iter().enumerate() {
                let phase = mesh.phase(interval, point.place);
                profile.combine(interval, &point.values, &mut place);
                profile.combine(interval, &point.slopes, &mut slope);
                if let Some(linear) = &mut linear {
                    rates.linearize(phase, &place, &mut velocity);
                    for slot in 0..n {
                        let (by_place, by_extra) = rates.row(slot);
                        linear.set(slot, (index, point), length, &by_place[..n], by_extra);
                    }
                } else {
                    rates.velocity(phase, &place, &mut velocity);
                }
                for slot in 0..n {
                    residual[(interval * n + slot) * degree + index] =
                        slope[slot] - length * velocity[slot];
                }
            }
            if let (Some(mut linear), Some(intervals)) = (linear, &mut intervals) {
                if !linear.factor() {
                    return Err(CycleFailure::RatesNotFinite);
                }
                intervals.push(linear);
            }
        }

        residual[self.period_index()] = self.timing.residual(&self.varied, point)?;
        if all_finite(&residual) {
            Ok(residual)
        } else {
            Err(CycleFailure::RatesNotFinite)
        }
    }
}

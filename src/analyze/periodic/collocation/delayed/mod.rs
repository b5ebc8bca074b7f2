//! The collocation equations of a flow with lags (Engelborghs, Luzyanina, in 't Hout and Roose,
//! SIAM J. Sci. Comput. 22, 2001). A lagged value is read from the same profile, modulo the period.
//!
//! | Module | Job |
//! |---|---|
//! | `past` | The rates with their lagged values |
//! | `step` | The linear equations of one interval |
//! | `marching` | The solver for those of a whole turn |
//! | `offsets` | How fine a mesh the offsets from a cycle need |
//! | `monodromy` | What one turn makes of an offset in the history |
//! | `multipliers`, `arnoldi`, `hessenberg` | Its leading eigenvalues |

mod arnoldi;
mod hessenberg;
mod marching;
mod monodromy;
mod multipliers;
mod offsets;
mod past;
mod step;

use self::marching::Marching;
use self::past::DelayedRates;
use self::step::{Reading, Step};
use super::Collocation;
use super::mesh::Profile;
use crate::analyze::algebra::{Vector, all_finite};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::periodic::Linearized;

/// A lagged value comes from within an interval, so the ends are no more accurate than the rest. A
/// high degree makes up for that.
pub const DEGREE: usize = 8;
/// The error within an interval, as a share of the swing. That of a multiplier is some hundred times
/// as large.
pub const TOLERANCE: f64 = 1e-8;
/// An unknown takes about this many times the work of one in a flow without lags.
pub const COST: usize = 5;
/// A mesh spends at most about this many intervals on the growth of offsets, and as many on their
/// decay.
const MOST_FOR_GROWTH: f64 = 100.0;

impl Collocation {
    pub(super) fn delayed_residual(&self, point: &Vector) -> Result<Vector, CycleFailure> {
        self.collocate(point, None)
    }

    /// The residual and the factors of the Jacobian.
    pub(super) fn march(
        &self,
        point: &Vector,
        held: &[Vector],
    ) -> Result<(Vector, Box<dyn Linearized>), CycleFailure> {
        let mut steps = Vec::with_capacity(self.mesh.count());
        let residual = self.collocate(point, Some(&mut steps))?;
        let mut rows = vec![self.timing.row(&self.varied, point)?];
        rows.extend_from_slice(held);
        let factors = Marching::factor(self.coordinates.present, steps, rows)?;
        Ok((residual, Box::new(factors)))
    }

    /// Raises the number of intervals per turn wherever an offset grows too fast for it.
    ///
    /// Beside a level that it cannot cross, a variable looks constant while the distance shrinks and
    /// grows again by many orders. That distance times the next outbreak, so its decay counts too.
    pub(super) fn resolve_growth(&self, point: &Vector, density: &mut [f64]) {
        let profile = self.profile(point);
        let Ok(mut rates) = self.delayed_rates(point) else {
            return;
        };
        let survey = offsets::survey(profile, &mut rates, &(0..profile.n));
        let growth: f64 = survey.iter().map(|pieces| pieces.growth).sum();
        let decay: f64 = survey.iter().map(|pieces| pieces.decay).sum();
        let afforded = (MOST_FOR_GROWTH / growth).min(1.0);
        let share_of_decay = if decay > growth { growth / decay } else { 1.0 };
        for (interval, (density, pieces)) in density.iter_mut().zip(survey).enumerate() {
            let pieces = afforded * pieces.growth.max(share_of_decay * pieces.decay);
            *density = density.max(pieces / self.mesh.length(interval));
        }
    }

    fn delayed_rates<'a>(&'a self, point: &'a Vector) -> Result<DelayedRates<'a>, CycleFailure> {
        let rates = self.rates(point)?;
        Ok(DelayedRates::new(rates, &self.laws, self.profile(point)))
    }

    /// The residual. If `steps` is given, it receives the linear equations of each interval.
    fn collocate(
        &self,
        point: &Vector,
        mut steps: Option<&mut Vec<Step>>,
    ) -> Result<Vector, CycleFailure> {
        let profile = self.profile(point);
        let Profile { mesh, n, .. } = profile;
        let degree = mesh.basis.degree;
        let extras = 1 + self.varied.params.len();
        let mut rates = self.delayed_rates(point)?;
        let mut residual = Vector::zeros(point.len());
        let [mut place, mut slope, mut velocity] = [(); 3].map(|()| vec![0.0; n]);
        let mut readings = Vec::new();

        for interval in 0..mesh.count() {
            let length = mesh.length(interval);
            let mut step = steps
                .is_some()
                .then(|| Step::new(mesh, interval, 0..n, extras));
            for (index, point) in mesh.basis.gauss.iter().enumerate() {
                let phase = mesh.phase(interval, point.place);
                profile.combine(interval, &point.values, &mut place);
                profile.combine(interval, &point.slopes, &mut slope);
                if let Some(step) = &mut step {
                    rates.linearize(phase, &place, &mut velocity);
                    readings.clear();
                    readings.extend(rates.phases().map(|phase| Reading::at(mesh, phase)));
                    step.set(index, point, &rates, &readings);
                } else {
                    rates.velocity(phase, &place, &mut velocity);
                }
                for slot in 0..n {
                    residual[(interval * degree + index) * n + slot] =
                        slope[slot] - length * velocity[slot];
                }
            }
            if let (Some(step), Some(steps)) = (step, &mut steps) {
                self.varied.problem.cancel.check()?;
                steps.push(step.factored()?);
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

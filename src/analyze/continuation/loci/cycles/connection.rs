//! A cycle of long period in the place of a homoclinic or heteroclinic orbit, or of one through a fold.
//!
//! Its distance from the true curve falls like exp(−λT) beside a saddle whose slowest rate is λ, and
//! like 1/T² beside a fold. The tangent of the surface tells how the place still drifts with the
//! period T, and so gives that distance. The period is raised and lowered to keep it in bounds.

use super::condition::Condition;
use super::station::{Precision, Station};
use super::track::Mark;
use super::walk::Walk;
use crate::analyze::continuation::loci::LocusKind;
use crate::analyze::continuation::{Bifurcation, Loss};
use crate::analyze::cycle::Cycle;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Point, range_of, reach, width};
use crate::solve::Complex;

/// The error of a place, as a share of the box: what is aimed at, and what is too much to be shown.
pub const TOLERANCE: f64 = 1e-6;
const LARGEST_ERROR: f64 = 2e-4;
/// The period times the slowest rate is at least this, so that even a tiny loop has its true shape.
const DWELL: f64 = 12.0;
/// The period is lowered if the error is smaller than it need be by this many factors of e.
const SURPLUS: f64 = 4.0;
/// In the logarithm of the period: the largest change at a time, and the least that is tried.
const LARGEST_RETUNING: f64 = 0.3;
const LEAST_RETUNING: f64 = 0.01;
const MOST_RETUNINGS: usize = 30;
/// A cycle passes a saddle if it comes this near, as a share of its swings…
const BESIDE: f64 = 0.1;
/// …and if it comes this near, a small drift is the error of the mesh.
const TOUCHING: f64 = 1e-7;
/// As a saddle nears a fold its slowest rate vanishes. The period is then raised no further than this
/// in units of the slowest rate on the other side…
const DWELL_AT_FOLD: f64 = 1000.0;
/// …if a curve of folds is within this share of the box.
const BESIDE_FOLD: f64 = 2e-3;

#[derive(Clone, Copy)]
pub struct Saddle {
    /// The slowest of its rates, in or out.
    pub rate: f64,
    /// That as a share of the slowest on the other side.
    ratio: f64,
    /// The slowest mode is a spiral.
    is_focus: bool,
    /// From the cycle, as a share of its swings.
    distance: f64,
}

impl Saddle {
    /// The one at which a cycle is slowest.
    pub fn beside(station: &Station) -> Option<Self> {
        let cycle = &station.cycle;
        let varied = station.solution.equations.varied();
        let mut steady = SteadyEquations::new(&varied.problem_at(&station.solution.values()), 1);
        let sizes = swings(cycle);
        let guess = slowest(cycle, &sizes)?;
        let state = steady
            .refine(guess, &sizes)
            .or_else(|_| steady.refine(&with_exact_zeros(guess, &sizes), &sizes))
            .ok()?;
        let distance = range_of(cycle.states().map(|own| gap(own, &state, &sizes))).0;
        if distance > BESIDE {
            return None;
        }

        let roots = roots_without_the_absent(&mut steady, &state, cycle)?;
        let slowest_towards = |side: f64| {
            let on_side = roots.iter().filter(|root| side * root.re > 0.0);
            on_side.min_by(|a, b| a.re.abs().total_cmp(&b.re.abs()))
        };
        let mut leading = [slowest_towards(1.0)?, slowest_towards(-1.0)?];
        leading.sort_by(|a, b| a.re.abs().total_cmp(&b.re.abs()));
        Some(Self {
            rate: leading[0].re.abs(),
            ratio: (leading[0].re / leading[1].re).abs(),
            is_focus: leading[0].im != 0.0,
            distance,
        })
    }
}

impl Mark {
    /// The period in units of the saddle's slowest rate. Zero without a saddle.
    pub fn dwell(&self) -> f64 {
        self.saddle.map_or(0.0, |saddle| saddle.rate * self.period)
    }

    /// The power of the period with which the error falls.
    fn order(&self) -> f64 {
        /// More may be the time spent elsewhere, or at another saddle.
        const MOST_DWELL: f64 = 2.0 * DWELL;

        2.0 + self.dwell().min(MOST_DWELL)
    }
}

impl Walk<'_> {
    /// The station with a period that suits it, and its mark. It stays on the `edge` of this axis.
    pub fn tuned(
        &self,
        (mut station, mut mark): (Station, Mark),
        edge: Option<usize>,
        tolerance: f64,
    ) -> Result<(Station, Mark), Loss> {
        let mut largest = LARGEST_RETUNING;
        let mut loss = Loss::TooAbrupt;
        for _ in 0..MOST_RETUNINGS {
            let held = edge.unwrap_or(station.main_axis());
            let excess = self.excess(&station, &mark, held, tolerance);
            if (-SURPLUS..=0.0).contains(&excess) || largest < LEAST_RETUNING {
                break;
            }
            let change = ((excess + SURPLUS / 3.0) / mark.order()).clamp(-largest, largest);
            let longer = Condition::Period(mark.period * change.exp());
            self.budget.spend(station.size());
            let step = if edge.is_some() || station.can_hold(held) {
                station.step_to((held, station.place[held]), longer, Precision::Usual)
            } else {
                station.step_across(longer)
            };
            match step {
                Ok(step) if !self.plane.contains(step.to.place) => break,
                Ok(step) => {
                    station = step.to;
                    mark = self.mark(&station);
                }
                Err(failure) => {
                    loss = failure.into();
                    largest = change.abs() / 2.0;
                }
            }
        }

        let held = edge.unwrap_or(station.main_axis());
        if self.error(&station, &mark, held) > LARGEST_ERROR {
            return Err(loss);
        }
        if mark.saddle.is_none() {
            if !self.is_beside_fold(mark.place) {
                return Err(Loss::NoSaddle);
            }
            mark.place[1 - held] += station.drift(held) / mark.order();
        }
        Ok((station, mark))
    }

    /// Of the place, as a share of the box.
    fn error(&self, station: &Station, mark: &Mark, held: usize) -> f64 {
        let side = self.plane.axes[1 - held].1.width_at(mark.place[1 - held]);
        station.drift(held).abs() / (side * mark.order())
    }

    /// The factors of e by which a longer period should cut the error. Negative if it is too long.
    fn excess(&self, station: &Station, mark: &Mark, held: usize, tolerance: f64) -> f64 {
        let error = self.error(station, mark, held);
        // Between a saddle and a fold the drift passes through zero, so there it lowers no period.
        let Some(saddle) = mark.saddle else {
            return (error / tolerance.max(TOLERANCE)).ln().max(-SURPLUS);
        };
        let mut excess = (error / tolerance).ln();
        if saddle.is_focus {
            // The place then swings about its limit, and stands still at each turn.
            excess = excess.max((1.0 + saddle.ratio) * saddle.distance.ln() - tolerance.ln());
        }
        if error < TOLERANCE {
            excess = excess.min((saddle.distance / TOUCHING).ln());
        }
        let mut shortfall = DWELL - mark.dwell();
        if mark.dwell() > DWELL_AT_FOLD * saddle.ratio && self.is_beside_fold(mark.place) {
            shortfall = shortfall.min(0.0);
        }
        excess.max(shortfall)
    }

    fn is_beside_fold(&self, place: Point) -> bool {
        let fold = LocusKind::Bifurcation(Bifurcation::Fold);
        let mut folds = self.loci.curves.iter().filter(|curve| curve.kind == fold);
        folds.any(|curve| self.plane.distance_to(&curve.samples, place) < BESIDE_FOLD)
    }
}

/// The growth of a species that is absent has no bearing on the loop.
fn roots_without_the_absent(
    steady: &mut SteadyEquations,
    state: &[f64],
    cycle: &Cycle,
) -> Option<Vec<Complex>> {
    let mut linear = steady.linearization(state).ok()?;
    let free = steady.totals.free();
    let mut present: Vec<usize> = (0..free.len()).collect();
    present.retain(|&slot| cycle.ranges[free[slot]] != (0.0, 0.0));
    let lagged = linear.lagged.iter_mut().map(|(_, matrix)| matrix);
    for matrix in lagged.chain([&mut linear.present]) {
        *matrix = matrix.select_rows(&present).select_columns(&present);
    }
    linear.roots().ok()
}

fn slowest<'a>(cycle: &'a Cycle, sizes: &[f64]) -> Option<&'a [f64]> {
    /// Samples that are closer in time, as a share of the period, tell nothing of the speed.
    const LEAST_SPAN: f64 = 1e-7;

    let pieces = cycle.states().zip(cycle.states().skip(1));
    let spans = cycle.times.windows(2).map(|span| span[1] - span[0]);
    let speeds = pieces
        .zip(spans)
        .filter(|(_, span)| *span > LEAST_SPAN * cycle.period)
        .map(|((from, to), span)| (from, gap(from, to, sizes) / span));
    Some(speeds.min_by(|a, b| a.1.total_cmp(&b.1))?.0)
}

/// Newton's method can only creep toward a zero, at which no error is small beside the state.
fn with_exact_zeros(state: &[f64], sizes: &[f64]) -> Vec<f64> {
    let rounded = |(&x, size): (&f64, &f64)| if x.abs() < BESIDE * size { 0.0 } else { x };
    state.iter().zip(sizes).map(rounded).collect()
}

fn gap(a: &[f64], b: &[f64], sizes: &[f64]) -> f64 {
    let share = |variable: usize| (a[variable] - b[variable]).abs() / sizes[variable];
    (0..sizes.len()).map(share).fold(0.0, f64::max)
}

fn swings(cycle: &Cycle) -> Vec<f64> {
    /// For a variable that stands still, as a share of its value and outright.
    const LEAST_SHARE: f64 = 1e-6;
    const LEAST: f64 = 1e-12;

    let swing = |&range| width(range) + LEAST_SHARE * reach(range) + LEAST;
    cycle.ranges.iter().map(swing).collect()
}

//! Points with two neutral pairs, from the first instabilities on a grid of the plane.
//!
//! At each place the control is raised until the equilibrium is unstable. Its two leading pairs are
//! then a guess for Newton's method.

use rayon::prelude::*;

use super::{DoubleHopfFailure, Study};
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::continuation::neutral::NeutralEquations;
use crate::analyze::continuation::path::{self, Curve, PathPoint};
use crate::analyze::{Point, equilibria, widths};
use crate::solve::Complex;

const COLUMNS: usize = 60;
/// As shares of the plane's second axis.
const ROWS: [f64; 3] = [0.3, 0.55, 0.9];
/// The columns are visited in this many interleaved passes, so that the first curves come early.
const PASSES: usize = 4;
/// Each is one pass over one row.
pub const STAGES: usize = ROWS.len() * PASSES;
const CONTROL_STEPS: usize = 24;
/// With frequencies in a smaller ratio, Newton's method has put both pairs on the same root.
const LEAST_RATIO: f64 = 1.001;

/// The first step of the control at which an equilibrium is unstable.
struct Instability {
    control: f64,
    state: Vec<f64>,
    /// The most unstable first.
    roots: Vec<Complex>,
}

impl Study {
    /// Those of one stage, from all cores.
    pub(super) fn seeds(&self, stage: usize) -> Vec<PathPoint> {
        let [(_, across), (_, up)] = self.axes;
        let row = up.at(ROWS[stage % ROWS.len()]);
        let places: Vec<Point> = (stage / ROWS.len()..COLUMNS)
            .step_by(PASSES)
            .map(|column| [across.at((column as f64 + 0.5) / COLUMNS as f64), row])
            .collect();
        places
            .par_iter()
            .map_init(|| self.equations(), |curve, &place| self.seed(curve, place))
            .filter_map(Result::ok)
            .collect()
    }

    /// From the first instability at one place, the nearest point in the same row where a second
    /// pair joins it. Most places have none.
    fn seed(
        &self,
        curve: &mut NeutralEquations,
        place: Point,
    ) -> Result<PathPoint, DoubleHopfFailure> {
        let instability = self.first_instability(curve, place)?;
        let mut upper_roots = instability.roots.iter().filter(|root| root.im > 0.0);
        let first = upper_roots
            .next()
            .ok_or(DoubleHopfFailure::NoSecondPair)?
            .im;
        let second = upper_roots
            .next()
            .ok_or(DoubleHopfFailure::NoSecondPair)?
            .im;

        let mut guess = instability.state;
        guess.extend([first.min(second), first.max(second), instability.control]);
        guess.extend(place);
        let across_row = unit(guess.len(), guess.len() - 1);
        let found = path::correct(curve, &Vector::from_vec(guess), &across_row)?;

        let frequencies = curve.split(&found.point).frequencies;
        let are_distinct = frequencies[1] > LEAST_RATIO * frequencies[0];
        if !are_distinct {
            Err(DoubleHopfFailure::NoSecondPair)
        } else if !curve.is_inside(&found.point) {
            Err(DoubleHopfFailure::Outside)
        } else {
            Ok(found)
        }
    }

    /// Of the last equilibrium that is stable at the control's lower end.
    fn first_instability(
        &self,
        curve: &mut NeutralEquations,
        place: Point,
    ) -> Result<Instability, DoubleHopfFailure> {
        let (param, scale) = self.control;
        let steady = &mut curve.steady;
        steady.set(self.axes[0].0, place[0]);
        steady.set(self.axes[1].0, place[1]);
        steady.set(param, scale.low);
        let points = equilibria::find(&steady.problem, &curve.ranges)?.points;
        let stable = points.into_iter().rfind(|point| point.is_stable);
        let mut state = stable.ok_or(DoubleHopfFailure::NeverStable)?.state;

        let sizes = widths(&curve.ranges);
        for step in 1..=CONTROL_STEPS {
            let control = scale.at(step as f64 / CONTROL_STEPS as f64);
            steady.set(param, control);
            let Ok(moved) = steady.refine(&state, &sizes) else {
                continue;
            };
            state = moved;
            if let Ok(roots) = steady.spectrum(&state)
                && roots[0].re > 0.0
            {
                return Ok(Instability {
                    control,
                    state,
                    roots,
                });
            }
        }
        Err(DoubleHopfFailure::AlwaysStable)
    }
}

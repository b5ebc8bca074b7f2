//! The orbits that lead to the scene's starts, as a layer of a view of the state space.

use std::sync::Arc;

use crate::analyze::Scale;
use crate::compute::{Float, ProblemInput, Request, Run};
use crate::figure::{Dash, Ink, Pen};
use crate::solve::{Cancel, Orbit};
use crate::views::parts::tables;
use crate::views::sheet::Sheet;

pub const LAYER: &str = "Backward in time";
/// Dashes would say that it is unstable.
pub const PEN: Pen = Pen::new(Ink::Accent, 1.3).dash(Dash::DotDashed);
/// An orbit may leave the plot and come back, so it is followed this many widths beyond.
const BEYOND_PLOT: f64 = 8.0;
/// Errors grow backward along an attractor, but no tolerance would keep an orbit on one for long.
const TOLERANCE: f64 = 1e-9;

/// The past of each start, if the model has one and the layer is shown. `in_sight` has each column
/// that the view shows, with its scale.
pub fn orbits(sheet: &mut Sheet, runs: &[Run], in_sight: &[(usize, Scale)]) -> Vec<Arc<Orbit>> {
    let context = sheet.context;
    let model = context.model();
    // Otherwise the drawn orbits are the past already, or do not begin at their starts.
    let leaves_from_starts = !model.runs_backward && context.scene.from == 0.0;
    if !model.abilities().is_reversible || !leaves_from_starts || !sheet.offers(LAYER, false, PEN) {
        return Vec::new();
    }

    let widen = |&(column, scale): &(usize, Scale)| (column, scale.padded(BEYOND_PLOT));
    let mut orbits = Vec::new();
    for run in runs.iter().filter(|run| !run.is_overlay()) {
        let tolerance = context.scene.tolerance.unwrap_or(TOLERANCE);
        let request = FollowPast {
            problem: ProblemInput::whole(&run.problem.with_tolerance(tolerance)),
            length: Float(context.horizon),
            bounds: in_sight.iter().map(widen).collect(),
        };
        let orbit = context.quick(request).into_arc();
        if run.is_own() {
            remark_on_early_end(sheet, &orbit, in_sight);
        }
        tables::tabulate_orbit(sheet, LAYER, run, &orbit);
        orbits.push(orbit);
    }
    orbits
}

/// Most pasts run off to infinity, which is no news. One that stops in sight needs a word.
fn remark_on_early_end(sheet: &mut Sheet, orbit: &Orbit, in_sight: &[(usize, Scale)]) {
    if let Some(failure) = &orbit.failure
        && !failure.is_cancelled()
        && (orbit.len() == 0 || is_within(orbit.row(0), in_sight))
    {
        sheet.remark(format!("Backward in time, {failure}."));
    }
}

fn is_within(row: &[f64], bounds: &[(usize, Scale)]) -> bool {
    let mut bounds = bounds.iter();
    bounds.all(|(column, scale)| scale.contains(row[*column]))
}

#[derive(Hash)]
struct FollowPast {
    problem: ProblemInput,
    length: Float,
    bounds: Vec<(usize, Scale)>,
}

impl Request for FollowPast {
    type Output = Orbit;

    fn compute(&self, cancel: &Cancel) -> Orbit {
        let problem = self.problem.with_cancel(cancel);
        // A zoom may have left the start itself far outside.
        let mut bounds = self.bounds.clone();
        for (column, scale) in &mut bounds {
            if let Some(&start) = problem.start().get(*column) {
                let hull = (scale.low.min(start), scale.high.max(start));
                if hull != scale.range() {
                    *scale = Scale::linear(hull).padded(1.0);
                }
            }
        }
        Orbit::past(&problem, self.length.0, &|row| is_within(row, &bounds))
    }
}

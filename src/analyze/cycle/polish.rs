//! From one rough turn of an orbit to the cycle beside it.
//!
//! This is Newton's method on the shooting equations, with a bound on each step. Unlike further
//! integration, it converges as fast on a cycle that hardly attracts, or that repels.

use super::shooting::{Layout, Sample, Shooter};
use super::{Cycle, CycleFailure};
use crate::analyze::algebra::Vector;
use crate::solve::Problem;

/// The cost of an iteration grows with the square of this.
const MOST_VARIABLES: usize = 24;
const MOST_ITERATIONS: usize = 24;
/// Iterations in which the mismatch grows.
const MOST_SETBACKS: usize = 3;
/// As a share of the cycle's extents.
const LONGEST_STEP: f64 = 0.2;
/// Once the anchors have moved by this share of the extents, the sections are laid anew.
const SECTION_REACH: f64 = 0.02;
/// Beside a Hopf point the error of a cycle is that of one turn over a tiny pull, so turns are
/// followed this closely.
const TOLERANCE: f64 = 1e-11;
/// A long or stiff turn gathers more error than one step does, and so can stall this far above the
/// noise.
const STALL: f64 = 30.0;
/// Among closed orbits the equations are singular. There a mismatch near the noise asks for a step
/// longer than this, which would only follow the noise.
const SINGULAR_STEP: f64 = 1e-3;
/// Turns that have shrunk this much are on their way to an equilibrium.
const VANISHED: f64 = 1e-2;

/// The cycle near the orbit from `start`, which returns after about `period` and makes `loops`
/// loops meanwhile.
pub fn polish(
    problem: &Problem,
    start: &[f64],
    period: f64,
    loops: usize,
    backward: bool,
) -> Result<Cycle, CycleFailure> {
    if !problem.model().abilities().has_unbroken_orbits {
        return Err(CycleFailure::BrokenOrbits);
    }
    let mut shooter = Shooter::new(&problem.with_tolerance(TOLERANCE), None, start);
    if !(2..=MOST_VARIABLES).contains(&shooter.dimension()) {
        let limit = MOST_VARIABLES;
        return Err(CycleFailure::Dimension { limit });
    }
    let turn = shooter.trajectory_from(start, 0.0, backward, period)?;
    converge(&mut shooter, &turn, loops.max(2))
}

fn converge(shooter: &mut Shooter, turn: &[Sample], legs: usize) -> Result<Cycle, CycleFailure> {
    // No parameter varies, so any value and scale will do.
    let lay_out = |shooter: &Shooter, turn: &[Sample]| shooter.lay_out(turn, 0.0, 1.0, legs);
    let mut layout = lay_out(shooter, turn)?;
    let first_extents = layout.extents.clone();
    let mut unknowns = Vector::zeros(layout.unknowns());
    let mut last_mismatch = f64::INFINITY;
    let mut setbacks = 0;

    for _ in 0..MOST_ITERATIONS {
        let residual = shooter.residual(&layout, &unknowns)?;
        let mismatch = residual.amax();
        let is_near_noise = mismatch < STALL * layout.noise;
        if mismatch < layout.noise || (is_near_noise && mismatch > last_mismatch / 2.0) {
            return Ok(shooter.solution(&layout, &unknowns)?.cycle);
        }
        setbacks += usize::from(mismatch > last_mismatch);
        if setbacks > MOST_SETBACKS {
            return Err(CycleFailure::Diverged);
        }
        last_mismatch = mismatch;

        let jacobian = shooter.jacobian_by_anchors(&layout, &unknowns, &residual)?;
        let step = jacobian.lu().solve(&residual);
        if is_near_noise && step.as_ref().is_none_or(|step| step.amax() > SINGULAR_STEP) {
            // Without a step, the next iteration finds that the mismatch has stalled.
            continue;
        }
        let step = step.ok_or(CycleFailure::Singular)?.push(0.0);
        unknowns -= &step * (LONGEST_STEP / step.amax()).min(1.0);

        if unknowns.amax() > SECTION_REACH {
            let turn = shooter.trajectory(&layout, &unknowns)?;
            layout = lay_out(shooter, &turn)?;
            unknowns = Vector::zeros(layout.unknowns());
        }
        if has_vanished(&layout, &first_extents) {
            return Err(CycleFailure::Vanished);
        }
    }
    Err(CycleFailure::NotConverged)
}

/// One variable alone may stand still on a true cycle.
fn has_vanished(layout: &Layout, first_extents: &Vector) -> bool {
    let shares = layout.extents.component_div(first_extents);
    shares.iter().filter(|&&share| share < VANISHED).count() > 1
}

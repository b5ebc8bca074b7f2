//! Newton's method from one rough turn of an orbit to the cycle beside it.

use super::Cycle;
use super::shooting::Shooter;
use crate::analyze::algebra::Vector;
use crate::solve::Problem;

/// The cost of an iteration grows with the square of this.
const MOST_VARIABLES: usize = 24;
const MOST_ITERATIONS: usize = 24;
/// As shares of the cycle's extents: the longest step, and how far anchors move before the sections are laid anew.
const LONGEST_STEP: f64 = 0.2;
const SECTION_REACH: f64 = 0.02;
/// Beside a Hopf point the error of a cycle is that of one turn over a tiny pull, so turns are followed this closely.
const TOLERANCE: f64 = 1e-11;
/// A long or stiff turn gathers more error than one step does, and so can stall this far above the noise.
const STALL: f64 = 30.0;
const MOST_SETBACKS: usize = 3;
/// Turns that have shrunk this much are on their way to an equilibrium.
const VANISHED: f64 = 1e-2;

/// The cycle near the orbit from `start`, which returns after about `period` and makes `loops` loops meanwhile.
pub fn polish_v2(
    problem: &Problem,
    start: &[f64],
    period: f64,
    loops: usize,
    backward: bool,
) -> Result<Cycle, super::ShootingFailure> {
    newton(problem, start, period, loops, backward).ok_or(super::ShootingFailure::NotConverged)
}

fn newton(
    problem: &Problem,
    start: &[f64],
    period: f64,
    loops: usize,
    backward: bool,
) -> Option<Cycle> {
    let mut shooter = Shooter::new(&problem.with_tolerance(TOLERANCE), None, start);
    if !problem.model().is_plain_flow() || !(2..=MOST_VARIABLES).contains(&shooter.dimension()) {
        return None;
    }
    let lay_out = |shooter: &Shooter, trail: &[_]| shooter.lay_out(trail, 0.0, 1.0, loops.max(2));
    let trail = shooter.trail_from(start, 0.0, backward, period)?;
    let mut layout = lay_out(&shooter, &trail)?;
    let first_extents = layout.extents.clone();
    let mut unknowns = Vector::zeros(layout.unknowns());
    let mut last_mismatch = f64::INFINITY;
    let mut setbacks = 0;
    for _ in 0..MOST_ITERATIONS {
        let residual = shooter.residual(&layout, &unknowns)?;
        let mismatch = residual.amax();
        let has_stalled = mismatch < STALL * layout.noise && mismatch > 0.5 * last_mismatch;
        if mismatch < layout.noise || has_stalled {
            return shooter.cycle(&layout, &unknowns).map(|(cycle, _)| cycle);
        }
        setbacks += usize::from(mismatch > last_mismatch);
        if setbacks > MOST_SETBACKS {
            return None;
        }
        last_mismatch = mismatch;
        let step = shooter
            .by_anchors(&layout, &unknowns, &residual)?
            .lu()
            .solve(&residual);
        // Among closed orbits the equations are singular, and a step would only follow the noise.
        let is_closed =
            mismatch < STALL * layout.noise && step.as_ref().is_none_or(|step| step.amax() > 1e-3);
        if is_closed {
            continue;
        }
        let step = step?.push(0.0);
        unknowns -= &step * (LONGEST_STEP / step.amax()).min(1.0);
        if unknowns.amax() > SECTION_REACH {
            let trail = shooter.trail(&layout, &unknowns)?;
            layout = lay_out(&shooter, &trail)?;
            unknowns = Vector::zeros(layout.unknowns());
        }
        if layout
            .extents
            .component_div(&first_extents)
            .iter()
            .filter(|&&share| share < VANISHED)
            .count()
            > 1
        {
            return None;
        }
    }
    None
}

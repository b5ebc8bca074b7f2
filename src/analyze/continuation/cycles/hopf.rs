//! The first cycle of a family that is born at a Hopf point, from the ellipse of the linear theory.

use std::f64::consts::TAU;

use super::method::Method;
use super::tracer::Start;
use crate::analyze::algebra::{exp, modulus, null_vector};
use crate::analyze::continuation::{Criticality, Ending, Loss, Setting, SpecialPoint};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::Hold;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::tolerance::ZERO_SHARE;
use crate::analyze::{Outcome, width};
use crate::language::Time;
use crate::solve::Complex;

/// The radii that are tried in turn, as shares of the variables' sizes. The ellipse holds only while
/// it is small, and in a slow-fast model very small.
const RADII: [f64; 6] = [2e-3, 5e-4, 1e-4, 2e-5, 1e-6, 5e-8];
/// The size of a positive variable is at most this many times its value, so that the ellipse of a
/// rare species is small beside it too.
const SIZE_PER_VALUE: f64 = 20.0;
/// A cycle is the Hopf point's own if its period is within this share of the linear one.
const PERIOD_SLACK: f64 = 0.02;
const SAMPLES: u32 = 32;
/// It makes the first cycle nearly twice as large.
const FIRST_STEP: f64 = 0.3;

/// The start of the family, or why its first cycle was not found.
pub fn start(
    setting: &Setting,
    method: Method,
    hopf: &SpecialPoint,
) -> Outcome<Result<Start, Loss>> {
    let mut steady = SteadyEquations::new(&setting.problem_at(hopf.value), 1);
    let linear = steady.linearization(&hopf.state)?;
    let Some(mode) = null_vector(&linear.characteristic(Complex::new(0.0, hopf.frequency))) else {
        return Ok(Err(Loss::NoMode));
    };
    let mode = in_sizes(setting, hopf, steady.totals.direction(mode.as_slice()));
    let grows = |root: &Complex| root.im == 0.0 && root.re > 0.0;
    if swings_below_zero(setting, hopf, &mode) && linear.roots()?.iter().any(grows) {
        let why = "they swing around zero, and an amount cannot be negative";
        return Ok(Err(CycleFailure::Unsupported(why).into()));
    }

    let mut found = Err(Loss::NoMode);
    for radius in RADII {
        let rough = ellipse(hopf, &mode, radius);
        match method.start(setting, &rough, Hold::Amplitude) {
            Ok((anchor, cycle)) if (cycle.period / rough.period - 1.0).abs() < PERIOD_SLACK => {
                let is_before_any_fold = has_stability_of(hopf, &cycle);
                found = Ok(Start {
                    anchor,
                    cycle,
                    origin: Some(Ending::Hopf),
                    length: FIRST_STEP,
                });
                if is_before_any_fold {
                    break;
                }
            }
            _ if found.is_ok() => break,
            Ok(_) => found = Err(Loss::WrongCycle),
            Err(failure) => found = Err(failure.into()),
        }
    }
    Ok(found)
}

/// The number of roots that make the equilibrium unstable beside a Hopf point. Its cycles inherit
/// them.
pub fn instability(setting: &Setting, hopf: &SpecialPoint) -> usize {
    /// The point's own pair has a real part below this share of its frequency.
    const NEUTRAL: f64 = 1e-6;

    let mut steady = SteadyEquations::new(&setting.problem_at(hopf.value), 1);
    let roots = steady.spectrum(&hopf.state).unwrap_or_default();
    let grows = |root: &&Complex| root.re > NEUTRAL * hopf.frequency;
    roots.iter().filter(grows).count()
}

/// With lags, the equations let an amount swing around zero. That means nothing where it cannot cross
/// zero from above, as a real root that grows shows.
fn swings_below_zero(setting: &Setting, hopf: &SpecialPoint, mode: &[Complex]) -> bool {
    (0..mode.len()).any(|variable| {
        let range = setting.ranges[variable];
        let is_absent = hopf.state[variable].abs() <= ZERO_SHARE * width(range);
        is_absent && range.0 >= 0.0 && mode[variable] != Complex::ZERO
    })
}

/// The mode with its largest amplitude at that variable's size. An absent species stays absent.
fn in_sizes(setting: &Setting, hopf: &SpecialPoint, mut mode: Vec<Complex>) -> Vec<Complex> {
    let share = |variable: usize| {
        let mut size = width(setting.ranges[variable]);
        if hopf.state[variable] > 0.0 {
            size = size.min(SIZE_PER_VALUE * hopf.state[variable]);
        }
        modulus(mode[variable]) / size
    };
    let shares: Vec<f64> = (0..mode.len()).map(share).collect();
    let largest = shares.iter().copied().fold(0.0, f64::max);
    for (amplitude, share) in mode.iter_mut().zip(shares) {
        *amplitude *= if share < ZERO_SHARE * largest {
            0.0
        } else {
            1.0 / largest
        };
    }
    mode
}

fn ellipse(hopf: &SpecialPoint, mode: &[Complex], radius: f64) -> Cycle {
    let mut times = Vec::new();
    let mut states = Vec::new();
    for index in 0..=SAMPLES {
        let angle = TAU * f64::from(index) / f64::from(SAMPLES);
        let phase = exp(Complex::new(0.0, angle));
        let variables = hopf.state.iter().zip(mode);
        states.extend(variables.map(|(x, amplitude)| x + radius * (amplitude * phase).re));
        times.push(angle / hopf.frequency);
    }
    Cycle::new(Time::Continuous, hopf.value, times, states)
}

/// Whether the multiplier nearest to 1 is on the side that the point's criticality gives it.
fn has_stability_of(hopf: &SpecialPoint, cycle: &Cycle) -> bool {
    let distance = |value: Complex| (value - 1.0).l1_norm();
    let multipliers = cycle.multipliers.iter();
    let nearest = multipliers.min_by(|a, b| distance(a.value).total_cmp(&distance(b.value)));
    let growth = nearest.map_or(0.0, |multiplier| multiplier.log_modulus);
    match hopf.criticality {
        Some(Criticality::Subcritical) => growth > -cycle.multiplier_error,
        Some(Criticality::Supercritical) => growth < cycle.multiplier_error,
        Some(Criticality::Degenerate | Criticality::Undetermined) | None => true,
    }
}

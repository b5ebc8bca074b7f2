//! The first cycle of a family: the small ellipse beside a Hopf point, or one that an orbit finds.

use std::f64::consts::TAU;

use super::step::Orientation;
use super::tracer::Tracer;
use super::{Ending, Family, Loss, MOST_FAMILIES, NEUTRAL};
use crate::analyze::algebra::{Vector, exp, modulus, null_vector, unit};
use crate::analyze::continuation::{Setting, SpecialPoint};
use crate::analyze::cycle::shooting::{Sample, Shooter, Solution};
use crate::analyze::cycle::{Cycle, Multiplier, ShootingFailure};
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Outcome, attractors, extent, width};
use crate::solve::Complex;

/// The radii that are tried in turn, as shares of the variables' sizes. The ellipse of the linear
/// theory holds only while it is small, and in a slow-fast model very small.
const RADII: [f64; 6] = [2e-3, 5e-4, 1e-4, 2e-5, 1e-6, 5e-8];
/// The size of a positive variable is at most this many times its value, so that the ellipse of a
/// rare species is small beside it too.
const SIZE_PER_VALUE: f64 = 20.0;
/// A cycle is the Hopf point's own if its period is within this share of the linear one.
const PERIOD_SLACK: f64 = 0.02;

/// The family that is born at a Hopf point, or why its first cycle was not found. `watch` sees the
/// cycles each time one is added.
pub fn from_hopf(
    setting: &Setting,
    hopf: &SpecialPoint,
    watch: &dyn Fn(&[Cycle]),
) -> Outcome<Result<Family, Loss>> {
    let mut steady = SteadyEquations::new(&setting.problem_at(hopf.value), 1);
    let linear = steady.linearization(&hopf.state)?;
    let Some(mode) = null_vector(&linear.characteristic(Complex::new(0.0, hopf.frequency))) else {
        return Ok(Err(Loss::NoMode));
    };
    let oscillation = Oscillation::new(setting, hopf, steady.totals.direction(mode.as_slice()));

    let mut tracer = Tracer::new(setting, &hopf.state, watch);
    let mut loss = Loss::NoMode;
    for radius in RADII {
        match oscillation.first_cycle(&mut tracer, radius) {
            Ok((first, outward)) => return Ok(Ok(tracer.follow(first, outward)?)),
            Err(reason) => loss = reason,
        }
    }
    Ok(Err(loss))
}

/// The solutions of the linear system at a Hopf point.
struct Oscillation<'a> {
    hopf: &'a SpecialPoint,
    /// The complex amplitude of each variable.
    mode: Vec<Complex>,
    /// The largest of these, as a share of its variable's size.
    mode_size: f64,
    period: f64,
}

impl<'a> Oscillation<'a> {
    fn new(setting: &Setting, hopf: &'a SpecialPoint, mode: Vec<Complex>) -> Self {
        let mut mode_size: f64 = 0.0;
        for (variable, &x) in hopf.state.iter().enumerate() {
            let mut size = width(setting.ranges[variable]);
            if x > 0.0 {
                size = size.min(SIZE_PER_VALUE * x);
            }
            mode_size = mode_size.max(modulus(mode[variable]) / size);
        }
        Self {
            hopf,
            mode,
            mode_size,
            period: TAU / hopf.frequency,
        }
    }

    /// The cycle of this radius, and the orientation in which the cycles grow.
    fn first_cycle(
        &self,
        tracer: &mut Tracer,
        radius: f64,
    ) -> Result<(Solution, Orientation), Loss> {
        let centre = tracer.shooter.place(&self.hopf.state);
        let ellipse = self.ellipse(&tracer.shooter, radius);
        let layout = tracer.first_layout(&ellipse, self.hopf.value)?;
        // The radius is held, or the correction would fall back on the equilibrium.
        let outward = layout.direction(&(layout.anchor() - &centre), 0.0);
        let first = tracer.first_cycle(layout, &outward)?;
        let has_linear_period = (first.cycle.period / self.period - 1.0).abs() < PERIOD_SLACK;
        if !has_linear_period {
            return Err(Loss::WrongPeriod);
        }

        let layout = tracer.first_layout(&first.turn, first.cycle.value)?;
        let outward = Orientation::Toward {
            displacement: layout.anchor() - &centre,
            by_value: 0.0,
        };
        Ok((first, outward))
    }

    fn ellipse(&self, shooter: &Shooter, radius: f64) -> Vec<Sample> {
        const INTERVALS: u32 = 24;
        /// The velocity is a central difference over twice this share of the period.
        const TIME_STEP: f64 = 0.01;

        let place = |time: f64| shooter.place(&self.state(radius, time));
        let step = TIME_STEP * self.period;
        let sample = |index: u32| {
            let time = self.period * f64::from(index) / f64::from(INTERVALS);
            Sample {
                time,
                place: place(time),
                velocity: (place(time + step) - place(time - step)) / (2.0 * step),
                volume: 0.0,
            }
        };
        (0..=INTERVALS).map(sample).collect()
    }

    fn state(&self, radius: f64, time: f64) -> Vec<f64> {
        let phase = exp(Complex::new(0.0, self.hopf.frequency * time));
        let variables = self.hopf.state.iter().zip(&self.mode);
        variables
            .map(|(x, amplitude)| x + radius / self.mode_size * (amplitude * phase).re)
            .collect()
    }
}

/// Adds the families of the cycles that orbits find at `value` and that no known family has. Each
/// is added as two, one for each direction, unless it closes.
pub fn add_from_orbits(setting: &Setting, value: f64, families: &mut Vec<Family>) -> Outcome<()> {
    let problem = setting.problem_at(value);
    for rough in attractors::some_cycles(&problem, extent::horizon(&problem))? {
        let mut tracer = Tracer::new(setting, rough.peak(), &|_| ());
        let Ok(first) = correct_at_value(&mut tracer, &rough, value) else {
            continue;
        };
        let is_known = families
            .iter()
            .any(|family| family.passes_through(&first.cycle));
        if is_known || !is_isolated(&first.cycle) || families.len() >= MOST_FAMILIES {
            continue;
        }

        for by_value in [1.0, -1.0] {
            let orientation = Orientation::Toward {
                displacement: Vector::zeros(tracer.shooter.dimension()),
                by_value,
            };
            let family = tracer.follow(first.clone(), orientation)?;
            let closes = family.ending == Ending::Closes;
            families.push(family);
            if closes {
                break;
            }
        }
    }
    Ok(())
}

/// A known cycle as a solution of the tracer's own equations, with the parameter held.
fn correct_at_value(
    tracer: &mut Tracer,
    rough: &Cycle,
    value: f64,
) -> Result<Solution, ShootingFailure> {
    let backward = !rough.is_stable();
    let turn = tracer
        .shooter
        .trajectory_from(rough.peak(), value, backward, rough.period)?;
    let layout = tracer.first_layout(&turn, value)?;
    let along_value = unit(layout.unknowns(), layout.unknowns() - 1);
    tracer.first_cycle(layout, &along_value)
}

/// A cycle among closed orbits has a multiplier of 1, and no family along the parameter.
fn is_isolated(cycle: &Cycle) -> bool {
    let is_hyperbolic = |multiplier: &Multiplier| multiplier.log_modulus.abs() > NEUTRAL;
    cycle.multipliers.iter().all(is_hyperbolic)
}

//! An anchor for steps by shooting. The sections, and with them the unknowns, are laid out anew for
//! every cycle.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::shot_step::{Orientation, Step};
use super::{Member, Solution};
use crate::analyze::Scale;
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::continuation::Setting;
use crate::analyze::cycle::shooting::{Sample, Shooter};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::Hold;

const FIRST_LEG_COUNT: usize = 2;
/// In a step's length, this share of the parameter's range counts as much as the cycle's extent.
const VALUE_SCALE: f64 = 0.1;
/// Of the solver, for one cycle or one tangent.
const MOST_STEPS: usize = 300_000;

#[derive(Clone)]
pub struct ShotAnchor {
    /// Shared along a family, for the sake of its solvers.
    shooter: Arc<Mutex<Shooter>>,
    scale: Scale,
    step: Step,
    /// The numbers in its cycle's samples.
    pub size: usize,
}

impl ShotAnchor {
    pub fn start(
        setting: &Setting,
        rough: &Cycle,
        hold: Hold,
    ) -> Result<(Self, Cycle), CycleFailure> {
        let mut shooter = Shooter::new(&setting.problem, Some(setting.param), rough.peak());
        let value_scale = VALUE_SCALE * setting.width_at(rough.value);
        let centre = shooter.place(&rough.means);
        let turn = match hold {
            Hold::Amplitude => samples(&shooter, rough),
            Hold::Value => {
                let backward = !rough.is_stable();
                shooter.trajectory_from(rough.peak(), rough.value, backward, rough.period)?
            }
            Hold::Variable(_) => return Err(CycleFailure::Unsupported("the model has switches")),
        };

        // Toward a larger cycle, or a larger value.
        let heading = |anchor: &Vector| match hold {
            Hold::Amplitude => (anchor - &centre, 0.0),
            Hold::Value | Hold::Variable(_) => (Vector::zeros(anchor.len()), 1.0),
        };
        let layout = shooter.lay_out(&turn, rough.value, value_scale, FIRST_LEG_COUNT)?;
        let (displacement, by_value) = heading(layout.anchor());
        let held = layout.direction(&displacement, by_value).try_normalize(0.0);
        let held = held.unwrap_or_else(|| unit(layout.unknowns(), 0));
        let first = Step::along(&mut shooter, layout, held)?.cycle_at(&mut shooter, 0.0)?;

        let layout =
            shooter.lay_out(&first.turn, first.cycle.value, value_scale, FIRST_LEG_COUNT)?;
        let (displacement, by_value) = heading(layout.anchor());
        let step = Step::tangent(
            &mut shooter,
            layout,
            &Orientation::Toward {
                displacement,
                by_value,
            },
        )?;
        let anchor = Self {
            shooter: Arc::new(Mutex::new(shooter)),
            scale: setting.scale,
            step,
            size: size_of(&first.cycle),
        };
        Ok((anchor, first.cycle))
    }

    pub fn slope(&self) -> f64 {
        VALUE_SCALE * self.step.by_value()
    }

    pub fn reverse(&mut self) {
        self.step.reverse();
    }

    pub fn member_at(&self, length: f64) -> Result<Member, CycleFailure> {
        let solution = self.step.cycle_at(&mut self.shooter(), length)?;
        Ok(Member {
            cycle: solution.cycle,
            length,
            bend: 0.0,
            solution: Solution::Shot(solution.turn),
        })
    }

    /// The anchor at a cycle that was reached from this one.
    pub fn after(&self, cycle: &Cycle, turn: &[Sample]) -> Result<Self, CycleFailure> {
        let mut shooter = self.shooter();
        let value_scale = VALUE_SCALE * self.scale.width_at(cycle.value);
        let leg_count = self.step.layout.legs_needed(&self.step.matrix);
        let layout = shooter.lay_out(turn, cycle.value, value_scale, leg_count)?;
        Ok(Self {
            shooter: self.shooter.clone(),
            scale: self.scale,
            step: Step::tangent(
                &mut shooter,
                layout,
                &self.step.orientation(cycle.is_planar()),
            )?,
            size: size_of(cycle),
        })
    }

    /// With a fresh budget.
    fn shooter(&self) -> MutexGuard<'_, Shooter> {
        let mut shooter = self.shooter.lock().unwrap_or_else(PoisonError::into_inner);
        shooter.budget = MOST_STEPS;
        shooter
    }
}

fn size_of(cycle: &Cycle) -> usize {
    cycle.times.len() * cycle.ranges.len()
}

/// A rough turn with evenly spaced times, and velocities from its neighbouring samples.
fn samples(shooter: &Shooter, rough: &Cycle) -> Vec<Sample> {
    let places: Vec<Vector> = rough.states().map(|state| shooter.place(state)).collect();
    let count = places.len() - 1;
    let sample = |index: usize| Sample {
        time: rough.times[index],
        place: places[index].clone(),
        velocity: (&places[(index + 1) % count] - &places[(index + count - 1) % count])
            / (2.0 * rough.times[1]),
        volume: 0.0,
    };
    (0..=count).map(sample).collect()
}

//! Follows a family of cycles, with steps as long as the corrector and a smooth diagram allow.

use super::step::{Orientation, Step};
use super::{Family, Loss};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::Setting;
use crate::analyze::cycle::shooting::{Layout, Sample, Shooter, Solution};
use crate::analyze::cycle::{Cycle, ShootingFailure};
use crate::analyze::{Outcome, width};

const MOST_CYCLES: usize = 1200;
const FIRST_LEG_COUNT: usize = 2;
/// In a step's length, this share of the parameter's range counts as much as the cycle's extent.
const VALUE_SCALE: f64 = 0.1;

/// As shares of the cycle's own extent.
const LONGEST_STEP: f64 = 0.2;
const FIRST_STEP: f64 = LONGEST_STEP / 4.0;
const SHORTEST_STEP: f64 = 1e-8;
/// The factor on a step's length after a failure, and the largest after a success.
const SHORTENING: f64 = 0.35;
const MOST_LENGTHENING: f64 = 1.8;
/// A step is refused if it changes the cycle by this many times what is aimed at.
const LARGEST_CHANGE: f64 = 2.0;

pub struct Tracer<'a> {
    pub setting: &'a Setting,
    /// Sees the cycles each time one is added.
    watch: &'a dyn Fn(&[Cycle]),
    pub shooter: Shooter,
}

impl<'a> Tracer<'a> {
    /// `state` is any point on or inside the cycles.
    pub fn new(setting: &'a Setting, state: &[f64], watch: &'a dyn Fn(&[Cycle])) -> Self {
        Self {
            setting,
            watch,
            shooter: Shooter::new(&setting.problem, Some(setting.param), state),
        }
    }

    /// For a family's first cycle.
    pub fn first_layout(&self, turn: &[Sample], value: f64) -> Result<Layout, ShootingFailure> {
        self.lay_out(turn, value, FIRST_LEG_COUNT)
    }

    /// Corrects the rough turn of a layout to a cycle, without moving in the direction `held`.
    pub fn first_cycle(
        &mut self,
        layout: Layout,
        held: &Vector,
    ) -> Result<Solution, ShootingFailure> {
        let held = held.try_normalize(0.0).ok_or(ShootingFailure::Singular)?;
        Step::along(&mut self.shooter, layout, held)?.cycle_at(&mut self.shooter, 0.0)
    }

    /// The family from `first` on, in one direction.
    pub fn follow(&mut self, first: Solution, mut orientation: Orientation) -> Outcome<Family> {
        let width = self.setting.width_at(first.cycle.value);
        let mut cycles = vec![first.cycle];
        let mut turn = first.turn;
        let mut steps = Vec::new();
        let mut length = FIRST_STEP;
        let mut leg_count = FIRST_LEG_COUNT;

        let ending = loop {
            let last = &cycles[cycles.len() - 1];
            if cycles.len() == MOST_CYCLES {
                break self.ending_after(Loss::TooManyCycles, last, &turn);
            }
            let mut step = match self.tangent_step(&turn, last.value, leg_count, &orientation) {
                Ok(step) => step,
                Err(failure) => break self.ending_after(failure.into(), last, &turn),
            };
            let next = match self.advance(&mut step, last, length)? {
                Ok(next) => next,
                Err(loss) => break self.ending_after(loss, last, &turn),
            };

            let lengthening = (1.0 / self.change(last, &next.cycle)).min(MOST_LENGTHENING);
            length = (step.length * lengthening).min(LONGEST_STEP);
            leg_count = step.layout.legs_needed(&step.matrix);
            orientation = step.orientation(next.cycle.is_planar());
            let ending = self.ending_at(&next, &cycles, step.layout.noise);

            steps.push(step);
            cycles.push(next.cycle);
            turn = next.turn;
            (self.watch)(&cycles);
            if let Some(ending) = ending {
                break ending;
            }
        };
        Ok(Family {
            cycles,
            steps,
            ending,
            problem: self.setting.problem.clone(),
            param: self.setting.param,
            width,
        })
    }

    fn lay_out(
        &self,
        turn: &[Sample],
        value: f64,
        leg_count: usize,
    ) -> Result<Layout, ShootingFailure> {
        let value_scale = VALUE_SCALE * self.setting.width_at(value);
        self.shooter.lay_out(turn, value, value_scale, leg_count)
    }

    fn tangent_step(
        &mut self,
        turn: &[Sample],
        value: f64,
        leg_count: usize,
        orientation: &Orientation,
    ) -> Result<Step, ShootingFailure> {
        let layout = self.lay_out(turn, value, leg_count)?;
        Step::tangent(&mut self.shooter, layout, orientation)
    }

    /// The cycle after `last`, at `length` or as much less as it takes. That becomes the step's
    /// length.
    fn advance(
        &mut self,
        step: &mut Step,
        last: &Cycle,
        length: f64,
    ) -> Outcome<Result<Solution, Loss>> {
        let mut loss = Loss::TooAbrupt;
        step.length = length;
        while step.length > SHORTEST_STEP {
            self.setting.problem.cancel.check()?;
            match step.cycle_at(&mut self.shooter, step.length) {
                Ok(next) if self.change(last, &next.cycle) < LARGEST_CHANGE => return Ok(Ok(next)),
                Ok(_) => loss = Loss::TooAbrupt,
                Err(failure) => loss = failure.into(),
            }
            step.length *= SHORTENING;
        }
        Ok(Err(loss))
    }

    /// How much two cycles differ, where 1 is as much as a smooth diagram allows.
    fn change(&self, from: &Cycle, to: &Cycle) -> f64 {
        /// As a share of the parameter's range.
        const VALUE_CHANGE: f64 = 0.02;
        /// In the logarithm of the period.
        const PERIOD_CHANGE: f64 = 0.1;

        let by_value =
            (to.value - from.value).abs() / (VALUE_CHANGE * self.setting.width_at(from.value));
        let by_period = (to.period / from.period).ln().abs() / PERIOD_CHANGE;
        let mut change = by_value.max(by_period);
        for (variable, &range) in self.setting.ranges.iter().enumerate() {
            let allowed = allowed_shift(width(from.ranges[variable]), width(range));
            change = change.max(from.shift_of(variable, to) / allowed);
        }
        change
    }
}

/// How far the extremes of a variable may move in one step, from its swing and its range's width.
fn allowed_shift(swing: f64, size: f64) -> f64 {
    /// As a share of the swing.
    const SHIFT: f64 = 0.03;
    /// A small cycle is small in the diagram too, so its swing counts as this share of the size…
    const LEAST_SWING: f64 = 0.2;
    /// …but as no more than this many times itself.
    const MOST_MAGNIFICATION: f64 = 10.0;
    /// For a variable that stands still, as a share of its size.
    const FLOOR: f64 = 1e-6;

    SHIFT
        * swing
            .max(LEAST_SWING * size)
            .min(MOST_MAGNIFICATION * swing)
        + FLOOR * size
}

//! Dormand and Prince's explicit method of order 8: the cheapest way to high accuracy when a model
//! is not stiff.

use super::Step;
use super::control::rough_inverse_root;
use super::fused::{Fused, Part};
use super::tableau::{DENSE, END_STAGE, ERROR_3, ERROR_5, NODES, STAGE_COUNT, STAGES};
use crate::solve::past::Polynomial;
use crate::solve::rates::Rates;

/// One component's rate at each stage.
pub type Slopes = [f64; STAGE_COUNT];

pub struct Explicit {
    slopes: Vec<Slopes>,
    /// The state at the latest stage.
    stage: Vec<f64>,
    stage_rates: Vec<f64>,
    pub fused: Fused,
}

/// Of up to 16 stages. With constant weights this unrolls, and the zeros cost nothing.
#[inline(always)]
pub fn weighted_sum(weights: &[f64], slope: impl Fn(usize) -> f64) -> f64 {
    let mut sum = -0.0;
    macro_rules! terms {
        ($($stage:literal)*) => {$(
            if let Some(&weight) = weights.get($stage) && weight != 0.0 {
                sum += weight * slope($stage);
            }
        )*};
    }
    terms!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    sum
}

#[inline(always)]
fn combine(weights: &[f64], slopes: &Slopes) -> f64 {
    weighted_sum(weights, |stage| slopes[stage])
}

#[inline(always)]
fn store_stage(slopes: &mut [Slopes], stage: usize, rates: &[f64]) {
    for (slopes, &rate) in slopes.iter_mut().zip(rates) {
        slopes[stage] = rate;
    }
}

impl Explicit {
    pub fn new(width: usize) -> Self {
        Self {
            slopes: vec![Slopes::default(); width],
            stage: vec![0.0; width],
            stage_rates: vec![0.0; width],
            fused: Fused::default(),
        }
    }

    /// Sets the step's end and returns its error, as a share of what is allowed.
    pub fn attempt(&mut self, rates: &mut Rates, step: &mut Step) -> f64 {
        macro_rules! stages {
            ($($stage:literal)*) => { $(self.stage::<$stage>(rates, step);)* };
        }
        store_stage(&mut self.slopes, 0, &step.start_rates);
        self.fused.count_step(rates);
        if !self.run_fused(Part::Attempt, rates, step) {
            stages!(1 2 3 4 5 6 7 8 9 10 11);
        }

        // The squares of the estimates of order 5 and 3, which the method's formula combines.
        let mut fifth = 0.0;
        let mut third = 0.0;
        for (component, slopes) in self.slopes.iter().enumerate() {
            let change = step.length * combine(STAGES[END_STAGE], slopes);
            step.end[component] = step.start[component] + change;
            let weight = step.length * step.weight(component);
            fifth += (weight * combine(ERROR_5, slopes)).powi(2);
            third += (weight * combine(ERROR_3, slopes)).powi(2);
        }
        if fifth == 0.0 {
            0.0
        } else if (fifth + third).is_finite() {
            fifth * rough_inverse_root(fifth + 0.01 * third, 1)
        } else {
            f64::NAN
        }
    }

    /// The step's length times the local rate of contraction, from the two stages at its end. Near
    /// 6 the method is at its limit of stability.
    pub fn stiffness(&self, step: &Step) -> f64 {
        let mut rates = 0.0;
        let mut states = 0.0;
        for (component, slopes) in self.slopes.iter().enumerate() {
            let weight = step.weight(component);
            rates += (weight * (step.end_rates[component] - slopes[END_STAGE - 1])).powi(2);
            states += (weight * (step.end[component] - self.stage[component])).powi(2);
        }
        if states > 0.0 {
            step.length * (rates / states).sqrt()
        } else {
            0.0
        }
    }

    /// The interpolant of order 7, for three more evaluations.
    pub fn interpolate(&mut self, rates: &mut Rates, step: &Step, polynomials: &mut [Polynomial]) {
        store_stage(&mut self.slopes, END_STAGE, &step.end_rates);
        if !self.run_fused(Part::Interpolant, rates, step) {
            self.stage::<13>(rates, step);
            self.stage::<14>(rates, step);
            self.stage::<15>(rates, step);
        }

        let h = step.length;
        for (component, (slopes, polynomial)) in self.slopes.iter().zip(polynomials).enumerate() {
            let change = step.end[component] - step.start[component];
            let a = h * slopes[0] - change;
            let b = 2.0 * change - h * (slopes[0] + slopes[END_STAGE]);
            let c = h * combine(DENSE[0], slopes);
            let d = h * combine(DENSE[1], slopes);
            let e = h * combine(DENSE[2], slopes);
            let f = h * combine(DENSE[3], slopes);
            // θ(change + (1-θ)(a + θ(b + (1-θ)(c + θ(d + (1-θ)(e + θf)))))), multiplied out.
            *polynomial = [
                step.start[component],
                change + a,
                b + c - a,
                d + e - b - 2.0 * c,
                c + f - 2.0 * d - 3.0 * e,
                d + 3.0 * (e - f),
                3.0 * f - e,
                -f,
            ];
        }
    }

    #[inline(always)]
    fn run_fused(&mut self, part: Part, rates: &mut Rates, step: &Step) -> bool {
        self.fused
            .run(part, rates, step, &mut self.slopes, &mut self.stage)
    }

    #[inline(always)]
    fn stage<const S: usize>(&mut self, rates: &mut Rates, step: &Step) {
        for ((stage, slopes), start) in self.stage.iter_mut().zip(&self.slopes).zip(&step.start) {
            // The newest slope is the one that the stage waits for, so it enters last and by
            // itself.
            let (newest, earlier) = const { STAGES[S].split_last().expect("a stage has weights") };
            let early = start + step.length * combine(earlier, slopes);
            *stage = early + (step.length * newest) * slopes[S - 1];
        }
        let time = step.time + NODES[S] * step.length;
        rates.eval(time, &self.stage, &mut self.stage_rates);
        store_stage(&mut self.slopes, S, &self.stage_rates);
    }
}

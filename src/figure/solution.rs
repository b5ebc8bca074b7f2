//! An equilibrium or a cycle on a branch, as the window shows it under the pointer.

use std::sync::Arc;

use super::marks::Shape;
use crate::analyze::continuation::Ending;
use crate::analyze::cycle::Cycle;
use crate::analyze::{Point, range_of, reach, width};
use crate::solve::Complex;

/// A zero may be computed this share of the other values away from itself.
const ROUNDING: f64 = 1e-13;
/// A cycle's past is held against a constant at this many times, for this many starts at most.
const PAST_SAMPLES: u32 = 16;
const MOST_STARTS_TRIED: usize = 200;

pub enum Motion {
    /// The roots are the leading ones, the most unstable first.
    Rest {
        state: Vec<f64>,
        roots: Vec<Complex>,
    },
    Cycle(Cycle),
}

pub struct Solution {
    /// Of the parameter.
    pub value: f64,
    pub motion: Motion,
    /// Counted from 1, through the branches of equilibria and then the families of cycles.
    pub branch: Option<usize>,
    /// `None` at a bifurcation.
    pub is_stable: Option<bool>,
    /// How its branch ends, if that is here.
    pub ending: Option<Ending>,
}

/// What any equilibrium or cycle looks like on a figure's axes.
pub type Portrait = Arc<dyn Fn(&Motion) -> Vec<Shape> + Send + Sync>;

/// One line of a diagram, with the solution at each of its points.
#[derive(Default)]
pub struct Strand {
    pub points: Vec<Point>,
    pub solutions: Vec<Arc<Solution>>,
}

/// The solutions that a diagram shows along the parameter on its horizontal axis.
#[derive(Clone, Default)]
pub struct Solutions {
    pub param: usize,
    /// The one that the diagram is of.
    pub variable: usize,
    pub strands: Vec<Arc<Strand>>,
    /// Those at its spots.
    pub marked: Vec<(Point, Arc<Solution>)>,
    /// How far back the model looks, if it has a memory.
    pub lag: Option<f64>,
}

impl Motion {
    pub fn dimension(&self) -> usize {
        match self {
            Self::Rest { state, .. } => state.len(),
            Self::Cycle(cycle) => cycle.ranges.len(),
        }
    }
}

impl Solutions {
    /// Where a solution is drawn, if it is one of these.
    pub fn places_of(&self, solution: &Arc<Solution>) -> Vec<Point> {
        let strands = self.strands.iter();
        let on_lines = strands.flat_map(|strand| strand.points.iter().zip(&strand.solutions));
        let marked = self.marked.iter().map(|(place, own)| (place, own));
        let places = on_lines.chain(marked);
        places
            .filter(|(_, own)| Arc::ptr_eq(own, solution))
            .map(|(&place, _)| place)
            .collect()
    }
}

impl Solution {
    pub fn cycle(&self) -> Option<&Cycle> {
        match &self.motion {
            Motion::Rest { .. } => None,
            Motion::Cycle(cycle) => Some(cycle),
        }
    }

    /// The start that puts an orbit on it. With a `lag`, a start stands for a constant past, and so
    /// only comes near a cycle.
    pub fn start(&self, lag: Option<f64>) -> Vec<f64> {
        match (&self.motion, lag) {
            (Motion::Rest { state, .. }, _) => with_exact_zeros(state),
            (Motion::Cycle(cycle), None) => cycle.start().to_vec(),
            (Motion::Cycle(cycle), Some(lag)) => after_flattest_past(cycle, lag).to_vec(),
        }
    }
}

/// A variable at any time, on a cycle in continuous time.
pub fn value_at(cycle: &Cycle, variable: usize, time: f64) -> f64 {
    let time = time.rem_euclid(cycle.period);
    let times = &cycle.times;
    let after = times.partition_point(|&known| known <= time);
    let after = after.clamp(1, times.len() - 1);
    let value = |index: usize| cycle.states().nth(index).map_or(f64::NAN, |x| x[variable]);

    let span = times[after] - times[after - 1];
    if span == 0.0 {
        return value(after);
    }
    let share = (time - times[after - 1]) / span;
    value(after - 1) + share * (value(after) - value(after - 1))
}

/// An absent species that started a little below zero might fall without bound.
fn with_exact_zeros(state: &[f64]) -> Vec<f64> {
    let least = -ROUNDING * reach(range_of(state.iter().copied()));
    let exact = |&x: &f64| if (least..=0.0).contains(&x) { 0.0 } else { x };
    state.iter().map(exact).collect()
}

/// The state of a cycle whose past over one lag is nearest to constant.
fn after_flattest_past(cycle: &Cycle, lag: f64) -> &[f64] {
    let unevenness = |time: f64, state: &[f64]| {
        let mut sum = 0.0;
        for (variable, &range) in cycle.ranges.iter().enumerate() {
            for step in 1..=PAST_SAMPLES {
                let earlier = time - lag * f64::from(step) / f64::from(PAST_SAMPLES);
                let gap = value_at(cycle, variable, earlier) - state[variable];
                if width(range) > 0.0 {
                    sum += (gap / width(range)).powi(2);
                }
            }
        }
        sum
    };
    let stride = cycle.times.len().div_ceil(MOST_STARTS_TRIED);
    let samples = cycle.times.iter().zip(cycle.states()).step_by(stride);
    samples
        .map(|(&time, state)| (unevenness(time, state), state))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(cycle.start(), |(_, state)| state)
}

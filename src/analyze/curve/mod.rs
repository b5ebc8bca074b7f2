//! Graphs of functions of one variable. This file evaluates a model's functions at many arguments
//! at once, and `sampling` chooses the arguments.

mod sampling;

use rayon::prelude::*;

pub use self::sampling::{grid, sample};
use super::field::Field;
use super::totals::Slice;
use crate::eval::{Function, LANES};
use crate::solve::{Map, MapLanes, Problem};

/// One output of a function of time and the variables, as one variable runs through `xs`, or time
/// does if there is none.
pub fn along(
    function: &Function,
    output: usize,
    problem: &Problem,
    state: &[f64],
    variable: Option<usize>,
    xs: &[f64],
) -> Vec<f64> {
    let mut lanes = function.lanes(problem.values());
    let mut inputs = vec![[0.0; LANES]];
    inputs.extend(state.iter().map(|&value| [value; LANES]));
    let mut outputs = vec![[0.0; LANES]; function.output_count()];
    let running = variable.map_or(0, |variable| 1 + variable);

    let mut ys = Vec::with_capacity(xs.len());
    for chunk in xs.chunks(LANES) {
        inputs[running][..chunk.len()].copy_from_slice(chunk);
        lanes.eval(&inputs, &mut outputs);
        ys.extend(&outputs[output][..chunk.len()]);
    }
    ys
}

/// The rate of a slice's one axis, along it.
pub fn rates(problem: &Problem, slice: &Slice, xs: &[f64]) -> Vec<f64> {
    let mut evaluator = Field::of(problem).rates.evaluator(problem.values());
    let mut inputs = [&[0.0], slice.origin()].concat();
    let mut outputs = vec![0.0; slice.origin().len()];

    let mut rates = Vec::with_capacity(xs.len());
    for &x in xs {
        for (variable, value) in slice.moved(&[x]) {
            inputs[1 + variable] = value;
        }
        evaluator.eval(&inputs, &mut outputs);
        rates.push(outputs[slice.axes[0]]);
    }
    rates
}

/// A map's `iterate`-th image of a slice's one axis, along it. NaN where it fails.
pub fn images(problem: &Problem, slice: &Slice, iterate: usize, xs: &[f64]) -> Vec<f64> {
    match MapLanes::new(problem) {
        Some(lanes) => images_in_lanes(lanes, slice, iterate, xs),
        None => images_on_cores(problem, slice, iterate, xs),
    }
}

fn images_in_lanes(mut lanes: MapLanes, slice: &Slice, iterate: usize, xs: &[f64]) -> Vec<f64> {
    let mut images = Vec::with_capacity(xs.len());
    for chunk in xs.chunks(LANES) {
        let state = lanes.state();
        for (values, &value) in state.iter_mut().zip(slice.origin()) {
            *values = [value; LANES];
        }
        for (lane, &x) in chunk.iter().enumerate() {
            for (variable, value) in slice.moved(&[x]) {
                state[variable][lane] = value;
            }
        }
        for number in 0..iterate {
            lanes.step(number);
        }
        images.extend(&lanes.state()[slice.axes[0]][..chunk.len()]);
    }
    images
}

/// For a map whose steps are too costly or too irregular for vector lanes.
fn images_on_cores(problem: &Problem, slice: &Slice, iterate: usize, xs: &[f64]) -> Vec<f64> {
    /// Each task sets up a map of its own, which must be worth it.
    const LEAST_PER_TASK: usize = 4;

    let image = |map: &mut Map, &x: &f64| {
        let mut state = slice.state(&[x]);
        for number in 0..iterate {
            if map.step(number as f64, &mut state).is_err() {
                return f64::NAN;
            }
        }
        state[slice.axes[0]]
    };
    xs.par_iter()
        .with_min_len(LEAST_PER_TASK)
        .map_init(|| Map::new(problem), image)
        .collect()
}

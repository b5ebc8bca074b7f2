//! Canard's side of benches/peers.py, which passes `TASK MODEL UNTIL TOLERANCE [NAME=VALUE…]` and
//! reads one line of JSON.
//!
//! The task `orbit` applies all the settings and gives the last state. The task `exponents` gives
//! the largest Lyapunov exponent at each setting.

use canard::internals::{Problem, largest_exponents};
use rayon::prelude::*;
use serde_json::json;

use crate::problems::{bundled, samples, with_values};
use crate::timing::{fastest, timed};

/// Compiling happens in the first runs, as each part proves hot. It is over after this many runs
/// or seconds.
const WARM_UP_RUNS: u32 = 20;
const WARM_UP_SECONDS: f64 = 0.05;

pub fn answer(task: &str, model: &str, until: f64, tolerance: f64, settings: &[String]) {
    let mut values = Vec::new();
    for setting in settings {
        let (name, value) = setting.split_once('=').expect("a setting is NAME=VALUE");
        values.push((name, value.parse().expect("a value is a number")));
    }

    let (problem, reading) = timed(|| bundled(model, &[]).with_tolerance(tolerance));
    let work = || match task {
        "orbit" => last_state(&with_values(&problem, &values), until),
        "exponents" => exponents(&problem, &values, until),
        other => panic!("there is no task `{other}`"),
    };

    let (result, mut warm_up) = timed(work);
    let mut runs = 1;
    while runs < WARM_UP_RUNS && warm_up < WARM_UP_SECONDS {
        warm_up += timed(work).1;
        runs += 1;
    }

    let seconds = fastest(work);
    let compiling = (warm_up - f64::from(runs) * seconds).max(0.0);
    let answer = json!({"values": result, "seconds": seconds, "setup": reading + compiling});
    println!("{answer}");
}

fn last_state(problem: &Problem, until: f64) -> Vec<f64> {
    let rows = samples(problem, until);
    rows[rows.len() - problem.model().dimension()..].to_vec()
}

fn exponents(problem: &Problem, values: &[(&str, f64)], until: f64) -> Vec<f64> {
    let problems: Vec<_> = values
        .iter()
        .map(|&value| with_values(problem, &[value]))
        .collect();
    let per_thread = problems.len().div_ceil(rayon::current_num_threads());
    problems
        .par_chunks(per_thread)
        .flat_map_iter(|chunk| largest_exponents(chunk, until))
        .map(Result::unwrap)
        .collect()
}

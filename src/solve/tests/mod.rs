//! The solvers against exact solutions, and the helpers that other tests share.

mod conformance;
mod endings;
mod events;
mod flows;
mod generations;
mod lags;
mod oracles;
mod rounding;

use proptest::prelude::*;

use super::*;

pub fn problem(text: &str) -> Problem {
    Problem::new(
        &System::new(text).unwrap_or_else(|error| panic!("{}", error.report("test", text))),
    )
}

/// A bundled model with some values changed.
pub fn bundled(name: &str, values: &[(&str, f64)]) -> Problem {
    let path = format!("{}/presets/models/{name}.model", env!("CARGO_MANIFEST_DIR"));
    let mut problem = problem(&std::fs::read_to_string(path).unwrap());
    for &(name, value) in values.iter() {
        problem.set(problem.find(name).unwrap(), value);
    }
    problem
}

pub fn is_close(got: f64, want: f64, relative: f64) -> bool {
    let allowed = if want == 0.0 {
        relative
    } else {
        relative * want.abs()
    };
    (got - want).abs() <= allowed
}

#[track_caller]
pub fn assert_close(got: f64, want: f64, relative: f64) {
    assert!(
        is_close(got, want, relative),
        "got {got:e}, want {want:e} within {relative:e}"
    );
}

/// The same cases on every run, and no files left behind.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    }
}

pub fn state_at(problem: &Problem, time: f64) -> Outcome<Vec<f64>> {
    let mut row = vec![0.0; problem.model().dimension() + problem.model().shows.len()];
    Sampler::new(problem, time)?.observe(time, &mut row)?;
    Ok(row)
}

#[track_caller]
fn check(text: &str, time: f64, want: &[f64], relative: f64) {
    let row = state_at(&problem(text), time).unwrap();
    for (&got, &want) in row.iter().zip(want) {
        assert_close(got, want, relative);
    }
}

fn failure(text: &str, time: f64) -> Failure {
    state_at(&problem(text), time).unwrap_err()
}

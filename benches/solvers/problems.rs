//! The problems that are timed, from the bundled models.

use canard::internals::{Problem, System, sample};

/// As many as the other tools are asked for.
const SAMPLES: f64 = 2000.0;

pub fn bundled(name: &str, values: &[(&str, f64)]) -> Problem {
    let path = format!("{}/presets/models/{name}.model", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let problem = Problem::new(&System::new(&text).unwrap());
    with_values(&problem, values)
}

pub fn with_values(problem: &Problem, values: &[(&str, f64)]) -> Problem {
    let mut problem = problem.clone();
    for &(name, value) in values {
        problem.set(problem.find(name).unwrap(), value);
    }
    problem
}

/// The rows of an orbit, end to end.
pub fn samples(problem: &Problem, until: f64) -> Vec<f64> {
    let mut values = Vec::new();
    let keep = |_time, row: &[f64]| {
        values.extend_from_slice(row);
        true
    };
    sample(problem, until, until / SAMPLES, keep).unwrap();
    values
}

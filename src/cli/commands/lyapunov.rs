//! `canard lyapunov`: the Lyapunov exponents in descending order, with their error, as JSON.

use serde_json::json;

use crate::analyze::{extent, lyapunov};
use crate::cli::flags::Source;
use crate::cli::{CliError, json, output, values};
use crate::language::Time;
use crate::solve::Problem;

/// An average converges slowly, so a flow runs for this many times its usual horizon,
const FLOW_HORIZONS: f64 = 50.0;
/// and at least this long.
const LEAST_FLOW_DURATION: f64 = 2000.0;
const MAP_STEPS: f64 = 1e5;
/// Fewer than a map's steps, because each integrates a season.
const GENERATIONS: f64 = 5000.0;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// How long to average
    #[arg(long, value_name = "T", value_parser = values::positive)]
    until: Option<f64>,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let problem = options.source.open_for_statistics()?;
    let until = options.until.unwrap_or_else(|| default_until(&problem));
    let exponents = output::with_spinner("averaging", || lyapunov::spectrum(&problem, until))?;
    json::print(&json!({"exponents": exponents.values, "error": exponents.error}))
}

fn default_until(problem: &Problem) -> f64 {
    let abilities = problem.model().abilities();
    match abilities.time {
        Time::Continuous => (FLOW_HORIZONS * extent::horizon(problem)).max(LEAST_FLOW_DURATION),
        Time::Discrete if abilities.has_seasons => GENERATIONS,
        Time::Discrete => MAP_STEPS,
    }
}

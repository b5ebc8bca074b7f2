//! `canard equilibria`: each equilibrium within the variables' ranges, with its stability, as JSON.

use serde_json::{Value, json};

use crate::analyze::equilibria::{self, Equilibrium};
use crate::analyze::extent;
use crate::cli::flags::Source;
use crate::cli::{CliError, json, output};
use crate::language::{Model, Time};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// For a map, print the points of cycles of this period instead
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=12))]
    period: u8,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (_, problem) = options.source.open()?;
    let model = problem.model();
    check_period(options.period, model.time())?;

    let found = output::with_spinner("searching", || {
        let ranges = extent::search_ranges(&problem);
        equilibria::find_periodic(&problem, &ranges, options.period.into())
    })?;
    output::note_totals(&problem);
    if let Some(caveat) = found.caveat {
        output::warning(caveat);
    }

    let points = found.points.iter().map(|point| to_json(point, model));
    json::print(&points.collect())
}

fn check_period(period: u8, time: Time) -> Result<(), CliError> {
    match time {
        Time::Continuous if period > 1 => Err(CliError::PeriodOfFlow),
        Time::Continuous | Time::Discrete => Ok(()),
    }
}

fn to_json(point: &Equilibrium, model: &Model) -> Value {
    let eigenvalues: Value = point.roots.iter().copied().map(json::complex).collect();
    json!({
        "state": json::state(model, &point.state),
        "stable": point.is_stable,
        "type": point.kind.name(),
        "eigenvalues": eigenvalues,
    })
}

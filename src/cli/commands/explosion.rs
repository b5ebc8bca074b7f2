//! `canard explosion`: where the cycles grow fastest with a parameter, and the interval over which
//! they do, as JSON. It is a failure if there is no explosion in the range.

use serde_json::json;

use crate::analyze::Scale;
use crate::analyze::continuation::explosion;
use crate::cli::flags::{ParameterRange, Source};
use crate::cli::{CliError, json, output};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    along: ParameterRange,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (_, problem) = options.source.open()?;
    let param = problem.find(&options.along.param)?;
    let scale = Scale::linear(options.along.range);

    let search = output::with_spinner("following cycles", || {
        explosion::find(&problem, param, scale)
    })?;
    let found = search?;
    json::print(&json!({"value": found.value, "low": found.low, "high": found.high}))
}

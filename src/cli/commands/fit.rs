//! `canard fit`: the values that bring a model closest to a table, with their errors, as JSON.

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::data::read_table;
use crate::analyze::fit;
use crate::cli::flags::Source;
use crate::cli::{CliError, json, output};
use crate::language::Model;
use crate::scene::Data;
use crate::scene::table::Conventions;
use crate::solve::Problem;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// A table whose first column is time and whose others are named as variables
    #[arg(long, value_name = "FILE")]
    data: PathBuf,
    /// The parameters and starts to adjust
    #[arg(long, value_name = "A,B,X", value_delimiter = ',', required = true)]
    free: Vec<String>,
    /// Compare logarithms
    #[arg(long)]
    log: bool,
    #[command(flatten)]
    conventions: Conventions,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (_, problem) = options.source.open()?;
    let model = problem.model();
    let free = free_quantities(&problem, &options.free)?;
    let table = read_table(&options.data, options.conventions)?;
    let data = Data::new("", table, model);
    check_data(&data, model)?;
    note_unmatched_columns(&data);

    let found = output::with_spinner("fitting", || {
        fit::fit(&problem, &free, &data.observations(model), options.log)
    })?;
    if found.errors.iter().any(|error| error.is_infinite()) {
        output::warning("the data do not determine the values whose error is null");
    }

    json::print(&json!({
        "values": by_name(model, &free, &found.values),
        "errors": by_name(model, &free, &found.errors),
        "rss": found.rss,
    }))
}

/// Each once, in the order given.
fn free_quantities(problem: &Problem, names: &[String]) -> Result<Vec<usize>, CliError> {
    let mut free = Vec::new();
    for name in names {
        let quantity = problem.find(name.trim())?;
        if !free.contains(&quantity) {
            free.push(quantity);
        }
    }
    Ok(free)
}

fn check_data(data: &Data, model: &Model) -> Result<(), CliError> {
    if data.series.is_empty() {
        let variables = model.columns(false).into_iter().map(str::to_owned);
        return Err(CliError::NoColumnMatches {
            columns: data.table.names[1..].to_vec(),
            variables: variables.collect(),
        });
    }
    if data.times().any(|time| time < 0.0) {
        return Err(CliError::DataBeforeStart);
    }
    Ok(())
}

fn note_unmatched_columns(data: &Data) {
    for (column, name) in data.table.names.iter().enumerate().skip(1) {
        if data.series.iter().all(|series| series.column != column) {
            output::note(format!(
                "column `{name}` matches no variable and is not fitted"
            ));
        }
    }
}

fn by_name(model: &Model, quantities: &[usize], values: &[f64]) -> Value {
    let mut object = Map::new();
    for (&quantity, &value) in quantities.iter().zip(values) {
        object.insert(model.quantities[quantity].written.clone(), value.into());
    }
    object.into()
}

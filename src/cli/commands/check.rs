//! `canard check`: whether a source opens and all its views suit its model. Nothing is solved.

use crate::cli::flags::Source;
use crate::cli::{CliError, output};
use crate::format::counted;
use crate::views;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (scene, problem) = options.source.open()?;
    let model = problem.model();
    for (view, number) in scene.views.iter().zip(1..) {
        if !views::suits(view, model) {
            let path = options.source.source.clone();
            return Err(CliError::UnsuitableView { path, number });
        }
    }

    let kind = model.kind_name();
    let variables = counted(model.dimension(), "variable");
    let parameters = counted(model.param_count, "parameter");
    output::print(format!("valid: {kind} with {variables} and {parameters}\n"))
}

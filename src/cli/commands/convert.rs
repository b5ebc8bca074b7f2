//! `canard convert`: any source as a model's text or as a snapshot, by the output's extension.

use std::path::PathBuf;

use crate::cli::CliError;
use crate::cli::flags::Source;
use crate::scene::files;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (scene, _) = options.source.open()?;
    let path = &options.output;
    let text = match files::extension(path).as_str() {
        "model" => scene.model,
        "ron" => scene.to_text(),
        _ => return Err(CliError::UnknownConversion { path: path.clone() }),
    };
    files::write(path, text.as_bytes())?;
    Ok(())
}

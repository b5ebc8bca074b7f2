//! `canard data`: a table as it is read, so that a user can see what `fit` will be given.

use std::path::{Path, PathBuf};

use crate::cli::{CliError, output};
use crate::scene::files;
use crate::scene::table::{Conventions, Table};

#[derive(clap::Args)]
pub struct Options {
    file: PathBuf,
    #[command(flatten)]
    conventions: Conventions,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let table = read_table(&options.file, options.conventions)?;
    output::print(table.to_csv())
}

/// Prints a note on whatever was left out or assumed.
pub fn read_table(path: &Path, conventions: Conventions) -> Result<Table, CliError> {
    let bytes = files::read(path)?;
    let (table, remarks) = Table::read(&bytes, conventions).map_err(|cause| CliError::Table {
        path: path.to_owned(),
        cause,
    })?;
    for remark in remarks {
        output::note(remark);
    }
    Ok(table)
}

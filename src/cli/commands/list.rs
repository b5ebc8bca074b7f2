//! `canard list`: a line for each preset, with its id, a tab and its title.

use std::io::Write;

use crate::cli::{CliError, output};
use crate::scene::presets;

pub fn run() -> Result<(), CliError> {
    output::stream(|out| {
        for (id, scene) in presets::all() {
            writeln!(out, "{id}\t{}", scene.title)?;
        }
        Ok(())
    })
}

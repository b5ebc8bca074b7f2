//! `canard [SOURCE]`: the window, or why there can be none.

use std::path::Path;

use super::CliError;

#[cfg(feature = "gui")]
pub fn open(source: Option<&Path>) -> Result<(), CliError> {
    // A mistyped name is reported on the terminal. What is wrong within a file, the window shows.
    if let Some(source) = source
        && !source.exists()
    {
        crate::scene::source::open_v2(source)?;
    }
    // BRIDGE
    crate::app::run(source).map_err(|cause| CliError::WindowCannotOpen(cause.to_string()))
}

#[cfg(not(feature = "gui"))]
pub fn open(_source: Option<&Path>) -> Result<(), CliError> {
    Err(CliError::BuiltWithoutWindow)
}

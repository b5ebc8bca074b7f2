//! `canard [SOURCE]`: the window, or why there can be none.

use std::path::Path;

const ADVICE: &str = "These need no display: canard list, check, run, render, equilibria and \
                      more; see canard --help.";

/// Apart from a command's error, which must cross threads, as the toolkit's cannot.
#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    #[error(transparent)]
    Source(#[from] crate::scene::SceneError),
    #[cfg(feature = "gui")]
    #[error("the window cannot open: {0}\n{ADVICE}")]
    Launch(#[from] crate::app::LaunchError),
    #[cfg(not(feature = "gui"))]
    #[error("this build has no window\n{ADVICE}")]
    NotBuilt,
}

#[cfg(feature = "gui")]
pub fn open(source: Option<&Path>) -> Result<(), WindowError> {
    // A mistyped name is reported on the terminal. What is wrong within a file, the window shows.
    if let Some(source) = source
        && !source.exists()
    {
        crate::scene::source::open(source)?;
    }
    crate::app::run(source)?;
    Ok(())
}

#[cfg(not(feature = "gui"))]
pub fn open(_source: Option<&Path>) -> Result<(), WindowError> {
    Err(WindowError::NotBuilt)
}

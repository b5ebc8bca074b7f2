//! Canard, a live phase-portrait explorer for population dynamics.
//!
//! The crate exports only the program's entry point. Other programs build on the command line, the model
//! language and the file formats, which the manual in `docs/` describes.

#![deny(unsafe_code)]
// Without the window, what only it calls is left over.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod format;
mod limits;

mod analyze;
#[cfg(feature = "gui")]
mod app;
mod cli;
#[allow(dead_code, unused_imports)]
mod compute;
mod eval;
#[allow(dead_code, unused_imports)]
mod export;
mod figure;
mod language;
#[allow(dead_code, unused_imports)]
mod layout;
#[allow(dead_code, unused_imports)]
mod picture;
mod scene;
mod solve;
#[allow(dead_code, unused_imports)]
mod views;
mod worker;

/// Runs the `canard` program on this process's arguments.
pub fn main() -> std::process::ExitCode {
    cli::main()
}

//! Canard, a live phase-portrait explorer for population dynamics.
//!
//! The crate exports only the program's entry point. Other programs build on the command line, the
//! model language and the file formats, which the manual in `docs/` describes.
//! `docs/architecture.md` is a map of the source.

#![deny(unsafe_code)]
// Without the window, what only it calls is left over.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod format;
mod limits;

mod analyze;
#[cfg(feature = "gui")]
mod app;
mod cli;
mod compute;
mod eval;
mod export;
mod figure;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod language;
mod layout;
mod picture;
mod scene;
mod solve;
mod views;
mod worker;

/// Runs the `canard` program on this process's arguments.
pub fn main() -> std::process::ExitCode {
    cli::main()
}

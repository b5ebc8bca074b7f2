//! The command line. docs/commands.md describes each command's output, on which scripts rely.
//!
//! - `commands` has a file for each command, with its flags and its work. `window` is what happens
//!   without one.
//! - `flags` has the flags that commands share, and `values` parses what follows a flag.
//! - `output` and `json` write results and messages, and `error` says why a command failed.
//!
//! The exit code is 1 for a failure, and 2 for wrong usage, which clap reports.

mod commands;
mod error;
mod flags;
mod json;
mod output;
mod values;
mod window;

use std::fmt::Display;
use std::path::PathBuf;
use std::process::ExitCode;
use std::thread;

use clap::Parser;

use self::commands::Command;
use self::error::CliError;

/// Enough for the most deeply nested model that the limits allow.
const COMMAND_STACK_BYTES: usize = 64 << 20;

/// A live phase-portrait explorer for population dynamics. Without a command it opens the window.
#[derive(Parser)]
#[command(name = "canard", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// A preset's id, or a .ron, .model or .ode file to open in the window
    source: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let Some(command) = arguments.command else {
        // The window must have the main thread.
        return match window::open(arguments.source.as_deref()) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => fail(error),
        };
    };

    match run_on_large_stack(command) {
        Ok(()) | Err(CliError::ClosedPipe) => ExitCode::SUCCESS,
        Err(error) => fail(error),
    }
}

fn fail(error: impl Display) -> ExitCode {
    output::error(error);
    ExitCode::FAILURE
}

/// A panic ends only the command's thread, and so becomes an ordinary failure.
fn run_on_large_stack(command: Command) -> Result<(), CliError> {
    let builder = thread::Builder::new().stack_size(COMMAND_STACK_BYTES);
    let Ok(thread) = builder.spawn(move || command.run()) else {
        return Err(CliError::Internal);
    };
    thread.join().unwrap_or(Err(CliError::Internal))
}

/// Runs a command line in this process, for the tests that hold the window against it.
#[cfg(all(test, feature = "gui"))]
pub fn succeed(words: &[&str]) {
    let command = Arguments::try_parse_from(words).unwrap().command.unwrap();
    command.run().unwrap();
}

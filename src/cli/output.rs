//! Results on standard output, and messages and progress on standard error.
//!
//! `println!` is not used, because it panics when a pipe is closed.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::CliError;
use crate::analyze::totals::Totals;
use crate::solve::Problem;

const SPINNER_TICK: Duration = Duration::from_millis(120);

pub type Out = BufWriter<StdoutLock<'static>>;

pub fn print(text: impl Display) -> Result<(), CliError> {
    stream(|out| Ok(write!(out, "{text}")?))
}

/// For results that are printed as they are computed. What `write` has written goes out even if it
/// then fails.
pub fn stream(write: impl FnOnce(&mut Out) -> Result<(), CliError>) -> Result<(), CliError> {
    let mut out = BufWriter::new(io::stdout().lock());
    let result = write(&mut out);
    out.flush()?;
    result
}

pub fn error(message: impl Display) {
    print_message("error", &message.to_string());
}

pub fn warning(message: impl Display) {
    print_message("warning", &message.to_string());
}

pub fn note(message: impl Display) {
    print_message("note", &message.to_string());
}

fn print_message(kind: &str, message: &str) {
    // A file's own text is quoted in messages, and must not be able to drive the terminal.
    let is_unsafe = |c: char| c.is_control() && c != '\n' && c != '\t';
    let plain = message.replace(is_unsafe, "\u{fffd}");
    // If this fails, there is nowhere left to say so.
    writeln!(io::stderr(), "{kind}: {plain}").ok();
}

/// Says which conserved totals an analysis has held at their starting values.
pub fn note_totals(problem: &Problem) {
    for total in Totals::of(problem).shared() {
        let equation = total.equation(problem.model(), problem.start());
        note(format!(
            "{equation} never changes, so all results are at that total"
        ));
    }
}

/// Shown only on a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let bar = ProgressBar::new(length).with_finish(ProgressFinish::AndClear);
    if let Ok(style) = ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left") {
        bar.set_style(style);
    }
    bar
}

/// Does work of unknown length, with a spinner on a terminal.
pub fn with_spinner<T>(task: &'static str, work: impl FnOnce() -> T) -> T {
    let spinner = ProgressBar::new_spinner().with_message(task);
    spinner.enable_steady_tick(SPINNER_TICK);
    let result = work();
    spinner.finish_and_clear();
    result
}

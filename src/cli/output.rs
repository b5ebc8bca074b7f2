//! Standard output and standard error, neither of which may cause a panic.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::solve::Failure;

/// Why a command ended early.
pub enum Stop {
    Failed(String),
    ClosedPipe,
}

impl From<String> for Stop {
    fn from(message: String) -> Self {
        Self::Failed(message)
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure.message)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Failed(format!("cannot write the output: {error}"))
        }
    }
}

pub fn say(kind: &str, message: &str) {
    // A file's own text is quoted in messages, and must not be able to drive the terminal.
    let plain = message.replace(
        |c: char| c.is_control() && c != '\n' && c != '\t',
        "\u{fffd}",
    );
    let _ = writeln!(io::stderr(), "{kind}: {plain}");
}

/// What `write` has written goes out even if it then fails.
pub fn print(
    write: impl FnOnce(&mut BufWriter<StdoutLock>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut out = BufWriter::new(io::stdout().lock());
    let result = write(&mut out);
    out.flush()?;
    result
}

pub fn print_json(value: &serde_json::Value) -> Result<(), Stop> {
    print(|out| Ok(writeln!(out, "{value:#}")?))
}

/// Shown only on a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let bar = ProgressBar::new(length).with_finish(indicatif::ProgressFinish::AndClear);
    ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left")
        .into_iter()
        .for_each(|style| bar.set_style(style));
    bar
}

pub fn while_spinning<T>(task: &'static str, work: impl FnOnce() -> T) -> T {
    let spinner = ProgressBar::new_spinner().with_message(task);
    spinner.enable_steady_tick(Duration::from_millis(120));
    let result = work();
    spinner.finish_and_clear();
    result
}

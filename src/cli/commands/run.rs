//! `canard run`: the solution as CSV, printed while it is computed.
//!
//! The solvers count the time elapsed since the start. `--until` and the printed times are on the
//! model's clock, which may start anywhere and may run backward.

use std::io::{self, IsTerminal, Write};

use indicatif::ProgressBar;

use crate::cli::flags::Source;
use crate::cli::output::{self, Out};
use crate::cli::{CliError, values};
use crate::format::{exact, round_to};
use crate::language::{Model, Time};
use crate::solve::{Problem, sample};

/// A flow's run is cut into so many steps, unless a flag or the model gives the step.
const DEFAULT_STEP_COUNT: f64 = 1000.0;
/// That step is rounded, so that the printed times do not show the error of the division.
const DEFAULT_STEP_DIGITS: usize = 12;
const PROGRESS_BAR_LENGTH: u64 = 1000;
/// Moving the bar at every row would slow the run.
const ROWS_PER_PROGRESS_UPDATE: u64 = 4096;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// The last time, or the number of steps of a map
    #[arg(long, value_name = "T", value_parser = values::number, allow_negative_numbers = true)]
    until: Option<f64>,
    /// The time between rows
    #[arg(long, value_name = "DT", value_parser = values::positive)]
    step: Option<f64>,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (scene, problem) = options.source.open()?;
    let (problem, duration) = match options.until {
        Some(until) => heading_for(problem, until),
        None => {
            let horizon = scene.horizon(&problem);
            (problem.as_run(), horizon)
        }
    };
    let model = problem.model();
    if duration < 0.0 {
        let start = model.clock.origin;
        return Err(CliError::UntilBeforeStart { start });
    }

    let step = options.step.or(model.step);
    let step = step.unwrap_or_else(|| default_step(model, duration));
    output::stream(|out| write_solution(out, &problem, duration, step))
}

/// The problem that runs towards `until`, and how long it takes to get there. A model that runs
/// backward can still be asked for its future.
fn heading_for(problem: Problem, until: f64) -> (Problem, f64) {
    let is_ahead = until > problem.model().clock.origin;
    let problem = if is_ahead { problem } else { problem.as_run() };
    let duration = problem.model().clock.elapsed(until);
    (problem, duration)
}

fn default_step(model: &Model, duration: f64) -> f64 {
    if duration == 0.0 {
        // There is one row, whatever the step.
        return 1.0;
    }
    match model.time() {
        Time::Continuous => round_to(duration / DEFAULT_STEP_COUNT, DEFAULT_STEP_DIGITS),
        Time::Discrete => 1.0,
    }
}

fn write_solution(
    out: &mut Out,
    problem: &Problem,
    duration: f64,
    step: f64,
) -> Result<(), CliError> {
    // Rows on a terminal are their own progress.
    let bar = if io::stdout().is_terminal() {
        ProgressBar::hidden()
    } else {
        output::progress_bar(PROGRESS_BAR_LENGTH)
    };
    let mut writer = RowWriter {
        out,
        model: problem.model(),
        row_count: 0,
    };

    let mut written = Ok(());
    let solved = sample(problem, duration, step, |elapsed, row| {
        written = writer.write(elapsed, row);
        if writer.row_count.is_multiple_of(ROWS_PER_PROGRESS_UPDATE) {
            bar.set_position((PROGRESS_BAR_LENGTH as f64 * elapsed / duration) as u64);
        }
        written.is_ok()
    });
    written?;
    Ok(solved?)
}

/// The header waits for the first row, so that a run that cannot start prints nothing.
struct RowWriter<'a> {
    out: &'a mut Out,
    model: &'a Model,
    row_count: u64,
}

impl RowWriter<'_> {
    fn write(&mut self, elapsed: f64, row: &[f64]) -> io::Result<()> {
        if self.row_count == 0 {
            writeln!(self.out, "{}", header(self.model))?;
        }
        self.row_count += 1;

        let time = self.model.clock.printed_time(elapsed);
        write!(self.out, "{}", exact(time))?;
        for &value in row {
            write!(self.out, ",{}", exact(value))?;
        }
        writeln!(self.out)
    }
}

/// Time, the variables and the `show`s, as the model writes them.
fn header(model: &Model) -> String {
    let mut names = vec![model.time().symbol()];
    names.extend(
        model
            .variables()
            .iter()
            .map(|variable| variable.written.as_str()),
    );
    names.extend(model.shown().map(|show| show.written.as_str()));
    names.join(",")
}

//! The commands that read or print tables.

use std::io::{IsTerminal, Write};
use std::path::Path;

use super::arguments::Source;
use super::output::{self, Stop};
use crate::format::{exact, round_to};
use crate::scene::files;
use crate::scene::table::{Conventions, Question, Table};
use crate::solve::sample;

/// Exponents and sweeps are statistics of long runs, which tighter steps would not improve.
pub const STATISTICAL_TOLERANCE: f64 = 1e-8;

pub fn read(path: &Path, conventions: Conventions) -> Result<Table, Stop> {
    let (table, remarks) = Table::read(&files::read(path)?, conventions).map_err(|error| {
        let advice = error.question.map_or("", |question| match question {
            Question::Decimal => "; add --decimal point or --decimal comma",
            Question::Dates => "; add --dates day-first or --dates month-first",
        });
        format!("{}: {}{advice}", path.display(), error.message)
    })?;
    remarks
        .iter()
        .for_each(|remark| output::say("note", remark));
    Ok(table)
}

pub fn run(source: &Source, until: Option<f64>, step: Option<f64>) -> Result<(), Stop> {
    let (scene, problem) = source.open()?;
    let horizon = until.is_none().then(|| scene.horizon(&problem));
    // A model that runs backward can still be asked for its future.
    let looks_ahead = until.is_some_and(|until| until > problem.model().clock.origin);
    let problem = if looks_ahead {
        problem
    } else {
        problem.as_run()
    };
    let (model, clock) = (problem.model(), problem.model().clock);
    let until = until
        .map(|until| clock.elapsed(until))
        .or(horizon)
        .unwrap_or_default();
    if until < 0.0 {
        return Err(format!(
            "--until must not lie before the start, which is at t = {}",
            exact(clock.origin)
        )
        .into());
    }
    let usual = if model.is_discrete() || until == 0.0 {
        1.0
    } else {
        round_to(until / 1000.0, 12)
    };
    let step = step.or(model.step).unwrap_or(usual);
    let names = model
        .variables()
        .iter()
        .map(|variable| variable.written.as_str())
        .chain(model.shown().map(|show| show.written.as_str()));
    let mut header = Some(
        [if model.is_discrete() { "n" } else { "t" }]
            .into_iter()
            .chain(names)
            .collect::<Vec<_>>()
            .join(","),
    );
    // Rows on a terminal are their own progress.
    let bar = (!std::io::stdout().is_terminal()).then(|| output::progress_bar(1000));
    output::print(|out| {
        let (mut written, mut count) = (Ok(()), 0u64);
        let solved = sample(&problem, until, step, |time, row| {
            count += 1;
            bar.iter()
                .filter(|_| count % 4096 == 0)
                .for_each(|bar| bar.set_position((1000.0 * time / until) as u64));
            let cells: Vec<String> = [clock.printed_time(time)]
                .iter()
                .chain(row)
                .map(|&value| exact(value))
                .collect();
            written = header
                .take()
                .map_or(Ok(()), |header| writeln!(out, "{header}"))
                .and_then(|()| writeln!(out, "{}", cells.join(",")));
            written.is_ok()
        });
        written?;
        Ok(solved?)
    })
}

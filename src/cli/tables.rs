//! The commands that read or print tables.

use std::io::{IsTerminal, Write};
use std::path::Path;

use rayon::prelude::*;

use super::arguments::{Source, Sweep};
use super::output::{self, Stop};
use crate::analyze::sweep::{Gauge, Measure};
use crate::analyze::{Scale, extent};
use crate::format::{exact, round_to, rounded};
use crate::limits;
use crate::scene::files;
use crate::scene::table::{Conventions, Question, Table};
use crate::solve::{Problem, sample};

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
    remarks.iter().for_each(|remark| output::say("note", remark));
    Ok(table)
}

pub fn run(source: &Source, until: Option<f64>, step: Option<f64>) -> Result<(), Stop> {
    let (scene, problem) = source.open()?;
    let model = problem.model();
    let until = until.unwrap_or_else(|| scene.horizon(&problem));
    let usual = if model.is_discrete() || until == 0.0 { 1.0 } else { round_to(until / 1000.0, 12) };
    let step = step.or(model.step).unwrap_or(usual);
    let names = model
        .variables()
        .iter()
        .map(|variable| variable.written.as_str())
        .chain(model.shown().map(|show| show.written.as_str()));
    let mut header =
        Some([if model.is_discrete() { "n" } else { "t" }].into_iter().chain(names).collect::<Vec<_>>().join(","));
    // Rows on a terminal are their own progress.
    let bar = (!std::io::stdout().is_terminal()).then(|| output::progress_bar(1000));
    output::print(|out| {
        let (mut written, mut count) = (Ok(()), 0u64);
        let solved = sample(&problem, until, step, |time, row| {
            count += 1;
            bar.iter().filter(|_| count % 4096 == 0).for_each(|bar| bar.set_position((1000.0 * time / until) as u64));
            let cells: Vec<String> = [time].iter().chain(row).map(|&value| exact(value)).collect();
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

pub fn sweep(options: &Sweep) -> Result<(), Stop> {
    let (scene, problem) = options.source.open()?;
    let problem = problem.with_tolerance(scene.tolerance.unwrap_or(STATISTICAL_TOLERANCE));
    let (model, quantity, count) = (problem.model(), problem.find(&options.along.param)?, options.points as usize);
    if count > limits::SWEEP_POINTS {
        return Err(format!("a sweep is limited to {} points", limits::SWEEP_POINTS).into());
    }
    let variable = options
        .variable
        .as_ref()
        .map_or(Ok(0), |name| model.variable(name).ok_or(format!("the model has no variable `{name}`")))?;
    let usual = if model.is_discrete() {
        1000.0
    } else {
        extent::horizon(&problem) * if options.measure == Measure::Lyapunov { 20.0 } else { 5.0 }
    };
    let gauge = Gauge { measure: options.measure, variable, until: options.until.unwrap_or(usual) };
    if options.measure == Measure::Orbit
        && model.is_discrete()
        && gauge.until / 2.0 * count as f64 > limits::OUTPUT_ROWS
    {
        return Err(format!("that would be too many rows; the limit is {:e}", limits::OUTPUT_ROWS).into());
    }
    let scale = Scale::linear(options.along.range);
    let digits = if scale.high - scale.low > 1e-6 * scale.high.abs() { 14 } else { 17 };
    let value = |index: usize| {
        if index == 0 {
            scale.low
        } else {
            round_to(scale.at(index as f64 / (count - 1) as f64), if index + 1 == count { 17 } else { digits })
        }
    };
    let values: Vec<f64> = (0..count).map(value).collect();
    let (bar, batch, mut failures) = (output::progress_bar(count as u64), gauge.batch(&problem), Vec::new());
    output::print(|out| {
        writeln!(out, "{},{}", model.quantities[quantity].written, options.measure.name())?;
        // In rounds, so that memory is bounded and a closed pipe is noticed.
        for round in values.chunks(if gauge.until > 1e5 { 2 } else { 8 } * batch * rayon::current_num_threads()) {
            let read = |values: &[f64]| {
                gauge.read_all(&values.iter().map(|&value| problem.with(quantity, value)).collect::<Vec<Problem>>())
            };
            let readings: Vec<_> = round.par_chunks(batch).flat_map_iter(read).collect();
            bar.inc(round.len() as u64);
            for (&value, reading) in round.iter().zip(readings) {
                let mut cells =
                    reading.inspect_err(|failure| failures.push((value, failure.clone()))).unwrap_or_default();
                cells.extend(cells.is_empty().then_some(f64::NAN));
                cells.into_iter().try_for_each(|cell| writeln!(out, "{},{}", exact(value), exact(cell)))?;
            }
            out.flush()?;
        }
        Ok(())
    })?;
    failures.first().map_or(Ok(()), |(value, failure)| {
        Err(format!(
            "{} of {count} values failed and are NaN; at {} = {}, {failure}",
            failures.len(),
            problem.name(quantity),
            rounded(*value, 10)
        )
        .into())
    })
}

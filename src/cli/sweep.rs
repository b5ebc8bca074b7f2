//! The `sweep` command.

use std::io::Write;

use rayon::prelude::*;

use super::arguments::Sweep;
use super::output::{self, Stop};
use super::tables::STATISTICAL_TOLERANCE;
use crate::analyze::sweep::{Gauge, Measure, Reading};
use crate::analyze::{Scale, extent};
use crate::format::{exact, round_to, rounded};
use crate::limits;
use crate::solve::Problem;

pub fn sweep(options: &Sweep) -> Result<(), Stop> {
    let (scene, problem) = options.source.open()?;
    let problem = problem.with_tolerance(scene.tolerance.unwrap_or(STATISTICAL_TOLERANCE));
    let (model, quantity, count) = (
        problem.model(),
        problem.find(&options.along.param)?,
        options.points as usize,
    );
    if count > limits::SWEEP_POINTS {
        return Err(format!("a sweep is limited to {} points", limits::SWEEP_POINTS).into());
    }
    let variable = options.variable.as_ref().map_or(Ok(0), |name| {
        model
            .variable(name)
            .ok_or(format!("the model has no variable `{name}`"))
    })?;
    let usual = if model.is_discrete() {
        1000.0
    } else {
        extent::horizon(&problem)
            * if options.measure == Measure::Lyapunov {
                20.0
            } else {
                5.0
            }
    };
    let gauge = Gauge {
        measure: options.measure,
        variable,
        until: options.until.unwrap_or(usual),
    };
    if options.measure == Measure::Orbit
        && model.is_discrete()
        && gauge.until / 2.0 * count as f64 > limits::OUTPUT_ROWS
    {
        return Err(format!(
            "that would be too many rows; the limit is {:e}",
            limits::OUTPUT_ROWS
        )
        .into());
    }
    let scale = Scale::linear(options.along.range);
    let digits = if scale.high - scale.low > 1e-6 * scale.high.abs() {
        14
    } else {
        17
    };
    let value = |index: usize| {
        if index == 0 {
            scale.low
        } else {
            round_to(
                scale.at(index as f64 / (count - 1) as f64),
                if index + 1 == count { 17 } else { digits },
            )
        }
    };
    let values: Vec<f64> = (0..count).map(value).collect();
    let (bar, batch, mut failures) = (
        output::progress_bar(count as u64),
        gauge.batch(&problem),
        Vec::new(),
    );
    let (mut undecided, mut unbounded) = (Vec::new(), Vec::new());
    output::print(|out| {
        writeln!(
            out,
            "{},{}",
            model.quantities[quantity].written,
            options.measure.name()
        )?;
        // In rounds, so that memory is bounded and a closed pipe is noticed.
        for round in values
            .chunks(if gauge.until > 1e5 { 2 } else { 8 } * batch * rayon::current_num_threads())
        {
            let read = |values: &[f64]| {
                gauge.read_all(
                    &values
                        .iter()
                        .map(|&value| problem.with(quantity, value))
                        .collect::<Vec<Problem>>(),
                )
            };
            let readings: Vec<_> = round.par_chunks(batch).flat_map_iter(read).collect();
            bar.inc(round.len() as u64);
            for (&value, reading) in round.iter().zip(readings) {
                match &reading {
                    Ok(Reading::Decided(_)) => {}
                    Ok(Reading::Undecided(_)) => undecided.push(value),
                    Ok(Reading::Unbounded) => unbounded.push(value),
                    Err(failure) => failures.push((value, failure.clone())),
                }
                let cells = match &reading {
                    Ok(Reading::Decided(cells)) if !cells.is_empty() => &cells[..],
                    Ok(Reading::Undecided(cells)) if options.measure == Measure::Orbit => {
                        &cells[..]
                    }
                    _ => &[f64::NAN],
                };
                cells
                    .iter()
                    .try_for_each(|&cell| writeln!(out, "{},{}", exact(value), exact(cell)))?;
            }
            out.flush()?;
        }
        Ok(())
    })?;
    let at = |values: &[f64]| {
        let shown: Vec<String> = values
            .iter()
            .take(8)
            .map(|&value| rounded(value, 10))
            .collect();
        format!(
            "at {} = {}{}",
            problem.name(quantity),
            shown.join(", "),
            if values.len() > 8 { ", …" } else { "" }
        )
    };
    if !undecided.is_empty() {
        let rows = if options.measure == Measure::Orbit {
            "its rows may be a transient"
        } else {
            "the value is NaN"
        };
        output::say(
            "warning",
            &format!(
                "where the orbit ends is undecided {}, so {rows}; a longer --until may help",
                at(&undecided)
            ),
        );
    }
    if !unbounded.is_empty() {
        output::say(
            "warning",
            &format!(
                "the orbit is unbounded {}, so the value is NaN",
                at(&unbounded)
            ),
        );
    }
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

//! `canard sweep`: a measure of the long run at evenly spaced values of a parameter, as CSV.
//!
//! Every value gets a row, which holds NaN if it has no measure. The reasons follow at the end, on
//! standard error.

use std::io::Write;

use rayon::prelude::*;

use crate::analyze::sweep::{Gauge, Measure, Reading};
use crate::analyze::{self, Outcome, Scale, extent};
use crate::cli::error::SWEPT_VALUE_DIGITS;
use crate::cli::flags::{ParameterRange, Source};
use crate::cli::output::{self, Out};
use crate::cli::{CliError, values};
use crate::format::{exact, round_to, rounded};
use crate::language::{Model, Time};
use crate::limits;
use crate::solve::Problem;

/// Without `--until`, an irregular orbit of a flow runs for this many times its usual horizon,
const FLOW_HORIZONS: f64 = 5.0;
/// or this many for an exponent, which converges slowly.
const EXPONENT_HORIZONS: f64 = 20.0;
const MAP_STEPS: f64 = 1000.0;

/// The values are rounded to these digits, so that 3.15 is not printed as 3.1500000000000004.
const TIDY_DIGITS: usize = 14;
/// Rounding to these leaves any number as it is.
const ALL_DIGITS: usize = 17;
/// A range that is narrower than this, relative to its end, needs all digits.
const NARROW_RANGE: f64 = 1e-6;

/// The batches that each thread takes between two prints,
const BATCHES_PER_ROUND: usize = 8;
/// or for runs longer than `LONG_RUN`, whose readings take more memory.
const LONG_BATCHES_PER_ROUND: usize = 2;
const LONG_RUN: f64 = 1e5;

/// A warning names no more values than this.
const MOST_LISTED: usize = 8;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    along: ParameterRange,
    /// How many values, ends included
    #[arg(
        long,
        value_name = "N",
        default_value_t = 101,
        value_parser = clap::value_parser!(u64).range(1..)
    )]
    points: u64,
    /// How long an irregular orbit runs; others run until it is known where they end
    #[arg(long, value_name = "T", value_parser = values::positive)]
    until: Option<f64>,
    #[arg(long, value_enum, value_name = "M")]
    measure: Measure,
    /// The variable to measure [default: the first]
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let sweep = Sweep::new(options)?;
    let mut gaps = Gaps::default();
    output::stream(|out| sweep.write(out, &mut gaps))?;
    gaps.report(&sweep)
}

struct Sweep {
    problem: Problem,
    param: usize,
    values: Vec<f64>,
    gauge: Gauge,
}

impl Sweep {
    fn new(options: &Options) -> Result<Self, CliError> {
        let problem = options.source.open_for_statistics()?;
        let param = problem.find(&options.along.param)?;
        let count = options.points as usize;
        if count > limits::SWEEP_POINTS {
            return Err(CliError::TooManyPoints);
        }

        let measure = options.measure;
        let gauge = Gauge {
            measure,
            variable: measured_variable(problem.model(), options.variable.as_deref())?,
            until: options
                .until
                .unwrap_or_else(|| default_until(&problem, measure)),
        };
        if known_rows_per_value(&gauge, problem.model()) * count as f64 > limits::OUTPUT_ROWS {
            return Err(CliError::TooManyRows);
        }

        Ok(Self {
            values: evenly_spaced(Scale::linear(options.along.range), count),
            problem,
            param,
            gauge,
        })
    }

    /// Works in rounds, so that memory is bounded and a closed pipe is noticed.
    fn write(&self, out: &mut Out, gaps: &mut Gaps) -> Result<(), CliError> {
        let bar = output::progress_bar(self.values.len() as u64);
        let param = &self.problem.model().quantities[self.param];
        writeln!(out, "{},{}", param.written, self.gauge.measure.name())?;

        let batch_size = self.gauge.batch(&self.problem);
        for round in self.values.chunks(self.batches_per_round() * batch_size) {
            let batches = round.par_chunks(batch_size);
            let readings: Vec<_> = batches.flat_map_iter(|batch| self.measure(batch)).collect();
            bar.inc(round.len() as u64);

            for (&value, reading) in round.iter().zip(readings) {
                for &cell in self.cells(&reading) {
                    writeln!(out, "{},{}", exact(value), exact(cell))?;
                }
                gaps.record(value, reading);
            }
            out.flush()?;
        }
        Ok(())
    }

    fn batches_per_round(&self) -> usize {
        let per_thread = if self.gauge.until > LONG_RUN {
            LONG_BATCHES_PER_ROUND
        } else {
            BATCHES_PER_ROUND
        };
        per_thread * rayon::current_num_threads()
    }

    fn measure(&self, values: &[f64]) -> Vec<Outcome<Reading>> {
        let problems: Vec<Problem> = values
            .iter()
            .map(|&value| self.problem.with(self.param, value))
            .collect();
        self.gauge.read_all(&problems)
    }

    /// The points of an orbit are worth printing even if they are a transient. A number that sums
    /// them up would mislead.
    fn prints_undecided(&self) -> bool {
        self.gauge.measure == Measure::Orbit
    }

    /// The second cell of each row for one value.
    fn cells<'a>(&self, reading: &'a Outcome<Reading>) -> &'a [f64] {
        match reading {
            Ok(Reading::Decided(cells)) if !cells.is_empty() => cells,
            Ok(Reading::Undecided(cells)) if self.prints_undecided() => cells,
            Ok(Reading::Decided(_) | Reading::Undecided(_) | Reading::Unbounded) | Err(_) => {
                &[f64::NAN]
            }
        }
    }
}

fn measured_variable(model: &Model, name: Option<&str>) -> Result<usize, CliError> {
    let Some(name) = name else {
        return Ok(0);
    };
    model
        .variable(name)
        .ok_or_else(|| CliError::UnknownVariable {
            name: name.to_owned(),
        })
}

fn default_until(problem: &Problem, measure: Measure) -> f64 {
    let horizons = match measure {
        Measure::Lyapunov => EXPONENT_HORIZONS,
        Measure::Orbit | Measure::Amplitude | Measure::Period => FLOW_HORIZONS,
    };
    match problem.model().time() {
        Time::Continuous => extent::horizon(problem) * horizons,
        Time::Discrete => MAP_STEPS,
    }
}

/// A map's orbit may give a row for each step of its second half. How many extrema a flow has is
/// not known beforehand.
fn known_rows_per_value(gauge: &Gauge, model: &Model) -> f64 {
    match model.time() {
        Time::Discrete if gauge.measure == Measure::Orbit => gauge.until / 2.0,
        Time::Discrete | Time::Continuous => 1.0,
    }
}

/// From one end of the scale to the other. Only the values between the ends are rounded.
fn evenly_spaced(scale: Scale, count: usize) -> Vec<f64> {
    let is_wide = scale.high - scale.low > NARROW_RANGE * scale.high.abs();
    let last = count - 1;
    let mut values = vec![scale.low];
    for index in 1..=last {
        let digits = if is_wide && index < last {
            TIDY_DIGITS
        } else {
            ALL_DIGITS
        };
        values.push(round_to(scale.at(index as f64 / last as f64), digits));
    }
    values
}

/// The values at which the sweep has no sure measure.
#[derive(Default)]
struct Gaps {
    undecided: Vec<f64>,
    unbounded: Vec<f64>,
    failed: Vec<(f64, analyze::Error)>,
}

impl Gaps {
    fn record(&mut self, value: f64, reading: Outcome<Reading>) {
        match reading {
            Ok(Reading::Decided(_)) => {}
            Ok(Reading::Undecided(_)) => self.undecided.push(value),
            Ok(Reading::Unbounded) => self.unbounded.push(value),
            Err(cause) => self.failed.push((value, cause)),
        }
    }

    /// Warns of undecided and unbounded orbits. Only a failed one fails the command.
    fn report(&self, sweep: &Sweep) -> Result<(), CliError> {
        let param = sweep.problem.name(sweep.param);
        if !self.undecided.is_empty() {
            let consequence = if sweep.prints_undecided() {
                "its rows may be a transient"
            } else {
                "the value is NaN"
            };
            output::warning(format!(
                "where the orbit ends is undecided at {param} = {}, so {consequence}; \
                 a longer --until may help",
                abridged(&self.undecided)
            ));
        }
        if !self.unbounded.is_empty() {
            output::warning(format!(
                "the orbit is unbounded at {param} = {}, so the value is NaN",
                abridged(&self.unbounded)
            ));
        }

        let Some((value, cause)) = self.failed.first() else {
            return Ok(());
        };
        Err(CliError::SweepFailed {
            failed: self.failed.len(),
            count: sweep.values.len(),
            param: param.to_owned(),
            first_value: *value,
            first_cause: Box::new(cause.clone()),
        })
    }
}

fn abridged(values: &[f64]) -> String {
    let mut shown: Vec<String> = values
        .iter()
        .take(MOST_LISTED)
        .map(|&value| rounded(value, SWEPT_VALUE_DIGITS))
        .collect();
    if values.len() > MOST_LISTED {
        shown.push("…".to_owned());
    }
    shown.join(", ")
}

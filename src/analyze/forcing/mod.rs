//! The period with which a model is forced: as it is stated, or else as its equations show it.
//!
//! `course` reads a period from the form of the `terms` that may depend on time, and `probe` tries
//! one on their values.

mod course;
mod probe;
mod terms;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::terms::Terms;
use crate::format::rounded;
use crate::language::Time;
use crate::solve::Problem;

/// A stated period that is within this share of a true one is that one, typed to a few digits.
const TYPED: f64 = 1e-4;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ForcingError {
    #[error("the model does not depend on time")]
    Unforced,
    #[error(
        "the model depends on time, with no period that could be read; if it has one, state it in \
         a line such as `period 1`"
    )]
    Unreadable,
    #[error("the stated period is {}, but must be {wanted}", rounded(*.stated, 7))]
    Impossible { stated: f64, wanted: &'static str },
    #[error(
        "the model does not repeat after its stated period of {}{}",
        rounded(*.stated, 7),
        .read.map_or(String::new(), |read| format!(", but after {}", rounded(read, 7)))
    )]
    Mismatch { stated: f64, read: Option<f64> },
}

/// How a model's period follows from its parameters. To find this takes probes, but to use it takes
/// only a little arithmetic.
#[derive(Clone)]
pub struct Forcing {
    terms: Arc<Terms>,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Stated,
    /// The form of the terms, of whose rates the period may be half what it seems.
    Read {
        is_halved: bool,
        repeats: f64,
    },
}

/// `None` if the model is not forced, or not periodically.
pub fn period(problem: &Problem) -> Option<f64> {
    Forcing::of(problem).ok()?.period(problem.values()).ok()
}

impl Forcing {
    pub fn of(problem: &Problem) -> Result<Self, ForcingError> {
        if !problem.model().abilities().is_driven {
            return Err(ForcingError::Unforced);
        }
        let terms = Terms::of(problem);
        let reading = terms.read(problem.values());
        let is_halved = reading
            .probed_period()
            .is_some_and(|whole| probe::repeats_twice(problem, whole));
        let read = reading.period(is_halved);

        let source = match (reading.stated, read) {
            (None, None) => return Err(ForcingError::Unreadable),
            (None, Some(_)) => Source::Read {
                is_halved,
                repeats: 1.0,
            },
            (Some(stated), _) => {
                check_stated(stated, terms.time)?;
                let holds = |interval: &f64| repeats_within(stated, *interval).is_some();
                if let Some(repeats) = read.and_then(|read| repeats_within(stated, read)) {
                    Source::Read { is_halved, repeats }
                } else if reading.intervals.iter().all(holds) && probe::repeats(problem, stated) {
                    Source::Stated
                } else {
                    return Err(ForcingError::Mismatch { stated, read });
                }
            }
        };
        Ok(Self { terms, source })
    }

    /// At these values of the parameters.
    pub fn period(&self, values: &[f64]) -> Result<f64, ForcingError> {
        let reading = self.terms.read(values);
        match self.source {
            Source::Stated => {
                let stated = reading.stated.ok_or(ForcingError::Unreadable)?;
                check_stated(stated, self.terms.time)?;
                Ok(stated)
            }
            Source::Read { is_halved, repeats } => {
                let read = reading.period(is_halved).ok_or(ForcingError::Unreadable)?;
                Ok(repeats * read)
            }
        }
    }
}

fn check_stated(stated: f64, time: Time) -> Result<(), ForcingError> {
    let wanted = if !(stated.is_normal() && stated > 0.0) {
        "above zero"
    } else if !time.contains(stated) {
        "a whole number of steps"
    } else {
        return Ok(());
    };
    Err(ForcingError::Impossible { stated, wanted })
}

/// How often `part` goes into `stated`, if that is a whole number.
fn repeats_within(stated: f64, part: f64) -> Option<f64> {
    let count = (stated / part).round();
    ((count * part - stated).abs() <= TYPED * part && count >= 1.0).then_some(count)
}

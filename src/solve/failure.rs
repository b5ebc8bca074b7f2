//! Why a computation stopped early.

use crate::format::rounded;
use crate::language::Clock;

pub type Outcome<T> = Result<T, Failure>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    BlowUp,
    Cancelled,
    OutOfSteps,
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub cause: Cause,
    pub message: String,
    pub time: Option<f64>,
}

#[allow(dead_code)]
impl Failure {
    pub fn new(cause: Cause, message: impl Into<String>) -> Self {
        Self {
            cause,
            message: message.into(),
            time: None,
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cause == Cause::Cancelled
    }

    pub fn is_blow_up(&self) -> bool {
        self.cause == Cause::BlowUp
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.cause == Cause::OutOfSteps
    }

    pub fn time(&self) -> Option<f64> {
        self.time
    }

    /// The message gives the model's own time, while `time` stays the elapsed one.
    pub fn at(self, elapsed: f64, clock: Clock) -> Self {
        let message = format!(
            "{} at t = {}",
            self.message,
            rounded(clock.printed_time(elapsed), 7)
        );
        Self {
            message,
            time: Some(elapsed),
            ..self
        }
    }

    pub fn in_generation(self, number: f64, clock: Clock) -> Self {
        let message = format!(
            "{} in the step from n = {}",
            self.message,
            clock.printed_time(number)
        );
        Self {
            message,
            time: Some(number + 1.0),
            ..self
        }
    }
}

impl std::error::Error for Failure {}

// BRIDGE
impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::new(Cause::Other, message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Self::new(Cause::Other, message)
    }
}

impl From<Failure> for String {
    fn from(failure: Failure) -> Self {
        failure.message
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.message)
    }
}

//! Why a computation stopped early.

use crate::format::rounded;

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

impl Failure {
    pub fn new(cause: Cause, message: impl Into<String>) -> Self {
        Self { cause, message: message.into(), time: None }
    }

    pub fn at(self, time: f64) -> Self {
        Self { message: format!("{} at t = {}", self.message, rounded(time, 7)), time: Some(time), ..self }
    }

    pub fn in_generation(self, number: f64) -> Self {
        Self { message: format!("{} in the step from n = {number}", self.message), time: Some(number + 1.0), ..self }
    }
}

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

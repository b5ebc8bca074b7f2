// BRIDGE
#![allow(dead_code, unused_imports)]

use super::Error;
use crate::solve::{Failure, Problem};

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Solve(failure) => failure,
            other => other.to_string().into(),
        }
    }
}

impl From<Error> for String {
    fn from(error: Error) -> Self {
        error.to_string()
    }
}

pub fn polish(
    problem: &Problem,
    start: &[f64],
    period: f64,
    loops: usize,
    backward: bool,
) -> Option<super::cycle::Cycle> {
    super::cycle::polish_v2(problem, start, period, loops, backward).ok()
}

impl super::steady::SteadyEquations {
    pub fn is_map(&self) -> bool {
        self.time() == crate::language::Time::Discrete
    }

    pub fn newton_image(&mut self, state: &[f64], sizes: &[f64]) -> Option<Vec<f64>> {
        self.newton_image_v2(state, sizes).ok()
    }

    pub fn refine(&mut self, guess: &[f64], sizes: &[f64]) -> Option<Vec<f64>> {
        self.refine_v2(guess, sizes).ok()
    }
}

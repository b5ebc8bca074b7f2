// BRIDGE
#![allow(dead_code, unused_imports)]

use super::Error;
use crate::solve::Failure;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Solve(failure) => failure,
            other => other.to_string().into(),
        }
    }
}

impl super::steady::SteadyEquations {
    pub fn newton_image(&mut self, state: &[f64], sizes: &[f64]) -> Option<Vec<f64>> {
        self.newton_image_v2(state, sizes).ok()
    }
}

//! The analyses that have no folder of their own, against closed forms and published values.

mod curves;
mod fit;
mod geometry;
mod long_run;
mod stability;

use super::equilibria::{self, Equilibria};
use super::extent;
use crate::solve::Problem;

const LORENZ: &str =
    "init x = 1, y = 1, z = 1\nx' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z";

pub fn equilibria_of(problem: &Problem) -> Equilibria {
    equilibria::find(problem, &extent::search_ranges(problem)).unwrap()
}

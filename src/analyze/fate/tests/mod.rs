//! Tests of the judge, and of the sweeps and the census that rest on it.

mod amplitudes;
mod census;
mod ends;
mod one_sided;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::*;
use crate::analyze::attractors::{self, Census};
use crate::analyze::sweep::{Gauge, Measure, Reading};
use crate::analyze::{extent, width};
use crate::solve::ensemble::tests::family;
use crate::solve::tests::{assert_close, bundled, problem};

const LORENZ: &str =
    "init x = 1, y = 1, z = 1\nx' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z";
const HOPF: &str =
    "param μ = 1\ninit x = 0.5, y = 0\nlet g = μ - x^2 - y^2\nx' = g*x - y\ny' = g*y + x";

fn verdict_of(problem: &Problem) -> Verdict {
    of(problem, Effort::thorough(extent::horizon(problem))).unwrap()
}

fn fate_of(text: &str) -> Fate {
    verdict_of(&problem(text)).fate
}

fn census_of(problem: &Problem) -> Census {
    attractors::find(problem, extent::horizon(problem), &[]).unwrap()
}

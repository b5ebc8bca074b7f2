//! One formula on each evaluator.

use std::hint::black_box;

use canard::internals::LANES;

use crate::problems::bundled;
use crate::timing::Report;

/// A million, so that milliseconds read as nanoseconds a point.
const POINTS: usize = 1_000_000;

const FORMULAS: [(&str, &str); 2] = [
    ("rational", "(b*(1 - b/(α*s)) - b^2/(γ*(s^2 + b^2)))/ε"),
    ("exp and ln", "α*b*exp(-γ*b) - s*ln(s)"),
];

/// The time, and then the budworm's variables.
const POINT: [f64; 3] = [0.0, 3.0, 0.8];

pub fn formulas(report: &Report) {
    let problem = bundled("budworm", &[]);
    for (name, text) in FORMULAS {
        let function = problem.system.formula(text).unwrap();

        let mut evaluator = function.evaluator(problem.values());
        let mut output = [0.0];
        report.row(&format!("1e6 points, {name}, tape"), || {
            for _ in 0..POINTS {
                evaluator.run_tape(black_box(&POINT), &mut output);
            }
        });
        report.row(&format!("1e6 points, {name}, machine code"), || {
            for _ in 0..POINTS {
                evaluator.eval(black_box(&POINT), &mut output);
            }
        });

        let mut lanes = function.lanes(problem.values());
        let points = POINT.map(|value| [value; LANES]);
        let mut outputs = [[0.0; LANES]];
        report.row(&format!("1e6 points, {name}, lanes"), || {
            for _ in 0..POINTS / LANES {
                lanes.eval(black_box(&points), &mut outputs);
            }
        });
    }
}

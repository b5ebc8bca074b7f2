//! States, roots and totals as text, worded alike in the figures and the status sentence.

use crate::analyze::totals::Totals;
use crate::format::{listed, typeset};
use crate::language::Model;
use crate::solve::{Complex, Problem};

const MOST_VARIABLES: usize = 4;
const MOST_TOTALS: usize = 3;

/// The first few variables with their values.
pub fn state(model: &Model, state: &[f64], digits: usize) -> String {
    let mut parts = Vec::new();
    for (variable, &value) in state.iter().enumerate().take(MOST_VARIABLES) {
        let name = model.variable_name(variable);
        parts.push(format!("{name} = {}", typeset(value, digits)));
    }
    if state.len() > MOST_VARIABLES {
        parts.push("…".to_owned());
    }
    parts.join(", ")
}

/// A real root, or a pair of complex ones.
pub fn root(root: Complex) -> String {
    if root.im == 0.0 {
        typeset(root.re, 4)
    } else {
        format!("{} ± {}i", typeset(root.re, 4), typeset(root.im.abs(), 4))
    }
}

pub fn stability(is_stable: bool) -> &'static str {
    if is_stable { "stable" } else { "unstable" }
}

/// The equations of the first few totals that variables share, at the problem's start. Empty if
/// there are none.
pub fn totals(totals: &Totals, problem: &Problem) -> String {
    let equations: Vec<String> = totals
        .shared()
        .take(MOST_TOTALS)
        .map(|total| total.equation(problem.model(), problem.start()))
        .collect();
    listed(&equations)
}

//! States, roots and totals as text, worded alike in the figures and the status sentence.

use std::f64::consts::LN_10;

use crate::analyze::continuation::Ending;
use crate::analyze::cycle::Multiplier;
use crate::analyze::totals::Totals;
use crate::format::{listed, superscript, typeset};
use crate::language::{Model, Time};
use crate::solve::{Complex, Problem};

const MOST_VARIABLES: usize = 4;
const MOST_TOTALS: usize = 3;
/// Of a multiplier with a larger logarithm than this, only the power of ten is given.
const LARGEST_LOGARITHM: f64 = 50.0;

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

/// A real multiplier, or a pair of complex ones.
pub fn multiplier(multiplier: &Multiplier) -> String {
    if multiplier.log_modulus.abs() <= LARGEST_LOGARITHM {
        return root(multiplier.value);
    }
    let sign = if multiplier.value.re < 0.0 { "−" } else { "" };
    let power = format!("{:.0}", multiplier.log_modulus / LN_10);
    format!("{sign}10{}", superscript(&power))
}

/// What the roots of the model's equilibria are called.
pub fn roots_of(model: &Model) -> &'static str {
    let abilities = model.abilities();
    match abilities.time {
        Time::Discrete => "Multipliers",
        Time::Continuous if abilities.has_memory => "Rightmost roots",
        Time::Continuous => "Eigenvalues",
    }
}

/// A sentence for the last point of a branch.
pub fn ending(ending: &Ending) -> String {
    match ending.loss() {
        Some(loss) => format!("The branch is lost here, because {loss}. It may go on."),
        None => format!("The branch ends here, {ending}."),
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

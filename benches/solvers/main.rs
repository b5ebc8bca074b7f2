//! Times the numerics: `cargo bench --features internals --bench solvers [-- FILTER]` prints a
//! Markdown table of the rows whose name holds FILTER.
//!
//! With the arguments that `peer` describes, it answers benches/peers.py instead.

mod analyses;
mod evaluators;
mod peer;
mod problems;
mod timing;

use timing::Report;

fn main() {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    arguments.retain(|argument| argument != "--bench");

    if let [task, model, until, tolerance, settings @ ..] = &arguments[..] {
        let until = until.parse().expect("the horizon is a number");
        let tolerance = tolerance.parse().expect("the tolerance is a number");
        peer::answer(task, model, until, tolerance, settings);
        return;
    }

    let report = Report::begin(arguments.first().map_or("", String::as_str));
    analyses::orbits(&report);
    analyses::continuation(&report);
    analyses::exponents(&report);
    analyses::ensembles(&report);
    analyses::orbit_diagram(&report);
    analyses::generations(&report);
    evaluators::formulas(&report);
}

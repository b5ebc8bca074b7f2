//! The numbers of an explosion's cycles: one turn of each, with its parameter and period.

use crate::analyze::Point;
use crate::analyze::continuation::explosion::Explosion;
use crate::analyze::cycle::Cycle;
use crate::compute::cycle_points;
use crate::figure::numbers::{Name, Rows};
use crate::solve::Problem;

/// The members of the family whose outlines these are.
pub fn outlined<'a>(found: &'a Explosion, outlines: &[Vec<Point>]) -> Vec<&'a Cycle> {
    let is_outlined = |cycle: &&Cycle| outlines.contains(&cycle_points(cycle, [0, 1]));
    found.cycles().iter().filter(is_outlined).collect()
}

pub fn of_cycle(layer: &str, cycle: &Cycle, problem: &Problem, param: usize) -> Rows {
    let model = problem.model();
    let mut rows = Rows::curve(layer)
        .all(Name::of(problem.name(param)), cycle.value)
        .all("period", cycle.period)
        .stability(cycle.is_stable())
        .each(Name::time(model), cycle.times.iter().copied());
    for variable in 0..model.dimension() {
        let values = cycle.states().map(|state| state[variable]);
        rows = rows.each(Name::of(model.variable_name(variable)), values);
    }
    rows
}

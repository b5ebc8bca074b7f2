//! The numbers of a bifurcation diagram: a row for each equilibrium, cycle and special point.

use super::CYCLES;
use super::stretches;
use crate::analyze::Range;
use crate::analyze::continuation::{Bifurcation, Criticality, Diagram, SpecialPoint};
use crate::analyze::cycle::Cycle;
use crate::figure::numbers::{Name, Rows};
use crate::solve::Problem;
use crate::views::parts::equilibria;

const SPECIAL_POINTS: &str = "Special points";

/// An equilibrium or a cycle, at a value of the parameter.
struct Solution<'a> {
    value: f64,
    /// Only an equilibrium has one.
    state: Option<&'a [f64]>,
    cycle: Option<&'a Cycle>,
}

impl<'a> Solution<'a> {
    fn equilibrium(value: f64, state: &'a [f64]) -> Self {
        Self {
            value,
            state: Some(state),
            cycle: None,
        }
    }

    fn cycle(value: f64, cycle: &'a Cycle) -> Self {
        Self {
            value,
            state: None,
            cycle: Some(cycle),
        }
    }

    fn at(point: &'a SpecialPoint) -> Self {
        match &point.cycle {
            Some(cycle) => Self::cycle(point.value, cycle),
            None => Self::equilibrium(point.value, &point.state),
        }
    }

    fn level(&self, variable: usize) -> Option<f64> {
        Some(self.state?[variable])
    }

    /// An equilibrium is its own minimum and maximum, so that those two columns hold the whole
    /// diagram.
    fn range(&self, variable: usize) -> Option<Range> {
        match self.cycle {
            Some(cycle) => Some(cycle.ranges[variable]),
            None => self.level(variable).map(|level| (level, level)),
        }
    }
}

/// The branches are numbered through: first those of equilibria, then the families of cycles.
pub fn of_diagram(diagram: &Diagram, problem: &Problem, param: usize) -> Vec<Rows> {
    let filled = |rows: Rows, solutions: &[Solution]| fill(rows, solutions, problem, param);
    let mut all = Vec::new();
    let mut number: usize = 0;

    for branch in &diagram.branches {
        number += 1;
        for stretch in branch.samples.chunk_by(|a, b| a.is_stable == b.is_stable) {
            let solutions: Vec<Solution> = stretch
                .iter()
                .map(|point| Solution::equilibrium(point.value, &point.state))
                .collect();
            let rows = Rows::curve(equilibria::layer(problem.model()))
                .all("branch", number)
                .all("kind", "equilibrium");
            all.push(filled(rows.stability(stretch[0].is_stable), &solutions));
        }
    }

    for family in &diagram.families {
        number += 1;
        for stretch in stretches::of_family(diagram, family) {
            let solutions: Vec<Solution> = stretch
                .members
                .iter()
                .map(|&(value, cycle)| Solution::cycle(value, cycle))
                .collect();
            let rows = Rows::curve(CYCLES)
                .all("branch", number)
                .all("kind", "cycle");
            all.push(filled(rows.stability(stretch.is_stable), &solutions));
        }
    }

    for point in &diagram.points {
        let rows = Rows::points(SPECIAL_POINTS).all("kind", point.kind.id());
        let rows = filled(rows, &[Solution::at(point)])
            .all("criticality", point.criticality.map(Criticality::name))
            .all("angular_frequency", angular_frequency(point));
        all.push(rows);
    }
    all
}

fn angular_frequency(point: &SpecialPoint) -> Option<f64> {
    let is_oscillation = point.frequency > 0.0 && point.kind != Bifurcation::Flip;
    is_oscillation.then_some(point.frequency)
}

fn fill(rows: Rows, solutions: &[Solution], problem: &Problem, param: usize) -> Rows {
    let model = problem.model();
    let values = solutions.iter().map(|solution| solution.value);
    let mut rows = rows.each(Name::of(problem.name(param)), values);
    for variable in 0..model.dimension() {
        let levels = solutions.iter().map(|solution| solution.level(variable));
        rows = rows.each(Name::of(model.variable_name(variable)), levels);
    }

    let can_cycle = model.abilities().has_unbroken_orbits && model.dimension() > 1;
    if !can_cycle {
        return rows;
    }
    for variable in 0..model.dimension() {
        let name = model.variable_name(variable);
        let ranges = solutions.iter().map(|solution| solution.range(variable));
        let (lows, highs): (Vec<_>, Vec<_>) = ranges.map(Option::unzip).unzip();
        rows = rows
            .each(Name::derived(name, "min"), lows)
            .each(Name::derived(name, "max"), highs);
    }
    let cycles = solutions.iter().map(|solution| solution.cycle);
    rows.each("period", cycles.map(|cycle| Some(cycle?.period)))
}

//! The ranges of the variables: those to show, and those to search for equilibria.

use super::context::Context;
use super::equilibria::{are_quick, equilibria};
use super::input::ProblemInput;
use super::orbits::orbit;
use super::request::Request;
use super::result::Shared;
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::extent::{DWARFING_IN_PLANE, Series, Shown, framing};
use crate::analyze::structure::has_amounts;
use crate::analyze::{Range, extent, range_of, reach, widen, width};
use crate::solve::{Cancel, Problem};

const ALL_TIMES: Range = (f64::NEG_INFINITY, f64::INFINITY);

pub fn variable_ranges(context: &Context) -> Shared<Vec<Range>> {
    context.quick(VariableRanges(context.parameters()))
}

pub fn search_ranges(context: &Context) -> Shared<Vec<Range>> {
    context.quick(SearchRanges(context.parameters()))
}

/// What a view of the states shows of a column of the scene's own orbit.
pub fn shown_in_plane(context: &Context, column: usize, is_log: bool) -> Shown {
    let series = Series::of_orbit(context.model(), &orbit(context), column, ALL_TIMES);
    if is_log {
        Shown::on_log_axis(&series)
    } else {
        Shown::on_linear_axis(&series, DWARFING_IN_PLANE)
    }
}

/// A variable's axis around the scene's own orbit and the equilibria near it.
pub fn framed_range(context: &Context, variable: usize) -> Range {
    let free = context.totals.free();
    let mut axes = vec![variable];
    if free.len() <= 2 {
        axes.extend(free.iter().filter(|&&other| other != variable));
    }
    let shown = |&axis: &usize| shown_in_plane(context, axis, false);
    let orbit: Vec<Shown> = axes.iter().map(shown).collect();
    let landmarks = landmarks(context, &axes);

    let framed = if free.len() == 1 {
        framing::of_line(orbit[0], landmarks.iter().map(|landmark| landmark[0]))
    } else {
        framing::of_plane(&orbit, &landmarks)[0]
    };
    let Some((low, high)) = framed.filter(|&range| width(range).is_normal()) else {
        if reach(orbit[0].range) == 0.0 {
            return range_of_absent(context, variable, &landmarks);
        }
        return variable_ranges(context)[variable];
    };
    match context.totals.ceiling(context.problem.start(), variable) {
        Some(ceiling) if low < ceiling && has_amounts(&context.problem) => (low, high.min(ceiling)),
        Some(_) | None => (low, high),
    }
}

/// A variable that stays at zero gets its slider's range, and room for the equilibria that have it.
fn range_of_absent(context: &Context, variable: usize, landmarks: &[Vec<f64>]) -> Range {
    /// As a multiple of an equilibrium, so that a cycle around it is seen.
    const ROOM: f64 = 2.0;

    let start = context.model().param_count + variable;
    let slider = context.scene.full_scale(&context.problem, start).range();
    let places = landmarks.iter().map(|landmark| ROOM * landmark[0]);
    places.fold(widen(slider, 0.0), widen)
}

/// The equilibria that mean something, on these axes. Those that come late would move the axes.
fn landmarks(context: &Context, axes: &[usize]) -> Vec<Vec<f64>> {
    if !are_quick(context.model()) {
        return Vec::new();
    }
    let Some(found) = equilibria(context).value else {
        return Vec::new();
    };
    let is_meant = |point: &&Equilibrium| is_meaningful(&context.problem, point);
    let place = |point: &Equilibrium| axes.iter().map(|&axis| point.state[axis]).collect();
    found.points.iter().filter(is_meant).map(place).collect()
}

/// A negative amount solves the equations, but stands for nothing.
pub fn is_meaningful(problem: &Problem, equilibrium: &Equilibrium) -> bool {
    /// A zero may be computed this share of the other values below itself.
    const ROUNDING: f64 = 1e-9;

    let range = range_of(equilibrium.state.iter().copied());
    range.0 >= -ROUNDING * reach(range) || !has_amounts(problem)
}

#[derive(Hash)]
struct VariableRanges(ProblemInput);

impl Request for VariableRanges {
    type Output = Vec<Range>;

    fn compute(&self, cancel: &Cancel) -> Vec<Range> {
        extent::variable_ranges(&self.0.with_cancel(cancel))
    }
}

#[derive(Hash)]
struct SearchRanges(ProblemInput);

impl Request for SearchRanges {
    type Output = Vec<Range>;

    fn compute(&self, cancel: &Cancel) -> Vec<Range> {
        extent::search_ranges(&self.0.with_cancel(cancel))
    }
}

//! The lines on which the conserved totals of the two axes have their values.

use crate::analyze::plane::Plane;
use crate::analyze::totals::Total;
use crate::figure::{Dash, Ink, Pen, Shape};
use crate::solve::Problem;
use crate::views::sheet::Sheet;

/// On a logarithmic axis the line is a curve.
const SEGMENTS: u32 = 64;

pub fn draw(sheet: &mut Sheet, plane: Plane) {
    let context = sheet.context;
    for total in context.totals.shared() {
        let [x_weight, y_weight] = plane.axes.map(|variable| weight_of(total, variable));
        if x_weight == 0.0 || y_weight == 0.0 {
            continue;
        }
        let Some(name) = name_of_line(&context.problem, total, plane) else {
            continue;
        };

        let value = total.value(context.problem.start());
        let line = (0..=SEGMENTS)
            .map(|index| plane.view[0].at(f64::from(index) / f64::from(SEGMENTS)))
            .map(|x| [x, (value - x_weight * x) / y_weight])
            .collect();
        let pen = Pen::new(Ink::Muted, 1.3).dash(Dash::Dotted);
        sheet.draw(&name, pen, Shape::Line(line));
    }
}

fn weight_of(total: &Total, variable: usize) -> f64 {
    let term = total.terms().find(|&(own, _)| own == variable);
    term.map_or(0.0, |(_, weight)| weight)
}

/// If the total has one further term, the line is where that is zero. With more it means nothing.
fn name_of_line(problem: &Problem, total: &Total, plane: Plane) -> Option<String> {
    let others: Vec<usize> = total
        .terms()
        .map(|(variable, _)| variable)
        .filter(|variable| !plane.axes.contains(variable))
        .collect();
    match others[..] {
        [] => Some(total.equation(problem.model(), problem.start())),
        [other] => Some(format!("{} = 0", problem.model().variable_name(other))),
        _ => None,
    }
}

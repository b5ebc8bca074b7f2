//! One variable's rate against itself: the phase line, or per head the growth rate against density.

use super::sheet::fitted_scale;
use super::{Drawn, Sheet};
use crate::analyze::{Point, curve};
use crate::figure::marks::{Click, Ink, Pen, Shape};

pub fn draw(sheet: &mut Sheet, is_per_head: bool) -> Drawn {
    let (context, problem, variable) = (sheet.context, sheet.problem(), sheet.variable());
    let (model, start) = (context.model(), problem.start());
    let name = model.variable_name(variable);
    let height = match (model.is_discrete(), is_per_head) {
        (false, false) => format!("d{name}/dt"),
        (false, true) => format!("growth per head, (d{name}/dt)/{name}"),
        (true, false) => format!("change of {name} in a step"),
        (true, true) => format!("growth per head, ln(next {name}/{name})"),
    };
    sheet.figure.labels = [sheet.described(name), height];
    sheet.abscissa = Some(variable);
    let x = sheet.axis(0, sheet.variable_scale(variable, 0));
    let slice = context.slice(&[variable]);
    let rough = problem.with_tolerance(1e-6);
    let heights = |xs: &[f64]| -> Vec<f64> {
        let values = if model.is_discrete() {
            curve::images(&rough, &slice, 1, xs)
        } else {
            curve::rates(problem, &slice, xs)
        };
        let height = |(value, &at): (f64, &f64)| match (model.is_discrete(), is_per_head) {
            _ if x.is_in_margin(at) || context.is_over_total(&slice, &[at]) => f64::NAN,
            (_, true) if at <= 0.0 => f64::NAN,
            (false, false) => value,
            (false, true) => value / at,
            (true, false) => value - at,
            (true, true) => (value / at).ln(),
        };
        values.into_iter().zip(xs).map(height).collect()
    };
    let grid: Vec<f64> = (0..24)
        .map(|index| x.at((f64::from(index) + 0.5) / 24.0))
        .collect();
    let rates = heights(&grid);
    // Past the last equilibrium a rate plunges; fitting to all of that would flatten what matters.
    let (lowest, highest) = crate::analyze::range_of(
        rates
            .iter()
            .copied()
            .chain(heights(&[x.at(0.022), x.at(0.03)])),
    );
    let (low, high) = if lowest < 0.0 && highest > 0.0 {
        let low = lowest.max(-2.0 * highest).min(0.12 * lowest);
        (low, (highest.min(-20.0 * lowest) * 1.15).max(-0.25 * low))
    } else {
        (lowest.min(-0.15 * highest), highest.max(-0.15 * lowest))
    };
    let y = sheet.axis(1, fitted_scale([low, high].into_iter(), false));
    sheet.draw("", Pen::new(Ink::Muted, 1.0), Shape::Rule(1, 0.0));
    sheet.draw(
        "Rate",
        Pen::new(Ink::Series(variable), 2.2),
        Shape::Line(Vec::clone(
            &context.memo((problem.fingerprint(), variable, is_per_head, x, y), || {
                curve::sample(x, Some(y), heights)
            }),
        )),
    );
    if !context.hides_outcome() && !model.is_discrete() {
        let arrows: Vec<(Point, Point)> = grid
            .iter()
            .zip(rates)
            .step_by(2)
            .map(|(&x, rate)| ([x, 0.0], [rate, 0.0]))
            .collect();
        sheet.draw(
            "Directions",
            Pen::new(Ink::Text, 1.7),
            Shape::Arrows(arrows),
        );
    }
    sheet.remark_on(&slice, "The other variables are held at their starts.");
    if model.has_lags && !model.is_discrete() {
        sheet
            .figure
            .remarks
            .push("Lagged values are set to the present one.".to_owned());
    }
    if slice.is_whole
        && let Some(found) = sheet.receive(context.equilibria(&[(variable, x)]))
    {
        found
            .points
            .iter()
            .filter(|point| !is_per_head || point.state[variable] > 0.0)
            .for_each(|point| sheet.equilibrium(point, [point.state[variable], 0.0]));
    }
    sheet.opacity = 1.0;
    for run in context
        .runs()?
        .iter()
        .filter(|run| run.label.is_none() && run.start.is_some())
    {
        sheet.start(
            [run.problem.start()[variable], 0.0],
            [Some(variable), None],
            run.start,
        );
        sheet.track(&run.orbit, Ink::Text, move |orbit, time| {
            Some([orbit.at(variable, time)?, 0.0])
        });
    }
    sheet.start([start[variable], 0.0], [Some(variable), None], None);
    if !context.hides_outcome() {
        sheet.track(&context.orbit(), Ink::Text, move |orbit, time| {
            Some([orbit.at(variable, time)?, 0.0])
        });
    }
    sheet.figure.click = Click::AddsStart([Some(model.param_count + variable), None]);
    Ok(())
}

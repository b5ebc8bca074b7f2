//! A variable against its own value one lag earlier.

use super::{Drawn, Sheet};
use crate::analyze::field::Field;
use crate::figure::marks::{Ink, Pen, Shape};
use crate::format::typeset;

pub fn draw(sheet: &mut Sheet, lag: &str) -> Drawn {
    let (context, problem, column) = (sheet.context, sheet.problem(), sheet.column());
    let name = context.model().columns(false)[column];
    let lag = if lag.is_empty() {
        let field = Field::of(problem);
        let mut parts = vec![0.0; field.linear_parts.output_count()];
        field
            .linear_parts
            .evaluator(problem.values())
            .eval(&[&[0.0], problem.start()].concat(), &mut parts);
        parts
            .split_off(parts.len() - field.lagged.len())
            .into_iter()
            .filter(|&lag| lag > 0.0)
            .reduce(f64::min)
            .unwrap_or(context.horizon / 100.0)
    } else {
        context.constant(lag)?
    };
    sheet.figure.labels = [
        format!("{name}(t − {})", typeset(lag, 4)),
        format!("{name}(t)"),
    ];
    for run in sheet.runs()? {
        let Some(column) = run.problem.model().column(name) else {
            continue;
        };
        // Both coordinates need their own sampling: either may turn sharply while the other is flat.
        let mut times: Vec<f64> = run
            .orbit
            .times
            .iter()
            .flat_map(|&time| [time, time + lag])
            .collect();
        times.sort_by(f64::total_cmp);
        let place = move |orbit: &crate::solve::Orbit, time: f64| {
            Some([orbit.at(column, time - lag)?, orbit.at(column, time)?])
        };
        let points = times
            .into_iter()
            .filter_map(|time| place(&run.orbit, time))
            .collect();
        let pen = run.pen(Ink::Series(
            column + usize::from(run.label.is_some() && !run.is_ghost),
        ));
        sheet.subject(
            run.label.as_deref().unwrap_or("Orbit"),
            Pen {
                width: 0.75 * pen.width,
                ..pen
            },
            Shape::Path(points),
        );
        if run.label.is_none() {
            sheet.track(&run.orbit, pen.ink, place);
        }
    }
    if column < context.model().dimension()
        && let Some(found) = sheet.receive(context.equilibria(&[]))
    {
        found
            .points
            .iter()
            .for_each(|point| sheet.equilibrium(point, [point.state[column]; 2]));
    }
    Ok(())
}

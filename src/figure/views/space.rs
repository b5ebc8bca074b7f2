//! An orbit in three dimensions, projected from a direction that a drag turns.

use super::sheet::{fitted_scale, joined};
use super::{Drawn, Sheet, phase};
use crate::analyze::{Point, Scale};
use crate::figure::marks::{Ink, Pen, Shape};
use crate::format::typeset;

pub fn draw(sheet: &mut Sheet, names: &[String], turn: f64, tilt: f64) -> Drawn {
    let (model, runs) = (sheet.context.model(), sheet.runs()?);
    let columns = phase::columns(
        model,
        [0, 1, 2].map(|axis| names.get(axis).map_or("", String::as_str)),
    );
    let (all, main) = (model.columns(false), sheet.context.orbit());
    let scales = columns.map(|column| fitted_scale(main.column(column), false));
    let ((turn_sine, turn_cosine), (tilt_sine, tilt_cosine)) =
        (turn.to_radians().sin_cos(), tilt.to_radians().sin_cos());
    let project = move |shares: [f64; 3]| -> Point {
        let [x, y, z] = shares.map(|share| share - 0.5);
        [
            x * turn_cosine - y * turn_sine,
            z * tilt_cosine + (x * turn_sine + y * turn_cosine) * tilt_sine,
        ]
    };
    let place =
        move |values: [f64; 3]| project([0, 1, 2].map(|axis| scales[axis].share(values[axis])));
    sheet.figure.has_axes = false;
    sheet.figure.labels = ["across".to_owned(), "up".to_owned()];
    (0..2).for_each(|axis| _ = sheet.axis(axis, Scale::linear((-0.85, 0.85))));
    let corner = |bits: usize| project([0, 1, 2].map(|axis| (bits >> axis & 1) as f64));
    let edges = (0..8).flat_map(|from| {
        (0..3)
            .filter(move |axis| from >> axis & 1 == 0)
            .map(move |axis| [corner(from), corner(from | 1 << axis)])
    });
    sheet.draw(
        "",
        Pen::new(Ink::Muted, 1.0).faded(0.35),
        Shape::Line(joined(edges)),
    );
    for (axis, (column, scale)) in columns.into_iter().zip(scales).enumerate() {
        let (pen, end) = (Pen::new(Ink::Series(column), 1.8), corner(1 << axis));
        sheet.draw("", pen, Shape::Line(vec![corner(0), end]));
        sheet.draw(
            "",
            pen,
            Shape::Label(end, format!("{} = {}", all[column], typeset(scale.high, 2))),
        );
    }
    for run in &runs {
        let [Some(x), Some(y), Some(z)] =
            columns.map(|column| run.problem.model().column(all[column]))
        else {
            continue;
        };
        let points = (0..run.orbit.len())
            .map(|at| run.orbit.row(at))
            .map(|row| place([row[x], row[y], row[z]]))
            .collect();
        let shape = if model.is_discrete() {
            Shape::Dots(points, crate::figure::marks::Symbol::Disc)
        } else {
            Shape::Line(points)
        };
        sheet.subject(
            run.label.as_deref().unwrap_or("Orbit"),
            Pen {
                width: 1.0,
                ..run.pen(Ink::Text)
            }
            .faded(0.8),
            shape,
        );
        sheet.track(&run.orbit, Ink::Accent, move |orbit, time| {
            Some(place([
                orbit.at(x, time)?,
                orbit.at(y, time)?,
                orbit.at(z, time)?,
            ]))
        });
    }
    if columns.iter().all(|&column| column < model.dimension())
        && let Some(found) = sheet.receive(sheet.context.equilibria(&[]))
    {
        let is_in_box =
            |state: &[f64]| (0..3).all(|axis| scales[axis].contains(state[columns[axis]]));
        found
            .points
            .iter()
            .filter(|point| is_in_box(&point.state))
            .for_each(|point| {
                sheet.equilibrium(point, place(columns.map(|column| point.state[column])))
            });
    }
    Ok(())
}

//! An orbit in three dimensions, projected from a direction that a drag turns.

use crate::analyze::{Point, Scale};
use crate::compute::{self, Run};
use crate::figure::{Ink, Pen, Shape, Symbol, fitted_scale, joined};
use crate::format::typeset;
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::{ViewKind, is_column};
use crate::views::menu::Menu;
use crate::views::parts::{equilibria, orbits, states};
use crate::views::settings;
use crate::views::sheet::Sheet;

/// How far the plot reaches from its centre, in sides of the box: about half its long diagonal.
const REACH: f64 = 0.85;

impl ViewKind for settings::Space {
    fn name(&self) -> &'static str {
        "Orbit in three dimensions"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::space()]
    }

    fn suits(&self, model: &Model) -> bool {
        states::column_count(model) > 2 && self.axes.iter().all(|name| is_column(model, name))
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let runs = orbits::runs(sheet)?;
        let columns = states::columns(sheet.model(), self.names());
        let own = compute::orbit(sheet.context);
        let projection = Projection {
            scales: columns.map(|column| fitted_scale(own.column(column), false)),
            turn: self.turn.to_radians().sin_cos(),
            tilt: self.tilt.to_radians().sin_cos(),
        };

        sheet.figure.has_axes = false;
        sheet.figure.labels = ["across".into(), "up".into()];
        for axis in 0..2 {
            sheet.axis(axis, Scale::linear((-REACH, REACH)));
        }

        let all_names = sheet.model().columns(false);
        let names = columns.map(|column| all_names[column]);
        draw_box(sheet, projection);
        draw_axes(sheet, projection, columns, names);
        for run in &runs {
            draw_run(sheet, projection, run, names);
        }
        draw_equilibria(sheet, projection, columns);
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        let names = form.model.columns(false);
        let mut chosen = self.names().map(str::to_owned);
        for (axis, label) in ["Across", "Back", "Up"].into_iter().enumerate() {
            form.axis(label, axis, &mut chosen[axis], &names);
        }
        if form.has_new_axes() {
            self.axes = chosen.to_vec();
        }
    }
}

impl settings::Space {
    /// Empty where the settings name none.
    fn names(&self) -> [&str; 3] {
        [0, 1, 2].map(|axis| self.axes.get(axis).map_or("", String::as_str))
    }
}

/// A parallel projection of the box that holds the scene's own orbit.
#[derive(Clone, Copy)]
struct Projection {
    scales: [Scale; 3],
    /// The sine and the cosine of each angle.
    turn: (f64, f64),
    tilt: (f64, f64),
}

impl Projection {
    fn of_values(&self, values: [f64; 3]) -> Point {
        self.of_shares([0, 1, 2].map(|axis| self.scales[axis].share(values[axis])))
    }

    /// A corner has one bit for each axis, which is set at its upper end.
    fn of_corner(&self, bits: usize) -> Point {
        self.of_shares([0, 1, 2].map(|axis| (bits >> axis & 1) as f64))
    }

    fn of_shares(&self, shares: [f64; 3]) -> Point {
        let [x, y, z] = shares.map(|share| share - 0.5);
        let (turn_sine, turn_cosine) = self.turn;
        let (tilt_sine, tilt_cosine) = self.tilt;
        let depth = x * turn_sine + y * turn_cosine;
        [
            x * turn_cosine - y * turn_sine,
            z * tilt_cosine + depth * tilt_sine,
        ]
    }
}

fn draw_box(sheet: &mut Sheet, projection: Projection) {
    let mut edges = Vec::new();
    for from in 0..8 {
        for axis in 0..3 {
            let to = from | 1 << axis;
            if to != from {
                edges.push([projection.of_corner(from), projection.of_corner(to)]);
            }
        }
    }
    let pen = Pen::new(Ink::Muted, 1.0).faded(0.35);
    sheet.draw("", pen, Shape::Line(joined(edges)));
}

fn draw_axes(sheet: &mut Sheet, projection: Projection, columns: [usize; 3], names: [&str; 3]) {
    for axis in 0..3 {
        let pen = Pen::new(Ink::Series(columns[axis]), 1.8);
        let end = projection.of_corner(1 << axis);
        sheet.draw("", pen, Shape::Line(vec![projection.of_corner(0), end]));

        let highest = typeset(projection.scales[axis].high, 2);
        let label = format!("{} = {highest}", names[axis]);
        sheet.draw("", pen, Shape::Label(end, label));
    }
}

fn draw_run(sheet: &mut Sheet, projection: Projection, run: &Run, names: [&str; 3]) {
    let [Some(x), Some(y), Some(z)] = names.map(|name| run.problem.model().column(name)) else {
        return;
    };
    let points = (0..run.orbit.len())
        .map(|index| run.orbit.row(index))
        .map(|row| projection.of_values([row[x], row[y], row[z]]))
        .collect();
    let shape = match sheet.model().time() {
        Time::Continuous => Shape::Line(points),
        Time::Discrete => Shape::Dots(points, Symbol::Disc),
    };
    let pen = orbits::pen(run, Ink::Text).width(1.0).faded(0.8);
    sheet.subject(orbits::layer(run), pen, shape);

    orbits::track(sheet, &run.orbit, Ink::Accent, move |orbit, time| {
        let values = [orbit.at(x, time)?, orbit.at(y, time)?, orbit.at(z, time)?];
        Some(projection.of_values(values))
    });
}

/// Those inside the box, if all axes are variables.
fn draw_equilibria(sheet: &mut Sheet, projection: Projection, columns: [usize; 3]) {
    let dimension = sheet.model().dimension();
    if columns.iter().any(|&column| column >= dimension) {
        return;
    }
    let Some(found) = sheet.receive(compute::equilibria(sheet.context)) else {
        return;
    };
    for point in &found.points {
        let values = columns.map(|column| point.state[column]);
        if (0..3).all(|axis| projection.scales[axis].contains(values[axis])) {
            equilibria::draw(sheet, point, projection.of_values(values));
        }
    }
}

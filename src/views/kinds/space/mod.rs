//! An orbit in three dimensions, projected from a direction that a drag turns.

mod projection;

use self::projection::Projection;
use crate::analyze::cycle::Cycle;
use crate::analyze::{Scale, widen};
use crate::compute::{self, Run};
use crate::figure::{Ink, Pen, Shape, Symbol, fitted_scale};
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::solve::Orbit;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::{ViewKind, is_column};
use crate::views::menu::Menu;
use crate::views::parts::{equilibria, orbits, past, portrait, states, tables};
use crate::views::settings;
use crate::views::sheet::{MARGIN, Sheet};

/// Another orbit may widen the box by this many of its sides, or to a variable's range.
const FARTHEST: f64 = 2.0;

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
        let all_names = sheet.model().columns(false);
        let names = columns.map(|column| all_names[column]);
        let scales = [0, 1, 2].map(|axis| side_of_box(sheet, &runs, columns[axis], names[axis]));
        let projection = Projection::new(scales, self.turn, self.tilt);

        draw_box(sheet, projection, names);
        for run in &runs {
            draw_run(sheet, projection, run, names);
        }
        let in_sight = [0, 1, 2].map(|axis| (columns[axis], scales[axis]));
        for orbit in past::orbits(sheet, &runs, &in_sight) {
            let line = projection.line(values_along(&orbit, columns));
            sheet.draw(past::LAYER, past::PEN, Shape::Line(line));
        }
        let dimension = sheet.model().dimension();
        if columns.iter().all(|&column| column < dimension) {
            draw_equilibria(sheet, projection, columns);
            portrait::offer(
                sheet,
                move |state| projection.point(columns.map(|column| state[column])),
                move |cycle| vec![shape_of_cycle(cycle, projection, columns)],
            );
        }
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

/// It holds the scene's own orbit, and the others as far as they do not dwarf it. Compared snapshots
/// all get the same.
fn side_of_box(sheet: &Sheet, runs: &[Run], column: usize, name: &str) -> Scale {
    if !sheet.context.compared_orbits.is_empty() {
        return fitted_scale(orbits::values_in_all(sheet, column), false);
    }
    let own = sheet.orbit_scale(column, false);
    let usual = compute::variable_ranges(sheet.context).get(column).copied();
    let usual = Scale::linear(usual.unwrap_or(own.range()));
    let is_near = |value: &f64| own.padded(FARTHEST).contains(*value) || usual.contains(*value);

    let mut range = own.range();
    for run in runs.iter().filter(|run| !run.is_own()) {
        if let Some(column) = run.problem.model().column(name) {
            range = run.orbit.column(column).filter(is_near).fold(range, widen);
        }
    }
    if range == own.range() {
        own
    } else {
        Scale::linear(range).padded(MARGIN)
    }
}

fn draw_box(sheet: &mut Sheet, projection: Projection, names: [&str; 3]) {
    sheet.figure.has_axes = false;
    sheet.figure.labels = ["across".into(), "up".into()];
    for (axis, scale) in projection.plot_scales().into_iter().enumerate() {
        sheet.axis(axis, scale);
    }

    let pen = Pen::new(Ink::Muted, 1.0);
    sheet.draw("", pen.faded(0.35), Shape::Line(projection.far_edges()));
    for (axis, name) in names.into_iter().enumerate() {
        let ruler = projection.ruler(axis, sheet.described(name));
        sheet.draw("", pen, Shape::Line(ruler.ends.to_vec()));
        sheet.figure.rulers.push(ruler);
    }
}

fn values_along(orbit: &Orbit, columns: [usize; 3]) -> impl Iterator<Item = [f64; 3]> {
    (0..orbit.len()).map(move |index| columns.map(|column| orbit.row(index)[column]))
}

fn draw_run(sheet: &mut Sheet, projection: Projection, run: &Run, names: [&str; 3]) {
    let [Some(x), Some(y), Some(z)] = names.map(|name| run.problem.model().column(name)) else {
        return;
    };
    let values = values_along(&run.orbit, [x, y, z]);
    let shape = shape(sheet.model().time(), projection, values);
    let is_outside = |values| projection.point(values).is_none();
    if run.is_own() && values_along(&run.orbit, [x, y, z]).any(is_outside) {
        sheet.remark("A part of the orbit lies outside the box.");
    }
    let pen = orbits::pen(run, Ink::Text).width(1.0).faded(0.8);
    sheet.subject(orbits::layer(run), pen, shape);
    tables::tabulate_orbit(sheet, orbits::layer(run), run, &run.orbit);

    orbits::track(sheet, &run.orbit, Ink::Accent, move |orbit, time| {
        projection.point([orbit.at(x, time)?, orbit.at(y, time)?, orbit.at(z, time)?])
    });
}

fn shape_of_cycle(cycle: &Cycle, projection: Projection, columns: [usize; 3]) -> Shape {
    let values = cycle
        .states()
        .map(|state| columns.map(|column| state[column]));
    shape(cycle.time, projection, values)
}

/// The part of a curve, or in discrete time the points, inside the box.
fn shape(time: Time, projection: Projection, values: impl Iterator<Item = [f64; 3]>) -> Shape {
    match time {
        Time::Continuous => Shape::Line(projection.line(values)),
        Time::Discrete => {
            let points = values.filter_map(|values| projection.point(values));
            Shape::Dots(points.collect(), Symbol::Disc)
        }
    }
}

/// Those inside the box.
fn draw_equilibria(sheet: &mut Sheet, projection: Projection, columns: [usize; 3]) {
    let Some(found) = sheet.receive(compute::equilibria(sheet.context)) else {
        return;
    };
    let mut drawn = Vec::new();
    for (index, point) in found.points.iter().enumerate() {
        if let Some(place) = projection.point(columns.map(|column| point.state[column])) {
            equilibria::draw(sheet, point, place);
            drawn.push(index);
        }
    }
    tables::tabulate_equilibria(sheet, &found, drawn);
}

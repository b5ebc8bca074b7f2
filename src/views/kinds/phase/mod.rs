//! The phase plane: orbits over the geometry that explains them.
//!
//! Its layers, from the bottom: `basins`, `totals`, the shared `geometry`, `separatrices`, the
//! orbits and their past, cycles, data, equilibria and starts. If its axes flow within a generation, `seasons`
//! draws it instead.

mod basins;
mod seasons;
mod separatrices;
mod totals;

use crate::analyze::Scale;
use crate::analyze::plane::Plane;
use crate::compute::{self, Run};
use crate::figure::{Click, Ink, Pen, Shape, Symbol};
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::views::error::{Drawn, ViewError};
use crate::views::form::Form;
use crate::views::kind::{ViewKind, is_column};
use crate::views::menu::Menu;
use crate::views::parts::{
    cycles, data, equilibria, geometry, orbits, past, portrait, states, tables,
};
use crate::views::settings;
use crate::views::sheet::Sheet;

/// With more free variables than this, projected cycles and separatrices are not drawn.
const MOST_FREE_VARIABLES: usize = 4;
/// An orbit of more points than these is drawn thinner, with smaller dots, or with no line between
/// its dots, so that it does not fill the plot.
const MOST_FOR_THICK_PATH: usize = 20_000;
const MOST_LARGE_DOTS: usize = 500;
const MOST_JOINED_DOTS: usize = 200;

impl ViewKind for settings::Phase {
    fn name(&self) -> &'static str {
        "Phase plane"
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        let model = menu.model();
        if let [(x, _), (y, _), ..] = &model.seasonal[..]
            && model.dimension() == 1
        {
            return vec![Plot::Phase {
                x: x.clone(),
                y: y.clone(),
            }];
        }
        vec![Plot::phase()]
    }

    fn suits(&self, model: &Model) -> bool {
        let has_two_columns = states::column_count(model).max(model.seasonal.len()) > 1;
        has_two_columns && is_column(model, &self.x) && is_column(model, &self.y)
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        if sheet.model().seasonal_column(&self.x).is_some() {
            seasons::draw(sheet, [&self.x, &self.y])
        } else {
            draw_states(sheet, [&self.x, &self.y])
        }
    }

    fn edit(&mut self, form: &mut Form) {
        let model = form.model;
        let names = if model.seasonal_column(&self.x).is_some() {
            model.columns(true)[..model.seasonal.len()].to_vec()
        } else {
            model.columns(false)
        };
        form.axis("Across", 0, &mut self.x, &names);
        form.axis("Up", 1, &mut self.y, &names);
    }

    fn has_state_axes(&self) -> bool {
        true
    }
}

fn draw_states(sheet: &mut Sheet, chosen: [&str; 2]) -> Drawn {
    let context = sheet.context;
    let model = context.model();
    let runs = orbits::runs(sheet)?;
    let columns = states::columns(model, chosen);
    let all_names = model.columns(false);
    let [Some(&x), Some(&y)] = columns.map(|column| all_names.get(column)) else {
        return Err(ViewError::TooFewVariables);
    };
    let names = [x, y];

    let Some(plane) = set_up_axes(sheet, columns, names) else {
        draw_orbits(sheet, &runs, names);
        draw_past(sheet, &runs, columns);
        data::draw_in_plane(sheet, names, Ink::Series(2));
        return Ok(());
    };
    let shows_special_orbits =
        context.totals.free().len() <= MOST_FREE_VARIABLES && !context.hides_outcome;
    let has_separatrices = shows_special_orbits && model.abilities().has_unbroken_orbits;
    portrait::offer_in_plane(sheet, plane.axes);

    basins::draw(sheet, plane);
    totals::draw(sheet, plane);
    geometry::draw(sheet, context, plane);
    draw_orbits(sheet, &runs, names);
    draw_past(sheet, &runs, columns);
    if shows_special_orbits {
        cycles::draw_in_plane(sheet, plane.axes);
    }
    data::draw_in_plane(sheet, names, Ink::Series(2));
    draw_equilibria(sheet, plane, has_separatrices);
    // An orbit that is drawn from a later time does not pass through its start.
    if context.scene.from == 0.0 {
        draw_starts(sheet, &runs, plane);
    }
    Ok(())
}

/// Returns the plane, if the columns are two different variables.
fn set_up_axes(sheet: &mut Sheet, columns: [usize; 2], names: [&str; 2]) -> Option<Plane> {
    sheet.figure.labels = names.map(|name| sheet.described(name));
    let view = [0, 1].map(|axis| sheet.axis(axis, natural_scale(sheet, columns[axis], axis)));

    let dimension = sheet.model().dimension();
    let variables = columns.map(|column| (column < dimension).then_some(column));
    sheet.abscissa = variables[0];
    let starts = variables.map(|variable| Some(sheet.start_of(variable?)));
    sheet.figure.click = Click::AddsStart(starts);

    let axes = [variables[0]?, variables[1]?];
    (axes[0] != axes[1]).then_some(Plane { axes, view })
}

/// A variable's range, if that is declared or the plane is the whole state space; else the orbit's.
fn natural_scale(sheet: &Sheet, column: usize, axis: usize) -> Scale {
    let context = sheet.context;
    if let Some(variable) = context.model().variables().get(column)
        && (variable.range.is_some() || context.totals.free().len() <= 2)
    {
        return sheet.variable_scale(column, axis);
    }
    sheet.orbit_scale(column, sheet.is_log(axis))
}

fn draw_orbits(sheet: &mut Sheet, runs: &[Run], names: [&str; 2]) {
    for run in runs {
        let model = run.problem.model();
        let [Some(x), Some(y)] = names.map(|name| model.column(name)) else {
            continue;
        };
        match model.time() {
            Time::Continuous => draw_path(sheet, run, [x, y]),
            Time::Discrete => draw_steps(sheet, run, [x, y]),
        }
        tables::tabulate_orbit(sheet, orbits::layer(run), run, &run.orbit);
        if !run.is_overlay() {
            orbits::track(sheet, &run.orbit, Ink::Text, move |orbit, time| {
                Some([orbit.at(x, time)?, orbit.at(y, time)?])
            });
        }
    }
}

fn draw_past(sheet: &mut Sheet, runs: &[Run], columns: [usize; 2]) {
    let in_sight = [0, 1].map(|axis| (columns[axis], sheet.figure.scales[axis]));
    for orbit in past::orbits(sheet, runs, &in_sight) {
        let points = orbits::in_plane(&orbit, columns);
        sheet.draw(past::LAYER, past::PEN, Shape::Path(points));
    }
}

fn draw_path(sheet: &mut Sheet, run: &Run, columns: [usize; 2]) {
    let points = orbits::in_plane(&run.orbit, columns);
    let is_long = points.len() > MOST_FOR_THICK_PATH;
    let pen = orbits::pen(run, Ink::Text);
    let width = pen.width * if is_long { 0.45 } else { 0.8 };
    sheet.subject(orbits::layer(run), pen.width(width), Shape::Path(points));
}

fn draw_steps(sheet: &mut Sheet, run: &Run, columns: [usize; 2]) {
    let points = orbits::in_plane(&run.orbit, columns);
    let layer = orbits::layer(run);
    let is_long = points.len() > MOST_LARGE_DOTS;
    let pen = orbits::pen(run, Ink::Text).width(if is_long { 1.1 } else { 2.4 });
    let links = if points.len() > MOST_JOINED_DOTS {
        Vec::new()
    } else {
        points.clone()
    };

    sheet.subject(layer, pen, Shape::Dots(points, Symbol::Disc));
    let faint = Pen::new(Ink::Text, 0.8).faded(0.3);
    sheet.draw(layer, faint, Shape::Line(links));
}

fn draw_equilibria(sheet: &mut Sheet, plane: Plane, with_separatrices: bool) {
    let in_view = [0, 1].map(|axis| (plane.axes[axis], plane.view[axis]));
    let latest = compute::equilibria_in_view(sheet.context, sheet.index, &in_view);
    let Some(found) = sheet.receive(latest) else {
        return;
    };
    if with_separatrices {
        separatrices::draw(sheet, plane, &found);
    }
    for point in &found.points {
        let place = plane.axes.map(|variable| point.state[variable]);
        equilibria::draw(sheet, point, place);
    }
    tables::tabulate_equilibria(sheet, &found, (0..found.points.len()).collect());
    sheet.undim();
}

fn draw_starts(sheet: &mut Sheet, runs: &[Run], plane: Plane) {
    let variables = plane.axes.map(Some);
    let place = |start: &[f64]| plane.axes.map(|variable| start[variable]);
    for run in runs {
        if let Some(index) = run.further_start() {
            orbits::draw_start(sheet, place(run.problem.start()), variables, Some(index));
        }
    }
    orbits::draw_start(sheet, place(sheet.problem().start()), variables, None);
}

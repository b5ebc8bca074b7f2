//! A variable against its own value one lag earlier.

use crate::analyze::Point;
use crate::analyze::cycle::Cycle;
use crate::compute::{self, Run};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Ink, Shape, value_at};
use crate::format::typeset;
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::solve::Orbit;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::{cycles, equilibria, expressions, lags, orbits, portrait, tables};
use crate::views::settings;
use crate::views::sheet::Sheet;

impl ViewKind for settings::Delay {
    fn name(&self) -> &'static str {
        "Delay portrait"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::Delay { lag: String::new() }]
    }

    fn suits(&self, model: &Model) -> bool {
        model.time() == Time::Continuous
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let context = sheet.context;
        let column = sheet.column();
        let name = context.model().columns(false)[column];
        let lag = if self.lag.is_empty() {
            lags::usual(&context.problem, context.horizon)
        } else {
            context.constant(&self.lag)?
        };
        sheet.figure.labels = [
            format!("{name}(t − {})", typeset(lag, 4)).into(),
            format!("{name}(t)").into(),
        ];

        let columns = [Name::derived(name, "lagged"), Name::of(name)];
        sheet.figure.name_columns(columns.clone());

        for run in orbits::runs(sheet)? {
            if let Some(column) = run.problem.model().column(name) {
                draw_run(sheet, &run, column, lag);
                tabulate(sheet, &run, column, lag, columns.clone());
            }
        }
        if column >= context.model().dimension() {
            return Ok(());
        }

        portrait::offer(
            sheet,
            move |state| Some([state[column]; 2]),
            move |cycle| vec![Shape::Line(cycle_points(cycle, column, lag))],
        );
        // Here lies the phase plane of a delay equation.
        if context.model().abilities().has_memory && !context.hides_outcome {
            cycles::draw(sheet, |cycle| cycle_points(cycle, column, lag));
        }
        if let Some(found) = sheet.receive(compute::equilibria(context)) {
            for point in &found.points {
                equilibria::draw(sheet, point, [point.state[column]; 2]);
            }
        }
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        let fault = expressions::fault_of_constant(form.model, &self.lag);
        form.checked_formula("Lag", &mut self.lag, "automatic", fault);
        form.variable();
    }
}

/// At the samples of both coordinates, as for an orbit.
fn cycle_points(cycle: &Cycle, variable: usize, lag: f64) -> Vec<Point> {
    let own_times = cycle.times.iter();
    let pairs = own_times.map(|&time| [time, (time + lag).rem_euclid(cycle.period)]);
    let mut times: Vec<f64> = pairs.flatten().collect();
    times.sort_by(f64::total_cmp);
    let place = |time: f64| [time - lag, time].map(|time| value_at(cycle, variable, time));
    times.into_iter().map(place).collect()
}

fn draw_run(sheet: &mut Sheet, run: &Run, column: usize, lag: f64) {
    let place = move |orbit: &Orbit, time: f64| {
        Some([orbit.at(column, time - lag)?, orbit.at(column, time)?])
    };
    // Each coordinate needs its own sampling: either may turn sharply while the other is flat.
    let own_times = run.orbit.times.iter();
    let mut times: Vec<f64> = own_times.flat_map(|&time| [time, time + lag]).collect();
    times.sort_by(f64::total_cmp);
    let points = times
        .into_iter()
        .filter_map(|time| place(&run.orbit, time))
        .collect();

    let ink = Ink::Series(column + usize::from(run.is_rival()));
    let pen = orbits::pen(run, ink);
    let thinner = pen.width(0.75 * pen.width);
    sheet.subject(orbits::layer(run), thinner, Shape::Path(points));
    if !run.is_overlay() {
        orbits::track(sheet, &run.orbit, ink, place);
    }
}

fn tabulate(sheet: &mut Sheet, run: &Run, column: usize, lag: f64, [lagged, present]: [Name; 2]) {
    let orbit = run.orbit.clone();
    let layer = orbits::layer(run).to_owned();
    let start = tables::start_number(run);
    let time = Name::time(sheet.model());
    sheet.figure.tabulate(&[orbits::layer(run)], move || {
        let earlier = orbit.times.iter().map(|time| orbit.at(column, time - lag));
        let rows = Rows::curve(&layer)
            .all("start", start)
            .each(&time, orbit.times.iter().copied())
            .each(&present, orbit.column(column))
            .each(&lagged, earlier);
        vec![rows]
    });
}

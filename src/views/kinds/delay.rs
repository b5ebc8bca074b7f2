//! A variable against its own value one lag earlier.

use crate::analyze::field::Field;
use crate::compute::{self, Context, Run};
use crate::figure::{Ink, Shape};
use crate::format::typeset;
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::solve::Orbit;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::{equilibria, orbits};
use crate::views::settings;
use crate::views::sheet::Sheet;

/// A model without a lag of its own is shown with one that goes this many times into its horizon.
const LAGS_IN_HORIZON: f64 = 100.0;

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
            usual_lag(context)
        } else {
            context.constant(&self.lag)?
        };
        sheet.figure.labels = [
            format!("{name}(t − {})", typeset(lag, 4)).into(),
            format!("{name}(t)").into(),
        ];

        for run in orbits::runs(sheet)? {
            if let Some(column) = run.problem.model().column(name) {
                draw_run(sheet, &run, column, lag);
            }
        }
        if column < context.model().dimension()
            && let Some(found) = sheet.receive(compute::equilibria(context))
        {
            for point in &found.points {
                equilibria::draw(sheet, point, [point.state[column]; 2]);
            }
        }
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.formula("Lag", &mut self.lag);
        form.variable();
    }
}

/// The model's shortest lag, at its start.
fn usual_lag(context: &Context) -> f64 {
    let problem = &context.problem;
    let field = Field::of(problem);
    let time_and_state = [&[0.0], problem.start()].concat();
    let mut outputs = vec![0.0; field.linear_parts.output_count()];
    let mut evaluator = field.linear_parts.evaluator(problem.values());
    evaluator.eval(&time_and_state, &mut outputs);

    // The lags are the last of the outputs.
    let lags = &outputs[outputs.len() - field.lagged.len()..];
    let positive = lags.iter().copied().filter(|&lag| lag > 0.0);
    let shortest = positive.reduce(f64::min);
    shortest.unwrap_or(context.horizon / LAGS_IN_HORIZON)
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

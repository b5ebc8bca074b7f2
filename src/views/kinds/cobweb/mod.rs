//! The cobweb of a map: the graph of one variable's next value, and the orbit's staircase on it.
//! `rows` gives the staircase's numbers.

mod rows;

use crate::analyze::cycle::Cycle;
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::totals::Slice;
use crate::analyze::{Point, Scale, curve};
use crate::compute::{self, ProblemInput, Request, Run, Shared};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Click, Ink, Pen, Shape, Symbol, joined};
use crate::format::{superscript, typeset};
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::solve::Cancel;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::{equilibria, orbits, portrait, states, tables, web};
use crate::views::settings;
use crate::views::sheet::Sheet;

const CYCLES: &str = "Cycles";
const MOST_ITERATE: usize = 12;
/// Longer cycles are not sought where each step integrates a season.
const LONGEST_COSTLY_PERIOD: usize = 4;
/// Enough for a curve on a screen, where each step integrates a season.
const SEASON_TOLERANCE: f64 = 1e-5;

impl ViewKind for settings::Cobweb {
    fn name(&self) -> &'static str {
        "Cobweb"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::Cobweb { iterate: 1 }]
    }

    fn suits(&self, model: &Model) -> bool {
        model.time() == Time::Discrete
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let context = sheet.context;
        let cobweb = Cobweb {
            variable: sheet.variable(),
            iterate: self.iterate.clamp(1, MOST_ITERATE),
            generation: context.scene.moment.map(f64::floor),
        };
        let [x, y] = cobweb.set_up_axes(sheet);
        let slice = cobweb.slice(sheet);
        let graph = cobweb.draw_graph(sheet, &slice, [x, y]);

        for run in orbits::runs(sheet)? {
            cobweb.draw_run(sheet, &run);
        }
        if context.hides_outcome {
            cobweb.draw_start(sheet, context.problem.start(), None);
        }

        let generation = cobweb.generation.unwrap_or(0.0);
        let if_held = format!("The other variables are held at generation {generation}.");
        states::remark_on_others(sheet, &slice, &if_held);
        if !slice.is_whole {
            draw_crossings(sheet, &graph, x);
        } else if context.model().abilities().has_equilibria {
            cobweb.draw_fixed_points(sheet, x);
            cobweb.draw_periodic_points(sheet);
        }
        portrait::offer(
            sheet,
            move |state| Some([state[cobweb.variable]; 2]),
            move |cycle| cobweb.shapes_of(cycle),
        );
        sheet.figure.click = Click::Sets([Some(sheet.start_of(cobweb.variable)), None]);
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.count("steps at a time", &mut self.iterate, MOST_ITERATE);
        form.variable();
    }

    fn has_state_axes(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy)]
struct Cobweb {
    variable: usize,
    /// How many steps the graph takes at a time.
    iterate: usize,
    /// The one that playback stands at.
    generation: Option<f64>,
}

impl Cobweb {
    fn set_up_axes(self, sheet: &mut Sheet) -> [Scale; 2] {
        let name = sheet.model().variable_name(self.variable);
        let height = match self.iterate {
            1 => format!("next {name}"),
            steps => format!("{name} after {steps} steps"),
        };
        sheet.figure.labels = [sheet.described(name), height.into()];
        sheet.figure.name_columns(self.columns(sheet.model()));
        sheet.abscissa = Some(self.variable);

        let x = sheet.axis(0, sheet.variable_scale(self.variable, 0));
        let natural = if sheet.view.y.log.is_none_or(|log| log == x.log) {
            x
        } else {
            sheet.variable_scale(self.variable, 1)
        };
        [x, sheet.axis(1, natural)]
    }

    fn columns(self, model: &Model) -> [Name; 2] {
        let name = model.variable_name(self.variable);
        let suffix = match self.iterate {
            1 => "next".to_owned(),
            steps => format!("after {steps}"),
        };
        [Name::of(name), Name::derived(name, &suffix)]
    }

    /// A cycle's points on the diagonal, and the staircase from each to the one that it leads to.
    fn shapes_of(self, cycle: &Cycle) -> Vec<Shape> {
        let states = cycle.states().skip(1);
        let values: Vec<f64> = states.map(|state| state[self.variable]).collect();
        let step = |(index, &from): (usize, &f64)| {
            let to = values[(index + self.iterate) % values.len()];
            [[from, from], [from, to], [to, to]]
        };
        let points = values.iter().map(|&value| [value; 2]).collect();
        vec![
            Shape::Line(joined(values.iter().enumerate().map(step))),
            Shape::Dots(points, Symbol::Disc),
        ]
    }

    /// The other variables are held as they are in the generation on show.
    fn slice(self, sheet: &Sheet) -> Slice {
        let context = sheet.context;
        let orbit = compute::orbit(context);
        let mut held = context.problem.start().to_vec();
        if let Some(generation) = self.generation {
            for (variable, value) in held.iter_mut().enumerate() {
                *value = orbit.at(variable, generation).unwrap_or(*value);
            }
        }
        Slice::new(&context.totals, &held, &[self.variable])
    }

    fn draw_graph(self, sheet: &mut Sheet, slice: &Slice, view: [Scale; 2]) -> Shared<Vec<Point>> {
        let context = sheet.context;
        let graph = context.quick(SampleMap {
            problem: context.parameters_without([sheet.start_of(self.variable)]),
            slice: slice.clone(),
            iterate: self.iterate,
            view,
        });
        if graph.iter().all(|point| point[1].is_nan()) {
            sheet.fault("the map could not be computed anywhere in this range");
        }

        web::draw_diagonal(sheet, view[0]);
        let layer = match self.iterate {
            1 => "Map".to_owned(),
            steps => format!("Map{}", superscript(&steps.to_string())),
        };
        let pen = Pen::new(Ink::Series(self.variable), 2.2);
        sheet.draw(&layer, pen, Shape::Line(graph.to_vec()));

        let columns = self.columns(sheet.model());
        let points = graph.clone();
        sheet.figure.tabulate(&[&layer.clone()], move || {
            // In the margin below zero the map may plunge, far out of the picture.
            let first = points.partition_point(|point| view[0].is_in_margin(point[0]));
            Rows::curves(&layer, &columns, &points[first..])
        });
        graph
    }

    fn draw_run(self, sheet: &mut Sheet, run: &Run) {
        let name = sheet.model().variable_name(self.variable);
        let Some(column) = run.problem.model().column(name) else {
            return;
        };
        let stride = self.iterate as f64;
        let last_time = self.generation.unwrap_or(f64::INFINITY) + stride;
        let count = run.orbit.times.partition_point(|&time| time <= last_time);
        let played = run.orbit.column(column).take(count);
        let values: Vec<f64> = played.step_by(self.iterate).collect();
        let pen = orbits::pen(run, Ink::Text).width(1.1);
        web::draw_staircase(sheet, orbits::layer(run), pen, &values);
        self.tabulate_run(sheet, run, column, count);

        if !run.is_overlay() {
            orbits::track(sheet, &run.orbit, Ink::Text, move |orbit, time| {
                let now = time.floor();
                Some([orbit.at(column, now)?, orbit.at(column, now + stride)?])
            });
            self.draw_start(sheet, run.problem.start(), run.further_start());
        }
    }

    /// Of the orbit's first `count` states.
    fn tabulate_run(self, sheet: &mut Sheet, run: &Run, column: usize, count: usize) {
        let columns = self.columns(sheet.model());
        let orbit = run.orbit.clone();
        let layer = orbits::layer(run).to_owned();
        let time = Name::time(sheet.model());
        let start = tables::start_number(run);
        let has_further_starts = !sheet.context.scene.starts.is_empty();
        sheet.figure.tabulate(&[orbits::layer(run)], move || {
            let steps = orbit.times.iter().copied().zip(orbit.column(column));
            let steps: Vec<(f64, f64)> = steps.take(count).step_by(self.iterate).collect();
            let rows = rows::of_staircase(Rows::curve(&layer), &columns, &time, &steps);
            vec![if has_further_starts {
                rows.all("start", start)
            } else {
                rows
            }]
        });
    }

    fn draw_start(self, sheet: &mut Sheet, start: &[f64], further_start: Option<usize>) {
        let point = [start[self.variable]; 2];
        orbits::draw_start(sheet, point, [Some(self.variable), None], further_start);
    }

    fn draw_fixed_points(self, sheet: &mut Sheet, x: Scale) {
        let latest = compute::equilibria_in_view(sheet.context, sheet.index, &[(self.variable, x)]);
        if let Some(found) = sheet.receive(latest) {
            for point in &found.points {
                equilibria::draw(sheet, point, [point.state[self.variable]; 2]);
            }
        }
    }

    /// The other crossings of the diagonal: cycles whose period divides the iterate.
    fn draw_periodic_points(self, sheet: &mut Sheet) {
        let longest = if sheet.model().abilities().is_exact {
            self.iterate
        } else {
            LONGEST_COSTLY_PERIOD
        };
        for period in (2..=longest).filter(|&period| self.iterate.is_multiple_of(period)) {
            let Some(found) = sheet.receive(compute::periodic_points(sheet.context, period)) else {
                continue;
            };
            for point in &found.points {
                let value = point.state[self.variable];
                let text = format!(
                    "On a cycle of period {period} at {}\nMultiplier: {}",
                    typeset(value, 7),
                    typeset(point.roots[0].re, 4)
                );
                let symbol = Symbol::stable(point.is_stable);
                let pen = Pen::new(Ink::Cycle, 4.2).stable(point.is_stable);
                sheet.spot(CYCLES, pen, symbol, [value; 2], text);
            }

            let columns = self.columns(sheet.model());
            sheet.figure.tabulate(&[CYCLES], move || {
                let row = |point: &Equilibrium| {
                    Rows::points(CYCLES)
                        .coordinates(&columns, &[[point.state[self.variable]; 2]])
                        .stability(point.is_stable)
                        .all("period", period)
                };
                found.points.iter().map(row).collect()
            });
        }
    }
}

/// Where the graph of a slice meets the diagonal. These are fixed points only while the other
/// variables are held.
fn draw_crossings(sheet: &mut Sheet, graph: &[Point], x: Scale) {
    for pair in graph.windows(2) {
        let [x0, y0] = pair[0];
        let [x1, y1] = pair[1];
        let crosses = (y0 - x0) * (y1 - x1) < 0.0;
        if !crosses || !x.contains(x0) {
            continue;
        }

        let slope = (y1 - y0) / (x1 - x0);
        let value = x0 + (y0 - x0) / (1.0 - slope);
        let text = format!(
            "Fixed point of this slice near {}\nSlope: about {}",
            typeset(value, 3),
            typeset(slope, 2)
        );
        equilibria::draw_spot(sheet, Symbol::stable(slope.abs() < 1.0), [value; 2], text);
    }
}

#[derive(Hash)]
struct SampleMap {
    problem: ProblemInput,
    slice: Slice,
    iterate: usize,
    view: [Scale; 2],
}

impl Request for SampleMap {
    type Output = Vec<Point>;

    fn compute(&self, cancel: &Cancel) -> Vec<Point> {
        let problem = self.problem.with_cancel(cancel);
        let rough = problem.with_tolerance(SEASON_TOLERANCE);
        let images = |xs: &[f64]| curve::images(&rough, &self.slice, self.iterate, xs);
        curve::sample(self.view[0], Some(self.view[1]), images)
    }
}

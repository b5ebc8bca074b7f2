//! One variable's rate against itself, in all or per head, with its equilibria and starts.

use super::{equilibria, orbits, states};
use crate::analyze::{Point, Range, Scale, curve, range_of};
use crate::compute::{self, PossibleStates, ProblemInput, Request};
use crate::figure::numbers::Name;
use crate::figure::{Click, Ink, Label, Pen, Shape, fitted_scale};
use crate::language::Time;
use crate::solve::{Cancel, Orbit, Problem};
use crate::views::error::Drawn;
use crate::views::sheet::Sheet;

/// The vertical axis is fitted to the rates at this many points. Every other one has an arrow.
const GRID_POINTS: u32 = 24;
/// It is also fitted at these shares of the horizontal axis, just inside its left margin.
const NEAR_LEFT_EDGE: [f64; 2] = [0.022, 0.03];
/// Enough for a curve on a screen, where each step of a map integrates a season.
const SEASON_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Rate {
    Total,
    PerHead,
}

pub fn draw(sheet: &mut Sheet, rate: Rate) -> Drawn {
    let context = sheet.context;
    let abilities = context.model().abilities();
    let variable = sheet.variable();
    let name = context.model().variable_name(variable);
    let height = height_label(abilities.time, rate, name);
    sheet.figure.labels = [sheet.described(name), height];
    let column = height_column(abilities.time, rate, name);
    sheet.figure.name_columns([Name::of(name), column]);
    sheet.abscissa = Some(variable);

    let x = sheet.axis(0, sheet.variable_scale(variable, 0));
    let function = RateFunction {
        states: compute::possible_states(context, &[variable]),
        rate,
        x,
    };
    draw_graph(sheet, &function);

    let slice = &function.states.slice;
    states::remark_on_others(
        sheet,
        slice,
        "The other variables are held at their starts.",
    );
    if abilities.has_memory {
        sheet.remark("Lagged values are set to the present one.");
    }
    if slice.is_whole {
        draw_equilibria(sheet, rate, x);
    }
    draw_starts(sheet)
}

fn height_label(time: Time, rate: Rate, name: &str) -> Label {
    let (symbol, meaning) = match (time, rate) {
        (Time::Continuous, Rate::Total) => (format!("d{name}/dt"), ""),
        (Time::Continuous, Rate::PerHead) => (format!("(d{name}/dt)/{name}"), "growth per head"),
        (Time::Discrete, Rate::Total) => (format!("Δ{name}"), "change in a step"),
        (Time::Discrete, Rate::PerHead) => (format!("ln(next {name}/{name})"), "growth per head"),
    };
    Label::new(&symbol, meaning)
}

fn height_column(time: Time, rate: Rate, name: &str) -> Name {
    let suffix = match (time, rate) {
        (Time::Continuous, Rate::Total) => "rate",
        (Time::Discrete, Rate::Total) => "change",
        (_, Rate::PerHead) => "growth",
    };
    Name::derived(name, suffix)
}

fn draw_graph(sheet: &mut Sheet, function: &RateFunction) {
    let context = sheet.context;
    let x = function.x;
    let grid: Vec<f64> = (0..GRID_POINTS)
        .map(|index| x.at((f64::from(index) + 0.5) / f64::from(GRID_POINTS)))
        .collect();
    let on_grid = function.at(&context.problem, &grid);
    let near_edge = function.at(&context.problem, &NEAR_LEFT_EDGE.map(|share| x.at(share)));
    let (low, high) = range_to_show(range_of(on_grid.iter().copied().chain(near_edge)));
    let y = sheet.axis(1, fitted_scale([low, high], false));

    let graph = context.quick(SampleRates {
        problem: context.whole_problem(),
        function: function.clone(),
        y,
    });
    sheet.draw("", Pen::new(Ink::Muted, 1.0), Shape::Rule(1, 0.0));
    let pen = Pen::new(Ink::Series(sheet.variable()), 2.2);
    sheet.draw("Rate", pen, Shape::Line(graph.to_vec()));

    // A map jumps, so arrows along the axis would mislead.
    if !context.hides_outcome && context.model().time() == Time::Continuous {
        let rates = grid.iter().zip(on_grid).step_by(2);
        let arrows = rates.map(|(&x, rate)| ([x, 0.0], [rate, 0.0])).collect();
        let pen = Pen::new(Ink::Text, 1.7);
        sheet.draw("Directions", pen, Shape::Arrows(arrows));
        // They only repeat the sign of the rate.
        sheet.figure.tabulate(&["Directions"], Vec::new);
    }
}

/// Past the last equilibrium a rate plunges, and fitting to all of that would flatten what matters.
/// Both signs always get some room.
fn range_to_show((lowest, highest): Range) -> Range {
    /// The deepest that is shown, in heights of the peak; but at least this share of the plunge.
    const MOST_DEPTH: f64 = 2.0;
    const LEAST_OF_PLUNGE: f64 = 0.12;
    /// The highest that is shown, in depths of the plunge; but at least this share of the depth.
    const MOST_HEIGHT: f64 = 20.0;
    const LEAST_HEIGHT: f64 = 0.25;
    const HEADROOM: f64 = 1.15;
    /// The room for the other sign, if the rate has only one.
    const OTHER_SIGN: f64 = 0.15;

    if lowest < 0.0 && highest > 0.0 {
        let low = lowest.max(-MOST_DEPTH * highest);
        let low = low.min(LEAST_OF_PLUNGE * lowest);
        let high = highest.min(-MOST_HEIGHT * lowest) * HEADROOM;
        (low, high.max(-LEAST_HEIGHT * low))
    } else {
        let low = lowest.min(-OTHER_SIGN * highest);
        (low, highest.max(-OTHER_SIGN * lowest))
    }
}

fn draw_equilibria(sheet: &mut Sheet, rate: Rate, x: Scale) {
    let variable = sheet.variable();
    let latest = compute::equilibria_in_view(sheet.context, sheet.index, &[(variable, x)]);
    if let Some(found) = sheet.receive(latest) {
        for point in &found.points {
            let value = point.state[variable];
            if rate == Rate::Total || value > 0.0 {
                equilibria::draw(sheet, point, [value, 0.0]);
            }
        }
    }
    sheet.undim();
}

fn draw_starts(sheet: &mut Sheet) -> Drawn {
    let context = sheet.context;
    let variable = sheet.variable();
    let variables = [Some(variable), None];
    let on_axis = move |orbit: &Orbit, time| Some([orbit.at(variable, time)?, 0.0]);

    for run in compute::runs(context)? {
        if let Some(index) = run.further_start() {
            let start = [run.problem.start()[variable], 0.0];
            orbits::draw_start(sheet, start, variables, Some(index));
            orbits::track(sheet, &run.orbit, Ink::Text, on_axis);
        }
    }

    let start = [context.problem.start()[variable], 0.0];
    orbits::draw_start(sheet, start, variables, None);
    if !context.hides_outcome {
        orbits::track(sheet, &compute::orbit(context), Ink::Text, on_axis);
    }
    sheet.figure.click = Click::AddsStart([Some(sheet.start_of(variable)), None]);
    Ok(())
}

#[derive(Clone, Hash)]
struct RateFunction {
    states: PossibleStates,
    rate: Rate,
    x: Scale,
}

impl RateFunction {
    /// NaN where there is no such state.
    fn at(&self, problem: &Problem, xs: &[f64]) -> Vec<f64> {
        let slice = &self.states.slice;
        let time = problem.model().time();
        let values = match time {
            Time::Continuous => curve::rates(problem, slice, xs),
            Time::Discrete => {
                curve::images(&problem.with_tolerance(SEASON_TOLERANCE), slice, 1, xs)
            }
        };
        let pairs = xs.iter().zip(values);
        pairs
            .map(|(&x, value)| self.height(time, x, value))
            .collect()
    }

    /// `value` is a flow's rate at `x`, or a map's image of it.
    fn height(&self, time: Time, x: f64, value: f64) -> f64 {
        let has_no_heads = self.rate == Rate::PerHead && x <= 0.0;
        if self.x.is_in_margin(x) || !self.states.contains(&[x]) || has_no_heads {
            return f64::NAN;
        }
        match (time, self.rate) {
            (Time::Continuous, Rate::Total) => value,
            (Time::Continuous, Rate::PerHead) => value / x,
            (Time::Discrete, Rate::Total) => value - x,
            (Time::Discrete, Rate::PerHead) => (value / x).ln(),
        }
    }
}

#[derive(Hash)]
struct SampleRates {
    problem: ProblemInput,
    function: RateFunction,
    y: Scale,
}

impl Request for SampleRates {
    type Output = Vec<Point>;

    fn compute(&self, cancel: &Cancel) -> Vec<Point> {
        let problem = self.problem.with_cancel(cancel);
        let rates = |xs: &[f64]| self.function.at(&problem, xs);
        curve::sample(self.function.x, Some(self.y), rates)
    }
}

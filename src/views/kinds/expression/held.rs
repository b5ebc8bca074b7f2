//! The graphs of expressions along one variable or parameter, with all else held.

use std::cell::RefCell;

use super::curves::{self, Curves};
use crate::analyze::expression::Observer;
use crate::analyze::structure::has_amounts;
use crate::analyze::{Point, Range, Scale, curve, range_of, width};
use crate::compute::{ProblemInput, Request};
use crate::figure::{Shape, fitted_scale};
use crate::format::{listed, typeset};
use crate::language::{Model, Term};
use crate::solve::Cancel;
use crate::views::error::Drawn;
use crate::views::parts::expressions;
use crate::views::sheet::Sheet;

/// The vertical axis is fitted to this many even intervals.
const INTERVALS: usize = 200;
/// An extreme value is looked at more closely this many times, each over this many intervals.
const CLOSER_LOOKS: usize = 7;
const CLOSER_INTERVALS: usize = 16;
/// It is a pole if it then lies this many heights of the graph beyond it.
const POLE_HEIGHTS: f64 = 100.0;
/// Or if no more samples than these come within the square of that factor of it.
const MOST_IN_SPIKE: usize = 12;
/// Along an amount, the axis goes this many times as far below zero as above…
const DEEPEST_FALL: f64 = 1.5;
/// …for a graph that rises above zero by at least this share of its fall.
const LEAST_HUMP: f64 = 1e-3;
const MOST_HELD_NAMED: usize = 4;

pub fn draw(sheet: &mut Sheet, curves: &Curves) -> Drawn {
    let context = sheet.context;
    let model = context.model();
    let terms = expressions::parse_all(model, &curves.texts)?;
    curves.name_axis(sheet, "");
    remark_on_held(sheet, &terms, curves.quantity);

    let mut shown = Vec::new();
    for (text, (layer, pen)) in curves.texts.iter().zip(curves.layers(model)) {
        if sheet.offers(&layer, true, pen) {
            let graph = Graph {
                problem: ProblemInput::without(&context.problem, [curves.quantity]),
                text: text.clone(),
                quantity: curves.quantity,
                scale: curves.scale,
            };
            shown.push((graph, layer, pen));
        }
    }

    let is_log = sheet.is_log(1);
    let measure = |graph: &Graph| *context.quick(MeasureGraph(graph.clone(), is_log));
    let mut ranges: Vec<Range> = shown.iter().map(|(graph, ..)| measure(graph)).collect();
    if sheet.abscissa.is_some() && sheet.view.x.range.is_none() && has_amounts(&context.problem) {
        cut_deep_falls(&mut ranges);
    }
    let height = curves::fit_height(sheet, &ranges);
    for (graph, layer, pen) in shown {
        let points = context.quick(SampleGraph(graph, height));
        if !points.iter().any(|point| point[1].is_finite()) {
            sheet.remark(format!("{layer} has no value on this range."));
        }
        sheet.subject(&layer, pen, Shape::Line(points.to_vec()));
    }
    Ok(())
}

/// Growth falls ever further beyond the carrying capacity, which would flatten its hump.
fn cut_deep_falls(ranges: &mut [Range]) {
    let peak = ranges.iter().map(|range| range.1).fold(0.0, f64::max);
    for (low, high) in ranges {
        if *high > LEAST_HUMP * -*low && *low < -DEEPEST_FALL * peak {
            *low = -DEEPEST_FALL * peak;
        }
    }
}

/// Names only what the expressions depend on.
fn remark_on_held(sheet: &mut Sheet, terms: &[Term], quantity: usize) {
    let problem = sheet.problem();
    let model = problem.model();
    let mut held = held_variables(model, terms);
    held.retain(|&variable| sheet.start_of(variable) != quantity);

    let with_value = |name: &str, value: f64| format!("{name} = {}", typeset(value, 4));
    let named = held.iter().take(MOST_HELD_NAMED);
    let mut parts: Vec<String> = named
        .map(|&variable| with_value(model.variable_name(variable), problem.start()[variable]))
        .collect();
    if held.len() > MOST_HELD_NAMED {
        parts.push("the other variables".to_owned());
    }
    if terms
        .iter()
        .any(|term| model.depends_on_time(term) && !model.is_seasonal(term))
    {
        parts.push(with_value("t", model.clock.origin));
    }
    if !parts.is_empty() {
        let whose = if parts.len() == 1 {
            "its start"
        } else {
            "their starts"
        };
        sheet.remark(format!("Held at {whose}: {}.", listed(&parts)));
    }
}

fn held_variables(model: &Model, terms: &[Term]) -> Vec<usize> {
    // A season depends on all that it starts from.
    if terms.iter().any(|term| model.is_seasonal(term)) {
        return (0..model.dimension()).collect();
    }
    let mut variables: Vec<usize> = terms
        .iter()
        .flat_map(|term| model.variables_of(term))
        .collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

#[derive(Clone, Hash)]
struct Graph {
    problem: ProblemInput,
    text: String,
    quantity: usize,
    scale: Scale,
}

impl Graph {
    /// The expression's values at many values of the quantity.
    fn function(&self, cancel: &Cancel) -> impl Fn(&[f64]) -> Vec<f64> {
        let problem = self.problem.with_cancel(cancel);
        let term = problem.model().observable(&self.text);
        let observer = Observer::new(&problem, &[term.unwrap_or(Term::Number(f64::NAN))]);
        let observer = RefCell::new(observer);
        move |xs| {
            let value = |&x: &f64| {
                let moved = problem.with(self.quantity, x);
                observer.borrow_mut().values(&moved, moved.start())[0]
            };
            xs.iter().map(value).collect()
        }
    }
}

/// The range that a linear or, if the flag is set, a logarithmic axis should show of a graph.
#[derive(Hash)]
struct MeasureGraph(Graph, bool);

impl Request for MeasureGraph {
    type Output = Range;

    fn compute(&self, cancel: &Cancel) -> Range {
        let Self(graph, is_log) = self;
        let function = graph.function(cancel);
        let xs = even_steps(graph.scale, INTERVALS);
        let mut ys = function(&xs);
        if *is_log {
            ys.retain(|&y| y > 0.0);
            return range_of(ys);
        }

        let (low, high) = range_of(ys.iter().copied());
        let bulk = curves::range_between_poles(&ys, [true; 2]);
        let reach = POLE_HEIGHTS * width(fitted_scale([bulk.0, bulk.1], false).range());
        let [lowest, highest] = [-1.0, 1.0].map(|sign| extreme(&function, &xs, &ys, sign));
        // A steep graph is far beyond its bulk too, but a closer look finds no more.
        let has_pole = [
            lowest < low - reach || (lowest < bulk.0 - reach && is_spike(&ys, low)),
            highest > high + reach || (highest > bulk.1 + reach && is_spike(&ys, high)),
        ];
        let (from, to) = curves::range_between_poles(&ys, has_pole);
        (
            if has_pole[0] { from } else { from.min(lowest) },
            if has_pole[1] { to } else { to.max(highest) },
        )
    }
}

/// Whether a sample has fallen so near a pole that it dwarfs all others.
fn is_spike(ys: &[f64], extreme: f64) -> bool {
    let rivals = ys
        .iter()
        .filter(|y| y.abs() * POLE_HEIGHTS.powi(2) > extreme.abs());
    rivals.count() <= MOST_IN_SPIKE
}

fn even_steps(scale: Scale, intervals: usize) -> Vec<f64> {
    curve::grid(scale, intervals, 0, 0)
}

/// The highest value of a graph, or with a negative sign the lowest, by ever closer looks around the
/// best of some samples.
fn extreme(function: &impl Fn(&[f64]) -> Vec<f64>, xs: &[f64], ys: &[f64], sign: f64) -> f64 {
    let mut xs = xs.to_vec();
    let mut ys = ys.to_vec();
    let mut best = f64::NAN;
    for _ in 0..CLOSER_LOOKS {
        let defined = (0..xs.len()).filter(|&index| !ys[index].is_nan());
        let Some(index) = defined.max_by(|&a, &b| (sign * ys[a]).total_cmp(&(sign * ys[b]))) else {
            break;
        };
        best = ys[index];
        let before = xs[index.saturating_sub(1)];
        let after = xs[(index + 1).min(xs.len() - 1)];
        xs = even_steps(Scale::linear((before, after)), CLOSER_INTERVALS);
        ys = function(&xs);
    }
    best
}

/// The points of a graph, as fine as this vertical scale needs.
#[derive(Hash)]
struct SampleGraph(Graph, Scale);

impl Request for SampleGraph {
    type Output = Vec<Point>;

    fn compute(&self, cancel: &Cancel) -> Vec<Point> {
        let Self(graph, height) = self;
        curve::sample(graph.scale, Some(*height), graph.function(cancel))
    }
}

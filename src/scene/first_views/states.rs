//! The view of its states that a model opens with: by its kind, and then by its orbit.

use crate::analyze::extent::{Course, Survey};
use crate::analyze::totals::Totals;
use crate::language::{Model, Time};
use crate::scene::{Plot, View};
use crate::solve::Problem;

impl Plot {
    /// The view of the states themselves that a model opens with, if it has one.
    fn of_states(model: &Model) -> Option<Self> {
        let is_scalar = model.dimension() == 1;
        if is_scalar && model.time() == Time::Discrete {
            Self::of_one_variable(model)
        } else if model.axes.len() > 2 {
            Some(Self::space())
        } else if !is_scalar || model.axes.len() == 2 {
            Some(Self::phase())
        } else {
            Self::of_one_variable(model)
        }
    }

    fn of_one_variable(model: &Model) -> Option<Self> {
        let abilities = model.abilities();
        match abilities.time {
            Time::Discrete => Some(Self::Cobweb { iterate: 1 }),
            Time::Continuous if abilities.has_memory => Some(Self::Delay { lag: String::new() }),
            Time::Continuous => abilities.has_steady_rates.then_some(Self::Line),
        }
    }
}

impl View {
    /// A time series shows this many columns, unless its layers say otherwise.
    pub const COLUMNS_AT_FIRST: usize = 8;

    /// The views that suit a model's kind, before anything is known of its orbit.
    pub fn defaults(model: &Model) -> Vec<View> {
        let mut plots = Vec::from_iter(Plot::of_states(model));
        plots.push(Plot::Time);
        if model.abilities().has_seasons {
            plots.push(Plot::seasons());
        }
        plots.into_iter().map(View::from).collect()
    }
}

/// The view of the states that shows the most of the surveyed orbit.
pub fn of_states(problem: &Problem, survey: &Survey) -> Option<View> {
    let model = problem.model();
    let free = &independent_variables(problem)[..];
    if !model.axes.is_empty() || model.dimension() == 1 || free.is_empty() {
        return Plot::of_states(model).map(View::from);
    }
    if let &[variable] = free {
        return Some(View {
            variable: model.variable_name(variable).to_owned(),
            ..Plot::of_one_variable(model)?.into()
        });
    }

    let moving = moving_variables(free, survey);
    if is_spatial(model, survey, &moving) {
        return Some(space(model, survey, [moving[0], moving[1], moving[2]]));
    }
    // On the way to rest, as in an epidemic, the last variable that comes and goes tells the most.
    let mut second = moving[1];
    if model.time() == Time::Continuous && survey.course == Course::Calm {
        let mut others = moving[1..].iter().copied();
        second = others
            .rfind(|&own| survey.columns[own].has_hump)
            .unwrap_or(second);
    }
    Some(phase_plane(model, survey, [moving[0], second]))
}

/// The earliest variables from which the others follow by the conserved totals. Each total gives up
/// its last variable, by Gaussian elimination.
fn independent_variables(problem: &Problem) -> Vec<usize> {
    /// A weight that an elimination leaves at this share of what it was has cancelled.
    const CANCELLED: f64 = 1e-9;

    let dimension = problem.model().dimension();
    let mut rows = Vec::new();
    for total in Totals::of(problem).all() {
        let mut row = vec![0.0; dimension];
        for (variable, weight) in total.terms() {
            row[variable] = weight;
        }
        rows.push(row);
    }

    let mut variables: Vec<usize> = (0..dimension).collect();
    while let Some(row) = rows.pop() {
        let Some(last) = row.iter().rposition(|&weight| weight != 0.0) else {
            continue;
        };
        variables.retain(|&variable| variable != last);
        for other in rows.iter_mut().filter(|other| other[last] != 0.0) {
            let factor = other[last] / row[last];
            for (weight, own) in other.iter_mut().zip(&row) {
                let left = *weight - factor * own;
                let has_cancelled = left.abs() <= CANCELLED * weight.abs();
                *weight = if has_cancelled { 0.0 } else { left };
            }
        }
    }
    variables
}

/// At least two of the free variables: those that swing, or else those that move at all.
fn moving_variables(free: &[usize], survey: &Survey) -> Vec<usize> {
    let mut moving = free.to_vec();
    let mut narrow = |is_kept: &dyn Fn(usize) -> bool| {
        if moving.iter().filter(|&&own| is_kept(own)).count() >= 2 {
            moving.retain(|&own| is_kept(own));
        }
    };
    narrow(&|own| survey.columns[own].varies);
    match survey.course {
        Course::Periodic | Course::Irregular => {
            narrow(&|own| survey.columns[own].lasts && survey.columns[own].swings);
        }
        Course::Calm => narrow(&|own| survey.columns[own].swings),
        Course::Lost => {}
    }
    moving
}

/// Whether a third dimension shows something: an orbit that winds, or a slow surface. The box has
/// no logarithmic axes, and a few steps of a map make no shape in it.
fn is_spatial(model: &Model, survey: &Survey, moving: &[usize]) -> bool {
    let Some(three) = moving.get(..3) else {
        return false;
    };
    let columns = || three.iter().map(|&variable| &survey.columns[variable]);
    if columns().any(|column| column.is_log) {
        return false;
    }
    match model.time() {
        Time::Continuous => columns().any(|column| column.swings) || !model.fast.is_empty(),
        Time::Discrete => survey.course == Course::Irregular && model.abilities().is_exact,
    }
}

fn space(model: &Model, survey: &Survey, variables: [usize; 3]) -> View {
    /// Two variables that go together this closely would be seen edge on from the usual side.
    const ALIGNED: f64 = 0.5;

    let mut plot = Plot::space();
    if let Plot::Space { axes, turn, .. } = &mut plot {
        if variables != [0, 1, 2] {
            axes.extend(variables.map(|variable| model.variable_name(variable).to_owned()));
        }
        let [x, y, _] = variables.map(|variable| &survey.columns[variable]);
        if x.correlation_with(y) > ALIGNED {
            *turn = -*turn;
        }
    }
    plot.into()
}

fn phase_plane(model: &Model, survey: &Survey, variables: [usize; 2]) -> View {
    let mut view = View::from(Plot::phase());
    if let Plot::Phase { x, y, .. } = &mut view.plot
        && variables != [0, 1]
    {
        [*x, *y] = variables.map(|variable| model.variable_name(variable).to_owned());
    }
    for (axis, variable) in variables.into_iter().enumerate() {
        if survey.columns[variable].is_log && model.variables()[variable].range.is_none() {
            view.axis_mut(axis).log = Some(true);
        }
    }
    view
}

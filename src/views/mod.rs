//! The kinds of view.

use crate::analyze::sweep::Measure;
use crate::format::rounded;
use crate::language::Model;
use crate::scene::{Colouring, Plot, Scene, View};
use crate::solve::Problem;

/// One option of a view, for the window to show and to change in place.
pub enum Control<'a> {
    Choice {
        label: &'static str,
        chosen: &'a mut String,
        usual: String,
        names: Vec<String>,
    },
    Formula {
        label: &'static str,
        text: &'a mut String,
    },
    Count {
        label: &'static str,
        value: &'a mut usize,
        most: usize,
    },
    Radio {
        names: Vec<&'static str>,
        chosen: &'a mut usize,
    },
}

pub fn name(view: &View) -> &'static str {
    view.plot.name()
}

pub fn suits(view: &View, model: &Model) -> bool {
    view.suits(model)
}

pub fn has_state_axes(view: &View) -> bool {
    matches!(view.plot, Plot::Phase { .. } | Plot::Cobweb { .. })
}

/// Calls `show` with each option. It returns whether the user has set that option.
pub fn edit_options(view: &mut View, model: &Model, mut show: impl FnMut(Control) -> bool) {
    let owned = |names: &[&str]| {
        names
            .iter()
            .map(|name| name.to_string())
            .collect::<Vec<_>>()
    };
    let quantities: Vec<&str> = model
        .quantities
        .iter()
        .map(|quantity| quantity.name.as_str())
        .collect();
    let (params, variables) = quantities.split_at(model.param_count);
    let columns = model.columns(false);
    let usual = |axis: usize| {
        model
            .axes
            .get(axis)
            .map_or(columns.get(axis).copied().unwrap_or(""), String::as_str)
    };
    let choice = |label, chosen, usual: &str, names: &[&str]| Control::Choice {
        label,
        chosen,
        usual: usual.to_owned(),
        names: owned(names),
    };
    let (mut controls, mut shows_one) = (Vec::new(), true);
    match &mut view.plot {
        Plot::Phase { x, y } => {
            controls = vec![
                choice("Across", x, usual(0), &columns),
                choice("Up", y, usual(1), &columns),
            ];
            shows_one = false;
        }
        Plot::Delay { lag } => controls.push(Control::Formula {
            label: "Lag",
            text: lag,
        }),
        Plot::Escape { condition } => controls.push(Control::Formula {
            label: "Condition",
            text: condition,
        }),
        Plot::Cobweb { iterate } => controls.push(Control::Count {
            label: "steps at a time",
            value: iterate,
            most: 12,
        }),
        Plot::Sweep { param, .. } => controls.push(choice("Parameter", param, "", &quantities)),
        Plot::Branches { param } => controls.push(choice("Parameter", param, "", params)),
        Plot::Line | Plot::Growth | Plot::Spectrum | Plot::Return => {}
        _ => shows_one = false,
    }
    if shows_one && variables.len() > 1 {
        controls.push(choice(
            "Variable",
            &mut view.variable,
            variables[0],
            variables,
        ));
    }
    for control in controls {
        if matches!(control, Control::Choice { .. }) & show(control) {
            (view.x.range, view.y.range) = (None, None);
        }
    }
}

pub fn offers(scene: &Scene, problem: &Problem) -> Vec<View> {
    let model = problem.model();
    let featured = scene
        .featured
        .iter()
        .filter_map(|name| model.quantity(name))
        .filter(|&quantity| quantity < model.param_count);
    let mut order: Vec<usize> = featured.collect();
    order.extend(
        (0..model.param_count.min(8))
            .filter(|quantity| !order.contains(quantity))
            .collect::<Vec<_>>(),
    );
    let param = |rank: usize| {
        order.get(rank).map_or("?".to_owned(), |&quantity| {
            problem.name(quantity).to_owned()
        })
    };
    let range = scene.full_scale(problem, model.param_count);
    let plane = match &model.seasonal[..] {
        [(x, _), (y, _), ..] if model.dimension() == 1 => Plot::Phase {
            x: x.clone(),
            y: y.clone(),
        },
        _ => Plot::phase(),
    };
    let sweeps = [
        Measure::Orbit,
        Measure::Amplitude,
        Measure::Period,
        Measure::Lyapunov,
    ]
    .map(|measure| Plot::Sweep {
        param: param(0),
        measure,
        until: None,
    });
    let plots = [
        Plot::Time,
        plane,
        Plot::space(),
        Plot::Line,
        Plot::Growth,
        Plot::Delay { lag: String::new() },
        Plot::Cobweb { iterate: 1 },
        Plot::Return,
        Plot::Seasons { count: 6 },
        Plot::Spectrum,
        Plot::Roots,
    ];
    let further = [
        Plot::Branches { param: param(0) },
        Plot::Explosion {
            param: param(0),
            amplitude: 0.6,
        },
        Plot::Parameters {
            x: param(1),
            y: param(0),
            colouring: Colouring::Regime,
        },
        Plot::Escape {
            condition: format!("{} > {}", model.variable_name(0), rounded(range.at(0.5), 2)),
        },
    ];
    let neutral = model.has_lags.then(|| Plot::Neutral {
        control: param(0),
        x: param(2),
        y: param(1),
    });
    plots
        .into_iter()
        .chain(sweeps)
        .chain(further)
        .chain(neutral)
        .map(View::from)
        .filter(|view| view.suits(model))
        .collect()
}

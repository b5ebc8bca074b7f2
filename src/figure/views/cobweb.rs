//! The cobweb of a map, and the map that a flow's successive maxima make.

use super::sheet::fitted_scale;
use super::{Drawn, Sheet};
use crate::analyze::totals::Slice;
use crate::analyze::{Point, Scale, curve, equilibria, extrema};
use crate::figure::marks::{Click, Ink, Pen, Shape, Symbol};
use crate::format::{superscript, typeset};
use crate::language::Kind;

const MOST_ITERATE: usize = 12;
const MOST_STEPS: usize = 2000;

fn diagonal(sheet: &mut Sheet, x: Scale) {
    sheet.draw(
        "Diagonal",
        Pen::new(Ink::Muted, 1.1).faded(0.7),
        Shape::Line(
            (0..=32)
                .map(|step| [x.at(f64::from(step) / 32.0); 2])
                .collect(),
        ),
    );
}

/// Up to the curve and across to the diagonal, with the early steps faded.
fn web(sheet: &mut Sheet, layer: &str, pen: Pen, values: &[f64]) {
    const SHADES: usize = 4;
    let values = &values[values.len().saturating_sub(MOST_STEPS)..];
    let corners: Vec<Point> = values
        .windows(2)
        .flat_map(|pair| [[pair[0], pair[0]], [pair[0], pair[1]]])
        .chain(values.last().map(|&last| [last; 2]))
        .collect();
    sheet.offers(layer, true, pen);
    for shade in 0..SHADES {
        let part = &corners[corners.len() * shade / SHADES
            ..(corners.len() * (shade + 1) / SHADES + 1).min(corners.len())];
        sheet.subject(
            layer,
            pen.faded([0.55, 0.65, 0.8, 1.0][shade]),
            Shape::Line(part.to_vec()),
        );
    }
}

pub fn draw(sheet: &mut Sheet, iterate: usize) -> Drawn {
    let (context, problem, variable) = (sheet.context, sheet.problem(), sheet.variable());
    let (model, iterate) = (context.model(), iterate.clamp(1, MOST_ITERATE));
    let (name, moment) = (
        model.variable_name(variable),
        context.scene.moment.map(f64::floor),
    );
    sheet.figure.labels = [
        sheet.described(name),
        if iterate == 1 {
            format!("next {name}")
        } else {
            format!("{name} after {iterate} steps")
        },
    ];
    sheet.abscissa = Some(variable);
    let x = sheet.axis(0, sheet.variable_scale(variable, 0));
    let y = sheet.axis(
        1,
        if sheet.is_log(1) == x.log || sheet.view.y.log.is_none() {
            x
        } else {
            sheet.variable_scale(variable, 1)
        },
    );
    // The other variables are held as they are in the generation on show.
    let orbit = context.orbit();
    let held: Vec<f64> = (0..model.dimension())
        .map(|other| {
            moment
                .and_then(|moment| orbit.at(other, moment))
                .unwrap_or(problem.start()[other])
        })
        .collect();
    let slice = Slice::new(&context.totals, &held, &[variable]);
    let key = (
        context.params_key(&[model.param_count + variable]),
        &slice,
        iterate,
        x,
        y,
    );
    let rough = problem.with_tolerance(1e-5);
    let graph = context.memo(key, || {
        curve::sample(x, Some(y), |xs| curve::images(&rough, &slice, iterate, xs))
    });
    if graph.iter().all(|point| point[1].is_nan()) {
        sheet
            .figure
            .faults
            .push("the map could not be computed anywhere in this range".to_owned());
    }
    diagonal(sheet, x);
    let layer = if iterate == 1 {
        "Map".to_owned()
    } else {
        format!("Map{}", superscript(&iterate.to_string()))
    };
    sheet.draw(
        &layer,
        Pen::new(Ink::Series(variable), 2.2),
        Shape::Line(Vec::clone(&graph)),
    );
    for run in sheet.runs()? {
        let Some(column) = run.problem.model().column(name) else {
            continue;
        };
        let steps = run
            .orbit
            .times
            .iter()
            .zip(run.orbit.column(column))
            .take_while(|(time, _)| moment.is_none_or(|moment| **time <= moment + iterate as f64));
        let values: Vec<f64> = steps.map(|(_, value)| value).step_by(iterate).collect();
        web(
            sheet,
            run.label.as_deref().unwrap_or("Orbit"),
            Pen {
                width: 1.1,
                ..run.pen(Ink::Text)
            },
            &values,
        );
        if run.label.is_none() {
            sheet.track(&run.orbit, Ink::Text, move |orbit, time| {
                Some([
                    orbit.at(column, time.floor())?,
                    orbit.at(column, time.floor() + iterate as f64)?,
                ])
            });
            sheet.start(
                [run.problem.start()[variable]; 2],
                [Some(variable), None],
                run.start,
            );
        }
    }
    if context.hides_outcome() {
        sheet.start([problem.start()[variable]; 2], [Some(variable), None], None);
    }
    sheet.remark_on(
        &slice,
        &format!(
            "The other variables are held at generation {}.",
            moment.unwrap_or(0.0)
        ),
    );
    if !slice.is_whole {
        crossings(sheet, &graph, x);
    } else if model.is_autonomous() {
        periodic_points(sheet, variable, iterate, x);
    }
    sheet.figure.click = Click::Sets([Some(model.param_count + variable), None]);
    Ok(())
}

fn periodic_points(sheet: &mut Sheet, variable: usize, iterate: usize, x: Scale) {
    let context = sheet.context;
    if let Some(found) = sheet.receive(context.equilibria(&[(variable, x)])) {
        found
            .points
            .iter()
            .for_each(|point| sheet.equilibrium(point, [point.state[variable]; 2]));
    }
    for period in (2..=iterate).filter(|period| {
        iterate.is_multiple_of(*period) && (*period <= 4 || context.model().kind == Kind::Map)
    }) {
        let ranges = context.search_ranges();
        let latest = context.slow(
            ("periodic", period),
            context.params_key(&[]),
            &context.problem,
            move |problem, _| equilibria::find_periodic(&problem, &ranges, period),
        );
        for point in &sheet.receive(latest).unwrap_or_default().points {
            let text = format!(
                "On a cycle of period {period} at {}\nMultiplier: {}",
                typeset(point.state[variable], 7),
                typeset(point.roots[0].re, 4)
            );
            sheet.spot(
                "Cycles",
                Pen::new(Ink::Cycle, 4.2),
                if point.is_stable {
                    Symbol::Disc
                } else {
                    Symbol::Ring
                },
                [point.state[variable]; 2],
                text,
            );
        }
    }
}

/// Where the drawn slice meets the diagonal. These are fixed points only while the other variables are held.
fn crossings(sheet: &mut Sheet, graph: &[Point], x: Scale) {
    for pair in graph.windows(2).filter(|pair| {
        (pair[0][1] - pair[0][0]) * (pair[1][1] - pair[1][0]) < 0.0 && x.contains(pair[0][0])
    }) {
        let slope = (pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0]);
        let at = pair[0][0] + (pair[0][1] - pair[0][0]) / (1.0 - slope);
        let text = format!(
            "Fixed point of this slice near {}\nSlope: about {}",
            typeset(at, 3),
            typeset(slope, 2)
        );
        sheet.draw(
            "Fixed points",
            Pen::new(Ink::Text, 4.0),
            Shape::Dots(Vec::new(), Symbol::Disc),
        );
        sheet.spot(
            "Fixed points",
            Pen::new(Ink::Text, 5.2),
            if slope.abs() < 1.0 {
                Symbol::Disc
            } else {
                Symbol::Ring
            },
            [at; 2],
            text,
        );
    }
}

pub fn draw_return_map(sheet: &mut Sheet) -> Drawn {
    const HORIZONS: f64 = 20.0;
    const WEB_STEPS: usize = 12;
    let (context, variable, horizon) = (
        sheet.context,
        sheet.variable(),
        sheet.context.horizon - sheet.context.scene.from,
    );
    let name = context.model().variable_name(variable);
    sheet.figure.labels = [
        format!("a maximum of {name}"),
        format!("the next maximum of {name}"),
    ];
    let key = (context.problem.fingerprint(), variable, horizon.to_bits());
    let latest = context.slow(
        ("return", sheet.index),
        key,
        &context.problem.with_tolerance(1e-8),
        move |problem, _| {
            let (found, _) =
                extrema::between(&problem, variable, horizon / 2.0, HORIZONS * horizon)?;
            Ok(found
                .iter()
                .filter(|extremum| extremum.is_maximum)
                .map(|extremum| extremum.value)
                .collect::<Vec<f64>>())
        },
    );
    let Some(maxima) = sheet.receive(latest).filter(|_| !context.hides_outcome()) else {
        return Ok(());
    };
    if maxima.len() < 2 {
        sheet
            .figure
            .remarks
            .push("This orbit has no repeated maxima.".to_owned());
    }
    let x = sheet.axis(
        0,
        fitted_scale(
            maxima
                .iter()
                .flat_map(|&value| [0.99 * value, 1.01 * value]),
            sheet.is_log(0),
        ),
    );
    sheet.axis(1, x);
    diagonal(sheet, x);
    web(
        sheet,
        "Last steps",
        Pen::new(Ink::Text, 0.9),
        &maxima[maxima.len().saturating_sub(WEB_STEPS)..],
    );
    sheet.subject(
        "Maxima",
        Pen::new(Ink::Series(variable), 1.8),
        Shape::Dots(
            maxima.windows(2).map(|pair| [pair[0], pair[1]]).collect(),
            Symbol::Disc,
        ),
    );
    Ok(())
}

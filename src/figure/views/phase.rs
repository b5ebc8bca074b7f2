//! The phase plane: orbits over the geometry that explains them.

use super::sheet::{GAP, fitted_scale, joined};
use super::{Drawn, Sheet, basins};
use crate::analyze::manifolds::{self, Arc};
use crate::analyze::plane::Plane;
use crate::analyze::{Point, Scale};
use crate::figure::context::{Context, Run};
use crate::figure::long_run;
use crate::figure::marks::{Click, Dash, Ink, Pen, Shape, Symbol};
use crate::figure::status::of_state;
use crate::language::Model;

const CYCLE: Pen = Pen::new(Ink::Cycle, 2.4);

/// The columns that the names stand for, or else the model's own axes, or else the first ones.
pub fn columns<const N: usize>(model: &Model, names: [&str; N]) -> [usize; N] {
    std::array::from_fn(|axis| {
        model
            .column(names[axis])
            .or_else(|| model.column(model.axes.get(axis)?))
            .unwrap_or(axis)
    })
}

pub fn draw(sheet: &mut Sheet, names: [&str; 2]) -> Drawn {
    let (context, runs) = (sheet.context, sheet.runs()?);
    let model = context.model();
    let (axes, all) = (columns(model, names), model.columns(false));
    let names = [
        *all.get(axes[0]).ok_or("a plane needs two variables")?,
        *all.get(axes[1]).ok_or("a plane needs two variables")?,
    ];
    let variables = axes.map(|column| (column < model.dimension()).then_some(column));
    let view = [0, 1].map(|axis| {
        sheet.figure.labels[axis] = sheet.described(names[axis]);
        let is_declared = |&variable: &usize| {
            model.variables()[variable].range.is_some() || context.totals.free().len() <= 2
        };
        let natural = match variables[axis].filter(is_declared) {
            Some(variable) => sheet.variable_scale(variable, axis),
            None => fitted_scale(context.orbit().column(axes[axis]), sheet.is_log(axis)),
        };
        sheet.axis(axis, natural)
    });
    (sheet.abscissa, sheet.figure.click) = (
        variables[0],
        Click::AddsStart(
            variables.map(|variable| variable.map(|variable| model.param_count + variable)),
        ),
    );
    let plane = (variables.iter().all(Option::is_some) && axes[0] != axes[1])
        .then_some(Plane { axes, view });
    if let Some(plane) = plane {
        basins::draw(sheet, plane);
        total_lines(sheet, plane);
        geometry(sheet, context, plane);
    }
    orbits(sheet, &runs, names);
    if let Some(plane) = plane.filter(|_| {
        model.is_plain_flow() && context.totals.free().len() <= 4 && !context.hides_outcome()
    }) {
        cycles(sheet, plane);
    }
    sheet.data(Some(names[0]), names[1], Ink::Series(2));
    equilibria(sheet, context, plane);
    for (start, problem) in runs
        .iter()
        .filter(|run| run.label.is_none())
        .map(|run| (run.start, &run.problem))
        .chain(runs.is_empty().then_some((None, &context.problem)))
    {
        if plane.is_some() && context.scene.from == 0.0 {
            sheet.start(
                axes.map(|variable| problem.start()[variable]),
                variables,
                start,
            );
        }
    }
    Ok(())
}

fn orbits(sheet: &mut Sheet, runs: &[Run], names: [&str; 2]) {
    for run in runs {
        let model = run.problem.model();
        let [Some(x), Some(y)] = names.map(|name| model.column(name)) else {
            continue;
        };
        let points: Vec<Point> = run
            .orbit
            .column(x)
            .zip(run.orbit.column(y))
            .map(|(x, y)| [x, y])
            .collect();
        let (layer, pen) = (run.label.as_deref().unwrap_or("Orbit"), run.pen(Ink::Text));
        if model.is_discrete() {
            sheet.subject(
                layer,
                Pen {
                    width: if points.len() > 500 { 1.1 } else { 2.4 },
                    ..pen
                },
                Shape::Dots(points.clone(), Symbol::Disc),
            );
            sheet.draw(
                layer,
                Pen::new(Ink::Text, 0.8).faded(0.3),
                Shape::Line(if points.len() > 200 {
                    Vec::new()
                } else {
                    points
                }),
            );
        } else {
            sheet.subject(
                layer,
                Pen {
                    width: pen.width * if points.len() > 20_000 { 0.45 } else { 0.8 },
                    ..pen
                },
                Shape::Path(points),
            );
        }
        if run.label.is_none() {
            sheet.track(&run.orbit, Ink::Text, move |orbit, time| {
                Some([orbit.at(x, time)?, orbit.at(y, time)?])
            });
        }
    }
}

fn arcs(sheet: &mut Sheet, layer: &str, pen: Pen, arcs: &[Arc]) {
    for attracts in [true, false] {
        let points = joined(
            arcs.iter()
                .filter(|arc| arc.attracts == attracts)
                .map(|arc| arc.points.clone()),
        );
        sheet.draw(layer, pen.stable(attracts), Shape::Line(points));
    }
}

/// The direction field, nullclines and manifolds.
pub fn geometry(sheet: &mut Sheet, context: &Context, plane: Plane) {
    let (model, problem) = (context.model(), &context.problem);
    if model.is_discrete() || model.is_forced || model.has_lags {
        return;
    }
    // With more variables these are a slice, which the orbit does not keep to, so they start hidden.
    let slice = context.slice(&plane.axes);
    let is_whole = slice.is_whole;
    let is_possible = |point: &Point| !context.is_over_total(&slice, point);
    let key = (
        if is_whole {
            context.params_key(&[])
        } else {
            problem.fingerprint()
        },
        plane,
    );
    let (arrows, mut is_sliced) = (Pen::new(Ink::Muted, 1.0).faded(0.5), false);
    if sheet.offers("Directions", is_whole, arrows) {
        let mut directions = plane.directions(problem, 19, 17);
        directions.retain(|(point, _)| is_possible(point));
        is_sliced |= sheet.draw("Directions", arrows, Shape::Arrows(directions));
    }
    for variable in plane.axes {
        let (name, pen) = (
            format!("{} nullcline", model.variable_name(variable)),
            Pen::new(Ink::Series(variable), 1.7),
        );
        if model.fast != [variable] || model.dimension() != 2 || !model.is_plain_flow() {
            if sheet.offers(&name, is_whole, pen) {
                let line = context.memo((key, variable), || {
                    let points = joined(plane.nullclines(problem, variable)).into_iter();
                    points
                        .map(|point| if is_possible(&point) { point } else { GAP })
                        .collect::<Vec<Point>>()
                });
                is_sliced |= sheet.draw(&name, pen, Shape::Line(Vec::clone(&line)));
            }
            continue;
        }
        let (critical, pen) = (
            context.memo(key, || manifolds::critical(problem, plane, variable)),
            Pen { width: 2.4, ..pen },
        );
        arcs(sheet, "Critical manifold", pen, &critical.arcs);
        for &fold in &critical.folds {
            let text = format!(
                "Fold of the critical manifold at {}\nHere a slow orbit runs out of attracting manifold and jumps.",
                of_state(model, &plane.state(problem, fold), 7)
            );
            sheet.spot(
                "Critical manifold",
                Pen { width: 4.4, ..pen },
                Symbol::Diamond,
                fold,
                text,
            );
        }
        let pen = Pen::new(Ink::Series(2), 1.6);
        if sheet.offers("Slow manifolds", false, pen) {
            arcs(
                sheet,
                "Slow manifolds",
                pen,
                &context.memo((key, "slow"), || {
                    manifolds::slow(problem, plane, &critical, variable)
                }),
            );
        }
    }
    if is_sliced && !is_whole {
        sheet.remark_on(
            &slice,
            "Arrows and nullclines hold the other variables at their starts.",
        );
    }
}

/// The line on which a total of the two axes has its value. Where it has further terms, they are zero there.
fn total_lines(sheet: &mut Sheet, plane: Plane) {
    const POINTS: u32 = 64;
    let context = sheet.context;
    let (model, start) = (context.model(), context.problem.start());
    for total in context.totals.shared() {
        let weights = plane.axes.map(|axis| {
            total
                .terms()
                .find(|term| term.0 == axis)
                .map_or(0.0, |term| term.1)
        });
        let name = match total
            .terms()
            .filter(|term| !plane.axes.contains(&term.0))
            .collect::<Vec<_>>()[..]
        {
            _ if weights.contains(&0.0) => continue,
            [] => total.equation(model, start),
            [(other, _)] => format!("{} = 0", model.variable_name(other)),
            _ => continue,
        };
        let xs = (0..=POINTS).map(|index| plane.view[0].at(f64::from(index) / f64::from(POINTS)));
        let line = xs
            .map(|x| [x, (total.value(start) - weights[0] * x) / weights[1]])
            .collect();
        sheet.draw(
            &name,
            Pen::new(Ink::Muted, 1.3).dash(Dash::Dotted),
            Shape::Line(line),
        );
    }
}

pub fn equilibria(sheet: &mut Sheet, context: &Context, plane: Option<Plane>) {
    let Some(plane) = plane else { return };
    let also: Vec<(usize, Scale)> = plane.axes.into_iter().zip(plane.view).collect();
    let Some(found) = sheet.receive(context.equilibria(&also)) else {
        return;
    };
    let (model, pen) = (context.model(), Pen::new(Ink::Series(4), 1.2).faded(0.7));
    let saddles: Vec<_> = found
        .points
        .iter()
        .filter(|point| point.is_saddle())
        .take(12)
        .collect();
    if model.is_plain_flow()
        && context.totals.free().len() <= 4
        && !saddles.is_empty()
        && !context.hides_outcome()
        && sheet.offers("Separatrices", context.totals.free().len() == 2, pen)
    {
        let curves = context.memo((context.params_key(&[]), plane, "separatrices"), || {
            saddles
                .iter()
                .flat_map(|saddle| manifolds::separatrices(&context.problem, plane, saddle))
                .collect::<Vec<Arc>>()
        });
        let slice = context.slice(&plane.axes);
        // Beneath the orbits, which often run along them.
        let first = sheet
            .figure
            .marks
            .iter()
            .position(|mark| mark.is_subject)
            .unwrap_or(sheet.figure.marks.len());
        for attracts in [true, false] {
            let points = joined(
                curves
                    .iter()
                    .filter(|curve| curve.attracts == attracts)
                    .map(|curve| curve.points.clone()),
            );
            let points = points
                .into_iter()
                .map(|point| {
                    if context.is_over_total(&slice, &point) {
                        GAP
                    } else {
                        point
                    }
                })
                .collect();
            sheet.draw(
                "Separatrices",
                if attracts {
                    pen
                } else {
                    pen.dash(Dash::Dotted)
                },
                Shape::Line(points),
            );
        }
        sheet.figure.marks[first..].rotate_right(2);
    }
    found.points.iter().for_each(|point| {
        sheet.equilibrium(point, plane.axes.map(|variable| point.state[variable]))
    });
    sheet.opacity = 1.0;
}

fn cycles(sheet: &mut Sheet, plane: Plane) {
    let (context, found) = (sheet.context, sheet.context.cycles());
    sheet.dim_if(found.is_stale);
    // Always in the legend of a plane, so that the plot does not jump when a cycle is born.
    if context.model().dimension() == 2 && !context.model().fast.is_empty() {
        sheet.offers("Cycles", true, CYCLE);
    }
    for cycle in &found.isolated {
        sheet.offers("Cycles", true, CYCLE);
        sheet.draw(
            "Cycles",
            CYCLE.stable(cycle.is_stable()).faded(0.85),
            Shape::Line(long_run::points(cycle, plane.axes)),
        );
    }
    if let Some((param, family)) = &found.unresolved {
        let pen = Pen::new(Ink::Cycle, 1.0).faded(0.55);
        sheet.draw(
            "Family of cycles",
            pen,
            Shape::Line(long_run::outlines(family, plane.axes)),
        );
        let name = context.problem.name(*param);
        sheet.figure.remarks.push(format!(
            "The thin cycles are one family: {name} cannot tell them apart."
        ));
    }
    sheet.opacity = 1.0;
}

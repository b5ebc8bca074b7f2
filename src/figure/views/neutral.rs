//! Where two frequencies lose stability at once, and the equations of their amplitudes there.

use std::sync::Arc;

use super::parameters::{self, Axes};
use super::{Drawn, Sheet, phase};
use crate::analyze::Scale;
use crate::analyze::continuation::double_hopf::{NeutralCurve, Study};
use crate::analyze::plane::Plane;
use crate::figure::marks::{Ink, Pen, Shape, Symbol};
use crate::format::typeset;
use crate::solve::{Orbit, Problem, System};

/// The normal form of any two non-resonant Hopf modes. Its coefficients are computed from the scene's model.
const AMPLITUDES: &str = "param g1 = 0, g2 = 0, c11 = 0, c12 = 0, c21 = 0, c22 = 0
init eta1 = 1 in 0..1e3, eta2 = 1 in 0..1e3
eta1' = eta1*(g1 + c11*eta1^2 + c12*eta2^2)
eta2' = eta2*(g2 + c21*eta1^2 + c22*eta2^2)";

type Found = (Study, Arc<Vec<NeutralCurve>>);

fn curves(sheet: &mut Sheet, control: &str, axes: Axes) -> Result<Option<Found>, String> {
    let (context, problem) = (sheet.context, sheet.problem());
    let control = problem.find(control)?;
    let study = Study {
        problem: problem.clone(),
        control: (control, context.scene.full_scale(problem, control)),
        axes,
    };
    // A parameter that no rate uses, such as the slope of a normal form, need not restart the search.
    let model = context.model();
    let mut used = Vec::new();
    model
        .rates
        .iter()
        .map(|rate| &rate.1)
        .chain(model.definitions.iter().map(|definition| &definition.body))
        .for_each(|term| term.mentions(&mut |symbol| used.push(symbol)));
    let unused = (0..model.param_count)
        .filter(|&param| !used.contains(&crate::language::Symbol::Param(param)));
    let key = (
        context.params_key(
            &unused
                .chain([control, axes[0].0, axes[1].0])
                .collect::<Vec<_>>(),
        ),
        study.control,
        axes,
    );
    let own = study.clone();
    let latest = context.slow(
        ("neutral", sheet.index),
        key,
        problem,
        move |problem, publish| Study { problem, ..own }.curves(publish),
    );
    Ok(sheet.receive(latest).map(|curves| (study, curves)))
}

pub fn draw(sheet: &mut Sheet, [control, x, y]: [&str; 3]) -> Drawn {
    let axes = parameters::axes(sheet, [x, y])?;
    if let Some((_, curves)) = curves(sheet, control, axes)? {
        for (index, curve) in curves.iter().enumerate() {
            let pen = Pen::new(Ink::Series(0), 1.9);
            sheet.draw("Neutral curves", pen, Shape::Line(curve.points.clone()));
            for end in &curve.ends {
                let [a, b, r, low, high] = [
                    end.place[0],
                    end.place[1],
                    end.control,
                    end.frequencies[0],
                    end.frequencies[1],
                ]
                .map(|value| typeset(value, 7));
                let text = format!(
                    "End of curve {}: {x} = {a}, {y} = {b}, {control} = {r}\nFrequencies {low} and {high}",
                    index + 1
                );
                sheet.spot(
                    "End points",
                    Pen::new(Ink::Series(1), 4.0),
                    Symbol::Diamond,
                    end.place,
                    text,
                );
                sheet.draw(
                    "End points",
                    Pen::new(Ink::Text, 1.0),
                    Shape::Label(
                        end.place,
                        format!("{control} = {}", typeset(end.control, 4)),
                    ),
                );
            }
        }
        sheet.figure.remarks.extend(curves.is_empty().then(|| {
            format!("No two frequencies lose stability together within the range of {control}.")
        }));
    }
    parameters::present_point(sheet, axes);
    Ok(())
}

pub fn draw_modes(sheet: &mut Sheet, [control, x, y]: [&str; 3], slope: &str) -> Drawn {
    let (context, problem) = (sheet.context, sheet.problem());
    let axes = [problem.find(x)?, problem.find(y)?]
        .map(|quantity| (quantity, context.scene.full_scale(problem, quantity)));
    sheet.figure.labels = [
        "η₁  (amplitude of the slower mode)".to_owned(),
        "η₂  (amplitude of the faster mode)".to_owned(),
    ];
    let Some((study, curves)) = curves(sheet, control, axes)? else {
        return Ok(());
    };
    let value = problem.values()[axes[0].0];
    let found = context.memo((Arc::as_ptr(&curves) as usize, value.to_bits()), || {
        (
            curves
                .iter()
                .find_map(|curve| study.amplitudes(curve, value)),
            curves.clone(),
        )
    });
    if found.0.is_none() && sheet.figure.progress.is_some() {
        return Ok(());
    }
    let (double, amplitudes) = found.0.as_ref().ok_or(format!(
        "no neutral curve reaches {x} = {}",
        typeset(value, 6)
    ))?;
    let slope = context.constant(slope)?;
    let growth = amplitudes
        .growth
        .map(|[by_control, by_second]| by_control + slope * by_second);
    let system = context.memo("amplitudes", || System::new(AMPLITUDES));
    let mut modes = Problem::new(system.as_ref().as_ref().map_err(|error| error.brief())?)
        .with_tolerance(1e-7)
        .with_cancel(&problem.cancel);
    growth
        .iter()
        .chain(amplitudes.coupling.as_flattened())
        .enumerate()
        .for_each(|(index, &value)| modes.set(index, value));
    let reach = (0..2)
        .map(|mode| {
            (growth[mode] / amplitudes.coupling[mode][mode])
                .abs()
                .sqrt()
        })
        .map(|reach| crate::analyze::extent::round_up(1.25 * reach))
        .collect::<Vec<_>>();
    let plane = Plane {
        axes: [0, 1],
        view: [0, 1]
            .map(|axis| sheet.axis(axis, Scale::linear((0.0, reach[axis])).part(-0.02, 1.0))),
    };
    let scene = crate::scene::Scene {
        horizon: Some(60.0 / growth[0].abs().max(growth[1].abs()).max(1e-3)),
        ..Default::default()
    };
    let inner = context.of_other(&scene, modes.clone());
    phase::geometry(sheet, &inner, plane);
    for shares in [
        [0.08, 0.08],
        [0.3, 0.95],
        [0.55, 0.1],
        [0.75, 0.95],
        [0.35, 0.55],
    ] {
        let orbit = Orbit::new(
            &modes.with_start(&[0, 1].map(|axis| shares[axis] * reach[axis])),
            0.0,
            inner.horizon,
        );
        sheet.draw(
            "Orbits",
            Pen::new(Ink::Text, 1.0),
            Shape::Path(
                orbit
                    .column(0)
                    .zip(orbit.column(1))
                    .map(|(x, y)| [x, y])
                    .collect(),
            ),
        );
    }
    let equilibria =
        crate::analyze::equilibria::find(&modes, &[(0.0, 4.0 * reach[0]), (0.0, 4.0 * reach[1])])?;
    for point in &equilibria.points {
        let symbol = if point.is_stable {
            Symbol::Disc
        } else if point.is_saddle() {
            Symbol::Crossed
        } else {
            Symbol::Ring
        };
        let meaning = [
            "the equilibrium",
            "a cycle",
            "an oscillation with two frequencies",
        ][point
            .state
            .iter()
            .filter(|&&amplitude| amplitude > 0.0)
            .count()];
        sheet.spot(
            "Equilibria",
            Pen::new(Ink::Cycle, 5.2),
            symbol,
            [point.state[0], point.state[1]],
            format!(
                "{}: {meaning} of the model",
                crate::format::capitalized(point.kind)
            ),
        );
    }
    let [a, r, low, high] = [
        double.place[1],
        double.control,
        double.frequencies[0],
        double.frequencies[1],
    ]
    .map(|value| typeset(value, 6));
    sheet.figure.title =
        format!("Two modes near {y} = {a}, {control} = {r}, with frequencies {low} and {high}");
    Ok(())
}

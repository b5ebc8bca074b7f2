//! The family of cycles through a canard explosion, with one of them picked by its amplitude.

use super::sheet::fitted_scale;
use super::{Drawn, Sheet};
use crate::analyze::manifolds;
use crate::analyze::plane::Plane;
use crate::figure::long_run::points;
use crate::figure::marks::{Ink, Pen, Shape};
use crate::figure::studio::Landmark;
use crate::format::{capitalized, typeset};

pub fn draw(sheet: &mut Sheet, param: &str, amplitude: f64) -> Drawn {
    let (context, problem) = (sheet.context, sheet.problem());
    let (model, quantity) = (context.model(), problem.find(param)?);
    let name = problem.name(quantity);
    sheet.figure.labels = [0, 1].map(|variable| sheet.described(model.variable_name(variable)));
    let latest = context.explosion(quantity);
    let is_current = !latest.is_stale;
    let search = sheet.receive(latest).unwrap_or_default();
    let (family, family_pen) = (&search.family, Pen::new(Ink::Muted, 1.0).faded(0.8));
    let found = match &search.outcome {
        Some(Ok(found)) => found,
        Some(Err(reason)) => {
            sheet.figure.remarks.push(capitalized(reason) + ".");
            return Ok(());
        }
        None => {
            sheet.subject("Family of cycles", family_pen, Shape::Line(family.clone()));
            let is_underway = sheet.figure.faults.is_empty();
            sheet.figure.remarks.extend(
                is_underway.then(|| "Following the cycles from their Hopf point…".to_owned()),
            );
            return Ok(());
        }
    };
    let view = [0, 1].map(|axis| {
        // With room for the remark below the cycles.
        let fitted = fitted_scale(family.iter().map(|point| point[axis]), sheet.is_log(axis));
        sheet.axis(axis, fitted.part([0.0, -0.14][axis], 1.0))
    });
    let critical = manifolds::critical(
        &problem.with(quantity, found.value),
        Plane { axes: [0, 1], view },
        found.variable,
    );
    let pen = Pen::new(Ink::Series(found.variable), 2.2);
    sheet.offers("Critical manifold", true, pen);
    critical.arcs.into_iter().for_each(|arc| {
        _ = sheet.draw(
            "Critical manifold",
            pen.stable(arc.attracts),
            Shape::Line(arc.points),
        )
    });
    sheet.subject("Family of cycles", family_pen, Shape::Line(family.clone()));
    let chosen = context.memo(
        (
            std::sync::Arc::as_ptr(&search) as usize,
            amplitude.to_bits(),
        ),
        || (found.cycle_at(amplitude.clamp(0.0, 1.0)), search.clone()),
    );
    let (cycle, pen) = (&chosen.0, Pen::new(Ink::Cycle, 2.8));
    sheet.offers("Chosen cycle", true, pen);
    sheet.subject(
        "Chosen cycle",
        pen.stable(cycle.is_stable()),
        Shape::Path(points(cycle, [0, 1])),
    );
    let stability = if cycle.is_stable() {
        "stable"
    } else {
        "unstable"
    };
    sheet.figure.title = format!("Canard explosion at {name} = {}", typeset(found.value, 10));
    let period = typeset(cycle.period, 5);
    let is_unresolved = (cycle.value - found.value).abs() <= found.family.resolution(found.value)
        && found.is_unresolved();
    sheet.figure.remarks.push(if is_unresolved {
        format!(
            "The chosen cycle is {stability}, with period {period}. Its {name} is that of the others, to within rounding."
        )
    } else {
        format!("The chosen cycle is {stability}, at {name} = {}, with period {period}.", typeset(cycle.value, 11))
    });
    if is_current {
        let mut picture = context.picture.borrow_mut();
        picture.explosion = Some((
            quantity,
            [found.value, found.low, found.high, found.share_at_value()],
        ));
        let text = format!(
            "{}\nThe cycle grows from 10 % to 90 % between {} and {}.",
            sheet.figure.title,
            typeset(found.low, 11),
            typeset(found.high, 11)
        );
        picture.landmarks.push(Landmark {
            quantity,
            value: found.value,
            kind: None,
            text,
        });
    }
    Ok(())
}

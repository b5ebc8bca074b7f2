//! The family of cycles through a canard explosion, with one of them picked by its amplitude.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::sheet::{fitted_scale, joined};
use super::{Drawn, Sheet};
use crate::analyze::continuation::Cycle;
use crate::analyze::continuation::explosion::{self, Explosion};
use crate::analyze::plane::Plane;
use crate::analyze::{Point, manifolds};
use crate::figure::marks::{Ink, Pen, Shape};
use crate::figure::studio::Landmark;
use crate::format::{capitalized, typeset};

const FAMILY_SIZE: usize = 14;
const STAGE_TIME: Duration = Duration::from_millis(50);

#[derive(Default)]
struct Search {
    family: Vec<Point>,
    /// The explosion or why there is none, once the search has ended.
    outcome: Option<Result<Explosion, String>>,
}

fn points(cycle: &Cycle) -> Vec<Point> {
    cycle.states().map(|state| [state[0], state[1]]).collect()
}

/// A few of the cycles, by even steps of area: steps of amplitude would skip the heads, which hardly add to it.
fn outlines(cycles: &[Cycle]) -> Vec<Point> {
    let size = |cycle: &Cycle| {
        points(cycle).windows(2).map(|pair| pair[0][0] * pair[1][1] - pair[1][0] * pair[0][1]).sum::<f64>().abs().sqrt()
    };
    let sizes: Vec<f64> = cycles.iter().map(size).collect();
    let stride = sizes.iter().copied().fold(0.0, f64::max) / FAMILY_SIZE as f64 * (1.0 - 1e-9);
    let members = (1..=FAMILY_SIZE).filter_map(|step| sizes.iter().position(|&size| size >= stride * step as f64));
    joined(members.map(|index| points(&cycles[index])))
}

pub fn draw(sheet: &mut Sheet, param: &str, amplitude: f64) -> Drawn {
    let (context, problem) = (sheet.context, sheet.problem());
    let (model, quantity) = (context.model(), problem.find(param)?);
    let (scale, name) = (context.scene.full_scale(problem, quantity), problem.name(quantity));
    sheet.figure.labels = [0, 1].map(|variable| sheet.described(model.variable_name(variable)));
    let key = (context.params_key(&[quantity]), scale);
    let latest = context.slow(("explosion", quantity), key, problem, move |problem, publish| {
        let due = Cell::new(Instant::now() + STAGE_TIME);
        let watch = |cycles: &[Cycle]| {
            if Instant::now() >= due.get() {
                publish(Search { family: outlines(cycles), outcome: None }, 0.3);
                due.set(Instant::now() + STAGE_TIME);
            }
        };
        let outcome = explosion::search(&problem, quantity, scale, &watch)?;
        let family = outcome.as_ref().map_or(Vec::new(), |found| outlines(found.cycles()));
        Ok(Search { family, outcome: Some(outcome) })
    });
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
            sheet.figure.remarks.extend(is_underway.then(|| "Following the cycles from their Hopf point…".to_owned()));
            return Ok(());
        }
    };
    let view = [0, 1].map(|axis| {
        // With room for the remark below the cycles.
        let fitted = fitted_scale(family.iter().map(|point| point[axis]), sheet.is_log(axis));
        sheet.axis(axis, fitted.part([0.0, -0.14][axis], 1.0))
    });
    let critical =
        manifolds::critical(&problem.with(quantity, found.value), Plane { axes: [0, 1], view }, found.variable);
    let pen = Pen::new(Ink::Series(found.variable), 2.2);
    sheet.offers("Critical manifold", true, pen);
    critical
        .arcs
        .into_iter()
        .for_each(|arc| _ = sheet.draw("Critical manifold", pen.stable(arc.attracts), Shape::Line(arc.points)));
    sheet.subject("Family of cycles", family_pen, Shape::Line(family.clone()));
    let chosen = context.memo((std::sync::Arc::as_ptr(&search) as usize, amplitude.to_bits()), || {
        (found.cycle_at(amplitude.clamp(0.0, 1.0)), search.clone())
    });
    let (cycle, pen) = (&chosen.0, Pen::new(Ink::Cycle, 2.8));
    sheet.offers("Chosen cycle", true, pen);
    sheet.subject("Chosen cycle", pen.stable(cycle.is_stable()), Shape::Path(points(cycle)));
    let stability = if cycle.is_stable() { "stable" } else { "unstable" };
    sheet.figure.title = format!("Canard explosion at {name} = {}", typeset(found.value, 10));
    sheet.figure.remarks.push(format!(
        "The chosen cycle is {stability}, at {name} = {}, with period {}.",
        typeset(cycle.value, 11),
        typeset(cycle.period, 5)
    ));
    if is_current {
        let mut picture = context.picture.borrow_mut();
        picture.explosion = Some((quantity, [found.value, found.low, found.high, found.share_at_value()]));
        let text = format!(
            "{}\nThe cycle grows from 10 % to 90 % between {} and {}.",
            sheet.figure.title,
            typeset(found.low, 11),
            typeset(found.high, 11)
        );
        picture.landmarks.push(Landmark { quantity, value: found.value, kind: None, text });
    }
    Ok(())
}

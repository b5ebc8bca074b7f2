//! How long each start takes to meet a condition.

use super::{Drawn, Sheet};
use crate::analyze::progressive;
use crate::analyze::{Point, sweep};
use crate::figure::marks::{Dash, Ink, Pen, Shape, Symbol};
use crate::format::typeset;

const STARTS: usize = 512;
const HORIZONS: f64 = 10.0;

pub fn draw(sheet: &mut Sheet, condition: &str) -> Drawn {
    let (context, problem) = (sheet.context, sheet.problem());
    let (model, until) = (context.model(), HORIZONS * context.horizon);
    if model
        .formula(condition)
        .is_ok_and(|term| model.is_seasonal(&term))
    {
        return Err("the condition cannot use variables that flow within a generation".to_owned());
    }
    let (quantity, function) = (
        model.param_count + sheet.variable(),
        problem.system.formula(condition)?,
    );
    let scale = sheet.cursor_axis(quantity, context.scene.full_scale(problem, quantity));
    sheet.figure.labels = [
        format!("start of {}", problem.name(quantity)),
        format!(
            "{} until {condition}",
            if model.is_discrete() {
                "generations"
            } else {
                "time"
            }
        ),
    ];
    let key = (
        problem.fingerprint_without(|other| other == quantity),
        scale,
        condition,
        until.to_bits(),
    );
    let latest = context.slow(
        ("escape", sheet.index),
        key,
        &problem.with_tolerance(1e-6),
        move |problem, publish| {
            let start = |index: usize| scale.at((index as f64 + 0.5) / STARTS as f64);
            let compute = |cells: &[usize]| {
                cells
                    .iter()
                    .map(|&index| {
                        (
                            start(index),
                            sweep::escape_time(
                                &problem.with(quantity, start(index)),
                                &function,
                                until,
                            ),
                        )
                    })
                    .collect()
            };
            progressive::fill([STARTS, 1], 1, &problem.cancel, compute, |stage| {
                publish(stage.clone(), stage.share_done())
            })
        },
    );
    let Some(filling) = sheet.receive(latest) else {
        return Ok(());
    };
    let results = || filling.cells.iter().flatten();
    let escapes: Vec<Point> = results()
        .filter_map(|(start, time)| Some([*start, time.clone().ok()??]))
        .collect();
    let waits: Vec<f64> = escapes
        .iter()
        .map(|point| point[1])
        .filter(|&time| time > 0.0)
        .collect();
    sheet.subject(
        "Escape time",
        Pen::new(Ink::Series(sheet.variable()), 1.7),
        Shape::Dots(escapes, Symbol::Disc),
    );
    if !waits.is_empty() {
        let mean = waits.iter().sum::<f64>() / waits.len() as f64;
        sheet.draw(
            &format!("Mean {}", typeset(mean, 3)),
            Pen::new(Ink::Cycle, 1.5).dash(Dash::Dashed),
            Shape::Rule(1, mean),
        );
    }
    // Above all that do escape, but not so far as to flatten them.
    let above = waits
        .iter()
        .copied()
        .reduce(f64::max)
        .map_or(until, |longest| until.min(1.1 * longest));
    let never: Vec<Point> = results()
        .filter(|(_, time)| *time == Ok(None))
        .map(|(start, _)| [*start, above])
        .collect();
    if !never.is_empty() {
        sheet.subject(
            &format!("Not by {}", typeset(until, 3)),
            Pen::new(Ink::Muted, 2.6),
            Shape::Dots(never, Symbol::Ring),
        );
    }
    sheet
        .figure
        .faults
        .extend(results().find_map(|(start, time)| {
            time.as_ref()
                .err()
                .map(|failure| format!("from {}, {failure}", typeset(*start, 4)))
        }));
    Ok(())
}

//! The power spectrum of one variable, after transients.

use super::{Drawn, Sheet};
use crate::analyze::{Point, Scale, power, range_of};
use crate::figure::marks::{Ink, Pen, Shape};
use crate::solve::motion;

/// Power this far below the peak is the solver's error.
const DEPTH: f64 = 1e-9;

pub fn draw(sheet: &mut Sheet) -> Drawn {
    let (context, column) = (sheet.context, sheet.column());
    let (model, span) = (context.model(), context.horizon - context.scene.from);
    sheet.figure.labels = [
        if model.is_discrete() {
            "cycles per generation"
        } else {
            "cycles per unit of time"
        }
        .to_owned(),
        format!("power of {}", model.columns(false)[column]),
    ];
    // Eight horizons sharpen the lines; the first is left out as a transient.
    let (count, step) = if model.is_discrete() {
        (2048, 1.0)
    } else {
        (32_768, span / 4096.0)
    };
    let (skipped, width) = (context.horizon.ceil(), model.columns(false).len());
    let key = (
        context.problem.fingerprint(),
        column,
        span.to_bits(),
        skipped.to_bits(),
    );
    let latest = context.slow(
        ("spectrum", sheet.index),
        key,
        &context.problem.with_tolerance(1e-8),
        move |problem, _| {
            let (mut motion, mut row) = (
                motion(&problem, skipped + step * f64::from(count))?,
                vec![0.0; width],
            );
            let samples: Result<Vec<f64>, _> = (0..count)
                .map(|index| {
                    motion
                        .observe(skipped + step * f64::from(index), &mut row)
                        .map(|()| row[column])
                })
                .collect();
            let samples = samples?;
            let (low, high) = range_of(samples.iter().copied());
            Ok(if high - low <= 1e-6 * high.abs() {
                Vec::new()
            } else {
                power::spectrum(&samples, step)
            })
        },
    );
    let Some(points) = sheet.receive(latest).filter(|_| !context.hides_outcome()) else {
        return Ok(());
    };
    let peak = range_of(points.iter().map(|point| point[1])).1;
    if !(peak * DEPTH).is_normal() {
        sheet
            .figure
            .remarks
            .push("The orbit is at rest, so it has no spectrum.".to_owned());
        return Ok(());
    }
    let reach = points
        .iter()
        .rfind(|point| point[1] > 1e-5 * peak || model.is_discrete())
        .map_or(1.0, |point| {
            point[0] * if model.is_discrete() { 1.01 } else { 1.3 }
        });
    sheet.axis(0, Scale::linear((0.0, reach)));
    sheet.axis(1, Scale::new((peak * DEPTH, 4.0 * peak), true));
    let floored: Vec<Point> = points
        .iter()
        .map(|&[frequency, power]| [frequency, power.max(peak * DEPTH)])
        .collect();
    sheet.draw("", Pen::new(Ink::Series(column), 1.1), Shape::Line(floored));
    Ok(())
}

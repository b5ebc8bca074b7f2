//! A measure of the long run against a parameter. The orbit diagram is a density image.

use std::sync::Arc;

use super::sheet::fitted_scale;
use super::{Drawn, Sheet};
use crate::analyze::progressive::{self, Filling};
use crate::analyze::sweep::{Gauge, Measure, Reading};
use crate::analyze::{Point, Scale};
use crate::figure::context::Latest;
use crate::figure::marks::{Ink, Pen, Raster, Shape, Symbol};
use crate::format::typeset;
use crate::solve::{Outcome, Problem};

const UNDECIDED: &str = "Undecided";
const SKETCH_COLUMNS: usize = 32;
const IMAGE_ROWS: usize = 400;
/// More would not darken a column visibly.
const MOST_PER_COLUMN: usize = 2000;

struct Readings {
    scale: Scale,
    filling: Filling<Outcome<Reading>>,
}

impl Readings {
    fn done(&self) -> impl Iterator<Item = (f64, &Outcome<Reading>)> {
        let last = (self.filling.columns - 1) as f64;
        self.filling
            .cells
            .iter()
            .enumerate()
            .filter_map(move |(index, cell)| {
                Some((self.scale.at(index as f64 / last), cell.as_ref()?))
            })
    }

    fn undecided(&self) -> impl Iterator<Item = (f64, &[f64])> {
        self.done().filter_map(|(value, reading)| match reading {
            Ok(Reading::Undecided(values)) => Some((value, &values[..])),
            _ => None,
        })
    }
}

/// How long each orbit runs unless the view says.
fn usual_length(problem: &Problem, measure: Measure, horizon: f64) -> f64 {
    match measure {
        _ if problem.model().is_discrete() => 400.0,
        Measure::Lyapunov => 10.0 * horizon,
        Measure::Period => 2.0 * horizon,
        Measure::Orbit | Measure::Amplitude => 4.0 * horizon,
    }
}

pub fn draw(sheet: &mut Sheet, param: &str, measure: Measure, until: Option<f64>) -> Drawn {
    let (context, problem, variable) = (sheet.context, sheet.problem(), sheet.variable());
    let (model, quantity) = (context.model(), problem.find(param)?);
    let (scale, name) = (
        sheet.cursor_axis(quantity, context.scene.full_scale(problem, quantity)),
        model.variable_name(variable),
    );
    sheet.figure.labels[1] = match measure {
        Measure::Orbit if model.is_discrete() => sheet.described(name),
        Measure::Orbit => format!("extrema of {name}"),
        Measure::Amplitude => format!("amplitude of {name}"),
        Measure::Period => "period".to_owned(),
        Measure::Lyapunov => "largest exponent".to_owned(),
    };
    let gauge = Gauge {
        measure,
        variable,
        until: until
            .filter(|&until| until > 0.0)
            .unwrap_or_else(|| usual_length(problem, measure, context.horizon)),
    };
    let columns = match measure {
        Measure::Orbit if model.is_discrete() => 1000,
        _ if model.is_discrete() || measure == Measure::Orbit => 500,
        _ => 200,
    };
    let key = (
        problem.fingerprint_without(|other| other == quantity),
        quantity,
        scale,
        measure,
        variable,
        gauge.until.to_bits(),
    );
    let tolerance = match measure {
        Measure::Period => 1e-8,
        Measure::Lyapunov if !model.is_discrete() => 1e-5,
        _ => 1e-6,
    };
    let latest = context.slow(
        ("sweep", sheet.index, quantity, measure),
        key,
        &problem.with_tolerance(tolerance),
        move |problem, publish| {
            let sweep = |gauge: Gauge, columns: usize, publish: &dyn Fn(Readings, f32)| {
                let setting = |&index: &usize| {
                    problem.with(quantity, scale.at(index as f64 / (columns - 1) as f64))
                };
                let compute = |cells: &[usize]| {
                    let readings = gauge.read_all(&cells.iter().map(setting).collect::<Vec<_>>());
                    readings
                        .into_iter()
                        .map(|reading| Ok(reading?.latest(MOST_PER_COLUMN)))
                        .collect()
                };
                let stage = |stage: &Filling<_>| {
                    publish(
                        Readings {
                            scale,
                            filling: stage.clone(),
                        },
                        stage.share_done(),
                    )
                };
                let filling = progressive::fill(
                    [columns, 1],
                    gauge.batch(&problem),
                    &problem.cancel,
                    compute,
                    stage,
                );
                filling.map(|filling| Readings { scale, filling })
            };
            if gauge.batch(&problem) > 1 && !problem.model().is_discrete() {
                // Vector lanes finish together, so the first of them would come late.
                publish(
                    sweep(
                        Gauge {
                            until: gauge.until / 4.0,
                            ..gauge
                        },
                        SKETCH_COLUMNS,
                        &|_, _| (),
                    )?,
                    0.0,
                );
            }
            sweep(gauge, columns, publish)
        },
    );
    // A sketch from short runs is dimmed like a stale result.
    let is_sketch = latest
        .value
        .as_ref()
        .is_some_and(|readings| readings.filling.columns == SKETCH_COLUMNS);
    let latest = Latest {
        is_stale: latest.is_stale || is_sketch,
        ..latest
    };
    let Some(readings) = sheet.receive(latest).filter(|_| !context.hides_outcome()) else {
        return Ok(());
    };
    let failed: Vec<_> = readings
        .done()
        .filter_map(|(value, reading)| Some((value, reading.as_ref().err()?)))
        .collect();
    if let Some((value, failure)) = failed.first() {
        sheet.figure.faults.push(format!(
            "{} values are left blank; at {} = {}, {failure}",
            failed.len(),
            problem.name(quantity),
            typeset(*value, 4)
        ));
    }
    let unbounded = readings
        .done()
        .filter(|(_, reading)| matches!(reading, Ok(Reading::Unbounded)))
        .count();
    if unbounded > 0 {
        sheet.figure.remarks.push(format!(
            "{unbounded} values are left blank, where the orbit is unbounded."
        ));
    }
    let undecided: Vec<(f64, &[f64])> = readings.undecided().collect();
    if measure == Measure::Orbit {
        if !undecided.is_empty() {
            sheet.offers_area(UNDECIDED, true, Pen::new(Ink::Muted, 1.0).faded(0.7));
        }
        // The memo holds the readings, so their address cannot be reused while it is the key.
        let (address, log) = (Arc::as_ptr(&readings) as usize, sheet.is_log(1));
        let fitted = context.memo((address, log), || {
            (
                fitted_scale(
                    readings
                        .done()
                        .flat_map(|(_, reading)| reading.iter().flat_map(Reading::values).copied()),
                    log,
                ),
                readings.clone(),
            )
        });
        let y = sheet.axis(1, fitted.0);
        let image = context.memo((address, y), || {
            (
                Arc::new(density(&readings, y, Ink::Series(variable))),
                readings.clone(),
            )
        });
        sheet.subject("", Pen::new(Ink::Text, 1.0), Shape::Image(image.0.clone()));
        return Ok(());
    }
    let points: Vec<Point> = readings
        .done()
        .map(|(value, reading)| match reading {
            Ok(Reading::Decided(values)) if !values.is_empty() => [value, values[0]],
            _ => [value, f64::NAN],
        })
        .collect();
    let pen = Pen::new(Ink::Series(variable), 1.4);
    if measure == Measure::Lyapunov {
        // A superstable cycle plunges toward minus infinity and would flatten the rest.
        let mut heights: Vec<f64> = points
            .iter()
            .map(|point| point[1])
            .filter(|height| height.is_finite())
            .collect();
        heights.sort_by(f64::total_cmp);
        sheet.axis(
            1,
            fitted_scale(
                heights
                    .iter()
                    .skip(heights.len() / 25)
                    .copied()
                    .chain([0.0]),
                false,
            ),
        );
        sheet.draw("", Pen::new(Ink::Muted, 1.0), Shape::Rule(1, 0.0));
        sheet.draw("", pen, Shape::Line(points));
    } else {
        sheet.subject(
            "",
            Pen { width: 1.8, ..pen },
            Shape::Dots(points, Symbol::Disc),
        );
    }
    // An amplitude is drawn as it was last seen. A period that is not known has no height.
    let pen = Pen::new(Ink::Muted, 2.6);
    for (value, values) in undecided {
        match values.first() {
            Some(&height) => sheet.subject(
                UNDECIDED,
                pen,
                Shape::Dots(vec![[value, height]], Symbol::Ring),
            ),
            None => sheet.draw(
                UNDECIDED,
                Pen::new(Ink::Muted, 1.0).faded(0.5),
                Shape::Rule(0, value),
            ),
        };
    }
    Ok(())
}

fn density(readings: &Readings, y: Scale, ink: Ink) -> Raster {
    let columns = readings.filling.columns;
    let mut pixels = vec![(ink, 0); columns * IMAGE_ROWS];
    for column in 0..columns {
        let Some(Ok(reading)) = readings.filling.nearest(column, 0) else {
            continue;
        };
        let (values, ink) = (
            reading.values(),
            if matches!(reading, Reading::Undecided(_)) {
                Ink::Muted
            } else {
                ink
            },
        );
        let mut shares = [0.0f32; IMAGE_ROWS + 1];
        for row in values
            .iter()
            .map(|&value| y.share(value) * IMAGE_ROWS as f64 - 0.5)
            .filter(|row| (0.0..IMAGE_ROWS as f64).contains(row))
        {
            // Shared between two rows, so that a lone branch is a smooth line.
            shares[row as usize] += (1.0 - row.fract()) as f32;
            shares[row as usize + 1] += row.fract() as f32;
        }
        for (row, &share) in shares[..IMAGE_ROWS]
            .iter()
            .enumerate()
            .filter(|(_, share)| **share > 0.0)
        {
            let darkness = 1.0 - (-share * (100.0 / values.len() as f32).clamp(0.3, 6.0)).exp();
            pixels[row * columns + column] = (ink, (255.0 * darkness.sqrt()) as u8);
        }
    }
    let half = 0.5 / (columns - 1) as f64;
    Raster {
        scales: [readings.scale.part(-half, 1.0 + half), y],
        size: [columns, IMAGE_ROWS],
        pixels,
    }
}

//! The variables against time.

use super::{Drawn, Sheet};
use crate::analyze::{Point, Scale};
use crate::figure::marks::{Dash, Ink, Pen, Shape, Symbol};
use crate::format::typeset;

const SHOWN_AT_FIRST: usize = 8;
const MOST_COLUMNS: usize = 250;
const MOST_EVENT_MARKS: usize = 300;

pub fn draw(sheet: &mut Sheet) -> Drawn {
    let context = sheet.context;
    let (model, runs) = (context.model(), sheet.runs()?);
    let (names, is_discrete) = (model.columns(false), model.is_discrete());
    let only = model.column(&sheet.view.variable);
    let clock = model.run_clock();
    sheet.axis(
        0,
        Scale::linear(clock.span(context.scene.from, context.horizon)),
    );
    if clock.is_backward {
        sheet.figure.remarks.push(format!(
            "The run goes backward from t = {}.",
            typeset(clock.origin, 7)
        ));
    }
    (sheet.figure.shows_time, sheet.figure.is_whole[0]) = (true, is_discrete);
    let height = only.or((names.len() == 1).then_some(0)).map_or_else(
        || names[..names.len().min(6)].join(", "),
        |column| sheet.described(names[column]),
    );
    sheet.figure.labels = [
        if is_discrete {
            "generation n"
        } else {
            "time t"
        }
        .to_owned(),
        height,
    ];
    let mut shown = Vec::new();
    for (column, name) in names
        .iter()
        .enumerate()
        .take(MOST_COLUMNS)
        .filter(|(column, _)| only.is_none_or(|only| only == *column))
    {
        shown.extend(
            sheet
                .offers(
                    name,
                    only.is_some() || column < SHOWN_AT_FIRST,
                    Pen::new(Ink::Series(column), 1.6),
                )
                .then_some(column),
        );
    }
    for (index, run) in runs.iter().enumerate() {
        let own = run.problem.model();
        let is_alike = shown
            .iter()
            .any(|&column| own.column(names[column]).is_some());
        // Another model's variables go by name, or else in order.
        for (column, theirs) in shown.iter().filter_map(|&column| {
            Some((
                column,
                if is_alike {
                    own.column(names[column])?
                } else {
                    (column < own.dimension()).then_some(column)?
                },
            ))
        }) {
            let is_rival = run.label.is_some() && !run.is_ghost && shown.len() == 1;
            let pen = run.pen(Ink::Series(if is_rival {
                names.len() + index
            } else {
                column
            }));
            let points: Vec<Point> = run
                .orbit
                .times
                .iter()
                .zip(run.orbit.column(theirs))
                .map(|(&time, value)| [time, value])
                .collect();
            let layer = run.label.as_deref().unwrap_or(names[column]);
            let dots = (own.is_discrete() && points.len() <= 250).then(|| points.clone());
            sheet.subject(
                layer,
                if own.is_discrete() {
                    Pen { width: 1.0, ..pen }
                } else {
                    pen
                },
                Shape::Line(points),
            );
            dots.into_iter().for_each(|dots| {
                _ = sheet.draw(
                    layer,
                    Pen { width: 2.3, ..pen },
                    Shape::Dots(dots, Symbol::Disc),
                )
            });
            if run.is_main() && column < SHOWN_AT_FIRST {
                sheet.track(&run.orbit, pen.ink, move |orbit, time| {
                    Some([time, orbit.at(column, time)?])
                });
                sheet
                    .figure
                    .tracks
                    .last_mut()
                    .into_iter()
                    .for_each(|track| track.name = names[column].to_owned());
            }
        }
        for &time in run
            .orbit
            .events
            .iter()
            .filter(|_| run.is_main() && run.orbit.events.len() <= MOST_EVENT_MARKS)
        {
            sheet.draw(
                "Events",
                Pen::new(Ink::Muted, 1.0).dash(Dash::Dotted),
                Shape::Rule(0, time),
            );
        }
    }
    shown
        .iter()
        .for_each(|&column| sheet.data(None, names[column], Ink::Series(column)));
    if runs.is_empty() {
        sheet.axis(1, sheet.variable_scale(sheet.variable(), 1));
        for (variable, &start) in context
            .problem
            .start()
            .iter()
            .enumerate()
            .filter(|(at, _)| shown.contains(at))
        {
            sheet.draw(
                "",
                Pen::new(Ink::Series(variable), 4.5),
                Shape::Dots(vec![[clock.origin, start]], Symbol::Disc),
            );
        }
    }
    Ok(())
}

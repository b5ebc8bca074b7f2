//! Inside the generations: the flowing variables against time, or against each other.

use std::sync::Arc;

use super::sheet::{GAP, joined};
use super::{Drawn, Sheet};
use crate::analyze::{Point, Scale};
use crate::figure::marks::{Dash, Ink, Pen, Shape, Symbol};
use crate::scene::Guide;
use crate::solve::Orbit;

const MOST_SEASONS: usize = 100;
const SEASONS_IN_PLANE: usize = 12;

/// From the generation that playback stands at; with that generation's number.
fn seasons(sheet: &mut Sheet, count: usize) -> Option<(Arc<Orbit>, f64)> {
    let context = sheet.context;
    let (first, generations) = (
        context
            .scene
            .moment
            .unwrap_or(context.scene.from)
            .floor()
            .max(context.scene.from.ceil()),
        context.orbit(),
    );
    let state: Option<Vec<f64>> = (0..context.model().dimension())
        .map(|variable| generations.at(variable, first))
        .collect();
    let Some(state) = state.filter(|_| !context.hides_outcome()) else {
        sheet.report(&generations, None);
        return None;
    };
    let orbit = context.memo(
        (context.problem.fingerprint(), first.to_bits(), count),
        || Orbit::seasons(&context.problem.with_tolerance(1e-6), &state, count),
    );
    sheet.report(&orbit, None);
    Some((orbit, first))
}

/// Where each season's points begin: a birth's time appears twice, and the later entry is the newborn.
fn beginnings(orbit: &Orbit) -> Vec<usize> {
    orbit
        .births
        .iter()
        .map(|&birth| {
            orbit
                .times
                .partition_point(|&time| time <= birth)
                .saturating_sub(1)
        })
        .chain([orbit.len()])
        .collect()
}

pub fn draw(sheet: &mut Sheet, count: usize) -> Drawn {
    let model = sheet.context.model();
    let Some((orbit, first)) = seasons(sheet, count.clamp(1, MOST_SEASONS)) else {
        return Ok(());
    };
    let (names, only) = (
        model.columns(true),
        model.seasonal_column(&sheet.view.variable),
    );
    let end = orbit
        .times
        .last()
        .copied()
        .filter(|&end| end > 0.0)
        .unwrap_or(1.0);
    sheet.figure.labels = [
        format!("time from the birth of generation {first}"),
        only.map_or_else(
            || names[..model.seasonal.len()].join(", "),
            |column| names[column].to_owned(),
        ),
    ];
    sheet.axis(0, Scale::linear((0.0, end)));
    for (season, &birth) in orbit.births.iter().enumerate() {
        let death = orbit.births.get(season + 1).copied().unwrap_or(end);
        let bounds: Vec<f64> = orbit
            .switches
            .iter()
            .copied()
            .filter(|&time| birth < time && time < death - 1e-9 * end)
            .chain([death])
            .take(12)
            .collect();
        for (stage, pair) in bounds.windows(2).enumerate() {
            let shade = Pen::new(Ink::Muted, 1.0).faded(if stage % 2 == 0 { 0.13 } else { 0.26 });
            sheet.offers_area("Later stages", true, shade.faded(2.0));
            sheet.draw(
                "Later stages",
                shade,
                Shape::Region([pair[0], f64::NEG_INFINITY], [pair[1], f64::INFINITY]),
            );
        }
        sheet.draw(
            "Births",
            Pen::new(Ink::Muted, 1.0).dash(Dash::Dotted),
            Shape::Rule(0, birth),
        );
    }
    for (column, name) in names
        .iter()
        .enumerate()
        .filter(|(column, _)| only.is_none_or(|only| only == *column))
    {
        let (pen, flows) = (
            Pen::new(Ink::Series(column), 1.6),
            model
                .rates
                .iter()
                .any(|(variable, _)| *variable == model.dimension() + column),
        );
        if sheet.offers(name, flows || only.is_some(), pen) {
            sheet.subject(
                name,
                pen,
                Shape::Line(
                    orbit
                        .times
                        .iter()
                        .zip(orbit.column(column))
                        .map(|(&time, value)| [time, value])
                        .collect(),
                ),
            );
        }
    }
    Ok(())
}

pub fn draw_plane(sheet: &mut Sheet, names: [&str; 2]) -> Drawn {
    let model = sheet.context.model();
    let [Some(x), Some(y)] = names.map(|name| model.seasonal_column(name)) else {
        return Err("both axes must be variables that flow within a generation".to_owned());
    };
    sheet.figure.labels = [x, y].map(|column| model.seasonal[column].0.clone());
    let Some((orbit, _)) = seasons(sheet, SEASONS_IN_PLANE) else {
        return Ok(());
    };
    let points: Vec<Point> = orbit
        .column(x)
        .zip(orbit.column(y))
        .map(|(x, y)| [x, y])
        .collect();
    let starts = beginnings(&orbit);
    let parts: Vec<&[Point]> = starts
        .windows(2)
        .map(|pair| &points[pair[0].min(pair[1])..pair[1]])
        .filter(|part| !part.is_empty())
        .collect();
    let ends: Vec<Point> = parts.iter().map(|part| part[part.len() - 1]).collect();
    sheet.subject(
        "Seasons",
        Pen::new(Ink::Text, 1.3),
        Shape::Path(joined(parts.iter().map(|part| part.to_vec()))),
    );
    let jumps = ends
        .iter()
        .zip(parts.iter().skip(1))
        .flat_map(|(&end, next)| [end, next[0], GAP])
        .collect();
    sheet.draw(
        "Births",
        Pen::new(Ink::Muted, 1.0).dash(Dash::Dotted),
        Shape::Line(jumps),
    );
    sheet.draw(
        "Survivors",
        Pen::new(Ink::Cycle, 2.8),
        Shape::Dots(ends, Symbol::Disc),
    );
    for guide in &sheet.view.guides {
        if let Guide::Rectangle(_, x, y) = guide {
            // Unseen, so that the axes make room for the rectangle.
            sheet.subject(
                "",
                Pen::new(Ink::Text, 0.0).faded(0.0),
                Shape::Dots(
                    vec![[
                        sheet.context.constant(x)?.max(0.0),
                        sheet.context.constant(y)?.max(0.0),
                    ]],
                    Symbol::Disc,
                ),
            );
        }
    }
    Ok(())
}

//! The phase plane of two variables that flow within a generation.

use std::ops::Range;

use crate::analyze::Point;
use crate::figure::numbers::{Name, Rows};
use crate::figure::{GAP, Ink, Pen, Shape, Symbol, joined};
use crate::scene::Guide;
use crate::solve::Orbit;
use crate::views::error::{Drawn, ViewError};
use crate::views::parts::seasons::Seasons;
use crate::views::parts::{guides, orbits, seasons};
use crate::views::sheet::Sheet;

const SEASON_COUNT: usize = 12;

pub fn draw(sheet: &mut Sheet, names: [&str; 2]) -> Drawn {
    let model = sheet.model();
    let [Some(x), Some(y)] = names.map(|name| model.seasonal_column(name)) else {
        return Err(ViewError::AxisNotSeasonal);
    };
    sheet.figure.labels = [x, y].map(|column| model.seasonal[column].0.as_str().into());
    let Some(found) = seasons::follow(sheet, SEASON_COUNT) else {
        return Ok(());
    };

    let points = orbits::in_plane(&found.orbit, [x, y]);
    let seasons: Vec<&[Point]> = rows_of_seasons(&found.orbit)
        .map(|rows| &points[rows])
        .collect();
    let paths = joined(seasons.iter().map(|season| season.iter().copied()));
    sheet.subject("Seasons", Pen::new(Ink::Text, 1.3), Shape::Path(paths));

    let last_of = |season: &[Point]| season[season.len() - 1];
    let births = seasons
        .windows(2)
        .flat_map(|pair| [last_of(pair[0]), pair[1][0], GAP])
        .collect();
    sheet.draw("Births", seasons::BIRTHS, Shape::Line(births));

    let survivors = seasons.iter().copied().map(last_of).collect();
    let pen = Pen::new(Ink::Cycle, 2.8);
    sheet.draw("Survivors", pen, Shape::Dots(survivors, Symbol::Disc));

    tabulate(sheet, found);
    make_room_for_rectangles(sheet)
}

/// Every flowing variable, through each season and at its end.
fn tabulate(sheet: &mut Sheet, found: Seasons) {
    let model = sheet.problem().system.model.clone();
    let covered = ["Seasons", "Survivors", "Births", ""];
    sheet.figure.tabulate(&covered, move || {
        let orbit = &found.orbit;
        let filled = |empty: Rows, season: usize, indices: Range<usize>| {
            let mut rows = empty
                .all("generation", found.first_generation + season as f64)
                .each("time", orbit.times[indices.clone()].iter().copied());
            for (column, (name, _)) in model.seasonal.iter().enumerate() {
                let values = indices.clone().map(|index| orbit.row(index)[column]);
                rows = rows.each(Name::of(name), values);
            }
            rows
        };
        let mut all = Vec::new();
        for (season, indices) in rows_of_seasons(orbit).enumerate() {
            let last = indices.end - 1..indices.end;
            all.push(filled(Rows::curve("Seasons"), season, indices));
            all.push(filled(Rows::points("Survivors"), season, last));
        }
        all
    });
}

/// The rows of each season that has any.
fn rows_of_seasons(orbit: &Orbit) -> impl Iterator<Item = Range<usize>> {
    // A birth's time appears twice, and the later entry is the newborn.
    let newborn = |&birth: &f64| {
        let after = orbit.times.partition_point(|&time| time <= birth);
        after.saturating_sub(1)
    };
    let mut bounds: Vec<usize> = orbit.births.iter().map(newborn).collect();
    bounds.push(orbit.len());

    let seasons = (1..bounds.len()).map(move |next| bounds[next - 1]..bounds[next]);
    seasons.filter(|rows| !rows.is_empty())
}

/// The axes are fitted to an unseen dot on the far corner of each.
fn make_room_for_rectangles(sheet: &mut Sheet) -> Drawn {
    let unseen = Pen::new(Ink::Text, 0.0).faded(0.0);
    for guide in &sheet.view.guides {
        if let Guide::Rectangle(_, x, y) = guide {
            let corner = guides::far_corner(sheet, [x, y])?;
            sheet.subject("", unseen, Shape::Dots(vec![corner], Symbol::Disc));
        }
    }
    Ok(())
}

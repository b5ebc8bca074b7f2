//! The phase plane of two variables that flow within a generation.

use crate::analyze::Point;
use crate::figure::{GAP, Ink, Pen, Shape, Symbol, joined};
use crate::scene::Guide;
use crate::solve::Orbit;
use crate::views::error::{Drawn, ViewError};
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
    let seasons = split_at_births(&found.orbit, &points);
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

    make_room_for_rectangles(sheet)
}

/// The points of each season that has any.
fn split_at_births<'a>(orbit: &Orbit, points: &'a [Point]) -> Vec<&'a [Point]> {
    // A birth's time appears twice, and the later entry is the newborn.
    let newborn = |&birth: &f64| {
        let after = orbit.times.partition_point(|&time| time <= birth);
        after.saturating_sub(1)
    };
    let mut bounds: Vec<usize> = orbit.births.iter().map(newborn).collect();
    bounds.push(orbit.len());

    bounds
        .windows(2)
        .filter(|pair| pair[0] < pair[1])
        .map(|pair| &points[pair[0]..pair[1]])
        .collect()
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

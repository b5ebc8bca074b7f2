//! The arrangement that suits the shapes of the figures and of the page. The first figure is the
//! largest, and wide ones are stacked.

use std::sync::Arc;

use crate::figure::{Aspect, Figure};
use crate::layout::Rect;
use crate::scene::Tile;

/// A page with a smaller ratio of width to height has its two or three figures in one column.
const NARROW_FOR_TWO: f32 = 1.15;
const NARROW_FOR_THREE: f32 = 0.9;
/// In pixels, about 110 mm. A narrower page, such as a journal's column, has no room for two
/// scales side by side.
const NARROWEST_FOR_TWO_COLUMNS: f32 = 420.0;
/// In pixels. Lower figures would be worse than narrow ones.
const LOWEST_ROW: f32 = 90.0;
/// The share of the page's width that the first of two columns takes.
const FIRST_COLUMN_SHARE: f32 = 0.53;
/// The height of a figure that is not wide, against a wide one's in the same narrow column.
const HEIGHT_OF_SQUARE_FIGURE: f32 = 1.4;
const MOST_SERIES_IN_A_COLUMN: usize = 4;
const MOST_BESIDE_SERIES: usize = 3;

/// There must be a figure.
pub fn arrange(figures: &[Arc<Figure>], page: Rect) -> Tile {
    let all: Vec<usize> = (0..figures.len()).collect();
    let has_room_to_stack = page.height() >= LOWEST_ROW * figures.len() as f32;
    if page.width() < NARROWEST_FOR_TWO_COLUMNS && has_room_to_stack && figures.len() > 1 {
        return narrow_column(figures);
    }

    match figures.len() {
        0 | 1 => Tile::View(0),
        2 | 3 => arrange_few(figures, &all, page),
        4..=6 => beside_time_series(figures, &all).unwrap_or_else(|| grid(&all, 2)),
        _ => beside_time_series(figures, &all).unwrap_or_else(|| grid(&all, 3)),
    }
}

fn narrow_column(figures: &[Arc<Figure>]) -> Tile {
    let part = |(index, figure): (usize, &Arc<Figure>)| {
        let height = if figure.aspect.is_wide() {
            1.0
        } else {
            HEIGHT_OF_SQUARE_FIGURE
        };
        (height, Tile::View(index))
    };
    Tile::Column(figures.iter().enumerate().map(part).collect())
}

fn arrange_few(figures: &[Arc<Figure>], all: &[usize], page: Rect) -> Tile {
    let aspects: Vec<Aspect> = figures.iter().map(|figure| figure.aspect).collect();
    let narrow = if all.len() == 2 {
        NARROW_FOR_TWO
    } else {
        NARROW_FOR_THREE
    };
    let are_all_wide = aspects.iter().all(|aspect| aspect.is_wide());
    if are_all_wide || page.width() < narrow * page.height() {
        return column(all);
    }

    let begins_with_stack = aspects[..2] == [Aspect::Stacked; 2];
    if aspects[0].is_wide() && !begins_with_stack {
        let lower = evenly(Tile::Row, views(&all[1..]));
        return evenly(Tile::Column, vec![Tile::View(0), lower]);
    }

    let (left, right) = all.split_at(if begins_with_stack { 2 } else { 1 });
    two_columns(left, right)
}

/// Several time series are read one above another, so they get a column of their own.
fn beside_time_series(figures: &[Arc<Figure>], all: &[usize]) -> Option<Tile> {
    let (series, others): (Vec<usize>, Vec<usize>) =
        all.iter().partition(|&&index| figures[index].shows_time);
    let fits = (2..=MOST_SERIES_IN_A_COLUMN).contains(&series.len())
        && (1..=MOST_BESIDE_SERIES).contains(&others.len());
    if !fits {
        return None;
    }
    let mut columns = vec![column(&others), column(&series)];
    if figures[0].shows_time {
        columns.reverse();
    }
    Some(evenly(Tile::Row, columns))
}

fn two_columns(left: &[usize], right: &[usize]) -> Tile {
    Tile::Row(vec![
        (FIRST_COLUMN_SHARE, column(left)),
        (1.0 - FIRST_COLUMN_SHARE, column(right)),
    ])
}

/// Column by column.
fn grid(indices: &[usize], columns: usize) -> Tile {
    let rows = indices.len().div_ceil(columns);
    evenly(Tile::Row, indices.chunks(rows).map(column).collect())
}

fn column(indices: &[usize]) -> Tile {
    evenly(Tile::Column, views(indices))
}

fn views(indices: &[usize]) -> Vec<Tile> {
    indices.iter().copied().map(Tile::View).collect()
}

/// A row or a column of equal parts, or the only part itself.
fn evenly(line: fn(Vec<(f32, Tile)>) -> Tile, mut tiles: Vec<Tile>) -> Tile {
    if tiles.len() == 1 {
        return tiles.remove(0);
    }
    line(tiles.into_iter().map(|tile| (1.0, tile)).collect())
}

//! Shares a page among figures, as the user has arranged them or else by their shapes.
//!
//! `automatic` chooses the arrangement where the scene has none.

mod automatic;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::drawing::Rect;
use crate::figure::Figure;
use crate::scene::Tile;

/// An arrangement that holds each figure once: the `chosen` one, or one that suits the page.
/// `None` if there are no figures.
pub fn tiles(figures: &[Arc<Figure>], chosen: Option<&Tile>, page: Rect) -> Option<Tile> {
    if figures.is_empty() {
        return None;
    }
    let chosen = chosen.and_then(|tile| tile.repaired(figures.len()));
    Some(chosen.unwrap_or_else(|| automatic::arrange(figures, page)))
}

/// The index and the rectangle of each figure that is in sight, with `gap` between them. They come
/// in the order of the arrangement: a row from the left, and a column from the top.
pub fn cells(
    figures: &[Arc<Figure>],
    chosen: Option<&Tile>,
    page: Rect,
    gap: f32,
) -> Vec<(usize, Rect)> {
    let mut cells = Vec::new();
    if let Some(tile) = tiles(figures, chosen, page) {
        place(&tile, page, gap, &mut cells);
    }
    cells
}

fn place(tile: &Tile, area: Rect, gap: f32, cells: &mut Vec<(usize, Rect)>) {
    match tile {
        Tile::View(index) => cells.push((*index, area)),
        Tile::Row(parts) => {
            for (tile, [left, right]) in divide(parts, [area.left, area.right], gap) {
                place(
                    tile,
                    Rect {
                        left,
                        right,
                        ..area
                    },
                    gap,
                    cells,
                );
            }
        }
        Tile::Column(parts) => {
            for (tile, [top, bottom]) in divide(parts, [area.top, area.bottom], gap) {
                place(
                    tile,
                    Rect {
                        top,
                        bottom,
                        ..area
                    },
                    gap,
                    cells,
                );
            }
        }
        Tile::Tabs { tiles, shown } => place(&tiles[*shown], area, gap, cells),
    }
}

/// The stretch that each part gets of what the gaps leave.
fn divide(parts: &[(f32, Tile)], [from, to]: [f32; 2], gap: f32) -> Vec<(&Tile, [f32; 2])> {
    let total: f32 = parts.iter().map(|(share, _)| share).sum();
    let room = (to - from - gap * (parts.len() - 1) as f32).max(0.0);
    let mut start = from;
    let mut stretches = Vec::new();
    for (share, tile) in parts {
        let end = start + room * (share / total);
        stretches.push((tile, [start, end]));
        start = end + gap;
    }
    stretches
}

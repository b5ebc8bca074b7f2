//! How the views share the window and the page, once the user has arranged them.
//!
//! An arrangement names views by their indices, and a file or an edit may leave it out of step
//! with them. So whoever reads one takes it [`Tile::repaired`].

use serde::{Deserialize, Serialize};

use super::{Scene, View};
use crate::limits;

/// A part is at least this share of the largest beside it, so that none vanishes.
const LEAST_RELATIVE_SHARE: f32 = 0.04;
/// A greater share is taken as a mistake. The sum of a few of these is still finite.
const GREATEST_SHARE: f32 = 1e30;
/// The width and the height of a usual page, by which a new view is given its place.
const USUAL_PAGE: [f32; 2] = [3.0, 2.0];

/// A part of the page. The parts of a row or a column each come with their share of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Tile {
    /// An index into the scene's views.
    View(usize),
    Row(Vec<(f32, Tile)>),
    Column(Vec<(f32, Tile)>),
    Tabs {
        tiles: Vec<Tile>,
        shown: usize,
    },
}

impl Tile {
    /// With each of `count` views exactly once, and usable shares. `None` if it places none of them.
    pub fn repaired(&self, count: usize) -> Option<Tile> {
        let (mut tile, is_placed) = self.without_strays(count)?;
        for view in (0..count).filter(|&view| !is_placed[view]) {
            tile.make_room_for(view);
        }
        Some(tile)
    }

    /// With other indices. A view that gets none leaves its room to its neighbours.
    pub fn renumbered(&self, new_index: &mut impl FnMut(usize) -> Option<usize>) -> Option<Tile> {
        match self {
            Self::View(view) => new_index(*view).map(Self::View),
            Self::Row(parts) => joined(renumbered_parts(parts, new_index), Self::Row),
            Self::Column(parts) => joined(renumbered_parts(parts, new_index), Self::Column),
            Self::Tabs { tiles, shown } => {
                let mut kept = Vec::new();
                let mut kept_shown = 0;
                for (index, tile) in tiles.iter().enumerate() {
                    if index == *shown {
                        kept_shown = kept.len();
                    }
                    kept.extend(tile.renumbered(new_index));
                }
                if kept.len() < 2 {
                    return kept.pop();
                }
                Some(Self::Tabs {
                    shown: kept_shown.min(kept.len() - 1),
                    tiles: kept,
                })
            }
        }
    }

    /// Turns to the tabs that hold the view. False if it is not in this tile.
    pub fn reveal(&mut self, view: usize) -> bool {
        match self {
            Self::View(own) => *own == view,
            Self::Row(parts) | Self::Column(parts) => {
                parts.iter_mut().any(|(_, tile)| tile.reveal(view))
            }
            Self::Tabs { tiles, shown } => {
                let holder = tiles.iter_mut().position(|tile| tile.reveal(view));
                *shown = holder.unwrap_or(*shown);
                holder.is_some()
            }
        }
    }

    /// Drops the views that do not exist or come twice, and says which of the `count` remain.
    fn without_strays(&self, count: usize) -> Option<(Tile, Vec<bool>)> {
        let mut is_placed = vec![false; count];
        let tile = self.renumbered(&mut |view| {
            let was_placed = std::mem::replace(is_placed.get_mut(view)?, true);
            (!was_placed).then_some(view)
        })?;
        Some((tile, is_placed))
    }

    /// Halves the largest view or stack of tabs across its longer side.
    fn make_room_for(&mut self, view: usize) {
        let (largest, [width, height]) = self.largest_part(USUAL_PAGE);
        let halves = vec![(0.5, largest.clone()), (0.5, Self::View(view))];
        *largest = if width > height {
            Self::Row(halves)
        } else {
            Self::Column(halves)
        };
    }

    /// With its size, if this tile has `size`. Of equal parts it takes the last.
    fn largest_part(&mut self, size: [f32; 2]) -> (&mut Tile, [f32; 2]) {
        let axis = usize::from(matches!(self, Self::Column(_)));
        match self {
            Self::View(_) | Self::Tabs { .. } => (self, size),
            Self::Row(parts) | Self::Column(parts) => {
                let total: f32 = parts.iter().map(|(share, _)| share).sum();
                let candidates = parts.iter_mut().map(|(share, tile)| {
                    let mut size = size;
                    size[axis] *= *share / total;
                    tile.largest_part(size)
                });
                let area = |[width, height]: [f32; 2]| width * height;
                candidates
                    .max_by(|a, b| area(a.1).total_cmp(&area(b.1)))
                    .expect("a repaired row or column has parts")
            }
        }
    }
}

fn renumbered_parts(
    parts: &[(f32, Tile)],
    new_index: &mut impl FnMut(usize) -> Option<usize>,
) -> Vec<(f32, Tile)> {
    let mut kept = Vec::new();
    for (share, tile) in parts {
        if let Some(tile) = tile.renumbered(new_index) {
            kept.push((*share, tile));
        }
    }
    kept
}

/// A row or a column with usable shares, unless there are too few parts for one.
fn joined(mut parts: Vec<(f32, Tile)>, line: fn(Vec<(f32, Tile)>) -> Tile) -> Option<Tile> {
    if parts.len() < 2 {
        return parts.pop().map(|(_, tile)| tile);
    }
    let is_usable = |share: f32| share.is_normal() && (0.0..GREATEST_SHARE).contains(&share);
    let are_usable = parts.iter().all(|(share, _)| is_usable(*share));
    let largest = parts.iter().map(|(share, _)| *share).fold(0.0, f32::max);
    for (share, _) in &mut parts {
        *share = if are_usable {
            share.max(LEAST_RELATIVE_SHARE * largest)
        } else {
            1.0
        };
    }
    Some(line(parts))
}

impl Scene {
    /// Changes the list of views. Each comes with its present index, and keeps that place in the
    /// arrangement. A new view comes with `None`, or with the index of one whose place it takes.
    pub fn edit_views(&mut self, edit: impl FnOnce(&mut Vec<(Option<usize>, View)>)) {
        let views = std::mem::take(&mut self.views);
        let mut views: Vec<_> = (0..).map(Some).zip(views).collect();
        edit(&mut views);

        let mut new_index = |old| views.iter().position(|(place, _)| *place == Some(old));
        let arrangement = self.arrangement.take();
        self.arrangement = arrangement
            .and_then(|tile| tile.renumbered(&mut new_index))
            .and_then(|tile| tile.repaired(views.len()));
        self.views = views.into_iter().map(|(_, view)| view).collect();
    }

    pub(super) fn repair_arrangement(&mut self) {
        let Some(tile) = &self.arrangement else {
            return;
        };
        self.arrangement = if self.views.is_empty() {
            // How many views suit the model is not yet known.
            tile.without_strays(limits::VIEWS).map(|(tile, _)| tile)
        } else {
            tile.repaired(self.views.len())
        };
    }
}

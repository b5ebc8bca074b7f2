//! Views side by side, each of one snapshot: their arrangement, keeping them alike, and going back
//! to overlaid views.

use super::Facet;
use crate::scene::appearance::MOST_ANNOTATIONS;
use crate::scene::{Appearance, Scene, Tile, View};

/// Facets of a single view take two rows, once there are more than this.
const MOST_IN_ONE_ROW: usize = 3;

impl Scene {
    pub fn is_side_by_side(&self) -> bool {
        self.views.iter().any(|view| view.facet.is_some())
    }

    /// Takes these in place of the views. A row has a facet of each snapshot, or else one view of
    /// them all.
    pub fn set_side_by_side(&mut self, rows: Vec<Vec<View>>) {
        let Some(comparison) = &mut self.comparison else {
            return;
        };
        comparison.overlaid = self.arrangement.take();

        self.views.clear();
        let mut places = Vec::new();
        for row in rows {
            let first = self.views.len();
            self.views.extend(row);
            places.push((first..self.views.len()).map(Tile::View).collect());
        }
        self.arrangement = arranged(places).repaired(self.views.len());
    }

    /// Keeps one view of each group, with the words of them all. A view that only stands in for another snapshot goes.
    pub fn set_overlaid(&mut self) {
        if !self.is_side_by_side() {
            return;
        }
        let Some(comparison) = &mut self.comparison else {
            return;
        };
        let facets: Vec<Facet> = self.views.iter().filter_map(|view| view.facet).collect();
        let stands_for_group = |facet: Facet| {
            let group = facets.iter().filter(|other| other.group == facet.group);
            let members: Vec<usize> = group.map(|member| member.snapshot).collect();
            if members.contains(&comparison.place) {
                facet.snapshot == comparison.place
            } else {
                members.len() > 1 && members[0] == facet.snapshot
            }
        };
        let (kept, dropped): (Vec<View>, Vec<View>) = std::mem::take(&mut self.views)
            .into_iter()
            .partition(|view| view.facet.is_none_or(stands_for_group));
        self.views = kept;
        for view in &mut self.views {
            let group = view.facet.take().map(|facet| facet.group);
            for other in &dropped {
                if other.facet.map(|facet| facet.group) == group {
                    take_words(&mut view.appearance, &other.appearance);
                }
            }
        }

        let overlaid = comparison.overlaid.take();
        self.arrangement = overlaid.and_then(|tile| tile.repaired(self.views.len()));
    }

    /// Gives the other views of a group the settings of the one at this index, which was `earlier`.
    /// Each keeps its own title and annotations.
    pub fn keep_group_alike(&mut self, index: usize, earlier: &View) {
        let (Some(facet), Some(changed)) = (earlier.facet, self.views.get_mut(index)) else {
            return;
        };
        // A view of another kind takes the place of the one that it replaces.
        changed.facet = Some(facet);
        let changed = changed.clone();

        for view in &mut self.views {
            if view.facet.is_some_and(|own| own.group == facet.group) {
                let before = std::mem::replace(view, changed.clone());
                view.facet = before.facet;
                view.appearance.title = before.appearance.title;
                view.appearance.annotations = before.appearance.annotations;
            }
        }
    }
}

fn take_words(kept: &mut Appearance, dropped: &Appearance) {
    if kept.title.is_empty() {
        kept.title.clone_from(&dropped.title);
    }
    for annotation in &dropped.annotations {
        if !kept.annotations.contains(annotation) && kept.annotations.len() < MOST_ANNOTATIONS {
            kept.annotations.push(annotation.clone());
        }
    }
}

/// Snapshots run across and views down. Views of them all go beside or below, whichever leaves
/// the cells nearer to squares.
fn arranged(rows: Vec<Vec<Tile>>) -> Tile {
    let evenly = |tiles: Vec<Tile>| tiles.into_iter().map(|tile| (1.0, tile)).collect();
    let (mut split, whole): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| row.len() > 1);
    let whole: Vec<Tile> = whole.into_iter().flatten().collect();
    if let [only] = &split[..]
        && only.len() > MOST_IN_ONE_ROW
    {
        let halves = only.chunks(only.len().div_ceil(2));
        split = halves.map(<[Tile]>::to_vec).collect();
    }

    let down = split.len();
    let across = split.first().map_or(0, Vec::len);
    let rows = split.into_iter().map(|row| Tile::Row(evenly(row)));
    let grid = Tile::Column(evenly(rows.collect()));
    if across < 2 * down {
        let beside = Tile::Column(evenly(whole));
        Tile::Row(vec![(across as f32, grid), (1.0, beside)])
    } else {
        let below = Tile::Row(evenly(whole));
        Tile::Column(vec![(down as f32, grid), (1.0, below)])
    }
}

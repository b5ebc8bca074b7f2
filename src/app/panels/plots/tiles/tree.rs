//! Between the scene's arrangement and the tree of egui_tiles, whose panes are indices of views.

use egui::Id;
use egui_tiles::{Container, Linear, LinearDir, Tabs, TileId, Tiles, Tree};

use crate::scene::Tile;

/// A share is stored in this many parts of its row or column, each less than a pixel.
const PARTS: f32 = 1e4;

/// The same arrangement gives the same ids, so a drag goes on from frame to frame.
pub fn of(id: Id, arrangement: &Tile) -> Tree<usize> {
    let mut tiles = Tiles::default();
    let root = insert(&mut tiles, arrangement);
    Tree::new(id, root, tiles)
}

fn insert(tiles: &mut Tiles<usize>, tile: &Tile) -> TileId {
    match tile {
        Tile::View(index) => tiles.insert_pane(*index),
        Tile::Row(parts) => insert_line(tiles, LinearDir::Horizontal, parts),
        Tile::Column(parts) => insert_line(tiles, LinearDir::Vertical, parts),
        Tile::Tabs { tiles: tabs, shown } => {
            let children: Vec<TileId> = tabs.iter().map(|tab| insert(tiles, tab)).collect();
            let active = children.get(*shown).copied();
            tiles.insert_container(Tabs { children, active })
        }
    }
}

fn insert_line(tiles: &mut Tiles<usize>, direction: LinearDir, parts: &[(f32, Tile)]) -> TileId {
    // A tile that is dropped among these gets a share of 1, so that must be their mean.
    let mean = parts.iter().map(|(share, _)| share).sum::<f32>() / parts.len() as f32;
    let mut line = Linear::new(direction, Vec::new());
    for (share, tile) in parts {
        let child = insert(tiles, tile);
        line.add_child(child);
        line.shares.set_share(child, share / mean);
    }
    tiles.insert_container(line)
}

pub fn arrangement(tree: &Tree<usize>) -> Option<Tile> {
    read(&tree.tiles, tree.root?)
}

fn read(tiles: &Tiles<usize>, id: TileId) -> Option<Tile> {
    let container = match tiles.get(id)? {
        egui_tiles::Tile::Pane(index) => return Some(Tile::View(*index)),
        egui_tiles::Tile::Container(container) => container,
    };
    let children = container.children().map(|&child| read(tiles, child));
    let children: Vec<Tile> = children.collect::<Option<_>>()?;
    match container {
        Container::Tabs(tabs) => {
            let shown = tabs.children.iter().position(|&tab| tabs.is_active(tab));
            Some(Tile::Tabs {
                tiles: children,
                shown: shown.unwrap_or(0),
            })
        }
        Container::Linear(line) => {
            let shares = line.shares.split(&line.children, PARTS).into_iter();
            let parts = shares
                .map(|share| share.round() / PARTS)
                .zip(children)
                .collect();
            Some(match line.dir {
                LinearDir::Horizontal => Tile::Row(parts),
                LinearDir::Vertical => Tile::Column(parts),
            })
        }
        // No gesture makes one.
        Container::Grid(_) => None,
    }
}

/// The panes that are tabs themselves.
pub fn tabbed_panes(tree: &Tree<usize>) -> Vec<TileId> {
    let mut panes = Vec::new();
    for tile in tree.tiles.tiles() {
        if let egui_tiles::Tile::Container(Container::Tabs(tabs)) = tile {
            panes.extend(&tabs.children);
        }
    }
    panes
}

/// A card that is dropped beside a tab's card is meant to lie beside all the tabs, and not to be
/// hidden with that one.
pub fn lift_out_of_tab(tree: &mut Tree<usize>, dropped: TileId) -> Option<()> {
    let tiles = &mut tree.tiles;
    let pair_id = tiles.parent_of(dropped)?;
    let tabs_id = tiles.parent_of(pair_id)?;
    let (Container::Linear(pair), Container::Tabs(tabs)) =
        (tiles.get_container(pair_id)?, tiles.get_container(tabs_id)?)
    else {
        return None;
    };
    // A pair that has been laid out was there before this drop.
    if tiles.rect(pair_id).is_some() {
        return None;
    }

    // The two containers change places, and so ids.
    let (mut pair, mut tabs) = (pair.clone(), tabs.clone());
    let neighbour = pair.children.iter_mut().find(|child| **child != dropped)?;
    let tab = std::mem::replace(neighbour, pair_id);
    *tabs.children.iter_mut().find(|child| **child == pair_id)? = tab;
    tabs.set_active(tab);
    tiles.insert(pair_id, egui_tiles::Tile::Container(tabs.into()));
    tiles.insert(tabs_id, egui_tiles::Tile::Container(pair.into()));
    Some(())
}

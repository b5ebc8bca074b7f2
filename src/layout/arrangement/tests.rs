//! The cells of automatic, chosen and damaged arrangements.

use super::*;
use crate::figure::Aspect;

const PAGE: [f32; 2] = [900.0, 600.0];

/// A `t` is a time series, and any other letter a view of states.
fn figures(kinds: &str) -> Vec<Arc<Figure>> {
    let figure = |kind| {
        let mut figure = Figure::new("", Aspect::Any);
        if kind == 't' {
            figure.aspect = Aspect::Wide;
            figure.shows_time = true;
        }
        Arc::new(figure)
    };
    kinds.chars().map(figure).collect()
}

fn lefts(kinds: &str, page: [f32; 2]) -> Vec<f32> {
    let mut cells = cells(&figures(kinds), None, Rect::of_size(page), 0.0);
    cells.sort_by_key(|(index, _)| *index);
    cells.iter().map(|(_, cell)| cell.left.round()).collect()
}

#[test]
fn time_series_share_a_column_and_a_narrow_page_has_only_one() {
    assert_eq!(lefts("ptt", PAGE), [0.0, 477.0, 477.0]);
    assert_eq!(lefts("pttt", PAGE), [0.0, 450.0, 450.0, 450.0]);
    assert_eq!(lefts("ptptt", PAGE), [0.0, 450.0, 0.0, 450.0, 450.0]);
    assert_eq!(lefts("ptpp", PAGE), [0.0, 0.0, 450.0, 450.0]);
    assert_eq!(lefts("ptpp", [321.0, 700.0]), [0.0; 4]);
}

#[test]
fn a_chosen_arrangement_gives_its_shares_to_the_tabs_that_are_shown() {
    let tabs = Tile::Tabs {
        tiles: vec![Tile::View(0), Tile::View(2)],
        shown: 1,
    };
    let chosen = Tile::Column(vec![(3.0, Tile::View(1)), (1.0, tabs)]);
    let page = Rect::of_size([900.0, 410.0]);
    let cells = cells(&figures("ptp"), Some(&chosen), page, 10.0);
    let heights = cells
        .iter()
        .map(|(index, cell)| (*index, cell.top, cell.bottom));
    assert_eq!(
        Vec::from_iter(heights),
        [(1, 0.0, 300.0), (2, 310.0, 410.0)]
    );
}

fn random_tile(random: &mut fastrand::Rng, depth: usize) -> Tile {
    const SHARES: [f32; 9] = [1.0, 0.3, 7.0, 1e-30, 1e-44, 0.0, -1.0, f32::MAX, f32::NAN];
    let kind = if depth == 0 { 0 } else { random.usize(..4) };
    if kind == 0 {
        return Tile::View(random.usize(..14));
    }
    let mut parts = Vec::new();
    for _ in 0..random.usize(..5) {
        let share = SHARES[random.usize(..SHARES.len())];
        parts.push((share, random_tile(random, depth - 1)));
    }
    match kind {
        1 => Tile::Row(parts),
        2 => Tile::Column(parts),
        _ => Tile::Tabs {
            tiles: parts.into_iter().map(|(_, tile)| tile).collect(),
            shown: random.usize(..6),
        },
    }
}

#[test]
fn any_arrangement_is_repaired_to_hold_each_figure_once_and_to_fill_the_page() {
    let mut random = fastrand::Rng::with_seed(13);
    let page = Rect::of_size(PAGE);
    for _ in 0..2000 {
        let count = random.usize(1..=12);
        let kinds: String = (0..count).map(|_| ['p', 't'][random.usize(..2)]).collect();
        let figures = figures(&kinds);
        let chosen = random_tile(&mut random, 3);

        let repaired = tiles(&figures, Some(&chosen), page).unwrap();
        assert_eq!(repaired.repaired(count).as_ref(), Some(&repaired));
        let mut held = Vec::new();
        repaired.renumbered(&mut |view| {
            held.push(view);
            Some(view)
        });
        held.sort_unstable();
        assert_eq!(held, Vec::from_iter(0..count), "{chosen:?}");

        let cells = cells(&figures, Some(&chosen), page, 0.0);
        let areas = cells.iter().map(|(_, cell)| cell.width() * cell.height());
        let filled = areas.sum::<f32>() / (PAGE[0] * PAGE[1]);
        assert!((filled - 1.0).abs() < 1e-4, "{chosen:?}");
    }
}

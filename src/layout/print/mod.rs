//! A page of figures for a journal: lettered panels whose frames line up, and a caption.
//!
//! | File | Job |
//! |---|---|
//! | `selection` | What of a figure goes on paper |
//! | `grey` | Shades, dashes, symbols and hatching in place of colours |
//! | `common_legend` | One legend for a row of like panels |
//! | `grid`, `height` | The cells of the panels; a good height for a given width |
//! | `flaws` | What a page that is too small has spoilt |

mod common_legend;
mod flaws;
mod grey;
mod grid;
mod height;
mod selection;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::common_legend::Row;
pub use self::flaws::Flaw;
use self::grid::Grid;
use super::drawing::{Drawing, Primitive, Rect};
use super::painter::{Anchor, Painter, TEXT};
use super::panel::Panel;
use super::plot::Medium;
use super::style::Style;
use super::text::{LINE_HEIGHT, wrapped};
use super::{arrangement, margins};
use crate::figure::Figure;
use crate::scene::{LegendPlace, Tile};

// In sizes of text.
const PAGE_MARGIN: f32 = 0.3;
/// Between columns, and between rows.
const GAPS: [f32; 2] = [1.2, 0.7];
const ABOVE_CAPTION: f32 = 0.6;
/// Lines have their full weight in frames of this side, and are finer in smaller ones.
const SIDE_FOR_FULL_WEIGHT: f32 = 30.0;
const LEAST_WEIGHT: f32 = 0.72;

/// The cells and their margins depend on each other, and agree after so many rounds.
const ROUNDS: usize = 3;

/// What a page may show or leave out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extras {
    /// (a), (b) and so on, where there are several panels.
    pub letters: bool,
    /// Those that only name a kind of view.
    pub titles: bool,
    /// Cursors, handles, the signs of curves that leave a plot, and hints.
    pub cursors: bool,
    pub grid: bool,
}

impl Default for Extras {
    fn default() -> Self {
        Self {
            letters: true,
            titles: false,
            cursors: false,
            grid: false,
        }
    }
}

/// What is to be printed, and how.
pub struct Order<'a> {
    pub figures: &'a [Arc<Figure>],
    pub arrangement: Option<&'a Tile>,
    /// The figures are of several snapshots.
    pub is_comparison: bool,
    pub width: f32,
    /// `None` for one that suits the figures.
    pub height: Option<f32>,
    pub style: Style,
    pub extras: Extras,
    /// Empty for none.
    pub caption: &'a str,
}

pub struct Proof {
    pub size: [f32; 2],
    /// In the order of their letters.
    pub panels: Vec<Drawing>,
    pub caption: Vec<Primitive>,
    /// Empty if the page is good.
    pub flaws: Vec<Flaw>,
}

impl Order<'_> {
    pub fn proof(&self) -> Proof {
        let (mut figures, grid) = self.arranged();
        // A displaced legend needs room that was not planned for, so the page is set again.
        loop {
            let (proof, displaced) = self.set(figures.clone(), &grid);
            if displaced.is_empty() {
                return proof;
            }
            for index in displaced {
                figures[index].legend = LegendPlace::Above;
            }
        }
    }

    /// Also returns the indices of the figures whose legends do not fit in their places.
    fn set(&self, mut figures: Vec<Figure>, grid: &Grid) -> (Proof, Vec<usize>) {
        let size = self.style.text_size;
        let margin = PAGE_MARGIN * size;
        let width = self.width - 2.0 * margin;
        let caption = wrapped(self.caption, size, width);
        let caption_height = match caption.len() {
            0 => 0.0,
            lines => (ABOVE_CAPTION + LINE_HEIGHT * lines as f32) * size,
        };
        let around = 2.0 * margin + caption_height;

        let mut flaws = Vec::new();
        let mut rows = common_legend::rows(&figures, grid);
        if self.style.is_grey {
            flaws.extend(self.turn_grey(&mut figures, &mut rows));
        }
        let mut panels = self.panels(&figures, grid);
        let (cells, height) = self.cells(&mut panels, &rows, grid, around);
        let plots = margins::plots(&panels, &cells);

        let weight = self.style.weight * fineness(&plots, size);
        let mut drawings = Vec::new();
        for (index, panel) in panels.iter_mut().enumerate() {
            panel.style.weight = weight;
            flaws.extend(flaws::of_frame(panel, plots[index]));
            drawings.push(panel.paint(panel.frame(plots[index]), cells[index]));
        }
        let mut painter = Painter::new(self.style);
        let top = height - margin - LINE_HEIGHT * size * caption.len() as f32;
        painter.paragraph([margin, top], Anchor::Start, size, TEXT, caption);

        let mut proof = Proof {
            size: [self.width, height],
            panels: drawings,
            caption: painter.primitives,
            flaws,
        };
        proof.flaws.extend(flaws::of_text(&proof));
        let is_displaced = |&index: &usize| panels[index].has_displaced_legend(cells[index]);
        (proof, (0..panels.len()).filter(is_displaced).collect())
    }

    /// The figures that are in sight, in reading order and as they are printed, with their places.
    fn arranged(&self) -> (Vec<Figure>, Grid) {
        let height = self
            .height
            .unwrap_or(height::to_arrange_by(self.width, self.style));
        let page = Rect::of_size([self.width, height]);
        let mut cells = arrangement::cells(self.figures, self.arrangement, page, 0.0);
        let reading_order = |cell: &Rect| [cell.top, cell.left].map(|edge| edge.round() as i64);
        cells.sort_by_key(|(_, cell)| reading_order(cell));

        let for_paper = |(index, _): &(usize, Rect)| {
            selection::for_paper(&self.figures[*index], self.extras, self.is_comparison)
        };
        let figures = cells.iter().map(for_paper).collect();
        let cells: Vec<Rect> = cells.into_iter().map(|(_, cell)| cell).collect();
        (figures, Grid::of(&cells, page))
    }

    /// Figures that have a legend in common get their greys together.
    fn turn_grey(&self, figures: &mut [Figure], rows: &mut [Row]) -> Option<Flaw> {
        let has_unstable = grey::has_unstable(figures);
        let mut are_apart = true;
        for (index, figure) in figures.iter_mut().enumerate() {
            if !rows.iter().any(|(row, _)| row.contains(&index)) {
                are_apart &= grey::restyle(figure, has_unstable, self.style);
            }
        }
        for (row, whole) in rows {
            are_apart &= grey::restyle(whole, has_unstable, self.style);
            common_legend::hand_back(whole, figures, row);
        }
        (!are_apart).then_some(Flaw::TooManyGreys)
    }

    fn panels<'a>(&self, figures: &'a [Figure], grid: &Grid) -> Vec<Panel<'a>> {
        let has_letters = self.extras.letters && figures.len() > 1;
        // Beside a panel that labels its own axis, one that does not would only leave a gap.
        let can_share = |index: usize| {
            grid.below(index)
                .is_some_and(|below| have_one_abscissa(&figures[index], &figures[below]))
        };
        let panel = |(index, figure): (usize, &'a Figure)| Panel {
            letter: if has_letters {
                letter(index)
            } else {
                String::new()
            },
            has_grid: self.extras.grid,
            shares_abscissa: grid.ending_with(index).all(can_share),
            ..Panel::new(figure, figure.scales, self.style, Medium::Print)
        };
        figures.iter().enumerate().map(panel).collect()
    }

    /// The panels' cells, and the page's height, of which `around` is not theirs.
    fn cells<'a>(
        &self,
        panels: &mut [Panel<'a>],
        rows: &'a [Row],
        grid: &Grid,
        around: f32,
    ) -> (Vec<Rect>, f32) {
        let size = self.style.text_size;
        let margin = PAGE_MARGIN * size;
        let gaps = GAPS.map(|gap| gap * size);
        let area =
            |height: f32| Rect::at([margin; 2], [self.width - 2.0 * margin, height - around]);

        // Too much room at first lets every name and legend ask for its best form.
        let mut height = self
            .height
            .unwrap_or(around + self.width * panels.len() as f32);
        let mut margins = vec![margins::Margins::default(); panels.len()];
        let mut cells = grid.cells(area(height), &margins, gaps);
        for _ in 0..ROUNDS {
            common_legend::stretch(rows, panels, &cells);
            margins = margins::aligned(panels, &cells);
            if self.height.is_none() {
                let taken = around + grid.taken(1, &margins, gaps[1]);
                let frames = height::of_frames(panels, &cells, &margins, grid, [self.width, taken]);
                height = height::rounded(taken + frames);
            }
            cells = grid.cells(area(height), &margins, gaps);
        }
        common_legend::stretch(rows, panels, &cells);
        (cells, height)
    }
}

/// (a) to (z), and then (aa).
fn letter(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    format!("({})", letter.to_string().repeat(index / 26 + 1))
}

fn have_one_abscissa(upper: &Figure, lower: &Figure) -> bool {
    let is_plain = |figure: &Figure| figure.has_axes && !figure.has_equal_units;
    // Whatever else stands below the upper frame would part it from the labels.
    let is_adjacent = upper.faults.is_empty() && upper.remarks.is_empty();
    is_plain(upper)
        && is_plain(lower)
        && is_adjacent
        && upper.scales[0] == lower.scales[0]
        && upper.labels[0] == lower.labels[0]
        && upper.is_whole[0] == lower.is_whole[0]
}

/// The share of their full weight that lines have on a page of these plots.
fn fineness(plots: &[Rect], text_size: f32) -> f32 {
    let areas = plots.iter().map(|plot| plot.width() * plot.height());
    let side = (areas.sum::<f32>() / plots.len().max(1) as f32).sqrt();
    (side / (SIDE_FOR_FULL_WEIGHT * text_size))
        .sqrt()
        .clamp(LEAST_WEIGHT, 1.0)
}

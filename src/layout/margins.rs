//! The margins between cells and their frames, made equal so that the frames line up.
//!
//! A frame's size decides its ticks and the wrapping of its names, and these decide its margins.
//! So the margins are widened in rounds, until they suffice for the frames that they leave.

use super::drawing::Rect;
use super::panel::Panel;
use super::rulers;

/// Margins only grow, and settle in two or three rounds.
const MOST_ROUNDS: usize = 8;
/// Edges of cells that are closer than this many pixels are in line.
const IN_LINE: f32 = 1.5;
/// What axes take at the least, in sizes of text.
const FIRST_GUESS: Margins = Margins {
    left: 2.5,
    top: 0.5,
    right: 0.3,
    bottom: 0.5,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Margins {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Margins {
    /// At least one pixel each way, however little room is left.
    pub fn within(self, rect: Rect) -> Rect {
        let width = rect.width() - self.left - self.right;
        let height = rect.height() - self.top - self.bottom;
        Rect::at(
            [rect.left + self.left, rect.top + self.top],
            [width.max(1.0), height.max(1.0)],
        )
    }

    pub fn around(self, rect: Rect) -> Rect {
        Rect {
            left: rect.left - self.left,
            top: rect.top - self.top,
            right: rect.right + self.right,
            bottom: rect.bottom + self.bottom,
        }
    }

    fn combined(self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        Self {
            left: combine(self.left, other.left),
            top: combine(self.top, other.top),
            right: combine(self.right, other.right),
            bottom: combine(self.bottom, other.bottom),
        }
    }
}

/// For each panel in its cell.
pub fn aligned(panels: &[Panel], cells: &[Rect]) -> Vec<Margins> {
    let outer: Vec<Margins> = panels
        .iter()
        .zip(cells)
        .map(|(panel, &cell)| panel.outer_margins(cell))
        .collect();
    let mut margins = outer.clone();
    for (own, panel) in margins.iter_mut().zip(panels) {
        if panel.figure.has_axes {
            *own = own.combined(FIRST_GUESS, |outer, guess| {
                outer + guess * panel.style.text_size
            });
        }
    }

    for _ in 0..MOST_ROUNDS {
        let before = margins.clone();
        for (index, panel) in panels.iter().enumerate() {
            if panel.figure.has_axes {
                let inner = panel.inner_margins(before[index].within(cells[index]));
                // Whole pixels end the rounds, as an overhang changes a little with each.
                let needed = outer[index].combined(inner, |outer, inner| (outer + inner).ceil());
                margins[index] = before[index].combined(needed, f32::max);
            }
        }
        line_up(&mut margins, panels, cells);
        if margins == before {
            break;
        }
    }
    margins
}

/// The rectangle of each panel's marks.
pub fn plots(panels: &[Panel], cells: &[Rect]) -> Vec<Rect> {
    let margins = aligned(panels, cells);
    let plot = |(index, panel): (usize, &Panel)| {
        let rect = margins[index].within(cells[index]);
        if panel.figure.has_axes {
            return rect;
        }
        Margins::default().within(rulers::within(rect, panel.figure, panel.style))
    };
    panels.iter().enumerate().map(plot).collect()
}

/// Frames whose cells share an edge get the widest of their margins on that side.
fn line_up(margins: &mut [Margins], panels: &[Panel], cells: &[Rect]) {
    let framed: Vec<usize> = (0..panels.len())
        .filter(|&index| panels[index].figure.has_axes)
        .collect();
    for &index in &framed {
        for &other in &framed {
            let [cell, beside] = [cells[index], cells[other]];
            let if_in_line =
                |a: f32, b: f32, margin: f32| if (a - b).abs() < IN_LINE { margin } else { 0.0 };
            // In the window, a low view gives up no height to the legend of a tall one.
            let is_as_high = (cell.bottom - beside.bottom).abs() < IN_LINE;
            let shares_top = is_as_high || panels[index].is_on_paper();
            let top = if shares_top { margins[other].top } else { 0.0 };
            let shared = Margins {
                left: if_in_line(cell.left, beside.left, margins[other].left),
                top: if_in_line(cell.top, beside.top, top),
                right: if_in_line(cell.right, beside.right, margins[other].right),
                bottom: if_in_line(cell.bottom, beside.bottom, margins[other].bottom),
            };
            margins[index] = margins[index].combined(shared, f32::max);
        }
    }
}

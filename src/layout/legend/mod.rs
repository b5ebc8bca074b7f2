//! The legend, at the place that its author has chosen, or above the plot if it does not fit there.
//!
//! `entries` says what is in it, `swatch` draws a sample of marks, and `block` sets the rows.

mod block;
mod entries;
mod swatch;

use self::block::{Block, Flow};
use self::entries::{Entry, Wording, entries};
use super::drawing::{Pixel, Rect};
use super::painter::{MUTED, Painter};
use super::plot::Medium;
use super::style::Style;
use crate::figure::Figure;
use crate::scene::LegendPlace;

/// The most that a legend takes of a cell's width: beside the plot, and in a corner of it.
const WIDTH_SHARE_BESIDE: f32 = 0.36;
const WIDTH_SHARE_INSIDE: f32 = 0.62;
/// The most of a cell's area that a legend in a corner may hide, which is over a third of the frame.
const AREA_SHARE_INSIDE: f32 = 0.25;
/// What a cell needs beside its frame's height, in sizes of text.
const AXES_HEIGHT: f32 = 6.0;
/// In the window, a legend explains dashes and symbols only if it then takes no more of a cell's
/// height than this, or than its names would.
const HEIGHT_SHARE_ON_SCREEN: f32 = 0.14;
/// Around a legend that is inside the frame or beside it, in sizes of text.
const PADDING: f32 = 0.4;

pub struct Legend {
    pub place: LegendPlace,
    block: Block,
    /// What it keeps clear of at the left of the cell.
    indent: f32,
    style: Style,
}

impl Legend {
    /// Above the plot it keeps clear of `indent` at the left of the cell.
    pub fn within(cell: Rect, indent: f32, figure: &Figure, style: Style, medium: Medium) -> Self {
        let is_on_screen = medium == Medium::Screen;
        let size = style.small_text_size();
        let full = entries(figure, Wording::Full, is_on_screen);
        let legend = |place, block| {
            let indent = if place == LegendPlace::Above {
                indent
            } else {
                0.0
            };
            Self {
                place,
                block,
                indent,
                style,
            }
        };

        let column_share = match figure.legend {
            LegendPlace::Hidden => {
                return legend(
                    LegendPlace::Hidden,
                    Block::set(&[], 0.0, size, Flow::InOrder),
                );
            }
            LegendPlace::Above | LegendPlace::Below => None,
            LegendPlace::Right => Some(WIDTH_SHARE_BESIDE),
            LegendPlace::TopLeft
            | LegendPlace::TopRight
            | LegendPlace::BottomLeft
            | LegendPlace::BottomRight => Some(WIDTH_SHARE_INSIDE),
        };
        if let Some(share) = column_share {
            let block = Block::set(&full, share * cell.width(), size, Flow::Column);
            let is_too_tall = block.height() > cell.height() - AXES_HEIGHT * style.text_size;
            let covers_too_much = figure.legend != LegendPlace::Right
                && block.width() * block.height()
                    > AREA_SHARE_INSIDE * cell.width() * cell.height();
            if !is_too_tall && !covers_too_much {
                return legend(figure.legend, block);
            }
        }

        let (place, width) = if figure.legend == LegendPlace::Below {
            (LegendPlace::Below, cell.width())
        } else {
            (LegendPlace::Above, cell.width() - indent)
        };
        if !is_on_screen {
            return legend(place, fewest_rows(&full, width, size));
        }
        // The entries are switches here, so they keep their order.
        let block = Block::set(&full, width, size, Flow::InOrder);
        if block.height() > HEIGHT_SHARE_ON_SCREEN * cell.height() {
            let brief = Self::of_names(place, width, figure, style);
            if brief.block.height() < block.height() {
                return brief;
            }
        }
        legend(place, block)
    }

    /// The shortest legend for the window.
    pub fn of_names(place: LegendPlace, width: f32, figure: &Figure, style: Style) -> Self {
        let names = entries(figure, Wording::NamesOnly, true);
        let block = Block::set(&names, width, style.small_text_size(), Flow::InOrder);
        Self {
            place,
            block,
            indent: 0.0,
            style,
        }
    }

    /// The room that it takes on one side of the plot: none, unless it is there.
    pub fn depth(&self, side: LegendPlace) -> f32 {
        if side != self.place || self.block.height() == 0.0 {
            0.0
        } else if side == LegendPlace::Right {
            self.block.width() + 2.0 * PADDING * self.style.text_size
        } else {
            self.block.height()
        }
    }

    /// The box of a legend that is in a corner of the plot.
    pub fn inset(&self, plot: Rect) -> Option<Rect> {
        let padding = PADDING * self.style.text_size;
        let size = [
            self.block.width() + 2.0 * padding,
            self.block.height() + padding,
        ];
        let inner = plot.shrunk(padding);
        let [right, bottom] = [inner.right - size[0], inner.bottom - size[1]];
        let corner = match self.place {
            LegendPlace::TopLeft => [inner.left, inner.top],
            LegendPlace::TopRight => [right, inner.top],
            LegendPlace::BottomLeft => [inner.left, bottom],
            LegendPlace::BottomRight => [right, bottom],
            LegendPlace::Above | LegendPlace::Below | LegendPlace::Right | LegendPlace::Hidden => {
                return None;
            }
        };
        (self.block.height() > 0.0).then(|| Rect::at(corner, size))
    }

    /// `body` is the plot with its axes. Returns where each layer's entry is.
    pub fn paint(
        self,
        painter: &mut Painter,
        plot: Rect,
        body: Rect,
        cell: Rect,
    ) -> Vec<(Rect, usize)> {
        let corner = self.corner(plot, body, cell);
        if let Some(inset) = self.inset(plot) {
            painter.patch(inset);
            painter.outline(inset, MUTED.width(0.6).faded(0.6));
        }
        self.block.paint(painter, corner)
    }

    fn corner(&self, plot: Rect, body: Rect, cell: Rect) -> Pixel {
        let padding = PADDING * self.style.text_size;
        // In line with the frame, if that leaves it room.
        let left = plot
            .left
            .min(cell.right - self.block.width())
            .max(cell.left + self.indent);
        if let Some(inset) = self.inset(plot) {
            [inset.left + padding, inset.top + padding / 2.0]
        } else if self.place == LegendPlace::Right {
            let top = plot.top.min(cell.bottom - self.block.height());
            [body.right + 2.0 * padding, top]
        } else if self.place == LegendPlace::Below {
            [left, body.bottom]
        } else {
            [left, body.top - self.block.height()]
        }
    }
}

/// In their order, unless another order saves a row.
fn fewest_rows(entries: &[Entry], width: f32, size: f32) -> Block {
    let mut best = Block::set(entries, width, size, Flow::InOrder);
    for flow in [Flow::Packed, Flow::WidestFirst] {
        let block = Block::set(entries, width, size, flow);
        if block.height() < best.height() {
            best = block;
        }
    }
    best
}

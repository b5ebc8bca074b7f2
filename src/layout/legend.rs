//! The legend: rows of swatches and names above the plot.

use super::drawing::{Drawing, Pixel, Rect};
use super::frame::Frame;
use super::painter::{Anchor, MUTED, Painter, TEXT};
use super::plot::Medium;
use super::style::Style;
use super::text::{fitted, text_width};
use crate::figure::{Figure, Layer};

/// Rows that would take more than this share of a figure's height give way to an ellipsis.
const MOST_HEIGHT_SHARE: f32 = 0.3;
const HIDDEN_OPACITY: f32 = 0.3;

pub struct Legend {
    /// What the legend leaves for the plot and its axes.
    pub rest: Rect,
    drawing: Drawing,
}

impl Legend {
    pub fn within(rect: Rect, figure: &Figure, style: Style, medium: Medium) -> Self {
        let layers = figure.layers.iter().enumerate();
        let layers = layers.filter(|(_, layer)| layer.is_shown || medium == Medium::Screen);
        Self::rows(Painter::new(style), layers, rect)
    }

    /// Once the plot has its place.
    pub fn drawing(&self, frame: Frame) -> Drawing {
        Drawing {
            plot: frame.plot,
            ..self.drawing.clone()
        }
    }

    fn rows<'a>(
        mut painter: Painter,
        layers: impl Iterator<Item = (usize, &'a Layer)>,
        rect: Rect,
    ) -> Self {
        let size = painter.style.small_text_size();
        let row_height = 1.5 * size;
        let swatch_width = 1.6 * size;
        let mut entries = Vec::new();
        let mut x = rect.left;
        let mut top = rect.top;

        for (index, layer) in layers {
            let name = fitted(&layer.name, size, rect.width() - 2.0 * swatch_width);
            let width = swatch_width + 0.4 * size + text_width(&name, size);
            if x + width > rect.right && x > rect.left {
                if top + 2.0 * row_height > rect.top + MOST_HEIGHT_SHARE * rect.height() {
                    let at = [x.min(rect.right - size), top + row_height / 2.0];
                    painter.text(at, Anchor::Start, size, MUTED, "…".to_owned());
                    break;
                }
                x = rect.left;
                top += row_height;
            }

            let y = top + row_height / 2.0;
            paint_swatch(&mut painter, layer, [x, y], swatch_width);
            let pen = if layer.is_shown {
                TEXT
            } else {
                MUTED.faded(0.75)
            };
            let at = [x + swatch_width + 0.4 * size, y];
            painter.text(at, Anchor::Start, size, pen, name);

            let entry = Rect {
                left: x - 2.0,
                top,
                right: x + width + 3.0,
                bottom: top + row_height,
            };
            entries.push((entry, index));
            x += width + 1.1 * size;
        }

        let bottom = if entries.is_empty() {
            top
        } else {
            top + row_height
        };
        let rest = Rect {
            top: bottom + 0.45 * painter.style.text_size,
            ..rect
        };
        let drawing = Drawing {
            outside: painter.primitives,
            legend: entries,
            ..Drawing::default()
        };
        Self { rest, drawing }
    }
}

/// A patch, a symbol or a line, from `[x, y]` rightward.
fn paint_swatch(painter: &mut Painter, layer: &Layer, [x, y]: Pixel, width: f32) {
    let pen = if layer.is_shown {
        layer.pen
    } else {
        layer.pen.faded(HIDDEN_OPACITY)
    };

    if layer.is_area {
        let half_height = 0.4 * painter.style.small_text_size();
        let patch = Rect {
            left: x + 2.0,
            top: y - half_height,
            right: x + width - 2.0,
            bottom: y + half_height,
        };
        painter.fill(patch, pen);
    } else if let Some(symbol) = layer.symbol {
        let radius = pen.width.clamp(2.5, 4.0);
        painter.symbol([x + width / 2.0, y], symbol, pen.width(radius));
    } else {
        painter.line(vec![[x, y], [x + width, y]], pen.width(pen.width.min(3.0)));
    }
}

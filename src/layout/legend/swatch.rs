//! A small sample of marks, drawn as they are in the plot.

use crate::figure::{Dash, Layer, Pen, Shape, Symbol};
use crate::layout::drawing::{Pixel, Rect};
use crate::layout::painter::{MUTED, Painter};

/// A hidden layer's swatch is this faint.
const HIDDEN_OPACITY: f32 = 0.3;
const THICKEST_LINE: f32 = 4.0;
/// The radii between which a symbol can be made out, and fits in a row.
const RADII: [f32; 2] = [2.0, 4.6];

#[derive(Clone, Copy, PartialEq)]
enum Stroke {
    Line,
    /// With an arrowhead on the way.
    Path,
    Arrow,
    Upright,
}

#[derive(Clone, Copy, Default)]
pub struct Swatch {
    patch: Option<Pen>,
    stroke: Option<(Stroke, Pen)>,
    dot: Option<(Symbol, Pen)>,
}

impl Swatch {
    /// For a layer without marks, as a hidden one is.
    pub fn of_layer(layer: &Layer) -> Self {
        let opacity = if layer.is_shown { 1.0 } else { HIDDEN_OPACITY };
        let pen = layer.pen.faded(opacity);
        let mut swatch = Self::default();
        if layer.is_area {
            swatch.patch = Some(pen);
        } else if let Some(symbol) = layer.symbol {
            swatch.dot = Some((symbol, pen));
        } else {
            swatch.stroke = Some((Stroke::Line, pen));
        }
        swatch
    }

    /// Of several marks of one sort, the boldest stands for all.
    pub fn include(&mut self, shape: &Shape, pen: Pen) {
        let stroke = match *shape {
            Shape::Line(_) | Shape::Rule(1.., _) => Stroke::Line,
            Shape::Path(_) => Stroke::Path,
            Shape::Arrows(_) => Stroke::Arrow,
            Shape::Rule(0, _) => Stroke::Upright,
            Shape::Dots(_, symbol) => return keep_bolder(&mut self.dot, (symbol, pen)),
            Shape::Image(_) | Shape::Region(..) => {
                self.patch.get_or_insert(pen);
                return;
            }
            Shape::Label(..) => return,
        };
        keep_bolder(&mut self.stroke, (stroke, pen));
    }

    /// In sizes of text. A line is long enough to show its dash.
    pub fn width(&self) -> f32 {
        match self.stroke {
            Some((Stroke::Path, pen)) if pen.dash != Dash::Solid => 2.8,
            Some((Stroke::Line, pen)) if pen.dash == Dash::Solid && self.dot.is_none() => 1.4,
            Some((Stroke::Line | Stroke::Path, _)) => 2.0,
            Some((Stroke::Arrow, _)) => 1.3,
            None if self.patch.is_some() => 1.5,
            Some((Stroke::Upright, _)) | None => 0.9,
        }
    }

    /// From `[left, y]` rightward.
    pub fn paint(&self, painter: &mut Painter, [left, y]: Pixel) {
        let size = painter.style.small_text_size();
        let rect = Rect::at([left, y - 0.45 * size], [self.width() * size, 0.9 * size]);
        if let Some(pen) = self.patch {
            painter.fill(rect, pen);
            painter.outline(rect, MUTED.width(0.5).faded(0.6));
        }
        if let Some((stroke, pen)) = self.stroke {
            paint_stroke(
                painter,
                rect,
                stroke,
                pen.width(pen.width.min(THICKEST_LINE)),
            );
        }
        if let Some((symbol, pen)) = self.dot {
            let radius = pen.width.clamp(RADII[0], RADII[1]);
            painter.symbol(rect.centre(), symbol, pen.width(radius));
        }
    }
}

fn keep_bolder<T>(kept: &mut Option<(T, Pen)>, other: (T, Pen)) {
    let boldness = |pen: &Pen| pen.opacity * pen.width.min(THICKEST_LINE);
    if kept
        .as_ref()
        .is_none_or(|(_, pen)| boldness(&other.1) > boldness(pen))
    {
        *kept = Some(other);
    }
}

fn paint_stroke(painter: &mut Painter, rect: Rect, stroke: Stroke, pen: Pen) {
    const RIGHTWARD: Pixel = [1.0, 0.0];
    let [x, y] = rect.centre();
    let weight = painter.style.weight;
    match stroke {
        Stroke::Line => painter.line(vec![[rect.left, y], [rect.right, y]], pen),
        Stroke::Upright => painter.line(vec![[x, rect.top], [x, rect.bottom]], pen),
        // In the middle, the arrowhead would hide the dash.
        Stroke::Path if pen.dash != Dash::Solid => {
            painter.line(vec![[rect.left, y], [rect.right - 6.0 * weight, y]], pen);
            painter.arrowhead([rect.right, y], RIGHTWARD, 7.0, pen);
        }
        Stroke::Path => {
            painter.line(vec![[rect.left, y], [rect.right, y]], pen);
            painter.arrowhead([x + 4.0 * weight, y], RIGHTWARD, 8.0, pen);
        }
        Stroke::Arrow => {
            painter.line(vec![[rect.left, y], [rect.right - 4.0 * weight, y]], pen);
            painter.arrowhead([rect.right, y], RIGHTWARD, 4.6, pen);
        }
    }
}

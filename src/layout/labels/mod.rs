//! Places the labels of points: near them, clear of other text, and over as few curves as can be.
//!
//! Each label in turn takes the cheapest of the places on a few rings around its point. One that
//! has had to move away is tied to its point by a thin line. Where that leaves a tangle, other
//! orders are tried.

mod curves;
mod placer;

use self::curves::Curves;
use self::placer::Placer;
use super::drawing::{Pixel, Rect, distance};
use super::frame::Frame;
use super::painter::{Anchor, Painter, TEXT};
use super::text::balanced;
use crate::figure::{Figure, Pen, Shape};

/// Points that are closer than this many sizes of text share a label that they both have.
const SHARING_DISTANCE: f32 = 1.5;
/// The directions along which tangled labels are taken in turn.
const ORDERS: [Pixel; 4] = [[-1.0, 0.0], [1.0, 0.0], [-1.0, 1.0], [1.0, -1.0]];
const WIDEST_SHARE: f32 = 0.7;

/// Labels keep clear of the figure's spots, and of the rectangles in `taken`. Returns those for
/// which there was no room.
pub fn paint(
    painter: &mut Painter,
    figure: &Figure,
    frame: Frame,
    mut taken: Vec<Rect>,
) -> Vec<String> {
    let size = painter.style.small_text_size();
    let mut labels = labels_in_sight(figure, frame, size);
    if labels.is_empty() {
        return Vec::new();
    }
    for spot in &figure.spots {
        taken.push(Rect::around(frame.pixel(spot.point), 0.35 * size));
    }
    let curves = Curves::among(&painter.primitives, frame.plot, size);
    let place_all = |labels: &[Label]| {
        let mut placer = Placer::new(frame.plot, size, taken.clone(), &curves);
        let rects: Vec<Option<Rect>> = labels.iter().map(|label| placer.place(label)).collect();
        (placer, rects)
    };

    let (mut best, mut rects) = place_all(&labels);
    for [dx, dy] in ORDERS {
        if !best.is_tangled {
            break;
        }
        let mut order = labels.clone();
        let rank = |label: &Label| dx * label.at[0] + dy * label.at[1];
        order.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        let (placer, places) = place_all(&order);
        if placer.cost < best.cost {
            best = placer;
            rects = places;
            labels = order;
        }
    }

    // The ties go beneath all the texts.
    for tie in best.ties {
        painter.line(tie.to_vec(), TEXT.width(0.6));
    }
    let mut unplaced = Vec::new();
    for (label, rect) in labels.into_iter().zip(rects) {
        let Some(rect) = rect else {
            unplaced.push(label.lines.join(" "));
            continue;
        };
        // A patch would cut a hole in a band's shade.
        if !label.is_of_band {
            painter.patch(rect);
        }
        painter.paragraph(
            [rect.left + 1.0, rect.top],
            Anchor::Start,
            size,
            label.pen,
            label.lines,
        );
    }
    unplaced
}

#[derive(Clone)]
pub struct Label {
    at: Pixel,
    lines: Vec<String>,
    pen: Pen,
    /// It names a band that begins at its place, and reaches through the plot.
    is_of_band: bool,
}

fn labels_in_sight(figure: &Figure, frame: Frame, size: f32) -> Vec<Label> {
    let plot = frame.plot;
    let mut labels: Vec<Label> = Vec::new();
    for mark in &figure.marks {
        let Shape::Label(point, text) = &mark.shape else {
            continue;
        };
        let is_of_band = point[1].is_infinite();
        let mut at = frame.pixel(*point);
        if is_of_band {
            at[1] = plot.top;
        }
        let lines = balanced(text, size, WIDEST_SHARE * plot.width());
        let is_same = |other: &Label| {
            other.lines == lines && distance(other.at, at) < SHARING_DISTANCE * size
        };
        if plot.shrunk(-1.0).contains(at) && !labels.iter().any(is_same) {
            labels.push(Label {
                at,
                lines,
                pen: mark.pen,
                is_of_band,
            });
        }
    }
    labels
}

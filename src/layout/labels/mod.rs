//! Places the labels of points: near them, clear of other text, and over as few curves as can be.
//!
//! Each label in turn takes the cheapest of the places on a few rings around its point. One that
//! has had to move away is tied to its point by a thin line.

mod curves;

use self::curves::Curves;
use super::drawing::{Pixel, Rect, distance};
use super::frame::Frame;
use super::painter::{Anchor, Painter};
use super::text::{LINE_HEIGHT, balanced, widest};
use crate::analyze::Point;
use crate::figure::{Dash, Figure, Pen, Shape};

/// From a point to its label, in sizes of text. Beyond the first there is a line between them.
const RINGS: [f32; 9] = [0.55, 1.4, 2.2, 3.0, 4.0, 5.0, 6.2, 7.5, 9.0];
/// In sixteenths of a turn from the right, anticlockwise, the best first.
const DIRECTIONS: [u8; 16] = [2, 14, 6, 10, 0, 8, 4, 12, 1, 15, 3, 13, 7, 9, 5, 11];
/// Moving a label by one size of text costs as much as covering curves of this many sizes.
const COST_OF_DISTANCE: f32 = 1.1;
/// Likewise for a tie that crosses a text or a spot, and for one that crosses another tie.
const COST_OF_CROSSING_TEXT: f32 = 14.0;
const COST_OF_CROSSING_TIE: f32 = 4.0;
/// Points that are closer than this many sizes of text share a label that they both have.
const SHARING_DISTANCE: f32 = 1.5;
const WIDEST_SHARE: f32 = 0.7;
/// The rows from the top of the plot in which a band's label may stand.
const BAND_ROWS: usize = 12;

/// Labels keep clear of the figure's spots, and of the rectangles in `taken`. Returns those for
/// which there was no room.
pub fn paint(
    painter: &mut Painter,
    figure: &Figure,
    frame: Frame,
    mut taken: Vec<Rect>,
) -> Vec<String> {
    let mut labels = Vec::new();
    for mark in &figure.marks {
        if let Shape::Label(point, text) = &mark.shape {
            labels.push((*point, text.as_str(), mark.pen));
        }
    }
    if labels.is_empty() {
        return Vec::new();
    }

    let size = painter.style.small_text_size();
    for spot in &figure.spots {
        taken.push(Rect::around(frame.pixel(spot.point), 0.35 * size));
    }
    let curves = Curves::among(&painter.primitives, frame.plot, size);
    let mut placer = Placer {
        frame,
        size,
        taken,
        curves,
        placed: Vec::new(),
        ties: Vec::new(),
    };
    let mut unplaced = Vec::new();
    for (point, text, pen) in labels {
        if !placer.place(painter, point, text, pen) {
            unplaced.push(text.to_owned());
        }
    }
    unplaced
}

struct Placer<'a> {
    frame: Frame,
    size: f32,
    taken: Vec<Rect>,
    curves: Curves,
    placed: Vec<(Pixel, &'a str)>,
    /// From points to the labels that have had to move away.
    ties: Vec<[Pixel; 2]>,
}

impl<'a> Placer<'a> {
    /// False if the label is wanted and there is no room for it.
    fn place(&mut self, painter: &mut Painter, point: Point, text: &'a str, pen: Pen) -> bool {
        let plot = self.frame.plot;
        let is_of_band = point[1].is_infinite();
        let mut at = self.frame.pixel(point);
        if is_of_band {
            at[1] = plot.top;
        }
        let is_shared = self.placed.iter().any(|&(other, words)| {
            words == text && distance(other, at) < SHARING_DISTANCE * self.size
        });
        if is_shared || !plot.shrunk(-1.0).contains(at) {
            return true;
        }

        let lines = balanced(text, self.size, WIDEST_SHARE * plot.width());
        let extent = [
            widest(&lines, self.size) + 2.0,
            lines.len() as f32 * LINE_HEIGHT * self.size,
        ];
        let best = if is_of_band {
            self.atop_band(at, extent)
        } else {
            self.around(at, extent)
        };
        let Some(rect) = best else {
            return false;
        };

        let nearest = rect.nearest(at);
        if !is_of_band && distance(nearest, at) > 2.0 * RINGS[0] * self.size {
            painter.line(vec![at, nearest], pen.width(0.6).dash(Dash::Solid));
            self.ties.push([at, nearest]);
        }
        // A patch would cut a hole in a band's shade.
        if !is_of_band {
            painter.patch(rect);
        }
        painter.paragraph(
            [rect.left + 1.0, rect.top],
            Anchor::Start,
            self.size,
            pen,
            lines,
        );
        self.taken.push(rect);
        self.placed.push((at, text));
        true
    }

    fn is_free(&self, rect: &Rect) -> bool {
        self.frame.plot.encloses(rect) && !self.taken.iter().any(|other| other.overlaps(rect))
    }

    fn atop_band(&self, [x, top]: Pixel, extent: [f32; 2]) -> Option<Rect> {
        let inner = self.frame.plot.shrunk(2.0);
        let row = |row: usize| top + row as f32 * LINE_HEIGHT * self.size + 3.0;
        (0..BAND_ROWS)
            .map(|index| Rect::at([x + 3.0, row(index)], extent).moved_into(inner))
            .filter(|rect| self.is_free(rect))
            .min_by(|a, b| {
                self.curves
                    .length_in(*a)
                    .total_cmp(&self.curves.length_in(*b))
            })
    }

    fn around(&self, at: Pixel, extent: [f32; 2]) -> Option<Rect> {
        let mut best: Option<(f32, Rect)> = None;
        for ring in RINGS {
            let cost_of_distance = COST_OF_DISTANCE * ring;
            if best.is_some_and(|(least, _)| least <= cost_of_distance) {
                break;
            }
            for direction in DIRECTIONS {
                let rect = beside(at, ring * self.size, direction, extent);
                if !self.is_free(&rect) {
                    continue;
                }
                let cost = cost_of_distance
                    + self.curves.length_in(rect) / self.size
                    + self.confusion(at, rect);
                if best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, rect));
                }
            }
        }
        best.map(|(_, rect)| rect)
    }

    /// The cost of what a label's tie would cross, and of the ties that would cross the label.
    fn confusion(&self, at: Pixel, rect: Rect) -> f32 {
        let tie = [at, rect.nearest(at)];
        let others = self.taken.iter().filter(|other| !other.contains(at));
        let texts = others.filter(|other| meets(tie, other)).count()
            + self
                .ties
                .iter()
                .filter(|other| meets(**other, &rect))
                .count();
        let ties = self.ties.iter().filter(|other| cross(tie, **other)).count();
        COST_OF_CROSSING_TEXT * texts as f32 + COST_OF_CROSSING_TIE * ties as f32
    }
}

/// The rectangle whose nearest corner or side lies this far from a point.
fn beside(at: Pixel, reach: f32, sixteenths: u8, extent: [f32; 2]) -> Rect {
    let (sine, cosine) = (f32::from(sixteenths) * std::f32::consts::TAU / 16.0).sin_cos();
    let direction = [cosine, -sine];
    let corner = [0, 1].map(|axis| {
        // −1, 0 or 1.
        let side = (2.0 * direction[axis]).round().clamp(-1.0, 1.0);
        at[axis] + direction[axis] * reach + (side - 1.0) * extent[axis] / 2.0
    });
    Rect::at(corner, extent)
}

/// Whether each of two segments has its ends on either side of the other.
fn cross(a: [Pixel; 2], b: [Pixel; 2]) -> bool {
    let parts = |[from, to]: [Pixel; 2], ends: [Pixel; 2]| {
        let [one, other] = ends
            .map(|[x, y]| (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]));
        one * other < 0.0
    };
    parts(a, b) && parts(b, a)
}

/// A segment that passes through a rectangle crosses one of its diagonals.
fn meets(segment: [Pixel; 2], rect: &Rect) -> bool {
    let Rect {
        left,
        top,
        right,
        bottom,
    } = *rect;
    cross(segment, [[left, top], [right, bottom]]) || cross(segment, [[left, bottom], [right, top]])
}

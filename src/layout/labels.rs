//! Places the labels of points: near them, clear of other text, and over as few curves as can be.
//!
//! Each label in turn takes the cheapest of the places on a few rings around its point. One that
//! has had to move away is tied to its point by a thin line.

use super::drawing::{Pixel, Primitive, Rect, distance};
use super::frame::Frame;
use super::painter::{Anchor, Painter};
use super::text::{LINE_HEIGHT, balanced, widest};
use crate::analyze::Point;
use crate::figure::{Dash, Figure, Pen, Shape};

/// From a point to its label, in sizes of text. Beyond the first there is a line between them.
const RINGS: [f32; 7] = [0.55, 1.5, 2.4, 3.4, 4.6, 6.0, 8.0];
/// The best first.
const DIRECTIONS: [Pixel; 8] = [
    [1.0, -1.0],
    [1.0, 1.0],
    [-1.0, -1.0],
    [-1.0, 1.0],
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, -1.0],
    [0.0, 1.0],
];
/// Moving a label by one size of text costs as much as covering curves of this many sizes.
const COST_OF_DISTANCE: f32 = 1.1;
/// Points that are closer than this many sizes of text share a label that they both have.
const SHARING_DISTANCE: f32 = 1.5;
const WIDEST_SHARE: f32 = 0.7;
/// The rows from the top of the plot in which a band's label may stand.
const BAND_ROWS: usize = 6;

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
        }
        painter.patch(rect);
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
            .find(|rect| self.is_free(rect))
    }

    fn around(&self, at: Pixel, extent: [f32; 2]) -> Option<Rect> {
        let mut best: Option<(f32, Rect)> = None;
        for ring in RINGS {
            for direction in DIRECTIONS {
                let reach = ring * self.size / direction[0].hypot(direction[1]);
                let corner = [0, 1].map(|axis| {
                    at[axis]
                        + direction[axis] * reach
                        + (direction[axis] - 1.0) * extent[axis] / 2.0
                });
                let rect = Rect::at(corner, extent);
                if !self.is_free(&rect) {
                    continue;
                }
                let cost = COST_OF_DISTANCE * ring
                    + self.curves.length_in(rect) / self.size
                    + self.confusion(at, rect);
                if best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, rect));
                }
            }
        }
        best.map(|(_, rect)| rect)
    }

    /// The cost of the labels and spots that lie between a point and its own label.
    fn confusion(&self, at: Pixel, rect: Rect) -> f32 {
        const SHARES: [f32; 4] = [0.3, 0.5, 0.7, 0.9];
        let nearest = rect.nearest(at);
        let others = self.taken.iter().filter(|other| !other.contains(at));
        let is_crossed = |other: &&Rect| {
            let on_the_way =
                |share: f32| [0, 1].map(|axis| at[axis] + share * (nearest[axis] - at[axis]));
            SHARES
                .into_iter()
                .any(|share| other.contains(on_the_way(share)))
        };
        4.0 * others.filter(is_crossed).count() as f32
    }
}

/// The squares of a grid over the plot that curves pass through.
struct Curves {
    plot: Rect,
    side: f32,
    columns: usize,
    is_crossed: Vec<bool>,
}

impl Curves {
    /// Bounds the work on a very large page.
    const MOST_SQUARES_ACROSS: f32 = 300.0;

    fn among(primitives: &[Primitive], plot: Rect, size: f32) -> Self {
        let side = (size / 3.0).max(plot.width().max(plot.height()) / Self::MOST_SQUARES_ACROSS);
        let [columns, rows] =
            [plot.width(), plot.height()].map(|length| (length / side) as usize + 1);
        let mut curves = Self {
            plot,
            side,
            columns,
            is_crossed: vec![false; columns * rows],
        };
        for primitive in primitives {
            if let Primitive::Line { points, .. } = primitive {
                for pair in points.windows(2) {
                    curves.cross(pair[0], pair[1]);
                }
            }
        }
        curves
    }

    fn square(&self, at: Pixel) -> [usize; 2] {
        let [x, y] = self.plot.nearest(at);
        [x - self.plot.left, y - self.plot.top].map(|length| (length / self.side) as usize)
    }

    fn cross(&mut self, from: Pixel, to: Pixel) {
        let steps = (distance(from, to) / self.side) as usize + 1;
        for step in 0..=steps {
            let share = step as f32 / steps as f32;
            let at = [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
            if self.plot.contains(at) {
                let [column, row] = self.square(at);
                self.is_crossed[row * self.columns + column] = true;
            }
        }
    }

    /// Roughly.
    fn length_in(&self, rect: Rect) -> f32 {
        let [left, top] = self.square([rect.left, rect.top]);
        let [right, bottom] = self.square([rect.right, rect.bottom]);
        let squares =
            (top..=bottom).flat_map(|row| &self.is_crossed[row * self.columns..][left..=right]);
        squares.filter(|is_crossed| **is_crossed).count() as f32 * self.side
    }
}

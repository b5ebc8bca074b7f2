//! Finds the cheapest free place for one label after another.

use super::Label;
use super::curves::Curves;
use crate::layout::drawing::{Pixel, Rect, distance};
use crate::layout::text::{LINE_HEIGHT, widest};

/// From a point to its label, in sizes of text. Beyond the first there is a line between them.
const RINGS: [f32; 9] = [0.55, 1.4, 2.2, 3.0, 4.0, 5.0, 6.2, 7.5, 9.0];
/// In sixteenths of a turn from the right, anticlockwise, the best first.
const DIRECTIONS: [u8; 16] = [2, 14, 6, 10, 0, 8, 4, 12, 1, 15, 3, 13, 7, 9, 5, 11];
/// Moving a label by one size of text costs as much as covering curves of this many sizes.
const COST_OF_DISTANCE: f32 = 0.8;
/// Likewise for a tie that crosses a text or a spot, and for one that crosses another tie.
const COST_OF_CROSSING_TEXT: f32 = 14.0;
const COST_OF_CROSSING_TIE: f32 = 4.0;
const COST_OF_NO_PLACE: f32 = 1000.0;
/// The rows from the top of the plot in which a band's label may stand.
const BAND_ROWS: usize = 12;

pub struct Placer<'a> {
    plot: Rect,
    size: f32,
    taken: Vec<Rect>,
    curves: &'a Curves,
    /// From points to the labels that have had to move away.
    pub ties: Vec<[Pixel; 2]>,
    pub cost: f32,
    /// A tie crosses something, or a label has no place.
    pub is_tangled: bool,
}

impl<'a> Placer<'a> {
    pub fn new(plot: Rect, size: f32, taken: Vec<Rect>, curves: &'a Curves) -> Self {
        Self {
            plot,
            size,
            taken,
            curves,
            ties: Vec::new(),
            cost: 0.0,
            is_tangled: false,
        }
    }

    pub fn place(&mut self, label: &Label) -> Option<Rect> {
        let at = label.at;
        let extent = [
            widest(&label.lines, self.size) + 2.0,
            label.lines.len() as f32 * LINE_HEIGHT * self.size,
        ];
        let best = if label.is_of_band {
            self.atop_band(at, extent).map(|rect| (0.0, rect))
        } else {
            self.around(at, extent)
        };
        let Some((cost, rect)) = best else {
            self.cost += COST_OF_NO_PLACE;
            self.is_tangled = true;
            return None;
        };

        self.cost += cost;
        let nearest = rect.nearest(at);
        if !label.is_of_band && distance(nearest, at) > 2.0 * RINGS[0] * self.size {
            self.is_tangled |= self.confusion(at, rect) > 0.0;
            self.ties.push([at, nearest]);
        }
        self.taken.push(rect);
        Some(rect)
    }

    fn is_free(&self, rect: &Rect) -> bool {
        self.plot.encloses(rect) && !self.taken.iter().any(|other| other.overlaps(rect))
    }

    fn atop_band(&self, [x, top]: Pixel, extent: [f32; 2]) -> Option<Rect> {
        let inner = self.plot.shrunk(2.0);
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

    fn around(&self, at: Pixel, extent: [f32; 2]) -> Option<(f32, Rect)> {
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
        best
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

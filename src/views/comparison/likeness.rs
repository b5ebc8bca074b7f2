//! Which marks all overlaid snapshots have in common.
//!
//! What a figure is about must be the same to the last bit. Its setting, such as a nullcline, need
//! only look the same: two curves in one place would hide each other and say nothing.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::sync::Arc;

use super::axes::Part;
use crate::analyze::{Point, Scale};
use crate::figure::{Mark, Shape};

/// Curves look the same if each keeps within a cell of the other, on a grid of this side: about
/// the width of a line.
const CELLS: f64 = 400.0;
/// Arrows look the same if they turn by less than this many radians.
const LEAST_TURN: f64 = 0.05;
/// A curve that passes more cells than this is no simple one, and counts as different.
const MOST_STEPS: usize = 20_000;

type Cells = HashSet<[i32; 2]>;

/// For each mark of each part, whether it is common to all. `base` is an index into `parts`.
pub fn shared_marks(parts: &[Part], base: usize) -> Vec<Vec<bool>> {
    let none = |part: &Part| vec![false; part.figure.marks.len()];
    let mut shared: Vec<Vec<bool>> = parts.iter().map(none).collect();
    let traces: Vec<Vec<Trace>> = parts.iter().map(Trace::all_of).collect();

    for (index, trace) in traces[base].iter().enumerate() {
        let counterpart = |part: usize| {
            if part == base {
                return Some(index);
            }
            let mut free = (0..traces[part].len()).filter(|&other| !shared[part][other]);
            free.find(|&other| trace.is_like(&traces[part][other]))
        };
        let counterparts: Option<Vec<usize>> = (0..parts.len()).map(counterpart).collect();
        for (part, index) in counterparts.into_iter().flatten().enumerate() {
            shared[part][index] = true;
        }
    }
    shared
}

/// A mark with what is needed to hold it against others.
struct Trace<'a> {
    mark: &'a Mark,
    layer: &'a str,
    scales: [Scale; 2],
    cells: OnceCell<Option<Cells>>,
}

impl<'a> Trace<'a> {
    fn all_of(part: &'a Part) -> Vec<Self> {
        let trace = |mark| Self {
            mark,
            layer: part.layer_name(mark),
            scales: part.figure.scales,
            cells: OnceCell::new(),
        };
        part.figure.marks.iter().map(trace).collect()
    }

    fn is_like(&self, other: &Self) -> bool {
        let [own, theirs] = [self.mark, other.mark];
        if self.layer != other.layer
            || own.pen.meaning != theirs.pen.meaning
            || own.pen.dash != theirs.pen.dash
        {
            return false;
        }
        let looks_same = || {
            let is_exact = own.is_subject || theirs.is_subject;
            !is_exact
                && self
                    .cells()
                    .zip(other.cells())
                    .is_some_and(cover_each_other)
        };
        match (&own.shape, &theirs.shape) {
            (Shape::Line(a), Shape::Line(b)) | (Shape::Path(a), Shape::Path(b)) => {
                are_same(a, b) || looks_same()
            }
            (Shape::Dots(a, symbol), Shape::Dots(b, other_symbol)) => {
                symbol == other_symbol && (are_same(a, b) || looks_same())
            }
            (Shape::Arrows(a), Shape::Arrows(b)) => {
                let is_like = |(a, b): (&(Point, Point), &(Point, Point))| {
                    a.0 == b.0 && self.turn(a.1, b.1) < LEAST_TURN
                };
                a.len() == b.len() && a.iter().zip(b).all(is_like)
            }
            (Shape::Image(a), Shape::Image(b)) => {
                Arc::ptr_eq(a, b) || (a.scales == b.scales && a.pixels == b.pixels)
            }
            (Shape::Rule(axis, a), Shape::Rule(other_axis, b)) => axis == other_axis && a == b,
            (Shape::Region(a, b), Shape::Region(c, d)) => a == c && b == d,
            (Shape::Label(a, text), Shape::Label(b, other_text)) => {
                text == other_text && are_same(&[*a], &[*b])
            }
            _ => false,
        }
    }

    /// The angle between two directions, with each axis as long as the other.
    fn turn(&self, one: Point, other: Point) -> f64 {
        let [x, y] = self.scales.map(|scale| scale.high - scale.low);
        let [one, other] = [one, other].map(|[across, up]| [across / x, up / y]);
        let cross = one[0] * other[1] - one[1] * other[0];
        let dot = one[0] * other[0] + one[1] * other[1];
        cross.abs().atan2(dot)
    }

    fn cells(&self) -> Option<&Cells> {
        self.cells.get_or_init(|| self.find_cells()).as_ref()
    }

    /// The cells of the plot that the mark touches. What lies outside is moved to the edge.
    fn find_cells(&self) -> Option<Cells> {
        let place = |point: &Point| {
            [0, 1].map(|axis| CELLS * self.scales[axis].share(point[axis]).clamp(0.0, 1.0))
        };
        let is_line = !matches!(self.mark.shape, Shape::Dots(..));
        let mut cells = Cells::new();
        let mut steps_left = MOST_STEPS;
        let mut last: Option<Point> = None;
        for to in self.mark.shape.points().iter().map(place) {
            if to[0].is_nan() || to[1].is_nan() {
                last = None;
                continue;
            }
            let from = last.unwrap_or(to);
            let steps = (to[0] - from[0]).hypot(to[1] - from[1]) as usize + 1;
            steps_left = steps_left.checked_sub(steps)?;
            for step in 1..=steps {
                let share = step as f64 / steps as f64;
                let at = [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
                cells.insert(at.map(|coordinate| coordinate as i32));
            }
            last = is_line.then_some(to);
        }
        Some(cells)
    }
}

/// By bits, since a gap in a line is not equal to itself.
fn are_same(one: &[Point], other: &[Point]) -> bool {
    let is_same = |(a, b): (&Point, &Point)| a.map(f64::to_bits) == b.map(f64::to_bits);
    one.len() == other.len() && one.iter().zip(other).all(is_same)
}

fn cover_each_other((one, other): (&Cells, &Cells)) -> bool {
    let covers = |cover: &Cells, cells: &Cells| {
        cells.iter().all(|&[x, y]| {
            let mut near = [0, -1, 1].into_iter();
            near.any(|dx| {
                [0, -1, 1]
                    .iter()
                    .any(|dy| cover.contains(&[x + dx, y + dy]))
            })
        })
    };
    covers(one, other) && covers(other, one)
}

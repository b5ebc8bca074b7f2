//! Drops the points of a long curve that no screen or page could show, and keeps every spike.

use crate::analyze::{Point, Scale};

/// Curves up to this long are left whole.
const SHORT: usize = 6000;
const CELLS: [usize; 2] = [1500, 1000];

/// The cell of a point, on a grid with a margin. All that lies beyond falls in the outermost cells.
fn cell(scales: [Scale; 2], point: Point) -> [i32; 2] {
    [0, 1].map(|axis| {
        ((scales[axis].share(point[axis]) + 0.1) / 1.2 * CELLS[axis] as f64)
            .clamp(0.0, CELLS[axis] as f64 - 1.0) as i32
    })
}

struct Visited(Vec<u64>);

impl Visited {
    fn new() -> Self {
        Self(vec![0; (CELLS[0] * CELLS[1]).div_ceil(64)])
    }

    /// Marks a cell; true if it was new.
    fn visit(&mut self, [x, y]: [i32; 2]) -> bool {
        let at = y as usize * CELLS[0] + x as usize;
        let is_new = self.0[at / 64] >> (at % 64) & 1 == 0;
        self.0[at / 64] |= 1 << (at % 64);
        is_new
    }
}

pub fn dots(scales: [Scale; 2], mut points: Vec<Point>) -> Vec<Point> {
    if points.len() > SHORT {
        let (mut visited, coarseness) = (
            Visited::new(),
            if points.len() > 20 * SHORT { 6 } else { 3 },
        );
        points.retain(|&point| {
            (point[0] + point[1]).is_finite()
                && visited.visit(cell(scales, point).map(|at| at / coarseness))
        });
    }
    points
}

pub fn line(scales: [Scale; 2], points: Vec<Point>) -> Vec<Point> {
    if points.len() <= SHORT {
        points
    } else if points.is_sorted_by(|a, b| a[0] <= b[0]) {
        by_columns(scales, &points)
    } else {
        by_novelty(scales, &points)
    }
}

/// The first, lowest, highest and last point of each column.
fn by_columns(scales: [Scale; 2], points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    let mut rest = points;
    while let Some(&first) = rest.first() {
        let column = cell(scales, first)[0];
        let (within, later) = rest.split_at(
            rest.partition_point(|&point| cell(scales, point)[0] <= column)
                .max(1),
        );
        let extreme = |sign: f64| {
            (0..within.len())
                .max_by(|&a, &b| (sign * within[a][1]).total_cmp(&(sign * within[b][1])))
                .unwrap_or(0)
        };
        let mut chosen = vec![0, extreme(1.0), extreme(-1.0), within.len() - 1];
        chosen.sort_unstable();
        chosen.dedup();
        kept.extend(chosen.into_iter().map(|at| within[at]));
        rest = later;
    }
    kept
}

/// Only the stretches that pass through a cell which the curve has not yet visited.
fn by_novelty(scales: [Scale; 2], points: &[Point]) -> Vec<Point> {
    /// Bridging a short repeat costs less than lifting the pen.
    const BRIDGED: usize = 3;
    let (mut visited, mut kept) = (Visited::new(), Vec::new());
    let mut repeats: Vec<Point> = Vec::new();
    let mut last: Option<(Point, [i32; 2])> = None;
    for &point in points {
        let here = cell(scales, point);
        let Some((from, there)) = last.filter(|_| (point[0] + point[1]).is_finite()) else {
            last = (point[0] + point[1]).is_finite().then_some((point, here));
            repeats.clear();
            kept.push(point);
            continue;
        };
        let steps = (here[0] - there[0]).abs().max((here[1] - there[1]).abs());
        if steps < 2 {
            continue;
        }
        let along =
            |step: i32| [0, 1].map(|axis| there[axis] + (here[axis] - there[axis]) * step / steps);
        if (1..=steps)
            .filter(|&step| visited.visit(along(step)))
            .count()
            == 0
        {
            repeats.extend((repeats.len() <= BRIDGED).then_some(point));
        } else {
            if repeats.len() > BRIDGED {
                repeats = vec![[f64::NAN; 2], from];
            }
            kept.append(&mut repeats);
            kept.push(point);
        }
        last = Some((point, here));
    }
    kept
}

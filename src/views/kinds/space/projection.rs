//! A parallel projection of a box in the space of three columns: its edges, its rulers, and curves
//! cut to it.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::analyze::{Point, Scale};
use crate::figure::{GAP, Label, Ruler, joined};

/// The plot reaches this far beyond the box, in sides of it, to keep marks on its edges whole.
const MARGIN: f64 = 0.015;
/// An edge that leans less than this is vertical.
const LEAST_LEAN: f64 = 1e-6;

/// A place as its share of each side of the box.
type Shares = [f64; 3];

#[derive(Clone, Copy)]
pub struct Projection {
    pub scales: [Scale; 3],
    /// The sine and the cosine of each angle.
    turn: (f64, f64),
    tilt: (f64, f64),
}

impl Projection {
    /// The angles are in degrees.
    pub fn new(scales: [Scale; 3], turn: f64, tilt: f64) -> Self {
        Self {
            scales,
            turn: turn.to_radians().sin_cos(),
            tilt: tilt.to_radians().sin_cos(),
        }
    }

    /// The axes of a plot that holds the box however it is turned.
    pub fn plot_scales(&self) -> [Scale; 2] {
        let (sine, cosine) = self.tilt;
        let up = cosine.abs() / 2.0 + FRAC_1_SQRT_2 * sine.abs();
        [FRAC_1_SQRT_2, up].map(|reach| Scale::linear((-reach - MARGIN, reach + MARGIN)))
    }

    /// `None` outside the box.
    pub fn point(&self, values: [f64; 3]) -> Option<Point> {
        let shares = self.shares(values);
        is_inside(shares).then(|| self.project(shares))
    }

    /// The parts of a curve that lie inside the box.
    pub fn line(&self, curve: impl Iterator<Item = [f64; 3]>) -> Vec<Point> {
        let mut line = Vec::new();
        let mut previous: Option<Shares> = None;
        for here in curve.map(|values| self.shares(values)) {
            let before = previous.replace(here).unwrap_or(here);
            let [was_inside, is_inside] = [before, here].map(is_inside);
            if was_inside && is_inside {
                line.push(self.project(here));
            } else if let Some(ends) = part_inside(before, here) {
                line.extend(ends.map(|end| self.project(end)));
                if !is_inside {
                    line.push(GAP);
                }
            }
        }
        line
    }

    /// Those of the three far walls, so that none runs across the orbit.
    pub fn far_edges(&self) -> Vec<Point> {
        let nearest = self.nearest_corner();
        let is_far = |edge: &[Shares; 2]| !edge.contains(&nearest);
        let edges = (0..3).flat_map(edges_along).filter(is_far);
        joined(edges.map(|edge| edge.map(|corner| self.project(corner))))
    }

    /// On the outline of the box: at its left for the upright axis, and below it for the others.
    pub fn ruler(&self, axis: usize, label: Label) -> Ruler {
        let edges = edges_along(axis).map(|edge| edge.map(|corner| self.project(corner)));
        let [from, to] = edges[0];
        let mut outward = [to[1] - from[1], from[0] - to[0]];
        let is_wrong_side = match axis {
            2 => outward[0] > 0.0,
            _ if outward[1].abs() < LEAST_LEAN => outward[0] < 0.0,
            _ => outward[1] > 0.0,
        };
        if is_wrong_side {
            outward = outward.map(|part| -part);
        }

        let reach = |[from, _]: &[Point; 2]| from[0] * outward[0] + from[1] * outward[1];
        let outermost = edges
            .into_iter()
            .max_by(|a, b| reach(a).total_cmp(&reach(b)));
        Ruler {
            ends: outermost.unwrap_or(edges[0]),
            scale: self.scales[axis],
            label,
            inside: [0.0; 2],
        }
    }

    fn nearest_corner(&self) -> Shares {
        let (turn_sine, turn_cosine) = self.turn;
        let (tilt_sine, tilt_cosine) = self.tilt;
        let toward_eye = [
            -turn_sine * tilt_cosine,
            -turn_cosine * tilt_cosine,
            tilt_sine,
        ];
        toward_eye.map(|part| f64::from(part > 0.0))
    }

    fn shares(&self, values: [f64; 3]) -> Shares {
        [0, 1, 2].map(|axis| self.scales[axis].share(values[axis]))
    }

    fn project(&self, shares: Shares) -> Point {
        let [x, y, z] = shares.map(|share| share - 0.5);
        let (turn_sine, turn_cosine) = self.turn;
        let (tilt_sine, tilt_cosine) = self.tilt;
        let depth = x * turn_sine + y * turn_cosine;
        [
            x * turn_cosine - y * turn_sine,
            z * tilt_cosine + depth * tilt_sine,
        ]
    }
}

fn is_inside(shares: Shares) -> bool {
    shares.iter().all(|share| (0.0..=1.0).contains(share))
}

/// The four edges that run along an axis, each from its lower end.
fn edges_along(axis: usize) -> [[Shares; 2]; 4] {
    [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]].map(|[second, third]| {
        [0.0, 1.0].map(|own| {
            let mut corner = [own, second, third];
            corner.rotate_right(axis);
            corner
        })
    })
}

/// The part of a segment inside the box, by the method of Liang and Barsky.
fn part_inside(from: Shares, to: Shares) -> Option<[Shares; 2]> {
    let mut entry = 0.0f64;
    let mut exit = 1.0f64;
    for axis in 0..3 {
        let run = to[axis] - from[axis];
        if !run.is_finite() {
            return None;
        }
        let [low, high] = [0.0, 1.0].map(|wall| (wall - from[axis]) / run);
        entry = entry.max(low.min(high));
        exit = exit.min(low.max(high));
    }
    let at = |share: f64| [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    (entry <= exit).then(|| [at(entry), at(exit)])
}

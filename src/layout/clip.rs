//! Cuts a curve down to the stretches that can be seen, in double precision, so that a deep zoom
//! does not bend a line whose ends lie far outside the plot.

use super::drawing::{Pixel, Rect};
use super::frame::Frame;
use super::polyline::Polyline;
use crate::analyze::Point;

/// Far enough outside that a clipped line's end is never seen, near enough for single precision.
const MARGIN: f32 = 20.0;

/// The rectangle around a plot to which its marks are cut.
pub fn bounds(plot: Rect) -> Rect {
    plot.shrunk(-MARGIN)
}

/// The visible stretches of a curve, without points that add nothing at this size.
pub fn stretches(frame: Frame, points: &[Point]) -> Vec<Vec<Pixel>> {
    let bounds = bounds(frame.plot);
    let to_page = frame.projection();
    let mut stretches: Vec<Polyline> = Vec::new();
    let mut previous = [f64::NAN; 2];
    // Whether the last stretch reaches the previous point.
    let mut is_open = false;

    for &point in points {
        let to = to_page(point);
        let from = std::mem::replace(&mut previous, to);
        let pixel = to.map(|coordinate| coordinate as f32);
        if is_open
            && bounds.contains(pixel)
            && let Some(stretch) = stretches.last_mut()
        {
            stretch.extend_to(pixel);
            continue;
        }

        let Some((enters, leaves)) = clip(from, to, bounds) else {
            is_open = false;
            continue;
        };
        let at =
            |share: f64| [0, 1].map(|axis| (from[axis] + share * (to[axis] - from[axis])) as f32);
        if !is_open {
            stretches.push(Polyline::from(at(enters)));
        }
        if let Some(stretch) = stretches.last_mut() {
            stretch.extend_to(at(leaves));
        }
        is_open = leaves == 1.0;
    }
    stretches.into_iter().map(|line| line.points).collect()
}

/// The part of a segment inside a rectangle, as shares of its length (Liang and Barsky).
fn clip(from: Point, to: Point, rect: Rect) -> Option<(f64, f64)> {
    if (from[0] + from[1] + to[0] + to[1]).is_nan() {
        return None;
    }

    let mut enters = 0.0f64;
    let mut leaves = 1.0f64;
    let sides = [[rect.left, rect.right], [rect.top, rect.bottom]];
    for (axis, side) in sides.into_iter().enumerate() {
        let [low, high] = side.map(f64::from);
        let change = to[axis] - from[axis];
        if change != 0.0 {
            let at_low = (low - from[axis]) / change;
            let at_high = (high - from[axis]) / change;
            enters = enters.max(at_low.min(at_high));
            leaves = leaves.min(at_low.max(at_high));
        } else if from[axis] < low || from[axis] > high {
            return None;
        }
    }
    (enters <= leaves).then_some((enters, leaves))
}

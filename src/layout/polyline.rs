//! A line in pixels that drops, as it grows, the points that would not change how it looks.
//!
//! The method is Reumann and Witkam's: a segment goes on while the points keep to a strip along its
//! first heading. It takes one pass and constant time a point, which a drag needs.

use super::drawing::{Pixel, distance};

/// Points may lie this far to either side of a segment's first heading, so the line is off by at
/// most twice this.
const SLACK: f32 = 0.08;
/// A segment is at least this long before it has a heading.
const SHORTEST: f32 = 1.0;

pub struct Polyline {
    pub points: Vec<Pixel>,
    /// The unit direction in which the last segment set out, and how far it has come.
    heading: Option<(Pixel, f32)>,
}

impl From<Pixel> for Polyline {
    fn from(start: Pixel) -> Self {
        Self {
            points: vec![start; 2],
            heading: None,
        }
    }
}

impl Polyline {
    #[inline]
    pub fn extend_to(&mut self, point: Pixel) {
        let offset = |from: Pixel| [point[0] - from[0], point[1] - from[1]];
        if let Some(([dx, dy], reach)) = &mut self.heading {
            let [x, y] = offset(self.points[self.points.len() - 2]);
            let along = x * *dx + y * *dy;
            let across = x * *dy - y * *dx;
            if along >= *reach && across.abs() <= SLACK {
                *reach = along;
            } else {
                self.points.push(point);
                self.heading = None;
            }
        }

        let last = self.points.len() - 1;
        self.points[last] = point;
        if self.heading.is_none() {
            let anchor = self.points[last - 1];
            let length = distance(anchor, point);
            if length >= SHORTEST {
                self.heading = Some((offset(anchor).map(|part| part / length), length));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn through(points: impl IntoIterator<Item = Pixel>) -> Vec<Pixel> {
        let mut points = points.into_iter();
        let mut line = Polyline::from(points.next().unwrap());
        for point in points {
            line.extend_to(point);
        }
        line.points
    }

    #[test]
    fn a_circle_stays_round_with_few_points() {
        let circle = (0..=20_000)
            .map(|step| (step as f32 * 3.2e-4).sin_cos())
            .map(|(x, y)| [200.0 * x, 200.0 * y]);
        let kept = through(circle);

        assert!(kept.len() < 300, "{}", kept.len());
        for pair in kept.windows(2) {
            let middle = [0, 1].map(|axis| (pair[0][axis] + pair[1][axis]) / 2.0);
            assert!(200.0 - distance([0.0; 2], middle) < 2.0 * SLACK);
        }
    }

    #[test]
    fn a_spike_that_doubles_back_is_kept() {
        let spike = [
            [0.0, 0.0],
            [0.0, 40.0],
            [0.0, 90.0],
            [0.01, 50.0],
            [0.02, 0.0],
        ];
        assert_eq!(through(spike), [spike[0], spike[2], spike[4]]);
    }
}

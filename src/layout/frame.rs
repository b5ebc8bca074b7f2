//! The map between a figure's coordinates and the page, with linear or logarithmic axes.

use super::drawing::{Pixel, Rect};
use crate::analyze::{Point, Scale};
use crate::figure::Figure;

/// A point is brought within this many widths of the plot, so that clipping meets no infinity.
const FARTHEST_SHARE: f64 = 1e9;

#[derive(Clone, Copy)]
pub struct Frame {
    pub plot: Rect,
    pub scales: [Scale; 2],
}

impl Frame {
    /// With one of the scales widened, if the figure wants equal units.
    pub fn of(figure: &Figure, mut scales: [Scale; 2], plot: Rect) -> Self {
        if figure.has_equal_units && !scales[0].log && !scales[1].log {
            let sides = [plot.width(), plot.height()].map(f64::from);
            let units = [0, 1].map(|axis| (scales[axis].high - scales[axis].low) / sides[axis]);
            let finer = usize::from(units[1] < units[0]);
            let widening = units[1 - finer] / units[finer];
            if widening.is_finite() {
                scales[finer] = scales[finer].padded((widening - 1.0) / 2.0);
            }
        }
        Self { plot, scales }
    }

    /// From a point to its place on the page, with all its digits. The divisions are done once,
    /// for the sake of long curves.
    #[inline]
    pub(super) fn projection(&self) -> impl Fn(Point) -> Point + use<> {
        let Self { plot, scales } = *self;
        let origin = [plot.left, plot.bottom].map(f64::from);
        let sides = [plot.width(), -plot.height()].map(f64::from);
        let inverse_widths = scales.map(|scale| 1.0 / (scale.high - scale.low));

        move |point| {
            let place = |axis: usize| {
                let scale = &scales[axis];
                let value = point[axis];
                let share = if scale.log && !value.is_nan() {
                    scale.share(value)
                } else {
                    (value - scale.low) * inverse_widths[axis]
                };
                origin[axis] + share.clamp(-FARTHEST_SHARE, FARTHEST_SHARE) * sides[axis]
            };
            [place(0), place(1)]
        }
    }

    pub fn pixel(&self, point: Point) -> Pixel {
        self.projection()(point).map(|coordinate| coordinate as f32)
    }

    /// How far along each axis a pixel lies, from 0 to 1 inside the plot.
    pub fn shares(&self, [x, y]: Pixel) -> Point {
        let across = (x - self.plot.left) / self.plot.width();
        let up = (self.plot.bottom - y) / self.plot.height();
        [across, up].map(f64::from)
    }

    pub fn point(&self, pixel: Pixel) -> Point {
        let shares = self.shares(pixel);
        [0, 1].map(|axis| self.scales[axis].at(shares[axis]))
    }
}

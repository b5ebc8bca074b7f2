//! The coordinates that egui_plot is given along one axis, and the scale that its bounds mean.
//!
//! egui_plot has no logarithmic axes, so such an axis is given as log₁₀. That is counted from the
//! axis's lower end, or a deep zoom at 1e-200 would lose its digits to the exponent.

use crate::analyze::Scale;

/// An axis must span more than this share of its values, or its pixels could not be told apart.
const NARROWEST_SPAN: f64 = 1e-13;
/// These three keep an axis's arithmetic clear of underflow and overflow.
const SMALLEST_SIZE: f64 = 1e-280;
const SMALLEST_LOG_END: f64 = 1e-300;
const WIDEST_SPAN: f64 = 1e300;
/// An end that moves by less than this share of its axis has only been rounded.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Coordinates {
    pub scale: Scale,
    /// Of the scale's two ends.
    pub bounds: [f64; 2],
}

impl Coordinates {
    pub fn of(scale: Scale) -> Self {
        let [low, high] = if scale.log {
            [0.0, decades(scale)]
        } else {
            [scale.low, scale.high]
        };
        // egui_plot would replace bounds without a width, which would pass for a gesture.
        let has_width = low < high && (high - low).is_normal();
        let bounds = if has_width { [low, high] } else { [0.0, 1.0] };
        Self { scale, bounds }
    }

    /// The coordinate at a share of the axis.
    pub fn at(&self, share: f64) -> f64 {
        let [low, high] = self.bounds;
        low + share * (high - low)
    }

    /// The scale between other bounds. It is the present one if they are beyond an axis's limits.
    pub fn scale_between(&self, bounds: [f64; 2]) -> Scale {
        let [low, high] = self.bounds;
        let [from, to] = bounds.map(|bound| (bound - low) / (high - low));
        let has_moved = from.abs() > ROUNDING || (to - 1.0).abs() > ROUNDING;
        if has_moved && self.can_show(from, to) {
            self.scale.part(from, to)
        } else {
            self.scale
        }
    }

    /// Whether the part between two shares of the axis can be an axis itself.
    pub fn can_show(&self, from: f64, to: f64) -> bool {
        let Scale { low, high, log } = self.scale.part(from, to);
        let span = high - low;
        span > NARROWEST_SPAN * high.abs().max(SMALLEST_SIZE)
            && span < WIDEST_SPAN
            && (!log || low > SMALLEST_LOG_END)
    }
}

fn decades(scale: Scale) -> f64 {
    let ratio = scale.high / scale.low;
    if ratio.is_finite() {
        ratio.log10()
    } else {
        scale.high.log10() - scale.low.log10()
    }
}

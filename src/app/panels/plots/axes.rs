//! What panning, zooming and fitting do to a view.

use egui::Vec2;

use crate::analyze::{Scale, range_of};
use crate::figure::Figure;
use crate::layout::Frame;
use crate::scene::View;
use crate::views;

/// An axis must span more than this share of its values, or its pixels could not be told apart.
const NARROWEST_SPAN: f64 = 1e-13;
/// These three keep an axis's arithmetic clear of underflow and overflow.
const SMALLEST_SIZE: f64 = 1e-280;
const SMALLEST_LOG_END: f64 = 1e-300;
const WIDEST_SPAN: f64 = 1e300;

/// An orbit that spans less than this share of its values is at rest, and has no extent to fit.
const NARROWEST_ORBIT: f64 = 1e-12;
/// The share of an orbit's extent that is left free on each side.
const FIT_MARGIN: f64 = 0.08;
const DEGREES_A_POINT: f64 = 0.5;

/// Moves the view's contents by `by`, or turns them if they are in three dimensions.
pub fn pan(view: &mut View, frame: Frame, by: Vec2) {
    if let Some((turn, tilt)) = view.plot.angles_mut() {
        *turn = (*turn + f64::from(by.x) * DEGREES_A_POINT) % 360.0;
        *tilt = (*tilt + f64::from(by.y) * DEGREES_A_POINT).clamp(-90.0, 90.0);
        return;
    }
    let shifts = [-by.x / frame.plot.width(), by.y / frame.plot.height()];
    for (axis, shift) in shifts.map(f64::from).into_iter().enumerate() {
        if shift != 0.0 {
            show_part(view, frame, axis, shift, 1.0 + shift);
        }
    }
}

/// Widens an axis by `factor` about `centre`, which is a share of it.
pub fn zoom(view: &mut View, frame: Frame, axis: usize, centre: f64, factor: f64) {
    let from = centre * (1.0 - factor);
    let to = centre + (1.0 - centre) * factor;
    show_part(view, frame, axis, from, to);
}

/// Most views fit by themselves. Those that usually show whole ranges are fitted to their orbits.
pub fn fit(view: &mut View, figure: &Figure) {
    for axis in 0..2 {
        view.axis_mut(axis).range = if views::has_state_axes(view) {
            range_of_orbits(figure, axis)
        } else {
            None
        };
    }
}

fn range_of_orbits(figure: &Figure, axis: usize) -> Option<(f64, f64)> {
    let log = figure.scales[axis].log;
    let can_show = |value: f64| !log || value > 0.0;
    let values = figure.subject_points().map(|point| point[axis]);
    let (least, most) = range_of(values.filter(|&value| can_show(value)));

    let extent = Scale::new((least, most), log);
    let (low, high) = extent.part(-FIT_MARGIN, 1.0 + FIT_MARGIN).range();
    let is_moving = most - least > NARROWEST_ORBIT * most.abs();
    (is_moving && (high - low).is_normal() && can_show(low)).then_some((low, high))
}

/// `from` and `to` are shares of the axis as it is drawn.
fn show_part(view: &mut View, frame: Frame, axis: usize, from: f64, to: f64) {
    let Scale { low, high, log } = frame.scales[axis].part(from, to);
    let span = high - low;
    if span > NARROWEST_SPAN * high.abs().max(SMALLEST_SIZE)
        && span < WIDEST_SPAN
        && (!log || low > SMALLEST_LOG_END)
    {
        view.axis_mut(axis).range = Some((low, high));
    }
}

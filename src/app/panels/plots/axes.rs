//! What gestures do to a view's axes.

use egui::Vec2;

use crate::analyze::{Scale, range_of};
use crate::figure::Figure;
use crate::scene::View;
use crate::views;

/// An orbit that spans less than this share of its values is at rest, and has no extent to fit.
const NARROWEST_ORBIT: f64 = 1e-12;
/// The share of an orbit's extent that is left free on each side.
const FIT_MARGIN: f64 = 0.08;
const DEGREES_A_POINT: f64 = 0.5;

/// Keeps what a gesture has made of the scales. An axis that it left alone goes on fitting itself.
pub fn keep(view: &mut View, figure: &Figure, before: [Scale; 2], after: [Scale; 2]) {
    let moves_both = figure.has_equal_units && before != after;
    for axis in 0..2 {
        if moves_both || before[axis] != after[axis] {
            view.axis_mut(axis).range = Some(after[axis].range());
        }
    }
}

/// Turns a view in three dimensions, as a drag by this many points does.
pub fn turn(view: &mut View, by: Vec2) {
    if let Some((turn, tilt)) = view.plot.angles_mut()
        && by != Vec2::ZERO
    {
        *turn = (*turn + f64::from(by.x) * DEGREES_A_POINT) % 360.0;
        *tilt = (*tilt + f64::from(by.y) * DEGREES_A_POINT).clamp(-90.0, 90.0);
    }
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

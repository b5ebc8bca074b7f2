//! How a view shows the equilibrium or the cycle that is hovered in a bifurcation diagram.

use std::sync::Arc;

use crate::analyze::Point;
use crate::analyze::cycle::Cycle;
use crate::compute::cycle_points;
use crate::figure::{Motion, Shape, Symbol};
use crate::language::Time;
use crate::views::sheet::Sheet;

/// `at_rest` places an equilibrium, and `of_cycle` draws a cycle.
pub fn offer(
    sheet: &mut Sheet,
    at_rest: impl Fn(&[f64]) -> Option<Point> + Send + Sync + 'static,
    of_cycle: impl Fn(&Cycle) -> Vec<Shape> + Send + Sync + 'static,
) {
    sheet.figure.portrait = Some(Arc::new(move |motion| match motion {
        Motion::Rest { state, .. } => {
            let places = at_rest(state).into_iter().collect();
            vec![Shape::Dots(places, Symbol::Disc)]
        }
        Motion::Cycle(cycle) => of_cycle(cycle),
    }));
}

pub fn offer_in_plane(sheet: &mut Sheet, axes: [usize; 2]) {
    offer(
        sheet,
        move |state| Some(axes.map(|variable| state[variable])),
        move |cycle| vec![shape(cycle, cycle_points(cycle, axes))],
    );
}

/// A curve through a cycle's points, or in discrete time the points alone.
pub fn shape(cycle: &Cycle, points: Vec<Point>) -> Shape {
    match cycle.time {
        Time::Continuous => Shape::Line(points),
        Time::Discrete => Shape::Dots(points, Symbol::stable(cycle.is_stable())),
    }
}

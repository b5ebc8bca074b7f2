//! Keeps in sight the marked points that snapshots have in one place, such as an equilibrium that
//! is stable in one of them and not in another.

use crate::analyze::Point;
use crate::figure::{Figure, Mark, Shape, Symbol};

/// Points this close, as a share of the axes, would cover each other.
const SAME_PLACE: f64 = 0.005;
/// In pixels of radius, which leaves a gap around the symbol within.
const RING_SPACING: f32 = 2.8;

/// Draws such points around each other, with the filled ones innermost and on top.
pub fn nest(figure: &mut Figure) {
    let mut spots: Vec<Mark> = figure
        .marks
        .extract_if(.., |it| point(it).is_some())
        .collect();
    spots.sort_by_key(|mark| matches!(mark.shape, Shape::Dots(_, Symbol::Ring | Symbol::Crossed)));

    let is_near = |one: Point, other: Point| {
        let mut axes = figure.scales.iter().zip(one).zip(other);
        axes.all(|((scale, a), b)| (scale.share(a) - scale.share(b)).abs() < SAME_PLACE)
    };
    for outer in 0..spots.len() {
        let (inner, rest) = spots.split_at_mut(outer);
        let spot = &mut rest[0];
        let covers = |other: &&Mark| {
            let places = point(other).zip(point(spot));
            let is_of_another = other.layer == spot.layer && other.pen.ink != spot.pen.ink;
            is_of_another && places.is_some_and(|(one, other)| is_near(one, other))
        };
        if let Some(within) = inner.iter().rfind(covers) {
            spot.pen.width = within.pen.width + RING_SPACING;
        }
    }
    figure.marks.extend(spots.into_iter().rev());
}

fn point(mark: &Mark) -> Option<Point> {
    match &mark.shape {
        Shape::Dots(points, _) if !mark.is_subject && points.len() == 1 => Some(points[0]),
        _ => None,
    }
}

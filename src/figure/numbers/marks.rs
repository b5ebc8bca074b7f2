//! The rows of the layers that a view leaves alone: the points of their marks.

use std::sync::Arc;

use super::rows::is_finite;
use super::{MakeRows, Name, Rows};
use crate::analyze::Point;
use crate::figure::{Figure, Mark, Shape};

/// A mark outside the legend, such as a cursor or a handle, has rows only if it is the subject.
pub(super) fn rows(figure: &Figure, covered: &[String], axes: [Name; 2]) -> MakeRows {
    let mut marks: Vec<(String, Mark)> = Vec::new();
    for mark in &figure.marks {
        let layer = mark.layer.map_or("", |layer| &figure.layers[layer].name);
        if covered.iter().any(|name| name == layer) {
            continue;
        }
        if !layer.is_empty() {
            marks.push((layer.to_owned(), mark.clone()));
        } else if mark.is_subject {
            marks.push((figure.title.clone(), mark.clone()));
        }
    }
    Arc::new(move || {
        let rows = |(layer, mark): &(String, Mark)| of_shape(layer, &mark.shape, &axes);
        marks.iter().flat_map(rows).collect()
    })
}

fn of_shape(layer: &str, shape: &Shape, axes: &[Name; 2]) -> Vec<Rows> {
    match shape {
        Shape::Line(line) | Shape::Path(line) => Rows::curves(layer, axes, line),
        Shape::Dots(points, _) => {
            let points: Vec<Point> = points.iter().copied().filter(is_finite).collect();
            vec![Rows::points(layer).coordinates(axes, &points)]
        }
        Shape::Arrows(arrows) => {
            let (points, directions): (Vec<Point>, Vec<Point>) = arrows.iter().copied().unzip();
            let components = axes.each_ref().map(|axis| axis.with_suffix("direction"));
            let rows = Rows::points(layer).coordinates(axes, &points);
            vec![rows.coordinates(&components, &directions)]
        }
        Shape::Rule(axis, value) => vec![Rows::points(layer).all(&axes[*axis], *value)],
        Shape::Image(_) | Shape::Region(..) | Shape::Label(..) => Vec::new(),
    }
}

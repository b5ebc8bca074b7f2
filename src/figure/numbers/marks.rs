//! The rows of the layers that a view leaves alone: the points of their marks.

use std::sync::Arc;

use super::rows::is_finite;
use super::{MakeRows, Name, Rows};
use crate::analyze::Point;
use crate::figure::{Figure, Mark, Meaning, Shape};

/// A mark outside the legend has rows only if it is the subject, or means something.
pub(super) fn rows(figure: &Figure, covered: &[String], axes: [Name; 2]) -> MakeRows {
    let mut marks: Vec<(String, Mark)> = Vec::new();
    for mark in &figure.marks {
        let layer = mark.layer.map_or("", |layer| &figure.layers[layer].name);
        let meaning = mark.pen.meaning;
        if meaning == Meaning::Control || covered.iter().any(|name| name == layer) {
            continue;
        }
        if !layer.is_empty() {
            marks.push((layer.to_owned(), mark.clone()));
        } else if mark.is_subject || meaning != Meaning::Plain {
            marks.push((figure.title.clone(), mark.clone()));
        }
    }
    Arc::new(move || {
        let mut all = Vec::new();
        for (layer, mark) in &marks {
            let rows = of_shape(layer, &mark.shape, &axes).into_iter();
            all.extend(rows.map(|rows| explained(rows, mark.pen.meaning)));
        }
        all
    })
}

/// With what the mark's dash or symbol says.
fn explained(rows: Rows, meaning: Meaning) -> Rows {
    match meaning {
        Meaning::Plain | Meaning::Control => rows,
        Meaning::Stable(_) | Meaning::Attracting(_) => rows.all("stability", meaning.word()),
        Meaning::Saddle => rows.stability(false).all("kind", meaning.word()),
        Meaning::Term(term) => rows.all("kind", term),
    }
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

//! One legend for a row of panels that show the same things, as snapshots side by side do.

use super::grid::Grid;
use crate::figure::{Figure, Layer, Mark};
use crate::layout::drawing::Rect;
use crate::layout::panel::{CommonLegend, Panel};
use crate::scene::LegendPlace;

/// The indices of figures that have a legend in common, and the figure that they make together.
pub type Row = (Vec<usize>, Figure);

pub fn rows(figures: &[Figure], grid: &Grid) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for first in 0..figures.len() {
        if rows.iter().any(|(row, _)| row.contains(&first)) {
            continue;
        }
        let next_alike = |&index: &usize| {
            grid.beside(index)
                .filter(|&next| are_alike(&figures[index], &figures[next]))
        };
        let row: Vec<usize> = std::iter::successors(Some(first), next_alike).collect();
        let members: Vec<&Figure> = row.iter().map(|&index| &figures[index]).collect();
        if let Some(whole) = merged(&members) {
            rows.push((row, whole));
        }
    }
    rows
}

fn are_alike(one: &Figure, other: &Figure) -> bool {
    let are_above = [one.legend, other.legend] == [LegendPlace::Above; 2];
    are_above && one.labels == other.labels && one.has_axes == other.has_axes
}

/// Lays each common legend across the cells of its row.
pub fn stretch<'a>(rows: &'a [Row], panels: &mut [Panel<'a>], cells: &[Rect]) {
    for (row, figure) in rows {
        let sides = [cells[row[0]].left, cells[row[row.len() - 1]].right];
        for &index in row {
            let is_painted = index == row[0];
            panels[index].common_legend = Some(CommonLegend {
                figure,
                sides,
                is_painted,
            });
        }
    }
}

/// A figure with the layers and the marks of all. `None` for a single figure, and if a colour does
/// not mean the same in all.
fn merged(row: &[&Figure]) -> Option<Figure> {
    let [first, _, ..] = row else {
        return None;
    };
    let mut whole = Figure {
        marks: Vec::new(),
        layers: Vec::new(),
        ..Figure::clone(first)
    };
    for figure in row {
        let mut places = Vec::new();
        for layer in &figure.layers {
            places.push(place_among(&mut whole.layers, layer)?);
        }
        let moved = |mark: &Mark| Mark {
            layer: mark.layer.map(|index| places[index]),
            ..mark.clone()
        };
        whole.marks.extend(figure.marks.iter().map(moved));
    }
    Some(whole)
}

fn place_among(layers: &mut Vec<Layer>, layer: &Layer) -> Option<usize> {
    let Some(index) = layers.iter().position(|other| other.name == layer.name) else {
        let is_taken =
            |other: &Layer| other.is_area && other.is_shown && other.pen.ink == layer.pen.ink;
        if layer.is_area && layer.is_shown && layers.iter().any(is_taken) {
            return None;
        }
        layers.push(layer.clone());
        return Some(layers.len() - 1);
    };
    let known = &mut layers[index];
    known.is_shown |= layer.is_shown;
    (known.pen.ink == layer.pen.ink).then_some(index)
}

/// Gives the figures their marks back, as these are now drawn in the whole.
pub fn hand_back(whole: &Figure, figures: &mut [Figure], row: &[usize]) {
    let mut marks = whole.marks.iter().cloned();
    for &index in row {
        let figure = &mut figures[index];
        figure.marks = marks.by_ref().take(figure.marks.len()).collect();
        figure.layers.clone_from(&whole.layers);
    }
}

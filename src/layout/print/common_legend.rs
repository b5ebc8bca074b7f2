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
        if is_ambiguous(&whole.layers, &figure.layers) {
            return None;
        }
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

/// Whether a layer that only one side has looks like one that only the other has.
fn is_ambiguous(known: &[Layer], new: &[Layer]) -> bool {
    let looks_of_own = |layers: &[Layer], others: &[Layer]| -> Vec<_> {
        let is_own = |layer: &&Layer| others.iter().all(|other| other.name != layer.name);
        let own = layers.iter().filter(|layer| layer.is_shown).filter(is_own);
        own.map(|layer| (layer.pen.ink, layer.pen.dash, layer.symbol, layer.is_area))
            .collect()
    };
    let taken = looks_of_own(known, new);
    looks_of_own(new, known)
        .iter()
        .any(|look| taken.contains(look))
}

fn place_among(layers: &mut Vec<Layer>, layer: &Layer) -> Option<usize> {
    let Some(index) = layers.iter().position(|other| other.name == layer.name) else {
        layers.push(layer.clone());
        return Some(layers.len() - 1);
    };
    let known = &mut layers[index];
    known.is_shown |= layer.is_shown;
    // A layer's pen is that of its first mark, which may be stable in one panel and not in the next.
    let is_same_line = layer.symbol.is_none() && known.pen.meaning == layer.pen.meaning;
    let looks_the_same = if is_same_line {
        known.pen == layer.pen
    } else {
        known.pen.ink == layer.pen.ink
    };
    looks_the_same.then_some(index)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::{Aspect, Dash, Ink, Pen};

    fn with_layer(name: &str, dash: Dash) -> Figure {
        let mut figure = Figure::new("", Aspect::Any);
        figure.layers.push(Layer {
            name: name.to_owned(),
            is_shown: true,
            pen: Pen::new(Ink::Series(0), 1.0).dash(dash),
            symbol: None,
            is_area: false,
        });
        figure
    }

    #[test]
    fn a_legend_is_shared_only_if_names_and_looks_go_together() {
        let first = with_layer("a", Dash::Solid);
        let shares = |name, dash| merged(&[&first, &with_layer(name, dash)]).is_some();
        assert!(shares("a", Dash::Solid) && shares("b", Dash::Dotted));
        assert!(!shares("b", Dash::Solid) && !shares("a", Dash::Dotted));
    }
}

//! What a legend says: each layer's name, and the meaning of each dash and symbol among its marks.

use super::swatch::Swatch;
use crate::figure::{Figure, Layer, Mark, Meaning, Pen, Shape};
use crate::format::capitalized;

/// A swatch and its words.
#[derive(Clone)]
pub struct Key {
    pub swatch: Option<Swatch>,
    pub text: String,
}

pub struct Entry {
    /// `None` for marks that are in no layer.
    pub layer: Option<usize>,
    pub is_shown: bool,
    pub keys: Vec<Key>,
}

/// How much the entries say.
#[derive(Clone, Copy, PartialEq)]
pub enum Wording {
    Full,
    NamesOnly,
}

pub fn entries(figure: &Figure, wording: Wording, offers_hidden: bool) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (index, layer) in figure.layers.iter().enumerate() {
        if layer.is_shown || offers_hidden {
            entries.push(Entry {
                layer: Some(index),
                is_shown: layer.is_shown,
                keys: keys(layer, swatches(figure, Some(index)), wording),
            });
        }
    }

    for (meaning, swatch) in swatches(figure, None) {
        if let (Some(word), Wording::Full) = (meaning.word(), wording) {
            let keys = vec![Key {
                swatch: Some(swatch),
                text: capitalized(word),
            }];
            entries.push(Entry {
                layer: None,
                is_shown: true,
                keys,
            });
        }
    }
    entries
}

fn keys(layer: &Layer, swatches: Vec<(Meaning, Swatch)>, wording: Wording) -> Vec<Key> {
    let name = &layer.name;
    let key = |swatch, text| Key { swatch, text };
    let Some(&(first_meaning, first)) = swatches.first() else {
        return vec![key(Some(Swatch::of_layer(layer)), name.clone())];
    };
    let mut explained: Vec<Key> = swatches
        .iter()
        .filter_map(|(meaning, swatch)| Some(key(Some(*swatch), meaning.word()?.to_owned())))
        .collect();

    if explained.is_empty() || wording == Wording::NamesOnly {
        return vec![key(Some(first), name.clone())];
    }
    if swatches.len() == 1 {
        return vec![key(Some(first), format!("{name} ({})", explained[0].text))];
    }
    let own = (first_meaning == Meaning::Plain).then_some(first);
    explained.insert(0, key(own, format!("{name}:")));
    explained
}

/// One for each meaning among a layer's marks.
fn swatches(figure: &Figure, layer: Option<usize>) -> Vec<(Meaning, Swatch)> {
    let mut swatches: Vec<(Meaning, Swatch)> = Vec::new();
    for mark in &figure.marks {
        if mark.layer != layer || !needs_key(mark) {
            continue;
        }
        let meaning = mark.pen.meaning;
        let known = swatches.iter().position(|(own, _)| *own == meaning);
        let index = known.unwrap_or(swatches.len());
        if known.is_none() {
            swatches.push((meaning, Swatch::default()));
        }
        let pen = pen_to_show(mark, layer.map(|index| &figure.layers[index]));
        swatches[index].1.include(&mark.shape, pen);
    }
    swatches.sort_by_key(|(meaning, _)| rank(*meaning));
    swatches
}

fn needs_key(mark: &Mark) -> bool {
    let is_drawn = match &mark.shape {
        Shape::Line(points) | Shape::Path(points) | Shape::Dots(points, _) => {
            points.iter().any(|[x, y]| !x.is_nan() && !y.is_nan())
        }
        Shape::Arrows(_) | Shape::Image(_) | Shape::Rule(..) | Shape::Region(..) => true,
        Shape::Label(..) => false,
    };
    is_drawn && mark.pen.meaning != Meaning::Control
}

/// An image has no ink of its own, and a key is not dimmed while its marks are stale.
fn pen_to_show(mark: &Mark, layer: Option<&Layer>) -> Pen {
    match (&mark.shape, layer) {
        (Shape::Image(_), Some(layer)) => layer.pen,
        (Shape::Region(..), _) | (_, None) => mark.pen,
        (_, Some(layer)) => Pen {
            opacity: mark.pen.opacity.max(layer.pen.opacity),
            ..mark.pen
        },
    }
}

fn rank(meaning: Meaning) -> usize {
    match meaning {
        Meaning::Plain | Meaning::Control => 0,
        Meaning::Stable(true) | Meaning::Attracting(true) => 1,
        Meaning::Stable(false) | Meaning::Attracting(false) => 2,
        Meaning::Saddle => 3,
        Meaning::Term(_) => 4,
    }
}

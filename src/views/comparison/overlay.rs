//! Merges the figures of several snapshots into one, with an entry in its legend for each.
//!
//! The axes, the handles and whatever fills the plot are those of the *base*: the scene's own
//! snapshot if the view suits that, or else the first that it suits.

use super::axes::{Part, are_alike};
use super::look::Look;
use super::marks::{Merger, Outcome};
use super::{Compared, notes, spots};
use crate::figure::{Aspect, Figure, Layer, Mark, Shape};
use crate::format::listed;
use crate::scene::{Appearance, View};
use crate::views::appearance;

pub fn merge(compared: &Compared, view: &View, mut parts: Vec<Part>) -> Figure {
    let names = compared.names;
    let rank = |part: &&Part| (!part.suits, part.snapshot != compared.own);
    let base = parts.iter().min_by_key(rank).expect("there are snapshots");
    let mut figure = base.figure.clone();
    if !base.suits {
        appearance::apply(&view.appearance, &mut figure);
        return figure;
    }

    let base = base.snapshot;
    let is_unlike = |part: &mut Part| !part.suits || !are_alike(&part.figure, &figure);
    let left_out = parts.extract_if(.., is_unlike);
    let left_out: Vec<String> = left_out.map(|part| names[part.snapshot].clone()).collect();
    if let [_] = parts[..] {
        let remark = format!("This view can show only {}.", names[base]);
        figure.remarks.push(remark);
        appearance::apply(&view.appearance, &mut figure);
        return figure;
    }
    let keys: Vec<String> = names.iter().map(|name| key(name, &parts)).collect();
    let is_shown = |part: &Part| view.layers.get(&keys[part.snapshot]) != Some(&false);

    let place_of_base = parts.partition_point(|part| part.snapshot < base);
    let mut merger = Merger::new(compared, &parts, place_of_base);
    let mut looks = Vec::new();
    for (place, part) in parts.iter().enumerate() {
        let name = &keys[part.snapshot];
        let usual = merger.usual_look(compared.palette.look(part.snapshot));
        let look = chosen_look(usual, name, &view.appearance);
        merger.add(place, name, look, is_shown(part));
        looks.push((!merger.keeps_inks()).then_some(look.pen.ink));
    }
    let keeps_inks = merger.keeps_inks();
    let Outcome {
        of_base_alone,
        restyled,
    } = merger.finish(&mut figure);
    spots::nest(&mut figure);

    let shown = parts.iter().zip(looks).filter(|(part, _)| is_shown(part));
    notes::gather(&mut figure, &shown.collect::<Vec<_>>(), names);
    if !of_base_alone.is_empty() {
        let remark = format!("{}: for {}.", listed(&of_base_alone), names[base]);
        figure.remarks.push(remark);
    }
    if !left_out.is_empty() {
        let remark = format!("This view cannot show {}.", listed(&left_out));
        figure.remarks.push(remark);
    }

    let mut appearance = view.appearance.clone();
    appearance.pens.retain(|name, _| !keys.contains(name));
    for (name, choice) in &mut appearance.pens {
        if restyled.contains(name) {
            choice.dash = None;
            if !keeps_inks {
                // Colour now tells the snapshots apart.
                choice.colour = None;
            }
        }
    }
    appearance::apply(&appearance, &mut figure);
    figure
}

/// The name of a snapshot's layer: its own, in quotes if the view has such a layer already.
fn key(name: &str, parts: &[Part]) -> String {
    let mut layers = parts.iter().flat_map(|part| &part.figure.layers);
    if layers.any(|layer| layer.name == name) {
        format!("“{name}”")
    } else {
        name.to_owned()
    }
}

/// What an author chooses for a snapshot's entry in the legend holds for all its marks.
fn chosen_look(usual: Look, name: &str, appearance: &Appearance) -> Look {
    if !appearance.pens.contains_key(name) {
        return usual;
    }
    let mut sample = Figure::new("", Aspect::Any);
    sample.layers.push(Layer {
        name: name.to_owned(),
        is_shown: true,
        pen: usual.pen,
        symbol: None,
        is_area: false,
    });
    sample.marks.push(Mark {
        layer: Some(0),
        pen: usual.pen,
        shape: Shape::Line(Vec::new()),
        is_subject: true,
    });
    appearance::apply(appearance, &mut sample);
    Look {
        pen: sample.marks[0].pen,
        ..usual
    }
}

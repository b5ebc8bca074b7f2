//! Merges the figures of several snapshots into one, with an entry in its legend for each.
//!
//! The axes, the handles and whatever fills the plot are those of the *base*: the scene's own
//! snapshot if the view suits that, or else the first that it suits.

use super::axes::{Part, are_alike};
use super::look::Look;
use super::marks::Merger;
use super::{Compared, notes};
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
    let is_shown = |part: &Part| view.layers.get(&names[part.snapshot]) != Some(&false);

    let mut merger = Merger::new(compared, &parts, base);
    let mut looks = Vec::new();
    for part in &parts {
        let name = &names[part.snapshot];
        let usual = merger.usual_look(compared.palette.look(part.snapshot));
        let look = chosen_look(usual, name, &view.appearance);
        merger.add(part, name, look, is_shown(part));
        looks.push((!merger.keeps_inks()).then_some(look.pen.ink));
    }
    let of_base_alone = merger.finish(&mut figure);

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
    appearance.pens.retain(|name, _| !names.contains(name));
    appearance::apply(&appearance, &mut figure);
    figure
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

//! All of an overlaid figure besides its marks: messages, spots, tracks, numbers and axis names.

use super::axes::Part;
use crate::figure::{Caption, Figure, Ink, Spot};
use crate::format::capitalized;

/// Each part comes with its snapshot's ink, unless the variables keep theirs.
pub fn gather(figure: &mut Figure, parts: &[(&Part, Option<Ink>)], names: &[String]) {
    let figures: Vec<(&Figure, &str)> = parts
        .iter()
        .map(|(part, _)| (&part.figure, names[part.snapshot].as_str()))
        .collect();
    figure.faults = messages(&figures, |figure| &figure.faults);
    figure.remarks = messages(&figures, |figure| &figure.remarks);
    figure.spots = spots(&figures);
    figure.captions = captions(&figures);
    let shares = figures.iter().filter_map(|(figure, _)| figure.progress);
    figure.progress = shares.reduce(f32::min);
    name_axes(figure, &figures);

    // A title with a result in it is true of only one snapshot.
    if figures.iter().any(|(own, _)| own.title != figure.title) {
        let titles = figures
            .iter()
            .map(|(own, name)| format!("{name}: {}", own.title));
        figure.title = titles.collect::<Vec<_>>().join("; ");
    }

    // Those of a hidden snapshot cannot be hovered.
    figure.solutions = figures.iter().find_map(|(own, _)| own.solutions.clone());
    figure.numbers = None;
    figure.tracks.clear();
    for (&(_, ink), &(own, name)) in parts.iter().zip(&figures) {
        figure.append_numbers(own);
        for mut track in own.tracks.iter().cloned() {
            track.ink = ink.unwrap_or(track.ink);
            if !track.name.is_empty() {
                track.name = format!("{} ({name})", track.name);
            }
            figure.tracks.push(track);
        }
    }
}

/// What all say is said once. Anything else is led by the name of its snapshot.
fn messages(figures: &[(&Figure, &str)], of: fn(&Figure) -> &Vec<String>) -> Vec<String> {
    let mut gathered = Vec::new();
    for (figure, name) in figures {
        for message in of(figure) {
            let is_of_all = figures.iter().all(|(other, _)| of(other).contains(message));
            let message = if is_of_all && figures.len() > 1 {
                message.clone()
            } else {
                format!("{name}: {message}")
            };
            if !gathered.contains(&message) {
                gathered.push(message);
            }
        }
    }
    gathered
}

/// Spots in one place become one, since only one could be hovered.
fn spots(figures: &[(&Figure, &str)]) -> Vec<Spot> {
    let mut gathered: Vec<Spot> = Vec::new();
    for (figure, name) in figures {
        for spot in &figure.spots {
            let is_same = |other: &Spot| other.point == spot.point && other.text == spot.text;
            let has_it = |(other, _): &(&Figure, &str)| other.spots.iter().any(is_same);
            let text = if figures.iter().all(has_it) {
                spot.text.clone()
            } else {
                format!("{name}\n{}", capitalized(&spot.text))
            };
            match gathered.iter_mut().find(|known| known.point == spot.point) {
                Some(known) if known.text == text => {}
                Some(known) => known.text = format!("{}\n\n{text}", known.text),
                None => gathered.push(Spot { text, ..*spot }),
            }
        }
    }
    gathered
}

/// One that not all have is led by the name of its snapshot.
fn captions(figures: &[(&Figure, &str)]) -> Vec<Caption> {
    let mut gathered = Vec::new();
    for (figure, name) in figures {
        for mut caption in figure.captions.iter().cloned() {
            let is_same =
                |other: &Caption| other.text == caption.text && other.line == caption.line;
            let has_it = |(other, _): &(&Figure, &str)| other.captions.iter().any(is_same);
            if !figures.iter().all(has_it) {
                caption.text = format!("{name}\n{}", capitalized(&caption.text));
            }
            gathered.push(caption);
        }
    }
    gathered
}

/// Time series may be of other variables, and of generations as well as of time.
fn name_axes(figure: &mut Figure, figures: &[(&Figure, &str)]) {
    for axis in 0..2 {
        figure.is_whole[axis] &= figures.iter().all(|(own, _)| own.is_whole[axis]);
        let symbols = figures.iter().map(|(own, _)| &own.labels[axis].symbol);
        if symbols.clone().min() == symbols.clone().max() {
            continue;
        }
        let mut all: Vec<&str> = Vec::new();
        for symbol in symbols.flat_map(|symbol| symbol.split(", ")) {
            if !all.contains(&symbol) {
                all.push(symbol);
            }
        }
        figure.labels[axis] = all.join(", ").into();
    }
}

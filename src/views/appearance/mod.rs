//! Gives a finished figure the look that its author has chosen.
//!
//! A label or an annotation remembers what the axes showed when it was written. While they show
//! something else it is set aside, and it returns when they do.
//!
//! `pens` applies the colours, widths and dashes.

mod pens;
#[cfg(test)]
mod tests;

pub use self::pens::{ink, marks_of, unnamed_layer};
use crate::figure::{Figure, Ruler};
use crate::scene::{Annotation, Appearance};

pub fn apply(appearance: &Appearance, figure: &mut Figure) {
    if !appearance.title.trim().is_empty() {
        figure.title.clone_from(&appearance.title);
        figure.is_title_generic = false;
    }

    let axes = Axes::of(figure);
    for (axis, label) in figure.labels.iter_mut().enumerate() {
        if axes.suit_label(appearance, axis) {
            label.chosen = appearance.label(axis).0.trim().to_owned();
        }
    }
    for Ruler { label, .. } in &mut figure.rulers {
        if let Some(text) = appearance.space_labels.get(&label.symbol) {
            label.chosen = text.trim().to_owned();
        }
    }
    figure.annotations.clone_from(&appearance.annotations);
    figure
        .annotations
        .retain(|annotation| axes.suit(annotation));

    figure.legend = appearance.legend;
    for (layer, choice) in &appearance.pens {
        pens::apply(figure, layer, *choice);
    }
}

/// What the two coordinates of a figure mean, in words.
pub struct Axes(pub [String; 2]);

impl Axes {
    pub fn of(figure: &Figure) -> Self {
        if figure.has_axes {
            return Self(
                figure
                    .labels
                    .each_ref()
                    .map(|label| without_lag(&label.symbol)),
            );
        }
        // A place in a projection means something else from every side.
        let slant = |ruler: &Ruler| {
            let [from, to] = ruler.ends;
            format!(
                "{:.0}°",
                (to[1] - from[1]).atan2(to[0] - from[0]).to_degrees()
            )
        };
        let names = figure.rulers.iter().map(|ruler| ruler.label.symbol.clone());
        let slants = figure.rulers.iter().map(slant);
        let lists: [Vec<String>; 2] = [names.collect(), slants.collect()];
        Self(lists.map(|list| format!("({})", list.join(", "))))
    }

    pub fn suit(&self, annotation: &Annotation) -> bool {
        (0..2).all(|axis| still_shows(&self.0[axis], &annotation.axes[axis]))
    }

    /// The label of one variable will not do for an axis that it shares with others.
    pub fn suit_label(&self, appearance: &Appearance, axis: usize) -> bool {
        let (_, written_for) = appearance.label(axis);
        let shown = &self.0[axis];
        let has_been_joined = names(written_for).len() == 1 && names(shown).len() > 1;
        still_shows(shown, written_for) && !has_been_joined
    }
}

/// The length of a lag follows a slider, and leaves the axis what it was.
fn without_lag(symbol: &str) -> String {
    match symbol.split_once("(t − ") {
        Some((name, _)) => format!("{name}(t − lag)"),
        None => symbol.to_owned(),
    }
}

/// An axis of several variables stays what it was while one of them remains.
fn still_shows(shown: &str, earlier: &str) -> bool {
    earlier.is_empty()
        || names(earlier)
            .iter()
            .any(|name| names(shown).contains(name))
}

/// The items of a list. A comma within brackets parts none.
fn names(axis: &str) -> Vec<&str> {
    let mut depth = 0;
    let items = axis.split_terminator(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    });
    items.map(str::trim).collect()
}

//! Finds what keeps a page from being fit to print, so that none is written in silence.

use super::Proof;
use crate::layout::drawing::{Primitive, Rect};
use crate::layout::panel::Panel;
use crate::layout::text::missing_character;
use crate::layout::ticks::LEAST_COUNT;

/// A frame with a shorter side than this many sizes of text shows little.
const LEAST_SIDE: f32 = 4.0;
/// Texts may touch, and pass an edge, by this many pixels, which their letters do not fill.
const SLACK: f32 = 0.25;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Flaw {
    #[error("a plot has hardly any room")]
    SmallFrame,
    #[error("the axis of {0} has no room for two ticks")]
    NoScale(String),
    #[error("“{0}” overlaps “{1}”")]
    Overlap(String, String),
    #[error("“{0}” is cut off")]
    CutOff(String),
    #[error("there is no room for the label “{0}”")]
    Unplaced(String),
    #[error("the font has no “{0}”")]
    MissingCharacter(char),
    #[error("a plot has more layers than grey can tell apart; hide some")]
    TooManyGreys,
}

impl Flaw {
    /// Whether a larger page or smaller text would mend it.
    pub fn is_of_size(&self) -> bool {
        match self {
            Self::SmallFrame
            | Self::NoScale(_)
            | Self::Overlap(..)
            | Self::CutOff(_)
            | Self::Unplaced(_) => true,
            Self::MissingCharacter(_) | Self::TooManyGreys => false,
        }
    }
}

pub fn of_frame(panel: &Panel, plot: Rect) -> Option<Flaw> {
    if plot.shorter_side() < LEAST_SIDE * panel.style.text_size {
        return Some(Flaw::SmallFrame);
    }
    let axes = panel.axes(panel.frame(plot))?;
    let axis = axes
        .ticks
        .iter()
        .position(|ticks| ticks.len() < LEAST_COUNT)?;
    Some(Flaw::NoScale(panel.figure.labels[axis].symbol.clone()))
}

/// The first flaw of each kind.
pub fn of_text(proof: &Proof) -> Vec<Flaw> {
    let page = Rect::of_size(proof.size);
    let mut groups: Vec<(&[Primitive], Rect)> = vec![(&proof.caption, page)];
    for panel in &proof.panels {
        groups.extend([(&panel.inside[..], panel.plot), (&panel.outside[..], page)]);
    }
    let mut texts = Vec::new();
    let mut cut_off = None;
    for (primitives, bounds) in groups {
        for (text, rect) in primitives.iter().filter_map(Primitive::text) {
            let rect = rect.shrunk(SLACK);
            if !bounds.encloses(&rect) {
                cut_off.get_or_insert_with(|| Flaw::CutOff(text.to_owned()));
            }
            texts.push((text, rect));
        }
    }

    let missing = texts.iter().find_map(|(text, _)| missing_character(text));
    let unplaced = proof.panels.iter().flat_map(|panel| &panel.unplaced).next();
    let flaws = [
        cut_off,
        overlap(texts),
        unplaced.cloned().map(Flaw::Unplaced),
        missing.map(Flaw::MissingCharacter),
    ];
    flaws.into_iter().flatten().collect()
}

/// From the top down, each text is held against those that begin before it ends.
fn overlap(mut texts: Vec<(&str, Rect)>) -> Option<Flaw> {
    texts.sort_by(|a, b| a.1.top.total_cmp(&b.1.top));
    for (index, (text, rect)) in texts.iter().enumerate() {
        let mut level = texts[index + 1..]
            .iter()
            .take_while(|(_, other)| other.top < rect.bottom);
        if let Some((other, _)) = level.find(|(_, other)| other.overlaps(rect)) {
            return Some(Flaw::Overlap((*text).to_owned(), (*other).to_owned()));
        }
    }
    None
}

//! Tells layers apart without colour.
//!
//! `looks` gives lines their shades and dashes, and dots their shades and symbols. `areas` gives
//! the regions of an image their shades and hatching. A dash or a symbol that means something is
//! kept, and no layer is given the dash or the hollow symbol that stand for "unstable".

mod areas;
mod looks;

use super::flaws::Flaw;
use crate::figure::{Figure, Ink};
use crate::layout::style::Style;

/// The figures of one page.
pub fn restyle(figures: &mut [Figure], style: Style) -> Option<Flaw> {
    let mut marks = figures.iter().flat_map(|figure| &figure.marks);
    let has_unstable = marks.any(|mark| mark.pen.meaning.is_stable() == Some(false));

    let mut are_apart = true;
    for figure in figures {
        are_apart &= areas::restyle(figure);
        are_apart &= looks::restyle(figure, has_unstable, style);
    }
    (!are_apart).then_some(Flaw::TooManyGreys)
}

/// What is grey already, as a direction field is, stays as it is.
fn needs_shade(ink: Ink) -> bool {
    match ink {
        Ink::Muted | Ink::Heat(_) | Ink::Hatched(_) => false,
        Ink::Chosen([red, green, blue]) => red != green || green != blue,
        Ink::Text | Ink::Series(_) | Ink::Cycle | Ink::Accent | Ink::Warning => true,
    }
}

//! Tells layers apart without colour.
//!
//! `looks` gives lines their shades and dashes, and dots their shades and symbols. `areas` gives
//! the regions of an image their shades and hatching. A dash or a symbol that means something is
//! kept, and no layer is given the dash or the hollow symbol that stand for "unstable".

mod areas;
mod looks;

use crate::figure::{Figure, Ink};
use crate::layout::style::Style;

/// Whether dashes on a page of these figures mean "unstable".
pub fn has_unstable(figures: &[Figure]) -> bool {
    let mut marks = figures.iter().flat_map(|figure| &figure.marks);
    marks.any(|mark| mark.pen.meaning.is_stable() == Some(false))
}

/// False if the figure has more layers than grey can tell apart.
pub fn restyle(figure: &mut Figure, has_unstable: bool, style: Style) -> bool {
    let are_areas_apart = areas::restyle(figure);
    looks::restyle(figure, has_unstable, style) && are_areas_apart
}

/// What is grey already, as a direction field is, stays as it is.
fn needs_shade(ink: Ink) -> bool {
    match ink {
        Ink::Muted | Ink::Heat(_) | Ink::Hatched(_) => false,
        Ink::Chosen([red, green, blue]) => red != green || green != blue,
        Ink::Text | Ink::Series(_) | Ink::Cycle | Ink::Accent | Ink::Warning => true,
    }
}

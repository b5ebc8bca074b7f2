//! A pattern for each ink of an image that the legend names.

use std::sync::Arc;

use super::needs_shade;
use crate::figure::{Figure, Ink, Raster, Shape};
use crate::layout::hatching;
use crate::layout::print::selection::has_ink_in_an_image;

/// False if the patterns run out.
pub fn restyle(figure: &mut Figure) -> bool {
    let inks = inks_of_regions(figure);
    // Plain shades would be read as values of the colour scale.
    let first = if figure.colour_scale.is_some() {
        hatching::FIRST_WITH_LINES
    } else {
        0
    };
    let pattern = |ink: Ink| {
        let index = inks.iter().position(|&own| own == ink)?;
        Some(((first + index) % hatching::PATTERN_COUNT) as u8)
    };

    for layer in figure.layers.iter_mut().filter(|layer| layer.is_area) {
        if let Some(pattern) = pattern(layer.pen.ink) {
            layer.pen.ink = Ink::Hatched(pattern);
            layer.pen.opacity = hatching::shade(pattern);
        }
    }
    let pixel = |&(ink, opacity): &(Ink, u8)| match pattern(ink) {
        Some(pattern) if opacity > 0 => (
            Ink::Hatched(pattern),
            (255.0 * hatching::shade(pattern)) as u8,
        ),
        _ if needs_shade(ink) => (Ink::Text, opacity),
        _ => (ink, opacity),
    };
    for mark in &mut figure.marks {
        if let Shape::Image(raster) = &mut mark.shape {
            let pixels = raster.pixels.iter().map(pixel).collect();
            *raster = Arc::new(Raster { pixels, ..**raster });
        }
    }
    first + inks.len() <= hatching::PATTERN_COUNT
}

/// None where the image is a cloud of points, as an orbit diagram is. Its ink has no entry.
fn inks_of_regions(figure: &Figure) -> Vec<Ink> {
    let mut inks: Vec<Ink> = Vec::new();
    for layer in figure
        .layers
        .iter()
        .filter(|layer| layer.is_area && layer.is_shown)
    {
        let ink = layer.pen.ink;
        if !inks.contains(&ink) && has_ink_in_an_image(figure, |own| own == ink) {
            inks.push(ink);
        }
    }
    if has_ink_in_an_image(figure, |ink| needs_shade(ink) && !inks.contains(&ink)) {
        inks.clear();
    }
    inks
}

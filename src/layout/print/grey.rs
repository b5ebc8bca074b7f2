//! Tells a figure's layers apart without colour.
//!
//! Lines get shades and dashes, dots get shades and symbols, and areas get shades and hatching. A
//! dash or a symbol that means something is kept, and no layer is given the dash or the hollow
//! symbol that stand for "unstable".

use std::sync::Arc;

use super::flaws::Flaw;
use super::selection::{is_in_an_image, is_key};
use crate::figure::{Dash, Figure, Ink, Mark, Meaning, Raster, Shape, Symbol};
use crate::layout::hatching;
use crate::layout::style::Style;

/// Each shade's strength, and the factor on the width of its lines, as paler ones need more.
const SHADES: [(f32, f32); 4] = [(1.0, 0.9), (0.48, 1.25), (0.27, 1.7), (0.72, 2.0)];
/// Pairs of a shade and a dash, the most distinct first.
const LINES: [(usize, Dash); 12] = [
    (0, Dash::Solid),
    (1, Dash::Solid),
    (0, Dash::DotDashed),
    (0, Dash::Dotted),
    (2, Dash::Solid),
    (1, Dash::DotDashed),
    (1, Dash::Dotted),
    (3, Dash::Solid),
    (2, Dash::DotDashed),
    (2, Dash::Dotted),
    (3, Dash::DotDashed),
    (3, Dash::Dotted),
];
const SYMBOLS: [Symbol; 4] = [
    Symbol::Disc,
    Symbol::Square,
    Symbol::Triangle,
    Symbol::Diamond,
];

/// The marks of one layer that have one ink.
struct Group {
    layer: usize,
    ink: Ink,
    /// Of its first line.
    dash: Option<Dash>,
    has_arrowheads: bool,
    /// Its dashes or symbols mean something, so only its shade is free.
    is_bound: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Look {
    shade: usize,
    /// `None` for dots without a line.
    dash: Option<Dash>,
    symbol: Symbol,
    has_arrowheads: bool,
}

pub fn restyle(figure: &mut Figure, style: Style) -> Option<Flaw> {
    let are_areas_apart = restyle_areas(figure);
    let groups = groups(figure);
    let (looks, are_lines_apart) = looks(figure, &groups);

    for mark in &mut figure.marks {
        let is_own = |group: &Group| mark.layer == Some(group.layer) && mark.pen.ink == group.ink;
        if let Some(index) = groups.iter().position(is_own) {
            apply(mark, &groups[index], looks[index], style);
        } else if is_coloured(mark.pen.ink) {
            // A mark outside the legend goes with the layer whose colour it had.
            let kin = groups.iter().position(|group| group.ink == mark.pen.ink);
            mark.pen.ink = ink(kin.map_or(0, |index| looks[index].shade), style);
        }
    }
    for layer in &mut figure.layers {
        if let Some(index) = groups.iter().position(|group| group.ink == layer.pen.ink) {
            layer.pen.ink = ink(looks[index].shade, style);
        }
    }
    (!are_areas_apart || !are_lines_apart).then_some(Flaw::TooManyGreys)
}

/// What is grey already, as a direction field is, stays in the background.
fn is_coloured(ink: Ink) -> bool {
    match ink {
        Ink::Muted | Ink::Heat(_) | Ink::Hatched(_) => false,
        Ink::Chosen([red, green, blue]) => red != green || green != blue,
        Ink::Text | Ink::Series(_) | Ink::Cycle | Ink::Accent | Ink::Warning => true,
    }
}

fn ink(shade: usize, style: Style) -> Ink {
    let [level, ..] = style.shade(SHADES[shade].0);
    Ink::Chosen([level; 3])
}

fn groups(figure: &Figure) -> Vec<Group> {
    let has_unstable = figure
        .marks
        .iter()
        .any(|mark| mark.pen.meaning.is_stable() == Some(false));
    let mut groups: Vec<Group> = Vec::new();
    for mark in &figure.marks {
        let pen = mark.pen;
        let is_line = matches!(
            mark.shape,
            Shape::Line(_) | Shape::Path(_) | Shape::Rule(..)
        );
        let is_dots = matches!(mark.shape, Shape::Dots(..));
        let Some(layer) = mark.layer else { continue };
        if !(is_line || is_dots) || !is_coloured(pen.ink) || is_key(mark) {
            continue;
        }
        let known = groups
            .iter()
            .position(|group| group.layer == layer && group.ink == pen.ink);
        let index = known.unwrap_or(groups.len());
        if known.is_none() {
            groups.push(Group {
                layer,
                ink: pen.ink,
                dash: None,
                has_arrowheads: false,
                is_bound: false,
            });
        }

        let group = &mut groups[index];
        group.has_arrowheads |= matches!(mark.shape, Shape::Path(_));
        group.is_bound |= pen.meaning != Meaning::Plain;
        if is_line {
            // Stability has the solid and the dashed line, whichever of them is drawn.
            let says_stability = pen.meaning.is_stable().is_some();
            let is_mistakable = pen.dash == Dash::Dashed && has_unstable;
            let dash = if says_stability || is_mistakable {
                Dash::Solid
            } else {
                pen.dash
            };
            group.is_bound |= *group.dash.get_or_insert(dash) != dash;
        }
    }

    // Where a dash already names an overlay or a snapshot, and colour the variable, it still does.
    let has_several_inks = |group: &Group| {
        groups
            .iter()
            .filter(|other| other.layer == group.layer)
            .count()
            > 1
    };
    if groups.iter().any(has_several_inks) || figure.marks.iter().any(is_key) {
        for group in &mut groups {
            group.is_bound = true;
        }
    }
    // Those with the least choice choose first.
    groups.sort_by_key(|group| (!group.is_bound, group.dash == Some(Dash::Solid)));
    groups
}

/// A look for each group, and whether they all differ.
fn looks(figure: &Figure, groups: &[Group]) -> (Vec<Look>, bool) {
    let mut looks: Vec<Look> = Vec::new();
    let mut are_apart = true;
    for group in groups {
        let mut choices = choices(figure, group);
        // One variable keeps one shade, in whichever layer.
        if let Some(kin) = groups[..looks.len()]
            .iter()
            .position(|other| other.ink == group.ink)
        {
            choices.sort_by_key(|look| look.shade != looks[kin].shade);
        }
        let free = choices.iter().find(|look| !looks.contains(look));
        are_apart &= free.is_some();
        looks.push(*free.unwrap_or(&choices[looks.len() % choices.len()]));
    }
    (looks, are_apart)
}

/// The best first.
fn choices(figure: &Figure, group: &Group) -> Vec<Look> {
    let look = |shade, dash, symbol| Look {
        shade,
        dash,
        symbol,
        has_arrowheads: group.has_arrowheads,
    };
    let shades = 0..SHADES.len();
    match group.dash {
        Some(Dash::Solid) if !group.is_bound => LINES
            .map(|(shade, dash)| look(shade, Some(dash), Symbol::Disc))
            .to_vec(),
        Some(dash) => shades
            .map(|shade| look(shade, Some(dash), Symbol::Disc))
            .collect(),
        None => {
            let own = figure.layers[group.layer].symbol.unwrap_or(Symbol::Disc);
            if group.is_bound || own != Symbol::Disc {
                let own = if group.is_bound { Symbol::Disc } else { own };
                return shades.map(|shade| look(shade, None, own)).collect();
            }
            // A small dot shows its shade better than its shape.
            let pairs =
                (0..SHADES.len() * SYMBOLS.len()).map(|n| (n % SHADES.len(), n + n / SHADES.len()));
            pairs
                .map(|(shade, symbol)| look(shade, None, SYMBOLS[symbol % SYMBOLS.len()]))
                .collect()
        }
    }
}

fn apply(mark: &mut Mark, group: &Group, look: Look, style: Style) {
    let pen = &mut mark.pen;
    pen.ink = ink(look.shade, style);
    match &mut mark.shape {
        Shape::Line(_) | Shape::Path(_) | Shape::Rule(..) => {
            pen.width *= SHADES[look.shade].1;
            if let (Some(dash), false) = (look.dash, group.is_bound) {
                pen.dash = dash;
            }
        }
        Shape::Dots(_, symbol @ Symbol::Disc) if !group.is_bound => {
            // Dots on a line follow its look.
            let rank = LINES
                .iter()
                .position(|&(shade, dash)| (shade, Some(dash)) == (look.shade, look.dash));
            *symbol = rank.map_or(look.symbol, |rank| SYMBOLS[rank % SYMBOLS.len()]);
        }
        Shape::Label(..) => pen.ink = Ink::Text,
        Shape::Dots(..) | Shape::Arrows(_) | Shape::Image(_) | Shape::Region(..) => {}
    }
}

/// Gives a pattern to each ink of an image that the legend names. False if they run out.
fn restyle_areas(figure: &mut Figure) -> bool {
    let mut inks: Vec<Ink> = Vec::new();
    for layer in figure
        .layers
        .iter()
        .filter(|layer| layer.is_area && layer.is_shown)
    {
        let ink = layer.pen.ink;
        if !matches!(ink, Ink::Heat(_)) && !inks.contains(&ink) && is_in_an_image(figure, ink) {
            inks.push(ink);
        }
    }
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
        _ if is_coloured(ink) => (Ink::Text, opacity),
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

//! A shade, a dash and a symbol for each layer of lines or dots, such that no two look alike.

use super::needs_shade;
use crate::figure::{Dash, Figure, Ink, Mark, Meaning, Shape, Symbol};
use crate::layout::print::selection::is_key;
use crate::layout::style::Style;

/// Each shade's strength, and the factor on the width of its lines, as paler ones need more.
const SHADES: [(f32, f32); 4] = [(1.0, 0.9), (0.5, 1.2), (0.34, 1.45), (0.72, 1.55)];
const MID_GREY: usize = 1;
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
/// A line no wider than this is told from the usual ones by its width alone.
const THIN: f32 = 1.15;

/// The marks of one layer that have one ink.
struct Group {
    layer: usize,
    ink: Ink,
    /// Of its first line. `None` for dots without a line.
    dash: Option<Dash>,
    build: Build,
    /// Of its widest line.
    width: f32,
    /// Its dashes or symbols mean something, so only its shade is free.
    is_bound: bool,
}

/// What tells a line from others of its shade and dash.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Build {
    Thin,
    Usual,
    WithArrowheads,
}

#[derive(Clone, Copy, PartialEq)]
struct Look {
    shade: usize,
    dash: Option<Dash>,
    symbol: Symbol,
    build: Build,
}

/// False if the looks run out. `has_unstable` says whether dashes on this page mean "unstable".
pub fn restyle(figure: &mut Figure, has_unstable: bool, style: Style) -> bool {
    let groups = groups(figure, has_unstable);
    let (looks, are_apart) = looks(figure, &groups);
    // A key, or a mark outside the legend, goes with the layer whose colour it had.
    let ink_of_kin = |ink: Ink| {
        let kin = groups.iter().position(|group| group.ink == ink);
        grey(kin.map_or(0, |index| looks[index].shade), style)
    };

    for mark in figure
        .marks
        .iter_mut()
        .filter(|mark| needs_shade(mark.pen.ink))
    {
        let is_own = |group: &Group| mark.layer == Some(group.layer) && mark.pen.ink == group.ink;
        match groups.iter().position(is_own) {
            Some(index) => apply(mark, &groups[index], looks[index], style),
            None => mark.pen.ink = ink_of_kin(mark.pen.ink),
        }
    }
    for layer in figure
        .layers
        .iter_mut()
        .filter(|layer| needs_shade(layer.pen.ink))
    {
        layer.pen.ink = ink_of_kin(layer.pen.ink);
    }
    are_apart
}

fn grey(shade: usize, style: Style) -> Ink {
    let [level, ..] = style.shade(SHADES[shade].0);
    Ink::Chosen([level; 3])
}

/// Those with the least choice first.
fn groups(figure: &Figure, has_unstable: bool) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for mark in &figure.marks {
        let ink = mark.pen.ink;
        let is_line_or_dots = matches!(
            mark.shape,
            Shape::Line(_) | Shape::Path(_) | Shape::Rule(..) | Shape::Dots(..)
        );
        let Some(layer) = mark.layer else { continue };
        if !is_line_or_dots || is_key(mark) {
            continue;
        }
        let known = groups
            .iter()
            .position(|group| group.layer == layer && group.ink == ink);
        let index = known.unwrap_or(groups.len());
        if known.is_none() {
            groups.push(Group {
                layer,
                ink,
                dash: None,
                build: Build::Thin,
                width: 0.0,
                is_bound: false,
            });
        }
        groups[index].include(mark, has_unstable);
    }

    // Where a dash already names an overlay or a snapshot, and colour the variable, it still does.
    let coloured = || groups.iter().filter(|group| needs_shade(group.ink));
    let has_several_inks = |group: &Group| {
        coloured()
            .filter(|other| other.layer == group.layer)
            .count()
            > 1
    };
    if coloured().any(has_several_inks) || figure.marks.iter().any(is_key) {
        for group in &mut groups {
            group.is_bound = true;
        }
    }
    groups.sort_by_key(|group| {
        // Of these, the boldest line gets the darkest shade.
        let boldness = if group.is_bound {
            (10.0 * group.width) as i32
        } else {
            -1
        };
        (needs_shade(group.ink), -boldness)
    });
    groups
}

impl Group {
    fn include(&mut self, mark: &Mark, has_unstable: bool) {
        let pen = mark.pen;
        self.is_bound |= pen.meaning != Meaning::Plain;
        let build = match mark.shape {
            Shape::Dots(..) => return,
            Shape::Path(_) => Build::WithArrowheads,
            _ if pen.width <= THIN => Build::Thin,
            _ => Build::Usual,
        };
        self.width = self.width.max(pen.width);
        if build > self.build {
            self.build = build;
        }

        // Stability has the solid and the dashed line, whichever of them is drawn.
        let says_stability = pen.meaning.is_stable().is_some();
        let is_mistakable = pen.dash == Dash::Dashed && has_unstable;
        let dash = if says_stability || is_mistakable {
            Dash::Solid
        } else {
            pen.dash
        };
        self.is_bound |= *self.dash.get_or_insert(dash) != dash;
    }

    /// The best first.
    fn choices(&self, figure: &Figure) -> Vec<Look> {
        // Between dashes, an arrowhead now and then is too little to tell a line by.
        let build = |dash| match self.build {
            Build::WithArrowheads if dash != Some(Dash::Solid) => Build::Usual,
            own => own,
        };
        let look = |shade, dash, symbol| Look {
            shade,
            dash,
            symbol,
            build: build(dash),
        };
        let symbol = match (self.dash, self.is_bound) {
            (None, false) => figure.layers[self.layer].symbol.unwrap_or(Symbol::Disc),
            _ => Symbol::Disc,
        };
        if !needs_shade(self.ink) {
            return vec![look(MID_GREY, self.dash, symbol)];
        }
        match (self.dash, symbol, self.is_bound) {
            (Some(Dash::Solid), _, false) => LINES
                .map(|(shade, dash)| look(shade, Some(dash), symbol))
                .to_vec(),
            // A small dot shows its shade better than its shape, so both change.
            (None, Symbol::Disc, false) => (0..SHADES.len() * SYMBOLS.len())
                .map(|n| (n % SHADES.len(), (n + n / SHADES.len()) % SYMBOLS.len()))
                .map(|(shade, symbol)| look(shade, None, SYMBOLS[symbol]))
                .collect(),
            _ => (0..SHADES.len())
                .map(|shade| look(shade, self.dash, symbol))
                .collect(),
        }
    }
}

/// A look for each group, and whether those that differed in colour still differ.
fn looks(figure: &Figure, groups: &[Group]) -> (Vec<Look>, bool) {
    let mut looks: Vec<Look> = Vec::new();
    let mut are_apart = true;
    for group in groups {
        let mut choices = group.choices(figure);
        let earlier = || groups.iter().zip(&looks);
        if group.is_bound && group.dash.is_some() {
            let lines =
                || earlier().filter(|(other, _)| other.dash.is_some() && needs_shade(other.ink));
            choices.sort_by_key(|look| lines().any(|(_, taken)| taken.shade == look.shade));
        }
        // One variable or snapshot keeps one shade, in whichever layer.
        if let Some((_, kin)) = earlier().find(|(other, _)| other.ink == group.ink) {
            choices.sort_by_key(|look| look.shade != kin.shade);
        }
        let is_free = |look: &&Look| {
            let was_alike = |other: &Group| group.is_bound && other.ink == group.ink;
            earlier().all(|(other, taken)| taken != *look || was_alike(other))
        };
        let free = choices.iter().find(is_free);
        are_apart &= free.is_some() || !needs_shade(group.ink);
        looks.push(*free.unwrap_or(&choices[looks.len() % choices.len()]));
    }
    (looks, are_apart)
}

fn apply(mark: &mut Mark, group: &Group, look: Look, style: Style) {
    let pen = &mut mark.pen;
    pen.ink = grey(look.shade, style);
    match &mut mark.shape {
        Shape::Line(_) | Shape::Path(_) | Shape::Rule(..) => {
            pen.width *= SHADES[look.shade].1;
            if let (Some(dash), false) = (look.dash, group.is_bound) {
                pen.dash = dash;
            }
        }
        Shape::Dots(_, symbol @ Symbol::Disc) if !group.is_bound => {
            // Dots on a line follow its look.
            let is_own =
                |&(shade, dash): &(usize, Dash)| (shade, Some(dash)) == (look.shade, look.dash);
            let rank = LINES.iter().position(is_own);
            *symbol = rank.map_or(look.symbol, |rank| SYMBOLS[rank % SYMBOLS.len()]);
        }
        Shape::Label(..) => pen.ink = Ink::Text,
        Shape::Dots(..) | Shape::Arrows(_) | Shape::Image(_) | Shape::Region(..) => {}
    }
}

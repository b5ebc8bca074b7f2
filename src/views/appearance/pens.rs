//! Applies a chosen colour, width and dash to a layer, and keeps the differences within it.

use std::sync::Arc;

use crate::figure::{Dash, Figure, Ink, Layer, Mark, Meaning, Pen, Raster, Shape, Symbol};
use crate::scene::appearance::{Colour, PenChoice};

/// In a smaller ring no hole can be seen.
const SMALLEST_HOLLOW_RADIUS: f32 = 2.4;
/// A dot on a line stands out from it by at least this many pixels.
const LEAST_OVERHANG: f32 = 0.8;

pub fn ink(colour: Colour) -> Ink {
    match colour {
        Colour::Series(index) => Ink::Series(index.into()),
        Colour::Cycle => Ink::Cycle,
        Colour::Text => Ink::Text,
        Colour::Muted => Ink::Muted,
        Colour::Rgb(red, green, blue) => Ink::Chosen([red, green, blue]),
    }
}

/// The curve of a view that has only one, and so no entry for it in the legend.
pub fn unnamed_layer(figure: &Figure) -> Option<Layer> {
    let mark = marks_of(figure, "").next()?;
    let mut layer = Layer {
        name: String::new(),
        is_shown: true,
        pen: mark.pen,
        symbol: None,
        is_area: false,
    };
    if let Shape::Dots(_, symbol) = mark.shape {
        layer.symbol = Some(symbol);
    } else if let Shape::Image(raster) = &mark.shape {
        // What a grey ink shows is undecided, and has a layer of its own.
        let is_curve = |&&(ink, opacity): &&(Ink, u8)| opacity > 0 && ink != Ink::Muted;
        layer.pen.ink = raster.pixels.iter().find(is_curve)?.0;
        layer.is_area = true;
    }
    Some(layer)
}

pub fn marks_of<'a>(figure: &'a Figure, layer: &str) -> impl Iterator<Item = &'a Mark> + use<'a> {
    let belongs = membership(figure, layer);
    figure.marks.iter().filter(move |mark| belongs(mark))
}

fn membership(figure: &Figure, name: &str) -> impl Fn(&Mark) -> bool + use<> {
    let index = figure.layers.iter().position(|layer| layer.name == name);
    let is_unnamed = name.is_empty();
    move |mark| {
        if mark.layer.is_some() {
            return mark.layer == index;
        }
        // Rules, labels, handles and special points are in no layer either.
        let is_curve = mark.is_subject || matches!(mark.shape, Shape::Line(_));
        let is_scaffold = matches!(mark.pen.ink, Ink::Muted | Ink::Accent) && !mark.is_subject;
        let is_seen = mark.pen.opacity > 0.0 && mark.pen.meaning != Meaning::Control;
        is_unnamed && is_curve && !is_scaffold && is_seen
    }
}

pub fn apply(figure: &mut Figure, name: &str, choice: PenChoice) {
    let named = figure.layers.iter().position(|layer| layer.name == name);
    let layer = match named {
        Some(index) => Some(figure.layers[index].clone()),
        None if name.is_empty() => unnamed_layer(figure),
        None => None,
    };
    let Some(layer) = layer else {
        return;
    };
    let restyling = Restyling::new(figure, &layer, choice);

    let belongs = membership(figure, name);
    for mark in &mut figure.marks {
        if belongs(mark) {
            mark.pen = restyling.pen(mark.pen, &mark.shape);
        }
        // An image has an ink for each of the areas that the legend lists.
        if let Shape::Image(raster) = &mut mark.shape
            && let Some(colour) = choice.colour
            && layer.is_area
        {
            *raster = Arc::new(recoloured(raster, layer.pen.ink, ink(colour)));
        }
    }
    if let Some(index) = named {
        let swatch = match layer.symbol {
            Some(symbol) => Shape::Dots(Vec::new(), symbol),
            None => Shape::Line(Vec::new()),
        };
        figure.layers[index].pen = restyling.pen(layer.pen, &swatch);
    }
    for track in &mut figure.tracks {
        if let Some(colour) = choice.colour
            && track.name == name
            && track.ink == layer.pen.ink
        {
            track.ink = ink(colour);
        }
    }
}

fn recoloured(raster: &Raster, from: Ink, to: Ink) -> Raster {
    let pixel = |&(ink, opacity): &(Ink, u8)| (if ink == from { to } else { ink }, opacity);
    Raster {
        scales: raster.scales,
        size: raster.size,
        pixels: raster.pixels.iter().map(pixel).collect(),
    }
}

/// A choice is for a layer's main pen. Its other pens follow at their distance.
struct Restyling {
    choice: PenChoice,
    own_width: f32,
    own_dash: Dash,
    is_of_dots: bool,
    /// For lines that had the chosen dash to set them apart.
    spare_dash: Dash,
}

impl Restyling {
    fn new(figure: &Figure, layer: &Layer, choice: PenChoice) -> Self {
        // The layer has the pen of its first mark, which may be an unstable one.
        let own_dash = match layer.pen.meaning.is_stable() {
            Some(_) => Dash::Solid,
            None => layer.pen.dash,
        };
        let is_free = |dash: &Dash| {
            let mut marks = marks_of(figure, &layer.name);
            Some(*dash) != choice.dash && marks.all(|mark| mark.pen.dash != *dash)
        };
        let spare_dash = [Dash::Dotted, Dash::DotDashed, Dash::Dashed]
            .into_iter()
            .find(is_free);
        Self {
            choice,
            own_width: layer.pen.width,
            own_dash,
            is_of_dots: layer.symbol.is_some(),
            spare_dash: spare_dash.unwrap_or(own_dash),
        }
    }

    fn pen(&self, mut pen: Pen, shape: &Shape) -> Pen {
        if let Some(colour) = self.choice.colour {
            pen.ink = ink(colour);
        }
        if let Some(width) = self.choice.width {
            pen.width = self.width(pen.width, shape, width);
        }
        if let Some(dash) = self.choice.dash
            && matches!(shape, Shape::Line(_) | Shape::Path(_) | Shape::Rule(..))
        {
            if pen.dash == self.own_dash {
                pen.dash = dash;
            } else if pen.dash == dash {
                pen.dash = self.spare_dash;
            }
        }
        pen
    }

    fn width(&self, width: f32, shape: &Shape, chosen: f32) -> f32 {
        let scaled = width * chosen / self.own_width;
        match shape {
            Shape::Dots(_, symbol) => {
                let radius = if self.is_of_dots {
                    scaled
                } else {
                    let overhang = (width - self.own_width / 2.0).max(LEAST_OVERHANG);
                    chosen / 2.0 + overhang
                };
                let is_hollow = matches!(symbol, Symbol::Ring | Symbol::Crossed);
                if is_hollow {
                    radius.max(SMALLEST_HOLLOW_RADIUS.min(width))
                } else {
                    radius
                }
            }
            // The links between dots stay as fine as they were, and finer than the dots.
            Shape::Line(_) | Shape::Path(_) | Shape::Rule(..) if self.is_of_dots => {
                scaled.min(width)
            }
            Shape::Line(_) | Shape::Path(_) | Shape::Rule(..) | Shape::Arrows(_) => scaled,
            Shape::Image(_) | Shape::Region(..) | Shape::Label(..) => width,
        }
    }
}

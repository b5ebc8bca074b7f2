//! What tells overlaid snapshots apart, and keeps a variable's colour the same in all their models.

use std::sync::Arc;

use crate::figure::{Dash, Figure, Ink, Mark, Meaning, Pen, Raster, Shape, Symbol};
use crate::language::Model;

/// A plain dash is left out, since it means unstable.
const DASHES: [Dash; 3] = [Dash::Solid, Dash::DotDashed, Dash::Dotted];
/// All filled, since hollow means unstable.
const SYMBOLS: [Symbol; 3] = [Symbol::Disc, Symbol::Diamond, Symbol::Square];
/// The width of an orbit, by which a snapshot's width is a factor for all its lines.
const USUAL_WIDTH: f32 = 1.6;
/// For the snapshots that come after the dashes have run out.
const BOLD_WIDTH: f32 = 3.0;
/// A dot grows by less than a line does.
const MOST_DOT_GROWTH: f32 = 1.4;

/// The columns of all models, by name, with the scene's own first. The snapshots' colours come after theirs.
pub struct Palette {
    columns: Vec<String>,
}

/// How one snapshot is drawn.
#[derive(Clone, Copy)]
pub struct Look {
    pub pen: Pen,
    pub symbol: Symbol,
}

impl Palette {
    pub fn of<'a>(models: impl IntoIterator<Item = &'a Model>) -> Self {
        let mut columns: Vec<String> = Vec::new();
        for name in models.into_iter().flat_map(|model| model.columns(false)) {
            if !columns.iter().any(|known| known == name) {
                columns.push(name.to_owned());
            }
        }
        Self { columns }
    }

    pub fn look(&self, snapshot: usize) -> Look {
        let width = if snapshot < DASHES.len() {
            USUAL_WIDTH
        } else {
            BOLD_WIDTH
        };
        let pen = Pen::new(Ink::Series(self.columns.len() + snapshot), width);
        Look {
            pen: pen.dash(DASHES[snapshot % DASHES.len()]),
            symbol: SYMBOLS[snapshot % SYMBOLS.len()],
        }
    }

    /// Gives the variables in a figure of this model the colours that their names have.
    pub(super) fn recolour(&self, figure: &mut Figure, model: &Model) {
        let names = model.columns(false);
        let pens = figure.marks.iter_mut().map(|mark| &mut mark.pen);
        let pens = pens.chain(figure.layers.iter_mut().map(|layer| &mut layer.pen));
        let tracks = figure.tracks.iter_mut().map(|track| &mut track.ink);
        for ink in pens.map(|pen| &mut pen.ink).chain(tracks) {
            if let Ink::Series(column) = ink
                && let Some(name) = names.get(*column)
                && let Some(place) = self.columns.iter().position(|known| known == name)
            {
                *column = place;
            }
        }
    }
}

impl Look {
    /// A dash or a symbol that has a meaning of its own stays.
    pub(super) fn shape(self, mark: &mut Mark) {
        let factor = self.pen.width / USUAL_WIDTH;
        let pen = &mut mark.pen;
        match &mut mark.shape {
            Shape::Line(_) | Shape::Path(_) | Shape::Rule(..) => {
                pen.width *= factor;
                if pen.dash == Dash::Solid {
                    pen.dash = self.pen.dash;
                }
            }
            Shape::Dots(_, symbol) => {
                if *symbol == Symbol::Disc && pen.meaning == Meaning::Plain {
                    *symbol = self.symbol;
                    pen.width *= factor.min(MOST_DOT_GROWTH);
                }
            }
            Shape::Arrows(_) | Shape::Image(_) | Shape::Region(..) | Shape::Label(..) => {}
        }
    }

    pub(super) fn colour(self, mark: &mut Mark) {
        mark.pen.ink = self.pen.ink;
        if let Shape::Image(raster) = &mut mark.shape {
            let pixels = raster.pixels.iter();
            *raster = Arc::new(Raster {
                pixels: pixels.map(|&(_, alpha)| (self.pen.ink, alpha)).collect(),
                ..**raster
            });
        }
    }
}

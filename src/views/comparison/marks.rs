//! The marks and the layers of overlaid snapshots.
//!
//! What is the same in all is drawn once, as usual. What differs takes the look of its snapshot.

use super::Compared;
use super::axes::Part;
use super::likeness::shared_marks;
use super::look::Look;
use crate::figure::{Figure, Ink, Layer, Mark, Meaning, Pen, Shape, Symbol};

/// The radius of a dot in the legend.
const KEY_RADIUS: f32 = 2.8;
/// For the nullclines and separatrices of a snapshot, which have the look of its orbit.
const SETTING_OPACITY: f32 = 0.5;

/// From the bottom.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Depth {
    Fill,
    Shared,
    Differing,
    Spot,
}

pub struct Merger<'a> {
    parts: &'a [Part],
    /// An index into `parts`.
    base: usize,
    /// For each mark of each part.
    shared: Vec<Vec<bool>>,
    /// The one layer that all differing main curves are in. The snapshots' layers take its place.
    sole_subject: Option<&'a str>,
    /// Colours tell variables apart, so that only dashes and symbols tell the snapshots.
    keeps_inks: bool,
    layers: Vec<Layer>,
    marks: Vec<(Depth, Mark)>,
    outcome: Outcome,
}

/// The names of layers whose marks differ between the snapshots.
#[derive(Default)]
pub struct Outcome {
    /// Those that can be shown of the base alone.
    pub of_base_alone: Vec<String>,
    /// Those in which dashes tell the snapshots apart.
    pub restyled: Vec<String>,
}

impl<'a> Merger<'a> {
    pub fn new(compared: &Compared, parts: &'a [Part], base: usize) -> Self {
        let mut merger = Self {
            parts,
            base,
            shared: shared_marks(parts, base),
            sole_subject: None,
            keeps_inks: false,
            layers: Vec::new(),
            marks: Vec::new(),
            outcome: Outcome::default(),
        };

        let mut subjects: Vec<&str> = Vec::new();
        for (part, shared) in parts.iter().zip(&merger.shared) {
            let overlays = &compared.contexts[part.snapshot].scene.overlays;
            for (mark, is_shared) in part.figure.marks.iter().zip(shared) {
                let layer = part.layer_name(mark);
                let is_overlay = overlays.iter().any(|overlay| overlay.label == layer);
                if is_main(mark) && !is_shared && !is_overlay && !subjects.contains(&layer) {
                    subjects.push(layer);
                }
            }
        }
        match subjects[..] {
            [] => {}
            [only] => merger.sole_subject = Some(only),
            [..] => merger.keeps_inks = parts[0].figure.shows_time,
        }
        merger
    }

    pub fn keeps_inks(&self) -> bool {
        self.keeps_inks
    }

    pub fn usual_look(&self, mut look: Look) -> Look {
        if self.keeps_inks {
            look.pen.ink = Ink::Text;
        }
        look
    }

    /// Adds the entry and the marks of the part at this place. Call it in the parts' order.
    pub fn add(&mut self, place: usize, name: &str, look: Look, is_shown: bool) {
        let part = &self.parts[place];
        let key = self.add_key(part, name, look, is_shown);
        let is_path = |mark: &Mark| matches!(mark.shape, Shape::Path(_));
        let has_paths = part.figure.marks.iter().any(is_path);
        for (index, mark) in part.figure.marks.iter().enumerate() {
            let layer = part.layer_name(mark);
            let is_base = place == self.base;
            let is_shared = self.shared[place][index];
            let is_as_usual = is_shared || fills_plot(mark) || mark.pen.meaning == Meaning::Control;
            if fills_plot(mark) && !is_shared && is_base {
                note(&mut self.outcome.of_base_alone, layer);
            }
            let is_wanted = if is_as_usual { is_base } else { is_shown };
            if !is_wanted {
                continue;
            }

            let depth = depth(mark, is_shared);
            let mut mark = mark.clone();
            mark.layer = if !is_as_usual && self.sole_subject == Some(layer) {
                Some(key)
            } else {
                mark.layer.map(|own| self.place(&part.figure.layers[own]))
            };
            if !is_as_usual {
                if has_paths && is_setting(&mark) {
                    mark.pen = mark.pen.faded(SETTING_OPACITY);
                }
                note(&mut self.outcome.restyled, layer);
                look.shape(&mut mark);
                if !self.keeps_inks {
                    look.colour(&mut mark);
                }
            }
            self.marks.push((depth, mark));
        }
    }

    /// Gives the figure the marks and the layers.
    pub fn finish(mut self, figure: &mut Figure) -> Outcome {
        for layer in self.parts.iter().flat_map(|part| &part.figure.layers) {
            if self.sole_subject != Some(&layer.name) {
                self.place(layer);
            }
        }
        if let Some(name) = self.sole_subject
            && figure.shows_time
            && figure.labels[1].symbol.split(", ").any(|part| part == name)
            && figure.labels[1].symbol != name
        {
            // The legend no longer says which variable is shown.
            figure.labels[1] = name.into();
        }

        // The snapshots lead the legend.
        let is_key = |layer: &Layer| {
            let mut usual = self.parts.iter().flat_map(|part| &part.figure.layers);
            usual.all(|usual| usual.name != layer.name)
        };
        let mut order: Vec<usize> = (0..self.layers.len()).collect();
        order.sort_by_key(|&index| !is_key(&self.layers[index]));
        figure.layers = order.iter().map(|&old| self.layers[old].clone()).collect();

        self.marks.sort_by_key(|&(depth, _)| depth);
        figure.marks.clear();
        for (_, mut mark) in self.marks {
            mark.layer = order.iter().position(|&old| Some(old) == mark.layer);
            figure.marks.push(mark);
        }
        self.outcome
    }

    /// The snapshot's layer. Empty marks show its look, whichever layers its curves are in.
    fn add_key(&mut self, part: &Part, name: &str, look: Look, is_shown: bool) -> usize {
        let is_dots = |mark: &Mark| matches!(mark.shape, Shape::Dots(..));
        let mut main = part.figure.marks.iter().filter(|mark| is_main(mark));
        let has_only_dots = main.clone().next().is_some() && main.all(is_dots);
        let (pen, shape) = if has_only_dots {
            let pen = Pen::new(look.pen.ink, KEY_RADIUS);
            (pen, Shape::Dots(Vec::new(), look.symbol))
        } else {
            (look.pen, Shape::Line(Vec::new()))
        };

        let key = self.place(&Layer {
            name: name.to_owned(),
            is_shown,
            pen,
            symbol: has_only_dots.then_some(look.symbol),
            is_area: false,
        });
        if is_shown {
            let mark = Mark {
                layer: Some(key),
                pen,
                shape,
                is_subject: false,
            };
            self.marks.push((Depth::Fill, mark));
        }
        key
    }

    /// The index of the merged layer of this name.
    fn place(&mut self, layer: &Layer) -> usize {
        let mut known = self.layers.iter();
        let place = known.position(|known| known.name == layer.name);
        place.unwrap_or_else(|| {
            self.layers.push(layer.clone());
            self.layers.len() - 1
        })
    }
}

fn note(layers: &mut Vec<String>, layer: &str) {
    if !layer.is_empty() && layers.iter().all(|known| known != layer) {
        layers.push(layer.to_owned());
    }
}

/// A curve that the figure is about, and not data.
fn is_main(mark: &Mark) -> bool {
    let is_data = matches!(mark.shape, Shape::Dots(_, Symbol::Ring | Symbol::Square));
    mark.is_subject && !is_data
}

/// A line that explains the orbits, and is no attractor.
fn is_setting(mark: &Mark) -> bool {
    let is_cycle = matches!(mark.pen.meaning, Meaning::Stable(_));
    matches!(mark.shape, Shape::Line(_)) && !mark.is_subject && !is_cycle
}

/// Two of these would hide each other. An orbit diagram's image is mostly blank, and is its subject.
fn fills_plot(mark: &Mark) -> bool {
    match mark.shape {
        Shape::Arrows(_) | Shape::Region(..) => true,
        Shape::Image(_) => !mark.is_subject,
        Shape::Line(_) | Shape::Path(_) | Shape::Dots(..) | Shape::Rule(..) | Shape::Label(..) => {
            false
        }
    }
}

fn depth(mark: &Mark, is_shared: bool) -> Depth {
    if fills_plot(mark) {
        Depth::Fill
    } else if matches!(mark.shape, Shape::Dots(..) | Shape::Label(..)) && !mark.is_subject {
        Depth::Spot
    } else if is_shared {
        Depth::Shared
    } else {
        Depth::Differing
    }
}

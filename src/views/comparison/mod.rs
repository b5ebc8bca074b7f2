//! The views of a comparison. No kind of view knows of it: each is drawn for each snapshot in that
//! snapshot's own context, and the figures are then merged or left side by side.
//!
//! | File | Job |
//! |---|---|
//! | `axes` | Draws one view of several snapshots on common axes |
//! | `overlay`, `marks`, `spots`, `notes` | Merges those figures into one: their marks, and all else |
//! | `likeness` | Which marks they have in common |
//! | `look` | What tells the snapshots apart, and keeps a variable's colour across models |
//! | `split` | Which views a scene gets when it is set side by side |

mod axes;
mod likeness;
mod look;
mod marks;
mod notes;
mod overlay;
mod split;
mod spots;

use self::axes::Part;
pub use self::look::Palette;
pub use self::split::split;
use super::appearance;
use crate::compute::Context;
use crate::figure::{Click, Figure, Findings, Meaning, Shape};
use crate::scene::View;
use crate::scene::comparison::Facet;

/// The snapshots of one picture.
pub struct Compared<'a> {
    pub contexts: &'a [Context<'a>],
    /// All different.
    pub names: &'a [String],
    /// The place of the snapshot that the sliders move.
    pub own: usize,
    pub palette: &'a Palette,
}

impl Compared<'_> {
    /// A figure for each view, and what was found of the scene's own snapshot.
    pub fn draw(&self, views: &[View]) -> (Vec<Figure>, Findings) {
        let mut figures: Vec<Option<Figure>> = vec![None; views.len()];
        let mut findings = Findings::default();
        for (index, view) in views.iter().enumerate() {
            if figures[index].is_some() {
                continue;
            }
            let mut parts = axes::draw(self, &self.wanted(views, index), views);
            for part in &mut parts {
                self.adapt(part, &mut findings);
            }
            if view.facet.is_none() {
                figures[index] = Some(overlay::merge(self, view, parts));
                continue;
            }
            for Part {
                snapshot,
                index,
                figure,
                ..
            } in parts
            {
                figures[index] = Some(self.as_facet(figure, snapshot, &views[index]));
            }
        }
        (figures.into_iter().flatten().collect(), findings)
    }

    /// The snapshots that share their axes with the view at this index, each with its own view's.
    fn wanted(&self, views: &[View], index: usize) -> Vec<(usize, usize)> {
        let Some(Facet { group, .. }) = views[index].facet else {
            let snapshots = 0..self.contexts.len();
            return snapshots.map(|snapshot| (snapshot, index)).collect();
        };
        let mut wanted = Vec::new();
        for (index, view) in views.iter().enumerate() {
            if let Some(facet) = view.facet
                && facet.group == group
            {
                wanted.push((facet.snapshot, index));
            }
        }
        wanted
    }

    /// Handles, clicks and findings name the quantities of one snapshot, and the window takes them
    /// for the scene's. So those of any other snapshot go.
    fn adapt(&self, part: &mut Part, findings: &mut Findings) {
        let figure = &mut part.figure;
        let problem = &self.contexts[part.snapshot].problem;
        self.palette.recolour(figure, problem.model());
        figure.tag_numbers("snapshot", &self.names[part.snapshot]);
        if let Some(listing) = &mut figure.listing {
            listing.snapshot = Some(self.names[part.snapshot].clone());
        }
        for mark in &mut figure.marks {
            // Here a cursor shows where a snapshot lies, which a page needs too.
            if mark.pen.meaning == Meaning::Control && matches!(mark.shape, Shape::Rule(..)) {
                mark.pen.meaning = Meaning::Plain;
            }
        }
        if part.snapshot == self.own {
            findings.merge(std::mem::take(&mut part.findings));
            return;
        }

        figure.handles.clear();
        figure.click = Click::Nothing;
        figure.solutions = None;
        figure.portrait = None;
        figure.hints.clear();
        let marks = &mut figure.marks;
        marks.retain(|mark| mark.pen.meaning != Meaning::Control);
        let own_model = self.contexts[self.own].model();
        for quantity in &mut figure.quantities {
            *quantity = quantity.and_then(|theirs| own_model.quantity(problem.name(theirs)));
        }
    }

    fn as_facet(&self, mut figure: Figure, snapshot: usize, view: &View) -> Figure {
        appearance::apply(&view.appearance, &mut figure);
        let name = &self.names[snapshot];
        figure.title = if figure.is_title_generic {
            name.clone()
        } else {
            format!("{name}: {}", figure.title)
        };
        figure.is_title_generic = false;
        figure
    }
}

//! The equilibria and cycles of a bifurcation diagram, under the pointer. All that is shown was
//! computed with the diagram.
//!
//! | File | Job |
//! |---|---|
//! | `pick` | The solution under the pointer, and the orbit that a click starts on it |
//! | `tooltip`, `insets` | Its description; its turn and its multipliers in small plots |
//! | `table` | The special points, below the plots |
//! | `seeds` | Continuing from the attractor on screen |

mod insets;
pub mod pick;
pub mod seeds;
pub mod table;
mod tooltip;

use std::sync::Arc;

use egui::{Context, Pos2, Rect, Ui};

use self::pick::Pick;
use super::Card;
use crate::analyze::Point;
use crate::app::widgets::paint::{self, Textures, to_egui};
use crate::app::widgets::theme;
use crate::figure::{Ink, Mark, Pen, Shape, Solution, Symbol};
use crate::layout::{self, Frame};

const LINE: Pen = Pen::new(Ink::Accent, 2.4);
const DOT: Pen = Pen::new(Ink::Accent, 5.0);
/// A wide, faint line beneath sets the hovered cycle off from the view's own curves.
const GLOW: Pen = Pen::new(Ink::Accent, 8.0).faded(0.2);
const MARKED_RADIUS: f32 = 7.5;

/// The hovered solution, which all plots of states show together.
#[derive(Default)]
pub struct Highlight {
    /// That of the last frame, which plots before the hovered one need too.
    solution: Option<Arc<Solution>>,
    next: Option<Arc<Solution>>,
    /// The frames that can show it, in the last frame and in this one.
    portraits: Vec<Rect>,
    next_portraits: Vec<Rect>,
}

impl Highlight {
    pub fn end_frame(&mut self, context: &Context) {
        let next = self.next.take();
        if next.as_ref().map(Arc::as_ptr) != self.solution.as_ref().map(Arc::as_ptr) {
            self.solution = next;
            context.request_repaint();
        }
        self.portraits = std::mem::take(&mut self.next_portraits);
    }

    pub fn show(&mut self, solution: &Arc<Solution>) {
        self.next = Some(solution.clone());
    }

    pub fn follow_pointer(&mut self, ui: &Ui, card: &Card, pick: &Pick, pointer: Pos2) {
        self.show(pick.solution);
        tooltip::show(ui, card, pick, pointer, &self.portraits);
    }

    pub fn paint(&mut self, ui: &Ui, card: &Card, frame: Frame) {
        let figure = card.figure;
        if figure.portrait.is_some() {
            self.next_portraits.push(to_egui(frame.plot));
        }
        let Some(solution) = &self.solution else {
            return;
        };
        // The picture may have changed since it was picked.
        if solution.motion.dimension() != card.state.document.problem().model().dimension() {
            return;
        }

        let mut marks = Vec::new();
        if let Some(portrait) = &figure.portrait {
            let is_stable = solution.is_stable != Some(false);
            for shape in portrait(&solution.motion) {
                add_marks(shape, is_stable, &mut marks);
            }
        }
        if let Some(solutions) = &figure.solutions {
            mark_in_diagram(ui, frame, solutions.places_of(solution));
        }

        let style = card.state.preferences.style();
        let primitives = layout::lay_over(marks, frame, style);
        let mut shapes = Vec::new();
        for primitive in &primitives {
            paint::add_shapes(ui, primitive, style, &mut Textures::default(), &mut shapes);
        }
        let painter = ui.painter().with_clip_rect(to_egui(frame.plot));
        painter.extend(shapes);
    }
}

fn add_marks(shape: Shape, is_stable: bool, marks: &mut Vec<Mark>) {
    let mut add = |pen: Pen, shape: Shape| {
        marks.push(Mark {
            layer: None,
            pen,
            shape,
            is_subject: true,
        });
    };
    if let Shape::Dots(points, _) = shape {
        let glow = GLOW.width(2.0 * DOT.width);
        add(glow, Shape::Dots(points.clone(), Symbol::Disc));
        add(DOT, Shape::Dots(points, Symbol::stable(is_stable)));
    } else {
        add(GLOW, shape.clone());
        add(LINE.stable(is_stable), shape);
    }
}

/// Rings, which leave the marks of special points in sight.
fn mark_in_diagram(ui: &Ui, frame: Frame, places: Vec<Point>) {
    let plot = to_egui(frame.plot);
    let painter = ui.painter().with_clip_rect(plot.expand(MARKED_RADIUS));
    let stroke = (2.0, theme::ink(ui, Ink::Accent));
    for place in places {
        let centre = Pos2::from(frame.pixel(place));
        if plot.expand(1.0).contains(centre) {
            painter.circle_stroke(centre, MARKED_RADIUS, stroke);
        }
    }
}

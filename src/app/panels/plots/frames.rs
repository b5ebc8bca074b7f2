//! Where the frame of each plot lies within its card. The frames line up as they do on a page, and
//! hold still during a drag.

use std::sync::Arc;

use egui::{Rect, Ui, Vec2, vec2};

use super::tiles::Pane;
use super::{Card, header};
use crate::analyze::Scale;
use crate::app::state::State;
use crate::app::widgets::paint::{from_egui, to_egui};
use crate::figure::Figure;
use crate::layout::{self, Style};

/// During a drag a frame stays while it lacks no more points than this at its sides.
const SLACK: f32 = 5.0;
/// In points, however little room is left.
const SMALLEST_FRAME: f32 = 2.0;

#[derive(Clone, Copy)]
pub struct Place {
    /// The card below its header.
    pub body: Rect,
    pub frame: Rect,
}

/// All that a frame depends on, beside the style and the other frames.
struct Subject {
    figure: Arc<Figure>,
    scales: [Scale; 2],
    body: Rect,
}

impl Subject {
    /// A drag brings new figures in each frame, which seldom need other margins.
    fn looks_like(&self, other: &Self) -> bool {
        self.scales == other.scales
            && self.body == other.body
            && self.figure.labels == other.figure.labels
            && self.figure.layers.len() == other.figure.layers.len()
    }
}

#[derive(Default)]
pub struct Frames {
    subjects: Vec<Subject>,
    style: Option<Style>,
    /// The frames that suit those subjects.
    wanted: Vec<Rect>,
    last: Vec<Place>,
}

impl Frames {
    /// One place for each pane.
    pub fn place(&mut self, ui: &Ui, state: &State, panes: &[Pane]) -> Vec<Place> {
        let subjects: Vec<Subject> = panes.iter().map(|pane| subject(state, pane)).collect();
        let style = state.preferences.style();
        let is_dragging = ui
            .ctx()
            .dragged_id()
            .or(ui.ctx().drag_stopped_id())
            .is_some();
        let is_same = |(last, new): (&Subject, &Subject)| {
            last.looks_like(new) && (is_dragging || Arc::ptr_eq(&last.figure, &new.figure))
        };
        let are_same = self.subjects.len() == subjects.len()
            && self.subjects.iter().zip(&subjects).all(is_same);
        if !are_same || self.style != Some(style) {
            self.subjects = subjects;
            self.style = Some(style);
            self.wanted = lined_up(&self.subjects, style);
        }

        let mut places = Vec::new();
        for (&Subject { body, .. }, &wanted) in self.subjects.iter().zip(&self.wanted) {
            let frame = match self.last.iter().find(|last| last.body == body) {
                Some(last) if is_dragging => held(last.frame, wanted),
                _ => wanted,
            };
            places.push(Place { body, frame });
        }
        self.last.clone_from(&places);
        places
    }
}

fn subject(state: &State, pane: &Pane) -> Subject {
    let card = Card::new(state, pane.index);
    let min = pane.cell.min + vec2(8.0, header::HEIGHT);
    Subject {
        figure: card.figure.clone(),
        scales: card.scales(),
        body: Rect::from_min_max(min, pane.cell.max - vec2(4.0, 5.0)),
    }
}

/// On the middles of points, where a border is sharp and egui_plot's arithmetic is exact.
fn lined_up(subjects: &[Subject], style: Style) -> Vec<Rect> {
    let panels: Vec<_> = subjects
        .iter()
        .map(|subject| (&*subject.figure, subject.scales, from_egui(subject.body)))
        .collect();
    let rounded = |frame: Rect| {
        let middle = |corner: egui::Pos2| corner.floor() + Vec2::splat(0.5);
        let min = middle(frame.min);
        Rect::from_min_max(
            min,
            middle(frame.max).max(min + Vec2::splat(SMALLEST_FRAME)),
        )
    };
    let frames = layout::frames(&panels, style).into_iter();
    frames.map(to_egui).map(rounded).collect()
}

/// The last frame, which gives way only to text that would not fit beside it.
fn held(last: Rect, wanted: Rect) -> Rect {
    if wanted.expand2(vec2(SLACK, 0.0)).contains_rect(last) {
        return last;
    }
    let common = last.intersect(wanted);
    if common.size().min_elem() < SMALLEST_FRAME {
        wanted
    } else {
        common
    }
}

//! What the pointer and the keys do to the texts and arrows on a plot. The layout paints them.
//!
//! A text moves alone, so that its arrow goes on pointing where it did. A head moves alone too,
//! and a shaft moves the whole.

use egui::{
    CursorIcon, EventFilter, Id, Key, Pos2, Rect, Response, Role, Sense, StrokeKind, Ui, Vec2, vec2,
};

use super::placing::{point_at, toward_middle};
use super::wording::Wording;
use super::{Subject, Tool, list};
use crate::app::actions::Actions;
use crate::app::document::Change;
use crate::app::widgets::paint::to_egui;
use crate::app::widgets::{self, theme};
use crate::figure::Ink;
use crate::layout::{self, Frame, Style};
use crate::scene::Annotation;

/// How near the pointer must come to an arrow, in points.
const REACH: f32 = 6.0;
/// A shaft takes the pointer as so many boxes, which hug it even when it slants.
const SHAFT_PIECES: u8 = 24;
/// An arrow key moves an annotation by so many points.
const NUDGE: f32 = 2.0;

#[derive(Default)]
pub struct Annotations {
    /// The annotation that is dragged, as it was at the start.
    held: Option<Annotation>,
    wording: Option<Wording>,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// Or the tail of an arrow that has none.
    Text,
    Head,
    Shaft,
}

enum Request {
    Reword,
    Remove,
}

/// One annotation on the screen.
struct Target<'a> {
    annotation: &'a mut Annotation,
    id: Id,
    frame: Frame,
    text: Rect,
}

impl Annotations {
    pub fn add(&mut self, ui: &Ui, annotation: Annotation, tool: Tool, subject: &mut Subject) {
        let index = subject.appearance.annotations.len();
        if !annotation.is_blank() {
            subject.appearance.annotations.push(annotation.clone());
        }
        if tool == Tool::Text {
            self.wording = Some(Wording::new(ui, subject, index, annotation));
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        frame: Frame,
        style: Style,
        subject: &mut Subject,
        actions: &mut Actions,
    ) {
        let text_rect =
            |annotation: &Annotation| to_egui(layout::annotation_rect(annotation, frame, style));
        let mut requested = None;
        for (index, annotation) in subject.appearance.annotations.iter_mut().enumerate() {
            let is_typed_in =
                |wording: &Wording| (wording.view, wording.index) == (subject.card.index, index);
            if !subject.axes.suit(annotation) || self.wording.as_ref().is_some_and(is_typed_in) {
                continue;
            }
            let mut target = Target {
                text: text_rect(annotation).expand(REACH / 2.0),
                annotation,
                id: ui.scope_id().with(("annotation", index)),
                frame,
            };
            if let Some(request) = self.interact(ui, &mut target, actions) {
                requested = Some((index, request));
            }
        }
        match requested {
            Some((index, Request::Reword)) => {
                let annotation = subject.appearance.annotations[index].clone();
                self.wording = Some(Wording::new(ui, subject, index, annotation));
            }
            Some((index, Request::Remove)) => {
                subject.appearance.annotations.remove(index);
            }
            None => {}
        }

        self.wording.take_if(|wording| {
            let centre = text_rect(wording.annotation()).center();
            wording.view == subject.card.index
                && !wording.show(ui, centre, style.text_size, subject)
        });
    }

    fn interact(&mut self, ui: &Ui, target: &mut Target, actions: &mut Actions) -> Option<Request> {
        let mut request = None;
        let mut is_active = false;
        for (part, response) in target.parts(ui) {
            is_active |= response.hovered() || response.dragged() || response.has_focus();
            if response.drag_started() {
                self.held = Some(target.annotation.clone());
            }
            if let Some(held) = &self.held
                && let Some(shift) = response.total_drag_delta()
            {
                target.shift(held, part, shift);
            }
            if response.double_clicked() {
                request = Some(Request::Reword);
            } else if response.clicked() || response.drag_stopped() {
                ui.memory_mut(|memory| memory.request_focus(target.id));
            }
            if response.has_focus() {
                request = request.or(target.read_keys(ui, actions));
            }
            response.context_menu(|ui| request = request.take().or(target.menu(ui)));
            response
                .on_hover_and_drag_cursor(CursorIcon::Move)
                .on_hover_text("Drag to move it, double-click to reword it, right-click for more.");
        }
        if is_active {
            target.paint_handles(ui);
        }
        request
    }
}

impl Target<'_> {
    fn ends(&self, annotation: &Annotation) -> (Pos2, Option<Pos2>) {
        let place = |point| Pos2::from(self.frame.pixel(point));
        (place(annotation.at), annotation.to.map(place))
    }

    /// The later ones lie on top.
    fn parts(&self, ui: &Ui) -> Vec<(Part, Response)> {
        let plot = to_egui(self.frame.plot);
        let grip = |centre| Rect::from_center_size(centre, Vec2::splat(2.0 * REACH));
        let (tail, head) = self.ends(self.annotation);
        let mut boxes = Vec::new();
        if let Some(head) = head {
            let along = |piece: u8| tail.lerp(head, f32::from(piece) / f32::from(SHAFT_PIECES));
            for piece in 0..SHAFT_PIECES {
                let rect = Rect::from_two_pos(along(piece), along(piece + 1)).expand(REACH / 2.0);
                boxes.push((Part::Shaft, self.id.with(piece), rect));
            }
        }
        boxes.push((
            Part::Text,
            self.id,
            self.text.union(grip(self.text.center())),
        ));
        boxes.extend(head.map(|head| (Part::Head, self.id.with("head"), grip(head))));

        boxes.retain(|&(part, id, rect)| {
            let is_within_reach = match part {
                Part::Text => plot.expand(REACH).contains(tail),
                Part::Head => plot.intersects(rect),
                // An arrow from far outside has pieces that would cover the plot.
                Part::Shaft => plot.intersects(rect) && rect.size().min_elem() < 6.0 * REACH,
            };
            is_within_reach || ui.ctx().is_being_dragged(id)
        });
        let respond = |(part, id, rect): (Part, Id, Rect)| {
            let rect = Rect::from_min_max(plot.clamp(rect.min), plot.clamp(rect.max));
            if part != Part::Text {
                return (part, ui.interact(rect, id, Sense::CLICK | Sense::DRAG));
            }
            let response = ui.interact(rect, id, Sense::click_and_drag());
            let name = format!("{} on the plot", list::name(self.annotation));
            (part, widgets::named(response, Role::Button, &name))
        };
        boxes.into_iter().map(respond).collect()
    }

    /// Moves a part from where it is in `from`. What was in sight stays so.
    fn shift(&mut self, from: &Annotation, part: Part, mut shift: Vec2) {
        let plot = to_egui(self.frame.plot);
        let (tail, head) = self.ends(from);
        let tail = (part != Part::Head).then_some(tail);
        let head = if part == Part::Text { None } else { head };
        for end in tail
            .into_iter()
            .chain(head)
            .filter(|end| plot.expand(1.0).contains(*end))
        {
            shift = plot.shrink(1.0).clamp(end + shift) - end;
        }

        let moved = |end: Pos2| {
            Some(point_at(self.frame, end + shift))
                .filter(|point| point.iter().all(|value| value.is_finite()))
        };
        if let Some(at) = tail.and_then(moved) {
            self.annotation.at = at;
        }
        if let Some(to) = head.and_then(moved) {
            self.annotation.to = Some(to);
        }
    }

    fn read_keys(&mut self, ui: &Ui, actions: &mut Actions) -> Option<Request> {
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(self.id, arrows));
        let presses = |key| ui.input(|input| input.num_presses(key)) as f32;

        let steps = vec2(
            presses(Key::ArrowRight) - presses(Key::ArrowLeft),
            presses(Key::ArrowDown) - presses(Key::ArrowUp),
        );
        if steps != Vec2::ZERO {
            self.shift(&self.annotation.clone(), Part::Shaft, NUDGE * steps);
            actions.push(Change::ContinueStep);
        }
        if presses(Key::Delete) + presses(Key::Backspace) > 0.0 {
            Some(Request::Remove)
        } else if presses(Key::Enter) + presses(Key::F2) > 0.0 {
            Some(Request::Reword)
        } else {
            None
        }
    }

    fn menu(&mut self, ui: &mut Ui) -> Option<Request> {
        let has_text = !self.annotation.text.trim().is_empty();
        let rewords = ui
            .button(if has_text {
                "Reword it"
            } else {
                "Give it a text"
            })
            .clicked();
        if self.annotation.to.is_none() {
            if ui.button("Give it an arrow").clicked() {
                let plot = to_egui(self.frame.plot);
                let head = toward_middle(plot, self.text.center(), self.text.height());
                self.annotation.to = Some(point_at(self.frame, head));
            }
        } else if has_text && ui.button("Take its arrow away").clicked() {
            self.annotation.to = None;
        }
        if ui.button("Remove it").clicked() {
            return Some(Request::Remove);
        }
        rewords.then_some(Request::Reword)
    }

    fn paint_handles(&self, ui: &Ui) {
        let painter = ui.painter().with_clip_rect(to_egui(self.frame.plot));
        let stroke = (1.2, theme::ink(ui, Ink::Accent));
        let (tail, head) = self.ends(self.annotation);
        if self.annotation.text.trim().is_empty() {
            painter.circle_stroke(tail, REACH - 1.0, stroke);
        } else {
            painter.rect_stroke(self.text, 3.0, stroke, StrokeKind::Outside);
        }
        if let Some(head) = head {
            painter.circle_stroke(head, REACH - 1.0, stroke);
        }
    }
}

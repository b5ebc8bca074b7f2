//! The field in which an annotation's text is typed, in its place on the plot.
//!
//! Each key goes straight to the scene, so however the field is left, the text stays.

use egui::{
    Align2, Event, FontId, Id, Key, KeyboardShortcut, Modifiers, Pos2, Rect, Role, TextEdit, Ui,
    UiBuilder, vec2,
};

use super::Subject;
use crate::app::widgets;
use crate::scene::Annotation;
use crate::scene::appearance::LONGEST_TEXT;

const NARROWEST: f32 = 70.0;
/// The field's margins, and room for the next letters.
const SLACK: [f32; 2] = [30.0, 6.0];

pub struct Wording {
    pub view: usize,
    pub index: usize,
    /// While it is blank, it is only here and not in the scene.
    annotation: Annotation,
    /// Tells this undo step from those of earlier visits.
    visit: Id,
    has_begun: bool,
}

impl Wording {
    pub fn new(ui: &Ui, subject: &mut Subject, index: usize, annotation: Annotation) -> Self {
        let visit = Id::unique(("wording", ui.ctx().cumulative_pass_nr()));
        // The placing of a text is part of the same step.
        subject.typed_in = Some(visit);
        Self {
            view: subject.card.index,
            index,
            annotation,
            visit,
            has_begun: false,
        }
    }

    pub fn annotation(&self) -> &Annotation {
        &self.annotation
    }

    /// False once it has been left.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        centre: Pos2,
        text_size: f32,
        subject: &mut Subject,
    ) -> bool {
        let annotations = &mut subject.appearance.annotations;
        let was_stored = !self.annotation.is_blank();
        let is_current = if was_stored {
            annotations.get(self.index) == Some(&self.annotation)
        } else {
            self.index <= annotations.len()
        };
        if !is_current {
            return false;
        }

        let font = FontId::proportional(text_size);
        let bounds = ui.max_rect().shrink(4.0);
        let text = &mut self.annotation.text;
        let colour = ui.visuals().text_color();
        let galley = ui.painter().layout(
            text.clone(),
            font.clone(),
            colour,
            bounds.width() - SLACK[0],
        );
        let size = (galley.size() + SLACK.into()).max(vec2(NARROWEST, 0.0));
        let corner = (centre - size / 2.0).min(bounds.max - size).max(bounds.min);

        let field = TextEdit::multiline(text)
            .id(self.visit)
            .font(font)
            .align(Align2::CENTER_TOP)
            .desired_rows(1)
            .desired_width(size.x)
            .char_limit(LONGEST_TEXT)
            .return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter));
        let mut place = ui.new_child(UiBuilder::new().max_rect(Rect::from_min_size(corner, size)));
        let field = widgets::named(place.add(field), Role::TextInput, "Text on the plot");

        if field.changed() {
            subject.typed_in = Some(self.visit);
            let replaced = self.index..self.index + usize::from(was_stored);
            let shown = (!self.annotation.is_blank()).then(|| self.annotation.clone());
            annotations.splice(replaced, shown);
        }
        if !self.has_begun {
            self.has_begun = true;
            field.request_focus();
            widgets::select_all(&field, &self.annotation.text);
            return true;
        }
        if ui.input(|input| input.events.iter().any(is_plain_enter)) {
            field.surrender_focus();
        }
        ui.memory(|memory| memory.has_focus(field.id))
    }
}

/// By its own modifiers, since Shift may be up again by the end of the frame.
fn is_plain_enter(event: &Event) -> bool {
    matches!(event, Event::Key { key: Key::Enter, pressed: true, modifiers, .. } if !modifiers.shift)
}

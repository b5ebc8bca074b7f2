//! The model as coloured text, with its error in place. The text itself is the document's draft.
//!
//! - `layout`: its colours, rows and line numbers.
//! - `completion`: when a list of words opens, and what keys do to it.
//! - `popups`: that list below the caret, and a function's signature above it.

mod completion;
mod layout;
mod popups;

use egui::{Button, Role, ScrollArea, TextBuffer, TextEdit, TextStyle, Ui};

use self::completion::Completer;
use crate::app::actions::Actions;
use crate::app::document::{Change, Draft, DraftChange, Stamp};
use crate::app::state::State;
use crate::app::widgets;
use crate::language::Diagnostic;

/// The text takes at most this share of the column, and the sliders the rest.
const HEIGHT_SHARE: f32 = 0.52;

#[derive(Default)]
pub struct Editor {
    /// The draft that the text field last showed.
    shown: Option<Stamp>,
    completer: Completer,
}

impl Editor {
    pub fn show(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        let Some(draft) = state.document.draft() else {
            return;
        };
        let pressed = ui.horizontal(|ui| header(ui, draft)).inner;

        let mut text = draft.text.clone();
        let mut has_changed = ScrollArea::vertical()
            .id_salt("editor")
            .max_height(HEIGHT_SHARE * ui.available_height())
            .show(ui, |ui| self.text_field(ui, draft, &mut text))
            .inner;
        if let Some(error) = &draft.error {
            has_changed |= show_error(ui, error, &mut text);
        } else {
            widgets::footnote(
                ui,
                "✓ The pictures follow as you type. Ctrl+Space lists what can come next.",
            );
        }
        ui.separator();

        if has_changed {
            actions.push(DraftChange::Type(text));
            actions.push(Change::ContinueStep);
        }
        if let Some(change) = pressed {
            actions.push(change);
        }
    }

    /// True if the text has changed.
    fn text_field(&mut self, ui: &mut Ui, draft: &Draft, text: &mut String) -> bool {
        let id = ui.make_persistent_id("model text");
        let is_new_draft = self.shown != Some(draft.begun);
        if is_new_draft {
            self.shown = Some(draft.begun);
            self.completer = Completer::default();
            // The field still has the undo steps of an earlier text.
            if let Some(mut state) = TextEdit::load_state(ui.ctx(), id) {
                state.clear_undoer();
                state.store(ui.ctx(), id);
            }
        }

        let keys = self.completer.take_keys(ui.ctx(), id);
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            layout::galley(ui, text.as_str(), draft.error.as_ref(), width)
        };
        let margin = layout::margin(text);
        let field = TextEdit::multiline(text)
            .id(id)
            .font(TextStyle::Monospace)
            .desired_rows(10)
            .desired_width(f32::INFINITY)
            .margin(margin)
            .layouter(&mut layouter)
            .show(ui);
        let response = widgets::named((*field.response).clone(), Role::TextInput, "Model text");
        if is_new_draft && draft.takes_focus {
            response.request_focus();
        }

        let faulty_line = draft
            .error
            .as_ref()
            .map(|error| error.position(&draft.text).0);
        layout::paint_line_numbers(ui, &field, faulty_line);
        let is_completed = self.completer.show(ui, &field, keys, text);
        response.changed() || is_completed
    }
}

/// Returns what the button that was pressed asks for.
fn header(ui: &mut Ui, draft: &Draft) -> Option<DraftChange> {
    const REVERT: &str =
        "Go back to the text as it was before this editing. Sliders stay where they are.";

    let mut pressed = None;
    widgets::heading(ui, "Model");
    widgets::flush_right(ui, "editor", |ui| {
        let revert = ui.add_enabled(draft.can_revert(), Button::new("Revert").small());
        if revert.on_hover_text(REVERT).clicked() {
            pressed = Some(DraftChange::Revert);
        }
        if ui.small_button("Done").clicked() {
            pressed = Some(DraftChange::OpenOrClose);
        }
    });
    pressed
}

/// True if the user has taken the offer to mend the text.
fn show_error(ui: &mut Ui, error: &Diagnostic, text: &mut String) -> bool {
    let (line, _) = error.position(text);
    widgets::error(ui, &format!("line {line}: {}", error.brief()));
    if let Some(name) = &error.unknown_name
        && ui.button(format!("Make {name} a parameter")).clicked()
    {
        text.insert_str(0, &format!("param {name} = 1\n"));
        return true;
    }
    false
}

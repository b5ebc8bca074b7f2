//! The model as coloured text, with its error in place. The text itself is the document's draft.

use std::ops::Range;

use egui::text::{LayoutJob, TextFormat};
use egui::{Button, Role, ScrollArea, Stroke, TextBuffer, TextEdit, TextStyle, Ui, vec2};

use crate::app::actions::Actions;
use crate::app::document::{Change, Draft, DraftChange, Stamp};
use crate::app::state::State;
use crate::app::widgets::{self, theme};
use crate::figure::Ink;
use crate::language::{Diagnostic, Highlight, highlights};

/// The text takes at most this share of the column, and the sliders the rest.
const HEIGHT_SHARE: f32 = 0.52;

#[derive(Default)]
pub struct Editor {
    /// The draft that the text field last showed.
    shown: Option<Stamp>,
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
            widgets::footnote(ui, "✓ The pictures follow as you type.");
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
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            let mut job = coloured(ui, text.as_str(), draft.error.as_ref());
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        let field = TextEdit::multiline(text)
            .font(TextStyle::Monospace)
            .desired_rows(10)
            .desired_width(f32::INFINITY)
            .margin(vec2(6.0, 6.0))
            .layouter(&mut layouter);
        let response = widgets::named(ui.add(field), Role::TextInput, "Model text");

        if self.shown != Some(draft.begun) {
            self.shown = Some(draft.begun);
            // The field still has the undo steps of an earlier text.
            if let Some(mut state) = TextEdit::load_state(ui.ctx(), response.id) {
                state.clear_undoer();
                state.store(ui.ctx(), response.id);
            }
            if draft.takes_focus {
                response.request_focus();
            }
        }
        response.changed()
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

fn coloured(ui: &Ui, text: &str, error: Option<&Diagnostic>) -> LayoutJob {
    let faulty = error.map_or(0..0, |error| underlined(text, error));
    let parts = highlights(text);

    let mut cuts = vec![0, faulty.start, faulty.end, text.len()];
    for (span, _) in &parts {
        cuts.extend([span.start, span.end]);
    }
    cuts.sort_unstable();
    cuts.dedup();

    let mut job = LayoutJob::default();
    for piece in cuts.windows(2) {
        let start = piece[0];
        let ink = match parts.get(parts.partition_point(|(span, _)| span.end <= start)) {
            Some((span, highlight)) if span.start <= start => ink_of(highlight),
            _ => Ink::Text,
        };
        let font = TextStyle::Monospace.resolve(ui.style());
        let mut format = TextFormat::simple(font, theme::ink(ui, ink));
        if faulty.contains(&start) {
            let colour = ui.visuals().error_fg_color;
            format.underline = Stroke::new(2.0, colour);
            format.background = colour.gamma_multiply(0.18);
        }
        job.append(&text[start..piece[1]], 0.0, format);
    }
    job
}

/// An error at the end of a line is shown on the character before it.
fn underlined(text: &str, error: &Diagnostic) -> Range<usize> {
    let mut start = error.span.start;
    if error.span.is_empty() {
        start = start.saturating_sub(1);
    }
    text.floor_char_boundary(start)..text.floor_char_boundary(error.span.end)
}

fn ink_of(highlight: &Highlight) -> Ink {
    match highlight {
        Highlight::Keyword => Ink::Series(0),
        Highlight::Function => Ink::Series(5),
        Highlight::Number => Ink::Series(1),
        Highlight::Text => Ink::Series(2),
        Highlight::Comment => Ink::Muted,
    }
}

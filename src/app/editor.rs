//! The model as text. The pictures follow every version that is valid.

use std::sync::Arc;

use egui::text::{LayoutJob, TextFormat};
use egui::{Stroke, TextEdit, TextStyle, Ui};

use super::session::Session;
use super::work::LIST;
use super::{App, revert, theme, widgets};
use crate::figure::Ink;
use crate::language::{Diagnostic, Highlight, highlights};
use crate::scene::Scene;
use crate::solve::System;

/// Taking out less than this at once, a few lines, is ordinary editing.
const WHOLESALE_BYTES: usize = 200;

/// Less than this holds no equation worth keeping.
const SHORTEST_MODEL_BYTES: usize = 8;

pub struct Editor {
    pub draft: String,
    pub error: Option<Diagnostic>,
    /// The scene before the typing began. Each version starts from it, so that a half-typed name loses nothing.
    base: (Scene, Arc<System>),
    /// The scene as the editor left it.
    produced: Scene,
    /// The scene when the editor was opened, with what has since been changed outside the editor.
    opened: Scene,
    wants_focus: bool,
    /// The text field still has the undo steps of an earlier text.
    is_new: bool,
}

impl Editor {
    pub fn new(session: &Session) -> Self {
        let scene = &session.scene;
        Self {
            draft: scene.model.clone(),
            error: None,
            base: (scene.clone(), session.problem.system.clone()),
            produced: scene.clone(),
            opened: scene.clone(),
            wants_focus: false,
            is_new: true,
        }
    }

    pub fn focused(session: &Session) -> Self {
        Self {
            wants_focus: true,
            ..Self::new(session)
        }
    }

    /// The text, if the scene could not take it.
    pub fn faulty_text(&self) -> Option<&str> {
        (self.draft != self.produced.model).then_some(&self.draft)
    }

    fn note_outside_changes(&mut self, session: &Session) {
        if session.scene != self.produced {
            revert::carry(&self.produced, &session.scene, &mut self.opened);
            self.base = (session.scene.clone(), session.problem.system.clone());
        }
    }

    /// Goes back to the text as it was opened, with what the edit took away.
    fn revert(&mut self, session: &mut Session) {
        self.note_outside_changes(session);
        session.scene = revert::made_consistent(self.opened.clone());
        session.sync();
        *self = Self::new(session);
    }

    pub fn apply(&mut self, session: &mut Session) {
        self.note_outside_changes(session);
        self.draft = crate::scene::files::with_unix_line_ends(&self.draft);
        match System::new(&self.draft) {
            Ok(system) => {
                session.scene = self.base.0.clone();
                session
                    .scene
                    .adopt(&self.draft, &self.base.1.model, &system);
                session.use_system(&system);
                session.sync();
                self.error = None;
            }
            Err(error) => self.error = Some(error),
        }
        self.produced = session.scene.clone();
    }
}

/// Whether one change has taken out a good part of a text, as pasting over it does.
fn is_wholesale(before: &str, after: &str) -> bool {
    let (before, after) = (before.as_bytes(), after.as_bytes());
    let same_start = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let ends = before[same_start..]
        .iter()
        .rev()
        .zip(after[same_start..].iter().rev());
    let same_end = ends.take_while(|(a, b)| a == b).count();
    let removed = before.len() - same_start - same_end;
    removed >= WHOLESALE_BYTES || removed > (before.len() / 2).max(SHORTEST_MODEL_BYTES)
}

fn coloured(ui: &Ui, text: &str, error: Option<&Diagnostic>) -> LayoutJob {
    // An error at the end of a line is shown on the character before it.
    let faulty = error.map_or(0..0, |error| {
        text.floor_char_boundary(
            error
                .span
                .start
                .saturating_sub(usize::from(error.span.is_empty())),
        )..text.floor_char_boundary(error.span.end)
    });
    let parts = highlights(text);
    let mut cuts: Vec<usize> = parts
        .iter()
        .flat_map(|(span, _)| [span.start, span.end])
        .chain([0, faulty.start, faulty.end, text.len()])
        .collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mut job = LayoutJob::default();
    for pair in cuts.windows(2) {
        let part = parts
            .get(parts.partition_point(|(span, _)| span.end <= pair[0]))
            .filter(|(span, _)| span.start <= pair[0]);
        let ink = part.map_or(Ink::Text, |(_, highlight)| match highlight {
            Highlight::Keyword => Ink::Series(0),
            Highlight::Function => Ink::Series(5),
            Highlight::Number => Ink::Series(1),
            Highlight::Text => Ink::Series(2),
            Highlight::Comment => Ink::Muted,
        });
        let mut format = TextFormat::simple(
            TextStyle::Monospace.resolve(ui.style()),
            theme::ink(ui, ink),
        );
        if faulty.contains(&pair[0]) {
            (format.underline, format.background) = (
                Stroke::new(2.0, ui.visuals().error_fg_color),
                ui.visuals().error_fg_color.gamma_multiply(0.18),
            );
        }
        job.append(&text[pair[0]..pair[1]], 0.0, format);
    }
    job
}

impl App {
    /// Follows the scene when undo has changed its model.
    pub(super) fn update_editor(&mut self) {
        let Some(stale) = self
            .editor
            .take_if(|editor| editor.produced.model != self.session.scene.model)
        else {
            return;
        };
        self.editor = Some(Editor::new(&self.session));
        if stale.faulty_text().is_some() && self.keep_scene(&stale.produced, stale.faulty_text()) {
            self.tell(format!("The edit with a fault is under {LIST}."));
        }
    }

    /// Keeps text that is leaving the editor, unless it is safe elsewhere. True if it had to.
    fn keep_text(&mut self, scene: &Scene, text: &str) -> bool {
        !self.saved.has_text(text) && self.keep_scene(scene, (text != scene.model).then_some(text))
    }

    pub(super) fn editor(&mut self, ui: &mut Ui) {
        self.update_editor();
        let (now, session) = (self.now(), &mut self.session);
        let Some(editor) = &mut self.editor else {
            return;
        };
        let earlier_text = editor.draft.clone();
        let (reverts, is_done) = ui
            .horizontal(|ui| {
                widgets::heading(ui, "Model");
                widgets::flush_right(ui, "editor", |ui| {
                    let revert =
                        ui.add_enabled(editor.draft != editor.opened.model, egui::Button::new("Revert").small());
                    (
                        revert
                            .on_hover_text(
                                "Go back to the text as it was before this editing. Sliders stay where they are.",
                            )
                            .clicked(),
                        ui.small_button("Done").clicked(),
                    )
                })
            })
            .inner;
        let error = editor.error.clone();
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            let mut job = coloured(ui, text.as_str(), error.as_ref());
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        let height = 0.52 * ui.available_height();
        let mut has_changed = egui::ScrollArea::vertical()
            .id_salt("editor")
            .max_height(height)
            .show(ui, |ui| {
                let field = TextEdit::multiline(&mut editor.draft)
                    .font(TextStyle::Monospace)
                    .desired_rows(10)
                    .desired_width(f32::INFINITY)
                    .margin(egui::vec2(6.0, 6.0));
                let response = widgets::named(
                    ui.add(field.layouter(&mut layouter)),
                    egui::Role::TextInput,
                    "Model text",
                );
                if std::mem::take(&mut editor.is_new)
                    && let Some(mut state) = TextEdit::load_state(ui.ctx(), response.id)
                {
                    state.clear_undoer();
                    state.store(ui.ctx(), response.id);
                }
                if std::mem::take(&mut editor.wants_focus) {
                    response.request_focus();
                }
                response.changed()
            })
            .inner;
        match &error {
            Some(error) => {
                widgets::error(
                    ui,
                    &format!(
                        "line {}: {}",
                        error.position(&editor.draft).0,
                        error.brief()
                    ),
                );
                if let Some(name) = &error.unknown_name
                    && ui.button(format!("Make {name} a parameter")).clicked()
                {
                    editor.draft.insert_str(0, &format!("param {name} = 1\n"));
                    has_changed = true;
                }
            }
            None => {
                _ = ui.label(
                    egui::RichText::new("✓ The pictures follow as you type.")
                        .small()
                        .weak(),
                )
            }
        }
        ui.separator();
        let loses_text = reverts || (has_changed && is_wholesale(&earlier_text, &editor.draft));
        let earlier_scene = loses_text.then(|| session.scene.clone());
        if reverts {
            editor.revert(session);
        } else if has_changed {
            editor.apply(session);
            session.continues(now);
        }
        let has_kept = earlier_scene.is_some_and(|scene| self.keep_text(&scene, &earlier_text));
        if reverts && has_kept {
            self.tell(format!("The text you typed is under {LIST}."));
        } else if is_done {
            self.toggle_editor();
        }
    }

    /// A faulty edit is in no scene and no undo step, so closing would hide it.
    pub(super) fn toggle_editor(&mut self) {
        match &self.editor {
            Some(editor) if editor.faulty_text().is_some() => {
                self.tell("The model has a fault. Mend it, or press Revert.");
            }
            Some(_) => self.editor = None,
            None => self.editor = Some(Editor::focused(&self.session)),
        }
    }
}

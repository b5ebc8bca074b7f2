//! The model as text. The pictures follow every version that is valid.

use std::sync::Arc;

use egui::text::{LayoutJob, TextFormat};
use egui::{Stroke, TextEdit, TextStyle, Ui};

use super::session::Session;
use super::{App, theme, widgets};
use crate::figure::Ink;
use crate::language::{Diagnostic, Highlight, highlights};
use crate::scene::Scene;
use crate::solve::System;

pub struct Editor {
    pub draft: String,
    pub error: Option<Diagnostic>,
    /// The scene before the typing began. Each version starts from it, so that a half-typed name loses nothing.
    base: (Scene, Arc<System>),
    /// The scene as the editor left it.
    produced: Scene,
    /// The scene when the editor was opened.
    opened: Scene,
    wants_focus: bool,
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
        }
    }

    pub fn focused(session: &Session) -> Self {
        Self { wants_focus: true, ..Self::new(session) }
    }

    pub fn apply(&mut self, session: &mut Session) {
        if session.scene != self.produced {
            self.base = (session.scene.clone(), session.problem.system.clone());
        }
        self.draft = crate::scene::files::with_unix_line_ends(&self.draft);
        match System::new(&self.draft) {
            Ok(system) => {
                session.scene = self.base.0.clone();
                session.scene.adopt(&self.draft, &self.base.1.model, &system);
                session.use_system(&system);
                session.sync();
                self.error = None;
            }
            Err(error) => self.error = Some(error),
        }
        self.produced = session.scene.clone();
    }
}

fn coloured(ui: &Ui, text: &str, error: Option<&Diagnostic>) -> LayoutJob {
    // An error at the end of a line is shown on the character before it.
    let faulty = error.map_or(0..0, |error| {
        text.floor_char_boundary(error.span.start.saturating_sub(usize::from(error.span.is_empty())))
            ..text.floor_char_boundary(error.span.end)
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
        let part =
            parts.get(parts.partition_point(|(span, _)| span.end <= pair[0])).filter(|(span, _)| span.start <= pair[0]);
        let ink = part.map_or(Ink::Text, |(_, highlight)| match highlight {
            Highlight::Keyword => Ink::Series(0),
            Highlight::Function => Ink::Series(5),
            Highlight::Number => Ink::Series(1),
            Highlight::Text => Ink::Series(2),
            Highlight::Comment => Ink::Muted,
        });
        let mut format = TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), theme::ink(ui, ink));
        if faulty.contains(&pair[0]) {
            (format.underline, format.background) =
                (Stroke::new(2.0, ui.visuals().error_fg_color), ui.visuals().error_fg_color.gamma_multiply(0.18));
        }
        job.append(&text[pair[0]..pair[1]], 0.0, format);
    }
    job
}

impl App {
    pub(super) fn editor(&mut self, ui: &mut Ui) {
        let (now, session) = (self.now(), &mut self.session);
        let Some(editor) = &mut self.editor else { return };
        if session.scene.model != editor.produced.model {
            *editor = Editor::new(session);
        }
        let (reverts, is_done) = ui
            .horizontal(|ui| {
                widgets::heading(ui, "Model");
                widgets::flush_right(ui, "editor", |ui| {
                    let revert =
                        ui.add_enabled(editor.draft != editor.opened.model, egui::Button::new("Revert").small());
                    (
                        revert.on_hover_text("Go back to the model as it was before this editing").clicked(),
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
                let response =
                    widgets::named(ui.add(field.layouter(&mut layouter)), egui::Role::TextInput, "Model text");
                if std::mem::take(&mut editor.wants_focus) {
                    response.request_focus();
                }
                response.changed()
            })
            .inner;
        match &error {
            Some(error) => {
                widgets::error(ui, &format!("line {}: {}", error.position(&editor.draft).0, error.brief()));
                if let Some(name) = &error.unknown_name
                    && ui.button(format!("Make {name} a parameter")).clicked()
                {
                    editor.draft.insert_str(0, &format!("param {name} = 1\n"));
                    has_changed = true;
                }
            }
            None => _ = ui.label(egui::RichText::new("✓ The pictures follow as you type.").small().weak()),
        }
        if has_changed {
            editor.apply(session);
            session.continues(now);
        }
        ui.separator();
        if reverts {
            session.scene = editor.opened.clone();
            session.sync();
            *editor = Editor::new(session);
        } else if is_done {
            self.toggle_editor();
        }
    }

    /// A faulty edit is in no scene and no undo step, so closing would lose it.
    pub(super) fn toggle_editor(&mut self) {
        match &self.editor {
            Some(editor) if editor.error.is_some() => self.tell("The model has a fault. Mend it, or press Revert."),
            Some(_) => self.editor = None,
            None => self.editor = Some(Editor::focused(&self.session)),
        }
    }
}

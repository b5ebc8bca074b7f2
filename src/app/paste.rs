//! Copying the scene, and pasting outside a text field.

use std::path::Path;
use std::sync::Arc;

use egui::Event;
use egui::text_selection::LabelSelectionState;

use super::{App, clipboard};
use crate::scene::source::{self, Opened};
use crate::scene::{Document, files};

/// Reads a scene, a lesson, an exported SVG, a model or an XPPAUT file, which have no name to go by.
fn read_pasted(text: &str) -> Result<Opened, String> {
    let read = |name: &str| source::from_bytes(Path::new(name), text.as_bytes());
    // Without a sign of XPPAUT, a model with a slip in it might be read by that program's rules.
    let is_xppaut = |line: &str| line.starts_with('@') || line.eq_ignore_ascii_case("done");
    if text.trim_start().starts_with('<') {
        read("Pasted picture.svg")
    } else if !text.contains("model:") && text.lines().map(str::trim).any(is_xppaut) {
        read("Pasted model.ode")
    } else {
        read("Pasted model")
    }
}

impl App {
    /// `is_for_window` unless a text field or a dialog has the keyboard.
    pub(super) fn read_clipboard_events(&mut self, is_for_window: bool) {
        let mut events = Vec::new();
        self.context.input_mut(|input| {
            for event in &mut input.events {
                if let Event::Paste(text) = event {
                    // No file that holds a NUL opens as text again.
                    *text = files::with_unix_line_ends(text).replace('\0', "");
                }
                if is_for_window
                    && matches!(event, Event::Copy | Event::Paste(_) | Event::PasteImage(_))
                {
                    events.push(event.clone());
                }
            }
        });
        let has_selection = self
            .context
            .with_plugin(|labels: &mut LabelSelectionState| labels.has_selection());
        for event in events {
            match event {
                Event::Paste(text) => self.paste(text),
                Event::PasteImage(_) => {
                    self.tell("A pasted picture carries no scene. Open or drop the PNG or SVG that Canard exported.");
                }
                // egui copies the selected words.
                _ if has_selection == Some(true) => {}
                _ => self.copy_scene(),
            }
        }
    }

    pub(super) fn copy_scene(&mut self) {
        let (scene, clipboard, omission) = (
            self.session.scene.clone(),
            self.clipboard.clone(),
            self.omission(),
        );
        let copy = move || {
            let text = scene.to_text();
            (clipboard.put_text(&text), text)
        };
        self.promptly(copy, move |app, (outcome, text)| match outcome {
            Ok(()) => app.tell(format!("The scene is copied as text{omission}. Paste it into a message or a window.")),
            // Some Wayland desktops let only the window's own connection at the clipboard.
            Err(clipboard::Error::Unavailable(_)) => {
                app.context.copy_text(text);
                app.tell(format!(
                    "The scene was offered to the clipboard{omission}. Paste it to see whether it arrived."
                ));
            }
            Err(error) => app.complain(format!("The scene could not be put on the clipboard: {error}.")),
        });
    }

    /// A scene, a lesson, a model or a table.
    pub(super) fn paste(&mut self, text: String) {
        let is_table = !text.contains('=') && !text.contains("model:");
        if is_table {
            return self.read_data(
                "pasted table".to_owned(),
                Arc::new(text.into_bytes()),
                Default::default(),
            );
        }
        self.in_background(
            move || read_pasted(&text),
            |app, opened| match opened {
                Ok(Opened { document, warnings }) => {
                    match document {
                        Document::Scene(scene) => app.replace_scene(*scene),
                        Document::Lesson(lesson) => app.begin_lesson(lesson),
                    }
                    app.warn("the pasted text", warnings);
                }
                Err(error) => app.complain(error),
            },
        );
    }
}

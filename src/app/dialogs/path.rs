//! The dialog in which a path is typed, where the system has no file dialog.

use std::path::PathBuf;

use egui::{Context, Ui};

use crate::app::actions::{Actions, Purpose};
use crate::app::widgets;

#[derive(Default)]
pub struct PathDialog {
    /// `None` while the dialog is closed.
    purpose: Option<Purpose>,
    text: String,
}

impl PathDialog {
    pub fn is_open(&self) -> bool {
        self.purpose.is_some()
    }

    pub fn open(&mut self, purpose: Purpose, text: String) {
        self.purpose = Some(purpose);
        self.text = text;
    }

    pub fn show(&mut self, context: &Context, actions: &mut Actions) {
        let Some(purpose) = self.purpose.take() else {
            return;
        };
        let mut chosen = None;
        let is_open = widgets::dialog(context, purpose.title(), [560.0, 200.0], |ui| {
            chosen = self.form(ui, &purpose);
        });
        if let Some(path) = chosen {
            actions.push(purpose.with_path(path));
        } else if is_open {
            self.purpose = Some(purpose);
        }
    }

    /// Returns the path once it is confirmed. Enter alone never replaces a file.
    fn form(&mut self, ui: &mut Ui, purpose: &Purpose) -> Option<PathBuf> {
        let field = widgets::line(ui, "Path", &mut self.text);
        let is_entered = widgets::is_entered(&field);
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
            if !is_entered {
                widgets::select_all(&field, &self.text);
            }
        }

        let path = purpose.completed(&with_home_expanded(self.text.trim()));
        let replaces = purpose.writes() && path.exists();
        let is_usable = purpose.writes() || path.is_file();
        if replaces {
            widgets::error(ui, "this file exists");
        }
        if !is_usable {
            ui.weak("There is no file at this path.");
        }

        let verb = if replaces {
            "Replace"
        } else if purpose.writes() {
            "Save here"
        } else {
            "Open"
        };
        let button = ui.add_enabled_ui(is_usable, |ui| widgets::primary(ui, verb));
        let is_confirmed = button.inner.clicked() || (is_entered && is_usable && !replaces);
        is_confirmed.then_some(path)
    }
}

fn with_home_expanded(text: &str) -> PathBuf {
    if let Some(rest) = text.strip_prefix("~/")
        && let Some(home) = dirs::home_dir()
    {
        return home.join(rest);
    }
    text.into()
}

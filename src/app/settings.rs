//! Applies and stores the user's settings.

use egui::ThemePreference;

use super::App;
use crate::scene::storage::{self, Settings};

/// While presenting, the screen is this many points high.
const PRESENTING_HEIGHT: f32 = 600.0;

impl App {
    pub(super) fn apply_settings(&self) {
        self.context.set_theme(match self.settings.theme {
            storage::Theme::System => ThemePreference::System,
            storage::Theme::Light => ThemePreference::Light,
            storage::Theme::Dark => ThemePreference::Dark,
        });
        let size = if self.settings.text_size.is_finite() {
            self.settings.text_size.clamp(0.7, 2.5)
        } else {
            1.0
        };
        let screen = self.context.input(|input| input.viewport().monitor_size);
        let height = screen.map_or(1080.0, |screen| screen.y * self.context.zoom_factor());
        let presenting = (height / PRESENTING_HEIGHT).max(1.25);
        self.context
            .set_zoom_factor(size * if self.is_presenting { presenting } else { 1.0 });
    }

    pub(super) fn change_settings(&mut self, change: impl Fn(&mut Settings)) {
        change(&mut self.settings);
        self.apply_settings();
        if let Err(error) = self.storage.change_settings(change) {
            self.tell(format!("The settings were not saved: {error}"));
        }
    }
}

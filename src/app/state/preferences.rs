//! The user's settings and whether they are presenting: applies them to egui, and stores them.

use std::path::Path;

use egui::{Context, ThemePreference, ViewportCommand};

use crate::layout::Style;
use crate::scene::storage::{Settings, Storage, StorageError, Theme};

const SMALLEST_TEXT: f32 = 0.7;
const LARGEST_TEXT: f32 = 2.5;
const TEXT_STEP: f32 = 0.1;
/// While presenting, the screen is this many points high.
const PRESENTING_HEIGHT: f32 = 600.0;
const LEAST_PRESENTING_ZOOM: f32 = 1.25;
/// Lines are this much heavier on a projector.
const PRESENTING_WEIGHT: f32 = 1.45;
/// Taken where the system does not say.
const USUAL_SCREEN_HEIGHT: f32 = 1080.0;

#[derive(Clone, Copy)]
pub enum TextSize {
    Larger,
    Smaller,
    Usual,
}

pub struct Preferences {
    pub settings: Settings,
    is_presenting: bool,
    context: Context,
    storage: Storage,
}

impl Preferences {
    pub fn new(context: &Context, storage: &Storage, settings: Settings) -> Self {
        let preferences = Self {
            settings,
            is_presenting: false,
            context: context.clone(),
            storage: storage.clone(),
        };
        preferences.apply();
        preferences
    }

    pub fn is_presenting(&self) -> bool {
        self.is_presenting
    }

    /// How figures are drawn on the screen.
    pub fn style(&self) -> Style {
        Style {
            is_dark: self.context.theme() == egui::Theme::Dark,
            is_grey: false,
            text_size: 12.0,
            weight: if self.is_presenting {
                PRESENTING_WEIGHT
            } else {
                1.0
            },
        }
    }

    /// The theme that is not on show.
    pub fn other_theme(&self) -> Theme {
        if self.style().is_dark {
            Theme::Light
        } else {
            Theme::Dark
        }
    }

    pub fn toggle_presenting(&mut self) {
        self.is_presenting = !self.is_presenting;
        self.context
            .send_viewport_cmd(ViewportCommand::Fullscreen(self.is_presenting));
        self.apply();
    }

    pub fn set_theme(&mut self, theme: Theme) -> Result<(), StorageError> {
        self.change(|settings| settings.theme = theme)
    }

    pub fn resize_text(&mut self, size: TextSize) -> Result<(), StorageError> {
        let size = match size {
            TextSize::Larger => self.settings.text_size + TEXT_STEP,
            TextSize::Smaller => self.settings.text_size - TEXT_STEP,
            TextSize::Usual => 1.0,
        };
        self.change(|settings| settings.text_size = size.clamp(SMALLEST_TEXT, LARGEST_TEXT))
    }

    /// Adds to the recent files.
    pub fn remember(&mut self, path: &Path) -> Result<(), StorageError> {
        self.change(|settings| settings.remember(path))
    }

    /// The change is made to the file as it now is, which another window may have written.
    fn change(&mut self, change: impl Fn(&mut Settings)) -> Result<(), StorageError> {
        change(&mut self.settings);
        self.apply();
        self.storage.change_settings(change)
    }

    fn apply(&self) {
        self.context.set_theme(match self.settings.theme {
            Theme::System => ThemePreference::System,
            Theme::Light => ThemePreference::Light,
            Theme::Dark => ThemePreference::Dark,
        });

        let mut zoom = 1.0;
        if self.settings.text_size.is_finite() {
            zoom = self.settings.text_size.clamp(SMALLEST_TEXT, LARGEST_TEXT);
        }
        if self.is_presenting {
            zoom *= (self.screen_height() / PRESENTING_HEIGHT).max(LEAST_PRESENTING_ZOOM);
        }
        self.context.set_zoom_factor(zoom);
    }

    fn screen_height(&self) -> f32 {
        match self.context.input(|input| input.viewport().monitor_size) {
            Some(screen) => screen.y * self.context.zoom_factor(),
            None => USUAL_SCREEN_HEIGHT,
        }
    }
}

//! The user's preferences and recent files, in `settings.ron`.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Storage, StorageError, write};
use crate::scene::format::{self, Version};
use crate::scene::{SceneError, encoding, files};

const RECENT_KEPT: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub format: Version,
    pub theme: Theme,
    pub text_size: f32,
    /// The newest first.
    pub recent: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            format: Version::default(),
            theme: Theme::default(),
            text_size: 1.0,
            recent: Vec::new(),
        }
    }
}

impl Settings {
    /// Puts a file at the head of the recent ones.
    pub fn remember(&mut self, path: &Path) {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let path = absolute.to_string_lossy().into_owned();
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(RECENT_KEPT);
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self, SceneError> {
        let mut settings: Self = format::from_text(&encoding::decode(bytes)?.text)?;
        settings.format.upgrade()?;
        Ok(settings)
    }
}

impl Storage {
    fn settings_path(&self) -> PathBuf {
        self.folder.join("settings.ron")
    }

    pub fn settings(&self) -> Result<Settings, StorageError> {
        let path = self.settings_path();
        if !path.exists() {
            return Ok(Settings::default());
        }
        let bytes = files::read(&path)?;
        Settings::from_bytes(&bytes).map_err(|cause| cause.in_file(&path).into())
    }

    /// Changes the settings as they are on disk, so that another window's changes stay. A damaged
    /// file is left alone.
    pub fn change_settings(&self, change: impl FnOnce(&mut Settings)) -> Result<(), StorageError> {
        let mut settings = self.settings()?;
        change(&mut settings);
        let text = format::to_text("Settings", &settings);
        write(&self.settings_path(), &text)
    }
}

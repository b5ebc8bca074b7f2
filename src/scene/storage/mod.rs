//! What Canard keeps between launches: the shelf of snapshots, autosaved and unsaved work, and settings.
//!
//! Each snapshot and each window's autosave is a file of its own, so two windows never write the same one.

mod summary;
#[cfg(test)]
mod tests;
mod unsaved;
mod windows;
pub mod work;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
pub use summary::Summary;
pub use unsaved::{Entry, Place};
pub use windows::{OwnFile, Resumed, delete};

use super::format::{self, Version};
use super::{Scene, files, source};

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
    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path)
            .unwrap_or_else(|_| path.to_owned())
            .to_string_lossy()
            .into_owned();
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(RECENT_KEPT);
    }
}

#[derive(Clone)]
pub struct Storage {
    folder: PathBuf,
}

/// Sorts by time, and differs between windows.
fn unique_name() -> String {
    let nanoseconds = SystemTime::UNIX_EPOCH
        .elapsed()
        .unwrap_or_default()
        .as_nanos();
    format!("{nanoseconds:020}-{}.ron", std::process::id())
}

fn create_folder_for(path: &Path) -> Result<(), String> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)
        .map_err(|error| format!("cannot create {}: {error}", folder.display()))
}

fn write(path: &Path, text: &str) -> Result<(), String> {
    create_folder_for(path)?;
    files::write(path, text.as_bytes())
}

fn modified(path: &Path) -> SystemTime {
    fs::metadata(path)
        .and_then(|metadata| metadata.modified())
        .unwrap_or(SystemTime::UNIX_EPOCH)
}

fn read_scene(path: &Path) -> Result<Scene, String> {
    Ok(source::from_bytes(path, &files::read(path)?)?
        .document
        .into_scene())
}

impl Storage {
    /// In `CANARD_HOME`, or else the system's place for application data.
    pub fn for_user() -> Self {
        let usual = || {
            dirs::data_dir()
                .unwrap_or_else(std::env::temp_dir)
                .join("canard")
        };
        Self::at(std::env::var_os("CANARD_HOME").map_or_else(usual, PathBuf::from))
    }

    pub fn at(folder: PathBuf) -> Self {
        Self { folder }
    }

    fn listing(&self, name: &str, extensions: &[&str]) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.folder.join(name))
            .into_iter()
            .flatten()
            .flatten();
        let mut paths: Vec<PathBuf> = entries
            .map(|entry| entry.path())
            .filter(|path| extensions.contains(&files::extension(path).as_str()))
            .collect();
        paths.sort_by(|a, b| b.cmp(a));
        paths
    }

    /// The snapshots, newest first. A damaged one is listed with its error.
    pub fn shelf(&self) -> Vec<(PathBuf, Result<Scene, String>)> {
        self.listing("shelf", &["ron"])
            .into_iter()
            .map(|path| (path.clone(), read_scene(&path)))
            .collect()
    }

    pub fn shelve(&self, scene: &Scene) -> Result<PathBuf, String> {
        let path = self.folder.join("shelf").join(unique_name());
        create_folder_for(&path)?;
        files::write_readable(&path, &scene.to_text())?;
        Ok(path)
    }

    /// Moves a file to the `removed` folder, from which it can still be opened.
    pub fn set_aside(&self, path: &Path) -> Result<PathBuf, String> {
        let removed = self
            .folder
            .join("removed")
            .join(path.file_name().unwrap_or_default());
        let moving = fs::create_dir_all(self.folder.join("removed"))
            .and_then(|()| fs::rename(path, &removed));
        moving
            .map(|()| removed)
            .map_err(|error| format!("cannot move {}: {error}", path.display()))
    }

    pub fn settings(&self) -> Result<Settings, String> {
        let path = self.folder.join("settings.ron");
        if !path.exists() {
            return Ok(Settings::default());
        }
        let read = files::decode(&files::read(&path)?)
            .and_then(|decoded| format::from_text::<Settings>(&decoded.text));
        read.and_then(|settings| settings.format.check().map(|()| settings))
            .map_err(|error| format!("{}: {error}", path.display()))
    }

    /// Changes the settings as they are on disk, so that another window's changes stay. A damaged file is left alone.
    pub fn change_settings(&self, change: impl FnOnce(&mut Settings)) -> Result<(), String> {
        let mut settings = self.settings()?;
        change(&mut settings);
        write(
            &self.folder.join("settings.ron"),
            &format::to_text("Settings", &settings),
        )
    }
}

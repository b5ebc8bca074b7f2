//! What Canard keeps between launches: the shelf of snapshots, autosaved work, and settings.
//!
//! Each snapshot and each window's autosave is a file of its own, so two windows never write the same one.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::format::{self, Version};
use super::lesson::Lesson;
use super::{Scene, files, source};

const AUTOSAVES_KEPT: usize = 10;
const DRAFTS: &str = "drafts";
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
        Self { format: Version::default(), theme: Theme::default(), text_size: 1.0, recent: Vec::new() }
    }
}

impl Settings {
    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).to_string_lossy().into_owned();
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(RECENT_KEPT);
    }
}

/// Work in hand that is no part of the scene. It is autosaved beside it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Drafts {
    pub format: Version,
    /// An edit of the model that does not parse.
    pub model: Option<String>,
    /// A lesson with changes that are not saved. It may be unfinished.
    pub lesson: Option<Lesson>,
    /// The lesson that is being played, and the index of its step.
    pub playing: Option<(Lesson, usize)>,
}

impl Drafts {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut drafts: Self = format::from_text(text)?;
        drafts.format.check()?;
        drafts.lesson.iter_mut().flat_map(|lesson| &mut lesson.steps).try_for_each(|step| step.scene.tidy())?;
        drafts.playing.iter_mut().try_for_each(|(lesson, _)| lesson.tidy())?;
        Ok(drafts)
    }
}

#[derive(Clone)]
pub struct Storage {
    folder: PathBuf,
    autosave: PathBuf,
}

/// Sorts by time, and differs between windows.
fn unique_name() -> String {
    let nanoseconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    format!("{nanoseconds:020}-{}.ron", std::process::id())
}

fn write(path: &Path, text: &str) -> Result<(), String> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|error| format!("cannot create {}: {error}", folder.display()))?;
    files::write(path, text.as_bytes())
}

fn read_scene(path: &Path) -> Result<Scene, String> {
    Ok(source::from_bytes(path, &files::read(path)?)?.document.into_scene())
}

impl Storage {
    /// In `CANARD_HOME`, or else the system's place for application data.
    pub fn for_user() -> Self {
        let usual = || dirs::data_dir().unwrap_or_else(std::env::temp_dir).join("canard");
        Self::at(std::env::var_os("CANARD_HOME").map_or_else(usual, PathBuf::from))
    }

    pub fn at(folder: PathBuf) -> Self {
        Self { autosave: folder.join("autosave").join(unique_name()), folder }
    }

    fn listing(&self, name: &str) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.folder.join(name)).into_iter().flatten().flatten();
        let mut paths: Vec<PathBuf> =
            entries.map(|entry| entry.path()).filter(|path| files::extension(path) == "ron").collect();
        paths.sort_by(|a, b| b.cmp(a));
        paths
    }

    /// The snapshots, newest first. A damaged one is listed with its error.
    pub fn shelf(&self) -> Vec<(PathBuf, Result<Scene, String>)> {
        self.listing("shelf").into_iter().map(|path| (path.clone(), read_scene(&path))).collect()
    }

    pub fn shelve(&self, scene: &Scene) -> Result<PathBuf, String> {
        let path = self.folder.join("shelf").join(unique_name());
        write(&path, &scene.to_text()).map(|()| path)
    }

    /// Moves a file to the `removed` folder, from which it can still be opened.
    pub fn set_aside(&self, path: &Path) -> Result<PathBuf, String> {
        let removed = self.folder.join("removed").join(path.file_name().unwrap_or_default());
        let moving = fs::create_dir_all(self.folder.join("removed")).and_then(|()| fs::rename(path, &removed));
        moving.map(|()| removed).map_err(|error| format!("cannot move {}: {error}", path.display()))
    }

    pub fn autosave(&self, scene: &Scene, drafts: &Drafts) -> Result<(), String> {
        let beside = self.autosave.with_extension(DRAFTS);
        if *drafts != Drafts::default() || beside.exists() {
            write(&beside, &format::to_text("Drafts", drafts))?;
        }
        write(&self.autosave, &scene.to_text())
    }

    /// The latest autosaved work, and a report on each later one that is damaged.
    pub fn resume(&self) -> (Option<(Scene, Drafts)>, Vec<String>) {
        let mut paths = self.listing("autosave");
        paths.sort_by_key(|path| std::cmp::Reverse(fs::metadata(path).and_then(|metadata| metadata.modified()).ok()));
        for old in paths.iter().skip(AUTOSAVES_KEPT).filter(|old| read_scene(old).is_ok()) {
            // Another window may have removed it first.
            let _ = fs::remove_file(old).and(fs::remove_file(old.with_extension(DRAFTS)));
        }
        let mut reports = Vec::new();
        let mut report = |path: &Path, error: String| {
            let kept = self.set_aside(path).map_or(String::new(), |kept| format!(" and is kept as {}", kept.display()));
            reports.push(format!("Autosaved work could not be opened{kept}. {error}"));
        };
        let resumed = paths.iter().find_map(|path| {
            let scene = read_scene(path).map_err(|error| report(path, error)).ok()?;
            let beside = path.with_extension(DRAFTS);
            let read = || Drafts::parse(&files::decode(&files::read(&beside)?)?.text);
            let drafts =
                beside.exists().then(read).and_then(|drafts| drafts.map_err(|error| report(&beside, error)).ok());
            Some((scene, drafts.unwrap_or_default()))
        });
        (resumed, reports)
    }

    pub fn settings(&self) -> Result<Settings, String> {
        let path = self.folder.join("settings.ron");
        if !path.exists() {
            return Ok(Settings::default());
        }
        let read = files::decode(&files::read(&path)?).and_then(|decoded| format::from_text::<Settings>(&decoded.text));
        read.and_then(|settings| settings.format.check().map(|()| settings))
            .map_err(|error| format!("{}: {error}", path.display()))
    }

    /// Changes the settings as they are on disk, so that another window's changes stay. A damaged file is left alone.
    pub fn change_settings(&self, change: impl FnOnce(&mut Settings)) -> Result<(), String> {
        let mut settings = self.settings()?;
        change(&mut settings);
        write(&self.folder.join("settings.ron"), &format::to_text("Settings", &settings))
    }
}

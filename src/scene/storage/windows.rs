//! The `autosave` folder: a file of work for each window, and a lock that is held while the window is open.
//!
//! Canard 1.0 wrote a scene and a file of drafts in its place. Those are read as the same work.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::Deserialize;

use super::work::{self, Attempt, Unreadable, Work};
use super::{Storage, create_folder_for, modified, unique_name, write};
use crate::scene::format::{self, Version};
use crate::scene::lesson::Lesson;
use crate::scene::{Document, Scene, files, presets};

const FOLDER: &str = "autosave";
const LOCK: &str = "lock";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Drafts {
    format: Version,
    model: Option<String>,
    lesson: Option<Lesson>,
    playing: Option<(Lesson, usize)>,
}

impl Drafts {
    fn parse(text: &str) -> Result<Self, String> {
        let drafts: Self = format::from_text(text)?;
        drafts.format.check()?;
        Ok(drafts)
    }
}

/// The autosave of this window.
pub struct OwnFile {
    path: PathBuf,
    lock: Option<File>,
}

impl OwnFile {
    pub fn new(storage: &Storage) -> Self {
        Self {
            path: storage
                .folder
                .join(FOLDER)
                .join(unique_name())
                .with_extension(work::EXTENSION),
            lock: None,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn write(&mut self, work: &Work) -> Result<(), String> {
        let path = self.path.with_extension(LOCK);
        if self.lock.is_none() || !path.exists() {
            create_folder_for(&path)?;
            let lock = File::create(&path)
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
            // Where files cannot be locked, every window counts as open, and its file is left alone.
            let _ = lock.lock();
            self.lock = Some(lock);
        }
        write(&self.path, &work.to_text())
    }
}

/// What one window has autosaved.
pub(super) struct Window {
    pub files: Vec<PathBuf>,
    pub changed: SystemTime,
}

#[derive(Default)]
pub(super) struct Reading {
    pub work: Work,
    /// The files that the work came from.
    pub sound: Vec<PathBuf>,
    pub faults: Vec<(PathBuf, Unreadable)>,
}

impl Window {
    fn lock(&self) -> PathBuf {
        self.files[0].with_extension(LOCK)
    }

    pub fn is_open(&self) -> bool {
        match File::open(self.lock()) {
            Ok(lock) => lock.try_lock_shared().is_err(),
            Err(error) => error.kind() != std::io::ErrorKind::NotFound,
        }
    }

    pub fn read(&self) -> Reading {
        let mut reading = Reading::default();
        for path in &self.files {
            match add_file(&mut reading.work, path) {
                Ok(()) => reading.sound.push(path.clone()),
                // Another window has just taken it over.
                Err(_) if !path.exists() => {}
                Err(fault) => reading.faults.push((path.clone(), fault)),
            }
        }
        reading
    }

    /// What can be deleted once the work that was read is safe elsewhere.
    fn spent_files(&self, reading: &Reading) -> Vec<PathBuf> {
        reading.sound.iter().cloned().chain([self.lock()]).collect()
    }
}

fn add_file(work: &mut Work, path: &Path) -> Result<(), Unreadable> {
    match files::extension(path).as_str() {
        "ron" => {
            let scene = work::read(path, Document::parse)?.into_scene();
            work.is_saved = work.edit.is_none() && is_preset(&scene);
            work.scene = Some(scene);
        }
        "drafts" => {
            let drafts = work::read(path, Drafts::parse)?;
            work.is_saved &= drafts.model.is_none();
            work.edit = drafts.model;
            work.writing = drafts.lesson;
            work.playing = drafts.playing.map(|(lesson, step)| Attempt {
                step,
                ..Attempt::new(lesson)
            });
        }
        _ => *work = Work::read(path)?,
    }
    Ok(())
}

fn is_preset(scene: &Scene) -> bool {
    presets::all().iter().any(|(_, preset)| preset == scene)
}

/// The work that a new window begins with.
#[derive(Default)]
pub struct Resumed {
    pub work: Work,
    /// The window that it comes from is still open, and looks after it.
    pub is_copy: bool,
    /// To be deleted once the new window has autosaved.
    pub spent_files: Vec<PathBuf>,
    /// On each later autosave that could not be opened.
    pub reports: Vec<String>,
}

impl Storage {
    /// The latest first.
    pub(super) fn windows(&self) -> Vec<Window> {
        let mut by_name: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
        for path in self.listing(FOLDER, &[work::EXTENSION, "ron", "drafts"]) {
            by_name.entry(files::stem(&path)).or_default().push(path);
        }
        let window = |files: Vec<PathBuf>| {
            let changed = files
                .iter()
                .map(|path| modified(path))
                .fold(SystemTime::UNIX_EPOCH, SystemTime::max);
            Window { files, changed }
        };
        let mut windows: Vec<Window> = by_name.into_values().rev().map(window).collect();
        windows.sort_by_key(|window| std::cmp::Reverse(window.changed));
        windows
    }

    /// The latest autosaved work that opens.
    pub fn resume(&self) -> Resumed {
        let mut reports = Vec::new();
        for window in self.windows() {
            let mut reading = window.read();
            reports.extend(
                reading
                    .faults
                    .iter()
                    .map(|(path, fault)| self.report(path, fault)),
            );
            if reading.sound.is_empty() {
                continue;
            }
            if let Err(error) = reading.work.tidy() {
                reports.push(format!(
                    "Autosaved work could not be opened, and is under File ▸ Unsaved work: {error}"
                ));
                continue;
            }
            let is_copy = window.is_open();
            let spent_files = if is_copy {
                Vec::new()
            } else {
                window.spent_files(&reading)
            };
            return Resumed {
                work: reading.work,
                is_copy,
                spent_files,
                reports,
            };
        }
        Resumed {
            reports,
            ..Resumed::default()
        }
    }

    fn report(&self, path: &Path, fault: &Unreadable) -> String {
        if let Unreadable::Damaged(_) = fault
            && let Ok(kept) = self.set_aside(path)
        {
            format!(
                "Autosaved work could not be opened and is kept as {}. {fault}",
                kept.display()
            )
        } else {
            format!("Autosaved work could not be opened and is left as it is. {fault}")
        }
    }

    /// Moves what closed windows left unsaved to the list of unsaved work.
    pub fn collect_from_closed_windows(&self) -> Result<(), String> {
        for window in self.windows().iter().filter(|window| !window.is_open()) {
            let reading = window.read();
            let spent_files = window.spent_files(&reading);
            for part in reading.work.unsaved_parts() {
                self.keep(&part, window.changed)?;
            }
            delete(&spent_files);
        }
        Ok(())
    }
}

/// A file that stays is only listed once more, and another window may have deleted it first.
pub fn delete(paths: &[PathBuf]) {
    for path in paths {
        let _ = fs::remove_file(path);
    }
}

//! The `autosave` folder: a file of work for each window, and a lock that is held while the window
//! is open. A new window resumes the latest work in it.
//!
//! Canard 1.0 wrote a scene and a file of drafts in its place. Those are read as the same work.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::Deserialize;

use super::work::{self, Attempt, Work};
use super::{Storage, StorageError, create_folder_for, modified, unique_name, write};
use crate::scene::format::{self, Version};
use crate::scene::lesson::Lesson;
use crate::scene::{Document, Scene, SceneError, files, presets};

const FOLDER: &str = "autosave";
const LOCK_EXTENSION: &str = "lock";
const SCENE_EXTENSION: &str = "ron";
const DRAFTS_EXTENSION: &str = "drafts";

/// The autosave of this window.
pub struct OwnFile {
    path: PathBuf,
    lock: Option<File>,
}

impl OwnFile {
    pub fn new(storage: &Storage) -> Self {
        let path = storage.folder.join(FOLDER).join(unique_name());
        Self {
            path: path.with_extension(work::EXTENSION),
            lock: None,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn write(&mut self, work: &Work) -> Result<(), StorageError> {
        self.hold_lock()?;
        write(&self.path, &work.to_text())
    }

    /// Takes the lock at the first write, and again if its file has been deleted.
    fn hold_lock(&mut self) -> Result<(), StorageError> {
        let path = self.path.with_extension(LOCK_EXTENSION);
        if self.lock.is_some() && path.exists() {
            return Ok(());
        }
        create_folder_for(&path)?;
        let lock = File::create(&path).map_err(|cause| SceneError::cannot_write(&path, cause))?;
        // Where files cannot be locked, every window counts as open, and its file is left alone.
        lock.lock().ok();
        self.lock = Some(lock);
        Ok(())
    }
}

/// The files that one window has autosaved.
pub(super) struct Autosave {
    pub files: Vec<PathBuf>,
    pub changed: SystemTime,
}

/// What could be read of an [`Autosave`].
#[derive(Default)]
pub(super) struct Reading {
    pub work: Work,
    /// The files that the work came from.
    pub sound_files: Vec<PathBuf>,
    pub faults: Vec<(PathBuf, StorageError)>,
}

impl Autosave {
    fn new(files: Vec<PathBuf>) -> Self {
        let times = files.iter().map(|path| modified(path));
        let changed = times.fold(SystemTime::UNIX_EPOCH, SystemTime::max);
        Self { files, changed }
    }

    fn lock_path(&self) -> PathBuf {
        self.files[0].with_extension(LOCK_EXTENSION)
    }

    fn is_window_open(&self) -> bool {
        match File::open(self.lock_path()) {
            Ok(lock) => lock.try_lock_shared().is_err(),
            Err(error) => error.kind() != ErrorKind::NotFound,
        }
    }

    pub fn read(&self) -> Reading {
        let mut reading = Reading::default();
        for path in &self.files {
            match add_file(&mut reading.work, path) {
                Ok(()) => reading.sound_files.push(path.clone()),
                // Another window has just taken it over.
                Err(_) if !path.exists() => {}
                Err(fault) => reading.faults.push((path.clone(), fault)),
            }
        }
        reading
    }

    /// What can be deleted once the work that was read is safe elsewhere.
    fn spent_files(&self, reading: &Reading) -> Vec<PathBuf> {
        let mut files = reading.sound_files.clone();
        files.push(self.lock_path());
        files
    }
}

/// What Canard 1.0 autosaved beside the scene.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Drafts {
    format: Version,
    model: Option<String>,
    lesson: Option<Lesson>,
    playing: Option<(Lesson, usize)>,
}

impl Drafts {
    fn parse(text: &str) -> Result<Self, SceneError> {
        let mut drafts: Self = format::from_text(text)?;
        drafts.format.upgrade()?;
        Ok(drafts)
    }
}

fn add_file(work: &mut Work, path: &Path) -> Result<(), StorageError> {
    match files::extension(path).as_str() {
        SCENE_EXTENSION => {
            let scene = work::read_with(path, Document::parse)?.into_scene();
            work.is_saved = work.edit.is_none() && is_preset(&scene);
            work.scene = Some(scene);
        }
        DRAFTS_EXTENSION => {
            let drafts = work::read_with(path, Drafts::parse)?;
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
    /// A notice on each later autosave that could not be opened.
    pub reports: Vec<String>,
}

impl Storage {
    /// The latest first.
    pub(super) fn autosaves(&self) -> Vec<Autosave> {
        let extensions = [work::EXTENSION, SCENE_EXTENSION, DRAFTS_EXTENSION];
        let mut by_window: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
        for path in self.listing(FOLDER, &extensions) {
            by_window.entry(files::stem(&path)).or_default().push(path);
        }

        let mut autosaves: Vec<_> = by_window.into_values().rev().map(Autosave::new).collect();
        autosaves.sort_by_key(|autosave| Reverse(autosave.changed));
        autosaves
    }

    /// The latest autosaved work that opens.
    pub fn resume(&self) -> Resumed {
        let mut resumed = Resumed::default();
        for autosave in self.autosaves() {
            let mut reading = autosave.read();
            for (path, fault) in &reading.faults {
                resumed.reports.push(self.handle_unreadable(path, fault));
            }
            if reading.sound_files.is_empty() {
                continue;
            }
            if let Err(error) = reading.work.tidy() {
                resumed.reports.push(format!(
                    "Autosaved work could not be opened, and is under File ▸ Unsaved work: {error}"
                ));
                continue;
            }

            resumed.is_copy = autosave.is_window_open();
            if !resumed.is_copy {
                resumed.spent_files = autosave.spent_files(&reading);
            }
            resumed.work = reading.work;
            break;
        }
        resumed
    }

    /// Sets a damaged file aside, leaves one that may be sound, and returns the notice for it.
    fn handle_unreadable(&self, path: &Path, fault: &StorageError) -> String {
        if let StorageError::DamagedWork { .. } = fault
            && let Ok(new_path) = self.set_aside(path)
        {
            let new_path = new_path.display();
            format!("Autosaved work could not be opened and is kept as {new_path}. {fault}")
        } else {
            format!("Autosaved work could not be opened and is left as it is. {fault}")
        }
    }

    /// Moves what closed windows left unsaved to the list of unsaved work.
    pub fn collect_from_closed_windows(&self) -> Result<(), StorageError> {
        for autosave in self.autosaves() {
            if autosave.is_window_open() {
                continue;
            }
            let reading = autosave.read();
            let spent_files = autosave.spent_files(&reading);
            for part in reading.work.unsaved_parts() {
                self.keep(&part, autosave.changed)?;
            }
            delete(&spent_files);
        }
        Ok(())
    }
}

/// Failures are ignored: a file that stays is only listed once more, and another window may have
/// deleted it first.
pub fn delete(paths: &[PathBuf]) {
    for path in paths {
        fs::remove_file(path).ok();
    }
}

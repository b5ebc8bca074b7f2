//! The `unsaved` folder: work that something else took the place of. Nothing in it expires.
//!
//! A file is named after its contents, so the same work is kept once, however many windows keep it.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::summary::Summary;
use super::work::{self, Work};
use super::{Storage, StorageError, modified, write};
use crate::solve::fingerprint;

const FOLDER: &str = "unsaved";

/// Where a piece of unsaved work is.
#[derive(Clone, Debug)]
pub enum Place {
    ThisWindow,
    OtherWindow(Box<Work>),
    /// It could not be written yet.
    Memory(Box<Work>),
    File(PathBuf),
}

/// One piece of work in the list of unsaved work.
#[derive(Clone, Debug)]
pub struct Entry {
    pub place: Place,
    pub changed: SystemTime,
    /// Or why the file cannot be read.
    pub summary: Result<Summary, StorageError>,
}

impl Entry {
    fn of_file(path: PathBuf, summary: Result<Summary, StorageError>) -> Self {
        Self {
            changed: modified(&path),
            place: Place::File(path),
            summary,
        }
    }
}

impl Storage {
    /// Where this work is, if it has been kept.
    pub fn path_for(&self, work: &Work) -> PathBuf {
        self.path_for_text(&work.to_text())
    }

    fn path_for_text(&self, text: &str) -> PathBuf {
        let name = format!("{:016x}.{}", fingerprint(text), work::EXTENSION);
        self.folder.join(FOLDER).join(name)
    }

    /// Adds work to the folder, with the time at which it was last `changed`.
    pub fn keep(&self, work: &Work, changed: SystemTime) -> Result<(), StorageError> {
        let text = work.to_text();
        let path = self.path_for_text(&text);
        write(&path, &text)?;

        // The time only orders the list, so a failure to set it does no harm.
        if let Ok(file) = File::options().write(true).open(&path) {
            file.set_modified(changed).ok();
        }
        Ok(())
    }

    /// All unsaved work, each piece once: this window's, and then the rest with the latest first.
    ///
    /// This window holds `current` and autosaves it to `own_file`. It has yet to keep `unwritten`.
    pub fn unsaved(&self, own_file: &Path, current: Work, unwritten: Vec<Work>) -> Vec<Entry> {
        let mut list = List::default();
        let now = SystemTime::now();
        list.add(self, current, now, |_| Place::ThisWindow);
        for work in unwritten.into_iter().rev() {
            list.add(self, work, now, Place::Memory);
        }

        let mut faults = Vec::new();
        for autosave in self.autosaves() {
            if autosave.files != [own_file] {
                let reading = autosave.read();
                list.add(self, reading.work, autosave.changed, Place::OtherWindow);
                faults.extend(reading.faults);
            }
        }

        let List { mut entries, paths } = list;
        for path in self.listing(FOLDER, &[work::EXTENSION]) {
            if paths.contains(&path) {
                continue;
            }
            match Work::read(&path) {
                Ok(work) => entries.push(Entry::of_file(path, Ok(Summary::of(&work)))),
                Err(fault) => faults.push((path, fault)),
            }
        }
        for (path, fault) in faults {
            entries.push(Entry::of_file(path, Err(fault)));
        }

        entries.sort_by_key(|entry| {
            let is_elsewhere = !matches!(entry.place, Place::ThisWindow);
            (is_elsewhere, Reverse(entry.changed))
        });
        entries
    }
}

/// The entries for the work that windows hold.
#[derive(Default)]
struct List {
    entries: Vec<Entry>,
    /// Where each entry's work would be kept. The same work has the same path.
    paths: HashSet<PathBuf>,
}

impl List {
    /// Adds the unsaved parts of `work` that are not listed yet.
    fn add(
        &mut self,
        storage: &Storage,
        work: Work,
        changed: SystemTime,
        place: fn(Box<Work>) -> Place,
    ) {
        for part in work.unsaved_parts() {
            let is_new = self.paths.insert(storage.path_for(&part));
            if is_new {
                self.entries.push(Entry {
                    summary: Ok(Summary::of(&part)),
                    changed,
                    place: place(Box::new(part)),
                });
            }
        }
    }
}

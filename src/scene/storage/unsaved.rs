//! The `unsaved` folder: work that something else took the place of. Nothing in it expires.
//!
//! A file is named after its contents, so the same work is kept once, however many windows keep it.

use std::collections::HashSet;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::summary::Summary;
use super::work::{self, Work};
use super::{Storage, modified, write};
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

#[derive(Clone, Debug)]
pub struct Entry {
    pub place: Place,
    pub changed: SystemTime,
    /// Or why the file cannot be read.
    pub summary: Result<Summary, String>,
}

impl Storage {
    fn path_for_text(&self, text: &str) -> PathBuf {
        self.folder
            .join(FOLDER)
            .join(format!("{:016x}.{}", fingerprint(text), work::EXTENSION))
    }

    /// Where this work is, if it has been kept.
    pub fn path_for(&self, work: &Work) -> PathBuf {
        self.path_for_text(&work.to_text())
    }

    pub fn keep(&self, work: &Work, changed: SystemTime) -> Result<(), String> {
        let text = work.to_text();
        let path = self.path_for_text(&text);
        write(&path, &text)?;
        // The time only orders the list.
        let _ = File::options()
            .write(true)
            .open(&path)
            .and_then(|file| file.set_modified(changed));
        Ok(())
    }

    /// All unsaved work, each piece once: this window's, and then the rest with the latest first.
    pub fn unsaved(&self, own_file: &Path, in_hand: Work, unwritten: Vec<Work>) -> Vec<Entry> {
        let (mut entries, mut listed) = (Vec::new(), HashSet::new());
        let mut add = |work: Work, changed, place: fn(Box<Work>) -> Place| {
            for part in work.unsaved_parts() {
                if listed.insert(self.path_for(&part)) {
                    entries.push(Entry {
                        summary: Ok(Summary::of(&part)),
                        changed,
                        place: place(Box::new(part)),
                    });
                }
            }
        };
        let now = SystemTime::now();
        add(in_hand, now, |_| Place::ThisWindow);
        for work in unwritten.into_iter().rev() {
            add(work, now, Place::Memory);
        }
        let mut faults = Vec::new();
        for window in self
            .windows()
            .iter()
            .filter(|window| window.files != [own_file])
        {
            let reading = window.read();
            add(reading.work, window.changed, Place::OtherWindow);
            faults.extend(reading.faults);
        }
        for path in self
            .listing(FOLDER, &[work::EXTENSION])
            .into_iter()
            .filter(|path| !listed.contains(path))
        {
            match Work::read(&path) {
                Ok(work) => entries.push(Entry::of_file(path, Ok(Summary::of(&work)))),
                Err(fault) => faults.push((path, fault)),
            }
        }
        entries.extend(
            faults
                .into_iter()
                .map(|(path, fault)| Entry::of_file(path, Err(fault.to_string()))),
        );
        entries.sort_by_key(|entry| {
            (
                !matches!(entry.place, Place::ThisWindow),
                std::cmp::Reverse(entry.changed),
            )
        });
        entries
    }
}

impl Entry {
    fn of_file(path: PathBuf, summary: Result<Summary, String>) -> Self {
        Self {
            changed: modified(&path),
            place: Place::File(path),
            summary,
        }
    }
}

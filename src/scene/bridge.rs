//! The forms with `String` errors, until their callers have moved.
// BRIDGE
#![allow(dead_code, unused_imports)]

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::lesson::{Lesson, Step};
use super::storage::work::Work;
use super::storage::{OwnFile, Settings, Storage, StorageError};
use super::table::{Conventions, Question, Table, TableError};
use super::{Document, Overlay, Scene, SceneError, View};
use crate::language::Model;
use crate::solve::{Problem, System};

type Old<T> = Result<T, String>;

impl From<SceneError> for String {
    fn from(error: SceneError) -> Self {
        error.to_string()
    }
}
impl From<StorageError> for String {
    fn from(error: StorageError) -> Self {
        error.to_string()
    }
}
pub mod files {
    use super::{Old, Path};
    pub use crate::scene::encoding::with_unix_line_ends;
    use crate::scene::encoding::{self, Decoded};
    use crate::scene::files::{read_v2, write_readable_v2, write_v2};
    pub fn read(path: &Path) -> Old<Vec<u8>> {
        Ok(read_v2(path)?)
    }
    pub fn decode(bytes: &[u8]) -> Old<Decoded> {
        Ok(encoding::decode(bytes)?)
    }
    pub fn write(path: &Path, bytes: &[u8]) -> Old<()> {
        Ok(write_v2(path, bytes)?)
    }
    pub fn write_readable(path: &Path, text: &str) -> Old<()> {
        Ok(write_readable_v2(path, text)?)
    }
}
pub mod source {
    use super::{Old, Path};
    use crate::scene::source::{Opened, from_bytes_v2, open_v2};
    pub fn open(path: &Path) -> Old<Opened> {
        Ok(open_v2(path)?)
    }
    pub fn from_bytes(path: &Path, bytes: &[u8]) -> Old<Opened> {
        Ok(from_bytes_v2(path, bytes)?)
    }
}
impl Scene {
    pub fn system(&self) -> Old<Arc<System>> {
        Ok(self.system_v2()?)
    }
    pub fn problem(&self, system: &Arc<System>) -> Old<Problem> {
        Ok(self.problem_v2(system)?)
    }
    pub fn assign(&mut self, system: &Arc<System>, name: &str, text: &str) -> Old<()> {
        Ok(self.assign_v2(system, name, text)?)
    }
    pub fn further_starts(&self, own: &Problem) -> Old<Vec<Problem>> {
        Ok(self.further_starts_v2(own)?)
    }
    pub fn overlay_problem(
        &self,
        overlay: &Overlay,
        own: &Problem,
        system: &Arc<System>,
    ) -> Old<Problem> {
        Ok(self.overlay_problem_v2(overlay, own, system)?)
    }
    pub fn adopt(&mut self, text: &str, earlier: &Model, system: &Arc<System>) {
        self.adopt_v2(text, earlier, system, crate::views::suits)
    }
}
impl Document {
    pub fn parse(text: &str) -> Old<Self> {
        Ok(Self::parse_v2(text)?)
    }
}
impl Lesson {
    pub fn check(&self) -> Old<()> {
        Ok(self.check_v2()?)
    }
}
impl Step {
    pub fn check(&self) -> Old<()> {
        Ok(self.check_v2()?)
    }
}
impl Work {
    pub fn tidy(&mut self) -> Old<()> {
        Ok(self.tidy_v2()?)
    }
}
impl OwnFile {
    pub fn write(&mut self, work: &Work) -> Old<()> {
        Ok(self.write_v2(work)?)
    }
}
impl Storage {
    pub fn shelf(&self) -> Vec<(PathBuf, Old<Scene>)> {
        let old = |(path, scene): (_, Result<_, StorageError>)| (path, scene.map_err(String::from));
        self.shelf_v2().into_iter().map(old).collect()
    }
    pub fn shelve(&self, scene: &Scene) -> Old<PathBuf> {
        Ok(self.shelve_v2(scene)?)
    }
    pub fn set_aside(&self, path: &Path) -> Old<PathBuf> {
        Ok(self.set_aside_v2(path)?)
    }
    pub fn settings(&self) -> Old<Settings> {
        Ok(self.settings_v2()?)
    }
    pub fn change_settings(&self, change: impl FnOnce(&mut Settings)) -> Old<()> {
        Ok(self.change_settings_v2(change)?)
    }
    pub fn keep(&self, work: &Work, changed: SystemTime) -> Old<()> {
        Ok(self.keep_v2(work, changed)?)
    }
}
pub struct OldTableError {
    pub message: String,
    pub question: Option<Question>,
}
impl std::fmt::Debug for OldTableError {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}
impl Table {
    pub fn read(
        bytes: &[u8],
        conventions: Conventions,
    ) -> Result<(Self, Vec<String>), OldTableError> {
        Self::read_v2(bytes, conventions).map_err(|error| OldTableError {
            message: error.to_string(),
            question: error.question(),
        })
    }
}

//! The `shelf` folder: snapshots that the user keeps without naming a file.

use std::path::{Path, PathBuf};

use super::{Storage, StorageError, create_folder_for, unique_name};
use crate::scene::{Scene, files, source};

const FOLDER: &str = "shelf";

impl Storage {
    /// The snapshots, newest first. A damaged one is listed with its error.
    pub fn shelf(&self) -> Vec<(PathBuf, Result<Scene, StorageError>)> {
        let mut snapshots = Vec::new();
        for path in self.listing(FOLDER, &["ron"]) {
            let scene = read_scene(&path);
            snapshots.push((path, scene));
        }
        snapshots
    }

    /// Adds a snapshot, and returns its file.
    pub fn shelve(&self, scene: &Scene) -> Result<PathBuf, StorageError> {
        let path = self.folder.join(FOLDER).join(unique_name());
        create_folder_for(&path)?;
        files::write_readable(&path, &scene.to_text())?;
        Ok(path)
    }
}

fn read_scene(path: &Path) -> Result<Scene, StorageError> {
    let bytes = files::read(path)?;
    let opened = source::from_bytes(path, &bytes)?;
    Ok(opened.document.into_scene())
}

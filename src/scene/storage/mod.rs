//! What Canard keeps between launches, in one folder of the user's.
//!
//! - `settings`: preferences and recent files.
//! - `shelf`: snapshots.
//! - `work`: all that a window holds, as one value. `summary` describes it in a list.
//! - `autosave`: the work of each window, and what a new window resumes.
//! - `unsaved`: work that something else took the place of.
//!
//! Each snapshot and each window's autosave is a file of its own, so two windows never write the
//! same one.

mod autosave;
mod error;
mod settings;
mod shelf;
mod summary;
#[cfg(test)]
mod tests;
mod unsaved;
pub mod work;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

pub use self::autosave::{OwnFile, delete};
pub use self::error::StorageError;
pub use self::settings::{Settings, Theme};
pub use self::summary::Summary;
pub use self::unsaved::{Entry, Place};
use super::files;

/// The folder that holds it all. Each module adds the methods for its part.
#[derive(Clone)]
pub struct Storage {
    folder: PathBuf,
}

impl Storage {
    /// In `CANARD_HOME`, or else the system's place for application data.
    pub fn for_user() -> Self {
        if let Some(home) = std::env::var_os("CANARD_HOME") {
            return Self::at(home.into());
        }
        let application_data = dirs::data_dir().unwrap_or_else(std::env::temp_dir);
        Self::at(application_data.join("canard"))
    }

    pub fn at(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Moves a file to the `removed` folder, from which it can still be opened.
    pub fn set_aside(&self, path: &Path) -> Result<PathBuf, StorageError> {
        let cannot_move = |cause| StorageError::CannotMove {
            path: path.to_owned(),
            cause: Arc::new(cause),
        };
        let folder = self.folder.join("removed");
        let new_path = folder.join(path.file_name().unwrap_or_default());
        fs::create_dir_all(&folder).map_err(cannot_move)?;
        fs::rename(path, &new_path).map_err(cannot_move)?;
        Ok(new_path)
    }

    /// The files of a subfolder that have one of these extensions, in descending order of name.
    fn listing(&self, subfolder: &str, extensions: &[&str]) -> Vec<PathBuf> {
        let Ok(entries) = fs::read_dir(self.folder.join(subfolder)) else {
            return Vec::new();
        };
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| extensions.contains(&files::extension(path).as_str()));
        paths.sort_by(|a, b| b.cmp(a));
        paths
    }
}

/// A file name that sorts by time, and differs between windows.
fn unique_name() -> String {
    let since_epoch = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    format!("{:020}-{}.ron", since_epoch.as_nanos(), std::process::id())
}

fn create_folder_for(path: &Path) -> Result<(), StorageError> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|cause| StorageError::CannotCreateFolder {
        folder: folder.to_owned(),
        cause: Arc::new(cause),
    })
}

fn write(path: &Path, text: &str) -> Result<(), StorageError> {
    create_folder_for(path)?;
    files::write(path, text.as_bytes())?;
    Ok(())
}

/// When a file was last changed. One that does not say counts as the oldest.
fn modified(path: &Path) -> SystemTime {
    fs::metadata(path)
        .and_then(|metadata| metadata.modified())
        .unwrap_or(SystemTime::UNIX_EPOCH)
}

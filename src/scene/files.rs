//! The one place where users' files are read and written.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;

use super::SceneError;
use crate::limits;

/// The bytes of a file, up to the limit on its size.
pub fn read(path: &Path) -> Result<Vec<u8>, SceneError> {
    let limit = limits::FILE_BYTES as u64;
    let too_large = || SceneError::TooLargeToRead {
        path: path.to_owned(),
    };
    if fs::metadata(path).is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large());
    }

    // A pipe or a device states no size, so the reading itself is limited too.
    let cannot_read = |cause| SceneError::CannotRead {
        path: path.to_owned(),
        cause: Arc::new(cause),
    };
    let mut file = File::open(path).map_err(cannot_read)?.take(limit + 1);
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map_err(cannot_read)?;
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_large());
    }
    Ok(bytes)
}

/// Writes a file so that a failure at any point leaves the old one whole.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), SceneError> {
    // A symbolic link stays, and the file that it points to is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let written = match fs::metadata(&target).ok() {
        // A pipe or a device cannot be replaced, only written to.
        Some(existing) if !existing.is_file() => fs::write(&target, bytes),
        Some(existing) if existing.permissions().readonly() => {
            return Err(SceneError::ReadOnly {
                path: path.to_owned(),
            });
        }
        existing => write_and_rename(&target, bytes, existing),
    };
    written.map_err(|cause| SceneError::cannot_write(path, cause))
}

/// Writes a temporary file beside `target`, which then takes its name and its permissions.
fn write_and_rename(target: &Path, bytes: &[u8], existing: Option<Metadata>) -> io::Result<()> {
    let folder = match target.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    // A missing folder is reported here, without the name of a temporary file in the message.
    fs::metadata(folder)?;

    let mut temporary = tempfile::Builder::new()
        .prefix(".canard-")
        .make_in(folder, |path| File::create_new(path))?;
    temporary.write_all(bytes)?;
    if let Some(existing) = existing {
        let permissions = existing.permissions();
        temporary.as_file().set_permissions(permissions)?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(target).map_err(|failed| failed.error)?;
    Ok(())
}

/// Writes a file that is to be opened again, and so refuses what [`read`] would.
pub fn write_readable(path: &Path, text: &str) -> Result<(), SceneError> {
    if text.len() > limits::FILE_BYTES {
        return Err(SceneError::TooLargeToWrite {
            path: path.to_owned(),
        });
    }
    write(path, text.as_bytes())
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

/// The file's name without its extension.
pub fn stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

//! Why something that Canard keeps between launches cannot be read or written.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::scene::SceneError;

#[derive(Clone, Debug, thiserror::Error)]
pub enum StorageError {
    #[error("cannot create {folder}: {cause}")]
    CannotCreateFolder {
        folder: PathBuf,
        cause: Arc<io::Error>,
    },
    #[error("cannot move {path}: {cause}")]
    CannotMove {
        path: PathBuf,
        cause: Arc<io::Error>,
    },
    /// The system would not hand over a file of work, which may well be sound.
    #[error("{path}: {cause}")]
    InaccessibleWork {
        path: PathBuf,
        cause: Arc<io::Error>,
    },
    /// A file of work is from a newer Canard, and may well be sound.
    #[error("{path}: {cause}")]
    NewerWork { path: PathBuf, cause: SceneError },
    #[error("{path}: {cause}")]
    DamagedWork { path: PathBuf, cause: SceneError },
    #[error(transparent)]
    Scene(#[from] SceneError),
}

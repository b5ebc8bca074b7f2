//! The file that the document came from: where Save writes, and whether another program has changed
//! it.
//!
//! A thread polls the file's time and length.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use crate::scene::Scene;
use crate::worker::{self, lock};

const WATCH_INTERVAL: Duration = Duration::from_millis(400);

/// One name for all the paths that lead to a file.
pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

#[derive(Clone, Copy, PartialEq)]
struct Version {
    modified: SystemTime,
    length: u64,
}

impl Version {
    fn of(path: &Path) -> Option<Self> {
        let metadata = std::fs::metadata(path).ok()?;
        Some(Self {
            modified: metadata.modified().ok()?,
            length: metadata.len(),
        })
    }
}

struct Watched {
    path: PathBuf,
    version: Option<Version>,
    has_changed: bool,
}

impl Watched {
    /// True if the file has changed since the last look. One that is gone has not.
    fn poll(&mut self) -> bool {
        let version = Version::of(&self.path);
        if version.is_none() || version == self.version {
            return false;
        }
        self.version = version;
        self.has_changed = true;
        true
    }
}

/// Where Save writes, and the opened scene that the file belongs to.
struct SaveTarget {
    path: PathBuf,
    baseline: Scene,
}

pub struct FileLink {
    target: Option<SaveTarget>,
    watched: Arc<Mutex<Option<Watched>>>,
}

impl FileLink {
    /// `notify` is called when the file has changed.
    pub fn new(notify: impl Fn() + Send + 'static) -> Self {
        let watched: Arc<Mutex<Option<Watched>>> = Arc::default();
        let weak = Arc::downgrade(&watched);
        worker::spawn("file watcher", move || {
            while let Some(watched) = weak.upgrade() {
                if lock(&watched).as_mut().is_some_and(Watched::poll) {
                    notify();
                }
                std::thread::sleep(WATCH_INTERVAL);
            }
        });
        Self {
            target: None,
            watched,
        }
    }

    /// Reloads from this file from now on. Save writes to it while `baseline` is the opened scene.
    pub fn follow(&mut self, path: &Path, baseline: Option<Scene>) {
        self.target = baseline.map(|baseline| SaveTarget {
            path: path.to_owned(),
            baseline,
        });
        self.watch(path);
    }

    pub fn forget(&mut self) {
        self.target = None;
        *lock(&self.watched) = None;
    }

    /// Save must ask for a path from now on.
    pub fn stop_saving(&mut self) {
        self.target = None;
    }

    /// The file now belongs to this opened scene.
    pub fn rebase(&mut self, baseline: &Scene) {
        if let Some(target) = &mut self.target {
            target.baseline.clone_from(baseline);
        }
    }

    pub fn baseline_mut(&mut self) -> Option<&mut Scene> {
        self.target.as_mut().map(|target| &mut target.baseline)
    }

    /// Undo may have gone back to another scene, which must not replace this file's.
    pub fn path_for(&self, baseline: &Scene) -> Option<&Path> {
        let target = self.target.as_ref()?;
        (target.baseline == *baseline).then_some(&target.path)
    }

    pub fn is_following(&self, path: &Path) -> bool {
        lock(&self.watched)
            .as_ref()
            .is_some_and(|watched| canonical(&watched.path) == canonical(path))
    }

    /// A file that the window itself has just written needs no reloading.
    pub fn overlook_change(&mut self, path: &Path) {
        if self.is_following(path) {
            self.watch(path);
        }
    }

    /// The file, if it has changed since this was last asked.
    pub fn take_changed(&mut self) -> Option<PathBuf> {
        let mut watched = lock(&self.watched);
        let watched = watched.as_mut()?;
        std::mem::take(&mut watched.has_changed).then(|| watched.path.clone())
    }

    fn watch(&mut self, path: &Path) {
        *lock(&self.watched) = Some(Watched {
            path: path.to_owned(),
            version: Version::of(path),
            has_changed: false,
        });
    }
}

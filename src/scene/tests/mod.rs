//! What users store comes back whole, and damaged files do no harm.

mod damage;
mod editing;
mod files;
mod formats;

use std::path::{Path, PathBuf};

use super::{Document, Scene, source};
use crate::solve::Problem;

/// One of the files that the first release wrote. They are never changed.
pub(super) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures/format-1")
        .join(name)
}

pub(super) fn open_fixture(name: &str) -> Document {
    source::open(&fixture(name)).unwrap().document
}

pub(super) fn problem_of(scene: &Scene) -> Problem {
    scene.problem(&scene.system().unwrap()).unwrap()
}

fn reopened(scene: &Scene) -> Scene {
    Document::parse(&scene.to_text()).unwrap().into_scene()
}

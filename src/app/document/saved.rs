//! What is known to be safe outside the window: in a file, on the shelf or among the presets.

use std::path::{Path, PathBuf};

use super::file_link::canonical;
use crate::scene::Scene;

/// Anything older counts as unsaved, which loses nothing.
const REMEMBERED: usize = 50;

struct Known {
    file: Option<PathBuf>,
    /// `None` if only a model's text is there.
    scene: Option<Scene>,
    text: String,
}

#[derive(Default)]
pub struct Saved {
    known: Vec<Known>,
}

/// Playback is not an edit.
fn at_rest(scene: &Scene) -> Scene {
    Scene {
        moment: None,
        ..scene.clone()
    }
}

impl Saved {
    /// With a file, this takes the place of what that file held.
    pub fn add_scene(&mut self, file: Option<&Path>, scene: &Scene) {
        self.add(file, Some(at_rest(scene)), &scene.model);
    }

    pub fn add_text(&mut self, file: Option<&Path>, text: &str) {
        self.add(file, None, text);
    }

    fn add(&mut self, file: Option<&Path>, scene: Option<Scene>, text: &str) {
        let file = file.map(canonical);
        if file.is_some() {
            self.known.retain(|known| known.file != file);
        }
        let text = text.to_owned();
        self.known.insert(0, Known { file, scene, text });
        self.known.truncate(REMEMBERED);
    }

    pub fn scenes_mut(&mut self) -> impl Iterator<Item = &mut Scene> {
        self.known
            .iter_mut()
            .filter_map(|known| known.scene.as_mut())
    }

    pub fn has_scene(&self, scene: &Scene) -> bool {
        let scene = Some(at_rest(scene));
        self.known.iter().any(|known| known.scene == scene)
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.known.iter().any(|known| known.text == text)
    }
}

//! From a scene to its figures and its status sentence.

use std::sync::Arc;

use crate::compute::Jobs;
pub use crate::figure::Picture;
use crate::figure::Studio;
use crate::scene::Scene;
use crate::solve::{Cancel, System};

#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct PictureError(pub String);

#[derive(Clone, Copy, Default)]
pub struct RenderOptions {
    pub hides_outcome: bool,
    pub is_draft: bool,
    pub skips_status: bool,
}

#[derive(Default)]
pub struct Renderer(Studio);

impl Renderer {
    pub fn with_jobs(jobs: Box<dyn Jobs>) -> Self {
        Self(Studio::with_jobs(jobs))
    }

    pub fn render(
        &mut self,
        scene: &Scene,
        system: &Arc<System>,
        options: RenderOptions,
        cancel: &Cancel,
    ) -> Result<Picture, PictureError> {
        self.0.hides_outcome = options.hides_outcome;
        self.0.is_draft = options.is_draft;
        self.0.skips_status = options.skips_status;
        self.0.picture(scene, system, cancel).map_err(PictureError)
    }
}

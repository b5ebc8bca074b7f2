//! Makes the pictures of a scene, reusing whatever a change has not touched.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::comparison::{self, Differences};
use super::status::{self, Status};
use crate::analyze::fate::Verdict;
use crate::compute::{Cache, Context, Jobs, Quality};
use crate::figure::{Aspect, Figure, Findings, FoundExplosion, Landmark};
use crate::scene::{FirstPicture, Scene, SceneError, Tile, View};
use crate::solve::{Cancel, System};
use crate::views;

#[derive(Clone, Default)]
pub struct Picture {
    pub views: Vec<View>,
    /// One for each view.
    pub figures: Vec<Arc<Figure>>,
    pub arrangement: Option<Tile>,
    pub comparison: Option<Arc<Differences>>,
    /// What was chosen for a scene that awaited it.
    pub first_picture: Option<FirstPicture>,
    pub status: String,
    /// The status is of an earlier setting.
    pub is_status_stale: bool,
    /// Where the scene's own orbit ends, once that is known.
    pub verdict: Option<Arc<Verdict>>,
    pub landmarks: Vec<Landmark>,
    pub explosion: Option<FoundExplosion>,
    pub horizon: f64,
    /// No slow work is outstanding.
    pub is_complete: bool,
    pub elapsed: Duration,
}

/// Why there is no picture at all. The fault of one view is written in its figure instead.
#[derive(Clone, Debug, thiserror::Error)]
pub enum PictureError {
    #[error(transparent)]
    Scene(#[from] SceneError),
}

#[derive(Clone, Copy, Default)]
pub struct RenderOptions {
    /// A prediction is open, so orbits and their fate are left out.
    pub hides_outcome: bool,
    /// A drag is under way, so long orbits may be as rough as a screen allows.
    pub is_draft: bool,
    /// Only the figures are wanted.
    pub skips_status: bool,
    /// The figures of the other views may be left blank.
    pub only_view: Option<usize>,
}

/// By default it does slow work on the spot, so that each picture is complete.
#[derive(Default)]
pub struct Renderer {
    cache: Cache,
}

impl Renderer {
    pub fn with_jobs(jobs: Box<dyn Jobs>) -> Self {
        Self {
            cache: Cache::with_jobs(jobs),
        }
    }

    pub fn render(
        &mut self,
        scene: &Scene,
        system: &Arc<System>,
        options: RenderOptions,
        cancel: &Cancel,
    ) -> Result<Picture, PictureError> {
        let began = Instant::now();
        let problem = scene.problem(system)?.with_cancel(cancel);
        let awaits_first_picture = scene.awaits_first_picture();
        let scene = &*scene.with_first_picture(&problem);
        let views = scene.views(&system.model);

        let place = scene.comparison.as_ref().map(|it| it.place);
        let own_views = comparison::views_of(&views, place.unwrap_or(0));

        let mut context = Context::new(&self.cache, scene, problem);
        context.hides_outcome = options.hides_outcome;
        context.family_sources = views::family_sources(&own_views, &system.model);
        if options.is_draft {
            context.quality = Quality::Draft;
        }

        let wants_status = !options.skips_status && !options.hides_outcome;
        let (figures, findings, comparison) = match place {
            Some(place) => comparison::draw(&context, place, &views, wants_status)?,
            None => draw_all(&context, &views, options.only_view),
        };
        let mut status = Status::default();
        if wants_status {
            status = status::of(&context, &findings);
            if let Some(comparison) = &comparison {
                status.text = format!("{}: {}", comparison.own_name(), status.text);
            }
        }
        let horizon = context.horizon;
        let is_chosen = awaits_first_picture && !scene.awaits_first_picture();
        let first_picture = is_chosen.then(|| scene.first_picture.clone()).flatten();
        let is_complete = !self.cache.is_waiting();
        self.cache.end_picture();

        Ok(Picture {
            views,
            figures: figures.into_iter().map(Arc::new).collect(),
            comparison: comparison.map(Arc::new),
            arrangement: scene.arrangement.clone(),
            first_picture,
            status: status.text,
            is_status_stale: status.is_stale,
            verdict: status.verdict,
            landmarks: findings.landmarks,
            explosion: findings.explosion,
            horizon,
            is_complete,
            elapsed: began.elapsed(),
        })
    }
}

fn draw_all(
    context: &Context,
    views: &[View],
    only: Option<usize>,
) -> (Vec<Figure>, Findings, Option<Differences>) {
    let mut figures = Vec::new();
    let mut all_findings = Findings::default();
    for (index, view) in views.iter().enumerate() {
        if only.is_some_and(|only| only != index) {
            figures.push(Figure::new("", Aspect::Any));
            continue;
        }
        let (figure, findings) = views::draw(context, index, view);
        figures.push(figure);
        all_findings.merge(findings);
    }
    (figures, all_findings, None)
}

//! The link to the worker: what has been asked of it, and the latest picture.

use std::sync::Arc;
use std::time::Instant;

use super::session::Session;
use crate::analyze::Scale;
use crate::figure::Picture;
use crate::scene::Scene;
use crate::solve::System;
use crate::worker::{Request, Worker};

/// A picture that is behind for less than this is not worth dimming.
const PATIENCE_SECONDS: f32 = 0.3;

pub struct Live {
    worker: Worker,
    context: egui::Context,
    pub picture: Arc<Picture>,
    /// Why the picture could not be brought up to date.
    pub fault: Option<String>,
    asked: Option<(Scene, bool, bool)>,
    serial: u64,
    answered: u64,
    waiting_since: Instant,
    /// The first request for the present system, and that system.
    system: Option<(u64, Arc<System>)>,
    /// Set during each frame of a drag.
    pub is_dragging: bool,
    /// The axes of each view when the drag began.
    held: Vec<Option<[Scale; 2]>>,
}

pub fn poses_same_problem(one: &Scene, other: &Scene) -> bool {
    one.model == other.model
        && one.values == other.values
        && one.ties == other.ties
        && one.tolerance == other.tolerance
}

fn drawn_scene(session: &Session) -> Scene {
    let mut scene = session.scene.clone();
    // A flow's moment is marked on the figures as they are; a map's decides what its cobweb shows.
    scene.moment = scene
        .moment
        .filter(|_| session.problem.model().is_discrete())
        .map(f64::floor);
    scene
}

impl Live {
    pub fn new(context: &egui::Context) -> Self {
        let own = context.clone();
        Self {
            worker: Worker::new(move || own.request_repaint()),
            context: context.clone(),
            picture: Arc::default(),
            fault: None,
            asked: None,
            serial: 0,
            answered: 0,
            waiting_since: Instant::now(),
            system: None,
            is_dragging: false,
            held: Vec::new(),
        }
    }

    /// Asks for a new picture if anything that it depends on has changed; true if so.
    pub fn request(&mut self, session: &Session, hides_outcome: bool) -> bool {
        let is_draft = std::mem::take(&mut self.is_dragging);
        if !is_draft {
            self.held.clear();
        } else if self.held.is_empty() && self.is_of_this_model() {
            self.held = self
                .picture
                .figures
                .iter()
                .map(|figure| (figure.marks.len() > 1).then_some(figure.scales))
                .collect();
        }
        let mut scene = drawn_scene(session);
        for (view, scales) in scene
            .views
            .iter_mut()
            .zip(&self.held)
            .filter_map(|(view, held)| Some((view, (*held)?)))
        {
            (0..2).for_each(|axis| {
                _ = view
                    .axis_mut(axis)
                    .range
                    .get_or_insert(scales[axis].range())
            });
        }
        let wanted = (scene, hides_outcome, is_draft);
        if self.asked.as_ref() == Some(&wanted) {
            return false;
        }
        if self.is_current() {
            self.waiting_since = Instant::now();
        }
        let system = session.problem.system.clone();
        self.serial = self.worker.submit(Request {
            scene: wanted.0.clone(),
            system: system.clone(),
            hides_outcome,
            is_draft,
        });
        if self
            .system
            .as_ref()
            .is_none_or(|(_, known)| !Arc::ptr_eq(known, &system))
        {
            self.system = Some((self.serial, system));
        }
        self.asked = Some(wanted);
        true
    }

    /// What is asked for this scene when no drag is under way.
    pub fn final_request(session: &Session, hides_outcome: bool) -> Request {
        Request {
            scene: drawn_scene(session),
            system: session.problem.system.clone(),
            hides_outcome,
            is_draft: false,
        }
    }

    pub fn is_working_on(&self, request: &Request) -> bool {
        let is_asked = self
            .asked
            .as_ref()
            .is_some_and(|(scene, hides_outcome, is_draft)| {
                *scene == request.scene
                    && *hides_outcome == request.hides_outcome
                    && *is_draft == request.is_draft
            });
        is_asked && self.fault.is_none()
    }

    pub fn finished_picture(&self, request: &Request) -> Option<Arc<Picture>> {
        (self.is_working_on(request) && self.is_complete()).then(|| self.picture.clone())
    }

    /// The picture, if it is of the scene's problem as that stands now, even within the frame that changed it.
    pub fn picture_of(&self, session: &Session) -> Option<&Picture> {
        let (asked, ..) = self.asked.as_ref()?;
        (self.is_current() && poses_same_problem(asked, &session.scene)).then_some(&self.picture)
    }

    /// Takes the latest picture. Returns any word from the worker about itself.
    pub fn receive(&mut self) -> Option<&'static str> {
        if let Some(reply) = self.worker.take() {
            (self.answered, self.waiting_since) = (reply.serial, Instant::now());
            self.fault = reply
                .picture
                .map(|picture| self.picture = Arc::new(picture))
                .err();
        }
        if self.answered != self.serial {
            // A thread that hangs asks for no frame, and is noticed only in one.
            self.context.request_repaint_after_secs(1.0);
        }
        self.worker.news()
    }

    /// Whether the picture is of the scene as it is now.
    pub fn is_current(&self) -> bool {
        self.answered == self.serial && self.fault.is_none()
    }

    pub fn is_complete(&self) -> bool {
        self.is_current() && self.picture.is_complete
    }

    /// Whether the picture's quantities are those of the present model.
    pub fn is_of_this_model(&self) -> bool {
        self.fault.is_none()
            && self
                .system
                .as_ref()
                .is_some_and(|(first, _)| self.answered >= *first)
    }

    /// Whether the picture is so far behind that it must be dimmed.
    pub fn is_stale(&self) -> bool {
        let remaining = PATIENCE_SECONDS - self.waiting_since.elapsed().as_secs_f32();
        if !self.is_current() && remaining > 0.0 {
            self.context.request_repaint_after_secs(remaining);
        }
        self.fault.is_some() || (!self.is_current() && remaining <= 0.0)
    }
}

//! The link to the worker: what has been asked of it, and the latest picture.

use std::sync::Arc;
use std::time::Instant;

use crate::analyze::Scale;
use crate::app::document::Document;
use crate::language::Time;
use crate::picture::Picture;
use crate::scene::Scene;
use crate::worker::{Request, Worker, WorkerError};

/// A picture that is behind for less than this is not worth dimming.
const SECONDS_BEFORE_DIMMING: f32 = 0.3;
/// A thread that hangs asks for no frame and is noticed only in one, so one is asked for this
/// often.
const SECONDS_BETWEEN_CHECKS: f32 = 1.0;

pub fn poses_same_problem(one: &Scene, other: &Scene) -> bool {
    one.model == other.model
        && one.values == other.values
        && one.ties == other.ties
        && one.tolerance == other.tolerance
}

/// What is asked for this document when no drag is under way.
pub fn final_request(document: &Document) -> Request {
    let mut scene = document.scene().clone();
    scene.moment = match document.problem().model().time() {
        // The window marks the moment on the figures as they are.
        Time::Continuous => None,
        // The moment decides how much of a cobweb is drawn.
        Time::Discrete => scene.moment.map(f64::floor),
    };
    Request {
        scene,
        system: document.problem().system.clone(),
        hides_outcome: document.hides_outcome(),
        is_draft: false,
    }
}

/// The system is made from the scene's model, and so is not compared.
fn is_same_request(one: &Request, other: &Request) -> bool {
    one.scene == other.scene
        && one.hides_outcome == other.hides_outcome
        && one.is_draft == other.is_draft
}

pub struct Live {
    pub picture: Arc<Picture>,
    /// Why the picture could not be brought up to date.
    pub error: Option<WorkerError>,
    worker: Worker,
    context: egui::Context,
    asked: Option<Request>,
    /// The serial numbers of the last request, and of the last one that was answered.
    serial: u64,
    answered: u64,
    /// That of the first request for the present system.
    first_of_system: u64,
    waiting_since: Instant,
    is_dragging: bool,
    /// The axes of each view when the drag began.
    held_axes: Vec<Option<[Scale; 2]>>,
}

impl Live {
    pub fn new(context: &egui::Context) -> Self {
        let own = context.clone();
        Self {
            picture: Arc::default(),
            error: None,
            worker: Worker::new(move || own.request_repaint()),
            context: context.clone(),
            asked: None,
            serial: 0,
            answered: 0,
            first_of_system: 0,
            waiting_since: Instant::now(),
            is_dragging: false,
            held_axes: Vec::new(),
        }
    }

    /// Makes this frame's request a draft with still axes. A drag must say so in each frame.
    pub fn note_drag(&mut self) {
        self.is_dragging = true;
    }

    /// Asks for a new picture if anything that it depends on has changed; true if so.
    pub fn request(&mut self, document: &Document) -> bool {
        let mut request = final_request(document);
        request.is_draft = std::mem::take(&mut self.is_dragging);
        if request.is_draft {
            self.hold_axes(&mut request.scene);
        } else {
            self.held_axes.clear();
        }
        if self.has_asked(&request) {
            return false;
        }

        if self.is_current() {
            self.waiting_since = Instant::now();
        }
        self.serial = self.worker.submit(request.clone());
        let has_same_system = |asked: &Request| Arc::ptr_eq(&asked.system, &request.system);
        if !self.asked.as_ref().is_some_and(has_same_system) {
            self.first_of_system = self.serial;
        }
        self.asked = Some(request);
        true
    }

    /// Takes the latest picture. Returns any notice from the worker about itself.
    pub fn receive(&mut self) -> Option<&'static str> {
        if let Some(response) = self.worker.take_response() {
            self.answered = response.serial;
            self.waiting_since = Instant::now();
            match response.picture {
                Ok(picture) => {
                    self.picture = Arc::new(picture);
                    self.error = None;
                }
                Err(error) => self.error = Some(error),
            }
        }
        if self.answered != self.serial {
            self.context
                .request_repaint_after_secs(SECONDS_BETWEEN_CHECKS);
        }
        self.worker.take_notice()
    }

    pub fn is_working_on(&self, request: &Request) -> bool {
        self.has_asked(request) && self.error.is_none()
    }

    pub fn finished_picture(&self, request: &Request) -> Option<Arc<Picture>> {
        (self.is_working_on(request) && self.is_complete()).then(|| self.picture.clone())
    }

    /// The picture, if it is of this scene's problem, even within the frame that changed that.
    pub fn picture_of(&self, scene: &Scene) -> Option<&Arc<Picture>> {
        let asked = self.asked.as_ref()?;
        (self.is_current() && poses_same_problem(&asked.scene, scene)).then_some(&self.picture)
    }

    /// Whether the picture answers the last request.
    pub fn is_current(&self) -> bool {
        self.answered == self.serial && self.error.is_none()
    }

    /// Whether its slow work is finished too.
    pub fn is_complete(&self) -> bool {
        self.is_current() && self.picture.is_complete
    }

    /// Whether the picture's quantities are those of the present model.
    pub fn is_of_this_model(&self) -> bool {
        self.error.is_none() && self.asked.is_some() && self.answered >= self.first_of_system
    }

    /// Whether the picture is so far behind that it must be dimmed.
    pub fn is_stale(&self) -> bool {
        if self.is_current() {
            return false;
        }
        let remaining = SECONDS_BEFORE_DIMMING - self.waiting_since.elapsed().as_secs_f32();
        if remaining > 0.0 {
            self.context.request_repaint_after_secs(remaining);
        }
        self.error.is_some() || remaining <= 0.0
    }

    fn has_asked(&self, request: &Request) -> bool {
        self.asked
            .as_ref()
            .is_some_and(|asked| is_same_request(asked, request))
    }

    /// Gives the axes that would fit themselves the ranges that they had when the drag began.
    fn hold_axes(&mut self, scene: &mut Scene) {
        if self.held_axes.is_empty() && self.is_of_this_model() {
            for figure in &self.picture.figures {
                let has_content = figure.marks.len() > 1;
                self.held_axes.push(has_content.then_some(figure.scales));
            }
        }
        for (view, held) in scene.views.iter_mut().zip(&self.held_axes) {
            let Some(scales) = held else {
                continue;
            };
            for (axis, scale) in scales.iter().enumerate() {
                view.axis_mut(axis).range.get_or_insert(scale.range());
            }
        }
    }
}

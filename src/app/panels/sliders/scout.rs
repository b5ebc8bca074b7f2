//! Finds out, in the background, at which parameter the explosion is worth a prominent button.
//!
//! Only the search itself can tell, and it may take a second for each parameter. So it runs while
//! the pictures are finished, gives way as soon as they are not, and stops at its first find.

use std::sync::mpsc::{Receiver, TryRecvError, channel};

use egui::Context;

use crate::analyze::Scale;
use crate::analyze::continuation::explosion;
use crate::app::state::State;
use crate::solve::{Cancel, Problem, fingerprint};
use crate::worker::{catch_panic, spawn_slow};

/// The parameters after these keep their small button.
const MOST_CANDIDATES: usize = 16;

#[derive(Default)]
pub struct Scout {
    /// Stands for the scene and the model that the rest is about.
    subject: u64,
    /// It stays while the sliders move, so that the button does not come and go under the pointer.
    found: Option<usize>,
    /// Stands for the values and ranges with which none was found.
    fruitless: Option<u64>,
    search: Option<Search>,
}

/// Dropping it cancels the work.
struct Search {
    setting: u64,
    cancel: Cancel,
    result: Receiver<Option<usize>>,
}

impl Drop for Search {
    fn drop(&mut self) {
        self.cancel.now();
    }
}

impl Scout {
    /// The first parameter that is known to have an explosion within its slider's range.
    pub fn leading_parameter(&mut self, context: &Context, state: &State) -> Option<usize> {
        let problem = state.document.problem();
        if !problem.model().abilities().has_slow_manifold || state.document.player().is_some() {
            *self = Self::default();
            return None;
        }
        let subject = fingerprint((state.document.generation(), &state.document.scene().model));
        if subject != self.subject {
            *self = Self::default();
            self.subject = subject;
        }

        if self.found.is_none() {
            let is_finished =
                state.live.picture_of(state.document.scene()).is_some() && state.live.is_complete();
            if !is_finished {
                self.search = None;
            } else if !context.input(|input| input.pointer.any_down()) {
                self.look(context, state);
            }
        }
        self.found
    }

    fn look(&mut self, context: &Context, state: &State) {
        let problem = state.document.problem();
        let candidates = candidates(state);
        let landmarks = &state.live.picture.landmarks;
        let is_marked = |param: usize| {
            let mut explosions = landmarks.iter().filter(|landmark| landmark.kind.is_none());
            explosions.any(|landmark| landmark.quantity == param)
        };
        self.found = candidates
            .iter()
            .map(|&(param, _)| param)
            .find(|&param| is_marked(param));

        let setting = fingerprint((problem, &candidates));
        if self.found.is_some() || self.fruitless == Some(setting) {
            self.search = None;
            return;
        }
        self.search.take_if(|search| search.setting != setting);
        let search = self
            .search
            .get_or_insert_with(|| Search::begin(context, problem, candidates, setting));
        self.found = match search.result.try_recv() {
            Ok(found) => found,
            Err(TryRecvError::Empty) => return,
            Err(TryRecvError::Disconnected) => None,
        };
        self.fruitless = Some(setting);
        self.search = None;
    }
}

/// The parameters that a slider can move, each with its range. The featured ones come first.
fn candidates(state: &State) -> Vec<(usize, Scale)> {
    let scene = state.document.scene();
    let problem = state.document.problem();
    let params = 0..problem.model().param_count;
    let mut params: Vec<usize> = params.filter(|&param| !problem.is_tied(param)).collect();
    params.sort_by_key(|&param| {
        let place = scene
            .featured
            .iter()
            .position(|name| name == problem.name(param));
        place.unwrap_or(usize::MAX)
    });
    params.truncate(MOST_CANDIDATES);
    let with_scale = |param| (param, scene.full_scale(problem, param));
    params.into_iter().map(with_scale).collect()
}

impl Search {
    fn begin(
        context: &Context,
        problem: &Problem,
        candidates: Vec<(usize, Scale)>,
        setting: u64,
    ) -> Self {
        let cancel = Cancel::default();
        let problem = problem.with_cancel(&cancel);
        let context = context.clone();
        let (sender, result) = channel();
        spawn_slow("explosion scout", move || {
            let explodes = |&(param, scale): &(usize, Scale)| {
                let search = || explosion::find(&problem, param, scale);
                !problem.cancel.is_due() && matches!(catch_panic(search), Ok(Ok(Ok(_))))
            };
            let found = candidates.into_iter().find(explodes);
            if sender.send(found.map(|(param, _)| param)).is_ok() {
                context.request_repaint();
            }
        });
        Self {
            setting,
            cancel,
            result,
        }
    }
}

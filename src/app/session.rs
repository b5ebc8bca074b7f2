//! The scene being edited, with its problem and its undo history.

use std::sync::Arc;

use super::history::{Direction, History, Stamp};
use crate::scene::{Scene, View, presets};
use crate::solve::{Problem, System};

/// Keys, typing and scrolling within this many seconds of each other are one step.
const PAUSE: f64 = 0.7;

/// What undo returns to.
pub struct State {
    scene: Scene,
    baseline: Scene,
}

pub struct Session {
    pub scene: Scene,
    /// The scene as it was opened, which resets return to.
    pub baseline: Scene,
    /// Of the scene at the end of the last frame.
    pub problem: Problem,
    /// The text that the problem's system was made from.
    compiled: String,
    /// The scene after the last finished step.
    committed: Scene,
    history: History<State>,
    continues_until: f64,
}

impl Session {
    pub fn new(scene: Scene) -> Self {
        let posed = |scene: Scene| Some((scene.problem(&scene.system().ok()?).ok()?, scene));
        let (problem, mut scene) = posed(scene)
            .or_else(|| posed(presets::scene(presets::OPENING)?))
            .expect("the opening preset is valid");
        scene.views = scene.views(problem.model());
        let (baseline, committed, compiled) = (scene.clone(), scene.clone(), scene.model.clone());
        Self {
            scene,
            baseline,
            problem,
            compiled,
            committed,
            history: History::default(),
            continues_until: 0.0,
        }
    }

    /// Replaces the scene, as one step that can be undone.
    pub fn load(&mut self, scene: Scene) {
        self.commit();
        self.scene = scene;
        self.sync();
        self.commit();
        self.baseline = self.scene.clone();
    }

    /// Goes to a scene that has a history of its own, so that undo cannot lead back from it.
    /// `changed` is what has been made of that scene so far.
    pub fn enter(&mut self, baseline: Scene, changed: Option<Scene>, history: History<State>) {
        self.load(baseline);
        if let Some(scene) = changed {
            self.history = History::default();
            self.scene = scene;
            self.sync();
            self.commit();
            if history.is_empty() {
                // Undo then leads to the scene as it was given.
                return;
            }
        }
        self.history = history;
    }

    /// Hands over the history that leads to the present scene.
    pub fn take_history(&mut self) -> History<State> {
        self.commit();
        std::mem::take(&mut self.history)
    }

    /// Hands over the history, with the present scene as its last step.
    pub fn take_history_with_present(&mut self) -> History<State> {
        let mut history = self.take_history();
        history.record(State {
            scene: self.scene.clone(),
            baseline: self.baseline.clone(),
        });
        history
    }

    /// Lets undo go on into a history that was handed over.
    pub fn rejoin(&mut self, earlier: History<State>) {
        self.history.prepend(earlier);
    }

    /// The scene, if it is not as it was opened.
    pub fn changed_scene(&self) -> Option<Scene> {
        let unmoved = Scene {
            moment: self.baseline.moment,
            ..self.scene.clone()
        };
        (unmoved != self.baseline).then_some(unmoved)
    }

    /// Takes a system that has already been made from the scene's model.
    pub fn use_system(&mut self, system: &Arc<System>) {
        if let Ok(problem) = self.scene.problem(system) {
            (self.problem, self.compiled) = (problem, self.scene.model.clone());
        }
    }

    /// Brings the problem up to date. A change that poses no problem is taken back.
    pub fn sync(&mut self) {
        let system = if self.compiled == self.scene.model {
            Ok(self.problem.system.clone())
        } else {
            self.scene.system()
        };
        match system.and_then(|system| self.scene.problem(&system)) {
            Ok(problem) => (self.problem, self.compiled) = (problem, self.scene.model.clone()),
            Err(_) if self.scene != self.committed => {
                self.scene = self.committed.clone();
                self.sync();
            }
            Err(_) => {}
        }
        if self.scene.views.is_empty() {
            self.scene.views = View::defaults(self.problem.model());
        }
    }

    /// Joins this change to the next, if that comes soon.
    pub fn continues(&mut self, now: f64) {
        self.continues_until = now + PAUSE;
    }

    /// Returns how long it is until an open step can be closed.
    pub fn end_frame(&mut self, now: f64, is_mid_gesture: bool) -> Option<f64> {
        self.sync();
        if !is_mid_gesture && now >= self.continues_until {
            self.commit();
        }
        (now < self.continues_until).then_some(self.continues_until - now)
    }

    fn has_changed(&mut self) -> bool {
        // Playback is not an edit.
        self.committed.moment = self.scene.moment;
        self.committed != self.scene
    }

    fn commit(&mut self) {
        if self.has_changed() {
            let scene = std::mem::replace(&mut self.committed, self.scene.clone());
            self.history.record(State {
                scene,
                baseline: self.baseline.clone(),
            });
        }
    }

    /// When the step that lies in this direction was taken, if there is one.
    pub fn next_step(&mut self, direction: Direction) -> Option<Stamp> {
        match (direction, self.has_changed()) {
            (Direction::Back, true) => Some(Stamp::now()),
            (Direction::Forward, true) => None,
            (_, false) => self.history.next_step(direction),
        }
    }

    /// Undoes or redoes one step.
    pub fn travel(&mut self, direction: Direction) {
        self.commit();
        let mut state = State {
            scene: self.scene.clone(),
            baseline: self.baseline.clone(),
        };
        self.history.travel(direction, &mut state);
        self.committed = state.scene.clone();
        self.scene = state.scene;
        self.baseline = state.baseline;
        self.sync();
    }

    /// The scene at which undoing began, once more than its settings have been undone. The next change drops it.
    pub fn undone_work(&self) -> Option<&Scene> {
        let State { scene, baseline } = self.history.furthest()?;
        let is_more = scene.model != self.scene.model
            || scene.data != self.scene.data
            || *baseline != self.baseline;
        is_more.then_some(scene)
    }

    pub fn set(&mut self, quantity: usize, value: f64) {
        if value.is_finite() {
            self.scene.set(self.problem.name(quantity), value);
        }
    }

    /// Whether a quantity is as it was when the scene was opened.
    pub fn is_at_baseline(&self, name: &str) -> bool {
        let declared = self
            .problem
            .model()
            .quantity(name)
            .map(|index| &self.problem.model().quantities[index])
            .filter(|quantity| quantity.tie.is_none());
        let value = |scene: &Scene| {
            scene
                .values
                .get(name)
                .copied()
                .or(declared.map(|quantity| quantity.default))
        };
        value(&self.scene) == value(&self.baseline)
            && self.scene.ties.get(name) == self.baseline.ties.get(name)
    }

    pub fn reset(&mut self, name: &str) {
        self.scene.values.remove(name);
        self.scene.ties.remove(name);
        self.scene.values.extend(
            self.baseline
                .values
                .get(name)
                .map(|&value| (name.to_owned(), value)),
        );
        self.scene.ties.extend(
            self.baseline
                .ties
                .get(name)
                .map(|tie| (name.to_owned(), tie.clone())),
        );
        self.scene
            .sliders
            .get_mut(name)
            .into_iter()
            .for_each(|slider| {
                slider.magnified = self
                    .baseline
                    .sliders
                    .get(name)
                    .map_or(Vec::new(), |first| first.magnified.clone())
            });
    }
}

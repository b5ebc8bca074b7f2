//! The scene being edited, with its problem and its undo history.

use std::sync::Arc;

use crate::scene::{Scene, View, presets};
use crate::solve::{Problem, System};

const MOST_UNDO_STEPS: usize = 200;
/// Keys, typing and scrolling within this many seconds of each other are one step.
const PAUSE: f64 = 0.7;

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
    past: Vec<(Scene, Scene)>,
    future: Vec<(Scene, Scene)>,
    continues_until: f64,
}

impl Session {
    pub fn new(scene: Scene) -> Self {
        let posed = |scene: Scene| Some((scene.problem(&scene.system().ok()?).ok()?, scene));
        let (problem, mut scene) =
            posed(scene).or_else(|| posed(presets::scene(presets::OPENING)?)).expect("the opening preset is valid");
        scene.views = scene.views(problem.model());
        let (baseline, committed, compiled) = (scene.clone(), scene.clone(), scene.model.clone());
        Self {
            scene,
            baseline,
            problem,
            compiled,
            committed,
            past: Vec::new(),
            future: Vec::new(),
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

    /// Takes a system that has already been made from the scene's model.
    pub fn use_system(&mut self, system: &Arc<System>) {
        if let Ok(problem) = self.scene.problem(system) {
            (self.problem, self.compiled) = (problem, self.scene.model.clone());
        }
    }

    /// Brings the problem up to date. A change that poses no problem is taken back.
    pub fn sync(&mut self) {
        let system =
            if self.compiled == self.scene.model { Ok(self.problem.system.clone()) } else { self.scene.system() };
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
            self.past.push((std::mem::replace(&mut self.committed, self.scene.clone()), self.baseline.clone()));
            self.past.drain(..self.past.len().saturating_sub(MOST_UNDO_STEPS));
            self.future.clear();
        }
    }

    pub fn can_travel(&mut self, is_back: bool) -> bool {
        if is_back {
            !self.past.is_empty() || self.has_changed()
        } else {
            !self.future.is_empty() && !self.has_changed()
        }
    }

    /// Undoes or redoes one step.
    pub fn travel(&mut self, is_back: bool) {
        self.commit();
        let (from, to) = if is_back { (&mut self.past, &mut self.future) } else { (&mut self.future, &mut self.past) };
        if let Some((scene, baseline)) = from.pop() {
            self.committed = scene.clone();
            to.push((std::mem::replace(&mut self.scene, scene), std::mem::replace(&mut self.baseline, baseline)));
            self.sync();
        }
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
        let value = |scene: &Scene| scene.values.get(name).copied().or(declared.map(|quantity| quantity.default));
        value(&self.scene) == value(&self.baseline) && self.scene.ties.get(name) == self.baseline.ties.get(name)
    }

    pub fn reset(&mut self, name: &str) {
        self.scene.values.remove(name);
        self.scene.ties.remove(name);
        self.scene.values.extend(self.baseline.values.get(name).map(|&value| (name.to_owned(), value)));
        self.scene.ties.extend(self.baseline.ties.get(name).map(|tie| (name.to_owned(), tie.clone())));
        self.scene.sliders.get_mut(name).into_iter().for_each(|slider| {
            slider.magnified = self.baseline.sliders.get(name).map_or(Vec::new(), |first| first.magnified.clone())
        });
    }
}

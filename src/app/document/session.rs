//! The scene being edited, with its problem and its undo history.
//!
//! No edit records an undo step itself. At the end of a frame the scene is compared with the last
//! committed one, so all that happens in one drag, or in one burst of keys, is one step.

use std::sync::Arc;

use super::history::{Direction, History, Stamp};
use crate::scene::{Scene, SceneError, presets};
use crate::solve::{Problem, System};

/// Keys, typing and scrolling within this many seconds of each other are one step.
const PAUSE: f64 = 0.7;

/// What undo returns to.
pub struct Checkpoint {
    scene: Scene,
    baseline: Scene,
}

pub struct Session {
    pub scene: Scene,
    /// The scene as it was opened, which resets return to.
    pub baseline: Scene,
    /// Of the scene at the last [`Self::sync`].
    pub problem: Problem,
    /// The text that the problem's system was made from.
    compiled: String,
    /// The scene after the last finished step.
    committed: Scene,
    history: History<Checkpoint>,
    continues_until: f64,
}

fn problem_of(scene: &Scene) -> Result<Problem, SceneError> {
    scene.problem(&scene.system()?)
}

/// Playback is not an edit, so scenes are compared at the same moment.
fn at_moment_of(scene: &Scene, other: &Scene) -> Scene {
    Scene {
        moment: other.moment,
        ..scene.clone()
    }
}

impl Session {
    pub fn on_opening_preset() -> Self {
        let mut scene = presets::scene(presets::OPENING).expect("the opening preset exists");
        let problem = problem_of(&scene).expect("the opening preset is valid");
        scene.ensure_views(problem.model());
        Self {
            baseline: scene.clone(),
            problem,
            compiled: scene.model.clone(),
            committed: scene.clone(),
            scene,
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
        // The same scene makes no step, but an undo must still keep it, and not what redo led to.
        self.history.forget_future();
        self.baseline = self.scene.clone();
    }

    /// Goes to a scene that has a history of its own, so that undo cannot lead back from it.
    /// `changed` is what has been made of that scene so far.
    pub fn enter(&mut self, baseline: Scene, changed: Option<Scene>, history: History<Checkpoint>) {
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
    pub fn take_history(&mut self) -> History<Checkpoint> {
        self.commit();
        std::mem::take(&mut self.history)
    }

    /// Hands over the history, with the present scene as its last step.
    pub fn take_history_with_present(&mut self) -> History<Checkpoint> {
        let mut history = self.take_history();
        history.record(self.checkpoint());
        history
    }

    /// Lets undo go on into a history that was handed over.
    pub fn rejoin(&mut self, earlier: History<Checkpoint>) {
        self.history.prepend(earlier);
    }

    /// The scene, if it is not as it was opened.
    pub fn changed_scene(&self) -> Option<Scene> {
        let scene = at_moment_of(&self.scene, &self.baseline);
        (scene != self.baseline).then_some(scene)
    }

    /// Takes a system that has already been made from the scene's model.
    pub fn use_system(&mut self, system: &Arc<System>) {
        if let Ok(problem) = self.scene.problem(system) {
            self.take_problem(problem);
        }
    }

    /// Brings the problem up to date. A change that poses no problem is taken back.
    pub fn sync(&mut self) {
        let posed = if self.compiled == self.scene.model {
            self.scene.problem(&self.problem.system)
        } else {
            problem_of(&self.scene)
        };
        if let Ok(problem) = posed {
            self.take_problem(problem);
        } else if self.scene != self.committed {
            self.scene = self.committed.clone();
            self.sync();
        }

        self.scene.ensure_views(self.problem.model());
    }

    /// The scene, and the copies that it is compared with.
    pub fn scenes_mut(&mut self) -> impl Iterator<Item = &mut Scene> {
        [&mut self.scene, &mut self.baseline, &mut self.committed].into_iter()
    }

    /// Joins this change to the next, if that comes soon.
    pub fn continue_step(&mut self, now: f64) {
        self.continues_until = now + PAUSE;
    }

    /// Returns how long it is until an open step can be closed.
    pub fn end_frame(&mut self, now: f64, is_mid_gesture: bool) -> Option<f64> {
        self.sync();
        self.committed.moment = self.scene.moment;
        if now < self.continues_until {
            return Some(self.continues_until - now);
        }
        if !is_mid_gesture {
            self.commit();
        }
        None
    }

    /// When the step that lies in this direction was taken, if there is one.
    pub fn next_step(&self, direction: Direction) -> Option<Stamp> {
        if !self.has_changed() {
            return self.history.next_step(direction);
        }
        match direction {
            Direction::Back => Some(Stamp::now()),
            Direction::Forward => None,
        }
    }

    /// Undoes or redoes one step.
    pub fn travel(&mut self, direction: Direction) {
        self.commit();
        let mut checkpoint = self.checkpoint();
        self.history.travel(direction, &mut checkpoint);
        self.committed = checkpoint.scene.clone();
        self.scene = checkpoint.scene;
        self.baseline = checkpoint.baseline;
        self.sync();
    }

    /// The scene at which undoing began, once more than its settings have been undone. The next
    /// change drops it.
    pub fn undone_work(&self) -> Option<&Scene> {
        let Checkpoint { scene, baseline } = self.history.furthest()?;
        let is_more = scene.model != self.scene.model
            || scene.data != self.scene.data
            || *baseline != self.baseline;
        is_more.then_some(scene)
    }

    pub fn is_at_baseline(&self, name: &str) -> bool {
        let model = self.problem.model();
        let declared = model.quantity(name).map(|index| &model.quantities[index]);
        let default = match declared {
            Some(quantity) if quantity.tie.is_none() => Some(quantity.default),
            _ => None,
        };
        let value = |scene: &Scene| scene.values.get(name).copied().or(default);
        value(&self.scene) == value(&self.baseline)
            && self.scene.ties.get(name) == self.baseline.ties.get(name)
    }

    fn take_problem(&mut self, problem: Problem) {
        self.problem = problem;
        self.compiled.clone_from(&self.scene.model);
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            scene: self.scene.clone(),
            baseline: self.baseline.clone(),
        }
    }

    fn has_changed(&self) -> bool {
        // This is asked several times in each frame, so a copy is made only during playback.
        if self.committed.moment == self.scene.moment {
            self.committed != self.scene
        } else {
            at_moment_of(&self.committed, &self.scene) != self.scene
        }
    }

    pub fn commit(&mut self) {
        self.committed.moment = self.scene.moment;
        if self.has_changed() {
            let scene = std::mem::replace(&mut self.committed, self.scene.clone());
            self.history.record(Checkpoint {
                scene,
                baseline: self.baseline.clone(),
            });
        }
    }
}

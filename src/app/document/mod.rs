//! The user's work: the scene, the model's text in the editor, and the lessons being played and
//! written.
//!
//! The scene is private to this folder. Panels read it through a shared reference and ask for a
//! [`Change`], which [`Document::apply`] makes. [`Document::end_frame`] then closes the undo step
//! and autosaves, whatever the change was. Everything that replaces the scene goes through
//! `put_away`, which keeps unsaved work.
//!
//! - `change`: the changes that can be asked for.
//! - `edit`: those that stay within the scene. `comparison`: those of compared snapshots.
//! - `session`, `history`: the scene with its problem, and undo.
//! - `first_picture`: what the worker chooses for a scene that names no views.
//! - `draft`, `revert`: the text in the editor.
//! - `player`: the lesson being played. `lesson_draft`: the one being written.
//! - `work`, `saved`, `autosave`: what is unsaved, and how it is kept and restored.
//! - `files`, `file_link`: what opening, saving and reloading do to the document.

mod autosave;
mod change;
mod comparison;
mod draft;
mod edit;
mod file_link;
mod files;
mod first_picture;
mod history;
mod lesson_draft;
mod player;
mod revert;
mod saved;
mod session;
mod work;

use egui::{Context, Id};

use self::autosave::Autosave;
pub use self::autosave::AutosaveError;
pub use self::change::{AuthorChange, Change, DraftChange, LessonChange};
pub use self::comparison::{ComparisonChange, ComparisonMode};
pub use self::draft::Draft;
pub use self::edit::Edit;
use self::file_link::FileLink;
pub use self::files::{Reloaded, SceneToSave};
pub use self::history::{Direction, Stamp};
pub use self::lesson_draft::LessonDraft;
pub use self::player::Player;
use self::saved::Saved;
use self::session::Session;
pub use self::work::UNSAVED_LIST;
use crate::scene::Scene;
use crate::scene::storage::Storage;
use crate::solve::Problem;

/// What the rest of the window must know of a change.
pub enum Event {
    /// Something to tell the user in passing.
    Remark(String),
    /// The work on show has made room for other work.
    PutAway,
    /// Another scene is on show, so whatever was going on in the last one must end.
    NewScene,
    /// Undo or redo has changed the scene.
    Travelled,
    AutosaveFailed(AutosaveError),
    AutosaveResumed,
}

pub struct Document {
    session: Session,
    /// `None` while the editor is closed.
    draft: Option<Draft>,
    player: Option<Player>,
    lesson_draft: LessonDraft,
    saved: Saved,
    autosave: Autosave,
    is_autosave_failing: bool,
    file: FileLink,
    /// The field whose typing is in the undo step that is open.
    typed_in: Option<Id>,
    generation: u64,
    events: Vec<Event>,
}

impl Document {
    /// Begins on the opening preset.
    pub fn new(context: &Context, storage: &Storage) -> Self {
        let session = Session::on_opening_preset();
        let mut saved = Saved::default();
        saved.add_scene(None, &session.scene);

        let repaint = || {
            let context = context.clone();
            move || context.request_repaint()
        };
        Self {
            session,
            draft: None,
            player: None,
            lesson_draft: LessonDraft::default(),
            saved,
            autosave: Autosave::new(storage, repaint()),
            is_autosave_failing: false,
            file: FileLink::new(repaint()),
            typed_in: None,
            generation: 0,
            events: Vec::new(),
        }
    }

    pub fn scene(&self) -> &Scene {
        &self.session.scene
    }

    /// The scene as it was opened, which resets return to.
    pub fn baseline(&self) -> &Scene {
        &self.session.baseline
    }

    /// The problem that the scene posed at the end of the last frame, or at the last
    /// [`Self::sync`].
    pub fn problem(&self) -> &Problem {
        &self.session.problem
    }

    /// Whether a quantity is as it was when the scene was opened.
    pub fn is_at_baseline(&self, name: &str) -> bool {
        self.session.is_at_baseline(name)
    }

    pub fn draft(&self) -> Option<&Draft> {
        self.draft.as_ref()
    }

    /// Text in the editor that is in no scene, and so in no undo step.
    pub fn faulty_edit(&self) -> Option<&str> {
        self.draft.as_ref().and_then(Draft::faulty_text)
    }

    /// What must be added to any message that the scene has been stored.
    pub fn omission(&self) -> &'static str {
        if self.faulty_edit().is_some() {
            ", without the edit that has a fault"
        } else {
            ""
        }
    }

    pub fn player(&self) -> Option<&Player> {
        self.player.as_ref()
    }

    /// Whether a student has yet to predict what the orbit does.
    pub fn hides_outcome(&self) -> bool {
        self.player.as_ref().is_some_and(Player::awaits_prediction)
    }

    pub fn lesson_draft(&self) -> &LessonDraft {
        &self.lesson_draft
    }

    pub fn is_autosave_failing(&self) -> bool {
        self.is_autosave_failing
    }

    /// Counts the scenes that have been chosen, so that a late result for one cannot reach the
    /// next.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Whether there is a step to undo or redo, in the scene or in the lesson being written.
    pub fn can_travel(&self, direction: Direction) -> bool {
        self.session.next_step(direction).is_some()
            || self.lesson_draft.next_step(direction).is_some()
    }

    /// `now` is the frame's time in seconds.
    pub fn apply(&mut self, change: Change, now: f64) {
        self.follow_typing(&change, now);
        match change {
            Change::Edit(edit) => self.edit(edit),
            Change::Restyle {
                view, appearance, ..
            } => {
                if let Some(mut restyled) = self.session.scene.views.get(view).cloned() {
                    restyled.appearance = *appearance;
                    self.edit(Edit::ReplaceView(view, Box::new(restyled)));
                }
            }
            Change::ContinueStep => self.session.continue_step(now),
            Change::Travel(direction) => self.travel(direction),
            Change::Show(scene) => self.show_scene(*scene),
            Change::Replace(scene) => self.replace_scene(*scene),
            Change::NewModel(template) => {
                self.show_scene(*template);
                self.draft = Some(Draft::focused(&self.session));
            }
            Change::SetData(data) => {
                self.keep_data();
                self.session.set_data(data);
            }
            Change::Comparison(change) => self.change_comparison(change),
            Change::Draft(change) => self.change_draft(change),
            Change::Lesson(change) => self.change_lesson(change),
            Change::Author(change) => self.change_lesson_draft(change),
        }
    }

    /// Brings the problem up to date before the end of the frame.
    pub fn sync(&mut self) {
        self.session.sync();
    }

    /// Closes the undo step unless a gesture goes on, and autosaves. Returns the seconds until a
    /// step that is still open can be closed.
    pub fn end_frame(&mut self, now: f64, is_mid_gesture: bool) -> Option<f64> {
        let is_typing = self.typed_in.is_some();
        let wait = self.session.end_frame(now, is_mid_gesture || is_typing);
        self.refresh_draft();
        self.autosave_soon();
        wait
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// Any other change closes the undo step of a text that was typed. Playback is no change.
    fn follow_typing(&mut self, change: &Change, now: f64) {
        let typed_in = match change {
            Change::Edit(Edit::SetMoment(_)) => return,
            Change::Restyle { typed_in, .. } => *typed_in,
            _ => None,
        };
        if self.typed_in.is_some() && self.typed_in != typed_in {
            self.session.end_frame(now, false);
        }
        self.typed_in = typed_in;
    }

    fn remark(&mut self, text: impl Into<String>) {
        self.events.push(Event::Remark(text.into()));
    }

    /// Undoes or redoes whichever changed last: the scene, or the lesson being written.
    fn travel(&mut self, direction: Direction) {
        if self.lesson_draft.next_step(direction) > self.session.next_step(direction) {
            if let Some(undone) = self.lesson_draft.travel(direction) {
                self.keep_lesson(undone);
            }
            return;
        }

        self.events.push(Event::Travelled);
        self.session.travel(direction);
        if let Some(undone) = self.session.undone_work() {
            self.keep_scene(undone, None);
        }
        self.refresh_draft();
    }

    /// Shows a preset, or another scene that is safe where it came from.
    fn show_scene(&mut self, scene: Scene) {
        self.replace_scene(scene);
        self.saved.add_scene(None, &self.session.scene);
    }

    /// Shows a scene that may be nowhere else.
    fn replace_scene(&mut self, scene: Scene) {
        self.put_away();
        self.load(scene);
    }

    /// Shows a model that may have a fault. Until that is mended, the pictures are of the model
    /// before.
    fn show_text(&mut self, title: &str, text: String) {
        self.show_scene(Scene::of_model(title, &self.session.scene.model));
        self.take_model_text(text);
    }

    /// Makes room for another scene or lesson. What is unsaved goes to the list.
    fn put_away(&mut self) {
        self.keep_work_on_show();
        self.end_lesson();
        self.file.forget();
        self.events.push(Event::PutAway);
        self.note_new_scene();
    }

    fn load(&mut self, scene: Scene) {
        self.session.load(scene);
        if self.draft.is_some() {
            self.draft = Some(Draft::new(&self.session));
        }
    }

    fn note_new_scene(&mut self) {
        self.typed_in = None;
        self.generation += 1;
        self.events.push(Event::NewScene);
    }
}

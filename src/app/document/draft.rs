//! The model's text in the editor. The scene follows every version that is valid.

use std::sync::Arc;

use super::session::Session;
use super::{Document, DraftChange, Stamp, UNSAVED_LIST, revert};
use crate::language::Diagnostic;
use crate::scene::{Scene, encoding};
use crate::solve::System;
use crate::views;

/// Taking out less than this at once, a few lines, is ordinary editing.
const WHOLESALE_BYTES: usize = 200;
/// Less than this holds no equation worth keeping.
const SHORTEST_MODEL_BYTES: usize = 8;

pub struct Draft {
    pub text: String,
    pub error: Option<Diagnostic>,
    /// Tells this draft from earlier ones, whose undo steps the text field must forget.
    pub begun: Stamp,
    /// Whether the text field takes the keyboard when it first shows this draft.
    pub takes_focus: bool,
    /// The scene before the typing began. Each version starts from it, so that a half-typed name
    /// loses nothing.
    base: Scene,
    base_system: Arc<System>,
    /// The scene as the editor left it.
    produced: Scene,
    /// The scene when the editor was opened, with what has since been changed outside the editor.
    opened: Scene,
}

impl Draft {
    pub(super) fn new(session: &Session) -> Self {
        let scene = &session.scene;
        Self {
            text: scene.model.clone(),
            error: None,
            begun: Stamp::now(),
            takes_focus: false,
            base: scene.clone(),
            base_system: session.problem.system.clone(),
            produced: scene.clone(),
            opened: scene.clone(),
        }
    }

    pub(super) fn focused(session: &Session) -> Self {
        Self {
            takes_focus: true,
            ..Self::new(session)
        }
    }

    /// The text, if the scene could not take it.
    pub fn faulty_text(&self) -> Option<&str> {
        (self.text != self.produced.model).then_some(&self.text)
    }

    pub fn can_revert(&self) -> bool {
        self.text != self.opened.model
    }

    pub(super) fn scenes_mut(&mut self) -> impl Iterator<Item = &mut Scene> {
        [&mut self.base, &mut self.produced, &mut self.opened].into_iter()
    }

    fn note_outside_changes(&mut self, session: &Session) {
        if session.scene != self.produced {
            revert::carry(&self.produced, &session.scene, &mut self.opened);
            self.base = session.scene.clone();
            self.base_system = session.problem.system.clone();
        }
    }

    /// Goes back to the text as it was opened, with what the edit took away.
    fn revert(&mut self, session: &mut Session) {
        self.note_outside_changes(session);
        session.scene = revert::made_consistent(self.opened.clone());
        session.sync();
        *self = Self::new(session);
    }

    fn set_text(&mut self, text: &str, session: &mut Session) {
        self.note_outside_changes(session);
        self.text = encoding::with_unix_line_ends(text);
        match System::new(&self.text) {
            Ok(system) => {
                let mut scene = self.base.clone();
                scene.adopt(&self.text, &self.base_system.model, &system, views::suits);
                session.scene = scene;
                session.use_system(&system);
                session.sync();
                self.error = None;
            }
            Err(error) => self.error = Some(error),
        }
        self.produced = session.scene.clone();
    }
}

/// Whether one change has taken out a good part of a text, as pasting over it does.
fn is_wholesale(before: &str, after: &str) -> bool {
    let before = before.as_bytes();
    let after = after.as_bytes();
    let same_start = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let ends = before[same_start..]
        .iter()
        .rev()
        .zip(after[same_start..].iter().rev());
    let same_end = ends.take_while(|(a, b)| a == b).count();

    let removed = before.len() - same_start - same_end;
    removed >= WHOLESALE_BYTES || removed > (before.len() / 2).max(SHORTEST_MODEL_BYTES)
}

impl Document {
    pub(super) fn change_draft(&mut self, change: DraftChange) {
        match change {
            DraftChange::OpenOrClose => self.open_or_close_draft(),
            DraftChange::Type(text) => self.type_text(&text),
            DraftChange::Revert => self.revert_draft(),
        }
    }

    /// Puts text in place of the editor's, and opens the editor if it has a fault.
    pub(super) fn take_model_text(&mut self, text: String) {
        let mut draft = Draft::new(&self.session);
        draft.set_text(&text, &mut self.session);
        if draft.faulty_text().is_some() || self.draft.is_some() {
            self.draft = Some(draft);
        }
    }

    /// Follows the scene when something else, such as undo, has changed its model.
    pub(super) fn refresh_draft(&mut self) {
        let is_stale = |draft: &mut Draft| draft.produced.model != self.session.scene.model;
        let Some(stale) = self.draft.take_if(is_stale) else {
            return;
        };
        self.draft = Some(Draft::new(&self.session));
        if let Some(text) = stale.faulty_text()
            && self.keep_scene(&stale.produced, Some(text))
        {
            self.remark(format!("The edit with a fault is under {UNSAVED_LIST}."));
        }
    }

    fn open_or_close_draft(&mut self) {
        if self.faulty_edit().is_some() {
            // A faulty edit is in no scene and no undo step, so closing would hide it.
            self.remark("The model has a fault. Mend it, or press Revert.");
        } else if self.draft.is_some() {
            self.draft = None;
        } else {
            self.draft = Some(Draft::focused(&self.session));
        }
    }

    fn type_text(&mut self, text: &str) {
        let mut draft = self
            .draft
            .take()
            .unwrap_or_else(|| Draft::new(&self.session));
        if is_wholesale(&draft.text, text) {
            self.keep_text(&draft.text);
        }
        draft.set_text(text, &mut self.session);
        self.draft = Some(draft);
    }

    fn revert_draft(&mut self) {
        let Some(mut draft) = self.draft.take() else {
            return;
        };
        if self.keep_text(&draft.text) {
            self.remark(format!("The text you typed is under {UNSAVED_LIST}."));
        }
        draft.revert(&mut self.session);
        self.draft = Some(draft);
    }

    /// Keeps text that is about to leave the editor, unless it is safe elsewhere. True if it had
    /// to.
    fn keep_text(&self, text: &str) -> bool {
        let scene = &self.session.scene;
        let edit = (text != scene.model).then_some(text);
        !self.saved.has_text(text) && self.keep_scene(scene, edit)
    }
}

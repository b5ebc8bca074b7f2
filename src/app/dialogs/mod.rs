//! The modal dialogs. Like a panel, each owns its state, reads the rest, and pushes actions.
//!
//! One of `gallery`, `shelf`, `unsaved`, `export` and `help` is open at a time. `path` and
//! `question` can lie over any of them.

mod export;
mod gallery;
mod help;
mod path;
mod question;
mod shelf;
mod unsaved;

use egui::Context;

pub use self::question::QuestionDialog;
use super::actions::Actions;
use super::state::State;
use super::widgets::thumbnails::Thumbnails;

#[derive(Clone, Copy)]
pub enum Dialog {
    Gallery,
    Shelf,
    Unsaved,
    /// Begins on the view at this index, or on all views.
    Export(Option<usize>),
    Help,
}

pub struct Dialogs {
    pub shelf: shelf::Shelf,
    pub unsaved: unsaved::UnsavedList,
    pub export: export::ExportDialog,
    pub path: path::PathDialog,
    pub question: QuestionDialog,
    gallery: gallery::Gallery,
    thumbnails: Thumbnails,
    open: Option<Dialog>,
}

impl Dialogs {
    pub fn new(context: &Context) -> Self {
        Self {
            shelf: Default::default(),
            unsaved: Default::default(),
            export: Default::default(),
            path: Default::default(),
            question: Default::default(),
            gallery: Default::default(),
            thumbnails: Thumbnails::new(context),
            open: None,
        }
    }

    pub fn is_any_open(&self) -> bool {
        self.open.is_some() || self.path.is_open() || self.question.question.is_some()
    }

    pub fn open(&mut self, dialog: Dialog) {
        self.open = Some(dialog);
        match dialog {
            Dialog::Gallery => self.gallery.focus_search(),
            Dialog::Shelf => self.shelf = Default::default(),
            Dialog::Unsaved => self.unsaved = Default::default(),
            Dialog::Export(view) => self.export.begin(view),
            Dialog::Help => {}
        }
    }

    pub fn close(&mut self) {
        self.open = None;
    }

    pub fn show_open(&mut self, context: &Context, state: &State, actions: &mut Actions) {
        let Some(dialog) = self.open else {
            return;
        };
        let stays_open = match dialog {
            Dialog::Gallery => self.gallery.show(context, &mut self.thumbnails, actions),
            Dialog::Shelf => self
                .shelf
                .show(context, state, &mut self.thumbnails, actions),
            Dialog::Unsaved => self.unsaved.show(context, actions),
            Dialog::Export(_) => self.export.show(context, state, actions),
            Dialog::Help => help::show(context),
        };
        if !stays_open {
            self.close();
        }
    }
}

//! All that can happen in the window, as data.
//!
//! Panels, dialogs, keys and finished tasks each produce an [`Action`], and `App::apply` carries it
//! out. Each file here has the actions of one subject and the function that handles them. A handler
//! gets the document and the [`Services`], never a panel, and may ask for further actions.
//!
//! - [`command`]: what the menus and the keys offer.
//! - [`open`], [`save`], [`path`]: files, and asking where they are.
//! - [`unsaved`], [`shelf`]: the list of unsaved work, and snapshots.
//! - [`data`]: tables and fits.
//! - [`export`], [`paste`]: figures and scenes that leave or enter the window.
//! - `update`: what handlers send to panels and dialogs.

pub mod command;
pub mod data;
pub mod export;
pub mod open;
pub mod paste;
pub mod path;
pub mod save;
pub mod shelf;
pub mod unsaved;
mod update;

use std::path::PathBuf;

pub use self::command::Command;
pub use self::data::DataAction;
pub use self::export::ExportAction;
pub use self::open::OpenAction;
pub use self::paste::PasteAction;
pub use self::path::{PathAction, Purpose};
pub use self::save::SaveAction;
pub use self::shelf::ShelfAction;
pub use self::unsaved::UnsavedAction;
pub use self::update::{Message, Question, Update};
use super::document::{AuthorChange, Change, DraftChange, Edit, LessonChange};
use super::services::clipboard::Clipboard;
use super::services::{Exports, Tasks};
use super::state::PlaybackAction;
use crate::scene::View;
use crate::scene::storage::{Storage, Theme};

pub enum Action {
    Command(Command),
    Change(Change),
    Playback(PlaybackAction),
    /// A value is being dragged in this frame.
    Drag,
    AddView(Box<View>),
    /// Seeks the canard explosion in this quantity, and then moves its slider there.
    FindExplosion(usize),
    SetTheme(Theme),
    /// Adds to the recent files.
    Remember(PathBuf),
    CloseDialog,
    /// Quits although something will be lost.
    QuitRegardless,
    Notify(Message),
    Update(Update),

    Open(OpenAction),
    Save(SaveAction),
    Path(PathAction),
    Unsaved(UnsavedAction),
    Shelf(ShelfAction),
    Data(DataAction),
    Export(ExportAction),
    Paste(PasteAction),
}

/// Lets each kind of action be pushed as it is, without the variants that wrap it.
macro_rules! into_action {
    ($($kind:ty => $wrap:expr,)*) => {$(
        impl From<$kind> for Action {
            fn from(action: $kind) -> Self {
                $wrap(action).into()
            }
        }
    )*};
}

into_action! {
    Command => Action::Command,
    Change => Action::Change,
    Edit => Change::Edit,
    DraftChange => Change::Draft,
    LessonChange => Change::Lesson,
    AuthorChange => Change::Author,
    PlaybackAction => Action::Playback,
    Message => Action::Notify,
    Update => Action::Update,
    OpenAction => Action::Open,
    SaveAction => Action::Save,
    PathAction => Action::Path,
    UnsavedAction => Action::Unsaved,
    ShelfAction => Action::Shelf,
    DataAction => Action::Data,
    ExportAction => Action::Export,
    PasteAction => Action::Paste,
}

/// What a panel or a handler asks for, in order.
#[derive(Default)]
pub struct Actions(Vec<Action>);

impl Actions {
    pub fn push(&mut self, action: impl Into<Action>) {
        self.0.push(action.into());
    }

    pub fn append(&mut self, later: Self) {
        self.0.extend(later);
    }

    /// Shows a passing remark.
    pub fn remark(&mut self, text: impl Into<String>) {
        self.push(Message::Remark(text.into()));
    }

    /// Shows an error until it is dismissed.
    pub fn error(&mut self, text: impl ToString) {
        self.push(Message::error(text));
    }
}

impl IntoIterator for Actions {
    type Item = Action;
    type IntoIter = std::vec::IntoIter<Action>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// What handlers work with beside the document.
pub struct Services {
    pub context: egui::Context,
    pub storage: Storage,
    pub tasks: Tasks<Action>,
    pub exports: Exports,
    pub clipboard: Clipboard,
    pub system_dialog: path::SystemDialog,
    pub shelf_edits: shelf::PendingEdits,
}

impl Services {
    /// The system's clipboard and file dialog are left alone until they are put in.
    pub fn new(context: &egui::Context, storage: Storage) -> Self {
        Self {
            context: context.clone(),
            storage,
            tasks: Tasks::new(context),
            exports: Exports::default(),
            clipboard: Clipboard::unconnected(),
            system_dialog: path::SystemDialog::default(),
            shelf_edits: shelf::PendingEdits::new(),
        }
    }

    /// Whether a file that the user has asked for is still to be written.
    pub fn is_writing(&self) -> bool {
        self.tasks.is_writing() || !self.exports.is_empty() || !self.shelf_edits.is_empty()
    }
}

//! What is sent to a panel or a dialog, mostly by handlers and finished tasks.

use std::path::PathBuf;

use super::Purpose;
use super::data::{AmbiguousTable, FitError, FitReport};
use super::shelf::Snapshot;
use crate::app::document::AutosaveError;
use crate::export::{ExportError, Preview};
use crate::scene::storage::Entry;

pub enum Update {
    Ask(Question),
    /// Opens the dialog in which a path is typed, with this text in it.
    AskForTypedPath(Purpose, String),
    /// Opens the export dialog for one view, or for all.
    OpenExport(Option<usize>),
    /// Opens or closes the table of the special points of the view at this index.
    ToggleTable(usize),
    PreviewDrawn(Result<Preview, ExportError>),
    UnsavedListed(Vec<Entry>),
    UnsavedDiscarded(PathBuf),
    ShelfListed(Vec<Snapshot>),
    SnapshotRemoved(PathBuf),
    /// The scene has a new table, which was read with these remarks.
    TableTaken(Vec<String>),
    TableIsAmbiguous(AmbiguousTable),
    FitEnded(Box<Result<FitReport, FitError>>),
}

/// What the window asks before it would leave work out or behind.
pub enum Question {
    /// A scene is to be saved while the editor has a fault. `asks_for_path` is set for “Save as”.
    FaultyEdit { asks_for_path: bool },
    /// The window is to close while files are being made. It closes by itself when they are done.
    StillWriting,
    /// The window is to close while unsaved work cannot be written.
    NotKept(AutosaveError),
}

/// A notice for the user, already worded.
pub enum Message {
    /// Fades by itself.
    Remark(String),
    /// Stays until it is dismissed.
    Error(String),
    /// All warnings about a source, in place of any earlier ones about it.
    Warnings { source: String, items: Vec<String> },
}

impl Message {
    pub fn error(text: impl ToString) -> Self {
        Self::Error(text.to_string())
    }

    pub fn needs_dismissing(&self) -> bool {
        match self {
            Self::Remark(_) => false,
            Self::Error(_) => true,
            Self::Warnings { items, .. } => !items.is_empty(),
        }
    }
}

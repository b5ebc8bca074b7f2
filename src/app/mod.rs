//! The window. It edits a scene and paints the pictures that the worker sends; it computes no
//! dynamics.
//!
//! Data flows one way. A panel owns its own state, borrows the shared [`State`] and asks for
//! [`actions`]. `apply` carries them out, and only it and its handlers can change the document.
//!
//! Each part uses only those above it here.
//!
//! | Part | Job |
//! |---|---|
//! | `widgets` | Controls and painting that know nothing of the document |
//! | `document` | The scene, kept private, with undo, autosave and unsaved work |
//! | `state` | All that panels read: the document, the picture, playback and preferences |
//! | `services` | Background tasks, waiting exports and the clipboard |
//! | `actions` | All that can happen, as data, and a handler for each subject |
//! | `panels`, `dialogs`, `input` | What the user sees and does, turned into actions |
//! | `closing` | Holds the window open while work would be lost |
//! | `apply`, `frame` | Carrying out actions, and the order of a frame |
//! | `launch` | Opens the native window |

mod actions;
mod apply;
mod closing;
mod dialogs;
mod document;
mod frame;
mod input;
mod launch;
mod panels;
mod services;
mod state;
#[cfg(test)]
mod tests;
mod widgets;

use egui::Context;

use self::actions::{Command, Message, Services};
use self::closing::Closing;
use self::dialogs::Dialogs;
use self::document::Document;
pub use self::launch::{LaunchError, run};
use self::panels::Panels;
use self::state::{Live, Playback, Preferences, State};
use crate::scene::storage::{Settings, Storage};

pub struct App {
    context: Context,
    state: State,
    services: Services,
    panels: Panels,
    dialogs: Dialogs,
    closing: Closing,
    /// A command that waits for a value that is being typed to be taken.
    deferred: Option<Command>,
    /// The parameter whose slider is to be magnified once its explosion is found.
    seeks_explosion: Option<usize>,
    window_title: String,
}

impl App {
    /// Goes on where the last window left off.
    pub fn new(context: &Context, storage: Storage) -> Self {
        widgets::theme::install(context);

        let mut resumed = storage.resume();
        if resumed.is_copy {
            // The window that it comes from still looks after it.
            resumed.work.is_saved = true;
            resumed.work.writing = None;
        }
        let mut errors: Vec<Message> = resumed.reports.iter().map(Message::error).collect();
        let settings = storage.settings().unwrap_or_else(|error| {
            errors.push(Message::Error(format!(
                "The settings are left as they are and not used. {error}"
            )));
            Settings::default()
        });

        let state = State {
            document: Document::new(context, &storage),
            live: Live::new(context),
            playback: Playback::default(),
            preferences: Preferences::new(context, &storage, settings),
        };
        let mut app = Self {
            context: context.clone(),
            state,
            services: Services::new(context, storage),
            panels: Panels::default(),
            dialogs: Dialogs::new(context),
            closing: Closing::default(),
            deferred: None,
            seeks_explosion: None,
            window_title: String::new(),
        };
        for error in errors {
            app.apply(error);
        }
        app.state.document.resume(resumed.work, resumed.spent_files);
        app.follow_document();
        app.state.live.request(&app.state.document);
        app
    }
}

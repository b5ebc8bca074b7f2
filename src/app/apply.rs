//! The one place where actions are carried out.
//!
//! Each action goes to the part that it concerns. The window then follows what the document
//! reports, and applies any further actions that a handler has asked for.

use egui::ViewportCommand;

use super::actions::{
    Action, Actions, Command, Message, PasteAction, PathAction, Purpose, SaveAction, ShelfAction,
    UnsavedAction, Update, data, export, open, paste, path, save, shelf, unsaved,
};
use super::dialogs::Dialog;
use super::document::{AuthorChange, Change, Direction, DraftChange, Edit, Event, LessonChange};
use super::state::{Playback, PlaybackAction, TextSize};
use super::{App, widgets};
use crate::scene::storage::StorageError;

const NOT_AUTOSAVED: &str = "Work is not being autosaved";

impl App {
    pub(super) fn apply(&mut self, action: impl Into<Action>) {
        let mut next = Actions::default();
        self.dispatch(action.into(), &mut next);
        self.follow_document();
        self.apply_all(next);
    }

    pub(super) fn apply_all(&mut self, actions: Actions) {
        for action in actions {
            self.apply(action);
        }
    }

    /// The frame's time in seconds.
    pub(super) fn now(&self) -> f64 {
        self.context.input(|input| input.time)
    }

    /// Lets the rest of the window follow what has happened to the document.
    pub(super) fn follow_document(&mut self) {
        for event in self.state.document.take_events() {
            match event {
                Event::Remark(text) => self.notify(Message::Remark(text)),
                Event::PutAway => self.dialogs.close(),
                Event::NewScene => {
                    self.state.playback = Playback::default();
                    self.seeks_explosion = None;
                    self.panels.forget_scene();
                }
                Event::Travelled => self.state.playback.end_sweep(),
                Event::AutosaveFailed(error) => {
                    self.notify(Message::Error(format!("{NOT_AUTOSAVED}: {error}")));
                }
                Event::AutosaveResumed => {
                    self.panels.notices.withdraw(NOT_AUTOSAVED);
                    self.notify(Message::Remark("Work is being autosaved again.".to_owned()));
                }
            }
        }
    }

    fn dispatch(&mut self, action: Action, next: &mut Actions) {
        let now = self.now();
        let state = &mut self.state;
        let document = &mut state.document;
        let services = &mut self.services;
        match action {
            Action::Command(command) if widgets::leave_unfinished_field(&self.context) => {
                self.deferred = Some(command);
            }
            Action::Command(command) => self.run_command(command, next),
            Action::Change(change) => document.apply(change, now),
            Action::Playback(action) => {
                let span = state.time_span();
                if let Some(edit) = state.playback.apply(action, &state.document, span) {
                    next.push(edit);
                }
            }
            Action::Drag => state.live.note_drag(),
            Action::AddView(view) => {
                next.push(Edit::AddView(view));
                self.panels.plots.show_all();
            }
            Action::FindExplosion(quantity) => {
                next.push(Edit::ShowExplosion(quantity));
                self.seeks_explosion = Some(quantity);
                self.panels.plots.show_all();
            }
            Action::SetTheme(theme) => report_settings(state.preferences.set_theme(theme), next),
            Action::Remember(path) => report_settings(state.preferences.remember(&path), next),
            Action::CloseDialog => self.dialogs.close(),
            Action::QuitRegardless => self.closing.force(&self.context),
            Action::Notify(message) => self.notify(message),
            Action::Update(update) => self.update_panel(update),

            Action::Open(action) => open::handle(action, document, services, next),
            Action::Save(action) => save::handle(action, document, services, next),
            Action::Path(action) => path::handle(action, document, services, next),
            Action::Unsaved(action) => unsaved::handle(action, document, services, next),
            Action::Shelf(action) => shelf::handle(action, document, services, next),
            Action::Data(action) => data::handle(action, document, services, next),
            Action::Export(action) => export::handle(action, document, &state.live, services, next),
            Action::Paste(action) => paste::handle(action, document, services, next),
        }
    }

    fn run_command(&mut self, command: Command, next: &mut Actions) {
        let preferences = &mut self.state.preferences;
        match command {
            Command::Gallery => self.dialogs.open(Dialog::Gallery),
            Command::Open => next.push(PathAction::Ask(Purpose::Open)),
            Command::OpenData => next.push(PathAction::Ask(Purpose::OpenData)),
            Command::Unsaved => {
                self.dialogs.open(Dialog::Unsaved);
                next.push(UnsavedAction::List);
            }
            Command::Save | Command::SaveAs => next.push(SaveAction::Scene {
                asks_for_path: command == Command::SaveAs,
            }),
            Command::SaveModel => next.push(SaveAction::Model),
            Command::Export => next.push(Update::OpenExport(None)),
            Command::Snapshot => next.push(ShelfAction::TakeSnapshot),
            Command::Shelf => {
                self.dialogs.open(Dialog::Shelf);
                next.push(ShelfAction::List);
            }
            Command::MakeLesson => next.push(AuthorChange::Open),
            Command::Quit => self.context.send_viewport_cmd(ViewportCommand::Close),

            Command::Undo => self.travel(Direction::Back, next),
            Command::Redo => self.travel(Direction::Forward, next),
            Command::Copy => next.push(PasteAction::CopyScene),
            Command::Paste => self
                .context
                .send_viewport_cmd(ViewportCommand::RequestPaste),
            Command::Edit => next.push(DraftChange::OpenOrClose),
            Command::ResetValues => next.push(Edit::ResetAll),
            Command::ClearStarts => next.push(Edit::ClearStarts),
            Command::Pin => next.push(Edit::Pin),
            Command::Unpin => next.push(Edit::Unpin),
            Command::Data => self.panels.data.open_or_close(),

            Command::Play => next.push(PlaybackAction::Toggle),
            Command::StepBack => next.push(PlaybackAction::Step(Direction::Back)),
            Command::StepForward => next.push(PlaybackAction::Step(Direction::Forward)),
            Command::Stop => next.push(PlaybackAction::Stop),
            Command::NextStep => next.push(LessonChange::TurnPage(Direction::Forward)),
            Command::PreviousStep => next.push(LessonChange::TurnPage(Direction::Back)),

            Command::ArrangeAutomatically => next.push(Edit::Arrange(None)),
            Command::Present => preferences.toggle_presenting(),
            Command::SwitchTheme => next.push(Action::SetTheme(preferences.other_theme())),
            Command::Larger => report_settings(preferences.resize_text(TextSize::Larger), next),
            Command::Smaller => report_settings(preferences.resize_text(TextSize::Smaller), next),
            Command::UsualSize => report_settings(preferences.resize_text(TextSize::Usual), next),
            Command::Shortcuts => self.dialogs.open(Dialog::Help),
        }
    }

    fn update_panel(&mut self, update: Update) {
        let dialogs = &mut self.dialogs;
        match update {
            Update::Ask(question) => dialogs.question.question = Some(question),
            Update::AskForTypedPath(purpose, text) => dialogs.path.open(purpose, text),
            Update::OpenExport(view) => {
                // The scene must hold still, so that the file is what the preview shows.
                self.state.playback = Playback::default();
                dialogs.open(Dialog::Export(view));
            }
            Update::ToggleTable(view) => self.panels.plots.toggle_table(view),
            Update::PreviewDrawn(bitmap) => dialogs.export.take_preview(&self.context, bitmap),
            Update::UnsavedListed(entries) => dialogs.unsaved.fill(entries),
            Update::UnsavedDiscarded(path) => dialogs.unsaved.remove(&path),
            Update::ShelfListed(snapshots) => dialogs.shelf.fill(snapshots),
            Update::SnapshotRemoved(path) => dialogs.shelf.remove(&path),
            Update::TableTaken(remarks) => self.panels.data.show_new_table(remarks),
            Update::TableIsAmbiguous(table) => self.panels.data.ask_about(table),
            Update::FitEnded(report) => self.panels.data.fit.finish(*report),
        }
    }

    fn travel(&mut self, direction: Direction, next: &mut Actions) {
        // A remark may be on the very step that is undone.
        self.panels.notices.clear_remarks();
        next.push(Change::Travel(direction));
    }

    fn notify(&mut self, message: Message) {
        if message.needs_dismissing() {
            // The window must stay, so that this can be read.
            self.dialogs.question.stop_waiting_to_close();
        }
        let now = self.now();
        self.panels.notices.post(message, now);
    }
}

fn report_settings(stored: Result<(), StorageError>, next: &mut Actions) {
    if let Err(error) = stored {
        next.remark(format!("The settings were not saved: {error}"));
    }
}

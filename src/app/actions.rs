//! Every command of the window, with its name and its key.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui};

use super::history::Direction;
use super::picker::Purpose;
use super::{App, Overlay, widgets};
use crate::scene::storage::Theme;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Gallery,
    Open,
    Save,
    SaveAs,
    SaveModel,
    OpenData,
    Unsaved,
    Export,
    Snapshot,
    Shelf,
    MakeLesson,
    Quit,
    Undo,
    Redo,
    Copy,
    Paste,
    Edit,
    ResetValues,
    ClearStarts,
    Pin,
    Unpin,
    Data,
    Play,
    StepBack,
    StepForward,
    Stop,
    NextStep,
    PreviousStep,
    Present,
    SwitchTheme,
    Larger,
    Smaller,
    UsualSize,
    Shortcuts,
}

use Action::*;

const PLAIN: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;
const SHIFTED: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub type Keys = (Modifiers, Key);

/// In the order of the sheet of keys.
pub const ACTIONS: [(Action, &str, Option<Keys>); 34] = [
    (Gallery, "Gallery…", Some((COMMAND, Key::G))),
    (Open, "Open…", Some((COMMAND, Key::O))),
    (OpenData, "Open data…", Some((SHIFTED, Key::O))),
    (Unsaved, "Unsaved work…", Some((COMMAND, Key::U))),
    (Save, "Save", Some((COMMAND, Key::S))),
    (SaveAs, "Save as…", Some((SHIFTED, Key::S))),
    (SaveModel, "Save the model as text…", None),
    (Export, "Export…", Some((SHIFTED, Key::E))),
    (Snapshot, "Take a snapshot", Some((PLAIN, Key::S))),
    (Shelf, "Shelf of snapshots…", Some((COMMAND, Key::B))),
    (MakeLesson, "Make a lesson…", None),
    (Quit, "Quit", Some((COMMAND, Key::Q))),
    (Undo, "Undo", Some((COMMAND, Key::Z))),
    (Redo, "Redo", Some((SHIFTED, Key::Z))),
    (Copy, "Copy the scene as text", Some((COMMAND, Key::C))),
    (
        Paste,
        "Paste a scene, model or table",
        Some((COMMAND, Key::V)),
    ),
    (Edit, "Edit the equations", Some((COMMAND, Key::E))),
    (ResetValues, "Reset all values", Some((COMMAND, Key::R))),
    (ClearStarts, "Remove the added starts", None),
    (Pin, "Pin these curves", Some((PLAIN, Key::P))),
    (
        Unpin,
        "Remove the pinned curves",
        Some((Modifiers::SHIFT, Key::P)),
    ),
    (Data, "Data and fit…", Some((COMMAND, Key::D))),
    (Play, "Play or pause", Some((PLAIN, Key::Space))),
    (StepBack, "Step back", Some((PLAIN, Key::Comma))),
    (StepForward, "Step forward", Some((PLAIN, Key::Period))),
    (Stop, "Stop playback", Some((PLAIN, Key::Home))),
    (
        NextStep,
        "Next step of the lesson",
        Some((PLAIN, Key::PageDown)),
    ),
    (
        PreviousStep,
        "Previous step of the lesson",
        Some((PLAIN, Key::PageUp)),
    ),
    (Present, "Present", Some((PLAIN, Key::F5))),
    (
        SwitchTheme,
        "Switch light and dark",
        Some((COMMAND, Key::T)),
    ),
    (Larger, "Larger text", Some((COMMAND, Key::Plus))),
    (Smaller, "Smaller text", Some((COMMAND, Key::Minus))),
    (UsualSize, "Usual text size", Some((COMMAND, Key::Num0))),
    (Shortcuts, "Keys and gestures…", Some((PLAIN, Key::F1))),
];

/// What other keyboards and presenters' clickers send.
const ALSO: [(Action, Modifiers, Key); 4] = [
    (Redo, COMMAND, Key::Y),
    (Larger, COMMAND, Key::Equals),
    (NextStep, PLAIN, Key::ArrowRight),
    (PreviousStep, PLAIN, Key::ArrowLeft),
];

impl Action {
    pub fn name(self) -> &'static str {
        ACTIONS
            .iter()
            .find(|entry| entry.0 == self)
            .map_or("", |entry| entry.1)
    }

    pub fn keys(self, context: &egui::Context) -> String {
        let keys = ACTIONS
            .iter()
            .find(|entry| entry.0 == self)
            .and_then(|entry| entry.2);
        match keys {
            Some((_, Key::Period)) => "Full stop".to_owned(),
            Some((modifiers, key)) => {
                context.format_shortcut(&KeyboardShortcut::new(modifiers, key))
            }
            None => String::new(),
        }
    }
}

impl App {
    pub(super) fn menu_items(&mut self, ui: &mut Ui, actions: &[Action]) {
        for &action in actions {
            let is_enabled = self.can(action);
            if ui
                .add_enabled(
                    is_enabled,
                    Button::new(action.name()).shortcut_text(action.keys(ui.ctx())),
                )
                .clicked()
            {
                self.perform(action);
                ui.close();
            }
        }
    }

    pub(super) fn read_input(&mut self) {
        let context = self.context.clone();
        let (is_typing, has_focus) = (
            context.text_edit_focused(),
            context.memory(|memory| memory.focused().is_some()),
        );
        let is_covered = self.overlay.is_some() || self.picker.is_open() || self.question.is_some();
        let usual = ACTIONS
            .iter()
            .filter_map(|&(action, _, keys)| keys.map(|(modifiers, key)| (action, modifiers, key)));
        let mut bindings: Vec<_> = usual.chain(ALSO).filter(|_| !is_covered).collect();
        // A key without Shift would match the same key with it too.
        bindings.sort_by_key(|(_, modifiers, _)| !modifiers.shift);
        for (action, modifiers, key) in bindings {
            let is_for_focus = match key {
                Key::Space | Key::ArrowLeft | Key::ArrowRight | Key::Home => has_focus,
                Key::F1 | Key::F5 => false,
                _ => {
                    is_typing
                        && (!modifiers.command
                            || matches!(action, Undo | Redo | Copy | Paste | Unsaved))
                }
            };
            if !is_for_focus
                && self.can(action)
                && context.input_mut(|input| input.consume_key(modifiers, key))
            {
                if widgets::leave_unfinished_field(&context) {
                    self.deferred = Some(action);
                } else {
                    self.perform(action);
                }
            }
        }
        if self.is_presenting
            && !is_covered
            && !is_typing
            && context.input(|input| input.key_pressed(Key::Escape))
        {
            self.perform(Present);
        }
        self.read_clipboard_events(!is_typing && !is_covered);
        for file in context.input(|input| input.raw.dropped_files.clone()) {
            self.open(file.path());
        }
    }

    pub(super) fn can(&mut self, action: Action) -> bool {
        let scene = &self.session.scene;
        match action {
            Undo => self.can_travel(Direction::Back),
            Redo => self.can_travel(Direction::Forward),
            ClearStarts => !scene.starts.is_empty(),
            Unpin => scene.overlays.iter().any(|overlay| overlay.ghost),
            Pin => scene.overlays.len() < crate::limits::OVERLAYS,
            Stop => scene.moment.is_some() || self.playback.sweep.is_some(),
            NextStep | PreviousStep => self.lesson.is_some(),
            _ => true,
        }
    }

    pub(super) fn perform(&mut self, action: Action) {
        let session = &mut self.session;
        match action {
            Gallery => self.open_gallery(),
            Open => self.ask_for_path(Purpose::Open),
            OpenData => self.ask_for_path(Purpose::OpenData),
            Unsaved => self.open_unsaved(),
            Save | SaveAs => self.save(action == SaveAs),
            SaveModel => self.save_model(),
            Export => self.open_export(None),
            Snapshot => self.take_snapshot(),
            Shelf => self.open_shelf(),
            MakeLesson => self.open_author(),
            Quit => self.context.send_viewport_cmd(egui::ViewportCommand::Close),
            Undo => self.travel(Direction::Back),
            Redo => self.travel(Direction::Forward),
            Copy => self.copy_scene(),
            Paste => self
                .context
                .send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            Edit => self.toggle_editor(),
            ResetValues => session
                .problem
                .system
                .clone()
                .model
                .quantities
                .iter()
                .for_each(|quantity| session.reset(&quantity.name)),
            ClearStarts => session.scene.starts.clear(),
            Pin => session.scene.pin(&session.problem),
            Unpin => session.scene.overlays.retain(|overlay| !overlay.ghost),
            Data => self.data.is_open = !self.data.is_open,
            Play => self.toggle_playback(),
            StepBack | StepForward => {
                self.step_playback(if action == StepBack { -1.0 } else { 1.0 })
            }
            Stop => (session.scene.moment, self.playback) = (None, Default::default()),
            NextStep | PreviousStep => self.turn_page(action == NextStep),
            Present => {
                self.is_presenting = !self.is_presenting;
                self.context
                    .send_viewport_cmd(egui::ViewportCommand::Fullscreen(self.is_presenting));
                self.apply_settings();
            }
            SwitchTheme => {
                let theme = if self.style().is_dark {
                    Theme::Light
                } else {
                    Theme::Dark
                };
                self.change_settings(|settings| settings.theme = theme);
            }
            Larger | Smaller | UsualSize => {
                let size = if action == UsualSize {
                    1.0
                } else {
                    (self.settings.text_size + if action == Larger { 0.1 } else { -0.1 })
                        .clamp(0.7, 2.5)
                };
                self.change_settings(|settings| settings.text_size = size);
            }
            Shortcuts => self.overlay = Some(Overlay::Shortcuts),
        }
    }
}

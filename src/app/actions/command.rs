//! Every command of the window, with its name and its key.

use egui::{Key, KeyboardShortcut, Modifiers};

use crate::app::document::Direction;
use crate::app::state::State;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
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
    ArrangeAutomatically,
    Present,
    SwitchTheme,
    Larger,
    Smaller,
    UsualSize,
    Shortcuts,
}

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
/// Control, or Command on a Mac.
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// What other keyboards and presenters' clickers send.
pub const OTHER_SHORTCUTS: [(Command, KeyboardShortcut); 4] = [
    (Command::Redo, KeyboardShortcut::new(CTRL, Key::Y)),
    (Command::Larger, KeyboardShortcut::new(CTRL, Key::Equals)),
    (
        Command::NextStep,
        KeyboardShortcut::new(PLAIN, Key::ArrowRight),
    ),
    (
        Command::PreviousStep,
        KeyboardShortcut::new(PLAIN, Key::ArrowLeft),
    ),
];

impl Command {
    /// Every command, in the groups and the order of the sheet of keys.
    pub const GROUPS: [(&str, &[Self]); 4] = {
        use Command::*;
        [
            (
                "Files",
                &[
                    Gallery, Open, OpenData, Unsaved, Save, SaveAs, SaveModel, Export, Snapshot,
                    Shelf, MakeLesson, Quit,
                ],
            ),
            (
                "Editing",
                &[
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
                ],
            ),
            (
                "Playing",
                &[Play, StepBack, StepForward, Stop, NextStep, PreviousStep],
            ),
            (
                "Viewing",
                &[
                    ArrangeAutomatically,
                    Present,
                    SwitchTheme,
                    Larger,
                    Smaller,
                    UsualSize,
                    Shortcuts,
                ],
            ),
        ]
    };

    pub fn all() -> impl Iterator<Item = Self> {
        Self::GROUPS
            .into_iter()
            .flat_map(|(_, commands)| commands)
            .copied()
    }

    /// As in a menu, where an ellipsis says that a dialog follows.
    pub fn name(self) -> &'static str {
        self.name_and_shortcut().0
    }

    pub fn bare_name(self) -> &'static str {
        self.name().trim_end_matches('…')
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        self.name_and_shortcut().1
    }

    /// The shortcut in words, or nothing.
    pub fn keys(self, context: &egui::Context) -> String {
        match self.shortcut() {
            Some(shortcut) if shortcut.logical_key == Key::Period => "Full stop".to_owned(),
            Some(shortcut) => context.format_shortcut(&shortcut),
            None => String::new(),
        }
    }

    pub fn is_available(self, state: &State) -> bool {
        let document = &state.document;
        let scene = document.scene();
        match self {
            Self::Undo => document.can_travel(Direction::Back),
            Self::Redo => document.can_travel(Direction::Forward),
            Self::ClearStarts => !scene.starts.is_empty(),
            Self::Pin => scene.overlays.len() < limits::OVERLAYS,
            Self::Unpin => scene.overlays.iter().any(|overlay| overlay.ghost),
            Self::ArrangeAutomatically => scene.arrangement.is_some(),
            Self::Stop => scene.moment.is_some() || state.playback.is_sweeping(),
            Self::NextStep | Self::PreviousStep => document.player().is_some(),
            // A command is available unless it says otherwise here.
            _ => true,
        }
    }

    fn name_and_shortcut(self) -> (&'static str, Option<KeyboardShortcut>) {
        let keys = |modifiers, key| Some(KeyboardShortcut::new(modifiers, key));
        match self {
            Self::Gallery => ("Gallery…", keys(CTRL, Key::G)),
            Self::Open => ("Open…", keys(CTRL, Key::O)),
            Self::OpenData => ("Open data…", keys(CTRL_SHIFT, Key::O)),
            Self::Unsaved => ("Unsaved work…", keys(CTRL, Key::U)),
            Self::Save => ("Save", keys(CTRL, Key::S)),
            Self::SaveAs => ("Save as…", keys(CTRL_SHIFT, Key::S)),
            Self::SaveModel => ("Save the model as text…", None),
            Self::Export => ("Export…", keys(CTRL_SHIFT, Key::E)),
            Self::Snapshot => ("Take a snapshot", keys(PLAIN, Key::S)),
            Self::Shelf => ("Shelf of snapshots…", keys(CTRL, Key::B)),
            Self::MakeLesson => ("Make a lesson…", None),
            Self::Quit => ("Quit", keys(CTRL, Key::Q)),
            Self::Undo => ("Undo", keys(CTRL, Key::Z)),
            Self::Redo => ("Redo", keys(CTRL_SHIFT, Key::Z)),
            Self::Copy => ("Copy the scene as text", keys(CTRL, Key::C)),
            Self::Paste => ("Paste a scene, model or table", keys(CTRL, Key::V)),
            Self::Edit => ("Edit the equations", keys(CTRL, Key::E)),
            Self::ResetValues => ("Reset all values", keys(CTRL, Key::R)),
            Self::ClearStarts => ("Remove the added starts", None),
            Self::Pin => ("Pin these curves", keys(PLAIN, Key::P)),
            Self::Unpin => ("Remove the pinned curves", keys(SHIFT, Key::P)),
            Self::Data => ("Data and fit…", keys(CTRL, Key::D)),
            Self::Play => ("Play or pause", keys(PLAIN, Key::Space)),
            Self::StepBack => ("Step back", keys(PLAIN, Key::Comma)),
            Self::StepForward => ("Step forward", keys(PLAIN, Key::Period)),
            Self::Stop => ("Stop playback", keys(PLAIN, Key::Home)),
            Self::NextStep => ("Next step of the lesson", keys(PLAIN, Key::PageDown)),
            Self::PreviousStep => ("Previous step of the lesson", keys(PLAIN, Key::PageUp)),
            Self::ArrangeAutomatically => ("Arrange the views automatically", None),
            Self::Present => ("Present", keys(PLAIN, Key::F5)),
            Self::SwitchTheme => ("Switch light and dark", keys(CTRL, Key::T)),
            Self::Larger => ("Larger text", keys(CTRL, Key::Plus)),
            Self::Smaller => ("Smaller text", keys(CTRL, Key::Minus)),
            Self::UsualSize => ("Usual text size", keys(CTRL, Key::Num0)),
            Self::Shortcuts => ("Keys and gestures…", keys(PLAIN, Key::F1)),
        }
    }
}

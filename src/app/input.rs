//! Input that belongs to no panel: shortcuts, copying and pasting, and dropped files.

use egui::text_selection::LabelSelectionState;
use egui::{Context, Event, Key, KeyboardShortcut};

use super::actions::command::OTHER_SHORTCUTS;
use super::actions::{Actions, Command, OpenAction, PasteAction};
use crate::scene::encoding;

/// The commands whose shortcuts mean something else in a text field.
const TEXT_FIELD_COMMANDS: [Command; 5] = [
    Command::Undo,
    Command::Redo,
    Command::Copy,
    Command::Paste,
    Command::Unsaved,
];

/// Who has the keyboard at the start of a frame.
pub struct Keyboard {
    is_in_dialog: bool,
    is_in_text_field: bool,
    is_in_control: bool,
}

impl Keyboard {
    pub fn new(context: &Context, is_in_dialog: bool) -> Self {
        Self {
            is_in_dialog,
            is_in_text_field: context.text_edit_focused(),
            is_in_control: context.memory(|memory| memory.focused().is_some()),
        }
    }

    /// The shortcuts that reach the window now, in the order in which they must be tried.
    pub fn shortcuts(&self) -> Vec<(Command, KeyboardShortcut)> {
        if self.is_in_dialog {
            return Vec::new();
        }
        let usual = Command::all().filter_map(|command| Some((command, command.shortcut()?)));
        let mut shortcuts: Vec<_> = usual.chain(OTHER_SHORTCUTS).collect();
        shortcuts.retain(|&(command, shortcut)| !self.is_for_focus(command, shortcut));
        // A key without Shift would match the same key with it too.
        shortcuts.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
        shortcuts
    }

    /// Asks for what Escape, the clipboard and dropped files mean to the window.
    pub fn read_events(&self, context: &Context, is_presenting: bool, actions: &mut Actions) {
        clean_pasted_text(context);
        if !self.is_in_dialog && !self.is_in_text_field {
            if is_presenting && context.input(|input| input.key_pressed(Key::Escape)) {
                actions.push(Command::Present);
            }
            read_clipboard_events(context, actions);
        }
        for file in context.input(|input| input.raw.dropped_files.clone()) {
            actions.push(OpenAction::File(file.path().to_owned()));
        }
    }

    /// Whether the control in focus needs these keys itself.
    fn is_for_focus(&self, command: Command, shortcut: KeyboardShortcut) -> bool {
        match shortcut.logical_key {
            Key::Space | Key::ArrowLeft | Key::ArrowRight | Key::Home => self.is_in_control,
            Key::F1 | Key::F5 => false,
            _ => {
                self.is_in_text_field
                    && (!shortcut.modifiers.command || TEXT_FIELD_COMMANDS.contains(&command))
            }
        }
    }
}

/// Mends pasted text before any field takes it.
fn clean_pasted_text(context: &Context) {
    context.input_mut(|input| {
        for event in &mut input.events {
            if let Event::Paste(text) = event {
                // No file that holds a NUL opens as text again.
                *text = encoding::with_unix_line_ends(text).replace('\0', "");
            }
        }
    });
}

fn read_clipboard_events(context: &Context, actions: &mut Actions) {
    // egui itself copies the words that are selected in a label.
    let has_selection = context
        .with_plugin(|labels: &mut LabelSelectionState| labels.has_selection())
        .unwrap_or(false);
    context.input(|input| {
        for event in &input.events {
            match event {
                Event::Copy if !has_selection => actions.push(PasteAction::CopyScene),
                Event::Paste(text) => actions.push(PasteAction::Paste(text.clone())),
                Event::PasteImage(_) => actions.remark(
                    "A pasted picture carries no scene. \
                     Open or drop the PNG or SVG that Canard exported.",
                ),
                _ => {}
            }
        }
    });
}

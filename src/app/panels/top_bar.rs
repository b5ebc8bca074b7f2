//! The bar above the plots: menus, the scene's title, playback, undo and the commonest commands.
//!
//! A narrow window loses first the commands, and then playback.

use egui::{Button, MenuBar, RichText, Role, Ui, vec2};

use super::{menus, transport};
use crate::app::actions::{Actions, Command};
use crate::app::state::State;
use crate::app::widgets::{self, theme};

const WIDTH_FOR_COMMANDS: f32 = 1050.0;
const ROOM_FOR_PLAYBACK: f32 = 130.0;

const COMMANDS: [(Command, &str); 4] = [
    (Command::Save, "Save"),
    (Command::Snapshot, "Snapshot"),
    (Command::Export, "Export"),
    (Command::Present, "Present"),
];

pub fn show(ui: &mut Ui, state: &State, actions: &mut Actions) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding = vec2(7.0, 4.0);
        let shows_commands = ui.available_width() > WIDTH_FOR_COMMANDS;
        menus::show(ui, state, actions);
        ui.separator();
        ui.scope(|ui| title(ui, &state.document.scene().title, actions));

        let taken = if shows_commands { 390.0 } else { 70.0 };
        let room = ui.available_width() - taken;
        widgets::flush_right(ui, "top", |ui| {
            if room > ROOM_FOR_PLAYBACK {
                transport::show(ui, room, state, actions);
                ui.separator();
            }
            menus::icon(ui, "↶", Command::Undo, state, actions);
            menus::icon(ui, "↷", Command::Redo, state, actions);
            if shows_commands {
                ui.separator();
                commands(ui, actions);
            }
        });
    });
}

fn title(ui: &mut Ui, title: &str, actions: &mut Actions) {
    ui.set_max_width((0.36 * ui.available_width()).max(60.0));
    let button = Button::new(RichText::new(title).font(theme::bold(13.0)))
        .right_text("▾")
        .truncate();
    let response = widgets::named(ui.add(button), Role::Button, "Choose a preset");
    if response.on_hover_text("Presets and lessons").clicked() {
        actions.push(Command::Gallery);
    }
}

fn commands(ui: &mut Ui, actions: &mut Actions) {
    for (command, text) in COMMANDS {
        let meaning = format!("{} ({})", command.bare_name(), command.keys(ui.ctx()));
        if ui.button(text).on_hover_text(meaning).clicked() {
            actions.push(command);
        }
    }
}

//! The menus of the top bar, and the buttons for commands that other panels use too.

use std::path::Path;

use egui::{Button, Ui};

use crate::app::actions::{Action, Actions, Command, OpenAction};
use crate::app::document::Change;
use crate::app::state::State;
use crate::app::widgets;
use crate::figure::glossary;
use crate::scene::storage::Theme;
use crate::scene::{View, presets};
use crate::{limits, views};

pub fn show(ui: &mut Ui, state: &State, actions: &mut Actions) {
    ui.menu_button("File", |ui| file_menu(ui, state, actions));
    ui.menu_button("Edit", |ui| edit_menu(ui, state, actions));
    ui.menu_button("View", |ui| view_menu(ui, state, actions));
    ui.menu_button("Help", |ui| {
        items(ui, &[Command::Shortcuts], state, actions);
        ui.weak(concat!("Canard ", env!("CARGO_PKG_VERSION")));
    });
}

/// A button for each command, with its shortcut.
pub fn items(ui: &mut Ui, commands: &[Command], state: &State, actions: &mut Actions) {
    for &command in commands {
        let button = Button::new(command.name()).shortcut_text(command.keys(ui.ctx()));
        if ui
            .add_enabled(command.is_available(state), button)
            .clicked()
        {
            actions.push(command);
            ui.close();
        }
    }
}

pub fn icon(ui: &mut Ui, glyph: &str, command: Command, state: &State, actions: &mut Actions) {
    if widgets::icon(ui, command.is_available(state), glyph, command.name()).clicked() {
        actions.push(command);
    }
}

pub fn add_view(ui: &mut Ui, state: &State, actions: &mut Actions) {
    let has_room = state.document.scene().views.len() < limits::VIEWS;
    if let Some(view) = choose_view(ui, "Add a view", has_room, state) {
        actions.push(Action::AddView(Box::new(view)));
    }
}

/// A submenu of the views that suit the model. Returns the one that was clicked.
pub fn choose_view(ui: &mut Ui, title: &str, is_enabled: bool, state: &State) -> Option<View> {
    let mut chosen = None;
    ui.menu_button(title, |ui| {
        for view in views::offers(state.document.scene(), state.document.problem()) {
            let name = views::name(&view);
            let mut button = ui.add_enabled(is_enabled, Button::new(name));
            if let Some(meaning) = glossary::explain(name) {
                button = button.on_hover_text(meaning);
            }
            if button.clicked() {
                chosen = Some(view);
                egui::Popup::close_all(ui.ctx());
            }
        }
    });
    chosen
}

fn groups(ui: &mut Ui, groups: &[&[Command]], state: &State, actions: &mut Actions) {
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        items(ui, group, state, actions);
    }
}

fn file_menu(ui: &mut Ui, state: &State, actions: &mut Actions) {
    use Command::*;

    ui.menu_button("New model", |ui| {
        for template in presets::templates() {
            if ui.button(&template.title).clicked() {
                actions.push(Change::NewModel(Box::new(template)));
            }
        }
    });
    items(ui, &[Gallery, Open, OpenData], state, actions);

    let recent = &state.preferences.settings.recent;
    ui.add_enabled_ui(!recent.is_empty(), |ui| {
        ui.menu_button("Recent files", |ui| recent_files(ui, recent, actions));
    });
    let rest: [&[Command]; 4] = [
        &[Unsaved],
        &[Save, SaveAs, SaveModel, Export],
        &[Snapshot, Shelf, MakeLesson],
        &[Quit],
    ];
    groups(ui, &rest, state, actions);
}

fn recent_files(ui: &mut Ui, paths: &[String], actions: &mut Actions) {
    for path in paths {
        let name = Path::new(path).file_name().unwrap_or_default();
        let button = ui.button(name.to_string_lossy()).on_hover_text(path);
        if button.clicked() {
            actions.push(OpenAction::File(path.into()));
        }
    }
}

fn edit_menu(ui: &mut Ui, state: &State, actions: &mut Actions) {
    use Command::*;

    let commands: [&[Command]; 5] = [
        &[Undo, Redo],
        &[Edit, ResetValues, ClearStarts],
        &[Pin, Unpin],
        &[Copy, Paste],
        &[Data],
    ];
    groups(ui, &commands, state, actions);
}

fn view_menu(ui: &mut Ui, state: &State, actions: &mut Actions) {
    use Command::*;

    add_view(ui, state, actions);
    items(ui, &[ArrangeAutomatically], state, actions);
    ui.separator();
    items(ui, &[Play, StepBack, StepForward, Stop], state, actions);
    ui.separator();
    items(ui, &[Present, Larger, Smaller, UsualSize], state, actions);
    ui.separator();

    let themes = [
        (Theme::Light, "Light"),
        (Theme::Dark, "Dark"),
        (Theme::System, "As the system"),
    ];
    for (theme, name) in themes {
        let is_chosen = state.preferences.settings.theme == theme;
        if ui.radio(is_chosen, name).clicked() {
            actions.push(Action::SetTheme(theme));
        }
    }
}

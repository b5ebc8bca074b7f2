//! The sheet of keys and gestures.

use egui::{Grid, RichText, ScrollArea, Ui};

use super::actions::{ACTIONS, Action, Keys};
use super::{App, theme, widgets};
use crate::figure::Ink;

const GESTURES: [(&str, &str); 15] = [
    ("Tab, Shift+Tab", "Move between controls and plots"),
    ("Space, Enter", "Press the control in focus"),
    ("Escape", "Leave a control, a sheet or presenting"),
    ("Shift+drag", "Move a slider finely"),
    ("← →", "Step a slider; with Shift, finely"),
    ("⊕ ⊖", "Magnify a slider tenfold, and back"),
    ("Type a value", "A number, or an expression to tie it"),
    ("Click a tick", "Go to that bifurcation"),
    ("Click a plot, or N", "Add a start, or set the cursor"),
    ("Drag a square", "Move a start"),
    ("Right-click a square", "Remove an added start"),
    ("Drag, or arrows", "Pan a plot, or turn a 3-D orbit"),
    ("Scroll, or + −", "Zoom; over an axis, only that axis"),
    ("Double-click, or 0", "Fit the axes"),
    ("Drop a file", "Open a scene, a model or a table"),
];

/// The commands that begin a group, with its heading.
const GROUPS: [(Action, &str); 4] = [
    (Action::Gallery, "Files"),
    (Action::Undo, "Editing"),
    (Action::Play, "Playing"),
    (Action::Present, "Viewing"),
];

fn row(ui: &mut Ui, keys: &str, meaning: &str) {
    ui.label(RichText::new(keys).font(theme::bold(11.5)));
    ui.label(RichText::new(meaning).size(12.0));
    ui.end_row();
}

fn heading(ui: &mut Ui, text: &str) {
    ui.label(
        RichText::new(text.to_uppercase())
            .font(theme::bold(10.0))
            .color(theme::ink(ui, Ink::Accent)),
    );
    ui.end_row();
}

fn commands(ui: &mut Ui, actions: &[(Action, &str, Option<Keys>)]) {
    for &(action, name, _) in actions.iter().filter(|entry| entry.2.is_some()) {
        GROUPS
            .iter()
            .filter(|group| group.0 == action)
            .for_each(|group| heading(ui, group.1));
        row(ui, &action.keys(ui.ctx()), name.trim_end_matches('…'));
    }
}

impl App {
    pub(super) fn shortcuts(&mut self) {
        let (early, late) = ACTIONS.split_at(
            ACTIONS
                .iter()
                .position(|entry| entry.0 == Action::Play)
                .unwrap_or(0),
        );
        let gestures = |ui: &mut Ui| {
            heading(ui, "Sliders and plots");
            GESTURES
                .iter()
                .for_each(|(keys, meaning)| row(ui, keys, meaning));
        };
        let columns: [&dyn Fn(&mut Ui); 3] = [&gestures, &|ui| commands(ui, early), &|ui| {
            commands(ui, late)
        }];
        let is_open = widgets::dialog(&self.context, "Keys and gestures", [990.0, 520.0], |ui| {
            ScrollArea::both()
                .min_scrolled_height(ui.available_height().max(20.0))
                .show(ui, |ui| {
                    ui.horizontal_top(|ui| {
                        for (index, column) in columns.into_iter().enumerate() {
                            Grid::new(("keys", index))
                                .spacing([12.0, 4.0])
                                .min_row_height(17.0)
                                .show(ui, column);
                            ui.add_space(16.0);
                        }
                    });
                });
        });
        self.overlay.take_if(|_| !is_open);
    }
}

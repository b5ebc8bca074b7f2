//! The sheet of keys and gestures.

use egui::{Context, Grid, RichText, ScrollArea, Ui};

use crate::app::actions::Command;
use crate::app::widgets::{self, theme};
use crate::figure::Ink;

const GESTURES: [(&str, &str); 25] = [
    ("Tab, Shift+Tab", "Move between controls and plots"),
    ("Space, Enter", "Press the control in focus"),
    ("Escape", "Leave a control, a sheet or presenting"),
    ("Shift+drag a slider", "Move it finely"),
    ("← →", "Step a slider; with Shift, finely"),
    ("⊕ ⊖", "Magnify a slider tenfold, and back"),
    ("Type a value", "A number, or an expression to tie it"),
    ("Click a tick", "Go to that bifurcation"),
    ("Click a plot, or N", "Add a start, or set the cursor"),
    ("Point at a branch", "Show its cycle and multipliers"),
    ("Click a branch", "Start the orbit on it"),
    ("Drag a square", "Move a start"),
    ("Right-click a square", "Remove an added start"),
    ("Drag, or arrows", "Pan a plot, or turn a 3-D orbit"),
    ("Scroll, or + −", "Zoom; over an axis, only that axis"),
    ("Shift+drag a plot", "Zoom to a box; so does a right drag"),
    ("Drag an axis", "Stretch it"),
    ("Double-click, or 0", "Fit the axes"),
    ("Drag a title", "Move a view; onto another, as a tab"),
    ("Drag between views", "Resize them"),
    ("Double-click a text", "Reword it, on a plot"),
    ("Delete", "Remove a plot's text or arrow"),
    ("Tab, in the editor", "Take the completion"),
    ("Ctrl+Space", "In the editor, list what can stand here"),
    ("Drop a file", "Open a scene, a model or a table"),
];

/// False once it has been dismissed.
pub fn show(context: &Context) -> bool {
    widgets::dialog(context, "Keys and gestures", [990.0, 600.0], |ui| {
        ScrollArea::both()
            .min_scrolled_height(ui.available_height().max(20.0))
            .show(ui, |ui| ui.horizontal_top(columns));
    })
}

fn columns(ui: &mut Ui) {
    column(ui, 0, |ui| {
        heading(ui, "Sliders and plots");
        for (keys, meaning) in GESTURES {
            row(ui, keys, meaning);
        }
    });
    for (groups, index) in Command::GROUPS.chunks(2).zip(1..) {
        column(ui, index, |ui| {
            for (title, commands) in groups {
                heading(ui, title);
                command_rows(ui, commands);
            }
        });
    }
}

fn column(ui: &mut Ui, index: usize, rows: impl FnOnce(&mut Ui)) {
    Grid::new(("keys", index))
        .spacing([12.0, 4.0])
        .min_row_height(17.0)
        .show(ui, rows);
    ui.add_space(16.0);
}

fn command_rows(ui: &mut Ui, commands: &[Command]) {
    for command in commands {
        if command.shortcut().is_some() {
            row(ui, &command.keys(ui.ctx()), command.bare_name());
        }
    }
}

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

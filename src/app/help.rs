//! The sheet of keys and gestures.

use egui::{Grid, RichText, ScrollArea};

use super::actions::ACTIONS;
use super::{App, theme, widgets};

const GESTURES: [(&str, &str); 16] = [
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
    ("Ctrl+V", "Paste a scene, a model or a table"),
];

impl App {
    pub(super) fn shortcuts(&mut self) {
        let keyed = ACTIONS
            .iter()
            .filter(|entry| entry.2.is_some())
            .map(|entry| (entry.0.keys(&self.context), entry.1.trim_end_matches('…')));
        let columns: [Vec<(String, &str)>; 2] =
            [GESTURES.iter().map(|&(keys, meaning)| (keys.to_owned(), meaning)).collect(), keyed.collect()];
        let is_open = widgets::dialog(&self.context, "Keys and gestures", [860.0, 700.0], |ui| {
            ScrollArea::both().min_scrolled_height(ui.available_height().max(20.0)).show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    for (index, rows) in columns.iter().enumerate() {
                        Grid::new(("keys", index)).spacing([14.0, 3.0]).min_row_height(16.0).show(ui, |ui| {
                            for (keys, meaning) in rows {
                                ui.label(RichText::new(keys).font(theme::bold(12.0)));
                                ui.label(*meaning);
                                ui.end_row();
                            }
                        });
                        ui.add_space(24.0);
                    }
                });
            });
        });
        self.overlay.take_if(|_| !is_open);
    }
}

//! The strip below the plots of a comparison: its switch, and the `table` of what differs.

mod table;

use egui::{Button, Panel, RichText, ScrollArea, Sides, Ui};

use crate::app::actions::Actions;
use crate::app::document::{Change, ComparisonChange, ComparisonMode};
use crate::app::state::State;
use crate::app::widgets::{self, theme};
use crate::figure::Ink;
use crate::picture::Differences;

/// Of the height that the strip and the plots have together. A taller table scrolls.
const GREATEST_SHARE: f32 = 0.36;

pub fn show(ui: &mut Ui, state: &State, actions: &mut Actions) {
    let Some(differences) = differences(state) else {
        return;
    };
    let tallest = GREATEST_SHARE * ui.available_height();
    let panel = Panel::bottom("comparison").frame(widgets::side_frame(ui));
    panel.resizable(false).show(ui, |ui| {
        header(ui, state, differences, actions);
        ScrollArea::both()
            .auto_shrink([false, true])
            .max_height(tallest)
            .min_scrolled_height(tallest)
            .show(ui, |ui| table::show(ui, state, differences, actions));
    });
}

/// Says above the sliders whose they are.
pub fn show_owner(ui: &mut Ui, state: &State) {
    if let Some(differences) = differences(state) {
        let text = format!("Sliders of “{}”", differences.own_name());
        let text = RichText::new(text).font(theme::bold(12.0));
        ui.add(egui::Label::new(text.color(theme::ink(ui, Ink::Accent))).truncate());
    }
}

/// The picture may still be of the scene before.
fn differences(state: &State) -> Option<&Differences> {
    let comparison = state.document.scene().comparison.as_ref()?;
    let differences = state.live.picture.comparison.as_deref()?;
    (differences.rows.len() == comparison.others.len() + 1).then_some(differences)
}

fn header(ui: &mut Ui, state: &State, differences: &Differences, actions: &mut Actions) {
    let present = if state.document.scene().is_side_by_side() {
        ComparisonMode::SideBySide
    } else {
        ComparisonMode::Overlaid
    };
    let switch = |ui: &mut Ui| {
        widgets::heading(ui, "Comparison");
        let mut chosen = None;
        for (mode, name) in [
            (ComparisonMode::Overlaid, "Overlaid"),
            (ComparisonMode::SideBySide, "Side by side"),
        ] {
            let button = ui.add(Button::new(name).selected(mode == present));
            if button.clicked() && mode != present {
                chosen = Some(mode);
            }
        }
        if differences.columns.is_empty() && !differences.have_other_models() {
            ui.weak("No value differs.");
        }
        chosen
    };
    let end = |ui: &mut Ui| {
        is_changeable(state) && widgets::icon(ui, true, "✕", "End the comparison").clicked()
    };

    let (mode, is_ended) = Sides::new().show(ui, switch, end);
    if let Some(mode) = mode {
        actions.push(Change::Comparison(ComparisonChange::Show(mode)));
    }
    if is_ended {
        actions.push(Change::Comparison(ComparisonChange::End));
    }
}

/// A lesson's step speaks of the snapshots as its author set them.
fn is_changeable(state: &State) -> bool {
    state.document.player().is_none()
}

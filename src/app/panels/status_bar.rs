//! The bar below the plots: the status sentence, and what the window is busy with.

use egui::{Align, Label, Layout, RichText, Ui};

use super::{menus, transport};
use crate::app::actions::{Actions, Command};
use crate::app::state::State;
use crate::app::widgets;
use crate::format::capitalized;

/// What goes on in the background, beside the worker.
#[derive(Clone, Copy)]
pub struct Activity {
    pub has_tasks: bool,
    pub exports: usize,
}

pub fn show(ui: &mut Ui, state: &State, activity: Activity, actions: &mut Actions) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if state.preferences.is_presenting() {
                let play = transport::play_glyph(state.playback.is_playing());
                menus::icon(ui, "✕", Command::Present, state, actions);
                menus::icon(ui, play, Command::Play, state, actions);
            } else {
                show_activity(ui, state, activity);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(sentence(ui, state)).truncate());
            });
        });
    });
}

fn show_activity(ui: &mut Ui, state: &State, activity: Activity) {
    let is_busy = !state.live.is_complete() || activity.has_tasks;
    let prefix = if is_busy { "working · " } else { "" };
    let milliseconds = (state.live.picture.elapsed.as_secs_f64() * 1e3).ceil();
    widgets::footnote(ui, format!("{prefix}{milliseconds:.0} ms"))
        .on_hover_text("The time that the last redraw of the quick figures took");

    if activity.exports > 0 {
        ui.label(RichText::new(format!("{} to export ·", activity.exports)).small());
    }
    if state.document.is_autosave_failing() {
        let warning = RichText::new("⚠ not autosaved").small();
        ui.label(warning.color(ui.visuals().error_fg_color));
    }
}

fn sentence(ui: &Ui, state: &State) -> RichText {
    let picture = &state.live.picture;
    if let Some(error) = &state.live.error {
        let text = format!("⚠ {}", capitalized(&error.to_string()));
        RichText::new(text).color(ui.visuals().error_fg_color)
    } else if state.document.hides_outcome() {
        RichText::new("Make your prediction to see the orbit.").weak()
    } else if picture.is_status_stale || state.live.is_stale() {
        RichText::new(&picture.status).weak()
    } else {
        RichText::new(&picture.status)
    }
}

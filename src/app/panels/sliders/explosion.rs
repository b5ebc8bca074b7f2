//! “Find the explosion”, and the slider that moves along its family of cycles.

use egui::{RichText, Ui};

use super::Row;
use crate::analyze::Scale;
use crate::app::actions::{Action, Actions};
use crate::app::document::Edit;
use crate::app::widgets::track::Track;
use crate::scene::Plot;

/// How a slider offers to find the explosion.
#[derive(PartialEq)]
pub enum Offer {
    None,
    Icon,
    /// For the first parameter that has one.
    Words,
}

pub fn offer(row: &Row) -> Offer {
    let is_slow_fast = row.problem.model().abilities().has_slow_manifold;
    if !is_slow_fast || !row.is_param() || row.state.document.player().is_some() {
        return Offer::None;
    }
    if row.has_explosion {
        Offer::Words
    } else {
        Offer::Icon
    }
}

/// What stands under the slider.
pub fn show(ui: &mut Ui, row: &Row, actions: &mut Actions) {
    let live = &row.state.live;
    let has_found_none = live.is_complete() && live.picture.explosion.is_none();
    if !has_found_none && let Some((index, amplitude)) = view_of_explosion(row) {
        show_amplitude(ui, row, index, amplitude, actions);
    }

    if offer(row) == Offer::Words {
        let text = RichText::new(format!("Find the explosion in {}", row.name));
        if ui.button(text.size(11.5)).clicked() {
            actions.push(Action::FindExplosion(row.quantity));
        }
    }
}

/// The index of the view of this parameter's explosion, and the amplitude that it shows.
fn view_of_explosion(row: &Row) -> Option<(usize, f64)> {
    for (index, view) in row.scene.views.iter().enumerate() {
        if let Plot::Explosion { param, amplitude } = &view.plot
            && row.problem.model().quantity(param) == Some(row.quantity)
        {
            return Some((index, *amplitude));
        }
    }
    None
}

fn show_amplitude(ui: &mut Ui, row: &Row, index: usize, amplitude: f64, actions: &mut Actions) {
    let text = format!("Along the family: amplitude {:.0} %", 100.0 * amplitude);
    ui.label(RichText::new(text).size(11.5).weak());

    let scale = Scale::linear((0.0, 1.0));
    let track = Track::plain("Amplitude along the family", scale, amplitude);
    if let Some(value) = track.show(ui, ui.available_width()).new_value {
        let mut view = row.scene.views[index].clone();
        if let Plot::Explosion { amplitude, .. } = &mut view.plot {
            *amplitude = value;
        }
        actions.push(Edit::ReplaceView(index, Box::new(view)));
    }
}

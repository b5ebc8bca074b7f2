//! The menu of one slider: its range and scale, and what else it can do.

use egui::{Checkbox, Ui};

use super::Row;
use crate::app::actions::{Action, Actions};
use crate::app::document::Edit;
use crate::app::state::PlaybackAction;
use crate::app::widgets;
use crate::scene::Slider;

pub fn show(ui: &mut Ui, row: &Row, actions: &mut Actions) {
    let quantity = row.quantity;
    if let Some(slider) = range(ui, row) {
        actions.push(Edit::SetSlider { quantity, slider });
    }

    let mut is_featured = row.scene.featured.iter().any(|name| name == row.name);
    let featured = ui.checkbox(&mut is_featured, "Show in lessons and presentations");
    if featured.changed() {
        actions.push(Edit::SetFeatured {
            quantity,
            is_featured,
        });
    }

    ui.separator();
    if ui.button("Sweep by itself").clicked() {
        actions.push(PlaybackAction::Sweep(quantity));
        ui.close();
    }
    let can_explode = row.is_param() && row.problem.model().abilities().can_explode;
    if can_explode && ui.button("Find the explosion").clicked() {
        actions.push(Action::FindExplosion(quantity));
        ui.close();
    }
    let hint = "To tie it, type an expression of other\nparameters as its value.";
    widgets::footnote(ui, hint);
}

/// Returns the slider's new setting, if the user has changed it.
fn range(ui: &mut Ui, row: &Row) -> Option<Slider> {
    let before = row.scene.full_scale(row.problem, row.quantity);
    let is_range = |low: f64, high: f64| low < high && (high - low).is_normal();

    let mut scale = before;
    let mut has_changed = false;
    ui.horizontal(|ui| {
        ui.label("Range");
        let accepts_low = |low| is_range(low, before.high);
        let accepts_high = |high| is_range(before.low, high);
        has_changed |= widgets::number(ui, "Lower end", &mut scale.low, accepts_low);
        has_changed |= widgets::number(ui, "Upper end", &mut scale.high, accepts_high);
    });
    let log = Checkbox::new(&mut scale.log, "Logarithmic scale");
    has_changed |= ui
        .add_enabled(scale.low > 0.0, log)
        .on_disabled_hover_text("The range must lie above zero")
        .changed();

    has_changed.then(|| Slider {
        range: Some(scale.range()),
        log: Some(scale.log),
        magnified: Vec::new(),
    })
}

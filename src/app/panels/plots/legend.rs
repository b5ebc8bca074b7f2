//! Makes each entry of a painted legend a switch for its layer.

use egui::{CursorIcon, Role, Sense, StrokeKind, Ui, WidgetInfo};

use crate::app::widgets::paint::to_egui;
use crate::app::widgets::theme;
use crate::figure::{Figure, Ink, glossary};
use crate::layout::Drawing;
use crate::scene::View;

pub fn interact(ui: &Ui, figure: &Figure, drawing: &Drawing, view: &mut View) {
    for &(rect, layer) in &drawing.legend {
        let rect = to_egui(rect);
        let layer = &figure.layers[layer];
        let id = ui.scope_id().with(("layer", &layer.name));
        let response = ui
            .interact(rect, id, Sense::click())
            .on_hover_cursor(CursorIcon::PointingHand);
        response.widget_info(|| {
            WidgetInfo::selected(Role::CheckBox, true, layer.is_shown, &layer.name)
        });

        if response.hovered() || response.has_focus() {
            let stroke = (1.0, theme::ink(ui, Ink::Accent));
            ui.painter()
                .rect_stroke(rect, 3.0, stroke, StrokeKind::Outside);
        }
        if response.clicked() {
            view.layers.insert(layer.name.clone(), !layer.is_shown);
        }

        response.on_hover_ui(|ui| {
            ui.set_max_width(ui.spacing().tooltip_width);
            let verb = if layer.is_shown { "hide" } else { "show" };
            ui.label(match glossary::explain(&layer.name) {
                Some(meaning) => format!("{meaning}\nClick to {verb}."),
                None => format!("Click to {verb}."),
            });
        });
    }
}

//! Small buttons that show what they choose, and the pictures on them.

use egui::{Color32, Rect, Response, Role, Sense, Shape, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

use crate::app::widgets::theme;
use crate::figure::{Dash, Ink, Layer};
use crate::scene::LegendPlace;

const HEIGHT: f32 = 22.0;
const GAP: f32 = 1.0;

/// Shares `width` among so many buttons, and tells `content` the size of each.
pub fn strip(ui: &mut Ui, width: f32, count: usize, content: impl FnOnce(&mut Ui, Vec2)) {
    let each = (width + GAP) / count as f32 - GAP;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        content(ui, vec2(each.max(1.0), HEIGHT));
    });
}

/// The caller paints on it.
pub fn button(ui: &mut Ui, size: Vec2, is_chosen: bool, name: &str) -> Response {
    let response = ui.allocate_response(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_chosen, name));
    paint_state(ui, &response, is_chosen);
    response.on_hover_text(name)
}

/// The background of a button that is chosen, under the pointer or in focus.
pub fn paint_state(ui: &Ui, button: &Response, is_chosen: bool) {
    let visuals = ui.visuals();
    if is_chosen {
        ui.painter()
            .rect_filled(button.rect, 4.0, visuals.selection.bg_fill);
    } else if button.hovered() {
        ui.painter()
            .rect_filled(button.rect, 4.0, visuals.widgets.hovered.bg_fill);
    }
    if is_chosen || button.has_focus() {
        let width = if button.has_focus() { 2.0 } else { 1.0 };
        let stroke = (width, theme::ink(ui, Ink::Accent));
        ui.painter()
            .rect_stroke(button.rect, 4.0, stroke, StrokeKind::Inside);
    }
}

pub fn paint_dash(ui: &Ui, rect: Rect, dash: Dash, width: f32, colour: Color32) {
    let ends = [rect.left_center(), rect.right_center()];
    let (strokes, gaps): (&[f32], &[f32]) = match dash {
        Dash::Solid => (&[rect.width()], &[1.0]),
        Dash::Dashed => (&[7.0], &[4.0]),
        Dash::Dotted => (&[2.0], &[3.0]),
        Dash::DotDashed => (&[8.0, 2.0], &[3.0, 3.0]),
    };
    let line = Shape::dashed_line_with_offset(&ends, (width, colour), strokes, gaps, 0.0);
    ui.painter().extend(line);
}

pub fn paint_layer(ui: &Ui, rect: Rect, layer: &Layer) {
    let colour = theme::ink(ui, layer.pen.ink);
    let widest = rect.height() / 3.0;
    if layer.is_area {
        let patch = Rect::from_center_size(rect.center(), vec2(rect.width(), 10.0));
        ui.painter()
            .rect_filled(patch, 1.0, colour.gamma_multiply(0.6));
    } else if layer.symbol.is_some() {
        ui.painter()
            .circle_filled(rect.center(), layer.pen.width.clamp(2.0, widest), colour);
    } else {
        paint_dash(
            ui,
            rect,
            layer.pen.dash,
            layer.pen.width.clamp(1.0, widest),
            colour,
        );
    }
}

/// A frame, with a bar where the legend is.
pub fn paint_legend_place(ui: &Ui, button: Rect, place: LegendPlace) {
    let at = |[left, top, right, bottom]: [f32; 4]| {
        let centre = button.center().round();
        Rect::from_min_max(centre + vec2(left, top), centre + vec2(right, bottom))
    };
    const WHOLE: [f32; 4] = [-8.0, -7.0, 8.0, 7.0];
    let (frame, legend) = match place {
        LegendPlace::Above => ([-8.0, -3.0, 8.0, 7.0], Some([-8.0, -7.0, 8.0, -4.0])),
        LegendPlace::Below => ([-8.0, -7.0, 8.0, 3.0], Some([-8.0, 4.0, 8.0, 7.0])),
        LegendPlace::Right => ([-8.0, -7.0, 3.0, 7.0], Some([4.0, -7.0, 8.0, 2.0])),
        LegendPlace::TopLeft => (WHOLE, Some([-6.0, -5.0, 0.0, -1.0])),
        LegendPlace::TopRight => (WHOLE, Some([0.0, -5.0, 6.0, -1.0])),
        LegendPlace::BottomLeft => (WHOLE, Some([-6.0, 1.0, 0.0, 5.0])),
        LegendPlace::BottomRight => (WHOLE, Some([0.0, 1.0, 6.0, 5.0])),
        LegendPlace::Hidden => (WHOLE, None),
    };
    let outline = (1.0, theme::ink(ui, Ink::Muted));
    let painter = ui.painter();
    painter.rect_stroke(at(frame), 0.0, outline, StrokeKind::Inside);
    match legend {
        Some(legend) => painter.rect_filled(at(legend), 0.0, theme::ink(ui, Ink::Text)),
        None => painter.line_segment([at(frame).left_bottom(), at(frame).right_top()], outline),
    };
}

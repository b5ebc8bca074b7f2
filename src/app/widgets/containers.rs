//! What holds other controls: dialogs, docks, and rows that keep to the right.

use std::ops::RangeInclusive;

use egui::{
    Context, Frame, Id, Margin, Modal, Panel, Rect, RichText, ScrollArea, Sides, Ui, UiBuilder,
    Vec2, pos2,
};

use super::{icon, theme};

const NARROWEST_SIDE_PANEL: f32 = 200.0;

/// A width that changes by less than this many points has only been rounded otherwise.
const WIDTH_TOLERANCE: f32 = 0.5;

/// Controls at the right end of a row. Unlike a right-to-left layout, it keeps Tab in reading
/// order.
pub fn flush_right<T>(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let id = ui.make_persistent_id(("flush", name));
    let known_width: f32 = ui.data(|data| data.get_temp(id)).unwrap_or(0.0);
    let row = ui.available_rect_before_wrap();
    let start = |width: f32| (row.right() - width).max(row.left());

    let mut controls = ui.new_child(UiBuilder::new().max_rect(row.with_min_x(start(known_width))));
    let inner = content(&mut controls);
    let taken = controls.min_rect();
    if (taken.width() - known_width).abs() > WIDTH_TOLERANCE {
        ui.data_mut(|data| data.insert_temp(id, taken.width()));
        ui.ctx().request_discard("controls were measured");
    }
    // The row takes them where they belong. Where they lay before they were measured, they would
    // widen a panel for good.
    let corner = pos2(start(taken.width()), taken.top());
    ui.advance_cursor_after_rect(Rect::from_min_size(corner, taken.size()));
    inner
}

/// The frame of a column beside the plots.
pub fn side_frame(ui: &Ui) -> Frame {
    Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(12, 8))
}

/// The widths that a column beside the plots can be dragged to.
pub fn side_widths(ui: &Ui) -> RangeInclusive<f32> {
    NARROWEST_SIDE_PANEL..=(0.5 * ui.available_width()).max(NARROWEST_SIDE_PANEL)
}

/// A column at the right of the plots. False once it has been closed.
pub fn dock(ui: &mut Ui, title: &str, width: f32, content: impl FnOnce(&mut Ui)) -> bool {
    let panel = Panel::right(Id::unique(title))
        .frame(side_frame(ui))
        .default_size(width)
        .size_range(side_widths(ui));
    let shown = panel.show(ui, |ui| {
        let (_, is_closed) = Sides::new().show(
            ui,
            |ui| ui.label(RichText::new(title).font(theme::bold(14.5))),
            |ui| icon(ui, true, "✕", &format!("Close “{title}”")).clicked(),
        );
        ScrollArea::vertical()
            .id_salt(title)
            .auto_shrink(false)
            .show(ui, content);
        is_closed
    });
    !shown.inner
}

/// A modal dialog of at most `size`. False once it has been dismissed.
pub fn dialog(
    context: &Context,
    title: &str,
    size: [f32; 2],
    content: impl FnOnce(&mut Ui),
) -> bool {
    let room = (context.content_rect().size() - Vec2::splat(64.0)).max(Vec2::splat(60.0));
    let frame = Frame::window(&context.global_style()).inner_margin(14);
    let modal = Modal::new(Id::unique(title)).frame(frame);
    let shown = modal.show(context, |ui| {
        ui.set_width(size[0].min(room.x));
        ui.set_max_height(size[1].min(room.y));
        let (_, is_closed) = Sides::new().show(
            ui,
            |ui| ui.heading(title),
            |ui| icon(ui, true, "✕", "Close").clicked(),
        );
        ui.add_space(4.0);
        content(ui);
        is_closed
    });
    !shown.inner && !shown.should_close()
}

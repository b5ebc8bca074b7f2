//! Small controls that several panels share.

use egui::{Button, Context, Id, Key, Modal, Response, RichText, Role, TextEdit, Ui, WidgetInfo};

use super::theme;
use crate::figure::Ink;
use crate::format::exact;

/// Gives a control the name that a screen reader speaks.
pub fn named(response: Response, kind: Role, name: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(kind, response.enabled(), name));
    response
}

pub fn icon(ui: &mut Ui, is_enabled: bool, glyph: &str, name: &str) -> Response {
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, egui::vec2(3.0, 1.0));
    let response = ui.add_enabled(
        is_enabled,
        Button::new(RichText::new(glyph).size(14.0)).frame_when_inactive(false).min_size(egui::vec2(20.0, 18.0)),
    );
    ui.spacing_mut().button_padding = padding;
    named(response, Role::Button, name).on_hover_text(name).on_disabled_hover_text(name)
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(if ui.layout().is_vertical() { 7.0 } else { 0.0 });
    ui.label(RichText::new(text.to_uppercase()).font(theme::bold(10.0)).extra_letter_spacing(0.6).weak());
}

pub fn primary(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(RichText::new(text).color(ui.visuals().extreme_bg_color)).fill(theme::ink(ui, Ink::Accent)))
}

pub fn error(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(format!("⚠ {}", crate::format::capitalized(text))).color(ui.visuals().error_fg_color));
}

pub fn line(ui: &mut Ui, name: &str, text: &mut String) -> Response {
    named(ui.add(TextEdit::singleline(text).hint_text(name).desired_width(f32::INFINITY)), Role::TextInput, name)
}

pub fn paragraph(ui: &mut Ui, name: &str, text: &mut String) -> Response {
    named(
        ui.add(TextEdit::multiline(text).hint_text(name).desired_rows(2).desired_width(f32::INFINITY)),
        Role::TextInput,
        name,
    )
}

/// Shows `shown`, and returns what was typed over it when the field is left. Escape keeps the old text.
pub fn field(ui: &mut Ui, name: &str, shown: &str, width: f32) -> Option<String> {
    let id = ui.make_persistent_id(name);
    let draft: Option<String> = ui.data(|data| data.get_temp(id));
    let mut text = draft.clone().unwrap_or_else(|| shown.to_owned());
    let response = named(
        ui.add(TextEdit::singleline(&mut text).id(id).desired_width(width).align(egui::Align2::RIGHT_CENTER)),
        Role::TextInput,
        name,
    );
    if response.gained_focus()
        && let Some(mut state) = TextEdit::load_state(ui.ctx(), id)
    {
        state.cursor.set_char_range(Some(egui::text::CCursorRange::two(
            egui::text::CCursor::new(0),
            egui::text::CCursor::new(text.chars().count()),
        )));
        state.store(ui.ctx(), id);
    }
    if response.has_focus() {
        if response.changed() {
            ui.data_mut(|data| data.insert_temp(id, text));
        }
        return None;
    }
    ui.data_mut(|data| data.remove::<String>(id));
    (text != shown && !ui.input(|input| input.key_pressed(Key::Escape))).then_some(text)
}

/// An exact number. True when it has been changed to one that `accepts` takes.
pub fn number(ui: &mut Ui, name: &str, value: &mut f64, accepts: impl Fn(f64) -> bool) -> bool {
    let typed =
        field(ui, name, &exact(*value), 84.0).and_then(|text| text.trim().replace('−', "-").parse::<f64>().ok());
    typed.filter(|&typed| typed.is_finite() && accepts(typed)).map(|typed| *value = typed).is_some()
}

/// Picks one of `names`. An empty choice stands for `usual`.
pub fn choice(ui: &mut Ui, label: &str, chosen: &mut String, usual: &str, names: &[&str]) -> bool {
    let current = if chosen.is_empty() { usual.to_owned() } else { crate::language::canonical(chosen) };
    let mut has_changed = false;
    ui.menu_button(format!("{label}: {current}"), |ui| {
        egui::ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
            for name in names {
                if ui.radio(current == *name, *name).clicked() {
                    (*chosen, has_changed) = ((*name).to_owned(), true);
                }
            }
        });
    });
    has_changed
}

/// A sheet over the window, at most `size`. False once it has been dismissed.
pub fn dialog(context: &Context, title: &str, size: [f32; 2], content: impl FnOnce(&mut Ui)) -> bool {
    let room = (context.content_rect().size() - egui::vec2(64.0, 64.0)).max(egui::vec2(60.0, 60.0));
    let frame = egui::Frame::window(&context.global_style()).inner_margin(14);
    let modal = Modal::new(Id::unique(title)).frame(frame).show(context, |ui| {
        ui.set_width(size[0].min(room.x));
        ui.set_max_height(size[1].min(room.y));
        let (_, is_closed) =
            egui::Sides::new().show(ui, |ui| ui.heading(title), |ui| icon(ui, true, "✕", "Close").clicked());
        ui.add_space(4.0);
        content(ui);
        is_closed
    });
    !modal.inner && !modal.should_close()
}

//! Small controls that several panels share.

use egui::{Button, Context, Id, Key, Modal, Response, RichText, Role, TextEdit, Ui, WidgetInfo};

use super::theme;
use crate::figure::Ink;
use crate::format::exact;

pub const ICON_WIDTH: f32 = 20.0;

/// Gives a control the name that a screen reader speaks.
pub fn named(response: Response, kind: Role, name: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(kind, response.enabled(), name));
    response
}

pub fn icon(ui: &mut Ui, is_enabled: bool, glyph: &str, name: &str) -> Response {
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, egui::vec2(1.0, 1.0));
    let response = ui.add_enabled(
        is_enabled,
        Button::new(RichText::new(glyph).size(14.0))
            .frame_when_inactive(false)
            .min_size(egui::vec2(ICON_WIDTH, 18.0)),
    );
    ui.spacing_mut().button_padding = padding;
    named(response, Role::Button, name)
        .on_hover_text(name)
        .on_disabled_hover_text(name)
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(if ui.layout().is_vertical() { 7.0 } else { 0.0 });
    ui.label(
        RichText::new(text.to_uppercase())
            .font(theme::bold(10.0))
            .extra_letter_spacing(0.6)
            .weak(),
    );
}

pub fn primary(ui: &mut Ui, text: &str) -> Response {
    ui.add(
        Button::new(RichText::new(text).color(ui.visuals().extreme_bg_color))
            .fill(theme::ink(ui, Ink::Accent)),
    )
}

/// What the text has in backquotes is set as code.
pub fn error(ui: &mut Ui, text: &str) {
    let mut job = egui::text::LayoutJob::default();
    for (index, part) in format!("⚠ {}", crate::format::capitalized(text))
        .split('`')
        .enumerate()
    {
        let part = RichText::new(part).color(ui.visuals().error_fg_color);
        let part = if index % 2 == 1 { part.code() } else { part };
        part.append_to(
            &mut job,
            ui.style(),
            egui::FontSelection::Default,
            egui::Align::BOTTOM,
        );
    }
    ui.label(job);
}

/// Controls at the right end of a row. Unlike a right-to-left layout, it keeps Tab in reading order.
pub fn flush_right<T>(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let id = ui.make_persistent_id(("flush", name));
    let known: f32 = ui.data(|data| data.get_temp(id)).unwrap_or(0.0);
    ui.add_space((ui.available_width() - known).max(0.0));
    let shown = ui.scope(content);
    let width = shown.response.rect.width();
    if (width - known).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, width));
        ui.ctx().request_discard("controls were measured");
    }
    shown.inner
}

/// The width of a field that shows all of `text`.
pub fn field_width(ui: &Ui, text: &str) -> f32 {
    let font = egui::TextStyle::Body.resolve(ui.style());
    ui.painter()
        .layout_no_wrap(text.to_owned(), font, egui::Color32::WHITE)
        .size()
        .x
        .ceil()
        + 16.0
}

/// A column at the right of the plots. False once it has been closed.
pub fn dock(ui: &mut Ui, title: &str, width: f32, content: impl FnOnce(&mut Ui)) -> bool {
    let frame =
        egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(12, 8));
    let panel = egui::Panel::right(Id::unique(title))
        .frame(frame)
        .default_size(width);
    let shown = panel
        .size_range(200.0..=(0.5 * ui.available_width()).max(200.0))
        .show(ui, |ui| {
            let (_, is_closed) = egui::Sides::new().show(
                ui,
                |ui| ui.label(RichText::new(title).font(theme::bold(14.5))),
                |ui| icon(ui, true, "✕", &format!("Close “{title}”")).clicked(),
            );
            egui::ScrollArea::vertical()
                .id_salt(title)
                .auto_shrink(false)
                .show(ui, content);
            is_closed
        });
    !shown.inner
}

pub fn line(ui: &mut Ui, name: &str, text: &mut String) -> Response {
    named(
        ui.add(
            TextEdit::singleline(text)
                .hint_text(name)
                .desired_width(f32::INFINITY),
        ),
        Role::TextInput,
        name,
    )
}

pub fn paragraph(ui: &mut Ui, name: &str, text: &mut String) -> Response {
    named(
        ui.add(
            TextEdit::multiline(text)
                .hint_text(name)
                .desired_rows(2)
                .desired_width(f32::INFINITY),
        ),
        Role::TextInput,
        name,
    )
}

pub fn select_all(field: &Response, text: &str) {
    let mut state = TextEdit::load_state(&field.ctx, field.id).unwrap_or_default();
    let [first, last] = [0, text.chars().count()].map(egui::text::CCursor::new);
    state
        .cursor
        .set_char_range(Some(egui::text::CCursorRange::two(first, last)));
    state.store(&field.ctx, field.id);
}

/// Shows `shown`, and returns what was typed over it when the field is left. Escape keeps the old text.
pub fn field(ui: &mut Ui, name: &str, shown: &str, width: f32) -> Option<String> {
    let id = ui.make_persistent_id(name);
    let draft: Option<String> = ui.data(|data| data.get_temp(id));
    let mut text = draft.clone().unwrap_or_else(|| shown.to_owned());
    let response = named(
        ui.add(
            TextEdit::singleline(&mut text)
                .id(id)
                .desired_width(width)
                .align(egui::Align2::RIGHT_CENTER),
        ),
        Role::TextInput,
        name,
    );
    if response.gained_focus() {
        select_all(&response, &text);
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

/// Leaves the [`field`] in focus if it has been typed in, so that it returns its text in this frame. True if so.
pub fn leave_unfinished_field(context: &Context) -> bool {
    let Some(id) = context.memory(|memory| memory.focused()) else {
        return false;
    };
    let is_unfinished = context.data(|data| data.get_temp::<String>(id).is_some());
    if is_unfinished {
        context.memory_mut(|memory| memory.surrender_focus(id));
    }
    is_unfinished
}

/// An exact number. True when it has been changed to one that `accepts` takes.
pub fn number(ui: &mut Ui, name: &str, value: &mut f64, accepts: impl Fn(f64) -> bool) -> bool {
    let shown = exact(*value);
    let typed = field(ui, name, &shown, field_width(ui, &shown).max(72.0))
        .and_then(|text| text.trim().replace('−', "-").parse::<f64>().ok());
    typed
        .filter(|&typed| typed.is_finite() && accepts(typed))
        .map(|typed| *value = typed)
        .is_some()
}

/// Picks one of `names`. An empty choice stands for `usual`.
pub fn choice(ui: &mut Ui, label: &str, chosen: &mut String, usual: &str, names: &[&str]) -> bool {
    let current = if chosen.is_empty() {
        usual.to_owned()
    } else {
        crate::language::canonical(chosen)
    };
    let mut has_changed = false;
    ui.menu_button(format!("{label}: {current}"), |ui| {
        egui::ScrollArea::vertical()
            .max_height(320.0)
            .show(ui, |ui| {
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
pub fn dialog(
    context: &Context,
    title: &str,
    size: [f32; 2],
    content: impl FnOnce(&mut Ui),
) -> bool {
    let room = (context.content_rect().size() - egui::vec2(64.0, 64.0)).max(egui::vec2(60.0, 60.0));
    let frame = egui::Frame::window(&context.global_style()).inner_margin(14);
    let modal = Modal::new(Id::unique(title))
        .frame(frame)
        .show(context, |ui| {
            ui.set_width(size[0].min(room.x));
            ui.set_max_height(size[1].min(room.y));
            let (_, is_closed) = egui::Sides::new().show(
                ui,
                |ui| ui.heading(title),
                |ui| icon(ui, true, "✕", "Close").clicked(),
            );
            ui.add_space(4.0);
            content(ui);
            is_closed
        });
    !modal.inner && !modal.should_close()
}

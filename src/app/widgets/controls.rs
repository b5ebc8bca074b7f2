//! Buttons, headings and messages in the window's own style.

use egui::text::LayoutJob;
use egui::{
    Align, Button, FontSelection, Response, RichText, Role, ScrollArea, Ui, WidgetInfo, vec2,
};

use super::theme;
use crate::figure::Ink;
use crate::format::capitalized;

pub const ICON_WIDTH: f32 = 20.0;

/// Gives a control the name that a screen reader speaks.
pub fn named(response: Response, role: Role, name: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(role, response.enabled(), name));
    response
}

/// A button that shows one glyph, and its name on hover.
pub fn icon(ui: &mut Ui, is_enabled: bool, glyph: &str, name: &str) -> Response {
    let button = Button::new(RichText::new(glyph).size(14.0))
        .frame_when_inactive(false)
        .min_size(vec2(ICON_WIDTH, 18.0));

    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(1.0, 1.0));
    let response = ui.add_enabled(is_enabled, button);
    ui.spacing_mut().button_padding = padding;

    named(response, Role::Button, name)
        .on_hover_text(name)
        .on_disabled_hover_text(name)
}

/// The button that a dialog or a form leads to.
pub fn primary(ui: &mut Ui, text: &str) -> Response {
    let text = RichText::new(text).color(ui.visuals().extreme_bg_color);
    ui.add(Button::new(text).fill(theme::ink(ui, Ink::Accent)))
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(if ui.layout().is_vertical() { 7.0 } else { 0.0 });
    let text = RichText::new(text.to_uppercase())
        .font(theme::bold(10.0))
        .extra_letter_spacing(0.6);
    ui.label(text.weak());
}

/// Small, faint text.
pub fn footnote(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).small().weak())
}

/// An error in place. What the text has in backquotes is set as code.
pub fn error(ui: &mut Ui, text: &str) {
    let text = format!("⚠ {}", capitalized(text));
    let mut job = LayoutJob::default();
    for (index, part) in text.split('`').enumerate() {
        let mut part = RichText::new(part).color(ui.visuals().error_fg_color);
        if index % 2 == 1 {
            part = part.code();
        }
        part.append_to(&mut job, ui.style(), FontSelection::Default, Align::BOTTOM);
    }
    ui.label(job);
}

/// A menu of names. Returns the index of the one that was clicked.
pub fn choice(ui: &mut Ui, label: &str, current: &str, names: &[impl AsRef<str>]) -> Option<usize> {
    let mut clicked = None;
    ui.menu_button(format!("{label}: {current}"), |ui| {
        ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
            for (index, name) in names.iter().map(AsRef::as_ref).enumerate() {
                if ui.radio(current == name, name).clicked() {
                    clicked = Some(index);
                }
            }
        });
    });
    clicked
}

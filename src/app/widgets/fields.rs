//! Fields for text and for exact numbers.
//!
//! [`line`] and [`paragraph`] change their text with each key. [`field`] and [`number`] hold what
//! is typed until they are left, so that half a number never reaches the scene.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Color32, Context, Key, Response, Role, TextEdit, TextStyle, Ui};

use super::named;
use crate::format::exact;

pub fn line(ui: &mut Ui, name: &str, text: &mut String) -> Response {
    let field = TextEdit::singleline(text)
        .hint_text(name)
        .desired_width(f32::INFINITY);
    named(ui.add(field), Role::TextInput, name)
}

pub fn paragraph(ui: &mut Ui, name: &str, text: &mut String) -> Response {
    let field = TextEdit::multiline(text)
        .hint_text(name)
        .desired_rows(2)
        .desired_width(f32::INFINITY);
    named(ui.add(field), Role::TextInput, name)
}

/// Whether the field has just been left by Enter.
pub fn is_entered(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(Key::Enter))
}

/// Whether each word of a search is in one of the texts, in any case.
pub fn matches_search(search: &str, texts: &[&str]) -> bool {
    search.split_whitespace().all(|word| {
        let word = word.to_lowercase();
        texts.iter().any(|text| text.to_lowercase().contains(&word))
    })
}

pub fn select_all(field: &Response, text: &str) {
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    let mut state = TextEdit::load_state(&field.ctx, field.id).unwrap_or_default();
    state.cursor.set_char_range(Some(all));
    state.store(&field.ctx, field.id);
}

/// The width of a field that shows all of `text`.
pub fn field_width(ui: &Ui, text: &str) -> f32 {
    let font = TextStyle::Body.resolve(ui.style());
    let galley = ui
        .painter()
        .layout_no_wrap(text.to_owned(), font, Color32::WHITE);
    galley.size().x.ceil() + 16.0
}

/// Shows `shown`, and returns what was typed over it when the field is left. Escape keeps the old
/// text.
pub fn field(ui: &mut Ui, name: &str, shown: &str, width: f32) -> Option<String> {
    held(ui, name, shown, |field| {
        field.desired_width(width).align(Align2::RIGHT_CENTER)
    })
}

/// Like [`field`]. `usual` shows while it is empty.
pub fn formula(ui: &mut Ui, name: &str, shown: &str, usual: &str, width: f32) -> Option<String> {
    held(ui, name, shown, |field| {
        field
            .desired_width(width)
            .align(Align2::LEFT_CENTER)
            .hint_text(usual)
    })
}

fn held(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    styled: impl FnOnce(TextEdit) -> TextEdit,
) -> Option<String> {
    let id = ui.make_persistent_id(name);
    let draft: Option<String> = ui.data(|data| data.get_temp(id));
    let mut text = draft.unwrap_or_else(|| shown.to_owned());

    let field = styled(TextEdit::singleline(&mut text).id(id));
    // A menu takes the outlines from its controls, and a white field needs one.
    let outline = ui.visuals().window_stroke;
    let usual = std::mem::replace(&mut ui.visuals_mut().widgets.inactive.bg_stroke, outline);
    let response = named(ui.add(field), Role::TextInput, name);
    ui.visuals_mut().widgets.inactive.bg_stroke = usual;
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
    let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
    (text != shown && !is_cancelled).then_some(text)
}

/// Leaves the [`field`] in focus if it has been typed in, so that it returns its text in this
/// frame. True if so.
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

/// An exact number. True when it has been changed to a finite one that `accepts` takes.
pub fn number(ui: &mut Ui, name: &str, value: &mut f64, accepts: impl Fn(f64) -> bool) -> bool {
    let shown = exact(*value);
    let width = field_width(ui, &shown).max(72.0);
    if let Some(text) = field(ui, name, &shown, width)
        && let Ok(typed) = text.trim().replace('−', "-").parse::<f64>()
        && typed.is_finite()
        && accepts(typed)
    {
        *value = typed;
        return true;
    }
    false
}

//! What floats beside the caret: the list of completions below it, and a signature above it.

use egui::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{
    Align, Align2, Area, Color32, FontId, Frame, Id, Order, Rect, Role, ScrollArea, Sense, Stroke,
    TextStyle, Ui, WidgetInfo, pos2, vec2,
};

use super::completion::List;
use crate::app::widgets::{self, theme};
use crate::figure::Ink;
use crate::language::assist::{Completion, Signature, WordKind};

const LIST_WIDTH: f32 = 400.0;
const ROW_HEIGHT: f32 = 20.0;
const ROWS_IN_SIGHT: f32 = 8.0;
const MARGIN: f32 = 4.0;
const MEANING_SIZE: f32 = 11.5;
/// Between a word and its meaning.
const MEANING_GAP: f32 = 12.0;

/// `word` is the start of the word that is being typed. Returns the entry that was clicked.
pub fn list(ui: &Ui, list: &List, word: Rect) -> Option<usize> {
    let offers = &list.completions.offers;
    let height = ROW_HEIGHT * ROWS_IN_SIGHT.min(offers.len() as f32);
    let corner = word.left_bottom() + vec2(-2.0 * MARGIN, 2.0);

    // It is scrolled only when the keys have moved in it, so that the wheel can scroll it too.
    let id = Id::unique("completions");
    let selection = (list.selected, offers[list.selected].word.clone());
    let has_moved = ui.data(|data| data.get_temp(id)) != Some(selection.clone());
    ui.data_mut(|data| data.insert_temp(id, selection));

    let mut clicked = None;
    floating(id).fixed_pos(corner).show(ui.ctx(), |ui| {
        frame(ui).show(ui, |ui| {
            ui.set_width(LIST_WIDTH);
            ui.spacing_mut().item_spacing.y = 0.0;
            let rows = ScrollArea::vertical()
                .animated(false)
                .max_height(height)
                .min_scrolled_height(height);
            rows.show(ui, |ui| {
                for (index, offer) in offers.iter().enumerate() {
                    if entry(ui, offer, index == list.selected, has_moved) {
                        clicked = Some(index);
                    }
                }
            });
            ui.add_space(3.0);
            let keys = if list.is_engaged {
                "Tab or Enter"
            } else {
                "Tab"
            };
            widgets::footnote(
                ui,
                format!(" {keys} completes  ·  ↓ chooses  ·  Esc closes"),
            );
        });
    });
    clicked
}

/// True if it was clicked.
fn entry(ui: &mut Ui, offer: &Completion, is_selected: bool, scrolls: bool) -> bool {
    let size = vec2(ui.available_width(), ROW_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK);
    let name = || format!("Complete to {}", offer.word);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, name()));
    if is_selected && scrolls {
        response.scroll_to_me(None);
    }
    if !ui.is_rect_visible(rect) {
        return false;
    }

    let visuals = ui.visuals();
    if is_selected {
        ui.painter()
            .rect_filled(rect, 3.0, visuals.selection.bg_fill);
    } else if response.hovered() {
        ui.painter()
            .rect_filled(rect, 3.0, visuals.widgets.hovered.bg_fill);
    }
    let ink = match offer.kind {
        WordKind::Keyword | WordKind::Operator => Ink::Series(0),
        WordKind::Function => Ink::Series(5),
        WordKind::Name | WordKind::Letter => Ink::Text,
    };
    let mut job = LayoutJob::default();
    job.append(&offer.word, 0.0, code(ui, ink));
    job.append(&offer.arguments, 0.0, code(ui, Ink::Muted));
    job.append(&offer.meaning, MEANING_GAP, meaning(ui));
    job.wrap = TextWrapping::truncate_at_width(rect.width() - 2.0 * MARGIN);

    let galley = ui.painter().layout_job(job);
    let corner = rect.left_center() + vec2(MARGIN, -galley.size().y / 2.0);
    ui.painter().galley(corner, galley, Color32::PLACEHOLDER);
    response.clicked()
}

/// It lies above the caret's row, at the right end of `field`, where lines are mostly empty.
pub fn signature(ui: &Ui, signature: &Signature, caret: Rect, field: Rect) {
    let mut job = LayoutJob::default();
    job.append(&format!("{}(", signature.name), 0.0, code(ui, Ink::Text));
    for (index, argument) in signature.arguments.iter().enumerate() {
        if index > 0 {
            job.append(", ", 0.0, code(ui, Ink::Text));
        }
        let mut format = code(ui, Ink::Text);
        if signature.present == Some(index) {
            format.color = ui.visuals().selection.stroke.color;
            format.background = ui.visuals().selection.bg_fill;
            format.underline = Stroke::new(1.5, format.color);
        }
        job.append(argument, 0.0, format);
    }
    job.append(")", 0.0, code(ui, Ink::Text));

    let mut note = meaning(ui);
    if signature.present.is_some() {
        job.append(&signature.meaning, MEANING_GAP, note);
    } else {
        note.color = ui.visuals().error_fg_color;
        job.append("has no further argument", MEANING_GAP, note);
    }
    job.wrap.max_width = field.width() - 4.0 * MARGIN;
    job.wrap.max_rows = 2;
    let galley = ui.painter().layout_job(job);

    let area = floating(Id::unique("signature"))
        .interactable(false)
        .pivot(Align2::RIGHT_BOTTOM)
        .fixed_pos(pos2(field.right() - MARGIN, caret.top() - 2.0));
    area.show(ui.ctx(), |ui| frame(ui).show(ui, |ui| ui.label(galley)));
}

fn floating(id: Id) -> Area {
    Area::new(id)
        .order(Order::Foreground)
        .fade_in(false)
        .sense(Sense::hover())
}

fn frame(ui: &Ui) -> Frame {
    Frame::popup(ui.style()).inner_margin(MARGIN)
}

fn code(ui: &Ui, ink: Ink) -> TextFormat {
    TextFormat {
        valign: Align::Center,
        ..TextFormat::simple(
            TextStyle::Monospace.resolve(ui.style()),
            theme::ink(ui, ink),
        )
    }
}

fn meaning(ui: &Ui) -> TextFormat {
    TextFormat {
        font_id: FontId::proportional(MEANING_SIZE),
        ..code(ui, Ink::Muted)
    }
}

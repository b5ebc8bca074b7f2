//! The strip above a plot, with its title and its buttons.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Button, Label, Layout, Rect, Response, RichText, Role, Ui, UiBuilder, vec2};

use super::links::Links;
use super::tiles::Pane;
use super::{Card, Plots};
use crate::app::actions::{Actions, Update};
use crate::app::document::Edit;
use crate::app::widgets::{self, theme};
use crate::figure::{Ink, glossary};
use crate::scene::View;
use crate::views;

pub const HEIGHT: f32 = 26.0;
/// Room for all the buttons, which a bar of tabs leaves free.
pub const BUTTONS_WIDTH: f32 = 5.0 * widgets::ICON_WIDTH + 8.0;
pub const TITLE_SIZE: f32 = 12.5;
/// A title that is too long for one line gets two, of this size.
const WRAPPED_TITLE_SIZE: f32 = 9.5;
/// A narrower card has its table only in its menu.
const ROOM_FOR_TABLE: f32 = 280.0;

impl Plots {
    pub(super) fn show_header(
        &mut self,
        ui: &mut Ui,
        pane: &Pane,
        card: &Card,
        mut view: Option<&mut View>,
        actions: &mut Actions,
    ) {
        let ui = &mut strip(ui, pane.cell);
        let name = views::name(card.drawn_view());
        let can_close = view.is_some() && card.state.document.scene().views.len() > 1;
        if widgets::icon(ui, can_close, "×", &format!("Close {name}")).clicked() {
            actions.push(Edit::RemoveView(card.index));
            self.show_all();
        }
        self.appearance
            .show_menu(ui, card, view.as_deref_mut(), actions);

        if self.enlarged.is_some() {
            if widgets::icon(ui, true, "▣", "Show all views").clicked() {
                self.show_all();
            }
        } else if widgets::icon(ui, true, "□", &format!("Enlarge {name}")).clicked() {
            self.enlarged = Some(card.index);
        }

        let awaits_box = self.gestures.awaits_box == Some(card.index);
        let hint = "Zoom to a box. A drag with Shift or the right button always draws one.";
        let label = format!("Zoom to a box in {name}");
        if switch(ui, awaits_box, "⬚", &label, hint).clicked() {
            self.gestures.awaits_box = (!awaits_box).then_some(card.index);
        }

        if let Some(view) = view
            && let Some(links) = Links::of(card)
        {
            link_button(ui, &links, card, view, actions);
        }
        if card.figure.listing.is_some() && !pane.is_tab && pane.cell.width() > ROOM_FOR_TABLE {
            table_button(ui, self.table.view == Some(card.index), card, actions);
        }
        if !pane.is_tab {
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| title(ui, card));
        }
    }
}

/// It is filled from the right.
fn strip(ui: &mut Ui, cell: Rect) -> Ui {
    let min = cell.min + vec2(10.0, 3.0);
    let max = cell.right_top() + vec2(-5.0, HEIGHT);
    let builder = UiBuilder::new()
        .id_salt("header")
        .max_rect(Rect::from_min_max(min, max))
        .layout(Layout::right_to_left(Align::Center));
    let mut strip = ui.new_child(builder);
    strip.spacing_mut().item_spacing.x = 0.0;
    strip
}

fn link_button(ui: &mut Ui, links: &Links, card: &Card, view: &mut View, actions: &mut Actions) {
    let name = views::name(card.drawn_view());
    let (verb, hint) = if links.is_linked() {
        (
            "Unlink",
            "Linked to the other views of this time or parameter. Click to unlink.",
        )
    } else {
        (
            "Link",
            "Click to link it to the other views of this time or parameter.",
        )
    };
    let label = format!("{verb} the axes of {name}");
    if switch(ui, links.is_linked(), "⇄", &label, hint).clicked() {
        links.toggle(card, view, actions);
    }
}

fn table_button(ui: &mut Ui, is_open: bool, card: &Card, actions: &mut Actions) {
    ui.add_space(3.0);
    let button = Button::new(RichText::new("Table").size(11.5)).selected(is_open);
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(6.0, 1.0));
    let response = ui.add(button);
    ui.spacing_mut().button_padding = padding;
    let hint = "List the special points, with all their digits.";
    if response.on_hover_text(hint).clicked() {
        actions.push(Update::ToggleTable(card.index));
    }
}

/// A button of one glyph, which is coloured while it is on.
fn switch(ui: &mut Ui, is_on: bool, glyph: &str, name: &str, hint: &str) -> Response {
    let button = Button::selectable(is_on, RichText::new(glyph).size(14.0))
        .min_size(vec2(widgets::ICON_WIDTH, 18.0));
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(1.0, 1.0));
    let response = ui.add(button);
    ui.spacing_mut().button_padding = padding;
    widgets::named(response, Role::Button, name).on_hover_text(hint)
}

fn title(ui: &mut Ui, card: &Card) {
    let set = |size: f32, max_rows: usize| {
        let text = card.figure.title.clone();
        let colour = theme::ink(ui, Ink::Text);
        let mut job = LayoutJob::simple(text, theme::bold(size), colour, f32::INFINITY);
        job.wrap = TextWrapping {
            max_width: ui.available_width().max(0.0),
            max_rows,
            ..TextWrapping::default()
        };
        ui.painter().layout_job(job)
    };
    let mut galley = set(TITLE_SIZE, 1);
    if galley.elided {
        galley = set(WRAPPED_TITLE_SIZE, 2);
    }
    let label = ui.add(Label::new(galley));
    if let Some(meaning) = glossary::explain(views::name(card.drawn_view())) {
        label.on_hover_text(meaning);
    }
}

//! The menu of one view: what it shows, its axes, and where it can be sent.
//!
//! Each view describes its own options, so a new kind of view needs no change here.

use egui::containers::menu::MenuConfig;
use egui::{
    Button, Popup, PopupCloseBehavior, Role, ScrollArea, Slider, TextWrapMode, Ui, UiKind,
    UiStackInfo,
};

use super::appearance::{AppearanceEditor, Tool};
use super::solutions::seeds;
use super::{Card, axes};
use crate::analyze::Scale;
use crate::app::actions::{Actions, ExportAction, Update};
use crate::app::document::Edit;
use crate::app::panels::menus;
use crate::app::services::Content;
use crate::app::widgets;
use crate::app::widgets::track::shared_digits;
use crate::figure::Figure;
use crate::format::round_to;
use crate::language::{Model, canonical};
use crate::scene::{Axis, Scene, View};
use crate::views::{self, Control};

/// A menu leaves so many points of the window's height free, and scrolls if it must.
const WINDOW_MARGIN: f32 = 40.0;
const FORMULA_WIDTH: f32 = 220.0;
const NAME_WIDTH: f32 = 72.0;

/// The button with its menu, which is empty while the figure is not of the scene's view.
pub fn show(
    ui: &mut Ui,
    card: &Card,
    view: Option<&mut View>,
    editor: &mut AppearanceEditor,
    actions: &mut Actions,
) {
    let name = format!("Options of {}", views::name(card.drawn_view()));
    let button = widgets::icon(ui, true, "⋯", &name);

    // Submenus take their behaviour from this tag, and not from the popup.
    let stays_open = PopupCloseBehavior::CloseOnClickOutside;
    let config = MenuConfig::new().close_behavior(stays_open);
    let info = UiStackInfo::new(UiKind::Menu).with_tag_value(MenuConfig::MENU_CONFIG_TAG, config);
    let popup = Popup::menu(&button).close_behavior(stays_open).info(info);
    popup.show(|ui| {
        if let Some(view) = view {
            within_window(ui, |ui| contents(ui, card, view, editor, actions));
        }
    });
}

fn within_window(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let height = ui.ctx().content_rect().height() - WINDOW_MARGIN;
    ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .show(ui, content);
}

/// A button that closes the menu. True if it was clicked.
fn item(ui: &mut Ui, name: &str, is_enabled: bool) -> bool {
    let is_clicked = ui.add_enabled(is_enabled, Button::new(name)).clicked();
    if is_clicked {
        ui.close();
    }
    is_clicked
}

fn contents(
    ui: &mut Ui,
    card: &Card,
    view: &mut View,
    editor: &mut AppearanceEditor,
    actions: &mut Actions,
) {
    let figure = card.figure;
    views::edit_options(view, model_of(card, view), |control| option(ui, control));
    if figure.has_axes {
        for (axis, name) in ["Horizontal", "Vertical"].into_iter().enumerate() {
            ui.horizontal(|ui| axis_row(ui, name, figure.scales[axis], view.axis_mut(axis)));
        }
    }
    if item(ui, "Fit the axes", true) {
        axes::fit(view, figure);
    }
    if item(ui, "Reset the axes", true) {
        reset_axes(view, card.state.document.baseline());
    }

    if view.plot.seeds_mut().is_some() {
        ui.separator();
        diagram_items(ui, card, view, actions);
    }

    ui.separator();
    if item(ui, "Appearance…", true) {
        editor.open(card.index, view);
    }
    for tool in [Tool::Text, Tool::Arrow] {
        if item(ui, tool.name(), true) {
            editor.take_up(tool);
        }
    }

    ui.separator();
    ui.add_enabled_ui(!figure.layers.is_empty(), |ui| {
        ui.menu_button("Layers", |ui| {
            within_window(ui, |ui| layers(ui, figure, view))
        });
    });
    if let Some(other) = menus::choose_view(ui, "Show instead", true, card.state) {
        *view = other;
    }
    menus::add_view(ui, card.state, actions);

    ui.separator();
    commands(ui, card, actions);
}

fn diagram_items(ui: &mut Ui, card: &Card, view: &mut View, actions: &mut Actions) {
    if item(ui, "Table of special points", card.figure.listing.is_some()) {
        actions.push(Update::ToggleTable(card.index));
    }
    // Only the panel of the snapshot with the sliders has a cursor.
    let is_of_scene = !card.figure.handles.is_empty();
    if is_of_scene && seeds::show(ui, view, card.state.document.problem()) {
        ui.close();
    }
}

/// A view of one snapshot in a comparison has that snapshot's model.
fn model_of<'a>(card: &Card<'a>, view: &View) -> &'a Model {
    let comparison = card.state.live.picture.comparison.as_ref();
    let row = comparison
        .zip(view.facet)
        .and_then(|(table, facet)| table.rows.get(facet.snapshot));
    row.map_or(card.state.document.problem().model(), |row| {
        &row.system.model
    })
}

/// True if the user has set the option.
fn option(ui: &mut Ui, control: Control) -> bool {
    let mut is_set = false;
    match control {
        Control::Choice {
            label,
            chosen,
            usual,
            names,
        } => {
            let current = if chosen.is_empty() {
                usual
            } else {
                canonical(chosen)
            };
            if let Some(index) = widgets::choice(ui, label, &current, &names) {
                chosen.clone_from(&names[index]);
                is_set = true;
            }
        }
        Control::Formula {
            label,
            text,
            usual,
            fault,
        } => {
            ui.horizontal(|ui| {
                row_name(ui, label);
                if let Some(typed) = widgets::formula(ui, label, text, &usual, FORMULA_WIDTH) {
                    *text = typed;
                    is_set = true;
                }
            });
            if let Some(fault) = fault {
                ui.vertical(|ui| {
                    ui.set_max_width(NAME_WIDTH + FORMULA_WIDTH);
                    ui.style_mut().wrap_mode = Some(TextWrapMode::Wrap);
                    widgets::error(ui, &fault);
                });
            }
        }
        Control::Count { label, value, most } => {
            is_set = ui.add(Slider::new(value, 1..=most).text(label)).changed();
        }
        Control::Radio { names, chosen } => {
            ui.horizontal(|ui| {
                for (index, name) in names.into_iter().enumerate() {
                    is_set |= ui.radio_value(chosen, index, name).changed();
                }
            });
        }
    }
    is_set
}

/// The fields after such names line up.
fn row_name(ui: &mut Ui, name: &str) {
    let width = ui.label(name).rect.width();
    ui.add_space((NAME_WIDTH - width).max(0.0));
}

/// `drawn` is the axis as it is on the screen.
fn axis_row(ui: &mut Ui, name: &str, drawn: Scale, axis: &mut Axis) {
    let digits = (shared_digits(drawn) + 4).min(17);
    let mut low = round_to(drawn.low, digits);
    let mut high = round_to(drawn.high, digits);
    row_name(ui, name);
    let mut is_typed = widgets::number(ui, &format!("{name} axis from"), &mut low, f64::is_finite);
    is_typed |= widgets::number(ui, &format!("{name} axis to"), &mut high, f64::is_finite);
    if is_typed && low < high && (high - low).is_normal() {
        axis.range = Some((low, high));
    }

    let mut log = drawn.log;
    let checkbox = ui.checkbox(&mut log, "log");
    if widgets::named(checkbox, Role::CheckBox, &format!("{name} log scale")).changed() {
        axis.range = None;
        axis.log = Some(log);
    }
}

fn layers(ui: &mut Ui, figure: &Figure, view: &mut View) {
    for layer in &figure.layers {
        let mut is_shown = layer.is_shown;
        if ui.checkbox(&mut is_shown, &layer.name).changed() {
            view.layers.insert(layer.name.clone(), is_shown);
        }
    }
}

fn commands(ui: &mut Ui, card: &Card, actions: &mut Actions) {
    let index = card.index;
    let document = &card.state.document;
    if item(ui, "Copy as a picture", true) {
        actions.push(ExportAction::CopyView(index));
    }
    if item(ui, "Export this view…", true) {
        actions.push(Update::OpenExport(Some(index)));
    }
    if item(ui, "Save its numbers as CSV…", true) {
        actions.push(ExportAction::ToFile(Content::Numbers(index)));
    }
    if item(ui, "Make it the first view", index > 0) {
        actions.push(Edit::MakeViewFirst(index));
    }
    if item(ui, "Remove this view", document.scene().views.len() > 1) {
        actions.push(Edit::RemoveView(index));
    }
}

/// Goes back to the axes of the same plot in the scene as it was opened, if that has one.
fn reset_axes(view: &mut View, baseline: &Scene) {
    let first = baseline.views.iter().find(|first| first.plot == view.plot);
    view.x = first.map_or(Axis::default(), |first| first.x);
    view.y = first.map_or(Axis::default(), |first| first.y);
}

//! The head of the form, the view's title and labels, and the place of its legend.

use egui::{Align, Button, ComboBox, Layout, Role, TextEdit, Ui, vec2};

use super::{Form, Subject, swatches};
use crate::app::widgets;
use crate::figure::Label;
use crate::scene::appearance::LONGEST_TEXT;
use crate::scene::{LegendPlace, View};
use crate::views;

const NAME_WIDTH: f32 = 66.0;
const ROW_HEIGHT: f32 = 20.0;

const LEGEND_PLACES: [(LegendPlace, &str); 8] = [
    (LegendPlace::Above, "Legend above"),
    (LegendPlace::Below, "Legend below"),
    (LegendPlace::Right, "Legend at the right"),
    (LegendPlace::TopLeft, "Legend in the top left corner"),
    (LegendPlace::TopRight, "Legend in the top right corner"),
    (LegendPlace::BottomLeft, "Legend in the bottom left corner"),
    (
        LegendPlace::BottomRight,
        "Legend in the bottom right corner",
    ),
    (LegendPlace::Hidden, "No legend"),
];

/// True if the user is done with the form.
pub fn header(ui: &mut Ui, all: &[View], form: &mut Form) -> bool {
    let heading = ui.horizontal(|ui| {
        widgets::heading(ui, "Appearance");
        widgets::flush_right(ui, "appearance", |ui| {
            let done = ui.add(Button::new("Done").small());
            widgets::named(done, Role::Button, "Done with the appearance").clicked()
        })
    });

    let name = |index: usize| format!("{}. {}", index + 1, views::name(&all[index]));
    let mut chosen = form.index;
    row(ui, "View", |ui, width| {
        let menu = ComboBox::from_id_salt("view").selected_text(name(chosen));
        let shown = menu.width(width).truncate().show_ui(ui, |ui| {
            for index in 0..all.len() {
                ui.selectable_value(&mut chosen, index, name(index));
            }
        });
        widgets::named(shown.response, Role::ComboBox, "View to style");
    });
    if chosen != form.index {
        form.index = chosen;
        form.view.clone_from(&all[chosen]);
    }
    heading.inner
}

/// A control after its name. It is told a width that leaves room for a [`reset`].
pub fn row<T>(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui, f32) -> T) -> T {
    let shown = ui.horizontal(|ui| {
        let size = vec2(NAME_WIDTH, ROW_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.label(name);
        });
        let width = ui.available_width() - widgets::ICON_WIDTH - ui.spacing().item_spacing.x;
        control(ui, width.floor())
    });
    shown.inner
}

/// True if it was clicked.
pub fn reset(ui: &mut Ui, is_chosen: bool, what: &str) -> bool {
    widgets::icon(ui, is_chosen, "↺", &format!("Reset {what}")).clicked()
}

pub fn texts(ui: &mut Ui, subject: &mut Subject) {
    let title = subject.appearance.title.clone();
    let kind = views::name(subject.view);
    if let Some(typed) = text_row(ui, subject, ["Title", "Title of the view"], title, kind) {
        subject.appearance.title = typed;
    }
    if subject.card.figure.has_axes {
        label(
            ui,
            subject,
            0,
            ["Horizontal", "Label of the horizontal axis"],
        );
        label(ui, subject, 1, ["Vertical", "Label of the vertical axis"]);
    }
    for (axis, ruler) in subject.card.figure.rulers.iter().enumerate() {
        let name = &ruler.label.symbol;
        let text = subject.appearance.space_labels.get(name).cloned();
        let names = [
            &format!("Axis {}", axis + 1),
            &format!("Label of axis {}", axis + 1),
        ];
        let names = names.map(String::as_str);
        if let Some(typed) = text_row(
            ui,
            subject,
            names,
            text.unwrap_or_default(),
            &usual(&ruler.label),
        ) {
            subject.appearance.set_space_label(name, typed);
        }
    }
}

fn usual(label: &Label) -> String {
    Label::new(&label.symbol, &label.meaning).to_string()
}

fn label(ui: &mut Ui, subject: &mut Subject, axis: usize, names: [&str; 2]) {
    let usual = usual(&subject.card.figure.labels[axis]);
    let (text, written_for) = subject.appearance.label(axis);
    let text = text.to_owned();
    let remark = format!("Set aside, as it was written for {written_for}.");
    let is_set_aside = !subject.axes.suit_label(&subject.appearance, axis);

    let mut typed = text_row(ui, subject, names, text.clone(), &usual);
    if is_set_aside {
        ui.horizontal_wrapped(|ui| {
            widgets::footnote(ui, remark);
            let button = ui.small_button("Use it here");
            if widgets::named(button, Role::Button, &format!("Use “{text}” here")).clicked() {
                typed = Some(text);
            }
        });
    }
    if let Some(typed) = typed {
        subject
            .appearance
            .set_label(axis, &typed, &subject.axes.0[axis]);
    }
}

/// Returns the text if it has changed. `usual` shows while it is empty.
fn text_row(
    ui: &mut Ui,
    subject: &mut Subject,
    [name, full_name]: [&str; 2],
    mut text: String,
    usual: &str,
) -> Option<String> {
    row(ui, name, |ui, width| {
        let field = TextEdit::singleline(&mut text)
            .id_salt(name)
            .hint_text(usual)
            .char_limit(LONGEST_TEXT)
            .desired_width(width);
        let field = widgets::named(ui.add(field), Role::TextInput, full_name);
        let is_typed = subject.is_typed_in(&field);
        if reset(
            ui,
            !text.is_empty(),
            &format!("the {}", full_name.to_lowercase()),
        ) {
            return Some(String::new());
        }
        is_typed.then_some(text)
    })
}

pub fn legend(ui: &mut Ui, chosen: &mut LegendPlace) {
    row(ui, "Legend", |ui, width| {
        swatches::strip(ui, width, LEGEND_PLACES.len(), |ui, size| {
            for (place, name) in LEGEND_PLACES {
                let button = swatches::button(ui, size, *chosen == place, name);
                swatches::paint_legend_place(ui, button.rect, place);
                if button.clicked() {
                    *chosen = place;
                }
            }
        });
        if reset(ui, *chosen != LegendPlace::default(), "the legend's place") {
            *chosen = LegendPlace::default();
        }
    });
}

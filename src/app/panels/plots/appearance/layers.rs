//! The form's list of layers. One at a time unfolds to its colour, width and dash.

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Checkbox, FontId, Frame, Rect, Role, Sense, Slider, SliderClamping, TextStyle, Ui,
    WidgetInfo, vec2,
};

use super::form::{reset, row};
use super::{Subject, colours, swatches};
use crate::app::actions::Actions;
use crate::app::document::Edit;
use crate::app::widgets::{self, theme};
use crate::figure::{Dash, Layer, Shape};
use crate::scene::appearance::{PenChoice, WIDTHS};
use crate::views::appearance::{marks_of, unnamed_layer};

const DASHES: [(Dash, &str); 4] = [
    (Dash::Solid, "Solid"),
    (Dash::Dashed, "Dashed"),
    (Dash::Dotted, "Dotted"),
    (Dash::DotDashed, "Dot-dashed"),
];
/// A wider or a finer one can be typed.
const SLIDER_WIDTHS: std::ops::RangeInclusive<f32> = 0.4..=8.0;
const NUMBER_WIDTH: f32 = 38.0;
const SWATCH_WIDTH: f32 = 29.0;
const ROW_HEIGHT: f32 = 21.0;

/// `unfolded` is the name of the layer whose controls show.
pub fn show(
    ui: &mut Ui,
    subject: &mut Subject,
    unfolded: &mut Option<String>,
    actions: &mut Actions,
) {
    let figure = subject.card.figure;
    let unnamed = unnamed_layer(figure);
    let layers: Vec<&Layer> = unnamed.iter().chain(&figure.layers).collect();
    if layers.is_empty() {
        return;
    }
    widgets::heading(ui, "Layers");
    // A layer that a click folds is still shown in this frame, so that its fields hand in their text.
    let was_unfolded = unfolded.clone();
    for layer in layers {
        let mut choice = subject.appearance.pen(&layer.name);
        let is_unfolded = was_unfolded.as_ref() == Some(&layer.name);
        ui.push_id(&layer.name, |ui| {
            ui.horizontal(|ui| {
                switch(ui, subject, layer, actions);
                if entry(ui, layer, is_unfolded) {
                    *unfolded = (!is_unfolded).then(|| layer.name.clone());
                }
                if reset(
                    ui,
                    choice != PenChoice::default(),
                    &format!("the look of {}", name(layer)),
                ) {
                    choice = PenChoice::default();
                }
            });
            if is_unfolded {
                let frame = Frame::new().fill(ui.visuals().extreme_bg_color);
                let frame = frame
                    .stroke(ui.visuals().window_stroke)
                    .corner_radius(5)
                    .inner_margin(6);
                frame.show(ui, |ui| controls(ui, subject, layer, &mut choice));
            }
        });
        subject.appearance.set_pen(&layer.name, choice);
    }
}

fn name(layer: &Layer) -> &str {
    match (layer.name.as_str(), layer.is_area || layer.symbol.is_some()) {
        ("", true) => "Points",
        ("", false) => "Curve",
        (name, _) => name,
    }
}

/// Shows or hides the layer, as a click on the legend does.
fn switch(ui: &mut Ui, subject: &Subject, layer: &Layer, actions: &mut Actions) {
    let chosen = subject.view.layers.get(&layer.name);
    let mut is_shown = chosen.copied().unwrap_or(layer.is_shown);
    let checkbox = ui.add_enabled(
        !layer.name.is_empty(),
        Checkbox::without_text(&mut is_shown),
    );
    let label = format!("Show {}", name(layer));
    checkbox
        .widget_info(|| WidgetInfo::selected(Role::CheckBox, checkbox.enabled(), is_shown, &label));
    if checkbox.changed() {
        let mut view = subject.view.clone();
        view.layers.insert(layer.name.clone(), is_shown);
        actions.push(Edit::ReplaceView(subject.card.index, Box::new(view)));
    }
}

/// The layer's swatch and name. True if it was clicked.
fn entry(ui: &mut Ui, layer: &Layer, is_unfolded: bool) -> bool {
    let width = ui.available_width() - widgets::ICON_WIDTH - ui.spacing().item_spacing.x;
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click());
    let response = widgets::named(response, Role::Button, &format!("Style {}", name(layer)));
    swatches::paint_state(ui, &response, is_unfolded);

    let inner = rect.shrink2(vec2(6.0, 0.0));
    let swatch = Rect::from_min_size(inner.min, vec2(SWATCH_WIDTH, ROW_HEIGHT));
    swatches::paint_layer(ui, swatch, layer);

    let weak = ui.visuals().weak_text_color();
    let fold = if is_unfolded { "▾" } else { "▸" };
    let font = FontId::proportional(13.0);
    let sign = ui
        .painter()
        .text(inner.right_center(), Align2::RIGHT_CENTER, fold, font, weak);

    let colour = if layer.is_shown {
        ui.visuals().text_color()
    } else {
        weak
    };
    let font = TextStyle::Body.resolve(ui.style());
    let start = swatch.right_center() + vec2(8.0, 0.0);
    let mut job = LayoutJob::simple_singleline(name(layer).to_owned(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(sign.left() - start.x);
    let galley = ui.painter().layout_job(job);
    let is_cut = galley.elided;
    ui.painter()
        .galley(start - vec2(0.0, galley.size().y / 2.0), galley, colour);

    let is_clicked = response.clicked();
    if is_cut {
        response.on_hover_text(name(layer));
    }
    is_clicked
}

fn controls(ui: &mut Ui, subject: &Subject, layer: &Layer, choice: &mut PenChoice) {
    colours::show(ui, &mut choice.colour, layer.pen.ink);
    if layer.is_area {
        return;
    }
    width(ui, layer, &mut choice.width);

    let marks = || marks_of(subject.card.figure, &layer.name);
    let has_arrows = marks().any(|mark| matches!(mark.shape, Shape::Arrows(_)));
    if layer.symbol.is_some() || has_arrows {
        return;
    }
    dash(ui, layer, &mut choice.dash);
    let mut pens = marks()
        .filter(|mark| !matches!(mark.shape, Shape::Dots(..)))
        .map(|mark| mark.pen);
    if let Some(pen) = pens.find(|pen| pen.meaning.is_stable() == Some(false))
        && let Some(word) = pen.meaning.word()
        && let Some((_, dash)) = DASHES.iter().find(|(dash, _)| *dash == pen.dash)
    {
        widgets::footnote(ui, format!("{dash} where it is {word}."));
    }
}

fn width(ui: &mut Ui, layer: &Layer, chosen: &mut Option<f32>) {
    let name = if layer.symbol.is_some() {
        "Size"
    } else {
        "Width"
    };
    row(ui, name, |ui, room| {
        let mut width = chosen.unwrap_or(layer.pen.width);
        ui.spacing_mut().slider_width = room - NUMBER_WIDTH - ui.spacing().item_spacing.x;
        let slider = Slider::new(&mut width, SLIDER_WIDTHS)
            .logarithmic(true)
            .clamping(SliderClamping::Edits)
            .max_decimals(1)
            .trailing_fill(true)
            .show_value(false);
        if widgets::named(
            ui.add(slider),
            Role::Slider,
            &format!("{name} of the layer"),
        )
        .changed()
        {
            *chosen = Some(width);
        }

        let shown = ((100.0 * width).round() / 100.0).to_string();
        if let Some(text) = widgets::field(ui, &format!("{name} in pixels"), &shown, NUMBER_WIDTH)
            && let Ok(typed) = text.trim().parse::<f32>()
            && typed.is_finite()
        {
            *chosen = Some(typed.clamp(*WIDTHS.start(), *WIDTHS.end()));
        }
        if reset(
            ui,
            chosen.is_some(),
            &format!("the {}", name.to_lowercase()),
        ) {
            *chosen = None;
        }
    });
}

fn dash(ui: &mut Ui, layer: &Layer, chosen: &mut Option<Dash>) {
    let is_unstable = layer.pen.meaning.is_stable() == Some(false);
    let present = chosen.unwrap_or(if is_unstable {
        Dash::Solid
    } else {
        layer.pen.dash
    });
    row(ui, "Dash", |ui, width| {
        swatches::strip(ui, width, DASHES.len(), |ui, size| {
            for (dash, name) in DASHES {
                let button = swatches::button(ui, size, dash == present, name);
                let colour = theme::ink(ui, layer.pen.ink);
                swatches::paint_dash(ui, button.rect.shrink(6.0), dash, 2.0, colour);
                if button.clicked() {
                    *chosen = Some(dash);
                }
            }
        });
        if reset(ui, chosen.is_some(), "the dash") {
            *chosen = None;
        }
    });
}

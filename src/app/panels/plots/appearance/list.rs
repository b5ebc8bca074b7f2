//! The form's list of a view's annotations, where those that are out of sight can be found.

use egui::{Align2, Button, CursorIcon, Label, Role, Sense, Sides, Ui, vec2};

use super::{Subject, Tool, placing};
use crate::analyze::{Point, Scale};
use crate::app::actions::Actions;
use crate::app::document::Edit;
use crate::app::panels::plots::links::Links;
use crate::app::widgets::{self, paint::to_egui};
use crate::layout::Frame;
use crate::scene::{Annotation, View};

/// An axis that is widened to show an annotation goes on by this share of its length.
const MARGIN: f64 = 0.12;
/// The shares of the axes at which an annotation that is fetched has its text, and its head.
const MIDDLE: Point = [0.5, 0.5];
const BELOW_MIDDLE: Point = [0.65, 0.35];
const UNSEEN: &str = "Texts, arrows or labels are out of sight, or were written for other axes. \
                      Click to find them.";

pub fn show(ui: &mut Ui, subject: &mut Subject, tool: &mut Option<Tool>, actions: &mut Actions) {
    widgets::heading(ui, "Text and arrows");
    ui.horizontal_wrapped(|ui| {
        for offered in [Tool::Text, Tool::Arrow] {
            let is_in_hand = *tool == Some(offered);
            if ui
                .add(Button::new(offered.name()).selected(is_in_hand))
                .clicked()
            {
                *tool = (!is_in_hand).then_some(offered);
            }
        }
    });

    let mut removed = None;
    for index in 0..subject.appearance.annotations.len() {
        let name = name(&subject.appearance.annotations[index]);
        let (_, is_removed) = Sides::new().shrink_left().show(
            ui,
            |ui| ui.add(Label::new(&name).truncate()),
            |ui| widgets::icon(ui, true, "✕", &format!("Remove {name}")).clicked(),
        );
        ui.push_id(index, |ui| whereabouts(ui, subject, index, &name, actions));
        if is_removed {
            removed = Some(index);
        }
    }
    if let Some(index) = removed {
        subject.appearance.annotations.remove(index);
    }
    if !subject.appearance.annotations.is_empty() {
        widgets::footnote(
            ui,
            "On the plot, drag one to move it, and double-click to reword it.",
        );
    }
}

pub fn name(annotation: &Annotation) -> String {
    let words: Vec<&str> = annotation.text.split_whitespace().collect();
    match (words.is_empty(), annotation.to) {
        (true, Some(_)) => "Arrow".to_owned(),
        (false, Some(_)) => format!("“{}” →", words.join(" ")),
        (_, None) => format!("“{}”", words.join(" ")),
    }
}

fn is_in_sight(annotation: &Annotation, [x, y]: [Scale; 2]) -> bool {
    x.contains(annotation.at[0]) && y.contains(annotation.at[1])
}

/// Says why an annotation is not on the plot, if it is not, and offers to mend that.
fn whereabouts(
    ui: &mut Ui,
    subject: &mut Subject,
    index: usize,
    name: &str,
    actions: &mut Actions,
) {
    let scales = subject.card.scales();
    let annotation = &mut subject.appearance.annotations[index];
    let is_suited = subject.axes.suit(annotation);
    if is_suited && is_in_sight(annotation, scales) {
        return;
    }
    let button = |ui: &mut Ui, text: &str| {
        widgets::named(
            ui.small_button(text),
            Role::Button,
            &format!("{text}: {name}"),
        )
        .clicked()
    };

    ui.horizontal_wrapped(|ui| {
        let [x, y] = &annotation.axes;
        if !is_suited && !subject.card.figure.has_axes {
            widgets::footnote(ui, "Placed on another projection.");
        } else if !is_suited {
            widgets::footnote(ui, format!("Placed on {y} against {x}."));
        } else {
            widgets::footnote(ui, "Out of sight.");
            if let Some(view) = widened(subject.view, scales, annotation)
                && button(ui, "Go to it")
            {
                if let Some(links) = Links::of(subject.card) {
                    links.pass_on(&view, actions);
                }
                actions.push(Edit::ReplaceView(subject.card.index, Box::new(view)));
            }
        }
        if button(ui, "Bring it here") {
            annotation.axes.clone_from(&subject.axes.0);
            if !is_in_sight(annotation, scales) {
                let point = |shares: Point| [0, 1].map(|axis| scales[axis].at(shares[axis]));
                annotation.at = point(MIDDLE);
                annotation.to = annotation.to.map(|_| point(BELOW_MIDDLE));
            }
        }
    });
}

/// The view with axes that take in the annotation, if they can.
fn widened(view: &View, scales: [Scale; 2], annotation: &Annotation) -> Option<View> {
    let mut view = view.clone();
    for (axis, scale) in scales.into_iter().enumerate() {
        let shares = annotation.points().map(|point| scale.share(point[axis]));
        let (least, most) = shares.fold((0.0, 1.0), |(least, most): (f64, f64), share| {
            (least.min(share), most.max(share))
        });
        let margin = MARGIN * (most - least);
        let from = if least < 0.0 { least - margin } else { 0.0 };
        let to = if most > 1.0 { most + margin } else { 1.0 };
        let (low, high) = scale.part(from, to).range();
        if !(high - low).is_normal() || (scale.log && low <= 0.0) {
            return None;
        }
        if (from, to) != (0.0, 1.0) {
            view.axis_mut(axis).range = Some((low, high));
        }
    }
    Some(view)
}

/// Counts, in a corner of the plot, what it does not show. True if that was clicked.
pub fn sign_of_unseen(ui: &Ui, subject: &Subject, frame: Frame) -> bool {
    let appearance = &subject.appearance;
    let is_unseen =
        |each: &&Annotation| !subject.axes.suit(each) || !is_in_sight(each, frame.scales);
    let annotations = appearance.annotations.iter().filter(is_unseen).count();
    let labels = (0..2).filter(|&axis| !subject.axes.suit_label(appearance, axis));
    let count = annotations + labels.count();
    if count == 0 {
        return false;
    }

    let text = format!("✎ {count} not shown");
    let corner = to_egui(frame.plot).right_bottom() - vec2(4.0, 4.0);
    let rect = placing::paint_chip(ui, corner, Align2::RIGHT_BOTTOM, &text, f32::INFINITY);
    let response = ui.interact(rect, ui.scope_id().with("unseen"), Sense::click());
    widgets::named(response, Role::Button, &text)
        .on_hover_cursor(CursorIcon::PointingHand)
        .on_hover_text(UNSEEN)
        .clicked()
}

//! The fields of one step of a lesson that is being written.

use egui::{RichText, Ui};

use super::widgets;
use crate::scene::lesson::{Ending, Goal, Prediction, Step};

/// A box that switches an optional part of a step on or off.
fn optional<'a, T>(
    ui: &mut Ui,
    label: &str,
    part: &'a mut Option<T>,
    new: impl FnOnce() -> T,
) -> Option<&'a mut T> {
    if ui.checkbox(&mut part.is_some(), label).changed() {
        *part = part.is_none().then(new);
    }
    part.as_mut()
}

pub fn show(ui: &mut Ui, step: &mut Step) {
    widgets::paragraph(ui, "What the student reads", &mut step.text);
    if let Some(prediction) = optional(ui, "Ask for a prediction", &mut step.prediction, || {
        Prediction {
            choices: vec![String::new(); 2],
            answer: 1,
            ..Default::default()
        }
    }) {
        widgets::line(ui, "Question", &mut prediction.question);
        ui.label(
            RichText::new("The choices, with the right one marked:")
                .small()
                .weak(),
        );
        let (mut dropped, has_spare) = (None, prediction.choices.len() > 2);
        for (choice, number) in prediction.choices.iter_mut().zip(1..) {
            ui.horizontal(|ui| {
                let mark = ui.radio_value(&mut prediction.answer, number, "");
                widgets::named(
                    mark,
                    egui::Role::RadioButton,
                    &format!("Choice {number} is right"),
                );
                ui.scope(|ui| {
                    ui.set_max_width((ui.available_width() - widgets::ICON_WIDTH - 10.0).max(20.0));
                    widgets::line(ui, &format!("Choice {number}"), choice);
                });
                if widgets::icon(ui, has_spare, "✕", &format!("Remove choice {number}")).clicked()
                {
                    dropped = Some(number);
                }
            });
        }
        if let Some(number) = dropped {
            prediction.choices.remove(number - 1);
            prediction.answer =
                (prediction.answer - usize::from(prediction.answer >= number)).max(1);
        }
        prediction
            .choices
            .extend(ui.small_button("Add a choice").clicked().then(String::new));
        widgets::line(ui, "Explanation", &mut prediction.explanation);
    }
    if let Some(goal) = optional(ui, "Set a goal", &mut step.goal, || Goal {
        ending: Ending::Cycle,
        ..Default::default()
    }) {
        widgets::line(ui, "Goal", &mut goal.text);
        widgets::line(ui, "Hint", &mut goal.hint);
        ui.horizontal_wrapped(|ui| {
            ui.label("Ends in");
            let endings = [
                (Ending::Equilibrium, "equilibrium"),
                (Ending::Cycle, "a cycle"),
                (Ending::Chaos, "chaos"),
                (Ending::Extinction, "extinction"),
                (Ending::Any, "anything"),
            ];
            endings.map(|(ending, name)| ui.selectable_value(&mut goal.ending, ending, name))
        });
        widgets::line(
            ui,
            "Condition at the end, such as N > 50",
            &mut goal.condition,
        );
        for (name, bounds) in [
            ("Period", &mut goal.period),
            ("Amplitude", &mut goal.amplitude),
        ] {
            ui.horizontal(|ui| {
                if let Some((low, high)) =
                    optional(ui, &format!("{name} within"), bounds, || (0.0, 100.0))
                {
                    widgets::number(ui, &format!("Least {name}"), low, |low| low < *high);
                    widgets::number(ui, &format!("Greatest {name}"), high, |high| high > *low);
                }
            });
        }
    }
    let sliders = if step.scene.featured.is_empty() {
        "none".to_owned()
    } else {
        step.scene.featured.join(", ")
    };
    ui.weak(format!("Sliders: {sliders}"))
        .on_hover_text("Choose them in each slider's ⋯ menu, then press “Use the present scene”.");
}

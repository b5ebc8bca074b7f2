//! The fields of one step of a lesson that is being written.

use egui::{Role, Ui};

use crate::app::widgets;
use crate::scene::lesson::{Ending, Goal, Prediction, Step};

const FEWEST_CHOICES: usize = 2;
const FIRST_BOUNDS: (f64, f64) = (0.0, 100.0);

const ENDINGS: [(Ending, &str); 5] = [
    (Ending::Equilibrium, "equilibrium"),
    (Ending::Cycle, "a cycle"),
    (Ending::Chaos, "chaos"),
    (Ending::Extinction, "extinction"),
    (Ending::Any, "anything"),
];

pub fn show(ui: &mut Ui, step: &mut Step) {
    widgets::paragraph(ui, "What the student reads", &mut step.text);

    optional(
        ui,
        "Ask for a prediction",
        &mut step.prediction,
        blank_prediction,
    );
    if let Some(prediction) = &mut step.prediction {
        prediction_fields(ui, prediction);
    }
    optional(ui, "Set a goal", &mut step.goal, blank_goal);
    if let Some(goal) = &mut step.goal {
        goal_fields(ui, goal);
    }

    let sliders = if step.scene.featured.is_empty() {
        "none".to_owned()
    } else {
        step.scene.featured.join(", ")
    };
    ui.weak(format!("Sliders: {sliders}"))
        .on_hover_text("Choose them in each slider's ⋯ menu, then press “Use the present scene”.");
}

/// A box that switches an optional part of a step on or off.
fn optional<T>(ui: &mut Ui, label: &str, part: &mut Option<T>, new: fn() -> T) {
    let mut is_on = part.is_some();
    if ui.checkbox(&mut is_on, label).changed() {
        *part = is_on.then(new);
    }
}

fn blank_prediction() -> Prediction {
    Prediction {
        choices: vec![String::new(); FEWEST_CHOICES],
        answer: 1,
        ..Prediction::default()
    }
}

fn blank_goal() -> Goal {
    Goal {
        ending: Ending::Cycle,
        ..Goal::default()
    }
}

fn prediction_fields(ui: &mut Ui, prediction: &mut Prediction) {
    widgets::line(ui, "Question", &mut prediction.question);
    widgets::footnote(ui, "The choices, with the right one marked:");

    let can_remove = prediction.choices.len() > FEWEST_CHOICES;
    let mut removed = None;
    for (choice, number) in prediction.choices.iter_mut().zip(1..) {
        ui.horizontal(|ui| {
            let mark = ui.radio_value(&mut prediction.answer, number, "");
            widgets::named(
                mark,
                Role::RadioButton,
                &format!("Choice {number} is right"),
            );
            ui.scope(|ui| {
                ui.set_max_width((ui.available_width() - widgets::ICON_WIDTH - 10.0).max(20.0));
                widgets::line(ui, &format!("Choice {number}"), choice);
            });
            if widgets::icon(ui, can_remove, "✕", &format!("Remove choice {number}")).clicked() {
                removed = Some(number);
            }
        });
    }
    if let Some(number) = removed {
        prediction.choices.remove(number - 1);
        if prediction.answer >= number {
            prediction.answer -= 1;
        }
        prediction.answer = prediction.answer.max(1);
    }

    if ui.small_button("Add a choice").clicked() {
        prediction.choices.push(String::new());
    }
    widgets::line(ui, "Explanation", &mut prediction.explanation);
}

fn goal_fields(ui: &mut Ui, goal: &mut Goal) {
    widgets::line(ui, "Goal", &mut goal.text);
    widgets::line(ui, "Hint", &mut goal.hint);
    ui.horizontal_wrapped(|ui| {
        ui.label("Ends in");
        for (ending, name) in ENDINGS {
            ui.selectable_value(&mut goal.ending, ending, name);
        }
    });
    widgets::line(
        ui,
        "Condition at the end, such as N > 50",
        &mut goal.condition,
    );
    ui.horizontal(|ui| bounds_fields(ui, "Period", &mut goal.period));
    ui.horizontal(|ui| bounds_fields(ui, "Amplitude", &mut goal.amplitude));
}

fn bounds_fields(ui: &mut Ui, name: &str, bounds: &mut Option<(f64, f64)>) {
    optional(ui, &format!("{name} within"), bounds, || FIRST_BOUNDS);
    if let Some((low, high)) = bounds {
        widgets::number(ui, &format!("Least {name}"), low, |low| low < *high);
        widgets::number(ui, &format!("Greatest {name}"), high, |high| high > *low);
    }
}

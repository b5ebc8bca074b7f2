//! Asks before the window would leave work out or behind.

use egui::Context;

use crate::app::actions::{Action, Actions, Command, Question, SaveAction};
use crate::app::widgets;

#[derive(Default)]
pub struct QuestionDialog {
    pub question: Option<Question>,
}

struct Wording {
    title: &'static str,
    text: String,
    /// The buttons, of which the first is the advised one, each with what it does beside closing.
    replies: Vec<(&'static str, Option<Action>)>,
}

impl QuestionDialog {
    /// True if the window was waiting for its files in order to close.
    pub fn stop_waiting_to_close(&mut self) -> bool {
        self.question
            .take_if(|question| matches!(question, Question::StillWriting))
            .is_some()
    }

    pub fn show(&mut self, context: &Context, actions: &mut Actions) {
        let Some(question) = &self.question else {
            return;
        };
        let wording = wording(question);
        let mut is_answered = false;
        let is_open = widgets::dialog(context, wording.title, [520.0, 300.0], |ui| {
            ui.label(wording.text);
            ui.add_space(8.0);
            ui.horizontal_wrapped(|ui| {
                for (index, (name, action)) in wording.replies.into_iter().enumerate() {
                    let button = if index == 0 {
                        widgets::primary(ui, name)
                    } else {
                        ui.button(name)
                    };
                    is_answered |= button.clicked();
                    if button.clicked()
                        && let Some(action) = action
                    {
                        actions.push(action);
                    }
                }
            });
        });
        if is_answered || !is_open {
            self.question = None;
        }
    }
}

fn wording(question: &Question) -> Wording {
    match question {
        &Question::FaultyEdit { asks_for_path } => {
            let save_scene = SaveAction::SceneWithoutEdit { asks_for_path };
            Wording {
                title: "The model has a fault",
                text: "A scene can hold only a model that works, so it would be saved with the \
                       last version that did. A model file takes the text just as you typed it."
                    .to_owned(),
                replies: vec![
                    ("Save the text as a model…", Some(SaveAction::Model.into())),
                    ("Save the scene without the edit", Some(save_scene.into())),
                    ("Cancel", None),
                ],
            }
        }
        Question::StillWriting => Wording {
            title: "Files are still being made",
            text: "Canard will close when they are written. If you quit now, they will not be."
                .to_owned(),
            replies: vec![
                ("Keep working", None),
                ("Quit without them", Some(Action::QuitRegardless)),
            ],
        },
        Question::NotKept(error) => Wording {
            title: "Unsaved work would be lost",
            text: format!(
                "It could not be autosaved: {error}.\n\n\
                 Open each piece and save it in another place."
            ),
            replies: vec![
                ("Show the unsaved work", Some(Command::Unsaved.into())),
                ("Quit and lose it", Some(Action::QuitRegardless)),
                ("Cancel", None),
            ],
        },
    }
}

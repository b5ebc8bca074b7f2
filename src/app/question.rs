//! What the window asks before it would leave work out or behind.

use super::widgets;

#[derive(Clone, PartialEq)]
pub enum Question {
    /// A scene is to be saved while the editor has a fault. `asks_for_path` is set for “Save as”.
    FaultyEdit { asks_for_path: bool },
    /// The window is to close while files are being made. It closes by itself when they are done.
    StillWriting,
    /// The window is to close while unsaved work cannot be written, for this reason.
    NotKept(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reply {
    SaveText,
    SaveSceneWithoutEdit { asks_for_path: bool },
    ShowUnsaved,
    Quit,
    Cancel,
}

impl Question {
    pub fn show(&self, context: &egui::Context) -> Option<Reply> {
        let (title, text, replies) = match self {
            &Self::FaultyEdit { asks_for_path } => (
                "The model has a fault",
                "A scene can hold only a model that works, so it would be saved with the last version that did. \
                 A model file takes the text just as you typed it."
                    .to_owned(),
                vec![
                    ("Save the text as a model…", Reply::SaveText),
                    ("Save the scene without the edit", Reply::SaveSceneWithoutEdit { asks_for_path }),
                    ("Cancel", Reply::Cancel),
                ],
            ),
            Self::StillWriting => (
                "Files are still being made",
                "Canard will close when they are written. If you quit now, they will not be.".to_owned(),
                vec![("Keep working", Reply::Cancel), ("Quit without them", Reply::Quit)],
            ),
            Self::NotKept(fault) => (
                "Unsaved work would be lost",
                format!("It could not be autosaved: {fault}.\n\nOpen each piece and save it in another place."),
                vec![
                    ("Show the unsaved work", Reply::ShowUnsaved),
                    ("Quit and lose it", Reply::Quit),
                    ("Cancel", Reply::Cancel),
                ],
            ),
        };
        let mut chosen = None;
        let is_open = widgets::dialog(context, title, [520.0, 300.0], |ui| {
            ui.label(text);
            ui.add_space(8.0);
            ui.horizontal_wrapped(|ui| {
                for (index, (name, reply)) in replies.into_iter().enumerate() {
                    let button = if index == 0 {
                        widgets::primary(ui, name)
                    } else {
                        ui.button(name)
                    };
                    if button.clicked() {
                        chosen = Some(reply);
                    }
                }
            });
        });
        if is_open { chosen } else { Some(Reply::Cancel) }
    }
}

//! Seeded random actions, with what must hold after each.

use super::*;

/// Begins each line that the test types, and each text that it gives to a step.
const MARK: &str = "# typed ";
/// Actions between two looks at the disk.
const ROUND: usize = 10;

struct Monkey {
    window: Window,
    random: fastrand::Rng,
    /// How many marks have been typed.
    typed: usize,
}

impl Monkey {
    fn new_mark(&mut self) -> String {
        self.typed += 1;
        format!("{MARK}{}.", self.typed)
    }

    fn edit(&mut self, change: impl FnOnce(&mut String)) {
        let document = self.window.document();
        let mut text = match document.draft() {
            Some(draft) => draft.text.clone(),
            None => document.scene().model.clone(),
        };
        change(&mut text);
        self.window.apply(DraftChange::Type(text));
    }

    /// Changes one character, but none of the marked lines.
    fn slip(&mut self) {
        let (share, text) = (
            self.random.f64(),
            self.random
                .choice(["", "-", "9", "t", "\n", "^", "0"])
                .unwrap(),
        );
        self.edit(|draft| {
            let at = draft.floor_char_boundary(
                (share * draft.find(MARK).unwrap_or(draft.len()) as f64) as usize,
            );
            draft.replace_range(at..draft.ceil_char_boundary(at + 1), text);
        });
    }

    fn write_step(&mut self) {
        if self.window.app().state.preferences.is_presenting() {
            return;
        }
        let note = self.new_mark();
        let scene = Scene {
            note,
            ..self.window.scene().clone()
        };
        self.window.apply(AuthorChange::AddStep(Box::new(scene)));
    }

    /// A bundled lesson in which each scene names its step.
    fn lesson(&mut self) -> Lesson {
        let mut lesson = self.random.choice(presets::lessons()).unwrap().clone();
        for (index, step) in lesson.steps.iter_mut().enumerate() {
            step.scene.note = format!("{} {index}", lesson.title);
        }
        lesson
    }

    /// Presses one of the buttons with one of these words in its name, if any is on show.
    fn press_any(&mut self, names: &[&str]) {
        let name = *self.random.choice(names).unwrap();
        if let Some(button) = self.random.choice(Vec::from_iter(
            self.window.harness.query_all_by_label_contains(name),
        )) {
            button.click_accesskit();
        }
    }

    fn command(&mut self) {
        use Command::{Export, Open, OpenData, Save, SaveAs, SaveModel};
        let harmless = Command::all().filter(|action| {
            !matches!(action, Open | OpenData | Save | SaveAs | SaveModel | Export)
        });
        let action = self.random.choice(Vec::from_iter(harmless)).unwrap();
        self.window.apply(action);
    }

    fn act(&mut self) {
        let Self { window, random, .. } = self;
        let size = window.harness.ctx.content_rect().size();
        let points =
            [(); 3].map(|()| Pos2::new(random.f32() * size.x, 40.0 + random.f32() * size.y));
        let problem = window.document().problem().clone();
        let quantity = random.usize(..problem.values().len());
        let scale = window.scene().scale(&problem, quantity);
        match random.u8(..58) {
            0..8 => {
                let value = scale.at([0.0, 1.0, -1.0, 3.0, random.f64()][random.usize(..5)]);
                window.apply(Edit::Set { quantity, value });
            }
            8 => {
                let value = [0.0, 1e300, -1e300, 1e-300][random.usize(..4)];
                window.apply(Edit::Set { quantity, value });
            }
            9..11 => window.show_scene(random.choice(presets::all()).unwrap().1.clone()),
            11..13 => {
                let lesson = self.lesson();
                self.window.begin_lesson(lesson);
            }
            13..15 => self.slip(),
            15 => {
                let sizes = [
                    vec2(1280.0, 720.0),
                    vec2(1280.0, 720.0),
                    vec2(200.0, 150.0),
                    vec2(30.0, 20.0),
                ];
                window.harness.set_size(random.choice(sizes).unwrap());
            }
            16..18 => {
                let view = random
                    .choice(crate::views::offers(window.scene(), &problem))
                    .unwrap();
                window.apply(Edit::ReplaceView(0, Box::new(view)));
            }
            18..25 => self.command(),
            25..30 => window.apply(Command::Undo),
            30..34 => window.keys(Modifiers::NONE, Key::Escape),
            34..36 => window.harness.event(Event::Zoom(0.1 + 5.0 * random.f32())),
            36..40 => {
                let fault = random.choice(["", "", "\n(("]).unwrap();
                let mark = self.new_mark();
                self.edit(|draft| *draft += &format!("{fault}\n{mark}\n"));
            }
            40..44 => window.apply(match random.u8(..3) {
                0 => Command::PreviousStep,
                _ => Command::NextStep,
            }),
            44 => self.write_step(),
            45..49 => self.press_any(&[
                "Revert",
                "Remove",
                "Leave the lesson",
                "Start another",
                "its scene",
                "Open “",
            ]),
            49 => window.apply(Command::Redo),
            50 => window.apply(Command::Unsaved),
            51 => window.apply(PasteAction::Paste("init N = 1\nN' = -N".to_owned())),
            _ => window.drag(&points[..random.usize(1..=3)]),
        }
        // A stray click must not confirm a file name.
        self.window.app().dialogs.path = Default::default();
        self.window.harness.step();
    }

    fn assert_no_fault(&mut self) {
        let app = self.window.app();
        let live = &app.state.live;
        let mut texts = app.panels.notices.texts();
        texts.push(live.picture.status.clone());
        texts.extend(live.error.iter().map(ToString::to_string));
        for figure in &live.picture.figures {
            texts.extend(figure.faults.iter().map(ToString::to_string));
        }
        for text in texts {
            let is_fault = text.contains("a fault in Canard") || text.contains("could be opened");
            assert!(
                !is_fault,
                "{text}\n{}",
                app.state.document.scene().to_text()
            );
        }
    }

    fn assert_scene_is_of_the_step(&mut self) {
        let app = self.window.app();
        if let Some(player) = app.state.document.player() {
            let given = &player.step().scene;
            assert_eq!(app.state.document.scene().note, given.note);
            assert_eq!(
                (
                    &app.state.document.baseline().model,
                    &app.state.document.baseline().values
                ),
                (&given.model, &given.values)
            );
        }
    }

    /// All that was ever typed must be in hand, in the list, on the shelf, or where discarded work
    /// goes.
    fn assert_nothing_is_lost(&mut self) {
        let mut texts: Vec<String> = self.window.listed().iter().map(Work::to_text).collect();
        texts.push(self.window.document().work().to_text());
        for folder in ["home/shelf", "home/removed"] {
            let files = std::fs::read_dir(self.window.path(folder))
                .into_iter()
                .flatten()
                .flatten();
            texts.extend(files.filter_map(|file| std::fs::read_to_string(file.path()).ok()));
        }
        let lines = texts.iter().flat_map(|text| text.split(MARK).skip(1));
        let found: std::collections::HashSet<&str> =
            lines.filter_map(|rest| rest.split('.').next()).collect();
        for number in 1..=self.typed {
            assert!(
                found.contains(number.to_string().as_str()),
                "mark {number} of {} is lost",
                self.typed
            );
        }
    }
}

#[test]
fn thousands_of_random_actions_lose_nothing_and_leave_a_true_picture() {
    let mut monkey = Monkey {
        window: Window::small(),
        random: fastrand::Rng::with_seed(8),
        typed: 0,
    };
    for round in 1..=2000 / ROUND {
        for _ in 0..ROUND {
            monkey.act();
            monkey.assert_no_fault();
            monkey.assert_scene_is_of_the_step();
        }
        if round % 25 == 0 {
            // A slider that sweeps would never let the autosave rest.
            monkey.window.apply(Command::Stop);
            monkey.window = monkey.window.after_kill();
            monkey.assert_no_fault();
        }
        monkey.assert_nothing_is_lost();
    }
    assert!(monkey.typed > 100);
    let mut window = monkey.window;
    window.apply(Command::Stop);
    window.finish_tasks();
    window.open_preset("troshkina-4");
    window.settle();
    assert!(
        window
            .app()
            .state
            .live
            .picture
            .status
            .contains("period 7.75")
    );
}

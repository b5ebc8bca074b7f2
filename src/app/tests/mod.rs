//! The window, driven without a display by the names of its controls.

mod clipboard;
mod exports;
mod lessons;
mod random;
mod unsaved;

use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::scene::Scene;
use crate::scene::storage::work::Work;
use crate::scene::storage::{OwnFile, Place};

struct Window {
    harness: Harness<'static, Option<App>>,
    folder: Rc<tempfile::TempDir>,
}

impl Window {
    fn new() -> Self {
        let mut window = Self::in_folder(Rc::new(tempfile::tempdir().unwrap()));
        window.settle();
        window
    }

    /// Begins on a small model, which is drawn much sooner than the opening scene.
    fn small() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let scene = Scene::of_model("Small", "param α = 8, γ = 1\ninit b = 1\nb' = α - γ*b");
        let work = Work {
            is_saved: true,
            ..Work::of_scene(scene)
        };
        OwnFile::new(&Storage::at(folder.path().join("home")))
            .write(&work)
            .unwrap();
        let mut window = Self::in_folder(Rc::new(folder));
        window.settle();
        window
    }

    fn in_folder(folder: Rc<tempfile::TempDir>) -> Self {
        let storage = Storage::at(folder.path().join("home"));
        // The window's fonts take effect from the frame after the one that installs them.
        let show = move |ui: &mut Ui, app: &mut Option<App>| match app {
            Some(app) => app.show(ui),
            None => *app = Some(App::new(ui.ctx(), storage.clone())),
        };
        let harness = Harness::builder()
            .with_size([1280.0, 900.0])
            .with_step_dt(0.05)
            .build_ui_state(show, None);
        let mut window = Self { harness, folder };
        window.harness.run_steps(3);
        window
    }

    fn app(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    fn wait_for(&mut self, is_done: impl Fn(&App) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(120);
        self.harness.run_steps(2);
        while !is_done(self.app()) {
            assert!(Instant::now() < deadline, "the window did not get there");
            std::thread::sleep(Duration::from_millis(3));
            self.harness.step();
        }
        self.harness.run_steps(2);
    }

    fn settle(&mut self) {
        self.wait_for(|app| app.live.is_complete() && app.tasks.running == 0);
    }

    /// A second window, while this one stays open.
    fn beside(&mut self) -> Self {
        self.wait_for(|app| app.tasks.running == 0 && app.autosave.is_idle());
        Self::in_folder(self.folder.clone())
    }

    /// The next launch, after this one has had time to autosave and has been killed.
    fn after_kill(mut self) -> Self {
        self.wait_for(|app| app.tasks.running == 0 && app.autosave.is_idle());
        drop(self.harness);
        Self::in_folder(self.folder)
    }

    /// The next launch, after this one is closed at once.
    fn after_quitting(mut self) -> Self {
        assert!(self.closes());
        drop(self.harness);
        Self::in_folder(self.folder)
    }

    /// Asks the window to close. False if it refuses.
    fn closes(&mut self) -> bool {
        let viewport = self
            .harness
            .input_mut()
            .viewports
            .entry(egui::ViewportId::ROOT)
            .or_default();
        viewport.events.push(egui::ViewportEvent::Close);
        self.harness.step();
        !self.has_sent(&egui::ViewportCommand::CancelClose)
    }

    fn has_sent(&self, command: &egui::ViewportCommand) -> bool {
        self.harness.output().viewport_output[&egui::ViewportId::ROOT]
            .commands
            .contains(command)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// All that the list of unsaved work can open.
    fn listed(&mut self) -> Vec<Work> {
        let app = self.app();
        let entries = app.autosave.listing(app.work())();
        let work = |place| match place {
            Place::ThisWindow => None,
            Place::OtherWindow(work) | Place::Memory(work) => Some(*work),
            Place::File(path) => Some(Work::read(&path).unwrap()),
        };
        entries
            .into_iter()
            .filter_map(|entry| work(entry.place))
            .collect()
    }

    fn lists(&mut self, text: &str) -> bool {
        self.listed()
            .iter()
            .any(|work| work.to_text().contains(text))
    }

    fn open_listed(&mut self, title: &str) {
        self.press("File");
        self.harness
            .get_by_label_contains("Unsaved work…")
            .click_accesskit();
        self.harness.run_steps(2);
        self.settle();
        self.press(&format!("Open “{title}”"));
        self.settle();
    }

    fn type_model(&mut self, text: &str) {
        if self.app().editor.is_none() {
            self.keys(Modifiers::COMMAND, Key::E);
        }
        self.retype("Model text", text);
        self.keys(Modifiers::NONE, Key::Escape);
    }

    fn draft(&mut self) -> &str {
        &self.app().editor.as_ref().unwrap().draft
    }

    fn open_preset(&mut self, id: &str) {
        self.app().open(Path::new(id));
        self.finish_tasks();
    }

    fn enter_path(&mut self, name: &str) -> PathBuf {
        let path = self.path(name);
        self.enter("Path", &path.to_string_lossy());
        path
    }

    fn shows(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    /// Unlike settling, this returns before a remark on the work can fade.
    fn finish_tasks(&mut self) {
        self.wait_for(|app| app.tasks.running == 0);
    }

    fn value(&mut self, name: &str) -> f64 {
        let problem = &self.app().session.problem;
        problem.values()[problem.find(name).unwrap()]
    }

    fn press(&mut self, label: &str) {
        self.harness.get_by_label(label).click_accesskit();
        self.harness.run_steps(3);
    }

    fn keys(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(3);
    }

    fn retype(&mut self, label: &str, text: &str) {
        self.harness.get_by_label(label).focus();
        self.harness.run_steps(2);
        self.keys(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.run_steps(2);
    }

    fn enter(&mut self, label: &str, text: &str) {
        self.retype(label, text);
        self.keys(Modifiers::NONE, Key::Enter);
    }

    fn drag(&mut self, path: &[Pos2]) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let moves = path.iter().map(|&at| Event::PointerMoved(at));
        for event in [Event::PointerMoved(path[0]), button(path[0], true)]
            .into_iter()
            .chain(moves.skip(1))
            .chain([button(path[path.len() - 1], false)])
        {
            self.harness.event(event);
            self.harness.step();
        }
    }

    fn slide(&mut self, name: &str, shares: &[f32]) {
        let track = self
            .harness
            .get_by_role_and_label(egui::Role::Slider, name)
            .rect()
            .shrink(7.0);
        self.drag(
            &shares
                .iter()
                .map(|&share| track.lerp_inside([share, 0.5]))
                .collect::<Vec<_>>(),
        );
    }
}

#[test]
fn dragging_alpha_turns_the_spiral_into_a_cycle_as_one_undo_step() {
    let mut window = Window::new();
    window.enter("Value of α", "8.1546");
    window.settle();
    assert!(
        window
            .app()
            .live
            .picture
            .status
            .starts_with("This orbit settles at b = 1.1")
    );
    window.slide("α", &[0.5, 0.6, 0.7, 0.8]);
    window.settle();
    assert!(window.value("α") > 8.5 && window.app().live.picture.status.contains("cycle"));
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.value("α"), 8.1546);
    window.keys(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert!(window.value("α") > 8.5);
}

#[test]
fn a_value_is_exact_unclamped_tied_or_refused_in_place() {
    let mut window = Window::new();
    window.enter("Value of α", "123.45678901234568");
    window.harness.run_steps(5);
    assert_eq!(window.value("α"), 123.456_789_012_345_68);
    window.enter("Value of α", "δ - 1");
    window.enter("Value of δ", "9.5");
    assert_eq!(window.value("α"), 8.5);
    window.enter("Value of α", "oops");
    assert!(
        window
            .harness
            .query_by_label_contains("unknown name oops")
            .is_some()
            && window.value("α") == 8.5
    );
    window.press("Reset α");
    assert_eq!(window.value("α"), 8.1565);
}

#[test]
fn the_magnifier_reaches_the_twelfth_decimal_and_comes_back() {
    let mut window = Window::new();
    (0..12).for_each(|_| window.press("Magnify α tenfold"));
    window.slide("α", &[0.8, 0.9]);
    assert!((1e-13..1e-11).contains(&(window.value("α") - 8.1565)));
    (0..12).for_each(|_| window.press("Widen the range of α"));
    window
        .harness
        .get_by_role_and_label(egui::Role::Slider, "α")
        .focus();
    window.harness.run_steps(2);
    window.keys(Modifiers::NONE, Key::ArrowRight);
    assert!((0.005..0.2).contains(&(window.value("α") - 8.1565)));
}

#[test]
fn one_button_finds_the_explosion() {
    let mut window = Window::new();
    window.enter("Value of ε", "0.01");
    window.press("Find the explosion in α");
    window.wait_for(|app| app.seeks_explosion.is_none());
    assert!(
        (window.value("α") - 7.872_658_142).abs() < 1e-8
            && !window.app().session.scene.sliders["α"].magnified.is_empty()
    );
}

#[test]
fn a_click_adds_a_start_and_a_drag_moves_it() {
    let mut window = Window::new();
    let at = window
        .harness
        .get_by_label_contains("Phase plane: ")
        .rect()
        .lerp_inside([0.4, 0.6]);
    window.drag(&[at]);
    window.settle();
    let before = window.app().session.scene.starts[0]["b"];
    window.harness.run_steps(20);
    window.drag(&[at, at + vec2(30.0, 0.0), at + vec2(60.0, 0.0)]);
    assert!(
        window.app().session.scene.starts.len() == 1
            && window.app().session.scene.starts[0]["b"] > before + 0.1
    );
}

#[test]
fn an_edit_keeps_the_sliders_and_offers_a_missing_parameter() {
    let mut window = Window::new();
    window.enter("Value of α", "9");
    window.keys(Modifiers::COMMAND, Key::E);
    let text = window.app().session.scene.model.replace("b/δ", "k*b/δ");
    window.retype("Model text", &text);
    assert!(window.app().session.problem.find("k").is_err());
    window.keys(Modifiers::COMMAND, Key::E);
    window.press("Make k a parameter");
    assert_eq!((window.value("k"), window.value("α")), (1.0, 9.0));
    window.retype("Model text", "init N = 1\nN' = -N");
    assert_eq!(
        window.app().session.scene.views[0].plot,
        crate::scene::Plot::Line
    );
    window.press("Revert");
    assert!(window.value("α") == 9.0 && window.app().session.problem.find("k").is_err());
}

#[test]
fn work_is_saved_reopened_reloaded_and_resumed_after_a_kill() {
    let mut window = Window::new();
    let path = window.folder.path().join("mine.ron");
    window.enter("Value of α", "8.25");
    window.keys(Modifiers::COMMAND, Key::S);
    window.enter("Path", &path.to_string_lossy());
    window.settle();
    window.enter("Value of α", "9");
    window.app().open(&path);
    window.settle();
    assert_eq!(window.value("α"), 8.25);
    std::fs::write(
        &path,
        std::fs::read_to_string(&path)
            .unwrap()
            .replace("8.25", "8.375"),
    )
    .unwrap();
    window.wait_for(|app| app.session.scene.values["α"] == 8.375);
    window.keys(Modifiers::NONE, Key::S);
    let mut window = window.after_kill();
    assert_eq!(
        (window.value("α"), window.app().storage.shelf().len()),
        (8.375, 1)
    );
}

#[test]
fn a_faulty_edit_and_an_unfinished_lesson_come_back_after_a_kill() {
    let mut window = Window::new();
    window.app().perform(Action::MakeLesson);
    window.harness.run_steps(3);
    ["Add the present scene", "Ask for a prediction"]
        .iter()
        .for_each(|label| window.press(label));
    window.keys(Modifiers::COMMAND, Key::E);
    window.retype("Model text", "init x = 1\nx' = (half");
    let mut window = window.after_kill();
    assert_eq!(
        window.app().editor.as_ref().unwrap().draft,
        "init x = 1\nx' = (half"
    );
    assert!(window.harness.query_by_label("Question").is_some() && window.value("α") == 8.1565);
}

#[test]
fn a_pasted_table_is_fitted_as_one_undo_step() {
    let mut window = Window::new();
    window.app().show_scene(Scene::of_model(
        "Growth",
        "param r = 0.1\ninit N = 1\nN' = r*N",
    ));
    window
        .harness
        .event(Event::Paste("day\tN\n0\t1\n1\t2\n2\t4\n3\t8\n".to_owned()));
    window.settle();
    window.press("Fit r");
    window.press("Fit");
    window.settle();
    assert!((window.value("r") - 2f64.ln()).abs() < 1e-7);
    window.keys(Modifiers::COMMAND, Key::Z);
    assert!(window.value("r") == 0.1 && window.app().session.scene.data.is_some());
    assert!(
        window
            .harness
            .query_by_label("The scene has changed since this fit.")
            .is_some()
    );
}

#[test]
fn a_teachers_lesson_hides_its_answer_and_checks_its_goal() {
    let mut window = Window::new();
    let path = window.folder.path().join("lesson.ron");
    window.enter("Value of α", "8");
    window.app().perform(Action::MakeLesson);
    window.harness.run_steps(3);
    [
        "Add the present scene",
        "Ask for a prediction",
        "Set a goal",
        "Save the lesson…",
    ]
    .iter()
    .for_each(|label| window.press(label));
    assert!(window.app().notices[0].text.contains("needs a question"));
    for label in [
        "Title of the lesson",
        "Question",
        "Choice 1",
        "Choice 2",
        "Goal",
    ] {
        window.retype(label, "Some words");
    }
    ["Remove", "Put back the removed step", "Save the lesson…"]
        .iter()
        .for_each(|label| window.press(label));
    window.enter("Path", &path.to_string_lossy());
    window.settle();
    window.app().open(&path);
    window.settle();
    assert!(
        window.app().live.picture.figures[0]
            .layers
            .iter()
            .all(|layer| layer.name != "Orbit")
    );
    window.keys(Modifiers::NONE, Key::PageDown);
    window.settle();
    assert!(
        window.harness.query_by_label("○ Goal").is_some()
            && window.harness.query_by_label("Value of γ").is_none()
    );
    window.enter("Value of α", "9.1");
    window.settle();
    assert!(window.harness.query_by_label("✓ Goal met").is_some());
    let mut window = window.after_kill();
    assert!(window.app().lesson.is_some() && window.value("α") == 9.1);
}

#[test]
fn the_gallery_is_searched_by_keyboard() {
    let mut window = Window::new();
    window.keys(Modifiers::COMMAND, Key::G);
    window.enter("Search", "troshkina-4");
    assert_eq!(window.value("α"), 9.1);
}

#[test]
fn every_warning_about_a_file_is_shown_in_one_notice() {
    let mut window = Window::small();
    for count in [40, 30] {
        window.app().warn(
            "a.ode",
            (1..=count)
                .map(|line| format!("Line {line}: odd"))
                .collect(),
        );
    }
    window.harness.run_steps(3);
    assert!(
        window.shows("30 warnings about a.ode")
            && window.shows("Line 30: odd")
            && !window.shows("40 warnings")
    );
}

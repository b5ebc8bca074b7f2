//! A window under egui's test harness, with the steps that the tests are written in.

use egui::{PointerButton, Ui};
use egui_kittest::Harness;

use super::*;
use crate::scene::storage::{OwnFile, Place};

pub struct Window {
    pub harness: Harness<'static, Option<App>>,
    pub folder: Rc<tempfile::TempDir>,
}

impl Window {
    pub fn new() -> Self {
        let mut window = Self::in_folder(Rc::new(tempfile::tempdir().unwrap()));
        window.settle();
        window
    }

    /// Begins on a small model, which is drawn much sooner than the opening scene.
    pub fn small() -> Self {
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

    pub fn in_folder(folder: Rc<tempfile::TempDir>) -> Self {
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

    pub fn app(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    pub fn document(&self) -> &Document {
        &self.harness.state().as_ref().unwrap().state.document
    }

    pub fn scene(&self) -> &Scene {
        self.document().scene()
    }

    pub fn apply(&mut self, action: impl Into<Action>) {
        self.app().apply(action);
    }

    pub fn show_scene(&mut self, scene: Scene) {
        self.apply(Change::Show(Box::new(scene)));
    }

    pub fn begin_lesson(&mut self, lesson: Lesson) {
        self.apply(LessonChange::Begin(lesson));
    }

    pub fn open(&mut self, path: &Path) {
        self.apply(OpenAction::File(path.to_owned()));
    }

    /// Sets a value with no frame after it.
    pub fn set(&mut self, name: &str, value: f64) {
        let quantity = self.document().problem().model().quantity(name).unwrap();
        self.apply(Edit::Set { quantity, value });
    }

    pub fn wait_for(&mut self, is_done: impl Fn(&App) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(120);
        self.harness.run_steps(2);
        while !is_done(self.app()) {
            assert!(Instant::now() < deadline, "the window did not get there");
            std::thread::sleep(Duration::from_millis(3));
            self.harness.step();
        }
        self.harness.run_steps(2);
    }

    pub fn settle(&mut self) {
        self.wait_for(|app| app.state.live.is_complete() && app.services.tasks.is_idle());
    }

    /// A second window, while this one stays open.
    pub fn beside(&mut self) -> Self {
        self.wait_for(|app| app.services.tasks.is_idle() && app.state.document.is_autosave_idle());
        Self::in_folder(self.folder.clone())
    }

    /// The next launch, after this one has had time to autosave and has been killed.
    pub fn after_kill(mut self) -> Self {
        self.wait_for(|app| app.services.tasks.is_idle() && app.state.document.is_autosave_idle());
        drop(self.harness);
        Self::in_folder(self.folder)
    }

    /// The next launch, after this one is closed at once.
    pub fn after_quitting(mut self) -> Self {
        assert!(self.closes());
        drop(self.harness);
        Self::in_folder(self.folder)
    }

    /// Asks the window to close. False if it refuses.
    pub fn closes(&mut self) -> bool {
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

    pub fn has_sent(&self, command: &egui::ViewportCommand) -> bool {
        self.harness.output().viewport_output[&egui::ViewportId::ROOT]
            .commands
            .contains(command)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// All that the list of unsaved work can open.
    pub fn listed(&mut self) -> Vec<Work> {
        let entries = self.app().state.document.listing()();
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

    pub fn lists(&mut self, text: &str) -> bool {
        self.listed()
            .iter()
            .any(|work| work.to_text().contains(text))
    }

    pub fn open_listed(&mut self, title: &str) {
        self.press("File");
        self.harness
            .get_by_label_contains("Unsaved work…")
            .click_accesskit();
        self.harness.run_steps(2);
        self.settle();
        self.press(&format!("Open “{title}”"));
        self.settle();
    }

    pub fn type_model(&mut self, text: &str) {
        if self.document().draft().is_none() {
            self.keys(Modifiers::COMMAND, Key::E);
        }
        self.retype("Model text", text);
        self.keys(Modifiers::NONE, Key::Escape);
    }

    pub fn draft(&self) -> &str {
        &self.document().draft().unwrap().text
    }

    pub fn open_preset(&mut self, id: &str) {
        self.open(Path::new(id));
        self.finish_tasks();
    }

    pub fn enter_path(&mut self, name: &str) -> PathBuf {
        let path = self.path(name);
        self.enter("Path", &path.to_string_lossy());
        path
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    /// Unlike settling, this returns before a remark on the work can fade.
    pub fn finish_tasks(&mut self) {
        self.wait_for(|app| app.services.tasks.is_idle());
    }

    pub fn value(&self, name: &str) -> f64 {
        let problem = self.document().problem();
        problem.values()[problem.find(name).unwrap()]
    }

    pub fn press(&mut self, label: &str) {
        self.harness.get_by_label(label).click_accesskit();
        self.harness.run_steps(3);
    }

    /// With the pointer, which unlike [`Self::press`] takes the focus from a field.
    pub fn click(&mut self, label: &str) {
        let centre = self.harness.get_by_label(label).rect().center();
        self.drag(&[centre]);
        self.harness.run_steps(3);
    }

    pub fn keys(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(3);
    }

    pub fn retype(&mut self, label: &str, text: &str) {
        self.harness.get_by_label(label).focus();
        self.harness.run_steps(2);
        self.keys(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.run_steps(2);
    }

    pub fn enter(&mut self, label: &str, text: &str) {
        self.retype(label, text);
        self.keys(Modifiers::NONE, Key::Enter);
    }

    pub fn drag(&mut self, path: &[Pos2]) {
        self.drag_with(PointerButton::Primary, path);
    }

    pub fn drag_with(&mut self, button: PointerButton, path: &[Pos2]) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let mut events = vec![Event::PointerMoved(path[0]), button(path[0], true)];
        events.extend(path[1..].iter().map(|&at| Event::PointerMoved(at)));
        events.push(button(path[path.len() - 1], false));
        for event in events {
            self.harness.event(event);
            self.harness.step();
        }
    }

    pub fn slide(&mut self, name: &str, shares: &[f32]) {
        let track = self
            .harness
            .get_by_role_and_label(egui::Role::Slider, name)
            .rect()
            .shrink(7.0);
        let point = |&share: &f32| track.lerp_inside([share, 0.5]);
        let path: Vec<Pos2> = shares.iter().map(point).collect();
        self.drag(&path);
    }
}

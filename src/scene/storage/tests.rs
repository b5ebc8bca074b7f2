//! Autosaved work comes back whole, whichever window or release wrote it.

use proptest::prelude::*;

use super::autosave::Resumed;
use super::work::Work;
use super::*;
use crate::scene::tests::{fixture, open_fixture};
use crate::scene::{Scene, presets};
use crate::solve::tests::seeded;

const DAMAGED: &str = "Scene(tit";

/// A storage in a temporary folder.
struct Home {
    storage: Storage,
    folder: tempfile::TempDir,
}

impl Home {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("autosave")).unwrap();
        Self {
            storage: Storage::at(folder.path().to_owned()),
            folder,
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn copy_in(&self, source: &str, name: &str) {
        fs::copy(fixture(source), self.path(name)).unwrap();
    }

    /// A new window autosaves. It stays open for as long as the result is held.
    fn autosave(&self, work: &Work) -> OwnFile {
        let mut own = OwnFile::new(&self.storage);
        own.write(work).unwrap();
        own
    }

    /// The kinds in the list of unsaved work, in alphabetical order.
    fn kinds(&self) -> Vec<String> {
        let entries = self
            .storage
            .unsaved(Path::new(""), Work::default(), Vec::new());
        let kind = |entry: Entry| match entry.summary {
            Ok(summary) => summary.kind,
            Err(_) => "unreadable".to_owned(),
        };
        let mut kinds: Vec<String> = entries.into_iter().map(kind).collect();
        kinds.sort();
        kinds
    }
}

fn typed(rate: &str) -> Work {
    Work::of_scene(Scene::of_model("Mine", &format!("init x = 1\nx' = {rate}")))
}

fn opening_scene() -> Scene {
    presets::scene(presets::OPENING).unwrap()
}

#[test]
fn the_scene_and_drafts_of_the_first_release_open_whole() {
    let home = Home::new();
    home.copy_in("scene.ron", "autosave/1-1.ron");
    home.copy_in("autosave.drafts", "autosave/1-1.drafts");
    let Resumed { work, reports, .. } = home.storage.resume();
    assert!(reports.is_empty());
    assert!(!work.is_saved);
    assert_eq!(work.scene, Some(open_fixture("scene.ron").into_scene()));
    assert_eq!(work.edit.as_deref(), Some("init x = 1\nx' = (half"));

    let attempt = work.playing.unwrap();
    assert_eq!(attempt.lesson.title, "Played");
    assert_eq!(attempt.step, 0);
    assert_eq!(attempt.progress.len(), 1);

    let lesson = work.writing.unwrap();
    let step = &lesson.steps[0];
    assert_eq!(lesson.title, "Unfinished");
    assert_eq!(step.prediction.as_ref().unwrap().choices.len(), 2);
    assert_eq!(step.scene.model, "init x = 1\nx' = -x");

    home.storage.collect_from_closed_windows().unwrap();
    assert_eq!(
        home.kinds(),
        ["Lesson at step 1 of 1", "Lesson being written, 1 step"]
    );
    assert_eq!(fs::read_dir(home.path("autosave")).unwrap().count(), 0);
}

#[test]
fn drafts_outlive_a_damaged_scene_beside_them() {
    let home = Home::new();
    fs::write(home.path("autosave/1-1.ron"), DAMAGED).unwrap();
    home.copy_in("autosave.drafts", "autosave/1-1.drafts");

    let Resumed { work, reports, .. } = home.storage.resume();
    assert!(work.scene.is_none());
    assert!(work.edit.is_some());
    assert!(work.writing.is_some());
    assert!(reports[0].contains("is kept as"));
    assert!(home.path("removed/1-1.ron").exists());
}

#[test]
fn work_of_format_1_opens_whole() {
    let home = Home::new();
    home.copy_in("autosave.work", "autosave/1-1.work");
    let work = home.storage.resume().work;
    assert!(work.is_saved);
    assert_eq!(work.scene.as_ref().unwrap().values["r"], 0.25);
    assert!(work.edit.as_ref().unwrap().ends_with("r*(y"));
    assert_eq!(work.writing.as_ref().unwrap().steps[0].text, "Look");

    let attempt = work.playing.as_ref().unwrap();
    let first = &attempt.progress[0];
    assert_eq!(attempt.step, 1);
    assert_eq!(first.answer, Some(1));
    assert!(first.shows_hint);
    assert_eq!(first.scene.as_ref().unwrap().values["x"], 3.0);
    assert_eq!(first.edit.as_deref(), Some("init x ="));

    let own = home.autosave(&work);
    assert_eq!(Work::read(own.path()).unwrap(), work);
}

#[test]
fn a_newer_file_is_reported_listed_and_left_for_its_own_release() {
    let home = Home::new();
    let files = [
        ("autosave/1-1.work", "Work(format: 99, <<>>)"),
        ("autosave/2-2.drafts", "Drafts(format: 7, more: 1)"),
    ];
    for (name, text) in files {
        fs::write(home.path(name), text).unwrap();
    }

    let reports = home.storage.resume().reports;
    assert_eq!(reports.len(), 2);
    assert!(reports.iter().all(|report| report.contains("newer Canard")));

    home.storage.collect_from_closed_windows().unwrap();
    assert_eq!(home.kinds(), ["unreadable"; 2]);
    for (name, text) in files {
        assert_eq!(fs::read_to_string(home.path(name)).unwrap(), text);
    }
}

#[test]
fn no_number_of_closed_windows_pushes_work_out() {
    let home = Home::new();
    let open = home.autosave(&typed("-x"));
    for rate in 0..15 {
        home.autosave(&typed(&rate.to_string()));
    }
    // Neither of these adds to the list: one is saved, and the other is there already.
    home.autosave(&Work {
        is_saved: true,
        ..Work::of_scene(opening_scene())
    });
    home.autosave(&typed("3"));

    home.storage.collect_from_closed_windows().unwrap();
    assert_eq!(home.kinds(), ["Model"; 16]);
    assert!(open.path().exists());
    assert_eq!(home.storage.autosaves().len(), 1);
}

#[test]
fn two_windows_keep_each_others_snapshots_and_damaged_files_stay() {
    let home = Home::new();
    let first = &home.storage;
    let second = &Storage::at(home.folder.path().to_owned());
    for storage in [first, second, first] {
        storage.shelve(&opening_scene()).unwrap();
    }
    let work = Work::of_scene(opening_scene());
    home.autosave(&work);
    for name in ["shelf/0.ron", "autosave/9.ron", "settings.ron"] {
        fs::write(home.path(name), DAMAGED).unwrap();
    }

    let shelf = second.shelf();
    let are_sound: Vec<bool> = shelf.iter().map(|(_, scene)| scene.is_ok()).collect();
    assert_eq!(are_sound, [true, true, true, false]);

    let resumed = second.resume();
    assert_eq!(resumed.work, work);
    assert_eq!(resumed.reports.len(), 1);

    let changed = second.change_settings(|settings| settings.theme = Theme::Dark);
    assert!(changed.is_err());
    for name in ["removed/9.ron", "settings.ron"] {
        assert_eq!(fs::read_to_string(home.path(name)).unwrap(), DAMAGED);
    }
}

#[test]
fn an_edited_preset_is_told_by_the_line_that_was_typed() {
    let mut scene = opening_scene();
    scene.set("α", 9.5);
    let summary = Summary::of(&Work::of_scene(scene.clone()));
    assert!(summary.is_slight);
    assert_eq!(summary.excerpt, ["α = 9.5"]);

    scene.model += "\nshow mine = 2*b";
    let summary = Summary::of(&Work::of_scene(scene));
    assert!(!summary.is_slight);
    assert_eq!(summary.excerpt[0], "show mine = 2*b");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_text_comes_back_as_it_was_typed(
        text in "(.|[\"#\\\\\n\r\t\\x00\\x1a]|format: 9){0,30}",
    ) {
        let home = Home::new();
        let work = Work { edit: Some(text), ..typed("1") };
        home.autosave(&work);
        prop_assert_eq!(home.storage.resume().work, work);
    }
}

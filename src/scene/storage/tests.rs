//! Autosaved work comes back whole, whichever window or release wrote it.

use proptest::prelude::*;

use super::work::Work;
use super::*;
use crate::scene::presets;
use crate::scene::tests::fixture;
use crate::scene::{Scene, source};
use crate::solve::tests::seeded;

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

    fn kinds(&self) -> Vec<String> {
        let entries = self
            .storage
            .unsaved(Path::new(""), Work::default(), Vec::new());
        let kind = |entry: Entry| {
            entry
                .summary
                .map_or("unreadable".to_owned(), |summary| summary.kind)
        };
        let mut kinds: Vec<String> = entries.into_iter().map(kind).collect();
        kinds.sort();
        kinds
    }
}

fn typed(rate: &str) -> Work {
    Work::of_scene(Scene::of_model("Mine", &format!("init x = 1\nx' = {rate}")))
}

#[test]
fn the_scene_and_drafts_of_the_first_release_open_whole() {
    let home = Home::new();
    home.copy_in("scene.ron", "autosave/1-1.ron");
    home.copy_in("autosave.drafts", "autosave/1-1.drafts");
    let Resumed { work, reports, .. } = home.storage.resume();
    assert!(reports.is_empty() && !work.is_saved);
    assert_eq!(
        work.scene,
        Some(
            source::open_v2(&fixture("scene.ron"))
                .unwrap()
                .document
                .into_scene()
        )
    );
    assert_eq!(work.edit.as_deref(), Some("init x = 1\nx' = (half"));
    let (lesson, attempt) = (work.writing.unwrap(), work.playing.unwrap());
    assert_eq!(
        (
            attempt.lesson.title.as_str(),
            attempt.step,
            attempt.progress.len()
        ),
        ("Played", 0, 1)
    );
    assert_eq!(lesson.title, "Unfinished");
    assert_eq!(
        lesson.steps[0].prediction.as_ref().unwrap().choices.len(),
        2
    );
    assert_eq!(lesson.steps[0].scene.model, "init x = 1\nx' = -x");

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
    fs::write(home.path("autosave/1-1.ron"), "Scene(tit").unwrap();
    home.copy_in("autosave.drafts", "autosave/1-1.drafts");
    let Resumed { work, reports, .. } = home.storage.resume();
    assert!(work.scene.is_none() && work.edit.is_some() && work.writing.is_some());
    assert!(reports[0].contains("is kept as") && home.path("removed/1-1.ron").exists());
}

#[test]
fn work_of_format_1_opens_whole() {
    let home = Home::new();
    home.copy_in("autosave.work", "autosave/1-1.work");
    let work = home.storage.resume().work;
    let attempt = work.playing.as_ref().unwrap();
    let first = &attempt.progress[0];
    assert_eq!(
        (attempt.step, first.answer, first.shows_hint),
        (1, Some(1), true)
    );
    assert_eq!(
        (
            first.scene.as_ref().unwrap().values["x"],
            first.edit.as_deref()
        ),
        (3.0, Some("init x ="))
    );
    assert_eq!(work.scene.as_ref().unwrap().values["r"], 0.25);
    assert!(work.is_saved && work.edit.as_ref().unwrap().ends_with("r*(y"));
    assert_eq!(work.writing.as_ref().unwrap().steps[0].text, "Look");

    let mut own = OwnFile::new(&home.storage);
    own.write(&work).unwrap();
    assert_eq!(Work::read(own.path()).unwrap(), work);
}

#[test]
fn a_newer_file_is_reported_listed_and_left_for_its_own_release() {
    let home = Home::new();
    let files = [
        ("autosave/1-1.work", "Work(format: 2, <<>>)"),
        ("autosave/2-2.drafts", "Drafts(format: 7, more: 1)"),
    ];
    for (name, text) in files {
        fs::write(home.path(name), text).unwrap();
    }
    let reports = home.storage.resume().reports;
    assert!(reports.len() == 2 && reports.iter().all(|report| report.contains("newer Canard")));
    home.storage.collect_from_closed_windows().unwrap();
    assert_eq!(home.kinds(), ["unreadable"; 2]);
    for (name, text) in files {
        assert_eq!(fs::read_to_string(home.path(name)).unwrap(), text);
    }
}

#[test]
fn no_number_of_closed_windows_pushes_work_out() {
    let home = Home::new();
    let mut open = OwnFile::new(&home.storage);
    open.write(&typed("-x")).unwrap();
    for rate in 0..15 {
        OwnFile::new(&home.storage)
            .write(&typed(&rate.to_string()))
            .unwrap();
    }
    let untouched = Work {
        is_saved: true,
        ..Work::of_scene(presets::scene(presets::OPENING).unwrap())
    };
    OwnFile::new(&home.storage).write(&untouched).unwrap();
    OwnFile::new(&home.storage).write(&typed("3")).unwrap();
    home.storage.collect_from_closed_windows().unwrap();
    assert_eq!(home.kinds(), ["Model"; 16]);
    assert!(open.path().exists() && home.storage.autosaves().len() == 1);
}

#[test]
fn an_edited_preset_is_told_by_the_line_that_was_typed() {
    let mut scene = presets::scene(presets::OPENING).unwrap();
    scene.set("α", 9.5);
    let summary = Summary::of(&Work::of_scene(scene.clone()));
    assert!(summary.is_slight && summary.excerpt == ["α = 9.5"]);
    scene.model += "\nshow mine = 2*b";
    let summary = Summary::of(&Work::of_scene(scene));
    assert!(!summary.is_slight && summary.excerpt[0] == "show mine = 2*b");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_text_comes_back_as_it_was_typed(text in "(.|[\"#\\\\\n\r\t\\x00\\x1a]|format: 9){0,30}") {
        let home = Home::new();
        let work = Work { edit: Some(text), ..typed("1") };
        OwnFile::new(&home.storage).write(&work).unwrap();
        prop_assert_eq!(home.storage.resume().work, work);
    }
}

//! What users store comes back whole, and damaged files do no harm.

use std::fs;
use std::path::{Path, PathBuf};

use proptest::prelude::*;

use super::storage::{Storage, Theme};
use super::table::Table;
use super::*;
use crate::solve::System;
use crate::solve::tests::{assert_close, seeded, state_at};

pub(super) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures/format-1")
        .join(name)
}

fn reopened(scene: &Scene) -> Scene {
    Document::parse(&scene.to_text()).unwrap().into_scene()
}

#[test]
fn files_of_format_1_open_whole() {
    let scene = source::open(&fixture("scene.ron"))
        .unwrap()
        .document
        .into_scene();
    assert_eq!(
        scene.problem(&scene.system().unwrap()).unwrap().values(),
        [0.1 + 0.2, 6.0, 3.0, 2.0, 0.5]
    );
    assert_eq!(
        (
            scene.views.len(),
            scene.views[0].guides.len(),
            &scene.sliders["a"].magnified[..]
        ),
        (12, 3, &[(0.2, 0.4)][..])
    );
    let observations = scene
        .data
        .as_ref()
        .unwrap()
        .observations(&scene.system().unwrap().model);
    assert_eq!(
        observations
            .iter()
            .map(|seen| (seen.time, seen.value))
            .collect::<Vec<_>>(),
        [(0.0, 1.5), (2.0, 2.5)]
    );
    assert_eq!(reopened(&scene), scene);

    let Document::Lesson(lesson) = source::open(&fixture("lesson.ron")).unwrap().document else {
        panic!("not a lesson")
    };
    assert_eq!(
        (
            lesson.steps[0].scene.views.len(),
            lesson.steps[0].goal.as_ref().unwrap().period
        ),
        (6, Some((1.0, 2.0)))
    );
    assert_eq!(
        Document::parse(&lesson.to_text()).unwrap(),
        Document::Lesson(lesson)
    );

    let settings = Storage::at(fixture("")).settings().unwrap();
    assert_eq!(
        (settings.theme, settings.text_size, settings.recent),
        (Theme::Dark, 1.25, vec!["a.ron".to_owned()])
    );

    let scene = source::open(&fixture("language.model"))
        .unwrap()
        .document
        .into_scene();
    let row = state_at(&scene.problem(&scene.system().unwrap()).unwrap(), 2.0).unwrap();
    row.into_iter()
        .zip([2.0, 211.0, 213.0])
        .for_each(|(got, want)| assert_close(got, want, 1e-12));
}

#[test]
fn every_preset_and_lesson_survives_saving() {
    for (id, scene) in presets::all() {
        assert!(
            scene.model.contains("init") && reopened(scene) == *scene,
            "{id}"
        );
    }
    for lesson in presets::lessons() {
        assert_eq!(
            Document::parse(&lesson.to_text()).unwrap(),
            Document::Lesson(lesson.clone())
        );
    }
}

#[test]
fn a_newer_or_mistyped_file_is_explained() {
    assert_eq!(Document::parse("\n").unwrap_err(), "this file is empty");
    assert!(
        Document::parse("Scene(format: 2, hologram: <<>>)")
            .unwrap_err()
            .contains("newer Canard")
    );
    assert!(
        Document::parse("Scene(\n  titel: \"a\")")
            .unwrap_err()
            .contains("line 2")
    );
    assert!(Document::parse("Scene(model: \"../Cargo\")").is_err());
    assert!(
        Document::parse("Scene(model: \"budworm\", values: {\"alhpa\": 1})")
            .unwrap_err()
            .contains("did you mean `α`")
    );
}

#[test]
fn a_model_is_read_in_any_encoding_and_line_end() {
    let text = "param α = 2 \"рост\"\ninit x = 1\nx' = α\n";
    let utf16: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(text.replace('\n', "\r\n").encode_utf16())
        .flat_map(u16::to_be_bytes)
        .collect();
    for bytes in [
        utf16,
        format!("\u{feff}{}", text.replace('\n', "\r")).into_bytes(),
    ] {
        assert_eq!(
            source::from_bytes(Path::new("a.model"), &bytes)
                .unwrap()
                .document
                .into_scene()
                .model,
            text
        );
    }
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    files::write(&path, b"old").unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(
        files::write(&path, b"new").is_err()
            && files::write(&folder.path().join("missing/a.ron"), b"new").is_err()
    );
    assert_eq!(
        (
            fs::read(&path).unwrap(),
            fs::read_dir(&folder).unwrap().count()
        ),
        (b"old".to_vec(), 1)
    );
}

#[test]
fn two_windows_keep_each_others_snapshots_and_damaged_files_stay() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = [(); 2].map(|()| Storage::at(folder.path().to_owned()));
    let scene = presets::scene(presets::OPENING).unwrap();
    [&first, &second, &first]
        .iter()
        .for_each(|storage| _ = storage.shelve(&scene).unwrap());
    let work = storage::work::Work::of_scene(scene);
    storage::OwnFile::new(&first).write(&work).unwrap();
    for name in ["shelf/0.ron", "autosave/9.ron", "settings.ron"] {
        fs::write(folder.path().join(name), "Scene(tit").unwrap();
    }
    assert_eq!(
        second
            .shelf()
            .iter()
            .map(|(_, scene)| scene.is_ok())
            .collect::<Vec<_>>(),
        [true, true, true, false]
    );
    let resumed = second.resume();
    assert_eq!((resumed.work, resumed.reports.len()), (work, 1));
    assert!(
        second
            .change_settings(|settings| settings.theme = Theme::Dark)
            .is_err()
    );
    ["removed/9.ron", "settings.ron"]
        .iter()
        .for_each(|name| assert_eq!(fs::read(folder.path().join(name)).unwrap(), b"Scene(tit"));
}

#[test]
fn an_edit_keeps_what_it_does_not_touch() {
    let mut scene = Scene::of_model("", "param a = 1, b = 1, c = 1\ninit x = 1\nx' = a");
    let earlier = scene.system().unwrap();
    ["a", "b", "c"].iter().for_each(|name| scene.set(name, 5.0));
    let text = "param a = 1, b = 2\ninit x = 1\nx' = -a";
    scene.fidelity = Some(Fidelity::AsPrinted);
    scene.adopt(text, &earlier.model, &System::new(text).unwrap());
    assert_eq!(scene.fidelity, None);
    assert_eq!(scene.values, Values::from([("a".to_owned(), 5.0)]));
}

/// Overwrites, cuts and repeats stretches of a file.
fn damaged(original: &[u8], edits: &[(prop::sample::Index, u8, u8)]) -> Vec<u8> {
    const TELLING: &[u8] = b"\"(),:;.-e0919 \n\t{}[]#\\\xff\xc3";
    edits
        .iter()
        .fold(original.to_vec(), |mut bytes, &(place, kind, byte)| {
            let at = place.index(bytes.len() + 1);
            let end = (at + usize::from(byte % 12)).min(bytes.len());
            match kind % 3 {
                0 => {
                    _ = bytes.splice(
                        at..(at + 1).min(bytes.len()),
                        [TELLING[usize::from(byte) % TELLING.len()]],
                    )
                }
                1 => _ = bytes.drain(at..end),
                _ => _ = bytes.splice(at..at, bytes[at..end].to_vec()),
            }
            bytes
        })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn numbers_and_texts_survive_to_the_bit(bits: u64, note in ".{0,20}[\"#\\\\\n]{0,4}") {
        let mut scene = Scene { note, ..Scene::of_model("", "init x = 1\nx' = 1") };
        scene.set("x", Some(f64::from_bits(bits)).filter(|value| value.is_finite()).unwrap_or(-0.0));
        let back = reopened(&scene);
        prop_assert_eq!((back.values["x"].to_bits(), back.note), (scene.values["x"].to_bits(), scene.note));
    }

    #[test]
    fn a_damaged_snapshot_is_refused_or_is_sound(edits in prop::collection::vec(any::<(prop::sample::Index, u8, u8)>(), 1..3)) {
        match source::from_bytes(Path::new("a.ron"), &damaged(&fs::read(fixture("scene.ron")).unwrap(), &edits)) {
            Ok(opened) => {
                let scene = opened.document.into_scene();
                prop_assert_eq!(reopened(&scene).to_text(), scene.to_text());
            }
            Err(message) => prop_assert!(message.starts_with("a.ron: ")),
        }
    }

    #[test]
    fn a_damaged_table_is_refused_or_is_rectangular(edits in prop::collection::vec(any::<(prop::sample::Index, u8, u8)>(), 1..8)) {
        let original = "Counts\n\"day\";\"pöp\";x\n2024-01-13 10:30;1.200,5;3\n14 Jan 2024;NA;4\n15/01/2024;7;5e3\n";
        match Table::read(&damaged(original.as_bytes(), &edits), Default::default()) {
            Ok((table, _)) => prop_assert!(table.row_count() > 0 && table.columns.iter().all(|column| column.len() == table.row_count())),
            Err(error) => prop_assert!(!error.message.is_empty()),
        }
    }
}

//! The stored formats: old files open, and what is saved opens again unchanged.

use proptest::prelude::*;

use super::{fixture, open_fixture, problem_of, reopened};
use crate::scene::lesson::Lesson;
use crate::scene::storage::{Storage, Theme};
use crate::scene::{Document, Height, Plot, Scene, Tile, presets};
use crate::solve::tests::{assert_close, seeded, state_at};

#[track_caller]
fn assert_survives_saving(lesson: &Lesson) {
    let reopened = Document::parse(&lesson.to_text()).unwrap();
    assert_eq!(reopened, Document::Lesson(lesson.clone()));
}

#[test]
fn a_scene_of_format_1_opens_whole() {
    let scene = open_fixture("scene.ron").into_scene();
    let problem = problem_of(&scene);
    assert_eq!(problem.values(), [0.1 + 0.2, 6.0, 3.0, 2.0, 0.5]);
    assert_eq!(scene.views.len(), 12);
    assert_eq!(scene.views[0].guides.len(), 3);
    assert_eq!(scene.sliders["a"].magnified, [(0.2, 0.4)]);

    let observations = scene.data.as_ref().unwrap().observations(problem.model());
    let points: Vec<_> = observations
        .iter()
        .map(|seen| (seen.time, seen.value))
        .collect();
    assert_eq!(points, [(0.0, 1.5), (2.0, 2.5)]);

    assert_eq!(reopened(&scene), scene);
}

#[test]
fn a_lesson_of_format_1_opens_whole() {
    let Document::Lesson(lesson) = open_fixture("lesson.ron") else {
        panic!("not a lesson")
    };
    let step = &lesson.steps[0];
    assert_eq!(step.scene.views.len(), 6);
    assert_eq!(step.goal.as_ref().unwrap().period, Some((1.0, 2.0)));
    assert_survives_saving(&lesson);
}

#[test]
fn settings_of_format_1_open_whole() {
    let settings = Storage::at(fixture("")).settings().unwrap();
    assert_eq!(settings.theme, Theme::Dark);
    assert_eq!(settings.text_size, 1.25);
    assert_eq!(settings.recent, ["a.ron"]);
}

#[test]
fn a_model_of_format_1_keeps_its_meaning() {
    let scene = open_fixture("language.model").into_scene();
    let row = state_at(&problem_of(&scene), 2.0).unwrap();
    for (got, want) in row.into_iter().zip([2.0, 211.0, 213.0]) {
        assert_close(got, want, 1e-12);
    }
}

fn scene_of_format_2(name: &str) -> Scene {
    open_fixture(&format!("../format-2/{name}")).into_scene()
}

#[test]
fn a_scene_of_format_2_opens_whole() {
    let scene = scene_of_format_2("scene.ron");
    assert_eq!(scene.views.len(), 5);
    assert_eq!(scene.horizon(&problem_of(&scene)), 40.0);

    let appearance = &scene.views[0].appearance;
    assert_eq!(appearance.title, "A <title>");
    assert_eq!(appearance.pens["x"].width, Some(2.5));
    assert_eq!(appearance.annotations[0].to, Some([15.0, 3.1]));

    let tabs = Tile::Tabs {
        tiles: [2, 3, 4].map(Tile::View).into(),
        shown: 2,
    };
    let column = Tile::Column(vec![(1.0, Tile::View(0)), (1.0, tabs)]);
    let row = Tile::Row(vec![(1.0, Tile::View(1)), (0.5, column)]);
    assert_eq!(scene.arrangement, Some(row));

    assert_eq!(reopened(&scene), scene);
}

#[test]
fn a_comparison_of_format_2_opens_whole() {
    let scene = scene_of_format_2("comparison.ron");
    let comparison = scene.comparison.as_ref().unwrap();
    assert_eq!(comparison.place, 1);
    assert_eq!(comparison.others[0].title, "Slow");
    assert!(scene.views.iter().all(|view| view.facet.is_some()));
    assert_eq!(reopened(&scene), scene);
}

#[test]
fn a_diagram_of_format_2_opens_whole() {
    let scene = scene_of_format_2("diagram.ron");
    let settings = |index: usize| match &scene.views[index].plot {
        Plot::Branches { height, seeds, .. } => (*height, seeds),
        other => panic!("{other:?} is no diagram"),
    };
    let heights = [0, 1, 2].map(|index| settings(index).0);
    assert!(heights == [Height::Mean, Height::Period, Height::Multiplier]);
    let (_, seeds) = settings(0);
    assert_eq!((seeds[0].value, seeds[0].start["x"]), (2.5, 0.25));
    assert_eq!(reopened(&scene), scene);
}

#[test]
fn a_scene_of_format_1_is_saved_in_the_present_format() {
    let text = open_fixture("scene.ron").into_scene().to_text();
    assert!(text.starts_with("Scene(\n    format: 2,"), "{text}");
}

#[test]
fn a_scene_of_format_1_without_views_keeps_those_that_it_had() {
    let scene = r#"model: "init x = 1, y = 1, z = 1\nx' = -x\ny' = x - y\nz' = 1e4*y - z""#;
    for text in [
        format!("Scene(format: 1, {scene})"),
        format!("Lesson(format: 1, steps: [(scene: ({scene}))])"),
    ] {
        let opened = Document::parse(&text).unwrap().into_scene();
        assert_eq!(opened.views, [Plot::phase().into(), Plot::Time.into()]);
        assert!(!opened.awaits_first_picture());
    }
    let newer = Document::parse(&format!("Scene(format: 2, {scene})"));
    assert!(newer.unwrap().into_scene().awaits_first_picture());
}

#[test]
fn every_preset_and_lesson_survives_saving() {
    for (id, scene) in presets::all() {
        assert!(scene.model.contains("init"), "{id}");
        assert_eq!(reopened(scene), *scene, "{id}");
    }
    for lesson in presets::lessons() {
        assert_survives_saving(lesson);
    }
}

#[test]
fn a_newer_or_mistyped_file_is_explained() {
    let message = |text: &str| Document::parse(text).unwrap_err().to_string();
    assert_eq!(message("\n"), "this file is empty");
    assert!(message("Scene(format: 99, hologram: <<>>)").contains("newer Canard"));
    assert!(message("Scene(\n  titel: \"a\")").contains("line 2"));

    let misspelt = r#"Scene(model: "budworm", values: {"alhpa": 1})"#;
    assert!(message(misspelt).contains("did you mean `α`"));
}

#[test]
fn a_scene_cannot_name_another_file() {
    assert!(Document::parse(r#"Scene(model: "../Cargo")"#).is_err());
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn numbers_and_texts_survive_to_the_bit(bits: u64, note in ".{0,20}[\"#\\\\\n]{0,4}") {
        let value = f64::from_bits(bits);
        let mut scene = Scene::of_model("", "init x = 1\nx' = 1");
        scene.set("x", if value.is_finite() { value } else { -0.0 });
        scene.note = note;

        let back = reopened(&scene);
        prop_assert_eq!(back.values["x"].to_bits(), scene.values["x"].to_bits());
        prop_assert_eq!(back.note, scene.note);
    }
}

//! Whatever takes the place of unsaved work, that work can be had again.

use std::fs;

use super::*;

const MINE: &str = "param k = 2\ninit N = 1\nN' = k - N^3";
const FAULTY: &str = "param k = 2\ninit N = 1\nN' = k - (N^5";
const OTHER: &str = "init y = 1\ny' = -y";
const TITLE: &str = "Mine";

/// A window in which `text` has been typed over a small model.
fn with_typed(text: &str) -> Window {
    let mut window = Window::small();
    window.show_scene(Scene::of_model(TITLE, "param k = 2\ninit N = 1\nN' = k"));
    window.type_model(text);
    window
}

#[test]
fn typed_text_outlives_all_that_takes_its_place() {
    let ways: [fn(&mut Window); 8] = [
        |window| window.open_preset("verhulst"),
        |window| window.begin_lesson(presets::lessons()[0].clone()),
        |window| window.harness.event(Event::Paste(OTHER.to_owned())),
        |window| {
            let path = window.path("faulty.model");
            fs::write(&path, "init z = (").unwrap();
            window.open(&path);
        },
        |window| window.press("Revert"),
        |window| window.type_model(OTHER),
        |window| {
            for _ in 0..3 {
                window.keys(Modifiers::COMMAND, Key::Z);
            }
        },
        |window| {
            window.show_scene(Scene::of_model(
                "The same model",
                "param k = 2\ninit N = 1\nN' = k",
            ))
        },
    ];
    for (index, way) in ways.into_iter().enumerate() {
        for text in [MINE, FAULTY] {
            let mut window = with_typed(text);
            way(&mut window);
            window.finish_tasks();
            let document = window.document();
            assert_ne!(
                document.faulty_edit().unwrap_or(&document.scene().model),
                text,
                "way {index} changes nothing"
            );
            assert!(
                window.after_quitting().lists(text),
                "way {index} loses {text}"
            );
        }
    }
}

#[test]
fn the_file_menu_brings_back_a_faulty_edit_with_its_scene_and_lists_it_once() {
    let mut window = with_typed(FAULTY);
    window.enter("Value of k", "7");
    window.open_preset("verhulst");
    let mut window = window.after_quitting();
    window.open_listed(TITLE);
    assert_eq!(window.value("k"), 7.0);
    assert_eq!(window.draft(), FAULTY);
    assert!(window.listed().is_empty());
    window.type_model(&format!("{FAULTY})"));
    let mut window = window.after_kill().after_kill();
    window.open_preset("verhulst");
    assert!(window.lists("(N^5)") && window.listed().len() == 1);
}

#[test]
fn only_unsaved_work_is_listed() {
    let mut window = with_typed(MINE);
    window.open_preset("verhulst");
    window.keys(Modifiers::COMMAND, Key::Z);
    window.keys(Modifiers::COMMAND, Key::S);
    window.enter_path("mine.ron");
    window.settle();
    window.open_preset("gompertz");
    window.keys(Modifiers::NONE, Key::Period);
    let mut window = window.after_quitting();
    window.open_preset("verhulst");
    assert_eq!(window.listed(), []);
    window.enter("Value of r", "9.25");
    window.open_preset("gompertz");
    assert!(window.lists("9.25"));
}

#[test]
fn discarded_work_can_still_be_opened_as_a_file() {
    let mut window = with_typed(MINE);
    window.open_preset("verhulst");
    window.keys(Modifiers::COMMAND, Key::U);
    window.settle();
    window.press("Discard “Mine”");
    assert!(window.shows("There is no unsaved work.") && window.listed().is_empty());
    let file = fs::read_dir(window.path("home/removed"))
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    window.open(&file.path());
    window.settle();
    assert_eq!(window.scene().model, MINE);
}

#[test]
fn saving_with_a_fault_asks_first_and_says_what_it_left_out() {
    let mut window = with_typed(FAULTY);
    window.keys(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.press("Save the scene without the edit");
    window.enter_path("mine.ron");
    window.finish_tasks();
    assert!(window.shows("mine.ron, without the edit"));
    assert_eq!(window.document().work().unsaved_parts().len(), 1);
    window.keys(Modifiers::COMMAND, Key::S);
    window.press("Save the text as a model…");
    let path = window.enter_path("mine.model");
    window.settle();
    assert_eq!(fs::read_to_string(&path).unwrap(), FAULTY);
    window.open_preset("verhulst");
    assert_eq!(window.listed(), []);
    window.open(&path);
    window.settle();
    assert_eq!(window.draft(), FAULTY);
}

#[test]
fn a_failed_save_leaves_the_work_unsaved() {
    let mut window = with_typed(MINE);
    window.keys(Modifiers::COMMAND, Key::S);
    window.enter_path("missing/mine.ron");
    window.settle();
    assert!(window.shows("Cannot write") && !window.shows("Saved"));
    window.open_preset("verhulst");
    assert!(window.lists(MINE));
}

#[test]
fn two_windows_list_each_others_work_and_both_outlive_them() {
    let mut first = with_typed(FAULTY);
    let mut second = first.beside();
    second.show_scene(Scene::of_model("Second", MINE));
    second.type_model(OTHER);
    second.wait_for(|app| app.state.document.is_autosave_idle());
    assert!(first.lists(OTHER) && second.lists(FAULTY));
    assert!(first.closes());
    drop(first);
    let mut third = second.after_quitting();
    assert_eq!(third.scene().model, OTHER);
    third.open_listed(TITLE);
    assert_eq!(third.draft(), FAULTY);
    assert!(third.lists(OTHER));
}

#[test]
fn a_file_changed_outside_does_not_wipe_out_what_was_typed_inside() {
    for name in ["mine.model", "mine.ron"] {
        let mut window = Window::small();
        let path = window.path(name);
        let write = |text: &str| {
            let is_scene = name.ends_with("ron");
            fs::write(
                &path,
                if is_scene {
                    Scene::of_model(TITLE, text).to_text()
                } else {
                    text.to_owned()
                },
            )
            .unwrap();
        };
        write("init y = 1\ny' = 1");
        window.open(&path);
        window.settle();
        write(OTHER);
        window.wait_for(|app| app.state.document.scene().model == OTHER);
        assert_eq!(window.listed(), []);
        window.type_model(FAULTY);
        write(MINE);
        window.wait_for(|app| app.state.document.scene().model == MINE);
        assert!(window.lists(FAULTY) && window.draft() == MINE);
    }
}

#[test]
fn a_pasted_table_outlives_the_next_one_and_its_removal() {
    let mut window = with_typed(MINE);
    for count in ["31337", "42424"] {
        window
            .harness
            .event(Event::Paste(format!("day\tN\n0\t1\n1\t{count}\n")));
        window.settle();
    }
    window.press("Remove");
    let mut window = window.after_kill();
    assert!(window.lists("31337") && window.lists("42424"));
}

#[test]
fn work_that_cannot_be_written_is_held_and_the_window_asks_before_closing() {
    let mut window = with_typed(MINE);
    window.wait_for(|app| app.state.document.is_autosave_idle());
    let obstacle = window.path("home/unsaved");
    fs::write(&obstacle, "a file where the folder should be").unwrap();
    window.open_preset("verhulst");
    window.wait_for(|app| app.state.document.is_autosave_failing());
    assert!(window.shows("Work is not being autosaved") && window.lists(MINE));
    assert_eq!(
        window
            .app()
            .services
            .storage
            .resume()
            .work
            .scene
            .unwrap()
            .model,
        MINE
    );
    assert!(!window.closes());
    window.harness.run_steps(2);
    window.press("Cancel");
    fs::remove_file(obstacle).unwrap();
    window.wait_for(|app| !app.state.document.is_autosave_failing());
    assert!(window.after_kill().lists(MINE));
}

#[test]
fn a_fault_in_the_window_itself_writes_the_work_first() {
    let mut window = with_typed(FAULTY);
    let app = window.app();
    let failed = crate::worker::catch_panic(|| app.saving_on_panic(|_| panic!("on purpose")));
    assert!(failed.is_err() && app.services.storage.resume().work.edit.as_deref() == Some(FAULTY));
}

#[test]
fn the_drafts_of_the_first_release_are_on_show_and_are_taken_over() {
    let folder = Rc::new(tempfile::tempdir().unwrap());
    let autosave = folder.path().join("home/autosave");
    fs::create_dir_all(&autosave).unwrap();
    fs::write(
        autosave.join("1-1.ron"),
        "Scene(format: 1, model: \"init y = 1\\ny' = y\", values: {\"y\": 4})",
    )
    .unwrap();
    fs::write(
        autosave.join("1-1.drafts"),
        include_str!("../../../tests/fixtures/format-1/autosave.drafts"),
    )
    .unwrap();
    let mut window = Window::in_folder(folder).after_kill();
    assert_eq!(window.draft(), "init x = 1\nx' = (half");
    assert!(
        window.value("y") == 4.0
            && window.shows("STEP 1 OF 1")
            && window.document().lesson_draft().lesson.title == "Unfinished"
    );
    assert!(window.listed().is_empty() && !autosave.join("1-1.drafts").exists());
}

#[test]
fn work_that_could_not_be_kept_no_longer_holds_the_window_once_it_is_saved() {
    let mut window = with_typed(MINE);
    fs::write(
        window.path("home/unsaved"),
        "a file where the folder should be",
    )
    .unwrap();
    window.open_preset("verhulst");
    window.open_listed(TITLE);
    window.keys(Modifiers::COMMAND, Key::S);
    window.enter_path("mine.ron");
    window.finish_tasks();
    assert!(window.closes());
}

#[test]
fn work_that_is_opened_while_undo_has_it_on_show_outlives_the_next_undo() {
    let mut window = Window::small();
    window.type_model("init b = 1\nb' = -b # precious");
    window.open_preset("ricker");
    assert!(window.lists("precious"));
    window.apply(Command::Unsaved);
    window.settle();
    window.apply(Command::Undo);
    window.press("Open “Small”");
    window.settle();

    window.apply(Command::Undo);
    assert!(!window.scene().model.contains("precious"));
    assert!(window.lists("precious"));
}

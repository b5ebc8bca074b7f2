//! Opening, saving and reloading files, presets and snapshots.

use super::*;

#[test]
fn work_is_saved_reopened_reloaded_and_resumed_after_a_kill() {
    let mut window = Window::new();
    let path = window.folder.path().join("mine.ron");
    window.enter("Value of α", "8.25");
    window.keys(Modifiers::COMMAND, Key::S);
    window.enter("Path", &path.to_string_lossy());
    window.settle();
    window.enter("Value of α", "9");
    window.open(&path);
    window.settle();
    assert_eq!(window.value("α"), 8.25);
    std::fs::write(
        &path,
        std::fs::read_to_string(&path)
            .unwrap()
            .replace("8.25", "8.375"),
    )
    .unwrap();
    window.wait_for(|app| app.state.document.scene().values["α"] == 8.375);
    window.keys(Modifiers::NONE, Key::S);
    let mut window = window.after_kill();
    assert_eq!(
        (
            window.value("α"),
            window.app().services.storage.shelf().len()
        ),
        (8.375, 1)
    );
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
        window.apply(Message::Warnings {
            source: "a.ode".to_owned(),
            items: (1..=count)
                .map(|line| format!("Line {line}: odd"))
                .collect(),
        });
    }
    window.harness.run_steps(3);
    assert!(
        window.shows("30 warnings about a.ode")
            && window.shows("Line 30: odd")
            && !window.shows("40 warnings")
    );
}

#[test]
fn a_note_on_the_shelf_is_written_as_it_is_typed() {
    let mut window = Window::small();
    window.keys(Modifiers::NONE, Key::S);
    window.keys(Modifiers::COMMAND, Key::B);
    window.settle();
    window.retype("Note", "Half a thou");
    let mut window = window.after_kill();
    assert_eq!(
        window.app().services.storage.shelf()[0]
            .1
            .as_ref()
            .unwrap()
            .note,
        "Half a thou"
    );
}

#[test]
fn a_value_that_is_still_being_typed_is_saved_by_the_button_too() {
    let mut window = Window::small();
    window.click("Save");
    let path = window.enter_path("mine.ron");
    window.finish_tasks();

    window.retype("Value of α", "6.125");
    window.click("Save");
    window.finish_tasks();
    assert!(std::fs::read_to_string(path).unwrap().contains("6.125"));
}

#[test]
fn a_value_that_is_still_being_typed_is_saved() {
    let mut window = Window::small();
    window.retype("Value of α", "6.125");
    window.keys(Modifiers::COMMAND, Key::S);
    let path = window.enter_path("mine.ron");
    window.finish_tasks();
    assert!(std::fs::read_to_string(path).unwrap().contains("6.125"));
}

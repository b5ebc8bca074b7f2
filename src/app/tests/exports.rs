//! Each export is of the scene that was on show when it was asked for.

use std::fs;

use super::*;
use crate::app::services::{Content, Destination, Subject};
use crate::export::{Format, Page};
use crate::scene::source;

/// N stays at K, so a figure's numbers tell which K it was made for.
fn level() -> Window {
    let mut window = Window::small();
    let mut scene = Scene::of_model("Level", "param K = 2\ninit N = K\nN' = K - N\nhorizon 10");
    scene.views = vec![crate::scene::Plot::Time.into()];
    window.show_scene(scene);
    window.settle();
    window
}

/// Orders an export for a value whose picture has not even been asked for.
fn order_at(window: &mut Window, value: f64, name: &str, content: Content) -> PathBuf {
    let path = window.path(name);
    window.set("K", value);
    let state = &mut window.app().state;
    let subject = Subject::on_show(&mut state.document, &state.live);
    let destination = Destination::File(path.clone(), content);
    window.apply(ExportAction::Queue(subject, destination));
    path
}

fn written(window: &mut Window) {
    window.wait_for(|app| !app.services.is_writing());
}

#[test]
fn exports_that_wait_are_all_written_each_with_its_own_values() {
    let mut window = level();
    let first = order_at(&mut window, 3.25, "first.csv", Content::Numbers(0));
    let second = order_at(&mut window, 4.75, "second.csv", Content::Numbers(0));
    let figure = order_at(
        &mut window,
        5.5,
        "third.svg",
        Content::Figure(Format::Svg, Page::default()),
    );
    window.open_preset("verhulst");
    written(&mut window);
    let [first, second] = [first, second].map(|path| fs::read_to_string(path).unwrap());
    assert!(first.contains("3.25") && !first.contains("4.75") && second.contains("4.75"));
    assert_eq!(
        source::open(&figure).unwrap().document.into_scene().values["K"],
        5.5
    );
}

#[test]
fn of_two_exports_to_one_file_the_later_stays() {
    let mut window = level();
    order_at(&mut window, 3.25, "same.csv", Content::Numbers(0));
    let app = window.app();
    actions::export::draw_ready(&app.state.live, &mut app.services);
    let path = order_at(&mut window, 4.75, "same.csv", Content::Numbers(0));
    window.settle();
    written(&mut window);
    assert!(fs::read_to_string(path).unwrap().contains("4.75"));
}

#[test]
fn a_change_while_the_path_is_chosen_does_not_reach_the_file() {
    let mut window = level();
    window.enter("Value of K", "3.25");
    window.apply(Command::Export);
    window.settle();
    for label in [
        "SVG",
        "Caption with the title and every value",
        "Choose where to save…",
    ] {
        window.press(label);
    }
    window.set("K", 4.75);
    window.settle();
    let path = window.enter_path("level.svg");
    written(&mut window);
    assert!(
        fs::read_to_string(&path)
            .unwrap()
            .contains("K\u{a0}=\u{a0}3.25")
    );
    assert_eq!(
        source::open(&path).unwrap().document.into_scene().values["K"],
        3.25
    );
}

#[test]
fn quitting_waits_for_an_export() {
    let mut window = level();
    let path = order_at(&mut window, 3.25, "last.csv", Content::Numbers(0));
    assert!(!window.closes());
    let deadline = Instant::now() + Duration::from_secs(120);
    while !window.has_sent(&egui::ViewportCommand::Close) {
        assert!(Instant::now() < deadline, "the window did not close");
        window.harness.step();
    }
    assert!(path.exists() && window.closes());
}

/// Saves from the open export dialog, and runs the command that it shows.
fn assert_command_agrees(window: &mut Window, name: &str) {
    window.settle();
    let label = window.harness.get_by_label_contains("canard render");
    let command = label.value().unwrap();
    window.press("Choose where to save…");
    let of_dialog = window.enter_path(name);
    written(window);

    let scene = window.path("scene.ron");
    fs::write(&scene, window.scene().to_text()).unwrap();
    let of_command = window.path(&format!("command-{name}"));
    let in_folder = |word| match word {
        "scene.ron" => scene.to_str().unwrap(),
        "figure.pdf" | "figure.svg" | "figure.png" => of_command.to_str().unwrap(),
        _ => word,
    };
    crate::cli::succeed(&command.split(' ').map(in_folder).collect::<Vec<&str>>());
    let [of_dialog, of_command] = [of_dialog, of_command].map(|path| fs::read(path).unwrap());
    assert!(of_dialog == of_command, "{command}");
}

#[test]
fn the_command_that_the_dialog_shows_writes_the_same_bytes() {
    let mut window = Window::new();
    window.open_preset("verhulst");
    for (name, presses) in [
        ("a.pdf", &[][..]),
        (
            "b.svg",
            &[
                "SVG",
                "One column",
                "Greyscale",
                "Titles of all views",
                "Grid",
            ],
        ),
        (
            "c.png",
            &[
                "PNG",
                "Cursors and handles",
                "Caption with the title and every value",
            ],
        ),
    ] {
        window.settle();
        window.apply(Command::Export);
        window.settle();
        for label in presses {
            window.press(label);
        }
        if name == "c.png" {
            for (label, text) in [
                ("Height", "123.4"),
                ("Text size", "6.5"),
                ("Resolution", "60"),
            ] {
                window.enter(label, text);
            }
        }
        assert_command_agrees(&mut window, name);
    }
}

#[test]
fn one_view_of_a_changed_model_is_the_same_from_its_saved_scene() {
    let mut window = Window::new();
    let model = "param a = 1\ninit x = 1, y = 3\nx' = x*(a - y)\ny' = y*(x - 1 - 0.2*y)";
    window.show_scene(Scene::of_model("Typed", model));
    window.settle();
    window.set("a", 1.5);
    window.settle();
    window.apply(actions::Update::OpenExport(Some(1)));
    window.settle();
    window.press("SVG");
    assert_command_agrees(&mut window, "one.svg");
}

#[test]
fn the_dialog_says_when_the_figure_does_not_fit() {
    let mut window = Window::new();
    window.open_preset("verhulst");
    window.settle();
    window.apply(Command::Export);
    window.settle();
    window.press("One column");
    window.finish_tasks();
    assert!(!window.shows("does not fit"));
    window.enter("Height", "30");
    window.finish_tasks();
    assert!(window.shows("does not fit 85x30mm"));
}

//! Sliders: dragging, typing, magnifying, and finding the explosion.

use super::*;

#[test]
fn dragging_alpha_turns_the_spiral_into_a_cycle_as_one_undo_step() {
    let mut window = Window::new();
    window.enter("Value of α", "8.1546");
    window.settle();
    assert!(
        window
            .app()
            .state
            .live
            .picture
            .status
            .starts_with("This orbit settles at b = 1.1")
    );
    window.slide("α", &[0.5, 0.6, 0.7, 0.8]);
    window.settle();
    assert!(window.value("α") > 8.5 && window.app().state.live.picture.status.contains("cycle"));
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
    for _ in 0..12 {
        window.press("Magnify α tenfold");
    }
    window.slide("α", &[0.8, 0.9]);
    assert!((1e-13..1e-11).contains(&(window.value("α") - 8.1565)));
    for _ in 0..12 {
        window.press("Widen the range of α");
    }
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
            && !window.scene().sliders["α"].magnified.is_empty()
    );
}

#[test]
fn a_refused_value_is_not_held_against_the_next_scene() {
    let mut window = Window::small();
    window.enter("Value of α", "oops");
    assert!(window.shows("unknown name oops"));
    window.show_scene(Scene::of_model(
        "Next",
        "param α = 1\ninit x = 1\nx' = -α*x",
    ));
    window.settle();
    assert!(!window.shows("unknown name oops"));
}

#[test]
fn the_prominent_button_stands_where_there_is_an_explosion() {
    let mut window = Window::small();
    let model = "param ε = 0.05, a = 0.9
init x = 2, y = 0
x' = (y - x^3/3 + x)/ε
y' = a - x
fast x";
    window.show_scene(Scene::of_model("", model));
    let has_button = |window: &Window, name: &str| {
        let label = format!("Find the explosion in {name}");
        let button = window.harness.query_by_label(&label);
        button.is_some_and(|button| button.rect().width() > 60.0)
    };
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(120);
    while !has_button(&window, "a") {
        assert!(!has_button(&window, "ε") && std::time::Instant::now() < deadline);
        window.settle();
    }
    assert!(!has_button(&window, "ε"));
}

#[test]
fn a_first_picture_is_no_change_and_follows_edits_until_a_view_is_touched() {
    use crate::app::document::DraftChange;

    let unlike = "param k = 0.001\ninit x = 1000, y = 0\nx' = -k*x\ny' = k*(1 - y)";
    let mut window = Window::small();
    window.show_scene(Scene::of_model("", unlike));
    window.settle();
    assert_eq!(window.scene().views.len(), 3);
    assert_eq!(window.scene(), window.document().baseline());
    assert!(window.app().state.live.picture.horizon > 4000.0);
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.scene().title, "Small");
    window.keys(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);

    let type_text = |window: &mut Window, text: String| {
        window.apply(Change::Draft(DraftChange::Type(text)));
        window.settle();
    };
    type_text(&mut window, unlike.replace("1000,", "1,"));
    assert_eq!(window.scene().views.len(), 2);

    window.apply(Edit::RemoveView(0));
    type_text(&mut window, unlike.replace("0.001", "1"));
    assert_eq!(window.scene().views.len(), 1);
    assert!(window.app().state.live.picture.horizon < 10.0);
}

//! The editor of the model.

use super::*;

#[test]
fn an_edit_keeps_the_sliders_and_offers_a_missing_parameter() {
    let mut window = Window::new();
    window.enter("Value of α", "9");
    window.keys(Modifiers::COMMAND, Key::E);
    let text = window.scene().model.replace("b/δ", "k*b/δ");
    window.retype("Model text", &text);
    assert!(window.document().problem().find("k").is_err());
    window.keys(Modifiers::COMMAND, Key::E);
    window.press("Make k a parameter");
    assert_eq!((window.value("k"), window.value("α")), (1.0, 9.0));
    window.retype("Model text", "init N = 1\nN' = -N");
    assert_eq!(window.scene().views[0].plot, crate::scene::Plot::Line);
    window.press("Revert");
    assert!(window.value("α") == 9.0 && window.document().problem().find("k").is_err());
}

#[test]
fn revert_takes_back_the_text_and_leaves_sliders_and_data() {
    let mut window = Window::small();
    window.enter("Value of γ", "0.7");
    let opened = window.scene().clone();
    window.type_model("param α = 8, extra = 1\ninit b = 1\nb' = α - extra*b");
    window.enter("Value of α", "9.5");
    window.enter("Value of extra", "2");
    window
        .harness
        .event(Event::Paste("day\tb\n0\t1\n1\t2\n".to_owned()));
    window.settle();
    window.press("Revert");
    assert_eq!((window.value("α"), window.value("γ")), (9.5, 0.7));
    let scene = window.scene();
    assert!(scene.model == opened.model && scene.views == opened.views && scene.data.is_some());
}

const START: &str = "param α = 1, rate = 2, ratio = 3\ninit b = 1\nb' = ";

/// With the caret after [`START`], which has a fault.
fn editing() -> Window {
    let mut window = Window::small();
    window.keys(Modifiers::COMMAND, Key::E);
    window.retype("Model text", START);
    window
}

fn type_letters(window: &mut Window, letters: &str) {
    for letter in letters.chars() {
        window.harness.event(Event::Text(letter.to_string()));
        window.harness.run_steps(2);
    }
}

fn typed(window: &Window) -> &str {
    &window.draft()[START.len()..]
}

#[test]
fn words_are_completed_by_tab_by_the_arrows_and_by_a_click() {
    let mut window = editing();
    type_letters(&mut window, "alp");
    window.keys(Modifiers::NONE, Key::Tab);
    type_letters(&mut window, "*ra");
    window.keys(Modifiers::NONE, Key::ArrowDown);
    window.keys(Modifiers::NONE, Key::Enter);
    type_letters(&mut window, "*at");
    window.click("Complete to atan2");
    type_letters(&mut window, "1,");
    assert_eq!(typed(&window), "α*ratio*atan2(1,");
    assert!(window.shows("atan2(y, x)the angle"));

    window.keys(Modifiers::CTRL, Key::Space);
    window.click("Complete to b");
    type_letters(&mut window, ")");
    assert!(!window.shows("atan2(y, x)") && window.document().faulty_edit().is_none());
}

#[test]
fn the_list_of_words_leaves_enter_escape_and_undo_their_meaning() {
    let mut window = editing();
    type_letters(&mut window, "ra");
    assert!(window.shows("Complete to rate"));
    window.keys(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("Complete to"));
    type_letters(&mut window, "t");
    window.keys(Modifiers::NONE, Key::Tab);
    assert_eq!(typed(&window), "rate");
    window.keys(Modifiers::COMMAND, Key::Z);
    assert!(typed(&window) == "rat" && !window.shows("Complete to"));

    type_letters(&mut window, "i");
    window.keys(Modifiers::NONE, Key::Enter);
    type_letters(&mut window, "# ra");
    assert!(typed(&window) == "rati\n# ra" && !window.shows("Complete to"));
}

#[test]
fn the_editor_keeps_its_width_and_wraps_a_long_line() {
    let mut window = editing();
    let field = |window: &Window| window.harness.get_by_label("Model text").rect();
    let before = field(&window);
    assert!(before.right() < 470.0);
    window.retype("Model text", &format!("{START}{}1", "α*b+".repeat(200)));
    let after = field(&window);
    assert!(after.height() > before.height() && after.right() < 470.0);
}

#[test]
fn a_model_typed_over_a_preset_gets_its_own_picture_and_none_of_its_words() {
    let mut window = Window::new();
    window.open_preset("troshkina-4");
    window.type_model(
        "param β = 0.5, γ = 0.1\ninit S = 9990, I = 10\nS' = -β*S*I/1e4\nI' = β*S*I/1e4 - γ*I",
    );
    window.settle();

    let scene = window.scene();
    assert_eq!(scene.title, "My model");
    assert!(scene.note.is_empty() && scene.citation.is_empty());
    let plane = &window.app().state.live.picture.figures[0];
    assert!(plane.scales[0].contains(9990.0) && plane.scales[1].contains(4000.0));
}

//! Typing into the options of a view.

use super::*;
use crate::analyze::expression::Evaluation;
use crate::scene::Plot;

fn graph(formulas: &[&str]) -> Plot {
    Plot::Expression {
        formulas: formulas.iter().map(|&text| text.to_owned()).collect(),
        against: "N".to_owned(),
        at: Evaluation::Start,
    }
}

fn enter_second(window: &mut Window, text: &str) {
    let field = window
        .harness
        .get_by_role_and_label(egui::Role::TextInput, "Second");
    field.focus();
    window.harness.run_steps(2);
    window.keys(Modifiers::COMMAND, Key::A);
    window.harness.event(Event::Text(text.to_owned()));
    window.keys(Modifiers::NONE, Key::Enter);
    window.settle();
}

#[test]
fn a_mistyped_expression_is_kept_and_explained_until_it_is_mended() {
    let mut window = Window::new();
    let mut scene = Scene::of_model("", "param r = 1\ninit N = 1\nN' = r*N*(1 - N)");
    scene.views = vec![graph(&["r*N"]).into()];
    scene.views[0].y.range = Some((0.0, 3.0));
    window.show_scene(scene);
    window.settle();
    window.press("Options of Graph of an expression");

    enter_second(&mut window, "r*M");
    assert_eq!(window.scene().views[0].plot, graph(&["r*N", "r*M"]));
    assert!(window.scene().views[0].y.range.is_some());
    assert!(window.shows("Unknown name M"));

    enter_second(&mut window, "r*N^2");
    assert_eq!(window.scene().views[0].plot, graph(&["r*N", "r*N^2"]));
    assert!(!window.shows("Unknown name M"));
}

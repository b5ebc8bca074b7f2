//! Gestures in a plot, and the menu of a view.

use super::*;

#[test]
fn a_click_adds_a_start_and_a_drag_moves_it() {
    let mut window = Window::new();
    let at = window
        .harness
        .get_by_label_contains("Phase plane: ")
        .rect()
        .lerp_inside([0.4, 0.6]);
    window.drag(&[at]);
    window.settle();
    let before = window.scene().starts[0]["b"];
    window.harness.run_steps(20);
    window.drag(&[at, at + vec2(30.0, 0.0), at + vec2(60.0, 0.0)]);
    assert!(window.scene().starts.len() == 1 && window.scene().starts[0]["b"] > before + 0.1);
}

#[test]
fn the_menu_of_a_view_changes_its_axes_and_removes_it_each_as_one_undo_step() {
    let mut window = Window::small();
    let before = window.scene().views.clone();
    window.press("Options of Time series");
    window.press("Vertical log scale");
    let is_log = |view: &crate::scene::View| view.y.log == Some(true);
    assert!(window.scene().views.iter().any(is_log));
    window.press("Remove this view");
    assert_eq!(window.scene().views.len(), before.len() - 1);
    window.keys(Modifiers::COMMAND, Key::Z);
    assert!(window.scene().views.iter().any(is_log));
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.scene().views, before);
}

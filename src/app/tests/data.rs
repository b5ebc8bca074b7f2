//! Field data and fits.

use super::*;

#[test]
fn a_pasted_table_is_fitted_as_one_undo_step() {
    let mut window = Window::new();
    window.show_scene(Scene::of_model(
        "Growth",
        "param r = 0.1\ninit N = 1\nN' = r*N",
    ));
    window
        .harness
        .event(Event::Paste("day\tN\n0\t1\n1\t2\n2\t4\n3\t8\n".to_owned()));
    window.settle();
    window.press("Fit r");
    window.press("Fit");
    window.settle();
    assert!((window.value("r") - 2f64.ln()).abs() < 1e-7);
    window.keys(Modifiers::COMMAND, Key::Z);
    assert!(window.value("r") == 0.1 && window.scene().data.is_some());
    assert!(
        window
            .harness
            .query_by_label("The scene has changed since this fit.")
            .is_some()
    );
}

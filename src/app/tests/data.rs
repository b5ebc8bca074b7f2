//! Field data and fits.

use super::*;
use crate::app::actions::DataAction;
use crate::solve::Cancel;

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

/// A fit of r to doubling counts that has begun. No frame has passed, so its result is not in.
fn fitting() -> Window {
    let mut window = Window::small();
    let model = "param r = 0.1, d = 0\ninit N = 1\nN' = (r - d)*N";
    window.show_scene(Scene::of_model("Growth", model));
    let table = "day\tN\n0\t1\n1\t2\n2\t4\n3\t8\n";
    window.harness.event(Event::Paste(table.to_owned()));
    window.settle();
    window.apply(DataAction::Fit {
        free: vec![0],
        is_log: false,
        cancel: Cancel::default(),
    });
    window
}

#[test]
fn a_fit_is_not_applied_to_other_data() {
    let mut window = fitting();
    let mut data = window.scene().data.clone().unwrap();
    data.time_scale = 2.0;
    window.apply(Change::SetData(Some(data)));
    window.finish_tasks();

    assert_eq!(window.value("r"), 0.1);
    assert!(window.shows("data changed during the fit"));
}

#[test]
fn a_fit_is_not_applied_once_a_fixed_value_has_moved() {
    let mut window = fitting();
    window.set("d", 0.5);
    window.finish_tasks();

    assert_eq!(window.value("r"), 0.1);
    assert!(window.shows("held fixed changed during the fit"));
}

#[test]
fn a_fit_is_applied_though_a_free_value_has_moved() {
    let mut window = fitting();
    window.set("r", 0.3);
    window.finish_tasks();

    assert!((window.value("r") - 2f64.ln()).abs() < 1e-7);
}

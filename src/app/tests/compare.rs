//! Comparing snapshots, from the shelf on.

use super::*;
use crate::scene::comparison::MOST_SNAPSHOTS;

/// With a snapshot on the shelf for each value of α.
fn with_shelf(values: &[f64]) -> Window {
    let mut window = Window::small();
    for &value in values {
        window.set("α", value);
        window.harness.run_steps(2);
        window.keys(Modifiers::NONE, Key::S);
        window.finish_tasks();
    }
    window
}

fn pick(window: &mut Window, values: &[f64]) {
    window.keys(Modifiers::COMMAND, Key::B);
    window.finish_tasks();
    for value in values {
        window.press(&format!("Compare “Small (α = {value})”"));
    }
}

fn shelved(window: &mut Window) -> Vec<Scene> {
    let shelf = window.app().services.storage.shelf();
    shelf.into_iter().map(|(_, scene)| scene.unwrap()).collect()
}

#[test]
fn a_comparison_keeps_unsaved_work_and_leaves_the_snapshots_alone() {
    let mut window = with_shelf(&[2.0, 3.0]);
    let before = shelved(&mut window);
    window.type_model("param α = 8, γ = 1\ninit b = 1\nb' = α - γ*b*b");
    pick(&mut window, &[2.0, 3.0]);
    window.press("Overlay them");
    window.settle();
    assert!(window.shows("at rest, b = 2") && window.shows("at rest, b = 3"));
    assert!(window.lists("γ*b*b"));

    window.set("γ", 2.0);
    window.settle();
    assert!(window.shows("at rest, b = 1") && window.shows("at rest, b = 3"));
    window.press("Rename α = 3");
    window.enter("Name of the snapshot", "Plenty");
    window.settle();
    assert!(window.shows("Give the sliders to Plenty"));
    assert_eq!(shelved(&mut window), before);
}

#[test]
fn the_sliders_go_to_another_snapshot_and_undo_brings_them_back() {
    let mut window = with_shelf(&[2.0]);
    window.set("α", 5.0);
    pick(&mut window, &[2.0]);
    window.press("Compare the present scene");
    window.press("Overlay them");
    window.settle();
    assert!(window.shows("Sliders of “α = 5”"));

    window.press("Give the sliders to α = 2");
    window.settle();
    assert!(window.shows("α = 2: This orbit settles at b = 2"));
    window.apply(Edit::ResetAll);
    window.settle();
    assert_eq!(window.value("α"), 2.0);

    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.value("α"), 5.0);
}

#[test]
fn one_switch_goes_between_the_modes_and_a_zoom_reaches_all_snapshots() {
    let mut window = with_shelf(&[2.0, 3.0]);
    pick(&mut window, &[2.0, 3.0]);
    window.press("Set them side by side");
    window.settle();
    let count = window.scene().views.len();

    let mut zoomed = window.scene().views[1].clone();
    zoomed.y.range = Some((-1.0, 1.0));
    window.apply(Edit::ReplaceView(1, Box::new(zoomed)));
    window.press("Overlaid");
    assert_eq!(2 * window.scene().views.len(), count);
    assert_eq!(window.scene().views[0].y.range, Some((-1.0, 1.0)));

    window.press("Side by side");
    window.press("End the comparison");
    window.settle();
    assert_eq!(window.scene().title, "Small (α = 2)");
    assert_eq!(2 * window.scene().views.len(), count);
    assert!(window.lists("Small (α = 3)"));
}

#[test]
fn too_many_snapshots_are_refused_with_the_limit() {
    let values: Vec<f64> = (0..=MOST_SNAPSHOTS).map(|value| value as f64).collect();
    let mut window = with_shelf(&values);
    pick(&mut window, &values);
    assert!(window.shows(&format!("at most {MOST_SNAPSHOTS}")));
    window.press("Overlay them");
    assert!(window.scene().comparison.is_none());
}

#[test]
fn an_edit_of_the_model_and_its_revert_touch_only_the_snapshot_with_the_sliders() {
    let mut window = with_shelf(&[2.0, 3.0]);
    pick(&mut window, &[2.0, 3.0]);
    window.press("Set them side by side");
    window.settle();
    let before = window.scene().snapshots();

    window.keys(Modifiers::COMMAND, Key::E);
    window.press("Give the sliders to α = 3");
    window.type_model("param α = 8, γ = 1\ninit b = 1\nb' = α - 2*γ*b");
    window.settle();
    assert!(window.shows("at rest, b = 2") && window.shows("at rest, b = 1.5"));
    assert!(window.shows("b' = α - γ*b"));

    window.press("Revert");
    let settings = |scene: Scene| (scene.model, scene.values);
    let after = window.scene().snapshots().into_iter().map(settings);
    assert!(after.eq(before.into_iter().map(settings)));
}

#[test]
fn words_on_a_plot_survive_the_switch_and_a_change_of_snapshot() {
    let mut window = with_shelf(&[2.0, 3.0]);
    pick(&mut window, &[2.0, 3.0]);
    window.press("Set them side by side");
    window.settle();
    let mut titled = window.scene().views[0].clone();
    titled.appearance.title = "Scarce".to_owned();
    window.apply(Edit::ReplaceView(0, Box::new(titled)));
    window.press("Give the sliders to α = 3");
    window.settle();

    let before = window.scene().clone();
    window.press("Side by side");
    assert_eq!(*window.scene(), before);

    window.press("Overlaid");
    assert_eq!(window.scene().views[0].appearance.title, "Scarce");
}

#[test]
fn a_comparison_stays_with_its_file_when_the_sliders_go_to_another_snapshot() {
    let mut window = with_shelf(&[2.0, 3.0]);
    pick(&mut window, &[2.0, 3.0]);
    window.press("Overlay them");
    let path = window.path("both.ron");
    std::fs::write(&path, window.scene().to_text()).unwrap();
    window.open(&path);
    window.settle();

    window.press("Give the sliders to α = 3");
    assert_eq!(window.document().save_path(), Some(path.as_path()));
}

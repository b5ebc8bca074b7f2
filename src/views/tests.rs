//! Each view that the menu offers is stored, edited and drawn through the one list of kinds.

use super::{Control, edit_options, name, offers};
use crate::scene::{Colouring, Plot, Scene, View};
use crate::solve::Problem;

const VAN_DER_POL: &str = "param a = 0.9, b = 10
init x = 1, y = 0
x' = b*(y - x^3/3 + x)
y' = a - x";

fn scene_and_problem(model: &str) -> (Scene, Problem) {
    let scene = Scene::of_model("", model);
    let problem = scene.problem(&scene.system().unwrap()).unwrap();
    (scene, problem)
}

#[test]
fn the_menu_offers_what_suits_the_model() {
    let names = |model: &str| -> Vec<&str> {
        let (scene, problem) = scene_and_problem(model);
        offers(&scene, &problem).iter().map(name).collect()
    };

    let of_flow = names(VAN_DER_POL);
    assert_eq!(of_flow[..2], ["Time series", "Phase plane"]);
    assert!(of_flow.contains(&"Canard explosion") && !of_flow.contains(&"Cobweb"));

    let of_map = names("init x = 0.5\nnext x = 3*x*(1 - x)");
    assert!(of_map.contains(&"Cobweb") && !of_map.contains(&"Return map"));
    // It has no parameter.
    assert!(!of_map.contains(&"Bifurcation diagram"));
}

#[test]
fn options_that_are_only_shown_change_nothing() {
    let (scene, problem) = scene_and_problem(VAN_DER_POL);
    let mut views = offers(&scene, &problem);
    views.push(Plot::space().into());

    for mut view in views {
        view.x.range = Some((0.0, 1.0));
        let before = view.clone();
        edit_options(&mut view, problem.model(), |_| false);
        assert_eq!(view, before);
    }
}

#[test]
fn choosing_a_name_frees_the_axes_and_choosing_colours_does_not() {
    let (_, problem) = scene_and_problem(VAN_DER_POL);
    let plane = |x: &str, colouring| Plot::Parameters {
        x: x.to_owned(),
        y: "b".to_owned(),
        colouring,
    };
    let mut view = View::from(plane("b", Colouring::Regime));
    view.x.range = Some((0.0, 1.0));

    edit_options(&mut view, problem.model(), |control| {
        let Control::Radio { chosen, .. } = control else {
            return false;
        };
        *chosen = 1;
        true
    });
    assert_eq!(view.plot, plane("b", Colouring::Period));
    assert!(view.x.range.is_some());

    edit_options(&mut view, problem.model(), |control| {
        let Control::Choice { label, chosen, .. } = control else {
            return false;
        };
        if label == "Across" {
            *chosen = "a".to_owned();
        }
        label == "Across"
    });
    assert_eq!(view, View::from(plane("a", Colouring::Period)));
}

//! What a scene keeps when its model is edited.

use crate::scene::{Fidelity, Scene, Values};
use crate::solve::System;
use crate::views;

#[test]
fn an_edit_keeps_what_it_does_not_touch() {
    let mut scene = Scene::of_model("", "param a = 1, b = 1, c = 1\ninit x = 1\nx' = a");
    let earlier = scene.system().unwrap();
    for name in ["a", "b", "c"] {
        scene.set(name, 5.0);
    }
    scene.fidelity = Some(Fidelity::AsPrinted);

    let text = "param a = 1, b = 2\ninit x = 1\nx' = -a";
    let edited = System::new(text).unwrap();
    scene.adopt(text, &earlier.model, &edited, views::suits);

    assert_eq!(scene.fidelity, None);
    assert_eq!(scene.values, Values::from([("a".to_owned(), 5.0)]));
}

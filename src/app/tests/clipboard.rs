//! What the window makes of the clipboard. `.ci/clipboard` tries the real one.

use super::*;
use crate::export::{Format, Page};

#[test]
fn nothing_is_called_copied_without_a_clipboard() {
    let mut window = Window::small();
    window.harness.event(Event::Copy);
    window.finish_tasks();
    assert!(window.shows("offered to the clipboard") && !window.shows("copied"));
    window.apply(ExportAction::CopyView(0));
    window.wait_for(|app| app.services.exports.is_empty() && app.services.tasks.is_idle());
    assert!(window.shows("the clipboard cannot be reached") && !window.shows("copied"));
}

#[test]
fn scenes_models_and_exported_pictures_are_told_apart_when_pasted() {
    let mut window = Window::small();
    let mut scene = Scene::of_model("Sent", "param a = 1\ninit x = 1\nx' = -a*x");
    scene.set("a", 2.0);
    let scene_text = scene.to_text().replace('\n', "\r\n");
    scene.set("a", 3.0);
    let svg = Page::default()
        .to_file(Format::Svg, &window.app().state.live.picture, &scene)
        .unwrap();
    let svg = String::from_utf8(svg).unwrap();
    let model = "param a = 4\ninit x = 1\nx' = -a*x\0".to_owned();
    let xppaut = "par a=5\nx'=-a*x\nx(0)=1\ndone\n".to_owned();
    for (text, value) in [(scene_text, 2.0), (svg, 3.0), (model, 4.0), (xppaut, 5.0)] {
        window.harness.event(Event::Paste(text));
        window.settle();
        assert_eq!(window.value("a"), value);
    }
    window.harness.event(Event::Paste("x' = (".to_owned()));
    window.settle();
    assert!(window.shows("Dismiss") && window.value("a") == 5.0);
}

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

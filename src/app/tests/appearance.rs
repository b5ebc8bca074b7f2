//! The form for a view's appearance, and the texts and arrows on a plot.

use super::*;
use crate::figure::{Dash, Figure, Ink};
use crate::scene::{Annotation, Appearance, LegendPlace, Plot, View};

const MODEL: &str = "param α = 1\ninit b = 2 in 1..9, s = 3 in 1..9\nb' = α - b\ns' = b - s";

fn styling(plot: Plot) -> Window {
    styling_of(MODEL, plot)
}

/// One view, with its form open.
fn styling_of(model: &str, plot: Plot) -> Window {
    let mut window = Window::small();
    let mut scene = Scene::of_model("Styled", model);
    scene.views = vec![View::from(plot)];
    let name = crate::views::name(&scene.views[0]);
    window.show_scene(scene);
    window.settle();
    window.press(&format!("Options of {name}"));
    window.press("Appearance…");
    window
}

fn appearance(window: &Window) -> Appearance {
    window.scene().views[0].appearance.clone()
}

fn figure(window: &mut Window) -> Figure {
    window.settle();
    (*window.app().state.live.picture.figures[0]).clone()
}

fn change_view(window: &mut Window, change: impl FnOnce(&mut View)) {
    let mut view = window.scene().views[0].clone();
    change(&mut view);
    window.apply(Edit::ReplaceView(0, Box::new(view)));
    window.settle();
}

fn type_slowly(window: &mut Window, words: &[&str]) {
    for &word in words {
        window.harness.event(Event::Text(word.to_owned()));
        window.harness.run_steps(20);
    }
}

/// Takes up a tool and uses it between these shares of the plot.
fn place(window: &mut Window, tool: &str, shares: &[[f32; 2]]) -> Vec<Pos2> {
    window.press(tool);
    let plot = window
        .harness
        .get_by_label_contains(&format!("{tool} to "))
        .rect();
    let path: Vec<Pos2> = shares
        .iter()
        .map(|&share| plot.lerp_inside(share))
        .collect();
    window.drag(&path);
    window.harness.run_steps(3);
    path
}

#[test]
fn each_choice_is_one_undo_step_and_reaches_the_figure() {
    let mut window = styling(Plot::Time);
    let mut steps = vec![appearance(&window)];
    window.click("Title of the view");
    type_slowly(&mut window, &["Two ", "species"]);
    steps.push(appearance(&window));
    window.press("Style s");
    for choice in ["Green", "Dotted", "Legend below"] {
        window.click(choice);
        steps.push(appearance(&window));
    }
    window.slide("Hue", &[0.2, 0.4, 0.6]);
    steps.push(appearance(&window));
    window.enter("Code of the colour", "#c80000");
    steps.push(appearance(&window));
    window.retype("Width in pixels", "3");
    window.click("Style b");

    let figure = figure(&mut window);
    let pen = figure.layers[1].pen;
    assert_eq!(
        (&*figure.title, figure.legend),
        ("Two species", LegendPlace::Below)
    );
    assert_eq!(
        (pen.ink, pen.width, pen.dash),
        (Ink::Chosen([200, 0, 0]), 3.0, Dash::Dotted)
    );
    window.press("Reset the look of s");
    assert!(appearance(&window).pens.is_empty());

    window.keys(Modifiers::COMMAND, Key::Z);
    for step in steps.iter().rev() {
        window.keys(Modifiers::COMMAND, Key::Z);
        assert_eq!(appearance(&window), *step);
    }
}

#[test]
fn a_label_being_typed_is_saved_and_outlives_a_slider_and_an_edit() {
    let mut window = styling(Plot::phase());
    window.retype("Label of the vertical axis", "Foliage");
    window.keys(Modifiers::COMMAND, Key::S);
    let path = window.enter_path("styled.ron");
    window.settle();
    window.open_preset("ricker");
    window.open(&path);
    window.settle();
    window.enter("Value of α", "2");
    window.type_model(&MODEL.replace("α - b", "α - 2*b"));
    assert_eq!(figure(&mut window).labels[1].to_string(), "Foliage");
}

#[test]
fn a_text_is_placed_moved_reworded_and_removed_on_the_plot() {
    let mut window = styling(Plot::phase());
    place(&mut window, "Add a text", &[[0.3, 0.3]]);
    window.keys(Modifiers::NONE, Key::Escape);
    assert!(appearance(&window).annotations.is_empty());

    let path = place(
        &mut window,
        "Add a text",
        &[[0.25, 0.25], [0.4, 0.4], [0.5, 0.5]],
    );
    type_slowly(&mut window, &["steep ", "part"]);
    window.click("Done with the appearance");
    let placed = appearance(&window).annotations[0].clone();
    let head = placed.to.unwrap();
    let [x, y] = figure(&mut window).scales;
    assert!((x.share(head[0]) - 0.5).abs() < 0.01 && (y.share(placed.at[1]) - 0.75).abs() < 0.01);
    assert_eq!(placed.text, "steep part");

    window.drag(&[
        path[0],
        path[0] + vec2(20.0, 0.0),
        path[0] + vec2(60.0, 0.0),
    ]);
    let moved = appearance(&window).annotations[0].clone();
    assert!(moved.at[0] > placed.at[0] && moved.to == placed.to);
    assert!(window.scene().starts.is_empty() && window.scene().views[0].x.range.is_none());

    window.harness.run_steps(20);
    window.keys(Modifiers::NONE, Key::Enter);
    type_slowly(&mut window, &["flat"]);
    window.keys(Modifiers::SHIFT, Key::Enter);
    type_slowly(&mut window, &["part"]);
    window.keys(Modifiers::NONE, Key::Enter);
    let reworded = appearance(&window).annotations[0].clone();
    assert_eq!(reworded.text, "flat\npart");
    window.click("“flat part” → on the plot");
    window.keys(Modifiers::NONE, Key::Delete);
    assert!(appearance(&window).annotations.is_empty());

    for step in [vec![reworded], vec![moved], vec![placed], vec![]] {
        window.keys(Modifiers::COMMAND, Key::Z);
        assert_eq!(appearance(&window).annotations, step);
    }
}

#[test]
fn an_arrow_that_is_out_of_sight_or_on_other_axes_can_be_found() {
    let mut window = styling(Plot::phase());
    place(
        &mut window,
        "Add an arrow",
        &[[0.1, 0.1], [0.2, 0.2], [0.3, 0.3]],
    );
    window.retype("Label of the horizontal axis", "Budworm");
    window.press("Done with the appearance");
    let arrow = appearance(&window).annotations[0].clone();

    change_view(&mut window, |view| {
        view.x.range = Some((7.0, 8.0));
        view.x.log = Some(true);
    });
    window.press("✎ 1 not shown");
    window.press("Go to it: Arrow");
    let shown = figure(&mut window);
    assert!(shown.scales[0].contains(arrow.at[0]) && shown.annotations == [arrow]);

    change_view(&mut window, |view| {
        view.plot = Plot::Phase {
            x: "s".to_owned(),
            y: "b".to_owned(),
        };
    });
    let turned = figure(&mut window);
    assert!(turned.annotations.is_empty() && turned.labels[0].to_string() == "s");
    window.press("Bring it here: Arrow");
    window.press("Use “Budworm” here");
    let mended = figure(&mut window);
    assert!(mended.annotations.len() == 1 && mended.labels[0].to_string() == "Budworm");
}

#[test]
fn a_view_in_space_keeps_its_labels_and_sets_its_arrows_aside_when_it_is_turned() {
    let mut window = styling_of(
        "init x = 1, y = 2, z = 3\nx' = -x\ny' = -y\nz' = -z",
        Plot::space(),
    );
    window.retype("Label of axis 3", "Height");
    place(&mut window, "Add an arrow", &[[0.5, 0.5]]);
    assert_eq!(figure(&mut window).annotations.len(), 1);
    change_view(&mut window, |view| {
        *view.plot.angles_mut().unwrap().0 += 30.0
    });
    let turned = figure(&mut window);
    assert!(turned.annotations.is_empty() && turned.rulers[2].label.to_string() == "Height");
}

#[test]
fn a_file_with_an_absurd_appearance_is_refused() {
    let note = |text: &str, x| Annotation {
        text: text.to_owned(),
        to: Some([x, 0.0]),
        ..Annotation::default()
    };
    for (annotations, fault) in [
        (vec![note("", f64::NAN)], "finite"),
        (vec![note(&"é".repeat(501), 1.0)], "500 characters"),
        (vec![note("", 1.0); 101], "100 annotations"),
    ] {
        let mut scene = Scene::of_model("Two", MODEL);
        scene.views = vec![View::from(Plot::Time)];
        scene.views[0].appearance.annotations = annotations;
        let error = crate::scene::Document::parse(&scene.to_text())
            .err()
            .unwrap();
        assert!(error.to_string().contains(fault), "{error}");
    }
}

//! What the plane draws and says of its curves, on a model whose curves are known exactly.

use std::sync::Arc;

use crate::figure::{Dash, Figure, Meaning, Shape, glossary};
use crate::picture::{RenderOptions, Renderer};
use crate::scene::{Colouring, Plot, Scene};
use crate::solve::Cancel;

fn plane_of(model: &str) -> Arc<Figure> {
    let plot = Plot::Parameters {
        x: "a".to_owned(),
        y: "b".to_owned(),
        colouring: Colouring::Exponent,
    };
    let scene = Scene {
        views: vec![plot.into()],
        ..Scene::of_model("", model)
    };
    let system = scene.system().unwrap();
    let options = RenderOptions::default();
    let picture = Renderer::default().render(&scene, &system, options, &Cancel::default());
    picture.unwrap().figures.remove(0)
}

#[test]
fn a_curve_is_dashed_where_it_is_subcritical_and_its_change_is_explained() {
    // It flips at a = -1, subcritically below b = 1/2.
    let figure = plane_of(
        "param a = -0.99 in -1.01..-0.99, b = 0.3 in 0.1..1
init x = 0.01 in -0.1..0.1\nnext x = a*x + b*x^2 - x^3/4",
    );
    for (term, dash, is_below) in [
        ("subcritical", Dash::Dashed, true),
        ("supercritical", Dash::Solid, false),
    ] {
        let is_of_origin = |[a, _]: &[f64; 2]| (a + 1.0).abs() < 1e-9;
        let mut marks = figure.marks.iter();
        let stretch = marks.find(|mark| {
            mark.pen.meaning == Meaning::Term(term) && mark.shape.points().iter().all(is_of_origin)
        });
        let stretch = stretch.unwrap();
        assert_eq!(stretch.pen.dash, dash);
        let mut places = stretch.shape.points().iter();
        assert!(places.all(|[_, b]| (b - 0.5).abs() < 1e-6 || (*b < 0.5) == is_below));
    }

    for name in ["Flip", "Special points"] {
        assert!(figure.layers.iter().any(|layer| layer.name == name));
        assert!(glossary::explain(name).is_some());
    }
    let is_label = |shape: &Shape| matches!(shape, Shape::Label(_, text) if text == "Flip");
    assert!(figure.marks.iter().any(|mark| is_label(&mark.shape)));
    let spot = &figure.spots[0].text;
    assert!(
        spot.starts_with("Generalised flip at a = −1, b = 0."),
        "{spot}"
    );

    let says = |words: &str| {
        figure
            .captions
            .iter()
            .any(|caption| caption.text.starts_with(words))
    };
    assert!(says("Flip (subcritical)\nThe period doubles"));

    let csv = figure.table().unwrap().to_csv();
    for word in ["generalized-flip", "subcritical", "edge"] {
        assert!(csv.contains(word), "{word}");
    }
}

#[test]
fn a_lost_end_is_marked_and_remarked_on() {
    // The fold runs along a = √b, and the model is not defined below b = 0.
    let figure = plane_of(
        "param a = 0.5 in -1..2, b = 0.5 in -1..1
init x = 0.1 in -2..2\nnext x = x + 0.01*(a - sqrt(b) - x^2)",
    );
    let is_lost = |text: &String| text.contains("curve is lost");
    let spot = figure
        .spots
        .iter()
        .find(|spot| is_lost(&spot.text))
        .unwrap();
    assert!(
        spot.point[0].hypot(spot.point[1]) < 0.01,
        "{:?}",
        spot.point
    );
    assert!(figure.remarks.iter().any(is_lost), "{:?}", figure.remarks);
}

//! What every preset must have, whatever it claims.

use super::*;
use crate::language::Model;
use crate::scene::{Guide, Scene};
use crate::views;

#[test]
fn every_preset_and_template_is_whole() {
    for (id, scene) in presets::all() {
        let case = case(id);
        assert_described(id, scene, case.problem.model());
        assert_fits_its_model(id, scene, case.problem.model());
        assert!(case.orbit().failure.is_none(), "{id}");
    }
    assert_eq!(presets::templates().len(), 6);
}

fn assert_described(id: &str, scene: &Scene, model: &Model) {
    for text in [&scene.title, &scene.topic, &scene.note] {
        assert!(!text.is_empty(), "{id}");
    }
    assert_eq!(scene.citation.is_empty(), scene.fidelity.is_none(), "{id}");
    for quantity in &model.quantities {
        assert!(!quantity.meaning.is_empty(), "{id}: {}", quantity.name);
        assert!(quantity.range.is_some(), "{id}: {}", quantity.name);
    }
}

fn assert_fits_its_model(id: &str, scene: &Scene, model: &Model) {
    for name in &scene.featured {
        assert!(model.quantity(name).is_some(), "{id}: {name}");
    }
    for view in &scene.views {
        assert!(views::suits(view, model), "{id}");
        for guide in &view.guides {
            let (Guide::Curve(_, text) | Guide::Span(_, text, _) | Guide::Rectangle(_, text, _)) =
                guide;
            assert!(model.formula(text).is_ok(), "{id}: {text}");
        }
    }
}

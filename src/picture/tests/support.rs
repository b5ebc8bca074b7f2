//! Complete pictures of small scenes, and the marks in them.

use crate::analyze::Point;
use crate::figure::Figure;
use crate::picture::{Picture, RenderOptions, Renderer};
use crate::scene::{Scene, View};
use crate::solve::Cancel;

pub fn picture(scene: &Scene) -> Picture {
    let system = scene.system().unwrap();
    Renderer::default()
        .render(scene, &system, RenderOptions::default(), &Cancel::default())
        .unwrap()
}

pub fn scene_with(model: &str, view: impl Into<View>) -> Scene {
    Scene {
        views: vec![view.into()],
        ..Scene::of_model("", model)
    }
}

/// The points of all marks in the layer of this name.
pub fn layer(figure: &Figure, name: &str) -> Vec<Point> {
    let is_named = |index: usize| figure.layers[index].name == name;
    figure
        .marks
        .iter()
        .filter(|mark| mark.layer.is_some_and(is_named))
        .flat_map(|mark| mark.shape.points())
        .copied()
        .filter(|point| !point[0].is_nan())
        .collect()
}

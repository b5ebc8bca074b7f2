//! Comparisons of models whose solutions are known.

mod any_view;
mod overlaid;
mod side_by_side;
mod stored;
mod table;

use crate::analyze::Point;
use crate::figure::{Click, Dash, Figure, Ink, Mark, Shape, Symbol};
use crate::picture::tests::picture;
use crate::picture::{Differences, Picture};
use crate::scene::comparison::{MOST_SNAPSHOTS, gather};
use crate::scene::{Document, Plot, Scene, View};
use crate::views;

const DECAY: &str = "param k = 1 in 0..4, c = 0\ninit x = 1 in 0..2\nx' = c - k*x\nhorizon 2";
const HALVING: &str = "init N = 8\nnext N = N/2\nhorizon 3";
const SIR: &str = "init S = 0.9, I = 0.1\nS' = -2*S*I\nI' = 2*S*I - I\nhorizon 5";
const SEIR: &str =
    "init S = 0.9, E = 0, I = 0.1\nS' = -2*S*I\nE' = 2*S*I - E\nI' = E - I\nhorizon 5";

fn scene(title: &str, model: &str, plots: &[Plot]) -> Scene {
    Scene {
        views: plots.iter().cloned().map(View::from).collect(),
        ..Scene::of_model(title, model)
    }
}

fn decay(k: f64, plots: &[Plot]) -> Scene {
    let mut scene = scene(&format!("Decay (k = {k})"), DECAY, plots);
    scene.set("k", k);
    scene
}

fn overlaid(snapshots: impl Into<Vec<Scene>>) -> Scene {
    Scene::comparing(snapshots.into()).unwrap()
}

fn side_by_side(snapshots: impl Into<Vec<Scene>>) -> Scene {
    let mut scene = overlaid(snapshots);
    assert_eq!(views::split(&mut scene).unwrap(), Some(0));
    scene
}

fn marks<'a>(figure: &'a Figure, layer: &'a str) -> impl Iterator<Item = &'a Mark> {
    let is_in_layer = move |mark: &&Mark| {
        let name = mark.layer.map(|index| figure.layers[index].name.as_str());
        name == Some(layer) && !mark.shape.points().is_empty()
    };
    figure.marks.iter().filter(is_in_layer)
}

fn end(figure: &Figure, layer: &str) -> Point {
    let mark = marks(figure, layer).next().unwrap();
    *mark.shape.points().last().unwrap()
}

fn assert_ends_at(figure: &Figure, layer: &str, [time, value]: Point) {
    let end = end(figure, layer);
    let error = (end[0] - time).abs() + (end[1] - value).abs();
    assert!(error < 1e-6, "{layer} ends at {end:?}");
}

fn table(picture: &Picture) -> &Differences {
    picture.comparison.as_ref().unwrap()
}

fn names(picture: &Picture) -> Vec<&str> {
    let rows = table(picture).rows.iter();
    rows.map(|row| row.name.as_str()).collect()
}

fn columns(picture: &Picture) -> Vec<&str> {
    let columns = table(picture).columns.iter();
    columns.map(|column| column.name.as_str()).collect()
}

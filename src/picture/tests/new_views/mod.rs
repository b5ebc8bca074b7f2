//! The views that evaluate a user's expressions or follow an orbit of their own, and the axes of
//! the box and of the complex plane.

mod axes;
mod expressions;
mod past;
mod sections;

use std::sync::Arc;

use super::support::scene_with;
use crate::figure::Figure;
use crate::figure::numbers::Cell;
use crate::picture::{RenderOptions, Renderer};
use crate::scene::{Scene, View};
use crate::solve::Cancel;

fn figure(model: &str, view: impl Into<View>) -> Arc<Figure> {
    first_figure(&scene_with(model, view))
}

fn first_figure(scene: &Scene) -> Arc<Figure> {
    drawn_by(&mut Renderer::default(), scene)
}

/// Without the status sentence, which costs more than most figures.
fn drawn_by(renderer: &mut Renderer, scene: &Scene) -> Arc<Figure> {
    let options = RenderOptions {
        skips_status: true,
        ..RenderOptions::default()
    };
    let picture = renderer.render(scene, &scene.system().unwrap(), options, &Cancel::default());
    picture.unwrap().figures.remove(0)
}

/// The numbers in a column of the figure's table, in the rows of one layer.
fn column(figure: &Figure, layer: &str, name: &str) -> Vec<f64> {
    let table = figure.table().unwrap();
    let place = |name: &str| {
        let place = table.header.iter().position(|own| own == name);
        place.unwrap_or_else(|| panic!("no {name} in {:?}", table.header))
    };
    let [layers, values] = ["layer", name].map(place);
    let rows = table.rows().filter(|row| *row[layers] == Cell::from(layer));
    rows.map(|row| match row[values] {
        Cell::Number(value) => *value,
        Cell::Missing | Cell::Text(_) => f64::NAN,
    })
    .collect()
}

fn says(messages: &[String], words: &str) -> bool {
    messages.iter().any(|message| message.contains(words))
}

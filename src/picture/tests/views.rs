//! Single views against results that are known exactly.

use std::f64::consts::PI;

use super::support::{layer, picture, scene_with};
use crate::figure::{Figure, Raster, Shape};
use crate::scene::{Colouring, Plot, View};
use crate::solve::tests::assert_close;

fn first_image(figure: &Figure) -> &Raster {
    let Shape::Image(raster) = &figure.marks[0].shape else {
        panic!("no image")
    };
    raster
}

#[test]
fn a_parameter_plane_paints_no_cycle_where_the_fixed_point_is_stable() {
    // The delayed logistic map loses stability where r(1 - h) = 2, and its spirals are slow beside
    // that curve.
    let model = "param r = 2 in 1.9..2.1, h = 0 in 0..0.02
init x = 0.45, y = 0.5
next x = r*(1 - h)*x*(1 - y), y = x";
    let plot = Plot::Parameters {
        x: "r".to_owned(),
        y: "h".to_owned(),
        colouring: Colouring::Regime,
    };
    let figure = picture(&scene_with(model, plot)).figures.remove(0);
    let raster = first_image(&figure);
    let ink_of = |name: &str| {
        let layer = figure.layers.iter().find(|layer| layer.name == name)?;
        Some(layer.pen.ink)
    };

    let mut undecided = 0;
    for (index, &(ink, _)) in raster.pixels.iter().enumerate() {
        let [r, h] = Raster::centre(raster.scales, [64, 64], index);
        if Some(ink) == ink_of("Undecided") {
            undecided += 1;
        } else {
            let is_at_rest = Some(ink) == ink_of("Equilibrium");
            assert_eq!(is_at_rest, r * (1.0 - h) < 2.0, "r = {r}, h = {h}");
        }
    }
    assert!(undecided < 40, "{undecided}");
}

#[test]
fn a_return_map_of_a_damped_swing_is_a_line() {
    let model = "init x = 1, v = 0\nx' = v - 0.01*x\nv' = -x - 0.01*v\nhorizon 10";
    let picture = picture(&scene_with(model, Plot::Return));

    let points = layer(&picture.figures[0], "Maxima");
    assert!(points.len() > 20);
    for [peak, next] in points {
        assert_close(next / peak, (-0.02 * PI).exp(), 1e-5);
    }
}

#[test]
fn basins_of_competitors_meet_on_the_diagonal() {
    let model = "init x = 1 in 0..2, y = 1 in 0..2\nx' = x*(1 - x - 2*y)\ny' = y*(1 - y - 2*x)";
    let mut view = View::from(Plot::phase());
    view.layers.insert("Basins".to_owned(), true);
    let picture = picture(&scene_with(model, view));

    let raster = first_image(&picture.figures[0]);
    let ink_at = |x: usize, y: usize| raster.pixels[y * raster.size[0] + x].0;
    let above = ink_at(10, 100);
    let below = ink_at(100, 10);
    assert_ne!(above, below);
    for x in 10..120 {
        assert_eq!(ink_at(x, x + 2), above);
        assert_eq!(ink_at(x + 2, x), below);
    }
}

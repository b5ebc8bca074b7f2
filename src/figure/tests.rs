//! Figures hold what the mathematics says, and files hold what the figures do.

use super::export::Page;
use super::marks::Shape;
use super::*;
use crate::analyze::{Point, Scale, range_of};
use crate::scene::{Plot, Scene, View, presets};
use crate::solve::Cancel;
use crate::solve::tests::assert_close;

fn picture(scene: &Scene) -> Picture {
    Studio::default()
        .picture(scene, &scene.system().unwrap(), &Cancel::default())
        .unwrap()
}

fn with_view(model: &str, plot: Plot) -> Picture {
    picture(&Scene {
        views: vec![View::from(plot)],
        ..Scene::of_model("", model)
    })
}

fn layer(figure: &Figure, name: &str) -> Vec<Point> {
    let marks = figure.marks.iter().filter(|mark| {
        mark.layer
            .is_some_and(|layer| figure.layers[layer].name == name)
    });
    marks
        .flat_map(|mark| mark.shape.points())
        .copied()
        .filter(|point| !point[0].is_nan())
        .collect()
}

#[test]
fn the_opening_scene_shows_the_canard_and_says_so() {
    let picture = picture(&presets::scene(presets::OPENING).unwrap());
    assert!(
        picture
            .status
            .starts_with("This orbit settles on a cycle of period 14.10. One stable focus")
            && picture.status.contains("Two attractors coexist"),
        "{}",
        picture.status
    );
    assert_close(
        range_of(
            layer(&picture.figures[0], "Cycles")
                .iter()
                .map(|point| point[0]),
        )
        .1,
        3.064_717,
        2e-3,
    );
    assert_eq!(picture.landmarks.len(), 4);
}

#[test]
fn the_sentence_says_when_the_plot_ends_too_soon() {
    let status = |horizon: f64| {
        with_view(
            &format!("init x = 1, v = 0\nx' = v\nv' = -x - 0.02*v\nhorizon {horizon}"),
            Plot::Time,
        )
        .status
    };
    assert!(
        status(50.0).starts_with("After the plot ends, this orbit settles at x = 0, v = 0."),
        "{}",
        status(50.0)
    );
    assert!(
        status(900.0).starts_with("This orbit settles at x = 0, v = 0."),
        "{}",
        status(900.0)
    );
}

#[test]
fn inside_an_explosion_one_family_is_drawn_and_no_end_is_claimed() {
    let mut scene = presets::scene(presets::OPENING).unwrap();
    scene.set("ε", 0.001);
    scene.set("α", 7.839_167_375_853_83);
    let picture = picture(&scene);
    assert!(
        layer(&picture.figures[0], "Cycles").is_empty()
            && !layer(&picture.figures[0], "Family of cycles").is_empty()
    );
    assert!(
        picture.status.contains("undecided") && picture.status.contains("α cannot tell"),
        "{}",
        picture.status
    );
}

#[test]
fn a_closed_epidemic_is_drawn_at_its_total() {
    let sirs = "init S = 990, I = 10, R = 0\nS' = 0.01*R - 0.5*S*I/1000\nI' = 0.5*S*I/1000 - 0.1*I\nR' = 0.1*I - 0.01*R";
    let mut scene = Scene {
        views: vec![View::from(Plot::phase())],
        ..Scene::of_model("", sirs)
    };
    scene
        .starts
        .push([("S".to_owned(), 300.0), ("I".to_owned(), 100.0)].into());
    let picture = picture(&scene);
    assert!(
        picture
            .status
            .ends_with("With S + I + R = 1000: one stable focus and one saddle."),
        "{}",
        picture.status
    );
    let nullcline = layer(&picture.figures[0], "S nullcline");
    assert!(nullcline.len() > 10);
    nullcline.iter().for_each(|&[s, i]| {
        assert_close(0.01 * (1000.0 - s - i) - 0.5 * s * i / 1000.0, 0.0, 1e-4)
    });
    let further = scene
        .further_starts(&scene.problem(&scene.system().unwrap()).unwrap())
        .unwrap();
    assert_eq!(further[0].start(), [300.0, 100.0, 600.0]);
}

#[test]
fn a_parameter_plane_paints_no_cycle_where_the_fixed_point_is_stable() {
    // The delayed logistic map loses stability where r(1 - h) = 2, and its spirals are slow beside that curve.
    let text = "param r = 2 in 1.9..2.1, h = 0 in 0..0.02\ninit x = 0.45, y = 0.5\nnext x = r*(1 - h)*x*(1 - y), y = x";
    let plot = Plot::Parameters {
        x: "r".to_owned(),
        y: "h".to_owned(),
        colouring: crate::scene::Colouring::Regime,
    };
    let figure = with_view(text, plot).figures.remove(0);
    let Shape::Image(raster) = &figure.marks[0].shape else {
        panic!("no image")
    };
    let ink = |name: &str| {
        figure
            .layers
            .iter()
            .find(|layer| layer.name == name)
            .map(|layer| layer.pen.ink)
    };
    let mut undecided = 0;
    for (at, pixel) in raster.pixels.iter().enumerate() {
        let [r, h] = [0, 1]
            .map(|axis| raster.scales[axis].at(([at % 64, at / 64][axis] as f64 + 0.5) / 64.0));
        if Some(pixel.0) == ink("Undecided") {
            undecided += 1;
        } else {
            assert_eq!(
                Some(pixel.0) == ink("Equilibrium"),
                r * (1.0 - h) < 2.0,
                "r = {r}, h = {h}"
            );
        }
    }
    assert!(undecided < 40, "{undecided}");
}

#[test]
fn a_failed_orbit_keeps_its_part_and_says_why() {
    let picture = with_view("init x = 1\nx' = x^2\nhorizon 2", Plot::Time);
    assert!(
        picture.figures[0].faults[0].contains("without bound at t = 1")
            && picture.status.contains("without bound")
    );
    layer(&picture.figures[0], "x")
        .iter()
        .filter(|point| point[0] < 0.9)
        .for_each(|&[time, x]| assert_close(x, 1.0 / (1.0 - time), 1e-7));
}

#[test]
fn a_return_map_of_a_damped_swing_is_a_line() {
    let picture = with_view(
        "init x = 1, v = 0\nx' = v - 0.01*x\nv' = -x - 0.01*v\nhorizon 10",
        Plot::Return,
    );
    let points = layer(&picture.figures[0], "Maxima");
    assert!(points.len() > 20);
    points.iter().for_each(|&[peak, next]| {
        assert_close(next / peak, (-0.02 * std::f64::consts::PI).exp(), 1e-5)
    });
}

#[test]
fn basins_of_competitors_meet_on_the_diagonal() {
    let mut view = View::from(Plot::phase());
    view.layers.insert("Basins".to_owned(), true);
    let picture = picture(&Scene {
        views: vec![view],
        ..Scene::of_model(
            "",
            "init x = 1 in 0..2, y = 1 in 0..2\nx' = x*(1 - x - 2*y)\ny' = y*(1 - y - 2*x)",
        )
    });
    let Shape::Image(raster) = &picture.figures[0].marks[0].shape else {
        panic!("no image")
    };
    let at = |x: usize, y: usize| raster.pixels[y * raster.size[0] + x].0;
    assert!(
        (10..120).all(|x| at(x, x + 2) == at(10, 100) && at(x + 2, x) == at(100, 10))
            && at(10, 100) != at(100, 10)
    );
}

#[test]
fn thinning_keeps_every_spike() {
    let scales = [Scale::linear((0.0, 1.0)); 2];
    let wavy = |index: u32| {
        [
            f64::from(index) / 2e5,
            if index == 123_457 {
                1.0
            } else {
                0.3 + 0.1 * f64::from(index).sin()
            },
        ]
    };
    let circling = |index: u32| {
        if index == 123_457 {
            [0.5, 1.0]
        } else {
            [
                0.5 + 0.2 * (f64::from(index) / 50.0).cos(),
                0.5 + 0.2 * (f64::from(index) / 50.0).sin(),
            ]
        }
    };
    for points in [
        (0..200_000).map(wavy).collect(),
        (0..200_000).map(circling).collect(),
    ] {
        let thinned = thin::line(scales, points);
        assert!(
            thinned.len() < 15_000 && thinned.iter().any(|point| point[1] == 1.0),
            "{}",
            thinned.len()
        );
    }
}

#[test]
fn ticks_are_round_and_distinct_at_any_zoom() {
    let labels = |range, log| {
        ticks::ticks(Scale::new(range, log), 5, false)
            .into_iter()
            .map(|(_, label)| label)
            .collect::<Vec<_>>()
    };
    assert_eq!(labels((-0.25, 0.45), false), ["−0.2", "0", "0.2", "0.4"]);
    assert_eq!(
        labels((8.155_929_955, 8.155_929_956_1), false),
        ["8.1559299550", "8.1559299555", "8.1559299560"]
    );
    assert_eq!(
        labels((1e-62, 10.0), true),
        ["10⁻⁶⁰", "10⁻⁴⁰", "10⁻²⁰", "1"]
    );
}

#[test]
fn users_text_stays_text() {
    let hostile = "</text><script>&\u{1}";
    let scene = Scene::of_model(hostile, "init x = 1 \"=1+<b>\"\nx' = -x");
    let picture = picture(&scene);
    let page = Page {
        caption: Some(hostile.to_owned()),
        ..Page::default()
    };
    let svg = page.svg(&picture, Some(&scene)).unwrap();
    assert!(
        !svg.contains("<script")
            && !svg.contains("<b>")
            && svg.contains("&lt;/text&gt;&lt;script&gt;&amp;")
    );
    assert!(page.pixels(&picture).is_ok());
    let mut figure = Figure::clone(&picture.figures[1]);
    figure.layers[0].name = "=cmd()".to_owned();
    assert!(
        figure
            .to_csv()
            .lines()
            .nth(1)
            .unwrap()
            .starts_with("'=cmd(),0,1")
    );
}

#[test]
fn absurd_values_give_a_picture_that_can_be_drawn() {
    let mut random = fastrand::Rng::with_seed(3);
    for (id, preset) in presets::all() {
        let system = preset.system().unwrap();
        for value in [0.0, -1.0, 1e300, -1e30, 1e-300] {
            let (mut scene, cancel) = (preset.clone(), Cancel::default());
            scene.set(
                &random.choice(&system.model.quantities).unwrap().name,
                value,
            );
            // Much of this work would take long, so this also shows that all of it can be cancelled.
            cancel.at(std::time::Instant::now() + std::time::Duration::from_millis(25));
            let picture = Studio::default().picture(&scene, &system, &cancel).unwrap();
            let svg = Page::default().svg(&picture, None).unwrap();
            assert!(
                !svg.contains("\"NaN") && !svg.contains(",NaN"),
                "{id}: {:?}",
                scene.values
            );
        }
    }
}

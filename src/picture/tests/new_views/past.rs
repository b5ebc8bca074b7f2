//! Orbits backward in time against exact solutions.

use super::{column, figure, first_figure};
use crate::picture::tests::support::scene_with;
use crate::scene::{Plot, View};
use crate::solve::tests::assert_close;

const LAYER: &str = "Backward in time";

fn with_past(plot: Plot) -> View {
    let mut view = View::from(plot);
    view.layers.insert(LAYER.to_owned(), true);
    view
}

#[test]
fn the_past_of_each_start_approaches_an_unstable_cycle() {
    let model = "init x = 0.5 in -2..2, y = 0 in -2..2
x' = (x^2 + y^2 - 1)*x - y
y' = (x^2 + y^2 - 1)*y + x
horizon 12";
    let mut scene = scene_with(model, with_past(Plot::phase()));
    scene.starts.push([("x".to_owned(), 1.5)].into());
    let figure = first_figure(&scene);

    let [starts, times, xs, ys] = ["start", "t", "x", "y"].map(|name| column(&figure, LAYER, name));
    assert!(starts.contains(&1.0) && starts.contains(&2.0) && times.contains(&-12.0));
    for (row, time) in times.into_iter().enumerate() {
        let first: f64 = if starts[row] == 1.0 { 0.5 } else { 1.5 };
        let radius = (1.0 + (first.powi(-2) - 1.0) * (2.0 * time).exp()).powf(-0.5);
        assert!((xs[row] - radius * time.cos()).abs() < 1e-6);
        assert!((ys[row] - radius * time.sin()).abs() < 1e-6);
    }
}

#[test]
fn a_forced_past_keeps_the_models_clock_and_ends_quietly_far_from_the_plot() {
    let model = "init x = 1 in 0..2, y = 0 in -1..1, z = 0
x' = -x
y' = cos(t)
z' = y
time from 10
horizon 500";
    for plot in [Plot::phase(), Plot::space()] {
        let figure = figure(model, with_past(plot));
        let [times, xs, ys] = ["t", "x", "y"].map(|name| column(&figure, LAYER, name));

        assert!(xs[0] > 5.0 && xs[0] < 1e3, "{}", xs[0]);
        assert_eq!(times[times.len() - 1], 10.0);
        for (row, time) in times.into_iter().enumerate() {
            assert_close(xs[row], (10.0 - time).exp(), 1e-6);
            assert!((ys[row] - time.sin() + 10f64.sin()).abs() < 1e-6);
        }
        assert!(figure.faults.is_empty());
        assert!(!super::says(&figure.remarks, "Backward"));
    }
}

#[test]
fn no_past_is_offered_where_the_state_does_not_determine_it() {
    for laws in [
        "x' = -y(t - 1)\ny' = x",
        "x' = -y\ny' = x\nwhen x < 0: y = y/2",
        "next x = y, y = x/2",
    ] {
        let model = format!("init x = 1, y = 0\n{laws}\nhorizon 5");
        let figure = figure(&model, with_past(Plot::phase()));
        assert!(figure.layers.iter().all(|layer| layer.name != LAYER));
    }
}

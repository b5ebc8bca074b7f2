//! Comparisons of models whose solutions are known.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::analyze::Point;
use crate::compute::{Answer, Job, Jobs, Key};
use crate::figure::{Click, Figure, Ink, Mark, Shape, Symbol};
use crate::picture::tests::picture;
use crate::picture::{Differences, Picture, RenderOptions, Renderer};
use crate::scene::comparison::{MOST_SNAPSHOTS, gather};
use crate::scene::{Document, Plot, Scene, View};
use crate::solve::Cancel;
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

#[test]
fn each_overlaid_snapshot_follows_its_own_values_ties_and_horizon() {
    let mut tied = decay(2.0, &[Plot::Time]);
    tied.ties.insert("c".to_owned(), "2*k".to_owned());
    tied.horizon = Some(3.0);
    let picture = picture(&overlaid([decay(1.0, &[Plot::Time]), tied]));

    let figure = &picture.figures[0];
    assert_ends_at(figure, "k = 1", [2.0, (-2.0_f64).exp()]);
    assert_ends_at(figure, "k = 2", [3.0, 2.0 - (-6.0_f64).exp()]);
    assert!(figure.scales[0].contains(3.0) && figure.scales[1].contains(1.99));
    assert_eq!(columns(&picture), ["k", "c", "horizon"]);
    assert!(picture.status.starts_with("k = 1: "));
}

#[test]
fn all_snapshots_differ_in_more_than_colour() {
    let rates = (1..=MOST_SNAPSHOTS).map(|rate| decay(rate as f64, &[Plot::Time]));
    let picture = picture(&overlaid(rates.collect::<Vec<_>>()));
    let look = |name| {
        let pen = marks(&picture.figures[0], name).next().unwrap().pen;
        (pen.dash, pen.width)
    };
    let looks: Vec<_> = names(&picture).into_iter().map(look).collect();
    assert!((1..MOST_SNAPSHOTS).all(|last| !looks[..last].contains(&looks[last])));
}

#[test]
fn a_hidden_snapshot_leaves_the_others() {
    let mut scene = overlaid([1.0, 2.0].map(|k| decay(k, &[Plot::Time])));
    scene.views[0].layers.insert("k = 1".to_owned(), false);
    let figure = &picture(&scene).figures[0];
    assert_eq!(marks(figure, "k = 1").count(), 0);
    assert_eq!(marks(figure, "k = 2").count(), 1);
}

#[test]
fn a_curve_that_looks_the_same_in_all_is_drawn_once() {
    let rates = |k| {
        let scene = overlaid([1.0, k].map(|k| decay(k, &[Plot::Line])));
        marks(&picture(&scene).figures[0], "Rate").count()
    };
    assert_eq!(rates(1.0 + 1e-6), 1);
    assert_eq!(rates(1.05), 2);
}

#[test]
fn the_table_and_the_caption_show_the_twelfth_decimal() {
    let values = [1.000000000001, 1.000000000002];
    let picture = picture(&overlaid(values.map(|k| decay(k, &[Plot::Time]))));
    assert_eq!(columns(&picture), ["k"]);
    assert_eq!(
        table(&picture).caption("Two").replace('\u{a0}', " "),
        "Two. k = 1.000000000001; k = 1.000000000002. In all: c = 0, x(0) = 1."
    );
}

#[test]
fn names_differ_and_follow_the_sliders() {
    let mut scene = overlaid([1.0, 2.0].map(|k| decay(k, &[Plot::Time])));
    scene.set("k", 3.0);
    assert_eq!(names(&picture(&scene)), ["k = 3", "k = 2"]);
    scene.set("k", 2.0);
    assert_eq!(names(&picture(&scene)), ["1. Decay", "2. Decay"]);
    scene.rename_snapshot(1, "Other".to_owned());
    assert_eq!(names(&picture(&scene)), ["Decay", "Other"]);
}

#[test]
fn a_snapshot_that_is_named_as_a_layer_keeps_its_own_entry() {
    let snapshots = [("S", SIR), ("I", SEIR)].map(|(name, text)| scene(name, text, &[Plot::Time]));
    let picture = picture(&overlaid(snapshots));
    assert_eq!(picture.figures[0].layers.len(), 5);
}

#[test]
fn facets_share_their_axes_and_only_the_scenes_own_takes_clicks() {
    let plots = [Plot::Line, Plot::Time];
    let scene = side_by_side([decay(1.0, &plots), decay(3.0, &plots)]);
    for own in 0..2 {
        let picture = picture(&scene.focused_on(own).unwrap());
        let figures = &picture.figures;
        assert_eq!(figures[0].scales, figures[1].scales);
        assert_eq!(figures[2].scales, figures[3].scales);
        assert_eq!([&figures[2].title, &figures[3].title], ["k = 1", "k = 3"]);
        assert_ends_at(&figures[3], "x", [2.0, (-6.0_f64).exp()]);

        assert!(!figures[own].handles.is_empty() && figures[own].click != Click::Nothing);
        let other = &figures[1 - own];
        assert!(other.handles.is_empty() && other.click == Click::Nothing);
    }
}

#[test]
fn other_models_show_the_same_variables_in_the_same_colours() {
    let plots = [Plot::phase(), Plot::Time];
    let snapshots = [scene("SIR", SIR, &plots), scene("SEIR", SEIR, &plots)];
    let picture = picture(&side_by_side(snapshots));
    assert_eq!(picture.figures[1].labels[1].symbol, "I");
    let ink = |view: usize, name| marks(&picture.figures[view], name).next().unwrap().pen.ink;
    assert_eq!([ink(2, "I"), ink(3, "I")], [Ink::Series(1); 2]);
    assert_eq!(ink(3, "E"), Ink::Series(2));

    let lines = &table(&picture).rows[0].lines;
    assert_eq!(lines, &["init S = 0.9, I = 0.1", "I' = 2*S*I - I"]);
}

#[test]
fn a_map_against_a_flow_shares_only_what_suits_both() {
    let map = scene("Map", HALVING, &[Plot::Cobweb { iterate: 1 }, Plot::Time]);
    let snapshots = [map, decay(1.0, &[Plot::Line, Plot::Time])];
    let figures = picture(&overlaid(snapshots.clone())).figures;
    assert!(figures[0].remarks.iter().any(|it| it.contains("only Map")));
    assert_ends_at(&figures[1], "N", [3.0, 1.0]);
    assert_ends_at(&figures[1], "x", [2.0, (-2.0_f64).exp()]);

    let scene = side_by_side(snapshots);
    assert_eq!(scene.views[1].plot, Plot::Line);
    let figures = picture(&scene).figures;
    assert!(figures.iter().all(|figure| figure.faults.is_empty()));
    assert_ne!(figures[2].scales, figures[3].scales);
}

#[test]
fn a_failure_names_its_snapshot() {
    let blow_up = scene("Blow-up", "init x = 1\nx' = x^2\nhorizon 2", &[]);
    let picture = picture(&overlaid([decay(1.0, &[Plot::Time]), blow_up]));
    assert!(picture.figures[0].faults[0].starts_with("Blow-up: "));
    assert!(picture.figures[0].scales[1].high < 2.0);
    let ending = table(&picture).rows[1].ending.as_ref().unwrap();
    assert!(ending.text.starts_with("the solution stops"));
}

#[test]
fn a_fixed_point_that_loses_its_stability_is_seen_in_both_states() {
    let ricker = |r: f64| {
        let model = format!("init N = 0.5 in 0..3\nnext N = N*exp({r}*(1 - N))");
        scene(&r.to_string(), &model, &[Plot::Cobweb { iterate: 1 }])
    };
    let picture = picture(&overlaid([1.5, 2.5].map(ricker)));
    let at_one = marks(&picture.figures[0], "Fixed points");
    let at_one: Vec<_> = at_one.filter(|it| it.shape.points()[0][0] > 0.5).collect();
    let [below, above] = at_one[..] else {
        panic!("{} fixed points", at_one.len());
    };
    assert!(matches!(below.shape, Shape::Dots(_, Symbol::Ring)));
    assert!(below.pen.width > above.pen.width + 1.0);
}

#[test]
fn a_diagram_along_the_only_difference_stays_one_with_a_cursor_for_each() {
    let param = "k".to_owned();
    let plots = [Plot::Time, Plot::Branches { param }];
    let picture = picture(&side_by_side([decay(1.0, &plots), decay(3.0, &plots)]));
    let cursor = |mark: &Mark| match mark.shape {
        Shape::Rule(0, value) => Some(value),
        _ => None,
    };
    let cursors: Vec<f64> = picture.figures[2].marks.iter().filter_map(cursor).collect();
    assert_eq!(cursors, [1.0, 3.0]);
}

#[test]
fn switching_and_storing_lose_nothing() {
    let snapshots = [1.0, 2.0, 3.0].map(|k| decay(k, &[Plot::Line, Plot::Time]));
    let scene = side_by_side(snapshots.clone()).focused_on(2).unwrap();
    let mut opened = Document::parse(&scene.to_text()).unwrap().into_scene();
    assert_eq!(opened, scene);
    assert_eq!(opened.snapshots(), snapshots);
    opened.set_overlaid();
    assert_eq!(opened.focused_on(0).unwrap(), overlaid(snapshots));
}

#[test]
fn a_comparison_on_the_shelf_gives_its_snapshots_once() {
    let [a, b, c] = [1.0, 2.0, 3.0].map(|k| decay(k, &[Plot::Time]));
    let both = side_by_side([a.clone(), b.clone()]);
    assert_eq!(gather([&both, &b, &c]), [a, b, c]);
}

#[test]
fn views_beyond_the_limit_stay_overlaid() {
    let plots = [Plot::Line, Plot::Growth, Plot::Time];
    let mut scene = overlaid([1.0, 2.0, 3.0, 4.0, 5.0].map(|k| decay(k, &plots)));
    assert_eq!(views::split(&mut scene).unwrap(), Some(1));
    assert_eq!(scene.views.len(), 11);
}

#[test]
fn an_absurd_comparison_does_not_open() {
    let good = side_by_side([1.0, 2.0].map(|k| decay(k, &[Plot::Time])));
    let refusal = |damage: &dyn Fn(&mut Scene)| {
        let mut scene = good.clone();
        damage(&mut scene);
        Document::parse(&scene.to_text()).unwrap_err().to_string()
    };
    fn others(scene: &mut Scene) -> &mut Vec<Scene> {
        &mut scene.comparison.as_mut().unwrap().others
    }
    assert!(refusal(&|scene| others(scene).clear()).contains("from 2 to"));
    assert!(refusal(&|scene| others(scene)[0] = good.clone()).contains("itself"));
    assert!(refusal(&|scene| others(scene)[0].set("q", 1.0)).contains("Decay (k = 2)"));
    assert!(refusal(&|scene| scene.comparison = None).contains("no snapshot 1"));
    assert!(refusal(&|scene| scene.comparison.as_mut().unwrap().place = 2).contains("no snapshot"));
}

/// Runs nothing, and fails if a slot gets a second key.
#[derive(Default)]
struct OneKeyEach(RefCell<HashMap<Key, Key>>);

impl Jobs for OneKeyEach {
    fn ask(&self, slot: Key, key: Key, _job: Job) -> Answer {
        let first = *self.0.borrow_mut().entry(slot).or_insert(key);
        assert_eq!(first, key, "two jobs in one slot");
        Answer {
            progress: Some(0.0),
            ..Answer::default()
        }
    }

    fn retire(&self) {}
}

#[test]
fn in_no_kind_of_view_do_snapshots_restart_each_others_work() {
    let model = "param a = 1 in 0..2, b = 1\ninit x = 1, y = 2\nx' = a - x\ny' = x - b*y";
    let mut own = Scene::of_model("Own", model);
    let system = own.system().unwrap();
    let mut other = Scene::of_model("Other", &model.replace("0..2", "0..9"));
    other.set("b", 0.1);
    for view in views::offers(&own, &own.problem(&system).unwrap()) {
        own.views = vec![view];
        own.views[0].layers.insert("Basins".to_owned(), true);
        let scene = overlaid([own.clone(), other.clone()]);
        let mut renderer = Renderer::with_jobs(Box::new(OneKeyEach::default()));
        let options = RenderOptions::default();
        let picture = renderer.render(&scene, &system, options, &Cancel::default());
        assert!(!picture.unwrap().is_complete);
    }
}

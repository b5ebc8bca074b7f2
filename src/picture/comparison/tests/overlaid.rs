//! Overlaid snapshots.

use super::*;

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
fn a_snapshot_that_is_named_as_a_layer_keeps_its_own_entry() {
    let snapshots = [("S", SIR), ("I", SEIR)].map(|(name, text)| scene(name, text, &[Plot::Time]));
    let picture = picture(&overlaid(snapshots));
    assert_eq!(picture.figures[0].layers.len(), 5);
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
fn a_pen_that_is_chosen_for_a_snapshot_holds_and_one_for_a_variable_leaves_its_dashes() {
    let mut scene = overlaid(
        [("SIR", SIR), ("SEIR", SEIR)].map(|(name, text)| scene(name, text, &[Plot::Time])),
    );
    let pens = &mut scene.views[0].appearance.pens;
    pens.entry("SEIR".to_owned()).or_default().dash = Some(Dash::Dotted);
    pens.entry("I".to_owned()).or_default().dash = Some(Dash::Dashed);
    let picture = picture(&scene);
    let dashes: Vec<Dash> = marks(&picture.figures[0], "I")
        .map(|mark| mark.pen.dash)
        .collect();
    assert_eq!(dashes, [Dash::Solid, Dash::Dotted]);
}

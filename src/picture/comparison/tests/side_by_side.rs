//! Views side by side.

use super::*;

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
fn a_diagram_along_the_only_difference_stays_one_with_a_cursor_for_each() {
    let plots = [Plot::Time, Plot::branches("k")];
    let picture = picture(&side_by_side([decay(1.0, &plots), decay(3.0, &plots)]));
    let cursor = |mark: &Mark| match mark.shape {
        Shape::Rule(0, value) => Some(value),
        _ => None,
    };
    let cursors: Vec<f64> = picture.figures[2].marks.iter().filter_map(cursor).collect();
    assert_eq!(cursors, [1.0, 3.0]);
}

#[test]
fn views_beyond_the_limit_stay_overlaid() {
    let plots = [Plot::Line, Plot::Growth, Plot::Time];
    let mut scene = overlaid([1.0, 2.0, 3.0, 4.0, 5.0].map(|k| decay(k, &plots)));
    assert_eq!(views::split(&mut scene).unwrap(), Some(1));
    assert_eq!(scene.views.len(), 11);
}

//! A comparison as a value: taking it apart, storing it, and refusing a damaged one.

use super::*;
use crate::limits;
use crate::scene::Guide;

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

#[test]
fn a_snapshot_whose_views_are_all_closed_keeps_its_horizon() {
    let mut first = Scene::of_model("A", "init x = 1\nx' = -x");
    first.views = vec![Plot::Time.into()];
    first.first_picture.get_or_insert_default().length = Some(70.0);
    let mut scene = side_by_side([first, decay(2.0, &[Plot::Time])]);
    scene.views.remove(0);

    assert!(!scene.snapshots()[0].awaits_first_picture());
}

#[test]
fn the_copies_of_a_guide_side_by_side_count_once() {
    let mut first = decay(1.0, &[Plot::Time]);
    let guide = Guide::Curve("level".to_owned(), "1".to_owned());
    first.views[0].guides = vec![guide; limits::GUIDES];
    let scene = side_by_side([first, decay(2.0, &[Plot::Time])]);

    assert!(Document::parse(&scene.to_text()).is_ok());
}

#[test]
fn an_edit_of_one_model_keeps_the_views_of_the_other() {
    let plots = [Plot::Cobweb { iterate: 1 }, Plot::Time];
    let both = overlaid([scene("Map", HALVING, &plots), decay(1.0, &[Plot::Time])]);
    let mut scene = both.focused_on(1).unwrap();
    let system = scene.system().unwrap();
    scene.adopt(&format!("{DECAY} "), &system.model, &system, views::suits);

    assert_eq!(scene.views, both.views);
}

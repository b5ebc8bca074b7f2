//! A comparison as a value: taking it apart, storing it, and refusing a damaged one.

use super::*;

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

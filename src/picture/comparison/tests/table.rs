//! The names of the snapshots, the values that differ, and the caption.

use super::*;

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

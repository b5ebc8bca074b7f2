//! Files hold what the figures do, whatever the scene.

use std::time::{Duration, Instant};

use super::{Format, Page};
use crate::picture::tests::picture;
use crate::picture::{RenderOptions, Renderer};
use crate::scene::{Scene, presets};
use crate::solve::Cancel;

#[test]
fn users_text_stays_text() {
    let hostile = "</text><script>&\u{1}";
    let scene = Scene::of_model(hostile, "init x = 1 \"=1+<b>\"\nx' = -x");
    let picture = picture(&scene);
    let page = Page {
        caption: Some(hostile.to_owned()),
        ..Page::default()
    };

    let svg = page.to_file(Format::Svg, &picture, &scene).unwrap();
    let svg = String::from_utf8(svg).unwrap();
    assert!(!svg.contains("<script") && !svg.contains("<b>"));
    assert!(svg.contains("&lt;/text&gt;&lt;script&gt;&amp;"));
    assert!(page.to_bitmap(&picture).is_ok());
}

#[test]
fn absurd_values_give_a_picture_that_can_be_drawn() {
    let mut random = fastrand::Rng::with_seed(3);
    for (id, preset) in presets::all() {
        let system = preset.system().unwrap();
        for value in [0.0, -1.0, 1e300, -1e30, 1e-300] {
            let mut scene = preset.clone();
            let quantity = random.choice(&system.model.quantities).unwrap();
            scene.set(&quantity.name, value);

            // Much of this work would take long, so this also shows that it can be cancelled.
            let cancel = Cancel::default();
            cancel.at(Instant::now() + Duration::from_millis(25));
            let picture = Renderer::default()
                .render(&scene, &system, RenderOptions::default(), &cancel)
                .unwrap();

            let svg = Page::default()
                .to_file(Format::Svg, &picture, &scene)
                .unwrap();
            let svg = String::from_utf8(svg).unwrap();
            let has_nan = svg.contains("\"NaN") || svg.contains(",NaN");
            assert!(!has_nan, "{id}: {:?}", scene.values);
        }
    }
}

#[test]
fn a_file_has_the_size_that_was_asked_for() {
    let scene = Scene::of_model("", "init x = 1\nx' = -x");
    let picture = picture(&scene);
    let page = Page::of_size("3x2in".parse().unwrap());
    let file = |format| page.to_file(format, &picture, &scene).unwrap();

    let pdf = String::from_utf8_lossy(&file(Format::Pdf)).replace(" [", "[");
    assert!(pdf.contains("/MediaBox[0 0 216 144]") && pdf.contains("/ToUnicode"));
    let svg = String::from_utf8(file(Format::Svg)).unwrap();
    assert!(svg.contains(r#"width="76.2mm" height="50.8mm""#));
    assert_eq!(page.to_bitmap(&picture).unwrap().size, [900, 600]);
}

//! Whether memory grows as a model is edited, and so compiled, again and again.

use std::ops::Range;

use canard::internals::{Cancel, Plot, RenderOptions, Renderer, Scene};

/// Linux counts memory in pages of 4 KB.
const PAGES_PER_MEGABYTE: f64 = 256.0;

pub fn report() {
    let mut renderer = Renderer::default();
    edit(&mut renderer, 0..1000);
    let early = resident_megabytes();
    edit(&mut renderer, 1000..10_000);
    let late = resident_megabytes();

    if let (Some(early), Some(late)) = (early, late) {
        println!("Memory: {early:.1} MB after 1000 edits of a model, {late:.1} MB after 10 000.");
    }
}

fn edit(renderer: &mut Renderer, edits: Range<u32>) {
    let options = RenderOptions {
        skips_status: true,
        ..RenderOptions::default()
    };
    for edit in edits {
        let text = format!("init x = 1, y = 0\nx' = y\ny' = (1.{edit} - x^2)*y - x\nhorizon 100");
        let mut scene = Scene::of_model("", &text);
        scene.views = vec![Plot::Time.into()];
        let system = scene.system().unwrap();
        let cancel = Cancel::default();
        renderer.render(&scene, &system, options, &cancel).unwrap();
    }
}

/// `None` except on Linux.
fn resident_megabytes() -> Option<f64> {
    let sizes = std::fs::read_to_string("/proc/self/statm").ok()?;
    let pages: f64 = sizes.split(' ').nth(1)?.parse().ok()?;
    Some(pages / PAGES_PER_MEGABYTE)
}

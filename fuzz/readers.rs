//! Feeds libFuzzer's inputs to one reader of users' files. `fuzz/run` builds and starts it.
#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use canard::internals::{
    Cancel, Conventions, Document, Medium, Rect, RenderOptions, Renderer, Scene, Style, Table,
    cells, lay_out, open_bytes,
};

/// Work is cancelled after this long, so libFuzzer's timeout finds whatever ignores a cancellation.
const ALLOWANCE: Duration = Duration::from_millis(15);
/// The plots' area in a window of 1280 × 720, and the gap between them, in pixels.
const PAGE: [f32; 2] = [950.0, 650.0];
const GAP: f32 = 8.0;

/// The extension says which reader is under test.
static FILE: LazyLock<PathBuf> = LazyLock::new(|| {
    let kind = std::env::var("FUZZ_KIND").expect("fuzz/run sets it");
    PathBuf::from("input").with_extension(kind)
});
static DRAWS: LazyLock<bool> =
    LazyLock::new(|| std::env::var("FUZZ_DEPTH").is_ok_and(|depth| depth == "draw"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if FILE.ends_with("input.csv") {
        check_table(bytes);
    } else {
        check_document(bytes);
    }
});

/// A table that opens is rectangular, and has a time in each row.
fn check_table(bytes: &[u8]) {
    let Ok((table, _)) = Table::read(bytes, Conventions::default()) else {
        return;
    };
    for column in &table.columns {
        assert_eq!(column.len(), table.row_count());
    }
    assert_eq!(table.names.len(), table.columns.len());
    assert!(table.columns[0].iter().all(|time| time.is_finite()));
}

/// A document that opens is saved and opened again unchanged.
fn check_document(bytes: &[u8]) {
    let Ok(opened) = open_bytes(&FILE, bytes) else {
        return;
    };
    let scene = opened.document.into_scene();
    let saved = scene.to_text();
    let reopened = Document::parse(&saved).expect("what was saved opens");
    assert_eq!(reopened.into_scene().to_text(), saved);

    if *DRAWS {
        draw(&scene);
    }
}

fn draw(scene: &Scene) {
    let Ok(system) = scene.system() else {
        return;
    };
    let cancel = Cancel::default();
    cancel.at(Instant::now() + ALLOWANCE);
    let options = RenderOptions::default();
    let Ok(picture) = Renderer::default().render(scene, &system, options, &cancel) else {
        return;
    };

    let chosen = picture.arrangement.as_ref();
    for (index, rect) in cells(&picture.figures, chosen, Rect::of_size(PAGE), GAP) {
        let figure = &picture.figures[index];
        lay_out(figure, figure.scales, rect, Style::PAPER, Medium::Screen);
    }
}

//! Feeds libFuzzer's inputs to one reader of users' files. `fuzz/run` builds and starts it.
#![no_main]
#![allow(dead_code, unused_imports)]

include!("../benches/modules/windowless.rs");

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use figure::{Options, Rect, Studio, Style};
use scene::table::Table;
use scene::{Document, Scene};
use solve::Cancel;

/// Work is cancelled after this long, so libFuzzer's own timeout finds whatever ignores a cancellation.
const ALLOWANCE: Duration = Duration::from_millis(15);

/// The extension says which reader is under test.
static FILE: LazyLock<PathBuf> = LazyLock::new(|| {
    PathBuf::from("input").with_extension(std::env::var("FUZZ_KIND").expect("fuzz/run sets it"))
});
static DRAWS: LazyLock<bool> =
    LazyLock::new(|| std::env::var("FUZZ_DEPTH").is_ok_and(|depth| depth == "draw"));

fn table(bytes: &[u8]) {
    if let Ok((table, _)) = Table::read(bytes, Default::default()) {
        assert!(
            table
                .columns
                .iter()
                .all(|column| column.len() == table.row_count())
        );
        assert_eq!(table.names.len(), table.columns.len());
        assert!(table.columns[0].iter().all(|time| time.is_finite()));
    }
}

fn document(bytes: &[u8]) {
    let Ok(opened) = scene::source::from_bytes(&FILE, bytes) else {
        return;
    };
    let scene = opened.document.into_scene();
    let saved = scene.to_text();
    let reopened = Document::parse(&saved)
        .unwrap_or_else(|error| panic!("what was saved does not open: {error}"));
    assert_eq!(reopened.into_scene().to_text(), saved);
    if *DRAWS {
        draw(&scene);
    }
}

fn draw(scene: &Scene) {
    let (Ok(system), cancel) = (scene.system(), Cancel::default()) else {
        return;
    };
    cancel.at(Instant::now() + ALLOWANCE);
    let Ok(picture) = Studio::default().picture(scene, &system, &cancel) else {
        return;
    };
    let page = Rect {
        left: 0.0,
        top: 0.0,
        right: 950.0,
        bottom: 650.0,
    };
    for (figure, rect) in picture
        .figures
        .iter()
        .zip(figure::arrange(&picture.views, page, 8.0))
    {
        figure::lay_out(figure, figure.scales, rect, Style::PAPER, Options::Screen);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| if FILE.ends_with("input.csv") {
    table(bytes)
} else {
    document(bytes)
});

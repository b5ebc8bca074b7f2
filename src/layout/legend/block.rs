//! A legend's entries, set in rows of a given width.

use super::entries::{Entry, Key};
use crate::layout::drawing::{Pixel, Rect};
use crate::layout::painter::{Anchor, MUTED, Painter, TEXT};
use crate::layout::text::{text_width, wrapped};

// In sizes of text.
const ROW_HEIGHT: f32 = 1.35;
const AFTER_SWATCH: f32 = 0.35;
const BETWEEN_KEYS: f32 = 0.55;
const BETWEEN_ENTRIES: f32 = 1.1;
/// Of the rows after an entry's first.
const INDENT: f32 = 1.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    /// As many entries in a row as fit, in their order.
    InOrder,
    /// Each entry in the first row that has room for it.
    Packed,
    /// Likewise, from the widest entry to the narrowest.
    WidestFirst,
    /// Each entry in a row of its own.
    Column,
}

/// Keys of one entry that stay together in a row.
struct Run {
    keys: Vec<Key>,
    width: f32,
    layer: Option<usize>,
    is_shown: bool,
    is_first: bool,
}

pub struct Block {
    /// Each run with its distance from the left.
    rows: Vec<Vec<(f32, Run)>>,
    size: f32,
}

impl Block {
    pub fn set(entries: &[Entry], width: f32, size: f32, flow: Flow) -> Self {
        let mut block = Self {
            rows: Vec::new(),
            size,
        };
        let mut entries: Vec<Vec<Run>> = entries
            .iter()
            .map(|entry| runs(entry, width, size))
            .collect();
        if flow == Flow::WidestFirst {
            let width_of = |runs: &[Run]| runs.iter().map(|run| run.width).sum::<f32>();
            entries.sort_by(|a, b| width_of(b).total_cmp(&width_of(a)));
        }
        for runs in entries {
            let is_whole = runs.len() == 1;
            for run in runs {
                let open_rows = match flow {
                    Flow::InOrder if is_whole => block.rows.len().saturating_sub(1),
                    Flow::Packed | Flow::WidestFirst if is_whole => 0,
                    Flow::InOrder | Flow::Packed | Flow::WidestFirst | Flow::Column => {
                        block.rows.len()
                    }
                };
                block.add(run, open_rows, width);
            }
        }
        block
    }

    /// To the first row from `from` on that has room, or else to a new one.
    fn add(&mut self, run: Run, from: usize, width: f32) {
        for row in &mut self.rows[from..] {
            let left = row_width(row) + BETWEEN_ENTRIES * self.size;
            if left + run.width <= width {
                row.push((left, run));
                return;
            }
        }
        let left = if run.is_first {
            0.0
        } else {
            INDENT * self.size
        };
        self.rows.push(vec![(left, run)]);
    }

    pub fn width(&self) -> f32 {
        self.rows
            .iter()
            .map(|row| row_width(row))
            .fold(0.0, f32::max)
    }

    pub fn height(&self) -> f32 {
        self.rows.len() as f32 * ROW_HEIGHT * self.size
    }

    /// Returns where each layer's entry begins.
    pub fn paint(self, painter: &mut Painter, [left, top]: Pixel) -> Vec<(Rect, usize)> {
        let height = ROW_HEIGHT * self.size;
        let mut places = Vec::new();
        for (row, runs) in self.rows.into_iter().enumerate() {
            for (offset, run) in runs {
                let corner = [left + offset - 2.0, top + row as f32 * height];
                let rect = Rect::at(corner, [run.width + 5.0, height]);
                if let (Some(layer), true) = (run.layer, run.is_first) {
                    places.push((rect, layer));
                }
                paint_run(painter, run, [left + offset, rect.centre()[1]], self.size);
            }
        }
        places
    }
}

fn row_width(row: &[(f32, Run)]) -> f32 {
    row.last().map_or(0.0, |(left, run)| left + run.width)
}

fn swatch_room(key: &Key, size: f32) -> f32 {
    key.swatch
        .map_or(0.0, |swatch| (swatch.width() + AFTER_SWATCH) * size)
}

fn key_width(key: &Key, size: f32) -> f32 {
    swatch_room(key, size) + text_width(&key.text, size)
}

/// One run, unless the entry is wider than a row.
fn runs(entry: &Entry, width: f32, size: f32) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for key in entry
        .keys
        .iter()
        .flat_map(|key| lines(key, width - INDENT * size, size))
    {
        let own = key_width(&key, size);
        if let Some(run) = runs.last_mut() {
            let indent = if run.is_first { 0.0 } else { INDENT * size };
            let widened = run.width + BETWEEN_KEYS * size + own;
            if indent + widened <= width {
                run.width = widened;
                run.keys.push(key);
                continue;
            }
        }
        runs.push(Run {
            keys: vec![key],
            width: own,
            layer: entry.layer,
            is_shown: entry.is_shown,
            is_first: runs.is_empty(),
        });
    }
    runs
}

/// A key with its words wrapped. The swatch goes with the first line.
fn lines(key: &Key, width: f32, size: f32) -> Vec<Key> {
    let mut swatch = key.swatch;
    let lines = wrapped(&key.text, size, width - swatch_room(key, size));
    lines
        .into_iter()
        .map(|text| Key {
            swatch: swatch.take(),
            text,
        })
        .collect()
}

fn paint_run(painter: &mut Painter, run: Run, [mut x, y]: Pixel, size: f32) {
    let pen = if run.is_shown {
        TEXT
    } else {
        MUTED.faded(0.75)
    };
    for key in run.keys {
        if let Some(swatch) = key.swatch {
            swatch.paint(painter, [x, y]);
        }
        let at = [x + swatch_room(&key, size), y];
        x += key_width(&key, size) + BETWEEN_KEYS * size;
        painter.text(at, Anchor::Start, size, pen, key.text);
    }
}

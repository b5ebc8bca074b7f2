//! A figure's faults, from the top of its plot down, and its remarks, from the bottom up.

use super::drawing::Rect;
use super::painter::{MUTED, Painter};
use super::text::{text_width, wrapped};
use crate::figure::{Figure, Ink, Pen};
use crate::format::capitalized;

/// Returns the rectangles that the messages take.
pub fn paint(painter: &mut Painter, figure: &Figure, plot: Rect) -> Vec<Rect> {
    let size = painter.style.small_text_size();
    let indent = |row: usize| size * (1.0 + 1.25 * row as f32);
    let mut taken = Vec::new();

    let faults: Vec<String> = figure.faults.iter().map(|text| as_warning(text)).collect();
    for (row, line) in lines(&faults, size, plot).into_iter().enumerate() {
        let pen = Pen::new(Ink::Warning, 1.0);
        taken.push(paint_line(painter, plot, plot.top + indent(row), pen, line));
    }

    let remarks = lines(&figure.remarks, size, plot);
    for (row, line) in remarks.into_iter().rev().enumerate() {
        let y = plot.bottom - indent(row);
        taken.push(paint_line(painter, plot, y, MUTED, line));
    }
    taken
}

fn as_warning(fault: &str) -> String {
    format!("⚠ {}.", capitalized(fault.trim_end_matches('.')))
}

/// As many as fit in half the plot.
fn lines(messages: &[String], size: f32, plot: Rect) -> Vec<String> {
    let most = (plot.height() / (2.6 * size)) as usize;
    messages
        .iter()
        .flat_map(|message| wrapped(message, size, plot.width() - 14.0))
        .take(most)
        .collect()
}

fn paint_line(painter: &mut Painter, plot: Rect, y: f32, pen: Pen, line: String) -> Rect {
    let size = painter.style.small_text_size();
    let taken = Rect {
        left: plot.left,
        top: y - 0.6 * size,
        right: plot.left + 9.0 + text_width(&line, size),
        bottom: y + 0.6 * size,
    };
    painter.backed_text([plot.left + 7.0, y], size, pen, line);
    taken
}

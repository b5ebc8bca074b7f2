//! The text in colours and in rows, with its fault underlined and its lines numbered.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{LayoutJob, TextFormat};
use egui::text_edit::TextEditOutput;
use egui::{Align2, FontId, Galley, Margin, Stroke, TextStyle, Ui, pos2};

use crate::app::widgets::theme;
use crate::figure::Ink;
use crate::language::{Diagnostic, Highlight, highlights};

/// The further rows of a long line are set in by so many points.
const HANGING_INDENT: f32 = 22.0;
const PADDING: i8 = 6;
const NUMBER_SIZE: f32 = 10.5;
const DIGIT_WIDTH: i8 = 7;
/// Between a line's number and its text.
const NUMBER_GAP: i8 = 9;

pub fn galley(ui: &Ui, text: &str, error: Option<&Diagnostic>, width: f32) -> Arc<Galley> {
    let mut job = coloured(ui, text, error);
    job.wrap.max_width = width - HANGING_INDENT;
    let mut shared = ui.painter().layout_job(job);

    let galley = Arc::make_mut(&mut shared);
    let mut begins_line = true;
    for row in &mut galley.rows {
        if !begins_line {
            row.pos.x += HANGING_INDENT;
        }
        begins_line = row.ends_with_newline;
    }
    galley.rect.max.x += HANGING_INDENT;
    galley.mesh_bounds.max.x += HANGING_INDENT;
    shared
}

/// With room for the numbers of the lines.
pub fn margin(text: &str) -> Margin {
    let digits = text.split('\n').count().max(10).ilog10() as i8 + 1;
    Margin {
        left: PADDING + digits * DIGIT_WIDTH + NUMBER_GAP,
        ..Margin::same(PADDING)
    }
}

/// Only the first row of a line has a number. Lines count from 1.
pub fn paint_line_numbers(ui: &Ui, field: &TextEditOutput, faulty_line: Option<usize>) {
    let right = field.galley_pos.x - f32::from(NUMBER_GAP);
    let lines = field
        .galley
        .rows
        .split_inclusive(|row| row.ends_with_newline);
    for (number, rows) in (1..).zip(lines) {
        let first_row = rows[0].rect().translate(field.galley_pos.to_vec2());
        if !ui.clip_rect().y_range().intersects(first_row.y_range()) {
            continue;
        }
        let colour = if faulty_line == Some(number) {
            ui.visuals().error_fg_color
        } else {
            ui.visuals().weak_text_color()
        };
        let at = pos2(right, first_row.center().y);
        let font = FontId::monospace(NUMBER_SIZE);
        ui.painter()
            .text(at, Align2::RIGHT_CENTER, number, font, colour);
    }
}

fn coloured(ui: &Ui, text: &str, error: Option<&Diagnostic>) -> LayoutJob {
    let faulty = error.map_or(0..0, |error| underlined(text, error));
    let parts = highlights(text);

    let mut cuts = vec![0, faulty.start, faulty.end, text.len()];
    for (span, _) in &parts {
        cuts.extend([span.start, span.end]);
    }
    cuts.sort_unstable();
    cuts.dedup();

    let mut job = LayoutJob::default();
    for piece in cuts.windows(2) {
        let start = piece[0];
        let ink = match parts.get(parts.partition_point(|(span, _)| span.end <= start)) {
            Some((span, highlight)) if span.start <= start => ink_of(highlight),
            _ => Ink::Text,
        };
        let font = TextStyle::Monospace.resolve(ui.style());
        let mut format = TextFormat::simple(font, theme::ink(ui, ink));
        if faulty.contains(&start) {
            let colour = ui.visuals().error_fg_color;
            format.underline = Stroke::new(2.0, colour);
            format.background = colour.gamma_multiply(0.18);
        }
        job.append(&text[start..piece[1]], 0.0, format);
    }
    job
}

/// An error at the end of a line is shown on the character before it.
fn underlined(text: &str, error: &Diagnostic) -> Range<usize> {
    let mut start = error.span.start;
    if error.span.is_empty() {
        start = start.saturating_sub(1);
    }
    text.floor_char_boundary(start)..text.floor_char_boundary(error.span.end)
}

fn ink_of(highlight: &Highlight) -> Ink {
    match highlight {
        Highlight::Keyword => Ink::Series(0),
        Highlight::Function => Ink::Series(5),
        Highlight::Number => Ink::Series(1),
        Highlight::Text => Ink::Series(2),
        Highlight::Comment => Ink::Muted,
    }
}

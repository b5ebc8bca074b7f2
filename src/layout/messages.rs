//! A figure's faults and remarks. In the window they lie over the plot, whose frame must hold
//! still as they come and go. On paper they are notes below it, where they hide nothing.

use super::drawing::Rect;
use super::painter::{Anchor, MUTED, Painter};
use super::style::Style;
use super::text::{LINE_HEIGHT, text_width, wrapped};
use crate::figure::{Figure, Ink, Pen};
use crate::format::capitalized;

const WARNING: Pen = Pen::new(Ink::Warning, 1.0);
/// Messages that would cover more of a plot's height than this are set smaller.
const MOST_COVERED_SHARE: f32 = 0.6;
const SHRINKINGS: [f32; 2] = [0.87, 0.75];
/// From the frame to the text, in pixels.
const INDENT: f32 = 7.0;

/// The lines of the faults, and those of the remarks.
pub struct Messages {
    faults: Vec<String>,
    remarks: Vec<String>,
    size: f32,
}

impl Messages {
    pub fn as_notes(figure: &Figure, width: f32, style: Style) -> Self {
        Self::wrapped(figure, width, style.small_text_size())
    }

    pub fn over(plot: Rect, figure: &Figure, style: Style) -> Self {
        let width = plot.width() - 2.0 * INDENT;
        let mut messages = Self::as_notes(figure, width, style);
        for shrinking in SHRINKINGS {
            if messages.height() > MOST_COVERED_SHARE * plot.height() {
                messages = Self::wrapped(figure, width, shrinking * style.small_text_size());
            }
        }
        if messages.height() > plot.height() {
            let (lines, notice) = if messages.faults.is_empty() {
                (&mut messages.remarks, "Enlarge to read the remarks.")
            } else {
                messages.remarks.clear();
                (&mut messages.faults, "⚠ Enlarge to read what failed.")
            };
            *lines = wrapped(notice, messages.size, width);
        }
        messages
    }

    fn wrapped(figure: &Figure, width: f32, size: f32) -> Self {
        let lines = |text: &String| wrapped(text, size, width);
        let faults = figure
            .faults
            .iter()
            .flat_map(|fault| lines(&as_warning(fault)));
        let remarks = figure.remarks.iter().chain(&figure.hints).flat_map(lines);
        Self {
            faults: faults.collect(),
            remarks: remarks.collect(),
            size,
        }
    }

    pub fn height(&self) -> f32 {
        (self.faults.len() + self.remarks.len()) as f32 * LINE_HEIGHT * self.size
    }

    pub fn paint_as_notes(self, painter: &mut Painter, left: f32, top: f32) {
        let top = painter.paragraph([left, top], Anchor::Start, self.size, WARNING, self.faults);
        painter.paragraph([left, top], Anchor::Start, self.size, MUTED, self.remarks);
    }

    /// Faults at the top and remarks at the foot, clear of a legend in a corner. Returns the
    /// rectangles that they take.
    pub fn paint_over(self, painter: &mut Painter, plot: Rect, legend: Option<Rect>) -> Vec<Rect> {
        let row = LINE_HEIGHT * self.size;
        let mut free = plot.shrunk(INDENT / 2.0);
        if let Some(legend) = legend {
            if legend.centre()[1] < plot.centre()[1] {
                free.top = legend.bottom;
            } else {
                free.bottom = legend.top;
            }
        }
        let foot = free.bottom - self.remarks.len() as f32 * row;

        let mut taken = Vec::new();
        for (lines, top, pen) in [
            (self.faults, free.top, WARNING),
            (self.remarks, foot, MUTED),
        ] {
            for (index, line) in lines.into_iter().enumerate() {
                let corner = [plot.left + INDENT - 2.0, top + index as f32 * row];
                let rect = Rect::at(corner, [text_width(&line, self.size) + 4.0, row]);
                painter.patch(rect);
                let at = [plot.left + INDENT, rect.centre()[1]];
                painter.text(at, Anchor::Start, self.size, pen, line);
                taken.push(rect);
            }
        }
        taken
    }
}

fn as_warning(fault: &str) -> String {
    format!("⚠ {}.", capitalized(fault.trim_end_matches('.')))
}

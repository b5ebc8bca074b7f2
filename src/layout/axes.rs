//! A plot's grid, border, ticks and the names of its axes, and the room that they take.

use super::drawing::{Pixel, Rect};
use super::frame::Frame;
use super::painter::{Anchor, Lettering, Painter, TEXT};
use super::style::Style;
use super::text::{LINE_HEIGHT, balanced, text_width, widest};
use super::ticks::{self, Room, Tick};
use crate::analyze::Scale;
use crate::figure::{Figure, Label, Pen};

/// For the horizontal and the vertical axis: the most intervals, and their least length in sizes
/// of text.
const MOST_INTERVALS: [f32; 2] = [10.0, 8.0];
const LEAST_INTERVALS: [f32; 2] = [4.0, 2.4];
/// A name that needs more lines than these gives way to its symbol.
const MOST_NAME_LINES: usize = 2;

// Lengths in sizes of text.
/// Shorter lines would take yet more room from a frame that has too little, until none is left.
const SHORTEST_NAME_LINE: f32 = 5.0;
const TICK_LENGTH: f32 = 0.3;
const LEAST_MINOR_INTERVAL: f32 = 0.1;
/// From the frame to the labels of its vertical ticks.
pub const LABELS_GAP: f32 = 0.5;
/// From the frame to the foot of the labels of its horizontal ticks.
const LABELS_HEIGHT: f32 = 1.55;
const NAME_GAP: f32 = 0.35;
/// A name stands at the cell's edge, in line with its neighbours', unless that is farther from its
/// ticks' labels than this.
const WIDEST_NAME_GAP: f32 = 2.5;

pub const BORDER: Pen = TEXT.width(0.8);

/// As many ticks as can be read along an axis of this length. Axis 0 is the horizontal one.
pub fn axis_ticks(
    figure: &Figure,
    axis: usize,
    scale: Scale,
    length: f32,
    style: Style,
) -> Vec<Tick> {
    ticks_along(axis, scale, figure.is_whole[axis], length, style)
}

pub fn ticks_along(
    axis: usize,
    scale: Scale,
    is_whole: bool,
    length: f32,
    style: Style,
) -> Vec<Tick> {
    let text_size = style.small_text_size();
    let extent = |label: &str| {
        if axis == 0 {
            text_width(label, text_size)
        } else {
            text_size
        }
    };
    let most = (length / (LEAST_INTERVALS[axis] * style.text_size)).min(MOST_INTERVALS[axis]);
    let room = Room {
        length,
        most: most as usize,
        text_size,
        extent: &extent,
    };
    ticks::readable(scale, is_whole, &room)
}

/// The lines of an axis's name, none longer than `length`.
pub fn name_lines(label: &Label, length: f32, style: Style) -> Vec<String> {
    let size = style.text_size;
    let whole = label.to_string();
    let usable_length = length.max(SHORTEST_NAME_LINE * size);
    if !label.chosen.is_empty() {
        return balanced(&whole, size, usable_length);
    }
    let lines = balanced(&whole, size, length);
    let breaks_a_word = whole.split(' ').any(|word| text_width(word, size) > length);
    if lines.len() > MOST_NAME_LINES || breaks_a_word {
        return balanced(&label.symbol, size, usable_length);
    }
    lines
}

pub fn widest_label(ticks: &[Tick], style: Style) -> f32 {
    widest(
        ticks.iter().map(|tick| &tick.label),
        style.small_text_size(),
    )
}

/// Lines that read upward beside a plot, from `left` rightward.
pub fn paint_turned(painter: &mut Painter, left: f32, plot: Rect, lines: Vec<String>) {
    let size = painter.style.text_size;
    let is_one_letter = lines.concat().chars().count() == 1;
    for (row, line) in lines.into_iter().enumerate() {
        let at = [
            left + (row as f32 + 0.5) * LINE_HEIGHT * size,
            plot.centre()[1],
        ];
        // A single letter is read more easily upright, and an I on its side is a dash.
        let lettering = if is_one_letter {
            Lettering::Upright
        } else {
            Lettering::Turned
        };
        painter.lettering(at, Anchor::Middle, size, TEXT, line, lettering);
    }
}

/// The ticks and the names that suit one frame.
pub struct Axes {
    frame: Frame,
    style: Style,
    pub ticks: [Vec<Tick>; 2],
    names: [Vec<String>; 2],
    /// The panel below labels the horizontal axis for both.
    is_shared: bool,
}

impl Axes {
    pub fn of(figure: &Figure, frame: Frame, style: Style, is_shared: bool) -> Self {
        let lengths = [frame.plot.width(), frame.plot.height()];
        let ticks =
            [0, 1].map(|axis| axis_ticks(figure, axis, frame.scales[axis], lengths[axis], style));
        // A name may pass each end of its axis a little.
        let names = [0, 1].map(|axis| {
            name_lines(
                &figure.labels[axis],
                lengths[axis] + 0.6 * style.text_size,
                style,
            )
        });
        Self {
            frame,
            style,
            ticks,
            names,
            is_shared,
        }
    }

    /// The room that they take on the left, where the ticks' labels get `least_width` or more.
    pub fn left(&self, least_width: f32) -> f32 {
        let labels = self.labels_width().max(least_width);
        (labels + self.name_depth(1) + NAME_GAP * self.style.text_size).max(self.overhang()[0])
    }

    pub fn bottom(&self) -> f32 {
        let size = self.style.text_size;
        if self.is_shared {
            return 0.5 * size;
        }
        LABELS_HEIGHT * size + self.name_depth(0)
    }

    /// How far the labels below the frame reach beyond its left and its right.
    pub fn overhang(&self) -> [f32; 2] {
        let plot = self.frame.plot;
        let mut overhang = [0.3 * self.style.text_size; 2];
        for tick in &self.ticks[0] {
            let [x, _] = self.foot(0, tick.value);
            let half = text_width(&tick.label, self.style.small_text_size()) / 2.0;
            overhang[0] = overhang[0].max(plot.left - (x - half));
            overhang[1] = overhang[1].max(x + half - plot.right);
        }
        overhang
    }

    fn labels_width(&self) -> f32 {
        widest_label(&self.ticks[1], self.style) + LABELS_GAP * self.style.text_size
    }

    fn name_depth(&self, axis: usize) -> f32 {
        self.names[axis].len() as f32 * LINE_HEIGHT * self.style.text_size
    }

    /// Where a value lies on the frame.
    fn foot(&self, axis: usize, value: f64) -> Pixel {
        let plot = self.frame.plot;
        let [x, y] = self.frame.pixel([value; 2]);
        if axis == 0 {
            [x, plot.bottom]
        } else {
            [plot.left, y]
        }
    }

    pub fn paint_grid(&self, inside: &mut Painter) {
        let plot = self.frame.plot;
        for (axis, ticks) in self.ticks.iter().enumerate() {
            for tick in ticks {
                let [x, y] = self.foot(axis, tick.value);
                let end = if axis == 0 {
                    [x, plot.top]
                } else {
                    [plot.right, y]
                };
                inside.hairline(vec![[x, y], end], self.style.grid());
            }
        }
    }

    /// With their labels.
    pub fn paint_ticks(&self, outside: &mut Painter) {
        let size = self.style.text_size;
        let small = self.style.small_text_size();
        let lengths = [self.frame.plot.width(), self.frame.plot.height()];
        for (axis, ticks) in self.ticks.iter().enumerate() {
            let least_share = f64::from(LEAST_MINOR_INTERVAL * size / lengths[axis]);
            for value in ticks::minor_values(self.frame.scales[axis], least_share) {
                self.paint_stroke(outside, axis, value, 0.55);
            }
            for tick in ticks {
                self.paint_stroke(outside, axis, tick.value, 1.0);
                let [x, y] = self.foot(axis, tick.value);
                let label = tick.label.clone();
                if axis == 1 {
                    outside.text([x - LABELS_GAP * size, y], Anchor::End, small, TEXT, label);
                } else if !self.is_shared {
                    outside.text([x, y + size], Anchor::Middle, small, TEXT, label);
                }
            }
        }
    }

    fn paint_stroke(&self, outside: &mut Painter, axis: usize, value: f64, share: f32) {
        let length = share * TICK_LENGTH * self.style.text_size;
        let [x, y] = self.foot(axis, value);
        let end = if axis == 0 {
            [x, y + length]
        } else {
            [x - length, y]
        };
        outside.line(vec![[x, y], end], BORDER.width(BORDER.width * share.sqrt()));
    }

    pub fn paint_names(self, outside: &mut Painter, cell: Rect) {
        let plot = self.frame.plot;
        let size = self.style.text_size;
        let beside_labels = plot.left - self.labels_width() - self.name_depth(1);
        let left = cell.left.max(beside_labels - WIDEST_NAME_GAP * size);

        let [across, up] = self.names;
        paint_turned(outside, left, plot, up);
        if !self.is_shared {
            let below = [plot.centre()[0], plot.bottom + LABELS_HEIGHT * size];
            outside.paragraph(below, Anchor::Middle, size, TEXT, across);
        }
    }
}

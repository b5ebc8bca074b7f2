//! A plot's grid, border, ticks and the names of its axes, and the room that they take.

use super::drawing::{Primitive, Rect};
use super::frame::Frame;
use super::painter::{Anchor, MUTED, Painter, TEXT};
use super::style::Style;
use super::text::{fitted, text_width};
use super::ticks::{Tick, ticks};
use crate::analyze::Scale;
use crate::figure::{Figure, Label};

const MOST_TICKS_ACROSS: f32 = 11.0;
const MOST_TICKS_UP: f32 = 9.0;
const TICK_LENGTH: f32 = 3.0;

/// As many ticks as can be read along an axis of this length. Axis 0 is the horizontal one.
pub fn axis_ticks(
    figure: &Figure,
    axis: usize,
    scale: Scale,
    length: f32,
    style: Style,
) -> Vec<Tick> {
    let size = style.text_size;
    let at_most = |most: f32| ticks(scale, most as usize, figure.is_whole[axis]);
    if axis == 1 {
        return at_most((length / (2.6 * size)).min(MOST_TICKS_UP));
    }
    let first = at_most((length / (4.2 * size)).min(MOST_TICKS_ACROSS));
    let fitting = length / (widest_label(&first, style) + 1.2 * size);
    if first.len() > fitting as usize {
        return at_most(fitting);
    }
    first
}

/// The lines of an axis's name, none longer than the axis.
pub fn axis_name(label: &Label, length: f32, style: Style) -> Vec<String> {
    let lines = super::text::wrapped(&label.to_string(), style.text_size, length);
    if lines.len() <= 2 {
        return lines;
    }
    super::text::wrapped(&label.symbol, style.text_size, length)
}

pub struct Axes {
    /// What the axes leave for the marks.
    pub plot: Rect,
    horizontal: Vec<Tick>,
    vertical: Vec<Tick>,
    /// The width kept for the labels of the vertical ticks.
    labels_width: f32,
}

impl Axes {
    /// Chooses as many ticks as there is room for.
    pub fn within(mut plot: Rect, figure: &Figure, scales: [Scale; 2], style: Style) -> Self {
        let size = style.text_size;
        plot.bottom -= 3.0 * size;
        let vertical = axis_ticks(figure, 1, scales[1], plot.height(), style);

        // A least width keeps the plot from shifting as labels change during a drag.
        let labels_width = widest_label(&vertical, style).max(2.2 * size);
        plot.left += labels_width + 2.1 * size;
        plot.right -= 0.9 * size;

        let horizontal = axis_ticks(figure, 0, scales[0], plot.width(), style);

        Self {
            plot,
            horizontal,
            vertical,
            labels_width,
        }
    }

    /// The grid goes `inside`, beneath the marks, and the rest `outside`.
    pub fn paint(self, inside: &mut Painter, outside: &mut Painter, figure: &Figure, frame: Frame) {
        for tick in self.horizontal {
            paint_horizontal_tick(inside, outside, frame, tick);
        }
        for tick in self.vertical {
            paint_vertical_tick(inside, outside, frame, tick);
        }

        let mut border = frame.plot.corners();
        border.push(border[0]);
        outside.hairline(border, outside.style.border());

        paint_names(outside, figure, frame.plot, self.labels_width);
    }
}

fn widest_label(ticks: &[Tick], style: Style) -> f32 {
    ticks
        .iter()
        .map(|tick| text_width(&tick.label, style.small_text_size()))
        .fold(0.0, f32::max)
}

fn paint_horizontal_tick(inside: &mut Painter, outside: &mut Painter, frame: Frame, tick: Tick) {
    let plot = frame.plot;
    let style = outside.style;
    let [x, _] = frame.pixel([tick.value, frame.scales[1].low]);
    inside.hairline(vec![[x, plot.top], [x, plot.bottom]], style.grid());
    let ends = vec![[x, plot.bottom], [x, plot.bottom + TICK_LENGTH]];
    outside.hairline(ends, style.border());

    let size = style.small_text_size();
    let rightmost = plot.right + 0.9 * style.text_size - text_width(&tick.label, size) / 2.0;
    let at = [x.min(rightmost), plot.bottom + style.text_size];
    outside.text(at, Anchor::Middle, size, MUTED, tick.label);
}

fn paint_vertical_tick(inside: &mut Painter, outside: &mut Painter, frame: Frame, tick: Tick) {
    let plot = frame.plot;
    let style = outside.style;
    let [_, y] = frame.pixel([frame.scales[0].low, tick.value]);
    inside.hairline(vec![[plot.left, y], [plot.right, y]], style.grid());
    let ends = vec![[plot.left - TICK_LENGTH, y], [plot.left, y]];
    outside.hairline(ends, style.border());

    let at = [plot.left - 2.0 * TICK_LENGTH, y];
    outside.text(at, Anchor::End, style.small_text_size(), MUTED, tick.label);
}

pub fn paint_names(painter: &mut Painter, figure: &Figure, plot: Rect, labels_width: f32) {
    let size = painter.style.text_size;

    let below = [(plot.left + plot.right) / 2.0, plot.bottom + 2.3 * size];
    let name = fitted(&figure.labels[0].to_string(), size, plot.width());
    painter.text(below, Anchor::Middle, size, TEXT, name);

    let beside = [
        plot.left - labels_width - 1.4 * size,
        (plot.top + plot.bottom) / 2.0,
    ];
    painter.primitives.push(Primitive::Text {
        at: beside,
        anchor: Anchor::Middle.share(),
        size,
        colour: painter.style.colour(TEXT),
        text: fitted(&figure.labels[1].to_string(), size, plot.height() + size),
        is_upright: false,
    });
}

//! Places a figure in a rectangle, with its title, legend, axes and messages; and places views in a page.

use super::drawing::{Drawing, Pixel, Primitive, Rect, Style, fitted, text_width, wrapped};
use super::marks::{Figure, Ink, Layer, Pen, Shape};
use super::painter::Painter;
use super::ticks::ticks;
use crate::analyze::{Point, Scale};
use crate::scene::{Plot, View};

const TEXT: Pen = Pen::new(Ink::Text, 1.0);
const MUTED: Pen = Pen::new(Ink::Muted, 1.0);

/// The map between a figure's coordinates and the page.
#[derive(Clone, Copy)]
pub struct Frame {
    pub plot: Rect,
    pub scales: [Scale; 2],
}

impl Frame {
    /// From a point to its place on the page, with all its digits. The divisions are done once, for long curves.
    #[inline]
    pub(super) fn projection(&self) -> impl Fn(Point) -> Point + use<> {
        let (scales, plot) = (self.scales, self.plot);
        let (origin, sides) = (
            [plot.left, plot.bottom].map(f64::from),
            [plot.width(), -plot.height()].map(f64::from),
        );
        let inverse_widths = scales.map(|scale| 1.0 / (scale.high - scale.low));
        move |point| {
            let place = |axis: usize| {
                let (scale, value) = (&scales[axis], point[axis]);
                let is_log = scale.log && !value.is_nan();
                let share = if is_log {
                    scale.share(value)
                } else {
                    (value - scale.low) * inverse_widths[axis]
                };
                origin[axis] + share.clamp(-1e9, 1e9) * sides[axis]
            };
            [place(0), place(1)]
        }
    }

    pub fn pixel(&self, point: Point) -> Pixel {
        self.projection()(point).map(|coordinate| coordinate as f32)
    }

    pub fn shares(&self, [x, y]: Pixel) -> Point {
        [
            (x - self.plot.left) / self.plot.width(),
            (self.plot.bottom - y) / self.plot.height(),
        ]
        .map(f64::from)
    }

    pub fn point(&self, pixel: Pixel) -> Point {
        [0, 1].map(|axis| self.scales[axis].at(self.shares(pixel)[axis]))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Options {
    /// With a title, and only the shown layers in the legend.
    Print,
    /// The window draws the title, and its legend offers the hidden layers too.
    Screen,
    Thumbnail,
}

pub fn lay_out(
    figure: &Figure,
    scales: [Scale; 2],
    rect: Rect,
    style: Style,
    options: Options,
) -> Drawing {
    let size = style.text_size;
    let mut outer = Painter {
        frame: Frame { plot: rect, scales },
        style,
        primitives: Vec::new(),
        labels: Vec::new(),
    };
    let mut legend = Vec::new();
    let mut plot = rect;
    let mut axes = [Vec::new(), Vec::new()];
    if options != Options::Thumbnail {
        if options == Options::Print {
            outer.text(
                [rect.left, rect.top + 0.7 * size],
                0.0,
                1.1 * size,
                TEXT,
                fitted(&figure.title, 1.1 * size, rect.width()),
            );
            plot.top += 1.7 * size;
        }
        plot.top = draw_legend(&mut outer, figure, plot, options, &mut legend) + 0.45 * size;
        if figure.has_axes {
            (plot, axes) = make_room_for_axes(figure, scales, plot, size);
        }
    }
    plot = Rect {
        right: plot.right.max(plot.left + 1.0),
        bottom: plot.bottom.max(plot.top + 1.0),
        ..plot
    };
    let frame = Frame { plot, scales };
    outer.frame = frame;
    let mut inner = Painter {
        frame,
        style,
        primitives: Vec::new(),
        labels: Vec::new(),
    };
    if figure.has_axes && options != Options::Thumbnail {
        draw_axes(&mut inner, &mut outer, figure, axes);
    }
    let is_label = |shape: &Shape| matches!(shape, Shape::Label(..));
    figure
        .marks
        .iter()
        .filter(|mark| !is_label(&mark.shape))
        .for_each(|mark| inner.mark(mark));
    if options != Options::Thumbnail {
        draw_messages(&mut outer, figure);
        let around = |[x, y]: Pixel| {
            Rect {
                left: x,
                top: y,
                right: x,
                bottom: y,
            }
            .shrunk(-4.0)
        };
        inner.labels = outer
            .labels
            .iter()
            .copied()
            .chain(
                figure
                    .spots
                    .iter()
                    .map(|spot| around(frame.pixel(spot.point))),
            )
            .collect();
        figure
            .marks
            .iter()
            .filter(|mark| is_label(&mark.shape))
            .for_each(|mark| inner.mark(mark));
        let subjects = figure.subject_points();
        let is_a_function = figure.shows_time
            || figure
                .handles
                .iter()
                .any(|handle| handle.position[1].is_none());
        inner.off_screen_signs(subjects, [!is_a_function, true]);
    }
    Drawing {
        plot,
        inside: inner.primitives,
        outside: outer.primitives,
        legend,
    }
}

type Ticks = Vec<(f64, String)>;

fn make_room_for_axes(
    figure: &Figure,
    scales: [Scale; 2],
    mut plot: Rect,
    size: f32,
) -> (Rect, [Ticks; 2]) {
    let widest = |ticks: &Ticks| {
        ticks
            .iter()
            .map(|(_, label)| text_width(label, 0.92 * size))
            .fold(0.0, f32::max)
    };
    plot.bottom -= 3.0 * size;
    let vertical = ticks(
        scales[1],
        (plot.height() / (2.6 * size)).min(9.0) as usize,
        figure.is_whole[1],
    );
    // A least width keeps the plot from shifting as labels change during a drag.
    plot.left += widest(&vertical).max(2.2 * size) + 2.1 * size;
    plot.right -= 0.9 * size;
    let mut horizontal = ticks(
        scales[0],
        (plot.width() / (4.2 * size)).min(11.0) as usize,
        figure.is_whole[0],
    );
    let fitting = (plot.width() / (widest(&horizontal) + 1.2 * size)) as usize;
    if horizontal.len() > fitting {
        horizontal = ticks(scales[0], fitting, figure.is_whole[0]);
    }
    (plot, [horizontal, vertical])
}

fn draw_axes(
    inner: &mut Painter,
    outer: &mut Painter,
    figure: &Figure,
    [horizontal, vertical]: [Ticks; 2],
) {
    let (Frame { plot, scales }, style) = (outer.frame, outer.style);
    let (size, small) = (style.text_size, 0.92 * style.text_size);
    let thin = |points, colour| Primitive::Line {
        points,
        width: 1.0,
        colour,
        dash: None,
    };
    let widest = vertical
        .iter()
        .map(|(_, label)| text_width(label, small))
        .fold(2.2 * size, f32::max);
    for (value, label) in horizontal {
        let x = outer.frame.pixel([value, scales[1].low])[0];
        inner
            .primitives
            .push(thin(vec![[x, plot.top], [x, plot.bottom]], style.grid()));
        outer.primitives.push(thin(
            vec![[x, plot.bottom], [x, plot.bottom + 3.0]],
            style.border(),
        ));
        outer.text(
            [
                x.min(plot.right + 0.9 * size - text_width(&label, small) / 2.0),
                plot.bottom + size,
            ],
            0.5,
            small,
            MUTED,
            label,
        );
    }
    for (value, label) in vertical {
        let y = outer.frame.pixel([scales[0].low, value])[1];
        inner
            .primitives
            .push(thin(vec![[plot.left, y], [plot.right, y]], style.grid()));
        outer.primitives.push(thin(
            vec![[plot.left - 3.0, y], [plot.left, y]],
            style.border(),
        ));
        outer.text([plot.left - 6.0, y], 1.0, small, MUTED, label);
    }
    outer.primitives.push(thin(
        [plot.corners(), vec![[plot.left, plot.top]]].concat(),
        style.border(),
    ));
    outer.text(
        [(plot.left + plot.right) / 2.0, plot.bottom + 2.3 * size],
        0.5,
        size,
        TEXT,
        fitted(&figure.labels[0], size, plot.width()),
    );
    let (at, text) = (
        [
            plot.left - widest - 1.4 * size,
            (plot.top + plot.bottom) / 2.0,
        ],
        fitted(&figure.labels[1], size, plot.height() + size),
    );
    outer.primitives.push(Primitive::Text {
        at,
        anchor: 0.5,
        size,
        colour: style.ink(Ink::Text),
        text,
        is_upright: false,
    });
}

/// Returns where the legend ends.
fn draw_legend(
    painter: &mut Painter,
    figure: &Figure,
    rect: Rect,
    options: Options,
    entries: &mut Vec<(Rect, usize)>,
) -> f32 {
    let size = 0.92 * painter.style.text_size;
    let (row_height, swatch) = (1.5 * size, 1.6 * size);
    let is_listed = |layer: &Layer| layer.is_shown || options == Options::Screen;
    let (mut x, mut top) = (rect.left, rect.top);
    for (index, layer) in figure
        .layers
        .iter()
        .enumerate()
        .filter(|(_, layer)| is_listed(layer))
    {
        let name = fitted(&layer.name, size, rect.width() - 2.0 * swatch);
        let width = swatch + 0.4 * size + text_width(&name, size);
        if x + width > rect.right && x > rect.left {
            if top + 2.0 * row_height > rect.top + 0.3 * rect.height() {
                painter.text(
                    [x.min(rect.right - size), top + row_height / 2.0],
                    0.0,
                    size,
                    MUTED,
                    "…".to_owned(),
                );
                break;
            }
            (x, top) = (rect.left, top + row_height);
        }
        let (y, opacity) = (
            top + row_height / 2.0,
            if layer.is_shown { 1.0 } else { 0.3 },
        );
        let pen = layer.pen.faded(opacity);
        match layer.symbol {
            _ if layer.is_area => {
                let patch = Rect {
                    left: x + 2.0,
                    top: y - 0.4 * size,
                    right: x + swatch - 2.0,
                    bottom: y + 0.4 * size,
                };
                painter.primitives.push(Primitive::Polygon {
                    points: patch.corners(),
                    colour: painter.style.colour(pen),
                });
            }
            Some(symbol) => painter.symbol(
                [x + swatch / 2.0, y],
                symbol,
                Pen {
                    width: pen.width.clamp(2.5, 4.0),
                    ..pen
                },
            ),
            None => painter.line(
                vec![[x, y], [x + swatch, y]],
                Pen {
                    width: pen.width.min(3.0),
                    ..pen
                },
            ),
        }
        painter.text(
            [x + swatch + 0.4 * size, y],
            0.0,
            size,
            if layer.is_shown {
                TEXT
            } else {
                MUTED.faded(0.75)
            },
            name,
        );
        entries.push((
            Rect {
                left: x - 2.0,
                top,
                right: x + width + 3.0,
                bottom: top + row_height,
            },
            index,
        ));
        x += width + 1.1 * size;
    }
    if entries.is_empty() {
        top
    } else {
        top + row_height
    }
}

/// Faults from the top of the plot down, remarks from its bottom up.
fn draw_messages(painter: &mut Painter, figure: &Figure) {
    let (plot, size) = (painter.frame.plot, 0.92 * painter.style.text_size);
    let lines = |messages: &[String]| {
        messages
            .iter()
            .flat_map(|message| wrapped(message, size, plot.width() - 14.0))
            .take((plot.height() / (2.6 * size)) as usize)
            .collect::<Vec<_>>()
    };
    let faults: Vec<String> = figure
        .faults
        .iter()
        .map(|fault| {
            format!(
                "⚠ {}.",
                crate::format::capitalized(fault.trim_end_matches('.'))
            )
        })
        .collect();
    let from_top = lines(&faults).into_iter().zip(0..).map(|(line, row)| {
        (
            line,
            plot.top + size * (1.0 + 1.25 * row as f32),
            Pen::new(Ink::Warning, 1.0),
        )
    });
    let from_bottom = lines(&figure.remarks)
        .into_iter()
        .rev()
        .zip(0..)
        .map(|(line, row)| (line, plot.bottom - size * (1.0 + 1.25 * row as f32), MUTED));
    for (line, y, pen) in from_top.chain(from_bottom) {
        painter.labels.push(Rect {
            left: plot.left,
            top: y - 0.6 * size,
            right: plot.left + 9.0 + text_width(&line, size),
            bottom: y + 0.6 * size,
        });
        painter.backed_text([plot.left + 7.0, y], size, pen, line);
    }
}

/// A rectangle for each view. The first is the largest; views that all run along one axis are stacked.
pub fn arrange(views: &[View], page: Rect, gap: f32) -> Vec<Rect> {
    let grid = |area: Rect, count: usize, columns: usize| -> Vec<Rect> {
        let rows = count.div_ceil(columns);
        let (width, height) = (
            (area.width() + gap) / columns as f32,
            (area.height() + gap) / rows as f32,
        );
        let cell = |at: usize| {
            (
                area.left + (at / rows) as f32 * width,
                area.top + (at % rows) as f32 * height,
            )
        };
        (0..count)
            .map(cell)
            .map(|(left, top)| Rect {
                left,
                top,
                right: left + width - gap,
                bottom: top + height - gap,
            })
            .collect()
    };
    let is_wide = |view: &View| {
        matches!(
            view.plot,
            Plot::Time
                | Plot::Sweep { .. }
                | Plot::Seasons { .. }
                | Plot::Spectrum
                | Plot::Escape { .. }
        )
    };
    let split = page.left + 0.53 * page.width();
    let (left, right) = (
        Rect {
            right: split - gap / 2.0,
            ..page
        },
        Rect {
            left: split + gap / 2.0,
            ..page
        },
    );
    let stacked = views
        .iter()
        .take(2)
        .take_while(|view| matches!(view.plot, Plot::Sweep { .. }))
        .count()
        .max(1);
    match views.len() {
        count @ 0..=3
            if views.iter().all(is_wide)
                || page.width() < if count == 2 { 1.15 } else { 0.9 } * page.height() =>
        {
            grid(page, count.max(1), 1)
        }
        count @ 2..=3 if is_wide(&views[0]) && stacked == 1 => {
            let middle = page.top + 0.5 * page.height();
            [
                vec![Rect {
                    bottom: middle - gap / 2.0,
                    ..page
                }],
                grid(
                    Rect {
                        top: middle + gap / 2.0,
                        ..page
                    },
                    count - 1,
                    count - 1,
                ),
            ]
            .concat()
        }
        count @ 2..=3 => [grid(left, stacked, 1), grid(right, count - stacked, 1)].concat(),
        count => grid(
            page,
            count.max(1),
            if count == 1 {
                1
            } else if count <= 6 {
                2
            } else {
                3
            },
        ),
    }
}

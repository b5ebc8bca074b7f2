//! Places one figure in a rectangle, with its title, legend, axes, marks and messages.

use super::axes::Axes;
use super::drawing::{Drawing, Rect};
use super::frame::Frame;
use super::legend::Legend;
use super::marks::MarkPainter;
use super::messages;
use super::painter::{Anchor, Painter, TEXT};
use super::style::Style;
use super::text::fitted;
use crate::analyze::Scale;
use crate::figure::Figure;

/// What a drawing is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    /// With a title, and only the shown layers in the legend.
    Print,
    /// The window draws the title, and its legend offers the hidden layers too.
    Screen,
    /// The marks alone, without any text.
    Thumbnail,
}

/// `scales` may differ from the figure's own while a zoom waits for its next figure.
pub fn lay_out(
    figure: &Figure,
    scales: [Scale; 2],
    mut rect: Rect,
    style: Style,
    medium: Medium,
) -> Drawing {
    let mut outside = Painter::new(style);
    match medium {
        Medium::Thumbnail => return marks_alone(figure, frame_in(rect, scales), style),
        Medium::Screen => {}
        Medium::Print => rect.top += paint_title(&mut outside, figure, rect),
    }
    let legend = Legend::within(rect, figure, style, medium);

    let mut inside = Painter::new(style);
    let frame = if figure.has_axes {
        let axes = Axes::within(legend.rest, figure, scales, style);
        let frame = frame_in(axes.plot, scales);
        axes.paint(&mut inside, &mut outside, figure, frame);
        frame
    } else {
        let frame = frame_in(legend.rest, scales);
        frame
    };
    let contents = contents(figure, frame, style);
    let legend = legend.drawing(frame);
    Drawing {
        plot: frame.plot,
        inside: [inside.primitives, contents.inside].concat(),
        outside: [outside.primitives, contents.outside, legend.outside].concat(),
        legend: legend.legend,
    }
}

/// The plot of each figure within its cell in the window.
pub fn frames(panels: &[(&Figure, [Scale; 2], Rect)], style: Style) -> Vec<Rect> {
    let plot = |&(figure, scales, cell): &(&Figure, [Scale; 2], Rect)| {
        let rest = Legend::within(cell, figure, style, Medium::Screen).rest;
        if figure.has_axes {
            frame_in(Axes::within(rest, figure, scales, style).plot, scales).plot
        } else {
            frame_in(rest, scales).plot
        }
    };
    panels.iter().map(plot).collect()
}

/// A figure in the window, without the grid and the ticks.
pub fn lay_out_in(figure: &Figure, frame: Frame, cell: Rect, style: Style) -> Drawing {
    let legend = Legend::within(cell, figure, style, Medium::Screen);
    let mut drawing = contents(figure, frame, style);
    let mut outside = Painter::new(style);
    if figure.has_axes {
        super::axes::paint_names(
            &mut outside,
            figure,
            frame.plot,
            frame.plot.left - cell.left - 2.1 * style.text_size,
        );
    } else {
    }
    let legend = legend.drawing(frame);
    drawing.outside.extend(outside.primitives);
    drawing.outside.extend(legend.outside);
    drawing.legend = legend.legend;
    drawing
}

/// All that lies within the frame: the marks, their labels, the annotations and the messages.
pub fn contents(figure: &Figure, frame: Frame, style: Style) -> Drawing {
    let mut inside = Painter::new(style);
    let mut outside = Painter::new(style);
    let taken = messages::paint(&mut outside, figure, frame.plot);

    let mut marks = MarkPainter {
        painter: &mut inside,
        frame,
    };
    marks.shapes(figure);
    marks.labels(figure, taken);
    marks.off_screen_signs(figure);
    super::annotations::paint(&mut inside, figure, frame);

    Drawing {
        plot: frame.plot,
        inside: inside.primitives,
        outside: outside.primitives,
        legend: Vec::new(),
    }
}

fn marks_alone(figure: &Figure, frame: Frame, style: Style) -> Drawing {
    let mut inside = Painter::new(style);
    let mut marks = MarkPainter {
        painter: &mut inside,
        frame,
    };
    marks.shapes(figure);
    Drawing {
        plot: frame.plot,
        inside: inside.primitives,
        ..Drawing::default()
    }
}

/// At least one pixel each way, however little room is left.
fn frame_in(rect: Rect, scales: [Scale; 2]) -> Frame {
    let plot = Rect {
        right: rect.right.max(rect.left + 1.0),
        bottom: rect.bottom.max(rect.top + 1.0),
        ..rect
    };
    Frame { plot, scales }
}

/// Returns the height that the title takes.
fn paint_title(painter: &mut Painter, figure: &Figure, rect: Rect) -> f32 {
    let size = painter.style.text_size;
    let at = [rect.left, rect.top + 0.7 * size];
    let title = fitted(&figure.title, 1.1 * size, rect.width());
    painter.text(at, Anchor::Start, 1.1 * size, TEXT, title);
    1.7 * size
}

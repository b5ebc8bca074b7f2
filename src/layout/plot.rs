//! Figures in rectangles that are given, as those of the window and of thumbnails are.

use super::drawing::{Drawing, Primitive, Rect};
use super::frame::Frame;
use super::margins;
use super::marks::MarkPainter;
use super::painter::Painter;
use super::panel::Panel;
use super::style::Style;
use crate::analyze::Scale;
use crate::figure::{Aspect, Figure, Mark};

/// What a drawing is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    /// With a title and ticks, and only the shown layers in the legend.
    Print,
    /// The window draws the title and the ticks, and its legend offers the hidden layers too.
    Screen,
    /// The marks alone, without any text.
    Thumbnail,
}

/// The plot of each figure within its cell in the window, lined up with its neighbours. The scales
/// may differ from a figure's own while a zoom waits for its next figure.
pub fn frames(figures: &[(&Figure, [Scale; 2], Rect)], style: Style) -> Vec<Rect> {
    let (panels, cells): (Vec<Panel>, Vec<Rect>) = figures
        .iter()
        .map(|&(figure, scales, cell)| (Panel::new(figure, scales, style, Medium::Screen), cell))
        .unzip();
    margins::plots(&panels, &cells)
}

/// A figure in the window, without the grid and the ticks.
pub fn lay_out_in(figure: &Figure, frame: Frame, cell: Rect, style: Style) -> Drawing {
    Panel::new(figure, frame.scales, style, Medium::Screen).paint(frame, cell)
}

/// Marks that the window paints over a figure for a moment, with signs where they leave its frame.
pub fn lay_over(marks: Vec<Mark>, frame: Frame, style: Style) -> Vec<Primitive> {
    let mut figure = Figure::new("", Aspect::Any);
    figure.marks = marks;
    let mut painter = Painter::new(style);
    let mut marks = MarkPainter {
        painter: &mut painter,
        frame,
    };
    marks.shapes(&figure);
    marks.off_screen_signs(&figure);
    painter.primitives
}

/// One figure by itself.
pub fn lay_out(
    figure: &Figure,
    scales: [Scale; 2],
    cell: Rect,
    style: Style,
    medium: Medium,
) -> Drawing {
    let panel = Panel::new(figure, scales, style, medium);
    match medium {
        Medium::Thumbnail => marks_alone(figure, panel.frame(cell), style),
        Medium::Print | Medium::Screen => {
            let plot = margins::plots(std::slice::from_ref(&panel), &[cell])[0];
            panel.paint(panel.frame(plot), cell)
        }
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

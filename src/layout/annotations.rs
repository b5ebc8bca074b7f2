//! The texts and arrows that an author has placed on a plot.

use super::drawing::{Pixel, Rect, distance};
use super::frame::Frame;
use super::painter::{Painter, TEXT};
use super::style::Style;
use super::text::{text_width, wrapped};
use crate::figure::Figure;
use crate::scene::Annotation;

const LINE_HEIGHT: f32 = 1.25;
const HEAD_LENGTH: f32 = 8.0;

/// Where an annotation's text is. Without text, it is the tail of the arrow.
pub fn annotation_rect(annotation: &Annotation, frame: Frame, style: Style) -> Rect {
    let lines = lines(annotation, frame, style);
    let size = style.text_size;
    let widths = lines.iter().map(|line| text_width(line, size));
    let half_width = widths.fold(0.0, f32::max) / 2.0;
    let half_height = LINE_HEIGHT * size * lines.len() as f32 / 2.0;
    let [x, y] = frame.pixel(annotation.at);
    Rect {
        left: x - half_width,
        top: y - half_height,
        right: x + half_width,
        bottom: y + half_height,
    }
}

fn lines(annotation: &Annotation, frame: Frame, style: Style) -> Vec<String> {
    let paragraphs = annotation.text.lines();
    paragraphs
        .flat_map(|text| wrapped(text, style.text_size, frame.plot.width()))
        .collect()
}

pub fn paint(painter: &mut Painter, figure: &Figure, frame: Frame) {
    let style = painter.style;
    for annotation in &figure.annotations {
        let rect = annotation_rect(annotation, frame, style);
        if let Some(to) = annotation.to {
            paint_arrow(painter, frame.pixel(annotation.at), frame.pixel(to));
        }
        for (row, line) in lines(annotation, frame, style).into_iter().enumerate() {
            let y = rect.top + LINE_HEIGHT * style.text_size * (row as f32 + 0.5);
            painter.backed_text([rect.left, y], style.text_size, TEXT, line);
        }
    }
}

fn paint_arrow(painter: &mut Painter, tail: Pixel, tip: Pixel) {
    let length = distance(tail, tip);
    if length.is_normal() {
        let direction = [0, 1].map(|axis| (tip[axis] - tail[axis]) / length);
        painter.line(vec![tail, tip], TEXT);
        painter.arrowhead(tip, direction, HEAD_LENGTH, TEXT);
    }
}

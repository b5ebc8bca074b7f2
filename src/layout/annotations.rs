//! The texts and arrows that an author has placed on a plot.

use super::clip;
use super::drawing::{Pixel, Rect, distance};
use super::frame::Frame;
use super::painter::{Anchor, Painter, TEXT};
use super::style::Style;
use super::text::{LINE_HEIGHT, widest, wrapped};
use crate::figure::Figure;
use crate::scene::Annotation;

const HEAD_LENGTH: f32 = 8.0;
/// Around the text, in pixels.
const PADDING: f32 = 2.0;

/// Where an annotation's text is. Without text, it is the tail of the arrow. A text whose middle
/// is in the plot is moved until all of it is.
pub fn annotation_rect(annotation: &Annotation, frame: Frame, style: Style) -> Rect {
    let lines = lines(annotation, frame, style);
    let [x, y] = frame.pixel(annotation.at);
    let width = widest(&lines, style.text_size);
    let height = LINE_HEIGHT * style.text_size * lines.len() as f32;
    let rect = Rect::at([x - width / 2.0, y - height / 2.0], [width, height]);
    if has_text_in_sight(annotation, frame) {
        rect.moved_into(frame.plot.shrunk(PADDING))
    } else {
        rect
    }
}

fn has_text_in_sight(annotation: &Annotation, frame: Frame) -> bool {
    let is_in_sight = frame
        .plot
        .shrunk(-PADDING)
        .contains(frame.pixel(annotation.at));
    is_in_sight && !annotation.text.trim().is_empty()
}

fn lines(annotation: &Annotation, frame: Frame, style: Style) -> Vec<String> {
    wrapped(
        &annotation.text,
        style.text_size,
        frame.plot.width() - 2.0 * PADDING,
    )
}

/// The rectangles of the texts that are in sight.
pub fn rects(figure: &Figure, frame: Frame, style: Style) -> Vec<Rect> {
    let annotations = figure.annotations.iter();
    annotations
        .filter(|annotation| has_text_in_sight(annotation, frame))
        .map(|annotation| annotation_rect(annotation, frame, style))
        .collect()
}

pub fn paint(painter: &mut Painter, figure: &Figure, frame: Frame) {
    let style = painter.style;
    for annotation in &figure.annotations {
        let rect = annotation_rect(annotation, frame, style);
        let has_text = has_text_in_sight(annotation, frame);
        if has_text {
            painter.patch(rect.shrunk(-PADDING / 2.0));
            let top = [rect.centre()[0], rect.top];
            let lines = lines(annotation, frame, style);
            painter.paragraph(top, Anchor::Middle, style.text_size, TEXT, lines);
        }

        let Some(to) = annotation.to else { continue };
        for stretch in clip::stretches(frame, &[annotation.at, to]) {
            let tip = stretch[stretch.len() - 1];
            let tail = if has_text {
                exit(rect.shrunk(-PADDING), tip)
            } else {
                stretch[0]
            };
            paint_arrow(painter, tail, tip);
        }
    }
}

/// Where the way from the middle of a rectangle to a pixel leaves it.
fn exit(rect: Rect, to: Pixel) -> Pixel {
    let [x, y] = rect.centre();
    let [dx, dy] = [to[0] - x, to[1] - y];
    let share = (rect.width() / dx.abs()).min(rect.height() / dy.abs()) / 2.0;
    [x + share.min(1.0) * dx, y + share.min(1.0) * dy]
}

fn paint_arrow(painter: &mut Painter, tail: Pixel, tip: Pixel) {
    let length = distance(tail, tip);
    if length < 1.0 {
        return;
    }
    let direction = [0, 1].map(|axis| (tip[axis] - tail[axis]) / length);
    // The shaft ends within the head, which keeps the point sharp.
    let shaft = (length - 0.7 * HEAD_LENGTH * painter.style.weight).max(0.0);
    let neck = [0, 1].map(|axis| tail[axis] + shaft * direction[axis]);
    painter.line(vec![tail, neck], TEXT.width(1.1));
    painter.arrowhead(tip, direction, HEAD_LENGTH, TEXT);
}

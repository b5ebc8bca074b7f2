//! What of a figure goes on paper: nothing that serves only the mouse, and no entry in the legend
//! for what is not to be seen.

use super::Extras;
use crate::figure::{Figure, Ink, Mark, Meaning, Shape};
use crate::layout::clip;
use crate::layout::drawing::Rect;
use crate::layout::frame::Frame;

/// Whether a mark is in sight is judged in a plot of this side, in pixels. It is so large that the
/// margin of clipping hardly counts.
const TRIAL_SIDE: f32 = 4000.0;

pub fn for_paper(figure: &Figure, extras: Extras, is_comparison: bool) -> Figure {
    let mut figure = figure.clone();
    if !is_comparison {
        figure.marks.retain(|mark| !is_key(mark));
    }
    if figure.is_title_generic && !extras.titles {
        figure.title.clear();
    }
    if !extras.cursors {
        figure.hints.clear();
        figure
            .marks
            .retain(|mark| mark.pen.meaning != Meaning::Control);
        for mark in &mut figure.marks {
            mark.is_subject = false;
        }
    }

    // Equal units widen a scale by as much as the frame's shape asks, which is not yet known.
    if !figure.has_equal_units {
        let frame = Frame {
            plot: Rect::of_size([TRIAL_SIDE; 2]),
            scales: figure.scales,
        };
        figure
            .marks
            .retain(|mark| mark.is_subject || is_key(mark) || is_in_sight(mark, frame));
    }
    for index in 0..figure.layers.len() {
        figure.layers[index].is_shown &= needs_entry(&figure, index);
    }
    drop_lone_entry(&mut figure);
    figure
}

/// In a comparison, a mark without points stands in the legend for the look of a snapshot.
pub fn is_key(mark: &Mark) -> bool {
    let has_no_points =
        matches!(&mark.shape, Shape::Line(points) | Shape::Dots(points, _) if points.is_empty());
    has_no_points && mark.layer.is_some() && mark.pen.meaning == Meaning::Plain
}

fn is_in_sight(mark: &Mark, frame: Frame) -> bool {
    let plot = frame.plot.shrunk(-1.0);
    match &mark.shape {
        Shape::Line(points) | Shape::Path(points) => !clip::stretches(frame, points).is_empty(),
        Shape::Dots(points, _) => points
            .iter()
            .any(|&point| plot.contains(frame.pixel(point))),
        Shape::Rule(axis, value) => frame.scales[*axis].contains(*value),
        Shape::Arrows(arrows) => !arrows.is_empty(),
        Shape::Image(_) | Shape::Region(..) | Shape::Label(..) => true,
    }
}

fn needs_entry(figure: &Figure, index: usize) -> bool {
    let layer = &figure.layers[index];
    let mut marks = figure.marks.iter().filter(|mark| mark.layer == Some(index));
    match marks.next().map(|mark| &mark.shape) {
        // An image whose inks have entries of their own needs none for the whole.
        Some(Shape::Image(_)) => !(0..figure.layers.len()).any(|other| {
            let has_marks = figure.marks.iter().any(|mark| mark.layer == Some(other));
            !has_marks && needs_entry(figure, other)
        }),
        Some(_) => true,
        None => {
            layer.is_area
                && layer.is_shown
                && has_ink_in_an_image(figure, |ink| ink == layer.pen.ink)
        }
    }
}

pub fn has_ink_in_an_image(figure: &Figure, is_sought: impl Fn(Ink) -> bool) -> bool {
    figure.marks.iter().any(|mark| {
        let Shape::Image(raster) = &mark.shape else {
            return false;
        };
        raster
            .pixels
            .iter()
            .any(|&(own, opacity)| opacity > 0 && is_sought(own))
    })
}

/// The only curve of a plot needs no entry that repeats the name of its axis.
fn drop_lone_entry(figure: &mut Figure) {
    let explains = figure
        .marks
        .iter()
        .any(|mark| mark.pen.meaning.word().is_some());
    let mut shown: Vec<_> = figure
        .layers
        .iter_mut()
        .filter(|layer| layer.is_shown)
        .collect();
    if let [only] = &mut shown[..]
        && only.name == figure.labels[1].symbol
        && !explains
    {
        only.is_shown = false;
    }
}

//! The steps from a stored view to its figure: the kind's own marks, the axes, guides and cursors.

use super::appearance;
use super::error::ViewError;
use super::parts::guides;
use super::registry::{kind_of, suits};
use super::sheet::Sheet;
use crate::compute::Context;
use crate::figure::{Figure, Findings, Ink, Meaning, Pen, Shape, thin};
use crate::scene::View;

/// `index` is the view's place in the picture, by which its slow work is known.
pub fn draw(context: &Context, index: usize, view: &View) -> (Figure, Findings) {
    let kind = kind_of(&view.plot);
    let figure = Figure::new(kind.name(), kind.aspect());
    let mut sheet = Sheet::new(context, index, view, figure);

    let drawn = if suits(view, context.model()) {
        kind.draw(&mut sheet)
    } else {
        Err(ViewError::Unsuitable)
    };
    sheet.fit_free_axes();
    sheet.undim();
    if let Err(error) = drawn.and_then(|()| guides::draw(&mut sheet)) {
        sheet.fault(error);
    }
    draw_cursors(&mut sheet);

    let mut figure = sheet.figure;
    figure.finish_numbers(&context.problem.system.model);
    for mark in &mut figure.marks {
        thin::shape(figure.scales, &mut mark.shape);
    }
    appearance::apply(&view.appearance, &mut figure);
    (figure, sheet.findings)
}

/// A line across the plot for each handle that moves only sideways.
fn draw_cursors(sheet: &mut Sheet) {
    for handle in sheet.figure.handles.clone() {
        if let [Some(value), None] = handle.position {
            let pen = Pen::new(Ink::Accent, 1.6).means(Meaning::Control);
            sheet.draw("", pen, Shape::Rule(0, value));
        }
    }
}

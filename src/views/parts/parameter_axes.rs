//! A plane whose axes are two parameters, with a point that sets both.

use crate::analyze::Scale;
use crate::figure::{Click, Handle, Ink, Meaning, Pen, Shape, Symbol};
use crate::views::error::ViewError;
use crate::views::sheet::Sheet;

/// Each axis's quantity, with its scale.
pub type Axes = [(usize, Scale); 2];

pub fn quantities(axes: Axes) -> [usize; 2] {
    axes.map(|(quantity, _)| quantity)
}

pub fn scales(axes: Axes) -> [Scale; 2] {
    axes.map(|(_, scale)| scale)
}

pub fn set_up(sheet: &mut Sheet, [x, y]: [&str; 2]) -> Result<Axes, ViewError> {
    let problem = sheet.problem();
    let quantities = [problem.find(x)?, problem.find(y)?];
    if quantities[0] == quantities[1] {
        return Err(ViewError::SameParameter);
    }

    sheet.figure.quantities = quantities.map(Some);
    sheet.figure.labels = quantities.map(|quantity| sheet.described(problem.name(quantity)));
    sheet.figure.click = Click::Sets(quantities.map(Some));
    sheet.figure.handles.push(Handle {
        position: quantities.map(|quantity| Some(problem.values()[quantity])),
        quantities: quantities.map(Some),
        start: None,
    });
    Ok([0, 1].map(|axis| {
        let quantity = quantities[axis];
        (quantity, sheet.axis(axis, sheet.slider_scale(quantity)))
    }))
}

pub fn draw_present_point(sheet: &mut Sheet, axes: Axes) {
    let point = quantities(axes).map(|quantity| sheet.problem().values()[quantity]);
    sheet.undim();
    let square = Shape::Dots(vec![point], Symbol::Square);
    sheet.draw(
        "",
        Pen::new(Ink::Accent, 6.0).means(Meaning::Control),
        square,
    );
}

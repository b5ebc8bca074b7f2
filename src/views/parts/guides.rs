//! The curves, spans and rectangles that a scene adds to a view, from expressions in its names.

use crate::analyze::{Point, curve};
use crate::figure::{Dash, Ink, Pen, Shape};
use crate::scene::Guide;
use crate::views::error::{Drawn, ViewError};
use crate::views::sheet::Sheet;

/// Call this once the axes are fixed.
pub fn draw(sheet: &mut Sheet) -> Drawn {
    for (index, guide) in sheet.view.guides.iter().enumerate() {
        // Inks that the variables do not use.
        let ink = Ink::Series(sheet.model().dimension() + 1 + index);
        let pen = Pen::new(ink, 1.3).dash(Dash::Dotted);
        match guide {
            Guide::Curve(label, formula) => draw_curve(sheet, label, formula, pen)?,
            Guide::Span(label, from, to) => draw_span(sheet, label, [from, to], index)?,
            Guide::Rectangle(label, x, y) => draw_rectangle(sheet, label, [x, y], pen)?,
        }
    }
    Ok(())
}

/// The corner of a rectangle that lies opposite the origin.
pub fn far_corner(sheet: &Sheet, [x, y]: [&str; 2]) -> Result<Point, ViewError> {
    let context = sheet.context;
    Ok([context.constant(x)?.max(0.0), context.constant(y)?.max(0.0)])
}

fn draw_curve(sheet: &mut Sheet, label: &str, formula: &str, pen: Pen) -> Drawn {
    let problem = sheet.problem();
    let model = problem.model();
    let function = problem.system.formula(formula)?;
    let mut state = problem.start().to_vec();
    state.resize(state.len() + model.seasonal.len(), f64::NAN);

    let variable = sheet.abscissa;
    // A formula's input is the elapsed time.
    let origin = match variable {
        Some(_) => 0.0,
        None => model.clock.origin,
    };
    let [x, y] = sheet.figure.scales;
    let points = curve::sample(x, Some(y), |xs| {
        let inputs: Vec<f64> = xs.iter().map(|x| x - origin).collect();
        curve::along(&function, 0, problem, &state, variable, &inputs)
    });
    sheet.draw(label, pen, Shape::Line(points));
    Ok(())
}

fn draw_span(sheet: &mut Sheet, label: &str, [from, to]: [&str; 2], index: usize) -> Drawn {
    let from = sheet.context.constant(from)?;
    let to = sheet.context.constant(to)?;
    let pen = Pen::new(Ink::Muted, 1.0);

    // Alternate shades tell adjoining spans apart.
    let opacity = if index.is_multiple_of(2) { 0.13 } else { 0.06 };
    let band = Shape::Region([from, f64::NEG_INFINITY], [to, f64::INFINITY]);
    sheet.draw("", pen.faded(opacity), band);

    let top_left = [from.max(sheet.figure.scales[0].low), f64::INFINITY];
    sheet.draw("", pen, Shape::Label(top_left, label.to_owned()));
    Ok(())
}

fn draw_rectangle(sheet: &mut Sheet, label: &str, corner: [&str; 2], pen: Pen) -> Drawn {
    let [x, y] = far_corner(sheet, corner)?;
    let outline = vec![[0.0, 0.0], [x, 0.0], [x, y], [0.0, y], [0.0, 0.0]];
    sheet.draw(label, pen, Shape::Line(outline));
    sheet.draw(label, pen.faded(0.08), Shape::Region([0.0; 2], [x, y]));
    Ok(())
}

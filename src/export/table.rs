//! The numbers of a figure as CSV.

use crate::analyze::Point;
use crate::figure::{Figure, Raster, Shape};
use crate::format::exact;
use crate::scene::table::csv_text;

const EMPTY_ROW: &str = ",,\n";

/// The points of the figure's lines and dots, as `layer,x,y`. An empty row parts two curves.
pub fn csv(figure: &Figure) -> String {
    let [x_name, y_name] = figure
        .labels
        .each_ref()
        .map(|label| csv_text(&label.symbol));
    let mut text = format!("layer,{x_name},{y_name}\n");

    for mark in &figure.marks {
        let name = match mark.layer {
            Some(layer) => &figure.layers[layer].name,
            None => &figure.title,
        };
        match &mark.shape {
            Shape::Line(points) | Shape::Path(points) | Shape::Dots(points, _) => {
                write_curve(&mut text, name, points);
            }
            Shape::Image(raster) if mark.is_subject => {
                write_curve(&mut text, name, &filled_pixels(raster));
            }
            Shape::Image(_)
            | Shape::Arrows(_)
            | Shape::Rule(..)
            | Shape::Region(..)
            | Shape::Label(..) => {}
        }
    }
    text
}

fn write_curve(text: &mut String, name: &str, points: &[Point]) {
    let name = csv_text(name);
    for &[x, y] in points {
        if (x + y).is_finite() {
            text.push_str(&format!("{name},{},{}\n", exact(x), exact(y)));
        } else {
            text.push_str(EMPTY_ROW);
        }
    }
    text.push_str(EMPTY_ROW);
}

/// The centres of the pixels that are not blank.
fn filled_pixels(raster: &Raster) -> Vec<Point> {
    let mut centres = Vec::new();
    for (index, &(_, opacity)) in raster.pixels.iter().enumerate() {
        if opacity > 0 {
            centres.push(Raster::centre(raster.scales, raster.size, index));
        }
    }
    centres
}

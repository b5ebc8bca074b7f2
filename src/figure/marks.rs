//! Marks in the coordinates of a figure's axes, and the layers of the legend that they belong to.

use std::sync::Arc;

use super::label::Label;
use super::pen::{Ink, Pen, Symbol};
use crate::analyze::{Point, Scale};

/// Lifts the pen within a line.
pub const GAP: Point = [f64::NAN; 2];

/// Curves as one line, with the pen lifted between them.
pub fn joined<C: IntoIterator<Item = Point>>(curves: impl IntoIterator<Item = C>) -> Vec<Point> {
    curves
        .into_iter()
        .flat_map(|curve| curve.into_iter().chain([GAP]))
        .collect()
}

/// Pixels by rows from the bottom, each an ink and its opacity.
pub struct Raster {
    pub scales: [Scale; 2],
    pub size: [usize; 2],
    pub pixels: Vec<(Ink, u8)>,
}

impl Raster {
    pub const BLANK: (Ink, u8) = (Ink::Text, 0);

    /// The centre of a pixel, in a raster that has these scales and this size.
    pub fn centre(scales: [Scale; 2], size: [usize; 2], index: usize) -> Point {
        let place = [index % size[0], index / size[0]];
        [0, 1].map(|axis| scales[axis].at((place[axis] as f64 + 0.5) / size[axis] as f64))
    }
}

#[derive(Clone)]
pub enum Shape {
    /// A [`GAP`] lifts the pen.
    Line(Vec<Point>),
    /// A line with arrowheads along it.
    Path(Vec<Point>),
    /// The pen's width is the radius.
    Dots(Vec<Point>, Symbol),
    /// A short arrow at each point in the paired direction.
    Arrows(Vec<(Point, Point)>),
    Image(Arc<Raster>),
    /// Across the whole plot, where this axis has this value.
    Rule(usize, f64),
    /// Between two corners, which may be infinite.
    Region(Point, Point),
    /// Beside a point; an infinite height is the top of the plot.
    Label(Point, String),
}

impl Shape {
    /// The points of a line or of dots.
    pub fn points(&self) -> &[Point] {
        match self {
            Shape::Line(points) | Shape::Path(points) | Shape::Dots(points, _) => points,
            Shape::Arrows(_)
            | Shape::Image(_)
            | Shape::Rule(..)
            | Shape::Region(..)
            | Shape::Label(..) => &[],
        }
    }
}

#[derive(Clone)]
pub struct Mark {
    /// An index into the figure's layers.
    pub layer: Option<usize>,
    pub pen: Pen,
    pub shape: Shape,
    /// Whether a sign appears where it leaves the plot, and whether an axis is fitted to it.
    pub is_subject: bool,
}

/// An entry of the legend.
#[derive(Clone)]
pub struct Layer {
    pub name: String,
    pub is_shown: bool,
    pub pen: Pen,
    pub symbol: Option<Symbol>,
    pub is_area: bool,
}

/// What the inks of [`Ink::Heat`] stand for, from level 0 to level 255.
#[derive(Clone)]
pub struct ColourScale {
    pub name: String,
    pub scale: Scale,
    pub opacity: f32,
}

/// An axis of a projection, along an edge of its box. The layout gives it as many ticks as fit.
#[derive(Clone)]
pub struct Ruler {
    /// Where the low and the high end of the scale lie.
    pub ends: [Point; 2],
    pub scale: Scale,
    pub label: Label,
    /// The middle of the box. Ticks and text go on the other side of the edge.
    pub inside: Point,
}

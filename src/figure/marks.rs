//! A figure: marks in the coordinates of its axes, with what a user can do to them.

use std::sync::Arc;

use crate::analyze::{Point, Scale};
use crate::solve::Orbit;

/// A role, which the theme turns into a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ink {
    #[default]
    Text,
    Muted,
    /// The colour of a variable, the same in all views.
    Series(usize),
    Cycle,
    Accent,
    Warning,
    /// A place from 0 to 255 on the sequential colour scale.
    Heat(u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Dash {
    #[default]
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub ink: Ink,
    pub width: f32,
    pub dash: Dash,
    pub opacity: f32,
}

impl Pen {
    pub const fn new(ink: Ink, width: f32) -> Self {
        Self {
            ink,
            width,
            dash: Dash::Solid,
            opacity: 1.0,
        }
    }

    pub const fn dash(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// Solid if stable and dashed if not, as everywhere.
    pub const fn stable(self, is_stable: bool) -> Self {
        self.dash(if is_stable { Dash::Solid } else { Dash::Dashed })
    }

    pub const fn faded(self, opacity: f32) -> Self {
        Self {
            opacity: self.opacity * opacity,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Disc,
    Ring,
    /// A ring with a cross, for a saddle.
    Crossed,
    Diamond,
    Square,
}

/// Pixels by rows from the bottom, each an ink and its opacity.
pub struct Raster {
    pub scales: [Scale; 2],
    pub size: [usize; 2],
    pub pixels: Vec<(Ink, u8)>,
}

#[derive(Clone)]
pub enum Shape {
    /// A NaN lifts the pen.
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
            _ => &[],
        }
    }
}

#[derive(Clone)]
pub struct Mark {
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

/// A point that explains itself on hover.
#[derive(Clone)]
pub struct Spot {
    pub point: Point,
    pub text: String,
}

/// Something to drag. Along each axis it sets a quantity: of the scene, or of one of its further starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle {
    pub position: [Option<f64>; 2],
    pub quantities: [Option<usize>; 2],
    pub start: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Click {
    #[default]
    Nothing,
    AddsStart([Option<usize>; 2]),
    Sets([Option<usize>; 2]),
}

/// Where an orbit is at each time, so that one moment can be marked in all views.
#[derive(Clone)]
pub struct Track {
    /// The variable, in a time series.
    pub name: String,
    pub orbit: Arc<Orbit>,
    pub place: Arc<dyn Fn(f64) -> Option<Point> + Send + Sync>,
    pub ink: Ink,
}

#[derive(Clone)]
pub struct Figure {
    // BRIDGE
    pub plot: crate::scene::Plot,
    pub title: String,
    pub labels: [String; 2],
    pub scales: [Scale; 2],
    /// Whether an axis counts steps.
    pub is_whole: [bool; 2],
    /// Whether the horizontal axis is the scene's time.
    pub shows_time: bool,
    /// A projection from three dimensions has no axes of its own.
    pub has_axes: bool,
    pub marks: Vec<Mark>,
    pub layers: Vec<Layer>,
    pub spots: Vec<Spot>,
    pub handles: Vec<Handle>,
    pub tracks: Vec<Track>,
    pub click: Click,
    pub remarks: Vec<String>,
    /// What failed or has not converged.
    pub faults: Vec<String>,
    /// The share done, while slow work goes on.
    pub progress: Option<f32>,
}

impl Figure {
    pub fn new(title: &str) -> Self {
        Self {
            plot: crate::scene::Plot::Time,
            title: title.to_owned(),
            labels: Default::default(),
            scales: [Scale::linear((0.0, 1.0)); 2],
            is_whole: [false; 2],
            shows_time: false,
            has_axes: true,
            marks: Vec::new(),
            layers: Vec::new(),
            spots: Vec::new(),
            handles: Vec::new(),
            tracks: Vec::new(),
            click: Click::Nothing,
            remarks: Vec::new(),
            faults: Vec::new(),
            progress: None,
        }
    }

    /// The points of the marks that the figure is about.
    pub fn subject_points(&self) -> impl Iterator<Item = &Point> {
        self.marks
            .iter()
            .filter(|mark| mark.is_subject)
            .flat_map(|mark| mark.shape.points())
    }

    /// The points of its lines and dots, as `layer,x,y`. An empty row parts two curves.
    pub fn to_csv(&self) -> String {
        use crate::format::exact;
        use crate::scene::table::csv_text;
        let mut csv = format!(
            "layer,{},{}\n",
            csv_text(&self.labels[0]),
            csv_text(&self.labels[1])
        );
        for mark in &self.marks {
            let name = csv_text(
                mark.layer
                    .map_or(&self.title, |layer| &self.layers[layer].name),
            );
            let centre = |raster: &Raster, axis: usize, index: usize| {
                raster.scales[axis].at((index as f64 + 0.5) / raster.size[axis] as f64)
            };
            let points: Vec<Point> = match &mark.shape {
                Shape::Line(points) | Shape::Path(points) | Shape::Dots(points, _) => {
                    points.clone()
                }
                Shape::Image(raster) if mark.is_subject => {
                    let filled = (0..raster.pixels.len()).filter(|&at| raster.pixels[at].1 > 0);
                    filled
                        .map(|at| {
                            [
                                centre(raster, 0, at % raster.size[0]),
                                centre(raster, 1, at / raster.size[0]),
                            ]
                        })
                        .collect()
                }
                _ => continue,
            };
            for [x, y] in points.into_iter().chain([[f64::NAN; 2]]) {
                csv += &if (x + y).is_finite() {
                    format!("{name},{},{}\n", exact(x), exact(y))
                } else {
                    ",,\n".to_owned()
                };
            }
        }
        csv
    }
}

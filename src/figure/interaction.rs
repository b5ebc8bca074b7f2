//! What a user can do to a figure: hover, drag, click and play. The window carries it out.

use std::sync::Arc;

use super::pen::Ink;
use crate::analyze::Point;
use crate::solve::Orbit;

/// A point that explains itself on hover.
#[derive(Clone)]
pub struct Spot {
    pub point: Point,
    pub text: String,
}

/// A curve that explains itself on hover. Unlike a spot, it draws no click to itself.
#[derive(Clone)]
pub struct Caption {
    pub line: Vec<Point>,
    pub text: String,
}

/// Something to drag. Along each axis it sets a quantity: of the scene, or of one of its further
/// starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle {
    pub position: [Option<f64>; 2],
    pub quantities: [Option<usize>; 2],
    pub start: Option<usize>,
}

/// What a click on the plot does, with the quantity that each axis gives a value.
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

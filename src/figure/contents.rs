//! All that one figure holds. A view fills it in, and the layout and the window read it.

use super::interaction::{Caption, Click, Handle, Spot, Track};
use super::label::Label;
use super::listing::Listing;
use super::marks::{ColourScale, Layer, Mark, Ruler};
use super::numbers::Numbers;
use super::solution::{Portrait, Solutions};
use crate::analyze::{Point, Scale};
use crate::scene::{Annotation, LegendPlace};

/// The shape of rectangle that suits a figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aspect {
    Any,
    /// It runs along its horizontal axis, as a time series does.
    Wide,
    /// Wide, and best read above another like it, as two sweeps of one parameter are.
    Stacked,
}

impl Aspect {
    pub fn is_wide(self) -> bool {
        match self {
            Aspect::Any => false,
            Aspect::Wide | Aspect::Stacked => true,
        }
    }
}

#[derive(Clone)]
pub struct Figure {
    pub title: String,
    /// The title only names the kind of view, so a page leaves it out.
    pub is_title_generic: bool,
    pub aspect: Aspect,
    /// The names of the horizontal and the vertical axis.
    pub labels: [Label; 2],
    pub scales: [Scale; 2],
    /// Whether an axis counts steps.
    pub is_whole: [bool; 2],
    /// Whether the horizontal axis is the scene's time.
    pub shows_time: bool,
    /// A projection from three dimensions has no axes of its own.
    pub has_axes: bool,
    /// The axes of such a projection.
    pub rulers: Vec<Ruler>,
    /// A unit is as long on one axis as on the other, so that a circle is round.
    pub has_equal_units: bool,
    /// The quantity that runs along each axis, if it is a parameter or a start.
    pub quantities: [Option<usize>; 2],
    pub marks: Vec<Mark>,
    pub layers: Vec<Layer>,
    pub colour_scale: Option<ColourScale>,
    pub legend: LegendPlace,
    pub annotations: Vec<Annotation>,
    /// `None` if the points of the marks say all.
    pub numbers: Option<Numbers>,
    pub spots: Vec<Spot>,
    pub captions: Vec<Caption>,
    pub handles: Vec<Handle>,
    pub tracks: Vec<Track>,
    pub click: Click,
    /// Those of a bifurcation diagram, unless they are stale or of another snapshot.
    pub solutions: Option<Solutions>,
    pub listing: Option<Listing>,
    /// How it shows a solution that is hovered in a diagram.
    pub portrait: Option<Portrait>,
    pub remarks: Vec<String>,
    /// Remarks on how to use the view, which a page leaves out.
    pub hints: Vec<String>,
    /// What failed or has not converged.
    pub faults: Vec<String>,
    /// The share done, while slow work goes on.
    pub progress: Option<f32>,
}

impl Figure {
    pub fn new(title: &str, aspect: Aspect) -> Self {
        Self {
            title: title.to_owned(),
            is_title_generic: true,
            aspect,
            labels: Default::default(),
            scales: [Scale::linear((0.0, 1.0)); 2],
            is_whole: [false; 2],
            shows_time: false,
            has_axes: true,
            rulers: Vec::new(),
            has_equal_units: false,
            quantities: [None; 2],
            marks: Vec::new(),
            layers: Vec::new(),
            colour_scale: None,
            legend: LegendPlace::default(),
            annotations: Vec::new(),
            numbers: None,
            spots: Vec::new(),
            captions: Vec::new(),
            handles: Vec::new(),
            tracks: Vec::new(),
            click: Click::Nothing,
            solutions: None,
            listing: None,
            portrait: None,
            remarks: Vec::new(),
            hints: Vec::new(),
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

    /// Whether it shows something against time, or against a quantity that a handle sets alone.
    pub fn is_graph(&self) -> bool {
        let is_cursor = |handle: &Handle| handle.position[1].is_none();
        self.shows_time || self.handles.iter().any(is_cursor)
    }
}

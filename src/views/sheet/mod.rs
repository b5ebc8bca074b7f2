//! A figure while a view draws it: its axes, its layers, and its notes on slow work.
//! `scales` gives the natural scales of the variables.

mod scales;

use std::fmt::Display;

use crate::analyze::equilibria::Equilibrium;
use crate::analyze::{Point, Range, Scale, range_of};
use crate::compute::{Context, Latest, Shared, SlowRequest};
use crate::figure::{
    Click, Figure, Findings, Handle, Label, Layer, Mark, Pen, Shape, Spot, Symbol, fitted_scale,
};
use crate::language::Model;
use crate::scene::View;
use crate::solve::Problem;

const STALE_OPACITY: f32 = 0.35;
/// The share of a range that is added to each side, to keep marks on its ends whole.
pub const MARGIN: f64 = 0.02;
/// A logarithmic axis whose range reaches zero starts at this share of its upper end.
const LOG_FLOOR: f64 = 1e-4;
/// A dot this share of an axis beyond its end still shows.
const EDGE: f64 = 1e-3;

pub struct Sheet<'a> {
    pub context: &'a Context<'a>,
    pub view: &'a View,
    pub figure: Figure,
    pub findings: Findings,
    /// The variable along the horizontal axis, for guides; otherwise they see it as time.
    pub abscissa: Option<usize>,
    /// The view's place in the picture.
    pub index: usize,
    /// Applies to marks from here on.
    opacity: f32,
    is_fixed: [bool; 2],
    /// Each with its place. Which are in sight is known only once the axes are.
    equilibria: Vec<(Equilibrium, Point)>,
}

pub fn with_margins(scale: Scale) -> Scale {
    scale.part(-MARGIN, 1.0 + MARGIN)
}

/// What the view is of.
impl<'a> Sheet<'a> {
    pub fn new(context: &'a Context<'a>, index: usize, view: &'a View, figure: Figure) -> Self {
        Self {
            context,
            view,
            figure,
            findings: Findings::default(),
            abscissa: None,
            index,
            opacity: 1.0,
            is_fixed: [false; 2],
            equilibria: Vec::new(),
        }
    }

    pub fn problem(&self) -> &'a Problem {
        &self.context.problem
    }

    pub fn model(&self) -> &'a Model {
        self.context.model()
    }

    /// The column that a view of one quantity shows.
    pub fn column(&self) -> usize {
        self.model().column(&self.view.variable).unwrap_or(0)
    }

    /// Like [`Self::column`], where a `show` will not do.
    pub fn variable(&self) -> usize {
        self.model().variable(&self.view.variable).unwrap_or(0)
    }

    /// The quantity that is a variable's start.
    pub fn start_of(&self, variable: usize) -> usize {
        self.model().param_count + variable
    }

    /// A name with its meaning.
    pub fn described(&self, name: &str) -> Label {
        let model = self.model();
        let meaning = match model.quantity(name) {
            Some(quantity) => Some(&model.quantities[quantity].meaning),
            None => {
                let show = model.shown().find(|show| show.name == name);
                show.map(|show| &show.meaning)
            }
        };
        Label::new(name, meaning.map_or("", String::as_str))
    }
}

/// Axes: 0 is the horizontal one, and 1 the vertical.
impl Sheet<'_> {
    pub fn is_log(&self, axis: usize) -> bool {
        self.view.axis(axis).log == Some(true)
    }

    /// Fixes an axis to the view's own range, or else to `natural`. An axis that is left alone fits
    /// the main marks.
    pub fn axis(&mut self, axis: usize, natural: Scale) -> Scale {
        let setting = self.view.axis(axis);
        let log = setting.log.unwrap_or(natural.log);
        let (mut low, high) = setting.range.unwrap_or(natural.range());
        if log && low <= 0.0 && high > 0.0 {
            low = LOG_FLOOR * high;
        }

        let scale = Scale::new((low, high), log);
        self.figure.scales[axis] = scale;
        self.is_fixed[axis] = true;
        scale
    }

    /// The horizontal axis, if it has been fixed to a range that the user chose.
    pub fn zoomed_abscissa(&self) -> Option<Scale> {
        let is_zoomed = self.is_fixed[0] && self.view.x.range.is_some();
        is_zoomed.then_some(self.figure.scales[0])
    }

    /// A slider's whole range.
    pub fn slider_scale(&self, quantity: usize) -> Scale {
        self.context.scene.full_scale(self.problem(), quantity)
    }

    /// Makes the horizontal axis a quantity's, with a cursor that is its slider.
    pub fn cursor_axis(&mut self, quantity: usize, natural: Scale) -> Scale {
        let problem = self.problem();
        self.figure.labels[0] = self.described(problem.name(quantity));
        self.figure.handles.push(Handle {
            position: [Some(problem.values()[quantity]), None],
            quantities: [Some(quantity), None],
            start: None,
        });
        self.figure.quantities[0] = Some(quantity);
        self.figure.click = Click::Sets([Some(quantity), None]);
        self.axis(0, natural)
    }

    pub fn fit_free_axes(&mut self) {
        for axis in 0..2 {
            if !self.is_fixed[axis] {
                let (low, high) = self.extent(axis);
                self.axis(axis, fitted_scale([low, high], self.is_log(axis)));
            }
        }
        self.report_equilibria_in_sight();
    }

    /// For the status sentence, which counts those that are in sight.
    pub fn note_equilibrium(&mut self, equilibrium: &Equilibrium, place: Point) {
        self.equilibria.push((equilibrium.clone(), place));
    }

    fn report_equilibria_in_sight(&mut self) {
        let [x, y] = self.figure.scales.map(|scale| scale.padded(EDGE));
        for (equilibrium, place) in self.equilibria.drain(..) {
            if x.contains(place[0]) && y.contains(place[1]) {
                self.findings.equilibria.push(equilibrium);
            }
        }
    }

    /// The extent of the main marks along an axis; vertically, of those that the horizontal axis
    /// shows.
    fn extent(&self, axis: usize) -> Range {
        let counts_all = axis == 0 || !self.is_fixed[0];
        let in_sight = with_margins(self.figure.scales[0]);
        let is_log = self.is_log(axis);
        let values = self
            .figure
            .subject_points()
            .filter(|point| counts_all || in_sight.contains(point[0]))
            .map(|point| point[axis])
            .filter(|&value| value > 0.0 || !is_log);
        range_of(values)
    }
}

/// Layers, marks and messages.
impl Sheet<'_> {
    /// Adds a layer to the legend, unless it is there, and says whether it is shown.
    pub fn offers(&mut self, name: &str, by_default: bool, pen: Pen) -> bool {
        self.layer_or_new(name, by_default, pen).is_shown
    }

    /// Like [`Self::offers`], with a patch for a swatch.
    pub fn offers_area(&mut self, name: &str, by_default: bool, pen: Pen) -> bool {
        let layer = self.layer_or_new(name, by_default, pen);
        layer.is_area = true;
        layer.is_shown
    }

    /// Like [`Self::offers`], with a symbol for a swatch.
    pub fn offers_dots(&mut self, name: &str, by_default: bool, pen: Pen, symbol: Symbol) -> bool {
        let layer = self.layer_or_new(name, by_default, pen);
        layer.symbol = Some(symbol);
        layer.is_shown
    }

    /// Draws in a layer, unless that is hidden, or with an empty name outside the legend.
    pub fn draw(&mut self, layer: &str, pen: Pen, shape: Shape) {
        self.add_mark(layer, pen, shape, false);
    }

    /// Like [`Self::draw`], for what the view is about.
    pub fn subject(&mut self, layer: &str, pen: Pen, shape: Shape) {
        self.add_mark(layer, pen, shape, true);
    }

    /// A dot that explains itself on hover.
    pub fn spot(&mut self, layer: &str, pen: Pen, symbol: Symbol, point: Point, text: String) {
        let is_shown = self.add_mark(layer, pen, Shape::Dots(vec![point], symbol), false);
        if is_shown {
            self.figure.spots.push(Spot { point, text });
        }
    }

    /// A whole sentence at the foot of the plot.
    pub fn remark(&mut self, sentence: impl Into<String>) {
        self.figure.remarks.push(sentence.into());
    }

    /// A clause on what has failed, at the top of the plot.
    pub fn fault(&mut self, clause: impl Display) {
        self.figure.faults.push(clause.to_string());
    }

    /// False if the layer is hidden.
    fn add_mark(&mut self, name: &str, pen: Pen, shape: Shape, is_subject: bool) -> bool {
        let is_shown = if name.is_empty() {
            true
        } else if let Shape::Dots(_, symbol) = shape
            && self.layer_index(name).is_none()
        {
            self.offers_dots(name, true, pen, symbol)
        } else {
            self.offers(name, true, pen)
        };
        if is_shown {
            self.figure.marks.push(Mark {
                layer: self.layer_index(name),
                pen: pen.faded(self.opacity),
                shape,
                is_subject,
            });
        }
        is_shown
    }

    fn layer_index(&self, name: &str) -> Option<usize> {
        let layers = &self.figure.layers;
        layers.iter().position(|layer| layer.name == name)
    }

    fn layer_or_new(&mut self, name: &str, by_default: bool, pen: Pen) -> &mut Layer {
        let count = self.figure.layers.len();
        let index = self.layer_index(name).unwrap_or(count);
        if index == count {
            self.figure.layers.push(Layer {
                name: name.to_owned(),
                is_shown: self.view.layers.get(name).copied().unwrap_or(by_default),
                pen,
                symbol: None,
                is_area: false,
            });
        }
        &mut self.figure.layers[index]
    }
}

/// Slow work.
impl Sheet<'_> {
    /// Asks for slow work that is this view's own.
    pub fn slow<R: SlowRequest>(&self, request: R) -> Latest<R::Output> {
        self.context.slow_for(Some(self.index), request)
    }

    /// Takes note of slow work's progress and fault, and dims the marks that follow if its result
    /// is stale.
    pub fn receive<T>(&mut self, latest: Latest<T>) -> Option<Shared<T>> {
        if let Some(share) = latest.progress {
            let least = self.figure.progress.map_or(share, |other| other.min(share));
            self.figure.progress = Some(least);
        }
        if let Some(fault) = latest.fault {
            self.fault(fault);
        }
        self.dim_if(latest.is_stale);
        latest.value
    }

    /// Like [`Self::receive`], for a result that would give away the answer to a prediction.
    pub fn receive_outcome<T>(&mut self, latest: Latest<T>) -> Option<Shared<T>> {
        let value = self.receive(latest);
        if self.context.hides_outcome {
            return None;
        }
        value
    }

    pub fn dim_if(&mut self, is_stale: bool) {
        self.opacity = if is_stale { STALE_OPACITY } else { 1.0 };
    }

    pub fn undim(&mut self) {
        self.opacity = 1.0;
    }
}

//! A figure being drawn: its layers, axes and guides, and marks that many views share.

use std::sync::Arc;

use super::Drawn;
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::totals::Slice;
use crate::analyze::{Point, Range, Scale, curve, range_of};
use crate::figure::context::{Context, Latest, Run};
use crate::figure::marks::{
    Click, Dash, Figure, Handle, Ink, Layer, Mark, Pen, Shape, Spot, Symbol, Track,
};
use crate::figure::{status, thin};
use crate::format::{capitalized, listed, typeset};
use crate::scene::{Guide, View};
use crate::solve::{Cause, Complex, Orbit, Problem};

const STALE_OPACITY: f32 = 0.35;
pub const GAP: Point = [f64::NAN; 2];

pub struct Sheet<'a> {
    pub context: &'a Context<'a>,
    pub view: &'a View,
    pub index: usize,
    pub figure: Figure,
    /// The variable along the horizontal axis, for guides; otherwise they see it as time.
    pub abscissa: Option<usize>,
    /// Applies to marks from here on.
    pub opacity: f32,
    is_fixed: [bool; 2],
}

/// Curves as one line, with the pen lifted between them.
pub fn joined<C: IntoIterator<Item = Point>>(curves: impl IntoIterator<Item = C>) -> Vec<Point> {
    curves
        .into_iter()
        .flat_map(|curve| curve.into_iter().chain([GAP]))
        .collect()
}

/// A range with a margin around the values. Zero is kept in sight when it is not far off.
pub fn fitted_scale(values: impl Iterator<Item = f64>, log: bool) -> Scale {
    let (low, high) =
        range_of(values.filter(|&value| (!log || value > 0.0) && value.abs() < 1e280));
    let scale = match (log, high - low) {
        (true, ..0.0) => Scale::new((0.1, 10.0), true),
        (true, _) => Scale::new(
            (
                low.max(1e-250).max(1e-250 * high) / 1.05,
                high.max(1e-250) * 1.05,
            ),
            true,
        ),
        (false, ..0.0) => Scale::linear((0.0, 1.0)),
        (false, width) if width <= 1e-9 * high.abs().max(1e-280) => {
            Scale::linear(if high.abs() < 1e-280 {
                (-1.0, 1.0)
            } else {
                (low - 0.1 * low.abs(), high + 0.1 * high.abs())
            })
        }
        (false, _) => Scale::linear((
            if low > 0.0 && low < 0.3 * high {
                0.0
            } else {
                low
            },
            high,
        )),
    };
    scale.part(-0.04, 1.06)
}

pub fn complex(root: Complex) -> String {
    if root.im == 0.0 {
        typeset(root.re, 4)
    } else {
        format!("{} ± {}i", typeset(root.re, 4), typeset(root.im.abs(), 4))
    }
}

impl<'a> Sheet<'a> {
    pub fn new(context: &'a Context<'a>, index: usize, view: &'a View) -> Self {
        Self {
            context,
            view,
            index,
            figure: Figure {
                plot: view.plot.clone(),
                ..Figure::new(view.plot.name())
            },
            abscissa: None,
            opacity: 1.0,
            is_fixed: [false; 2],
        }
    }

    pub fn problem(&self) -> &'a Problem {
        &self.context.problem
    }

    /// The column that a view of one quantity shows.
    pub fn column(&self) -> usize {
        self.context
            .model()
            .column(&self.view.variable)
            .unwrap_or(0)
    }

    /// Like [`Self::column`], where a `show` will not do.
    pub fn variable(&self) -> usize {
        self.context
            .model()
            .variable(&self.view.variable)
            .unwrap_or(0)
    }

    /// A name with its meaning.
    pub fn described(&self, name: &str) -> String {
        let model = self.context.model();
        let of_show = || {
            model
                .shown()
                .find(|show| show.name == name)
                .map(|show| &show.meaning)
        };
        match model
            .quantity(name)
            .map(|index| &model.quantities[index].meaning)
            .or_else(of_show)
        {
            Some(meaning) if !meaning.is_empty() => format!("{name}  ({meaning})"),
            _ => name.to_owned(),
        }
    }

    pub fn is_log(&self, axis: usize) -> bool {
        self.view.axis(axis).log == Some(true)
    }

    /// Fixes an axis to the view's own range, or else to `natural`. An axis that is left alone fits the main marks.
    pub fn axis(&mut self, axis: usize, natural: Scale) -> Scale {
        let setting = self.view.axis(axis);
        let (log, (low, high)) = (
            setting.log.unwrap_or(natural.log),
            setting.range.unwrap_or(natural.range()),
        );
        let low = if log && low <= 0.0 && high > 0.0 {
            1e-4 * high
        } else {
            low
        };
        (self.figure.scales[axis], self.is_fixed[axis]) = (Scale::new((low, high), log), true);
        self.figure.scales[axis]
    }

    /// A variable's range, with a margin that keeps marks on its ends whole.
    pub fn variable_scale(&self, variable: usize, axis: usize) -> Scale {
        let scale = Scale::new(
            self.context.ranges()[variable],
            self.context.model().variables()[variable].log,
        );
        if self.is_log(axis) {
            scale
        } else {
            scale.part(-0.02, 1.02)
        }
    }

    /// Makes an axis a parameter's, with a cursor that is its slider.
    pub fn cursor_axis(&mut self, quantity: usize, natural: Scale) -> Scale {
        let value = self.problem().values()[quantity];
        self.figure.labels[0] = self.described(self.problem().name(quantity));
        self.figure.handles.push(Handle {
            position: [Some(value), None],
            quantities: [Some(quantity), None],
            start: None,
        });
        self.figure.click = Click::Sets([Some(quantity), None]);
        self.axis(0, natural)
    }

    /// Adds a layer to the legend and says whether it is shown.
    pub fn offers(&mut self, name: &str, by_default: bool, pen: Pen) -> bool {
        let is_shown = self.view.layers.get(name).copied().unwrap_or(by_default);
        let known = self
            .figure
            .layers
            .iter()
            .position(|layer| layer.name == name)
            .unwrap_or_else(|| {
                self.figure.layers.push(Layer {
                    name: name.to_owned(),
                    is_shown,
                    pen,
                    symbol: None,
                    is_area: false,
                });
                self.figure.layers.len() - 1
            });
        self.figure.layers[known].is_shown
    }

    pub fn offers_area(&mut self, name: &str, by_default: bool, pen: Pen) -> bool {
        let is_shown = self.offers(name, by_default, pen);
        self.figure
            .layers
            .iter_mut()
            .filter(|layer| layer.name == name)
            .for_each(|layer| layer.is_area = true);
        is_shown
    }

    fn add(&mut self, name: &str, pen: Pen, shape: Shape, is_subject: bool) -> bool {
        let is_new = self.figure.layers.iter().all(|layer| layer.name != name);
        let is_shown = name.is_empty() || self.offers(name, true, pen);
        let layer = self
            .figure
            .layers
            .iter()
            .position(|layer| layer.name == name);
        if let (Some(layer), Shape::Dots(_, symbol), true) = (layer, &shape, is_new) {
            self.figure.layers[layer].symbol = Some(*symbol);
        }
        self.figure.marks.extend(is_shown.then(|| Mark {
            layer,
            pen: pen.faded(self.opacity),
            shape,
            is_subject,
        }));
        is_shown
    }

    /// Draws in a layer, or with an empty name outside the legend. False if the layer is hidden.
    pub fn draw(&mut self, layer: &str, pen: Pen, shape: Shape) -> bool {
        self.add(layer, pen, shape, false)
    }

    /// Like [`Self::draw`], for what the view is about.
    pub fn subject(&mut self, layer: &str, pen: Pen, shape: Shape) -> bool {
        self.add(layer, pen, shape, true)
    }

    pub fn spot(
        &mut self,
        layer: &str,
        pen: Pen,
        symbol: Symbol,
        point: Point,
        text: String,
    ) -> bool {
        let is_shown = self.draw(layer, pen, Shape::Dots(vec![point], symbol));
        self.figure
            .spots
            .extend(is_shown.then_some(Spot { point, text }));
        is_shown
    }

    /// Takes note of slow work's progress and faults, and dims the marks that follow if its result is stale.
    pub fn receive<T>(&mut self, latest: Latest<T>) -> Option<Arc<T>> {
        if let Some(share) = latest.progress {
            self.figure.progress =
                Some(self.figure.progress.map_or(share, |other| other.min(share)));
        }
        self.figure.faults.extend(latest.fault);
        self.dim_if(latest.is_stale);
        latest.value
    }

    pub fn dim_if(&mut self, is_stale: bool) {
        self.opacity = if is_stale { STALE_OPACITY } else { 1.0 };
    }

    pub fn report(&mut self, orbit: &Orbit, label: Option<&String>) {
        let fault = orbit
            .failure
            .as_ref()
            .map(|failure| match (failure.cause, label) {
                (Cause::Cancelled, _) => "the orbit is still being computed".to_owned(),
                (_, Some(label)) => format!("{label}: {failure}"),
                (_, None) => format!("the solution stops: {failure}"),
            });
        self.figure.faults.extend(
            fault.filter(|fault| {
                self.figure.faults.len() < 2 && !self.figure.faults.contains(fault)
            }),
        );
    }

    /// The scene's orbits, with their failures reported.
    pub fn runs(&mut self) -> Result<Vec<Run>, String> {
        let runs = self.context.runs()?;
        runs.iter()
            .rev()
            .filter(|run| run.start.is_none())
            .for_each(|run| self.report(&run.orbit, run.label.as_ref()));
        Ok(runs)
    }

    pub fn track(
        &mut self,
        orbit: &Arc<Orbit>,
        ink: Ink,
        place: impl Fn(&Orbit, f64) -> Option<Point> + Send + Sync + 'static,
    ) {
        let own = orbit.clone();
        self.figure.tracks.push(Track {
            name: String::new(),
            orbit: orbit.clone(),
            ink,
            place: Arc::new(move |time| place(&own, time)),
        });
    }

    pub fn equilibrium(&mut self, equilibrium: &Equilibrium, point: Point) {
        let model = self.context.model();
        let (layer, roots) = if model.is_discrete() {
            ("Fixed points", "Multipliers")
        } else {
            (
                "Equilibria",
                if model.has_lags {
                    "Rightmost roots"
                } else {
                    "Eigenvalues"
                },
            )
        };
        let leading: Vec<String> = equilibrium
            .roots
            .iter()
            .filter(|root| root.im >= 0.0)
            .take(3)
            .map(|&root| complex(root))
            .collect();
        let text = format!(
            "{} at {}\n{roots}: {}",
            capitalized(equilibrium.kind),
            status::of_state(model, &equilibrium.state, 7),
            leading.join(", ")
        );
        let symbol = if equilibrium.is_stable {
            Symbol::Disc
        } else if equilibrium.is_saddle() {
            Symbol::Crossed
        } else {
            Symbol::Ring
        };
        self.draw(
            layer,
            Pen::new(Ink::Text, 4.0),
            Shape::Dots(Vec::new(), Symbol::Disc),
        );
        self.spot(layer, Pen::new(Ink::Text, 5.2), symbol, point, text);
    }

    /// Says what becomes of the variables that are no axes. `if_held` is for those that no total ties to the axes.
    pub fn remark_on(&mut self, slice: &Slice, if_held: &str) {
        let (model, start) = (self.context.model(), self.problem().start());
        let point = vec![0.0; slice.axes.len()];
        let names: Vec<String> = slice
            .followers(&point)
            .map(|(variable, _)| model.variable_name(variable).to_owned())
            .collect();
        if !names.is_empty() {
            let totals: Vec<String> = self
                .context
                .totals
                .shared()
                .take(3)
                .map(|total| total.equation(model, start))
                .collect();
            let verb = if names.len() == 1 {
                "follows"
            } else {
                "follow"
            };
            self.figure.remarks.push(format!(
                "{} {verb} from {}.",
                listed(&names),
                listed(&totals)
            ));
        }
        if !slice.is_whole {
            self.figure.remarks.push(if_held.to_owned());
        }
    }

    /// A start that can be dragged along the axes that have a variable.
    pub fn start(&mut self, point: Point, variables: [Option<usize>; 2], start: Option<usize>) {
        let quantities = variables
            .map(|variable| variable.map(|variable| self.context.model().param_count + variable));
        self.draw(
            "",
            Pen::new(Ink::Accent, if start.is_some() { 4.2 } else { 5.4 }),
            Shape::Dots(vec![point], Symbol::Square),
        );
        self.figure.handles.push(Handle {
            position: point.map(Some),
            quantities,
            start,
        });
    }

    /// The data of one variable against another, or against time.
    pub fn data(&mut self, x: Option<&str>, y: &str, ink: Ink) {
        let Some(data) = &self.context.scene.data else {
            return;
        };
        let series = |name: &str| {
            data.series
                .iter()
                .find(|series| crate::language::canonical(&series.variable) == name)
        };
        let (Some(heights), across) = (series(y), x.map(series)) else {
            return;
        };
        if matches!(across, Some(None)) {
            return;
        }
        // The first row falls on the start of the run.
        let origin = self.context.model().clock.origin;
        // Thinned once to the data's own extent, so that a million rows cost nothing during a drag.
        let key = (
            "data",
            Arc::as_ptr(&data.table) as usize,
            origin.to_bits(),
            format!(
                "{:?}",
                (
                    data.time,
                    data.offset,
                    data.time_scale,
                    heights,
                    across,
                    self.view.x,
                    self.view.y.log
                )
            ),
        );
        let points = self.context.memo(key, || {
            let xs: Vec<f64> = across.flatten().map_or_else(
                || data.times().map(|time| origin + time).collect(),
                |series| data.values(series).collect(),
            );
            let points: Vec<Point> = xs
                .into_iter()
                .zip(data.values(heights))
                .map(|(x, y)| [x, y])
                .collect();
            let mut scales = [0, 1].map(|axis| {
                fitted_scale(points.iter().map(|point| point[axis]), self.is_log(axis))
            });
            scales[0] = if self.is_fixed[0] && self.view.x.range.is_some() {
                self.figure.scales[0]
            } else {
                scales[0]
            };
            (thin::dots(scales, points), data.table.clone())
        });
        let (radius, symbol) = if points.0.len() > 1500 {
            (1.2, Symbol::Square)
        } else {
            (3.0, Symbol::Ring)
        };
        self.subject(
            &if x.is_some() {
                "Data".to_owned()
            } else {
                format!("{y} data")
            },
            Pen::new(ink, radius),
            Shape::Dots(points.0.clone(), symbol),
        );
    }

    fn guide(&mut self, index: usize, guide: &Guide) -> Drawn {
        let (context, problem) = (self.context, self.problem());
        let pen =
            Pen::new(Ink::Series(context.model().dimension() + 1 + index), 1.3).dash(Dash::Dotted);
        match guide {
            Guide::Curve(label, formula) => {
                let function = problem.system.formula(formula)?;
                let state = [
                    problem.start(),
                    &vec![f64::NAN; context.model().seasonal.len()],
                ]
                .concat();
                let [x, y] = self.figure.scales;
                // A formula's input is the elapsed time.
                let origin = if self.abscissa.is_none() {
                    context.model().clock.origin
                } else {
                    0.0
                };
                self.draw(
                    label,
                    pen,
                    Shape::Line(curve::sample(x, Some(y), |xs| {
                        let inputs: Vec<f64> = xs.iter().map(|x| x - origin).collect();
                        curve::along(&function, 0, problem, &state, self.abscissa, &inputs)
                    })),
                );
            }
            Guide::Span(label, from, to) => {
                let (from, to) = (context.constant(from)?, context.constant(to)?);
                let shade = Pen::new(Ink::Muted, 1.0).faded(if index.is_multiple_of(2) {
                    0.13
                } else {
                    0.06
                });
                self.draw(
                    "",
                    shade,
                    Shape::Region([from, f64::NEG_INFINITY], [to, f64::INFINITY]),
                );
                self.draw(
                    "",
                    Pen::new(Ink::Muted, 1.0),
                    Shape::Label(
                        [from.max(self.figure.scales[0].low), f64::INFINITY],
                        label.clone(),
                    ),
                );
            }
            Guide::Rectangle(label, x, y) => {
                let (x, y) = (context.constant(x)?.max(0.0), context.constant(y)?.max(0.0));
                self.draw(
                    label,
                    pen,
                    Shape::Line(vec![[0.0, 0.0], [x, 0.0], [x, y], [0.0, y], [0.0, 0.0]]),
                );
                self.draw(label, pen.faded(0.08), Shape::Region([0.0; 2], [x, y]));
            }
        }
        Ok(())
    }

    /// The extent of the main marks along an axis; vertically, of those that the horizontal axis shows.
    pub fn extent(&self, axis: usize) -> Range {
        let points = self.figure.subject_points();
        let in_sight = self.figure.scales[0].part(-0.02, 1.02);
        let seen =
            points.filter(|point| axis == 0 || !self.is_fixed[0] || in_sight.contains(point[0]));
        range_of(
            seen.map(|point| point[axis])
                .filter(|&value| value > 0.0 || !self.is_log(axis)),
        )
    }

    /// Fits the axes that are not yet fixed.
    pub fn fit(&mut self) {
        for axis in 0..2 {
            if !self.is_fixed[axis] {
                let (low, high) = self.extent(axis);
                self.axis(
                    axis,
                    fitted_scale([low, high].into_iter(), self.is_log(axis)),
                );
            }
        }
    }

    pub fn finish(mut self, drawn: Drawn) -> Figure {
        self.fit();
        self.opacity = 1.0;
        let guided = drawn.and_then(|()| {
            self.view
                .guides
                .iter()
                .enumerate()
                .try_for_each(|(index, guide)| self.guide(index, guide))
        });
        self.figure.faults.extend(guided.err());
        for handle in self.figure.handles.clone() {
            if let [Some(value), None] = handle.position {
                self.draw("", Pen::new(Ink::Accent, 1.6), Shape::Rule(0, value));
            }
        }
        let scales = self.figure.scales;
        for mark in &mut self.figure.marks {
            match &mut mark.shape {
                Shape::Line(points) | Shape::Path(points) => {
                    *points = thin::line(scales, std::mem::take(points))
                }
                Shape::Dots(points, _) => *points = thin::dots(scales, std::mem::take(points)),
                _ => {}
            }
        }
        self.figure
    }
}

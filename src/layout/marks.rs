//! Paints a figure's marks inside its plot, and the signs that say where they leave it.

use std::sync::Arc;

use super::clip;
use super::drawing::{Pixel, Primitive, Rect, distance};
use super::frame::Frame;
use super::hatching;
use super::painter::Painter;
use crate::analyze::Point;
use crate::figure::{Figure, Ink, Mark, Pen, Raster, Shape, Symbol};

/// In widths of their pen. Arrows that stand closer merge into a mat.
const LEAST_ARROW_GAP: f32 = 12.0;
/// A plot of fewer gaps than this each way has no room for all the arrows of a direction field.
const GAPS_FOR_ALL_ARROWS: f32 = 20.0;
const MOST_ARROWHEADS: usize = 9;
/// An image that a zoom has made wider than this many pixels is left out.
const WIDEST_IMAGE: f32 = 1e5;
/// A curve that leaves the plot by no more pixels than this gets no sign.
const UNNOTICED_EXCURSION: f32 = 1.5;

pub struct MarkPainter<'a> {
    pub painter: &'a mut Painter,
    pub frame: Frame,
}

impl MarkPainter<'_> {
    /// All marks but the labels.
    pub fn shapes(&mut self, figure: &Figure) {
        for mark in &figure.marks {
            self.shape(mark);
        }
    }

    /// A small triangle on each side of the plot that the main curves pass.
    pub fn off_screen_signs(&mut self, figure: &Figure) {
        const LEFT_RIGHT_UP_DOWN: [Pixel; 4] = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]];

        let inner = self.frame.plot.shrunk(7.0);
        let excursions = self.farthest_excursions(figure);
        for (excursion, direction) in excursions.into_iter().zip(LEFT_RIGHT_UP_DOWN) {
            if let Some(pixel) = excursion {
                let [x, y] = inner.nearest(pixel);
                let tip = [x + 6.0 * direction[0], y + 6.0 * direction[1]];
                let pen = Pen::new(Ink::Warning, 1.0);
                self.painter.arrowhead(tip, direction, 11.0, pen);
            }
        }
    }

    /// The point that lies farthest beyond the left, the right, the top and the bottom.
    fn farthest_excursions(&self, figure: &Figure) -> [Option<Pixel>; 4] {
        let plot = self.frame.plot;
        let to_page = self.frame.projection();
        // A graph is expected to go on to both sides, so only its height in view matters.
        let is_graph = figure.is_graph();
        let first_side = if is_graph { 2 } else { 0 };

        let mut distances = [UNNOTICED_EXCURSION; 4];
        let mut farthest = [None; 4];
        for &point in figure.subject_points() {
            let [x, y] = to_page(point).map(|coordinate| coordinate as f32);
            if plot.contains([x, y]) || (x + y).is_nan() {
                continue;
            }
            if is_graph && !(plot.left..=plot.right).contains(&x) {
                continue;
            }
            let beyond = [plot.left - x, x - plot.right, plot.top - y, y - plot.bottom];
            for side in first_side..4 {
                if beyond[side] > distances[side] {
                    distances[side] = beyond[side];
                    farthest[side] = Some([x, y]);
                }
            }
        }
        farthest
    }

    fn shape(&mut self, mark: &Mark) {
        let pen = mark.pen;
        match &mark.shape {
            Shape::Line(points) => self.lines(clip::stretches(self.frame, points), pen),
            Shape::Path(points) => {
                let stretches = clip::stretches(self.frame, points);
                self.arrowheads_along(&stretches, pen);
                self.lines(stretches, pen);
            }
            Shape::Dots(points, symbol) => self.dots(points, *symbol, pen),
            Shape::Arrows(arrows) => self.arrows(arrows, pen),
            Shape::Image(raster) => self.image(raster, pen),
            Shape::Rule(axis, value) => self.rule(*axis, *value, pen),
            Shape::Region(from, to) => self.region(*from, *to, pen),
            Shape::Label(..) => {}
        }
    }

    fn lines(&mut self, stretches: Vec<Vec<Pixel>>, pen: Pen) {
        for stretch in stretches {
            self.painter.line(stretch, pen);
        }
    }

    /// At even steps of length, except where one would crowd another, as on a cycle's later turns.
    fn arrowheads_along(&mut self, stretches: &[Vec<Pixel>], pen: Pen) {
        let spacing = 0.3 * self.frame.plot.shorter_side().max(150.0);
        let reach = 4.0 * self.painter.style.weight;
        let least_gap = 0.6 * spacing;
        let mut placed: Vec<Pixel> = Vec::new();
        let mut due = 0.4 * spacing;

        for pair in stretches.iter().flat_map(|stretch| stretch.windows(2)) {
            let length = distance(pair[0], pair[1]);
            while due < length && placed.len() < MOST_ARROWHEADS {
                let direction = [0, 1].map(|axis| (pair[1][axis] - pair[0][axis]) / length);
                let at = [0, 1].map(|axis| pair[0][axis] + due * direction[axis]);
                if placed.iter().all(|&other| distance(other, at) > least_gap) {
                    let tip = [0, 1].map(|axis| at[axis] + reach * direction[axis]);
                    self.painter.arrowhead(tip, direction, 9.0, pen);
                    placed.push(at);
                }
                due += spacing;
            }
            due -= length;
        }
    }

    fn dots(&mut self, points: &[Point], symbol: Symbol, pen: Pen) {
        let in_sight = self.frame.plot.shrunk(-3.0);
        for &point in points {
            let at = self.frame.pixel(point);
            if in_sight.contains(at) {
                self.painter.symbol(at, symbol, pen);
            }
        }
    }

    fn arrows(&mut self, arrows: &[(Point, Point)], pen: Pen) {
        let gap = LEAST_ARROW_GAP * pen.width * self.painter.style.weight;
        let is_crowded = self.frame.plot.shorter_side() < GAPS_FOR_ALL_ARROWS * gap;
        let mut drawn: Vec<Pixel> = Vec::new();
        for &(point, rates) in arrows {
            let [x, y] = self.frame.pixel(point);
            let is_apart = |other: &Pixel| (other[0] - x).abs().max((other[1] - y).abs()) >= gap;
            if !is_crowded || drawn.iter().all(is_apart) {
                drawn.push([x, y]);
                self.arrow(point, rates, pen);
            }
        }
    }

    fn arrow(&mut self, point: Point, rates: Point, pen: Pen) {
        let Frame { plot, scales } = self.frame;
        let pixels_per_time = |axis: usize, side: f32| {
            let scale = scales[axis];
            let units_per_side = if scale.log {
                point[axis] * (scale.high / scale.low).ln()
            } else {
                scale.high - scale.low
            };
            f64::from(side) * rates[axis] / units_per_side
        };
        let dx = pixels_per_time(0, plot.width());
        let dy = -pixels_per_time(1, plot.height());
        let speed = dx.hypot(dy);
        let at = self.frame.pixel(point);
        if !speed.is_normal() || !plot.contains(at) {
            return;
        }

        let direction = [dx, dy].map(|part| (part / speed) as f32);
        let width = pen.width * self.painter.style.weight;
        let half = width * (plot.shorter_side() / 60.0).clamp(4.5, 8.0);
        let along = |length: f32| [0, 1].map(|axis| at[axis] + length * direction[axis]);
        let shaft = vec![along(-half), along(half - 4.0 * width)];
        self.painter.line(shaft, pen);
        self.painter
            .arrowhead(along(half), direction, 4.6 * pen.width, pen);
    }

    fn image(&mut self, raster: &Arc<Raster>, pen: Pen) {
        let [x, y] = raster.scales;
        let [left, top] = self.frame.pixel([x.low, y.high]);
        let [right, bottom] = self.frame.pixel([x.high, y.low]);
        let rect = Rect {
            left,
            top,
            right,
            bottom,
        };

        // An image can be stretched, but not bent from a linear axis to a logarithmic one.
        let suits_axes = [x.log, y.log] == self.frame.scales.map(|scale| scale.log);
        if suits_axes && rect.width().max(rect.height()) < WIDEST_IMAGE {
            self.painter.primitives.push(Primitive::Image {
                rect,
                raster: raster.clone(),
                opacity: pen.opacity,
            });
            if self.painter.style.is_grey {
                hatching::paint_raster(self.painter, raster, rect, self.frame.plot);
            }
        }
    }

    fn rule(&mut self, axis: usize, value: f64, pen: Pen) {
        let plot = self.frame.plot;
        let [x, y] = self.bounded([value; 2]);
        let ends = if axis == 0 {
            vec![[x, plot.top], [x, plot.bottom]]
        } else {
            vec![[plot.left, y], [plot.right, y]]
        };
        self.painter.line(ends, pen);
    }

    fn region(&mut self, from: Point, to: Point, pen: Pen) {
        let [left, bottom] = self.bounded(from);
        let [right, top] = self.bounded(to);
        let rect = Rect {
            left,
            top,
            right,
            bottom,
        };
        self.painter.fill(rect, pen);
    }

    fn bounded(&self, point: Point) -> Pixel {
        clip::bounds(self.frame.plot).nearest(self.frame.pixel(point))
    }
}

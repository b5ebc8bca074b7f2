//! Turns marks into primitives within one plot.

use super::drawing::{Pixel, Primitive, Rect, Style, fitted, text_width};
use super::layout::Frame;
use super::marks::{Dash, Ink, Mark, Pen, Shape, Symbol};
use super::polyline::{Polyline, distance};
use crate::analyze::Point;

/// Far enough outside that a clipped line's end is never seen, near enough for single precision.
const MARGIN: f32 = 20.0;
const LEAST_ARROW_GAP: f32 = 12.0;

pub struct Painter {
    pub frame: Frame,
    pub style: Style,
    pub primitives: Vec<Primitive>,
    pub labels: Vec<Rect>,
}

/// The part of a segment inside a rectangle, as shares of its length (Liang and Barsky).
fn clip(from: Point, to: Point, rect: Rect) -> Option<(f64, f64)> {
    let (mut enters, mut leaves) = (0.0f64, 1.0f64);
    for (axis, low, high) in [
        (0, f64::from(rect.left), f64::from(rect.right)),
        (1, rect.top.into(), rect.bottom.into()),
    ] {
        let change = to[axis] - from[axis];
        let (a, b) = ((low - from[axis]) / change, (high - from[axis]) / change);
        if change != 0.0 {
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if from[axis] < low || from[axis] > high {
            return None;
        }
    }
    (enters <= leaves).then_some((enters, leaves))
}

impl Painter {
    pub fn line(&mut self, points: Vec<Pixel>, pen: Pen) {
        let width = pen.width * self.style.weight;
        let dash = match pen.dash {
            Dash::Solid => None,
            Dash::Dashed => Some([2.0 * width + 3.0, width + 2.5]),
            Dash::Dotted => Some([width + 0.6, width + 1.0]),
        };
        self.primitives.push(Primitive::Line {
            points,
            width,
            colour: self.style.colour(pen),
            dash,
        });
    }

    pub fn text(&mut self, at: Pixel, anchor: f32, size: f32, pen: Pen, text: String) {
        self.primitives.push(Primitive::Text {
            at,
            anchor,
            size,
            colour: self.style.colour(pen),
            text,
            is_upright: true,
        });
    }

    /// Text from `at` rightward, on a patch of the background so that curves do not cross it.
    pub fn backed_text(&mut self, at: Pixel, size: f32, pen: Pen, text: String) {
        let [red, green, blue, _] = self.style.background();
        let patch = Rect {
            left: at[0] - 2.0,
            top: at[1] - 0.62 * size,
            right: at[0] + text_width(&text, size) + 2.0,
            bottom: at[1] + 0.62 * size,
        };
        self.primitives.push(Primitive::Polygon {
            points: patch.corners(),
            colour: [red, green, blue, 215],
        });
        self.text(at, 0.0, size, pen, text);
    }

    pub fn symbol(&mut self, centre: Pixel, symbol: Symbol, pen: Pen) {
        let (radius, colour, background) = (
            pen.width * self.style.weight,
            self.style.colour(pen),
            self.style.background(),
        );
        let [x, y] = centre;
        let halo = (if pen.width > 3.0 { 1.0 } else { 0.0 }, background);
        let outline = ((0.36 * radius).max(0.9), colour);
        match symbol {
            Symbol::Disc => self.primitives.push(Primitive::Circle {
                centre,
                radius,
                fill: colour,
                outline: halo,
            }),
            Symbol::Ring | Symbol::Crossed => self.primitives.push(Primitive::Circle {
                centre,
                radius: 0.85 * radius,
                fill: background,
                outline,
            }),
            Symbol::Diamond | Symbol::Square => {
                for (reach, colour) in [(radius + 1.2 * halo.0, background), (radius, colour)] {
                    let diamond = vec![
                        [x, y - 1.2 * reach],
                        [x + 1.2 * reach, y],
                        [x, y + 1.2 * reach],
                        [x - 1.2 * reach, y],
                    ];
                    let square = Rect {
                        left: x,
                        top: y,
                        right: x,
                        bottom: y,
                    }
                    .shrunk(-0.8 * reach)
                    .corners();
                    self.primitives.push(Primitive::Polygon {
                        points: if symbol == Symbol::Diamond {
                            diamond
                        } else {
                            square
                        },
                        colour,
                    });
                }
            }
        }
        for slope in [0.6 * radius, -0.6 * radius]
            .into_iter()
            .filter(|_| symbol == Symbol::Crossed)
        {
            self.line(
                vec![[x - 0.6 * radius, y - slope], [x + 0.6 * radius, y + slope]],
                Pen {
                    width: 1.1,
                    dash: Dash::Solid,
                    ..pen
                },
            );
        }
    }

    /// `direction` has unit length.
    fn arrowhead(&mut self, [x, y]: Pixel, [dx, dy]: Pixel, size: f32, pen: Pen) {
        let (length, half) = (size * self.style.weight, 0.42 * size * self.style.weight);
        let back = [x - length * dx, y - length * dy];
        let points = vec![
            [x, y],
            [back[0] - half * dy, back[1] + half * dx],
            [back[0] + half * dy, back[1] - half * dx],
        ];
        self.primitives.push(Primitive::Polygon {
            points,
            colour: self.style.colour(pen),
        });
    }

    /// The visible stretches of a curve, without points that add nothing at this size.
    fn stretches(&self, points: &[Point]) -> Vec<Vec<Pixel>> {
        let (bounds, to_pixel) = (self.frame.plot.shrunk(-MARGIN), self.frame.projection());
        let mut stretches: Vec<Polyline> = Vec::new();
        let (mut previous, mut is_open) = ([f64::NAN; 2], false);
        for point in points.iter().map(|&point| to_pixel(point)) {
            let (from, rounded) = (
                std::mem::replace(&mut previous, point),
                point.map(|at| at as f32),
            );
            if let Some(stretch) = stretches
                .last_mut()
                .filter(|_| is_open && bounds.contains(rounded))
            {
                stretch.extend_to(rounded);
                continue;
            }
            let Some((enters, leaves)) = (!(from[0] + from[1] + point[0] + point[1]).is_nan())
                .then(|| clip(from, point, bounds))
                .flatten()
            else {
                is_open = false;
                continue;
            };
            let at = |share: f64| {
                [0, 1].map(|axis| (from[axis] + share * (point[axis] - from[axis])) as f32)
            };
            stretches.extend((!is_open).then(|| Polyline::from(at(enters))));
            stretches
                .last_mut()
                .into_iter()
                .for_each(|stretch| stretch.extend_to(at(leaves)));
            is_open = leaves == 1.0;
        }
        stretches
            .into_iter()
            .map(|stretch| stretch.points)
            .collect()
    }

    fn arrows_along(&mut self, stretches: &[Vec<Pixel>], pen: Pen) {
        let spacing = 0.3
            * self
                .frame
                .plot
                .width()
                .min(self.frame.plot.height())
                .max(150.0);
        let (mut placed, mut due): (Vec<Pixel>, f32) = (Vec::new(), 0.4 * spacing);
        for pair in stretches.iter().flat_map(|stretch| stretch.windows(2)) {
            let length = distance(pair[0], pair[1]);
            while due < length && placed.len() < 9 {
                let direction = [0, 1].map(|axis| (pair[1][axis] - pair[0][axis]) / length);
                let tip = [0, 1].map(|axis| pair[0][axis] + due * direction[axis]);
                if placed
                    .iter()
                    .all(|&other| distance(other, tip) > 0.6 * spacing)
                {
                    self.arrowhead(
                        [tip[0] + 4.0 * direction[0], tip[1] + 4.0 * direction[1]],
                        direction,
                        9.0,
                        pen,
                    );
                    placed.push(tip);
                }
                due += spacing;
            }
            due -= length;
        }
    }

    pub fn mark(&mut self, mark: &Mark) {
        let (frame, pen, plot) = (self.frame, mark.pen, self.frame.plot);
        let bounded = |point: Point| {
            let [x, y] = frame.pixel(point);
            [
                x.max(plot.left - MARGIN).min(plot.right + MARGIN),
                y.max(plot.top - MARGIN).min(plot.bottom + MARGIN),
            ]
        };
        match &mark.shape {
            Shape::Line(points) | Shape::Path(points) => {
                let stretches = self.stretches(points);
                if matches!(mark.shape, Shape::Path(_)) {
                    self.arrows_along(&stretches, pen);
                }
                stretches
                    .into_iter()
                    .for_each(|stretch| self.line(stretch, pen));
            }
            Shape::Dots(points, symbol) => {
                points
                    .iter()
                    .map(|&point| frame.pixel(point))
                    .filter(|&at| plot.shrunk(-3.0).contains(at))
                    .for_each(|at| self.symbol(at, *symbol, pen));
            }
            Shape::Arrows(arrows) => {
                // In a small plot they would merge into a mat, so there some are left out.
                let (mut drawn, gap): (Vec<Pixel>, f32) = (Vec::new(), LEAST_ARROW_GAP * pen.width);
                let is_small = plot.width().min(plot.height()) < 20.0 * gap;
                for &(point, rates) in arrows {
                    let at = frame.pixel(point);
                    if !is_small
                        || drawn.iter().all(|other| {
                            (other[0] - at[0]).abs().max((other[1] - at[1]).abs()) >= gap
                        })
                    {
                        drawn.push(at);
                        self.arrow(point, rates, pen);
                    }
                }
            }
            Shape::Image(raster) => {
                let ([left, top], [right, bottom]) = (
                    frame.pixel([raster.scales[0].low, raster.scales[1].high]),
                    frame.pixel([raster.scales[0].high, raster.scales[1].low]),
                );
                let rect = Rect {
                    left,
                    top,
                    right,
                    bottom,
                };
                if (0..2).all(|axis| raster.scales[axis].log == frame.scales[axis].log)
                    && rect.width().max(rect.height()) < 1e5
                {
                    self.primitives.push(Primitive::Image {
                        rect,
                        raster: raster.clone(),
                        opacity: pen.opacity,
                    });
                }
            }
            Shape::Rule(axis, value) => {
                let [x, y] = bounded([*value; 2]);
                self.line(
                    if *axis == 0 {
                        vec![[x, plot.top], [x, plot.bottom]]
                    } else {
                        vec![[plot.left, y], [plot.right, y]]
                    },
                    pen,
                );
            }
            Shape::Region(from, to) => {
                let ([left, bottom], [right, top]) = (bounded(*from), bounded(*to));
                self.primitives.push(Primitive::Polygon {
                    points: Rect {
                        left,
                        top,
                        right,
                        bottom,
                    }
                    .corners(),
                    colour: self.style.colour(pen),
                });
            }
            Shape::Label(point, text) => {
                let [x, y] = frame.pixel(*point);
                self.label(
                    [
                        x,
                        if point[1].is_infinite() {
                            plot.top + 1.8 * self.style.text_size
                        } else {
                            y
                        },
                    ],
                    text,
                    pen,
                );
            }
        }
    }

    fn arrow(&mut self, point: Point, rates: Point, pen: Pen) {
        let (plot, at) = (self.frame.plot, self.frame.pixel(point));
        let speed = |axis: usize, length: f32| {
            let scale = self.frame.scales[axis];
            f64::from(length) * rates[axis]
                / if scale.log {
                    point[axis] * (scale.high / scale.low).ln()
                } else {
                    scale.high - scale.low
                }
        };
        let (dx, dy) = (speed(0, plot.width()), -speed(1, plot.height()));
        if dx.hypot(dy).is_normal() && plot.contains(at) {
            let direction = [dx, dy].map(|part| (part / dx.hypot(dy)) as f32);
            let half = pen.width * (plot.width().min(plot.height()) / 60.0).clamp(4.0, 8.0);
            let along = |length: f32| [0, 1].map(|axis| at[axis] + length * direction[axis]);
            self.line(vec![along(-half), along(half - 4.0 * pen.width)], pen);
            self.arrowhead(along(half), direction, 4.6 * pen.width, pen);
        }
    }

    /// In the first free corner around its point; left out if there is none.
    fn label(&mut self, [x, y]: Pixel, text: &str, pen: Pen) {
        let (plot, size) = (self.frame.plot, 0.92 * self.style.text_size);
        let text = fitted(text, size, 0.7 * plot.width());
        let width = text_width(&text, size);
        let corners = [
            (7.0, -0.9),
            (7.0, 1.0),
            (-7.0 - width, -0.9),
            (-7.0 - width, 1.0),
        ];
        let mut places = corners.into_iter().map(|(dx, dy)| Rect {
            left: x + dx,
            right: x + dx + width,
            top: y + (dy - 0.6) * size,
            bottom: y + (dy + 0.6) * size,
        });
        let is_free = |place: &Rect| {
            place
                .corners()
                .into_iter()
                .all(|corner| plot.contains(corner))
                && !self.labels.iter().any(|other| other.overlaps(place))
        };
        if let Some(place) = places.find(is_free) {
            self.labels.push(place);
            self.backed_text(
                [place.left, (place.top + place.bottom) / 2.0],
                size,
                pen,
                text,
            );
        }
    }

    /// A small triangle on each side of the plot that the main curves pass.
    pub fn off_screen_signs<'a>(
        &mut self,
        points: impl Iterator<Item = &'a Point>,
        sides: [bool; 2],
    ) {
        let plot = self.frame.plot;
        let mut farthest = [(1.5f32, [0.0; 2]); 4];
        let to_pixel = self.frame.projection();
        let pixels = points.map(|&point| to_pixel(point).map(|at| at as f32));
        for [x, y] in pixels.filter(|&at| !plot.contains(at) && !(at[0] + at[1]).is_nan()) {
            let is_in_column = sides[0] || (plot.left..=plot.right).contains(&x);
            let beyond = [plot.left - x, x - plot.right, plot.top - y, y - plot.bottom];
            for side in (0..4).filter(|side| sides[side / 2] && is_in_column) {
                if beyond[side] > farthest[side].0 {
                    farthest[side] = (beyond[side], [x, y]);
                }
            }
        }
        for ((beyond, [x, y]), direction) in
            farthest
                .into_iter()
                .zip([[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]])
        {
            let inner = plot.shrunk(7.0);
            let tip = [
                x.max(inner.left).min(inner.right) + 6.0 * direction[0],
                y.max(inner.top).min(inner.bottom) + 6.0 * direction[1],
            ];
            if beyond > 1.5 {
                self.arrowhead(tip, direction, 11.0, Pen::new(Ink::Warning, 1.0));
            }
        }
    }
}

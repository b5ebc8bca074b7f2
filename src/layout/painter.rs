//! Collects primitives: turns pens, symbols and text into shapes with a style's colours and sizes.

use super::drawing::{Colour, Pixel, Primitive, Rect};
use super::hatching;
use super::style::Style;
use super::text::LINE_HEIGHT;
use crate::figure::{Dash, Ink, Pen, Symbol};

pub const TEXT: Pen = Pen::new(Ink::Text, 1.0);
pub const MUTED: Pen = Pen::new(Ink::Muted, 1.0);

/// A symbol of a larger radius gets a rim of the background, which sets it off from curves.
const LARGEST_WITHOUT_HALO: f32 = 3.0;
/// The patch behind a text lets curves show faintly.
const PATCH_OPACITY: u8 = 215;

/// Which part of a text lies at its place.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    pub fn share(self) -> f32 {
        match self {
            Anchor::Start => 0.0,
            Anchor::Middle => 0.5,
            Anchor::End => 1.0,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Lettering {
    Upright,
    Bold,
    /// Reading upward.
    Turned,
}

pub struct Painter {
    pub style: Style,
    pub primitives: Vec<Primitive>,
}

impl Painter {
    pub fn new(style: Style) -> Self {
        Self {
            style,
            primitives: Vec::new(),
        }
    }

    pub fn line(&mut self, points: Vec<Pixel>, pen: Pen) {
        let width = pen.width * self.style.weight;
        let in_pen_widths = |[times, plus]: [f32; 2]| times * width + plus * self.style.weight;
        let [dash, gap, dot, space] =
            [[2.0, 3.0], [1.0, 2.0], [1.0, 0.3], [1.0, 1.0]].map(in_pen_widths);
        let dash = match pen.dash {
            Dash::Solid => None,
            Dash::Dashed => Some([dash, gap, dash, gap]),
            Dash::Dotted => Some([dot, space, dot, space]),
            Dash::DotDashed => Some([1.7 * dash, space, dot, space]),
        };
        self.primitives.push(Primitive::Line {
            points,
            width,
            colour: self.style.colour(pen),
            dash,
        });
    }

    /// A line of the grid or the border, in a colour that is no ink.
    pub fn hairline(&mut self, points: Vec<Pixel>, colour: Colour) {
        self.primitives.push(Primitive::Line {
            points,
            width: self.style.weight.min(1.0),
            colour,
            dash: None,
        });
    }

    pub fn polygon(&mut self, points: Vec<Pixel>, colour: Colour) {
        self.primitives.push(Primitive::Polygon { points, colour });
    }

    pub fn fill(&mut self, rect: Rect, pen: Pen) {
        self.polygon(rect.corners(), self.style.colour(pen));
        if let Ink::Hatched(pattern) = pen.ink {
            hatching::paint(self, rect, pattern, |_| true);
        }
    }

    pub fn outline(&mut self, rect: Rect, pen: Pen) {
        let mut points = rect.corners();
        // One side more closes the first corner.
        points.extend([points[0], points[1]]);
        self.line(points, pen);
    }

    pub fn text(&mut self, at: Pixel, anchor: Anchor, size: f32, pen: Pen, text: String) {
        self.lettering(at, anchor, size, pen, text, Lettering::Upright);
    }

    pub fn lettering(
        &mut self,
        at: Pixel,
        anchor: Anchor,
        size: f32,
        pen: Pen,
        text: String,
        lettering: Lettering,
    ) {
        self.primitives.push(Primitive::Text {
            at,
            anchor: anchor.share(),
            size,
            colour: self.style.colour(pen),
            text,
            is_upright: lettering != Lettering::Turned,
            is_bold: lettering == Lettering::Bold,
        });
    }

    /// Lines of text from `top` down. Returns where they end.
    pub fn paragraph(
        &mut self,
        [x, top]: Pixel,
        anchor: Anchor,
        size: f32,
        pen: Pen,
        lines: Vec<String>,
    ) -> f32 {
        let mut bottom = top;
        for line in lines {
            self.text(
                [x, bottom + LINE_HEIGHT * size / 2.0],
                anchor,
                size,
                pen,
                line,
            );
            bottom += LINE_HEIGHT * size;
        }
        bottom
    }

    /// A patch of the background, so that curves do not cross what is written on it.
    pub fn patch(&mut self, rect: Rect) {
        let [red, green, blue, _] = self.style.background();
        self.polygon(rect.corners(), [red, green, blue, PATCH_OPACITY]);
    }

    /// The pen's width is the radius.
    pub fn symbol(&mut self, centre: Pixel, symbol: Symbol, pen: Pen) {
        match symbol {
            Symbol::Disc => self.disc(centre, pen),
            Symbol::Ring => self.ring(centre, pen),
            Symbol::Crossed => {
                self.ring(centre, pen);
                self.cross(centre, 0.6 * self.radius(pen), pen.width(1.1));
            }
            Symbol::Triangle => self.haloed_polygon(pen, |radius| triangle(centre, 1.3 * radius)),
            Symbol::Wedge => self.haloed_polygon(pen, |radius| triangle(centre, -1.3 * radius)),
            Symbol::HollowSquare => {
                self.symbol(centre, Symbol::Square, pen.width(1.2 * pen.width));
                let hole = Rect::around(centre, 0.55 * self.radius(pen));
                self.polygon(hole.corners(), self.style.background());
            }
            Symbol::Star => self.star(centre, pen),
            Symbol::Cross => self.cross(centre, self.radius(pen), pen.width(2.2)),
            Symbol::Diamond => self.haloed_polygon(pen, |radius| diamond(centre, 1.2 * radius)),
            Symbol::Square => {
                self.haloed_polygon(pen, |radius| Rect::around(centre, 0.8 * radius).corners());
            }
        }
    }

    /// `direction` has unit length.
    pub fn arrowhead(&mut self, tip: Pixel, direction: Pixel, size: f32, pen: Pen) {
        let [dx, dy] = direction;
        let length = size * self.style.weight;
        let half_width = 0.42 * size * self.style.weight;
        let [x, y] = [tip[0] - length * dx, tip[1] - length * dy];
        let points = vec![
            tip,
            [x - half_width * dy, y + half_width * dx],
            [x + half_width * dy, y - half_width * dx],
        ];
        self.polygon(points, self.style.colour(pen));
    }

    fn radius(&self, pen: Pen) -> f32 {
        pen.width * self.style.weight
    }

    fn disc(&mut self, centre: Pixel, pen: Pen) {
        self.primitives.push(Primitive::Circle {
            centre,
            radius: self.radius(pen),
            fill: self.style.colour(pen),
            outline: (halo_width(pen), self.style.background()),
        });
    }

    fn ring(&mut self, centre: Pixel, pen: Pen) {
        let radius = self.radius(pen);
        self.primitives.push(Primitive::Circle {
            centre,
            radius: 0.85 * radius,
            fill: self.style.background(),
            outline: (
                (0.36 * radius).max(0.9 * self.style.weight),
                self.style.colour(pen),
            ),
        });
    }

    fn cross(&mut self, [x, y]: Pixel, reach: f32, pen: Pen) {
        let pen = pen.dash(Dash::Solid);
        self.line(vec![[x - reach, y - reach], [x + reach, y + reach]], pen);
        self.line(vec![[x - reach, y + reach], [x + reach, y - reach]], pen);
    }

    /// Of two triangles, since a polygon must be convex.
    fn star(&mut self, centre: Pixel, pen: Pen) {
        let reach = 1.7 * self.radius(pen);
        let halo = (reach + 2.0 * halo_width(pen), self.style.background());
        for (reach, colour) in [halo, (reach, self.style.colour(pen))] {
            self.polygon(triangle(centre, reach), colour);
            self.polygon(triangle(centre, -reach), colour);
        }
    }

    /// `corners` gives the polygon of a radius.
    fn haloed_polygon(&mut self, pen: Pen, corners: impl Fn(f32) -> Vec<Pixel>) {
        let radius = self.radius(pen);
        let halo = corners(radius + 1.2 * halo_width(pen));
        self.polygon(halo, self.style.background());
        self.polygon(corners(radius), self.style.colour(pen));
    }
}

fn halo_width(pen: Pen) -> f32 {
    if pen.width > LARGEST_WITHOUT_HALO {
        1.0
    } else {
        0.0
    }
}

fn diamond([x, y]: Pixel, reach: f32) -> Vec<Pixel> {
    vec![
        [x, y - reach],
        [x + reach, y],
        [x, y + reach],
        [x - reach, y],
    ]
}

fn triangle([x, y]: Pixel, reach: f32) -> Vec<Pixel> {
    let half_base = 0.87 * reach;
    let base = y + reach / 2.0;
    vec![[x, y - reach], [x + half_base, base], [x - half_base, base]]
}

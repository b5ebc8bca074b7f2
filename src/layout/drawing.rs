//! Shapes and text on a page, ready for the window or a file.

use std::sync::Arc;

use super::text::text_width;
use crate::figure::Raster;

/// A place on the page, from its top left corner.
pub type Pixel = [f32; 2];
/// Red, green, blue and opacity, not premultiplied.
pub type Colour = [u8; 4];

pub fn distance(a: Pixel, b: Pixel) -> f32 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
    /// With its top left corner at the origin.
    pub fn of_size([width, height]: [f32; 2]) -> Self {
        Self {
            left: 0.0,
            top: 0.0,
            right: width,
            bottom: height,
        }
    }

    /// The square that reaches this far from its centre.
    pub fn around([x, y]: Pixel, reach: f32) -> Self {
        Self {
            left: x - reach,
            top: y - reach,
            right: x + reach,
            bottom: y + reach,
        }
    }

    pub fn at([left, top]: Pixel, [width, height]: [f32; 2]) -> Self {
        Self {
            left,
            top,
            right: left + width,
            bottom: top + height,
        }
    }

    pub fn centre(&self) -> Pixel {
        [
            (self.left + self.right) / 2.0,
            (self.top + self.bottom) / 2.0,
        ]
    }

    pub fn encloses(&self, other: &Rect) -> bool {
        self.contains([other.left, other.top]) && self.contains([other.right, other.bottom])
    }

    /// Moved by as little as brings it inside `bounds`.
    pub fn moved_into(&self, bounds: Rect) -> Self {
        let left = self.left.min(bounds.right - self.width()).max(bounds.left);
        let top = self.top.min(bounds.bottom - self.height()).max(bounds.top);
        Self::at([left, top], [self.width(), self.height()])
    }

    pub fn width(&self) -> f32 {
        self.right - self.left
    }

    pub fn height(&self) -> f32 {
        self.bottom - self.top
    }

    pub fn shorter_side(&self) -> f32 {
        self.width().min(self.height())
    }

    pub fn shrunk(&self, by: f32) -> Self {
        Self {
            left: self.left + by,
            top: self.top + by,
            right: self.right - by,
            bottom: self.bottom - by,
        }
    }

    pub fn contains(&self, [x, y]: Pixel) -> bool {
        self.left <= x && x <= self.right && self.top <= y && y <= self.bottom
    }

    /// The point of the rectangle that is nearest to a pixel.
    pub fn nearest(&self, [x, y]: Pixel) -> Pixel {
        [
            x.max(self.left).min(self.right),
            y.max(self.top).min(self.bottom),
        ]
    }

    pub fn overlaps(&self, other: &Rect) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn corners(&self) -> Vec<Pixel> {
        vec![
            [self.left, self.top],
            [self.right, self.top],
            [self.right, self.bottom],
            [self.left, self.bottom],
        ]
    }
}

#[derive(Clone)]
pub enum Primitive {
    /// The dash is the lengths that are drawn and skipped in turn.
    Line {
        points: Vec<Pixel>,
        width: f32,
        colour: Colour,
        dash: Option<[f32; 4]>,
    },
    /// Convex.
    Polygon { points: Vec<Pixel>, colour: Colour },
    Circle {
        centre: Pixel,
        radius: f32,
        fill: Colour,
        outline: (f32, Colour),
    },
    /// `anchor` is the share of the text's length that lies before `at`, which is halfway up the
    /// line.
    Text {
        at: Pixel,
        anchor: f32,
        size: f32,
        colour: Colour,
        text: String,
        is_upright: bool,
        is_bold: bool,
    },
    Image {
        rect: Rect,
        raster: Arc<Raster>,
        opacity: f32,
    },
}

impl Primitive {
    /// The words of a text, and the rectangle that they cover.
    pub fn text(&self) -> Option<(&str, Rect)> {
        let Primitive::Text {
            at: [x, y],
            anchor,
            size,
            text,
            is_upright,
            ..
        } = self
        else {
            return None;
        };
        let length = text_width(text, *size);
        let rect = if *is_upright {
            Rect::at([x - anchor * length, y - size / 2.0], [length, *size])
        } else {
            Rect::at(
                [x - size / 2.0, y - (1.0 - anchor) * length],
                [*size, length],
            )
        };
        Some((text, rect))
    }
}

#[derive(Clone, Default)]
pub struct Drawing {
    pub plot: Rect,
    /// Clipped to the plot.
    pub inside: Vec<Primitive>,
    /// Drawn afterwards.
    pub outside: Vec<Primitive>,
    /// Each entry of the legend, with the index of its layer.
    pub legend: Vec<(Rect, usize)>,
    /// The labels of points for which there was no room.
    pub unplaced: Vec<String>,
}

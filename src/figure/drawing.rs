//! Shapes and text in points on a page, ready for any backend, and the two themes.

use std::sync::{Arc, LazyLock};

use super::marks::{Ink, Pen, Raster};

pub type Pixel = [f32; 2];
/// Red, green, blue and opacity, not premultiplied.
pub type Colour = [u8; 4];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
    pub fn width(&self) -> f32 {
        self.right - self.left
    }

    pub fn height(&self) -> f32 {
        self.bottom - self.top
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
    /// The dash is the lengths drawn and skipped.
    Line {
        points: Vec<Pixel>,
        width: f32,
        colour: Colour,
        dash: Option<[f32; 2]>,
    },
    /// Convex.
    Polygon { points: Vec<Pixel>, colour: Colour },
    Circle {
        centre: Pixel,
        radius: f32,
        fill: Colour,
        outline: (f32, Colour),
    },
    /// `anchor` is the share of the text's length that lies before `at`; `at` is halfway up the line.
    Text {
        at: Pixel,
        anchor: f32,
        size: f32,
        colour: Colour,
        text: String,
        is_upright: bool,
    },
    Image {
        rect: Rect,
        raster: Arc<Raster>,
        opacity: f32,
    },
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
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub is_dark: bool,
    pub text_size: f32,
    /// Multiplies the widths of lines and the sizes of dots.
    pub weight: f32,
}

/// After Okabe and Ito, whose colours stay apart under the common kinds of colour blindness.
const SERIES: [[u32; 2]; 6] = [
    [0x0072b2, 0x56b4e9],
    [0xd55e00, 0xf5923e],
    [0x00855f, 0x2fc79b],
    [0xb0578a, 0xe29ac3],
    [0x9a7400, 0xd9c950],
    [0x5b52a8, 0xa9a1f0],
];

impl Style {
    pub const PAPER: Self = Self {
        is_dark: false,
        text_size: 12.0,
        weight: 1.0,
    };

    fn themed(&self, [light, dark]: [u32; 2]) -> Colour {
        let [_, red, green, blue] = (if self.is_dark { dark } else { light }).to_be_bytes();
        [red, green, blue, 255]
    }

    pub fn background(&self) -> Colour {
        self.themed([0xffffff, 0x15181d])
    }

    pub fn grid(&self) -> Colour {
        self.themed([0xeceef1, 0x23272e])
    }

    pub fn border(&self) -> Colour {
        self.themed([0xb4bac3, 0x454c57])
    }

    pub fn ink(&self, ink: Ink) -> Colour {
        match ink {
            Ink::Text => self.themed([0x1c2128, 0xe8ebef]),
            Ink::Muted => self.themed([0x5f6875, 0x9aa4b2]),
            Ink::Series(index) => self.themed(SERIES[index % SERIES.len()]),
            Ink::Cycle => self.themed([0xb8307c, 0xf08ac4]),
            Ink::Accent => self.themed([0x0b7a75, 0x45d0c3]),
            Ink::Warning => self.themed([0xb42318, 0xff8f84]),
            Ink::Heat(level) => {
                let colour = colorous::VIRIDIS.eval_rational(level.into(), 256);
                [colour.r, colour.g, colour.b, 255]
            }
        }
    }

    pub fn colour(&self, pen: Pen) -> Colour {
        let [red, green, blue, _] = self.ink(pen.ink);
        [red, green, blue, (255.0 * pen.opacity) as u8]
    }

    /// The bytes of an image, by rows from the top.
    pub fn rgba(&self, raster: &Raster) -> Vec<u8> {
        let mut last = (Ink::Text, self.ink(Ink::Text));
        let pixels = raster.pixels.chunks_exact(raster.size[0]).rev().flatten();
        let coloured = pixels.map(|&(ink, opacity)| {
            last = if ink == last.0 {
                last
            } else {
                (ink, self.ink(ink))
            };
            [last.1[0], last.1[1], last.1[2], opacity]
        });
        coloured.collect::<Vec<_>>().into_flattened()
    }
}

pub fn text_width(text: &str, size: f32) -> f32 {
    static FACE: LazyLock<Option<ttf_parser::Face>> =
        LazyLock::new(|| ttf_parser::Face::parse(dejavu::sans::regular(), 0).ok());
    let advance = |c: char| {
        FACE.as_ref().and_then(|face| {
            Some(
                f32::from(face.glyph_hor_advance(face.glyph_index(c)?)?)
                    / f32::from(face.units_per_em()),
            )
        })
    };
    size * text.chars().map(|c| advance(c).unwrap_or(0.6)).sum::<f32>()
}

/// `text` cut short with an ellipsis if it is wider than `width`.
pub fn fitted(text: &str, size: f32, width: f32) -> String {
    if text_width(text, size) <= width {
        return text.to_owned();
    }
    let mut used = size;
    let fits = |c: &char| {
        used += text_width(c.encode_utf8(&mut [0; 4]), size);
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

pub fn wrapped(text: &str, size: f32, width: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').take(400) {
        match lines
            .last_mut()
            .filter(|line| text_width(line, size) + text_width(word, size) + 0.4 * size <= width)
        {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(fitted(word, size, width)),
        }
    }
    lines
}

//! The light and the dark theme, which turn inks into colours or greys.

use super::drawing::Colour;
use crate::figure::{Ink, Pen, Raster};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub is_dark: bool,
    pub is_grey: bool,
    pub text_size: f32,
    /// Multiplies the widths of lines and the sizes of dots.
    pub weight: f32,
}

/// For the light and the dark theme. After Okabe and Ito, whose colours stay apart under the common
/// kinds of colour blindness.
const SERIES: [[u32; 2]; 6] = [
    [0x0072b2, 0x56b4e9],
    [0xd55e00, 0xf5923e],
    [0x00855f, 0x2fc79b],
    [0xb0578a, 0xe29ac3],
    [0x9a7400, 0xd9c950],
    [0x5b52a8, 0xa9a1f0],
];

/// The colour scale in grey stops short of the background and of the curves above it.
const LIGHTEST_HEAT: f32 = 0.08;
const HEAT_RANGE: f32 = 0.87;

impl Style {
    pub const PAPER: Self = Self {
        is_dark: false,
        is_grey: false,
        text_size: 12.0,
        weight: 1.0,
    };

    /// The size of ticks' labels, legends and messages.
    pub fn small_text_size(&self) -> f32 {
        0.9 * self.text_size
    }

    fn themed(&self, [light, dark]: [u32; 2]) -> Colour {
        let code = if self.is_dark { dark } else { light };
        let [_, red, green, blue] = code.to_be_bytes();
        [red, green, blue, 255]
    }

    pub fn background(&self) -> Colour {
        if self.is_grey {
            return self.shade(0.0);
        }
        self.themed([0xffffff, 0x15181d])
    }

    pub fn grid(&self) -> Colour {
        if self.is_grey {
            return self.shade(0.08);
        }
        self.themed([0xeceef1, 0x23272e])
    }

    pub fn border(&self) -> Colour {
        self.themed([0xb4bac3, 0x454c57])
    }

    pub fn ink(&self, ink: Ink) -> Colour {
        if !self.is_grey {
            return self.coloured_ink(ink);
        }
        match ink {
            Ink::Heat(level) => self.shade(LIGHTEST_HEAT + HEAT_RANGE * f32::from(level) / 255.0),
            Ink::Text | Ink::Hatched(_) => self.shade(1.0),
            Ink::Muted
            | Ink::Series(_)
            | Ink::Cycle
            | Ink::Accent
            | Ink::Warning
            | Ink::Chosen(_) => {
                let [red, green, blue, _] = self.coloured_ink(ink).map(f32::from);
                // Luma, after ITU-R BT.601.
                let level = (0.299 * red + 0.587 * green + 0.114 * blue).round() as u8;
                [level, level, level, 255]
            }
        }
    }

    /// The grey that lies this share of the way from the background to the text.
    pub fn shade(&self, strength: f32) -> Colour {
        let lightness = if self.is_dark {
            strength
        } else {
            1.0 - strength
        };
        let level = (255.0 * lightness) as u8;
        [level, level, level, 255]
    }

    fn coloured_ink(&self, ink: Ink) -> Colour {
        match ink {
            Ink::Text | Ink::Hatched(_) => self.themed([0x1c2128, 0xe8ebef]),
            Ink::Muted => self.themed([0x5f6875, 0x9aa4b2]),
            Ink::Series(index) => self.themed(SERIES[index % SERIES.len()]),
            Ink::Cycle => self.themed([0xb8307c, 0xf08ac4]),
            Ink::Accent => self.themed([0x0b7a75, 0x45d0c3]),
            Ink::Warning => self.themed([0xb42318, 0xff8f84]),
            Ink::Chosen([red, green, blue]) => [red, green, blue, 255],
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
        let mut bytes = Vec::with_capacity(4 * raster.pixels.len());
        // Neighbours mostly share their ink, so its colour is looked up only when it changes.
        let mut last_ink = Ink::Text;
        let mut colour = self.ink(last_ink);
        for row in raster.pixels.chunks_exact(raster.size[0]).rev() {
            for &(ink, opacity) in row {
                if ink != last_ink {
                    last_ink = ink;
                    colour = self.ink(ink);
                }
                bytes.extend_from_slice(&[colour[0], colour[1], colour[2], opacity]);
            }
        }
        bytes
    }
}

//! The size of a page, in pixels or in a unit of length.

use std::fmt;
use std::str::FromStr;

use super::bitmap::PIXELS_PER_INCH;

const MILLIMETRES_PER_INCH: f64 = 25.4;
pub const POINTS_PER_INCH: f32 = 72.0;
/// In place of `px`, whose x would part the sides.
const PIXEL: (&str, f64) = ("pel", MILLIMETRES_PER_INCH / PIXELS_PER_INCH as f64);
/// Each with its millimetres.
const UNITS: [(&str, f64); 5] = [
    PIXEL,
    ("mm", 1.0),
    ("cm", 10.0),
    ("in", MILLIMETRES_PER_INCH),
    ("pt", MILLIMETRES_PER_INCH / POINTS_PER_INCH as f64),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    /// In pixels of 1/96 inch.
    pub width: f32,
    /// `None` for one that suits the views.
    pub height: Option<f32>,
    /// Whether it was given in a unit of length, as a size for print is.
    pub is_physical: bool,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum SizeError {
    #[error(
        "write it as WIDTH or WIDTHxHEIGHT, in mm, cm, in, pt or plain pixels: 85mm, 85x60mm, 1000x640"
    )]
    WrongForm,
    #[error("it must be above zero")]
    NotPositive,
}

impl Size {
    pub fn of_pixels([width, height]: [f32; 2]) -> Self {
        Self {
            width,
            height: Some(height),
            is_physical: false,
        }
    }

    pub fn of_millimetres(width: f64, height: Option<f64>) -> Self {
        Self {
            width: pixels(width),
            height: height.map(pixels),
            is_physical: true,
        }
    }
}

fn pixels(millimetres: f64) -> f32 {
    (millimetres / MILLIMETRES_PER_INCH * f64::from(PIXELS_PER_INCH)) as f32
}

/// To a thousandth, which gives back what was typed.
pub fn millimetres(pixels: f32) -> f64 {
    let exact = f64::from(pixels) / f64::from(PIXELS_PER_INCH) * MILLIMETRES_PER_INCH;
    (1000.0 * exact).round() / 1000.0
}

/// A number, and the millimetres of its unit if it has one.
fn side(text: &str) -> Result<(f64, Option<f64>), SizeError> {
    let text = text.trim();
    let with_unit = |&(name, length): &(&str, f64)| Some((text.strip_suffix(name)?, Some(length)));
    let (number, unit) = UNITS.iter().find_map(with_unit).unwrap_or((text, None));
    match number.trim().parse::<f64>() {
        Ok(value) if value > 0.0 && value.is_finite() => Ok((value, unit)),
        Ok(value) if value <= 0.0 => Err(SizeError::NotPositive),
        Ok(_) | Err(_) => Err(SizeError::WrongForm),
    }
}

/// A side without a unit has the other's.
impl FromStr for Size {
    type Err = SizeError;

    fn from_str(text: &str) -> Result<Self, SizeError> {
        let text = text.to_lowercase().replace("px", PIXEL.0);
        let (width, height) = match text.split_once(['x', '×']) {
            Some((width, height)) => (side(width)?, Some(side(height)?)),
            None => (side(&text)?, None),
        };
        let units = [width.1, height.and_then(|(_, unit)| unit)];
        let Some(shared) = units.into_iter().flatten().find(|&unit| unit != PIXEL.1) else {
            let height = height.map(|(value, _)| value as f32);
            return Ok(Self {
                width: width.0 as f32,
                height,
                is_physical: false,
            });
        };
        let length = |(value, unit): (f64, Option<f64>)| value * unit.unwrap_or(shared);
        Ok(Self::of_millimetres(length(width), height.map(length)))
    }
}

/// As `--size` takes it.
impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let number = |side: f32| {
            if self.is_physical {
                millimetres(side).to_string()
            } else {
                side.to_string()
            }
        };
        let sides: Vec<String> = [Some(self.width), self.height]
            .into_iter()
            .flatten()
            .map(number)
            .collect();
        let unit = if self.is_physical { "mm" } else { "" };
        write!(formatter, "{}{unit}", sides.join("x"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_any_unit() {
        for (text, meant) in [
            ("85mm", "85mm"),
            ("85x60mm", "85x60mm"),
            ("85mmx60mm", "85x60mm"),
            ("8.5cm × 60 MM", "85x60mm"),
            ("3.5in", "88.9mm"),
            ("144x72pt", "50.8x25.4mm"),
            ("1000x640", "1000x640"),
            ("85mmx96px", "85x25.4mm"),
            ("1000pxx640px", "1000x640"),
            ("800", "800"),
        ] {
            let size: Size = text.parse().unwrap();
            assert_eq!(size.to_string(), meant);
            assert_eq!(meant.parse(), Ok(size), "{text}");
        }
        for text in [
            "", "mm", "85mmx", "85ft", "1x2x3", "nan", "infmm", "0mm", "85x-1mm",
        ] {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
    }
}

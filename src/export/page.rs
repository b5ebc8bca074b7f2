//! The settings of a page of figures, and the way from them to a file or to pixels.

use std::ops::RangeInclusive;

use super::bitmap::{Bitmap, PIXELS_PER_INCH};
use super::convert;
use super::error::ExportError;
use super::format::Format;
use super::size::{POINTS_PER_INCH, Size};
use super::svg::Svg;
use crate::figure::Figure;
use crate::format::exact;
use crate::layout::{Extras, Flaw, Medium, Order, Proof, Rect, Style, lay_out};
use crate::limits;
use crate::picture::Picture;
use crate::scene::Scene;
use crate::solve::Problem;

pub const TEXT_POINTS: RangeInclusive<f64> = 4.0..=48.0;
/// Lines have their usual weight beside text of this many points, and grow with it.
const POINTS_AT_USUAL_WEIGHT: f32 = 9.0;

const LEAST_SIDE: f32 = 100.0;
const LEAST_DENSITY: f32 = 0.1;
const DEFAULT_SIZE: [f32; 2] = [1000.0, 640.0];
const COPIED_SIZE: [f32; 2] = [720.0, 500.0];
/// Sharp on a HiDPI screen.
const THUMBNAIL_DENSITY: f32 = 2.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub size: Size,
    /// Of a PNG.
    pub dots_per_inch: f64,
    pub text_points: f64,
    pub is_dark: bool,
    pub is_grey: bool,
    pub extras: Extras,
    /// One view, or else all.
    pub view: Option<usize>,
    pub caption: Option<String>,
}

/// A page as it will be, with fewer pixels.
pub struct Preview {
    pub bitmap: Bitmap,
    /// With the height that was chosen.
    pub size: Size,
    pub warnings: Vec<String>,
}

impl Default for Page {
    fn default() -> Self {
        Self::of_size(Size::of_pixels(DEFAULT_SIZE))
    }
}

impl Page {
    /// With the text and the resolution that suit print, or else a screen.
    pub fn of_size(size: Size) -> Self {
        let (text_points, dots_per_inch) = if size.is_physical {
            (8.0, 300.0)
        } else {
            (9.0, 192.0)
        };
        Self {
            size,
            dots_per_inch,
            text_points,
            is_dark: false,
            is_grey: false,
            extras: Extras::default(),
            view: None,
            caption: None,
        }
    }

    /// One view, at a size that suits a message or a slide.
    pub fn for_clipboard(view: usize) -> Self {
        Self {
            view: Some(view),
            ..Self::of_size(Size::of_pixels(COPIED_SIZE))
        }
    }

    /// An SVG or a PNG carries the scene, so that it can be opened again.
    pub fn to_file(
        &self,
        format: Format,
        picture: &Picture,
        scene: &Scene,
    ) -> Result<Vec<u8>, ExportError> {
        self.encode(&self.proof(picture)?, format, scene)
    }

    pub fn encode(
        &self,
        proof: &Proof,
        format: Format,
        scene: &Scene,
    ) -> Result<Vec<u8>, ExportError> {
        match format {
            Format::Svg => Ok(self.svg(proof, Some(scene))?.into_bytes()),
            Format::Png => Ok(self
                .bitmap(proof, self.density())?
                .to_png_with(scene, self.density())?),
            Format::Pdf => convert::to_pdf(&self.svg(proof, None)?, proof.size),
        }
    }

    pub fn to_bitmap(&self, picture: &Picture) -> Result<Bitmap, ExportError> {
        self.bitmap(&self.proof(picture)?, self.density())
    }

    /// As large as fits in `room`, in pixels. It fails where a file of this format would.
    pub fn preview(
        &self,
        format: Format,
        picture: &Picture,
        room: [f32; 2],
    ) -> Result<Preview, ExportError> {
        let proof = self.proof(picture)?;
        let [width, height] = proof.size;
        if format == Format::Png {
            check_pixels(proof.size, self.density())?;
        }
        let density = (room[0] / width).min(room[1] / height).max(LEAST_DENSITY);
        Ok(Preview {
            bitmap: self.bitmap(&proof, density)?,
            size: Size {
                height: Some(height),
                ..self.size
            },
            warnings: self.warnings(&proof, picture),
        })
    }

    /// The page, laid out.
    pub fn proof(&self, picture: &Picture) -> Result<Proof, ExportError> {
        let Size { width, height, .. } = self.size;
        let given = [width, height.unwrap_or(LEAST_SIDE)];
        if given.iter().any(|&side| side < LEAST_SIDE) {
            return Err(bad_size());
        }
        check_pixels(given, 1.0)?;

        let count = picture.figures.len();
        let (figures, arrangement) = match self.view {
            Some(index) if index >= count => return Err(ExportError::NoSuchView { count }),
            Some(index) => (&picture.figures[index..=index], None),
            None => (&picture.figures[..], picture.arrangement.as_ref()),
        };
        let order = Order {
            figures,
            arrangement,
            is_comparison: picture.comparison.is_some(),
            width,
            height,
            style: self.style(),
            extras: self.extras,
            caption: self.caption.as_deref().unwrap_or(""),
        };
        Ok(order.proof())
    }

    /// What is wrong with a proof of this page, and what would help.
    pub fn warnings(&self, proof: &Proof, picture: &Picture) -> Vec<String> {
        let (of_size, others): (Vec<&Flaw>, Vec<&Flaw>) =
            proof.flaws.iter().partition(|flaw| flaw.is_of_size());
        let mut warnings: Vec<String> = others.iter().map(ToString::to_string).collect();
        warnings.dedup();
        if let Some(flaw) = of_size.first() {
            let advice = match self.better_size(picture) {
                Some(size) => format!("It fits {size}, which is what the width alone gives"),
                None => "Choose a larger size, smaller text or fewer views".to_owned(),
            };
            let Self {
                size, text_points, ..
            } = self;
            warnings.push(format!(
                "the figure does not fit {size} with text of {text_points} pt: {flaw}. {advice}"
            ));
        }
        warnings
    }

    /// The same width with the height that suits it, if the figure fits that.
    fn better_size(&self, picture: &Picture) -> Option<Size> {
        let size = Size {
            height: None,
            ..self.size
        };
        let proof = Self {
            size,
            ..self.clone()
        }
        .proof(picture)
        .ok()?;
        let fits = !proof.flaws.iter().any(Flaw::is_of_size);
        let height = if size.is_physical {
            proof.size[1]
        } else {
            proof.size[1].ceil()
        };
        fits.then_some(Size {
            height: Some(height),
            ..size
        })
    }

    /// The flags with which `canard render` makes this page.
    pub fn flags(&self, format: Format) -> Vec<String> {
        let usual = Self::of_size(self.size);
        let mut flags = vec![format!("--size {}", self.size)];
        if self.text_points != usual.text_points {
            flags.push(format!("--font-size {}", exact(self.text_points)));
        }
        if format == Format::Png && self.dots_per_inch != usual.dots_per_inch {
            flags.push(format!("--dpi {}", exact(self.dots_per_inch)));
        }
        if let Some(index) = self.view {
            flags.push(format!("--view {}", index + 1));
        }
        let switches = [
            (self.is_grey, "--grey"),
            (self.is_dark, "--dark"),
            (!self.extras.letters, "--no-letters"),
            (self.extras.titles, "--titles"),
            (self.extras.cursors, "--cursors"),
            (self.extras.grid, "--grid"),
            (self.caption.is_some(), "--caption"),
        ];
        for (is_on, flag) in switches {
            if is_on {
                flags.push(flag.to_owned());
            }
        }
        flags
    }

    fn style(&self) -> Style {
        let points = self.text_points as f32;
        Style {
            is_dark: self.is_dark,
            is_grey: self.is_grey,
            text_size: points * PIXELS_PER_INCH / POINTS_PER_INCH,
            weight: points / POINTS_AT_USUAL_WEIGHT,
        }
    }

    /// A PNG's pixels for each of the page.
    fn density(&self) -> f32 {
        self.dots_per_inch as f32 / PIXELS_PER_INCH
    }

    fn svg(&self, proof: &Proof, scene: Option<&Scene>) -> Result<String, ExportError> {
        let mut svg = Svg::new(proof.size, self.size.is_physical, self.style());
        if let Some(scene) = scene {
            svg.embed(scene);
        }
        for panel in &proof.panels {
            svg.drawing(panel)?;
        }
        for line in &proof.caption {
            svg.primitive(line)?;
        }
        Ok(svg.finish())
    }

    fn bitmap(&self, proof: &Proof, density: f32) -> Result<Bitmap, ExportError> {
        check_pixels(proof.size, density)?;
        convert::to_bitmap(&self.svg(proof, None)?, proof.size, density)
    }
}

fn check_pixels([width, height]: [f32; 2], density: f32) -> Result<(), ExportError> {
    let pixels = f64::from(width * density) * f64::from(height * density);
    if density >= LEAST_DENSITY && pixels <= limits::IMAGE_PIXELS {
        Ok(())
    } else {
        Err(bad_size())
    }
}

fn bad_size() -> ExportError {
    ExportError::BadSize {
        least_side: LEAST_SIDE,
        most_pixels: limits::IMAGE_PIXELS,
    }
}

/// The title and every value, exactly. No line breaks within a setting.
pub fn caption(scene: &Scene, problem: &Problem, picture: &Picture) -> String {
    if let Some(differences) = &picture.comparison {
        return differences.caption(&scene.title);
    }
    let mut settings = Vec::new();
    for (quantity, &value) in problem.values().iter().enumerate() {
        let name = problem.name(quantity);
        let is_start = quantity >= problem.model().param_count;
        let suffix = if is_start { "(0)" } else { "" };
        settings.push(format!("{name}{suffix}\u{a0}=\u{a0}{}", exact(value)));
    }
    let title = scene.title.trim_end_matches('.');
    format!("{title}. {}.", settings.join(", "))
}

/// The marks of one figure, without axes or text.
pub fn thumbnail(figure: &Figure, size: [f32; 2], style: Style) -> Result<Bitmap, ExportError> {
    let rect = Rect::of_size(size);
    let drawing = lay_out(figure, figure.scales, rect, style, Medium::Thumbnail);
    let mut svg = Svg::new(size, false, style);
    svg.drawing(&drawing)?;
    convert::to_bitmap(&svg.finish(), size, THUMBNAIL_DENSITY)
}

//! A page of figures with its caption, as a file or as pixels.

use std::sync::Arc;

use super::bitmap::Bitmap;
use super::convert;
use super::error::ExportError;
use super::format::Format;
use super::svg::Svg;
use crate::figure::{Figure, Ink};
use crate::format::exact;
use crate::layout::{Medium, Primitive, Rect, Style, arrange, lay_out, wrapped};
use crate::limits;
use crate::picture::Picture;
use crate::scene::Scene;
use crate::solve::Problem;

const LEAST_SIDE: f32 = 100.0;
const LEAST_DENSITY: f32 = 0.1;
const MOST_CAPTION_LINES: usize = 6;
/// Sharp on a HiDPI screen.
const THUMBNAIL_DENSITY: f32 = 2.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    /// In pixels of 1/96 inch.
    pub size: [f32; 2],
    /// A PNG's pixels for each of those.
    pub density: f32,
    pub style: Style,
    /// One view, or else all.
    pub view: Option<usize>,
    pub caption: Option<String>,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            size: [1000.0, 640.0],
            density: 2.0,
            style: Style::PAPER,
            view: None,
            caption: None,
        }
    }
}

pub type Preview = Result<Bitmap, ExportError>;

impl Page {
    /// One view, at a size that suits a message or a slide.
    pub fn for_clipboard(view: usize) -> Self {
        Self {
            size: [720.0, 500.0],
            view: Some(view),
            ..Self::default()
        }
    }

    pub fn preview(&self, picture: &Picture) -> Preview {
        self.to_bitmap(picture)
    }

    /// An SVG or a PNG carries the scene, so that it can be opened again.
    pub fn to_file(
        &self,
        format: Format,
        picture: &Picture,
        scene: &Scene,
    ) -> Result<Vec<u8>, ExportError> {
        match format {
            Format::Svg => Ok(self.to_svg(picture, Some(scene))?.into_bytes()),
            Format::Png => Ok(self.to_bitmap(picture)?.to_png_with(scene, self.density)?),
            Format::Pdf => convert::to_pdf(&self.to_svg(picture, None)?, self.size),
        }
    }

    pub fn to_bitmap(&self, picture: &Picture) -> Result<Bitmap, ExportError> {
        convert::to_bitmap(&self.to_svg(picture, None)?, self.size, self.density)
    }

    pub fn to_svg(&self, picture: &Picture, scene: Option<&Scene>) -> Result<String, ExportError> {
        self.check_size()?;
        let figures = self.chosen_figures(picture)?;

        let mut svg = Svg::new(self.size, self.style);
        if let Some(scene) = scene {
            svg.embed(scene);
        }
        let text_size = self.style.text_size;
        let within_margins = Rect::of_size(self.size).shrunk(0.8 * text_size);
        let area = self.write_caption(&mut svg, within_margins)?;

        for (figure, rect) in figures.iter().zip(arrange(figures, area, 1.2 * text_size)) {
            let drawing = lay_out(figure, figure.scales, rect, self.style, Medium::Print);
            svg.drawing(&drawing)?;
        }
        Ok(svg.finish())
    }

    fn check_size(&self) -> Result<(), ExportError> {
        let [width, height] = self.size;
        let pixels = f64::from(width * self.density) * f64::from(height * self.density);
        let is_large_enough = width.min(height) >= LEAST_SIDE && self.density >= LEAST_DENSITY;
        if is_large_enough && pixels <= limits::IMAGE_PIXELS {
            return Ok(());
        }
        Err(ExportError::BadSize {
            least_side: LEAST_SIDE,
            most_pixels: limits::IMAGE_PIXELS,
        })
    }

    fn chosen_figures<'a>(&self, picture: &'a Picture) -> Result<&'a [Arc<Figure>], ExportError> {
        let Some(index) = self.view else {
            return Ok(&picture.figures);
        };
        let count = picture.figures.len();
        let chosen = picture.figures.get(index..=index);
        chosen.ok_or(ExportError::NoSuchView { count })
    }

    /// Writes at the bottom of `area`, and returns what is left above.
    fn write_caption(&self, svg: &mut Svg, mut area: Rect) -> Result<Rect, ExportError> {
        let Some(caption) = &self.caption else {
            return Ok(area);
        };
        let size = self.style.text_size;
        let lines = wrapped(caption, size, area.width());
        for text in lines.into_iter().take(MOST_CAPTION_LINES).rev() {
            svg.primitive(&Primitive::Text {
                at: [area.left, area.bottom - 0.5 * size],
                anchor: 0.0,
                size,
                colour: self.style.ink(Ink::Text),
                text,
                is_upright: true,
            })?;
            area.bottom -= 1.4 * size;
        }
        Ok(area)
    }
}

/// The title and every value, exactly. No line breaks within a setting.
pub fn caption(scene: &Scene, problem: &Problem) -> String {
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
    let mut svg = Svg::new(size, style);
    svg.drawing(&drawing)?;
    convert::to_bitmap(&svg.finish(), size, THUMBNAIL_DENSITY)
}

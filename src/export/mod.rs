//! A picture as an SVG, PNG or PDF file.

use std::path::Path;

use crate::figure::Figure;
pub use crate::figure::export::{Format, Page, caption};
use crate::layout::Style;
use crate::picture::Picture;
use crate::scene::Scene;

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ExportError(String);

/// Red, green, blue and opacity for each pixel, by rows from the top.
pub struct Bitmap {
    pub size: [u32; 2],
    pub rgba: Vec<u8>,
}

impl Format {
    pub fn from_path(path: &Path) -> Result<Self, ExportError> {
        Self::of(path).map_err(ExportError)
    }
}

impl Page {
    pub fn to_svg(&self, picture: &Picture, scene: Option<&Scene>) -> Result<String, ExportError> {
        self.svg(picture, scene).map_err(ExportError)
    }

    pub fn to_bitmap(&self, picture: &Picture) -> Result<Bitmap, ExportError> {
        let (size, rgba) = self.pixels(picture).map_err(ExportError)?;
        Ok(Bitmap { size, rgba })
    }

    pub fn to_file(
        &self,
        format: Format,
        picture: &Picture,
        scene: &Scene,
    ) -> Result<Vec<u8>, ExportError> {
        self.file(format, picture, scene).map_err(ExportError)
    }
}

pub fn thumbnail(figure: &Figure, size: [f32; 2], style: Style) -> Result<Bitmap, ExportError> {
    let (size, rgba) =
        crate::figure::export::thumbnail(figure, size, style).map_err(ExportError)?;
    Ok(Bitmap { size, rgba })
}

pub fn csv(figure: &Figure) -> String {
    figure.to_csv()
}

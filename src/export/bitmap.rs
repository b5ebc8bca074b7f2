//! Pixels, and their encoding as PNG.

use png::{Encoder, EncodingError};

use crate::scene::{Scene, embedded};

/// The pixel of CSS and SVG, in which a page is measured.
pub const PIXELS_PER_INCH: f32 = 96.0;
const METRES_PER_INCH: f32 = 0.0254;

/// Red, green, blue and opacity for each pixel, by rows from the top.
pub struct Bitmap {
    pub size: [u32; 2],
    pub rgba: Vec<u8>,
}

impl Bitmap {
    pub(super) fn to_png(&self) -> Result<Vec<u8>, EncodingError> {
        let mut bytes = Vec::new();
        self.write(self.encoder(&mut bytes))?;
        Ok(bytes)
    }

    /// A PNG that carries its scene, and has `density` pixels for each of the page.
    pub(super) fn to_png_with(
        &self,
        scene: &Scene,
        density: f32,
    ) -> Result<Vec<u8>, EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = self.encoder(&mut bytes);
        let per_metre = (density * PIXELS_PER_INCH / METRES_PER_INCH).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        encoder.add_itxt_chunk(embedded::PNG_KEYWORD.to_owned(), scene.to_text())?;

        self.write(encoder)?;
        Ok(bytes)
    }

    fn encoder<'a>(&self, bytes: &'a mut Vec<u8>) -> Encoder<'a, &'a mut Vec<u8>> {
        let mut encoder = Encoder::new(bytes, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        encoder
    }

    fn write(&self, encoder: Encoder<&mut Vec<u8>>) -> Result<(), EncodingError> {
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.rgba)?;
        writer.finish()
    }
}

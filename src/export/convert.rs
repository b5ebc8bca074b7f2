//! SVG text to pixels, by resvg, and to PDF, by krilla.

use std::sync::Arc;

use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::{tiny_skia, usvg};

use super::bitmap::Bitmap;
use super::error::ExportError;

/// A point is 1/72 inch, and a pixel 1/96.
const POINTS_PER_PIXEL: f32 = 0.75;

/// With `density` pixels for each of the SVG's own.
pub fn to_bitmap(svg: &str, size: [f32; 2], density: f32) -> Result<Bitmap, ExportError> {
    let size = size.map(|side| (side * density).round() as u32);
    let mut pixmap = tiny_skia::Pixmap::new(size[0], size[1]).ok_or(ExportError::Empty)?;
    let magnification = tiny_skia::Transform::from_scale(density, density);
    resvg::render(&parse(svg)?, magnification, &mut pixmap.as_mut());
    Ok(Bitmap {
        size,
        rgba: pixmap.take(),
    })
}

pub fn to_pdf(svg: &str, size: [f32; 2]) -> Result<Vec<u8>, ExportError> {
    let tree = parse(svg)?;
    let [width, height] = size.map(|side| side * POINTS_PER_PIXEL);
    let size = krilla::geom::Size::from_wh(width, height).ok_or(ExportError::Pdf)?;

    let mut document = krilla::Document::new();
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    let drawn = surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();

    drawn.ok_or(ExportError::Pdf)?;
    document.finish().map_err(|_| ExportError::Pdf)
}

/// With the bundled font alone, so that a file looks the same wherever it is made.
fn parse(svg: &str) -> Result<usvg::Tree, usvg::Error> {
    let font = usvg::fontdb::Source::Binary(Arc::new(dejavu::sans::regular()));
    let mut options = usvg::Options::default();
    options.fontdb_mut().load_font_source(font);
    usvg::Tree::from_str(svg, &options)
}

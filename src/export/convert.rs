//! SVG text to pixels, by resvg, and to PDF, by krilla.

use std::sync::Arc;

use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::{tiny_skia, usvg};

use super::bitmap::{Bitmap, PIXELS_PER_INCH};
use super::error::ExportError;
use super::size::POINTS_PER_INCH;

/// With `density` pixels for each of the SVG's own.
pub fn to_bitmap(svg: &str, size: [f32; 2], density: f32) -> Result<Bitmap, ExportError> {
    let size = size.map(|side| (side * density).round() as u32);
    let mut pixmap = tiny_skia::Pixmap::new(size[0], size[1]).ok_or(ExportError::Empty)?;
    let tree = parse(svg)?;
    // The page fills the whole pixels, so that no edge is left half clear.
    let magnification = tiny_skia::Transform::from_scale(
        size[0] as f32 / tree.size().width(),
        size[1] as f32 / tree.size().height(),
    );
    resvg::render(&tree, magnification, &mut pixmap.as_mut());
    Ok(Bitmap {
        size,
        rgba: pixmap.take(),
    })
}

pub fn to_pdf(svg: &str, size: [f32; 2]) -> Result<Vec<u8>, ExportError> {
    let tree = parse(svg)?;
    let [width, height] = size.map(|side| side * POINTS_PER_INCH / PIXELS_PER_INCH);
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

/// With the bundled fonts alone, so that a file looks the same wherever it is made.
fn parse(svg: &str) -> Result<usvg::Tree, usvg::Error> {
    let mut options = usvg::Options::default();
    for font in [dejavu::sans::regular(), dejavu::sans::bold()] {
        options
            .fontdb_mut()
            .load_font_source(usvg::fontdb::Source::Binary(Arc::new(font)));
    }
    usvg::Tree::from_str(svg, &options)
}

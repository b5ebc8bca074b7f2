//! Why a picture could not be exported, in the words that the user sees.

use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("{} must end in .svg, .png or .pdf, or in .csv for a view's numbers", path.display())]
    UnknownFormat { path: PathBuf },
    #[error(
        "a picture must be at least {least_side} pixels (27 mm) each way, and is limited to \
         {most_pixels:e} pixels"
    )]
    BadSize { least_side: f32, most_pixels: f64 },
    #[error("the scene has {count} views")]
    NoSuchView { count: usize },
    #[error("the picture has no size")]
    Empty,
    #[error("an image in the picture could not be encoded")]
    Image(#[source] png::EncodingError),
    #[error(transparent)]
    Png(#[from] png::EncodingError),
    #[error(transparent)]
    Svg(#[from] resvg::usvg::Error),
    #[error("the PDF could not be made")]
    Pdf,
}

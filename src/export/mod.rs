//! Pictures as files. SVG is written from the layout, and PNG and PDF are made from that SVG, so
//! the three agree.
//!
//! | File | Job |
//! |---|---|
//! | `page`, `size` | What to export and how large, and the way to each [`Format`] |
//! | `svg` | Drawings as SVG text |
//! | `convert` | SVG text to pixels or to PDF |
//! | `bitmap` | Pixels, and their encoding as PNG |
//! | `table` | A figure's numbers as CSV |

mod bitmap;
mod convert;
mod error;
mod format;
mod page;
mod size;
mod svg;
mod table;
#[cfg(test)]
mod tests;

pub use self::bitmap::Bitmap;
pub use self::error::ExportError;
pub use self::format::Format;
pub use self::page::{Page, Preview, TEXT_POINTS, caption, thumbnail};
pub use self::size::{Size, millimetres};

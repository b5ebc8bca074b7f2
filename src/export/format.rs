//! The formats of an exported picture, which a file's extension chooses.

use std::path::Path;

use super::error::ExportError;
use crate::scene::files;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Svg,
    Png,
    Pdf,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Svg, Self::Png, Self::Pdf];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
        }
    }

    pub fn from_path(path: &Path) -> Result<Self, ExportError> {
        let extension = files::extension(path);
        Self::ALL
            .into_iter()
            .find(|format| format.extension() == extension)
            .ok_or_else(|| ExportError::UnknownFormat {
                path: path.to_owned(),
            })
    }
}

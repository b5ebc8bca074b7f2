//! The scene that an exported PNG or SVG carries, so that the picture can be opened again.

use std::io::Cursor;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::{Scene, SceneError};
use crate::limits;

/// The keyword of the PNG's text chunk.
pub const PNG_KEYWORD: &str = "canard-scene";
/// The attribute that marks the SVG's element.
const SVG_ID: &str = "id=\"canard-scene\"";

/// In base 64, so that no text of the user's can be read as markup.
pub fn svg_element(scene: &Scene) -> String {
    let encoded = STANDARD.encode(scene.to_text());
    format!("<metadata {SVG_ID}>{encoded}</metadata>")
}

/// The scene's RON text.
pub(super) fn from_svg(svg: &str) -> Result<String, SceneError> {
    let Some((_, after_id)) = svg.split_once(SVG_ID) else {
        return Err(SceneError::NoSceneInPicture);
    };
    let (_, after_tag) = after_id.split_once('>').unwrap_or_default();
    let content = after_tag.split('<').next().unwrap_or_default();

    // A drawing program may have wrapped the line.
    let encoded: String = content.split_whitespace().collect();
    let Ok(bytes) = STANDARD.decode(encoded) else {
        return Err(SceneError::DamagedSceneInPicture);
    };
    String::from_utf8(bytes).map_err(|_| SceneError::DamagedSceneInPicture)
}

/// The scene's RON text.
pub(super) fn from_png(bytes: &[u8]) -> Result<String, SceneError> {
    let damaged = |cause| SceneError::DamagedPicture(Arc::new(cause));
    let memory = png::Limits {
        bytes: 2 * limits::FILE_BYTES,
    };
    let decoder = png::Decoder::new_with_limits(Cursor::new(bytes), memory);
    let reader = decoder.read_info().map_err(damaged)?;

    let chunks = &reader.info().utf8_text;
    let Some(chunk) = chunks.iter().find(|chunk| chunk.keyword == PNG_KEYWORD) else {
        return Err(SceneError::NoSceneInPicture);
    };
    let mut chunk = chunk.clone();
    chunk
        .decompress_text_with_limit(limits::FILE_BYTES)
        .map_err(damaged)?;
    chunk.get_text().map_err(damaged)
}

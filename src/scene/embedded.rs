//! The scene that an exported PNG or SVG carries.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::Scene;
use crate::limits;

/// The keyword of the PNG's text chunk.
pub const PNG_KEYWORD: &str = "canard-scene";
const SVG_OPENING: &str = "<metadata id=\"canard-scene\">";
const MISSING: &str = "this picture carries no scene; only those exported by Canard do";

/// In base 64, so that no text of the user's can be read as markup.
pub fn svg_element(scene: &Scene) -> String {
    format!(
        "{SVG_OPENING}{}</metadata>",
        STANDARD.encode(scene.to_text())
    )
}

pub fn from_svg(svg: &str) -> Result<String, String> {
    let (_, rest) = svg.split_once("id=\"canard-scene\"").ok_or(MISSING)?;
    let encoded: String = rest
        .split_once('>')
        .and_then(|(_, rest)| rest.split('<').next())
        .unwrap_or("")
        .split_whitespace()
        .collect();
    STANDARD
        .decode(encoded)
        .ok()
        .and_then(|bytes| String::from_utf8(bytes).ok())
        .ok_or("the scene in this picture is damaged".into())
}

pub fn from_png(bytes: &[u8]) -> Result<String, String> {
    let damaged = |error: png::DecodingError| format!("this picture is damaged: {error}");
    let decoder = png::Decoder::new_with_limits(
        std::io::Cursor::new(bytes),
        png::Limits {
            bytes: 2 * limits::FILE_BYTES,
        },
    );
    let reader = decoder.read_info().map_err(damaged)?;
    let mut chunk = reader
        .info()
        .utf8_text
        .iter()
        .find(|chunk| chunk.keyword == PNG_KEYWORD)
        .ok_or(MISSING)?
        .clone();
    chunk
        .decompress_text_with_limit(limits::FILE_BYTES)
        .map_err(damaged)?;
    chunk.get_text().map_err(damaged)
}

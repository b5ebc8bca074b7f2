//! Measures text in the bundled font, and cuts or wraps it to a width.

use std::sync::LazyLock;

use ttf_parser::Face;

/// The width taken for a character that the font lacks, as a share of the text's size.
const UNKNOWN_ADVANCE: f32 = 0.6;
/// Wrapping drops the words after these, which bounds its cost.
const MOST_WORDS: usize = 400;

static FACE: LazyLock<Option<Face>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).ok());

/// A character's width as a share of the text's size, if the font has it.
fn advance(character: char) -> Option<f32> {
    let face = FACE.as_ref()?;
    let units = face.glyph_hor_advance(face.glyph_index(character)?)?;
    Some(f32::from(units) / f32::from(face.units_per_em()))
}

pub fn text_width(text: &str, size: f32) -> f32 {
    let advances = text.chars().map(|c| advance(c).unwrap_or(UNKNOWN_ADVANCE));
    size * advances.sum::<f32>()
}

/// `text`, cut short with an ellipsis if it is wider than `width`.
pub fn fitted(text: &str, size: f32, width: f32) -> String {
    if text_width(text, size) <= width {
        return text.to_owned();
    }

    let mut kept = String::new();
    // The ellipsis is about as wide as the text is high.
    let mut used = size;
    for character in text.chars() {
        used += size * advance(character).unwrap_or(UNKNOWN_ADVANCE);
        if used > width {
            break;
        }
        kept.push(character);
    }
    kept + "…"
}

/// `text` in lines no wider than `width`, broken at spaces.
pub fn wrapped(text: &str, size: f32, width: f32) -> Vec<String> {
    let space = 0.4 * size;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').take(MOST_WORDS) {
        if let Some(line) = lines.last_mut()
            && text_width(line, size) + text_width(word, size) + space <= width
        {
            line.push(' ');
            line.push_str(word);
        } else {
            lines.push(fitted(word, size, width));
        }
    }
    lines
}

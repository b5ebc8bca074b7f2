//! Measures text in the bundled font, and wraps it to a width. Nothing is ever left out.

use std::sync::LazyLock;

use ttf_parser::Face;

/// The width taken for a character that the font lacks, as a share of the text's size.
const UNKNOWN_ADVANCE: f32 = 0.6;
/// From one line to the next, as a share of the text's size.
pub const LINE_HEIGHT: f32 = 1.25;
/// A text that is too wide by less than this many pixels has only met with rounding.
const SLACK: f32 = 0.01;

static FACE: LazyLock<Option<Face>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).ok());

/// Those of Latin and Greek letters, since each frame of a drag measures its labels and legends.
static COMMON_ADVANCES: LazyLock<Vec<Option<f32>>> =
    LazyLock::new(|| ('\0'..='ω').map(advance_in_font).collect());

/// A character's width as a share of the text's size, if the font has it.
fn advance(character: char) -> Option<f32> {
    match COMMON_ADVANCES.get(character as usize) {
        Some(&advance) => advance,
        None => advance_in_font(character),
    }
}

fn advance_in_font(character: char) -> Option<f32> {
    let face = FACE.as_ref()?;
    let units = face.glyph_hor_advance(face.glyph_index(character)?)?;
    Some(f32::from(units) / f32::from(face.units_per_em()))
}

pub fn text_width(text: &str, size: f32) -> f32 {
    let advances = text.chars().map(|c| advance(c).unwrap_or(UNKNOWN_ADVANCE));
    size * advances.sum::<f32>()
}

pub fn widest<'a>(texts: impl IntoIterator<Item = &'a String>, size: f32) -> f32 {
    let widths = texts.into_iter().map(|text| text_width(text, size));
    widths.fold(0.0, f32::max)
}

/// The first character that the font cannot draw.
pub fn missing_character(text: &str) -> Option<char> {
    text.chars()
        .find(|&c| !c.is_control() && advance(c).is_none())
}

/// `text` in lines no wider than `width`, broken at spaces, and within a word only if that is
/// wider by itself.
pub fn wrapped(text: &str, size: f32, width: f32) -> Vec<String> {
    let space = text_width(" ", size);
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let mut used = f32::INFINITY;
        for word in paragraph.split(' ').filter(|word| !word.is_empty()) {
            used += space + text_width(word, size);
            if used <= width + SLACK
                && let Some(line) = lines.last_mut()
            {
                line.push(' ');
                line.push_str(word);
            } else {
                lines.extend(broken(word, size, width));
                used = lines.last().map_or(0.0, |line| text_width(line, size));
            }
        }
    }
    lines
}

/// Like [`wrapped`], with as many lines but of more even lengths.
pub fn balanced(text: &str, size: f32, width: f32) -> Vec<String> {
    const NARROWINGS: [f32; 4] = [0.6, 0.7, 0.8, 0.9];

    let lines = wrapped(text, size, width);
    if lines.len() < 2 {
        return lines;
    }
    let longest_word = text
        .split(' ')
        .map(|word| text_width(word, size))
        .fold(0.0, f32::max);
    NARROWINGS
        .into_iter()
        .filter(|share| share * width >= longest_word)
        .map(|share| wrapped(text, size, share * width))
        .find(|narrower| narrower.len() == lines.len())
        .unwrap_or(lines)
}

/// Each piece has a character at least.
fn broken(word: &str, size: f32, width: f32) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    let mut used = f32::INFINITY;
    for character in word.chars() {
        let own = size * advance(character).unwrap_or(UNKNOWN_ADVANCE);
        used += own;
        if used <= width + SLACK
            && let Some(piece) = pieces.last_mut()
        {
            piece.push(character);
        } else {
            pieces.push(character.to_string());
            used = own;
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_keeps_every_character_and_the_width() {
        let text = "α (budworm per unit of foliage) a_very_long_name_without_any_space\nand more";
        for width in (12..400).step_by(7).map(|width| width as f32) {
            for lines in [wrapped(text, 10.0, width), balanced(text, 10.0, width)] {
                assert!(widest(&lines, 10.0) <= width + 2.0 * SLACK, "{lines:?}");
                assert_eq!(
                    lines.concat().replace(' ', ""),
                    text.replace([' ', '\n'], "")
                );
            }
        }
    }
}

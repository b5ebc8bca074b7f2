//! A file's bytes as text, whatever its encoding and line ends. Every reader of text begins here.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::SceneError;

/// How a ZIP file (.xlsx, .ods) and an OLE file (.xls) begin.
const ARCHIVE_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
const UTF_32_BYTE_ORDER_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];
const BYTE_ORDER_MARK: char = '\u{feff}';
/// Old DOS programs end a file with Ctrl-Z.
const END_OF_FILE: char = '\u{1a}';

pub struct Decoded {
    /// Every line ends in `\n` alone.
    pub text: String,
    /// A remark, when the encoding had to be guessed.
    pub guess: Option<String>,
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, SceneError> {
    let is_at_start = |prefix: &&[u8]| bytes.starts_with(prefix);
    if ARCHIVE_SIGNATURES.iter().any(is_at_start) {
        return Err(SceneError::Archive);
    }
    if UTF_32_BYTE_ORDER_MARKS.iter().any(is_at_start) {
        return Err(SceneError::Utf32);
    }

    let mut guess = None;
    let encoding = match unicode_encoding(bytes) {
        Some(encoding) => encoding,
        None => {
            let encoding = guess_legacy_encoding(bytes);
            guess = Some(format!(
                "the text is not UTF-8 and was read as {}; if names look wrong, save it as UTF-8",
                encoding.name()
            ));
            encoding
        }
    };

    let (text, _, is_malformed) = encoding.decode(bytes);
    let text = text
        .trim_start_matches(BYTE_ORDER_MARK)
        .trim_end_matches([END_OF_FILE, '\0']);
    if text.contains('\0') {
        return Err(SceneError::NotText);
    }
    if is_malformed {
        return Err(SceneError::DamagedText {
            encoding: encoding.name(),
        });
    }
    Ok(Decoded {
        text: with_unix_line_ends(text),
        guess,
    })
}

fn unicode_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        Some(encoding)
    } else if let Some(encoding) = unmarked_utf_16(bytes) {
        Some(encoding)
    } else if std::str::from_utf8(bytes).is_ok() {
        Some(UTF_8)
    } else {
        None
    }
}

/// Recognises UTF-16 by the zero that is the high byte of every ASCII character.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLED_BYTES: usize = 4096;
    /// More than one byte in this many must be such a zero: a quarter of the characters.
    const BYTES_PER_ZERO: usize = 8;
    /// Low bytes are sometimes zero too, but must be rarer by this factor.
    const MAJORITY: usize = 4;

    let sample = &bytes[..bytes.len().min(SAMPLED_BYTES)];
    let zeros_from = |offset: usize| {
        let alternate = sample.iter().skip(offset).step_by(2);
        alternate.filter(|&&byte| byte == 0).count()
    };
    let are_high_bytes = |zeros: usize, other_zeros: usize| {
        zeros > sample.len() / BYTES_PER_ZERO && zeros > MAJORITY * other_zeros
    };

    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);
    if are_high_bytes(odd_zeros, even_zeros) {
        Some(UTF_16LE)
    } else if are_high_bytes(even_zeros, odd_zeros) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// ASCII tells nothing about a code page, so the sample begins just before the first other byte.
fn guess_legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    const CONTEXT_BYTES: usize = 100;
    const SAMPLED_BYTES: usize = 65_536;

    let first_other = bytes.iter().position(|byte| !byte.is_ascii());
    let start = first_other.unwrap_or(0).saturating_sub(CONTEXT_BYTES);
    let end = bytes.len().min(start + SAMPLED_BYTES);

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..end], false);
    detector.guess(None, Utf8Detection::Deny)
}

pub fn with_unix_line_ends(text: &str) -> String {
    if text.contains('\r') {
        text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    } else {
        text.to_owned()
    }
}

//! The one place where users' files are read as text and written.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::limits;

pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let too_large = || {
        format!(
            "{}: a file is limited to {} MB",
            path.display(),
            limits::FILE_BYTES >> 20
        )
    };
    if fs::metadata(path).is_ok_and(|metadata| metadata.len() > limits::FILE_BYTES as u64) {
        return Err(too_large());
    }
    let reading = File::open(path).and_then(|file| {
        file.take(limits::FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
    });
    reading.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    if bytes.len() > limits::FILE_BYTES {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

pub struct Decoded {
    /// Every line ends in `\n` alone.
    pub text: String,
    /// A remark, when the encoding had to be guessed.
    pub guess: Option<String>,
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err("this is a spreadsheet or an archive, not text; save the table as CSV".into());
    } else if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("this text is in UTF-32; save it as UTF-8".into());
    }
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |offset: usize| {
        sample
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let mut guess = None;
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros(1) > sample.len() / 8 && zeros(1) > 4 * zeros(0) => UTF_16LE,
        None if zeros(0) > sample.len() / 8 && zeros(0) > 4 * zeros(1) => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None => {
            let mut detector =
                chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
            let first = bytes
                .iter()
                .position(|byte| !byte.is_ascii())
                .unwrap_or(0)
                .saturating_sub(100);
            detector.feed(&bytes[first..bytes.len().min(first + 65_536)], false);
            let encoding = detector.guess(None, chardetng::Utf8Detection::Deny);
            guess = Some(format!(
                "the text is not UTF-8 and was read as {}; if names look wrong, save it as UTF-8",
                encoding.name()
            ));
            encoding
        }
    };
    let (text, _, is_malformed) = encoding.decode(bytes);
    // Old DOS programs end a file with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err("this is not a text file".into());
    } else if is_malformed {
        return Err(format!("this is damaged {} text", encoding.name()));
    }
    Ok(Decoded {
        text: with_unix_line_ends(text),
        guess,
    })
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

/// Writes beside the file and then renames, so that a failure at any point leaves the old file whole.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&target).ok();
    let attempt = || -> std::io::Result<()> {
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            // A pipe or a device cannot be replaced, only written to.
            return fs::write(&target, bytes);
        } else if existing
            .as_ref()
            .is_some_and(|metadata| metadata.permissions().readonly())
        {
            return Err(std::io::Error::other("it is read-only"));
        }
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        fs::metadata(folder)?;
        let mut temporary = tempfile::Builder::new()
            .prefix(".canard-")
            .make_in(folder, |path| File::create_new(path))?;
        temporary.write_all(bytes)?;
        if let Some(metadata) = &existing {
            temporary
                .as_file()
                .set_permissions(metadata.permissions())?;
        }
        temporary.as_file().sync_all()?;
        temporary
            .persist(&target)
            .map(|_| ())
            .map_err(|error| error.error)
    };
    attempt().map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// Writes a file that is to be opened again, and so refuses what [`read`] would.
pub fn write_readable(path: &Path, text: &str) -> Result<(), String> {
    if text.len() > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES >> 20;
        return Err(format!(
            "cannot write {}: it would pass the limit of {limit} MB for a file",
            path.display()
        ));
    }
    write(path, text.as_bytes())
}

pub fn extension(path: &Path) -> String {
    path.extension()
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .unwrap_or_default()
}

pub fn stem(path: &Path) -> String {
    path.file_stem()
        .map(|stem| stem.to_string_lossy().into_owned())
        .unwrap_or_default()
}

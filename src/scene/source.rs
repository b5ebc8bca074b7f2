//! Opens whatever a user names: a preset, a snapshot, a lesson, a model, an XPPAUT file or an
//! exported picture. The window and every command come in through here.

use std::path::Path;

use super::format::looks_like_ron;
use super::{Document, Scene, SceneError, embedded, encoding, files, presets};
use crate::language::{Model, closest, xpp};

/// Those of the files that can be opened.
pub const EXTENSIONS: [&str; 5] = ["ron", "model", "ode", "png", "svg"];
const PNG_SIGNATURE: &[u8] = b"\x89PNG";

pub struct Opened {
    pub document: Document,
    pub warnings: Vec<String>,
}

/// Opens a preset by its id, or else a file by its path.
pub fn open(source: &Path) -> Result<Opened, SceneError> {
    let name = source.to_string_lossy();
    if let Some(scene) = presets::scene(&name) {
        return Ok(Opened {
            document: Document::Scene(Box::new(scene)),
            warnings: Vec::new(),
        });
    }
    if source.extension().is_none() && !source.exists() {
        return Err(SceneError::UnknownSource {
            closest: closest(&name, presets::ids()),
            name: name.into_owned(),
        });
    }
    from_bytes(source, &files::read(source)?)
}

/// Opens the contents of a file. The path only tells the kind of file, and names it in messages.
pub fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Opened, SceneError> {
    let in_file = |error: SceneError| error.in_file(path);
    let mut warnings = Vec::new();
    if bytes.starts_with(PNG_SIGNATURE) {
        let text = embedded::from_png(bytes).map_err(in_file)?;
        let document = Document::parse(&text).map_err(in_file)?;
        return Ok(Opened { document, warnings });
    }

    let decoded = encoding::decode(bytes).map_err(in_file)?;
    if let Some(guess) = decoded.guess {
        warnings.push(format!("{}: {guess}", path.display()));
    }

    let extension = files::extension(path);
    let document = if extension == "svg" {
        let text = embedded::from_svg(&decoded.text).map_err(in_file)?;
        Document::parse(&text).map_err(in_file)?
    } else if extension == "ron" || looks_like_ron(&decoded.text) {
        Document::parse(&decoded.text).map_err(in_file)?
    } else if extension == "ode" {
        let text = convert_xpp(path, &decoded.text, &mut warnings)?;
        document_of_model(path, &text)?
    } else {
        document_of_model(path, &decoded.text)?
    };
    Ok(Opened { document, warnings })
}

/// The model text for an XPPAUT file.
fn convert_xpp(path: &Path, text: &str, warnings: &mut Vec<String>) -> Result<String, SceneError> {
    let file = path.to_string_lossy();
    let converted = xpp::convert(text)
        .map_err(|diagnostic| SceneError::invalid_model(&file, text, diagnostic))?;
    for (line, message) in &converted.warnings {
        warnings.push(format!("{file}:{line}: {message}"));
    }
    Ok(converted.text)
}

fn document_of_model(path: &Path, text: &str) -> Result<Document, SceneError> {
    let file = path.to_string_lossy();
    let model = Model::parse(text)
        .map_err(|diagnostic| SceneError::invalid_model(&file, text, diagnostic))?;
    let title = model.title.unwrap_or_else(|| files::stem(path));
    Ok(Document::Scene(Box::new(Scene::of_model(&title, text))))
}

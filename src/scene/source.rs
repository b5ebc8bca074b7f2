//! Opens whatever a user names: a preset, a snapshot, a lesson, a model, an XPPAUT file or an exported picture.

use std::path::Path;

use super::format::looks_like_ron;
use super::{Document, Scene, embedded, files, presets};
use crate::language::{Model, closest, xpp};

pub const EXTENSIONS: [&str; 5] = ["ron", "model", "ode", "png", "svg"];

pub struct Opened {
    pub document: Document,
    pub warnings: Vec<String>,
}

/// A preset's id, or else a path.
pub fn open(source: &Path) -> Result<Opened, String> {
    let name = source.to_string_lossy();
    if let Some(scene) = presets::scene(&name) {
        return Ok(Opened {
            document: Document::Scene(Box::new(scene)),
            warnings: Vec::new(),
        });
    } else if source.extension().is_none() && !source.exists() {
        let advice = closest(&name, presets::ids())
            .map_or("`canard list` names the presets".to_owned(), |meant| {
                format!("did you mean `{meant}`?")
            });
        return Err(format!("there is no preset or file `{name}`; {advice}"));
    }
    from_bytes(source, &files::read(source)?)
}

pub fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Opened, String> {
    let name = path.display().to_string();
    let in_file = |error: String| format!("{name}: {error}");
    let parsed = |text: &str, warnings| {
        Ok(Opened {
            document: Document::parse(text).map_err(in_file)?,
            warnings,
        })
    };
    if bytes.starts_with(b"\x89PNG") {
        return parsed(&embedded::from_png(bytes).map_err(in_file)?, Vec::new());
    }
    let decoded = files::decode(bytes).map_err(in_file)?;
    let mut warnings: Vec<String> = decoded.guess.map(in_file).into_iter().collect();
    let text = match files::extension(path).as_str() {
        "svg" => {
            return parsed(
                &embedded::from_svg(&decoded.text).map_err(in_file)?,
                warnings,
            );
        }
        extension if extension == "ron" || looks_like_ron(&decoded.text) => {
            return parsed(&decoded.text, warnings);
        }
        "ode" => {
            let converted =
                xpp::convert(&decoded.text).map_err(|error| error.report(&name, &decoded.text))?;
            warnings.extend(
                converted
                    .warnings
                    .iter()
                    .map(|(line, message)| format!("{name}:{line}: {message}")),
            );
            converted.text
        }
        _ => decoded.text,
    };
    let title = Model::parse(&text)
        .map_err(|error| error.report(&name, &text))?
        .title
        .unwrap_or_else(|| files::stem(path));
    Ok(Opened {
        document: Document::Scene(Box::new(Scene::of_model(&title, &text))),
        warnings,
    })
}

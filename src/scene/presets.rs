//! The scenes, lessons and models of `presets/`, which are built into the program.
//!
//! An id is a file's name without its extension.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::lesson::Lesson;
use super::{Document, Scene};
use crate::language::Model;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/presets");

/// What the first launch shows.
pub const OPENING: &str = "troshkina-3";
/// A scene's `model` of this length or more is a model's text, and is not looked up as a name.
const MODEL_NAME_LIMIT: usize = 64;

pub fn ids() -> Vec<&'static str> {
    ids_in(&FILES)
}

pub fn scene(id: &str) -> Option<Scene> {
    if !ids().contains(&id) {
        return None;
    }
    document(&format!("{id}.ron")).map(Document::into_scene)
}

/// Every preset with its id.
pub fn all() -> &'static [(&'static str, Scene)] {
    static ALL: LazyLock<Vec<(&str, Scene)>> = LazyLock::new(|| {
        let with_scene = |id| Some((id, scene(id)?));
        ids().into_iter().filter_map(with_scene).collect()
    });
    &ALL
}

/// The text of a bundled model.
pub fn model(name: &str) -> Option<&'static str> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-';
    if name.len() >= MODEL_NAME_LIMIT || !name.bytes().all(is_allowed) {
        return None;
    }
    text(&format!("models/{name}.model"))
}

/// In the order of a course.
pub fn lessons() -> &'static [Lesson] {
    static ALL: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
        let mut lessons = Vec::new();
        for id in ids_in_subfolder("lessons") {
            if let Some(Document::Lesson(lesson)) = document(&format!("lessons/{id}.ron")) {
                lessons.push(lesson);
            }
        }
        lessons
    });
    &ALL
}

/// A starting point for each kind of model.
pub fn templates() -> Vec<Scene> {
    let ids = ids_in_subfolder("templates");
    ids.into_iter().filter_map(template).collect()
}

fn template(id: &str) -> Option<Scene> {
    let text = text(&format!("templates/{id}.model"))?;
    let title = Model::parse(text).ok()?.title?;
    Some(Scene::of_model(&title, text))
}

fn text(path: &str) -> Option<&'static str> {
    FILES.get_file(path)?.contents_utf8()
}

fn document(path: &str) -> Option<Document> {
    match Document::parse(text(path)?) {
        Ok(document) => Some(document),
        Err(error) => panic!("the bundled {path} is broken: {error}"),
    }
}

fn ids_in_subfolder(name: &str) -> Vec<&'static str> {
    FILES.get_dir(name).map(ids_in).unwrap_or_default()
}

/// The ids of the files in a folder, with numbers in numerical order.
fn ids_in(folder: &'static Dir) -> Vec<&'static str> {
    let mut ids: Vec<&str> = folder
        .files()
        .filter_map(|file| file.path().file_stem()?.to_str())
        .collect();
    ids.sort_by_key(|id| {
        let (stem, suffix) = id.split_once('-').unwrap_or((id, ""));
        let digits = suffix.bytes().take_while(u8::is_ascii_digit).count();
        let number = suffix[..digits].parse().unwrap_or(u32::MAX);
        (stem, number, suffix)
    });
    ids
}

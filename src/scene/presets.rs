//! The scenes, lessons and models that are built into the program. An id is a file's name.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::lesson::Lesson;
use super::{Document, Scene};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/presets");

/// What the first launch shows.
pub const OPENING: &str = "troshkina-3";

fn text(path: &str) -> Option<&'static str> {
    FILES.get_file(path)?.contents_utf8()
}

/// The ids of the files in a folder, with numbers in numerical order.
fn ids_in(folder: &'static Dir) -> Vec<&'static str> {
    let mut ids: Vec<&str> = folder
        .files()
        .filter_map(|file| file.path().file_stem()?.to_str())
        .collect();
    ids.sort_by_key(|id| {
        let (stem, last) = id.split_once('-').unwrap_or((id, ""));
        let digits = last.bytes().take_while(u8::is_ascii_digit).count();
        (stem, last[..digits].parse().unwrap_or(u32::MAX), last)
    });
    ids
}

pub fn model(name: &str) -> Option<&'static str> {
    (name.len() < 64
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-'))
    .then(|| text(&format!("models/{name}.model")))?
}

pub fn ids() -> Vec<&'static str> {
    ids_in(&FILES)
}

fn document(path: &str) -> Option<Document> {
    Some(
        Document::parse(text(path)?)
            .unwrap_or_else(|error| panic!("the bundled {path} is broken: {error}")),
    )
}

pub fn scene(id: &str) -> Option<Scene> {
    ids()
        .contains(&id)
        .then(|| document(&format!("{id}.ron")))?
        .map(Document::into_scene)
}

pub fn all() -> &'static [(&'static str, Scene)] {
    static ALL: LazyLock<Vec<(&str, Scene)>> = LazyLock::new(|| {
        ids()
            .into_iter()
            .filter_map(|id| Some((id, scene(id)?)))
            .collect()
    });
    &ALL
}

/// In the order of a course.
pub fn lessons() -> &'static [Lesson] {
    static ALL: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
        let documents = FILES
            .get_dir("lessons")
            .into_iter()
            .flat_map(ids_in)
            .filter_map(|id| document(&format!("lessons/{id}.ron")));
        documents
            .filter_map(|document| {
                if let Document::Lesson(lesson) = document {
                    Some(lesson)
                } else {
                    None
                }
            })
            .collect()
    });
    &ALL
}

/// A starting point for each kind of model.
pub fn templates() -> Vec<Scene> {
    let texts = FILES
        .get_dir("templates")
        .into_iter()
        .flat_map(ids_in)
        .filter_map(|id| text(&format!("templates/{id}.model")));
    texts
        .filter_map(|text| {
            Some(Scene::of_model(
                &crate::language::Model::parse(text).ok()?.title?,
                text,
            ))
        })
        .collect()
}

//! Why a file cannot be read or written, or why a scene or a lesson is not valid.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::appearance::WIDTHS;
use super::format::CURRENT_VERSION;
use super::validation::{LOOSEST_TOLERANCE, TIGHTEST_TOLERANCE};
use crate::language::Diagnostic;
use crate::limits;
use crate::solve::ProblemError;

const FILE_MEGABYTES: usize = limits::FILE_BYTES >> 20;

/// Causes that cannot be cloned are held in an `Arc`, since the window keeps and copies errors.
#[derive(Clone, Debug, thiserror::Error)]
pub enum SceneError {
    // Files.
    #[error("there is no preset or file `{name}`; {}", preset_advice(*closest))]
    UnknownSource {
        name: String,
        closest: Option<&'static str>,
    },
    #[error("cannot read {path}: {cause}")]
    CannotRead {
        path: PathBuf,
        cause: Arc<io::Error>,
    },
    #[error("{path}: a file is limited to {FILE_MEGABYTES} MB")]
    TooLargeToRead { path: PathBuf },
    #[error("cannot write {path}: {cause}")]
    CannotWrite {
        path: PathBuf,
        cause: Arc<io::Error>,
    },
    #[error("cannot write {path}: it is read-only")]
    ReadOnly { path: PathBuf },
    #[error("cannot write {path}: it would pass the limit of {FILE_MEGABYTES} MB for a file")]
    TooLargeToWrite { path: PathBuf },
    #[error("{path}: {cause}")]
    InFile { path: PathBuf, cause: Box<Self> },

    // Encodings.
    #[error("this is a spreadsheet or an archive, not text; save the table as CSV")]
    Archive,
    #[error("this text is in UTF-32; save it as UTF-8")]
    Utf32,
    #[error("this is not a text file")]
    NotText,
    #[error("this is damaged {encoding} text")]
    DamagedText { encoding: &'static str },

    // Exported pictures.
    #[error("this picture carries no scene; only those exported by Canard do")]
    NoSceneInPicture,
    #[error("the scene in this picture is damaged")]
    DamagedSceneInPicture,
    #[error("this picture is damaged: {0}")]
    DamagedPicture(Arc<png::DecodingError>),

    // RON.
    #[error("this file is empty")]
    EmptyFile,
    #[error("line {}, column {}: {}", .0.span.start.line, .0.span.start.col, .0.code)]
    Syntax(Box<ron::error::SpannedError>),
    #[error("there is no format 0")]
    FormatZero,
    #[error(
        "this file has format {version}, from a newer Canard; \
         this one reads formats up to {CURRENT_VERSION}"
    )]
    NewerFormat { version: u64 },

    // The model and its values.
    #[error("{}", diagnostic.report(file, text))]
    InvalidModel {
        /// What the report calls the text.
        file: String,
        text: String,
        diagnostic: Box<Diagnostic>,
    },
    #[error("in `{name} = {text}`: {}", diagnostic.brief())]
    InvalidAssignment {
        name: String,
        text: String,
        diagnostic: Box<Diagnostic>,
    },
    #[error("`{name} = {text}` is not a finite number")]
    AssignmentNotFinite { name: String, text: String },
    #[error("the value of `{name}` is not a finite number")]
    ValueNotFinite { name: String },
    #[error(transparent)]
    Problem(#[from] ProblemError),

    // The rest of a scene.
    #[error("a scene is limited to {limit} {items}")]
    TooMany { items: &'static str, limit: usize },
    #[error("({low}, {high}) is not a range: write the smaller end first")]
    InvalidRange { low: f64, high: f64 },
    #[error("the horizon must lie after `from`, and `from` must not be negative")]
    InvalidTimeSpan,
    #[error("a layer's width must be from {} to {}, not {width}", WIDTHS.start(), WIDTHS.end())]
    InvalidWidth { width: f32 },
    #[error("a title, a label or an annotation is limited to {limit} characters")]
    TextTooLong { limit: usize },
    #[error("an annotation's coordinates must be finite numbers")]
    AnnotationNotFinite,
    #[error(transparent)]
    Comparison(#[from] super::comparison::ComparisonError),
    #[error("`moment` must be a finite number")]
    MomentNotFinite,
    #[error(
        "the tolerance must lie between {TIGHTEST_TOLERANCE:e} and {LOOSEST_TOLERANCE}, \
         not {tolerance}"
    )]
    InvalidTolerance { tolerance: f64 },
    #[error("the data have no column {column}")]
    NoDataColumn { column: usize },
    #[error("the data's offset and scales must be finite")]
    DataScaleNotFinite,

    // Lessons.
    #[error("a lesson needs from 1 to {} steps", limits::LESSON_STEPS)]
    StepCount,
    #[error("the answer to a prediction must be the number of one of its choices")]
    AnswerNotAChoice,
    #[error("step {number}: {cause}")]
    InStep { number: usize, cause: Box<Self> },
}

fn preset_advice(closest: Option<&str>) -> String {
    match closest {
        Some(id) => format!("did you mean `{id}`?"),
        None => "`canard list` names the presets".to_owned(),
    }
}

impl SceneError {
    pub(super) fn invalid_model(file: &str, text: &str, diagnostic: Diagnostic) -> Self {
        Self::InvalidModel {
            file: file.to_owned(),
            text: text.to_owned(),
            diagnostic: Box::new(diagnostic),
        }
    }

    pub(super) fn cannot_write(path: &Path, cause: io::Error) -> Self {
        Self::CannotWrite {
            path: path.to_owned(),
            cause: Arc::new(cause),
        }
    }

    /// The same error, led by the name of the file that it is about.
    pub(super) fn in_file(self, path: &Path) -> Self {
        Self::InFile {
            path: path.to_owned(),
            cause: Box::new(self),
        }
    }
}

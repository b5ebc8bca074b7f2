//! Why a command ends early. Wrong usage is not here: clap reports it before a command starts.

use std::io;
use std::path::PathBuf;

use crate::analyze::continuation::explosion::NoExplosion;
use crate::analyze::continuation::loci::SameParameter;
use crate::export::ExportError;
use crate::figure::numbers::NoTable;
use crate::format::{exact, rounded};
use crate::picture::PictureError;
use crate::scene::SceneError;
use crate::scene::table::{Question, TableError};
use crate::solve::{Failure, ProblemError};
use crate::{analyze, limits};

/// The digits with which a message gives a swept value.
pub const SWEPT_VALUE_DIGITS: usize = 10;

#[derive(Debug, thiserror::Error)]
pub enum CliError {
    // From the other folders.
    #[error(transparent)]
    Scene(#[from] SceneError),
    #[error(transparent)]
    Problem(#[from] ProblemError),
    #[error(transparent)]
    Solve(#[from] Failure),
    #[error(transparent)]
    Analysis(#[from] analyze::Error),
    #[error(transparent)]
    NoExplosion(#[from] NoExplosion),
    #[error(transparent)]
    SameParameter(#[from] SameParameter),
    #[error(transparent)]
    Picture(#[from] PictureError),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error(transparent)]
    Numbers(#[from] NoTable),
    #[error("{path}: {cause}{}", flag_advice(cause.question()))]
    Table { path: PathBuf, cause: TableError },

    // The process.
    /// The reader has all that it wants, as with `| head`. This is not reported.
    #[error("the output was closed")]
    ClosedPipe,
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    #[error("a fault in Canard stopped the command")]
    Internal,

    // Flags that do not fit the source.
    #[error("the model has no variant `{name}`")]
    UnknownVariant { name: String },
    #[error("the model has no variable `{name}`")]
    UnknownVariable { name: String },
    #[error("the scene has {count} views")]
    NoSuchView { count: usize },
    #[error("the scene has {count} views; choose one with --view")]
    WhichView { count: usize },
    #[error("--until must not lie before the start, which is at t = {}", exact(*start))]
    UntilBeforeStart { start: f64 },
    #[error("--until must be a time that the run reaches after its start")]
    UntilNotAfterStart,
    #[error("--period is for maps; `canard branches` gives the cycles of a flow")]
    PeriodOfFlow,

    // Single commands.
    #[error("{path}: view {number} does not suit the model, or names something that is not in it")]
    UnsuitableView { path: PathBuf, number: usize },
    #[error("{path} must end in .model or .ron")]
    UnknownConversion { path: PathBuf },
    #[error("a sweep is limited to {} points", limits::SWEEP_POINTS)]
    TooManyPoints,
    #[error("that would be too many rows; the limit is {:e}", limits::OUTPUT_ROWS)]
    TooManyRows,
    #[error(
        "{failed} of {count} values failed and are NaN; at {param} = {}, {first_cause}",
        rounded(*first_value, SWEPT_VALUE_DIGITS)
    )]
    SweepFailed {
        failed: usize,
        count: usize,
        param: String,
        first_value: f64,
        first_cause: Box<analyze::Error>,
    },
    #[error(
        "no column of the data ({}) is named as a variable of the model ({})",
        columns.join(", "),
        variables.join(", ")
    )]
    NoColumnMatches {
        columns: Vec<String>,
        variables: Vec<String>,
    },
    #[error(
        "the first row of the data is t = 0, but a later row has an earlier time; \
         sort the table by time"
    )]
    DataBeforeStart,
}

fn flag_advice(question: Option<Question>) -> &'static str {
    match question {
        Some(Question::Decimal) => "; add --decimal point or --decimal comma",
        Some(Question::Dates) => "; add --dates day-first or --dates month-first",
        None => "",
    }
}

/// Files go through `scene`, so the only input or output of a command itself is standard output.
impl From<io::Error> for CliError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Output(error)
        }
    }
}

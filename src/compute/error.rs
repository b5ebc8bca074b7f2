//! Why a result is missing, in the words that the user sees.

use crate::analyze;
use crate::language::Diagnostic;
use crate::scene::SceneError;
use crate::solve::{Failure, ProblemError};

/// Something that the scene writes does not fit its model.
#[derive(Clone, Debug, thiserror::Error)]
pub enum ComputeError {
    #[error("in `{text}`: {}", diagnostic.brief())]
    Constant {
        text: String,
        diagnostic: Box<Diagnostic>,
    },
    #[error("in `{label}`: {}", diagnostic.brief())]
    OverlayModel {
        label: String,
        diagnostic: Box<Diagnostic>,
    },
    #[error("in `{label}`: {source}")]
    OverlayValues { label: String, source: SceneError },
    #[error(transparent)]
    FurtherStart(SceneError),
}

/// Why work on a request ended without a result.
#[derive(Clone, Debug, thiserror::Error)]
pub enum JobError {
    #[error(transparent)]
    Analysis(#[from] analyze::Error),
    #[error(transparent)]
    Problem(#[from] ProblemError),
    #[error(transparent)]
    Panic(#[from] Panic),
}

impl JobError {
    pub fn is_cancelled(&self) -> bool {
        matches!(self, Self::Analysis(analyze::Error::Solve(failure)) if failure.is_cancelled())
    }
}

impl From<Failure> for JobError {
    fn from(failure: Failure) -> Self {
        Self::Analysis(failure.into())
    }
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("a fault in Canard stopped this computation ({cause}); the worker has been replaced")]
pub struct Panic {
    /// The panic's own message.
    pub cause: String,
}

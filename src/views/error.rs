//! Why a view cannot be drawn, in the words that its figure shows.

use crate::analyze;
use crate::analyze::forcing::ForcingError;
use crate::compute::ComputeError;
use crate::format::typeset;
use crate::language::Diagnostic;
use crate::solve::ProblemError;

/// The marks that were drawn before an error stay in the figure.
pub type Drawn = Result<(), ViewError>;

#[derive(Debug, thiserror::Error)]
pub enum ViewError {
    #[error("this view does not suit the model, or names something that is not in it")]
    Unsuitable,
    #[error("a plane needs two variables")]
    TooFewVariables,
    #[error("choose two different parameters")]
    SameParameter,
    #[error("both axes must be variables that flow within a generation")]
    AxisNotSeasonal,
    #[error("the condition cannot use variables that flow within a generation")]
    SeasonalCondition,
    #[error("no neutral curve reaches {param} = {}", typeset(*value, 6))]
    NoNeutralCurve { param: String, value: f64 },
    #[error("the model has no periodic forcing, so type a period in this view's menu")]
    NoPeriod,
    #[error(transparent)]
    StatedPeriod(ForcingError),
    #[error("the period must be above zero, but is {}", typeset(*period, 6))]
    InvalidPeriod { period: f64 },
    #[error("the phase is not a finite number")]
    InvalidPhase,
    /// A model that a view brings along does not compile.
    #[error("{}", .0.brief())]
    OwnModel(Box<Diagnostic>),
    #[error(transparent)]
    Problem(#[from] ProblemError),
    #[error(transparent)]
    Compute(#[from] ComputeError),
    #[error(transparent)]
    Analysis(#[from] analyze::Error),
}

impl From<ForcingError> for ViewError {
    fn from(error: ForcingError) -> Self {
        match error {
            ForcingError::Unforced | ForcingError::Unreadable => Self::NoPeriod,
            ForcingError::Impossible { .. } | ForcingError::Mismatch { .. } => {
                Self::StatedPeriod(error)
            }
        }
    }
}

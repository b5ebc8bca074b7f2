//! Why the equations of a cycle were not solved.

use crate::analyze::SpectrumError;
use crate::solve::Failure;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum CycleFailure {
    #[error("shooting needs a flow without lags, events or forcing")]
    BrokenOrbits,
    #[error("shooting needs from 2 to {limit} free variables")]
    Dimension { limit: usize },
    #[error("{0}")]
    Unsupported(&'static str),
    #[error("the cycle is too long or too abrupt for a mesh of {limit} intervals")]
    MeshTooLarge { limit: usize },
    #[error("the rates are not finite beside the cycle")]
    RatesNotFinite,
    #[error("the model has other conserved totals at this value")]
    TotalsChange,
    /// The solver failed on a leg, or was cancelled.
    #[error(transparent)]
    Solve(#[from] Failure),
    #[error("the solver has used up its steps")]
    OutOfSteps,
    #[error("the orbit does not come back to the cycle")]
    MissedSection,
    #[error("the orbit is not finite")]
    NotFinite,
    #[error("the orbit stands still")]
    Stationary,
    #[error("the equations of the cycle are singular")]
    Singular,
    #[error("the cycle is too sensitive to the parameter")]
    TooSensitive,
    #[error("the corrections lead away from the cycle")]
    Diverged,
    #[error("the corrections did not converge")]
    NotConverged,
    #[error("the cycle shrinks to an equilibrium")]
    Vanished,
    #[error(transparent)]
    Multipliers(#[from] SpectrumError),
}

//! Why an analysis has no result, in the words that the user sees.

use super::forcing::ForcingError;
use crate::format::rounded;
use crate::solve::Failure;

pub type Outcome<T> = Result<T, Error>;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// An orbit failed, or the work was cancelled.
    #[error(transparent)]
    Solve(#[from] Failure),
    #[error(transparent)]
    Spectrum(#[from] SpectrumError),
    #[error(transparent)]
    Fit(#[from] FitError),
    #[error("the model depends on time, so it has no equilibria")]
    NoEquilibria,
    #[error(transparent)]
    Forcing(#[from] ForcingError),
    #[error(
        "the model depends on time, so it has no equilibria, and cycles are not followed where \
         lags and events come together"
    )]
    NoBranches,
    #[error("`{name}` is a variable; branches follow a parameter")]
    NotAParameter { name: String },
    #[error("at {param} = {}, {source}", rounded(*.value, 7))]
    SpectrumOnBranch {
        param: String,
        value: f64,
        source: SpectrumError,
    },
    #[error("an explosion is sought only in models of two rates without lags, events or forcing")]
    CannotExplode,
    #[error(
        "the cycles born at {param} = {} could not be followed far enough to tell whether they \
         explode",
        rounded(*.hopf, 7)
    )]
    ExplosionUndecided { param: String, hopf: f64 },
    #[error("two-frequency instabilities are sought only in flows that do not depend on time")]
    NoDoubleHopf,
    #[error("a sweep of a map is limited to {limit:e} steps")]
    SweepTooLong { limit: f64 },
    #[error("the orbit grows without bound")]
    Unbounded,
    #[error("one orbit is limited to {limit} extrema")]
    TooManyExtrema { limit: usize },
    #[error("a spectrum is limited to {limit} variables")]
    TooManyExponents { limit: usize },
    #[error("the horizon is too short for an exponent")]
    HorizonTooShort,
}

/// Why the eigenvalues, multipliers or characteristic roots of an equilibrium are unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SpectrumError {
    #[error("the map is not defined here")]
    MapUndefined,
    #[error("the Jacobian is not finite")]
    NotFinite,
    #[error("stability is limited to {limit} variables")]
    TooManyVariables { limit: usize },
    #[error("the eigenvalues did not converge")]
    NotConverged,
    #[error("a lag is negative, so the model would read the future")]
    NegativeLag,
    #[error("the rightmost characteristic roots could not be found")]
    RootsNotFound,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FitError {
    #[error("a fit needs more observations than free values; there are {observations} and {free}")]
    TooFewObservations { observations: usize, free: usize },
    #[error("a fit is limited to {limit} observations times free values")]
    TooLarge { limit: usize },
    #[error(
        "a fit on a log scale needs values above zero, but the data have {value} at t = {time}"
    )]
    NotPositive { value: f64, time: f64 },
    #[error("a map has values only at whole steps, but the data's times lie between them")]
    BetweenSteps,
    #[error("the model's value {value} at t = {time} cannot be compared with the data")]
    NotComparable { value: f64, time: f64 },
    /// The model fails at the first guess.
    #[error("the fit cannot start: {0}")]
    CannotStart(Box<Error>),
    #[error(
        "the fit did not converge in {iterations} iterations; try other starting values or fewer \
         free ones"
    )]
    NotConverged { iterations: usize },
}

//! Why a point with two neutral pairs, or its amplitude equations, were not found.

use crate::analyze::continuation::normal_form::NormalFormFailure;
use crate::analyze::continuation::path::CorrectorFailure;
use crate::analyze::steady::NewtonFailure;
use crate::analyze::{Error, SpectrumError};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum DoubleHopfFailure {
    #[error(transparent)]
    Search(#[from] Error),
    #[error("no equilibrium is stable at the lower end of the control")]
    NeverStable,
    #[error("the equilibrium does not lose its stability")]
    AlwaysStable,
    #[error("the equilibrium has fewer than two pairs of roots")]
    NoSecondPair,
    #[error(transparent)]
    Corrector(#[from] CorrectorFailure),
    #[error("the point is outside the ranges")]
    Outside,
    #[error("the curve does not reach this value")]
    NotOnCurve,
    #[error(transparent)]
    Equilibrium(#[from] NewtonFailure),
    #[error(transparent)]
    Spectrum(#[from] SpectrumError),
    #[error(transparent)]
    NormalForm(#[from] NormalFormFailure),
}

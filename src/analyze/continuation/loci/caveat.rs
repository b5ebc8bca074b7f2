//! Where the curves in a plane are incomplete, in the words that the user sees.

use std::{fmt, mem};

use super::LocusKind;
use crate::analyze::continuation::{Caveat, Loss};
use crate::analyze::{Error, Point, SpectrumError};
use crate::format::rounded;

/// Two parameters, by name, and a value of each.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaneValues {
    pub names: [String; 2],
    pub place: Point,
}

impl fmt::Display for PlaneValues {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [across, up] = &self.names;
        let [x, y] = self.place.map(|value| rounded(value, 6));
        write!(formatter, "{across} = {x}, {up} = {y}")
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PlaneCaveat {
    #[error("Only the first {limit} curves of equilibria are followed.")]
    TooManyCurves { limit: usize },
    #[error("Curves are left out on which more than {limit} roots are unstable already.")]
    FarFromStable { limit: usize },
    #[error("Explosions are sought only beside the first {limit} Hopf curves.")]
    TooManyExplosions { limit: usize },
    #[error("Curves of cycles are not followed, because {reason}.")]
    CyclesNotFollowed { reason: &'static str },
    #[error("Only the first {limit} curves of cycles are followed.")]
    TooManyCycleCurves { limit: usize },
    #[error(
        "Curves of cycles are sought along only {searched} of the {all} lines through the box, \
         since their cycles take too long."
    )]
    FewLinesOfCycles { searched: usize, all: usize },
    #[error("The {} curve through {at} is not followed, because {reason}.", .kind.id())]
    NotStarted {
        kind: LocusKind,
        at: PlaneValues,
        reason: Loss,
    },
    /// A gap in the diagram along one of the lines from which curves start.
    #[error("Curves that cross {name} = {} may be missing. {caveat}", rounded(*.value, 4))]
    OnLine {
        name: String,
        value: f64,
        caveat: Caveat,
    },
    #[error("Curves that cross {name} = {} may be missing: {reason}.", rounded(*.value, 4))]
    LineFailed {
        name: String,
        value: f64,
        reason: Error,
    },
    #[error("Points of codimension two may be missing near {at}, where {reason}.")]
    RootsUnknown {
        at: PlaneValues,
        reason: SpectrumError,
    },
    #[error("Short curves that start at {at}, and at further such points, may be missing.")]
    NotSurveyed { at: PlaneValues },
    #[error("The {} curve is lost at {at}, because {reason}.", .kind.id())]
    Lost {
        kind: LocusKind,
        at: PlaneValues,
        reason: Loss,
    },
}

impl PlaneCaveat {
    /// Whether the two differ only in where they were met.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::NotStarted { kind, .. }, Self::NotStarted { kind: other, .. }) => kind == other,
            _ => mem::discriminant(self) == mem::discriminant(other),
        }
    }
}

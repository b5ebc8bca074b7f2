//! The special points of a bifurcation diagram, and their kinds.

use std::fmt;

use super::{Branch, BranchSample, Diagram, Family};
use crate::analyze::cycle::Cycle;
use crate::analyze::tolerance::is_near;
use crate::analyze::{Scale, widths};

/// Two special points are one if their parameters differ by this share of its range…
pub(super) const SAME_VALUE: f64 = 1e-5;
/// …and their states, frequencies and periods by this share. At a fold these move like the square
/// root of the parameter, so they are known less sharply.
pub(super) const SAME_SHAPE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bifurcation {
    Fold,
    Transcritical,
    Pitchfork,
    Hopf,
    CycleFold,
    Flip,
    NeimarkSacker,
    /// A multiplier passes 1 and another family crosses: an invasion, or a broken symmetry.
    CycleBranch,
    Homoclinic,
    Heteroclinic,
    /// A fold of equilibria on a cycle.
    Snic,
}

impl Bifurcation {
    pub fn id(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Transcritical => "transcritical",
            Self::Pitchfork => "pitchfork",
            Self::Hopf => "hopf",
            Self::CycleFold => "cycle-fold",
            Self::Flip => "flip",
            Self::NeimarkSacker => "neimark-sacker",
            Self::CycleBranch => "cycle-branch",
            Self::Homoclinic => "homoclinic",
            Self::Heteroclinic => "heteroclinic",
            Self::Snic => "snic",
        }
    }

    /// Whether two branches of equilibria cross there.
    pub fn is_crossing(self) -> bool {
        matches!(self, Self::Transcritical | Self::Pitchfork)
    }

    /// Whether a family of cycles ends there with a period that grows without bound.
    pub fn is_connection(self) -> bool {
        matches!(self, Self::Homoclinic | Self::Heteroclinic | Self::Snic)
    }
}

/// The sign of the first Lyapunov coefficient at a Hopf point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criticality {
    Subcritical,
    Supercritical,
    /// The coefficient is zero to within rounding.
    Degenerate,
    /// It could not be computed, as where a lag depends on the state.
    Undetermined,
}

impl Criticality {
    pub fn name(self) -> &'static str {
        match self {
            Self::Subcritical => "subcritical",
            Self::Supercritical => "supercritical",
            Self::Degenerate => "degenerate",
            Self::Undetermined => "undetermined",
        }
    }
}

impl fmt::Display for Criticality {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[derive(Clone, Debug)]
pub struct SpecialPoint {
    pub kind: Bifurcation,
    pub value: f64,
    /// The equilibrium, or for a cycle its point at which the first variable is largest. For a
    /// connection it is a saddle or the fold.
    pub state: Vec<f64>,
    /// At a Hopf or Neimark–Sacker point, the angular frequency of the new oscillation.
    pub frequency: f64,
    /// Only at a Hopf point.
    pub criticality: Option<Criticality>,
    /// Only at a bifurcation of a cycle. For a connection it is the last cycle before it.
    pub cycle: Option<Cycle>,
}

impl SpecialPoint {
    /// With no frequency, criticality or cycle.
    pub(super) fn new(kind: Bifurcation, value: f64, state: &[f64]) -> Self {
        Self {
            kind,
            value,
            state: state.to_vec(),
            frequency: 0.0,
            criticality: None,
            cycle: None,
        }
    }
}

impl Diagram {
    /// Keeps one of the connections at one value and one saddle, on which several families end. Two
    /// loops that mirror each other do, and the cycles that go round both.
    pub(super) fn merge_connections(&mut self, scale: Scale) {
        /// As a share of the value, which near zero counts as this share of the range.
        const SAME_LIMIT: f64 = 5e-6;
        const LEAST_SIZE: f64 = 0.05;

        let sizes = widths(&self.ranges);
        let mut kept: Vec<SpecialPoint> = Vec::new();
        for point in self.points.drain(..) {
            let size = point
                .value
                .abs()
                .max(LEAST_SIZE * scale.width_at(point.value));
            let is_same = |known: &SpecialPoint| {
                known.kind == point.kind
                    && (known.value - point.value).abs() < SAME_LIMIT * size
                    && is_near(&known.state, &point.state, &sizes, SAME_SHAPE)
            };
            if !(point.kind.is_connection() && kept.iter().any(is_same)) {
                kept.push(point);
            }
        }
        self.points = kept;
    }

    /// The index of the branch on which a special point lies, counting the branches of equilibria
    /// and then the families. Where two cross, it is the first. For a connection it is the family
    /// that ends there.
    pub fn branch_of(&self, point: &SpecialPoint) -> Option<usize> {
        /// A point is among its branch's samples, but may have been moved by this share onto an edge.
        const MOVED: f64 = 1e-7;

        let is_same = |a: f64, b: f64, size: f64| (a - b).abs() <= MOVED * (a.abs() + size);
        if let Some(own) = &point.cycle {
            let is_own = |cycle: &Cycle| {
                cycle.value == own.value && cycle.period == own.period && cycle.means == own.means
            };
            let holds = |family: &Family| family.cycles.iter().any(is_own);
            return Some(self.branches.len() + self.families.iter().position(holds)?);
        }

        let sizes = widths(&self.ranges);
        let holds = |branch: &Branch| {
            let step = (branch.samples[1].value - branch.samples[0].value).abs();
            branch.samples.iter().any(|sample: &BranchSample| {
                is_same(sample.value, point.value, step)
                    && is_near(&sample.state, &point.state, &sizes, SAME_SHAPE)
            })
        };
        self.branches.iter().position(holds)
    }
}

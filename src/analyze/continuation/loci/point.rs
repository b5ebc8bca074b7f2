//! The points of codimension two, and their kinds.

use super::Plane;
use crate::analyze::Point;
use crate::analyze::continuation::special::{SAME_SHAPE, SAME_VALUE};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Codim2 {
    BogdanovTakens,
    Cusp,
    Bautin,
    ZeroHopf,
    DoubleHopf,
    /// A cusp on a curve of folds of cycles.
    CycleCusp,
    /// A flip changes its criticality.
    GeneralizedFlip,
    /// A Neimark–Sacker point changes its criticality.
    Chenciner,
    /// The strong resonances: a pair of multipliers is a first, second, third or fourth root of 1.
    Resonance1,
    Resonance2,
    Resonance3,
    Resonance4,
    FoldFlip,
    FoldNeimarkSacker,
    FlipNeimarkSacker,
    DoubleNeimarkSacker,
}

impl Codim2 {
    pub fn id(self) -> &'static str {
        match self {
            Self::BogdanovTakens => "bogdanov-takens",
            Self::Cusp => "cusp",
            Self::Bautin => "bautin",
            Self::ZeroHopf => "zero-hopf",
            Self::DoubleHopf => "double-hopf",
            Self::CycleCusp => "cycle-cusp",
            Self::GeneralizedFlip => "generalized-flip",
            Self::Chenciner => "chenciner",
            Self::Resonance1 => "resonance-1-1",
            Self::Resonance2 => "resonance-1-2",
            Self::Resonance3 => "resonance-1-3",
            Self::Resonance4 => "resonance-1-4",
            Self::FoldFlip => "fold-flip",
            Self::FoldNeimarkSacker => "fold-neimark-sacker",
            Self::FlipNeimarkSacker => "flip-neimark-sacker",
            Self::DoubleNeimarkSacker => "double-neimark-sacker",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Codim2Point {
    pub kind: Codim2,
    pub place: Point,
    /// The equilibrium, or the cycle's point at which the first variable is largest.
    pub state: Vec<f64>,
    /// The angular frequency of each neutral pair, in ascending order.
    pub frequencies: Vec<f64>,
    /// Only at a bifurcation of a cycle.
    pub period: Option<f64>,
}

impl Codim2Point {
    /// A point is met on each of the curves through it, and on their mirror images.
    pub(super) fn is_same(&self, other: &Self, plane: &Plane) -> bool {
        let is_same_object = match (self.period, other.period) {
            (Some(own), Some(other)) => (own - other).abs() <= SAME_SHAPE * own,
            _ => true,
        };
        self.kind == other.kind
            && plane.distance(self.place, other.place) <= SAME_VALUE
            && is_same_object
    }
}

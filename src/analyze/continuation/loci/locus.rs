//! A curve of bifurcations in the plane, and how it ends.

use super::Codim2;
use crate::analyze::Point;
use crate::analyze::continuation::{Bifurcation, Criticality, Ending, Loss};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LocusKind {
    Bifurcation(Bifurcation),
    /// The canard explosion.
    Explosion,
}

impl LocusKind {
    pub fn id(self) -> &'static str {
        match self {
            Self::Bifurcation(kind) => kind.id(),
            Self::Explosion => "explosion",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Locus {
    pub kind: LocusKind,
    /// In order along the curve, and all within the box. Never empty.
    pub samples: Vec<LocusSample>,
    /// At the first sample, and at the last.
    pub ends: [LocusEnd; 2],
}

impl Locus {
    /// Its parts of one criticality. Each has the first sample of the next as its last.
    pub fn stretches(&self) -> Vec<&[LocusSample]> {
        let mut stretches = Vec::new();
        let mut start = 0;
        for run in self.samples.chunk_by(|a, b| a.criticality == b.criticality) {
            let end = start + run.len();
            stretches.push(&self.samples[start..self.samples.len().min(end + 1)]);
            start = end;
        }
        stretches
    }

    /// Each end, with its place.
    pub fn placed_ends(&self) -> [(&LocusEnd, Point); 2] {
        let first = self.samples[0].place;
        let last = self.samples[self.samples.len() - 1].place;
        [(&self.ends[0], first), (&self.ends[1], last)]
    }
}

#[derive(Clone, Debug, Default)]
pub struct LocusSample {
    pub place: Point,
    /// The equilibrium, or a point of the cycle. Empty where there is none to give.
    pub state: Vec<f64>,
    /// The angular frequency of the new oscillation, on a Hopf or Neimark–Sacker curve.
    pub frequency: Option<f64>,
    /// Only on a curve of cycles.
    pub period: Option<f64>,
    /// Of the stretch from this sample to the next.
    pub criticality: Option<Criticality>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LocusEnd {
    /// At a point of codimension two.
    At(Codim2),
    /// In one of the ways in which a branch does.
    Plain(Ending),
    /// An explosion turns into a gradual growth.
    Gradual,
}

impl LocusEnd {
    pub fn id(&self) -> &'static str {
        match self {
            Self::At(kind) => kind.id(),
            Self::Plain(ending) => ending.id(),
            Self::Gradual => "gradual",
        }
    }

    pub fn loss(&self) -> Option<&Loss> {
        match self {
            Self::At(_) | Self::Gradual => None,
            Self::Plain(ending) => ending.loss(),
        }
    }
}

impl From<Ending> for LocusEnd {
    fn from(ending: Ending) -> Self {
        Self::Plain(ending)
    }
}

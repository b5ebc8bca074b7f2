//! The two ways to solve for cycles, behind one interface.
//!
//! `discretized` serves every kind of model. `shot`, with `shot_step`, serves flows with switches,
//! and canards in the plane, where its backward leg needs no finer mesh as ε shrinks.

mod discretized;
mod shot;
mod shot_step;

use self::shot::ShotAnchor;
use crate::analyze::continuation::Setting;
use crate::analyze::cycle::shooting::Sample;
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::{Guess, Hold};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Discretized,
    Shooting,
}

/// A solved cycle with its family's direction there, from which steps are taken. A length of 1
/// changes a cycle by about its own swing.
#[derive(Clone)]
pub enum Anchor {
    Discretized(Guess),
    Shot(Box<ShotAnchor>),
}

/// A cycle that was reached from an anchor.
#[derive(Clone)]
pub struct Member {
    pub cycle: Cycle,
    /// Of the step from the anchor.
    pub length: f64,
    /// How far it lies from the tangent, as a share of that length.
    pub bend: f64,
    solution: Solution,
}

#[derive(Clone)]
enum Solution {
    Discretized(Guess),
    Shot(Vec<Sample>),
}

impl Method {
    /// The cycle near a rough turn, and an anchor there that heads toward more of what is held.
    pub fn start(
        self,
        setting: &Setting,
        rough: &Cycle,
        hold: Hold,
    ) -> Result<(Anchor, Cycle), CycleFailure> {
        match self {
            Self::Discretized => discretized::start(setting, rough, hold),
            Self::Shooting => {
                let (anchor, cycle) = ShotAnchor::start(setting, rough, hold)?;
                Ok((Anchor::Shot(Box::new(anchor)), cycle))
            }
        }
    }
}

impl Anchor {
    pub fn method(&self) -> Method {
        match self {
            Self::Discretized(_) => Method::Discretized,
            Self::Shot(_) => Method::Shooting,
        }
    }

    /// The change of the parameter with the length, as a share of its range.
    pub fn slope(&self) -> f64 {
        match self {
            Self::Discretized(guess) => discretized::slope(guess),
            Self::Shot(anchor) => anchor.slope(),
        }
    }

    /// How many numbers stand for the cycle, as a measure of time and memory.
    pub fn size(&self) -> usize {
        match self {
            Self::Discretized(guess) => guess.equations.size(),
            Self::Shot(anchor) => anchor.size,
        }
    }

    /// How far ahead a doubled cycle meets the one that goes round twice, if it heads there.
    pub fn length_to_flip(&self) -> Option<f64> {
        match self {
            Self::Discretized(guess) => discretized::length_to_flip(guess),
            Self::Shot(_) => None,
        }
    }

    pub fn reversed(mut self) -> Self {
        match &mut self {
            Self::Discretized(guess) => guess.directions[0].neg_mut(),
            Self::Shot(anchor) => anchor.reverse(),
        }
        self
    }

    /// Its own cycle, worked out anew.
    pub fn cycle(&self) -> Result<Cycle, CycleFailure> {
        match self {
            Self::Discretized(guess) => guess.equations.cycle(&guess.point),
            Self::Shot(anchor) => Ok(anchor.member_at(0.0)?.cycle),
        }
    }

    /// The anchor's own cycle as a member.
    pub fn own(&self, cycle: Cycle) -> Member {
        let solution = match self {
            Self::Discretized(guess) => Solution::Discretized(guess.clone()),
            Self::Shot(_) => Solution::Shot(Vec::new()),
        };
        Member {
            cycle,
            length: 0.0,
            bend: 0.0,
            solution,
        }
    }

    /// The cycle this far along. `known` are others from this anchor, which sharpen the prediction.
    pub fn member_at(&self, length: f64, known: &[Member]) -> Result<Member, CycleFailure> {
        match self {
            Self::Discretized(guess) => discretized::member_at(guess, length, known),
            Self::Shot(anchor) => anchor.member_at(length),
        }
    }

    /// The anchor at one of this one's members, heading on the same way.
    pub fn after(&self, member: &Member) -> Result<Self, CycleFailure> {
        match (self, &member.solution) {
            (Self::Shot(anchor), Solution::Shot(turn)) => {
                Ok(Self::Shot(Box::new(anchor.after(&member.cycle, turn)?)))
            }
            _ => member.anchor(1.0),
        }
    }
}

impl Member {
    /// The solution of its discretised equations, unless it was shot.
    pub fn solution(&self) -> Result<&Guess, CycleFailure> {
        match &self.solution {
            Solution::Discretized(guess) => Ok(guess),
            Solution::Shot(_) => Err(CycleFailure::Unsupported("the model has switches")),
        }
    }

    /// An anchor here, on a mesh of this fineness.
    pub fn anchor(&self, fineness: f64) -> Result<Anchor, CycleFailure> {
        let tangent = self.solution()?.adapted(fineness)?.with_tangents()?;
        Ok(Anchor::Discretized(tangent))
    }

    /// Zero for a cycle that goes round twice, and infinite where that is not known.
    pub fn difference_of_halves(&self) -> f64 {
        match &self.solution {
            Solution::Discretized(guess) => guess.equations.difference_of_halves(&guess.point),
            Solution::Shot(_) => f64::INFINITY,
        }
    }
}

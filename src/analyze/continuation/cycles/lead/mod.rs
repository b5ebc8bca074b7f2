//! The places at which a family may start, and its first cycle there.
//!
//! | Module | Job |
//! |---|---|
//! | `branching` | From a flip, an invasion or a crossing |
//! | `rough` | From a turn of an orbit |
//! | `beyond` | From a Hopf point just outside the range |

mod beyond;
mod branching;
mod rough;

pub use self::beyond::from_beyond;
use super::bifurcations::Crossing;
use super::method::{Member, Method};
use super::tracer::Start;
use super::{hopf, seeds};
use crate::analyze::Outcome;
use crate::analyze::continuation::{Bifurcation, Loss, Setting, SpecialPoint};
use crate::analyze::cycle::Cycle;
use crate::language::Time;

/// A junction is a flip if the halves of its turn differ by less than this share of what they do a
/// step away.
const HALVES_ALIKE: f64 = 0.2;

#[derive(Clone)]
pub enum Lead {
    Hopf(SpecialPoint),
    /// A turn near a cycle, whose family goes on both ways.
    Rough(Cycle),
    /// The same from an orbit. It may go round several times, or be one of many closed orbits.
    Sighted(Cycle),
    /// The doubled cycles that leave a flip.
    Flip(Member),
    /// The cycles with a species that can first invade this one.
    Invasion(Cycle),
    /// The two halves of the branch that crosses here, as where a symmetry breaks.
    Crossing(Member),
    /// The branch on which a family has ended here.
    Through(Member),
}

impl Lead {
    /// For the families that leave a bifurcation.
    pub fn at(crossing: Crossing) -> Option<Self> {
        match crossing.kind {
            Bifurcation::Flip => Some(Self::Flip(crossing.member)),
            Bifurcation::CycleBranch if crossing.multiplier.is_transverse => {
                Some(Self::Invasion(crossing.member.cycle))
            }
            Bifurcation::CycleBranch => Some(Self::Crossing(crossing.member)),
            _ => None,
        }
    }

    /// For the family on which another ends, within the step between `ends`.
    pub fn through(junction: Member, ends: &[Member; 2]) -> Self {
        let halves = |member: &Member| match member.solution() {
            Ok(_) => member.difference_of_halves(),
            Err(_) => seeds::mismatch_of_parts(&member.cycle, 2),
        };
        if halves(&junction) < HALVES_ALIKE * halves(&ends[0]).max(halves(&ends[1])) {
            Self::halved(&junction.cycle)
        } else {
            Self::Through(junction)
        }
    }

    /// For the family that a cycle goes round twice.
    pub fn halved(cycle: &Cycle) -> Self {
        Self::Rough(seeds::first_part(cycle, 2))
    }

    /// Of the parameter.
    pub fn value(&self) -> f64 {
        match self {
            Self::Hopf(hopf) => hopf.value,
            Self::Rough(cycle) | Self::Sighted(cycle) | Self::Invasion(cycle) => cycle.value,
            Self::Flip(member) | Self::Crossing(member) | Self::Through(member) => {
                member.cycle.value
            }
        }
    }

    /// Whether shooting can start here without the help of an orbit.
    pub fn can_be_shot(&self) -> bool {
        matches!(self, Self::Hopf(_) | Self::Rough(_) | Self::Sighted(_))
    }

    /// There are none if it turns out to be no isolated cycle.
    pub fn starts(&self, setting: &Setting, method: Method) -> Outcome<Result<Vec<Start>, Loss>> {
        let is_shot = method == Method::Shooting;
        Ok(match self {
            Self::Hopf(point) => hopf::start(setting, method, point)?.map(|start| vec![start]),
            Self::Rough(turn) if is_fixed_point(setting, turn) => Ok(Vec::new()),
            Self::Rough(turn) => rough::solved(setting, method, turn).map(|start| vec![start]),
            Self::Sighted(turn) => rough::sighted(setting, method, turn).map(Vec::from_iter),
            Self::Flip(member) if is_shot => rough::by_orbits(setting, &member.cycle, 2.0)?,
            Self::Crossing(member) | Self::Through(member) if is_shot => {
                rough::by_orbits(setting, &member.cycle, 1.0)?
            }
            Self::Invasion(cycle) if is_shot => rough::by_orbits(setting, cycle, 1.0)?,
            Self::Flip(member) => branching::doubled(setting, member).map(|start| vec![start]),
            Self::Invasion(cycle) => branching::invaded(setting, method, cycle),
            Self::Crossing(member) => branching::crossing(member),
            Self::Through(member) => branching::crossing(member).map(|mut starts| {
                starts.truncate(1);
                starts[0].origin = None;
                starts
            }),
        })
    }
}

/// It is on a branch of equilibria, and no cycle.
fn is_fixed_point(setting: &Setting, turn: &Cycle) -> bool {
    let has_equilibria = setting.problem.model().abilities().has_equilibria;
    has_equilibria && turn.time == Time::Discrete && turn.period == 1.0
}

//! The places at which a family may start, and its first cycle there.

use super::bifurcations::Crossing;
use super::ending::distance_from_one;
use super::hopf;
use super::method::{Anchor, Member, Method};
use super::tracer::Start;
use crate::analyze::continuation::{Bifurcation, Ending, Loss, Setting, SpecialPoint};
use crate::analyze::cycle::Cycle;
use crate::analyze::periodic::{Guess, Hold};
use crate::analyze::{Outcome, width};

/// The distances from a branch point that are tried in turn.
const DEPARTURES: [f64; 5] = [1e-2, 2e-3, 4e-4, 8e-5, 1e-5];
/// A first cycle is before any further bifurcation if a multiplier is still this near to 1.
const STILL_NEUTRAL: f64 = 0.05;
/// An invader starts at this share of its range, and that moves the parameter by less than this
/// share of its own.
const RARE: f64 = 1e-5;
const BESIDE_INVASION: f64 = 2e-3;
/// The first step from a cycle in the middle of its family, and from an invasion.
const FIRST_STEP: f64 = 0.03;
const FIRST_INVADER_STEP: f64 = 0.5;
/// A junction is a flip if the halves of its turn differ by less than this share of what they do a
/// step away.
const HALVES_ALIKE: f64 = 0.2;

#[derive(Clone)]
pub enum Lead {
    Hopf(SpecialPoint),
    /// A turn near a cycle, whose family goes on both ways.
    Rough(Cycle),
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
        let apart = ends[0]
            .difference_of_halves()
            .max(ends[1].difference_of_halves());
        if junction.difference_of_halves() < HALVES_ALIKE * apart {
            Self::Rough(first_half(&junction.cycle))
        } else {
            Self::Through(junction)
        }
    }

    /// Of the parameter.
    pub fn value(&self) -> f64 {
        match self {
            Self::Hopf(hopf) => hopf.value,
            Self::Rough(cycle) | Self::Invasion(cycle) => cycle.value,
            Self::Flip(member) | Self::Crossing(member) | Self::Through(member) => {
                member.cycle.value
            }
        }
    }

    /// Whether either method can start here.
    pub fn can_be_shot(&self) -> bool {
        matches!(self, Self::Hopf(_) | Self::Rough(_))
    }

    pub fn starts(&self, setting: &Setting, method: Method) -> Outcome<Result<Vec<Start>, Loss>> {
        Ok(match self {
            Self::Hopf(point) => hopf::start(setting, method, point)?.map(|start| vec![start]),
            Self::Rough(rough) => from_rough(setting, method, rough).map(|start| vec![start]),
            Self::Flip(member) => doubled(member).map(|start| vec![start]),
            Self::Invasion(cycle) => invaded(setting, method, cycle),
            Self::Crossing(member) => crossing(member),
            Self::Through(member) => crossing(member).map(|mut starts| {
                starts.truncate(1);
                starts[0].origin = None;
                starts
            }),
        })
    }
}

fn from_rough(setting: &Setting, method: Method, rough: &Cycle) -> Result<Start, Loss> {
    let (anchor, cycle) = method.start(setting, rough, Hold::Value)?;
    Ok(Start {
        anchor,
        cycle,
        origin: None,
        length: FIRST_STEP,
    })
}

/// Gone round twice, a cycle at a flip is a branch point. Both ways from it are one family.
fn doubled(member: &Member) -> Result<Start, Loss> {
    let solution = member.solution()?.adapted(1.0)?;
    let twice = solution
        .equations
        .doubled(&solution.point, &solution.directions)?;
    depart(&across(&twice)?)
}

fn crossing(member: &Member) -> Result<Vec<Start>, Loss> {
    let anchor = across(&member.solution()?.adapted(1.0)?)?;
    let sides = [depart(&anchor), depart(&anchor.reversed())];
    match sides {
        [Err(loss), Err(_)] => Err(loss),
        _ => Ok(sides.into_iter().flatten().collect()),
    }
}

/// An anchor at a branch point that heads across the branch on which it was found.
fn across(solution: &Guess) -> Result<Anchor, Loss> {
    let mut guess = solution.clone();
    guess.directions = vec![solution.crossing_direction()?];
    Ok(Anchor::Discretized(guess))
}

/// The start a little way from an anchor at a branch point.
fn depart(anchor: &Anchor) -> Result<Start, Loss> {
    let mut loss = Loss::WrongCycle;
    for length in DEPARTURES {
        match anchor.member_at(length, &[]) {
            Ok(member) if distance_from_one(&member.cycle) < STILL_NEUTRAL => {
                return Ok(Start {
                    anchor: anchor.after(&member)?,
                    cycle: member.cycle,
                    origin: Some(Ending::OnBranch),
                    length,
                });
            }
            Ok(_) => loss = Loss::WrongCycle,
            Err(failure) => loss = failure.into(),
        }
    }
    Err(loss)
}

/// Each absent variable is tried as the invader, and with either sign unless it is an amount.
fn invaded(setting: &Setting, method: Method, cycle: &Cycle) -> Result<Vec<Start>, Loss> {
    let mut loss = Loss::WrongCycle;
    for variable in (0..cycle.ranges.len()).filter(|&variable| cycle.ranges[variable] == (0.0, 0.0))
    {
        let range = setting.ranges[variable];
        let signs: &[f64] = if range.0 >= 0.0 { &[1.0] } else { &[1.0, -1.0] };
        let mut starts = Vec::new();
        for sign in signs {
            let rough = cycle.with_states(|state| state[variable] = sign * RARE * width(range));
            match method.start(setting, &rough, Hold::Variable(variable)) {
                Ok((anchor, first))
                    if (first.value - cycle.value).abs()
                        < BESIDE_INVASION * setting.width_at(cycle.value) =>
                {
                    starts.push(Start {
                        anchor: if *sign > 0.0 {
                            anchor
                        } else {
                            anchor.reversed()
                        },
                        cycle: first,
                        origin: Some(Ending::OnBranch),
                        length: FIRST_INVADER_STEP,
                    });
                }
                Ok(_) => loss = Loss::WrongCycle,
                Err(failure) => loss = failure.into(),
            }
        }
        if !starts.is_empty() {
            return Ok(starts);
        }
    }
    Err(loss)
}

/// One turn of a cycle that goes round twice.
fn first_half(cycle: &Cycle) -> Cycle {
    let half = cycle.period / 2.0;
    let count = cycle.times.partition_point(|&time| time < half);
    let times = cycle.times[..count].iter().copied().chain([half]);
    let states = cycle.states().take(count).chain([cycle.start()]);
    Cycle::new(
        cycle.time,
        cycle.value,
        times.collect(),
        states.flatten().copied().collect(),
    )
}

//! Finds a canard explosion: the place where the cycles born at a Hopf point grow at almost one parameter value.

use super::cycles::{self, Family};
use super::{Bifurcation, Setting, branches};
use crate::analyze::Outcome;
use crate::analyze::cycle::Cycle;
use crate::analyze::{Scale, range_of, width};
use crate::format::rounded;
use crate::solve::Problem;

/// In an explosion the amplitude gains this share of the relaxation cycle's…
const LEAST_GAIN: f64 = 0.2;
/// …while the parameter stays within this share of its distance from the Hopf point.
const NARROW: f64 = 0.02;

// BRIDGE
#[allow(dead_code, unused_imports)]
pub use crate::analyze::bridges::explosion::*;

/// The answer of a search that ended without finding an explosion.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error(
    "there is no canard explosion for {param} in {}..{}: {}",
    rounded(.range.0, 12),
    rounded(.range.1, 12),
    .reason.words(.param)
)]
pub struct NoExplosion {
    pub param: String,
    pub range: crate::analyze::Range,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    NoHopfPoint,
    OutOfRange { value: f64 },
    Gradual { hopf: f64 },
}

impl Reason {
    fn words(self, param: &str) -> String {
        match self {
            Self::NoHopfPoint => {
                "no equilibrium has a Hopf point there, so no small cycle is born".to_owned()
            }
            Self::OutOfRange { value } => {
                format!("the nearest is at {param} = {}", rounded(value, 10))
            }
            Self::Gradual { hopf } => format!(
                "the cycles born at {param} = {} grow gradually",
                rounded(hopf, 7)
            ),
        }
    }
}

#[derive(Clone)]
pub struct Explosion {
    pub value: f64,
    /// The parameter's range while the amplitude grows from 10 % to 90 % of the relaxation cycle's.
    pub low: f64,
    pub high: f64,
    pub family: Family,
    /// How many of the family's cycles lead up to and include the relaxation cycle.
    pub count: usize,
    /// The fast variable, whose amplitude is meant.
    pub variable: usize,
}

impl Explosion {
    pub fn cycles(&self) -> &[Cycle] {
        &self.family.cycles[..self.count]
    }

    pub fn amplitude(&self, cycle: &Cycle) -> f64 {
        width(cycle.ranges[self.variable])
    }

    /// Whether the parameter cannot tell the cycles at [`Self::value`] apart.
    pub fn is_unresolved(&self) -> bool {
        !self.family.unresolved(self.value).is_empty()
    }

    /// The amplitude at [`Self::value`], as a share of the relaxation cycle's. Where the parameter cannot tell
    /// the cycles apart, it is the middle of those that fit.
    pub fn share_at_value(&self) -> f64 {
        let (cycles, gap) = (self.cycles(), |cycle: &Cycle| {
            (cycle.value - self.value).abs()
        });
        let least = range_of(cycles.iter().map(gap))
            .0
            .max(self.family.resolution(self.value));
        let (low, high) = range_of(
            cycles
                .iter()
                .filter(|cycle| gap(cycle) <= least)
                .map(|cycle| self.amplitude(cycle)),
        );
        (low + high) / 2.0 / self.amplitude(&cycles[cycles.len() - 1])
    }

    /// The cycle whose amplitude is this share of the relaxation cycle's.
    pub fn cycle_at(&self, share: f64) -> Cycle {
        let cycles = self.cycles();
        let wanted = share * self.amplitude(&cycles[cycles.len() - 1]);
        let excess = |cycle: &Cycle| self.amplitude(cycle) - wanted;
        match cycles.iter().position(|cycle| excess(cycle) >= 0.0) {
            Some(0) => cycles[0].clone(),
            Some(after) => self
                .family
                .locate(after - 1, 1e-5, excess)
                .unwrap_or_else(|| cycles[after].clone()),
            None => cycles[cycles.len() - 1].clone(),
        }
    }
}

/// The explosion within `scale` that is nearest to the parameter's present value; `Ok(Err(why))` if there is none.
#[allow(dead_code)] // BRIDGE
pub fn find_v2(
    problem: &Problem,
    param: usize,
    scale: Scale,
) -> Outcome<Result<Explosion, NoExplosion>> {
    search_v2(problem, param, scale, &|_| ())
}

/// [`find`], with `watch` seeing each family of cycles as it grows.
pub fn search_v2(
    problem: &Problem,
    param: usize,
    scale: Scale,
    watch: &dyn Fn(&[Cycle]),
) -> Outcome<Result<Explosion, NoExplosion>> {
    let (model, name) = (problem.model(), problem.name(param));
    if !model.is_plain_flow() || model.dimension() != 2 {
        return Err(crate::analyze::Error::CannotExplode);
    }
    // The Hopf point may lie just outside the range, above all a magnified one.
    let pad = (0.25 * (scale.high - scale.low)).max(0.1 * scale.low.abs().min(scale.high.abs()));
    let low = if scale.low >= 0.0 {
        (scale.low - pad).max(0.5 * scale.low)
    } else {
        scale.low - pad
    };
    let setting = Setting::new(
        problem,
        param,
        Scale {
            low,
            high: scale.high + pad,
            ..scale
        },
    )?;
    let mut hopf_points: Vec<_> = branches::trace(&setting)?
        .points
        .into_iter()
        .filter(|point| point.kind == Bifurcation::Hopf)
        .collect();
    let present = problem.values()[param];
    hopf_points.sort_by(|a, b| {
        (a.value - present)
            .abs()
            .total_cmp(&(b.value - present).abs())
    });
    let mut reason = Reason::NoHopfPoint;
    for hopf in hopf_points.iter().take(8) {
        let family = cycles::from_hopf(&setting, hopf, watch)?;
        let is_lost = family
            .as_ref()
            .is_none_or(|family| family.ending == cycles::Ending::Lost);
        match family.and_then(|family| measure(family, hopf.value, model.fast.first().copied())) {
            Some(explosion) if scale.contains(explosion.value) => return Ok(Ok(explosion)),
            Some(explosion) => {
                reason = Reason::OutOfRange {
                    value: explosion.value,
                }
            }
            None if is_lost => {
                return Err(crate::analyze::Error::ExplosionUndecided {
                    param: name.to_owned(),
                    hopf: hopf.value,
                });
            }
            None => reason = Reason::Gradual { hopf: hopf.value },
        }
    }
    Ok(Err(NoExplosion {
        param: name.to_owned(),
        range: scale.range(),
        reason,
    }))
}

/// The variable that reaches the highest speed, for its range, on the largest cycle.
fn fastest_variable(family: &Family) -> usize {
    let size = |cycle: &&Cycle| width(cycle.ranges[0]) * width(cycle.ranges[1]);
    let Some(cycle) = family
        .cycles
        .iter()
        .max_by(|a, b| size(a).total_cmp(&size(b)))
    else {
        return 0;
    };
    let speed = |variable: usize| {
        let changes = cycle
            .states()
            .zip(cycle.states().skip(1))
            .map(|(a, b)| (b[variable] - a[variable]).abs());
        range_of(
            changes
                .zip(cycle.times.windows(2))
                .filter(|(change, _)| *change > 1e-6 * width(cycle.ranges[variable]))
                .map(|(change, times)| change / (times[1] - times[0])),
        )
        .1 / width(cycle.ranges[variable])
    };
    usize::from(speed(1) > speed(0))
}

fn measure(family: Family, hopf: f64, fast: Option<usize>) -> Option<Explosion> {
    let variable = fast.unwrap_or_else(|| fastest_variable(&family));
    let amplitude = |cycle: &Cycle| width(cycle.ranges[variable]);
    let cycles = &family.cycles;
    // A family may go on to a second Hopf point; only its growing part belongs to this one.
    let largest = range_of(cycles.iter().map(amplitude)).1;
    let top = cycles
        .iter()
        .position(|cycle| amplitude(cycle) == largest)?;
    let slope = |a: &Cycle, b: &Cycle| {
        if amplitude(b) > amplitude(a) {
            (b.value - a.value).abs() / (amplitude(b) - amplitude(a))
        } else {
            f64::INFINITY
        }
    };
    let distance = |index: usize| {
        range_of(
            cycles[..=index]
                .iter()
                .map(|cycle| (cycle.value - hopf).abs()),
        )
        .1
    };
    // The branch is also vertical at the Hopf point itself; relative to the distance from it, it is not.
    let flatness = |index: usize| {
        slope(&cycles[index], &cycles[index + 1]) * amplitude(&cycles[index]) / distance(index)
    };
    let mut steepest = (0..top)
        .filter(|&index| amplitude(&cycles[index]) > 0.05 * largest)
        .min_by(|&a, &b| flatness(a).total_cmp(&flatness(b)))?;
    while steepest + 1 < top
        && slope(&cycles[steepest + 1], &cycles[steepest + 2])
            < slope(&cycles[steepest], &cycles[steepest + 1])
    {
        steepest += 1;
    }
    let (rough, reach) = (cycles[steepest].value, distance(steepest));
    let count = 1
        + (steepest..top)
            .find(|&index| (cycles[index].value - rough).abs() >= reach)
            .unwrap_or(top);
    let is_narrow = |cycle: &&Cycle| (cycle.value - rough).abs() <= NARROW * reach;
    let (smallest, biggest) = (
        cycles[..=steepest]
            .iter()
            .rev()
            .take_while(is_narrow)
            .last()?,
        cycles[steepest..count]
            .iter()
            .take_while(is_narrow)
            .last()?,
    );
    if amplitude(biggest) - amplitude(smallest) < LEAST_GAIN * amplitude(&cycles[count - 1]) {
        return None;
    }
    let is_in_stretch = |cycle: &Cycle| {
        (cycle.value - rough).abs() <= NARROW * reach && amplitude(cycle) > 0.05 * largest
    };
    let fold = cycles::bifurcations(&family)
        .into_iter()
        .filter_map(|point| point.cycle)
        .find(is_in_stretch);
    let value = fold.map_or_else(|| refine(&family, steepest, slope), |fold| fold.value);
    let mut explosion = Explosion {
        value,
        low: value,
        high: value,
        family,
        count,
        variable,
    };
    let ends = [0.1, 0.9].map(|share| explosion.cycle_at(share));
    let is_between =
        |cycle: &&Cycle| (amplitude(&ends[0])..=amplitude(&ends[1])).contains(&amplitude(cycle));
    (explosion.low, explosion.high) = range_of(
        explosion
            .cycles()
            .iter()
            .filter(is_between)
            .chain(&ends)
            .map(|cycle| cycle.value)
            .chain([value]),
    );
    Some(explosion)
}

/// The value at the least slope, from a parabola through the slopes of short strides around the steepest.
fn refine(family: &Family, steepest: usize, slope: impl Fn(&Cycle, &Cycle) -> f64) -> f64 {
    const PARTS: usize = 6;
    let strides = steepest.saturating_sub(1)..(steepest + 2).min(family.cycles.len() - 1);
    let fine: Vec<Cycle> = strides
        .flat_map(|index| {
            (1..=PARTS).filter_map(move |part| family.between(index, part as f64 / PARTS as f64))
        })
        .collect();
    let slopes: Vec<f64> = fine
        .windows(2)
        .map(|pair| slope(&pair[0], &pair[1]))
        .collect();
    let Some(least) =
        (1..slopes.len().saturating_sub(1)).min_by(|&a, &b| slopes[a].total_cmp(&slopes[b]))
    else {
        return family.cycles[steepest].value;
    };
    let offset = (slopes[least - 1] - slopes[least + 1])
        / (2.0 * (slopes[least - 1] - 2.0 * slopes[least] + slopes[least + 1]));
    let share = 0.5
        + if offset.is_finite() {
            offset.clamp(-0.5, 0.5)
        } else {
            0.0
        };
    fine[least].value + share * (fine[least + 1].value - fine[least].value)
}

//! Finds a canard explosion: the place where the cycles born at a Hopf point grow at almost one
//! value of the parameter.
//!
//! The family of each Hopf point is continued, since a scan of the parameter would step over an
//! explosion that is exponentially narrow. `measure` finds the explosion in a family, and `absence`
//! says why there is none.

mod absence;
mod measure;

pub use self::absence::{NoExplosion, Reason};
use super::cycles::{self, Family};
use super::{Bifurcation, Setting, SpecialPoint, branches};
use crate::analyze::cycle::Cycle;
use crate::analyze::{Error, Outcome, Scale, range_of, width};
use crate::solve::Problem;

const MOST_HOPF_POINTS: usize = 8;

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

    /// The amplitude at [`Self::value`], as a share of the relaxation cycle's. Where the parameter
    /// cannot tell the cycles apart, it is the middle of those that fit.
    pub fn share_at_value(&self) -> f64 {
        let gap = |cycle: &Cycle| (cycle.value - self.value).abs();
        let (least_gap, _) = range_of(self.cycles().iter().map(gap));
        let fitting_gap = least_gap.max(self.family.resolution(self.value));

        let fitting = self
            .cycles()
            .iter()
            .filter(|cycle| gap(cycle) <= fitting_gap);
        let (low, high) = range_of(fitting.map(|cycle| self.amplitude(cycle)));
        (low + high) / 2.0 / self.amplitude(self.relaxation_cycle())
    }

    /// The cycle whose amplitude is this share of the relaxation cycle's.
    pub fn cycle_at(&self, share: f64) -> Cycle {
        /// The error in the amplitude, as a share of its change from one cycle to the next.
        const TOLERANCE: f64 = 1e-5;

        let cycles = self.cycles();
        let wanted = share * self.amplitude(self.relaxation_cycle());
        let excess = |cycle: &Cycle| self.amplitude(cycle) - wanted;
        match cycles.iter().position(|cycle| excess(cycle) >= 0.0) {
            Some(0) => cycles[0].clone(),
            Some(after) => {
                let located = self.family.locate(after - 1, TOLERANCE, excess);
                located.unwrap_or_else(|_| cycles[after].clone())
            }
            None => self.relaxation_cycle().clone(),
        }
    }

    fn relaxation_cycle(&self) -> &Cycle {
        &self.family.cycles[self.count - 1]
    }
}

/// The explosion within `scale` that is nearest to the parameter's present value, or `Ok(Err(why))`
/// if there is none.
pub fn find(
    problem: &Problem,
    param: usize,
    scale: Scale,
) -> Outcome<Result<Explosion, NoExplosion>> {
    search(problem, param, scale, &|_| ())
}

/// [`find`], with `watch` seeing each family of cycles as it grows.
pub fn search(
    problem: &Problem,
    param: usize,
    scale: Scale,
    watch: &dyn Fn(&[Cycle]),
) -> Outcome<Result<Explosion, NoExplosion>> {
    if !problem.model().abilities().can_explode {
        return Err(Error::CannotExplode);
    }
    let setting = Setting::new(problem, param, surroundings(scale))?;
    let name = problem.name(param).to_owned();
    let fast = problem.model().fast.first().copied();

    let mut reason = Reason::NoHopfPoint;
    for hopf in nearest_hopf_points(&setting, problem.values()[param])? {
        let undecided = || Error::ExplosionUndecided {
            param: name.clone(),
            hopf: hopf.value,
        };
        let family = cycles::shot_from_hopf(&setting, &hopf, watch)?.map_err(|_| undecided())?;
        let is_lost = family.ends[1].loss().is_some();
        reason = match measure::explosion_in(family, hopf.value, fast) {
            Some(explosion) if scale.contains(explosion.value) => return Ok(Ok(explosion)),
            Some(Explosion { value, .. }) => Reason::OutOfRange { value },
            None if is_lost => return Err(undecided()),
            None => Reason::Gradual { hopf: hopf.value },
        };
    }
    Ok(Err(NoExplosion {
        param: name,
        range: scale.range(),
        reason,
    }))
}

/// Where Hopf points are looked for. One may lie just outside the range, above all a magnified one.
fn surroundings(scale: Scale) -> Scale {
    /// The padding at each end: this share of the width, or this share of the value if that is
    /// more.
    const BY_WIDTH: f64 = 0.25;
    const BY_VALUE: f64 = 0.1;

    let least_value = scale.low.abs().min(scale.high.abs());
    let pad = (BY_WIDTH * width(scale.range())).max(BY_VALUE * least_value);
    let mut low = scale.low - pad;
    if scale.low >= 0.0 {
        // A positive parameter stays well above zero.
        low = low.max(scale.low / 2.0);
    }
    Scale {
        low,
        high: scale.high + pad,
        ..scale
    }
}

/// The nearest to `value` first.
fn nearest_hopf_points(setting: &Setting, value: f64) -> Outcome<Vec<SpecialPoint>> {
    let mut points = branches::trace(setting)?.points;
    points.retain(|point| point.kind == Bifurcation::Hopf);
    let distance = |point: &SpecialPoint| (point.value - value).abs();
    points.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    points.truncate(MOST_HOPF_POINTS);
    Ok(points)
}

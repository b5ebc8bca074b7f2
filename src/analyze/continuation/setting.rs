//! A problem with one parameter over a range: what every continuation along that parameter needs.

use rayon::prelude::*;

use super::caveat::ParamValue;
use super::{Bifurcation, SpecialPoint};
use crate::analyze::cycle::Cycle;
use crate::analyze::forcing::Forcing;
use crate::analyze::periodic::Varied;
use crate::analyze::{Error, Outcome, Range, Scale, extent, range_of, reach, width, widths};
use crate::language::Time;
use crate::solve::Problem;

/// The middle of a range is often a special value such as zero, at which a model has totals that it
/// otherwise lacks. The problem is set up at this share of the range instead.
const OFF_CENTRE: f64 = 0.4937;
/// The solver's tolerance at most. Shooting takes differences of orbits, and loses digits by that.
const TOLERANCE: f64 = 1e-11;
/// The range is widened by this share, and to at least this share of its values. A magnified range
/// is too narrow to take steps in; the results are cut back to it afterwards.
const PADDING: f64 = 1e-3;

#[derive(Clone)]
pub struct Setting {
    pub problem: Problem,
    pub param: usize,
    /// A little wider than the range that was asked for.
    pub scale: Scale,
    pub asked: Scale,
    /// Of the variables, over the parameter's whole range.
    pub ranges: Vec<Range>,
}

impl Setting {
    pub fn new(problem: &Problem, param: usize, scale: Scale) -> Outcome<Self> {
        if param >= problem.model().param_count {
            let name = problem.name(param).to_owned();
            return Err(Error::NotAParameter { name });
        }
        let abilities = problem.model().abilities();
        if !abilities.has_branches {
            return Err(Error::NoBranches);
        }

        let inside = problem.with(param, scale.at(OFF_CENTRE));
        let inside = inside.without_single_events();
        if !abilities.has_equilibria {
            Forcing::of(&inside)?;
        }
        Ok(Self {
            problem: inside.with_tolerance(problem.tolerance.min(TOLERANCE)),
            param,
            scale: padded(scale),
            asked: scale,
            ranges: ranges_along(problem, param, scale),
        })
    }

    /// The problem at one value of the parameter.
    pub fn problem_at(&self, value: f64) -> Problem {
        self.problem.with(self.param, value)
    }

    pub fn named(&self, value: f64) -> ParamValue {
        let name = self.problem.name(self.param).to_owned();
        ParamValue { name, value }
    }

    /// The widths of the variables' ranges.
    pub fn sizes(&self) -> Vec<f64> {
        widths(&self.ranges)
    }

    pub fn varied(&self) -> Varied {
        Varied {
            problem: self.problem.clone(),
            params: vec![(self.param, self.scale)],
            ranges: self.ranges.clone(),
        }
    }

    /// The values over which cycles are followed. A family that turns just beyond the range comes
    /// back into it.
    pub fn reach_of_cycles(&self) -> Scale {
        /// As a share of the range.
        const OVERSHOOT: f64 = 0.05;

        let mut reach = self.scale.padded(OVERSHOOT);
        // A model is often stiff near zero, and meaningless beyond it.
        if self.scale.low >= 0.0 {
            reach.low = reach.low.max(self.scale.low / 2.0);
        }
        if self.scale.high <= 0.0 {
            reach.high = reach.high.min(self.scale.high / 2.0);
        }
        reach
    }

    /// Whether a family of cycles can end on an equilibrium, by shrinking or by slowing down.
    pub fn cycles_can_vanish(&self) -> bool {
        let abilities = self.problem.model().abilities();
        abilities.time == Time::Continuous && !abilities.is_driven && !abilities.has_jumps
    }

    /// Whether a small cycle is one of those born at this point.
    pub fn is_beside_hopf(&self, cycle: &Cycle, point: &SpecialPoint) -> bool {
        /// As a share of the ranges and of the period.
        const NEARBY: f64 = 0.01;

        let is_near = |variable: usize| {
            (cycle.means[variable] - point.state[variable]).abs()
                < NEARBY * width(self.ranges[variable])
        };
        point.kind == Bifurcation::Hopf
            && (0..self.ranges.len()).all(is_near)
            && (cycle.period * point.frequency / std::f64::consts::TAU - 1.0).abs() < 5.0 * NEARBY
            && (cycle.value - point.value).abs() < NEARBY * self.width_at(point.value)
    }

    /// Whether a variable that has no negative range is wholly negative on a cycle.
    pub fn has_negative_amount(&self, cycle: &Cycle) -> bool {
        let mut ranges = self.ranges.iter().zip(&cycle.ranges);
        ranges.any(|(range, swing)| range.0 >= 0.0 && swing.1 < 0.0)
    }

    /// Whether a variable that has no negative range has turned wholly negative between two cycles.
    pub fn has_lost_an_amount(&self, from: &Cycle, to: &Cycle) -> bool {
        let has_turned = |variable: usize| {
            self.ranges[variable].0 >= 0.0
                && from.ranges[variable].0 >= 0.0
                && to.ranges[variable].1 < 0.0
        };
        (0..self.ranges.len()).any(has_turned)
    }

    /// The width of the parameter's range as seen from one value.
    pub fn width_at(&self, value: f64) -> f64 {
        self.scale.width_at(value)
    }
}

fn padded(scale: Scale) -> Scale {
    let width = width(scale.range());
    let pad = (PADDING * width).max(PADDING * reach(scale.range()) - width);
    // An end keeps its sign, since a model is often meaningless beyond zero.
    let moved = |end: f64, padded: f64| {
        if end * padded > 0.0 && !scale.log {
            padded
        } else {
            end * (1.0 + PADDING * (padded - end).signum() * end.signum())
        }
    };
    Scale {
        low: moved(scale.low, scale.low - pad),
        high: moved(scale.high, scale.high + pad),
        ..scale
    }
}

/// Ranges that hold the search ranges at both ends of the scale and in its middle.
fn ranges_along(problem: &Problem, param: usize, scale: Scale) -> Vec<Range> {
    let ranges_at = |share: f64| extent::search_ranges(&problem.with(param, scale.at(share)));
    let along: Vec<Vec<Range>> = [0.0, 0.5, 1.0].into_par_iter().map(ranges_at).collect();
    let hull = |variable: usize| {
        let ranges = along.iter().map(|ranges| ranges[variable]);
        range_of(ranges.flat_map(|(low, high)| [low, high]))
    };
    (0..problem.model().dimension()).map(hull).collect()
}

//! What the diagram plots of an equilibrium or a cycle, and the axis for it.

use std::f64::consts::TAU;

use crate::analyze::continuation::Bifurcation;
use crate::analyze::cycle::Cycle;
use crate::analyze::{Scale, range_of};
use crate::figure::{Entry, Ink, Label, Motion, Pen, Shape, fitted_scale};
use crate::language::Time;
use crate::scene::Height;
use crate::views::sheet::Sheet;

/// Periods that differ by more than this factor get a logarithmic axis…
const WIDEST_LINEAR_PERIODS: f64 = 20.0;
/// …and so do multipliers that grow larger than this.
const LARGEST_LINEAR_MULTIPLIER: f64 = 10.0;
/// That axis keeps within this factor of 1, where stability is decided. On a canard a multiplier
/// has hundreds of digits.
const FARTHEST_MULTIPLIER: f64 = 1e4;
/// A multiplier of zero has no place on it.
const LEAST_MULTIPLIER: f64 = 1e-300;

pub fn choices(time: Time) -> [(Height, &'static str); 4] {
    let extremes = match time {
        Time::Continuous => "Max and min",
        Time::Discrete => "All points",
    };
    [
        (Height::Extremes, extremes),
        (Height::Mean, "Mean"),
        (Height::Period, "Period"),
        (Height::Multiplier, "Multiplier"),
    ]
}

pub fn is_of_variable(height: Height) -> bool {
    match height {
        Height::Extremes | Height::Mean => true,
        Height::Period | Height::Multiplier => false,
    }
}

#[derive(Clone, Copy)]
pub struct Gauge {
    pub height: Height,
    pub variable: usize,
    pub time: Time,
}

impl Gauge {
    /// Whether each point of a cycle has its own line.
    pub fn has_all_points(self) -> bool {
        self.height == Height::Extremes && self.time == Time::Discrete
    }

    /// The highest first. Empty where it means nothing.
    pub fn heights(self, motion: &Motion) -> Vec<f64> {
        match (self.height, motion) {
            (Height::Extremes | Height::Mean, Motion::Rest { state, .. }) => {
                vec![state[self.variable]]
            }
            (Height::Extremes, Motion::Cycle(cycle)) => self.extremes(cycle),
            (Height::Mean, Motion::Cycle(cycle)) => vec![cycle.means[self.variable]],
            (Height::Period, _) => Vec::from_iter(period(motion, self.time)),
            (Height::Multiplier, _) => {
                let leading = leading_multiplier(motion, self.time);
                Vec::from_iter(leading.map(|size| size.max(LEAST_MULTIPLIER)))
            }
        }
    }

    /// A Hopf point lies where its cycles begin.
    pub fn height_of_point(self, entry: &Entry) -> Option<f64> {
        let motion = &entry.solution.motion;
        if let Some(&highest) = self.heights(motion).first() {
            return Some(highest);
        }
        let (Bifurcation::Hopf, Motion::Rest { roots, .. }) = (entry.point.kind, motion) else {
            return None;
        };
        let period = TAU / entry.angular_frequency()?;
        let growth = roots.first().map_or(0.0, |root| root.re.max(0.0));
        match self.height {
            Height::Extremes | Height::Mean => None,
            Height::Period => Some(period),
            Height::Multiplier => Some((growth * period).exp()),
        }
    }

    fn extremes(self, cycle: &Cycle) -> Vec<f64> {
        let (low, high) = cycle.ranges[self.variable];
        match cycle.time {
            Time::Continuous => vec![high, low],
            Time::Discrete => {
                let states = ranked_states(cycle, self.variable).into_iter();
                states.map(|state| state[self.variable]).collect()
            }
        }
    }
}

/// Those of a cycle in discrete time, each once, from the highest in this variable.
pub fn ranked_states(cycle: &Cycle, variable: usize) -> Vec<&[f64]> {
    let mut states: Vec<&[f64]> = cycle.states().skip(1).collect();
    states.sort_by(|a, b| b[variable].total_cmp(&a[variable]));
    states
}

/// A fixed point comes back after one step.
pub fn period(motion: &Motion, time: Time) -> Option<f64> {
    match (motion, time) {
        (Motion::Cycle(cycle), _) => Some(cycle.period),
        (Motion::Rest { .. }, Time::Discrete) => Some(1.0),
        (Motion::Rest { .. }, Time::Continuous) => None,
    }
}

/// The largest modulus. An equilibrium of a flow has no period over which to take one.
pub fn leading_multiplier(motion: &Motion, time: Time) -> Option<f64> {
    match (motion, time) {
        (Motion::Cycle(cycle), _) => {
            let size = cycle.multipliers.first()?.log_modulus.exp();
            Some(size.min(f64::MAX))
        }
        (Motion::Rest { roots, .. }, Time::Discrete) => Some(roots.first()?.norm_sqr().sqrt()),
        (Motion::Rest { .. }, Time::Continuous) => None,
    }
}

pub fn name_axis(sheet: &mut Sheet, height: Height) {
    let model = sheet.model();
    let variable = sheet.described(model.variable_name(sheet.variable()));
    sheet.figure.labels[1] = match height {
        Height::Extremes => variable,
        Height::Mean => Label::new(&format!("mean {}", variable.symbol), &variable.meaning),
        Height::Period => "period".into(),
        Height::Multiplier => Label::new("multiplier", "largest modulus"),
    };
    sheet.figure.is_whole[1] = height == Height::Period && model.time() == Time::Discrete;
}

/// `extent` has the heights that the axis should hold.
pub fn fit_axis(sheet: &mut Sheet, height: Height, extent: &[f64]) {
    let (low, high) = range_of(extent.iter().copied());
    let spans_decades = match height {
        Height::Extremes | Height::Mean => false,
        Height::Period => high > WIDEST_LINEAR_PERIODS * low,
        Height::Multiplier => high > LARGEST_LINEAR_MULTIPLIER,
    };
    let setting = sheet.view.y;
    let allows_log = setting.range.is_none_or(|(low, _)| low > 0.0);
    let log = setting.log.unwrap_or(spans_decades && allows_log);

    if height == Height::Multiplier {
        sheet.axis(1, around_one(low, high, log));
        sheet.draw("", Pen::new(Ink::Muted, 1.0), Shape::Rule(1, 1.0));
    } else {
        sheet.axis(1, fitted_scale(extent.iter().copied(), log));
    }
}

fn around_one(low: f64, high: f64, log: bool) -> Scale {
    let ends = if log {
        let least = 1.0 / FARTHEST_MULTIPLIER;
        [low.clamp(least, 1.0), high.clamp(1.0, FARTHEST_MULTIPLIER)]
    } else {
        [0.0, high.clamp(1.0, LARGEST_LINEAR_MULTIPLIER)]
    };
    fitted_scale(ends, log)
}

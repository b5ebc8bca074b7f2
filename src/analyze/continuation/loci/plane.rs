//! A problem with two parameters over a box, and the lines along which it is scanned.

use nalgebra::Vector2;

use super::{LocusSample, PlaneValues};
use crate::analyze::continuation::{Diagram, Setting, branches};
use crate::analyze::tolerance::ZERO_SHARE;
use crate::analyze::{Outcome, Point, Range, Scale, range_of};
use crate::solve::Problem;

/// Two parameters, each with its range: across, and then up.
pub type Axes = [(usize, Scale); 2];

#[derive(Debug, thiserror::Error)]
#[error("a plane needs two different parameters")]
pub struct SameParameter;

/// The lines lie at these shares of each axis: near the middle, and near the edges. None is round,
/// since round values are often special.
const LINE_SHARES: [f64; 3] = [0.4937, 0.0871, 0.9133];

pub struct Plane {
    /// At a point inside the box, and with a tolerance fit for continuation.
    pub problem: Problem,
    pub axes: Axes,
    /// Of the variables, over the whole box.
    pub ranges: Vec<Range>,
    /// One for each line, with the axis along which it runs and the value of the other parameter.
    settings: Vec<(Setting, usize, f64)>,
}

/// A line through the box along one axis, with its equilibria.
pub struct ScanLine {
    pub setting: Setting,
    /// The axis whose parameter varies: 0 or 1.
    pub along: usize,
    /// The value of the other parameter.
    pub held: f64,
    /// Without cycles. Its points may lie a little outside the box.
    pub diagram: Diagram,
}

impl ScanLine {
    /// The point of the plane at which the line's parameter has this value.
    pub fn place(&self, value: f64) -> Point {
        let mut place = [self.held; 2];
        place[self.along] = value;
        place
    }
}

impl Plane {
    pub fn new(problem: &Problem, axes: Axes) -> Outcome<Self> {
        let mut settings = Vec::new();
        for share in LINE_SHARES {
            for along in [1, 0] {
                let (param, scale) = axes[along];
                let (other, other_scale) = axes[1 - along];
                let held = other_scale.at(share);
                let setting = Setting::new(&problem.with(other, held), param, scale)?;
                settings.push((setting, along, held));
            }
        }
        let hull = |variable: usize| {
            let ranges = settings.iter().map(|line| line.0.ranges[variable]);
            range_of(ranges.flat_map(|(low, high)| [low, high]))
        };
        Ok(Self {
            problem: settings[0].0.problem.clone(),
            axes,
            ranges: (0..problem.model().dimension()).map(hull).collect(),
            settings,
        })
    }

    /// For each, the axis along which it runs and the value of the other parameter. The two through
    /// the middle come first.
    pub fn main_lines(&self) -> impl Iterator<Item = (usize, f64)> {
        self.settings.iter().map(|&(_, along, held)| (along, held))
    }

    /// A further line takes the variables' ranges from the nearest main one, and has fewer seeds.
    pub fn line(&self, along: usize, held: f64) -> Outcome<ScanLine> {
        let mut nearest = &self.settings[1 - along];
        for line in self.settings.iter().filter(|line| line.1 == along) {
            if (line.2 - held).abs() < (nearest.2 - held).abs() {
                nearest = line;
            }
        }
        let mut setting = nearest.0.clone();
        setting.problem.set(self.axes[1 - along].0, held);

        let diagram = if !setting.problem.model().abilities().has_equilibria {
            Diagram {
                ranges: setting.ranges.clone(),
                ..Diagram::default()
            }
        } else if nearest.2 == held {
            branches::trace(&setting)?
        } else {
            branches::trace_coarsely(&setting)?
        };
        Ok(ScanLine {
            setting,
            along,
            held,
            diagram,
        })
    }

    pub fn problem_at(&self, place: Point) -> Problem {
        let [(across, _), (up, _)] = self.axes;
        self.problem.with(across, place[0]).with(up, place[1])
    }

    pub fn contains(&self, place: Point) -> bool {
        (0..2).all(|axis| self.axes[axis].1.contains(place[axis]))
    }

    /// A value that is only the error of a zero is given as zero.
    pub fn with_exact_zeros(&self, place: Point) -> Point {
        [0, 1].map(|axis| {
            let value = place[axis];
            let is_zero = value.abs() < ZERO_SHARE * self.axes[axis].1.width_at(value);
            if is_zero { 0.0 } else { value }
        })
    }

    /// In shares of the box's sides, as seen from the first place.
    pub fn distance(&self, from: Point, to: Point) -> f64 {
        let share = |axis: usize| (to[axis] - from[axis]) / self.axes[axis].1.width_at(from[axis]);
        share(0).hypot(share(1))
    }

    /// From a place to the nearest chord between samples, in shares of the box's sides.
    pub fn distance_to(&self, line: &[LocusSample], place: Point) -> f64 {
        let offset = |sample: &LocusSample| {
            Vector2::from_fn(|axis, _| {
                (sample.place[axis] - place[axis]) / self.axes[axis].1.width_at(place[axis])
            })
        };
        let mut least = line
            .first()
            .map_or(f64::INFINITY, |first| offset(first).norm());
        for ends in line.windows(2) {
            let from = offset(&ends[0]);
            let chord = offset(&ends[1]) - from;
            let share = (-from.dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0);
            least = least.min((from + chord * share).norm());
        }
        least
    }

    pub fn named(&self, place: Point) -> PlaneValues {
        let names = self.axes.map(|axis| self.problem.name(axis.0).to_owned());
        PlaneValues { names, place }
    }
}

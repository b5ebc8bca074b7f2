//! The returns of an orbit to a section, and how nearly the turns between them close.
//!
//! A map or a driven model returns after each of its periods. Any other flow returns when one
//! variable rises through the middle of its swing. That crossing is steep, so a coarse orbit places
//! it well, and no ripple counts.

use super::track::Track;
use crate::analyze::tolerance::TINY;
use crate::analyze::{Range, width};
use crate::solve::bracket_root;

/// A variable's unit is at least this share of what it would be if it swung as widely as the
/// widest. So one that dies away stops counting.
const LEAST_SHARE: f64 = 0.05;
/// A driven cycle can stand still, so it counts as swinging by this share of its size.
const LEAST_DRIVEN_AMPLITUDE: f64 = 0.3;
/// A section is sought among this many variables, of which each swings by this share of the widest.
const MOST_SECTIONS: usize = 4;
const SECTION_SHARE: f64 = 0.02;
/// The error in a crossing, as a share of the time between two samples.
const CROSSING_ERROR: f64 = 1e-4;
/// With memory, states are compared these shares of a loop before each return too.
const LOOKS_BACK: [f64; 3] = [0.19, 0.43, 0.71];

/// What makes a return.
#[derive(Clone, Copy)]
pub struct Section {
    /// Of the map or the forcing.
    pub period: Option<f64>,
    pub is_driven: bool,
    pub has_memory: bool,
}

struct Return {
    time: f64,
    /// The state, and with memory some before it.
    states: Vec<f64>,
    /// Of the variables, since the return before.
    ranges: Vec<Range>,
}

/// The stretch of an orbit between two returns.
#[derive(Clone)]
pub struct Lap {
    pub from: f64,
    pub to: f64,
    pub loops: usize,
    pub ranges: Vec<Range>,
    /// Of each variable: its swing, unless that is slight.
    pub units: Vec<f64>,
    /// The widest swing, as a share of that variable's size.
    pub amplitude: f64,
    /// Between its ends, in those units.
    pub gap: f64,
}

pub struct Returns<'a> {
    all: Vec<Return>,
    sizes: &'a [f64],
    section: Section,
}

impl<'a> Returns<'a> {
    /// Those from the sample `first` on. `ranges` are the variables' there.
    pub fn new(
        track: &Track,
        (first, ranges): (usize, &[Range]),
        sizes: &'a [f64],
        section: Section,
    ) -> Self {
        let times = match section.period {
            Some(period) => {
                let [from, to] = [first, track.last()].map(|index| track.times[index] / period);
                let counts = from.ceil() as usize..=to as usize;
                counts.map(|count| count as f64 * period).collect()
            }
            None => crossings(track, first, ranges, sizes),
        };

        let mean_loop = match times[..] {
            [earliest, .., latest] => (latest - earliest) / (times.len() - 1) as f64,
            _ => 0.0,
        };
        let at_return = |index: usize| {
            let time = times[index];
            let mut states = track.at(time);
            if section.has_memory {
                for share in LOOKS_BACK {
                    states.extend(track.at((time - share * mean_loop).max(0.0)));
                }
            }
            let since = track.index_at(times[index.saturating_sub(1)]);
            Return {
                time,
                states,
                ranges: track.ranges(since..=track.index_at(time)),
            }
        };
        Self {
            all: (0..times.len()).map(at_return).collect(),
            sizes,
            section,
        }
    }

    /// The number of loops between them.
    pub fn loops(&self) -> usize {
        self.all.len().saturating_sub(1)
    }

    /// The lap of so many loops that ends `back` loops before the last return, if its gap is less
    /// than `widest`.
    pub fn lap(&self, loops: usize, back: usize, widest: f64) -> Option<Lap> {
        let start = self.loops().checked_sub(loops + back)?;
        let [from, to] = [start, start + loops].map(|index| &self.all[index]);
        let n = self.sizes.len();
        let range = |variable: usize| {
            let parts = self.all[start + 1..=start + loops].iter();
            let parts = parts.map(|part| part.ranges[variable]);
            parts.fold(to.ranges[variable], |a, b| (a.0.min(b.0), a.1.max(b.1)))
        };

        let share = |variable: usize| width(range(variable)) / self.sizes[variable];
        let amplitude = (0..n).map(share).fold(0.0, f64::max);
        let counted = if self.section.is_driven {
            amplitude.max(LEAST_DRIVEN_AMPLITUDE)
        } else {
            amplitude
        };
        let unit = |variable: usize| {
            let least = LEAST_SHARE * counted.min(1.0) * self.sizes[variable];
            width(range(variable)).max(least).max(TINY)
        };

        let mut gap: f64 = 0.0;
        for (index, (a, b)) in from.states.iter().zip(&to.states).enumerate() {
            gap = gap.max((a - b).abs() / unit(index % n));
            if gap >= widest {
                return None;
            }
        }
        Some(Lap {
            from: from.time,
            to: to.time,
            loops,
            ranges: (0..n).map(range).collect(),
            units: (0..n).map(unit).collect(),
            amplitude,
            gap,
        })
    }
}

/// The times at which the best variable rises through its middle. That is the one that does so
/// least often, as the slow one in a burst, provided that it does for two loops.
fn crossings(track: &Track, first: usize, ranges: &[Range], sizes: &[f64]) -> Vec<f64> {
    const ENOUGH: usize = 3;

    let share = |variable: usize| width(ranges[variable]) / sizes[variable];
    let level = |variable: usize| ranges[variable].0.midpoint(ranges[variable].1);
    let mut variables: Vec<usize> = (0..track.size).collect();
    variables.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
    variables.truncate(MOST_SECTIONS);
    let least = SECTION_SHARE * share(variables[0]);
    variables.retain(|&variable| share(variable) > least);

    let sections = variables
        .into_iter()
        .map(|variable| (variable, rises(track, first, variable, level(variable))));
    let best = sections.min_by_key(|(_, rises)| (ENOUGH.saturating_sub(rises.len()), rises.len()));
    let Some((variable, rises)) = best else {
        return Vec::new();
    };
    let locate = |index: usize| {
        let [from, to] = [index, index + 1]
            .map(|at| (track.times[at], track.state(at)[variable] - level(variable)));
        if from.0 == to.0 {
            return to.0;
        }
        let height = |time: f64| track.at(time)[variable] - level(variable);
        bracket_root(height, from, to, CROSSING_ERROR * (to.0 - from.0)).0
    };
    rises.into_iter().map(locate).collect()
}

/// The samples after which a variable rises through a level.
fn rises(track: &Track, first: usize, variable: usize, level: f64) -> Vec<usize> {
    let mut rises = Vec::new();
    let mut was_below = false;
    for (count, value) in track.values(variable, first).enumerate() {
        if was_below && value >= level {
            rises.push(first + count - 1);
        }
        was_below = value < level;
    }
    rises
}

//! What the diagram has at one value of the parameter. An orbit that comes to it has nothing more to
//! show.

use super::returns::Lap;
use crate::analyze::continuation::{Branch, BranchSample, Family};
use crate::analyze::cycle::Cycle;

/// A state is beside an equilibrium within this share of the sizes.
const AT_EQUILIBRIUM: f64 = 0.05;
/// A lap is on a cycle if their extremes differ by this share of the swings, and their periods by
/// this share.
const SAME_EXTREME: f64 = 0.04;
const SAME_PERIOD: f64 = 0.02;

#[derive(Default)]
pub struct Known<'a> {
    /// By straight lines between the samples of their branches.
    pub equilibria: Vec<BranchSample>,
    cycles: Vec<Between<'a>>,
}

/// A cycle, by its neighbours in its family.
struct Between<'a> {
    neighbours: [&'a Cycle; 2],
    is_stable: bool,
}

impl<'a> Known<'a> {
    pub fn at(value: f64, branches: &[Branch], families: &'a [Family]) -> Self {
        let spans = |from: f64, to: f64| (from < value) != (to < value);
        let mut known = Self::default();
        for [from, to] in branches
            .iter()
            .flat_map(|branch| branch.samples.array_windows())
        {
            if spans(from.value, to.value) {
                let share = (value - from.value) / (to.value - from.value);
                let pairs = from.state.iter().zip(&to.state);
                let mut between = from.clone();
                between.value = value;
                between.state = pairs.map(|(a, b)| a + share * (b - a)).collect();
                known.equilibria.push(between);
            }
        }
        for family in families {
            for (index, [from, to]) in family.cycles.array_windows().enumerate() {
                if spans(from.value, to.value) {
                    let plain = if family.marks[index].is_some() {
                        to
                    } else {
                        from
                    };
                    known.cycles.push(Between {
                        neighbours: [from, to],
                        is_stable: plain.is_stable(),
                    });
                }
            }
        }
        known
    }

    /// A neighbour of each cycle.
    pub fn cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.cycles.iter().map(|cycle| cycle.neighbours[0])
    }

    /// Whether a state is beside a stable equilibrium.
    pub fn has_rest_near(&self, state: &[f64], sizes: &[f64]) -> bool {
        let is_beside = |point: &BranchSample| {
            let mut variables = state.iter().zip(&point.state).zip(sizes);
            variables.all(|((x, own), size)| (x - own).abs() < AT_EQUILIBRIUM * size)
        };
        let mut stable = self.equilibria.iter().filter(|point| point.is_stable);
        stable.any(is_beside)
    }

    /// Whether a lap goes round a known cycle once.
    pub fn has(&self, lap: &Lap) -> bool {
        self.cycles.iter().any(|cycle| cycle.fits(lap, 1))
    }

    /// Whether it goes round one that attracts it, however often.
    pub fn attracts(&self, lap: &Lap, is_backward: bool) -> bool {
        let fits = |cycle: &Between| (1..=lap.loops).any(|turns| cycle.fits(lap, turns));
        let mut cycles = self.cycles.iter();
        cycles.any(|cycle| cycle.is_stable != is_backward && fits(cycle))
    }
}

impl Between<'_> {
    fn fits(&self, lap: &Lap, turns: usize) -> bool {
        let [from, to] = self.neighbours;
        let is_between =
            |x: f64, a: f64, b: f64, slack: f64| (a.min(b) - slack..=a.max(b) + slack).contains(&x);
        let has_extremes = |variable: usize| {
            let [own, a, b] = [&lap.ranges, &from.ranges, &to.ranges].map(|all| all[variable]);
            let slack = SAME_EXTREME * lap.units[variable];
            is_between(own.0, a.0, b.0, slack) && is_between(own.1, a.1, b.1, slack)
        };
        let period = (lap.to - lap.from) / turns as f64;
        is_between(period, from.period, to.period, SAME_PERIOD * period)
            && (0..lap.ranges.len()).all(has_extremes)
    }
}

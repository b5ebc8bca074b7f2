//! The points at which one turn of an orbit is compared with another.
//!
//! A map's *returns* are its iterates. A flow's are its states at the maxima of one variable, the
//! *section variable*: a Poincaré section that every swing crosses, wherever the orbit lies.

use crate::analyze::structure::Structure;
use crate::solve::ensemble::TurningPoint;
use crate::solve::{Map, Problem};

/// Only maxima above this share of the range are returns. Lower ones come and go with a slight
/// change of the orbit.
pub const PROMINENCE: f64 = 0.3;
/// A number below this is about to underflow.
const TINY: f64 = 1e-280;

#[derive(Default)]
pub struct Returns {
    pub times: Vec<f64>,
    states: Vec<f64>,
}

impl Returns {
    pub fn len(&self) -> usize {
        self.times.len()
    }

    pub fn state(&self, index: usize) -> &[f64] {
        let size = self.states.len() / self.times.len();
        &self.states[index * size..][..size]
    }

    pub fn push(&mut self, time: f64, state: &[f64]) {
        self.times.push(time);
        self.states.extend_from_slice(state);
    }

    /// Whether a variable is larger in the last quarter than in the first, as one is that leaves a
    /// deep trough.
    pub fn is_recovering(&self, variable: usize) -> bool {
        let quarter = self.len().div_ceil(4);
        let largest_from = |first: usize| {
            let sizes = (first..first + quarter).map(|at| self.state(at)[variable].abs());
            sizes.fold(0.0, f64::max)
        };
        largest_from(self.len() - quarter) > largest_from(0)
    }
}

/// The turning points that `variable` both reaches and leaves by more than `dip`. It goes from
/// `first` to `last`.
pub fn without_ripples(
    turns: Vec<TurningPoint>,
    variable: usize,
    [first, last]: [f64; 2],
    dip: f64,
) -> Vec<TurningPoint> {
    let mut kept: Vec<TurningPoint> = Vec::new();
    for turn in turns {
        let before = kept.last().map_or(first, |before| before.state[variable]);
        let upward = if turn.is_maximum { 1.0 } else { -1.0 };
        let gain = upward * (turn.state[variable] - before);
        if let Some(before) = kept.last_mut()
            && before.is_maximum == turn.is_maximum
        {
            if gain > 0.0 {
                *before = turn;
            }
        } else if gain > dip {
            kept.push(turn);
        }
    }
    kept.pop_if(|turn| (turn.state[variable] - last).abs() <= dip);
    kept
}

/// Tells a variable that a map has rounded to zero from one that it has set there.
pub struct Underflows<'a> {
    problem: &'a Problem,
    /// A switch can set a zero, and leaves no slope to tell it by.
    has_switches: bool,
    /// Made when the first zero is met.
    map: Option<Map>,
}

impl<'a> Underflows<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            has_switches: Structure::of(problem).has_switches,
            map: None,
        }
    }

    /// For a variable that the step from `before` takes to zero. A true zero, as of the logistic
    /// map at x = 1, has a slope. One from `exp(-800)` has none.
    pub fn is_underflow(&mut self, number: f64, before: &[f64], variable: usize) -> bool {
        if self.has_switches {
            return false;
        }
        if before.iter().any(|&x| x != 0.0 && x.abs() < TINY) {
            return true;
        }

        let n = before.len();
        let map = self.map.get_or_insert_with(|| Map::new(self.problem));
        let mut jacobian = vec![0.0; n * n];
        let stepped = map.step_with_jacobian(number, &mut before.to_vec(), &mut jacobian);
        stepped.is_err() || (0..n).all(|column| jacobian[column * n + variable] == 0.0)
    }
}

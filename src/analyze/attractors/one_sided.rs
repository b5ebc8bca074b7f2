//! Whether a state at rest attracts from one side only, as a saddle-node does.
//!
//! Many orbits end on such a state, so the neighbours of one of them say nothing. Its eigenvalues
//! do not tell it from an attractor such as that of x' = -x³ either. So orbits are followed from
//! all around the state itself, except where an amount would be negative: extinction attracts if it
//! draws in every state that can occur.

use super::Survey;
use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::reach;
use crate::analyze::starts::which_are_amounts;
use crate::analyze::totals::Totals;
use crate::solve::{self, Outcome, Problem, RunOptions};

/// A neighbour is this share of a variable's size away. That is far enough for a drift of second
/// order to show in the time that the judge has.
const OFFSET: f64 = 0.02;
/// A variable's size is at least this share of its range, unless it is an amount above zero.
const LEAST_SIZE: f64 = 0.1;
/// An amount below this share of its range is absent. Newton's method comes only so near to a
/// multiple root.
const ABSENT: f64 = 1e-4;
/// Any other equilibrium is at least this many offsets away, or the offsets are cut down.
const ROOM_TO_OTHERS: f64 = 4.0;
/// An orbit has left if it rests this many offsets away…
const RESTS_ELSEWHERE: f64 = ROOM_TO_OTHERS / 2.0;
/// …or moves this far away. A flat spiral that is closing in can swing out beyond its start.
const MOVES_ELSEWHERE: f64 = 10.0;
/// Each axis costs two orbits, so no more than this many are tried.
const MOST_AXES: usize = 12;

/// What the orbit from a neighbour does.
enum Response {
    Returns,
    Leaves,
    Unclear,
}

/// The states around one at rest that have its totals.
struct Neighbourhood<'a> {
    centre: &'a [f64],
    totals: Totals,
    is_amount: Vec<bool>,
    /// For each variable, how far a neighbour lies.
    offsets: Vec<f64>,
}

impl Survey {
    /// Whether some neighbours return and others leave. If none returns, their starts are to blame:
    /// a `history` or a change in time takes them all away.
    pub(super) fn is_one_sided(&self, state: &[f64]) -> Outcome<bool> {
        let neighbourhood = Neighbourhood::new(self, state);
        let mut some_return = false;
        let mut some_leave = false;
        for start in neighbourhood.starts() {
            let problem = self.problem.with_start(&start);
            if !is_defined(&problem, self.horizon) {
                continue;
            }
            let end = fate::of(&problem, Effort::thorough(self.horizon))?;
            match neighbourhood.response(&end) {
                Response::Returns => some_return = true,
                Response::Leaves => some_leave = true,
                Response::Unclear => {}
            }
            if some_return && some_leave {
                return Ok(true);
            }
        }
        // A cancelled step looks like one that is not defined.
        self.problem.cancel.check()?;
        Ok(false)
    }
}

/// Whether the model can take a step from its start. A state where it cannot does not occur.
fn is_defined(problem: &Problem, horizon: f64) -> bool {
    let system = solve::start(problem, RunOptions::default());
    system.is_ok_and(|mut system| system.step(horizon.ceil()).is_ok())
}

impl<'a> Neighbourhood<'a> {
    fn new(survey: &Survey, centre: &'a [f64]) -> Self {
        let is_amount = which_are_amounts(&survey.problem, &survey.ranges);
        let offset = |variable: usize| {
            let level = centre[variable].abs();
            let range = survey.census.sizes[variable];
            if is_amount[variable] && level > ABSENT * range {
                OFFSET * level
            } else {
                OFFSET * level.max(LEAST_SIZE * range)
            }
        };
        let mut neighbourhood = Self {
            centre,
            totals: Totals::of(&survey.problem),
            offsets: (0..centre.len()).map(offset).collect(),
            is_amount,
        };

        let own = Verdict::at_rest(centre.to_vec());
        for point in &survey.equilibria.points {
            let other = Verdict::at_rest(point.state.clone());
            if !other.matches(&own, &survey.census.sizes) {
                neighbourhood.keep_clear_of(&other);
            }
        }
        neighbourhood
    }

    fn keep_clear_of(&mut self, other: &Verdict) {
        let share = (self.distance(other) / ROOM_TO_OTHERS).min(1.0);
        for offset in &mut self.offsets {
            *offset *= share;
        }
    }

    /// On both sides along each axis, and along the diagonal, where species can help each other.
    fn starts(&self) -> Vec<Vec<f64>> {
        let free = self.totals.free();
        let mut directions: Vec<&[usize]> = free.chunks(1).take(MOST_AXES).collect();
        if free.len() > 1 {
            directions.push(free);
        }

        let mut starts = Vec::new();
        for moved in directions {
            for side in [-1.0, 1.0] {
                let value = |variable: &usize| {
                    let shift = if moved.contains(variable) { side } else { 0.0 };
                    self.centre[*variable] + shift * self.offsets[*variable]
                };
                starts.push(self.totals.state(self.centre, free.iter().map(value)));
            }
        }
        starts.retain(|start| self.can_occur(start));
        starts
    }

    /// An amount that only rounding has put below zero does not count against a state.
    fn can_occur(&self, state: &[f64]) -> bool {
        let is_negative = |variable: usize| state[variable] < -ABSENT * self.offsets[variable];
        !(0..state.len()).any(|variable| self.is_amount[variable] && is_negative(variable))
    }

    /// How far from the centre an end reaches, in offsets.
    fn distance(&self, end: &Verdict) -> f64 {
        let in_variable = |&variable: &usize| {
            let (low, high) = end.ranges[variable];
            let x = self.centre[variable];
            reach((low - x, high - x)) / self.offsets[variable]
        };
        self.totals
            .free()
            .iter()
            .map(in_variable)
            .fold(0.0, f64::max)
    }

    fn response(&self, end: &Verdict) -> Response {
        if matches!(end.fate, Fate::Unbounded | Fate::Failed(_)) {
            return Response::Leaves;
        }
        let far = if end.is_at_rest() {
            RESTS_ELSEWHERE
        } else {
            MOVES_ELSEWHERE
        };
        let distance = self.distance(end);
        if distance > far {
            Response::Leaves
        } else if distance < 1.0 {
            Response::Returns
        } else {
            Response::Unclear
        }
    }
}

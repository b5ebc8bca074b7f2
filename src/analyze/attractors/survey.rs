//! A census under way: it takes the ends of orbits one by one, and keeps those that are new and
//! attract. The basins view feeds it too, so that its legend and the status sentence agree.

use super::Census;
use crate::analyze::equilibria::{self, Equilibria, Equilibrium};
use crate::analyze::fate::{self, Fate, Verdict};
use crate::analyze::structure::has_amounts;
use crate::analyze::{Outcome, Range, extent, reach, widths};
use crate::solve::{self, Problem};

/// An orbit this many ranges out has left them for good.
const FAR: f64 = 100.0;

pub struct Survey {
    pub census: Census,
    pub(super) problem: Problem,
    pub(super) horizon: f64,
    pub(super) ranges: Vec<Range>,
    pub(super) equilibria: Equilibria,
    /// Ends that were looked into and are no attractors.
    dismissed: Vec<Verdict>,
}

impl Survey {
    /// Starts from the stable equilibria.
    pub fn new(problem: &Problem, horizon: f64) -> Outcome<Self> {
        let ranges = extent::search_ranges(problem);
        let equilibria = if problem.model().abilities().has_equilibria {
            equilibria::find(problem, &ranges)?
        } else {
            Equilibria::default()
        };

        let has_amounts = has_amounts(problem);
        let as_attractor = |point: &Equilibrium| {
            let mut verdict = Verdict::at_rest(point.state.clone());
            if has_amounts && point.state.iter().all(|&x| x == 0.0) {
                verdict.fate = Fate::Extinct;
            }
            verdict
        };
        let stable = equilibria.points.iter().filter(|point| point.is_stable);
        let census = Census {
            attractors: stable.map(as_attractor).collect(),
            sizes: widths(&ranges),
            ..Census::default()
        };
        Ok(Self {
            census,
            problem: problem.clone(),
            horizon,
            ranges,
            equilibria,
            dismissed: Vec::new(),
        })
    }

    /// Adds the end of the orbit from `start`, if that is new and draws its neighbours in. A new
    /// end is judged again unless its verdict `is_thorough`.
    pub fn admit(
        &mut self,
        start: &[f64],
        verdict: Verdict,
        is_thorough: bool,
    ) -> solve::Outcome<()> {
        let closer = if !is_thorough && self.is_new(&verdict) {
            self.look_closer(start, &verdict)?
        } else {
            verdict.clone()
        };
        self.count(&closer);

        if self.is_new(&closer) {
            if self.attracts(start, &closer)? {
                self.census.attractors.push(closer);
            } else {
                self.dismissed.push(closer);
            }
        }
        // A rough verdict that the closer look did not bear out is not looked into again.
        if self.is_new(&verdict) {
            self.dismissed.push(verdict);
        }
        Ok(())
    }

    /// Whether an orbit has ended on something that has yet to be looked into.
    pub fn is_new(&self, verdict: &Verdict) -> bool {
        let has_end = verdict.is_at_rest() || verdict.period().is_some() || verdict.is_irregular();
        has_end
            && self.census.position(verdict).is_none()
            && !self.census.is_among(&self.dismissed, verdict)
    }

    /// An orbit that fails is no cause for doubt: it has started where the model is not defined.
    fn count(&mut self, verdict: &Verdict) {
        let census = &mut self.census;
        let mut ranges = verdict.ranges.iter().zip(&census.sizes);
        let has_left = ranges.any(|(&range, size)| reach(range) > FAR * size);
        let is_undecided = matches!(verdict.fate, Fate::Undecided(_));

        census.followed += 1;
        if verdict.fate == Fate::Unbounded || (is_undecided && has_left) {
            census.escaped += 1;
        } else if is_undecided {
            census.undecided += 1;
        }
    }

    /// The orbit again, at the problem's own tolerance and with all effort.
    fn look_closer(&self, start: &[f64], rough: &Verdict) -> solve::Outcome<Verdict> {
        let can_resume =
            rough.period().is_some() && self.problem.model().abilities().has_unbroken_orbits;
        let start = if can_resume { &rough.state } else { start };
        fate::of_plotted(&self.problem.with_start(start), self.horizon, self.horizon)
    }
}

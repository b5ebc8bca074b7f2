//! The attractors that coexist at one setting: the stable equilibria, and whatever else orbits from many starts end on.

use std::sync::Arc;

use super::cycle::{self, Cycle};
use super::equilibria::{self, Equilibria};
use super::fate::{self, Effort, Fate, Pull, Verdict};
use super::starts::Starts;
use super::totals::Totals;
use super::{extent, lyapunov, reach, width};
use crate::solve::{Outcome, Problem, ensemble};

/// Tight enough to tell the two sides of a canard explosion apart, unless a slider is magnified to it.
const PROBE_TOLERANCE: f64 = 1e-9;
/// Delay equations cost most and have no such canards, so their probes go in vector lanes.
const LANE_TOLERANCE: f64 = 1e-7;
/// An orbit this many ranges out has left them for good.
const FAR: f64 = 100.0;

#[derive(Clone, Default)]
pub struct Census {
    /// Each once: equilibria, then cycles, then the irregular ones.
    pub attractors: Vec<Verdict>,
    /// The unstable cycles of a planar flow that were met on the way.
    pub repellers: Vec<Arc<Cycle>>,
    /// The widths of the variables' ranges, for [`Verdict::matches`].
    pub sizes: Vec<f64>,
    /// How many orbits were followed, and how many of them were undecided or ran far beyond the ranges.
    pub followed: usize,
    pub undecided: usize,
    pub escaped: usize,
    /// Some orbits end among others like them that draw nothing in, as around a centre.
    pub has_neutral: bool,
}

impl Census {
    /// Adds an attractor that was found another way, unless it is known.
    pub fn add(&mut self, attractor: &Verdict) {
        if self.position(attractor).is_none() {
            self.attractors.push(attractor.clone());
        }
    }

    pub fn position(&self, verdict: &Verdict) -> Option<usize> {
        self.attractors
            .iter()
            .position(|known| known.matches(verdict, &self.sizes))
    }
}

/// Follows the problem's own start, those in `further`, and starts spread over the ranges.
pub fn find(problem: &Problem, horizon: f64, further: &[Vec<f64>]) -> super::Outcome<Census> {
    let judge_own = || Ok(fate::of_plotted(problem, horizon, horizon)?);
    census_v2(problem, horizon, further, &judge_own)
}

/// As [`find`], for a caller that already has the verdict on the problem's own orbit.
pub fn census_v2(
    problem: &Problem,
    horizon: f64,
    further: &[Vec<f64>],
    judge_own: &dyn Fn() -> super::Outcome<Verdict>,
) -> super::Outcome<Census> {
    let mut survey = Survey::new_v2(problem, horizon)?;
    let starts = Starts::new(problem, &survey.ranges);
    let own = starts.among_all(problem.start());
    let verdict = if own == problem.start() {
        judge_own()?
    } else {
        fate::of_plotted(&problem.with_start(&own), horizon, horizon)?
    };
    survey.admit(&own, verdict, true)?;
    let mut probes: Vec<Vec<f64>> = further
        .iter()
        .take(8)
        .map(|start| starts.among_all(start))
        .collect();
    probes.extend(starts.probes(&survey.equilibria.points));
    let lanes = problem.with_tolerance(problem.tolerance.max(LANE_TOLERANCE));
    let in_lanes = problem.model().has_lags && ensemble::batch(&lanes) > 1;
    let rough = if in_lanes {
        lanes
    } else {
        problem.with_tolerance(problem.tolerance.max(PROBE_TOLERANCE))
    };
    let problems: Vec<Problem> = probes.iter().map(|start| rough.with_start(start)).collect();
    let effort = Effort {
        patience: 2,
        ..Effort::quick(horizon)
    };
    for (start, verdict) in probes.iter().zip(fate::of_all(&problems, effort)) {
        survey.admit(start, verdict?, false)?;
    }
    survey.look_backward(&starts)?;
    let rank = |verdict: &Verdict| {
        usize::from(!verdict.is_at_rest()) + usize::from(verdict.is_irregular())
    };
    let by_state = |a: &Verdict, b: &Verdict| {
        a.state
            .partial_cmp(&b.state)
            .unwrap_or(std::cmp::Ordering::Equal)
    };
    survey
        .census
        .attractors
        .sort_by(|a, b| rank(a).cmp(&rank(b)).then(by_state(a, b)));
    Ok(survey.census)
}

/// Cycles of a plain flow, stable or not, to continue from. It spends less than [`census`] and sorts nothing out.
pub fn some_cycles_v2(problem: &Problem, horizon: f64) -> super::Outcome<Vec<Arc<Cycle>>> {
    const MOST_PROBES: usize = 9;
    let mut survey = Survey::new_v2(problem, horizon)?;
    let starts = Starts::new(problem, &survey.ranges);
    let rough = problem.with_tolerance(problem.tolerance.max(10.0 * PROBE_TOLERANCE));
    let effort = Effort {
        patience: 0,
        ..Effort::quick(horizon)
    };
    let mut found: Vec<Verdict> = Vec::new();
    let probes = starts
        .probes(&survey.equilibria.points)
        .into_iter()
        .take(MOST_PROBES);
    for start in [problem.start().to_vec()].into_iter().chain(probes) {
        let verdict = fate::of(&rough.with_start(&start), effort)?;
        let Fate::Cycle { period } = verdict.fate else {
            continue;
        };
        if !found
            .iter()
            .any(|known| known.matches(&verdict, &survey.census.sizes))
        {
            let polish = || {
                cycle::polish(problem, &verdict.state, period, verdict.turn.len(), false)
                    .map(Arc::new)
            };
            let cycle = verdict.cycle.clone().or_else(polish);
            // Around a centre every start has a cycle of its own.
            if cycle.as_ref().is_some_and(|cycle| cycle.is_neutral()) {
                break;
            }
            found.push(Verdict { cycle, ..verdict });
        }
    }
    survey.look_backward(&starts)?;
    Ok(found
        .into_iter()
        .filter_map(|verdict| verdict.cycle)
        .chain(survey.census.repellers)
        .collect())
}

/// A census under way.
pub struct Survey {
    problem: Problem,
    horizon: f64,
    ranges: Vec<super::Range>,
    equilibria: Equilibria,
    pub census: Census,
    /// Ends that were looked into and are no attractors.
    dismissed: Vec<Verdict>,
}

impl Survey {
    /// Starts from the stable equilibria.
    pub fn new_v2(problem: &Problem, horizon: f64) -> super::Outcome<Self> {
        let ranges = extent::search_ranges(problem);
        let equilibria = if problem.model().is_autonomous() {
            equilibria::find_v2(problem, &ranges)?
        } else {
            Equilibria::default()
        };
        let stable = equilibria.points.iter().filter(|point| point.is_stable);
        let has_amounts = super::structure::has_amounts(problem);
        let at_rest = |point: &equilibria::Equilibrium| {
            let is_empty = has_amounts && point.state.iter().all(|&x| x == 0.0);
            Verdict {
                fate: if is_empty {
                    Fate::Extinct
                } else {
                    Fate::Equilibrium
                },
                ..Verdict::at_rest(point.state.clone())
            }
        };
        let census = Census {
            attractors: stable.map(at_rest).collect(),
            sizes: ranges.iter().map(|&range| width(range)).collect(),
            ..Census::default()
        };
        Ok(Self {
            problem: problem.clone(),
            horizon,
            ranges,
            equilibria,
            census,
            dismissed: Vec::new(),
        })
    }

    /// Adds the end of the orbit from `start`, if that is new and draws its neighbours in.
    pub fn admit(&mut self, start: &[f64], verdict: Verdict, is_thorough: bool) -> Outcome<()> {
        let takes_closer_look = !is_thorough && self.is_new(&verdict);
        let closer = if takes_closer_look {
            self.look_closer(start, &verdict)?
        } else {
            verdict.clone()
        };
        self.census.followed += 1;
        let has_left = closer
            .ranges
            .iter()
            .zip(&self.census.sizes)
            .any(|(&range, size)| reach(range) > FAR * size);
        match closer.fate {
            Fate::Unbounded => self.census.escaped += 1,
            Fate::Undecided(_) if has_left => self.census.escaped += 1,
            Fate::Undecided(_) => self.census.undecided += 1,
            _ => {}
        }
        if self.is_new(&closer) {
            if self.attracts(start, &closer)? {
                self.census.attractors.push(closer);
            } else {
                self.dismissed.push(closer);
            }
        }
        if self.is_new(&verdict) {
            self.dismissed.push(verdict);
        }
        Ok(())
    }

    /// Whether an orbit has ended on something that has yet to be looked into.
    pub fn is_new(&self, verdict: &Verdict) -> bool {
        // An orbit that fails has started where the model is not defined.
        !matches!(
            verdict.fate,
            Fate::Unbounded | Fate::Undecided(_) | Fate::Failed(_)
        ) && self.census.position(verdict).is_none()
            && !self
                .dismissed
                .iter()
                .any(|known| known.matches(verdict, &self.census.sizes))
    }

    /// The orbit again, at the problem's own tolerance and with all effort.
    fn look_closer(&self, start: &[f64], rough: &Verdict) -> Outcome<Verdict> {
        let can_resume =
            matches!(rough.fate, Fate::Cycle { .. }) && self.problem.model().is_plain_flow();
        let start = if can_resume { &rough.state } else { start };
        fate::of_plotted(&self.problem.with_start(start), self.horizon, self.horizon)
    }

    fn attracts(&mut self, start: &[f64], verdict: &Verdict) -> Outcome<bool> {
        let is_here = |point: &&equilibria::Equilibrium| {
            Verdict::at_rest(point.state.clone()).matches(verdict, &self.census.sizes)
        };
        let is_unstable = self
            .equilibria
            .points
            .iter()
            .find(is_here)
            .is_some_and(|point| !point.is_neutral());
        let attracts = match verdict.pull {
            Pull::Attracts => true,
            Pull::Repels => return Ok(false),
            Pull::Neutral => false,
            Pull::Unknown if is_unstable => return Ok(false),
            Pull::Unknown if verdict.is_irregular() => self.changes_volumes(start, verdict.time)?,
            Pull::Unknown if verdict.is_at_rest() && self.equilibria.is_continuum() => false,
            Pull::Unknown => self.is_reached_from_beside(start, verdict)?,
        };
        self.census.has_neutral |= !attracts;
        Ok(attracts)
    }

    /// A model that keeps volumes, as a frictionless pendulum does, has chaos and tori but no attractors.
    fn changes_volumes(&self, start: &[f64], until: f64) -> Outcome<bool> {
        const MOST_VARIABLES: usize = 8;
        let model = self.problem.model();
        if model.has_lags || model.dimension() > MOST_VARIABLES {
            return Ok(true);
        }
        let problem = self
            .problem
            .with_start(start)
            .with_tolerance(LANE_TOLERANCE);
        let Ok(exponents) = lyapunov::spectrum(&problem, until) else {
            return problem.cancel.check().map(|()| true);
        };
        Ok(exponents.values.iter().sum::<f64>().abs() * until > 3.0)
    }

    /// Without multipliers: whether a start a little way off ends on the very same thing.
    fn is_reached_from_beside(&self, start: &[f64], verdict: &Verdict) -> Outcome<bool> {
        const ASIDE: f64 = 0.02;
        const SAME: f64 = 2e-3;
        let totals = Totals::of(&self.problem);
        for side in [-1.0, 1.0] {
            let moved = totals.free().iter().enumerate().map(|(rank, &variable)| {
                let size = if start[variable] == 0.0 {
                    0.1 * self.census.sizes[variable]
                } else {
                    start[variable]
                };
                start[variable] + side * ASIDE * size / (1.0 + rank as f64)
            });
            let other = fate::of(
                &self.problem.with_start(&totals.state(start, moved)),
                Effort::thorough(self.horizon),
            )?;
            let (own, theirs) = (verdict.ranges[verdict.probe], other.ranges[verdict.probe]);
            let is_as_high = verdict.is_at_rest() || (own.1 - theirs.1).abs() <= SAME * width(own);
            if other.matches(verdict, &self.census.sizes) && is_as_high {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// In the plane, an unstable cycle around a stable equilibrium attracts backward in time.
    fn look_backward(&mut self, starts: &Starts) -> Outcome<()> {
        if !self.problem.model().is_plain_flow() || Totals::of(&self.problem).free().len() != 2 {
            return Ok(());
        }
        let problem = self
            .problem
            .with_tolerance(self.problem.tolerance.max(PROBE_TOLERANCE));
        let effort = Effort {
            backward: true,
            polishes: true,
            patience: 2,
            ..Effort::quick(self.horizon)
        };
        let mut found: Vec<Verdict> = Vec::new();
        let is_inside =
            |point: &&equilibria::Equilibrium| point.is_stable && starts.is_interior(&point.state);
        for point in self.equilibria.points.iter().filter(is_inside).take(4) {
            let verdict = fate::of(
                &problem.with_start(&starts.beside(&point.state, 1.0)),
                effort,
            )?;
            if verdict.pull == Pull::Repels
                && !found
                    .iter()
                    .any(|known| known.matches(&verdict, &self.census.sizes))
            {
                found.push(verdict);
            }
        }
        self.census.repellers = found
            .into_iter()
            .filter_map(|verdict| verdict.cycle)
            .collect();
        Ok(())
    }
}

// BRIDGE
#[allow(dead_code)]
pub fn census(
    problem: &Problem,
    horizon: f64,
    further: &[Vec<f64>],
) -> crate::solve::Outcome<Census> {
    Ok(find(problem, horizon, further)?)
}

// BRIDGE
#[allow(dead_code)]
pub fn some_cycles(problem: &Problem, horizon: f64) -> crate::solve::Outcome<Vec<Arc<Cycle>>> {
    Ok(some_cycles_v2(problem, horizon)?)
}

// BRIDGE
#[allow(dead_code)]
impl Survey {
    pub fn new(problem: &Problem, horizon: f64) -> crate::solve::Outcome<Self> {
        Ok(Self::new_v2(problem, horizon)?)
    }
}

//! One orbit, followed until it is plain where it goes. Its later part is looked at each time that
//! it has grown by half.

use super::Sighting;
use super::known::Known;
use super::returns::{Lap, Returns, Section};
use super::track::Track;
use crate::analyze::continuation::Setting;
use crate::analyze::cycle::Multiplier;
use crate::analyze::tolerance::TINY;
use crate::analyze::{Outcome, Range, forcing, reach, width};
use crate::language::Time;
use crate::solve::{self, DynamicalSystem, Problem, RunOptions};

const SAMPLES_PER_STEP: u32 = 4;
/// The steps before the first look.
const FIRST_LOOK: usize = 16;
/// A driven flow is run toward a time at least this many periods off. The solver takes a fixed
/// share of that for its longest step.
const PERIODS_AHEAD: f64 = 50.0;
/// An orbit this many times beyond the ranges has escaped.
const FAR: f64 = 10.0;
/// An orbit is bound for a stable equilibrium once it has stayed beside it for this many steps,
/// which is about a turn. With memory it takes this many times as long.
const STEPS_BESIDE: usize = 10;
const WITH_MEMORY: usize = 3;
/// One whose steps have doubled its time this often in a row is at rest.
const MOST_DOUBLINGS: usize = 60;
/// A swing below this share of a variable's size may be the solver's ripple.
const RIPPLE: f64 = 5e-4;
/// Gaps: of a lap that may be on a known cycle, and of one that is worth solving…
const NEAR: f64 = 0.1;
const CLOSE: f64 = 0.02;
/// …even though its orbit has gone on to something else.
const VERY_CLOSE: f64 = 2e-3;
/// Chaos passes by endless cycles. Only those of this many loops are taken.
const MOST_PASSING_LOOPS: usize = 3;
/// A variable is dying out if it is below this share of its size, and its peak falls by this share
/// in a lap. Below the last share it is gone.
const RARE: f64 = 0.01;
const DECLINE: f64 = 0.01;
const GONE: f64 = 1e-5;

/// How long and how finely an orbit is followed.
#[derive(Clone, Copy)]
pub struct Patience {
    /// It is left after this many steps, or once a look sees this many loops.
    pub steps: usize,
    pub loops: usize,
    /// Of a cycle that it can settle on.
    pub longest: usize,
    /// The gap of a lap on which it has settled.
    pub settled: f64,
    pub tolerance: f64,
}

#[derive(Clone)]
pub struct Probe {
    /// At its value of the parameter, and with its start.
    pub problem: Problem,
    pub is_backward: bool,
    pub patience: Patience,
}

/// Why an orbit was left.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Rest,
    KnownCycle,
    NewCycle,
    /// It escaped, or could not be solved further.
    Lost,
    Unsettled,
}

pub struct Report {
    pub sighting: Option<Sighting>,
    pub steps: usize,
}

struct Run<'a> {
    probe: &'a Probe,
    setting: &'a Setting,
    known: &'a Known<'a>,
    section: Section,
    track: Track,
    steps: usize,
    /// Of each variable: the most that it has reached, up to the width of its range.
    sizes: Vec<f64>,
    /// The lap on which it has settled, or else the best that it has passed.
    best: Option<Lap>,
}

impl Probe {
    /// Fails only if it is cancelled.
    pub fn follow(&self, setting: &Setting, known: &Known) -> Outcome<Report> {
        let abilities = self.problem.model().abilities();
        let is_driven = abilities.is_driven;
        let forcing = forcing::period(&self.problem);
        let first_size = |(x, &range): (&f64, _)| x.abs().min(width(range)).max(TINY);
        let mut run = Run {
            probe: self,
            setting,
            known,
            section: Section {
                period: forcing.or((abilities.time == Time::Discrete).then_some(1.0)),
                is_driven,
                has_memory: abilities.has_memory,
            },
            track: Track::new(abilities.time, self.problem.start()),
            steps: 0,
            sizes: self
                .problem
                .start()
                .iter()
                .zip(&setting.ranges)
                .map(first_size)
                .collect(),
            best: None,
        };
        let end = run.go().unwrap_or(End::Lost);
        self.problem.cancel.check()?;
        Ok(Report {
            sighting: run.sighting(end),
            steps: run.steps,
        })
    }
}

impl Run<'_> {
    fn go(&mut self) -> solve::Outcome<End> {
        let Probe {
            ref problem,
            is_backward,
            patience,
        } = *self.probe;
        let options = RunOptions {
            is_backward,
            ..RunOptions::default()
        };
        let mut system = solve::start(&problem.with_tolerance(patience.tolerance), options)?;
        self.track = Track::new(self.track.time, &system.state());

        let mut state = system.state();
        let mut first = 0;
        let mut steps_beside = 0;
        let mut doublings = 0;
        let enough_beside = STEPS_BESIDE
            * if self.section.has_memory {
                WITH_MEMORY
            } else {
                1
            };
        let mut next_look = FIRST_LOOK;
        loop {
            while self.steps < next_look {
                let from = system.time();
                self.step(&mut *system, &mut state)?;
                if self.has_escaped(&state) {
                    return Ok(End::Lost);
                }
                let is_beside = !is_backward && self.known.has_rest_near(&state, &self.sizes);
                steps_beside = if is_beside { steps_beside + 1 } else { 0 };
                doublings = if system.time() >= 2.0 * from {
                    doublings + 1
                } else {
                    0
                };
                if steps_beside == enough_beside || doublings == MOST_DOUBLINGS {
                    return Ok(End::Rest);
                }
            }
            if let Some(end) = self.look(first) {
                return Ok(end);
            }
            problem.cancel.check()?;
            first = self.track.last() / 2;
            next_look = (next_look * 3 / 2).min(patience.steps);
        }
    }

    /// Records one step, and leaves its end in `state`.
    fn step(&mut self, system: &mut dyn DynamicalSystem, state: &mut [f64]) -> solve::Outcome<()> {
        let from = system.time();
        let least = self.section.period.map_or(1.0, |own| PERIODS_AHEAD * own);
        system.step(least.max(2.0 * from))?;
        self.steps += 1;

        let to = system.time();
        if let Some(flow) = system.as_continuous() {
            for part in 1..SAMPLES_PER_STEP {
                let time = from + (to - from) * f64::from(part) / f64::from(SAMPLES_PER_STEP);
                let values = (0..state.len()).map(|variable| flow.value_at(variable, time));
                self.track.push(time, values);
            }
        }
        system.read_state(state);
        self.track.push(to, state.iter().copied());
        if system.settle()?.fired {
            system.read_state(state);
            self.track.push(to, state.iter().copied());
        }
        for (variable, size) in self.sizes.iter_mut().enumerate() {
            let most = width(self.setting.ranges[variable]);
            *size = size.max(state[variable].abs().min(most));
        }
        Ok(())
    }

    fn has_escaped(&self, state: &[f64]) -> bool {
        let mut variables = state.iter().zip(&self.setting.ranges);
        !variables.all(|(x, &range)| x.abs() <= FAR * (reach(range) + width(range)))
    }

    /// The end, if the samples from `first` on show it.
    fn look(&mut self, first: usize) -> Option<End> {
        let last = self.track.last();
        let ranges = self.track.ranges(first..=last);
        if !self.section.is_driven && self.is_at_rest(&ranges) {
            return Some(End::Rest);
        }

        let patience = self.probe.patience;
        let returns = Returns::new(&self.track, (first, &ranges), &self.sizes, self.section);
        let is_last = self.steps >= patience.steps || returns.loops() >= patience.loops;
        for loops in self.fewest_loops()..=patience.longest.min(returns.loops()) {
            let Some(lap) = self.lap(&returns, loops, 0, NEAR) else {
                continue;
            };
            if self.known.attracts(&lap, self.probe.is_backward) {
                return Some(End::KnownCycle);
            }
            let Some(before) = returns.lap(loops, loops, CLOSE) else {
                continue;
            };
            let is_closing = || {
                let earlier = returns.lap(loops, 2 * loops, NEAR);
                earlier.is_some_and(|earlier| lap.gap < before.gap && before.gap < earlier.gap)
            };
            if lap.gap < patience.settled || (is_last && is_closing()) {
                self.best = Some(lap);
                return Some(End::NewCycle);
            }
        }

        if let Some(lap) = self.best_passing(&returns)
            && self
                .best
                .as_ref()
                .is_none_or(|best| rank(&lap) < rank(best))
        {
            self.best = Some(lap);
        }
        // A driven model has no Hopf point to start from, so any turn is better than none.
        if is_last && self.section.is_driven && self.best.is_none() {
            let lap = returns.lap(1, 0, f64::INFINITY);
            self.best = lap.filter(|lap| !self.known.has(lap));
        }
        is_last.then_some(End::Unsettled)
    }

    /// A map's cycle of one loop is its fixed point.
    fn fewest_loops(&self) -> usize {
        1 + usize::from(self.section.period.is_some() && !self.section.is_driven)
    }

    fn lap(&self, returns: &Returns, loops: usize, back: usize, widest: f64) -> Option<Lap> {
        let lap = returns.lap(loops, back, widest)?;
        (self.section.is_driven || lap.amplitude > RIPPLE).then_some(lap)
    }

    /// Of the short laps that nearly close, and are on no known cycle.
    fn best_passing(&self, returns: &Returns) -> Option<Lap> {
        let mut laps = Vec::new();
        for back in 0..returns.loops() {
            let mut counts = self.fewest_loops()..=MOST_PASSING_LOOPS;
            laps.extend(counts.find_map(|loops| self.lap(returns, loops, back, CLOSE)));
        }
        laps.retain(|lap| {
            !self.known.has(lap) && !self.known.attracts(lap, self.probe.is_backward)
        });
        laps.into_iter().min_by(|a, b| rank(a).total_cmp(&rank(b)))
    }

    fn is_at_rest(&self, ranges: &[Range]) -> bool {
        let last = self.track.last();
        // A species that is rare may still be on its way back.
        let is_still = |variable: usize| {
            let range = ranges[variable];
            let is_gone = reach(range) < GONE * self.sizes[variable]
                && self.track.state(last)[variable].abs() < reach(range);
            is_gone || width(range) <= RIPPLE * reach(range).min(self.sizes[variable])
        };
        (0..ranges.len()).all(is_still)
    }

    fn sighting(&self, end: End) -> Option<Sighting> {
        let lap = self.best.as_ref()?;
        if !matches!(end, End::NewCycle | End::Unsettled) && lap.gap > VERY_CLOSE {
            return None;
        }
        let value = self.probe.problem.values()[self.setting.param];
        let mut rough = self.track.turn(value, lap.from, lap.to);
        let dying = self.dying(lap);
        if !dying.is_empty() {
            rough = rough.with_states(|state| {
                for &variable in &dying {
                    state[variable] = 0.0;
                }
            });
        }
        if self.probe.is_backward {
            rough = super::repeats::reversed(&rough);
            // Shooting must know which way the cycle attracts.
            rough.multipliers = vec![Multiplier::from_logarithm(1.0)];
        }
        Some(Sighting {
            rough,
            is_settled: end == End::NewCycle,
            lap: lap.clone(),
            probe: self.probe.clone(),
        })
    }

    /// The variables that are on their way to zero during a lap.
    fn dying(&self, lap: &Lap) -> Vec<usize> {
        let earlier = (2.0 * lap.from - lap.to).max(0.0);
        let [from, to] = [earlier, lap.from].map(|time| self.track.index_at(time));
        let before = self.track.ranges(from..=to);
        let is_dying = |&variable: &usize| {
            let range = lap.ranges[variable];
            let size = self.sizes[variable];
            let declines = reach(range) < (1.0 - DECLINE) * reach(before[variable]);
            let is_noise = reach(range) < GONE * size && range.0 <= 0.0;
            is_noise || (reach(range) < RARE * size && declines)
        };
        (0..self.track.size).filter(is_dying).collect()
    }
}

/// Of a lap that an orbit passes. The less, the better a start.
fn rank(lap: &Lap) -> f64 {
    lap.gap * lap.loops.pow(2) as f64
}

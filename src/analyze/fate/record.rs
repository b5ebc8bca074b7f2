//! The record of an orbit so far: what it covered in each window, and its returns in the last.

use super::returns::{PROMINENCE, Returns, Underflows, without_ripples};
use crate::analyze::{EMPTY_RANGE, Range, reach, widen, width};
use crate::language::Time;
use crate::solve::ensemble::{Summary, TurningPoint};
use crate::solve::{DynamicalSystem, Outcome, Problem};

/// A turn by less than this share of the range is the solver's ripple on a plateau.
const LEAST_DIP: f64 = 1e-3;
/// A map's window keeps no more numbers than this; they are its last.
const MOST_NUMBERS: usize = 4_000_000;
/// A variable is fading once it is below this share of its peak…
const FADED: f64 = 1e-6;
/// …and falls to this share from one window to the next.
const STILL_FALLING: f64 = 0.5;
/// The section variable must swing at least this share as much as the one that swings most.
const LEAST_SECTION_SWING: f64 = 0.01;
/// A variable is monotone if its change across a window is this share of its range there.
const MONOTONE: f64 = 0.999;

pub struct Window {
    pub start: f64,
    pub end: f64,
    pub ranges: Vec<Range>,
    /// At its end.
    pub state: Vec<f64>,
}

/// Its methods name a window by how far `back` it is; 0 is the last.
pub struct Record {
    /// Says whether the returns are maxima or iterates.
    pub time_kind: Time,
    pub start: Vec<f64>,
    windows: Vec<Window>,
    /// The largest size of each variable so far.
    pub peaks: Vec<f64>,
    pub returns: Returns,
    /// The variable whose maxima are a flow's returns.
    pub section_variable: usize,
    /// All its extrema in the last window, as times and values.
    pub extrema: Vec<(f64, f64)>,
    /// The variables whose peaks were plateaus, on which the time of the maximum is an accident.
    flat: Vec<usize>,
    /// See [`Returns::is_recovering`].
    is_recovering: Vec<bool>,
    /// The growth per head of a flow's populations, now.
    pub growths: Vec<Option<f64>>,
    /// Whether a map has rounded each variable to zero, as against setting it there.
    pub has_underflowed: Vec<bool>,
}

impl Record {
    pub fn new(problem: &Problem) -> Self {
        let start = problem.start();
        Self {
            time_kind: problem.model().time(),
            start: start.to_vec(),
            windows: Vec::new(),
            peaks: start.iter().map(|x| x.abs()).collect(),
            returns: Returns::default(),
            section_variable: 0,
            extrema: Vec::new(),
            flat: Vec::new(),
            is_recovering: Vec::new(),
            growths: vec![None; start.len()],
            has_underflowed: vec![false; start.len()],
        }
    }

    /// Adds a window of a flow, whose turning points are those of `variable`.
    pub fn add_extrema(&mut self, summary: Summary, variable: usize) {
        let mut ranges = summary.ranges;
        for turn in &summary.turns {
            for (range, &x) in ranges.iter_mut().zip(&turn.state) {
                *range = widen(*range, x);
            }
        }

        let swing = width(ranges[variable]);
        let level = ranges[variable].0 + PROMINENCE * swing;
        let is_return = |turn: &&TurningPoint| turn.is_maximum && turn.state[variable] > level;
        let with_ripples = summary.turns.iter().filter(is_return).count();
        let ends = [self.state()[variable], summary.state[variable]];
        let turns = without_ripples(summary.turns, variable, ends, LEAST_DIP * swing);
        self.returns = Returns::default();
        for turn in turns.iter().filter(is_return) {
            self.returns.push(turn.time, &turn.state);
        }
        if with_ripples > 2 * (self.returns.len() + 1) {
            self.flat.push(variable);
        }

        self.extrema = turns
            .iter()
            .map(|turn| (turn.time, turn.state[variable]))
            .collect();
        self.section_variable = variable;
        self.growths = summary.growths;
        self.close_window(summary.time, ranges, summary.state);
    }

    /// Adds a window of a map, up to step `end`.
    pub fn add_iterates(
        &mut self,
        system: &mut dyn DynamicalSystem,
        end: f64,
        underflows: &mut Underflows,
    ) -> Outcome<()> {
        let most_kept = (MOST_NUMBERS / self.size()) as f64;
        let mut state = self.state().to_vec();
        let mut before = state.clone();
        let mut ranges = vec![EMPTY_RANGE; state.len()];
        let mut returns = Returns::default();
        let mut number = self.time();
        while number < end {
            system.step(end)?;
            std::mem::swap(&mut state, &mut before);
            system.read_state(&mut state);
            for (variable, range) in ranges.iter_mut().enumerate() {
                if state[variable] == 0.0 && before[variable] != 0.0 {
                    self.has_underflowed[variable] |=
                        underflows.is_underflow(number, &before, variable);
                }
                *range = widen(*range, state[variable]);
            }

            number += 1.0;
            if end - number < most_kept {
                returns.push(number, &state);
            }
        }
        self.returns = returns;
        self.close_window(number, ranges, state);
        Ok(())
    }

    fn close_window(&mut self, end: f64, ranges: Vec<Range>, state: Vec<f64>) {
        for (peak, &range) in self.peaks.iter_mut().zip(&ranges) {
            *peak = peak.max(reach(range));
        }
        self.is_recovering = (0..self.size())
            .map(|variable| self.returns.is_recovering(variable))
            .collect();
        self.windows.push(Window {
            start: self.time(),
            end,
            ranges,
            state,
        });
    }

    /// The number of variables.
    pub fn size(&self) -> usize {
        self.start.len()
    }

    pub fn windows(&self) -> &[Window] {
        &self.windows
    }

    pub fn window(&self, back: usize) -> &Window {
        &self.windows[self.windows.len() - 1 - back]
    }

    pub fn time(&self) -> f64 {
        self.windows.last().map_or(0.0, |window| window.end)
    }

    pub fn state(&self) -> &[f64] {
        self.windows
            .last()
            .map_or(&self.start, |window| &window.state)
    }

    /// The length of the last window.
    pub fn span(&self) -> f64 {
        self.window(0).end - self.window(0).start
    }

    /// A unit for each variable: its peak, or 1 if it has always been zero.
    pub fn units(&self) -> Vec<f64> {
        let unit = |&peak: &f64| if peak > 0.0 { peak } else { 1.0 };
        self.peaks.iter().map(unit).collect()
    }

    /// The largest size of a variable in a window.
    pub fn reach(&self, back: usize, variable: usize) -> f64 {
        reach(self.window(back).ranges[variable])
    }

    /// The largest swing of any variable in a window, as a share of its peak.
    pub fn swing(&self, back: usize) -> f64 {
        let ranges = self.window(back).ranges.iter().zip(&self.peaks);
        ranges
            .map(|(&range, peak)| width(range) / peak)
            .fold(0.0, f64::max)
    }

    pub fn has_any_underflow(&self) -> bool {
        self.has_underflowed.contains(&true)
    }

    /// Whether a variable has fallen to nothing beside its peak, and is still falling.
    pub fn is_fading(&self, variable: usize) -> bool {
        self.windows.len() > 1
            && self.reach(0, variable) <= FADED * self.peaks[variable]
            && self.reach(0, variable) <= STILL_FALLING * self.reach(1, variable)
            && !self.is_recovering[variable]
    }

    /// A state with zero for the variables that are fading.
    pub fn without_fading(&self, state: &[f64]) -> Vec<f64> {
        let kept = |(variable, &x): (usize, &f64)| if self.is_fading(variable) { 0.0 } else { x };
        state.iter().enumerate().map(kept).collect()
    }

    /// A variable's swing in the last window as a share of its size there; zero if it is fading.
    pub fn relative_swing(&self, variable: usize) -> f64 {
        let range = self.window(0).ranges[variable];
        if self.is_fading(variable) || width(range) == 0.0 {
            0.0
        } else {
            width(range) / reach(range)
        }
    }

    pub fn largest_relative_swing(&self) -> f64 {
        (0..self.size())
            .map(|variable| self.relative_swing(variable))
            .fold(0.0, f64::max)
    }

    /// In the last window: the extrema of a flow's section variable, or a map's iterates of
    /// `variable`.
    pub fn latest_values(&self, variable: usize) -> Vec<f64> {
        let returns = &self.returns;
        match self.time_kind {
            Time::Continuous => self.extrema.iter().map(|&(_, value)| value).collect(),
            Time::Discrete => (0..returns.len())
                .map(|at| returns.state(at)[variable])
                .collect(),
        }
    }

    /// The variable to take the next returns from: `wanted` or else the first, of those that swing.
    pub fn next_section_variable(&self, wanted: Option<usize>) -> usize {
        let least = LEAST_SECTION_SWING * self.largest_relative_swing();
        let candidates = wanted.into_iter().chain(0..self.size());
        let mut swinging = candidates.filter(|&variable| self.relative_swing(variable) > least);
        // One that only drifts has no maxima.
        let mut turning = swinging
            .clone()
            .filter(|&variable| !self.is_monotone(variable));
        let sharp = turning
            .clone()
            .find(|variable| !self.flat.contains(variable));
        sharp.or(turning.next()).or(swinging.next()).unwrap_or(0)
    }

    /// Whether a variable ran from one end of its range to the other in the last window.
    fn is_monotone(&self, variable: usize) -> bool {
        let before = if self.windows.len() > 1 {
            &self.window(1).state
        } else {
            &self.start
        };
        let change = self.state()[variable] - before[variable];
        change.abs() >= MONOTONE * width(self.window(0).ranges[variable])
    }
}

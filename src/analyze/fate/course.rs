//! The record of an orbit so far: what it covered in each window, and its marks in the last.

use crate::analyze::{EMPTY_RANGE, Range, reach, widen, width};
use crate::solve::ensemble::{Passage, Turn};
use crate::solve::{Map, Outcome};

/// Only maxima above this share of the range are marks: lower ones come and go with a slight change of the orbit.
pub const PROMINENCE: f64 = 0.3;
/// A turn by less than this share of the range is the solver's ripple on a plateau.
const LEAST_DIP: f64 = 1e-3;
/// A map's window keeps no more numbers than this; they are its last.
const MOST_NUMBERS: usize = 4_000_000;

/// Times and the states then: a flow's maxima in one variable, or a map's iterates.
#[derive(Default)]
pub struct Marks {
    pub times: Vec<f64>,
    states: Vec<f64>,
}

impl Marks {
    pub fn len(&self) -> usize {
        self.times.len()
    }

    pub fn state(&self, index: usize) -> &[f64] {
        let count = self.states.len() / self.times.len();
        &self.states[index * count..][..count]
    }

    fn push(&mut self, time: f64, state: &[f64]) {
        self.times.push(time);
        self.states.extend_from_slice(state);
    }
}

pub struct Window {
    pub start: f64,
    pub end: f64,
    pub ranges: Vec<Range>,
    /// At its end.
    pub state: Vec<f64>,
}

#[derive(Default)]
pub struct Course {
    pub start: Vec<f64>,
    windows: Vec<Window>,
    /// The largest size of each variable so far.
    pub peaks: Vec<f64>,
    pub marks: Marks,
    /// The variable whose maxima are a flow's marks, and all its turns in the last window, as times and values.
    pub probe: usize,
    pub turns: Vec<(f64, f64)>,
    /// The probes whose peaks were plateaus, on which the time of the maximum is an accident.
    flat: Vec<usize>,
    /// Whether each variable was larger at the last marks than at the first, as one is that leaves a deep trough.
    is_recovering: Vec<bool>,
    /// The growth per head of a flow's populations, now.
    pub growths: Vec<Option<f64>>,
    /// Whether a map has rounded each variable to zero, as against setting it there.
    pub has_underflowed: Vec<bool>,
}

impl Course {
    pub fn new(start: &[f64]) -> Self {
        Self {
            start: start.to_vec(),
            peaks: start.iter().map(|x| x.abs()).collect(),
            growths: vec![None; start.len()],
            has_underflowed: vec![false; start.len()],
            ..Self::default()
        }
    }

    pub fn windows(&self) -> &[Window] {
        &self.windows
    }

    /// An earlier window; 0 is the last.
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

    /// The largest swing of any variable in an earlier window, as a share of its peak.
    pub fn swing(&self, back: usize) -> f64 {
        let ranges = &self.window(back).ranges;
        ranges
            .iter()
            .zip(&self.peaks)
            .map(|(&range, peak)| width(range) / peak)
            .fold(0.0, f64::max)
    }

    /// Whether a variable has fallen to nothing beside its peak, and is still falling.
    pub fn is_fading(&self, variable: usize) -> bool {
        const NOTHING: f64 = 1e-6;
        let size = |back: usize| reach(self.window(back).ranges[variable]);
        self.windows.len() > 1
            && size(0) <= NOTHING * self.peaks[variable]
            && size(0) <= 0.5 * size(1)
            && !self.is_recovering[variable]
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
        (0..self.start.len())
            .map(|variable| self.relative_swing(variable))
            .fold(0.0, f64::max)
    }

    /// The variable to take the next marks from: `wanted` or else the first, of those that swing.
    pub fn next_probe(&self, wanted: Option<usize>) -> usize {
        let least = 0.01 * self.largest_relative_swing();
        let candidates = wanted.into_iter().chain(0..self.start.len());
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
            self.window(1).state[variable]
        } else {
            self.start[variable]
        };
        (self.state()[variable] - before).abs() >= 0.999 * width(self.window(0).ranges[variable])
    }

    fn close(&mut self, end: f64, ranges: Vec<Range>, state: Vec<f64>) {
        for (peak, &range) in self.peaks.iter_mut().zip(&ranges) {
            *peak = peak.max(reach(range));
        }
        let (count, quarter) = (self.marks.len(), self.marks.len().div_ceil(4));
        let largest = |first: usize, variable: usize| {
            (first..first + quarter)
                .map(|at| self.marks.state(at)[variable].abs())
                .fold(0.0, f64::max)
        };
        let is_recovering =
            |variable: usize| largest(count - quarter, variable) > largest(0, variable);
        self.is_recovering = (0..state.len()).map(is_recovering).collect();
        self.windows.push(Window {
            start: self.time(),
            end,
            ranges,
            state,
        });
    }

    /// Adds a window of a flow, whose turns are those of `probe`.
    pub fn add_passage(&mut self, passage: Passage, probe: usize) {
        let Passage {
            time,
            state,
            growths,
            mut ranges,
            turns,
            ..
        } = passage;
        for turn in &turns {
            ranges
                .iter_mut()
                .zip(&turn.state)
                .for_each(|(range, &x)| *range = widen(*range, x));
        }
        let level = ranges[probe].0 + PROMINENCE * width(ranges[probe]);
        let high_maxima = turns
            .iter()
            .filter(|turn| turn.is_maximum && turn.state[probe] > level)
            .count();
        let ends = [self.state()[probe], state[probe]];
        let turns = without_ripples(turns, probe, ends, LEAST_DIP * width(ranges[probe]));
        self.marks = Marks::default();
        for turn in turns
            .iter()
            .filter(|turn| turn.is_maximum && turn.state[probe] > level)
        {
            self.marks.push(turn.time, &turn.state);
        }
        if high_maxima > 2 * self.marks.len() + 2 {
            self.flat.push(probe);
        }
        self.turns = turns
            .iter()
            .map(|turn| (turn.time, turn.state[probe]))
            .collect();
        self.probe = probe;
        self.growths = growths;
        self.close(time, ranges, state);
    }

    /// Adds a window of a map, up to step `end`. `is_smooth` says that it has no switch that could set a zero.
    pub fn iterate(&mut self, map: &mut Map, end: f64, is_smooth: bool) -> Outcome<()> {
        let mut state = self.state().to_vec();
        let mut before = state.clone();
        let n = state.len();
        let mut ranges = vec![EMPTY_RANGE; n];
        let mut marks = Marks::default();
        let mut number = self.time();
        while number < end {
            before.copy_from_slice(&state);
            map.step(number, &mut state)?;
            for variable in 0..n {
                if state[variable] == 0.0 && before[variable] != 0.0 && is_smooth {
                    self.has_underflowed[variable] |= is_underflow(map, number, &before, variable);
                }
                ranges[variable] = widen(ranges[variable], state[variable]);
            }
            number += 1.0;
            if end - number < (MOST_NUMBERS / n) as f64 {
                marks.push(number, &state);
            }
        }
        self.marks = marks;
        self.close(number, ranges, state);
        Ok(())
    }
}

/// The turns that the probe both reaches and leaves by more than `dip`. `ends` are its first and last values.
fn without_ripples(turns: Vec<Turn>, probe: usize, ends: [f64; 2], dip: f64) -> Vec<Turn> {
    let mut kept: Vec<Turn> = Vec::new();
    for turn in turns {
        let upward = if turn.is_maximum { 1.0 } else { -1.0 };
        let gain =
            upward * (turn.state[probe] - kept.last().map_or(ends[0], |last| last.state[probe]));
        match kept.last_mut() {
            Some(last) if last.is_maximum == turn.is_maximum && gain > 0.0 => *last = turn,
            Some(last) if last.is_maximum == turn.is_maximum => {}
            _ if gain > dip => kept.push(turn),
            _ => {}
        }
    }
    kept.pop_if(|last| (last.state[probe] - ends[1]).abs() <= dip);
    kept
}

/// A true zero, as of the logistic map at x = 1, has a slope. One from `exp(-800)` has none.
fn is_underflow(map: &mut Map, number: f64, before: &[f64], variable: usize) -> bool {
    let n = before.len();
    let mut jacobian = vec![0.0; n * n];
    let is_tiny = |x: &f64| *x != 0.0 && x.abs() < 1e-280;
    before.iter().any(is_tiny)
        || map
            .step_with_jacobian(number, &mut before.to_vec(), &mut jacobian)
            .is_err()
        || (0..n).all(|column| jacobian[column * n + variable] == 0.0)
}

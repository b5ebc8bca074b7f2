//! The past that each lane's lags reach. Jumps in it are not tracked: error control finds them,
//! which is close enough for the long run.

use std::sync::Arc;

use super::formula::Formula;
use super::lanes::larger;
use super::stages::Stages;
use super::tableau::NODES;
use crate::eval::{Evaluator, LANES, Lane};
use crate::solve::Problem;

/// Pieces that no lag can reach are dropped this many at a time, at the least.
const LEAST_BATCH: usize = 32;
/// Pieces are searched this many at a time.
const WINDOW: usize = 8;
/// The times that are sought at once: the step's start and its nodes, padded to fill a vector.
const SOUGHT: usize = 8;

/// A variable and its tangent over one step.
#[derive(Clone, Copy)]
struct Piece {
    start: f64,
    inverse_length: f64,
    /// By power, then variable and tangent.
    terms: [[f64; 2]; 5],
}

#[derive(Clone, Copy)]
struct Reader {
    lag: f64,
    /// The piece that holds the time of the step's start, less the lag.
    cursor: usize,
}

/// One variable in one lane, with a reader for each of its lags.
#[derive(Clone, Default)]
struct Track {
    pieces: Vec<Piece>,
    /// When each piece ends, and then a [`WINDOW`] of infinities.
    ends: Vec<f64>,
    readers: Vec<Reader>,
    start: f64,
}

/// A variable that is read in the past.
struct Lagged {
    variable: usize,
    /// Its places among the flow's lags.
    lags: Vec<usize>,
    /// For each lane.
    tracks: Vec<Track>,
}

pub struct Histories {
    formula: Arc<Formula>,
    lagged: Vec<Lagged>,
    /// For each lane, the model's `history`.
    before_start: Vec<Evaluator>,
    /// For each lag and stage, the value and the tangent.
    readings: Vec<[[Lane; 2]; NODES.len()]>,
    scratch: Vec<f64>,
}

impl Histories {
    pub fn new(formula: &Arc<Formula>) -> Self {
        let flow = &formula.flow;
        let mut lagged = Vec::new();
        for variable in 0..flow.size {
            let is_its = |&lag: &usize| flow.lags[lag].variable == variable;
            let lags: Vec<usize> = (0..flow.lags.len()).filter(is_its).collect();
            if !lags.is_empty() {
                let tracks = vec![Track::default(); LANES];
                lagged.push(Lagged {
                    variable,
                    lags,
                    tracks,
                });
            }
        }

        let evaluators = if flow.lags.is_empty() { 0 } else { LANES };
        Self {
            lagged,
            before_start: vec![flow.history.unbound(); evaluators],
            readings: vec![[[[0.0; LANES]; 2]; NODES.len()]; flow.lags.len()],
            scratch: vec![0.0; flow.history.output_count().max(flow.times.output_count())],
            formula: formula.clone(),
        }
    }

    /// Starts a lane afresh. False unless all its lags are above zero.
    pub fn begin(&mut self, lane: usize, problem: &Problem) -> bool {
        let flow = &self.formula.flow;
        if let Some(history) = self.before_start.get_mut(lane) {
            history.bind(problem.values());
            let mut times = flow.times.evaluator(problem.values());
            times.eval(&[], &mut self.scratch);
        }

        let reader = |&lag: &usize| Reader {
            lag: self.scratch[flow.lags[lag].clock],
            cursor: 0,
        };
        for lagged in &mut self.lagged {
            lagged.tracks[lane] = Track {
                pieces: Vec::new(),
                ends: vec![f64::INFINITY; WINDOW],
                readers: lagged.lags.iter().map(reader).collect(),
                start: problem.start()[lagged.variable],
            };
        }
        self.lags(lane).all(|lag| lag > 0.0 && lag.is_finite())
    }

    fn tracks(&self, lane: usize) -> impl Iterator<Item = &Track> {
        self.lagged.iter().map(move |lagged| &lagged.tracks[lane])
    }

    fn lags(&self, lane: usize) -> impl Iterator<Item = f64> {
        let readers = self.tracks(lane).flat_map(|track| &track.readers);
        readers.map(|reader| reader.lag)
    }

    pub fn shortest_lag(&self, lane: usize) -> f64 {
        self.lags(lane).fold(f64::MAX, f64::min)
    }

    pub fn longest_lag(&self, lane: usize) -> f64 {
        self.lags(lane).fold(0.0, f64::max)
    }

    /// Reads a lane's past for every stage of a step, which must be no longer than any lag.
    #[inline(always)]
    pub fn read(&mut self, lane: usize, now: f64, length: f64) {
        for lagged in &mut self.lagged {
            let variable = lagged.variable;
            let track = &mut lagged.tracks[lane];
            for (reader, &lag) in track.readers.iter_mut().zip(&lagged.lags) {
                let mut times = [now - reader.lag; SOUGHT];
                for (time, node) in times[1..].iter_mut().zip(NODES) {
                    *time += node * length;
                }
                let counts = count_earlier(&track.ends[reader.cursor..], times);
                let places = counts.map(|ahead| ahead + reader.cursor);
                let last = track.pieces.len().saturating_sub(1);
                reader.cursor = places[0].min(last);

                for (stage, [value, tangent]) in self.readings[lag].iter_mut().enumerate() {
                    let time = times[1 + stage];
                    let piece = track.pieces.get(places[1 + stage].min(last));
                    [value[lane], tangent[lane]] = match piece {
                        Some(piece) if time > 0.0 => piece.read(time),
                        _ if self.formula.flow.has_history[variable] => {
                            let before_start = time.min(-f64::MIN_POSITIVE);
                            self.before_start[lane].eval(&[before_start], &mut self.scratch);
                            [self.formula.encode(variable, self.scratch[variable]), 0.0]
                        }
                        _ => [self.formula.encode(variable, track.start), 0.0],
                    };
                }
            }
        }
    }

    /// Gives the rates what was read for a stage.
    #[inline(always)]
    pub fn fill(&self, stage: usize, inputs: &mut [Lane]) {
        let lags = self.readings.iter().zip(&self.formula.flow.lags);
        for ((readings, lag), inputs) in lags.zip(inputs.chunks_exact_mut(2)) {
            let [values, tangents] = &readings[stage];
            let floor = self.formula.floor(lag.variable);
            for (input, &value) in inputs[0].iter_mut().zip(values) {
                *input = larger(floor, value);
            }
            inputs[1] = *tangents;
        }
    }

    /// Adds the accepted steps.
    #[inline(always)]
    pub fn extend(&mut self, stages: &Stages) {
        let size = self.formula.size;
        let width = self.formula.width;
        for lagged in &mut self.lagged {
            // The polynomials are worked out across all lanes first, in vector instructions.
            let mut terms = [[[0.0; LANES]; 5]; 2];
            for (terms, component) in terms.iter_mut().zip((lagged.variable..width).step_by(size)) {
                for lane in 0..LANES {
                    let [a, b, c, d, e] = terms;
                    [a[lane], b[lane], c[lane], d[lane], e[lane]] =
                        stages.polynomial(component, lane);
                }
            }

            let [values, tangents] = &terms;
            for (lane, track) in lagged.tracks[..LANES].iter_mut().enumerate() {
                if stages.is_accepted(lane) {
                    let terms =
                        std::array::from_fn(|power| [values[power][lane], tangents[power][lane]]);
                    track.push(stages.time[lane], stages.length[lane], terms);
                }
            }
        }
    }

    /// The largest that a tangent has been within the longest lag.
    pub fn tangent_size(&self, lane: usize, now: f64) -> f64 {
        let oldest = now - self.longest_lag(lane);
        self.tracks(lane)
            .flat_map(|track| &track.pieces)
            .filter(|piece| piece.start >= oldest)
            .fold(0.0, |size, piece| piece.terms[0][1].abs().max(size))
    }

    pub fn divide_tangent(&mut self, lane: usize, size: f64) {
        for lagged in &mut self.lagged {
            for piece in &mut lagged.tracks[lane].pieces {
                for [_, tangent] in &mut piece.terms {
                    *tangent /= size;
                }
            }
        }
    }

    /// The pieces that a lane holds.
    pub fn kept(&self, lane: usize) -> usize {
        self.tracks(lane).map(|track| track.pieces.len()).sum()
    }
}

/// How many of `ends` come before each time. Counting has no branch to mispredict, as a search
/// would.
#[inline(always)]
fn count_earlier(ends: &[f64], times: [f64; SOUGHT]) -> [usize; SOUGHT] {
    let latest = times[NODES.len()];
    let mut counts = [0; SOUGHT];
    for window in ends.as_chunks::<WINDOW>().0 {
        for end in window {
            for at in 0..SOUGHT {
                counts[at] += usize::from(*end < times[at]);
            }
        }
        if window[WINDOW - 1] >= latest {
            break;
        }
    }
    counts
}

impl Track {
    #[inline(always)]
    fn push(&mut self, start: f64, length: f64, terms: [[f64; 2]; 5]) {
        if self.pieces.len() == self.pieces.capacity() {
            self.forget();
        }
        self.ends[self.pieces.len()] = start + length;
        self.ends.push(f64::INFINITY);
        self.pieces.push(Piece {
            start,
            inverse_length: 1.0 / length,
            terms,
        });
    }

    /// Drops the pieces behind all readers, if they are many.
    fn forget(&mut self) {
        let cursors = self.readers.iter().map(|reader| reader.cursor);
        let unused = cursors.min().unwrap_or(0);
        if unused >= LEAST_BATCH.max(self.pieces.len() / 2) {
            self.pieces.drain(..unused);
            self.ends.drain(..unused);
            for reader in &mut self.readers {
                reader.cursor -= unused;
            }
        }
    }
}

impl Piece {
    #[inline(always)]
    fn read(&self, time: f64) -> [f64; 2] {
        let x = (time - self.start) * self.inverse_length;
        let c = &self.terms;
        let at = |part: usize| {
            c[0][part] + x * (c[1][part] + x * (c[2][part] + x * (c[3][part] + x * c[4][part])))
        };
        [at(0), at(1)]
    }
}

//! The past that each lane's lags reach. Jumps in it are not tracked: error control finds them, which is
//! close enough for the long run.

use std::sync::Arc;

use super::formula::Formula;
use super::stages::{NODES, Stages, larger};
use crate::eval::{Evaluator, LANES, Lane};
use crate::solve::Problem;

/// Pieces that no lag can reach are dropped this many at a time, at the least.
const LEAST_BATCH: usize = 32;
/// Pieces are searched this many at a time.
const WINDOW: usize = 8;

/// A variable and its tangent over one step.
#[derive(Clone, Copy)]
struct Piece {
    start: f64,
    inverse_length: f64,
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
struct Trail {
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
    trails: Vec<Trail>,
}

pub struct Trails {
    formula: Arc<Formula>,
    lagged: Vec<Lagged>,
    histories: Vec<Evaluator>,
    /// For each lag and stage, the value and the tangent.
    readings: Vec<[[Lane; 2]; NODES.len()]>,
    scratch: Vec<f64>,
}

impl Trails {
    pub fn new(formula: &Arc<Formula>) -> Self {
        let flow = &formula.flow;
        let lagged = (0..flow.size).filter_map(|variable| {
            let lags: Vec<usize> = (0..flow.lags.len())
                .filter(|&lag| flow.lags[lag].1 == variable)
                .collect();
            (!lags.is_empty()).then(|| Lagged {
                variable,
                lags,
                trails: vec![Trail::default(); LANES],
            })
        });
        Self {
            lagged: lagged.collect(),
            histories: vec![flow.history.unbound(); if flow.lags.is_empty() { 0 } else { LANES }],
            readings: vec![[[[0.0; LANES]; 2]; NODES.len()]; flow.lags.len()],
            scratch: vec![0.0; flow.history.output_count().max(flow.times.output_count())],
            formula: formula.clone(),
        }
    }

    /// Starts a lane afresh. False unless all its lags are above zero.
    pub fn begin(&mut self, lane: usize, problem: &Problem) -> bool {
        let flow = &self.formula.flow;
        if let Some(history) = self.histories.get_mut(lane) {
            history.bind(problem.values());
            flow.times
                .evaluator(problem.values())
                .eval(&[], &mut self.scratch);
        }
        for Lagged {
            variable,
            lags,
            trails,
        } in &mut self.lagged
        {
            let readers = lags
                .iter()
                .map(|&lag| Reader {
                    lag: self.scratch[flow.lags[lag].0],
                    cursor: 0,
                })
                .collect();
            trails[lane] = Trail {
                pieces: Vec::new(),
                ends: vec![f64::INFINITY; WINDOW],
                readers,
                start: problem.start()[*variable],
            };
        }
        self.lags(lane).all(|lag| lag > 0.0 && lag.is_finite())
    }

    fn lags(&self, lane: usize) -> impl Iterator<Item = f64> {
        self.lagged
            .iter()
            .flat_map(move |lagged| &lagged.trails[lane].readers)
            .map(|reader| reader.lag)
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
        for Lagged {
            variable,
            lags,
            trails,
        } in &mut self.lagged
        {
            let Trail {
                pieces,
                ends,
                readers,
                start,
            } = &mut trails[lane];
            for (reader, &lag) in readers.iter_mut().zip(&*lags) {
                let (from, readings) = (now - reader.lag, &mut self.readings[lag]);
                let mut times = [from; 8];
                times[1..]
                    .iter_mut()
                    .zip(NODES)
                    .for_each(|(time, node)| *time += node * length);
                let places = find(&ends[reader.cursor..], times).map(|ahead| ahead + reader.cursor);
                let last = pieces.len().saturating_sub(1);
                reader.cursor = places[0].min(last);
                for (stage, [value, tangent]) in readings.iter_mut().enumerate() {
                    let time = times[1 + stage];
                    [value[lane], tangent[lane]] = match pieces.get(places[1 + stage].min(last)) {
                        Some(piece) if time > 0.0 => piece.read(time),
                        _ if self.formula.flow.has_history[*variable] => {
                            self.histories[lane]
                                .eval(&[time.min(-f64::MIN_POSITIVE)], &mut self.scratch);
                            [self.formula.encode(*variable, self.scratch[*variable]), 0.0]
                        }
                        _ => [self.formula.encode(*variable, *start), 0.0],
                    };
                }
            }
        }
    }

    /// Gives the rates what was read for a stage.
    #[inline(always)]
    pub fn fill(&self, stage: usize, inputs: &mut [Lane]) {
        for ((readings, inputs), lag) in self
            .readings
            .iter()
            .zip(inputs.chunks_exact_mut(2))
            .zip(&self.formula.flow.lags)
        {
            let ([values, tangents], floor) = (&readings[stage], self.formula.floor(lag.1));
            inputs[0]
                .iter_mut()
                .zip(values)
                .for_each(|(input, &value)| *input = larger(floor, value));
            inputs[1] = *tangents;
        }
    }

    /// Adds the accepted steps.
    #[inline(always)]
    pub fn extend(&mut self, stages: &Stages) {
        let (size, width) = (self.formula.size, self.formula.width);
        for Lagged {
            variable, trails, ..
        } in &mut self.lagged
        {
            let mut terms = [[[0.0; LANES]; 5]; 2];
            for (terms, component) in terms.iter_mut().zip((*variable..width).step_by(size)) {
                for lane in 0..LANES {
                    let [a, b, c, d, e] = terms;
                    [a[lane], b[lane], c[lane], d[lane], e[lane]] =
                        stages.polynomial(component, lane);
                }
            }
            for (lane, trail) in trails
                .iter_mut()
                .take(LANES)
                .enumerate()
                .filter(|(lane, _)| stages.is_accepted(*lane))
            {
                let (start, length) = (stages.time[lane], stages.length[lane]);
                let terms =
                    std::array::from_fn(|power| [terms[0][power][lane], terms[1][power][lane]]);
                if trail.pieces.len() == trail.pieces.capacity() {
                    trail.forget();
                }
                trail.ends[trail.pieces.len()] = start + length;
                trail.ends.push(f64::INFINITY);
                trail.pieces.push(Piece {
                    start,
                    inverse_length: 1.0 / length,
                    terms,
                });
            }
        }
    }

    /// The largest that a tangent has been within the longest lag.
    pub fn tangent_size(&self, lane: usize, now: f64) -> f64 {
        let oldest = now - self.longest_lag(lane);
        let pieces = self
            .lagged
            .iter()
            .flat_map(|lagged| &lagged.trails[lane].pieces);
        pieces
            .filter(|piece| piece.start >= oldest)
            .fold(0.0, |size, piece| piece.terms[0][1].abs().max(size))
    }

    pub fn divide_tangent(&mut self, lane: usize, size: f64) {
        let pieces = self
            .lagged
            .iter_mut()
            .flat_map(|lagged| &mut lagged.trails[lane].pieces);
        pieces
            .flat_map(|piece| &mut piece.terms)
            .for_each(|term| term[1] /= size);
    }

    /// The pieces that a lane holds.
    pub fn kept(&self, lane: usize) -> usize {
        self.lagged
            .iter()
            .map(|lagged| lagged.trails[lane].pieces.len())
            .sum()
    }
}

/// How many of `ends` come before each time. Counting has no branch to mispredict, as a search would.
#[inline(always)]
fn find(ends: &[f64], times: [f64; 8]) -> [usize; 8] {
    let mut counts = [0; 8];
    for window in ends.as_chunks::<WINDOW>().0 {
        for end in window {
            for at in 0..8 {
                counts[at] += usize::from(*end < times[at]);
            }
        }
        if window[WINDOW - 1] >= times[NODES.len()] {
            break;
        }
    }
    counts
}

impl Trail {
    fn forget(&mut self) {
        let dead = self
            .readers
            .iter()
            .map(|reader| reader.cursor)
            .min()
            .unwrap_or(0);
        if dead >= LEAST_BATCH.max(self.pieces.len() / 2) {
            self.pieces.drain(..dead);
            self.ends.drain(..dead);
            self.readers
                .iter_mut()
                .for_each(|reader| reader.cursor -= dead);
        }
    }
}

impl Piece {
    #[inline(always)]
    fn read(&self, time: f64) -> [f64; 2] {
        let (x, c) = ((time - self.start) * self.inverse_length, &self.terms);
        let at = |part: usize| {
            c[0][part] + x * (c[1][part] + x * (c[2][part] + x * (c[3][part] + x * c[4][part])))
        };
        [at(0), at(1)]
    }
}

//! The solution so far, and the places where it is not smooth.
//!
//! The last step is kept whole, as dense output. Earlier steps are kept only for the components
//! that lags read, as one polynomial each (`piece`). This file stores them, and `reading` looks
//! them up.

mod piece;
mod reading;

use self::piece::{Piece, Segment};
pub use self::piece::{Polynomial, derivative, evaluate};
pub use self::reading::Place;
use super::flow::Flow;
use crate::eval::{Bounds, Evaluator, Interval};

/// Old pieces are dropped this many at a time at the least, so that the cost per step is constant.
const LEAST_BATCH: usize = 256;

/// A time at which the derivative of this order jumps; order 0 is a jump in value.
#[derive(Clone)]
pub struct Break {
    pub time: f64,
    pub order: u8,
    /// How far the time moves along each tangent. Empty when it does not.
    pub shifts: Vec<f64>,
}

/// Where a clock reads: between two neighbouring breaks, so that a step sees only smooth values.
#[derive(Clone, Copy, Default)]
pub struct Reader {
    /// The index of the break ahead.
    pub ahead: usize,
    /// The segment that it last read.
    cursor: usize,
}

/// One component's pieces, from the segment `first` on.
#[derive(Clone, Default)]
struct Track {
    first: usize,
    pieces: Vec<Piece>,
}

pub struct Past {
    width: usize,
    pub segments: Vec<Segment>,
    /// For each component. Those that no lag reads stay empty.
    tracks: Vec<Track>,
    /// The components that lags read, ascending.
    lagged: Vec<usize>,
    /// Every component over the last step.
    latest: Vec<Piece>,
    pub breaks: Vec<Break>,
    /// For each clock.
    pub readers: Vec<Reader>,
    /// The earliest time that has not been forgotten.
    pub earliest: f64,
    pub starts: Vec<f64>,
    has_history: Vec<bool>,
    history: Evaluator,
    history_bounds: Bounds,
    history_values: Vec<f64>,
    history_ranges: Vec<Interval>,
}

impl Past {
    pub fn new(flow: &Flow) -> Self {
        let reads = flow.clocks.iter().flat_map(|clock| &clock.reads);
        let mut lagged: Vec<usize> = reads.map(|read| read.component).collect();
        lagged.sort_unstable();
        lagged.dedup();
        Self {
            width: flow.width,
            segments: Vec::new(),
            tracks: vec![Track::default(); flow.width],
            lagged,
            latest: vec![Piece::default(); flow.width],
            breaks: Vec::new(),
            readers: vec![Reader::default(); flow.clocks.len()],
            earliest: f64::NEG_INFINITY,
            starts: vec![0.0; flow.width],
            has_history: flow.has_history.clone(),
            history: flow.history.unbound(),
            history_bounds: flow.history.bounds(),
            history_values: vec![0.0; flow.history.output_count()],
            history_ranges: vec![Interval::default(); flow.history.output_count()],
        }
    }

    pub fn restart(&mut self, params: &[f64]) {
        self.segments.clear();
        for track in &mut self.tracks {
            track.first = 0;
            track.pieces.clear();
        }
        self.breaks.clear();
        self.readers.fill(Reader::default());
        self.earliest = f64::NEG_INFINITY;
        if self.has_history.contains(&true) {
            self.history.bind(params);
            self.history_bounds.bind(params);
        }
    }

    /// Adds a step.
    pub fn push(
        &mut self,
        start: f64,
        end: f64,
        polynomials: &[Polynomial],
        scales: &[Option<f64>],
    ) {
        if self.readers.is_empty() {
            self.segments.clear();
        }
        self.segments.push(Segment {
            start,
            end,
            inverse_step: 1.0 / (end - start),
        });
        for ((piece, &polynomial), &scale) in self.latest.iter_mut().zip(polynomials).zip(scales) {
            *piece = Piece { polynomial, scale };
        }
        for &component in &self.lagged {
            self.tracks[component].pieces.push(Piece {
                polynomial: polynomials[component],
                scale: scales[component],
            });
        }
    }

    /// Takes back a trial step. [`Self::latest`] means nothing until the next is pushed.
    pub fn pop(&mut self) {
        self.segments.pop();
        for &component in &self.lagged {
            self.tracks[component].pieces.pop();
        }
    }

    /// The last step and its pieces.
    pub fn latest(&self) -> (Segment, &[Piece]) {
        (self.segments[self.segments.len() - 1], &self.latest)
    }

    /// All components at a time in the last step, in the stepper's coordinates.
    #[inline]
    pub fn read_latest(&self, time: f64, state: &mut [f64]) {
        let (segment, pieces) = self.latest();
        let theta = segment.theta(time);
        for (u, piece) in state.iter_mut().zip(pieces) {
            *u = evaluate(&piece.polynomial, theta);
        }
    }

    pub fn is_lagged(&self, component: usize) -> bool {
        self.lagged.binary_search(&component).is_ok()
    }

    /// How many numbers are kept.
    pub fn size(&self) -> usize {
        let pieces: usize = self.lagged_tracks().map(|track| track.pieces.len()).sum();
        let bytes = pieces * size_of::<Piece>() + self.segments.len() * size_of::<Segment>();
        bytes / size_of::<f64>()
    }

    fn lagged_tracks(&self) -> impl Iterator<Item = &Track> {
        self.lagged.iter().map(|&component| &self.tracks[component])
    }

    /// Replaces each coefficient of `own` since `time` by `change` of it and of the same one of
    /// `other`.
    pub fn combine(
        &mut self,
        time: f64,
        own: usize,
        other: usize,
        change: impl Fn(f64, f64) -> f64,
    ) {
        let apply = |target: &mut Piece, source: Piece| {
            for (term, source) in target.polynomial.iter_mut().zip(source.polynomial) {
                *term = change(*term, source);
            }
        };
        let source = self.latest[other];
        apply(&mut self.latest[own], source);

        let first_segment = self.segments.partition_point(|segment| segment.end < time);
        let first = first_segment.saturating_sub(self.tracks[own].first);
        for at in first..self.tracks[own].pieces.len() {
            let source = self.tracks[other].pieces[at];
            apply(&mut self.tracks[own].pieces[at], source);
        }
    }

    /// The time of the break that is closest to `time`.
    pub fn nearest_break(&self, time: f64) -> f64 {
        let times = self.breaks.iter().map(|known| known.time);
        times
            .min_by(|a, b| (a - time).abs().total_cmp(&(b - time).abs()))
            .unwrap_or(time)
    }

    /// Of two breaks at one time, the sharper is kept.
    pub fn add_break(&mut self, time: f64, order: u8, shifts: &[f64]) {
        if let Some(last) = self.breaks.last_mut()
            && last.time == time
        {
            last.order = last.order.min(order);
        } else {
            let shifts = shifts.to_vec();
            self.breaks.push(Break {
                time,
                order,
                shifts,
            });
        }
    }

    /// Drops what lies before each component's `oldest` time.
    pub fn forget(&mut self, oldest: impl Fn(usize) -> f64) {
        for &component in &self.lagged {
            let track = &mut self.tracks[component];
            let half = track.pieces.len() / 2;
            if half >= LEAST_BATCH && self.segments[track.first + half].start <= oldest(component) {
                track.pieces.drain(..half);
                track.first += half;
            }
        }

        let unused = self
            .lagged_tracks()
            .map(|track| track.first)
            .min()
            .unwrap_or(0);
        if unused > 0 {
            self.drop_segments(unused);
            self.drop_old_breaks();
        }
    }

    fn drop_segments(&mut self, count: usize) {
        self.segments.drain(..count);
        self.earliest = self.segments[0].start;
        for &component in &self.lagged {
            self.tracks[component].first -= count;
        }
        for reader in &mut self.readers {
            reader.cursor = reader.cursor.saturating_sub(count);
        }
    }

    /// Keeps the last break before the earliest time, and the one behind each reader.
    fn drop_old_breaks(&mut self) {
        let first_ahead = self
            .readers
            .iter()
            .map(|reader| reader.ahead)
            .min()
            .unwrap_or(0);
        let first_in_reach = self
            .breaks
            .partition_point(|known| known.time < self.earliest);
        let count = first_ahead.min(first_in_reach).saturating_sub(1);
        self.breaks.drain(..count);
        for reader in &mut self.readers {
            reader.ahead -= count;
        }
    }
}

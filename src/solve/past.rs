//! The solution so far, as one polynomial for each step and lagged component, and the places where it is not smooth.

use super::flow::Flow;
use crate::eval::{Bounds, Evaluator, Interval};

/// Coefficients in θ, which runs from 0 to 1 over a step, lowest power first.
pub type Polynomial = [f64; 8];

#[inline]
pub fn evaluate(c: &Polynomial, x: f64) -> f64 {
    // Estrin's scheme: a shorter chain of dependent operations than Horner's.
    let square = x * x;
    let (low, high) = (
        (c[0] + c[1] * x) + square * (c[2] + c[3] * x),
        (c[4] + c[5] * x) + square * (c[6] + c[7] * x),
    );
    low + square * square * high
}

pub fn derivative(c: &Polynomial, x: f64) -> f64 {
    (1..8)
        .rev()
        .fold(0.0, |sum, power| sum * x + power as f64 * c[power])
}

/// One component over one step. With a scale, the component is `scale*exp(polynomial)`.
#[derive(Clone, Copy)]
pub struct Piece {
    pub polynomial: Polynomial,
    pub scale: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Segment {
    pub start: f64,
    /// Short of the step's full length when a switch cut it off.
    pub end: f64,
    pub inverse_step: f64,
}

impl Segment {
    #[inline]
    pub fn theta(&self, time: f64) -> f64 {
        // Far outside its step a polynomial says nothing; the bounds keep a trial step finite.
        ((time - self.start) * self.inverse_step).clamp(-1.0, 3.0)
    }
}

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
    lagged: Vec<usize>,
    /// Every component over the last step.
    latest: Vec<Piece>,
    pub breaks: Vec<Break>,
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

/// Where the values at some time are kept.
#[derive(Clone, Copy)]
pub enum Place {
    BeforeStart,
    Segment(usize),
    /// No step covers the time yet: the lag is zero, or shorter than the step that is being taken.
    Present,
}

impl Past {
    pub fn new(flow: &Flow) -> Self {
        let mut lagged: Vec<usize> = flow
            .clocks
            .iter()
            .flat_map(|clock| &clock.reads)
            .map(|read| read.1)
            .collect();
        lagged.sort_unstable();
        lagged.dedup();
        Self {
            width: flow.width,
            segments: Vec::new(),
            tracks: vec![Track::default(); flow.width],
            lagged,
            latest: vec![
                Piece {
                    polynomial: [0.0; 8],
                    scale: None
                };
                flow.width
            ],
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

    /// Of a component that is not lagged, only the last step can be asked for.
    #[inline]
    fn piece(&self, segment: usize, component: usize) -> &Piece {
        let track = &self.tracks[component];
        track
            .pieces
            .get(segment.saturating_sub(track.first))
            .unwrap_or_else(|| &self.latest[component])
    }

    pub fn is_lagged(&self, component: usize) -> bool {
        self.lagged.binary_search(&component).is_ok()
    }

    /// How many numbers are kept.
    pub fn size(&self) -> usize {
        let pieces: usize = self
            .lagged
            .iter()
            .map(|&component| self.tracks[component].pieces.len())
            .sum();
        (pieces * size_of::<Piece>() + self.segments.len() * size_of::<Segment>())
            / size_of::<f64>()
    }

    /// Replaces each coefficient of `own` since `time` by `change` of it and of the same one of `other`.
    pub fn combine(
        &mut self,
        time: f64,
        own: usize,
        other: usize,
        change: impl Fn(f64, f64) -> f64,
    ) {
        let apply = |own: &mut Piece, other: Piece| {
            own.polynomial
                .iter_mut()
                .zip(other.polynomial)
                .for_each(|(own, other)| *own = change(*own, other));
        };
        let source = self.latest[other];
        apply(&mut self.latest[own], source);
        let first = self
            .segments
            .partition_point(|segment| segment.end < time)
            .saturating_sub(self.tracks[own].first);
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

    pub fn add_break(&mut self, time: f64, order: u8, shifts: &[f64]) {
        match self.breaks.last_mut().filter(|last| last.time == time) {
            Some(last) => last.order = last.order.min(order),
            None => self.breaks.push(Break {
                time,
                order,
                shifts: shifts.to_vec(),
            }),
        }
    }

    /// Drops what lies before each component's `oldest` time, in batches so that the cost per step is constant.
    pub fn forget(&mut self, oldest: impl Fn(usize) -> f64) {
        const LEAST_BATCH: usize = 256;
        for &component in &self.lagged {
            let track = &mut self.tracks[component];
            let count = track.pieces.len() / 2;
            if count >= LEAST_BATCH && self.segments[track.first + count].start <= oldest(component)
            {
                track.pieces.drain(..count);
                track.first += count;
            }
        }
        let count = self
            .lagged
            .iter()
            .map(|&component| self.tracks[component].first)
            .min()
            .unwrap_or(0);
        if count == 0 {
            return;
        }
        self.segments.drain(..count);
        for &component in &self.lagged {
            self.tracks[component].first -= count;
        }
        self.earliest = self.segments[0].start;
        let behind = self
            .readers
            .iter()
            .map(|reader| reader.ahead.saturating_sub(1))
            .min()
            .unwrap_or(0);
        let dead = self
            .breaks
            .partition_point(|known| known.time < self.earliest)
            .saturating_sub(1)
            .min(behind);
        self.breaks.drain(..dead);
        for reader in &mut self.readers {
            (reader.cursor, reader.ahead) =
                (reader.cursor.saturating_sub(count), reader.ahead - dead);
        }
    }

    /// The smooth stretch that a clock reads from.
    #[inline]
    pub fn stretch(&self, clock: usize) -> Interval {
        let ahead = self.readers[clock].ahead;
        Interval {
            low: if ahead == 0 {
                f64::NEG_INFINITY
            } else {
                self.breaks[ahead - 1].time
            },
            high: self
                .breaks
                .get(ahead)
                .map_or(f64::INFINITY, |ahead| ahead.time),
        }
    }

    /// Finds `time` within the clock's stretch. Reads then go to the returned place.
    #[inline]
    pub fn seek(&mut self, clock: usize, time: f64) -> Place {
        let Interval { low, high } = self.stretch(clock);
        if high <= 0.0 {
            self.evaluate_history(time, low, high);
            return Place::BeforeStart;
        }
        let segments = &self.segments;
        if segments.last().is_none_or(|last| last.end <= low) {
            return Place::Present;
        }
        let mut at = self.readers[clock].cursor.min(segments.len() - 1);
        while at + 1 < segments.len()
            && segments[at].end < high
            && (segments[at].end < time || segments[at].end <= low)
        {
            at += 1;
        }
        while at > 0
            && segments[at].start > low
            && (segments[at].start > time || segments[at].start >= high)
        {
            at -= 1;
        }
        self.readers[clock].cursor = at;
        Place::Segment(at)
    }

    /// A component at several times on a clock. False if some step does not cover one yet.
    #[inline]
    pub fn read_all(
        &mut self,
        clock: usize,
        component: usize,
        times: &[f64],
        values: &mut [f64],
    ) -> bool {
        let Interval { low, high } = self.stretch(clock);
        let mut done = 0;
        while done < times.len() {
            let place = self.seek(clock, times[done]);
            let Some(value) = self.value(place, times[done], component) else {
                return false;
            };
            values[done] = value;
            done += 1;
            // Most times fall in the same step as the one before, and need no search.
            let Place::Segment(at) = place else { continue };
            let (segment, piece) = (self.segments[at], self.piece(at, component));
            let (from, to) = (
                if segment.start < low {
                    low
                } else {
                    segment.start
                },
                if segment.end > high {
                    high
                } else {
                    segment.end
                },
            );
            while done < times.len() && from < times[done] && times[done] < to {
                values[done] = piece.value(segment.theta(times[done]));
                done += 1;
            }
        }
        true
    }

    /// Finds `time` regardless of clocks; at a jump, on its later side.
    pub fn find(&mut self, time: f64) -> Place {
        match self
            .segments
            .partition_point(|segment| segment.start <= time)
        {
            _ if time < 0.0 => {
                self.evaluate_history(time, f64::NEG_INFINITY, 0.0);
                Place::BeforeStart
            }
            _ if self.segments.is_empty() => Place::Present,
            after => Place::Segment(after.saturating_sub(1)),
        }
    }

    fn evaluate_history(&mut self, time: f64, low: f64, high: f64) {
        if self.has_history.contains(&true) {
            let inside = time.max(low.next_up()).min(high.next_down());
            self.history.eval(&[inside], &mut self.history_values);
        }
    }

    /// `None` for [`Place::Present`].
    #[inline]
    pub fn value(&self, place: Place, time: f64, component: usize) -> Option<f64> {
        match place {
            Place::Segment(at) => Some(
                self.piece(at, component)
                    .value(self.segments[at].theta(time)),
            ),
            Place::BeforeStart if self.has_history[component] => {
                Some(self.history_values[component])
            }
            Place::BeforeStart => Some(self.starts[component]),
            Place::Present => None,
        }
    }

    pub fn rate(&self, place: Place, time: f64, variable: usize) -> Option<f64> {
        match place {
            Place::Segment(at) => {
                let (segment, piece) = (&self.segments[at], self.piece(at, variable));
                let rate =
                    derivative(&piece.polynomial, segment.theta(time)) * segment.inverse_step;
                Some(if piece.scale.is_some() {
                    rate * self.value(place, time, variable)?
                } else {
                    rate
                })
            }
            Place::BeforeStart => Some(self.history_values[self.width + variable]),
            Place::Present => None,
        }
    }

    /// Bounds on a variable and on its rate over `times`.
    pub fn enclose(&mut self, variable: usize, times: Interval) -> (Interval, Interval) {
        let nothing = Interval {
            low: f64::INFINITY,
            high: f64::NEG_INFINITY,
        };
        let (mut value, mut rate) = (nothing, nothing);
        if times.low < 0.0 && self.has_history[variable] {
            self.history_bounds.eval(
                &[Interval {
                    high: times.high.min(0.0),
                    ..times
                }],
                &mut self.history_ranges,
            );
            (value, rate) = (
                self.history_ranges[variable],
                self.history_ranges[self.width + variable],
            );
        } else if times.low < 0.0 {
            (value, rate) = (Interval::point(self.starts[variable]), Interval::point(0.0));
        }
        let first = self
            .segments
            .partition_point(|segment| segment.end <= times.low);
        for (at, segment) in self
            .segments
            .iter()
            .enumerate()
            .skip(first)
            .take_while(|(_, segment)| segment.start < times.high)
        {
            let (from, to) = (
                segment.theta(times.low.max(segment.start)),
                segment.theta(times.high.min(segment.end)),
            );
            let (values, slopes) = self.piece(at, variable).enclose(from, to);
            (value, rate) = (
                value.hull(values),
                rate.hull(slopes.times(Interval::point(segment.inverse_step))),
            );
        }
        if value.low > value.high {
            (Interval::ALL, Interval::ALL)
        } else {
            (value, rate)
        }
    }
}

impl Piece {
    #[inline]
    pub fn value(&self, theta: f64) -> f64 {
        let value = evaluate(&self.polynomial, theta);
        self.scale.map_or(value, |scale| scale * value.exp())
    }

    /// Bounds on the value and on its derivative by θ, from the Taylor expansion about the middle.
    fn enclose(&self, from: f64, to: f64) -> (Interval, Interval) {
        let (middle, radius) = ((from + to) / 2.0, (to - from) / 2.0);
        let mut c = self.polynomial;
        for fixed in 0..7 {
            for power in (fixed..7).rev() {
                c[power] += middle * c[power + 1];
            }
        }
        let spread = |from: usize, weight: fn(usize) -> f64| {
            (from..8)
                .rev()
                .fold(0.0, |sum, k| (sum + weight(k) * c[k].abs()) * radius)
        };
        let about = |centre: f64, spread: f64| Interval {
            low: centre - spread,
            high: centre + spread,
        };
        let slope = about(c[1], spread(2, |power| power as f64));
        let value = match slope.contains(0.0) {
            true => about(c[0], spread(1, |_| 1.0)),
            false => Interval::between(
                evaluate(&self.polynomial, from),
                evaluate(&self.polynomial, to),
            ),
        };
        let Some(scale) = self.scale else {
            return (value, slope);
        };
        let value = Interval::between(scale * value.low.exp(), scale * value.high.exp());
        (value, slope.times(value))
    }
}

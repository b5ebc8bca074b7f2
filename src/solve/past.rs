//! The solution so far, as one polynomial for each step and component, and the places where it is not smooth.

use super::flow::Flow;
use crate::eval::{Bounds, Evaluator, Interval};

/// Coefficients in θ, which runs from 0 to 1 over a step, lowest power first.
pub type Polynomial = [f64; 8];

#[inline]
pub fn evaluate(c: &Polynomial, x: f64) -> f64 {
    // Estrin's scheme: a shorter chain of dependent operations than Horner's.
    let square = x * x;
    let (low, high) = ((c[0] + c[1] * x) + square * (c[2] + c[3] * x), (c[4] + c[5] * x) + square * (c[6] + c[7] * x));
    low + square * square * high
}

pub fn derivative(c: &Polynomial, x: f64) -> f64 {
    (1..8).rev().fold(0.0, |sum, power| sum * x + power as f64 * c[power])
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

pub struct Past {
    width: usize,
    pub segments: Vec<Segment>,
    pub pieces: Vec<Piece>,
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
        Self {
            width: flow.width,
            segments: Vec::new(),
            pieces: Vec::new(),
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
        self.pieces.clear();
        self.breaks.clear();
        self.readers.fill(Reader::default());
        self.earliest = f64::NEG_INFINITY;
        if self.has_history.contains(&true) {
            self.history.bind(params);
            self.history_bounds.bind(params);
        }
    }

    pub fn push(&mut self, start: f64, end: f64, polynomials: &[Polynomial], scales: &[Option<f64>]) {
        if self.readers.is_empty() {
            self.segments.clear();
            self.pieces.clear();
        }
        self.segments.push(Segment { start, end, inverse_step: 1.0 / (end - start) });
        self.pieces.extend(polynomials.iter().zip(scales).map(|(&polynomial, &scale)| Piece { polynomial, scale }));
    }

    pub fn pop(&mut self) {
        self.segments.pop();
        self.pieces.truncate(self.segments.len() * self.width);
    }

    /// The last step and its pieces.
    pub fn latest(&self) -> (Segment, &[Piece]) {
        (self.segments[self.segments.len() - 1], &self.pieces[self.pieces.len() - self.width..])
    }

    pub fn add_break(&mut self, time: f64, order: u8, shifts: &[f64]) {
        match self.breaks.last_mut().filter(|last| last.time == time) {
            Some(last) => last.order = last.order.min(order),
            None => self.breaks.push(Break { time, order, shifts: shifts.to_vec() }),
        }
    }

    /// Drops what lies before `time`, in batches so that the cost per step is constant.
    pub fn forget_before(&mut self, time: f64) {
        const LEAST_BATCH: usize = 256;
        let count = self.segments.len() / 2;
        if count < LEAST_BATCH || self.segments[count].start > time {
            return;
        }
        self.segments.drain(..count);
        self.pieces.drain(..count * self.width);
        self.earliest = self.segments[0].start;
        let behind = self.readers.iter().map(|reader| reader.ahead.saturating_sub(1)).min().unwrap_or(0);
        let dead = self.breaks.partition_point(|known| known.time < self.earliest).saturating_sub(1).min(behind);
        self.breaks.drain(..dead);
        for reader in &mut self.readers {
            (reader.cursor, reader.ahead) = (reader.cursor.saturating_sub(count), reader.ahead - dead);
        }
    }

    /// The smooth stretch that a clock reads from.
    #[inline]
    pub fn stretch(&self, clock: usize) -> Interval {
        let ahead = self.readers[clock].ahead;
        Interval {
            low: if ahead == 0 { f64::NEG_INFINITY } else { self.breaks[ahead - 1].time },
            high: self.breaks.get(ahead).map_or(f64::INFINITY, |ahead| ahead.time),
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
        while at + 1 < segments.len() && segments[at].end < high && (segments[at].end < time || segments[at].end <= low)
        {
            at += 1;
        }
        while at > 0 && segments[at].start > low && (segments[at].start > time || segments[at].start >= high) {
            at -= 1;
        }
        self.readers[clock].cursor = at;
        Place::Segment(at)
    }

    /// A component at several times on a clock. False if some step does not cover one yet.
    #[inline]
    pub fn read_all(&mut self, clock: usize, component: usize, times: &[f64], values: &mut [f64]) -> bool {
        let Interval { low, high } = self.stretch(clock);
        let mut done = 0;
        while done < times.len() {
            let place = self.seek(clock, times[done]);
            let Some(value) = self.value(place, times[done], component) else { return false };
            values[done] = value;
            done += 1;
            // Most times fall in the same step as the one before, and need no search.
            let Place::Segment(at) = place else { continue };
            let (segment, piece) = (self.segments[at], &self.pieces[at * self.width + component]);
            let (from, to) = (
                if segment.start < low { low } else { segment.start },
                if segment.end > high { high } else { segment.end },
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
        match self.segments.partition_point(|segment| segment.start <= time) {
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
            Place::Segment(at) => Some(self.pieces[at * self.width + component].value(self.segments[at].theta(time))),
            Place::BeforeStart if self.has_history[component] => Some(self.history_values[component]),
            Place::BeforeStart => Some(self.starts[component]),
            Place::Present => None,
        }
    }

    pub fn rate(&self, place: Place, time: f64, variable: usize) -> Option<f64> {
        match place {
            Place::Segment(at) => {
                let (segment, piece) = (&self.segments[at], &self.pieces[at * self.width + variable]);
                let rate = derivative(&piece.polynomial, segment.theta(time)) * segment.inverse_step;
                Some(if piece.scale.is_some() { rate * self.value(place, time, variable)? } else { rate })
            }
            Place::BeforeStart => Some(self.history_values[self.width + variable]),
            Place::Present => None,
        }
    }

    /// Bounds on a variable and on its rate over `times`.
    pub fn enclose(&mut self, variable: usize, times: Interval) -> (Interval, Interval) {
        let nothing = Interval { low: f64::INFINITY, high: f64::NEG_INFINITY };
        let (mut value, mut rate) = (nothing, nothing);
        if times.low < 0.0 && self.has_history[variable] {
            self.history_bounds.eval(&[Interval { high: times.high.min(0.0), ..times }], &mut self.history_ranges);
            (value, rate) = (self.history_ranges[variable], self.history_ranges[self.width + variable]);
        } else if times.low < 0.0 {
            (value, rate) = (Interval::point(self.starts[variable]), Interval::point(0.0));
        }
        let first = self.segments.partition_point(|segment| segment.end <= times.low);
        for (at, segment) in
            self.segments.iter().enumerate().skip(first).take_while(|(_, segment)| segment.start < times.high)
        {
            let (from, to) = (segment.theta(times.low.max(segment.start)), segment.theta(times.high.min(segment.end)));
            let (values, slopes) = self.pieces[at * self.width + variable].enclose(from, to);
            (value, rate) = (value.hull(values), rate.hull(slopes.times(Interval::point(segment.inverse_step))));
        }
        if value.low > value.high { (Interval::ALL, Interval::ALL) } else { (value, rate) }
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
            (from..8).rev().fold(0.0, |sum, k| (sum + weight(k) * c[k].abs()) * radius)
        };
        let about = |centre: f64, spread: f64| Interval { low: centre - spread, high: centre + spread };
        let slope = about(c[1], spread(2, |power| power as f64));
        let value = match slope.contains(0.0) {
            true => about(c[0], spread(1, |_| 1.0)),
            false => Interval::between(evaluate(&self.polynomial, from), evaluate(&self.polynomial, to)),
        };
        let Some(scale) = self.scale else { return (value, slope) };
        let value = Interval::between(scale * value.low.exp(), scale * value.high.exp());
        (value, slope.times(value))
    }
}

//! Reads the past: values and rates at a time, and bounds over a stretch of time.

use super::{Past, Piece, derivative};
use crate::eval::Interval;

/// Where the values at some time are kept.
#[derive(Clone, Copy)]
pub enum Place {
    BeforeStart,
    Segment(usize),
    /// No step covers the time yet: the lag is zero, or shorter than the step that is being taken.
    Present,
}

impl Past {
    /// The smooth stretch that a clock reads from.
    #[inline]
    pub fn stretch(&self, clock: usize) -> Interval {
        let ahead = self.readers[clock].ahead;
        let low = match ahead.checked_sub(1) {
            Some(behind) => self.breaks[behind].time,
            None => f64::NEG_INFINITY,
        };
        let high = self
            .breaks
            .get(ahead)
            .map_or(f64::INFINITY, |next| next.time);
        Interval { low, high }
    }

    /// Finds `time` within the clock's stretch, searching from where the clock last read.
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

        let is_too_early = |end: f64| end < high && (end < time || end <= low);
        let is_too_late = |start: f64| start > low && (start > time || start >= high);
        let mut at = self.readers[clock].cursor.min(segments.len() - 1);
        while at + 1 < segments.len() && is_too_early(segments[at].end) {
            at += 1;
        }
        while at > 0 && is_too_late(segments[at].start) {
            at -= 1;
        }
        self.readers[clock].cursor = at;
        Place::Segment(at)
    }

    /// Finds `time` regardless of clocks; at a jump, on its later side.
    pub fn find(&mut self, time: f64) -> Place {
        if time < 0.0 {
            self.evaluate_history(time, f64::NEG_INFINITY, 0.0);
            return Place::BeforeStart;
        }
        if self.segments.is_empty() {
            return Place::Present;
        }
        let after = self
            .segments
            .partition_point(|segment| segment.start <= time);
        Place::Segment(after.saturating_sub(1))
    }

    /// A component at the place that was last found. `None` for [`Place::Present`].
    #[inline]
    pub fn value(&self, place: Place, time: f64, component: usize) -> Option<f64> {
        match place {
            Place::Segment(at) => {
                let theta = self.segments[at].theta(time);
                Some(self.piece(at, component).value(theta))
            }
            Place::BeforeStart if self.has_history[component] => {
                Some(self.history_values[component])
            }
            Place::BeforeStart => Some(self.starts[component]),
            Place::Present => None,
        }
    }

    /// Like [`Self::value`], for a variable's rate.
    pub fn rate(&self, place: Place, time: f64, variable: usize) -> Option<f64> {
        match place {
            Place::Segment(at) => {
                let segment = &self.segments[at];
                let piece = self.piece(at, variable);
                let theta = segment.theta(time);
                let rate = derivative(&piece.polynomial, theta) * segment.inverse_step;
                match piece.scale {
                    Some(_) => Some(rate * piece.value(theta)),
                    None => Some(rate),
                }
            }
            Place::BeforeStart => Some(self.history_values[self.width + variable]),
            Place::Present => None,
        }
    }

    /// A component at several times on a clock. False if no step covers one of them yet.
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
            let segment = self.segments[at];
            let piece = self.piece(at, component);
            let from = if segment.start < low {
                low
            } else {
                segment.start
            };
            let to = if segment.end > high {
                high
            } else {
                segment.end
            };
            while done < times.len() && from < times[done] && times[done] < to {
                values[done] = piece.value(segment.theta(times[done]));
                done += 1;
            }
        }
        true
    }

    /// Bounds on a variable and on its rate over `times`.
    pub fn enclose(&mut self, variable: usize, times: Interval) -> (Interval, Interval) {
        const EMPTY: Interval = Interval {
            low: f64::INFINITY,
            high: f64::NEG_INFINITY,
        };
        let (mut value, mut rate) = if times.low < 0.0 {
            self.enclose_history(variable, times)
        } else {
            (EMPTY, EMPTY)
        };

        let first = self
            .segments
            .partition_point(|segment| segment.end <= times.low);
        let later = self.segments.iter().enumerate().skip(first);
        for (at, segment) in later.take_while(|(_, segment)| segment.start < times.high) {
            let from = segment.theta(times.low.max(segment.start));
            let to = segment.theta(times.high.min(segment.end));
            let (values, slopes) = self.piece(at, variable).enclose(from, to);
            value = value.hull(values);
            rate = rate.hull(slopes.times(Interval::point(segment.inverse_step)));
        }

        if value.low > value.high {
            (Interval::ALL, Interval::ALL)
        } else {
            (value, rate)
        }
    }

    fn enclose_history(&mut self, variable: usize, times: Interval) -> (Interval, Interval) {
        if !self.has_history[variable] {
            return (Interval::point(self.starts[variable]), Interval::point(0.0));
        }
        let before_start = Interval {
            high: times.high.min(0.0),
            ..times
        };
        let ranges = &mut self.history_ranges;
        self.history_bounds.eval(&[before_start], ranges);
        (ranges[variable], ranges[self.width + variable])
    }

    /// Evaluates the history strictly between two breaks, so that it is on their inner side.
    fn evaluate_history(&mut self, time: f64, low: f64, high: f64) {
        if self.has_history.contains(&true) {
            let inside = time.max(low.next_up()).min(high.next_down());
            self.history.eval(&[inside], &mut self.history_values);
        }
    }

    /// Of a component that is not lagged, only the last step can be asked for.
    #[inline]
    fn piece(&self, segment: usize, component: usize) -> &Piece {
        let track = &self.tracks[component];
        let kept = track.pieces.get(segment.saturating_sub(track.first));
        kept.unwrap_or_else(|| &self.latest[component])
    }
}

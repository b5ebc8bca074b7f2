//! Moves the marked moment through time, or a slider through its range.
//!
//! The moment and the slider's value are in the scene, so this returns edits for the document.

use crate::analyze::Scale;
use crate::app::document::{Direction, Document, Edit};
use crate::app::widgets::track::{knob_share, rounded_value_at};
use crate::language::Time;

const SECONDS_FOR_AN_ORBIT: f64 = 25.0;
const GENERATIONS_A_SECOND: f64 = 3.0;
const SECONDS_FOR_A_SWEEP: f64 = 12.0;
const STEPS_IN_AN_ORBIT: f64 = 500.0;
/// A sweeping value has the digits that tell apart this share of its slider.
const SWEEP_RESOLUTION: f64 = 1e-4;
/// A slower frame counts as this many seconds, so that nothing jumps after a pause.
const LONGEST_FRAME: f32 = 0.1;

pub enum PlaybackAction {
    /// Plays or pauses, or ends a sweep.
    Toggle,
    Step(Direction),
    Seek(f64),
    Stop,
    /// Lets this quantity's slider move by itself.
    Sweep(usize),
    /// The user has moved this quantity's slider, which ends its sweep.
    TakeOver(usize),
}

struct Sweep {
    /// A name outlasts an edit of the model, where an index would not.
    name: String,
    /// Up from 0 to 1, down from 1 to 2.
    phase: f64,
}

#[derive(Default)]
pub struct Playback {
    is_playing: bool,
    sweep: Option<Sweep>,
}

impl Playback {
    pub fn is_playing(&self) -> bool {
        self.is_playing
    }

    pub fn is_sweeping(&self) -> bool {
        self.sweep.is_some()
    }

    pub fn end_sweep(&mut self) {
        self.sweep = None;
    }

    /// `span` is that of the times drawn.
    pub fn apply(
        &mut self,
        action: PlaybackAction,
        document: &Document,
        span: Scale,
    ) -> Option<Edit> {
        let problem = document.problem();
        match action {
            PlaybackAction::Toggle => self.toggle(document, span),
            PlaybackAction::Step(direction) => {
                let time = problem.model().time();
                let moment = match document.scene().moment {
                    Some(moment) => stepped(moment, direction, time, span),
                    None => span.low,
                };
                Some(self.pause_at(moment, span))
            }
            PlaybackAction::Seek(moment) => Some(self.pause_at(moment, span)),
            PlaybackAction::Stop => {
                *self = Self::default();
                Some(Edit::SetMoment(None))
            }
            PlaybackAction::Sweep(quantity) => {
                let scale = document.scene().scale(problem, quantity);
                self.sweep = Some(Sweep {
                    name: problem.name(quantity).to_owned(),
                    phase: knob_share(scale, problem.values()[quantity]),
                });
                None
            }
            PlaybackAction::TakeOver(quantity) => {
                self.sweep
                    .take_if(|sweep| sweep.name == problem.name(quantity));
                None
            }
        }
    }

    /// The edits for a frame that took `seconds`.
    pub fn advance(&mut self, seconds: f32, document: &Document, span: Scale) -> Vec<Edit> {
        let seconds = f64::from(seconds.min(LONGEST_FRAME));
        let mut edits = Vec::new();
        edits.extend(self.advance_moment(seconds, document, span));
        edits.extend(self.advance_sweep(seconds, document));
        edits
    }

    fn toggle(&mut self, document: &Document, span: Scale) -> Option<Edit> {
        if self.sweep.take().is_some() {
            return None;
        }
        self.is_playing = !self.is_playing;
        match document.scene().moment {
            Some(moment) if moment < span.high => None,
            _ => Some(Edit::SetMoment(Some(span.low))),
        }
    }

    fn pause_at(&mut self, moment: f64, span: Scale) -> Edit {
        self.is_playing = false;
        Edit::SetMoment(Some(moment.max(span.low).min(span.high)))
    }

    fn advance_moment(&mut self, seconds: f64, document: &Document, span: Scale) -> Option<Edit> {
        if !std::mem::take(&mut self.is_playing) {
            return None;
        }
        let time = document.problem().model().time();
        let moment = document.scene().moment? + seconds * pace(time, span);
        self.is_playing = moment < span.high;
        Some(Edit::SetMoment(Some(moment.min(span.high))))
    }

    fn advance_sweep(&mut self, seconds: f64, document: &Document) -> Option<Edit> {
        let sweep = self.sweep.as_mut()?;
        let problem = document.problem();
        let Some(quantity) = problem.model().quantity(&sweep.name) else {
            self.sweep = None;
            return None;
        };
        sweep.phase = (sweep.phase + seconds / SECONDS_FOR_A_SWEEP) % 2.0;
        let share = 1.0 - (1.0 - sweep.phase).abs();
        let scale = document.scene().scale(problem, quantity);
        let value = rounded_value_at(scale, share, SWEEP_RESOLUTION);
        Some(Edit::Set { quantity, value })
    }
}

/// The model's time that passes in a second.
fn pace(time: Time, span: Scale) -> f64 {
    let pace = (span.high - span.low) / SECONDS_FOR_AN_ORBIT;
    match time {
        Time::Continuous => pace,
        Time::Discrete => pace.max(GENERATIONS_A_SECOND),
    }
}

fn stepped(moment: f64, direction: Direction, time: Time, span: Scale) -> f64 {
    let step = match time {
        Time::Continuous => (span.high - span.low) / STEPS_IN_AN_ORBIT,
        Time::Discrete => 1.0,
    };
    match direction {
        Direction::Back => time.floor(moment) - step,
        Direction::Forward => time.floor(moment) + step,
    }
}

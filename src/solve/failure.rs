//! Why a solution stops early, and when, in the words that the user sees.

use std::fmt::{self, Display, Formatter};

use crate::eval::{Flaw, Graph, Id, Node};
use crate::format::rounded;
use crate::language::{Clock, Model};
use crate::limits;

/// A message lists no more names than this.
const MOST_NAMES: usize = 4;

pub type Outcome<T> = Result<T, Failure>;

/// A [`Reason`] with the time at which it arose.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// Boxed, because every step returns an [`Outcome`].
    reason: Box<Reason>,
    /// The time in a flow, or within a season.
    moment: Option<Moment>,
    /// The step of a map that failed.
    generation: Option<Moment>,
}

/// A time since the start, and the same time on the model's own clock.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Moment {
    elapsed: f64,
    printed: f64,
}

impl Moment {
    fn new(elapsed: f64, clock: Clock) -> Self {
        let printed = clock.printed_time(elapsed);
        Self { elapsed, printed }
    }
}

impl Failure {
    pub(super) fn in_generation(mut self, number: f64, clock: Clock) -> Self {
        self.generation = Some(Moment::new(number, clock));
        self
    }

    pub fn is_cancelled(&self) -> bool {
        matches!(*self.reason, Reason::Cancelled)
    }

    pub fn is_out_of_steps(&self) -> bool {
        matches!(*self.reason, Reason::OutOfSteps { .. })
    }

    /// Whether a variable goes to infinity.
    pub fn is_blow_up(&self) -> bool {
        matches!(
            *self.reason,
            Reason::BlowUp { .. }
                | Reason::BlowUpAtPole { .. }
                | Reason::SetToInfinity { .. }
                | Reason::NextInfinite { .. }
        )
    }

    /// The time since the start at which the solution has ceased to exist.
    pub fn time(&self) -> Option<f64> {
        match self.generation {
            Some(step) => Some(step.elapsed + 1.0),
            None => self.moment.map(|moment| moment.elapsed),
        }
    }
}

impl From<Reason> for Failure {
    fn from(reason: Reason) -> Self {
        Self {
            reason: Box::new(reason),
            moment: None,
            generation: None,
        }
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        write!(formatter, "{}", self.reason)?;
        if let Some(moment) = self.moment {
            write!(formatter, " at t = {}", rounded(moment.printed, 7))?;
        }
        if let Some(step) = self.generation {
            write!(formatter, " in the step from n = {}", step.printed)?;
        }
        Ok(())
    }
}

impl std::error::Error for Failure {}

/// What went wrong. A `name` is that of a variable, or of its sensitivity.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(super) enum Reason {
    #[error("the computation was cancelled")]
    Cancelled,

    #[error("the limit of {limit} steps was used up")]
    OutOfSteps { limit: u64 },
    #[error("a map is limited to {} steps", limits::STEPS)]
    TooManyIterates,
    #[error(
        "the orbit reached the limit of {} drawn numbers (shorten the horizon)",
        limits::ORBIT_VALUES
    )]
    OrbitTooLarge,
    #[error(
        "that would be {rows:.1e} rows; the limit is {:e}",
        limits::OUTPUT_ROWS
    )]
    TooManyRows { rows: f64 },
    #[error("the horizon must not be negative, and the step must be above zero")]
    BadGrid,
    #[error("the step of a map must be a whole number")]
    FractionalStep,

    #[error("{name} grows without bound")]
    BlowUp { name: String },
    #[error("{name} grows without bound ({origin})")]
    BlowUpAtPole { name: String, origin: Origin },
    #[error("the rate of {name} is singular ({origin})")]
    SingularRate { name: String, origin: Origin },
    #[error("the rate of {name} is not a number ({origin})")]
    UndefinedRate { name: String, origin: Origin },
    #[error("{name} changes too fast to follow (its rate may jump or be infinite here)")]
    TooFast { name: String },
    #[error("{name} is set to {value}")]
    SetToInfinity { name: String, value: f64 },
    #[error("{name} is set to NaN")]
    SetToNan { name: String },

    #[error("the time of an `at` event is not a number")]
    UndefinedEventTime,
    #[error(
        "{0} (the limit is {limit:e} events per unit of time)",
        limit = limits::EVENTS_PER_UNIT_TIME
    )]
    TooManyEvents(Burst),
    #[error("the orbit has no derivative, because it slides along a switch")]
    SlidingTangent,

    #[error("a model is limited to {} lagged values", limits::LAGS)]
    TooManyLags,
    #[error(
        "the lag of {name} is negative ({}), so the model would read the future",
        rounded(*.lag, 4)
    )]
    NegativeLag { name: String, lag: f64 },
    #[error("the lag of {name} turns negative, so the model would read the future")]
    LagTurnsNegative { name: String },
    #[error("the lag of {name} is not a finite number")]
    UndefinedLag { name: String },
    #[error("the lag of {name} grew beyond {factor} times its longest so far, past what is kept")]
    LagOutgrewPast { name: String, factor: f64 },
    #[error(
        "the lag of {name} is caught at a jump in the past (at time {}): the values on each side \
         drive it back to the other, so the solution ends",
        rounded(*.jump, 7)
    )]
    LagCaught { name: String, jump: f64 },
    #[error(
        "the past that a lag of {} reaches passed its limit of {} numbers",
        rounded(*.lag, 4),
        limits::HISTORY_VALUES
    )]
    PastTooLong { lag: f64 },

    #[error("the next {name} is not a number ({origin})")]
    NextUndefined { name: String, origin: Origin },
    #[error("the next {name} is not a number ({origin})")]
    NextInfinite { name: String, origin: Origin },
    #[error("the next {name} is not a number")]
    NextUndefinedAfterSeason { name: String },
    #[error("the map has no finite derivative for {name}")]
    NoDerivative { name: String },
    #[error(
        "the generation never ends: within the limits of {} steps and t = {:e}, `until` had not \
         come true",
        limits::SEASON_STEPS,
        limits::SEASON_LENGTH
    )]
    EndlessGeneration,
}

impl Reason {
    /// The failure at a time since the start.
    pub fn at(self, elapsed: f64, clock: Clock) -> Failure {
        let mut failure = Failure::from(self);
        failure.moment = Some(Moment::new(elapsed, clock));
        failure
    }
}

/// What keeps happening without end.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(super) enum Burst {
    #[error("`every {}` is too often", rounded(*.interval, 4))]
    ShortInterval { interval: f64 },
    #[error("events set each other off without end")]
    Cascade,
    #[error("an event fires in an endless burst")]
    Event,
    #[error("{} flips in an endless burst", switch_on(.0))]
    Switch(Names),
    #[error(
        "the flow slides along {} and cannot slide along {} too, so it chatters in an endless \
         burst",
        switch_on(.sliding),
        switch_on(.other)
    )]
    Chatter { sliding: Names, other: Names },
    #[error("switches and events come in an endless burst")]
    Mixed,
}

fn switch_on(names: &Names) -> String {
    if names.0.is_empty() {
        "a switch".to_owned()
    } else {
        format!("the switch on {names}")
    }
}

/// Where a value that is not finite comes from.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Origin {
    History { name: String },
    Operation { flaw: Flaw, operands: Names },
}

impl Display for Origin {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        match self {
            Self::History { name } => {
                write!(formatter, "the history of {name} has no finite value")
            }
            Self::Operation { flaw, operands } if operands.0.is_empty() => flaw.fmt(formatter),
            Self::Operation { flaw, operands } => {
                write!(formatter, "{flaw}, which comes from {operands}")
            }
        }
    }
}

/// The model's names that an expression depends on.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Names(Vec<String>);

impl Names {
    /// `variable_of` gives the variable that an input of the graph stands for.
    pub fn of(
        model: &Model,
        graph: &Graph,
        expression: Id,
        variable_of: &dyn Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut names = Vec::new();
        for part in graph.reachable(&[expression]) {
            let name = match graph.node(part) {
                Node::Input(0) => "t",
                Node::Input(place) => match variable_of(place) {
                    Some(variable) => model.variable_name(variable),
                    None => continue,
                },
                Node::Param(index) => &model.quantities[index].name,
                Node::Const(_) | Node::Op(..) => continue,
            };
            if !names.iter().any(|known| known == name) {
                names.push(name.to_owned());
            }
        }
        Self(names)
    }
}

impl Display for Names {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        match &self.0[..] {
            [] => Ok(()),
            [only] => formatter.write_str(only),
            all if all.len() > MOST_NAMES => {
                write!(formatter, "{} and others", all[..MOST_NAMES].join(", "))
            }
            [first @ .., last] => write!(formatter, "{} and {last}", first.join(", ")),
        }
    }
}

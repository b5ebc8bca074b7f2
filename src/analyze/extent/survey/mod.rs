//! What a first look at a model shows: how long to follow it, and how its variables behave in that
//! time. It serves pictures only, and no search depends on it.
//!
//! `trial` follows a rough orbit until a `tally` of its peaks has seen enough, and `course` reads
//! its time scale from it. `behaviour` describes each variable, and `sliders` finds ranges for the
//! quantities that declare none.

mod behaviour;
mod course;
mod sliders;
mod tally;
mod trial;

use self::behaviour::{Behaviour, hides_decades};
pub use self::course::Course;
use self::trial::{End, Trial};
use super::series::Series;
use crate::analyze::extent::{last_event, round_up};
use crate::analyze::structure::start_sizes;
use crate::analyze::{Outcome, range_of, width};
use crate::format::round_to;
use crate::language::Time;
use crate::solve::Problem;

/// For a flow without a time scale.
const USUAL_TIME: f64 = 100.0;
/// A map is followed for at least this many steps, since a slider may soon make it do more,
const LEAST_STEPS: f64 = 30.0;
/// but one that runs away only for these.
const LEAST_STEPS_OF_RUNAWAY: f64 = 8.0;
/// More steps of irregular motion than these merge in a time series or a cobweb.
pub const READABLE_STEPS: f64 = 100.0;
/// A strange attractor takes shape from this many points.
const STEPS_OF_ATTRACTOR: f64 = 3000.0;
/// A start at rest is moved by this share of its size, to find the time scale.
const NUDGE: f64 = 0.1;
const ROOM_AFTER_EVENTS: f64 = 1.5;
/// Time is logarithmic if every variable is half way after this share of it.
const EARLY_SHARE: f64 = 0.01;
/// Such an axis begins when a variable has gone this share of its way, and spans at most this ratio.
const FIRST_SHARE_OF_WAY: f64 = 0.1;
const MOST_TIME_RATIO: f64 = 1e12;

pub struct Survey {
    /// The length of time to show.
    pub length: f64,
    pub course: Course,
    /// The variables and then the first `show`s.
    pub columns: Vec<Behaviour>,
    /// Where a logarithmic time axis would begin, if the orbit needs one.
    pub first_log_time: Option<f64>,
    /// The work ran out before the orbit had shown its course.
    is_cut_short: bool,
}

impl Survey {
    /// `length` is that of the plots, if it is already settled. Fails only if it is cancelled.
    pub fn of(problem: &Problem, length: Option<f64>) -> Outcome<Self> {
        let trial = Trial::follow(problem, length);
        let (course, natural) = course::of(&trial);
        let length = length.unwrap_or_else(|| {
            let natural = natural.or_else(|| length_from_nearby(problem, &trial));
            rounded_length(problem, &trial, course, natural)
        });
        problem.cancel.check()?;

        let shown: Vec<Series> = trial.columns.iter().map(|own| own.until(length)).collect();
        let variables = &shown[..trial.dimension];
        let are_amounts = variables.iter().all(|series| series.range().0 >= 0.0);
        let has_decades = are_amounts && variables.iter().any(hides_decades);
        let behaviour = |series| Behaviour::of(series, has_decades);

        let can_have_log_time = course == Course::Calm
            && problem.model().time() == Time::Continuous
            && problem.model().run_clock().span(0.0, length) == (0.0, length);
        Ok(Self {
            length,
            course,
            is_cut_short: trial.end == End::OutOfWork && course == Course::Calm,
            columns: shown.iter().map(behaviour).collect(),
            first_log_time: first_log_time(variables, length).filter(|_| can_have_log_time),
        })
    }
}

/// An orbit that starts at rest has the time scale of its neighbours.
fn length_from_nearby(problem: &Problem, trial: &Trial) -> Option<f64> {
    if trial.variables().iter().any(Series::varies) {
        return None;
    }
    let starts = problem.start().iter().zip(start_sizes(problem)).enumerate();
    // Each moves by another share, so that the start leaves any diagonal.
    let nudged = starts.map(|(index, (x, size))| x + NUDGE * size / (1.0 + index as f64));
    let nearby = problem.with_start(&nudged.collect::<Vec<f64>>());
    course::of(&Trial::follow(&nearby, None)).1
}

fn rounded_length(problem: &Problem, trial: &Trial, course: Course, natural: Option<f64>) -> f64 {
    let model = problem.model();
    let natural = natural.filter(|length| length.is_normal());
    match (model.time(), course) {
        (Time::Continuous, _) => {
            let length = natural.unwrap_or(USUAL_TIME);
            let is_steep = course == Course::Lost && trial.end != End::Failed;
            if is_steep {
                // Rounding up might add decades of growth.
                round_to(length, 2)
            } else if trial.end == End::OutOfWork {
                round_up(length)
            } else {
                round_up(length.max(ROOM_AFTER_EVENTS * last_event(problem)))
            }
        }
        (Time::Discrete, Course::Lost) => natural.unwrap_or(0.0).ceil().max(LEAST_STEPS_OF_RUNAWAY),
        (Time::Discrete, Course::Irregular) => {
            let is_cheap = model.abilities().is_exact && trial.end == End::Plain;
            if is_cheap && model.dimension() > 1 {
                STEPS_OF_ATTRACTOR
            } else {
                READABLE_STEPS
            }
        }
        (Time::Discrete, Course::Calm | Course::Periodic) => {
            round_up(natural.unwrap_or(0.0).max(LEAST_STEPS))
        }
    }
}

fn first_log_time(variables: &[Series], length: f64) -> Option<f64> {
    let times_at = |share: f64| {
        let moving = variables.iter().filter(|series| series.varies());
        range_of(moving.filter_map(|series| {
            let far = share * width(series.range());
            let mut points = series.points();
            let (time, _) = points.find(|(_, value)| (value - series.values[0]).abs() >= far)?;
            Some(time)
        }))
    };
    let (_, half_way) = times_at(0.5);
    let (first, _) = times_at(FIRST_SHARE_OF_WAY);
    let is_early = (0.0..EARLY_SHARE * length).contains(&half_way);
    is_early.then(|| 10f64.powf(first.max(length / MOST_TIME_RATIO).log10().floor()))
}

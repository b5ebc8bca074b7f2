//! Whether an orbit comes to rest, judged by the stability of the equilibrium that it is near.

use super::approach::Approach;
use super::course::Course;
use super::{Fate, Verdict};
use crate::analyze::equilibria::{Equilibrium, describe, is_near};
use crate::analyze::linearization::modulus;
use crate::analyze::steady::Steady;
use crate::analyze::structure::Structure;
use crate::analyze::{reach, width};
use crate::language::{Kind, Trigger};
use crate::solve::{Complex, Problem};

const MOST_VARIABLES: usize = 50;
/// Within this share of the variables' sizes an orbit is near enough for the linear theory to be tried.
const NEAR: f64 = 1e-3;
/// In this many e-foldings an instability lifts even a rounding error into sight.
const TIME_TO_LEAVE: f64 = 40.0;

/// The equilibrium that an orbit is near or turns about. Its stability leaves out the species that are absent.
pub struct Centre {
    steady: Steady,
    equilibrium: Equilibrium,
    /// The orbit's swing when this was found.
    swing: f64,
    backward: bool,
}

/// The problem of the orbit's own equilibria: with the totals that it has now, and the species that it lacks.
pub fn steady_for(problem: &Problem, course: &Course, period: usize) -> Steady {
    let structure = Structure::of(problem);
    let has_events = !problem.model().events.is_empty();
    let is_absent = |&variable: &usize| {
        let was_set = if problem.model().is_discrete() {
            !course.has_underflowed[variable]
        } else {
            has_events
        };
        structure.is_population[variable]
            && course.window(0).ranges[variable] == (0.0, 0.0)
            && (course.peaks[variable] == 0.0 || was_set)
    };
    let absent: Vec<usize> = (0..course.start.len()).filter(is_absent).collect();
    // Only an event changes a total. Otherwise the start's is free of the solver's error.
    let has_moved = has_events || absent.iter().any(|&variable| course.start[variable] != 0.0);
    let mut steady = if has_moved {
        Steady::new(&problem.with_start(course.state()), period)
    } else {
        Steady::new(problem, period)
    };
    for variable in absent {
        if steady.totals.free().len() > 1 {
            steady.totals.hold(variable);
        }
    }
    steady
}

pub fn sizes(course: &Course) -> Vec<f64> {
    course
        .peaks
        .iter()
        .map(|&peak| if peak > 0.0 { peak } else { 1.0 })
        .collect()
}

impl Centre {
    /// `known` is that of the window before, which is kept while the orbit still turns about it.
    pub fn find(
        problem: &Problem,
        course: &Course,
        backward: bool,
        known: Option<Self>,
    ) -> Option<Self> {
        if !problem.model().is_autonomous() || course.start.len() > MOST_VARIABLES {
            return None;
        }
        let swing = course.swing(0);
        if known
            .as_ref()
            .is_some_and(|known| known.is_enclosed(course) && swing > 0.5 * known.swing)
        {
            return known;
        }
        let mut steady = steady_for(problem, course, 1);
        let sizes = sizes(course);
        let marks = &course.marks;
        let middle: Vec<f64> = if problem.model().is_discrete() {
            let recent = marks.len().saturating_sub(24)..marks.len();
            let mean = |variable: usize| {
                recent
                    .clone()
                    .map(|at| marks.state(at)[variable])
                    .sum::<f64>()
                    / recent.len() as f64
            };
            (0..sizes.len()).map(mean).collect()
        } else if marks.len() > 2 {
            course
                .window(0)
                .ranges
                .iter()
                .map(|range| (range.0 + range.1) / 2.0)
                .collect()
        } else {
            course.state().to_vec()
        };
        let state = steady.refine(&middle, &sizes)?;
        let same = known.filter(|known| is_near(&known.equilibrium.state, &state, &sizes, 1e-9));
        let equilibrium = match same {
            // The roots of a delay equation are costly.
            Some(known) if known.steady.totals.free() == steady.totals.free() => known.equilibrium,
            _ => describe(&mut steady, state, &sizes).ok()?,
        };
        Some(Self {
            steady,
            equilibrium,
            swing,
            backward,
        })
    }

    fn is_enclosed(&self, course: &Course) -> bool {
        let is_within = |(&x, &range): (&f64, &(f64, f64))| {
            (x - (range.0 + range.1) / 2.0).abs() <= width(range) + 1e-9 * x.abs()
        };
        let variables = self.equilibrium.state.iter().zip(&course.window(0).ranges);
        variables
            .enumerate()
            .all(|(variable, pair)| is_within(pair) || course.is_fading(variable))
    }

    /// The growth rate of a mode, in the direction of time in which the orbit is followed.
    fn rate(&self, root: Complex) -> f64 {
        match self.steady.is_map() {
            true => modulus(root).ln(),
            false if self.backward => -root.re,
            false => root.re,
        }
    }

    fn leading_rate(&self) -> f64 {
        self.equilibrium
            .roots
            .iter()
            .map(|&root| self.rate(root))
            .fold(f64::NEG_INFINITY, f64::max)
    }

    fn attracts(&self) -> bool {
        !self.equilibrium.is_neutral() && self.leading_rate() < 0.0
    }

    /// The rate at which small swings about the equilibrium grow or die, if the orbit turns about it. A swing that
    /// has been watched for less than the inverse of this may be a transient, however steady it looks.
    pub fn slowest_swing(&self, course: &Course) -> Option<f64> {
        let swings = |root: &&Complex| root.im != 0.0 || (self.steady.is_map() && root.re < 0.0);
        let rates = self
            .equilibrium
            .roots
            .iter()
            .filter(swings)
            .map(|&root| self.rate(root).abs());
        let is_neutral = |rate: &f64| *rate < 1e-9 * modulus(self.equilibrium.roots[0]);
        rates
            .min_by(f64::total_cmp)
            .filter(|rate| !is_neutral(rate) && self.is_enclosed(course))
    }

    fn distance(&self, state: &[f64], scales: &[f64]) -> f64 {
        let offsets = state.iter().zip(&self.equilibrium.state).zip(scales);
        offsets
            .map(|((x, own), scale)| ((x - own) / scale).powi(2))
            .sum::<f64>()
            .sqrt()
    }

    /// A population is measured against its own level, so that a deep trough is not taken for nearness.
    fn scales(&self, course: &Course) -> Vec<f64> {
        let is_population = &Structure::of(&self.steady.problem).is_population;
        let scale = |(variable, size): (usize, f64)| match self.equilibrium.state[variable].abs() {
            level if level > 0.0 && is_population[variable] => level,
            _ => size,
        };
        sizes(course).into_iter().enumerate().map(scale).collect()
    }

    /// Whether one step of Newton's method all but lands on the equilibrium, so that no other lies between.
    fn is_linear_at(&mut self, state: &[f64], scales: &[f64], ripple: f64) -> bool {
        let distance = self.distance(state, scales);
        let image = self.steady.newton_image(state, scales);
        image.is_some_and(|image| self.distance(&image, scales) <= 0.2 * distance + 1e-3 * ripple)
    }

    fn draws_in(&mut self, course: &Course, ripple: f64, is_last: bool) -> bool {
        let scales = self.scales(course);
        let farthest = |back: usize| {
            let ranges = course
                .window(back)
                .ranges
                .iter()
                .zip(&self.equilibrium.state)
                .zip(&scales);
            ranges
                .map(|((range, x), scale)| reach((range.0 - x, range.1 - x)) / scale)
                .fold(0.0, f64::max)
        };
        let approach = Approach::of_marks(&course.marks, |state| self.distance(state, &scales));
        let is_near_and_closing =
            |distance: f64, fall: f64| distance <= NEAR && (fall <= 0.7 || distance <= ripple);
        let is_closing = is_near_and_closing(farthest(0), farthest(0) / farthest(1))
            || approach.as_ref().is_some_and(|approach| {
                is_near_and_closing(
                    approach.last().max(self.distance(course.state(), &scales)),
                    approach.fall(),
                )
            });
        if is_closing && self.attracts() && self.is_linear_at(course.state(), &scales, ripple) {
            return true;
        }
        // An orbit that does not turn is cheap to follow on, so it is extrapolated only as a last resort.
        let by_windows = (is_last && course.windows().len() > 4).then(|| Approach {
            times: [3, 2, 1, 0].map(|back| course.window(back).end),
            distances: [3, 2, 1, 0].map(|back| self.distance(&course.window(back).state, &scales)),
        });
        approach
            .or(by_windows)
            .is_some_and(|approach| approach.leads_to(self.leading_rate()))
            && self.loses_what_it_lacks(course)
    }

    /// A population that the equilibrium lacks must be on its way out, however little it adds to the distance.
    fn loses_what_it_lacks(&self, course: &Course) -> bool {
        let size = |back: usize, variable: usize| reach(course.window(back).ranges[variable]);
        let mut lacking =
            (0..course.start.len()).filter(|&variable| self.equilibrium.state[variable] == 0.0);
        lacking.all(|variable| size(0, variable) <= size(1, variable))
    }
}

/// Whether the orbit has stopped moving, with no rare population on its way back.
fn has_stopped(problem: &Problem, course: &Course) -> bool {
    let is_timeless = problem.model().is_autonomous();
    let may_revive = |variable: usize| {
        let size = |back: usize| reach(course.window(back).ranges[variable]);
        let is_set_to_zero =
            size(0) == 0.0 && (course.peaks[variable] == 0.0 || !problem.model().events.is_empty());
        let grows_per_head =
            course.growths[variable].is_some_and(|growth| growth * course.span() > 1e-3);
        size(0) > 1.001 * size(1) || (grows_per_head && is_timeless && !is_set_to_zero)
    };
    let noise = if problem.model().kind == Kind::Map {
        0.0
    } else {
        30.0 * problem.tolerance
    };
    course.swing(0) <= noise.max(1e-9) && !(0..course.start.len()).any(may_revive)
}

/// The verdict, if the orbit ends at rest. `is_late` says that it has had all its regular windows.
pub fn judge(
    problem: &Problem,
    course: &Course,
    centre: Option<&mut Centre>,
    is_late: bool,
    is_last: bool,
) -> Option<Verdict> {
    let model = problem.model();
    // At rest, explicit steps grow to their limit of stability, and the ripple that they make there never fades.
    let ripple = 300.0 * problem.tolerance;
    let has_stopped = has_stopped(problem, course);
    if let Some(centre) = centre {
        // An event can wait between the orbit and the equilibrium, however near they are.
        let may_be_interrupted = !model.is_discrete()
            && model
                .events
                .iter()
                .any(|event| event.trigger == Trigger::When);
        let is_there = centre.distance(course.state(), &sizes(course)) <= 2.0 * NEAR;
        let stays = match centre.leading_rate() {
            rate if rate * course.span() < 1e-3 && centre.equilibrium.is_neutral() => true,
            ..0.0 => true,
            _ if course.has_underflowed.contains(&true) => false,
            rate => course.swing(0) == 0.0 || rate * course.span() > TIME_TO_LEAVE,
        };
        let is_drawn_in = (centre.attracts() || centre.equilibrium.is_neutral())
            && (!may_be_interrupted || course.swing(0) <= ripple)
            && centre.draws_in(course, ripple, is_last);
        if is_drawn_in || (has_stopped && is_there && stays) {
            return Some(at(course, centre.equilibrium.state.clone()));
        } else if is_there {
            return None;
        }
    }
    // With no equilibrium to vouch for it, as on a sliding switch or under forcing, a pause may be just that.
    let is_smooth =
        model.is_autonomous() && model.events.is_empty() && !Structure::of(problem).has_switches;
    let has_waited = if is_smooth && course.start.len() <= MOST_VARIABLES {
        is_last
    } else {
        is_late
    };
    (has_stopped && has_waited).then(|| {
        let settled =
            |(variable, &x): (usize, &f64)| if course.is_fading(variable) { 0.0 } else { x };
        at(
            course,
            course.state().iter().enumerate().map(settled).collect(),
        )
    })
}

fn at(course: &Course, state: Vec<f64>) -> Verdict {
    let is_gone = state
        .iter()
        .zip(&course.peaks)
        .all(|(x, peak)| x.abs() <= 1e-12 * peak);
    let was_positive = course.windows().iter().all(|window| {
        window
            .ranges
            .iter()
            .zip(&course.peaks)
            .all(|(range, peak)| range.0 >= -1e-9 * peak)
    });
    Verdict {
        fate: if is_gone && was_positive {
            Fate::Extinct
        } else {
            Fate::Equilibrium
        },
        ..Verdict::at_rest(state)
    }
}

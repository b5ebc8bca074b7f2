//! The mean of expressions over what an orbit ends on.
//!
//! At rest it is their value there. Otherwise it is a weighted Birkhoff average, over windows that
//! double until two agree. The weight fades smoothly to zero at both ends of a window, so that a
//! part of a turn does no harm and the period need not be known.

use super::Observer;
use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::{Error, Outcome, extent};
use crate::language::{Term, Time};
use crate::solve::{self, ContinuousSystem, DynamicalSystem, Problem, RunOptions};

const MOST_WINDOWS: usize = 6;
/// Two windows agree if they differ by less than this share of the expression's mean size.
const AGREEMENT: f64 = 1e-5;
/// The first window holds at least this many turns of a cycle, or iterates of a map.
const LEAST_TURNS: f64 = 8.0;
const LEAST_ITERATES: f64 = 64.0;
/// A window takes at least this many steps, for the sake of its weight.
const LEAST_STEPS: f64 = 64.0;
/// For one orbit, of which a curve needs hundreds.
const MOST_STEPS: u64 = 250_000;
/// The three-point rule of Gauss and Legendre: shares of a step, and their weights.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

#[derive(Clone, Copy, Debug)]
pub struct Mean {
    pub value: f64,
    /// How much the last doubling of the window changed it.
    pub change: f64,
}

/// For each problem, the mean of each term. The problems are of one model, whose transients take
/// about `horizon`.
pub fn long_run_means(
    problems: &[Problem],
    terms: &[Term],
    horizon: f64,
) -> Vec<Outcome<Vec<Mean>>> {
    let verdicts = fate::of_all(problems, Effort::quick(horizon));
    let orbits = problems.iter().zip(verdicts);
    orbits
        .map(|(problem, verdict)| means(problem, terms, &verdict?, horizon))
        .collect()
}

fn means(problem: &Problem, terms: &[Term], verdict: &Verdict, horizon: f64) -> Outcome<Vec<Mean>> {
    let model = problem.model();
    if let Fate::Failed(failure) = &verdict.fate {
        return Err(failure.clone().into());
    }
    if verdict.fate == Fate::Unbounded {
        return Err(Error::Unbounded);
    }
    if verdict.is_at_rest() && !terms.iter().any(|term| model.depends_on_time(term)) {
        let values = Observer::new(problem, terms).values(problem, &verdict.state);
        let exact = |value| Mean { value, change: 0.0 };
        return Ok(values.into_iter().map(exact).collect());
    }

    // Where the state is all that matters, the transient need not be run again.
    let abilities = model.abilities();
    let (can_resume, least_length) = match abilities.time {
        Time::Continuous => (abilities.has_unbroken_orbits, 0.0),
        Time::Discrete => (abilities.has_steady_rates, LEAST_ITERATES),
    };
    let turns = LEAST_TURNS * verdict.period().unwrap_or(0.0);
    let transient = extent::last_event(problem) + horizon;
    let length = abilities.time.floor(transient.max(turns).max(least_length));
    let mut shown = problem.showing(terms);
    if can_resume {
        shown = shown.with_start(&verdict.state);
    }
    Ok(over_windows(&shown, length)?)
}

/// Of the problem's `show`s. The first window runs from `length` to twice that.
fn over_windows(problem: &Problem, mut length: f64) -> solve::Outcome<Vec<Mean>> {
    let options = RunOptions {
        most_steps: MOST_STEPS,
        ..RunOptions::until(length * f64::from(1 << MOST_WINDOWS))
    };
    let mut system = solve::start(problem, options)?;
    let unknown = Mean {
        value: f64::INFINITY,
        change: f64::INFINITY,
    };
    let mut means = vec![unknown; problem.model().shows.len()];

    for count in 0..MOST_WINDOWS {
        let mut window = Window::new(length, system.size(), means.len());
        match window.follow(&mut *system) {
            Err(failure) if failure.is_out_of_steps() && count > 0 => break,
            outcome => outcome?,
        }
        if window.update(&mut means) {
            break;
        }
        length *= 2.0;
    }
    Ok(means)
}

/// The weighted sums from one time to twice that time.
struct Window {
    start: f64,
    /// The variables and then the terms, at one time.
    row: Vec<f64>,
    weight: f64,
    /// Of each term, and of its size.
    sums: Vec<(f64, f64)>,
}

impl Window {
    fn new(start: f64, variables: usize, terms: usize) -> Self {
        Self {
            start,
            row: vec![0.0; variables + terms],
            weight: 0.0,
            sums: vec![(0.0, 0.0); terms],
        }
    }

    fn end(&self) -> f64 {
        2.0 * self.start
    }

    fn follow(&mut self, system: &mut dyn DynamicalSystem) -> solve::Outcome<()> {
        if let Some(flow) = system.as_continuous() {
            return self.integrate(flow);
        }
        for number in self.start as u64..self.end() as u64 {
            system.sample(number as f64, self.end(), &mut self.row)?;
            self.add_row(number as f64, 1.0);
        }
        Ok(())
    }

    fn integrate(&mut self, flow: &mut dyn ContinuousSystem) -> solve::Outcome<()> {
        flow.skip_to(self.start)?;
        while flow.time() < self.end() {
            let limit = flow.time() + self.start / LEAST_STEPS;
            flow.step(limit.min(self.end()))?;
            let length = flow.time() - flow.step_start();
            for (share, weight) in GAUSS {
                let time = flow.step_start() + share * length;
                flow.row_at(time, &mut self.row);
                self.add_row(time, weight * length);
            }
            flow.settle()?;
        }
        Ok(())
    }

    fn add_row(&mut self, time: f64, duration: f64) {
        let share = time / self.start - 1.0;
        if share <= 0.0 || share >= 1.0 {
            return;
        }
        let weight = duration * (-1.0 / (share * (1.0 - share))).exp();
        let values = &self.row[self.row.len() - self.sums.len()..];
        self.weight += weight;
        for ((sum, size), value) in self.sums.iter_mut().zip(values) {
            *sum += weight * value;
            *size += weight * value.abs();
        }
    }

    /// Replaces the means of the window before, and says whether there is no use in going on.
    fn update(&self, means: &mut [Mean]) -> bool {
        let mut is_done = true;
        for (mean, (sum, size)) in means.iter_mut().zip(&self.sums) {
            let value = sum / self.weight;
            let change = (value - mean.value).abs();
            *mean = Mean { value, change };
            is_done &= change <= AGREEMENT * size / self.weight || !value.is_finite();
        }
        is_done
    }
}

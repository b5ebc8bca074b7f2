//! The shape of a rare invader along the cycle that it invades. It may rise and fall by orders of
//! magnitude within a turn, and bring other absent variables with it, as the exposed do the infectious.

use crate::analyze::continuation::Setting;
use crate::analyze::cycle::Cycle;
use crate::analyze::{reach, width};
use crate::solve::{self, RunOptions};

/// The invader's mix of variables settles over this many turns, as in the power method.
const TURNS: usize = 3;
/// It begins each at this share of its range, so that it leaves the others as they are.
const NEGLIGIBLE: f64 = 1e-9;
const TOLERANCE: f64 = 1e-7;
const MOST_STEPS: u64 = 20_000;

/// The cycle with the invader that grows from this variable, which at its largest is `peak`. `None`
/// if no orbit follows the cycle from its first state, as with memory.
pub fn with_invader(setting: &Setting, cycle: &Cycle, variable: usize, peak: f64) -> Option<Cycle> {
    let problem = setting.problem_at(cycle.value).with_tolerance(TOLERANCE);
    let model = problem.model();
    if model.abilities().has_memory {
        return None;
    }
    let is_absent = |other: &usize| cycle.ranges[*other] == (0.0, 0.0);
    let absent: Vec<usize> = (0..model.dimension()).filter(is_absent).collect();
    let options = RunOptions {
        most_steps: MOST_STEPS,
        ..RunOptions::default()
    };

    let first = (NEGLIGIBLE * width(setting.ranges[variable])).copysign(peak);
    let mut start = cycle.start().to_vec();
    start[variable] = first;
    let mut row = vec![0.0; model.dimension() + model.shows.len()];
    let mut states = Vec::new();
    for _ in 0..TURNS {
        let mut system = solve::start(&problem.with_start(&start), options).ok()?;
        states.clear();
        for (&time, resident) in cycle.times.iter().zip(cycle.states()) {
            system.sample(time, cycle.period, &mut row).ok()?;
            let own = |other: usize| {
                if is_absent(&other) {
                    row[other]
                } else {
                    resident[other]
                }
            };
            states.extend((0..resident.len()).map(own));
        }
        for &other in &absent {
            start[other] = row[other] * first / row[variable];
        }
    }

    let turn = Cycle::new(cycle.time, cycle.value, cycle.times.to_vec(), states);
    let factor = peak.abs() / reach(turn.ranges[variable]);
    factor.is_normal().then(|| {
        turn.with_states(|state| {
            for &other in &absent {
                state[other] *= factor;
            }
        })
    })
}

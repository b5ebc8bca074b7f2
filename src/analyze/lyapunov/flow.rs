//! The growth of tangent vectors along a flow or a delay equation, which the solver carries as
//! further components.

use super::average::{Average, LEAST_INTERVALS};
use super::basis::{generic_vector, orthonormalize};
use crate::solve::{DynamicalSystem, Outcome, Problem, Solver, Variation};

/// Several vectors soon fall into line, so they are orthonormalised after a few steps. One alone
/// need only be kept from overflow.
const STEPS_FOR_SEVERAL: u32 = 3;
const STEPS_FOR_ONE: u32 = 20;
/// A delay equation's vectors are started at different times, spread over this share of its longest
/// lag. That makes them independent even with a single variable.
const SPREAD_OF_STARTS: f64 = 0.6;

/// How a run ended.
#[derive(PartialEq)]
pub enum Run {
    Complete,
    /// The last of a delay equation's directions decays too fast to measure beside the first.
    LostDirection,
}

pub fn follow(problem: &Problem, until: f64, average: &mut Average) -> Outcome<Run> {
    let mut tangents = Tangents::start(problem, average)?;
    let least_steps = if tangents.count > 1 {
        STEPS_FOR_SEVERAL
    } else {
        STEPS_FOR_ONE
    };
    let longest_interval = until / LEAST_INTERVALS as f64;

    let mut last_time = tangents.solver.time();
    let mut steps = 0;
    while tangents.solver.time() < until {
        let solver = &mut tangents.solver;
        let limit = until.min(last_time + longest_interval.max(solver.longest_lag()));
        solver.advance(limit)?;
        steps += 1;
        let time = solver.time();
        let is_due = steps >= least_steps && time >= last_time + solver.longest_lag();
        if !is_due && time < limit {
            continue;
        }

        let Some(growths) = tangents.rescale() else {
            return Ok(Run::LostDirection);
        };
        average.add(last_time, time, growths);
        last_time = time;
        steps = 0;
    }
    Ok(Run::Complete)
}

/// A solver with tangent vectors.
struct Tangents {
    solver: Solver,
    count: usize,
    has_memory: bool,
    /// The exponents sum to the mean divergence. That gives the last one exactly, however stiff the
    /// model is, and needs no vector.
    has_divergence: bool,
    /// The integral of the divergence when the vectors were last rescaled.
    last_volume: f64,
    vectors: Vec<f64>,
    r: Vec<f64>,
    growths: Vec<f64>,
}

impl Tangents {
    fn start(problem: &Problem, average: &Average) -> Outcome<Self> {
        let n = problem.model().dimension();
        let has_memory = problem.model().abilities().has_memory;
        let has_divergence = average.count() == n
            && !has_memory
            && !Solver::idle(problem, Variation::default()).can_jump();
        let count = average.count() - usize::from(has_divergence);

        let variation = Variation {
            tangents: count,
            divergence: has_divergence,
            backward: false,
        };
        let mut solver = Solver::new(problem, variation)?;
        solver.dense_after = f64::INFINITY;
        if count > 1 && !has_memory {
            solver.stay_explicit();
        }
        for tangent in 0..count {
            if tangent > 0 {
                let wait = solver.longest_lag() * SPREAD_OF_STARTS / count as f64;
                solver.skip_to((solver.time() + wait).min(average.start))?;
            }
            let vector: Vec<f64> = generic_vector(tangent, n).collect();
            solver.add_to_tangent(tangent, &vector);
        }

        Ok(Self {
            solver,
            count,
            has_memory,
            has_divergence,
            last_volume: 0.0,
            vectors: Vec::new(),
            r: vec![0.0; count * count],
            growths: vec![0.0; average.count()],
        })
    }

    /// Orthonormalises the vectors, and gives the logarithm of each direction's growth since the
    /// last time. `None` if a direction is lost.
    fn rescale(&mut self) -> Option<&[f64]> {
        let count = self.count;
        let size = self.solver.size();
        let length = self.solver.tangent_length();
        if length < count {
            return None;
        }
        self.vectors.resize(length * count, 0.0);
        if count > 0 {
            self.solver.read_tangents(&mut self.vectors);
            orthonormalize(&mut self.vectors, length, &mut self.r);
        }

        let mut collapsed = Vec::new();
        for tangent in 0..count {
            let diagonal = &mut self.r[tangent * (count + 1)];
            self.growths[tangent] = diagonal.ln();
            if *diagonal == 0.0 {
                *diagonal = 1.0;
                collapsed.push(tangent);
            }
        }
        if self.has_memory && count > 1 && !collapsed.is_empty() {
            return None;
        }
        self.solver.divide_tangents(&self.r);
        for tangent in collapsed {
            let fresh = &self.vectors[tangent * length..][..size];
            self.solver.add_to_tangent(tangent, fresh);
        }

        if self.has_divergence {
            let volume = self.solver.value(size * (1 + count));
            let others: f64 = self.growths[..count].iter().sum();
            self.growths[count] = volume - self.last_volume - others;
            self.last_volume = volume;
        }
        Some(&self.growths)
    }
}

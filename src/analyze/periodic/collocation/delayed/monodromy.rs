//! The monodromy operator of a delay equation's cycle: it takes an offset in the history to the
//! offset one turn later.
//!
//! It has a mesh of its own. An offset may swing faster than the cycle, so intervals are cut further
//! where the feedback is strong. Radau's points damp a decay that is too fast for an interval, which
//! Gauss's would turn into a multiplier near the unit circle.

use std::ops::Range;

use super::offsets;
use super::past::DelayedRates;
use super::step::{Reading, Step};
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::CycleFailure;
use crate::analyze::periodic::collocation::mesh::{Mesh, Profile};

/// At most about this many pieces are added to a cycle's intervals.
const MOST_EXTRA_PIECES: f64 = 400.0;
/// A lag that is negative by less than this share of the period is zero.
const ROUNDING: f64 = 1e-9;
/// The longest lag, in periods.
const MOST_TURNS: f64 = 200.0;

pub struct Monodromy {
    /// Its phase 0 is this phase of the cycle.
    origin: f64,
    mesh: Mesh,
    slots: Range<usize>,
    steps: Vec<Step>,
    /// The unknowns that make up a history, and how many lie before the first node.
    history: Vec<isize>,
    depth: usize,
}

impl Monodromy {
    /// For the offsets in these coordinates.
    pub fn new(
        profile: Profile,
        rates: &mut DelayedRates,
        slots: Range<usize>,
    ) -> Result<Self, CycleFailure> {
        let (origin, mesh) = mesh_for_offsets(profile, rates, &slots);
        let mut place = vec![0.0; profile.n];
        let mut readings = Vec::new();
        let mut steps = Vec::with_capacity(mesh.count());
        for interval in 0..mesh.count() {
            let mut step = Step::new(&mesh, interval, slots.clone(), 0);
            for (index, point) in mesh.basis.radau.iter().enumerate() {
                let phase = mesh.phase(interval, point.place);
                profile.at(origin + phase, &mut place);
                rates.linearize(origin + phase, &place, &mut []);
                readings.clear();
                for earlier in rates.phases() {
                    readings.push(reading(&mesh, interval, phase, earlier - origin)?);
                }
                step.set(index, point, rates, &readings);
            }
            steps.push(step.factored()?);
        }

        let history = history(&steps, slots.len());
        let earliest = history.iter().min().copied().unwrap_or(0);
        Ok(Self {
            origin,
            mesh,
            slots,
            steps,
            depth: earliest.unsigned_abs(),
            history,
        })
    }

    /// The length of a history.
    pub fn size(&self) -> usize {
        self.history.len()
    }

    pub fn apply(&self, offset: &Vector) -> Vector {
        let n = self.slots.len();
        let turn = self.mesh.node_count() * n;
        let place = |unknown: isize| self.depth.wrapping_add_signed(unknown);
        let mut values = vec![0.0; self.depth + n + turn];
        for (&unknown, &value) in self.history.iter().zip(offset) {
            values[place(unknown)] = value;
        }

        let size = self.mesh.basis.degree * n;
        let mut right = vec![0.0; size];
        for (index, step) in self.steps.iter().enumerate() {
            let (known, later) = values.split_at_mut(self.depth + n + index * size);
            right.fill(0.0);
            let known = |unknown: isize| known[place(unknown)];
            step.solve(&mut right, known, &mut later[..size]);
        }
        Vector::from_fn(self.size(), |index, _| {
            values[place(self.history[index]) + turn]
        })
    }

    /// The offset of a shift along the cycle, if the coordinates are those of its places.
    pub fn shift(&self, profile: Profile, rates: &mut DelayedRates) -> Vector {
        let n = profile.n;
        let turn = self.mesh.node_count() * n;
        let mut place = vec![0.0; n];
        let mut velocities = vec![0.0; turn];
        let nodes = velocities.chunks_exact_mut(n).enumerate();
        // The history ends with the first node, and so it has the last ones before that.
        for (node, velocity) in nodes {
            if node == 0 || (node + 1) * n + self.depth > turn {
                let phase = self.origin + self.mesh.node_phase(node);
                profile.at(phase, &mut place);
                rates.velocity(phase, &place, velocity);
            }
        }
        Vector::from_fn(self.size(), |index, _| {
            velocities[self.history[index].rem_euclid(turn as isize) as usize]
        })
    }
}

/// Of the `earlier` phase, from a `phase` within this interval.
fn reading(
    mesh: &Mesh,
    interval: usize,
    phase: f64,
    earlier: f64,
) -> Result<Reading, CycleFailure> {
    if earlier > phase + ROUNDING {
        Err(CycleFailure::Unsupported("a lag is negative"))
    } else if earlier < phase - MOST_TURNS {
        let reason = "a lag is too many times as long as the cycle";
        Err(CycleFailure::Unsupported(reason))
    } else if earlier >= mesh.phases[interval] {
        let place = (earlier - mesh.phases[interval]) / mesh.length(interval);
        Ok(Reading {
            interval: interval as isize,
            factors: mesh.basis.values(place),
        })
    } else {
        let mut reading = Reading::at(mesh, earlier);
        reading.interval += earlier.floor() as isize * mesh.count() as isize;
        Ok(reading)
    }
}

/// Each coordinate from the earliest node at which it is read, up to the first node of the turn.
fn history(steps: &[Step], n: usize) -> Vec<isize> {
    let mut earliest: Vec<isize> = (0..n as isize).collect();
    for term in steps.iter().flat_map(|step| &step.terms) {
        if term.unknown < 0 {
            let own = &mut earliest[term.unknown.rem_euclid(n as isize) as usize];
            *own = term.unknown.min(*own);
        }
    }
    let nodes = |first: isize| (first..n as isize).step_by(n);
    earliest.into_iter().flat_map(nodes).collect()
}

/// The phase at which it starts, and the mesh. It starts after the cycle's fastest interval, where
/// a shift along the cycle stands out most from the errors.
fn mesh_for_offsets(
    profile: Profile,
    rates: &mut DelayedRates,
    slots: &Range<usize>,
) -> (f64, Mesh) {
    let mesh = profile.mesh;
    let count = mesh.count();
    let survey = offsets::survey(profile, rates, slots);
    let wanted: f64 = survey.iter().map(|pieces| pieces.lasting).sum();
    let afforded = (MOST_EXTRA_PIECES / wanted).min(1.0);
    let fastest = (0..count).max_by(|&a, &b| survey[a].speed.total_cmp(&survey[b].speed));
    let first = fastest.map_or(0, |fastest| (fastest + 1) % count);
    let origin = mesh.phases[first];
    let mut phases = Vec::new();
    for interval in (first..count).chain(0..first) {
        let pieces = (afforded * survey[interval].lasting).ceil().max(1.0);
        let start = |piece: usize| mesh.phase(interval, piece as f64 / pieces) - origin;
        phases.extend((0..pieces as usize).map(|piece| start(piece).rem_euclid(1.0)));
    }
    phases.push(1.0);
    (origin, Mesh { phases, ..*mesh })
}

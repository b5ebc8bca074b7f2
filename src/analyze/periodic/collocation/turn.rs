//! Samples of a solved profile as a [`Cycle`], with each variable's highest and lowest point among
//! them.

use super::mesh::Profile;
use super::rates::Rates;
use crate::analyze::cycle::Cycle;
use crate::language::Time;

/// With fewer samples a drawn cycle shows its corners.
const LEAST_SAMPLES: usize = 128;
/// Each fits a parabola through the best three samples so far.
const REFINEMENTS: usize = 2;

/// The turn without its multipliers, at this value of the parameter.
pub fn sampled(profile: Profile, rates: &mut Rates, value: f64) -> Cycle {
    let mesh = profile.mesh;
    let period = rates.period;
    let mut place = vec![0.0; profile.n];
    let parts = LEAST_SAMPLES.div_ceil(mesh.node_count());
    let mut phases = Vec::with_capacity(parts * mesh.node_count() + 1);
    let mut states = Vec::new();
    for node in 0..mesh.node_count() {
        let phase = mesh.node_phase(node);
        phases.push(phase);
        states.extend_from_slice(rates.state(profile.node(node)));
        let gap = mesh.node_phase_after(node) - phase;
        for part in 1..parts {
            let between = phase + gap * part as f64 / parts as f64;
            profile.at(between, &mut place);
            phases.push(between);
            states.extend_from_slice(rates.state(&place));
        }
    }

    let n = states.len() / phases.len();
    let mut means = vec![0.0; n];
    for (state, weight) in states.chunks_exact(parts * n).zip(mesh.node_weights()) {
        for (mean, x) in means.iter_mut().zip(state) {
            *mean += weight * x;
        }
    }

    for variable in 0..n {
        for sign in [1.0, -1.0] {
            let heights: Vec<f64> = states[variable..]
                .iter()
                .step_by(n)
                .map(|x| sign * x)
                .collect();
            let Some(phase) = summit(&phases, &heights, |phase| {
                profile.at(phase, &mut place);
                sign * rates.state(&place)[variable]
            }) else {
                continue;
            };
            let index = phases.partition_point(|&known| known <= phase);
            profile.at(phase, &mut place);
            phases.insert(index, phase);
            states.splice(index * n..index * n, rates.state(&place).iter().copied());
        }
    }

    phases.push(1.0);
    states.extend_from_within(..n);
    let times = phases.iter().map(|phase| phase * period).collect();
    let mut cycle = Cycle::new(Time::Continuous, value, times, states);
    cycle.means = means;
    cycle
}

/// The phase at which a periodic function is highest, if that lies between its samples.
fn summit(phases: &[f64], heights: &[f64], mut height_at: impl FnMut(f64) -> f64) -> Option<f64> {
    let count = phases.len();
    let top = (0..count).max_by(|&a, &b| heights[a].total_cmp(&heights[b]))?;
    // The index is one turn too high, so that it has neighbours on both sides.
    let sample = |index: usize| {
        (
            phases[index % count] + (index / count) as f64,
            heights[index % count],
        )
    };
    let [mut before, mut best, mut after] =
        [count + top - 1, count + top, count + top + 1].map(sample);

    for _ in 0..REFINEMENTS {
        let rise = (best.1 - before.1) / (best.0 - before.0);
        let fall = (best.1 - after.1) / (after.0 - best.0);
        let phase = (before.0 + best.0 + (after.0 - before.0) * rise / (rise + fall)) / 2.0;
        if !phase.is_finite() || phase == best.0 {
            break;
        }
        let tried = (phase, height_at(phase));
        match (tried.1 > best.1, phase < best.0) {
            (true, true) => after = std::mem::replace(&mut best, tried),
            (true, false) => before = std::mem::replace(&mut best, tried),
            (false, true) => before = tried,
            (false, false) => after = tried,
        }
    }
    (best.1 > heights[top]).then(|| best.0 - best.0.floor())
}

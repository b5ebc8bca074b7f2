//! How fast small offsets from a cycle change, which can be far faster than the cycle itself.

use std::ops::Range;

use super::past::DelayedRates;
use crate::analyze::periodic::collocation::mesh::Profile;
use crate::analyze::periodic::cyclic::dot;

/// An interval resolves an offset if its rate times the length is at most this, for each degree of
/// the polynomials.
const REACH_PER_DEGREE: f64 = 0.6;
/// The places within an interval at which the rates are looked at.
const PLACES: [f64; 2] = [0.2, 0.8];

/// For one interval, into how many pieces it must be cut to resolve each kind of offset.
#[derive(Clone, Copy, Default)]
pub struct Pieces {
    /// A coordinate's growth and decay by itself.
    pub growth: f64,
    pub decay: f64,
    /// Any offset that does not decay.
    pub lasting: f64,
    /// The square of the cycle's own velocity, for comparison between intervals.
    pub speed: f64,
}

/// For the offsets in these coordinates.
pub fn survey(profile: Profile, rates: &mut DelayedRates, slots: &Range<usize>) -> Vec<Pieces> {
    let mesh = profile.mesh;
    let [mut place, mut velocity] = [(); 2].map(|()| vec![0.0; profile.n]);
    let mut all = vec![Pieces::default(); mesh.count()];
    for (interval, pieces) in all.iter_mut().enumerate() {
        let per_rate = mesh.length(interval) / (REACH_PER_DEGREE * mesh.basis.degree as f64);
        for within in PLACES {
            profile.combine(interval, &mesh.basis.values(within), &mut place);
            rates.linearize(mesh.phase(interval, within), &place, &mut velocity);
            pieces.speed += dot(&velocity, &velocity);
            for slot in slots.clone() {
                let own = per_rate * rates.by_place(slot)[slot];
                let coupling = per_rate * coupling(rates, slot, slots);
                pieces.growth = pieces.growth.max(own);
                pieces.decay = pieces.decay.max(-own);
                pieces.lasting = pieces.lasting.max(lasting_rate(own, coupling));
            }
        }
    }
    all
}

/// The size of all slopes of a coordinate's velocity, but for that by its own present value.
fn coupling(rates: &DelayedRates, slot: usize, slots: &Range<usize>) -> f64 {
    let size = |slopes: &[f64]| slopes[slots.clone()].iter().map(|x| x.abs()).sum::<f64>();
    let present = rates.by_place(slot);
    let past = rates.by_past(slot);
    let lagged: f64 = past.map(|(slope, by)| slope.abs() * size(by)).sum();
    size(present) - present[slot].abs() + lagged
}

/// A bound on the roots of `x' = own·x + coupling·x(t − τ)` that do not decay.
fn lasting_rate(own: f64, coupling: f64) -> f64 {
    if own > 0.0 {
        own + coupling
    } else {
        (coupling * coupling - own * own).max(0.0).sqrt()
    }
}

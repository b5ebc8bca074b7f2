//! The groups of coordinates that act on one another, and how fast offsets change within each.
//!
//! Between groups the action goes one way, so each has multipliers of its own. Taking them apart is
//! exact. Together, a canard's enormous growth would magnify rounding into a false action back from
//! a variable that only follows.

use crate::analyze::periodic::collocation::mesh::Profile;
use crate::analyze::periodic::collocation::rates::Rates;

/// A coordinate stands still if its speed stays below this share of the highest.
const STILL: f64 = 1e-5;

pub struct Block {
    /// In ascending order.
    pub slots: Vec<usize>,
    /// It drives the cycle, so one of its multipliers is the 1 of a shift in time.
    pub has_shift: bool,
    /// For each interval, the integral of its trace, and its fastest rate times the length.
    pub traces: Vec<f64>,
    pub reaches: Vec<f64>,
}

/// The Jacobian along a cycle, in brief.
pub struct Survey {
    count: usize,
    intervals: usize,
    /// By row and column: whether an entry is ever other than zero.
    is_coupled: Vec<bool>,
    /// By interval and coordinate: its part of the trace, and its reach.
    traces: Vec<f64>,
    reaches: Vec<f64>,
    /// Of each coordinate that is present.
    top_speeds: Vec<f64>,
}

impl Survey {
    pub fn new(profile: Profile, rates: &mut Rates, count: usize) -> Self {
        let Profile { mesh, n, .. } = profile;
        let mut survey = Self {
            count,
            intervals: mesh.count(),
            is_coupled: vec![false; count * count],
            traces: vec![0.0; mesh.count() * count],
            reaches: vec![0.0; mesh.count() * count],
            top_speeds: vec![0.0; n],
        };
        let mut place = vec![0.0; n];
        let mut velocity = vec![0.0; n];
        for interval in 0..mesh.count() {
            for (point, &weight) in mesh.basis.gauss.iter().zip(&mesh.basis.gauss_weights) {
                profile.combine(interval, &point.values, &mut place);
                rates.linearize(mesh.phase(interval, point.place), &place, &mut velocity);
                survey.add(rates, interval, mesh.length(interval), weight);
                for (top, speed) in survey.top_speeds.iter_mut().zip(&velocity) {
                    *top = top.max(speed.abs());
                }
            }
        }
        survey
    }

    fn add(&mut self, rates: &Rates, interval: usize, length: f64, weight: f64) {
        let present = self.top_speeds.len();
        for slot in 0..self.count {
            let (row, _) = rates.row(slot);
            let others = if slot < present {
                0..present
            } else {
                present..self.count
            };
            // Gershgorin's bound on the fastest rate, in a form that does not depend on the units.
            let mut rate = 0.0;
            for other in others {
                if row[other] != 0.0 {
                    self.is_coupled[slot * self.count + other] = true;
                    rate += (row[other] * rates.row(other).0[slot]).abs().sqrt();
                }
            }
            let own = interval * self.count + slot;
            self.traces[own] += weight * length * row[slot];
            self.reaches[own] = self.reaches[own].max(length * rate);
        }
    }

    /// If the cycle can be shifted in time, the block that moves and is driven by no other that moves
    /// has the shift.
    pub fn blocks(&self, can_shift: bool) -> Vec<Block> {
        let n = self.count;
        let closure = self.closure();
        let depends = |slot: usize, other: usize| closure[slot * n + other];
        let highest = self.top_speeds.iter().copied().fold(0.0, f64::max);
        let moving =
            (0..self.top_speeds.len()).filter(|&slot| self.top_speeds[slot] >= STILL * highest);
        let driver =
            moving.min_by_key(|&slot| (0..n).filter(|&other| depends(slot, other)).count());

        let mut blocks = Vec::new();
        for slot in 0..n {
            let slots: Vec<usize> = (0..n)
                .filter(|&other| depends(slot, other) && depends(other, slot))
                .collect();
            if slots[0] == slot {
                let has_shift = can_shift && driver.is_some_and(|driver| slots.contains(&driver));
                blocks.push(self.block(slots, has_shift));
            }
        }
        blocks
    }

    /// By row and column, whether one coordinate depends on another through any chain (Warshall).
    fn closure(&self) -> Vec<bool> {
        let n = self.count;
        let mut closure = self.is_coupled.clone();
        for via in 0..n {
            closure[via * n + via] = true;
            for slot in 0..n {
                if closure[slot * n + via] {
                    for other in 0..n {
                        closure[slot * n + other] |= closure[via * n + other];
                    }
                }
            }
        }
        closure
    }

    fn block(&self, slots: Vec<usize>, has_shift: bool) -> Block {
        let own = |interval: usize| slots.iter().map(move |slot| interval * self.count + slot);
        let trace = |interval: usize| own(interval).map(|index| self.traces[index]).sum();
        let reach = |interval: usize| {
            own(interval)
                .map(|index| self.reaches[index])
                .fold(0.0, f64::max)
        };
        Block {
            traces: (0..self.intervals).map(trace).collect(),
            reaches: (0..self.intervals).map(reach).collect(),
            slots,
            has_shift,
        }
    }
}

//! The leads that are still to be followed, in the order of what they matter.
//!
//! Beside a Shilnikov orbit a family flips without end, in ever narrower windows, and a chaotic
//! attractor holds endless unstable cycles. So a flip counts only if its doubled cycles can be seen.

use crate::analyze::continuation::cycles::lead::Lead;
use crate::analyze::continuation::{Bifurcation, Family, Setting};
use crate::analyze::cycle::Cycle;

/// The shortest stretch beside a flip that is worth its doubled cycles, as a share of the range: for
/// the first flip of a cascade, for the second, which leads to the third, and for any later one.
const VISIBLE: [f64; 3] = [1e-4, 2e-5, 3e-4];
/// A multiplier with a larger logarithm is outside the unit circle, and not the one that crosses it.
const OUTSIDE: f64 = 0.01;
/// With a larger logarithm no orbit stays near a cycle for even one turn.
const VERY_UNSTABLE: f64 = 3.0;

/// What a lead matters, the most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// It may lead to an attractor.
    Major,
    /// Its cycles begin unstable, or outside the range.
    Minor,
    Negligible,
}

#[derive(Clone)]
pub struct Entry {
    pub lead: Lead,
    pub weight: Weight,
    /// Those that lie behind its cycles.
    pub doublings: usize,
}

impl Entry {
    pub fn first(lead: Lead) -> Self {
        Self {
            doublings: usize::from(matches!(lead, Lead::Flip(_))),
            weight: Weight::Major,
            lead,
        }
    }

    /// For a lead that this one's family gives.
    pub fn next(&self, setting: &Setting, family: &Family, lead: Lead) -> Self {
        let least = if setting.asked.contains(lead.value()) {
            Weight::Major
        } else {
            Weight::Minor
        };
        let (weight, doublings) = match &lead {
            Lead::Flip(member) => (
                self.of_flip(setting, family, &member.cycle),
                self.doublings + 1,
            ),
            Lead::Crossing(member) if member.cycle.growth() > OUTSIDE => {
                (Weight::Minor, self.doublings)
            }
            // It may be the half of a doubled cycle.
            Lead::Rough(_) => (Weight::Major, self.doublings.saturating_sub(1)),
            Lead::Hopf(_)
            | Lead::Sighted(_)
            | Lead::Invasion(_)
            | Lead::Crossing(_)
            | Lead::Through(_) => (Weight::Major, self.doublings),
        };
        Self {
            lead,
            weight: weight.max(least),
            doublings,
        }
    }

    fn of_flip(&self, setting: &Setting, family: &Family, flip: &Cycle) -> Weight {
        let visible = VISIBLE[self.doublings.min(VISIBLE.len() - 1)];
        let is_narrow = room_beside(family, flip) < visible * setting.width_at(flip.value);
        if is_narrow || flip.growth() > VERY_UNSTABLE {
            Weight::Negligible
        } else if flip.growth() > OUTSIDE {
            Weight::Minor
        } else {
            Weight::Major
        }
    }
}

/// How far the parameter moves from a flip to the nearer of the bifurcations beside it.
fn room_beside(family: &Family, flip: &Cycle) -> f64 {
    let marked: Vec<(Bifurcation, &Cycle)> = family.marked().collect();
    let is_own =
        |&(kind, cycle): &(_, &Cycle)| kind == Bifurcation::Flip && cycle.value == flip.value;
    let Some(own) = marked.iter().position(is_own) else {
        return f64::INFINITY;
    };
    let beside = [own.wrapping_sub(1), own + 1].map(|index| marked.get(index));
    let distances = beside.into_iter().flatten();
    let distances = distances.map(|(_, cycle)| (cycle.value - flip.value).abs());
    distances.fold(f64::INFINITY, f64::min)
}

#[derive(Default)]
pub struct Agenda(Vec<Entry>);

impl Agenda {
    pub fn add(&mut self, entry: Entry) {
        self.0.push(entry);
    }

    /// The weightiest with the fewest doublings, if it has at least this weight.
    pub fn take(&mut self, least: Weight) -> Option<Entry> {
        let entries = self.0.iter().enumerate();
        let (index, best) = entries.min_by_key(|(_, entry)| (entry.weight, entry.doublings))?;
        (best.weight <= least).then(|| self.0.remove(index))
    }
}

//! A branch of equilibria or a family of cycles, cut where its stability changes.

use std::ops::Range;

use crate::analyze::continuation::{Branch, Ending, Family};

/// At a bifurcation, a multiplier whose logarithm is below this is the critical one, or stable.
const CRITICAL: f64 = 1e-3;

pub struct Stretch {
    pub is_stable: bool,
    /// The indices of its samples or cycles. The bifurcation at which two stretches meet belongs to
    /// both.
    pub members: Range<usize>,
    /// Those of its line, which goes on to the next stretch where no bifurcation joins them.
    pub line: Range<usize>,
}

pub fn of_branch(branch: &Branch) -> Vec<Stretch> {
    let samples = &branch.samples;
    let stability = |index: usize| Some(samples[index].is_stable);
    cut(samples.len(), stability, |_| false)
}

pub fn of_family(family: &Family) -> Vec<Stretch> {
    let cycles = &family.cycles;
    let may_bound_stability = |index: usize| {
        let mut multipliers = cycles[index].multipliers.iter();
        multipliers.all(|multiplier| multiplier.log_modulus < CRITICAL)
    };
    let stability = |index: usize| stability_in(family, index);
    cut(cycles.len(), stability, may_bound_stability)
}

/// `None` for a cycle at a bifurcation, as the first is if the family is born in one.
pub fn stability_in(family: &Family, index: usize) -> Option<bool> {
    let is_born_at = |side: usize, end: usize| {
        index == end && matches!(family.ends[side], Ending::Hopf | Ending::OnBranch)
    };
    let is_end = is_born_at(0, 0) || is_born_at(1, family.cycles.len() - 1);
    (family.marks[index].is_none() && !is_end).then(|| family.cycles[index].is_stable())
}

/// A step takes the stability of its start, or else of its end. One between two bifurcations is
/// stable only if it follows an unstable one, and both its ends `may_bound_stability`.
fn cut(
    count: usize,
    stability: impl Fn(usize) -> Option<bool>,
    may_bound_stability: impl Fn(usize) -> bool,
) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::new();
    for index in 0..count {
        let next = (index + 1).min(count - 1);
        let before = stretches.last().map(|last| last.is_stable);
        let is_stable = match (stability(index).or(stability(next)), before) {
            (Some(is_stable), _) => is_stable,
            (None, Some(before)) if next == index => before,
            (None, _) => {
                before != Some(true) && may_bound_stability(index) && may_bound_stability(next)
            }
        };

        if let Some(last) = stretches.last_mut() {
            last.line.end = index + 1;
            if last.is_stable == is_stable || stability(index).is_none() {
                last.members.end = index + 1;
            }
        }
        if before != Some(is_stable) {
            stretches.push(Stretch {
                is_stable,
                members: index..index + 1,
                line: index..index + 1,
            });
        }
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `s` is stable, `u` unstable, and `*` a bifurcation.
    fn cut_of(letters: &str) -> Vec<(bool, Range<usize>, Range<usize>)> {
        let stability = |index: usize| match &letters[index..=index] {
            "*" => None,
            letter => Some(letter == "s"),
        };
        let stretches = cut(letters.len(), stability, |_| true).into_iter();
        stretches
            .map(|it| (it.is_stable, it.members, it.line))
            .collect()
    }

    #[test]
    fn a_bifurcation_belongs_to_both_sides_and_an_unlocated_change_to_neither() {
        let joined = [(true, 0..4, 0..4), (false, 3..7, 3..7)];
        assert_eq!(cut_of("*ss*u*u"), joined);
        assert_eq!(cut_of("ssuu"), [(true, 0..2, 0..3), (false, 2..4, 2..4)]);
    }

    #[test]
    fn a_window_with_no_cycle_of_its_own_is_still_stable() {
        let window = [(false, 0..2, 0..2), (true, 1..3, 1..3), (false, 2..4, 2..4)];
        assert_eq!(cut_of("u**u"), window);
    }
}

//! Cuts a curve of long periods into its stretches at a saddle and those along a fold of equilibria.
//!
//! A homoclinic curve meets the fold at a tangent, and the saddle's slowest rate falls to zero in
//! proportion to the way that is left. That gives the point from which the fold lies on the cycle.

use super::track::{Mark, Track, between};
use crate::analyze::continuation::loci::{LocusEnd, Plane};
use crate::analyze::continuation::{Bifurcation, Ending};

/// With a lesser dwell a cycle is too short to tell a saddle from a fold.
pub const LEAST_DWELL: f64 = 8.0;

/// The stretches in order. Those at a saddle have the kind of the whole, unless that is `Snic`.
pub fn split(plane: &Plane, track: &Track) -> Vec<Track> {
    let (at_saddle, its_ending) = match track.kind {
        Bifurcation::Heteroclinic => (Bifurcation::Heteroclinic, Ending::Heteroclinic),
        _ => (Bifurcation::Homoclinic, Ending::Homoclinic),
    };
    let marks = &track.marks;
    let mut stretches = Vec::new();
    let mut begin = (0, None, track.ends[0].clone());
    let mut add = |kind, end: (usize, Option<Mark>), ends: [LocusEnd; 2]| {
        let [last, next] = ends;
        let (first, junction, origin) = std::mem::replace(&mut begin, (end.0, end.1.clone(), next));
        let own = marks[first..end.0.max(first)].iter().cloned();
        stretches.push(Track {
            kind,
            marks: junction.into_iter().chain(own).chain(end.1).collect(),
            ends: [origin, last],
        });
    };

    let [into_fold, out_of_fold] = [Ending::Snic, its_ending].map(LocusEnd::from);
    let mut last_kind = at_saddle;
    for run in runs_along_folds(marks) {
        if run.start > 0 {
            let (passed, junction) = junction(
                plane,
                marks[..run.start].iter().rev(),
                marks[run.clone()].iter(),
            );
            add(
                at_saddle,
                (run.start + passed, Some(junction)),
                [into_fold.clone(), out_of_fold.clone()],
            );
        }
        if run.end < marks.len() {
            let (passed, junction) = junction(
                plane,
                marks[run.end..].iter(),
                marks[run.clone()].iter().rev(),
            );
            add(
                Bifurcation::Snic,
                (run.end - passed, Some(junction)),
                [out_of_fold.clone(), into_fold.clone()],
            );
        } else {
            last_kind = Bifurcation::Snic;
        }
    }
    add(
        last_kind,
        (marks.len(), None),
        [track.ends[1].clone(), into_fold],
    );
    // A junction may fall on an end of the whole.
    stretches.retain(|stretch| stretch.marks.len() > 1);
    if let Some(first) = stretches.first_mut() {
        first.ends[0] = track.ends[0].clone();
    }
    if let Some(last) = stretches.last_mut() {
        last.ends[1] = track.ends[1].clone();
    }
    stretches
}

/// Each has a mark without any saddle, and none that dwells at one.
fn runs_along_folds(marks: &[Mark]) -> Vec<std::ops::Range<usize>> {
    let dwells = |mark: &Mark| mark.dwell() >= LEAST_DWELL;
    let mut runs = Vec::new();
    let mut start = 0;
    for run in marks.chunk_by(|a, b| dwells(a) == dwells(b)) {
        if run.iter().any(|mark| mark.saddle.is_none()) {
            runs.push(start..start + run.len());
        }
        start += run.len();
    }
    runs
}

/// The mark at which the rate vanishes, and how many of those `ahead` come before it. Both lists
/// start from where they meet, and neither is empty.
fn junction<'a>(
    plane: &Plane,
    behind: impl Iterator<Item = &'a Mark>,
    ahead: impl Iterator<Item = &'a Mark>,
) -> (usize, Mark) {
    let behind: Vec<&Mark> = behind.take(2).collect();
    let rate = |mark: &Mark| mark.dwell() / mark.period;
    let mut left = match behind[..] {
        [last, earlier] if rate(earlier) > rate(last) => {
            plane.distance(last.place, earlier.place) * rate(last) / (rate(earlier) - rate(last))
        }
        _ => 0.0,
    };

    let mut from = behind[0];
    let mut passed = 0;
    for to in ahead {
        let chord = plane.distance(from.place, to.place);
        if left < chord {
            let place = between(from.place, to.place, left / chord);
            return (
                passed,
                Mark {
                    place,
                    ..to.clone()
                },
            );
        }
        left -= chord;
        from = to;
        passed += 1;
    }
    (passed, from.clone())
}

//! Curves that coincide in the plane. In a model with a symmetry, an equilibrium and its mirror image
//! have their bifurcations at the same parameters.

use crate::analyze::Point;
use crate::analyze::continuation::Ending;
use crate::analyze::continuation::loci::{Locus, LocusEnd, LocusSample, Plane};

/// Two ends are one within this share of the box. Distinct curves that run close together differ
/// by more.
const SAME_END: f64 = 1e-6;
/// A curve keeps within this share of the box from the chords between its samples.
const CHORD_SLACK: f64 = 1e-3;

pub fn coincide(plane: &Plane, a: &Locus, b: &Locus) -> bool {
    let is_same = |from: Point, to: Point| plane.distance(from, to) < SAME_END;
    let [(_, first), (_, last)] = a.placed_ends();
    let [(_, start), (_, end)] = b.placed_ends();
    let have_same_ends = (is_same(first, start) && is_same(last, end))
        || (is_same(first, end) && is_same(last, start))
        || (is_closed(a) && is_closed(b));
    a.kind == b.kind && have_same_ends && covers(plane, &a.samples, &b.samples)
}

/// A curve that passes through a symmetric state goes back the way it came, as its own mirror image.
/// `turns` are the samples at which it turns back in the plane.
pub fn without_way_back(plane: &Plane, locus: Locus, turns: &[usize]) -> Locus {
    let [(first_end, first), (_, last)] = locus.placed_ends();
    let on_branch = LocusEnd::from(Ending::OnBranch);
    let (kept, first_end) = match *turns {
        [one, other] if is_closed(&locus) => (one..=other, on_branch.clone()),
        [turn] if plane.distance(first, last) < SAME_END => (0..=turn, first_end.clone()),
        _ => return locus,
    };
    let samples = &locus.samples[kept];
    if !covers(plane, samples, &locus.samples) {
        return locus;
    }
    Locus {
        kind: locus.kind,
        samples: samples.to_vec(),
        ends: [first_end, on_branch],
    }
}

fn is_closed(locus: &Locus) -> bool {
    locus.ends[0] == Ending::Closed.into()
}

fn covers(plane: &Plane, line: &[LocusSample], samples: &[LocusSample]) -> bool {
    let is_on_line = |sample: &LocusSample| plane.distance_to(line, sample.place) < CHORD_SLACK;
    samples.iter().all(is_on_line)
}

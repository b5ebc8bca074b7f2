//! Cuts a branch to the parameter's range and to the variables' bounds, so that each part ends
//! exactly on an edge.

use super::curve::EquilibriumCurve;
use super::{Branch, BranchSample};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::Ending;
use crate::analyze::continuation::path::{self, Curve};
use crate::solve::bracket_root;

/// A sample this near to an edge is on it, as a share of the variable's scale and of the range.
const STATE_SLACK: f64 = 1e-7;
const VALUE_SLACK: f64 = 1e-9;
/// The error in a sample on an edge, as a share of the step.
const TOLERANCE: f64 = 1e-10;
/// A point further from the chord than this share of its length is on another branch.
const LARGEST_BULGE: f64 = 0.1;

/// One end of the range of one unknown.
#[derive(Clone, Copy)]
struct Edge {
    unknown: usize,
    level: f64,
    /// 1 if larger values are outside, and -1 if smaller ones are.
    outward: f64,
}

/// The parts of a branch that lie within. One that leaves and comes back is two.
pub fn parts(curve: &mut EquilibriumCurve, branch: Branch) -> Vec<Branch> {
    let ranges = curve.bounds.iter().copied();
    let ranges: Vec<_> = ranges.chain([curve.setting.asked.range()]).collect();
    let mut parts = vec![branch];
    for (unknown, (low, high)) in ranges.into_iter().enumerate().rev() {
        for (level, outward) in [(low, -1.0), (high, 1.0)] {
            let edge = Edge {
                unknown,
                level,
                outward,
            };
            let cut = |part: Branch| edge.cut(curve, part);
            parts = parts.into_iter().flat_map(cut).collect();
        }
    }
    parts
}

impl Edge {
    fn cut(self, curve: &mut EquilibriumCurve, mut branch: Branch) -> Vec<Branch> {
        if branch
            .samples
            .iter()
            .all(|sample| self.excess(sample) <= 0.0)
        {
            return vec![branch];
        }
        for sample in &mut branch.samples {
            if self.excess(sample).abs() <= self.slack(curve, sample) {
                self.put_on(sample);
            }
        }
        self.open_outside(&mut branch);
        let samples = self.with_crossings(curve, branch.samples);

        let is_inside = |sample: &BranchSample| self.excess(sample) <= 0.0;
        let mut parts = Vec::new();
        let mut passed = 0;
        for run in samples.chunk_by(|a, b| is_inside(a) == is_inside(b)) {
            let is_own = [passed == 0, passed + run.len() == samples.len()];
            passed += run.len();
            let end = |side: usize| {
                if is_own[side] {
                    branch.ends[side].clone()
                } else {
                    self.ending(&run[0])
                }
            };
            let kept = without_doubled_ends(run);
            if is_inside(&run[0]) && kept.len() > 1 {
                parts.push(Branch {
                    samples: kept.to_vec(),
                    ends: [end(0), end(1)],
                });
            }
        }
        parts
    }

    /// Makes a closed branch begin beyond the edge, so that no part is cut in two at its start.
    fn open_outside(self, branch: &mut Branch) {
        let samples = &mut branch.samples;
        if branch.ends[0] == Ending::Closed
            && let Some(outside) = samples.iter().position(|sample| self.excess(sample) > 0.0)
        {
            samples.pop();
            samples.rotate_left(outside);
            samples.push(samples[0].clone());
        }
    }

    fn with_crossings(
        self,
        curve: &mut EquilibriumCurve,
        samples: Vec<BranchSample>,
    ) -> Vec<BranchSample> {
        let mut all: Vec<BranchSample> = Vec::with_capacity(samples.len() + 2);
        for sample in samples {
            if let Some(last) = all.last()
                && self.excess(last) * self.excess(&sample) < 0.0
            {
                all.push(self.crossing(curve, last, &sample));
            }
            all.push(sample);
        }
        all
    }

    /// The sample on the edge, between two on either side of it.
    fn crossing(
        self,
        curve: &mut EquilibriumCurve,
        from: &BranchSample,
        to: &BranchSample,
    ) -> BranchSample {
        let start = from.point();
        let chord = to.point() - &start;
        let scales = curve.scales(&start);
        let length = |vector: &Vector| vector.component_div(&scales).norm();
        let is_stable = if self.excess(from) < 0.0 {
            from.is_stable
        } else {
            to.is_stable
        };
        let mut point_at = |share: f64| {
            let guess = &start + &chord * share;
            match path::correct(curve, &guess, &chord) {
                Ok(found) if length(&(&found.point - &guess)) < LARGEST_BULGE * length(&chord) => {
                    found.point
                }
                _ => guess,
            }
        };

        let [near, far] = [(0.0, self.excess(from)), (1.0, self.excess(to))];
        let excess_at = |share: f64| self.outward * (point_at(share)[self.unknown] - self.level);
        let (share, _) = bracket_root(excess_at, near, far, TOLERANCE);
        let mut point = point_at(share);
        point[self.unknown] = self.level;
        let roots = curve.spectrum(&point).unwrap_or_default();
        BranchSample::at(&point, is_stable, &roots)
    }

    /// Positive outside.
    fn excess(self, sample: &BranchSample) -> f64 {
        let coordinate = sample.state.get(self.unknown).unwrap_or(&sample.value);
        self.outward * (coordinate - self.level)
    }

    fn slack(self, curve: &EquilibriumCurve, sample: &BranchSample) -> f64 {
        if self.unknown < sample.state.len() {
            STATE_SLACK * curve.scales(&sample.point())[self.unknown]
        } else {
            VALUE_SLACK * curve.setting.asked.width_at(sample.value)
        }
    }

    fn put_on(self, sample: &mut BranchSample) {
        let coordinate = sample.state.get_mut(self.unknown);
        *coordinate.unwrap_or(&mut sample.value) = self.level;
    }

    fn ending(self, sample: &BranchSample) -> Ending {
        if self.unknown < sample.state.len() {
            Ending::OutOfRange
        } else {
            Ending::Edge
        }
    }
}

/// A change of stability on the edge is given once for each side, and only the inner one is kept.
fn without_doubled_ends(mut samples: &[BranchSample]) -> &[BranchSample] {
    let is_same = |a: &BranchSample, b: &BranchSample| a.value == b.value && a.state == b.state;
    while let [first, second, ..] = samples
        && is_same(first, second)
    {
        samples = &samples[1..];
    }
    while let [.., before, last] = samples
        && is_same(before, last)
    {
        samples = &samples[..samples.len() - 1];
    }
    samples
}

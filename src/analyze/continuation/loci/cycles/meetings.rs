//! The points of codimension two within one step: cusps, strong resonances, and further multipliers
//! on the unit circle. Another curve runs through most of them.

use super::seed::{Origin, Seed};
use super::station::{Precision, Station, Step};
use super::track::{Mark, between};
use super::walk::Walk;
use crate::analyze::continuation::loci::{Codim2, Codim2Point, LocusEnd};
use crate::analyze::continuation::{Bifurcation, Ending};
use crate::analyze::cycle::Multiplier;
use crate::solve::bracket_root;

/// The error in a located point, as a share of the step.
const TOLERANCE: f64 = 1e-5;
/// There a test must be below this share of its change over the step. If not, it has jumped.
const CROSSED: f64 = 0.01;
const MOST_TRIALS: usize = 12;
/// A curve that starts this near to a resonance starts at it.
const AT_RESONANCE: f64 = 1e-5;
/// The surface of cycles folds where its area in the box is less than this share of that a step away.
const FOLDED: f64 = 0.05;

/// A station within a step, with its length.
type Located = (f64, Station);

impl Walk<'_> {
    /// Adds the marks, points and seeds within a step, and tells whether the curve ends there.
    /// `mark` is that at the step's end.
    pub fn add_meetings(&mut self, from: &Station, step: &Step, mark: &Mark) -> Option<LocusEnd> {
        if self.kind.is_connection() {
            return None;
        }
        let [before, after] = [from, &step.to].map(Station::heading);
        let turns_back = before[0] * after[0] + before[1] * after[1] < 0.0;
        if turns_back && self.retraces(from, step) {
            return Some(Ending::OnBranch.into());
        }
        // Cycles beside a curve say too little of the points on it.
        if from.condition.level() != 0.0 {
            return None;
        }

        let mut found = Vec::new();
        if turns_back && self.kind == Bifurcation::CycleFold {
            found.extend(self.cusp(from, step));
        }
        found.extend(self.resonances(from, step));
        let end = self.last_resonance(from, step, mark);
        if end.is_none() {
            found.extend(self.second_crossing(from, step));
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, station) in found {
            self.marks.push(self.mark(&station));
        }
        let (kind, last) = end?;
        self.marks.extend(last);
        Some(LocusEnd::At(kind))
    }

    /// Whether a curve that turns back has gone through a cycle with more symmetry, and come out on
    /// the twins of its own cycles. At a cusp the cycles go on changing the same way.
    fn retraces(&mut self, from: &Station, step: &Step) -> bool {
        /// As a share of the step.
        const SHORT: f64 = 0.01;

        let trend = |station: &Station| {
            let solution = &station.solution;
            let ahead = &solution.point + &solution.directions[0] * (SHORT * step.length);
            let ahead = Mark::new(
                self.plane,
                station.place,
                &solution.equations.turn(&ahead).ok()?,
            );
            let here = Mark::new(self.plane, station.place, &station.cycle);
            Some(here.offset(self.plane, self.kind, &ahead))
        };
        let (Some(before), Some(after)) = (trend(from), trend(&step.to)) else {
            return false;
        };
        if before.dot(&after) >= 0.0 {
            return false;
        }

        // The place is a parabola in the length, with its vertex at the end.
        let axis = from.main_axis();
        let velocity = from.velocity();
        let length = step.length * velocity[axis] / (velocity[axis] - step.to.velocity()[axis]);
        let place = [0, 1].map(|axis| from.place[axis] + velocity[axis] * length / 2.0);
        if self.plane.contains(place) {
            self.end_at(place);
        }
        true
    }

    fn cusp(&mut self, from: &Station, step: &Step) -> Option<Located> {
        /// Where the test is flatter, as on tiny cycles, its error can turn the heading.
        const LEAST_SLOPE: f64 = 1e-4;

        if from.slope < LEAST_SLOPE {
            return None;
        }
        let onward = from.heading();
        let speed = |station: &Station| {
            let heading = station.heading();
            heading[0] * onward[0] + heading[1] * onward[1]
        };
        let located = self.locate(from, step, speed)?;
        self.add_point(Codim2::CycleCusp, &located.1);
        Some(located)
    }

    /// Those through which a Neimark–Sacker curve goes on.
    fn resonances(&mut self, from: &Station, step: &Step) -> Vec<Located> {
        let mut found = Vec::new();
        for (kind, cosine) in [(Codim2::Resonance3, -0.5), (Codim2::Resonance4, 0.0)] {
            if let Some(located) = self.locate(from, step, |station| cosine_of(station) - cosine) {
                self.add_point(kind, &located.1);
                found.push(located);
            }
        }
        found
    }

    /// That at which the pair turns real, beyond which the cycle would be a neutral saddle. It has no
    /// mark of its own if the step starts there.
    fn last_resonance(
        &mut self,
        from: &Station,
        step: &Step,
        mark: &Mark,
    ) -> Option<(Codim2, Option<Mark>)> {
        let [before, after] = [from.condition.cosine()?, mark.cosine?];
        if after.abs() < 1.0 {
            return None;
        }
        let root = after.signum();
        let kind = if root > 0.0 {
            Codim2::Resonance1
        } else {
            Codim2::Resonance2
        };
        if (before - root).abs() < AT_RESONANCE || before.abs() > 1.0 {
            return Some((kind, None));
        }

        let Some((_, station)) = self.locate(from, step, |station| cosine_of(station) - root)
        else {
            let place = between(from.place, mark.place, (root - before) / (after - before));
            return Some((
                kind,
                Some(Mark {
                    place,
                    ..mark.clone()
                }),
            ));
        };
        self.add_point(kind, &station);
        let other = kind_of(&Multiplier::new(root.into()), &station, from, step);
        self.add_seed(other, &station);
        Some((kind, Some(self.mark(&station))))
    }

    /// Where one of the other multipliers crosses the unit circle.
    fn second_crossing(&mut self, from: &Station, step: &Step) -> Option<Located> {
        let others = |station: &Station| station.condition.others(&station.cycle);
        let outside =
            |station: &Station| others(station).partition_point(|other| other.log_modulus > 0.0);
        let rank = outside(from).min(outside(&step.to));
        let growth = |station: &Station| {
            others(station)
                .get(rank)
                .map_or(f64::NAN, |other| other.log_modulus)
        };
        let change = (growth(from) - growth(&step.to)).abs();
        if change < from.cycle.multiplier_error / CROSSED {
            return None;
        }

        let located = self.locate(from, step, growth)?;
        let station = &located.1;
        let other = kind_of(others(station).get(rank)?, station, from, step);
        if let Some(kind) = meeting_of(self.kind, other) {
            self.add_point(kind, station);
        }
        match (self.kind, other) {
            (Bifurcation::CycleFold, Bifurcation::CycleFold)
            | (Bifurcation::Flip, Bifurcation::Flip) => {
                self.add_seed(Bifurcation::NeimarkSacker, station);
            }
            // A seed could not tell its own multipliers from this curve's.
            _ if other == self.kind => {}
            _ => self.add_seed(other, station),
        }
        Some(located)
    }

    /// The station at which a test is zero, if that changes its sign within the step.
    fn locate(
        &self,
        from: &Station,
        step: &Step,
        test: impl Fn(&Station) -> f64,
    ) -> Option<Located> {
        let [near, far] = [(0.0, test(from)), (step.length, test(&step.to))];
        let has_crossed = near.1 * far.1 < 0.0 && step.length > 0.0;
        if !has_crossed {
            return None;
        }
        let change = (far.1 - near.1).abs();
        let mut best: Option<(f64, Located)> = None;
        let mut trials = 0;
        // A zero ends the search without further solving.
        let test_at = |length: f64| {
            trials += 1;
            if trials > MOST_TRIALS
                || best
                    .as_ref()
                    .is_some_and(|best| best.0 < TOLERANCE * change)
            {
                return 0.0;
            }
            self.budget.spend(2 * from.size());
            let Ok(Step { to, .. }) = from.step(length, Precision::Sharp) else {
                trials = MOST_TRIALS;
                return 0.0;
            };
            let value = test(&to);
            if best.as_ref().is_none_or(|best| value.abs() < best.0) {
                best = Some((value.abs(), (length, to)));
            }
            value
        };
        bracket_root(test_at, near, far, TOLERANCE * step.length);
        let (miss, located) = best?;
        (miss < CROSSED * change && self.plane.contains(located.1.place)).then_some(located)
    }

    fn add_point(&mut self, kind: Codim2, station: &Station) {
        let mark = self.mark(station);
        self.points.push(Codim2Point {
            kind,
            place: mark.place,
            frequencies: mark.frequency().into_iter().collect(),
            period: Some(mark.period),
            state: mark.state,
        });
    }

    fn add_seed(&mut self, kind: Bifurcation, station: &Station) {
        self.seeds.push(Seed {
            kind,
            place: station.place,
            cycle: station.cycle.clone(),
            origin: Origin::Curve(station.solution.clone()),
        });
    }
}

fn cosine_of(station: &Station) -> f64 {
    station.condition.cosine().unwrap_or(f64::NAN)
}

/// The bifurcation that a multiplier on the unit circle makes, at a station within a step.
fn kind_of(multiplier: &Multiplier, station: &Station, from: &Station, step: &Step) -> Bifurcation {
    /// A lesser area is that along a curve of folds, which is zero but for its error.
    const NO_AREA: f64 = 1e-6;

    let around = from.projected_area().max(step.to.projected_area());
    let is_folded = station.projected_area() < (FOLDED * around).max(NO_AREA);
    if multiplier.value.im != 0.0 {
        Bifurcation::NeimarkSacker
    } else if multiplier.value.re < 0.0 {
        Bifurcation::Flip
    } else if is_folded && !multiplier.is_transverse {
        Bifurcation::CycleFold
    } else {
        Bifurcation::CycleBranch
    }
}

/// The name of the point at which one cycle has both bifurcations.
fn meeting_of(own: Bifurcation, other: Bifurcation) -> Option<Codim2> {
    use Bifurcation::{CycleFold, Flip, NeimarkSacker};

    match (own, other) {
        (CycleFold, CycleFold) => Some(Codim2::Resonance1),
        (Flip, Flip) => Some(Codim2::Resonance2),
        (NeimarkSacker, NeimarkSacker) => Some(Codim2::DoubleNeimarkSacker),
        (CycleFold, Flip) | (Flip, CycleFold) => Some(Codim2::FoldFlip),
        (CycleFold, NeimarkSacker) | (NeimarkSacker, CycleFold) => Some(Codim2::FoldNeimarkSacker),
        (Flip, NeimarkSacker) | (NeimarkSacker, Flip) => Some(Codim2::FlipNeimarkSacker),
        _ => None,
    }
}

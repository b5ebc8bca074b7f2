//! What a picture knows of the long run. The sentence and every view take it from here, so they cannot disagree.

use std::cell::Cell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::context::{Context, Latest};
use crate::analyze::attractors::{self, Census};
use crate::analyze::continuation::explosion::{self, Explosion};
use crate::analyze::continuation::{Crossings, Family};
use crate::analyze::cycle::Cycle;
use crate::analyze::fate::{self, Verdict};
use crate::analyze::{Point, width};
use crate::scene::Plot;

const FAMILY_SIZE: usize = 14;
const STAGE_TIME: Duration = Duration::from_millis(50);
/// With more variables than this the window does not look for other attractors.
const MOST_VARIABLES: usize = 12;

/// The search for an explosion, as far as it has come.
#[derive(Default)]
pub struct Search {
    pub family: Vec<Point>,
    /// The explosion or why there is none, once the search has ended.
    pub outcome: Option<Result<Explosion, String>>,
}

/// The cycles at the present values.
#[derive(Default)]
pub struct Cycles {
    pub isolated: Vec<Arc<Cycle>>,
    /// A parameter, and the family of cycles that it cannot tell apart at its present value.
    pub unresolved: Option<(usize, Vec<Cycle>)>,
    pub is_stale: bool,
}

pub fn points(cycle: &Cycle, [x, y]: [usize; 2]) -> Vec<Point> {
    cycle.states().map(|state| [state[x], state[y]]).collect()
}

/// A few of the cycles as one line, by even steps of area: steps of amplitude would skip the heads of canards.
pub fn outlines(cycles: &[Cycle], axes: [usize; 2]) -> Vec<Point> {
    let size = |cycle: &Cycle| {
        let points = points(cycle, axes);
        points
            .windows(2)
            .map(|pair| pair[0][0] * pair[1][1] - pair[1][0] * pair[0][1])
            .sum::<f64>()
            .abs()
            .sqrt()
    };
    let sizes: Vec<f64> = cycles.iter().map(size).collect();
    let stride = sizes.iter().copied().fold(0.0, f64::max) / FAMILY_SIZE as f64 * (1.0 - 1e-9);
    let mut members: Vec<usize> = (1..=FAMILY_SIZE)
        .filter_map(|step| sizes.iter().position(|&size| size >= stride * step as f64))
        .collect();
    members.dedup();
    members
        .into_iter()
        .flat_map(|index| {
            points(&cycles[index], axes)
                .into_iter()
                .chain([[f64::NAN; 2]])
        })
        .collect()
}

impl Context<'_> {
    /// Where the scene's own orbit ends.
    pub fn verdict(&self) -> Latest<Verdict> {
        let (span, until) = (self.horizon - self.scene.from, self.horizon);
        let key = (self.problem.fingerprint(), span.to_bits(), until.to_bits());
        self.slow("fate", key, &self.problem, move |problem, _| {
            fate::of_plotted(&problem, span, until)
        })
    }

    pub fn census(&self) -> Latest<Census> {
        if self.model().dimension() > MOST_VARIABLES {
            return Latest {
                value: None,
                fault: None,
                is_stale: false,
                progress: None,
            };
        }
        let span = self.horizon - self.scene.from;
        let further = self.scene.further_starts(&self.problem).unwrap_or_default();
        let key = (
            self.problem.fingerprint(),
            span.to_bits(),
            further
                .iter()
                .map(|other| other.fingerprint())
                .collect::<Vec<_>>(),
        );
        let starts: Vec<Vec<f64>> = further.iter().map(|other| other.start().to_vec()).collect();
        self.slow("census", key, &self.problem, move |problem, _| {
            attractors::census(&problem, span, &starts)
        })
    }

    /// The census, with what the diagram and the basins on show have found besides.
    pub fn attractors(&self, census: &Census) -> Census {
        let mut census = census.clone();
        for cycle in self
            .cycles()
            .isolated
            .into_iter()
            .filter(|cycle| cycle.is_stable())
        {
            let mut known = census
                .attractors
                .iter()
                .filter_map(|attractor| attractor.cycle.as_ref());
            if !known.any(|known| known.resembles(&cycle, &census.sizes)) {
                census.add(&as_verdict(cycle));
            }
        }
        self.in_basins
            .borrow()
            .iter()
            .for_each(|attractor| census.add(attractor));
        census
    }

    pub fn explosion(&self, param: usize) -> Latest<Search> {
        let scale = self.scene.full_scale(&self.problem, param);
        self.slow(
            ("explosion", param),
            (self.params_key(&[param]), scale),
            &self.problem,
            move |problem, publish| {
                let due = Cell::new(Instant::now() + STAGE_TIME);
                let watch = |cycles: &[Cycle]| {
                    if Instant::now() >= due.get() {
                        publish(
                            Search {
                                family: outlines(cycles, [0, 1]),
                                outcome: None,
                            },
                            0.3,
                        );
                        due.set(Instant::now() + STAGE_TIME);
                    }
                };
                let outcome = explosion::search(&problem, param, scale, &watch)?;
                let family = outcome
                    .as_ref()
                    .map_or(Vec::new(), |found| outlines(found.cycles(), [0, 1]));
                Ok(Search {
                    family,
                    outcome: Some(outcome),
                })
            },
        )
    }

    /// From the families of a diagram or an explosion in the scene, which have the unstable ones, and from the census.
    pub fn cycles(&self) -> Cycles {
        let mut cycles = Cycles::default();
        if !self.model().is_plain_flow() {
            return cycles;
        }
        let mut has_families = false;
        let mut found: Vec<Arc<Cycle>> = Vec::new();
        for (param, crossings) in self.views.iter().filter_map(|view| self.crossings(view)) {
            has_families = true;
            if !crossings.unresolved.is_empty() {
                cycles.unresolved = Some((param, crossings.unresolved.clone()));
            }
            found.extend(crossings.cycles.iter().cloned().map(Arc::new));
        }
        let latest = self.census();
        // Inside an explosion, whatever cycle an orbit finds is one of the family.
        if let Some(census) = latest
            .value
            .filter(|_| cycles.unresolved.is_none() && !(has_families && latest.is_stale))
        {
            cycles.is_stale = latest.is_stale;
            found.extend(
                census
                    .attractors
                    .iter()
                    .filter_map(|attractor| attractor.cycle.clone()),
            );
            found.extend(census.repellers.iter().cloned());
        }
        let sizes: Vec<f64> = self
            .search_ranges()
            .iter()
            .map(|&range| width(range))
            .collect();
        for cycle in found {
            let is_same = |known: &Arc<Cycle>| {
                known.is_stable() == cycle.is_stable() && known.resembles(&cycle, &sizes)
            };
            if !cycles.isolated.iter().any(is_same) {
                cycles.isolated.push(cycle);
            }
        }
        cycles
    }

    /// The parameter of a view that has followed families of cycles to their ends, and their cycles at its value.
    fn crossings(&self, view: &crate::scene::View) -> Option<(usize, Arc<Crossings>)> {
        let (Plot::Branches { param } | Plot::Explosion { param, .. }) = &view.plot else {
            return None;
        };
        let param = self
            .model()
            .quantity(param)
            .filter(|_| view.suits(self.model()))?;
        let (value, scale) = (
            self.problem.values()[param],
            self.scene.full_scale(&self.problem, param),
        );
        let cross = |families: &[Family]| {
            let key = (
                "cycles",
                self.params_key(&[]),
                param,
                scale,
                view.plot.name(),
                format!("{:?}", view.x.range),
            );
            self.memo(key, || {
                let mut all = Crossings::default();
                for crossings in families.iter().map(|family| family.at(value)) {
                    all.cycles.extend(crossings.cycles);
                    all.unresolved.extend(crossings.unresolved);
                }
                all
            })
        };
        if matches!(view.plot, Plot::Branches { .. }) {
            let latest = self.diagram(param, view);
            let diagram = latest
                .current()
                .filter(|_| latest.progress.is_none() && scale.contains(value))?;
            return Some((param, cross(&diagram.families)));
        }
        let latest = self.explosion(param);
        let found = latest.current()?.outcome.as_ref()?.as_ref().ok()?;
        Some((param, cross(std::slice::from_ref(&found.family))))
    }
}

fn as_verdict(cycle: Arc<Cycle>) -> Verdict {
    let probe = cycle
        .ranges
        .iter()
        .position(|&range| width(range) > 0.0)
        .unwrap_or(0);
    Verdict::of_cycle(cycle, probe)
}

//! The paths that have been followed, and the diagram that they make.

use super::curve::EquilibriumCurve;
use super::stability::Survey;
use super::{add_caveat, crossing, ends, roots, seeds, state_of, value_of, watch, within};
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::continuation::path::{self, Curve, Path, PathPoint};
use crate::analyze::continuation::{Caveat, Diagram, Publish, Seeded};
use crate::analyze::{Outcome, Range};

const MOST_BRANCHES: usize = 60;
/// Beside this many ends the equilibria are searched for again…
const MOST_CORNERS: usize = 6;
/// …at this share of the parameter's range on either side.
const BESIDE_CORNER: f64 = 1e-5;

pub struct Tracing<'a> {
    curve: EquilibriumCurve<'a>,
    diagram: Diagram,
    publish: Publish<'a>,
    paths: Vec<Path>,
    /// A start was left alone, for the limit on branches.
    is_full: bool,
}

impl<'a> Tracing<'a> {
    /// `ranges` are the diagram's.
    pub fn new(curve: EquilibriumCurve<'a>, ranges: Vec<Range>, publish: Publish<'a>) -> Self {
        Self {
            curve,
            diagram: Diagram {
                ranges,
                ..Diagram::default()
            },
            publish,
            paths: Vec::new(),
            is_full: false,
        }
    }

    /// Adds the branches through these points, and all that cross them.
    pub fn add_all<'b>(&mut self, points: impl Iterator<Item = &'b Vector>) -> Outcome<()> {
        let mut surveyed = self.paths.len();
        self.add_paths(points)?;
        self.add_paths_past_corners(surveyed)?;
        while surveyed < self.paths.len() {
            let crossings = self.add_branches(surveyed)?;
            surveyed = self.paths.len();
            for crossing in &crossings {
                self.switch_at(crossing)?;
            }
        }
        Ok(())
    }

    /// Adds the branch on which the user's seed with this index has come to rest, and says so.
    pub fn add_given(&mut self, index: usize, point: &Vector) -> Outcome<()> {
        let was_known = self.paths_through(point) > 0;
        self.add_all([point].into_iter())?;
        let seeded = if was_known {
            Seeded::Known
        } else if self.paths_through(point) > 0 {
            Seeded::New
        } else {
            Seeded::Nowhere(Caveat::SeedLeadsNowhere {
                at: self.curve.setting.named(value_of(point)),
                fate: "comes to rest where the equilibria cannot be followed",
            })
        };
        self.diagram.seeded.push((index, seeded));
        Ok(())
    }

    pub fn finish(mut self) -> Diagram {
        let folds = ends::folds(&mut self.curve, &self.paths);
        self.diagram.points.extend(folds);
        ends::account_for(&self.curve, &mut self.diagram);
        if self.is_full {
            let limit = MOST_BRANCHES;
            self.diagram.caveats.push(Caveat::TooManyBranches { limit });
        }
        self.diagram
    }

    /// Follows the branch through each point that is on none yet.
    fn add_paths<'b>(&mut self, points: impl Iterator<Item = &'b Vector>) -> Outcome<()> {
        for point in points {
            if self.is_full || self.paths_through(point) > 0 {
                continue;
            }
            let along_param = unit(point.len(), point.len() - 1);
            if let Ok(start) = path::correct(&mut self.curve, point, &along_param) {
                self.follow(&start)?;
            }
        }
        Ok(())
    }

    fn paths_through(&self, point: &Vector) -> usize {
        let passes = |path: &&Path| path.passes_through(&self.curve, point);
        self.paths.iter().filter(passes).count()
    }

    fn follow(&mut self, start: &PathPoint) -> Outcome<()> {
        self.is_full = self.paths.len() == MOST_BRANCHES;
        if !self.is_full {
            let cancel = &self.curve.setting.problem.cancel;
            self.paths
                .push(path::follow(&mut self.curve, start, cancel)?);
        }
        Ok(())
    }

    /// Past a corner a branch may go on in another direction, and be too short to have had a seed.
    fn add_paths_past_corners(&mut self, first: usize) -> Outcome<()> {
        let setting = self.curve.setting;
        let mut points = Vec::new();
        let ends = ends::loose(&mut self.curve, &self.paths[first..]);
        for end in ends.iter().take(MOST_CORNERS) {
            let corner = value_of(end.point);
            for share in [-BESIDE_CORNER, BESIDE_CORNER] {
                let value = corner + share * setting.width_at(corner);
                points.extend(seeds::equilibria_at(
                    setting,
                    &mut self.curve.steady,
                    value,
                )?);
            }
        }
        self.add_paths(points.iter())
    }

    /// Adds the paths from `first` on to the diagram, and returns the points where others cross.
    fn add_branches(&mut self, first: usize) -> Outcome<Vec<PathPoint>> {
        // A branch that stands still, such as extinction, locates a crossing best.
        let moves = |path: &Path| state_of(&path.first().point) != state_of(&path.last().point);
        self.paths[first..].sort_by_key(moves);

        let mut crossings = Vec::new();
        for path in self.paths[first..]
            .iter()
            .filter(|path| path.points.len() > 1)
        {
            let nodes = roots::along(&mut self.curve, path)?;
            let nodes = watch::refined(&mut self.curve, &nodes)?;
            let survey = Survey::of(&mut self.curve, path, &nodes, &mut self.diagram)?;
            crossings.extend(survey.crossings);
            let parts = within::parts(&mut self.curve, survey.branch);
            self.diagram.branches.extend(parts);
            (self.publish)(&|| self.diagram.clone());
        }
        Ok(crossings)
    }

    /// Follows the branch that crosses at a point of a path, unless it is known.
    fn switch_at(&mut self, crossing: &PathPoint) -> Outcome<()> {
        let departures = crossing::departures(&mut self.curve, crossing);
        if departures.is_empty() && self.paths_through(&crossing.point) < 2 {
            let value = value_of(&crossing.point);
            let caveat = |at| Caveat::CrossingNotFollowed { at };
            add_caveat(self.curve.setting, &mut self.diagram, value, caveat);
        }
        for start in departures {
            if self.curve.is_inside(&start.point) && self.paths_through(&start.point) == 0 {
                self.follow(&start)?;
            }
        }
        Ok(())
    }
}

//! Branches of equilibria and fixed points along one parameter.
//!
//! A bifurcation is looked for only where the number of unstable modes changes, so a neutral saddle is never taken
//! for one. `special` then confirms and names it. A change that it cannot name gets a caveat.

use nalgebra::DMatrix;

use super::caveat::{Caveat, ParamValue};
use super::path::{self, Curve, Station, Vector};
use super::special::{self, Change};
use super::{Diagram, Setting, SpecialPoint, local_width};
use crate::analyze::Outcome;
use crate::analyze::algebra::modulus;
use crate::analyze::equilibria::search;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::structure::Structure;
use crate::analyze::{Range, range_of, reach, width};
use crate::language::Kind;
use crate::solve::Complex;

const MOST_BRANCHES: usize = 60;
const MOST_CORNERS: usize = 6;
/// The scale of a variable near zero, as a share of its range, unless its equilibria are smaller still.
const LEAST_SCALE: f64 = 0.02;

#[derive(Clone, Debug)]
pub struct Rest {
    pub value: f64,
    pub state: Vec<f64>,
    pub is_stable: bool,
}

pub type Branch = Vec<Rest>;

/// The scale of a variable shrinks with it, so that branches at different orders of magnitude stay apart.
fn state_scale(x: f64, range: Range, least: f64) -> f64 {
    let beyond = (x.abs() - reach(range)).max(0.0);
    (12.0 * x.abs()).clamp(least, width(range) + 4.0 * beyond)
}

pub fn state_scales<'a>(state: &'a [f64], ranges: &'a [Range]) -> impl Iterator<Item = f64> + 'a {
    state
        .iter()
        .zip(ranges)
        .map(|(&x, &range)| state_scale(x, range, LEAST_SCALE * width(range)))
}

pub fn is_within(state: &[f64], ranges: &[Range]) -> bool {
    state.iter().zip(ranges).all(|(&x, &range)| {
        x >= range.0 - 1e-10 * width(range) && x <= range.1 + 1e-10 * width(range)
    })
}

/// The unknowns are the state and then the parameter.
pub struct Rests<'a> {
    pub setting: &'a Setting,
    pub steady: SteadyEquations,
    /// The ranges, widened to hold the equilibria that were found beyond them.
    bounds: Vec<Range>,
    /// The scale of each variable near zero.
    least_scales: Vec<f64>,
}

impl Rests<'_> {
    /// Sets the parameter and returns the state.
    pub fn state<'p>(&mut self, point: &'p Vector) -> &'p [f64] {
        let (value, state) = point.as_slice().split_last().unwrap_or((&0.0, &[]));
        self.steady.set(self.setting.param, *value);
        state
    }

    pub fn spectrum(
        &mut self,
        point: &Vector,
    ) -> Result<Vec<Complex>, crate::analyze::SpectrumError> {
        let state = self.state(point);
        self.steady.spectrum(state)
    }

    fn unstable_count(&self, roots: &[Complex]) -> usize {
        roots
            .iter()
            .filter(|&&root| self.steady.growth(root) > 100.0 * self.steady.noise() * modulus(root))
            .count()
    }
}

impl Curve for Rests<'_> {
    fn residual(&mut self, point: &Vector) -> Option<Vector> {
        let state = self.state(point);
        self.steady
            .evaluate(state)
            .map(|(residual, _)| Vector::from_column_slice(residual))
    }

    fn linearize(&mut self, point: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let state = self.state(point);
        let (n, (residual, jacobian)) = (state.len(), self.steady.evaluate(state)?);
        let (residual, mut jacobian) = (
            Vector::from_column_slice(residual),
            DMatrix::from_column_slice(n, n, jacobian).insert_column(n, 0.0),
        );
        // A slope that is infinite at zero, as in N ln N, still pins the state there.
        jacobian
            .iter_mut()
            .filter(|entry| !entry.is_finite())
            .for_each(|entry| *entry = 1e30);
        // Where two branches cross, the error of a one-sided difference would turn the tangent.
        let is_costly = self.setting.problem.model().kind == Kind::Generation;
        let central = if is_costly {
            None
        } else {
            self.central_difference(point, n)
        };
        jacobian.set_column(
            n,
            &central.or_else(|| self.difference(point, &residual, n))?,
        );
        Some((residual, jacobian))
    }

    fn scales(&self, point: &Vector) -> Vector {
        let by_param = local_width(self.setting.scale, point[point.len() - 1]);
        let variables = point
            .iter()
            .zip(&self.setting.ranges)
            .zip(&self.least_scales);
        let by_state = variables.map(|((&x, &range), &least)| state_scale(x, range, least));
        Vector::from_iterator(point.len(), by_state.chain([by_param]))
    }

    /// On the way to infinity the parameter can get smaller than any step, and still matter.
    fn is_solved(&mut self, point: &Vector) -> bool {
        let slack = self.scales(point) * 1e-7;
        let is_costly = self.setting.problem.model().kind == Kind::Generation;
        is_costly || {
            let state = self.state(point);
            self.steady.is_nearly_at_rest(state, slack.as_slice())
        }
    }

    fn is_inside(&mut self, point: &Vector) -> bool {
        is_within(point.as_slice(), &self.bounds)
            && self.setting.scale.contains(point[point.len() - 1])
    }
}

pub fn trace(setting: &Setting) -> Outcome<Diagram> {
    let n = setting.ranges.len();
    let mut rests = Rests {
        setting,
        steady: SteadyEquations::new(&setting.problem, 1),
        bounds: Vec::new(),
        least_scales: Vec::new(),
    };
    let seeds = seeds(&mut rests)?;
    rests.bounds = widened(&setting.ranges, &seeds, 1.0);
    rests.least_scales = least_scales(&setting.ranges, &seeds);
    let mut diagram = Diagram {
        ranges: widened(&setting.ranges, &seeds, 0.6),
        ..Diagram::default()
    };
    let mut paths: Vec<Vec<Station>> = Vec::new();
    add_paths(&mut rests, seeds.iter().flatten(), &mut paths)?;
    // Past a corner a branch may go on in another direction, and be too short to have had a seed.
    let mut beside_ends = Vec::new();
    for (end, _) in loose_ends(&mut rests, &paths)
        .into_iter()
        .take(MOST_CORNERS)
    {
        for side in [-1e-5, 1e-5] {
            beside_ends.extend(equilibria_at(
                &mut rests,
                end[n] + side * local_width(setting.scale, end[n]),
            )?);
        }
    }
    add_paths(&mut rests, beside_ends.iter(), &mut paths)?;
    if paths.is_empty() && seeds.iter().any(|points| !points.is_empty()) {
        diagram.caveats_v2.push(Caveat::NotIsolated);
    }
    if paths.len() == MOST_BRANCHES {
        diagram.caveats_v2.push(Caveat::TooManyBranches {
            limit: MOST_BRANCHES,
        });
    }
    // A branch that stands still, such as extinction, locates a crossing best, so those come first.
    paths.sort_by_key(|stations| {
        stations[0].point.rows(0, n) != stations[stations.len() - 1].point.rows(0, n)
    });
    for stations in paths.iter().filter(|stations| stations.len() > 1) {
        add_branch(&mut rests, stations, &mut diagram)?;
    }
    add_ends(&mut rests, &paths, &mut diagram);
    Ok(diagram)
}

/// The equilibria at a number of values. An isolated branch is found if it spans one of them.
fn seeds(rests: &mut Rests) -> Outcome<Vec<Vec<Vector>>> {
    let setting = rests.setting;
    let count = if setting.problem.model().kind == Kind::Generation || setting.ranges.len() > 8 {
        8
    } else {
        40
    };
    let value = |index: u32| {
        setting
            .scale
            .at((f64::from(index) + 0.0137) / (f64::from(count) + 0.0291))
    };
    (0..=count)
        .map(|index| equilibria_at(rests, value(index)))
        .collect()
}

fn equilibria_at(rests: &mut Rests, value: f64) -> Outcome<Vec<Vector>> {
    rests.steady.set(rests.setting.param, value);
    let (states, _) = search(&mut rests.steady, &rests.setting.ranges)?;
    Ok(states
        .into_iter()
        .map(|state| Vector::from_vec(state).push(value))
        .collect())
}

/// Follows the branch through each point that is on none yet.
fn add_paths<'a>(
    rests: &mut Rests,
    points: impl Iterator<Item = &'a Vector>,
    paths: &mut Vec<Vec<Station>>,
) -> Outcome<()> {
    let setting = rests.setting;
    for point in points {
        if paths.len() < MOST_BRANCHES
            && !paths
                .iter()
                .any(|stations| path::is_on(rests, stations, point))
            && let Some(start) =
                path::correct(rests, point, &path::unit(point.len(), point.len() - 1))
        {
            paths.push(path::follow(rests, &start, &setting.problem.cancel)?);
        }
    }
    Ok(())
}

/// Where branches stop within the ranges, each with the side of it on which its branch lies.
fn loose_ends<'p>(rests: &mut Rests, paths: &'p [Vec<Station>]) -> Vec<(&'p Vector, f64)> {
    let n = rests.setting.ranges.len();
    let open = paths
        .iter()
        .filter(|path| path.len() > 2 && path[0].point != path[path.len() - 1].point);
    let ends = open.flat_map(|path| {
        let last = &path[path.len() - 1];
        [
            (&path[0].point, path[0].tangent[n]),
            (&last.point, -last.tangent[n]),
        ]
    });
    ends.filter(|(point, _)| rests.is_inside(point)).collect()
}

/// A range can be far wider than the equilibria in it, and steps on its scale would then jump across a fold.
fn least_scales(ranges: &[Range], seeds: &[Vec<Vector>]) -> Vec<f64> {
    let least = |(variable, &range): (usize, &Range)| {
        let sizes = seeds.iter().flatten().map(|point| point[variable].abs());
        let mut sizes: Vec<f64> = sizes.filter(|&size| size > 1e-9 * width(range)).collect();
        sizes.sort_by(f64::total_cmp);
        let lower_quartile = sizes.get(sizes.len() / 4).copied().unwrap_or(f64::INFINITY);
        (LEAST_SCALE * width(range)).min(4.0 * lower_quartile)
    };
    ranges.iter().enumerate().map(least).collect()
}

/// The ranges, with room for the equilibria beyond them at this share of the seeds' values.
fn widened(ranges: &[Range], seeds: &[Vec<Vector>], share: f64) -> Vec<Range> {
    const ROOM: f64 = 3.0;
    let widen = |(variable, &(low, high)): (usize, &Range)| {
        let extents: Vec<Range> = seeds
            .iter()
            .map(|points| range_of(points.iter().map(|point| point[variable])))
            .collect();
        let quantile = |mut values: Vec<f64>| {
            values.sort_by(f64::total_cmp);
            values[(share * (values.len() - 1) as f64) as usize]
        };
        let lowest = -quantile(extents.iter().map(|extent| -extent.0).collect());
        let highest = quantile(extents.iter().map(|extent| extent.1).collect());
        let slack = 1e-6 * (high - low);
        (
            if lowest < low - slack {
                ROOM * lowest
            } else {
                low
            },
            if highest > high + slack {
                ROOM * highest
            } else {
                high
            },
        )
    };
    ranges.iter().enumerate().map(widen).collect()
}

/// Accounts for the branches that stop short. Two that run into the same corner of the model from the same side
/// vanish together, which is a fold.
fn add_ends(rests: &mut Rests, paths: &[Vec<Station>], diagram: &mut Diagram) {
    let n = rests.setting.ranges.len();
    let has_corners = Structure::of(&rests.setting.problem).has_switches;
    let loose = loose_ends(rests, paths);
    for (index, &(point, side)) in loose.iter().enumerate() {
        let meets =
            |other: &Vector| (point - other).component_div(&rests.scales(point)).amax() < 1e-5;
        let partner = (0..loose.len()).find(|&other| other != index && meets(loose[other].0));
        match partner {
            Some(other) if other < index && has_corners && side * loose[other].1 > 0.0 => {
                diagram.points.push(special::fold_at(point));
            }
            Some(_) => {}
            None if has_corners => {
                add_caveat(rests, diagram, point[n], |at| Caveat::BranchStops { at })
            }
            None => add_caveat(rests, diagram, point[n], |at| Caveat::BranchLost { at }),
        }
    }
}

/// At the very ends of the range, where a rate is often zero, there is nothing beyond to warn about.
fn add_caveat(rests: &Rests, diagram: &mut Diagram, value: f64, what: fn(ParamValue) -> Caveat) {
    let setting = rests.setting;
    let shown = if value.abs() < 1e-9 * local_width(setting.scale, value) {
        0.0
    } else {
        value
    };
    let caveat = what(setting.named(shown));
    if setting.asked.part(1e-4, 1.0 - 1e-4).contains(value)
        && !diagram
            .caveats_v2
            .iter()
            .any(|known| known.to_string() == caveat.to_string())
    {
        diagram.caveats_v2.push(caveat);
    }
}

fn add_branch(rests: &mut Rests, stations: &[Station], diagram: &mut Diagram) -> Outcome<()> {
    let (n, setting) = (stations[0].point.len() - 1, rests.setting);
    let rest = |point: &Vector, is_stable| Rest {
        value: point[n],
        state: point.as_slice()[..n].to_vec(),
        is_stable,
    };
    let mut branch = Vec::new();
    let mut before: Option<(&Station, usize)> = None;
    for station in stations {
        setting.problem.cancel.check()?;
        let roots = match rests.spectrum(&station.point) {
            Ok(roots) => roots,
            Err(_) if !rests.is_inside(&station.point) => continue,
            Err(failure) => {
                return Err(crate::analyze::Error::SpectrumOnBranch {
                    param: setting.problem.name(setting.param).to_owned(),
                    value: station.point[n],
                    source: failure,
                });
            }
        };
        let count = rests.unstable_count(&roots);
        if let Some((earlier, earlier_count)) = before {
            for mode in count.min(earlier_count)..count.max(earlier_count) {
                let (point, change) = special::between(rests, earlier, station, mode);
                if mode == 0 {
                    branch.extend(
                        [earlier_count == 0, count == 0].map(|is_stable| rest(&point, is_stable)),
                    );
                }
                let slack = |range: &Range| {
                    (
                        range.0 - 1e-6 * width(*range),
                        range.1 + 1e-6 * width(*range),
                    )
                };
                if !is_within(
                    point.as_slice(),
                    &rests.bounds.iter().map(slack).collect::<Vec<_>>(),
                ) {
                    continue;
                }
                match change {
                    Change::Bifurcation(special)
                        if diagram
                            .points
                            .iter()
                            .any(|known| is_same(setting, known, &special)) => {}
                    Change::Bifurcation(special) => diagram.points.push(*special),
                    Change::Continuum => add_caveat(rests, diagram, point[n], |at| {
                        Caveat::ChangeOnContinuum { at }
                    }),
                    Change::Jump => {
                        add_caveat(rests, diagram, point[n], |at| Caveat::ChangeByJump { at })
                    }
                }
            }
        }
        branch.push(rest(
            &station.point,
            roots.iter().all(|&root| {
                rests.steady.growth(root) < -100.0 * rests.steady.noise() * modulus(root)
            }),
        ));
        before = Some((station, count));
    }
    diagram.branches.push(branch);
    Ok(())
}

fn is_same(setting: &Setting, known: &SpecialPoint, other: &SpecialPoint) -> bool {
    let mut variables = known.state.iter().zip(&other.state).zip(setting.sizes());
    variables.all(|((a, b), size)| (a - b).abs() <= 1e-3 * a.abs() + 1e-5 * size)
        && (known.frequency - other.frequency).abs() <= 1e-3 * known.frequency
        && (known.value - other.value).abs() <= 1e-5 * local_width(setting.scale, known.value)
}

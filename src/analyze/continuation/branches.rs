//! Branches of equilibria and fixed points along one parameter.
//!
//! A bifurcation is looked for only where the number of unstable modes changes, and is then named after the
//! mode that is neutral there. So a neutral saddle is never taken for one. At a corner of the model no mode is
//! neutral, and only a fold is reported.

use nalgebra::DMatrix;

use super::path::{self, Curve, Station, Vector};
use super::{Bifurcation, Diagram, Setting, Special, local_width, normal_form};
use crate::analyze::equilibria::search;
use crate::analyze::linearization::{modulus, null_vector};
use crate::analyze::steady::Steady;
use crate::analyze::{Range, width};
use crate::format::rounded;
use crate::language::Kind;
use crate::solve::{Complex, Outcome};

const MOST_BRANCHES: usize = 60;

#[derive(Clone, Debug)]
pub struct Rest {
    pub value: f64,
    pub state: Vec<f64>,
    pub is_stable: bool,
}

pub type Branch = Vec<Rest>;

/// The scale of a variable shrinks with it, so that branches at different orders of magnitude stay apart.
pub fn state_scales<'a>(state: &'a [f64], ranges: &'a [Range]) -> impl Iterator<Item = f64> + 'a {
    state.iter().zip(ranges).map(|(x, &range)| (12.0 * x.abs()).clamp(0.02 * width(range), width(range)))
}

pub fn is_within(state: &[f64], ranges: &[Range]) -> bool {
    state
        .iter()
        .zip(ranges)
        .all(|(&x, &range)| x >= range.0 - 1e-10 * width(range) && x <= range.1 + 1e-10 * width(range))
}

/// The unknowns are the state and then the parameter.
struct Rests<'a> {
    setting: &'a Setting,
    steady: Steady,
}

impl Rests<'_> {
    fn state<'p>(&mut self, point: &'p Vector) -> &'p [f64] {
        let (value, state) = point.as_slice().split_last().unwrap_or((&0.0, &[]));
        self.steady.set(self.setting.param, *value);
        state
    }

    fn spectrum(&mut self, point: &Vector) -> Outcome<Vec<Complex>> {
        let state = self.state(point);
        self.steady.spectrum(state)
    }

    fn unstable_count(&self, roots: &[Complex]) -> usize {
        roots.iter().filter(|&&root| self.steady.growth(root) > 100.0 * self.steady.noise() * modulus(root)).count()
    }
}

impl Curve for Rests<'_> {
    fn residual(&mut self, point: &Vector) -> Option<Vector> {
        let state = self.state(point);
        self.steady.evaluate(state).map(|(residual, _)| Vector::from_column_slice(residual))
    }

    fn linearize(&mut self, point: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let state = self.state(point);
        let (n, (residual, jacobian)) = (state.len(), self.steady.evaluate(state)?);
        let (residual, mut jacobian) =
            (Vector::from_column_slice(residual), DMatrix::from_column_slice(n, n, jacobian).insert_column(n, 0.0));
        // A slope that is infinite at zero, as in N ln N, still pins the state there.
        jacobian.iter_mut().filter(|entry| !entry.is_finite()).for_each(|entry| *entry = 1e30);
        jacobian.set_column(n, &self.difference(point, &residual, n)?);
        Some((residual, jacobian))
    }

    fn scales(&self, point: &Vector) -> Vector {
        let by_param = local_width(self.setting.scale, point[point.len() - 1]);
        Vector::from_iterator(point.len(), state_scales(point.as_slice(), &self.setting.ranges).chain([by_param]))
    }

    fn is_inside(&mut self, point: &Vector) -> bool {
        is_within(point.as_slice(), &self.setting.ranges) && self.setting.scale.contains(point[point.len() - 1])
    }
}

pub fn trace(setting: &Setting) -> Outcome<Diagram> {
    let (model, n) = (setting.problem.model(), setting.ranges.len());
    let mut rests = Rests { setting, steady: Steady::new(&setting.problem, 1) };
    let mut paths: Vec<Vec<Station>> = Vec::new();
    let mut diagram = Diagram::default();
    // An isolated branch is found if it spans one of these values.
    let seeds = if model.kind == Kind::Generation || n > 8 { 8 } else { 40 };
    for index in 0..=seeds {
        let value = setting.scale.at((f64::from(index) + 0.0137) / (f64::from(seeds) + 0.0291));
        rests.steady.set(setting.param, value);
        for state in search(&mut rests.steady, &setting.ranges, 1)?.0 {
            let point = Vector::from_vec(state).push(value);
            if paths.len() < MOST_BRANCHES
                && !paths.iter().any(|stations| path::is_on(&rests, stations, &point))
                && let Some(start) = path::correct(&mut rests, &point, &path::unit(n + 1, n))
            {
                paths.push(path::follow(&mut rests, &start, &setting.problem.cancel)?);
            }
        }
    }
    if paths.len() == MOST_BRANCHES {
        diagram.caveats.push(format!("Only the first {MOST_BRANCHES} branches are followed."));
    }
    // A branch that stands still, such as extinction, locates a crossing best, so those come first.
    paths.sort_by_key(|stations| stations[0].point.rows(0, n) != stations[stations.len() - 1].point.rows(0, n));
    for stations in paths.iter().filter(|stations| stations.len() > 1) {
        add_branch(&mut rests, stations, &mut diagram)?;
    }
    diagram.points.extend(corner_folds(&mut rests, &paths));
    Ok(diagram)
}

fn fold_at(point: &Vector) -> Special {
    let n = point.len() - 1;
    let state = point.as_slice()[..n].to_vec();
    Special { kind: Bifurcation::Fold, value: point[n], state, frequency: 0.0, criticality: None, cycle: None }
}

/// A fold at a corner so blunt that the branch was followed round it: by bisection on the parameter's direction.
fn blunt_corner(rests: &mut Rests, from: &Station, to: &Station) -> Option<Special> {
    let (n, chord) = (from.point.len() - 1, &to.point - &from.point);
    let (mut near, mut far) = (from.point.clone(), to.point.clone());
    if from.tangent[n] * to.tangent[n] >= 0.0 {
        return None;
    }
    for _ in 0..30 {
        let Some(middle) = path::correct(rests, &((&near + &far) / 2.0), &chord) else { break };
        *(if middle.tangent[n] * from.tangent[n] > 0.0 { &mut near } else { &mut far }) = middle.point;
    }
    Some(fold_at(&near))
}

/// Where two branches run into the same corner of the model from the same side, and so vanish together.
fn corner_folds(rests: &mut Rests, paths: &[Vec<Station>]) -> Vec<Special> {
    let n = rests.setting.ranges.len();
    // Each end, with the side of it on which its branch lies.
    let ends =
        paths.iter().filter(|path| path.len() > 2 && path[0].point != path[path.len() - 1].point).flat_map(|path| {
            let last = &path[path.len() - 1];
            [(&path[0].point, path[0].tangent[n]), (&last.point, -last.tangent[n])]
        });
    let loose: Vec<(&Vector, f64)> = ends.filter(|(point, _)| rests.is_inside(point)).collect();
    let mut folds = Vec::new();
    for (index, &(point, side)) in loose.iter().enumerate() {
        let meets = |&(other, other_side): &(&Vector, f64)| {
            side * other_side > 0.0 && (point - other).component_div(&rests.scales(point)).amax() < 1e-5
        };
        if loose[..index].iter().any(meets) {
            folds.push(fold_at(point));
        }
    }
    folds
}

fn add_branch(rests: &mut Rests, stations: &[Station], diagram: &mut Diagram) -> Outcome<()> {
    let (n, setting) = (stations[0].point.len() - 1, rests.setting);
    let rest = |point: &Vector, is_stable| Rest { value: point[n], state: point.as_slice()[..n].to_vec(), is_stable };
    let mut branch = Vec::new();
    let mut before: Option<(&Station, usize)> = None;
    for station in stations {
        setting.problem.cancel.check()?;
        let roots = match rests.spectrum(&station.point) {
            Ok(roots) => roots,
            Err(_) if !rests.is_inside(&station.point) => continue,
            Err(failure) => {
                return Err(format!(
                    "at {} = {}, {failure}",
                    setting.problem.name(setting.param),
                    rounded(station.point[n], 7)
                )
                .into());
            }
        };
        let count = rests.unstable_count(&roots);
        if let Some((earlier, earlier_count)) = before {
            for mode in count.min(earlier_count)..count.max(earlier_count) {
                let Some(special) = bifurcation(rests, earlier, station, mode) else { continue };
                if mode == 0 {
                    let at_edge = Vector::from_column_slice(&special.state).push(special.value);
                    branch.extend([earlier_count == 0, count == 0].map(|is_stable| rest(&at_edge, is_stable)));
                }
                let is_same = |known: &Special| {
                    let is_beside = known
                        .state
                        .iter()
                        .zip(&special.state)
                        .zip(setting.sizes())
                        .all(|((a, b), size)| (a - b).abs() <= 1e-3 * a.abs() + 1e-5 * size);
                    let is_same_mode = (known.frequency - special.frequency).abs() <= 1e-3 * known.frequency;
                    is_beside
                        && is_same_mode
                        && (known.value - special.value).abs() <= 1e-5 * local_width(setting.scale, known.value)
                };
                let slack = |range: &Range| (range.0 - 1e-6 * width(*range), range.1 + 1e-6 * width(*range));
                if is_within(&special.state, &setting.ranges.iter().map(slack).collect::<Vec<_>>())
                    && !diagram.points.iter().any(is_same)
                {
                    diagram.points.push(special);
                }
            }
        }
        branch.push(rest(
            &station.point,
            roots.iter().all(|&root| rests.steady.growth(root) < -100.0 * rests.steady.noise() * modulus(root)),
        ));
        before = Some((station, count));
    }
    diagram.branches.push(branch);
    Ok(())
}

/// Where the mode of this rank is neutral between two stations.
fn bifurcation(rests: &mut Rests, from: &Station, to: &Station, mode: usize) -> Option<Special> {
    let growth = |rests: &mut Rests, point: &Vector| {
        let root = rests.spectrum(point).ok().and_then(|roots| roots.get(mode).copied());
        root.map_or(-1.0, |root| rests.steady.growth(root))
    };
    let swing = growth(rests, &from.point).abs().max(growth(rests, &to.point).abs());
    let point = path::locate(rests, from, to, growth);
    let root = *rests.spectrum(&point).ok()?.get(mode)?;
    if rests.steady.growth(root).abs() > 1e-3 * swing + 1e3 * rests.steady.noise() * modulus(root) {
        return blunt_corner(rests, from, to);
    }
    let (n, is_map) = (point.len() - 1, rests.steady.is_map());
    let state = rests.state(&point).to_vec();
    let kind = match root {
        Complex { im: 0.0, re: ..0.0 } if is_map => Bifurcation::Flip,
        Complex { im: 0.0, .. } if from.tangent[n] * to.tangent[n] < 0.0 => Bifurcation::Fold,
        Complex { im: 0.0, .. } if is_symmetric(rests, &state) => Bifurcation::Pitchfork,
        Complex { im: 0.0, .. } => Bifurcation::Transcritical,
        _ if is_map => Bifurcation::NeimarkSacker,
        _ => Bifurcation::Hopf,
    };
    let frequency = if is_map { root.im.atan2(root.re).abs() } else { root.im.abs() };
    let criticality =
        (kind == Bifurcation::Hopf).then(|| normal_form::criticality(&mut rests.steady, &state, frequency));
    Some(Special { kind, value: point[n], state, frequency, criticality, cycle: None })
}

/// Whether the quadratic term along the neutral direction vanishes, which makes a crossing a pitchfork.
fn is_symmetric(rests: &mut Rests, state: &[f64]) -> bool {
    let n = state.len();
    let scales = Vector::from_iterator(n, state_scales(state, &rests.setting.ranges));
    let mut jacobian = |offset: &Vector| {
        let moved = Vector::from_column_slice(state) + offset.component_mul(&scales);
        let (_, entries) = rests.steady.evaluate(moved.as_slice())?;
        Some(DMatrix::from_fn(n, n, |row, column| entries[column * n + row] * scales[column] / scales[row]))
    };
    let mut test = || {
        let here = jacobian(&Vector::zeros(n))?;
        let neutral = |matrix: DMatrix<f64>| Some(null_vector(&matrix.map(Complex::from))?.map(|entry| entry.re));
        let (right, left) = (neutral(here.clone())?, neutral(here.transpose())?);
        let mut slope = |step: f64| Some(left.dot(&((jacobian(&(&right * step))? - &here) * &right)));
        // A quadratic term makes the slope odd in the step; a cubic one makes it even.
        let [near, far] = [1e-4, 1e-2].map(|step| Some((slope(step)? - slope(-step)?, slope(step)? + slope(-step)?)));
        let ((odd, _), (_, even)) = (near?, far?);
        Some(odd.abs() <= 1e-4 * even.abs() + 1e-13 * here.amax())
    };
    test().unwrap_or(false)
}

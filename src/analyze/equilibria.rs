//! All equilibria or periodic points within the variables' ranges, with their stability.

use nalgebra::DMatrix;

use super::curve;
use super::field::Field;
use super::linearization::modulus;
use super::steady::Steady;
use super::{Range, Scale, width};
use crate::eval::Interval;
use crate::language::Kind;
use crate::solve::{Complex, Map, Outcome, Problem};

const MOST_BOXES: usize = 300;
const MOST_EQUILIBRIA: usize = 500;
/// More singular equilibria than this are taken for samples of a continuum.
const MOST_SINGULAR: usize = 4;
const ROUGH_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub state: Vec<f64>,
    /// Eigenvalues, multipliers or rightmost roots, the most unstable first.
    pub roots: Vec<Complex>,
    pub is_stable: bool,
    pub kind: &'static str,
}

impl Equilibrium {
    pub fn is_saddle(&self) -> bool {
        self.kind.starts_with("saddle")
    }

    /// Whether the linear terms leave its stability open.
    pub fn is_neutral(&self) -> bool {
        matches!(self.kind, "centre" | "degenerate")
    }
}

#[derive(Clone, Debug, Default)]
pub struct Equilibria {
    /// In ascending order of state.
    pub points: Vec<Equilibrium>,
    /// What the list leaves out.
    pub caveat: Option<&'static str>,
}

pub fn find(problem: &Problem, ranges: &[Range]) -> Outcome<Equilibria> {
    find_periodic(problem, ranges, 1)
}

/// For a map, the points whose least period is `period`.
pub fn find_periodic(problem: &Problem, ranges: &[Range], period: usize) -> Outcome<Equilibria> {
    if !problem.model().is_autonomous() {
        return Err("the model depends on time, so it has no equilibria".into());
    }
    let mut steady = Steady::new(problem, period);
    let sizes: Vec<f64> = ranges.iter().map(|&range| width(range)).collect();
    let (mut states, mut caveat) = search(&mut steady, ranges, period)?;
    let mut map = (period > 1).then(|| Map::new(problem));
    states.retain(|state| {
        let mut image = state.clone();
        (1..period).all(|_| {
            map.as_mut().is_some_and(|map| map.step(0.0, &mut image).is_ok()) && !is_near(&image, state, &sizes, 1e-5)
        })
    });
    let mut points =
        states.into_iter().map(|state| describe(&mut steady, state, &sizes)).collect::<Outcome<Vec<_>>>()?;
    let singular = points.iter().filter(|point| point.kind == "degenerate").count();
    if singular > MOST_SINGULAR {
        caveat = Some("the equilibria form a continuum; only a few points of it are given");
        let mut seen = 0;
        points.retain(|point| {
            seen += usize::from(point.kind == "degenerate");
            point.kind != "degenerate" || seen == 1 || seen == singular
        });
    }
    Ok(Equilibria { points, caveat })
}

/// The states alone, in ascending order.
pub(super) fn search(
    steady: &mut Steady,
    ranges: &[Range],
    period: usize,
) -> Outcome<(Vec<Vec<f64>>, Option<&'static str>)> {
    let problem = steady.problem.clone();
    let sizes: Vec<f64> = ranges.iter().map(|&range| width(range)).collect();
    let is_costly = problem.model().kind == Kind::Generation || ranges.len() > 20;
    let mut seeds = match steady.moving[..] {
        [variable] => line_seeds(&problem, ranges, variable, period),
        _ => [box_seeds(&problem, ranges, period), scattered_seeds(&problem, ranges, is_costly)].concat(),
    };
    if problem.model().kind == Kind::Generation && problem.tolerance < ROUGH_TOLERANCE {
        // Most of Newton's steps, and all of those from hopeless seeds, can be taken on cheap generations.
        let mut rough = Steady::new(&problem.with_tolerance(ROUGH_TOLERANCE), period);
        seeds = seeds.iter().filter_map(|seed| rough.refine(seed, &sizes)).collect();
    }
    let mut states: Vec<Vec<f64>> = Vec::new();
    let mut caveat = (ranges.len() > 20).then_some("with this many variables the search may miss some equilibria");
    while let Some(seed) = seeds.pop() {
        problem.cancel.check()?;
        let Some(mut state) = steady.refine(&seed, &sizes) else { continue };
        let is_inside = state
            .iter()
            .zip(ranges)
            .all(|(&x, &(low, high))| x >= low - 1e-9 * low.abs() && x <= high + 1e-9 * high.abs());
        let snapped: Vec<f64> =
            state.iter().zip(&sizes).map(|(&x, size)| if x.abs() < 1e-12 * size { 0.0 } else { x }).collect();
        let is_snapped = snapped != state && steady.is_at_rest(&snapped);
        state = if is_snapped { snapped } else { state };
        let is_inside =
            is_inside || (is_snapped && state.iter().zip(ranges).all(|(x, range)| (range.0..=range.1).contains(x)));
        let mut is_same = |known: &Vec<f64>| {
            let between = || known.iter().zip(&state).map(|(a, b)| a + 0.43 * (b - a)).collect::<Vec<f64>>();
            is_near(known, &state, &sizes, 1e-9)
                || (is_near(known, &state, &sizes, 1e-3) && steady.is_at_rest(&between()))
        };
        if !is_inside || states.iter().any(&mut is_same) {
            continue;
        } else if states.len() == MOST_EQUILIBRIA {
            caveat = Some("the list stops at its limit of 500 equilibria");
            break;
        }
        if !is_costly && states.len() < 20 {
            seeds.extend(twin_seeds(steady, &state, &sizes));
        }
        states.push(state);
    }
    // Rounded, so that rounding errors in one variable do not decide the order in the next.
    let key = |state: &[f64]| state.iter().map(|&x| crate::format::round_to(x, 9) + 0.0).collect::<Vec<f64>>();
    states.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    Ok((states, caveat))
}

pub(super) fn is_near(a: &[f64], b: &[f64], sizes: &[f64], share: f64) -> bool {
    a.iter().zip(b).zip(sizes).all(|((a, b), size)| (a - b).abs() <= share * (a.abs().max(b.abs()) + 1e-4 * size))
}

/// With one variable: wherever the residual changes sign or comes closest to zero, on a grid.
fn line_seeds(problem: &Problem, ranges: &[Range], variable: usize, period: usize) -> Vec<Vec<f64>> {
    let (model, start) = (problem.model(), problem.start());
    let scale = Scale::linear(ranges[variable]);
    let mut xs = if model.kind == Kind::Generation {
        curve::grid(scale, 32 * period, 8, 5)
    } else {
        curve::grid(scale, 512 * period, 14, 8)
    };
    if scale.contains(0.0) && !xs.contains(&0.0) {
        xs.insert(xs.partition_point(|&x| x < 0.0), 0.0);
    }
    let residuals: Vec<f64> = match model.kind {
        Kind::Flow => curve::along(&Field::of(problem).rates, variable, problem, start, Some(variable), &xs),
        _ => curve::images(&problem.with_tolerance(1e-5), start, variable, period, &xs)
            .iter()
            .zip(&xs)
            .map(|(y, x)| y - x)
            .collect(),
    };
    let mut seeds = Vec::new();
    for (at, (&x, &here)) in xs.iter().zip(&residuals).enumerate() {
        let (before, after) = (residuals[at.saturating_sub(1)], residuals[(at + 1).min(xs.len() - 1)]);
        if here * after < 0.0 {
            let gap = xs[at + 1] - x;
            seeds.push(x + gap * here / (here - after));
            seeds.extend((model.kind != Kind::Generation).then_some(x + gap / 2.0));
        } else if here == 0.0 || (here * before > 0.0 && here.abs() <= before.abs() && here.abs() <= after.abs()) {
            // Two roots may hide between grid points; Newton finds one from each side.
            let is_dip = here != 0.0 && 2.0 * here.abs() < before.abs().max(after.abs());
            seeds.extend(if is_dip { &xs[at.saturating_sub(1)..(at + 2).min(xs.len())] } else { &xs[at..=at] });
        }
    }
    seeds
        .into_iter()
        .map(|x| (0..start.len()).map(|index| if index == variable { x } else { start[index] }).collect())
        .collect()
}

/// The middles of the boxes that interval arithmetic cannot rule out.
fn box_seeds(problem: &Problem, ranges: &[Range], period: usize) -> Vec<Vec<f64>> {
    let n = ranges.len();
    let function = match problem.model().kind {
        Kind::Flow if n <= 6 => Field::of(problem).rates.clone(),
        _ => match Map::formulas(problem) {
            Some(formulas) if n <= 6 && period == 1 => formulas.next.clone(),
            _ => return Vec::new(),
        },
    };
    let is_map = problem.model().is_discrete();
    let mut bounds = function.bounds();
    bounds.bind(problem.values());
    let mut images = vec![Interval::default(); n];
    let whole = [Interval::point(0.0)].into_iter().chain(ranges.iter().map(|&(low, high)| Interval { low, high }));
    let mut boxes: Vec<Vec<Interval>> = vec![whole.collect()];
    for level in 0..16 * n {
        let side = 1 + level % n;
        let halves = boxes.iter().flat_map(|whole| {
            let Interval { low, high } = whole[side];
            [low, high].map(|end| {
                let mut half = whole.clone();
                half[side] = Interval::between(end, (low + high) / 2.0);
                half
            })
        });
        let may_hold_root = |half: &Vec<Interval>| {
            bounds.eval(half, &mut images);
            let meets = |(image, own): (&Interval, &Interval)| {
                if is_map { image.low <= own.high && own.low <= image.high } else { image.contains(0.0) }
            };
            images.iter().zip(&half[1..]).all(meets)
        };
        let survivors: Vec<_> = halves.filter(may_hold_root).collect();
        if survivors.len() > MOST_BOXES {
            break;
        }
        boxes = survivors;
    }
    boxes.iter().map(|found| found[1..].iter().map(|side| (side.low + side.high) / 2.0).collect()).collect()
}

/// Seeded random points: spread evenly, spread over orders of magnitude, and with some variables at zero.
fn scattered_seeds(problem: &Problem, ranges: &[Range], is_costly: bool) -> Vec<Vec<f64>> {
    let n = ranges.len();
    let count = if n > 20 {
        3
    } else if is_costly {
        40
    } else {
        (15 << n.min(8)).min(1500)
    };
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = |index: usize| -> Vec<f64> {
        let coordinate = |&(low, high): &Range| match index % 3 {
            1 if low >= 0.0 => low + (high - low) * 1e-7f64.powf(random.f64().powi(2)),
            2 if random.bool() => 0f64.clamp(low, high),
            _ => low + (high - low) * random.f64(),
        };
        ranges.iter().map(coordinate).collect()
    };
    let origin = ranges.iter().map(|&(low, high)| 0f64.clamp(low, high)).collect();
    (0..count).map(&mut point).chain([problem.start().to_vec(), origin]).collect()
}

/// Near a fold two equilibria lie close together along the direction in which the residual changes least.
fn twin_seeds(steady: &mut Steady, state: &[f64], sizes: &[f64]) -> Vec<Vec<f64>> {
    let n = state.len();
    let Some((_, jacobian)) = steady.evaluate(state) else { return Vec::new() };
    let scaled =
        DMatrix::from_fn(n, n, |row, column| Complex::from(jacobian[column * n + row] * sizes[column] / sizes[row]));
    let Some(direction) = super::linearization::null_vector(&scaled) else { return Vec::new() };
    let displaced =
        |distance: f64| (0..n).map(|index| state[index] + distance * direction[index].re * sizes[index]).collect();
    [1e-2, -1e-2, 1e-4, -1e-4].map(displaced).to_vec()
}

pub(super) fn describe(steady: &mut Steady, state: Vec<f64>, sizes: &[f64]) -> Outcome<Equilibrium> {
    steady.problem.cancel.check()?;
    let roots = steady.spectrum(&state)?;
    let margin = |root: Complex| 1e3 * steady.noise() * modulus(root);
    let has_neutral = roots.iter().any(|&root| steady.growth(root).abs() <= margin(root));
    let growing = roots.iter().filter(|&&root| steady.growth(root) > margin(root)).count();
    let turns = roots.first().is_some_and(|root| root.im != 0.0);
    let is_singular = is_singular(steady, &state, sizes);
    let kind = match (growing, turns) {
        (0 | 1, _) if is_singular => "degenerate",
        (0, true) if has_neutral => "centre",
        (0, false) if has_neutral => "degenerate",
        (0, true) => "stable focus",
        (0, false) => "stable node",
        _ if growing < roots.len() && (steady.is_map() || !steady.problem.model().has_lags) => {
            if roots.iter().any(|root| root.im != 0.0) { "saddle focus" } else { "saddle" }
        }
        (_, true) => "unstable focus",
        (_, false) => "unstable node",
    };
    Ok(Equilibrium { state, roots, is_stable: kind.starts_with("stable"), kind })
}

/// Whether the Jacobian's determinant is lost in the uncertainty of the state, as at a double root.
fn is_singular(steady: &mut Steady, state: &[f64], sizes: &[f64]) -> bool {
    let n = state.len();
    let mut determinant = |shift: f64| {
        let moved: Vec<f64> =
            state.iter().enumerate().map(|(index, x)| x * (1.0 + shift / (1.0 + index as f64))).collect();
        let (_, jacobian) = steady.evaluate(&moved)?;
        let mut scaled = DMatrix::from_fn(n, n, |row, column| jacobian[column * n + row] * sizes[column]);
        let by_rows: f64 = if n > 1 { scaled.row_iter().map(|row| row.amax()).product() } else { 0.0 };
        scaled.iter_mut().for_each(|entry| *entry = if entry.is_finite() { *entry } else { 1e100 });
        Some((scaled.determinant(), by_rows))
    };
    match (n <= 12).then(|| determinant(0.0).zip(determinant(2e-8))).flatten() {
        Some(((here, scale), (beside, _))) => here.abs() <= 1e-15 * scale || (here - beside).abs() > 0.5 * here.abs(),
        None => false,
    }
}

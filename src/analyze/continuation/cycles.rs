//! Families of cycles along one parameter, from Hopf points and from orbits that settle on a cycle.

use std::f64::consts::TAU;

use nalgebra::DMatrix;

use super::Caveat;
use super::path::{Vector, unit};
use super::{Bifurcation, Diagram, Setting, SpecialPoint, local_width};
use crate::analyze::Outcome;
use crate::analyze::algebra::{exp, modulus, null_vector};
use crate::analyze::cycle::Cycle;
use crate::analyze::cycle::shooting::{Layout, Sample, Shooter};
use crate::analyze::equilibria::describe;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{attractors, extent, width};
use crate::solve::{Complex, Problem, bracket_root};

const MOST_VARIABLES: usize = 12;
const MOST_CYCLES: usize = 1200;
const MOST_FAMILIES: usize = 16;
/// Of the solver, for one point between two cycles.
const MOST_STEPS_TO_LOCATE: usize = 300_000;
/// Stability that changes more often than this along one family is noise in the multipliers.
const MOST_CHANGES: usize = 24;
/// As shares of the cycle's own extent.
const LONGEST_STRIDE: f64 = 0.2;
const SHORTEST_STRIDE: f64 = 1e-8;
/// A multiplier this close to 1 cannot be told from it.
const NEUTRAL: f64 = 1e-6;

/// The way from one cycle to the next.
#[derive(Clone)]
struct Stride {
    layout: Layout,
    /// The Jacobian, bordered by the direction.
    matrix: DMatrix<f64>,
    direction: Vector,
    length: f64,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Ending {
    LeavesRange,
    ShrinksAway,
    Homoclinic,
    Closes,
    Lost,
}

/// Cycles in order along their branch.
#[derive(Clone)]
pub struct Family {
    pub cycles: Vec<Cycle>,
    strides: Vec<Stride>,
    pub ending: Ending,
    problem: Problem,
    param: usize,
    /// The parameter's whole range.
    pub(super) width: f64,
}

impl Stride {
    fn new(shooter: &mut Shooter, layout: Layout, border: &Vector) -> Option<Self> {
        let last = layout.unknowns() - 1;
        let mut matrix = shooter
            .jacobian(&layout, &Vector::zeros(last + 1))?
            .insert_row(last, 0.0);
        matrix.set_row(last, &border.transpose());
        Some(Self {
            layout,
            matrix,
            direction: border.clone(),
            length: 0.0,
        })
    }

    /// Turns the direction along the family, keeping to the side of the present border.
    fn align(&mut self) -> Option<()> {
        let last = self.direction.len() - 1;
        self.direction = self
            .matrix
            .clone()
            .lu()
            .solve(&unit(last + 1, last))?
            .try_normalize(0.0)?;
        self.matrix.set_row(last, &self.direction.transpose());
        Some(())
    }

    fn reverse(&mut self) {
        self.direction.neg_mut();
        self.matrix.row_mut(self.direction.len() - 1).neg_mut();
    }

    /// The cycle this far along, by Broyden's method.
    fn walk(&self, shooter: &mut Shooter, length: f64) -> Option<(Cycle, Vec<Sample>)> {
        let (guess, mut matrix) = (&self.direction * length, self.matrix.clone());
        let mut unknowns = guess.clone();
        let mut residual = shooter.residual(&self.layout, &unknowns)?.push(0.0);
        for _ in 0..14 {
            let step = -matrix.clone().lu().solve(&residual)?;
            unknowns += &step;
            if (&unknowns - &guess).amax()
                > 0.6 * length.abs()
                    + if length == 0.0 {
                        1.0
                    } else {
                        100.0 * self.layout.noise
                    }
            {
                return None;
            } else if residual.amax() < self.layout.noise {
                return shooter.cycle(&self.layout, &unknowns);
            }
            let next = shooter.residual(&self.layout, &unknowns)?.push(0.0);
            // Weighted by each unknown's effect, or the parameter's tiny steps would never correct its column.
            let weights = Vector::from_fn(step.len(), |column, _| {
                step[column] * matrix.column(column).norm_squared()
            });
            matrix += &next * weights.transpose() / weights.dot(&step);
            residual = next;
        }
        None
    }
}

impl Family {
    fn shooter(&self) -> Shooter {
        let mut shooter = Shooter::new(&self.problem, Some(self.param), self.cycles[0].peak());
        shooter.budget = MOST_STEPS_TO_LOCATE;
        shooter
    }

    /// The cycle a share of the way from one cycle to the next.
    pub fn between(&self, index: usize, share: f64) -> Option<Cycle> {
        self.strides[index]
            .walk(&mut self.shooter(), share * self.strides[index].length)
            .map(|(cycle, _)| cycle)
    }

    /// The cycle after `index` at which `test` is zero, to this share of a stride.
    pub(super) fn locate(
        &self,
        index: usize,
        tolerance: f64,
        test: impl Fn(&Cycle) -> f64,
    ) -> Option<Cycle> {
        let (mut shooter, stride) = (self.shooter(), &self.strides[index]);
        let (near, far) = (test(&self.cycles[index]), test(&self.cycles[index + 1]));
        let mut found = None;
        let mut is_done = false;
        let at = |share: f64| {
            // Once the test is small enough, a zero ends the search without further shooting.
            let Some((cycle, _)) = (!is_done)
                .then(|| stride.walk(&mut shooter, share * stride.length))
                .flatten()
            else {
                return 0.0;
            };
            let value = test(&cycle);
            (is_done, found) = (value.abs() <= tolerance * (far - near).abs(), Some(cycle));
            value
        };
        bracket_root(at, (0.0, near), (1.0, far), tolerance);
        found
    }

    /// Whether this family passes through `cycle`, leaving out its last few members.
    fn covers(&self, cycle: &Cycle, skipped: usize) -> bool {
        self.cycles[..self.cycles.len().saturating_sub(skipped)]
            .windows(2)
            .any(|pair| {
                let brackets = |measure: &dyn Fn(&Cycle) -> f64, slack: f64| {
                    let (a, b, here) = (measure(&pair[0]), measure(&pair[1]), measure(cycle));
                    a.min(b) - slack <= here && here <= a.max(b) + slack
                };
                let is_same_size = (0..cycle.ranges.len()).all(|i| {
                    brackets(
                        &|cycle| cycle.ranges[i].1,
                        0.01 * width(cycle.ranges[i]) + 1e-9,
                    )
                });
                brackets(
                    &|cycle| cycle.value,
                    0.1 * (pair[0].value - pair[1].value).abs(),
                ) && brackets(&|cycle| cycle.period, 0.01 * cycle.period)
                    && is_same_size
            })
    }
}

/// Which way a family is being followed.
enum Sense {
    /// A displacement of the first anchor and of the parameter.
    Toward(Vector, f64),
    /// In the plane the anchors jump from cycle to cycle, but the sign of this determinant stays.
    Determinant(f64),
}

struct Tracer<'a> {
    setting: &'a Setting,
    /// Sees the cycles each time one is added.
    watch: &'a dyn Fn(&[Cycle]),
    shooter: Shooter,
}

impl Tracer<'_> {
    fn lay_out(&self, trail: &[Sample], value: f64, legs: usize) -> Option<Layout> {
        self.shooter.lay_out(
            trail,
            value,
            0.1 * local_width(self.setting.scale, value),
            legs,
        )
    }

    fn stride(&mut self, layout: Layout, sense: &Sense) -> Option<Stride> {
        let border = match sense {
            Sense::Toward(displacement, by_value) => layout.direction(displacement, *by_value),
            Sense::Determinant(_) => {
                Vector::from_fn(layout.unknowns(), |row, _| 1.0 / (1.3 + row as f64))
            }
        };
        let mut stride = Stride::new(&mut self.shooter, layout, &border)?;
        stride.align()?;
        if matches!(sense, Sense::Determinant(sign) if sign * stride.matrix.determinant() < 0.0) {
            stride.reverse();
        }
        Some(stride)
    }

    /// How large a step between two cycles is, where 1 is as large as a smooth diagram allows.
    fn change(&self, from: &Cycle, to: &Cycle) -> f64 {
        let by_size = from
            .ranges
            .iter()
            .zip(&to.ranges)
            .zip(&self.setting.ranges)
            .map(|((&a, &b), &whole)| {
                (a.0 - b.0).abs().max((a.1 - b.1).abs())
                    / (0.03 * width(a).max(0.2 * width(whole)).min(10.0 * width(a))
                        + 1e-6 * width(whole))
            });
        let by_value =
            (to.value - from.value).abs() / (0.02 * local_width(self.setting.scale, from.value));
        by_size.fold(
            by_value.max((to.period / from.period).ln().abs() / 0.1),
            f64::max,
        )
    }

    fn follow(
        &mut self,
        first: Cycle,
        mut trail: Vec<Sample>,
        mut sense: Sense,
    ) -> Outcome<Family> {
        let (setting, value) = (self.setting, first.value);
        let mut family = Family {
            cycles: vec![first],
            strides: Vec::new(),
            ending: Ending::Lost,
            problem: setting.problem.clone(),
            param: setting.param,
            width: local_width(setting.scale, value),
        };
        let (mut length, mut legs) = (LONGEST_STRIDE / 4.0, 2);
        while family.cycles.len() < MOST_CYCLES {
            let last = &family.cycles[family.cycles.len() - 1];
            let Some(mut stride) = self
                .lay_out(&trail, last.value, legs)
                .and_then(|layout| self.stride(layout, &sense))
            else {
                break;
            };
            let mut next = None;
            while next.is_none() && length > SHORTEST_STRIDE {
                setting.problem.cancel.check()?;
                stride.length = length;
                next = stride
                    .walk(&mut self.shooter, length)
                    .filter(|(cycle, _)| self.change(last, cycle) < 2.0);
                length *= next
                    .as_ref()
                    .map_or(0.35, |(cycle, _)| (1.0 / self.change(last, cycle)).min(1.8));
            }
            let Some((cycle, next_trail)) = next else {
                break;
            };
            (length, legs, trail) = (
                length.min(LONGEST_STRIDE),
                stride.layout.legs_needed(&stride.matrix),
                next_trail,
            );
            sense = match cycle.is_planar() {
                true => Sense::Determinant(stride.matrix.determinant()),
                false => Sense::Toward(
                    stride.layout.displacement(0, &stride.direction),
                    stride.direction[stride.direction.len() - 1] * stride.layout.value_scale,
                ),
            };
            let size = |cycle: &Cycle| {
                cycle
                    .ranges
                    .iter()
                    .zip(setting.sizes())
                    .map(|(&range, size)| width(range) / size)
                    .fold(0.0, f64::max)
            };
            let ending = match () {
                () if !setting.scale.part(-0.02, 1.02).contains(cycle.value) => {
                    Some(Ending::LeavesRange)
                }
                () if size(&cycle) < size(last)
                    && (size(&cycle) < 5e-4 || stride.layout.noise > 1e-4) =>
                {
                    Some(Ending::ShrinksAway)
                }
                () if size(&cycle) > 20.0 => Some(Ending::LeavesRange),
                () if cycle.period > last.period && self.gap_to_saddle(&cycle, &trail) < 1e-4 => {
                    Some(Ending::Homoclinic)
                }
                () if family.cycles.len() > 20
                    && Family::covers(&family, &cycle, family.cycles.len() - 2) =>
                {
                    Some(Ending::Closes)
                }
                () => None,
            };
            family.strides.push(stride);
            family.cycles.push(cycle);
            (self.watch)(&family.cycles);
            if let Some(ending) = ending {
                family.ending = ending;
                return Ok(family);
            }
        }
        if self.gap_to_saddle(&family.cycles[family.cycles.len() - 1], &trail) < 0.03 {
            family.ending = Ending::Homoclinic;
        }
        Ok(family)
    }

    /// How near the cycle's slowest point comes to a saddle, as a share of its extent.
    fn gap_to_saddle(&self, cycle: &Cycle, trail: &[Sample]) -> f64 {
        let extents: Vec<f64> = cycle
            .ranges
            .iter()
            .map(|&range| width(range).max(1e-9))
            .collect();
        let gap = || {
            let slowest = &trail
                .iter()
                .min_by(|a, b| {
                    a.velocity
                        .norm_squared()
                        .total_cmp(&b.velocity.norm_squared())
                })?
                .place;
            let mut steady = SteadyEquations::new(
                &self.setting.problem.with(self.setting.param, cycle.value),
                1,
            );
            let state = steady.refine(&self.shooter.state(slowest), &extents)?;
            let scales = Vector::from_fn(slowest.len(), |i, _| {
                width(crate::analyze::range_of(
                    trail.iter().map(|sample| sample.place[i]),
                ))
                .max(1e-9)
            });
            let gap = (self.shooter.place(&state) - slowest)
                .component_div(&scales)
                .norm();
            (gap < 0.1 && describe(&mut steady, state, &extents).ok()?.is_saddle()).then_some(gap)
        };
        gap().unwrap_or(f64::INFINITY)
    }

    /// Corrects a rough trail to a cycle, holding what `held` points along.
    fn settle(
        &mut self,
        trail: &[Sample],
        value: f64,
        held: impl Fn(&Layout) -> Vector,
    ) -> Option<(Cycle, Vec<Sample>)> {
        let layout = self.lay_out(trail, value, 2)?;
        let border = held(&layout).try_normalize(0.0)?;
        Stride::new(&mut self.shooter, layout, &border)?.walk(&mut self.shooter, 0.0)
    }
}

/// The family that is born at a Hopf point.
pub fn from_hopf(
    setting: &Setting,
    hopf: &SpecialPoint,
    watch: &dyn Fn(&[Cycle]),
) -> Outcome<Option<Family>> {
    let n = hopf.state.len();
    let mut steady = SteadyEquations::new(&setting.problem.with(setting.param, hopf.value), 1);
    let linear = steady.linearization(&hopf.state)?;
    let Some(wave) = null_vector(&linear.characteristic(Complex::new(0.0, hopf.frequency))) else {
        return Ok(None);
    };
    let wave = steady.totals.direction(wave.as_slice());
    let mut tracer = Tracer {
        setting,
        watch,
        shooter: Shooter::new(&setting.problem, Some(setting.param), &hopf.state),
    };
    let reach = (0..n)
        .map(|i| {
            modulus(wave[i])
                / setting.sizes()[i].min(if hopf.state[i] > 0.0 {
                    20.0 * hopf.state[i]
                } else {
                    f64::INFINITY
                })
        })
        .fold(0.0, f64::max);
    let (centre, period) = (tracer.shooter.place(&hopf.state), TAU / hopf.frequency);
    // The ellipse of the linear theory holds only while it is small, and in a slow-fast model very small.
    for radius in [2e-3, 5e-4, 1e-4, 2e-5, 1e-6, 5e-8] {
        let place = |time: f64| {
            let state: Vec<f64> = (0..n)
                .map(|i| {
                    hopf.state[i]
                        + radius / reach
                            * (wave[i] * exp(Complex::new(0.0, hopf.frequency * time))).re
                })
                .collect();
            tracer.shooter.place(&state)
        };
        let sample = |time: f64| Sample {
            time,
            place: place(time),
            velocity: (place(time + 0.01 * period) - place(time - 0.01 * period)) / (0.02 * period),
            volume: 0.0,
        };
        let ellipse: Vec<Sample> = (0..=24)
            .map(|index| sample(period * f64::from(index) / 24.0))
            .collect();
        let outward = |layout: &Layout| layout.direction(&(layout.anchor() - &centre), 0.0);
        if let Some((cycle, trail)) = tracer
            .settle(&ellipse, hopf.value, outward)
            .filter(|(cycle, _)| (cycle.period / period - 1.0).abs() < 0.02)
            && let Some(layout) = tracer.lay_out(&trail, cycle.value, 2)
        {
            return tracer
                .follow(cycle, trail, Sense::Toward(layout.anchor() - &centre, 0.0))
                .map(Some);
        }
    }
    Ok(None)
}

pub fn add_families(setting: &Setting, diagram: &mut Diagram) -> Outcome<()> {
    if setting.ranges.len() > MOST_VARIABLES {
        diagram.caveats_v2.push(Caveat::TooManyVariablesForCycles {
            limit: MOST_VARIABLES,
        });
        return Ok(());
    }
    for hopf in diagram
        .points
        .clone()
        .iter()
        .filter(|point| point.kind == Bifurcation::Hopf)
        .take(MOST_FAMILIES)
    {
        let ends_here = |family: &Family| {
            let last = &family.cycles[family.cycles.len() - 1];
            let encloses = last
                .ranges
                .iter()
                .zip(&hopf.state)
                .zip(setting.sizes())
                .all(|((range, x), size)| (range.1 - x).abs() < 0.01 * size);
            family.ending == Ending::ShrinksAway
                && encloses
                && (last.value - hopf.value).abs() < 0.01 * local_width(setting.scale, hopf.value)
        };
        if !diagram.families.iter().any(ends_here) {
            match from_hopf(setting, hopf, &|_| ())? {
                Some(family) => diagram.families.push(family),
                None => diagram.caveats_v2.push(Caveat::CyclesNotStarted {
                    at: setting.named(hopf.value),
                }),
            }
        }
    }
    for share in [0.02, 0.26, 0.5, 0.74, 0.98] {
        add_unconnected(setting, setting.scale.at(share), &mut diagram.families)?;
    }
    for family in &diagram.families {
        let last = &family.cycles[family.cycles.len() - 1];
        if family.ending == Ending::Lost && setting.scale.contains(last.value) {
            diagram.caveats_v2.push(Caveat::CyclesLost {
                at: setting.named(last.value),
                period: last.period,
            });
        }
        for special in bifurcations(family) {
            let period =
                |point: &SpecialPoint| point.cycle.as_ref().map_or(0.0, |cycle| cycle.period);
            let is_same = |known: &SpecialPoint| {
                let is_beside = (known.state[0] - special.state[0]).abs()
                    < 1e-3 * width(setting.ranges[0])
                    && (period(known) / period(&special) - 1.0).abs() < 1e-3;
                known.kind == special.kind
                    && is_beside
                    && (known.value - special.value).abs()
                        < 1e-5 * local_width(setting.scale, known.value)
            };
            if !diagram.points.iter().any(is_same) {
                diagram.points.push(special);
            }
        }
    }
    Ok(())
}

/// Adds the families of cycles that orbits find at `value` and that no known family has.
fn add_unconnected(setting: &Setting, value: f64, families: &mut Vec<Family>) -> Outcome<()> {
    let problem = setting.problem.with(setting.param, value);
    for found in attractors::some_cycles(&problem, extent::horizon(&problem))? {
        let (start, period, is_stable) = (found.peak(), found.period, found.is_stable());
        let mut tracer = Tracer {
            setting,
            watch: &|_| (),
            shooter: Shooter::new(&setting.problem, Some(setting.param), start),
        };
        let by_value = |layout: &Layout| unit(layout.unknowns(), layout.unknowns() - 1);
        let Some((cycle, trail)) = tracer
            .shooter
            .trail_from(start, value, !is_stable, period)
            .and_then(|rough| tracer.settle(&rough, value, by_value))
        else {
            continue;
        };
        let is_isolated = cycle
            .multipliers
            .iter()
            .all(|(_, growth)| growth.abs() > NEUTRAL);
        if is_isolated
            && families.len() < MOST_FAMILIES
            && !families.iter().any(|family| family.covers(&cycle, 0))
        {
            for direction in [1.0, -1.0] {
                families.push(tracer.follow(
                    cycle.clone(),
                    trail.clone(),
                    Sense::Toward(Vector::zeros(tracer.shooter.dimension()), direction),
                )?);
                if families[families.len() - 1].ending == Ending::Closes {
                    break;
                }
            }
        }
    }
    Ok(())
}

/// Where a multiplier crosses the unit circle. In a canard the parameter's own turning would be lost in rounding.
pub fn bifurcations(family: &Family) -> Vec<SpecialPoint> {
    let unstable = |cycle: &Cycle| {
        cycle
            .multipliers
            .iter()
            .filter(|(_, growth)| *growth > 0.0)
            .count()
    };
    let mut found = Vec::new();
    for (index, pair) in family
        .cycles
        .windows(2)
        .enumerate()
        .filter(|(_, pair)| unstable(&pair[0]) != unstable(&pair[1]))
        .take(MOST_CHANGES)
    {
        let mode = unstable(&pair[0]).min(unstable(&pair[1]));
        let growth = |cycle: &Cycle| cycle.multipliers[mode].1;
        let (swing, is_planar) = (
            (growth(&pair[0]) - growth(&pair[1])).abs(),
            pair[0].is_planar(),
        );
        // Finite differences see a multiplier less sharply than Liouville's formula, least of all on a tiny cycle.
        let blur = if is_planar {
            NEUTRAL
        } else {
            30.0 * family.strides[index].layout.noise.powf(2.0 / 3.0)
        };
        let Some(cycle) = (swing > blur)
            .then(|| family.locate(index, 1e-7, growth))
            .flatten()
            .filter(|cycle| growth(cycle).abs() < 0.01 * swing)
        else {
            continue;
        };
        let by_value = |stride: &Stride| stride.direction[stride.direction.len() - 1];
        let turns = family
            .strides
            .get(index + 1)
            .is_some_and(|next| by_value(next) * by_value(&family.strides[index]) < 0.0);
        let multiplier = cycle.multipliers[mode].0;
        let kind = match multiplier {
            Complex { im: 0.0, re: ..0.0 } => Bifurcation::Flip,
            Complex { im: 0.0, .. } if is_planar || turns => Bifurcation::CycleFold,
            Complex { im: 0.0, .. } => continue,
            _ => Bifurcation::NeimarkSacker,
        };
        let frequency = multiplier.im.atan2(multiplier.re).abs();
        found.push(SpecialPoint {
            kind,
            value: cycle.value,
            state: cycle.peak().to_vec(),
            frequency,
            criticality: None,
            criticality_v2: None,
            cycle: Some(cycle),
        });
    }
    found
}

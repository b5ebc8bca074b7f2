//! A cycle as legs between Poincaré sections, solved by multiple shooting.
//!
//! In the plane, the stretch on which neighbouring orbits spread is integrated backward, so that both legs
//! contract. That is why a canard costs no more at ε = 1e-6 than at 0.1: no leg ever follows a repelling
//! manifold forward. In more dimensions all legs run forward, and are split until none expands much.
//! Populations are measured by their logarithms throughout, and the pivot of a conserved total is left out.

use nalgebra::DMatrix;

use super::Cycle;
use crate::analyze::algebra::{Vector, eigenvalues, modulus, unit};
use crate::analyze::extrema::Tracker;
use crate::analyze::totals::Totals;
use crate::analyze::{Range, Scale, range_of, width};
use crate::solve::{Complex, Problem, Solver, Variation, bracket_root};

const MOST_STEPS: usize = 20_000;
/// Some seconds of work. A family of ever longer and stiffer cycles could otherwise take hours.
const MOST_TOTAL_STEPS: usize = 3_000_000;
const SAMPLES_PER_STEP: usize = 3;
/// A stretch that spreads orbits by less than e to this power can be integrated in either direction.
const MILD_SPREAD: f64 = 1.5;
/// The extent of an absent species: so few that its invasion is linear in any unit.
const RARE: f64 = 1e-20;
const MOST_LEGS: usize = 16;

#[derive(Clone, Debug)]
pub struct Sample {
    pub time: f64,
    /// Position and velocity in shooting coordinates.
    pub place: Vector,
    pub velocity: Vector,
    /// The logarithm of the growth of areas since the start.
    pub volume: f64,
}

#[derive(Clone)]
struct Section {
    anchor: Vector,
    /// The direction of the flow and a basis across it, in units of the cycle's extents.
    normal: Vector,
    basis: DMatrix<f64>,
}

#[derive(Clone, Copy)]
struct Leg {
    from: usize,
    to: usize,
    backward: bool,
    duration: f64,
}

/// The unknowns are each anchor's offset within its section, and then the parameter's offset.
#[derive(Clone)]
pub struct Layout {
    sections: Vec<Section>,
    legs: Vec<Leg>,
    pub extents: Vector,
    period: f64,
    value: f64,
    pub value_scale: f64,
    /// The error in a residual.
    pub noise: f64,
}

impl Layout {
    pub fn unknowns(&self) -> usize {
        self.sections.len() * self.across() + 1
    }

    fn across(&self) -> usize {
        self.extents.len() - 1
    }

    /// The step of a difference quotient.
    fn difference(&self) -> f64 {
        (self.noise.sqrt() / 10.0).min(1e-3)
    }

    /// The first anchor's displacement and the parameter's, as unknowns.
    pub fn direction(&self, displacement: &Vector, by_value: f64) -> Vector {
        let mut direction = Vector::zeros(self.unknowns());
        direction.rows_mut(0, self.across()).copy_from(
            &self.sections[0]
                .basis
                .tr_mul(&displacement.component_div(&self.extents)),
        );
        direction[self.unknowns() - 1] = by_value / self.value_scale;
        direction
    }

    /// How far the unknowns move an anchor.
    pub fn displacement(&self, section: usize, unknowns: &Vector) -> Vector {
        (&self.sections[section].basis * unknowns.rows(section * self.across(), self.across()))
            .component_mul(&self.extents)
    }

    pub fn anchor(&self) -> &Vector {
        &self.sections[0].anchor
    }

    /// How many legs the next layout should have, from how much these expand.
    pub fn legs_needed(&self, jacobian: &DMatrix<f64>) -> usize {
        let expands = jacobian.columns(0, self.unknowns() - 1).amax() > 30.0;
        (self.legs.len() * if expands { 2 } else { 1 }).min(MOST_LEGS)
    }
}

pub struct Shooter {
    problem: Problem,
    /// The parameter that varies, if any.
    param: Option<usize>,
    totals: Totals,
    /// For each free variable.
    is_log: Vec<bool>,
    is_absent: Vec<bool>,
    /// By direction of time, and by whether they track volume.
    solvers: [[Option<Solver>; 2]; 2],
    /// The last difference in the parameter that was small enough, as a power of its shrinking.
    shrink: i32,
    /// The solver's steps that are left for all its legs together. After them every leg fails.
    pub budget: usize,
}

impl Shooter {
    /// `state` is any point on or inside the cycles.
    pub fn new(problem: &Problem, param: Option<usize>, state: &[f64]) -> Self {
        let field = crate::analyze::field::Field::of(problem);
        let totals = Totals::of(problem);
        let is_log = totals
            .free()
            .iter()
            .map(|&at| field.is_population[at] && state[at] > 0.0)
            .collect();
        let is_absent = totals
            .free()
            .iter()
            .map(|&at| field.is_population[at] && state[at] == 0.0)
            .collect();
        Self {
            problem: problem.clone(),
            param,
            totals,
            is_log,
            is_absent,
            solvers: Default::default(),
            shrink: 0,
            budget: MOST_TOTAL_STEPS,
        }
    }

    /// The number of shooting coordinates.
    pub fn dimension(&self) -> usize {
        self.is_log.len()
    }

    pub fn place(&self, state: &[f64]) -> Vector {
        Vector::from_fn(self.dimension(), |index, _| {
            match state[self.totals.free()[index]] {
                _ if self.is_absent[index] => 0.0,
                x if self.is_log[index] => x.ln(),
                x => x,
            }
        })
    }

    pub fn state(&self, place: &Vector) -> Vec<f64> {
        let free = place
            .iter()
            .zip(&self.is_log)
            .map(|(&u, &is_log)| if is_log { u.exp() } else { u });
        self.totals.state(self.problem.start(), free)
    }

    /// `None` at a value where the totals are not those of the rest of the family.
    fn set_value(&mut self, value: f64) -> Option<()> {
        if let Some(param) = self.param {
            self.problem.set(param, value);
            let mut totals = self.totals.clone();
            totals.follow(&self.problem);
            if totals.free() != self.totals.free() {
                return None;
            }
            self.totals = totals;
        }
        Some(())
    }

    /// Sections for cycles near the one that `trail` describes.
    pub fn lay_out(
        &self,
        trail: &[Sample],
        value: f64,
        value_scale: f64,
        legs: usize,
    ) -> Option<Layout> {
        let (n, period) = (self.is_log.len(), trail.last()?.time);
        let ranges: Vec<Range> = (0..n)
            .map(|variable| range_of(trail.iter().map(|sample| sample.place[variable])))
            .collect();
        let size = |variable: usize| {
            if self.is_log[variable] {
                1.0
            } else {
                ranges[variable].0.abs().max(ranges[variable].1.abs())
            }
        };
        // A variable that stands still on the cycle has no extent of its own.
        let extents = Vector::from_fn(n, |variable, _| {
            if self.is_absent[variable] {
                RARE
            } else if width(ranges[variable]) > 1e-9 * size(variable) {
                width(ranges[variable])
            } else {
                size(variable).max(1.0)
            }
        });
        let noise = (0..n)
            .map(|variable| {
                30.0 * self.problem.tolerance * (1.0 + size(variable) / extents[variable])
            })
            .fold(0.0, f64::max);
        let (anchors, legs) = if n == 2 {
            planar_legs(trail, &extents)
        } else {
            forward_legs(trail, legs)
        };
        let section = |&at: &usize| {
            let normal = trail[at]
                .velocity
                .component_div(&extents)
                .try_normalize(0.0)?;
            let mirror = (&normal + unit(n, 0) * 1f64.copysign(normal[0])).normalize();
            let reflection = DMatrix::identity(n, n) - 2.0 * &mirror * mirror.transpose();
            // In the plane all sections are oriented alike, which the sense of the family relies on.
            let basis = if n == 2 {
                DMatrix::from_column_slice(2, 1, &[-normal[1], normal[0]])
            } else {
                reflection.remove_column(0)
            };
            Some(Section {
                anchor: trail[at].place.clone(),
                normal,
                basis,
            })
        };
        Some(Layout {
            sections: anchors.iter().map(section).collect::<Option<_>>()?,
            legs,
            extents,
            period,
            value,
            value_scale,
            noise,
        })
    }

    /// Integrates from `start` until `arrive`, given each step, returns a time. Records samples if asked to.
    fn fly(
        &mut self,
        start: &Vector,
        value: f64,
        backward: bool,
        limit: f64,
        mut trail: Option<&mut Vec<Sample>>,
        mut arrive: impl FnMut(&Flight) -> Option<f64>,
    ) -> Option<Vector> {
        self.set_value(value)?;
        let n = self.problem.start().len();
        let values = [
            &self.problem.values()[..self.problem.model().param_count],
            &self.state(start),
        ]
        .concat();
        let variation = Variation {
            backward,
            divergence: trail.is_some(),
            tangents: 0,
        };
        let solver = self.solvers[usize::from(backward)][usize::from(trail.is_some())]
            .get_or_insert_with(|| Solver::idle(&self.problem, variation));
        solver.start(&values).ok()?;
        let mut trackers: Vec<Tracker> = (0..if trail.is_some() { n } else { 0 })
            .map(|variable| Tracker::new(solver, variable))
            .collect();
        for _ in 0..MOST_STEPS {
            self.budget = self.budget.checked_sub(1)?;
            solver.step(limit).ok()?;
            let flight = Flight {
                solver,
                free: self.totals.free(),
                is_log: &self.is_log,
            };
            let arrival = arrive(&flight);
            if let Some(trail) = trail.as_mut() {
                let span = Scale::linear((solver.step_start(), arrival.unwrap_or(solver.time())));
                let mut times: Vec<f64> = (usize::from(!trail.is_empty())..=SAMPLES_PER_STEP)
                    .map(|index| span.at(index as f64 / SAMPLES_PER_STEP as f64))
                    .collect();
                trackers.iter_mut().for_each(|tracker| {
                    tracker.scan(solver, |turn| {
                        times.extend(span.contains(turn.time).then_some(turn.time))
                    })
                });
                times.sort_by(f64::total_cmp);
                trail.extend(times.into_iter().map(|time| flight.sample(time)));
            }
            if let Some(time) = arrival {
                return Some(flight.place(time))
                    .filter(|place| place.iter().all(|u| u.is_finite()));
            } else if solver.time() >= limit {
                break;
            }
            solver.settle().ok()?;
        }
        None
    }

    /// Where a leg meets its section, in that section's coordinates.
    fn run_leg(
        &mut self,
        layout: &Layout,
        leg: Leg,
        unknowns: &Vector,
        trail: Option<&mut Vec<Sample>>,
    ) -> Option<Vector> {
        let (start, goal) = (
            &layout.sections[leg.from].anchor + layout.displacement(leg.from, unknowns),
            &layout.sections[leg.to],
        );
        let across = |place: Vector| {
            goal.basis
                .tr_mul(&(place - &goal.anchor).component_div(&layout.extents))
        };
        let n = start.len();
        // An orbit with several loops crosses a section several times; its time tells which crossing is meant.
        let earliest = if n > 2 { 0.6 * leg.duration } else { 0.0 };
        let mut before: Option<(f64, f64)> = None;
        let arrive = |flight: &Flight| {
            let sense = if leg.backward { -1.0 } else { 1.0 };
            let side = |time| {
                sense
                    * (0..n)
                        .map(|i| {
                            goal.normal[i] * (flight.coordinate(i, time) - goal.anchor[i])
                                / layout.extents[i]
                        })
                        .sum::<f64>()
            };
            let span = Scale::linear((flight.solver.step_start(), flight.solver.time()));
            [0.0, 0.5, 1.0]
                .into_iter()
                .skip(usize::from(before.is_some() || leg.from == leg.to))
                .find_map(|share| {
                    let now = (span.at(share), side(span.at(share)));
                    let earlier = before
                        .replace(now)
                        .filter(|earlier| earlier.1 < 0.0 && now.1 >= 0.0 && now.0 > earliest)?;
                    let time = bracket_root(
                        side,
                        (earlier.0.max(span.low), earlier.1),
                        (now.0, now.1.max(1e-300)),
                        1e-13 * (span.high - span.low),
                    )
                    .1;
                    (across(flight.place(time)).amax() < 0.6).then_some(time)
                })
        };
        let value = layout.value + unknowns[unknowns.len() - 1] * layout.value_scale;
        self.fly(
            &start,
            value,
            leg.backward,
            3.0 * layout.period,
            trail,
            arrive,
        )
        .map(across)
    }

    /// The mismatch of each leg. Its Jacobian by the anchors has the sign of det(1 - monodromy).
    pub fn residual(&mut self, layout: &Layout, unknowns: &Vector) -> Option<Vector> {
        let mut residual = Vector::zeros(unknowns.len() - 1);
        for &leg in &layout.legs {
            self.mismatch(layout, leg, unknowns, &mut residual)?;
        }
        Some(residual)
    }

    fn mismatch(
        &mut self,
        layout: &Layout,
        leg: Leg,
        unknowns: &Vector,
        residual: &mut Vector,
    ) -> Option<()> {
        let m = layout.across();
        let gap = unknowns.rows(leg.to * m, m) - self.run_leg(layout, leg, unknowns, None)?;
        residual
            .rows_mut(if leg.backward { leg.from } else { leg.to } * m, m)
            .copy_from(&if leg.backward { -gap } else { gap });
        Some(())
    }

    /// The mismatches' derivatives by the anchors, from differences, which serve because no leg expands much.
    pub fn by_anchors(
        &mut self,
        layout: &Layout,
        unknowns: &Vector,
        residual: &Vector,
    ) -> Option<DMatrix<f64>> {
        let (m, last, size) = (layout.across(), unknowns.len() - 1, layout.difference());
        let mut jacobian = DMatrix::zeros(last, last);
        for index in 0..last {
            let (mut moved, mut changed) = (unknowns.clone(), residual.clone());
            moved[index] += size;
            for &leg in &layout.legs {
                if leg.from == index / m {
                    self.mismatch(layout, leg, &moved, &mut changed)?;
                } else if leg.to == index / m {
                    changed[if leg.backward {
                        leg.from * m + index % m
                    } else {
                        index
                    }] += if leg.backward { -size } else { size };
                }
            }
            jacobian.set_column(index, &((changed - residual) / size));
        }
        Some(jacobian)
    }

    /// By the anchors and then by the parameter.
    pub fn jacobian(&mut self, layout: &Layout, unknowns: &Vector) -> Option<DMatrix<f64>> {
        let (last, size) = (unknowns.len() - 1, layout.difference());
        let residual = self.residual(layout, unknowns)?;
        let mut jacobian = self
            .by_anchors(layout, unknowns, &residual)?
            .insert_column(last, 0.0);
        // Near a canard the mismatch is linear in the parameter only over a range of order ε.
        let by_value = (self.shrink..6).find_map(|shrink| {
            let step = size * 0.03f64.powi(shrink);
            let change =
                self.residual(layout, &(unknowns + unit(last + 1, last) * step))? - &residual;
            // The next cycle starts from this step, or from a longer one if there is room for it.
            self.shrink = (shrink - i32::from(change.amax() < 3.0 * size)).max(0);
            (change.amax() < 100.0 * size).then(|| change / step)
        })?;
        jacobian.set_column(last, &by_value);
        Some(jacobian)
    }

    /// The orbit from `start` for a given time.
    pub fn trail_from(
        &mut self,
        start: &[f64],
        value: f64,
        backward: bool,
        duration: f64,
    ) -> Option<Vec<Sample>> {
        let mut trail = Vec::new();
        self.fly(
            &self.place(start),
            value,
            backward,
            duration,
            Some(&mut trail),
            |flight| (flight.solver.time() >= duration).then_some(duration),
        )?;
        Some(joined(vec![(trail, backward)]))
    }

    /// The legs that the unknowns describe, end to end.
    pub fn trail(&mut self, layout: &Layout, unknowns: &Vector) -> Option<Vec<Sample>> {
        let mut legs = Vec::new();
        for &leg in &layout.legs {
            let mut trail = Vec::new();
            self.run_leg(layout, leg, unknowns, Some(&mut trail))?;
            legs.push((trail, leg.backward));
        }
        Some(joined(legs))
    }

    /// The cycle that the unknowns describe.
    pub fn cycle(&mut self, layout: &Layout, unknowns: &Vector) -> Option<(Cycle, Vec<Sample>)> {
        let trail = self.trail(layout, unknowns)?;
        let (n, last) = (self.is_log.len(), trail.last()?);
        let is_smooth = self
            .solvers
            .iter()
            .flatten()
            .flatten()
            .all(|solver| !solver.can_jump());
        // Liouville's formula is exact in the plane, even for a multiplier of e^1000.
        let multipliers = if n == 2 && is_smooth {
            vec![(last.volume.min(700.0).exp().into(), last.volume)]
        } else {
            self.multipliers(layout, unknowns)?
        };
        let exact = |sample: &Sample| {
            Vector::from_fn(n, |at, _| {
                if self.is_absent[at] {
                    0.0
                } else {
                    sample.place[at]
                }
            })
        };
        let states: Vec<f64> = trail
            .iter()
            .flat_map(|sample| self.state(&exact(sample)))
            .collect();
        let count = self.problem.start().len();
        let ranges = (0..count)
            .map(|variable| range_of(states[variable..].iter().step_by(count).copied()))
            .collect();
        let value = layout.value + unknowns[unknowns.len() - 1] * layout.value_scale;
        Some((
            Cycle {
                value,
                period: last.time,
                times: trail.iter().map(|sample| sample.time).collect(),
                states,
                ranges,
                multipliers_v2: multipliers
                    .iter()
                    .map(|&(value, log_modulus)| super::Multiplier { value, log_modulus })
                    .collect(),
                multipliers,
            },
            trail,
        ))
    }

    fn multipliers(&mut self, layout: &Layout, unknowns: &Vector) -> Option<Vec<(Complex, f64)>> {
        let (m, step) = (layout.across(), (layout.noise.cbrt() / 10.0).min(1e-3));
        let mut monodromy = DMatrix::identity(m, m);
        for &leg in &layout.legs {
            let mut column = |index: usize| {
                let offset = unit(unknowns.len(), leg.from * m + index) * step;
                Some(
                    (self.run_leg(layout, leg, &(unknowns + &offset), None)?
                        - self.run_leg(layout, leg, &(unknowns - &offset), None)?)
                        / (2.0 * step),
                )
            };
            let passage =
                DMatrix::from_columns(&(0..m).map(&mut column).collect::<Option<Vec<_>>>()?);
            monodromy = if leg.backward {
                passage.map(|slope| 1.0 / slope.max(1e-12))
            } else {
                passage
            } * monodromy;
        }
        let mut multipliers: Vec<_> = eigenvalues(&monodromy)
            .ok()?
            .into_iter()
            .map(|z| (z, modulus(z).max(1e-300).ln()))
            .collect();
        multipliers.sort_by(|a, b| b.1.total_cmp(&a.1));
        Some(multipliers)
    }
}

/// A solver's last step, seen in shooting coordinates.
struct Flight<'a> {
    solver: &'a Solver,
    free: &'a [usize],
    is_log: &'a [bool],
}

impl Flight<'_> {
    fn coordinate(&self, index: usize, time: f64) -> f64 {
        if self.is_log[index] {
            self.solver.logarithm_at(self.free[index], time)
        } else {
            self.solver.value_at(self.free[index], time)
        }
    }

    fn place(&self, time: f64) -> Vector {
        Vector::from_fn(self.is_log.len(), |variable, _| {
            self.coordinate(variable, time)
        })
    }

    fn sample(&self, time: f64) -> Sample {
        let (n, place) = (self.is_log.len(), self.place(time));
        let per_head = |variable: usize| {
            if self.solver.growth_per_head(self.free[variable]).is_some() && !self.is_log[variable]
            {
                place[variable].abs()
            } else {
                1.0
            }
        };
        let velocity = Vector::from_fn(n, |variable, _| {
            self.solver.trend_at(self.free[variable], time) * per_head(variable)
        });
        let by_logarithms: f64 = (0..n)
            .filter(|&variable| self.is_log[variable])
            .map(|variable| place[variable])
            .sum();
        Sample {
            time,
            volume: self.solver.value_at(self.solver.size(), time) - by_logarithms,
            place,
            velocity,
        }
    }
}

/// Legs end to end, all in forward time.
fn joined(legs: Vec<(Vec<Sample>, bool)>) -> Vec<Sample> {
    let mut whole: Vec<Sample> = Vec::new();
    for (mut trail, backward) in legs {
        if backward {
            trail.reverse();
            trail.iter_mut().for_each(|sample| {
                (sample.time, sample.velocity) = (-sample.time, -&sample.velocity)
            });
        }
        let (time, volume) = whole
            .last()
            .map_or((0.0, 0.0), |last| (last.time, last.volume));
        let (time, volume) = (time - trail[0].time, volume - trail[0].volume);
        whole.extend(trail.into_iter().map(|sample| Sample {
            time: sample.time + time,
            volume: sample.volume + volume,
            ..sample
        }));
    }
    whole
}

/// Anchors where neighbouring cycles are farthest apart and where they start to spread.
fn planar_legs(trail: &[Sample], extents: &Vector) -> (Vec<usize>, Vec<Leg>) {
    let (count, whole) = (trail.len() - 1, &trail[trail.len() - 1]);
    let volume = |at: usize| trail[at % count].volume + (at / count) as f64 * whole.volume;
    // Orbits lie apart by the volume over the speed. Half of the speed's share keeps the anchor out of corners.
    let speeds: Vec<f64> = trail
        .iter()
        .map(|sample| {
            sample
                .velocity
                .component_div(extents)
                .norm()
                .max(1e-300)
                .ln()
        })
        .collect();
    let apart = |at: usize| volume(at) - 0.5 * speeds[at % count];
    // The largest change, within one turn, from a low of the volume to a high of the separation; or the reverse.
    let steepest = |from: &dyn Fn(usize) -> f64, to: &dyn Fn(usize) -> f64| {
        let mut lows = std::collections::VecDeque::new();
        let mut best = (f64::NEG_INFINITY, 0, 0);
        for at in 0..2 * count {
            while lows.back().is_some_and(|&low| from(low) >= from(at)) {
                lows.pop_back();
            }
            lows.push_back(at);
            if lows[0] + count <= at {
                lows.pop_front();
            }
            if to(at) - from(lows[0]) > best.0 {
                best = (to(at) - from(lows[0]), lows[0], at);
            }
        }
        (best.1, best.2)
    };
    let (rises_from, rises_to) = steepest(&volume, &apart);
    let (falls_from, falls_to) = steepest(&|at| -apart(at), &|at| -volume(at));
    let (rise, fall) = (
        volume(rises_to) - volume(rises_from),
        volume(falls_from) - volume(falls_to),
    );
    let (widest, narrowest) = if whole.volume > 0.0 {
        (falls_from % count, falls_to % count)
    } else {
        (rises_to % count, rises_from % count)
    };
    let leg = |to, backward| Leg {
        from: 0,
        to,
        backward,
        duration: whole.time,
    };
    if rise.min(fall) < MILD_SPREAD || widest == narrowest {
        (vec![widest], vec![leg(0, whole.volume > 0.0)])
    } else {
        (vec![widest, narrowest], vec![leg(1, false), leg(1, true)])
    }
}

fn forward_legs(trail: &[Sample], count: usize) -> (Vec<usize>, Vec<Leg>) {
    let period = trail[trail.len() - 1].time;
    let mut anchors: Vec<usize> = (0..count)
        .map(|leg| trail.partition_point(|sample| sample.time < period * leg as f64 / count as f64))
        .collect();
    anchors.dedup();
    let time = |section: usize| anchors.get(section).map_or(period, |&at| trail[at].time);
    let legs = (0..anchors.len())
        .map(|from| Leg {
            from,
            to: (from + 1) % anchors.len(),
            backward: false,
            duration: time(from + 1) - time(from),
        })
        .collect();
    (anchors, legs)
}

//! Basins of attraction, as a layer of the phase plane.

use std::cell::RefCell;
use std::sync::Arc;

use super::Sheet;
use crate::analyze::attractors::Survey;
use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::plane::Plane;
use crate::analyze::progressive::{self, Filling};
use crate::analyze::structure::has_amounts;
use crate::figure::marks::{Ink, Pen, Raster, Shape};
use crate::figure::status::of_state;
use crate::format::typeset;
use crate::language::Model;
use crate::solve::{Outcome, ensemble};

const SIDE: usize = 128;
const MOST_BASINS: usize = 6;
/// Ends that are not yet known get a closer look, up to this many. Around a centre every orbit has its own.
const MOST_LOOKS: usize = 24;
const OPACITY: f32 = 0.22;

struct Basins {
    raster: Arc<Raster>,
    key: Vec<(String, Ink)>,
    attractors: Vec<Verdict>,
    /// Some orbits end on what is no attractor, or on more attractors than there are colours.
    has_blanks: bool,
}

/// A start, and where its orbit ends. `None` where there is no such start.
type Cell = Option<(Vec<f64>, Verdict)>;

fn name(model: &Model, attractor: &Verdict) -> String {
    match attractor.fate {
        Fate::Cycle { period } => format!("to the cycle of period {}", typeset(period, 3)),
        Fate::Chaotic { .. } => "to chaos".to_owned(),
        Fate::QuasiPeriodic => "to quasi-periodic motion".to_owned(),
        Fate::Extinct => "to extinction".to_owned(),
        _ => format!("to {}", of_state(model, &attractor.state, 2)),
    }
}

pub fn draw(sheet: &mut Sheet, plane: Plane) {
    let context = sheet.context;
    let swatch = |ink: Ink| Pen::new(ink, 1.0).faded(2.0 * OPACITY);
    if !sheet.offers_area("Basins", false, swatch(Ink::Series(2))) || context.hides_outcome() {
        return;
    }
    if context.totals.shared().any(|total| {
        total
            .terms()
            .all(|(variable, _)| plane.axes.contains(&variable))
    }) {
        sheet
            .figure
            .remarks
            .push("Each start in this plane has its own total, so it has no basins.".to_owned());
        return;
    }
    let (horizon, count) = (
        context.horizon - context.scene.from,
        context.model().param_count,
    );
    let is_free = |quantity: usize| {
        plane
            .axes
            .iter()
            .any(|&axis| count + axis == quantity && !context.totals.involves(axis))
    };
    let key = (
        context.problem.fingerprint_without(is_free),
        plane,
        horizon.to_bits(),
    );
    let slice = context.slice(&plane.axes);
    let latest = context.slow(
        ("basins", sheet.index),
        key,
        &context.problem,
        move |problem, publish| {
            let (rough, has_amounts) = (problem.with_tolerance(1e-6), has_amounts(&problem));
            let start = |&at: &usize| {
                let point = [0, 1].map(|axis| {
                    plane.view[axis].at(([at % SIDE, at / SIDE][axis] as f64 + 0.5) / SIDE as f64)
                });
                let is_in_margin = (0..2).any(|axis| plane.view[axis].is_in_margin(point[axis]));
                let is_over_total =
                    has_amounts && slice.followers(&point).any(|(_, value)| value < 0.0);
                (!is_in_margin && !is_over_total).then(|| slice.state(&point))
            };
            let follow = |cells: &[usize]| -> Vec<Cell> {
                let starts: Vec<_> = cells.iter().map(start).collect();
                let problems: Vec<_> = starts
                    .iter()
                    .flatten()
                    .map(|state| rough.with_start(state))
                    .collect();
                let mut verdicts = fate::of_all(
                    &problems,
                    Effort {
                        patience: 3,
                        ..Effort::quick(horizon)
                    },
                )
                .into_iter();
                starts
                    .into_iter()
                    .map(|start| Some((start?, verdicts.next()?.ok()?.abridged())))
                    .collect()
            };
            let survey = RefCell::new((Survey::new(&problem, horizon)?, 0));
            let paint = |filling: &Filling<Cell>| {
                let (survey, looks) = &mut *survey.borrow_mut();
                look_into(survey, looks, filling)?;
                Ok(paint(problem.model(), plane, survey, filling))
            };
            let filled = progressive::fill(
                [SIDE; 2],
                ensemble::batch(&rough).max(4),
                &problem.cancel,
                follow,
                |stage| {
                    if let Ok(basins) = paint(stage) {
                        publish(basins, stage.share_done());
                    }
                },
            )?;
            paint(&filled)
        },
    );
    let is_current = !latest.is_stale;
    if let Some(basins) = sheet.receive(latest) {
        sheet.draw(
            "Basins",
            Pen::new(Ink::Text, 1.0),
            Shape::Image(basins.raster.clone()),
        );
        for (name, ink) in &basins.key {
            sheet.offers_area(name, true, swatch(*ink));
        }
        if basins.has_blanks {
            sheet
                .figure
                .remarks
                .push("Blank starts lead to none of the attractors in the legend.".to_owned());
        }
        if is_current {
            context
                .in_basins
                .borrow_mut()
                .extend(basins.attractors.iter().cloned());
        }
    }
    sheet.opacity = 1.0;
}

/// Puts the ends that are new to the same tests as the census does.
fn look_into(survey: &mut Survey, looks: &mut usize, filling: &Filling<Cell>) -> Outcome<()> {
    for (start, verdict) in filling.cells.iter().flatten().flatten() {
        if *looks < MOST_LOOKS && survey.is_new(verdict) {
            *looks += 1;
            survey.admit(start, verdict.clone(), false)?;
        }
    }
    Ok(())
}

fn paint(model: &Model, plane: Plane, survey: &Survey, filling: &Filling<Cell>) -> Basins {
    let census = &survey.census;
    let verdict = |at: usize| Some(&filling.nearest(at % SIDE, at / SIDE)?.as_ref()?.1);
    let ends: Vec<Option<usize>> = (0..SIDE * SIDE)
        .map(|at| census.position(verdict(at)?))
        .collect();
    let mut reached: Vec<usize> = (0..census.attractors.len())
        .filter(|&end| ends.contains(&Some(end)))
        .collect();
    // By their attractors, so that colours hold still as the picture sharpens.
    reached.sort_by(|&a, &b| {
        census.attractors[a].ranges[0]
            .1
            .total_cmp(&census.attractors[b].ranges[0].1)
    });
    reached.truncate(MOST_BASINS);
    let unbounded = Ink::Series(2 + reached.len());
    let ink = |at: usize| match verdict(at)?.fate {
        Fate::Unbounded => Some(unbounded),
        Fate::Undecided(_) => Some(Ink::Muted),
        _ => Some(Ink::Series(
            2 + reached.iter().position(|&end| Some(end) == ends[at])?,
        )),
    };
    let inks: Vec<Option<Ink>> = (0..SIDE * SIDE).map(ink).collect();
    let mut key: Vec<(String, Ink)> = Vec::new();
    for (rank, &end) in reached.iter().enumerate() {
        let mut name = name(model, &census.attractors[end]);
        // The legend knows a layer by its name.
        if key.iter().any(|(known, _)| *known == name) {
            name += &format!(" ({})", rank + 1);
        }
        key.push((name, Ink::Series(2 + rank)));
    }
    for (name, ink) in [("unbounded", unbounded), ("undecided", Ink::Muted)] {
        if inks.contains(&Some(ink)) {
            key.push((name.to_owned(), ink));
        }
    }
    let pixels = inks
        .iter()
        .map(|ink| ink.map_or((Ink::Text, 0), |ink| (ink, (255.0 * OPACITY) as u8)))
        .collect();
    Basins {
        raster: Arc::new(Raster {
            scales: plane.view,
            size: [SIDE; 2],
            pixels,
        }),
        key,
        attractors: census.attractors.clone(),
        has_blanks: (0..SIDE * SIDE).any(|at| inks[at].is_none() && verdict(at).is_some()),
    }
}

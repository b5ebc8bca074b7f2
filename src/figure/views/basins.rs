//! Basins of attraction, as a layer of the phase plane.

use std::sync::Arc;

use super::Sheet;
use crate::analyze::fate::{self, Destiny, Effort, Fate};
use crate::analyze::plane::Plane;
use crate::analyze::progressive::{self, Filling};
use crate::figure::marks::{Ink, Pen, Raster, Shape};
use crate::figure::status::of_state;
use crate::format::typeset;
use crate::language::Model;
use crate::solve::ensemble;

const SIDE: usize = 128;
const MOST_BASINS: usize = 6;
const OPACITY: f32 = 0.22;

struct Basins {
    raster: Arc<Raster>,
    names: Vec<String>,
}

fn ink(basin: usize) -> Ink {
    Ink::Series(2 + basin)
}

fn name(model: &Model, destiny: &Destiny) -> String {
    match destiny.fate {
        Fate::Cycle { period } => format!("to the cycle of period {}", typeset(period, 3)),
        Fate::Unbounded => "unbounded".to_owned(),
        Fate::Extinct => "to extinction".to_owned(),
        _ => format!("to {}", of_state(model, &destiny.state, 2)),
    }
}

pub fn draw(sheet: &mut Sheet, plane: Plane) {
    let context = sheet.context;
    if !sheet.offers_area("Basins", false, Pen::new(ink(0), 1.0).faded(2.0 * OPACITY)) || context.hides_outcome() {
        return;
    }
    let (horizon, count) = (context.horizon, context.model().param_count);
    let key = context.problem.fingerprint_without(|quantity| plane.axes.iter().any(|axis| count + axis == quantity));
    let latest = context.slow(
        ("basins", sheet.index),
        (key, plane, horizon.to_bits()),
        &context.problem.with_tolerance(1e-6),
        move |problem, publish| {
            let start = |&at: &usize| {
                let point =
                    [0, 1].map(|axis| plane.view[axis].at(([at % SIDE, at / SIDE][axis] as f64 + 0.5) / SIDE as f64));
                (0..2).all(|axis| !plane.view[axis].is_in_margin(point[axis])).then(|| plane.state(&problem, point))
            };
            let follow = |cells: &[usize]| {
                let starts: Vec<_> = cells.iter().map(start).collect();
                let problems: Vec<_> = starts.iter().flatten().map(|state| problem.with_start(state)).collect();
                let effort = Effort { doublings: 8, ..Effort::quick(horizon / 2.0) };
                let mut destinies = fate::of_all(&problems, effort).into_iter();
                starts.iter().map(|start| start.as_ref().and_then(|_| destinies.next()?.ok())).collect()
            };
            let sizes: Vec<f64> =
                crate::analyze::extent::variable_ranges(&problem).into_iter().map(crate::analyze::width).collect();
            let paint = |filling: &Filling<Option<Destiny>>| paint(problem.model(), plane, &sizes, filling);
            let filled =
                progressive::fill([SIDE; 2], ensemble::batch(&problem).max(4), &problem.cancel, follow, |stage| {
                    publish(paint(stage), stage.share_done())
                })?;
            Ok(paint(&filled))
        },
    );
    if let Some(basins) = sheet.receive(latest) {
        sheet.draw("Basins", Pen::new(Ink::Text, 1.0), Shape::Image(basins.raster.clone()));
        basins.names.iter().enumerate().for_each(|(basin, name)| {
            _ = sheet.offers_area(name, true, Pen::new(ink(basin), 1.0).faded(2.0 * OPACITY))
        });
    }
    sheet.opacity = 1.0;
}

/// Starts that have not settled stay blank.
fn paint(model: &Model, plane: Plane, sizes: &[f64], filling: &Filling<Option<Destiny>>) -> Basins {
    let is_settled = |destiny: &&Destiny| !matches!(destiny.fate, Fate::Unsettled | Fate::Failed(_));
    let mut known: Vec<&Destiny> = Vec::new();
    for destiny in filling.cells.iter().flatten().flatten().filter(is_settled) {
        if known.len() < MOST_BASINS && !known.iter().any(|other| other.matches(destiny, sizes)) {
            known.push(destiny);
        }
    }
    // By their attractors, so that colours hold still as the picture sharpens.
    known.sort_by(|a, b| {
        (a.fate == Fate::Unbounded).cmp(&(b.fate == Fate::Unbounded)).then(a.ranges[0].1.total_cmp(&b.ranges[0].1))
    });
    let pixel = |at: usize| {
        let basin = filling
            .nearest(at % SIDE, at / SIDE)
            .and_then(Option::as_ref)
            .and_then(|destiny| known.iter().position(|other| other.matches(destiny, sizes)));
        basin.map_or((Ink::Text, 0), |basin| (ink(basin), (255.0 * OPACITY) as u8))
    };
    let raster =
        Arc::new(Raster { scales: plane.view, size: [SIDE; 2], pixels: (0..SIDE * SIDE).map(pixel).collect() });
    Basins { raster, names: known.iter().map(|destiny| name(model, destiny)).collect() }
}

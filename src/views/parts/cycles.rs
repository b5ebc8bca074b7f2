//! The cycles at the present values, and a family that a parameter cannot tell apart.

use std::sync::Arc;

use super::portrait;
use crate::analyze::Point;
use crate::analyze::cycle::Cycle;
use crate::compute::{self, UnresolvedFamily, cycle_points, outlines};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Ink, Pen, Shape, joined};
use crate::language::Time;
use crate::views::sheet::Sheet;

const PEN: Pen = Pen::new(Ink::Cycle, 2.4);
/// The radius of a point of a map's cycle.
const DOT_RADIUS: f32 = 3.6;
/// Beyond the plane unstable cycles cross each other, and each doubling leaves one more.
const THIN: f32 = 1.2;

pub fn draw_in_plane(sheet: &mut Sheet, axes: [usize; 2]) {
    let Some(family) = draw(sheet, |cycle| cycle_points(cycle, axes)) else {
        return;
    };
    let pen = Pen::new(Ink::Cycle, 1.0).faded(0.55);
    let line = joined(outlines(&family.cycles, axes));
    sheet.draw("Family of cycles", pen, Shape::Line(line));
    let name = sheet.problem().name(family.param);
    sheet.remark(format!(
        "The thin cycles are one family: {name} cannot tell them apart."
    ));
}

/// Draws the isolated cycles, and returns the others.
pub fn draw(sheet: &mut Sheet, points: impl Fn(&Cycle) -> Vec<Point>) -> Option<UnresolvedFamily> {
    let found = compute::cycles(sheet.context);
    sheet.dim_if(found.is_stale);

    // Always in the legend of a slow-fast plane, so that it does not jump when a cycle is born.
    if !found.isolated.is_empty() || sheet.model().abilities().has_slow_manifold {
        sheet.offers("Cycles", true, PEN);
    }
    for cycle in &found.isolated {
        let width = match cycle.time {
            Time::Discrete => DOT_RADIUS,
            Time::Continuous if cycle.is_stable() || cycle.is_planar() => PEN.width,
            Time::Continuous => THIN,
        };
        let pen = PEN.width(width).stable(cycle.is_stable()).faded(0.85);
        sheet.draw("Cycles", pen, portrait::shape(cycle, points(cycle)));
    }
    tabulate(sheet, found.isolated);
    sheet.undim();
    found.unresolved
}

/// One turn of each.
fn tabulate(sheet: &mut Sheet, cycles: Vec<Arc<Cycle>>) {
    let model = sheet.problem().system.model.clone();
    sheet.figure.tabulate(&["Cycles"], move || {
        let rows_of = |cycle: &Arc<Cycle>| {
            let times = cycle.times.iter().copied();
            let mut rows = Rows::curve("Cycles").each(Name::time(&model), times);
            for (index, variable) in model.variables().iter().enumerate() {
                let values = cycle.states().map(|state| state[index]);
                rows = rows.each(Name::of(&variable.name), values);
            }
            rows.stability(cycle.is_stable())
                .all("period", cycle.period)
        };
        cycles.iter().map(rows_of).collect()
    });
}

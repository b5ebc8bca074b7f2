//! The cycles at the present values, and a family that a parameter cannot tell apart.

use std::sync::Arc;

use crate::analyze::cycle::Cycle;
use crate::analyze::plane::Plane;
use crate::compute::{self, cycle_points, outlines};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Ink, Pen, Shape, joined};
use crate::views::sheet::Sheet;

const PEN: Pen = Pen::new(Ink::Cycle, 2.4);

pub fn draw(sheet: &mut Sheet, plane: Plane) {
    let found = compute::cycles(sheet.context);
    sheet.dim_if(found.is_stale);

    // Always in the legend of a slow-fast plane, so that it does not jump when a cycle is born.
    if !found.isolated.is_empty() || sheet.model().abilities().has_slow_manifold {
        sheet.offers("Cycles", true, PEN);
    }
    for cycle in &found.isolated {
        let pen = PEN.stable(cycle.is_stable()).faded(0.85);
        sheet.draw("Cycles", pen, Shape::Line(cycle_points(cycle, plane.axes)));
    }

    tabulate(sheet, found.isolated.clone());

    if let Some(family) = &found.unresolved {
        let pen = Pen::new(Ink::Cycle, 1.0).faded(0.55);
        let line = joined(outlines(&family.cycles, plane.axes));
        sheet.draw("Family of cycles", pen, Shape::Line(line));
        let name = sheet.problem().name(family.param);
        sheet.remark(format!(
            "The thin cycles are one family: {name} cannot tell them apart."
        ));
    }
    sheet.undim();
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

//! The bifurcation diagram.

use super::sheet::GAP;
use super::{Drawn, Sheet};
use crate::analyze::continuation::{Diagram, Ending, Special};
use crate::analyze::{Point, Scale};
use crate::figure::glossary;
use crate::figure::marks::{Ink, Pen, Shape, Symbol};
use crate::figure::studio::Landmark;
use crate::format::typeset;

/// Solid where stable and dashed where not. A segment across a change takes the stability of its start.
fn by_stability(sheet: &mut Sheet, layer: &str, pen: Pen, points: &[(Point, bool)]) {
    sheet.offers(layer, true, pen);
    for wanted in [true, false] {
        let is_drawn = |at: usize| {
            points[at].1 == wanted
                || at
                    .checked_sub(1)
                    .is_some_and(|before| points[before].1 == wanted)
        };
        sheet.subject(
            layer,
            pen.stable(wanted),
            Shape::Line(
                (0..points.len())
                    .map(|at| if is_drawn(at) { points[at].0 } else { GAP })
                    .collect(),
            ),
        );
    }
}

fn describe(special: &Special, name: &str) -> String {
    let criticality = special
        .criticality
        .map_or(String::new(), |criticality| format!(" ({criticality})"));
    let period = special.cycle.as_ref().map_or(String::new(), |cycle| {
        format!(", period {}", typeset(cycle.period, 6))
    });
    format!(
        "{}{criticality} at {name} = {}{period}\n{}",
        glossary::title(special.kind),
        typeset(special.value, 10),
        glossary::meaning(special.kind)
    )
}

pub fn draw(sheet: &mut Sheet, param: &str) -> Drawn {
    let (context, problem, variable) = (sheet.context, sheet.problem(), sheet.variable());
    let quantity = problem.find(param)?;
    sheet.cursor_axis(quantity, context.scene.scale(problem, quantity));
    sheet.figure.labels[1] = sheet.described(context.model().variable_name(variable));
    let latest = context.diagram(quantity, sheet.view);
    let is_current = !latest.is_stale;
    let Some(diagram) = sheet.receive(latest).filter(|_| !context.hides_outcome()) else {
        return Ok(());
    };
    curves(sheet, &diagram, variable);
    for special in &diagram.points {
        let (text, pen) = (
            describe(special, problem.name(quantity)),
            Pen::new(Ink::Text, 3.8),
        );
        let height = special
            .cycle
            .as_ref()
            .map_or(special.state[variable], |cycle| cycle.ranges[variable].1);
        sheet.spot(
            "",
            pen,
            Symbol::Diamond,
            [special.value, height],
            text.clone(),
        );
        sheet.draw(
            "",
            pen,
            Shape::Label(
                [special.value, height],
                glossary::title(special.kind).to_owned(),
            ),
        );
        context
            .picture
            .borrow_mut()
            .landmarks
            .extend(is_current.then_some(Landmark {
                quantity,
                value: special.value,
                kind: Some(special.kind),
                text,
            }));
    }
    for last in diagram
        .families
        .iter()
        .filter(|family| family.ending == Ending::Homoclinic)
        .filter_map(|family| family.cycles.last())
    {
        let (point, pen) = (
            [last.value, last.ranges[variable].1],
            Pen::new(Ink::Cycle, 4.2),
        );
        sheet.spot(
            "",
            pen,
            Symbol::Ring,
            point,
            format!(
                "Homoclinic orbit near {} = {}\nThe cycle runs into a saddle, and its period grows without bound.",
                problem.name(quantity),
                typeset(last.value, 5)
            ),
        );
        sheet.draw("", pen, Shape::Label(point, "Homoclinic".to_owned()));
    }
    sheet
        .figure
        .remarks
        .extend(diagram.caveats.iter().take(2).cloned());
    if diagram.branches.is_empty() && diagram.families.is_empty() {
        sheet
            .figure
            .remarks
            .push("No branch of equilibria was found within the variables' ranges.".to_owned());
    }
    // Fitted to the whole diagram, so that the magnifier leaves this axis alone.
    let usual = diagram
        .ranges
        .get(variable)
        .map(|&range| Scale::linear(range).part(-0.02, 1.02));
    let rests = diagram
        .branches
        .iter()
        .flatten()
        .map(|rest| rest.state[variable]);
    let rests = rests.filter(|&height| usual.is_none_or(|usual| usual.contains(height)));
    let rests = rests.chain(diagram.points.iter().map(|point| point.state[variable]));
    let cycles = diagram
        .families
        .iter()
        .flat_map(|family| &family.cycles)
        .flat_map(|cycle| [cycle.ranges[variable].0, cycle.ranges[variable].1]);
    sheet.axis(
        1,
        super::sheet::fitted_scale(rests.chain(cycles), sheet.is_log(1)),
    );
    Ok(())
}

fn curves(sheet: &mut Sheet, diagram: &Diagram, variable: usize) {
    let layer = if sheet.context.model().is_discrete() {
        "Fixed points"
    } else {
        "Equilibria"
    };
    for branch in &diagram.branches {
        let points: Vec<_> = branch
            .iter()
            .map(|rest| ([rest.value, rest.state[variable]], rest.is_stable))
            .collect();
        by_stability(sheet, layer, Pen::new(Ink::Series(variable), 2.0), &points);
    }
    let of_cycles = diagram.points.iter().filter(|point| point.cycle.is_some());
    let known: Vec<f64> = of_cycles.map(|point| point.value).collect();
    for family in &diagram.families {
        let levels = family.levels(&known);
        for is_high in [true, false] {
            let end = |range: (f64, f64)| if is_high { range.1 } else { range.0 };
            let cycles = family.cycles.iter().zip(&levels);
            let points: Vec<_> = cycles
                .map(|(cycle, &level)| ([level, end(cycle.ranges[variable])], cycle.is_stable()))
                .collect();
            by_stability(
                sheet,
                "Cycles, high and low",
                Pen::new(Ink::Cycle, 1.8),
                &points,
            );
        }
    }
}

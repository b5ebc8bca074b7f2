//! The bifurcation diagram: equilibria and the highs and lows of cycles, against a parameter.
//!
//! `stretches` cuts a family of cycles by stability, and `rows` gives the numbers.

mod rows;
mod stretches;

use crate::analyze::Scale;
use crate::analyze::continuation::{Diagram, SpecialPoint};
use crate::compute::{self, FamilySource, Shared};
use crate::figure::{Ink, Landmark, Pen, Shape, Symbol, fitted_scale, glossary};
use crate::format::typeset;
use crate::language::Model;
use crate::scene::{Plot, View};
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::{ViewKind, are_quantities};
use crate::views::menu::Menu;
use crate::views::parts::equilibria;
use crate::views::settings;
use crate::views::sheet::{Sheet, with_margins};

/// More would cover the plot.
const MOST_CAVEATS: usize = 2;
const CYCLES: &str = "Cycles";
/// The name by which a scene of format 1 hides that layer.
const CYCLES_IN_FORMAT_1: &str = "Cycles, high and low";

impl ViewKind for settings::Branches {
    fn name(&self) -> &'static str {
        "Bifurcation diagram"
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        let param = menu.param(0);
        vec![Plot::Branches { param }]
    }

    fn suits(&self, model: &Model) -> bool {
        are_quantities(model, &[&self.param]) && model.abilities().has_equilibria
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let context = sheet.context;
        let problem = sheet.problem();
        let param = problem.find(&self.param)?;
        let variable = sheet.variable();
        sheet.cursor_axis(param, context.scene.scale(problem, param));
        sheet.figure.labels[1] = sheet.described(context.model().variable_name(variable));

        let latest = compute::diagram(context, param);
        let is_current = !latest.is_stale;
        let Some(diagram) = sheet.receive_outcome(latest) else {
            return Ok(());
        };

        draw_equilibria(sheet, &diagram, variable);
        draw_cycles(sheet, &diagram, variable);
        for point in &diagram.points {
            let text = describe(point, problem.name(param));
            draw_special_point(sheet, point, variable, &text);
            if is_current {
                sheet.findings.landmarks.push(Landmark {
                    quantity: param,
                    value: point.value,
                    kind: Some(point.kind),
                    text,
                });
            }
        }
        remark_on_gaps(sheet, &diagram);
        tabulate(sheet, &diagram, param);

        // Fitted to the whole diagram, so that the magnifier leaves this axis alone.
        let heights = heights_to_show(&diagram, variable);
        sheet.axis(1, fitted_scale(heights, sheet.is_log(1)));
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.param("Parameter", &mut self.param);
        form.variable();
    }

    fn family_source(&self, view: &View, model: &Model) -> Option<FamilySource> {
        Some(FamilySource::Diagram {
            param: model.quantity(&self.param)?,
            range: view.x.range,
        })
    }
}

fn draw_equilibria(sheet: &mut Sheet, diagram: &Diagram, variable: usize) {
    let layer = equilibria::layer(sheet.model());
    let pen = Pen::new(Ink::Series(variable), 2.0);
    for branch in &diagram.branches {
        sheet.offers(layer, true, pen);
        let mut end = 0;
        for stretch in branch.samples.chunk_by(|a, b| a.is_stable == b.is_stable) {
            end += stretch.len();
            // A segment across a change takes the stability of its start.
            let points = stretch.iter().chain(branch.samples.get(end));
            let line = points.map(|point| [point.value, point.state[variable]]);
            let pen = pen.stable(stretch[0].is_stable);
            sheet.subject(layer, pen, Shape::Line(line.collect()));
        }
    }
}

fn draw_cycles(sheet: &mut Sheet, diagram: &Diagram, variable: usize) {
    let pen = Pen::new(Ink::Cycle, 1.8);
    let by_default = sheet.view.layers.get(CYCLES_IN_FORMAT_1) != Some(&false);
    for family in &diagram.families {
        sheet.offers(CYCLES, by_default, pen);
        let stretches = stretches::of_family(diagram, family);
        for (index, stretch) in stretches.iter().enumerate() {
            let next = stretches.get(index + 1).map(|next| &next.members[0]);
            let mut highs = Vec::new();
            let mut lows = Vec::new();
            for &(value, cycle) in stretch.members.iter().chain(next) {
                let (low, high) = cycle.ranges[variable];
                highs.push([value, high]);
                lows.push([value, low]);
            }
            for line in [highs, lows] {
                sheet.subject(CYCLES, pen.stable(stretch.is_stable), Shape::Line(line));
            }
        }
    }
}

fn tabulate(sheet: &mut Sheet, diagram: &Shared<Diagram>, param: usize) {
    for caveat in &diagram.caveats {
        sheet.figure.note_gap(caveat.to_string());
    }
    let problem = sheet.problem().clone();
    let diagram = diagram.clone();
    let layers = [equilibria::layer(problem.model()), CYCLES];
    let rows = move || rows::of_diagram(&diagram, &problem, param);
    sheet.figure.tabulate(&layers, rows);
}

fn describe(point: &SpecialPoint, param: &str) -> String {
    let mut text = glossary::title(point.kind).to_owned();
    if let Some(criticality) = point.criticality {
        text += &format!(" ({criticality})");
    }
    text += &format!(" at {param} = {}", typeset(point.value, 10));
    if let Some(cycle) = &point.cycle {
        text += &format!(", period {}", typeset(cycle.period, 6));
    }
    text + "\n" + glossary::meaning(point.kind)
}

fn draw_special_point(sheet: &mut Sheet, point: &SpecialPoint, variable: usize, text: &str) {
    let height = match &point.cycle {
        Some(cycle) => cycle.ranges[variable].1,
        None => point.state[variable],
    };
    let place = [point.value, height];
    let pen = Pen::new(Ink::Text, 3.8);
    sheet.spot("", pen, Symbol::Diamond, place, text.to_owned());
    let title = glossary::title(point.kind).to_owned();
    sheet.draw("", pen, Shape::Label(place, title));
}

fn remark_on_gaps(sheet: &mut Sheet, diagram: &Diagram) {
    for caveat in diagram.caveats.iter().take(MOST_CAVEATS) {
        sheet.remark(caveat.to_string());
    }
    if diagram.branches.is_empty() && diagram.families.is_empty() {
        sheet.remark("No branch of equilibria was found within the variables' ranges.");
    }
}

/// Those of all but the equilibria that run far beyond the usual range, on their way to infinity.
fn heights_to_show(diagram: &Diagram, variable: usize) -> Vec<f64> {
    let equilibria = diagram.branches.iter().flat_map(|branch| &branch.samples);
    let mut heights: Vec<f64> = equilibria.map(|point| point.state[variable]).collect();
    if let Some(&range) = diagram.ranges.get(variable) {
        let usual = with_margins(Scale::linear(range));
        heights.retain(|&height| usual.contains(height));
    }

    heights.extend(diagram.points.iter().map(|point| point.state[variable]));
    for cycle in diagram.families.iter().flat_map(|family| &family.cycles) {
        let (low, high) = cycle.ranges[variable];
        heights.extend([low, high]);
    }
    heights
}

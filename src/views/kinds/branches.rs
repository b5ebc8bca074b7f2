//! The bifurcation diagram: equilibria and the highs and lows of cycles, against a parameter.

use crate::analyze::continuation::{Diagram, Ending, SpecialPoint};
use crate::analyze::{Point, Scale};
use crate::compute::{self, FamilySource};
use crate::figure::{GAP, Ink, Landmark, Pen, Shape, Symbol, fitted_scale, glossary};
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
        draw_homoclinic_ends(sheet, &diagram, variable, problem.name(param));
        remark_on_gaps(sheet, &diagram);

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
        let points: Vec<(Point, bool)> = branch
            .iter()
            .map(|point| ([point.value, point.state[variable]], point.is_stable))
            .collect();
        draw_by_stability(sheet, layer, pen, &points);
    }
}

fn draw_cycles(sheet: &mut Sheet, diagram: &Diagram, variable: usize) {
    let on_cycles = diagram.points.iter().filter(|point| point.cycle.is_some());
    let special_values: Vec<f64> = on_cycles.map(|point| point.value).collect();
    let pen = Pen::new(Ink::Cycle, 1.8);

    for family in &diagram.families {
        let mut highs = Vec::new();
        let mut lows = Vec::new();
        for (cycle, value) in family.cycles.iter().zip(family.levels(&special_values)) {
            let (low, high) = cycle.ranges[variable];
            highs.push(([value, high], cycle.is_stable()));
            lows.push(([value, low], cycle.is_stable()));
        }
        for points in [highs, lows] {
            draw_by_stability(sheet, "Cycles, high and low", pen, &points);
        }
    }
}

/// Solid where stable and dashed where not. A segment across a change takes the stability of its
/// start.
fn draw_by_stability(sheet: &mut Sheet, layer: &str, pen: Pen, points: &[(Point, bool)]) {
    sheet.offers(layer, true, pen);
    for wanted in [true, false] {
        let mut line = Vec::with_capacity(points.len());
        let mut was_wanted = false;
        for &(point, is_stable) in points {
            let is_wanted = is_stable == wanted;
            line.push(if is_wanted || was_wanted { point } else { GAP });
            was_wanted = is_wanted;
        }
        sheet.subject(layer, pen.stable(wanted), Shape::Line(line));
    }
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

fn draw_homoclinic_ends(sheet: &mut Sheet, diagram: &Diagram, variable: usize, param: &str) {
    let pen = Pen::new(Ink::Cycle, 4.2);
    for family in &diagram.families {
        if family.ending == Ending::Homoclinic
            && let Some(last) = family.cycles.last()
        {
            let place = [last.value, last.ranges[variable].1];
            let text = format!(
                "Homoclinic orbit near {param} = {}\n\
                 The cycle runs into a saddle, and its period grows without bound.",
                typeset(last.value, 5)
            );
            sheet.spot("", pen, Symbol::Ring, place, text);
            sheet.draw("", pen, Shape::Label(place, "Homoclinic".to_owned()));
        }
    }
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
    let equilibria = diagram.branches.iter().flatten();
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

//! The bifurcation diagram: branches of equilibria and families of cycles, against a parameter.
//!
//! | File | Job |
//! |---|---|
//! | `pieces` | The solutions of a diagram, by branch and stability |
//! | `height`, `maxima` | What is plotted of each; the lesser maxima of a cycle |
//! | `chart` | Those as lines, kept from one picture to the next |
//! | `markers`, `labels` | Special points and ends; which of them are named |
//! | `seeds` | The user's own orbits, and what came of them |
//! | `rows` | The numbers |

mod chart;
mod height;
mod labels;
mod markers;
mod maxima;
mod pieces;
mod rows;
mod seeds;
#[cfg(test)]
mod tests;

use self::chart::{Chart, DrawChart, Part};
use crate::analyze::continuation::Diagram;
use crate::compute::{self, FamilySource, Shared};
use crate::figure::{Ink, Listing, Pen, Shape, Solutions};
use crate::format::counted;
use crate::language::Model;
use crate::scene::{Height, Plot, View};
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::{ViewKind, are_quantities};
use crate::views::menu::Menu;
use crate::views::parts::{equilibria, lags};
use crate::views::settings;
use crate::views::sheet::Sheet;

/// More would cover the plot.
const MOST_CAVEATS: usize = 2;
const CYCLES: &str = "Cycles";
/// The name by which a scene of format 1 hides that layer.
const CYCLES_IN_FORMAT_1: &str = "Cycles, high and low";
const LONG_UNSTABLE_CYCLES: &str = "Long cycles";
const LESSER_MAXIMA: &str = "Lesser maxima";

impl ViewKind for settings::Branches {
    fn name(&self) -> &'static str {
        "Bifurcation diagram"
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        vec![Plot::branches(&menu.param(0))]
    }

    fn suits(&self, model: &Model) -> bool {
        are_quantities(model, &[&self.param]) && model.abilities().has_branches
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let context = sheet.context;
        let problem = sheet.problem();
        let param = problem.find(&self.param)?;
        let variable = sheet.variable();
        sheet.cursor_axis(param, context.scene.scale(problem, param));
        height::name_axis(sheet, self.height);

        let latest = compute::diagram(context, param);
        let is_stale = latest.is_stale;
        let is_finished = latest.progress.is_none();
        let Some(diagram) = sheet.receive_outcome(latest) else {
            return Ok(());
        };
        let chart = context.quick(DrawChart {
            diagram: diagram.clone(),
            is_growing: !is_finished && !is_stale,
            time: sheet.model().time(),
            height: self.height,
            variable,
        });

        // Fitted to the whole diagram, so that the magnifier leaves this axis alone.
        height::fit_axis(sheet, self.height, &chart.extent);
        let mut solutions = Solutions {
            param,
            variable,
            ..Solutions::default()
        };
        draw_lines(sheet, &chart, &mut solutions);
        markers::draw(sheet, &chart.markers, &mut solutions);
        if !is_stale {
            markers::report_landmarks(sheet, &chart, param);
            if sheet.model().abilities().has_memory {
                solutions.lag = Some(lags::longest(problem));
            }
            sheet.figure.solutions = Some(solutions);
        }

        remark_on_gaps(sheet, &diagram);
        if is_finished {
            remark_on_emptiness(sheet, &diagram, &chart, self.height);
        }
        let outcomes = (!is_stale).then_some(&diagram.seeded[..]);
        let notes = seeds::sentences(sheet, self, param, outcomes, is_finished);
        sheet.figure.hints.extend(notes.last().cloned());
        sheet.figure.listing = Some(Listing {
            model: problem.system.model.clone(),
            param,
            entries: chart.entries.clone(),
            gaps: diagram.caveats.iter().map(ToString::to_string).collect(),
            notes,
            snapshot: None,
            is_stale,
        });
        tabulate(sheet, &diagram, chart, param);
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        let before = self.param.clone();
        form.param("Parameter", &mut self.param);
        if form.model.quantity(&self.param) != form.model.quantity(&before) {
            self.seeds.clear();
        }
        if form.radio(&mut self.height, &height::choices(form.model.time())) {
            form.rescale_axis(1);
        }
        if height::is_of_variable(self.height) {
            form.variable();
        }
    }

    fn family_source(&self, view: &View, model: &Model) -> Option<FamilySource> {
        let seeds = self.seeds.iter();
        Some(FamilySource::Diagram {
            param: model.quantity(&self.param)?,
            range: view.x.range,
            seeds: seeds.map(|seed| seeds::of_stored(seed, model)).collect(),
        })
    }
}

fn layer(part: Part, model: &Model) -> &'static str {
    match part {
        Part::Equilibria => equilibria::layer(model),
        Part::Cycles => CYCLES,
        Part::LongUnstableCycles => LONG_UNSTABLE_CYCLES,
        Part::LesserMaxima => LESSER_MAXIMA,
    }
}

/// Those that are shown can be hovered.
fn draw_lines(sheet: &mut Sheet, chart: &Chart, solutions: &mut Solutions) {
    let layers = &sheet.view.layers;
    let wants_cycles = layers.get(CYCLES_IN_FORMAT_1) != Some(&false);
    let shows_cycles = layers.get(CYCLES).copied().unwrap_or(wants_cycles);
    for line in &chart.lines {
        let (pen, by_default) = match line.part {
            Part::Equilibria => (Pen::new(Ink::Series(solutions.variable), 2.0), true),
            // Thin, so that the stable tree stands out among them.
            Part::Cycles if chart.gauge.has_all_points() && !line.is_stable => {
                (Pen::new(Ink::Cycle, 1.0).faded(0.7), wants_cycles)
            }
            Part::LongUnstableCycles => (Pen::new(Ink::Cycle, 0.8).faded(0.4), false),
            Part::Cycles => (Pen::new(Ink::Cycle, 1.8), wants_cycles),
            Part::LesserMaxima => (Pen::new(Ink::Cycle, 1.0), shows_cycles && chart.has_flips),
        };
        let layer = layer(line.part, sheet.model());
        if sheet.offers(layer, by_default, pen) {
            let shape = Shape::Line(line.strand.points.clone());
            sheet.subject(layer, pen.stable(line.is_stable), shape);
            solutions.strands.push(line.strand.clone());
        }
    }
}

fn tabulate(sheet: &mut Sheet, diagram: &Diagram, chart: Shared<Chart>, param: usize) {
    for caveat in &diagram.caveats {
        sheet.figure.note_gap(caveat.to_string());
    }
    let model = sheet.problem().system.model.clone();
    let layers = [
        equilibria::layer(&model),
        CYCLES,
        LONG_UNSTABLE_CYCLES,
        LESSER_MAXIMA,
    ];
    let rows = move || rows::of_chart(&chart, &model, param);
    sheet.figure.tabulate(&layers, rows);
}

fn remark_on_gaps(sheet: &mut Sheet, diagram: &Diagram) {
    let caveats = &diagram.caveats;
    if caveats.len() <= MOST_CAVEATS {
        for caveat in caveats {
            sheet.remark(caveat.to_string());
        }
        return;
    }
    let rest = counted(caveats.len() - 1, "more gap");
    sheet.remark(format!("{} The diagram's table lists {rest}.", caveats[0]));
}

fn remark_on_emptiness(sheet: &mut Sheet, diagram: &Diagram, chart: &Chart, height: Height) {
    if !chart.lines.is_empty() || !diagram.caveats.is_empty() {
        return;
    }
    sheet.remark(match height {
        Height::Period if !diagram.branches.is_empty() => {
            "No cycle was found, and an equilibrium has no period."
        }
        Height::Multiplier if !diagram.branches.is_empty() => {
            "No cycle was found, and an equilibrium of a flow has no multiplier."
        }
        Height::Extremes | Height::Mean | Height::Period | Height::Multiplier => {
            "No branch was found within the variables' ranges."
        }
    });
}

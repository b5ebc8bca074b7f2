//! The family of cycles through a canard explosion, with one of them picked by its amplitude.
//! `rows` gives their numbers.

mod rows;

use crate::analyze::continuation::explosion::Explosion;
use crate::analyze::cycle::Cycle;
use crate::analyze::plane::Plane;
use crate::analyze::{Point, manifolds};
use crate::compute::{self, ExplosionSearch, FamilySource, Float, Request, Shared, cycle_points};
use crate::figure::{FoundExplosion, Ink, Landmark, Pen, Shape, fitted_scale, joined, words};
use crate::format::{capitalized, typeset};
use crate::language::Model;
use crate::scene::{Plot, View};
use crate::solve::Cancel;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::{ViewKind, are_quantities};
use crate::views::menu::Menu;
use crate::views::parts::portrait;
use crate::views::settings;
use crate::views::sheet::Sheet;

/// The share of the plot's height that is added below the cycles, for the remark.
const ROOM_FOR_REMARK: f64 = 0.14;
const FAMILY: &str = "Family of cycles";
const CHOSEN: &str = "Chosen cycle";

impl ViewKind for settings::Explosion {
    fn name(&self) -> &'static str {
        "Canard explosion"
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        vec![Plot::Explosion {
            param: menu.param(0),
            amplitude: 0.6,
        }]
    }

    fn suits(&self, model: &Model) -> bool {
        are_quantities(model, &[&self.param]) && model.abilities().can_explode
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let model = sheet.model();
        let param = sheet.problem().find(&self.param)?;
        sheet.figure.labels = [0, 1].map(|variable| sheet.described(model.variable_name(variable)));

        portrait::offer_in_plane(sheet, [0, 1]);

        let latest = compute::explosion(sheet.context, param);
        let is_current = !latest.is_stale;
        let Some(search) = sheet.receive(latest) else {
            draw_unfinished(sheet, &[]);
            return Ok(());
        };
        match &search.outcome {
            None => draw_unfinished(sheet, &search.outlines),
            Some(Err(reason)) => sheet.remark(capitalized(&reason.to_string()) + "."),
            Some(Ok(found)) => {
                let name = sheet.problem().name(param);
                let value = typeset(found.value, 10);
                sheet.figure.title = format!("Canard explosion at {name} = {value}");
                sheet.figure.is_title_generic = false;

                let plane = set_up_axes(sheet, &search.outlines);
                draw_critical_manifold(sheet, found, param, plane);
                draw_family(sheet, &search.outlines);
                tabulate_family(sheet, &search, param);
                draw_chosen_cycle(sheet, &search, self.amplitude, param);
                if is_current {
                    report(sheet, found, param);
                }
            }
        }
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.param("Parameter", &mut self.param);
    }

    fn family_source(&self, _view: &View, model: &Model) -> Option<FamilySource> {
        let param = model.quantity(&self.param)?;
        Some(FamilySource::Explosion { param })
    }
}

fn draw_unfinished(sheet: &mut Sheet, outlines: &[Vec<Point>]) {
    draw_family(sheet, outlines);
    if sheet.figure.faults.is_empty() {
        sheet.remark("Following the cycles from their Hopf point…");
    }
}

fn draw_family(sheet: &mut Sheet, outlines: &[Vec<Point>]) {
    let line = joined(outlines.iter().map(|outline| outline.iter().copied()));
    let pen = Pen::new(Ink::Muted, 1.0).faded(0.8);
    sheet.subject(FAMILY, pen, Shape::Line(line));
}

fn tabulate_family(sheet: &mut Sheet, search: &Shared<ExplosionSearch>, param: usize) {
    let search = search.clone();
    let problem = sheet.problem().clone();
    sheet.figure.tabulate(&[FAMILY], move || {
        let found = search.found().into_iter();
        found
            .flat_map(|found| rows::outlined(found, &search.outlines))
            .map(|cycle| rows::of_cycle(FAMILY, cycle, &problem, param))
            .collect()
    });
}

fn set_up_axes(sheet: &mut Sheet, outlines: &[Vec<Point>]) -> Plane {
    let lower_ends = [0.0, -ROOM_FOR_REMARK];
    let view = [0, 1].map(|axis| {
        let values = outlines.iter().flatten().map(|point| point[axis]);
        let fitted = fitted_scale(values, sheet.is_log(axis));
        sheet.axis(axis, fitted.part(lower_ends[axis], 1.0))
    });
    Plane { axes: [0, 1], view }
}

/// As it is at the explosion, wherever the slider stands.
fn draw_critical_manifold(sheet: &mut Sheet, found: &Explosion, param: usize, plane: Plane) {
    let problem = sheet.problem().with(param, found.value);
    let critical = manifolds::critical(&problem, plane, found.variable);
    let pen = Pen::new(Ink::Series(found.variable), 2.2);
    sheet.offers("Critical manifold", true, pen);
    for arc in critical.arcs {
        let pen = pen.attracting(arc.attracts);
        sheet.draw("Critical manifold", pen, Shape::Line(arc.points));
    }
}

fn draw_chosen_cycle(
    sheet: &mut Sheet,
    search: &Shared<ExplosionSearch>,
    amplitude: f64,
    param: usize,
) {
    let chosen = sheet.context.quick(ChooseCycle {
        search: search.clone(),
        amplitude: Float(amplitude.clamp(0.0, 1.0)),
    });
    let (Some(cycle), Some(found)) = (&*chosen, search.found()) else {
        return;
    };

    let pen = Pen::new(Ink::Cycle, 2.8);
    let path = Shape::Path(cycle_points(cycle, [0, 1]));
    sheet.offers(CHOSEN, true, pen);
    sheet.subject(CHOSEN, pen.stable(cycle.is_stable()), path);
    let problem = sheet.problem().clone();
    sheet.remark(describe_cycle(cycle, found, problem.name(param)));
    sheet.figure.tabulate(&[CHOSEN], move || {
        let rows = |cycle| rows::of_cycle(CHOSEN, cycle, &problem, param);
        chosen.iter().map(rows).collect()
    });
}

fn describe_cycle(cycle: &Cycle, found: &Explosion, param: &str) -> String {
    let stability = words::stability(cycle.is_stable());
    let period = typeset(cycle.period, 5);
    let is_at_explosion = (cycle.value - found.value).abs() <= found.family.resolution(found.value);
    if is_at_explosion && found.is_unresolved() {
        format!(
            "The chosen cycle is {stability}, with period {period}. \
             Its {param} is that of the others, to within rounding."
        )
    } else {
        let value = typeset(cycle.value, 11);
        format!("The chosen cycle is {stability}, at {param} = {value}, with period {period}.")
    }
}

/// Tells the parameter's slider of the explosion.
fn report(sheet: &mut Sheet, found: &Explosion, param: usize) {
    sheet.findings.explosion = Some(FoundExplosion {
        quantity: param,
        value: found.value,
        low: found.low,
        high: found.high,
        share: found.share_at_value(),
    });
    let text = format!(
        "{}\nThe cycle grows from 10 % to 90 % between {} and {}.",
        sheet.figure.title,
        typeset(found.low, 11),
        typeset(found.high, 11)
    );
    sheet.findings.landmarks.push(Landmark {
        quantity: param,
        value: found.value,
        kind: None,
        text,
    });
}

#[derive(Hash)]
struct ChooseCycle {
    search: Shared<ExplosionSearch>,
    /// As a share of the relaxation cycle's.
    amplitude: Float,
}

impl Request for ChooseCycle {
    type Output = Option<Cycle>;

    fn compute(&self, _cancel: &Cancel) -> Option<Cycle> {
        Some(self.search.found()?.cycle_at(self.amplitude.0))
    }
}

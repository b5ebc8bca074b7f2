//! Inside the generations: the flowing variables against time, over the stages of each season.

use crate::analyze::Scale;
use crate::figure::{Aspect, Ink, Pen, Shape};
use crate::language::Model;
use crate::scene::Plot;
use crate::solve::Orbit;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::{orbits, seasons};
use crate::views::settings;
use crate::views::sheet::Sheet;

/// The most that a file may ask for, and the most that the window offers.
const MOST_SEASONS: usize = 100;
const MOST_OFFERED: usize = 40;
const MOST_STAGES: usize = 12;
/// A switch within this share of the plot's length before a season's end is that end itself.
const SAME_MOMENT: f64 = 1e-9;

impl ViewKind for settings::Seasons {
    fn name(&self) -> &'static str {
        "Within the generations"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::seasons()]
    }

    fn suits(&self, model: &Model) -> bool {
        model.abilities().has_seasons
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let Some(found) = seasons::follow(sheet, self.count.clamp(1, MOST_SEASONS)) else {
            return Ok(());
        };
        let orbit = &found.orbit;
        let model = sheet.model();
        let names = model.columns(true);
        let only = model.seasonal_column(&sheet.view.variable);

        let first = found.first_generation;
        let height = match only {
            Some(column) => names[column].to_owned(),
            None => names[..model.seasonal.len()].join(", "),
        };
        sheet.figure.labels = [
            format!("time from the birth of generation {first}").into(),
            height.into(),
        ];
        let end = match orbit.times.last() {
            Some(&last) if last > 0.0 => last,
            _ => 1.0,
        };
        sheet.axis(0, Scale::linear((0.0, end)));

        for (season, &birth) in orbit.births.iter().enumerate() {
            let death = orbit.births.get(season + 1).copied().unwrap_or(end);
            shade_later_stages(sheet, orbit, [birth, death], end);
            sheet.draw("Births", seasons::BIRTHS, Shape::Rule(0, birth));
        }
        for (column, name) in names.iter().enumerate() {
            if only.is_some_and(|only| only != column) {
                continue;
            }
            let pen = Pen::new(Ink::Series(column), 1.6);
            if sheet.offers(name, only.is_some() || has_rate(model, column), pen) {
                sheet.subject(name, pen, Shape::Line(orbits::against_time(orbit, column)));
            }
        }
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.count("generations", &mut self.count, MOST_OFFERED);
    }

    fn aspect(&self) -> Aspect {
        Aspect::Wide
    }
}

fn has_rate(model: &Model, seasonal_column: usize) -> bool {
    let variable = model.dimension() + seasonal_column;
    model.rates.iter().any(|(own, _)| *own == variable)
}

/// A stage begins wherever the rates switch. The first is left white.
fn shade_later_stages(sheet: &mut Sheet, orbit: &Orbit, [birth, death]: [f64; 2], end: f64) {
    let is_within = |&time: &f64| birth < time && time < death - SAME_MOMENT * end;
    let switches = orbit.switches.iter().copied().filter(is_within);
    let bounds: Vec<f64> = switches.chain([death]).take(MOST_STAGES).collect();

    for (stage, pair) in bounds.windows(2).enumerate() {
        let opacity = if stage.is_multiple_of(2) { 0.13 } else { 0.26 };
        let shade = Pen::new(Ink::Muted, 1.0).faded(opacity);
        let band = Shape::Region([pair[0], f64::NEG_INFINITY], [pair[1], f64::INFINITY]);
        sheet.offers_area("Later stages", true, shade.faded(2.0));
        sheet.draw("Later stages", shade, band);
    }
}

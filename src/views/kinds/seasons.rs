//! Inside the generations: the flowing variables against time, over the stages of each season.

use crate::analyze::Scale;
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Aspect, Ink, Label, Pen, Shape};
use crate::language::Model;
use crate::scene::Plot;
use crate::solve::Orbit;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::orbits;
use crate::views::parts::seasons::{self, Seasons};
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
            Some(column) => sheet.described(names[column]),
            None => names[..model.seasonal.len()].join(", ").into(),
        };
        let time = Label::new("time", &format!("from the birth of generation {first}"));
        sheet.figure.labels = [time, height];
        let value = only.map_or("value".into(), |column| Name::of(names[column]));
        sheet.figure.name_columns(["time".into(), value]);
        let end = match orbit.times.last() {
            Some(&last) if last > 0.0 => last,
            _ => 1.0,
        };
        sheet.axis(0, Scale::linear((0.0, end)));

        for (season, &birth) in orbit.births.iter().enumerate() {
            shade_later_stages(sheet, orbit, season, end);
            sheet.draw("Births", seasons::BIRTHS, Shape::Rule(0, birth));
        }
        let mut shown = Vec::new();
        for (column, name) in names.iter().enumerate() {
            if only.is_some_and(|only| only != column) {
                continue;
            }
            let pen = Pen::new(Ink::Series(column), 1.6);
            if sheet.offers(name, only.is_some() || has_rate(model, column), pen) {
                sheet.subject(name, pen, Shape::Line(orbits::against_time(orbit, column)));
                shown.push((column, Name::of(name)));
            }
        }
        sheet
            .figure
            .tabulate_all(move || vec![rows_of(&found, &shown)]);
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

/// A moment of birth or of a switch is the end of one stage and the start of the next. Only its last
/// row belongs to the next.
fn rows_of(seasons: &Seasons, shown: &[(usize, Name)]) -> Rows {
    let orbit = &seasons.orbit;
    let end = orbit.times.last().copied().unwrap_or(0.0);
    let mut generations = Vec::new();
    let mut stages = Vec::new();
    for (row, &time) in orbit.times.iter().enumerate() {
        let goes_on = orbit.times.get(row + 1).is_some_and(|&next| next > time);
        let is_past = |&moment: &f64| moment < time || (moment == time && goes_on);
        let season = orbit.births.partition_point(is_past).saturating_sub(1);
        let switches = switches_within(orbit, season, end);
        generations.push(seasons.first_generation + season as f64);
        stages.push(1 + switches.partition_point(is_past));
    }

    let mut rows = Rows::curve("Orbit")
        .each("generation", generations)
        .each("stage", stages)
        .each("time", orbit.times.iter().copied());
    for (column, name) in shown {
        rows = rows.each(name, orbit.column(*column));
    }
    rows
}

fn end_of(orbit: &Orbit, season: usize, end: f64) -> f64 {
    orbit.births.get(season + 1).copied().unwrap_or(end)
}

/// Where the second stage of a season and each later one begins.
fn switches_within(orbit: &Orbit, season: usize, end: f64) -> &[f64] {
    let birth = orbit.births.get(season).copied().unwrap_or(0.0);
    let death = end_of(orbit, season, end) - SAME_MOMENT * end;
    let later = &orbit.switches[orbit.switches.partition_point(|&time| time <= birth)..];
    &later[..later.partition_point(|&time| time < death)]
}

/// A stage begins wherever the rates switch. The first is left white.
fn shade_later_stages(sheet: &mut Sheet, orbit: &Orbit, season: usize, end: f64) {
    let switches = switches_within(orbit, season, end).iter().copied();
    let death = end_of(orbit, season, end);
    let bounds: Vec<f64> = switches.chain([death]).take(MOST_STAGES).collect();

    for (stage, pair) in bounds.windows(2).enumerate() {
        let opacity = if stage.is_multiple_of(2) { 0.13 } else { 0.26 };
        let shade = Pen::new(Ink::Muted, 1.0).faded(opacity);
        let band = Shape::Region([pair[0], f64::NEG_INFINITY], [pair[1], f64::INFINITY]);
        sheet.offers_area("Later stages", true, shade.faded(2.0));
        sheet.draw("Later stages", shade, band);
    }
}

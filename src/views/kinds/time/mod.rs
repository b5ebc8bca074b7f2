//! The variables against time. `height` sets up the vertical axis.

mod height;

use crate::compute::Run;
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Aspect, Dash, Ink, Label, Pen, Shape, Symbol};
use crate::language::{Model, Time};
use crate::scene::{Plot, View};
use crate::views::error::Drawn;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::{data, orbits, tables, time_axis};
use crate::views::settings;
use crate::views::sheet::Sheet;

const MOST_COLUMNS: usize = 250;
const MOST_NAMES_ON_AXIS: usize = 6;
/// Playback marks its moment on this many curves.
const MOST_TRACKS: usize = 8;
/// More events or steps than these would merge, so none is marked.
const MOST_EVENT_MARKS: usize = 300;
const MOST_STEP_DOTS: usize = 250;

impl ViewKind for settings::Time {
    fn name(&self) -> &'static str {
        "Time series"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::Time]
    }

    fn suits(&self, _model: &Model) -> bool {
        true
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let runs = orbits::runs(sheet)?;
        let names = sheet.model().columns(false);
        let only = sheet.model().column(&sheet.view.variable);
        time_axis::set_up(sheet);

        let shown = offer_columns(sheet, &names, only);
        let columns: Vec<(usize, &str)> = shown.iter().map(|&own| (own, names[own])).collect();
        sheet.figure.labels[1] = height_label(sheet, &columns);
        for (index, run) in runs.iter().enumerate() {
            draw_run(sheet, run, index, &names, &shown);
        }
        for &column in &shown {
            data::draw_against_time(sheet, names[column], Ink::Series(column));
        }
        tabulate(sheet, &runs, &names, &shown);
        match runs.iter().find(|run| run.is_own()) {
            Some(own) => height::set_up(sheet, &runs, own, &columns),
            None => draw_starts_alone(sheet, &shown),
        }
        Ok(())
    }

    fn aspect(&self) -> Aspect {
        Aspect::Wide
    }
}

fn height_label(sheet: &Sheet, columns: &[(usize, &str)]) -> Label {
    if let [(_, name)] = columns {
        return sheet.described(name);
    }
    let names: Vec<&str> = columns.iter().map(|&(_, name)| name).collect();
    if names.len() > MOST_NAMES_ON_AXIS {
        return format!("{} variables", names.len()).into();
    }
    names.join(", ").into()
}

/// Gives each column a layer, and returns those that are shown.
fn offer_columns(sheet: &mut Sheet, names: &[&str], only: Option<usize>) -> Vec<usize> {
    let mut shown = Vec::new();
    for (column, name) in names.iter().enumerate().take(MOST_COLUMNS) {
        if only.is_some_and(|only| only != column) {
            continue;
        }
        let by_default = only.is_some() || column < View::COLUMNS_AT_FIRST;
        if sheet.offers(name, by_default, Pen::new(Ink::Series(column), 1.6)) {
            shown.push(column);
        }
    }
    shown
}

fn draw_run(sheet: &mut Sheet, run: &Run, index: usize, names: &[&str], shown: &[usize]) {
    for (column, column_in_run) in pair_columns(run.problem.model(), names, shown) {
        // Rival models of one variable are told apart by inks that no variable has.
        let ink = if run.is_rival() && shown.len() == 1 {
            Ink::Series(names.len() + index)
        } else {
            Ink::Series(column)
        };
        let layer = run.overlay_label().unwrap_or(names[column]);
        draw_series(sheet, layer, run, column_in_run, ink);

        if run.is_own() && shown.iter().take(MOST_TRACKS).any(|&own| own == column) {
            orbits::named_track(sheet, names[column], &run.orbit, ink, move |orbit, time| {
                Some([time, orbit.at(column, time)?])
            });
        }
    }

    if run.is_own() && run.orbit.events.len() <= MOST_EVENT_MARKS {
        let pen = Pen::new(Ink::Muted, 1.0).dash(Dash::Dotted);
        for &time in &run.orbit.events {
            sheet.draw("Events", pen, Shape::Rule(0, time));
        }
    }
}

/// A row for each time of each orbit, with a column for each variable that is shown.
fn tabulate(sheet: &mut Sheet, runs: &[Run], names: &[&str], shown: &[usize]) {
    let time = Name::time(sheet.model());
    sheet.figure.name_columns([time.clone(), "value".into()]);
    let has_further_starts = runs.iter().any(|run| run.further_start().is_some());

    // The scene's own orbit is drawn last, and listed first.
    let mut runs: Vec<&Run> = runs.iter().collect();
    runs.sort_by_key(|run| (run.is_overlay(), run.further_start()));
    for run in runs {
        let own_names = run.problem.model().columns(false);
        let pairs = pair_columns(run.problem.model(), names, shown).into_iter();
        let columns: Vec<(Name, usize)> = pairs
            .map(|(_, column)| (Name::of(own_names[column]), column))
            .collect();
        if columns.is_empty() {
            continue;
        }
        let start = if has_further_starts {
            tables::start_number(run)
        } else {
            None
        };

        let layer = orbits::layer(run).to_owned();
        let orbit = run.orbit.clone();
        let time = time.clone();
        let covered: Vec<&str> = match run.overlay_label() {
            Some(label) => vec![label],
            None => shown.iter().map(|&column| names[column]).collect(),
        };
        sheet.figure.tabulate(&covered, move || {
            let mut rows = Rows::curve(&layer);
            if let Some(start) = start {
                rows = rows.all("start", start);
            }
            rows = rows.each(&time, orbit.times.iter().copied());
            for (name, column) in &columns {
                rows = rows.each(name, orbit.column(*column));
            }
            vec![rows]
        });
    }
}

/// Each shown column with its counterpart in a run's model: by name, or if no name is shared, in
/// order.
fn pair_columns(model: &Model, names: &[&str], shown: &[usize]) -> Vec<(usize, usize)> {
    let by_name: Vec<(usize, usize)> = shown
        .iter()
        .filter_map(|&column| Some((column, model.column(names[column])?)))
        .collect();
    if !by_name.is_empty() {
        return by_name;
    }
    let variables = shown.iter().filter(|&&column| column < model.dimension());
    variables.map(|&column| (column, column)).collect()
}

fn draw_series(sheet: &mut Sheet, layer: &str, run: &Run, column: usize, ink: Ink) {
    let pen = orbits::pen(run, ink);
    let points = orbits::against_time(&run.orbit, column);
    match run.problem.model().time() {
        Time::Continuous => sheet.subject(layer, pen, Shape::Line(points)),
        Time::Discrete if points.len() > MOST_STEP_DOTS => {
            sheet.subject(layer, pen.width(1.0), Shape::Line(points));
        }
        Time::Discrete => {
            sheet.subject(layer, pen.width(1.0), Shape::Line(points.clone()));
            sheet.draw(layer, pen.width(2.3), Shape::Dots(points, Symbol::Disc));
        }
    }
}

/// For a prediction, which is to be made from the starts.
fn draw_starts_alone(sheet: &mut Sheet, shown: &[usize]) {
    let dimension = sheet.model().dimension();
    let first = shown.iter().copied().find(|&column| column < dimension);
    let variable = first.unwrap_or(0);
    sheet.axis(1, sheet.variable_scale(variable, 1));
    let origin = sheet.model().run_clock().origin;
    for (variable, &start) in sheet.problem().start().iter().enumerate() {
        if shown.contains(&variable) {
            let dot = Shape::Dots(vec![[origin, start]], Symbol::Disc);
            sheet.draw("", Pen::new(Ink::Series(variable), 4.5), dot);
        }
    }
}

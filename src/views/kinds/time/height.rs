//! The vertical axis of a time series, and what must be said of it: what it leaves out, and which
//! variables it flattens.

use super::pair_columns;
use crate::analyze::extent::{DWARFING_IN_TIME, Omission, Series, Shown, is_flattened, joined};
use crate::analyze::{Range, range_of, width};
use crate::compute::Run;
use crate::figure::{Figure, Mark, Shape, fitted_scale};
use crate::format::listed;
use crate::views::sheet::{Sheet, with_margins};

/// A remark names no more variables than these.
const MOST_NAMES: usize = 4;

/// Call this once all marks are drawn. `columns` are those on show, each with its name.
pub fn set_up(sheet: &mut Sheet, runs: &[Run], own: &Run, columns: &[(usize, &str)]) {
    if sheet.follows_orbit() && sheet.view.y.range.is_none() {
        leave_out_what_hides(sheet, runs, columns);
    }
    sheet.fit_free_axes();
    if columns.len() > 1 && !sheet.figure.scales[1].log {
        remark_on_flattened(sheet, own, columns);
    }
}

fn leave_out_what_hides(sheet: &mut Sheet, runs: &[Run], columns: &[(usize, &str)]) {
    let times = with_margins(sheet.figure.scales[0]).range();
    let is_log = sheet.is_log(1);
    let mut parts = Vec::new();
    let names = sheet.model().columns(false);
    let on_show: Vec<usize> = columns.iter().map(|&(column, _)| column).collect();
    for run in runs {
        let model = run.problem.model();
        for (column, column_in_run) in pair_columns(model, &names, &on_show) {
            let series = Series::of_orbit(model, &run.orbit, column_in_run, times);
            let shown = if is_log {
                Shown::on_log_axis(&series)
            } else {
                Shown::on_linear_axis(&series, DWARFING_IN_TIME)
            };
            parts.push((names[column], series.range(), shown));
        }
    }
    if parts.iter().all(|(_, _, shown)| shown.omission.is_none()) {
        return;
    }

    let ranges = parts.iter().map(|(_, _, shown)| shown.range);
    let (low, high) = joined(ranges.chain([range_of_data(&sheet.figure, is_log)]));
    let scale = sheet.axis(1, fitted_scale([low, high], is_log));
    let is_cut = |whole: Range| !scale.contains(whole.0) || !scale.contains(whole.1);
    let names_with = |omission: Omission| {
        let cut = parts.iter().filter(|(_, whole, _)| is_cut(*whole));
        let cut = cut.filter(|(_, _, shown)| shown.omission == Some(omission));
        let cut: Vec<&str> = cut.map(|&(name, _, _)| name).collect();
        let mut once_each = names.clone();
        once_each.retain(|name| cut.contains(name));
        once_each
    };
    if let Some(names) = in_words(&names_with(Omission::Runaway)) {
        sheet.remark(format!("The runaway of {names} is cut off."));
    }
    if let Some(names) = in_words(&names_with(Omission::WayIn)) {
        sheet.remark(format!("The early values of {names} are cut off."));
    }
}

fn range_of_data(figure: &Figure, is_log: bool) -> Range {
    let is_data = |mark: &&Mark| mark.is_subject && matches!(mark.shape, Shape::Dots(..));
    let points = figure
        .marks
        .iter()
        .filter(is_data)
        .flat_map(|mark| mark.shape.points());
    range_of(
        points
            .map(|point| point[1])
            .filter(|&value| value > 0.0 || !is_log),
    )
}

/// Only an axis that other variables fill can flatten one. The user may well have zoomed out.
fn remark_on_flattened(sheet: &mut Sheet, own: &Run, columns: &[(usize, &str)]) {
    let range = |&(column, _): &(usize, &str)| range_of(own.orbit.column(column));
    let ranges: Vec<Range> = columns.iter().map(range).collect();
    let filled = width(joined(ranges.iter().copied()));
    let axis_width = filled.min(width(sheet.figure.scales[1].range()));

    let mut flat = Vec::new();
    for (&(_, name), &range) in columns.iter().zip(&ranges) {
        if is_flattened(range, axis_width) {
            flat.push(name);
        }
    }
    if let Some(names) = in_words(&flat) {
        sheet.remark(format!("This axis is too coarse for {names}."));
        let hint = "Click the others in the legend to hide them.";
        sheet.figure.hints.push(hint.to_owned());
    }
}

fn in_words(names: &[&str]) -> Option<String> {
    let mut words: Vec<String> = names.iter().map(|&name| name.to_owned()).collect();
    if words.len() > MOST_NAMES {
        words.truncate(MOST_NAMES - 1);
        words.push(format!("{} more", names.len() - words.len()));
    }
    (!words.is_empty()).then(|| listed(&words))
}

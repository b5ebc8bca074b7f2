//! The time series that a model opens with: one for each size of variable.

use crate::analyze::Range;
use crate::analyze::extent::{Course, READABLE_STEPS, Survey, is_nearly_level, like_sizes};
use crate::language::{Model, Time};
use crate::scene::{Axis, Plot, View};

/// Each hides the columns of the others, so that its legend can bring them back.
pub fn views(model: &Model, survey: &Survey, most: usize) -> Vec<View> {
    let names = model.columns(false);
    let count = survey.columns.len().min(View::COLUMNS_AT_FIRST);
    let is_log = |&column: &usize| {
        let own = &survey.columns[column];
        let is_declared = model.variables().get(column).is_some_and(|own| own.log);
        own.is_log || (is_declared && own.range.0 > 0.0)
    };
    let (on_log, on_linear): (Vec<usize>, Vec<usize>) = (0..count).partition(is_log);

    let sized = |&column: &usize| (column, size_of_column(model, survey, column));
    let sizes: Vec<(usize, Range)> = on_linear.iter().map(sized).collect();
    let mut groups = like_sizes(&sizes, most - usize::from(!on_log.is_empty()));
    groups.push(on_log);
    groups.retain(|group| !group.is_empty());
    groups.sort_by_key(|group| group.iter().min().copied());

    // Irregular curves make a tangle where they share an axis.
    let is_tangled = survey.course == Course::Irregular && (count <= most || groups.len() == 1);
    if is_tangled {
        groups = (0..count.min(most)).map(|column| vec![column]).collect();
    }

    let view_of = |group: &Vec<usize>| {
        let mut view = View::from(Plot::Time);
        let others = (0..count).filter(|column| !group.contains(column));
        view.layers = others
            .map(|other| (names[other].to_owned(), false))
            .collect();
        view.y.log = is_log(&group[0]).then_some(true);
        view
    };
    groups.iter().map(view_of).collect()
}

/// The declared range stands for a variable that has not shown its size.
fn size_of_column(model: &Model, survey: &Survey, column: usize) -> Range {
    let seen = survey.columns[column].range;
    let declared = model.variables().get(column).and_then(|own| own.range);
    match declared {
        Some(declared) if is_nearly_level(seen) => declared,
        Some(_) | None => seen,
    }
}

/// For plots that begin at the start and have the survey's own length.
pub fn time_axis(model: &Model, survey: &Survey) -> Axis {
    if let Some(first) = survey.first_log_time {
        return Axis {
            range: Some((first, survey.length)),
            log: Some(true),
        };
    }
    let is_crowded = model.time() == Time::Discrete
        && survey.course == Course::Irregular
        && survey.length > READABLE_STEPS;
    Axis {
        range: is_crowded.then(|| model.run_clock().span(0.0, READABLE_STEPS)),
        log: None,
    }
}

//! The long-run means of expressions on the scene's orbit, as a parameter varies.

use super::curves::{self, BrokenLine, Curves};
use crate::analyze::expression::{Mean, long_run_means};
use crate::analyze::progressive::{self, Filling};
use crate::analyze::{Error, Outcome, Point};
use crate::compute::{Float, JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::numbers::Rows;
use crate::figure::{Meaning, Shape, Symbol};
use crate::format::typeset;
use crate::solve::{Problem, ensemble};
use crate::views::parts::expressions;
use crate::views::sheet::Sheet;

/// One more than a power of two, so that the first stage reaches both ends.
const VALUES: usize = 129;
/// The default is tight for the sake of canards, and costs too much over so many long runs.
const TOLERANCE: f64 = 1e-8;
/// A mean is marked as unsettled if it last changed by more than this share of the axis.
const VISIBLE_CHANGE: f64 = 0.01;

pub fn draw(sheet: &mut Sheet, curves: &Curves) {
    curves.name_axis(sheet, "long-run mean");
    let latest = sheet.slow(TakeMeans {
        problem: ProblemInput::without(sheet.problem(), [curves.quantity]),
        curves: curves.clone(),
        horizon: Float(sheet.context.horizon),
    });
    let Some(found) = sheet.receive_outcome(latest) else {
        return;
    };
    if found.curves.texts != curves.texts || found.curves.quantity != curves.quantity {
        return;
    }

    let mut shown = Vec::new();
    let mut ranges = Vec::new();
    for (index, (layer, pen)) in curves.layers(sheet.model()).into_iter().enumerate() {
        if sheet.offers(&layer, true, pen) {
            let means = found.means_of(index);
            let points: Vec<Point> = means.iter().map(|(x, mean)| [*x, mean.value]).collect();
            let line = BrokenLine::new(&points);
            ranges.push(line.heights(curves.scale));
            sheet.subject(&layer, pen, Shape::Line(line.points));
            shown.push((layer, pen, means));
        }
    }

    let height = curves::fit_height(sheet, &ranges);
    for (layer, pen, means) in shown {
        let is_unsettled = |mean: &Mean| {
            let shift = height.share(mean.value + mean.change) - height.share(mean.value);
            shift > VISIBLE_CHANGE
        };
        let unsettled = means.iter().filter(|(_, mean)| is_unsettled(mean));
        let points: Vec<Point> = unsettled.map(|(x, mean)| [*x, mean.value]).collect();
        if !points.is_empty() {
            let pen = pen.width(2.6).means(Meaning::Term("not settled"));
            sheet.draw(&layer, pen, Shape::Dots(points, Symbol::Ring));
        }
        tabulate(sheet, curves, layer, means);
    }
    report_gap(sheet, &found);
}

fn tabulate(sheet: &mut Sheet, curves: &Curves, layer: String, means: Vec<(f64, Mean)>) {
    let [param, value] = curves.columns(sheet);
    sheet.figure.tabulate(&[&layer.clone()], move || {
        let rows = Rows::points(&layer)
            .each(&param, means.iter().map(|(x, _)| *x))
            .each(&value, means.iter().map(|(_, mean)| mean.value))
            .each("last change", means.iter().map(|(_, mean)| mean.change));
        vec![rows]
    });
}

/// Says why the curves first have a gap.
fn report_gap(sheet: &mut Sheet, found: &Means) {
    let name = sheet.problem().name(found.curves.quantity);
    // A slider often ends at zero, where a model that divides by it means nothing.
    let mut failures = found
        .outcomes()
        .filter(|(x, _)| *x != 0.0)
        .filter_map(|(x, outcome)| Some((x, outcome.as_ref().err()?)));
    let Some((x, error)) = failures.next() else {
        return;
    };
    let at = format!("{name} = {}", typeset(x, 4));
    if *error == Error::Unbounded {
        sheet.remark(format!("There is no mean where {error}, as at {at}."));
    } else {
        sheet.fault(format!("at {at}, {error}"));
    }
}

struct Means {
    curves: Curves,
    filling: Filling<Outcome<Vec<Mean>>>,
}

impl Means {
    /// Those known so far, each with the parameter's value.
    fn outcomes(&self) -> impl Iterator<Item = (f64, &Outcome<Vec<Mean>>)> {
        let cells = self.filling.cells.iter().enumerate();
        cells.filter_map(|(index, cell)| Some((value_at(&self.curves, index), cell.as_ref()?)))
    }

    /// NaN where the orbit has none.
    fn means_of(&self, expression: usize) -> Vec<(f64, Mean)> {
        let missing = Mean {
            value: f64::NAN,
            change: f64::NAN,
        };
        let mean_in = |outcome: &Outcome<Vec<Mean>>| match outcome {
            Ok(means) => means[expression],
            Err(_) => missing,
        };
        self.outcomes()
            .map(|(x, outcome)| (x, mean_in(outcome)))
            .collect()
    }
}

fn value_at(curves: &Curves, index: usize) -> f64 {
    curves.scale.at(index as f64 / (VALUES - 1) as f64)
}

#[derive(Hash)]
struct TakeMeans {
    problem: ProblemInput,
    curves: Curves,
    horizon: Float,
}

impl SlowRequest for TakeMeans {
    type Output = Means;

    fn run(&self, progress: &Progress<Means>) -> Result<Means, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let problem = problem.with_tolerance(TOLERANCE);
        let terms = expressions::parse_all(problem.model(), &self.curves.texts)?;
        let compute = |indices: &[usize]| {
            let at =
                |&index: &usize| problem.with(self.curves.quantity, value_at(&self.curves, index));
            let problems: Vec<Problem> = indices.iter().map(at).collect();
            long_run_means(&problems, &terms, self.horizon.0)
        };
        let means = |filling| Means {
            curves: self.curves.clone(),
            filling,
        };

        let filling = progressive::fill(
            [VALUES, 1],
            ensemble::batch(&problem),
            progress.cancel,
            compute,
            |stage| progress.publish(means(stage.clone()), stage.share_done()),
        )?;
        Ok(means(filling))
    }
}

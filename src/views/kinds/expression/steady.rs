//! Expressions at the equilibria, as a parameter varies. The branches are followed over the range in
//! view, so a zoom sharpens them.

use super::curves::{self, BrokenLine, Curves};
use crate::analyze::continuation::{self, Branch, BranchSample};
use crate::analyze::expression::Observer;
use crate::analyze::structure::has_amounts;
use crate::analyze::{Point, Range, Scale, range_of, width};
use crate::compute::{JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::{GAP, Shape};
use crate::solve::Problem;
use crate::views::parts::{expressions, stretches};
use crate::views::sheet::Sheet;

/// More would cover the plot.
const MOST_CAVEATS: usize = 2;
/// An amount this share of its range below zero is zero with an error.
const BELOW_ZERO: f64 = 1e-6;

pub fn draw(sheet: &mut Sheet, curves: &Curves) {
    let model = sheet.model();
    curves.name_axis(sheet, "at equilibrium");
    let latest = sheet.slow(FollowEquilibria {
        problem: sheet.context.parameters_without([curves.quantity]),
        curves: curves.clone(),
    });
    let Some(found) = sheet.receive_outcome(latest) else {
        return;
    };
    if found.curves.texts != curves.texts || found.curves.quantity != curves.quantity {
        return;
    }

    let mut ranges = Vec::new();
    for (index, (layer, pen)) in curves.layers(model).into_iter().enumerate() {
        if !sheet.offers(&layer, true, pen) {
            continue;
        }
        for stretch in &found.stretches {
            let line = BrokenLine::new(&stretch.points(index, |_| true));
            let usual = BrokenLine::new(&stretch.points(index, |sample| sample.is_usual));
            ranges.push(usual.heights(curves.scale));
            let pen = pen.stable(stretch.is_stable);
            sheet.subject(&layer, pen, Shape::Line(line.points));
        }
    }
    curves::fit_height(sheet, &ranges);
    for remark in &found.remarks {
        sheet.remark(remark);
    }
    hint_at_mean(sheet, curves, &found.stretches);
}

/// Where the cursor meets only dashed curves, none of them is what an orbit would give.
fn hint_at_mean(sheet: &mut Sheet, curves: &Curves, stretches: &[Stretch]) {
    let value = sheet.problem().values()[curves.quantity];
    let is_stable_here = |stretch: &Stretch| {
        let covered = range_of(stretch.samples.iter().map(|sample| sample.param));
        stretch.is_stable && Scale::linear(covered).contains(value)
    };
    if curves.scale.contains(value) && !stretches.iter().any(is_stable_here) {
        let hint =
            "No stable equilibrium was found at the cursor. The ⋯ menu offers the long-run mean.";
        sheet.figure.hints.push(hint.to_owned());
    }
}

struct Sample {
    param: f64,
    /// Of each expression.
    values: Vec<f64>,
    /// The equilibrium is not on its way to infinity, so the axis should hold it.
    is_usual: bool,
}

/// A part of a branch that is stable or unstable throughout.
struct Stretch {
    samples: Vec<Sample>,
    is_stable: bool,
}

impl Stretch {
    fn points(&self, expression: usize, is_wanted: impl Fn(&Sample) -> bool) -> Vec<Point> {
        let point = |sample: &Sample| {
            if is_wanted(sample) {
                [sample.param, sample.values[expression]]
            } else {
                GAP
            }
        };
        self.samples.iter().map(point).collect()
    }
}

struct SteadyValues {
    curves: Curves,
    stretches: Vec<Stretch>,
    remarks: Vec<String>,
}

#[derive(Hash)]
struct FollowEquilibria {
    problem: ProblemInput,
    curves: Curves,
}

impl SlowRequest for FollowEquilibria {
    type Output = SteadyValues;

    fn run(&self, progress: &Progress<SteadyValues>) -> Result<SteadyValues, JobError> {
        let Curves {
            quantity, scale, ..
        } = self.curves;
        let problem = self.problem.with_cancel(progress.cancel);
        let terms = expressions::parse_all(problem.model(), &self.curves.texts)?;
        let diagram = continuation::equilibria(&problem, quantity, scale)?;

        let mut reader = Reader {
            observer: Observer::new(&problem, &terms),
            has_amounts: has_amounts(&problem.with(quantity, scale.at(0.5))),
            problem: &problem,
            param: quantity,
            ranges: &diagram.ranges,
        };
        let branches = diagram.branches.iter();
        let stretches: Vec<Stretch> = branches
            .flat_map(|branch| reader.stretches(branch))
            .collect();

        let caveats = diagram.caveats.iter().take(MOST_CAVEATS);
        let mut remarks: Vec<String> = caveats.map(ToString::to_string).collect();
        if stretches.is_empty() && remarks.is_empty() {
            remarks.push("No equilibrium was found within the variables' ranges.".to_owned());
        }
        Ok(SteadyValues {
            curves: self.curves.clone(),
            stretches,
            remarks,
        })
    }
}

struct Reader<'a> {
    observer: Observer,
    problem: &'a Problem,
    param: usize,
    /// A negative amount yields nothing, so such equilibria are left out.
    has_amounts: bool,
    ranges: &'a [Range],
}

impl Reader<'_> {
    fn stretches(&mut self, branch: &Branch) -> Vec<Stretch> {
        let mut possible = Vec::new();
        for stretch in stretches::of_branch(branch) {
            let runs = branch.samples[stretch.members].split(|point| !self.is_possible(point));
            let runs = runs.filter(|run| run.len() > 1);
            possible.extend(runs.map(|run| (run, stretch.is_stable)));
        }
        let read = |(run, is_stable): (&[BranchSample], bool)| {
            let samples = run
                .iter()
                .map(|point| self.sample(point.value, &point.state));
            let samples = samples.collect();
            Stretch { samples, is_stable }
        };
        possible.into_iter().map(read).collect()
    }

    fn is_possible(&self, point: &BranchSample) -> bool {
        let mut variables = point.state.iter().zip(self.ranges);
        let is_negative = variables.any(|(&x, &range)| x < -BELOW_ZERO * width(range));
        !(self.has_amounts && is_negative)
    }

    fn sample(&mut self, value: f64, state: &[f64]) -> Sample {
        let mut variables = state.iter().zip(self.ranges);
        let is_usual =
            variables.all(|(&x, &range)| Scale::linear(range).padded(BELOW_ZERO).contains(x));
        let problem = self.problem.with(self.param, value);
        Sample {
            param: value,
            values: self.observer.values(&problem, state),
            is_usual,
        }
    }
}

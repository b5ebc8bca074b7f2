//! The curves of bifurcations and of the canard explosion in a plane of two parameters.

use std::hash::Hash;

use crate::analyze::Outcome;
use crate::analyze::continuation::{Bifurcation, explosion, loci};
use crate::analyze::progressive::{self, Filling};
use crate::compute::{JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::{Dash, GAP, Ink, Pen, Shape, glossary, joined};
use crate::format::{counted, rounded};
use crate::solve::Problem;
use crate::views::parts::parameter_axes::{Axes, quantities};
use crate::views::sheet::Sheet;

const EXPLOSION_POINTS: usize = 17;

pub fn draw(sheet: &mut Sheet, axes: Axes) {
    let model = sheet.model();
    let abilities = model.abilities();
    let are_params = axes.iter().all(|axis| axis.0 < model.param_count);
    if !abilities.has_equilibria || !are_params {
        return;
    }
    let problem = sheet.context.parameters_without(quantities(axes));

    let latest = sheet.slow(TraceLoci {
        problem: problem.clone(),
        axes,
    });
    if let Some(loci) = sheet.receive(latest) {
        for curve in &loci.curves {
            let loci::LocusKind::Bifurcation(kind) = &curve.kind else {
                continue;
            };
            let pen = Pen::new(Ink::Text, 1.6).dash(dash_of(*kind));
            let line = joined([curve.samples.iter().map(|sample| sample.place)]);
            sheet.draw(glossary::title(*kind), pen, Shape::Line(line));
        }
    }

    if abilities.has_slow_manifold
        && let Some(searches) = sheet.receive(sheet.slow(TraceExplosion { problem, axes }))
    {
        draw_explosion(sheet, &searches, sheet.problem().name(axes[0].0));
    }
}

fn draw_explosion(sheet: &mut Sheet, searches: &[Search], across: &str) {
    let mut line = Vec::new();
    let mut failures = Vec::new();
    for (x, outcome) in searches {
        match outcome {
            Ok(Some(y)) => line.push([*x, *y]),
            Ok(None) => line.push(GAP),
            Err(error) => {
                line.push(GAP);
                failures.push((*x, error));
            }
        }
    }
    if line.iter().any(|point| !point[1].is_nan()) {
        let pen = Pen::new(Ink::Cycle, 2.4);
        sheet.draw("Canard explosion", pen, Shape::Line(line));
    }
    if let Some((x, error)) = failures.first() {
        sheet.figure.note_gap(format!(
            "the search for the explosion failed at {}; at {across} = {}, {error}",
            counted(failures.len(), "value"),
            rounded(*x, 4)
        ));
    }
}

fn dash_of(kind: Bifurcation) -> Dash {
    match kind {
        Bifurcation::Hopf | Bifurcation::NeimarkSacker | Bifurcation::Flip => Dash::Solid,
        Bifurcation::Fold | Bifurcation::CycleFold => Dash::Dashed,
        Bifurcation::Transcritical
        | Bifurcation::Pitchfork
        | Bifurcation::CycleBranch
        | Bifurcation::Homoclinic
        | Bifurcation::Heteroclinic
        | Bifurcation::Snic => Dash::Dotted,
    }
}

#[derive(Hash)]
struct TraceLoci {
    problem: ProblemInput,
    axes: Axes,
}

impl SlowRequest for TraceLoci {
    type Output = loci::Loci;

    fn subject(&self) -> impl Hash {
        quantities(self.axes)
    }

    fn run(&self, progress: &Progress<Self::Output>) -> Result<Self::Output, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        Ok(loci::trace(&problem, self.axes)?)
    }
}

/// A value of the horizontal parameter, and that of the vertical one at the explosion, if it has one.
type Search = (f64, Outcome<Option<f64>>);

/// The explosion along the vertical parameter, at a few values of the horizontal one.
#[derive(Hash)]
struct TraceExplosion {
    problem: ProblemInput,
    axes: Axes,
}

impl TraceExplosion {
    fn search(&self, problem: &Problem, index: usize) -> Search {
        let [(across, x_scale), (up, y_scale)] = self.axes;
        let x = x_scale.at(index as f64 / (EXPLOSION_POINTS - 1) as f64);
        let problem = problem.with(across, x).with(up, y_scale.low);
        let outcome = explosion::find(&problem, up, y_scale);
        (x, outcome.map(|found| Some(found.ok()?.value)))
    }
}

impl SlowRequest for TraceExplosion {
    type Output = Vec<Search>;

    fn subject(&self) -> impl Hash {
        quantities(self.axes)
    }

    fn run(&self, progress: &Progress<Vec<Search>>) -> Result<Vec<Search>, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let search = |&index: &usize| self.search(&problem, index);
        let line = |filling: &Filling<Search>| filling.cells.iter().flatten().cloned().collect();

        let filling = progressive::fill(
            [EXPLOSION_POINTS, 1],
            1,
            progress.cancel,
            |indices| indices.iter().map(search).collect(),
            |stage| progress.publish(line(stage), stage.share_done()),
        )?;
        Ok(line(&filling))
    }
}

//! The curves of bifurcations and of the canard explosion in a plane of two parameters.

use std::hash::Hash;

use crate::analyze::Point;
use crate::analyze::continuation::{Bifurcation, explosion, loci};
use crate::analyze::progressive::{self, Filling};
use crate::compute::{JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::{Dash, GAP, Ink, Pen, Shape, glossary, joined};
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
        for (kind, points) in loci.iter() {
            let pen = Pen::new(Ink::Text, 1.6).dash(dash_of(*kind));
            let line = joined([points.iter().copied()]);
            sheet.draw(glossary::title(*kind), pen, Shape::Line(line));
        }
    }

    if abilities.has_slow_manifold
        && let Some(points) = sheet.receive(sheet.slow(TraceExplosion { problem, axes }))
    {
        let pen = Pen::new(Ink::Cycle, 2.4);
        sheet.draw("Canard explosion", pen, Shape::Line(points.to_vec()));
    }
}

fn dash_of(kind: Bifurcation) -> Dash {
    match kind {
        Bifurcation::Hopf | Bifurcation::NeimarkSacker | Bifurcation::Flip => Dash::Solid,
        Bifurcation::Fold | Bifurcation::CycleFold => Dash::Dashed,
        Bifurcation::Transcritical | Bifurcation::Pitchfork => Dash::Dotted,
    }
}

#[derive(Hash)]
struct TraceLoci {
    problem: ProblemInput,
    axes: Axes,
}

impl SlowRequest for TraceLoci {
    type Output = Vec<(Bifurcation, Vec<Point>)>;

    fn subject(&self) -> impl Hash {
        quantities(self.axes)
    }

    fn run(&self, progress: &Progress<Self::Output>) -> Result<Self::Output, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        Ok(loci::trace(&problem, self.axes)?)
    }
}

/// The explosion along the vertical parameter, at a few values of the horizontal one.
#[derive(Hash)]
struct TraceExplosion {
    problem: ProblemInput,
    axes: Axes,
}

impl TraceExplosion {
    /// A gap if there is none, or the search fails.
    fn point(&self, problem: &Problem, index: usize) -> Point {
        let [(across, x_scale), (up, y_scale)] = self.axes;
        let x = x_scale.at(index as f64 / (EXPLOSION_POINTS - 1) as f64);
        let problem = problem.with(across, x).with(up, y_scale.low);
        match explosion::find(&problem, up, y_scale) {
            Ok(Ok(found)) => [x, found.value],
            Ok(Err(_)) | Err(_) => GAP,
        }
    }
}

impl SlowRequest for TraceExplosion {
    type Output = Vec<Point>;

    fn subject(&self) -> impl Hash {
        quantities(self.axes)
    }

    fn run(&self, progress: &Progress<Vec<Point>>) -> Result<Vec<Point>, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let point = |&index: &usize| self.point(&problem, index);
        let line = |filling: &Filling<Point>| filling.cells.iter().flatten().copied().collect();

        let filling = progressive::fill(
            [EXPLOSION_POINTS, 1],
            1,
            progress.cancel,
            |indices| indices.iter().map(point).collect(),
            |stage| progress.publish(line(stage), stage.share_done()),
        )?;
        Ok(line(&filling))
    }
}

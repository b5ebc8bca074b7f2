//! Basins of attraction: each start on a grid is followed, and coloured by where it ends.

use std::sync::Arc;

use crate::analyze::attractors::{Census, Survey};
use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::plane::Plane;
use crate::analyze::progressive::{self, Filling};
use crate::analyze::structure::has_amounts;
use crate::analyze::totals::{Slice, Total};
use crate::compute::{Float, JobError, ProblemInput, Progress, Shared, SlowRequest};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Ink, Pen, Raster, Shape, words};
use crate::format::typeset;
use crate::language::Model;
use crate::solve::{Outcome, Problem, ensemble};
use crate::views::sheet::Sheet;

const SIDE: usize = 128;
const OPACITY: f32 = 0.22;
/// As many as there are colours.
const MOST_BASINS: usize = 6;
/// The first inks are those of the two axes.
const FIRST_INK: usize = 2;
/// Ends that are not yet known get a closer look, up to this many. Around a centre every orbit has
/// its own.
const MOST_LOOKS: usize = 24;
/// An orbit need only find its attractor, which is then looked at more closely.
const ROUGH_TOLERANCE: f64 = 1e-6;
const EXTRA_WINDOWS: usize = 3;
const LEAST_BATCH: usize = 4;

pub fn draw(sheet: &mut Sheet, plane: Plane) {
    let context = sheet.context;
    let is_shown = sheet.offers_area("Basins", false, swatch(Ink::Series(FIRST_INK)));
    if !is_shown || context.hides_outcome {
        return;
    }
    let is_of_axes = |total: &Total| total.terms().all(|term| plane.axes.contains(&term.0));
    if context.totals.shared().any(is_of_axes) {
        sheet.remark("Each start in this plane has its own total, so it has no basins.");
        return;
    }

    // The grid replaces the axes' starts, so these matter only if they set a total.
    let free_starts = plane
        .axes
        .into_iter()
        .filter(|&variable| !context.totals.involves(variable))
        .map(|variable| sheet.start_of(variable));
    let latest = sheet.slow(FindBasins {
        problem: ProblemInput::without(&context.problem, free_starts),
        plane,
        slice: Slice::new(&context.totals, context.problem.start(), &plane.axes),
        span: Float(context.span()),
    });
    if let Some(basins) = latest.current() {
        sheet.findings.attractors = basins.attractors.clone();
    }

    if let Some(basins) = sheet.receive(latest) {
        let image = Shape::Image(basins.raster.clone());
        sheet.draw("Basins", Pen::new(Ink::Text, 1.0), image);
        for (name, ink) in &basins.legend {
            sheet.offers_area(name, true, swatch(*ink));
        }
        tabulate(sheet, plane, basins.clone());
        if basins.has_blanks {
            sheet.remark("Blank starts lead to none of the attractors in the legend.");
        }
    }
    sheet.undim();
}

/// A row for each cell that is a possible state, at its centre.
fn tabulate(sheet: &mut Sheet, plane: Plane, basins: Shared<Basins>) {
    let model = sheet.model();
    let axes = plane
        .axes
        .map(|variable| Name::of(model.variable_name(variable)));
    sheet.figure.tabulate(&["Basins"], move || {
        let raster = &basins.raster;
        let centre = |&cell: &usize| Raster::centre(raster.scales, raster.size, cell);
        let attractor = |&cell: &usize| {
            let mut legend = basins.legend.iter();
            let entry = legend.find(|(_, ink)| *ink == raster.pixels[cell].0);
            entry.map_or("other", |(name, _)| name.trim_start_matches("to "))
        };
        let centres: Vec<_> = basins.followed.iter().map(centre).collect();
        let rows = Rows::points("Basins").coordinates(&axes, &centres);
        vec![rows.each("attractor", basins.followed.iter().map(attractor))]
    });
}

fn swatch(ink: Ink) -> Pen {
    Pen::new(ink, 1.0).faded(2.0 * OPACITY)
}

/// The image is made with the slow work, so that a picture only has to show it.
struct Basins {
    raster: Arc<Raster>,
    legend: Vec<(String, Ink)>,
    attractors: Vec<Verdict>,
    /// The cells whose orbits have been followed.
    followed: Vec<usize>,
    /// Some orbits end on what is no attractor, or on more attractors than there are colours.
    has_blanks: bool,
}

/// A start, and where its orbit ends.
struct Probe {
    start: Vec<f64>,
    verdict: Verdict,
}

/// A cell has no probe if it stands for no possible state.
type Grid = Filling<Option<Probe>>;

#[derive(Hash)]
struct FindBasins {
    problem: ProblemInput,
    plane: Plane,
    slice: Slice,
    span: Float,
}

impl SlowRequest for FindBasins {
    type Output = Basins;

    fn run(&self, progress: &Progress<Basins>) -> Result<Basins, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let rough = problem.with_tolerance(ROUGH_TOLERANCE);
        let has_amounts = has_amounts(&problem);

        let mut survey = Survey::new(&problem, self.span.0)?;
        let mut looks_left = MOST_LOOKS;
        let mut basins_of = |grid: &Grid| -> Outcome<Basins> {
            look_into_new_ends(&mut survey, &mut looks_left, grid)?;
            Ok(paint(problem.model(), self.plane, &survey.census, grid))
        };

        let grid = progressive::fill(
            [SIDE; 2],
            ensemble::batch(&rough).max(LEAST_BATCH),
            progress.cancel,
            |cells| self.follow(&rough, has_amounts, cells),
            |stage| {
                if let Ok(basins) = basins_of(stage) {
                    progress.publish(basins, stage.share_done());
                }
            },
        )?;
        Ok(basins_of(&grid)?)
    }
}

impl FindBasins {
    fn start_in(&self, cell: usize, has_amounts: bool) -> Option<Vec<f64>> {
        let view = self.plane.view;
        let point = Raster::centre(view, [SIDE; 2], cell);
        let is_in_margin = (0..2).any(|axis| view[axis].is_in_margin(point[axis]));
        let mut followers = self.slice.followers(&point);
        let is_over_total = has_amounts && followers.any(|(_, value)| value < 0.0);
        if is_in_margin || is_over_total {
            return None;
        }
        Some(self.slice.state(&point))
    }

    fn follow(&self, problem: &Problem, has_amounts: bool, cells: &[usize]) -> Vec<Option<Probe>> {
        let starts: Vec<Option<Vec<f64>>> = cells
            .iter()
            .map(|&cell| self.start_in(cell, has_amounts))
            .collect();
        let problems: Vec<Problem> = starts
            .iter()
            .flatten()
            .map(|start| problem.with_start(start))
            .collect();
        let effort = Effort::quick(self.span.0).with_extra_windows(EXTRA_WINDOWS);
        let mut verdicts = fate::of_all(&problems, effort).into_iter();

        let probe = |start: Option<Vec<f64>>| {
            let start = start?;
            let verdict = verdicts.next()?.ok()?.abridged();
            Some(Probe { start, verdict })
        };
        starts.into_iter().map(probe).collect()
    }
}

/// Puts the ends that are new to the same tests as the census does.
fn look_into_new_ends(survey: &mut Survey, looks_left: &mut usize, grid: &Grid) -> Outcome<()> {
    for probe in grid.cells.iter().flatten().flatten() {
        if *looks_left > 0 && survey.is_new(&probe.verdict) {
            *looks_left -= 1;
            survey.admit(&probe.start, probe.verdict.clone(), false)?;
        }
    }
    Ok(())
}

fn paint(model: &Model, plane: Plane, census: &Census, grid: &Grid) -> Basins {
    let verdicts: Vec<Option<&Verdict>> = (0..SIDE * SIDE)
        .map(|cell| Some(&grid.nearest(cell % SIDE, cell / SIDE)?.as_ref()?.verdict))
        .collect();
    let ends: Vec<Option<usize>> = verdicts
        .iter()
        .map(|&verdict| census.position(verdict?))
        .collect();
    let reached = reached_attractors(census, &ends);

    let unbounded = Ink::Series(FIRST_INK + reached.len());
    let ink_of = |cell: usize| {
        let fate = &verdicts[cell]?.fate;
        if matches!(fate, Fate::Unbounded) {
            return Some(unbounded);
        }
        if matches!(fate, Fate::Undecided(_)) {
            return Some(Ink::Muted);
        }
        let rank = reached.iter().position(|&end| Some(end) == ends[cell])?;
        Some(Ink::Series(FIRST_INK + rank))
    };
    let inks: Vec<Option<Ink>> = (0..SIDE * SIDE).map(ink_of).collect();

    let mut legend = legend_of(model, census, &reached);
    for (name, ink) in [("unbounded", unbounded), ("undecided", Ink::Muted)] {
        if inks.contains(&Some(ink)) {
            legend.push((name.to_owned(), ink));
        }
    }

    let pixel = |ink: &Option<Ink>| ink.map_or(Raster::BLANK, |ink| (ink, (255.0 * OPACITY) as u8));
    let is_blank = |cell: usize| inks[cell].is_none() && verdicts[cell].is_some();
    Basins {
        raster: Arc::new(Raster {
            scales: plane.view,
            size: [SIDE; 2],
            pixels: inks.iter().map(pixel).collect(),
        }),
        legend,
        attractors: census.attractors.clone(),
        followed: (0..SIDE * SIDE)
            .filter(|&cell| verdicts[cell].is_some())
            .collect(),
        has_blanks: (0..SIDE * SIDE).any(is_blank),
    }
}

/// Indices into the census, in the order of their places, so that colours hold still as the
/// picture sharpens.
fn reached_attractors(census: &Census, ends: &[Option<usize>]) -> Vec<usize> {
    let mut reached: Vec<usize> = (0..census.attractors.len())
        .filter(|&end| ends.contains(&Some(end)))
        .collect();
    let place = |end: usize| census.attractors[end].ranges[0].1;
    reached.sort_by(|&a, &b| place(a).total_cmp(&place(b)));
    reached.truncate(MOST_BASINS);
    reached
}

fn legend_of(model: &Model, census: &Census, reached: &[usize]) -> Vec<(String, Ink)> {
    let mut legend: Vec<(String, Ink)> = Vec::new();
    for (rank, &end) in reached.iter().enumerate() {
        let mut name = basin_name(model, &census.attractors[end]);
        // The legend knows a layer by its name.
        if legend.iter().any(|(known, _)| *known == name) {
            name += &format!(" ({})", rank + 1);
        }
        legend.push((name, Ink::Series(FIRST_INK + rank)));
    }
    legend
}

fn basin_name(model: &Model, attractor: &Verdict) -> String {
    match attractor.fate {
        Fate::Cycle { period } => format!("to the cycle of period {}", typeset(period, 3)),
        Fate::Chaotic { .. } => "to chaos".to_owned(),
        Fate::QuasiPeriodic => "to quasi-periodic motion".to_owned(),
        Fate::Extinct => "to extinction".to_owned(),
        Fate::Equilibrium
        | Fate::Irregular
        | Fate::Unbounded
        | Fate::Undecided(_)
        | Fate::Failed(_) => format!("to {}", words::state(model, &attractor.state, 2)),
    }
}

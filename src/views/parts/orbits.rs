//! The scene's orbits in a view: their pens, their failures, their starts and their playback.

use std::sync::Arc;

use crate::analyze::Point;
use crate::compute::{self, Role, Run};
use crate::figure::{Dash, Handle, Ink, Meaning, Pen, Shape, Symbol, Track};
use crate::solve::Orbit;
use crate::views::error::ViewError;
use crate::views::sheet::Sheet;

/// More failures than this would cover the plot.
const MOST_FAULTS: usize = 2;

/// The scene's orbits in the order to draw them, with their failures reported.
pub fn runs(sheet: &mut Sheet) -> Result<Vec<Run>, ViewError> {
    let runs = compute::runs(sheet.context)?;
    for run in runs.iter().rev() {
        if run.further_start().is_none() {
            report_failure(sheet, &run.orbit, run.overlay_label());
        }
    }
    Ok(runs)
}

pub fn report_failure(sheet: &mut Sheet, orbit: &Orbit, label: Option<&str>) {
    let Some(failure) = &orbit.failure else {
        return;
    };
    let fault = if failure.is_cancelled() {
        "the orbit is still being computed".to_owned()
    } else {
        format!("{}: {failure}", label.unwrap_or("the solution stops"))
    };
    let faults = &mut sheet.figure.faults;
    if faults.len() < MOST_FAULTS && !faults.contains(&fault) {
        faults.push(fault);
    }
}

pub fn pen(run: &Run, ink: Ink) -> Pen {
    match run.role {
        Role::Own => Pen::new(ink, 1.6),
        Role::FurtherStart(_) => Pen::new(ink, 1.1).faded(0.6),
        Role::Overlay { is_ghost: true, .. } => Pen::new(ink, 2.6).faded(0.28),
        Role::Overlay { .. } => Pen::new(ink, 1.5).dash(Dash::Dotted),
    }
}

/// The name of a run's layer.
pub fn layer(run: &Run) -> &str {
    run.overlay_label().unwrap_or("Orbit")
}

/// What a column takes in the scene's own orbit, and in those of the snapshots compared with it.
pub fn values_in_all(sheet: &Sheet, column: usize) -> impl Iterator<Item = f64> + use<> {
    let mut values: Vec<f64> = compute::orbit(sheet.context).column(column).collect();
    let name = sheet.model().columns(false)[column];
    for (system, orbit) in &sheet.context.compared_orbits {
        if let Some(column) = system.model.column(name) {
            values.extend(orbit.column(column));
        }
    }
    values.into_iter()
}

/// One column against another.
pub fn in_plane(orbit: &Orbit, [x, y]: [usize; 2]) -> Vec<Point> {
    let pairs = orbit.column(x).zip(orbit.column(y));
    pairs.map(|(x, y)| [x, y]).collect()
}

pub fn against_time(orbit: &Orbit, column: usize) -> Vec<Point> {
    let pairs = orbit.times.iter().zip(orbit.column(column));
    pairs.map(|(&time, value)| [time, value]).collect()
}

/// Lets the window mark a moment of an orbit. `place` says where it is at a time.
pub fn track(
    sheet: &mut Sheet,
    orbit: &Arc<Orbit>,
    ink: Ink,
    place: impl Fn(&Orbit, f64) -> Option<Point> + Send + Sync + 'static,
) {
    named_track(sheet, "", orbit, ink, place);
}

pub fn named_track(
    sheet: &mut Sheet,
    name: &str,
    orbit: &Arc<Orbit>,
    ink: Ink,
    place: impl Fn(&Orbit, f64) -> Option<Point> + Send + Sync + 'static,
) {
    let placed = orbit.clone();
    sheet.figure.tracks.push(Track {
        name: name.to_owned(),
        orbit: orbit.clone(),
        ink,
        place: Arc::new(move |time| place(&placed, time)),
    });
}

/// The scene's own start or a further one, to be dragged along the axes that have a variable.
pub fn draw_start(
    sheet: &mut Sheet,
    point: Point,
    variables: [Option<usize>; 2],
    further_start: Option<usize>,
) {
    let radius = if further_start.is_some() { 4.2 } else { 5.4 };
    let pen = Pen::new(Ink::Accent, radius).means(Meaning::Control);
    let square = Shape::Dots(vec![point], Symbol::Square);
    sheet.draw("", pen, square);

    let quantities = variables.map(|variable| Some(sheet.start_of(variable?)));
    sheet.figure.handles.push(Handle {
        position: point.map(Some),
        quantities,
        start: further_start,
    });
}

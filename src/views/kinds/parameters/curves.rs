//! The curves of bifurcations in a plane of two parameters, with their points of codimension two.

use std::hash::Hash;

use super::{pens, rows};
use crate::analyze::continuation::loci::{self, Codim2Point, Loci, Locus, LocusKind, LocusSample};
use crate::analyze::forcing::{Forcing, ForcingError};
use crate::analyze::{Point, range_of};
use crate::compute::{JobError, ProblemInput, Progress, Shared, SlowRequest};
use crate::figure::numbers::Name;
use crate::figure::{Caption, Ink, Meaning, Pen, Shape, Symbol, glossary};
use crate::format::{counted, typeset};
use crate::views::parts::parameter_axes::{Axes, quantities, scales};
use crate::views::sheet::Sheet;

pub const POINTS: &str = "Special points";
/// More would cover the plot.
const MOST_CAVEATS: usize = 2;
/// With more points, only the first of each kind has a label.
const MOST_LABELLED_POINTS: usize = 8;
/// How many curves there are is not known beforehand. With so many, half the work counts as done.
const USUAL_CURVES: f32 = 4.0;

pub fn draw(sheet: &mut Sheet, axes: Axes) {
    let model = sheet.model();
    let are_params = axes.iter().all(|axis| axis.0 < model.param_count);
    if !model.abilities().has_branches || !are_params {
        return;
    }
    // What never repeats has neither equilibria nor cycles, and the regimes say all.
    let never_repeats = matches!(Forcing::of(sheet.problem()), Err(ForcingError::Unreadable));
    if never_repeats && !model.abilities().has_equilibria {
        return;
    }
    let problem = sheet.context.parameters_without(quantities(axes));
    let latest = sheet.slow(TraceLoci { problem, axes });
    let Some(loci) = sheet.receive(latest) else {
        return;
    };

    for curve in &loci.curves {
        draw_curve(sheet, curve);
    }
    for curve in &loci.curves {
        draw_lost_ends(sheet, curve, axes);
    }
    draw_points(sheet, &loci.points, axes);
    name_curves(sheet, &loci, axes);
    remark_on_gaps(sheet, &loci);
    tabulate(sheet, &loci, axes);
}

fn draw_curve(sheet: &mut Sheet, curve: &Locus) {
    let layer = glossary::locus_title(curve.kind);
    if !sheet.offers(layer, true, pens::of(curve.kind, None)) {
        return;
    }
    for stretch in curve.stretches() {
        let pen = pens::of(curve.kind, stretch[0].criticality);
        let line: Vec<Point> = stretch.iter().map(|sample| sample.place).collect();
        sheet.draw(layer, pen, Shape::Line(line.clone()));
        let text = describe_stretch(curve.kind, stretch);
        sheet.figure.captions.push(Caption { line, text });
    }
}

fn describe_stretch(kind: LocusKind, stretch: &[LocusSample]) -> String {
    let mut text = glossary::locus_title(kind).to_owned();
    if let Some(criticality) = stretch[0].criticality {
        text += &format!(" ({criticality})");
    }
    // Toward a connection the period has no bound.
    let is_connection = matches!(kind, LocusKind::Bifurcation(kind) if kind.is_connection());
    let (low, high) = range_of(stretch.iter().filter_map(|sample| sample.period));
    if low <= high && !is_connection {
        let [low, high] = [low, high].map(|period| typeset(period, 4));
        text += &format!(", period {low}");
        if high != low {
            text += &format!(" to {high}");
        }
    }
    text + "\n" + glossary::locus_meaning(kind)
}

fn draw_lost_ends(sheet: &mut Sheet, curve: &Locus, axes: Axes) {
    let layer = glossary::locus_title(curve.kind);
    if !sheet.offers(layer, true, pens::of(curve.kind, None)) {
        return;
    }
    let pen = Pen::new(Ink::Warning, 4.5).means(Meaning::Term("lost here"));
    for (end, place) in curve.placed_ends() {
        if let Some(loss) = end.loss() {
            let at = describe_place(sheet, axes, place);
            let text = format!("{layer} at {at}\nThe curve is lost here, because {loss}.");
            sheet.spot("", pen, Symbol::Triangle, place, text);
        }
    }
}

fn draw_points(sheet: &mut Sheet, points: &[Codim2Point], axes: Axes) {
    let pen = Pen::new(Ink::Text, 4.2);
    for (index, point) in points.iter().enumerate() {
        let title = glossary::codim2_title(point.kind);
        let mut text = format!("{title} at {}", describe_place(sheet, axes, point.place));
        if let Some(period) = point.period {
            text += &format!(", period {}", typeset(period, 6));
        }
        text += &format!("\n{}", glossary::codim2_meaning(point.kind));
        sheet.spot(POINTS, pen, Symbol::Diamond, point.place, text);

        let is_first = points[..index].iter().all(|other| other.kind != point.kind);
        if is_first || points.len() <= MOST_LABELLED_POINTS {
            sheet.draw(POINTS, pen, Shape::Label(point.place, title.to_owned()));
        }
    }
}

fn describe_place(sheet: &Sheet, axes: Axes, place: Point) -> String {
    let [x, y] = [0, 1].map(|axis| {
        let name = sheet.problem().name(axes[axis].0);
        format!("{name} = {}", typeset(place[axis], 10))
    });
    format!("{x}, {y}")
}

/// Writes each kind's name where one of its curves is furthest from all else, since there are more
/// kinds than dashes.
fn name_curves(sheet: &mut Sheet, loci: &Loci, axes: Axes) {
    /// Of each curve so many samples are tried, and so many are kept clear of.
    const SAMPLES: usize = 24;

    let scales = scales(axes);
    let shares = |place: Point| [0, 1].map(|axis| scales[axis].share(place[axis]));
    let some_places = |curve: &Locus| -> Vec<Point> {
        let samples = curve
            .samples
            .iter()
            .step_by(curve.samples.len().div_ceil(SAMPLES));
        samples.map(|sample| sample.place).collect()
    };
    for (index, first) in loci.curves.iter().enumerate() {
        if loci.curves[..index]
            .iter()
            .any(|curve| curve.kind == first.kind)
        {
            continue;
        }
        let (own, others): (Vec<&Locus>, Vec<&Locus>) = loci
            .curves
            .iter()
            .partition(|curve| curve.kind == first.kind);
        let points = loci.points.iter().map(|point| point.place);
        let obstacles = others.into_iter().flat_map(some_places).chain(points);
        let obstacles: Vec<Point> = obstacles.map(shares).collect();
        let room = |place: Point| room_at(shares(place), &obstacles);

        let places = own.into_iter().flat_map(some_places);
        if let Some(place) = places.max_by(|&a, &b| room(a).total_cmp(&room(b))) {
            let title = glossary::locus_title(first.kind);
            let label = Shape::Label(place, title.to_owned());
            sheet.draw(title, pens::of(first.kind, None), label);
        }
    }
}

/// The distance to the nearest obstacle or edge, all in shares of the box. It is the product of the
/// two, so that a curve that runs close beside another is still named away from the edge.
fn room_at([x, y]: Point, obstacles: &[Point]) -> f64 {
    let to_edge = x.min(1.0 - x).min(y).min(1.0 - y);
    let distances = obstacles
        .iter()
        .map(|other| (other[0] - x).hypot(other[1] - y));
    to_edge * distances.fold(1.0, f64::min)
}

fn remark_on_gaps(sheet: &mut Sheet, loci: &Loci) {
    for caveat in loci.caveats.iter().take(MOST_CAVEATS) {
        sheet.remark(caveat.to_string());
    }
    if loci.caveats.len() > MOST_CAVEATS {
        let more = counted(loci.caveats.len() - MOST_CAVEATS, "more gap");
        sheet.remark(format!("The curves have {more}."));
    }
}

fn tabulate(sheet: &mut Sheet, loci: &Shared<Loci>, axes: Axes) {
    for caveat in &loci.caveats {
        sheet.figure.note_gap(caveat.to_string());
    }
    let kinds = loci.curves.iter().map(|curve| curve.kind);
    let layers: Vec<&str> = kinds
        .map(glossary::locus_title)
        .chain([POINTS, ""])
        .collect();
    let problem = sheet.problem().clone();
    let columns = quantities(axes).map(|quantity| Name::of(problem.name(quantity)));
    let loci = loci.clone();
    let rows = move || rows::of_loci(&loci, problem.model(), &columns);
    sheet.figure.tabulate(&layers, rows);
}

#[derive(Hash)]
struct TraceLoci {
    problem: ProblemInput,
    axes: Axes,
}

impl SlowRequest for TraceLoci {
    type Output = Loci;

    fn subject(&self) -> impl Hash {
        quantities(self.axes)
    }

    fn run(&self, progress: &Progress<Loci>) -> Result<Loci, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let publish = |stage: &Loci| {
            let count = stage.curves.len() as f32;
            progress.publish(stage.clone(), count / (count + USUAL_CURVES));
        };
        Ok(loci::trace_in_stages(&problem, self.axes, &publish)?)
    }
}

//! The marks of special points, and of the ends of branches that no special point explains.

use std::sync::Arc;

use super::chart::Chart;
use super::height::Gauge;
use super::labels;
use super::pieces::Piece;
use crate::analyze::Point;
use crate::analyze::continuation::{Bifurcation, Ending, SpecialPoint};
use crate::figure::{
    Entry, Ink, Landmark, Motion, Pen, Shape, Solution, Solutions, Symbol, glossary, words,
};
use crate::format::typeset;
use crate::views::sheet::Sheet;

const SPECIAL: Pen = Pen::new(Ink::Text, 3.8);
const LOST: Pen = Pen::new(Ink::Warning, 4.6);
const STOP: Pen = Pen::new(Ink::Muted, 2.8);
/// A multiplier whose logarithm is larger than this is clearly unstable, and not the critical one.
const CLEARLY_UNSTABLE: f64 = 0.05;

enum Subject {
    /// Its branch stops, for the reason in the solution's ending.
    Stop,
    Lost,
    Point(SpecialPoint),
}

pub struct Marker {
    pub place: Point,
    solution: Arc<Solution>,
    subject: Subject,
}

impl Marker {
    pub fn is_special_point(&self) -> bool {
        matches!(self.subject, Subject::Point(_))
    }

    fn look(&self) -> (Pen, Symbol) {
        match &self.subject {
            Subject::Stop => (STOP, Symbol::Ring),
            Subject::Lost => (LOST, Symbol::Cross),
            Subject::Point(point) => (SPECIAL, symbol(point.kind)),
        }
    }

    fn label(&self) -> Option<&'static str> {
        match &self.subject {
            Subject::Stop => None,
            Subject::Lost => Some("Lost"),
            Subject::Point(point) => Some(glossary::title(point.kind)),
        }
    }

    pub fn text(&self, param: &str) -> String {
        let value = typeset(self.solution.value, 10);
        match (&self.subject, &self.solution.ending) {
            (Subject::Point(point), _) => describe(point, param),
            (_, Some(ending)) => format!("End at {param} = {value}\n{}", words::ending(ending)),
            (_, None) => String::new(),
        }
    }
}

/// Kinds that do the same to an equilibrium and to a cycle share one.
fn symbol(kind: Bifurcation) -> Symbol {
    use Bifurcation::*;

    match kind {
        Fold | CycleFold => Symbol::Diamond,
        Transcritical | Pitchfork | CycleBranch => Symbol::Triangle,
        Hopf => Symbol::Square,
        NeimarkSacker => Symbol::HollowSquare,
        Flip => Symbol::Wedge,
        Homoclinic | Heteroclinic | Snic => Symbol::Star,
    }
}

/// The least important first, so that they lie beneath the others.
pub fn of(entries: &[Entry], pieces: &[Piece], gauge: Gauge) -> Vec<Marker> {
    let mut markers = Vec::new();
    for solution in pieces.iter().flat_map(Piece::members) {
        if let Some(subject) = solution.ending.as_ref().and_then(subject_of_end)
            && let Some(&height) = gauge.heights(&solution.motion).first()
        {
            markers.push(Marker {
                place: [solution.value, height],
                solution: solution.clone(),
                subject,
            });
        }
    }
    for entry in entries {
        if let Some(height) = gauge.height_of_point(entry) {
            markers.push(Marker {
                place: [entry.point.value, height],
                solution: entry.solution.clone(),
                subject: Subject::Point(entry.point.clone()),
            });
        }
    }

    let rank = |marker: &Marker| match &marker.subject {
        Subject::Stop => 0,
        Subject::Point(point) => 1 + usize::from(matters_to_orbits(point)),
        Subject::Lost => 3,
    };
    let period = |marker: &Marker| match (&marker.subject, &marker.solution.motion) {
        (Subject::Point(point), _) if point.kind.is_connection() => 0.0,
        (_, Motion::Rest { .. }) => 0.0,
        (_, Motion::Cycle(cycle)) => cycle.period,
    };
    markers.sort_by(|a, b| rank(a).cmp(&rank(b)).then(period(b).total_cmp(&period(a))));
    markers
}

/// `None` where the edge of the plot or a special point shows how a branch ends.
fn subject_of_end(ending: &Ending) -> Option<Subject> {
    use Ending::*;

    match ending {
        Edge | Closed | Hopf | OnBranch | Homoclinic | Heteroclinic | Snic => None,
        OutOfRange | Corner => Some(Subject::Stop),
        Lost(_) => Some(Subject::Lost),
    }
}

/// Not so a further bifurcation of a cycle that is unstable on both sides of it.
fn matters_to_orbits(point: &SpecialPoint) -> bool {
    let Some(cycle) = &point.cycle else {
        return true;
    };
    // On a canard, even the multiplier at a fold is far from 1.
    let mut multipliers = cycle.multipliers.iter();
    point.kind.is_connection()
        || cycle.is_planar()
        || multipliers.all(|multiplier| multiplier.log_modulus < CLEARLY_UNSTABLE)
}

pub fn draw(sheet: &mut Sheet, markers: &[Marker], solutions: &mut Solutions) {
    let name = sheet.problem().name(solutions.param);
    for marker in markers {
        let (pen, symbol) = marker.look();
        sheet.spot("", pen, symbol, marker.place, marker.text(name));
        solutions
            .marked
            .push((marker.place, marker.solution.clone()));
    }

    let mut named = Vec::new();
    let mut pens = Vec::new();
    for marker in markers.iter().rev() {
        if let Some(label) = marker.label() {
            named.push((marker.place, label));
            pens.push(marker.look().0);
        }
    }
    for index in labels::chosen(&named, sheet.figure.scales) {
        let (place, label) = named[index];
        sheet.draw("", pens[index], Shape::Label(place, label.to_owned()));
    }
}

/// The shortest cycles come first, since a slider leaves out a tick that would crowd an earlier one.
pub fn report_landmarks(sheet: &mut Sheet, chart: &Chart, param: usize) {
    let all = chart.entries.iter().map(|entry| &entry.point);
    let mut points: Vec<&SpecialPoint> = all.filter(|point| matters_to_orbits(point)).collect();
    let period = |point: &SpecialPoint| point.cycle.as_ref().map_or(0.0, |cycle| cycle.period);
    points.sort_by(|a, b| period(a).total_cmp(&period(b)));

    let name = sheet.problem().name(param);
    for point in points {
        sheet.findings.landmarks.push(Landmark {
            quantity: param,
            value: point.value,
            kind: Some(point.kind),
            text: describe(point, name),
        });
    }
}

fn describe(point: &SpecialPoint, param: &str) -> String {
    let mut text = glossary::title(point.kind).to_owned();
    if let Some(criticality) = point.criticality {
        text += &format!(" ({criticality})");
    }
    text += &format!(" at {param} = {}", typeset(point.value, 10));
    if let Some(cycle) = &point.cycle
        && !point.kind.is_connection()
    {
        text += &format!(", period {}", typeset(cycle.period, 6));
    }
    text + "\n" + glossary::meaning(point.kind)
}

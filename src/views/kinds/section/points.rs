//! The points of a section as marks, with what is to be said where there are none.

use super::choices::Moments;
use super::gathering::{Section, Source};
use super::plane;
use crate::analyze::section::{Direction, Ending, Trace};
use crate::analyze::{Point, Range, Scale, range_of, width};
use crate::compute::Shared;
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Ink, Label, Pen, Shape, Symbol, fitted_scale};
use crate::format::{counted, typeset};
use crate::views::parts::{expressions, web};
use crate::views::sheet::Sheet;

/// Up to so many points, a dot has this radius. A cloud has the finest.
const RADII: [(usize, f32); 3] = [(16, 3.6), (200, 2.2), (1500, 1.4)];
const FINEST_RADIUS: f32 = 1.0;
/// Points that cover less than this share of the orbit's swing are shown as the one point that they
/// nearly are.
const LEAST_SPREAD: f64 = 1e-5;
/// A transient is suspected if the last third of so many points covers less than this share of what
/// the first does.
const LEAST_FOR_TREND: usize = 150;
const CLOSING_IN: f64 = 0.5;
/// With fewer points than these, an orbit that has used up its steps is said to.
const FEW_POINTS: usize = 500;
/// With more orbits than these, the further starts share an entry of the legend.
const MOST_NAMED: usize = 5;
/// More remarks or faults would cover the plot.
const MOST_MESSAGES: usize = 2;

pub fn add_to_title(sheet: &mut Sheet, detail: &str) {
    sheet.figure.title += &format!(", {detail}");
    sheet.figure.is_title_generic = false;
}

pub fn draw(sheet: &mut Sheet, section: &Shared<Section>) {
    if let Moments::Surface(equation, direction) = &section.moments {
        let way = match direction {
            Direction::Rising => "rising",
            Direction::Falling => "falling",
            Direction::Both => "both ways",
        };
        add_to_title(sheet, &format!("{} {way}", plane::typeset(equation)));
    }
    set_up_axes(sheet, section);

    let count = section
        .traces
        .iter()
        .map(|(_, trace)| trace.points.len())
        .sum();
    // The scene's own orbit is drawn last, but named first.
    if section.traces.len() > 1 {
        let own = Source::Start(1);
        let pen = pen(&own).width(radius(count));
        sheet.offers_dots(&layer(section, &own), true, pen, Symbol::Disc);
    }
    for (source, trace) in &section.traces {
        // A cycle among clouds must still be seen.
        let is_cycle = trace.ending == Some(Ending::Repeats);
        let radius = radius(if is_cycle { trace.points.len() } else { count });
        let dots = Shape::Dots(pairs(trace), Symbol::Disc);
        sheet.subject(&layer(section, source), pen(source).width(radius), dots);
    }
    for (source, trace) in section.traces.iter().rev() {
        report(sheet, source, trace);
    }
    tabulate(sheet, section);
}

fn layer(section: &Section, source: &Source) -> String {
    match source {
        Source::Start(1) => "Orbit".to_owned(),
        Source::Start(number) if section.traces.len() <= MOST_NAMED => format!("Start {number}"),
        Source::Start(_) => "Further starts".to_owned(),
        Source::Overlay { label, .. } => label.clone(),
    }
}

/// Each start has a colour, so that its points can be told from its neighbours'.
fn pen(source: &Source) -> Pen {
    match source {
        Source::Start(1) => Pen::new(Ink::Text, 1.0),
        Source::Start(number) => Pen::new(Ink::Series(number - 2), 1.0),
        Source::Overlay { is_ghost: true, .. } => Pen::new(Ink::Text, 1.0).faded(0.25),
        Source::Overlay { .. } => Pen::new(Ink::Cycle, 1.0),
    }
}

fn radius(count: usize) -> f32 {
    let fitting = RADII.iter().find(|(most, _)| count <= *most);
    fitting.map_or(FINEST_RADIUS, |(_, radius)| *radius)
}

/// Two coordinates against each other, or one against its next value.
fn pairs(trace: &Trace) -> Vec<Point> {
    let pair = |(index, (_, values)): (usize, &(f64, Vec<f64>))| match values[..] {
        [x, y] => Some([x, y]),
        _ => Some([values[0], next_value(trace, index)?]),
    };
    trace.points.iter().enumerate().filter_map(pair).collect()
}

fn next_value(trace: &Trace, index: usize) -> Option<f64> {
    let mut next = index + 1;
    if trace.ending == Some(Ending::Repeats) {
        next %= trace.points.len();
    }
    Some(trace.points.get(next)?.1[0])
}

fn set_up_axes(sheet: &mut Sheet, section: &Section) {
    let labels = section
        .coordinates
        .iter()
        .map(|text| expressions::label(sheet, text));
    let labels: Vec<Label> = labels.collect();
    let x = sheet.axis(0, natural_scale(section, 0, sheet.is_log(0)));
    if let [across, up] = &labels[..] {
        sheet.figure.labels = [across.clone(), up.clone()];
        sheet.axis(1, natural_scale(section, 1, sheet.is_log(1)));
    } else {
        let next = format!("next {}", labels[0].symbol);
        sheet.figure.labels = [labels[0].clone(), next.into()];
        sheet.axis(1, natural_scale(section, 0, sheet.is_log(1)));
        if section
            .traces
            .iter()
            .any(|(_, trace)| !trace.points.is_empty())
        {
            web::draw_diagonal(sheet, x);
        }
        // The diagonal is no observation.
        sheet.figure.tabulate(&["Diagonal"], Vec::new);
    }
}

/// Fitted to a cloud. A few points that repeat are shown within the range of their orbit, which a
/// change of a parameter moves them in.
fn natural_scale(section: &Section, coordinate: usize, is_log: bool) -> Scale {
    let traces = || section.traces.iter().map(|(_, trace)| trace);
    let values = traces()
        .flat_map(|trace| &trace.points)
        .map(|point| point.1[coordinate]);
    let points = range_of(values.filter(|&value| value > 0.0 || !is_log));
    let with_points = traces().filter(|trace| !trace.points.is_empty());
    let swings = with_points.filter_map(|trace| trace.ranges.get(coordinate));
    let swing: Range = range_of(swings.flat_map(|&(low, high)| [low, high]));

    let is_cloud =
        |trace: &Trace| trace.ending != Some(Ending::Repeats) && !trace.points.is_empty();
    let (low, high) = if traces().any(is_cloud) && width(points) > LEAST_SPREAD * width(swing) {
        points
    } else {
        swing
    };
    fitted_scale([low, high, points.0, points.1], is_log)
}

fn report(sheet: &mut Sheet, source: &Source, trace: &Trace) {
    let orbit = match source {
        Source::Start(1) => "the orbit".to_owned(),
        Source::Start(number) => format!("the orbit from start {number}"),
        Source::Overlay { label, .. } => label.clone(),
    };
    let remark = match &trace.ending {
        Some(Ending::Failed(failure)) => {
            if sheet.figure.faults.len() < MOST_MESSAGES {
                sheet.fault(format!("{orbit} stops: {failure}"));
            }
            return;
        }
        Some(Ending::Rest) => {
            format!("No point is left after the transient: {orbit} comes to rest.")
        }
        Some(Ending::NoCrossing { since, until }) => {
            let [since, until] =
                [since, until].map(|&time| typeset(sheet.model().clock.time(time), 4));
            format!("No crossing of {orbit} was found from t = {since} to {until}.")
        }
        Some(Ending::Spent) if trace.points.len() < FEW_POINTS => {
            let points = counted(trace.points.len(), "point");
            format!("After {points}, {orbit} reached the limit on steps.")
        }
        Some(Ending::Spent) | None if is_closing_in(trace) => {
            format!("The points of {orbit} are still closing in, so a transient remains.")
        }
        Some(Ending::Repeats | Ending::Spent) | None => return,
    };
    if sheet.figure.remarks.len() < MOST_MESSAGES {
        sheet.remark(remark);
    }
}

fn is_closing_in(trace: &Trace) -> bool {
    let points = &trace.points;
    let third = points.len() / 3;
    let shrinks = |coordinate: usize| {
        let spread = |part: &[(f64, Vec<f64>)]| {
            width(range_of(part.iter().map(|point| point.1[coordinate])))
        };
        let early = spread(&points[..third]);
        let late = spread(&points[points.len() - third..]);
        early > LEAST_SPREAD * width(trace.ranges[coordinate]) && late < CLOSING_IN * early
    };
    points.len() >= LEAST_FOR_TREND && (0..trace.ranges.len()).all(shrinks)
}

fn tabulate(sheet: &mut Sheet, section: &Shared<Section>) {
    let sources = section.traces.iter().map(|(source, _)| source);
    let layers: Vec<String> = sources.map(|source| layer(section, source)).collect();
    let layers: Vec<&str> = layers.iter().map(String::as_str).collect();
    let clock = sheet.model().clock;
    let time = Name::time(sheet.model());
    let section = section.clone();
    sheet.figure.tabulate(&layers, move || {
        let names: Vec<String> = section
            .coordinates
            .iter()
            .map(|text| expressions::typeset(text))
            .collect();
        let rows_of = |(source, trace): &(Source, Trace)| {
            let start = match source {
                Source::Start(number) => Some(*number),
                Source::Overlay { .. } => None,
            };
            let times = trace.points.iter().map(|(time, _)| clock.time(*time));
            let mut rows = Rows::points(&layer(&section, source))
                .all("start", start)
                .each(&time, times);
            for (coordinate, name) in names.iter().enumerate() {
                rows = rows.each(
                    Name::of(name),
                    trace.points.iter().map(|point| point.1[coordinate]),
                );
            }
            if let [name] = &names[..] {
                let next = (0..trace.points.len()).map(|index| next_value(trace, index));
                rows = rows.each(Name::derived(name, "next"), next);
            }
            rows
        };
        section.traces.iter().map(rows_of).collect()
    });
}

//! A diagram as lines and markers. It reads every sample of every cycle, so it is a request, which
//! a drag of the cursor does not repeat.

use std::sync::Arc;

use super::height::{self, Gauge};
use super::markers::{self, Marker};
use super::maxima;
use super::pieces::{self, Piece};
use crate::analyze::continuation::{Bifurcation, Diagram};
use crate::analyze::{Scale, range_of};
use crate::compute::{Request, Shared};
use crate::figure::{Entry, Strand};
use crate::language::Time;
use crate::scene::Height;
use crate::solve::Cancel;
use crate::views::sheet::with_margins;

/// Of longer unstable cycles a map has so many points that their dashes merge into solid bands.
const LONGEST_PLAIN_PERIOD: f64 = 12.0;

/// Each is a layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Equilibria,
    Cycles,
    /// Those of a map.
    LongUnstableCycles,
    LesserMaxima,
}

impl Part {
    pub fn of(piece: &Piece, gauge: Gauge) -> Self {
        let Some(cycle) = piece.solutions[0].cycle() else {
            return Self::Equilibria;
        };
        if gauge.has_all_points() && !piece.is_stable && cycle.period > LONGEST_PLAIN_PERIOD {
            Self::LongUnstableCycles
        } else {
            Self::Cycles
        }
    }
}

pub struct Line {
    pub part: Part,
    pub is_stable: bool,
    pub strand: Arc<Strand>,
}

pub struct Chart {
    pub gauge: Gauge,
    pub pieces: Vec<Piece>,
    pub entries: Arc<[Entry]>,
    pub lines: Vec<Line>,
    pub markers: Vec<Marker>,
    /// The least height that the axis should hold, the least above zero, and the greatest.
    pub extent: Vec<f64>,
    /// Some family of cycles doubles.
    pub has_flips: bool,
}

#[derive(Hash)]
pub struct DrawChart {
    pub diagram: Shared<Diagram>,
    /// It is a stage of the search.
    pub is_growing: bool,
    pub time: Time,
    pub height: Height,
    pub variable: usize,
}

impl Request for DrawChart {
    type Output = Chart;

    fn compute(&self, _cancel: &Cancel) -> Chart {
        let diagram = &*self.diagram;
        let gauge = Gauge {
            height: self.height,
            variable: self.variable,
            time: self.time,
        };
        let pieces = pieces::of_diagram(diagram, self.is_growing);
        let points = diagram.points.iter();
        let entries: Arc<[Entry]> = points.map(|point| pieces::entry(diagram, point)).collect();
        let mut lines: Vec<Line> = pieces.iter().flat_map(|it| lines_of(it, gauge)).collect();
        lines.sort_by_key(|line| (line.part, line.is_stable));
        let markers = markers::of(&entries, &pieces, gauge);

        let mut marks = diagram.families.iter().flat_map(|family| &family.marks);
        Chart {
            extent: extent(diagram, &lines, &markers, gauge),
            has_flips: marks.any(|&mark| mark == Some(Bifurcation::Flip)),
            gauge,
            pieces,
            entries,
            lines,
            markers,
        }
    }
}

fn lines_of(piece: &Piece, gauge: Gauge) -> Vec<Line> {
    let mut strands: Vec<Strand> = Vec::new();
    for solution in &piece.solutions {
        for (rank, height) in gauge.heights(&solution.motion).into_iter().enumerate() {
            if rank == strands.len() {
                strands.push(Strand::default());
            }
            strands[rank].points.push([solution.value, height]);
            strands[rank].solutions.push(solution.clone());
        }
    }

    let line = |part: Part, strand: Strand| Line {
        part,
        is_stable: piece.is_stable,
        strand: Arc::new(strand),
    };
    let part = Part::of(piece, gauge);
    let mut lines: Vec<Line> = strands.into_iter().map(|it| line(part, it)).collect();
    if gauge.height == Height::Extremes && gauge.time == Time::Continuous {
        let lesser = maxima::strands(&piece.solutions, gauge.variable).into_iter();
        lines.extend(lesser.map(|strand| line(Part::LesserMaxima, strand)));
    }
    lines
}

/// Of all but the equilibria that run far beyond the usual range, on their way to infinity.
fn extent(diagram: &Diagram, lines: &[Line], markers: &[Marker], gauge: Gauge) -> Vec<f64> {
    let mut usual = None;
    if height::is_of_variable(gauge.height) {
        let range = diagram.ranges.get(gauge.variable);
        usual = range.map(|&range| with_margins(Scale::linear(range)));
    }
    let special = markers.iter().filter(|marker| marker.is_special_point());
    let mut heights: Vec<f64> = special.map(|marker| marker.place[1]).collect();
    for line in lines {
        let is_usual = |height: &f64| {
            line.part != Part::Equilibria || usual.is_none_or(|usual| usual.contains(*height))
        };
        let own = line.strand.points.iter().map(|point| point[1]);
        heights.extend(own.filter(is_usual));
    }

    let (least, greatest) = range_of(heights.iter().copied());
    let (least_positive, _) = range_of(heights.into_iter().filter(|&height| height > 0.0));
    let ends = [least, least_positive, greatest].into_iter();
    ends.filter(|end| end.is_finite()).collect()
}

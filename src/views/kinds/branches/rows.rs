//! The numbers of a bifurcation diagram: a row for each equilibrium, cycle and special point.

use std::sync::Arc;

use super::chart::{Chart, Part};
use super::height::{self, Gauge};
use super::pieces::Piece;
use super::{LESSER_MAXIMA, layer};
use crate::analyze::Range;
use crate::analyze::continuation::{Criticality, Ending};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Motion, Solution};
use crate::language::Model;
use crate::scene::Height;

const SPECIAL_POINTS: &str = "Special points";

pub fn of_chart(chart: &Chart, model: &Model, param: usize) -> Vec<Rows> {
    let columns = Columns {
        model,
        param: Name::of(&model.quantities[param].name),
        gauge: chart.gauge,
    };
    let pieces = chart.pieces.iter();
    let mut all: Vec<Rows> = pieces.flat_map(|piece| columns.of_piece(piece)).collect();

    for line in &chart.lines {
        if line.part == Part::LesserMaxima {
            let highest = Name::derived(model.variable_name(chart.gauge.variable), "max");
            let rows = Rows::curve(LESSER_MAXIMA)
                .all("branch", line.strand.solutions[0].branch)
                .all("kind", "maximum")
                .stability(line.is_stable)
                .coordinates(&[columns.param.clone(), highest], &line.strand.points);
            all.push(rows);
        }
    }

    for entry in chart.entries.iter() {
        let point = &entry.point;
        let rows = Rows::points(SPECIAL_POINTS)
            .all("branch", entry.solution.branch)
            .all("kind", point.kind.id());
        let rows = columns
            .filled(rows, std::slice::from_ref(&entry.solution), None)
            .all("criticality", point.criticality.map(Criticality::name))
            .all("angular_frequency", entry.angular_frequency());
        all.push(rows);
    }
    all
}

struct Columns<'a> {
    model: &'a Model,
    param: Name,
    gauge: Gauge,
}

impl Columns<'_> {
    /// One curve, or one for each point of a map's cycles if those are drawn.
    fn of_piece(&self, piece: &Piece) -> Vec<Rows> {
        let members = piece.members();
        let layer = layer(Part::of(piece, self.gauge), self.model);
        let kind = if piece.is_of_cycles() {
            "cycle"
        } else {
            "equilibrium"
        };
        let curve = |rank: Option<usize>| {
            let rows = Rows::curve(layer)
                .all("branch", members[0].branch)
                .all("kind", kind)
                .stability(piece.is_stable);
            with_ends(self.filled(rows, members, rank), members)
        };

        let count = self.gauge.heights(&members[0].motion).len();
        if self.gauge.has_all_points() {
            (0..count).map(Some).map(curve).collect()
        } else if count == 0 && !piece.is_of_cycles() {
            Vec::new()
        } else {
            vec![curve(None)]
        }
    }

    /// A cycle has a state only if `rank` picks one of its points.
    fn filled(&self, rows: Rows, solutions: &[Arc<Solution>], rank: Option<usize>) -> Rows {
        let motions = || solutions.iter().map(|solution| &solution.motion);
        let names = || {
            let variables = self.model.variables().iter();
            variables.map(|variable| &variable.name).enumerate()
        };
        let time = self.gauge.time;

        let mut rows = rows.each(&self.param, solutions.iter().map(|it| it.value));
        let states: Vec<_> = motions().map(|motion| self.state(motion, rank)).collect();
        for (variable, name) in names() {
            let levels = states.iter().map(|&state| Some(state?[variable]));
            rows = rows.each(Name::of(name), levels);
        }
        if self.can_cycle() {
            for (variable, name) in names() {
                let ranges = motions().map(|motion| range(motion, variable));
                let (lows, highs): (Vec<_>, Vec<_>) = ranges.unzip();
                rows = rows
                    .each(Name::derived(name, "min"), lows)
                    .each(Name::derived(name, "max"), highs);
            }
            rows = rows.each("period", motions().map(|it| height::period(it, time)));
        }

        match self.gauge.height {
            Height::Extremes | Height::Period => rows,
            Height::Mean => names().fold(rows, |rows, (variable, name)| {
                let means = motions().map(|motion| mean(motion, variable));
                rows.each(Name::derived(name, "mean"), means)
            }),
            Height::Multiplier => {
                let leading = motions().map(|motion| height::leading_multiplier(motion, time));
                rows.each("multiplier", leading)
            }
        }
    }

    fn state<'a>(&self, motion: &'a Motion, rank: Option<usize>) -> Option<&'a [f64]> {
        match motion {
            Motion::Rest { state, .. } => Some(state),
            Motion::Cycle(cycle) => {
                let rank = rank?;
                let states = height::ranked_states(cycle, self.gauge.variable);
                states.get(rank).copied()
            }
        }
    }

    /// An unbroken orbit on a line never turns back.
    fn can_cycle(&self) -> bool {
        let abilities = self.model.abilities();
        let is_on_line = abilities.has_unbroken_orbits && self.model.dimension() == 1;
        abilities.can_follow_cycles && !is_on_line
    }
}

fn with_ends(rows: Rows, solutions: &[Arc<Solution>]) -> Rows {
    let endings = || solutions.iter().map(|solution| solution.ending.as_ref());
    let losses = || endings().map(|ending| ending?.loss());
    let rows = rows.each("end", endings().map(|ending| ending.map(Ending::id)));
    if losses().all(|loss| loss.is_none()) {
        return rows;
    }
    let reasons = losses().map(|loss| Some(format!("lost here, because {}", loss?)));
    rows.each("reason", reasons)
}

/// An equilibrium is its own minimum and maximum, so that those two columns hold the whole diagram.
fn range(motion: &Motion, variable: usize) -> Range {
    match motion {
        Motion::Rest { state, .. } => (state[variable], state[variable]),
        Motion::Cycle(cycle) => cycle.ranges[variable],
    }
}

fn mean(motion: &Motion, variable: usize) -> f64 {
    match motion {
        Motion::Rest { state, .. } => state[variable],
        Motion::Cycle(cycle) => cycle.means[variable],
    }
}

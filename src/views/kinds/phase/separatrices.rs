//! The orbits that enter and leave the saddles.

use crate::analyze::equilibria::{Equilibria, Equilibrium};
use crate::analyze::manifolds::{self, Arc};
use crate::analyze::plane::Plane;
use crate::compute::{self, ProblemInput, Request, Shared};
use crate::figure::{Dash, Ink, Meaning, Pen, Shape};
use crate::solve::Cancel;
use crate::views::parts::geometry::{join_arcs, keep_possible};
use crate::views::sheet::Sheet;

const LAYER: &str = "Separatrices";
const MOST_SADDLES: usize = 12;

pub fn draw(sheet: &mut Sheet, plane: Plane, equilibria: &Shared<Equilibria>) {
    let context = sheet.context;
    let pen = Pen::new(Ink::Series(4), 1.2).faded(0.7);
    let has_saddle = equilibria.points.iter().any(Equilibrium::is_saddle);
    let is_planar = context.totals.free().len() == 2;
    if !has_saddle || !sheet.offers(LAYER, is_planar, pen) {
        return;
    }

    let arcs = context.quick(TraceSeparatrices {
        problem: context.parameters(),
        plane,
        equilibria: equilibria.clone(),
    });
    let states = compute::possible_states(context, &plane.axes);
    let count_before = sheet.figure.marks.len();
    for (enters, dash, term) in [
        (true, Dash::Solid, "incoming"),
        (false, Dash::Dotted, "outgoing"),
    ] {
        let line = keep_possible(join_arcs(&arcs, enters), &states);
        let pen = pen.dash(dash).means(Meaning::Term(term));
        sheet.draw(LAYER, pen, Shape::Line(line));
    }

    // They go beneath the orbits, which often run along them.
    let marks = &mut sheet.figure.marks;
    let added = marks.len() - count_before;
    if let Some(first_orbit) = marks.iter().position(|mark| mark.is_subject) {
        marks[first_orbit..].rotate_right(added);
    }
}

#[derive(Hash)]
struct TraceSeparatrices {
    problem: ProblemInput,
    plane: Plane,
    equilibria: Shared<Equilibria>,
}

impl Request for TraceSeparatrices {
    type Output = Vec<Arc>;

    fn compute(&self, cancel: &Cancel) -> Vec<Arc> {
        let problem = self.problem.with_cancel(cancel);
        let points = self.equilibria.points.iter();
        let saddles = points.filter(|point| point.is_saddle()).take(MOST_SADDLES);
        saddles
            .flat_map(|saddle| manifolds::separatrices(&problem, self.plane, saddle))
            .collect()
    }
}

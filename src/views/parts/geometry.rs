//! The geometry of a flow in a plane: its direction field, nullclines and slow manifolds.

use super::states;
use crate::analyze::Point;
use crate::analyze::manifolds::{self, Arc, CriticalManifold};
use crate::analyze::plane::Plane;
use crate::compute::{self, Context, PossibleStates, ProblemInput, Request, Shared};
use crate::figure::{GAP, Ink, Meaning, Pen, Shape, Symbol, joined, words};
use crate::solve::Cancel;
use crate::views::sheet::Sheet;

const ARROW_COLUMNS: usize = 19;
const ARROW_ROWS: usize = 17;

/// `context` may be of another problem than the sheet's.
pub fn draw(sheet: &mut Sheet, context: &Context, plane: Plane) {
    let model = context.model();
    let abilities = model.abilities();
    if !abilities.has_direction_field {
        return;
    }
    let geometry = Geometry {
        context,
        plane,
        states: compute::possible_states(context, &plane.axes),
    };

    let mut shows_slice = geometry.draw_directions(sheet);
    for variable in plane.axes {
        if abilities.has_slow_manifold && model.fast == [variable] {
            geometry.draw_manifolds(sheet, variable);
        } else {
            shows_slice |= geometry.draw_nullcline(sheet, variable);
        }
    }

    if shows_slice && !geometry.is_whole() {
        let remark = "Arrows and nullclines hold the other variables at their starts.";
        states::remark_on_others(sheet, &geometry.states.slice, remark);
    }
}

/// The arcs that attract, or those that do not, as one line.
pub fn join_arcs(arcs: &[Arc], attracts: bool) -> Vec<Point> {
    let chosen = arcs.iter().filter(|arc| arc.attracts == attracts);
    joined(chosen.map(|arc| arc.points.iter().copied()))
}

/// Lifts the pen wherever a line leaves the possible states.
pub fn keep_possible(mut line: Vec<Point>, states: &PossibleStates) -> Vec<Point> {
    for point in &mut line {
        if !states.contains(point) {
            *point = GAP;
        }
    }
    line
}

struct Geometry<'a> {
    context: &'a Context<'a>,
    plane: Plane,
    states: PossibleStates,
}

impl Geometry<'_> {
    /// If not, the plane is a slice that the orbit does not keep to, so its layers start hidden.
    fn is_whole(&self) -> bool {
        self.states.slice.is_whole
    }

    /// A slice lies where the other variables start.
    fn problem(&self) -> ProblemInput {
        if self.is_whole() {
            self.context.parameters()
        } else {
            self.context.whole_problem()
        }
    }

    /// False if the layer is hidden.
    fn draw_directions(&self, sheet: &mut Sheet) -> bool {
        let pen = Pen::new(Ink::Muted, 1.0).faded(0.5);
        if !sheet.offers("Directions", self.is_whole(), pen) {
            return false;
        }
        let problem = &self.context.problem;
        let mut arrows = self.plane.directions(problem, ARROW_COLUMNS, ARROW_ROWS);
        arrows.retain(|(point, _)| self.states.contains(point));
        sheet.draw("Directions", pen, Shape::Arrows(arrows));
        true
    }

    /// False if the layer is hidden.
    fn draw_nullcline(&self, sheet: &mut Sheet, variable: usize) -> bool {
        let name = format!("{} nullcline", self.context.model().variable_name(variable));
        let pen = Pen::new(Ink::Series(variable), 1.7);
        if !sheet.offers(&name, self.is_whole(), pen) {
            return false;
        }
        let line = self.context.quick(TraceNullcline {
            problem: self.problem(),
            plane: self.plane,
            states: self.states.clone(),
            variable,
        });
        sheet.draw(&name, pen, Shape::Line(line.to_vec()));
        true
    }

    /// The nullcline of the fast variable, as a critical manifold with its folds.
    fn draw_manifolds(&self, sheet: &mut Sheet, fast: usize) {
        let request = TraceCriticalManifold {
            problem: self.problem(),
            plane: self.plane,
            fast,
        };
        let critical = self.context.quick(request.clone());
        let pen = Pen::new(Ink::Series(fast), 2.4);
        draw_arcs(sheet, "Critical manifold", pen, &critical.arcs);
        let fold_pen = pen.width(4.4).means(Meaning::Term("fold"));
        for &fold in &critical.folds {
            let text = self.describe_fold(fold);
            sheet.spot("Critical manifold", fold_pen, Symbol::Diamond, fold, text);
        }

        let pen = Pen::new(Ink::Series(2), 1.6);
        if sheet.offers("Slow manifolds", false, pen) {
            let arcs = self.context.quick(TraceSlowManifolds { request, critical });
            draw_arcs(sheet, "Slow manifolds", pen, &arcs);
        }
    }

    fn describe_fold(&self, fold: Point) -> String {
        let state = self.plane.state(&self.context.problem, fold);
        format!(
            "Fold of the critical manifold at {}\n\
             Here a slow orbit runs out of attracting manifold and jumps.",
            words::state(self.context.model(), &state, 7)
        )
    }
}

fn draw_arcs(sheet: &mut Sheet, layer: &str, pen: Pen, arcs: &[Arc]) {
    sheet.offers(layer, true, pen);
    for attracts in [true, false] {
        let line = join_arcs(arcs, attracts);
        if !line.is_empty() {
            sheet.draw(layer, pen.attracting(attracts), Shape::Line(line));
        }
    }
}

#[derive(Hash)]
struct TraceNullcline {
    problem: ProblemInput,
    plane: Plane,
    states: PossibleStates,
    variable: usize,
}

impl Request for TraceNullcline {
    type Output = Vec<Point>;

    fn compute(&self, cancel: &Cancel) -> Vec<Point> {
        let problem = self.problem.with_cancel(cancel);
        let line = joined(self.plane.nullclines(&problem, self.variable));
        keep_possible(line, &self.states)
    }
}

#[derive(Clone, Hash)]
struct TraceCriticalManifold {
    problem: ProblemInput,
    plane: Plane,
    fast: usize,
}

impl Request for TraceCriticalManifold {
    type Output = CriticalManifold;

    fn compute(&self, cancel: &Cancel) -> CriticalManifold {
        manifolds::critical(&self.problem.with_cancel(cancel), self.plane, self.fast)
    }
}

#[derive(Hash)]
struct TraceSlowManifolds {
    /// The request that gave `critical`.
    request: TraceCriticalManifold,
    critical: Shared<CriticalManifold>,
}

impl Request for TraceSlowManifolds {
    type Output = Vec<Arc>;

    fn compute(&self, cancel: &Cancel) -> Vec<Arc> {
        let request = &self.request;
        let problem = request.problem.with_cancel(cancel);
        manifolds::slow(&problem, request.plane, &self.critical, request.fast)
    }
}

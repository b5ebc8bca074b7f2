//! A path with its points of codimension two, as a curve of the result.

use super::equations::{Equations, place_of};
use super::mode::{self, Mode};
use super::{criticality, ends, overlap, roots, turns};
use crate::analyze::Outcome;
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::Ending;
use crate::analyze::continuation::loci::{
    Codim2, Codim2Point, Locus, LocusEnd, LocusKind, LocusSample, PlaneCaveat,
};
use crate::analyze::continuation::path::{Curve, Path, PathPoint};

/// A point within this share of the scales from an end is that end's own degeneracy.
const END_ZONE: f64 = 1e-6;

/// A point of codimension two on a path.
pub struct Event {
    pub kind: Codim2,
    /// The index of the path's point before it.
    pub step: usize,
    pub point: Vector,
    /// The mode whose own curve passes through it, or starts there.
    pub further: Option<Further>,
}

#[derive(Clone, Copy)]
pub struct Further {
    pub mode: Mode,
    /// Of a pair.
    pub split: f64,
}

impl Event {
    /// With no further mode.
    pub fn new(kind: Codim2, step: usize, point: Vector) -> Self {
        Self {
            kind,
            step,
            point,
            further: None,
        }
    }

    pub fn to_point(&self, equations: &Equations) -> Codim2Point {
        let mut frequencies = Vec::from_iter(equations.frequency(&self.point));
        if let Some(further) = self.further
            && further.mode == Mode::Pair
        {
            frequencies.push(mode::frequency_of(equations.time(), further.split));
        }
        let is_real = matches!(
            self.kind,
            Codim2::BogdanovTakens | Codim2::Resonance1 | Codim2::Resonance2
        );
        if is_real {
            frequencies.clear();
        }
        frequencies.sort_by(f64::total_cmp);
        Codim2Point {
            kind: self.kind,
            place: equations.plane.with_exact_zeros(place_of(&self.point)),
            state: equations.state(&self.point).to_vec(),
            frequencies,
            period: None,
        }
    }
}

pub struct Traced {
    pub locus: Locus,
    /// With those at its ends.
    pub events: Vec<Event>,
    pub caveat: Option<PlaneCaveat>,
}

/// A sample of the curve, with its step and the share of that step added together.
struct Node<'a> {
    position: f64,
    point: &'a Vector,
    is_turn: bool,
}

/// `None` if no more than a point of the path is within its bounds.
pub fn trace(equations: &mut Equations, path: &Path) -> Outcome<Option<Traced>> {
    let (points, ends) = ends::cut(equations, path);
    if points.len() < 2 {
        return Ok(None);
    }
    let mut events = Vec::new();
    let caveat = roots::add_further_modes(equations, &points, &mut events)?;
    roots::add_resonances(equations, &points, &mut events);
    let mut bends = Vec::new();
    for (step, pair) in points.windows(2).enumerate() {
        match turns::between(equations, &pair[0], &pair[1]) {
            Some(turn) if turn.is_cusp => events.push(Event::new(Codim2::Cusp, step, turn.point)),
            Some(turn) => bends.push((step, turn.point)),
            None => {}
        }
    }
    let criticalities = criticality::along(equations, &points, &mut events)?;
    if ends[0] != Ending::Closed.into() {
        events.retain(|event| !is_at_end(equations, &points, &event.point));
    }

    let nodes = nodes(equations, &points, &events, &bends);
    let mut samples = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        // The last sample has no stretch of its own, and takes the one before it.
        let from = index.min(nodes.len() - 2);
        samples.push(LocusSample {
            place: equations.plane.with_exact_zeros(place_of(node.point)),
            state: equations.state(node.point).to_vec(),
            frequency: equations.frequency(node.point),
            period: None,
            criticality: criticalities.between(nodes[from].position, nodes[from + 1].position),
        });
    }
    let turns: Vec<usize> = (0..nodes.len()).filter(|&at| nodes[at].is_turn).collect();

    events.extend(events_at_ends(&points, &ends));
    let kind = LocusKind::Bifurcation(equations.kind);
    let locus = Locus {
        kind,
        samples,
        ends,
    };
    Ok(Some(Traced {
        locus: overlap::without_way_back(equations.plane, locus, &turns),
        events,
        caveat,
    }))
}

/// How far along a step's chord a point lies.
pub fn share_of_step(
    equations: &Equations,
    points: &[PathPoint],
    step: usize,
    point: &Vector,
) -> f64 {
    let from = &points[step].point;
    let scales = equations.scales(from);
    let chord = (&points[step + 1].point - from).component_div(&scales);
    (point - from).component_div(&scales).dot(&chord) / chord.norm_squared()
}

fn is_at_end(equations: &Equations, points: &[PathPoint], point: &Vector) -> bool {
    let scales = equations.scales(point);
    let is_beside = |end: &PathPoint| (&end.point - point).component_div(&scales).amax() < END_ZONE;
    is_beside(&points[0]) || is_beside(&points[points.len() - 1])
}

/// The path's points with the events and the bends among them.
fn nodes<'a>(
    equations: &Equations,
    points: &'a [PathPoint],
    events: &'a [Event],
    bends: &'a [(usize, Vector)],
) -> Vec<Node<'a>> {
    let mut nodes = Vec::new();
    let mut add = |position, point, is_turn| {
        nodes.push(Node {
            position,
            point,
            is_turn,
        });
    };
    let position = |step: usize, point| step as f64 + share_of_step(equations, points, step, point);
    for (index, own) in points.iter().enumerate() {
        add(index as f64, &own.point, false);
    }
    for event in events {
        add(position(event.step, &event.point), &event.point, false);
    }
    for (step, point) in bends {
        if !is_at_end(equations, points, point) {
            add(position(*step, point), point, true);
        }
    }
    nodes.sort_by(|a, b| a.position.total_cmp(&b.position));
    nodes
}

/// Where a pair has met on the real axis, the curve of that real root passes.
fn events_at_ends(points: &[PathPoint], ends: &[LocusEnd; 2]) -> Vec<Event> {
    let mut events = Vec::new();
    for (end, index) in ends.iter().zip([0, points.len() - 1]) {
        if let LocusEnd::At(kind) = *end {
            let mode = if kind == Codim2::Resonance2 {
                Mode::Alternating
            } else {
                Mode::Monotone
            };
            events.push(Event {
                further: Some(Further { mode, split: 0.0 }),
                ..Event::new(kind, index, points[index].point.clone())
            });
        }
    }
    events
}

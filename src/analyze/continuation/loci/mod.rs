//! Curves in a plane of two parameters on which an equilibrium or a cycle has a bifurcation, and the
//! points of codimension two at which such curves meet.
//!
//! The branches along a few lines through the plane give special points, and the curve through each
//! is continued. Further curves start from the points of codimension two.
//!
//! | Module | Job |
//! |---|---|
//! | `plane` | A problem with two parameters over a box, and the lines that scan it |
//! | `locus`, `point`, `caveat` | A curve, a point of codimension two, and what is missing |
//! | `equilibria` | The curves of equilibria and fixed points |
//! | `explosions` | The curves of canard explosions |
//! | `cycles` | The curves of cycles |

mod caveat;
mod cycles;
mod equilibria;
mod explosions;
mod locus;
mod plane;
mod point;

pub use self::caveat::{PlaneCaveat, PlaneValues};
pub use self::locus::{Locus, LocusEnd, LocusKind, LocusSample};
pub use self::plane::{Axes, SameParameter};
use self::plane::{Plane, ScanLine};
pub use self::point::{Codim2, Codim2Point};
use crate::analyze::Outcome;
use crate::solve::Problem;

/// Is offered the result as far as it has come, after every curve and as a slow one grows.
pub type Publish<'a> = &'a dyn Fn(&Loci);

#[derive(Clone, Default)]
pub struct Loci {
    pub curves: Vec<Locus>,
    pub points: Vec<Codim2Point>,
    /// What is missing. Lost ends are added once all is done.
    pub caveats: Vec<PlaneCaveat>,
}

impl Loci {
    /// Unless it is known already, or lies outside the box.
    fn add_point(&mut self, plane: &Plane, point: Codim2Point) {
        let is_known = self.points.iter().any(|known| known.is_same(&point, plane));
        if plane.contains(point.place) && !is_known {
            self.points.push(point);
        }
    }

    fn note_losses(&mut self, plane: &Plane) {
        for curve in &self.curves {
            for (end, place) in curve.placed_ends() {
                if let Some(loss) = end.loss() {
                    self.caveats.push(PlaneCaveat::Lost {
                        kind: curve.kind,
                        at: plane.named(place),
                        reason: loss.clone(),
                    });
                }
            }
        }
    }

    fn add_caveat(&mut self, caveat: PlaneCaveat) {
        if !self.caveats.contains(&caveat) {
            self.caveats.push(caveat);
        }
    }
}

pub fn trace(problem: &Problem, axes: Axes) -> Outcome<Loci> {
    trace_in_stages(problem, axes, &|_| ())
}

/// Without the curves of cycles.
#[cfg(test)]
pub fn of_equilibria(problem: &Problem, axes: Axes) -> Outcome<Loci> {
    let plane = Plane::new(problem, axes)?;
    let mut loci = Loci::default();
    equilibria::add_curves(&plane, &mut loci, &|_| ())?;
    explosions::add_curves(&plane, &mut loci, &|_| ())?;
    loci.note_losses(&plane);
    Ok(loci)
}

/// [`trace`], with `publish` seeing the curves of equilibria first.
pub fn trace_in_stages(problem: &Problem, axes: Axes, publish: Publish) -> Outcome<Loci> {
    let plane = Plane::new(problem, axes)?;
    let mut loci = Loci::default();
    let lines = equilibria::add_curves(&plane, &mut loci, publish)?;
    explosions::add_curves(&plane, &mut loci, publish)?;
    cycles::add_curves(&plane, &lines, &mut loci, publish)?;
    loci.note_losses(&plane);
    Ok(loci)
}

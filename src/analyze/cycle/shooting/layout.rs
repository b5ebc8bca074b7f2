//! The sections and legs for the cycles near a known turn, and what the unknowns mean.

use nalgebra::DMatrix;

use super::coordinates::Measure;
use super::legs::{self, Leg};
use super::{Sample, Shooter};
use crate::analyze::algebra::{Vector, reflection, unit};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::{Range, reach, width};

/// The extent of an absent species: so few that its invasion is linear in any unit.
const RARE: f64 = 1e-20;
/// A coordinate that swings by less than this share of its size stands still on the cycle.
const LEAST_SWING: f64 = 1e-9;
/// The error of a whole leg, as a multiple of the solver's tolerance for one step.
const LEG_ERROR: f64 = 30.0;
/// If a leg magnifies an offset more than this, the next layout has twice as many.
const MOST_EXPANSION: f64 = 30.0;
const MOST_LEGS: usize = 16;

/// A plane across the flow.
#[derive(Clone)]
pub(super) struct Section {
    pub anchor: Vector,
    /// The direction of the flow and a basis across it, in units of the cycle's extents.
    pub normal: Vector,
    basis: DMatrix<f64>,
}

impl Section {
    fn through(sample: &Sample, extents: &Vector) -> Result<Self, CycleFailure> {
        let n = extents.len();
        let normal = sample.velocity.component_div(extents).try_normalize(0.0);
        let normal = normal.ok_or(CycleFailure::Stationary)?;
        let basis = if n == 2 {
            // In the plane all sections are oriented alike, which a family's direction relies on.
            DMatrix::from_column_slice(2, 1, &[-normal[1], normal[0]])
        } else {
            // The reflection that takes the first axis to the flow takes the others across it.
            let mirror = &normal + unit(n, 0) * 1f64.copysign(normal[0]);
            reflection(&mirror.normalize()).remove_column(0)
        };
        Ok(Self {
            anchor: sample.place.clone(),
            normal,
            basis,
        })
    }
}

/// The unknowns are each anchor's offset within its section, and then the parameter's offset.
#[derive(Clone)]
pub struct Layout {
    pub(super) sections: Vec<Section>,
    pub(super) legs: Vec<Leg>,
    /// The unit of each coordinate, which is its swing on the turn.
    pub extents: Vector,
    pub(super) period: f64,
    /// The parameter's value on the turn, and the unit of its offset.
    value: f64,
    pub value_scale: f64,
    /// The error in a residual.
    pub noise: f64,
}

impl Layout {
    /// How many unknowns there are.
    pub fn unknowns(&self) -> usize {
        self.sections.len() * self.section_dimension() + 1
    }

    pub(super) fn section_dimension(&self) -> usize {
        self.extents.len() - 1
    }

    /// The first section's.
    pub fn anchor(&self) -> &Vector {
        &self.sections[0].anchor
    }

    /// The first anchor's displacement and the parameter's, as unknowns.
    pub fn direction(&self, displacement: &Vector, by_value: f64) -> Vector {
        let mut direction = Vector::zeros(self.unknowns());
        direction
            .rows_mut(0, self.section_dimension())
            .copy_from(&self.offset(0, displacement));
        direction[self.unknowns() - 1] = by_value / self.value_scale;
        direction
    }

    /// How far the unknowns move an anchor.
    pub fn displacement(&self, section: usize, unknowns: &Vector) -> Vector {
        let m = self.section_dimension();
        let scaled = &self.sections[section].basis * unknowns.rows(section * m, m);
        scaled.component_mul(&self.extents)
    }

    /// A displacement from a section's anchor, in that section's coordinates.
    pub(super) fn offset(&self, section: usize, displacement: &Vector) -> Vector {
        let scaled = displacement.component_div(&self.extents);
        self.sections[section].basis.tr_mul(&scaled)
    }

    /// The parameter's value at these unknowns.
    pub(super) fn value_at(&self, unknowns: &Vector) -> f64 {
        self.value + unknowns[unknowns.len() - 1] * self.value_scale
    }

    /// How many legs the next layout should have, from how much these expand.
    pub fn legs_needed(&self, jacobian: &DMatrix<f64>) -> usize {
        let expansion = jacobian.columns(0, self.unknowns() - 1).amax();
        let factor = if expansion > MOST_EXPANSION { 2 } else { 1 };
        (factor * self.legs.len()).min(MOST_LEGS)
    }
}

impl Shooter {
    /// Sections for cycles near `turn`, which lies at this value of the parameter. Beyond the plane
    /// there are up to `leg_count` legs.
    pub fn lay_out(
        &self,
        turn: &[Sample],
        value: f64,
        value_scale: f64,
        leg_count: usize,
    ) -> Result<Layout, CycleFailure> {
        let period = turn.last().ok_or(CycleFailure::Stationary)?.time;

        let mut extents = Vector::zeros(self.dimension());
        let mut noise: f64 = 0.0;
        for (index, &measure) in self.coordinates.measures.iter().enumerate() {
            let range = Sample::range(turn, index);
            extents[index] = extent(measure, range);
            let magnification = 1.0 + size(measure, range) / extents[index];
            noise = noise.max(LEG_ERROR * self.problem.tolerance * magnification);
        }

        let cuts = if self.dimension() == 2 {
            legs::planar(turn, &extents)
        } else {
            legs::forward(turn, leg_count)
        };
        let mut sections = Vec::new();
        for at in cuts.anchors {
            sections.push(Section::through(&turn[at], &extents)?);
        }
        Ok(Layout {
            sections,
            legs: cuts.legs,
            extents,
            period,
            value,
            value_scale,
            noise,
        })
    }
}

/// What the solver's relative tolerance is relative to.
fn size(measure: Measure, range: Range) -> f64 {
    match measure {
        Measure::Logarithmic => 1.0,
        Measure::Linear | Measure::Absent => reach(range),
    }
}

fn extent(measure: Measure, range: Range) -> f64 {
    let size = size(measure, range);
    if measure == Measure::Absent {
        RARE
    } else if width(range) > LEAST_SWING * size {
        width(range)
    } else {
        size.max(1.0)
    }
}

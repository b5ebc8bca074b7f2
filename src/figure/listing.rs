//! The special points of a diagram, for the window's table and for the clipboard.

use std::sync::Arc;

use super::numbers::{Name, Rows, Table};
use super::solution::Solution;
use crate::analyze::continuation::{Bifurcation, Criticality, SpecialPoint};
use crate::language::Model;

pub struct Entry {
    pub point: SpecialPoint,
    pub solution: Arc<Solution>,
}

impl Entry {
    /// At a connection it is infinite.
    pub fn period(&self) -> Option<f64> {
        let cycle = self.point.cycle.as_ref()?;
        Some(if self.point.kind.is_connection() {
            f64::INFINITY
        } else {
            cycle.period
        })
    }

    /// Of the oscillation that sets in there.
    pub fn angular_frequency(&self) -> Option<f64> {
        let point = &self.point;
        let is_oscillation = point.frequency > 0.0 && point.kind != Bifurcation::Flip;
        is_oscillation.then_some(point.frequency)
    }
}

#[derive(Clone)]
pub struct Listing {
    pub model: Arc<Model>,
    pub param: usize,
    /// In ascending order of value.
    pub entries: Arc<[Entry]>,
    /// Sentences on where the diagram is incomplete.
    pub gaps: Vec<String>,
    /// Sentences on what the user's seeds have led to.
    pub notes: Vec<String>,
    /// Its snapshot's name, in a comparison.
    pub snapshot: Option<String>,
    /// The points are of an earlier setting.
    pub is_stale: bool,
}

impl Listing {
    pub fn param_name(&self) -> &str {
        &self.model.quantities[self.param].name
    }

    pub fn table(&self) -> Table {
        let entries = || self.entries.iter();
        let points = || entries().map(|entry| &entry.point);
        let criticalities = points().map(|point| point.criticality.map(Criticality::name));
        let values = points().map(|point| point.value);
        let mut rows = Rows::points("")
            .each("kind", points().map(|point| point.kind.id()))
            .each(Name::of(self.param_name()), values)
            .each("branch", entries().map(|entry| entry.solution.branch))
            .each("period", entries().map(Entry::period))
            .each("criticality", criticalities)
            .each("angular_frequency", entries().map(Entry::angular_frequency));
        for (index, variable) in self.model.variables().iter().enumerate() {
            let values = points().map(|point| point.state[index]);
            rows = rows.each(Name::of(&variable.name), values);
        }
        Table::plain(rows, &self.model)
    }
}

//! A family of cycles that has been followed, and the cycles between its members.

use std::sync::Arc;

use super::method::Anchor;
use super::stretch::Stretch;
use crate::analyze::Scale;
use crate::analyze::continuation::{Bifurcation, Ending};
use crate::analyze::cycle::{Cycle, CycleFailure};

/// The error in a cycle at the edge of the range, as a share of the step.
const EDGE_TOLERANCE: f64 = 1e-6;

#[derive(Clone)]
pub struct Family {
    /// In order along their branch, with those at its bifurcations. Never empty.
    pub cycles: Vec<Cycle>,
    /// For each cycle, its bifurcation if it is at one. Its own stability then means nothing.
    pub marks: Vec<Option<Bifurcation>>,
    /// From each cycle but the last to the next.
    pub(super) steps: Vec<Step>,
    /// At the first cycle, and at the last.
    pub ends: [Ending; 2],
    /// The parameter's whole range.
    pub(super) scale: Scale,
}

/// The way from one cycle to the next, as two lengths from an anchor.
#[derive(Clone)]
pub(super) struct Step {
    pub anchor: Arc<Anchor>,
    pub from: f64,
    pub to: f64,
}

impl Family {
    pub(super) fn new(first: Cycle, origin: Ending, scale: Scale) -> Self {
        Self {
            cycles: vec![first],
            marks: vec![None],
            steps: Vec::new(),
            ends: [origin, Ending::Edge],
            scale,
        }
    }

    pub fn last(&self) -> &Cycle {
        &self.cycles[self.cycles.len() - 1]
    }

    /// The cycles at its bifurcations.
    pub fn marked(&self) -> impl Iterator<Item = (Bifurcation, &Cycle)> {
        let members = self.marks.iter().zip(&self.cycles);
        members.filter_map(|(mark, cycle)| Some(((*mark)?, cycle)))
    }

    /// The cycle a share of the way from the one at `index` to the next.
    pub fn between(&self, index: usize, share: f64) -> Result<Cycle, CycleFailure> {
        let Step { anchor, from, to } = &self.steps[index];
        Ok(anchor.member_at(from + share * (to - from), &[])?.cycle)
    }

    /// The cycle after `index` at which `test` is zero, to this share of the step.
    pub fn locate(
        &self,
        index: usize,
        tolerance: f64,
        test: impl Fn(&Cycle) -> f64,
    ) -> Result<Cycle, CycleFailure> {
        Ok(self.locate_with_length(index, tolerance, test)?.0)
    }

    /// [`Self::locate`] on a finer mesh. Beside a fold, a cycle at a given value magnifies the mesh's error.
    pub(super) fn locate_finely(
        &self,
        index: usize,
        tolerance: f64,
        test: impl Fn(&Cycle) -> f64,
    ) -> Result<Cycle, CycleFailure> {
        let Step { anchor, from, to } = &self.steps[index];
        let near = (*from, test(&self.cycles[index]));
        let far = (*to, test(&self.cycles[index + 1]));
        let mut stretch = Stretch::new(anchor);
        let rough = stretch.root(near, far, tolerance, &test)?;
        Ok(stretch
            .polished(&rough, to - from, test)
            .unwrap_or(rough)
            .cycle)
    }

    pub(super) fn locate_with_length(
        &self,
        index: usize,
        tolerance: f64,
        test: impl Fn(&Cycle) -> f64,
    ) -> Result<(Cycle, f64), CycleFailure> {
        let step = &self.steps[index];
        let near = (step.from, test(&self.cycles[index]));
        let far = (step.to, test(&self.cycles[index + 1]));
        let member = Stretch::new(&step.anchor).root(near, far, tolerance, test)?;
        Ok((member.cycle, member.length))
    }

    pub(super) fn push(&mut self, step: Step, cycle: Cycle, mark: Option<Bifurcation>) {
        self.steps.push(step);
        self.cycles.push(cycle);
        self.marks.push(mark);
    }

    /// Puts a cycle after `index`, which lies at this length in that step.
    pub(super) fn insert(&mut self, index: usize, cycle: Cycle, length: f64) {
        let rest = Step {
            from: length,
            ..self.steps[index].clone()
        };
        self.steps[index].to = length;
        self.steps.insert(index + 1, rest);
        self.cycles.insert(index + 1, cycle);
        self.marks.insert(index + 1, None);
    }

    /// Drops the cycles after `index`.
    pub(super) fn end_at(&mut self, index: usize) {
        self.cycles.truncate(index + 1);
        self.marks.truncate(index + 1);
        self.steps.truncate(index);
    }

    /// This family backward, and then another that starts from the same cycle.
    pub(super) fn joined_to(mut self, other: Self) -> Self {
        self.cycles.reverse();
        self.marks.reverse();
        self.steps.reverse();
        for step in &mut self.steps {
            std::mem::swap(&mut step.from, &mut step.to);
        }
        self.cycles.extend(other.cycles.into_iter().skip(1));
        self.marks.extend(other.marks.into_iter().skip(1));
        self.steps.extend(other.steps);
        let [_, first] = self.ends;
        let [_, last] = other.ends;
        Self {
            ends: [first, last],
            ..self
        }
    }

    /// Its parts within a range of the parameter. One that leaves the range ends on the edge.
    pub(super) fn within(mut self, scale: Scale) -> Vec<Self> {
        for edge in [scale.low, scale.high] {
            self.insert_cycles_at(edge);
        }
        if self.ends[1] == Ending::Closed
            && let Some(outside) = self
                .cycles
                .iter()
                .position(|cycle| !scale.contains(cycle.value))
        {
            self.begin_at(outside);
        }
        let is_inside = |index: usize| scale.contains(self.cycles[index].value);
        let indices: Vec<usize> = (0..self.cycles.len()).collect();
        let runs = indices.chunk_by(|&a, &b| is_inside(a) == is_inside(b));
        let runs = runs.filter(|run| is_inside(run[0]) && (run.len() > 1 || indices.len() == 1));
        runs.map(|run| self.part(run[0], run[run.len() - 1]))
            .collect()
    }

    /// For a closed family, whose last cycle repeats its first.
    fn begin_at(&mut self, index: usize) {
        self.cycles.pop();
        self.marks.pop();
        self.cycles.rotate_left(index);
        self.marks.rotate_left(index);
        self.steps.rotate_left(index);
        self.cycles.push(self.cycles[0].clone());
        self.marks.push(self.marks[0]);
    }

    fn insert_cycles_at(&mut self, value: f64) {
        let offset = |cycle: &Cycle| cycle.value - value;
        for index in (0..self.steps.len()).rev() {
            if offset(&self.cycles[index]) * offset(&self.cycles[index + 1]) < 0.0
                && let Ok((mut cycle, length)) =
                    self.locate_with_length(index, EDGE_TOLERANCE, offset)
                && offset(&cycle).abs() <= EDGE_TOLERANCE * self.scale.width_at(value)
            {
                cycle.value = value;
                self.insert(index, cycle, length);
            }
        }
    }

    fn part(&self, first: usize, last: usize) -> Self {
        let end = |side: usize, is_own: bool| {
            if is_own {
                self.ends[side].clone()
            } else {
                Ending::Edge
            }
        };
        Self {
            cycles: self.cycles[first..=last].to_vec(),
            marks: self.marks[first..=last].to_vec(),
            steps: self.steps[first..last].to_vec(),
            ends: [end(0, first == 0), end(1, last == self.steps.len())],
            scale: self.scale,
        }
    }
}

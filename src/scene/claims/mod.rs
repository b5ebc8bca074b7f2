//! What each preset and lesson claims, held against published values and closed forms.
//!
//! There is a module for each family of presets. [`case`] gives a preset ready to be questioned.

mod blowflies;
mod budworm;
mod completeness;
mod course;
mod delayed_cycles;
mod lessons;
mod psyllids;
mod sawtooth;
mod two_sexes;

use super::presets;
use super::tests::problem_of;
use crate::analyze::continuation::Bifurcation;
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::totals::Slice;
use crate::analyze::{Range, Scale, continuation, curve, range_of};
use crate::solve::tests::assert_close;
use crate::solve::{Orbit, Problem};

/// A preset's problem, and the span of time that it shows.
#[derive(Clone)]
struct Case {
    problem: Problem,
    from: f64,
    horizon: f64,
}

fn case(id: &str) -> Case {
    let scene = presets::scene(id).unwrap();
    let problem = problem_of(&scene);
    Case {
        from: scene.from,
        horizon: scene.horizon(&problem),
        problem,
    }
}

impl Case {
    fn quantity(&self, name: &str) -> usize {
        self.problem.find(name).unwrap()
    }

    fn with(&self, name: &str, value: f64) -> Self {
        Self {
            problem: self.problem.with(self.quantity(name), value),
            ..self.clone()
        }
    }

    fn orbit(&self) -> Orbit {
        Orbit::new(&self.problem, self.from, self.horizon)
    }

    /// Of the first variable, between two times.
    fn range(&self, from: f64, until: f64) -> Range {
        range_of(Orbit::new(&self.problem, from, until).column(0))
    }

    fn trough(&self, from: f64, until: f64) -> f64 {
        self.range(from, until).0
    }

    fn peak(&self, from: f64, until: f64) -> f64 {
        self.range(from, until).1
    }

    /// Where one step of a map takes its first variable.
    fn image(&self, value: f64) -> f64 {
        let slice = Slice::held(self.problem.start(), &[0]);
        curve::images(&self.problem, &slice, 1, &[value])[0]
    }

    fn verdict(&self) -> Verdict {
        fate::of(&self.problem, Effort::thorough(self.horizon)).unwrap()
    }

    fn fate(&self) -> Fate {
        self.verdict().fate
    }

    /// The orbit must end on a cycle.
    #[track_caller]
    fn period(&self) -> f64 {
        match self.fate() {
            Fate::Cycle { period } => period,
            other => panic!("{other:?} is not a cycle"),
        }
    }

    fn is_chaotic(&self) -> bool {
        matches!(self.fate(), Fate::Chaotic { .. })
    }

    fn equilibria(&self) -> Vec<Equilibrium> {
        crate::analyze::tests::equilibria_of(&self.problem).points
    }

    #[track_caller]
    fn assert_settles_at(&self, wanted: &[f64]) {
        let verdict = self.verdict();
        assert_eq!(verdict.fate, Fate::Equilibrium);
        for (&got, &want) in verdict.state.iter().zip(wanted) {
            assert_close(got, want, 1e-6);
        }
    }

    /// The value of the one bifurcation of this kind in a range, apart from the later flips of a cascade.
    #[track_caller]
    fn bifurcation(&self, kind: &str, name: &str, range: Range) -> f64 {
        let param = self.quantity(name);
        let diagram = continuation::diagram(&self.problem, param, Scale::linear(range));
        let values: Vec<f64> = diagram
            .unwrap()
            .points
            .iter()
            .filter(|point| point.kind.id() == kind)
            .filter(|point| point.kind != Bifurcation::Flip || point.cycle.is_none())
            .map(|point| point.value)
            .collect();
        assert_eq!(values.len(), 1, "{values:?}");
        values[0]
    }
}

//! What each preset and lesson claims, held against published values and closed forms.

mod course;
mod delays;
mod generations;
mod lessons;

use super::{Guide, presets};
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::{Range, Scale, continuation, range_of};
use crate::solve::tests::assert_close;
use crate::solve::{Orbit, Problem};

#[derive(Clone)]
struct Case {
    problem: Problem,
    from: f64,
    horizon: f64,
}

fn case(id: &str) -> Case {
    let scene = presets::scene(id).unwrap();
    let problem = scene.problem(&scene.system().unwrap()).unwrap();
    Case {
        from: scene.from,
        horizon: scene.horizon(&problem),
        problem,
    }
}

impl Case {
    fn with(&self, name: &str, value: f64) -> Self {
        Self {
            problem: self.problem.with(self.problem.find(name).unwrap(), value),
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

    fn verdict(&self) -> Verdict {
        fate::of(&self.problem, Effort::thorough(self.horizon)).unwrap()
    }

    fn fate(&self) -> Fate {
        self.verdict().fate
    }

    fn period(&self) -> f64 {
        if let Fate::Cycle { period } = self.fate() {
            period
        } else {
            f64::NAN
        }
    }

    fn is_chaotic(&self) -> bool {
        matches!(self.fate(), Fate::Chaotic { .. })
    }

    fn equilibria(&self) -> Vec<Equilibrium> {
        crate::analyze::tests::equilibria_of(&self.problem).points
    }

    #[track_caller]
    fn settles_at(&self, wanted: &[f64]) {
        let verdict = self.verdict();
        assert_eq!(verdict.fate, Fate::Equilibrium);
        verdict
            .state
            .iter()
            .zip(wanted)
            .for_each(|(&got, &want)| assert_close(got, want, 1e-6));
    }

    /// The one bifurcation of this kind in a range.
    #[track_caller]
    fn point(&self, kind: &str, name: &str, range: Range) -> f64 {
        let diagram = continuation::diagram(
            &self.problem,
            self.problem.find(name).unwrap(),
            Scale::linear(range),
            |_| {},
        )
        .unwrap();
        let values: Vec<f64> = diagram
            .points
            .iter()
            .filter(|point| point.kind.id() == kind)
            .map(|point| point.value)
            .collect();
        assert_eq!(values.len(), 1, "{values:?}");
        values[0]
    }
}

#[test]
fn every_preset_and_template_is_whole() {
    for (id, scene) in presets::all() {
        let system = scene.system().unwrap();
        let model = &system.model;
        assert!(
            ![&scene.title, &scene.topic, &scene.note]
                .iter()
                .any(|text| text.is_empty())
                && scene.citation.is_empty() == scene.fidelity.is_none(),
            "{id}"
        );
        assert!(
            scene.views.iter().all(|view| view.suits(model))
                && scene
                    .featured
                    .iter()
                    .all(|name| model.quantity(name).is_some()),
            "{id}"
        );
        assert!(
            model
                .quantities
                .iter()
                .all(|quantity| !quantity.meaning.is_empty() && quantity.range.is_some()),
            "{id}"
        );
        assert!(
            scene.views.iter().flat_map(|view| &view.guides).all(
                |(Guide::Curve(_, text)
                 | Guide::Span(_, text, _)
                 | Guide::Rectangle(_, text, _))| model.formula(text).is_ok()
            ),
            "{id}"
        );
        assert!(case(id).orbit().failure.is_none(), "{id}");
    }
    assert_eq!(presets::templates().len(), 6);
}

#[test]
fn the_budworm_figures_have_their_published_cycles() {
    assert_eq!(case("troshkina-2").fate(), Fate::Equilibrium);
    for (id, period, (low, high)) in [
        ("troshkina-3", 14.10083, (0.517_341, 3.064_717)),
        ("troshkina-4", 7.749_368, (0.415_707, 4.187_873)),
    ] {
        let verdict = case(id).verdict();
        [case(id).period(), verdict.ranges[0].0, verdict.ranges[0].1]
            .into_iter()
            .zip([period, low, high])
            .for_each(|(got, want)| assert_close(got, want, 2e-6));
    }
    assert_close(case("budworm-dimensional").period() * 0.15, 7.749_368, 1e-6);
    assert_close(
        case("troshkina-explosion").point("hopf", "α", (7.8, 8.0)),
        7.892_141_7,
        1e-8,
    );
    assert_close(
        case("troshkina-parameter-plane")
            .with("ε", 0.001)
            .point("hopf", "α", (7.8, 7.9)),
        7.841_172_1,
        1e-8,
    );
    // A relaxation cycle only leaps across the repelling arc; a canard lingers on it.
    let share_on_arc = |id: &str| {
        let orbit = case(id).orbit();
        (0..3000)
            .filter(|&step| (1.25..2.2).contains(&orbit.at(0, f64::from(step) / 100.0).unwrap()))
            .count() as f64
            / 3000.0
    };
    assert!(
        share_on_arc("troshkina-1a") < 0.06
            && share_on_arc("troshkina-1b") > 0.1
            && case("troshkina-1b").period() > 0.0
    );
}

//! Plays each lesson through.

use super::*;
use crate::scene::Scene;
use crate::scene::lesson::Goal;
use crate::views;

#[test]
fn every_goal_is_unmet_at_first_and_can_be_met_with_its_sliders() {
    assert_eq!(presets::lessons().len(), 8);
    for lesson in presets::lessons() {
        assert!(lesson.steps.iter().any(|step| step.goal.is_some()));
        assert!(lesson.steps.iter().any(|step| step.prediction.is_some()));

        for step in &lesson.steps {
            let scene = &step.scene;
            let problem = problem_of(scene);
            for view in &scene.views {
                assert!(views::suits(view, problem.model()), "{}", step.text);
            }
            if let Some(goal) = &step.goal {
                let text = &goal.text;
                assert!(!is_met(goal, scene, &problem), "met at first: {text}");
                assert!(can_be_met(goal, scene, &problem), "never met: {text}");
            }
        }
    }
}

fn is_met(goal: &Goal, scene: &Scene, problem: &Problem) -> bool {
    let until = scene.horizon(problem);
    let verdict = fate::of_plotted(problem, until - scene.from, until).unwrap();
    goal.is_met(problem, &verdict)
}

/// Tries each featured slider at each hundredth of its range, in a scattered order that soon finds
/// any wide stretch.
fn can_be_met(goal: &Goal, scene: &Scene, problem: &Problem) -> bool {
    for name in &scene.featured {
        let quantity = problem.find(name).unwrap();
        let scale = scene.scale(problem, quantity);
        for attempt in 0..=100 {
            let share = f64::from(attempt * 37 % 101) / 100.0;
            if is_met(goal, scene, &problem.with(quantity, scale.at(share))) {
                return true;
            }
        }
    }
    false
}

#[test]
fn a_state_on_the_threshold_is_not_past_it() {
    let goal = Goal {
        condition: "N > 1".to_owned(),
        ..Goal::default()
    };
    let problem = crate::solve::tests::problem("init N = 2\nN' = 1 - N");
    let is_met_at = |level: f64| goal.is_met(&problem, &Verdict::at_rest(vec![level]));
    assert!(!is_met_at(1f64.next_up()));
    assert!(is_met_at(1.0001));
}

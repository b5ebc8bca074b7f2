//! Plays each lesson through.

use super::*;

#[test]
fn every_goal_is_unmet_at_first_and_can_be_met_with_its_sliders() {
    assert_eq!(presets::lessons().len(), 8);
    for lesson in presets::lessons() {
        assert!(
            lesson.steps.iter().any(|step| step.goal.is_some())
                && lesson.steps.iter().any(|step| step.prediction.is_some())
        );
        for step in &lesson.steps {
            let (scene, problem) = (
                &step.scene,
                step.scene.problem(&step.scene.system().unwrap()).unwrap(),
            );
            assert!(
                scene.views.iter().all(|view| view.suits(problem.model())),
                "{}",
                step.text
            );
            let Some(goal) = &step.goal else { continue };
            let is_met = |problem: &Problem| {
                let until = scene.horizon(problem);
                goal.is_met(
                    problem,
                    &fate::of_plotted(problem, until - scene.from, until).unwrap(),
                )
            };
            let sliders = scene
                .featured
                .iter()
                .map(|name| problem.find(name).unwrap());
            let mut positions = sliders.flat_map(|quantity| {
                (0..=100).map(move |step| (quantity, f64::from(step * 37 % 101) / 100.0))
            });
            assert!(!is_met(&problem), "met at first: {}", goal.text);
            assert!(
                positions.any(|(quantity, share)| is_met(
                    &problem.with(quantity, scene.scale(&problem, quantity).at(share))
                )),
                "never met: {}",
                goal.text
            );
        }
    }
}

#[test]
fn a_state_on_the_threshold_is_not_past_it() {
    let goal = crate::scene::lesson::Goal {
        condition: "N > 1".to_owned(),
        ..Default::default()
    };
    let problem = crate::solve::tests::problem("init N = 2\nN' = 1 - N");
    let is_met = |level: f64| goal.is_met(&problem, &Verdict::at_rest(vec![level]));
    assert!(!is_met(1f64.next_up()) && is_met(1.0001));
}

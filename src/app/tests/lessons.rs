//! A student's work stays with its step, and a teacher's can be undone.

use super::*;
use crate::scene::lesson::{Ending, Goal, Prediction, Step};

/// N settles at K. The first step's solution, K > 5, would also meet the goal of the second.
fn lesson() -> Lesson {
    let step = |start: f64| Step {
        text: format!("From {start}"),
        goal: Some(Goal {
            text: "Raise it".to_owned(),
            hint: "Drag K".to_owned(),
            ending: Ending::Equilibrium,
            condition: "N > 5".to_owned(),
            ..Goal::default()
        }),
        prediction: None,
        scene: Scene {
            featured: vec!["K".to_owned()],
            ..Scene::of_model("", &format!("param K = 2\ninit N = {start}\nN' = K - N"))
        },
    };
    let choices = vec!["It settles".to_owned(), "It swings".to_owned()];
    let prediction = Some(Prediction {
        question: "Well?".to_owned(),
        choices,
        answer: 1,
        ..Prediction::default()
    });
    Lesson {
        title: "Levels".to_owned(),
        steps: vec![
            Step {
                prediction,
                ..step(1.0)
            },
            step(3.0),
        ],
        ..Lesson::default()
    }
}

/// A student who has answered the first step wrongly, solved it, and gone on.
fn at_second_step() -> Window {
    let mut window = Window::small();
    let path = window.path("levels.ron");
    std::fs::write(&path, lesson().to_text()).unwrap();
    window.open(&path);
    window.settle();
    window.press("It swings");
    window.enter("Value of K", "8");
    window.settle();
    assert!(window.shows("✓ Goal met"));
    window.press("Next");
    window
}

fn assert_first_step_is_solved(window: &mut Window) {
    window.press("Back");
    window.settle();
    assert_eq!((window.value("K"), window.value("N")), (8.0, 1.0));
    assert!(window.shows("✗ The answer is") && window.shows("✓ Goal met"));
}

#[test]
fn undo_stays_within_a_step() {
    let mut window = at_second_step();
    window.enter("Value of K", "3");
    for _ in 0..4 {
        window.keys(Modifiers::COMMAND, Key::Z);
    }
    window.settle();
    assert_eq!((window.value("K"), window.value("N")), (2.0, 3.0));
    assert!(window.shows("STEP 2 OF 2") && !window.shows("Goal met"));
    assert_first_step_is_solved(&mut window);
    for _ in 0..4 {
        window.keys(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!((window.value("K"), window.value("N")), (2.0, 1.0));
    window.press("Leave the lesson");
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.value("α"), 8.0);
}

#[test]
fn a_goal_is_not_met_for_even_one_frame_by_the_scene_before() {
    let mut window = at_second_step();
    assert_first_step_is_solved(&mut window);
    window.set("K", 1.0);
    window.harness.step();
    assert!(!window.shows("Goal met"));
    window.set("K", 8.0);
    window.settle();
    window.apply(Command::NextStep);
    window.harness.step();
    assert!(!window.shows("Goal met"));
}

#[test]
fn answers_and_solutions_come_back_after_a_kill_and_when_the_file_is_opened_again() {
    let mut window = at_second_step();
    window.press("Hint");
    window.type_model("init N = (");
    let mut window = window.after_kill();
    let path = window.path("levels.ron");
    window.open(&path);
    window.settle();
    assert!(window.shows("Drag K"));
    assert_first_step_is_solved(&mut window);
    window.press("Next");
    assert_eq!(window.draft(), "init N = (");
}

#[test]
fn a_lesson_that_was_left_is_taken_up_from_the_list() {
    let mut window = at_second_step();
    window.open_preset("verhulst");
    window.keys(Modifiers::COMMAND, Key::Z);
    assert!(!window.shows("STEP 2 OF 2"));
    let mut window = window.after_quitting();
    window.open_listed("Levels");
    assert_first_step_is_solved(&mut window);
}

#[test]
fn a_teachers_correction_keeps_the_students_place_and_other_steps() {
    let mut window = at_second_step();
    let mut corrected = lesson();
    corrected.steps[1].text = "Corrected words".to_owned();
    std::fs::write(window.path("levels.ron"), corrected.to_text()).unwrap();
    window.wait_for(|app| app.state.document.is_playing(&corrected));
    assert!(window.shows("Corrected words"));
    assert_first_step_is_solved(&mut window);
}

fn writing() -> Window {
    let mut window = Window::small();
    window.apply(Command::MakeLesson);
    window.harness.run_steps(3);
    window.retype("Title of the lesson", "Budworms");
    window.press("Add the present scene");
    window.press("Ask for a prediction");
    window.retype("Question", "Will it burst?");
    window.keys(Modifiers::NONE, Key::Escape);
    window
}

#[test]
fn undo_takes_back_changes_to_a_lesson_and_to_the_scene_in_their_order() {
    let mut window = writing();
    let written = window.document().lesson_draft().lesson.clone();
    window.press("Ask for a prediction");
    window.enter("Value of α", "9");
    window.press("Remove");
    window.keys(Modifiers::COMMAND, Key::Z);
    assert!(window.document().lesson_draft().lesson.steps.len() == 1 && window.value("α") == 9.0);
    window.keys(Modifiers::COMMAND, Key::Z);
    assert!(window.document().lesson_draft().lesson != written && window.value("α") == 8.0);
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.document().lesson_draft().lesson, written);
    for _ in 0..3 {
        window.keys(Modifiers::COMMAND, Key::Y);
    }
    assert!(window.document().lesson_draft().lesson.steps.is_empty() && window.value("α") == 9.0);
}

#[test]
fn a_lesson_being_written_outlives_a_removed_step_and_another_lesson() {
    for button in ["Remove", "Ask for a prediction", "Start another"] {
        let mut window = writing();
        let written = window.document().lesson_draft().lesson.clone();
        window.press(button);
        let mut window = window.after_quitting();
        assert_ne!(window.document().lesson_draft().lesson, written);
        window.open_listed("Budworms");
        assert_eq!(window.document().lesson_draft().lesson, written);
    }
}

#[test]
fn a_teachers_lesson_hides_its_answer_and_checks_its_goal() {
    let mut window = Window::new();
    let path = window.folder.path().join("lesson.ron");
    window.enter("Value of α", "8");
    window.apply(Command::MakeLesson);
    window.harness.run_steps(3);
    for label in [
        "Add the present scene",
        "Ask for a prediction",
        "Set a goal",
        "Save the lesson…",
    ] {
        window.press(label);
    }
    assert!(window.app().panels.notices.texts()[0].contains("needs a question"));
    for label in [
        "Title of the lesson",
        "Question",
        "Choice 1",
        "Choice 2",
        "Goal",
    ] {
        window.retype(label, "Some words");
    }
    for label in ["Remove", "Put back the removed step", "Save the lesson…"] {
        window.press(label);
    }
    window.enter("Path", &path.to_string_lossy());
    window.settle();
    window.open(&path);
    window.settle();
    assert!(
        window.app().state.live.picture.figures[0]
            .layers
            .iter()
            .all(|layer| layer.name != "Orbit")
    );
    window.keys(Modifiers::NONE, Key::PageDown);
    window.settle();
    assert!(
        window.harness.query_by_label("○ Goal").is_some()
            && window.harness.query_by_label("Value of γ").is_none()
    );
    window.enter("Value of α", "9.1");
    window.settle();
    assert!(window.harness.query_by_label("✓ Goal met").is_some());
    let window = window.after_kill();
    assert!(window.document().player().is_some() && window.value("α") == 9.1);
}

#[test]
fn a_faulty_edit_and_an_unfinished_lesson_come_back_after_a_kill() {
    let mut window = Window::new();
    window.apply(Command::MakeLesson);
    window.harness.run_steps(3);
    for label in ["Add the present scene", "Ask for a prediction"] {
        window.press(label);
    }
    window.keys(Modifiers::COMMAND, Key::E);
    window.retype("Model text", "init x = 1\nx' = (half");
    let window = window.after_kill();
    assert_eq!(window.draft(), "init x = 1\nx' = (half");
    assert!(window.harness.query_by_label("Question").is_some() && window.value("α") == 8.1565);
}

#[test]
fn a_bound_that_is_still_being_typed_is_saved_with_the_lesson() {
    let mut window = writing();
    window.press("Ask for a prediction");
    window.press("Set a goal");
    window.retype("Goal", "Make it cycle");
    window.press("Period within");
    window.retype("Greatest Period", "77");
    window.click("Save the lesson…");
    let path = window.enter_path("lesson.ron");
    window.finish_tasks();

    let saved = std::fs::read_to_string(path).unwrap();
    assert!(saved.contains("77.0"), "{saved}");
}

//! The controls that give a bifurcation diagram the scene's own orbit to continue from.

use egui::{Button, Ui};

use crate::limits;
use crate::scene::{Seed, View};
use crate::solve::Problem;

/// Shows nothing for a view that takes no seeds. True if one of them was clicked.
pub fn show(ui: &mut Ui, view: &mut View, problem: &Problem) -> bool {
    let Some((param, seeds)) = view.plot.seeds_mut() else {
        return false;
    };
    let Ok(param) = problem.find(param) else {
        return false;
    };

    let seed = Seed::of(problem, param);
    let has_room = seeds.len() < limits::SEEDS || seeds.contains(&seed);
    let adding = ui
        .add_enabled(
            has_room,
            Button::new("Continue from the attractor on screen"),
        )
        .on_hover_text("Follow the branch of whatever the orbit settles on at the present values.")
        .on_disabled_hover_text(format!(
            "A diagram keeps {} such orbits. Forget them to add another.",
            limits::SEEDS
        ));
    if adding.clicked() {
        // The plot speaks of the last.
        seeds.retain(|known| *known != seed);
        seeds.push(seed);
        return true;
    }

    let name = match seeds.len() {
        1 => "Forget the orbit that it continues from".to_owned(),
        count => format!("Forget the {count} orbits that it continues from"),
    };
    let forgets = !seeds.is_empty() && ui.button(name).clicked();
    if forgets {
        seeds.clear();
    }
    forgets
}

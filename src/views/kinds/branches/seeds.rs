//! The orbits from which the user has asked the diagram to continue, and what came of each.

use crate::analyze::continuation::{self, Seeded};
use crate::compute;
use crate::format::typeset;
use crate::language::Model;
use crate::scene::Seed;
use crate::views::settings;
use crate::views::sheet::Sheet;

/// An edit of the model may have added variables or removed some.
pub fn of_stored(seed: &Seed, model: &Model) -> continuation::Seed {
    let variables = model.variables().iter();
    let mut start: Vec<f64> = variables.map(|variable| variable.default).collect();
    for (name, &value) in &seed.start {
        if let Some(variable) = model.variable(name) {
            start[variable] = value;
        }
    }
    continuation::Seed {
        value: seed.value,
        start,
    }
}

/// One for each of the view's seeds. `outcomes` are those known so far, if any are.
pub fn sentences(
    sheet: &Sheet,
    view: &settings::Branches,
    param: usize,
    outcomes: Option<&[(usize, Seeded)]>,
    is_finished: bool,
) -> Vec<String> {
    let of_all_views = compute::seeds(sheet.context, param);
    let sentence = |seed: &Seed| {
        let own = of_stored(seed, sheet.model());
        let index = of_all_views.iter().position(|seed| *seed == own);
        let mut outcomes = outcomes.into_iter().flatten();
        let outcome = outcomes.find(|(of, _)| Some(*of) == index);

        let name = sheet.problem().name(param);
        let orbit = format!("orbit at {name} = {}", typeset(seed.value, 6));
        match outcome {
            Some((_, Seeded::New)) => format!("The {orbit} has led to a new branch."),
            Some((_, Seeded::Known)) => {
                format!("The {orbit} settles on a branch that was known already.")
            }
            Some((_, Seeded::Nowhere(caveat))) => caveat.to_string(),
            None if index.is_none() => format!("The {orbit} lies outside the slider's range."),
            None if is_finished => format!("The {orbit} settles on nothing that can be followed."),
            None => format!("Following the {orbit}…"),
        }
    };
    view.seeds.iter().map(sentence).collect()
}

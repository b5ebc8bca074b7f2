//! The picture of a comparison: a context for each snapshot, and the table of what differs.
//!
//! `settings` lists what each snapshot is set to, `names` names them by it, `ending` says where an
//! orbit ends, and `differences` holds the table and words the caption. `first_picture` completes
//! a snapshot that names no views.

mod differences;
mod ending;
mod first_picture;
mod names;
mod settings;
#[cfg(test)]
mod tests;

pub use self::differences::{Differences, Row};
use crate::compute::{self, Context};
use crate::figure::{Figure, Findings};
use crate::scene::{Scene, SceneError, View};
use crate::solve::Problem;
use crate::views::{self, Compared, Palette};

/// `own` is the context of a comparison, whose own snapshot has this `place`.
pub fn draw(
    own: &Context,
    place: usize,
    views: &[View],
    wants_endings: bool,
) -> Result<(Vec<Figure>, Findings, Option<Differences>), SceneError> {
    let mut scenes = own.scene.snapshots();
    let mut problems = Vec::new();
    for scene in &mut scenes {
        scene.moment = own.scene.moment;
        let problem = problem_of(scene, own)?;
        first_picture::resolve(scene, &problem, own);
        problems.push(problem);
    }
    let contexts = contexts(own, place, &scenes, problems, views);

    let settings = settings::of(&contexts);
    let names = names::of(&scenes, &settings);
    let palette = Palette::of([own].into_iter().chain(&contexts).map(Context::model));
    let compared = Compared {
        contexts: &contexts,
        names: &names,
        own: place,
        palette: &palette,
    };
    let (figures, findings) = compared.draw(views);

    let mut rows = Vec::new();
    for (snapshot, context) in contexts.iter().enumerate() {
        rows.push(Row {
            name: names[snapshot].clone(),
            title: context.scene.title.clone(),
            pen: palette.look(snapshot).pen,
            system: context.problem.system.clone(),
            lines: settings::lines_of_its_own(context.scene, &scenes),
            ending: wants_endings.then(|| ending::of(context)),
        });
    }
    let differences = Differences::new(rows, place, settings);
    Ok((figures, findings, Some(differences)))
}

fn problem_of(scene: &Scene, own: &Context) -> Result<Problem, SceneError> {
    let system = if scene.model == own.scene.model {
        own.problem.system.clone()
    } else {
        // The scene words the fault.
        compute::compile(own, &scene.model).or_else(|_| scene.system())?
    };
    Ok(scene.problem(&system)?.with_cancel(&own.problem.cancel))
}

fn contexts<'a>(
    own: &'a Context<'a>,
    place: usize,
    scenes: &'a [Scene],
    problems: Vec<Problem>,
    views: &[View],
) -> Vec<Context<'a>> {
    let mut contexts = Vec::new();
    for (snapshot, (scene, problem)) in scenes.iter().zip(problems).enumerate() {
        let mut context = own.for_other(scene, problem);
        context.snapshot = (snapshot != place).then_some(snapshot);
        context.quality = own.quality;
        context.hides_outcome = own.hides_outcome;
        context.family_sources = views::family_sources(&views_of(views, snapshot), context.model());
        contexts.push(context);
    }

    let orbit_of = |context: &Context| (context.problem.system.clone(), compute::orbit(context));
    let orbits: Vec<_> = contexts.iter().map(orbit_of).collect();
    let first = (contexts[0].problem.clone(), contexts[0].horizon);
    for context in &mut contexts {
        context.first_compared = Some(first.clone());
        context.compared_orbits.clone_from(&orbits);
    }
    contexts
}

/// The views that show this snapshot.
pub fn views_of(views: &[View], snapshot: usize) -> Vec<View> {
    let shows_it = |view: &&View| view.facet.is_none_or(|facet| facet.snapshot == snapshot);
    views.iter().filter(shows_it).cloned().collect()
}

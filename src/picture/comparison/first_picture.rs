//! The first picture of a compared snapshot that names no views, from which its horizon comes.
//!
//! The scene's own snapshot keeps what is chosen for it. The others are never changed, so the cache
//! keeps theirs.

use crate::compute::{Context, Float, ProblemInput, Request};
use crate::scene::{FirstPicture, Scene};
use crate::solve::{Cancel, Problem};

pub fn resolve(scene: &mut Scene, problem: &Problem, context: &Context) {
    if !scene.awaits_first_picture() {
        return;
    }
    let chosen = context.quick(ChooseFirstPicture {
        problem: ProblemInput::whole(problem),
        from: Float(scene.from),
        horizon: scene.horizon.map(Float),
    });
    scene.ensure_views(problem.model());
    if let Some(chosen) = &*chosen {
        scene.take_first_picture(chosen);
    }
}

#[derive(Hash)]
struct ChooseFirstPicture {
    problem: ProblemInput,
    from: Float,
    horizon: Option<Float>,
}

impl Request for ChooseFirstPicture {
    type Output = Option<FirstPicture>;

    fn compute(&self, cancel: &Cancel) -> Self::Output {
        let times = Scene {
            from: self.from.0,
            horizon: self.horizon.map(|horizon| horizon.0),
            ..Scene::default()
        };
        let chosen = times.with_first_picture(&self.problem.with_cancel(cancel));
        chosen.into_owned().first_picture
    }
}

//! One view as the window shows it: the worker's figure, and the scene's view that it is of.

use std::mem::discriminant;
use std::sync::Arc;

use crate::analyze::Scale;
use crate::app::state::State;
use crate::figure::Figure;
use crate::scene::View;

pub struct Card<'a> {
    pub state: &'a State,
    pub index: usize,
    pub figure: &'a Arc<Figure>,
}

impl<'a> Card<'a> {
    /// `index` is that of one of the picture's figures.
    pub fn new(state: &'a State, index: usize) -> Self {
        Self {
            state,
            index,
            figure: &state.live.picture.figures[index],
        }
    }

    /// The view as it was when the figure was asked for.
    pub fn drawn_view(&self) -> &'a View {
        &self.state.live.picture.views[self.index]
    }

    /// The scene's view, if the figure is of that view, so that gestures can change it.
    pub fn live_view(&self) -> Option<&'a View> {
        let view = self.state.document.scene().views.get(self.index)?;
        let is_same_kind = discriminant(&view.plot) == discriminant(&self.drawn_view().plot);
        (is_same_kind && shows_scenes_views(self.state)).then_some(view)
    }

    /// A zoom shows at once, before the worker has caught up.
    pub fn scales(&self) -> [Scale; 2] {
        let mut scales = self.figure.scales;
        let Some(view) = self.live_view() else {
            return scales;
        };
        for (axis, scale) in scales.iter_mut().enumerate() {
            if let Some((low, high)) = view.axis(axis).range
                && (!scale.log || low > 0.0)
            {
                *scale = Scale::new((low, high), scale.log);
            }
        }
        scales
    }
}

/// Whether an index means the same view in the picture and in the scene.
pub fn shows_scenes_views(state: &State) -> bool {
    let count = state.document.scene().views.len();
    state.live.is_of_this_model() && state.live.picture.figures.len() == count
}

//! Takes the views, times and sliders that the worker has chosen for a model. That is no change by
//! the user, so every copy by which changes are recognised takes them too.

use super::Document;
use crate::scene::{FirstPicture, Scene};

impl Document {
    /// `chosen` must be for the present scene's model.
    pub fn take_first_picture(&mut self, chosen: &FirstPicture) {
        let model = self.session.scene.model.clone();
        let take = |scene: &mut Scene| {
            if scene.model == model {
                scene.take_first_picture(chosen);
            }
        };
        self.session.scenes_mut().for_each(take);
        self.saved.scenes_mut().for_each(take);
        self.file.baseline_mut().into_iter().for_each(take);
        if let Some(draft) = &mut self.draft {
            draft.scenes_mut().for_each(take);
        }
    }
}

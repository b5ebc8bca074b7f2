//! All that the panels show. They borrow it, and cannot change it.
//!
//! - `live`: the link to the worker, and the latest picture.
//! - `playback`: the moving moment, or a slider that sweeps.
//! - `preferences`: the theme, the text size and presenting.

mod live;
mod playback;
mod preferences;

pub use self::live::{Live, final_request, poses_same_problem};
pub use self::playback::{Playback, PlaybackAction};
pub use self::preferences::{Preferences, TextSize};
use super::document::Document;
use crate::analyze::Scale;

/// The time axis is at least this long, so that it has a direction even before the first picture.
const SHORTEST_SPAN: f64 = 1e-300;

pub struct State {
    pub document: Document,
    pub live: Live,
    pub playback: Playback,
    pub preferences: Preferences,
}

impl State {
    /// Lets the scene keep what the latest picture has chosen for it.
    pub fn take_first_picture(&mut self) {
        let scene = self.document.scene();
        if scene.awaits_first_picture()
            && let Some(picture) = self.live.picture_of(scene)
            && let Some(chosen) = &picture.first_picture
        {
            self.document.take_first_picture(chosen);
        }
    }

    /// The times that are drawn, and that playback runs through.
    pub fn time_span(&self) -> Scale {
        let from = self.document.scene().from;
        let horizon = self.live.picture.horizon.max(from + SHORTEST_SPAN);
        let clock = self.document.problem().model().run_clock();
        Scale::linear(clock.span(from, horizon))
    }
}

//! The buttons and the time slider of playback, in the top bar.

use egui::{Label, RichText, Ui};

use super::menus;
use crate::app::actions::{Actions, Command};
use crate::app::state::{PlaybackAction, State};
use crate::app::widgets::track::Track;
use crate::format::typeset;
use crate::language::Time;

const ROOM_FOR_SLIDER: f32 = 290.0;

/// `room` is the width that it may take.
pub fn show(ui: &mut Ui, room: f32, state: &State, actions: &mut Actions) {
    let is_moving = state.playback.is_playing() || state.playback.is_sweeping();
    menus::icon(ui, "◃", Command::StepBack, state, actions);
    menus::icon(ui, play_glyph(is_moving), Command::Play, state, actions);
    menus::icon(ui, "▹", Command::StepForward, state, actions);
    menus::icon(ui, "■", Command::Stop, state, actions);
    if room < ROOM_FOR_SLIDER {
        return;
    }

    let span = state.time_span();
    let moment = state.document.scene().moment;
    let track = Track::plain("Playback time", span, moment.unwrap_or(span.low));
    if let Some(moment) = track.show(ui, (room - 215.0).min(170.0)).new_value {
        actions.push(PlaybackAction::Seek(moment));
    }

    let time = state.document.problem().model().time();
    let text = moment.map_or(String::new(), |moment| read_out(time, moment));
    let label = Label::new(RichText::new(text).small()).truncate();
    ui.add_sized([66.0, 18.0], label);
}

pub fn play_glyph(is_moving: bool) -> &'static str {
    if is_moving { "❚❚" } else { "▶" }
}

fn read_out(time: Time, moment: f64) -> String {
    let value = match time {
        Time::Continuous => typeset(moment, 4),
        Time::Discrete => moment.floor().to_string(),
    };
    format!("{} = {value}", time.symbol())
}

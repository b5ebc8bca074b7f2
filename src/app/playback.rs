//! Moves the marked moment through time, or a slider through its range.

use egui::{RichText, Ui};

use super::Action::{Play, StepBack, StepForward, Stop};
use super::{App, track};
use crate::analyze::Scale;
use crate::format::typeset;

const SECONDS_FOR_AN_ORBIT: f64 = 25.0;
const GENERATIONS_A_SECOND: f64 = 3.0;
const SECONDS_FOR_A_SWEEP: f64 = 12.0;
const STEPS_IN_AN_ORBIT: f64 = 500.0;

#[derive(Default)]
pub struct Playback {
    pub is_playing: bool,
    /// The name of the quantity that sweeps, and its phase: up from 0 to 1, down from 1 to 2.
    pub sweep: Option<(String, f64)>,
}

impl App {
    fn span(&self) -> Scale {
        let from = self.session.scene.from;
        let clock = self.session.problem.model().run_clock();
        Scale::linear(clock.span(from, self.live.picture.horizon.max(from + 1e-300)))
    }

    pub(super) fn toggle_playback(&mut self) {
        if self.playback.sweep.take().is_none() {
            self.playback.is_playing = !self.playback.is_playing;
            let span = self.span();
            self.session.scene.moment = self
                .session
                .scene
                .moment
                .filter(|&moment| moment < span.high)
                .or(Some(span.low));
        }
    }

    pub(super) fn step_playback(&mut self, direction: f64) {
        let (span, is_discrete) = (self.span(), self.session.problem.model().is_discrete());
        let stepped = |moment: f64| {
            if is_discrete {
                moment.floor() + direction
            } else {
                moment + direction * (span.high - span.low) / STEPS_IN_AN_ORBIT
            }
        };
        self.session.scene.moment = Some(
            self.session
                .scene
                .moment
                .map_or(span.low, stepped)
                .max(span.low)
                .min(span.high),
        );
        self.playback.is_playing = false;
    }

    pub(super) fn play(&mut self) {
        let (seconds, span) = (
            f64::from(self.context.input(|input| input.stable_dt).min(0.1)),
            self.span(),
        );
        let session = &mut self.session;
        if let Some(moment) = session.scene.moment.filter(|_| self.playback.is_playing) {
            let pace = (span.high - span.low) / SECONDS_FOR_AN_ORBIT;
            let moment = moment
                + seconds
                    * if session.problem.model().is_discrete() {
                        pace.max(GENERATIONS_A_SECOND)
                    } else {
                        pace
                    };
            (session.scene.moment, self.playback.is_playing) =
                (Some(moment.min(span.high)), moment < span.high);
            self.context.request_repaint();
        } else {
            self.playback.is_playing = false;
        }
        self.playback
            .sweep
            .take_if(|(name, _)| session.problem.model().quantity(name).is_none());
        if let Some((name, phase)) = &mut self.playback.sweep
            && let Some(quantity) = session.problem.model().quantity(name)
        {
            *phase = (*phase + seconds / SECONDS_FOR_A_SWEEP) % 2.0;
            session.set(
                quantity,
                track::rounded_value_at(
                    session.scene.scale(&session.problem, quantity),
                    1.0 - (1.0 - *phase).abs(),
                    1e-4,
                ),
            );
            self.live.is_dragging = true;
            self.context.request_repaint();
        }
    }

    pub(super) fn transport(&mut self, ui: &mut Ui, room: f32) {
        self.action_icon(ui, "◃", StepBack);
        self.action_icon(
            ui,
            if self.playback.is_playing || self.playback.sweep.is_some() {
                "❚❚"
            } else {
                "▶"
            },
            Play,
        );
        self.action_icon(ui, "▹", StepForward);
        self.action_icon(ui, "■", Stop);
        if room < 290.0 {
            return;
        }
        let (scale, moment) = (self.span(), self.session.scene.moment);
        let value = moment.unwrap_or(scale.low);
        let track = track::Track {
            name: "Playback time",
            scale,
            value,
            landmarks: &[],
            is_enabled: true,
        };
        if let Some(time) = track.show(ui, (room - 215.0).min(170.0)).new_value {
            (self.session.scene.moment, self.playback.is_playing) =
                (Some(time.max(scale.low).min(scale.high)), false);
        }
        let text = match moment {
            Some(moment) if self.session.problem.model().is_discrete() => {
                format!("n = {}", moment.floor())
            }
            Some(moment) => format!("t = {}", typeset(moment, 4)),
            None => String::new(),
        };
        ui.add_sized(
            [66.0, 18.0],
            egui::Label::new(RichText::new(text).small()).truncate(),
        );
    }
}

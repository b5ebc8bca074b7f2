//! The track of a slider: dragging, fine dragging, stepping, and ticks at bifurcations.

use egui::{EventFilter, Key, Response, Sense, Shape, Stroke, Ui, WidgetInfo, pos2};

use super::theme;
use crate::analyze::Scale;
use crate::figure::{Ink, Landmark};
use crate::format::round_to;

const KNOB: f32 = 7.0;
const FINE: f64 = 0.02;
const KEY_STEP: f64 = 0.01;

/// The value at a share of the scale, with no more digits than `resolution`, also a share, tells apart.
pub fn tidy(scale: Scale, share: f64, resolution: f64) -> f64 {
    let (value, step) = (
        scale.at(share),
        (scale.at(share + resolution) - scale.at(share)).abs(),
    );
    match value.abs().log10().floor() - step.log10().floor() {
        _ if share == 0.0 || share == 1.0 => value,
        digits @ 0.0..17.0 => round_to(value, digits as usize + 1),
        ..0.0 => 0.0,
        _ => value,
    }
}

/// Where the knob stands, from 0 to 1, whatever the value.
pub fn place(scale: Scale, value: f64) -> f64 {
    Some(scale.share(value))
        .filter(|share| !share.is_nan())
        .map_or(0.0, |share| share.clamp(0.0, 1.0))
}

pub struct Track<'a> {
    pub name: &'a str,
    pub scale: Scale,
    /// Shown at an end if it lies beyond it, and never changed by that.
    pub value: f64,
    pub landmarks: &'a [&'a Landmark],
    pub is_enabled: bool,
}

impl Track<'_> {
    /// Also returns the value that the user has asked for.
    pub fn show(&self, ui: &mut Ui, width: f32) -> (Response, Option<f64>) {
        let (_, rect) = ui.allocate_space(egui::vec2(width.max(4.0 * KNOB), 20.0));
        let mut response = ui.interact(
            rect,
            ui.make_persistent_id(("track", self.name)),
            if self.is_enabled {
                Sense::click_and_drag()
            } else {
                Sense::hover()
            },
        );
        let (left, length) = (rect.left() + KNOB, rect.width() - 2.0 * KNOB);
        let x_of = |value: f64| left + length * place(self.scale, value) as f32;
        let ticks = || {
            self.landmarks
                .iter()
                .filter(|landmark| self.scale.contains(landmark.value))
        };
        let nearest = |x: f32| {
            ticks()
                .filter(|landmark| (x_of(landmark.value) - x).abs() <= 4.0)
                .min_by(|a, b| {
                    (x_of(a.value) - x)
                        .abs()
                        .total_cmp(&(x_of(b.value) - x).abs())
                })
        };
        let clicked = response
            .interact_pointer_pos()
            .filter(|_| response.clicked())
            .and_then(|at| nearest(at.x));
        let asked = clicked
            .map(|landmark| landmark.value)
            .or_else(|| self.dragged(ui, &response, left, length))
            .or_else(|| self.stepped(ui, &response));
        let (y, knob) = (rect.center().y, x_of(asked.unwrap_or(self.value)));
        let accent = theme::ink(
            ui,
            if self.is_enabled {
                Ink::Accent
            } else {
                Ink::Muted
            },
        );
        let (painter, paper) = (ui.painter(), ui.visuals().panel_fill);
        painter.line_segment(
            [pos2(left, y), pos2(left + length, y)],
            (4.0, ui.visuals().widgets.active.bg_fill),
        );
        painter.line_segment(
            [pos2(left, y), pos2(knob, y)],
            (4.0, accent.gamma_multiply(0.55)),
        );
        for landmark in ticks() {
            let x = x_of(landmark.value);
            painter.line_segment(
                [pos2(x, y - 9.0), pos2(x, y + 9.0)],
                (
                    1.5,
                    theme::ink(
                        ui,
                        if landmark.kind.is_some() {
                            Ink::Text
                        } else {
                            Ink::Cycle
                        },
                    ),
                ),
            );
        }
        match asked.unwrap_or(self.value) {
            value if self.scale.contains(value) => {
                _ = painter.circle(
                    pos2(knob, y),
                    if response.hovered() || response.dragged() {
                        KNOB
                    } else {
                        KNOB - 1.0
                    },
                    accent,
                    (1.0, paper),
                )
            }
            value => {
                let reach = if value > self.scale.high { KNOB } else { -KNOB };
                painter.add(Shape::convex_polygon(
                    vec![
                        pos2(knob + reach, y),
                        pos2(knob - reach / 2.0, y + reach),
                        pos2(knob - reach / 2.0, y - reach),
                    ],
                    accent,
                    Stroke::NONE,
                ));
            }
        }
        if response.has_focus() {
            painter.circle_stroke(pos2(knob, y), KNOB + 2.5, (1.2, accent));
        }
        response.widget_info(|| WidgetInfo::slider(self.is_enabled, self.value, self.name));
        if let Some(landmark) = response
            .hover_pos()
            .filter(|_| !response.dragged())
            .and_then(|at| nearest(at.x))
        {
            response =
                response.on_hover_text_at_pointer(format!("{}\nClick to go there.", landmark.text));
        }
        (response, asked.filter(|&value| value != self.value))
    }

    /// Grabbing the knob moves nothing until the pointer moves, so that a fine value survives a touch.
    fn dragged(&self, ui: &Ui, response: &Response, left: f32, length: f32) -> Option<f64> {
        let Some(pointer) = response.interact_pointer_pos() else {
            ui.data_mut(|data| data.remove::<(f64, f32)>(response.id));
            return None;
        };
        response.request_focus();
        let (pixel, own) = (1.0 / f64::from(length), place(self.scale, self.value));
        let gain = if ui.input(|input| input.modifiers.shift) {
            FINE
        } else {
            1.0
        };
        let origin = ui
            .input(|input| input.pointer.press_origin())
            .unwrap_or(pointer)
            .x;
        let pressed = f64::from(origin - left) * pixel;
        let is_grabbed = gain < 1.0 || (pressed - own).abs() <= f64::from(KNOB) * pixel;
        let held: Option<(f64, f32)> = ui.data(|data| data.get_temp(response.id));
        let (before, x) = held.unwrap_or((if is_grabbed { own } else { pressed }, origin));
        let share = before + f64::from(pointer.x - x) * pixel * gain;
        ui.data_mut(|data| data.insert_temp(response.id, (share, pointer.x)));
        (pointer.x != x || (held.is_none() && !is_grabbed))
            .then(|| tidy(self.scale, share.clamp(0.0, 1.0), pixel * gain))
    }

    fn stepped(&self, ui: &Ui, response: &Response) -> Option<f64> {
        use egui::accesskit::Action;
        let mut steps = ui.input(|input| {
            input.num_accesskit_action_requests(response.id, Action::Increment) as f64
                - input.num_accesskit_action_requests(response.id, Action::Decrement) as f64
        });
        if response.has_focus() {
            ui.memory_mut(|memory| {
                memory.set_focus_lock_filter(
                    response.id,
                    EventFilter {
                        horizontal_arrows: true,
                        ..Default::default()
                    },
                )
            });
            steps += ui.input(|input| {
                input.num_presses(Key::ArrowRight) as f64 - input.num_presses(Key::ArrowLeft) as f64
            });
        }
        let (size, own) = (
            KEY_STEP
                * if ui.input(|input| input.modifiers.shift) {
                    0.1
                } else {
                    1.0
                },
            place(self.scale, self.value),
        );
        (steps != 0.0).then(|| {
            tidy(
                self.scale,
                (own + steps * size).clamp(0.0, 1.0),
                size / 10.0,
            )
        })
    }
}

//! The track of a slider: dragging, fine dragging, stepping, and ticks at bifurcations.
//!
//! egui's own slider rounds and clamps the value that it shows. This one never changes a value
//! until the user moves it.

use egui::accesskit::Action;
use egui::{
    EventFilter, Key, Pos2, Rect, Response, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use super::theme;
use crate::analyze::Scale;
use crate::figure::{Ink, Landmark};
use crate::format::round_to;

const KNOB_RADIUS: f32 = 7.0;
/// How near the pointer must come to a tick, in points.
const TICK_REACH: f32 = 4.0;
/// Closer ticks would merge into a bar.
const LEAST_TICK_GAP: f32 = 4.0;
/// With Shift, the knob moves by this share of the pointer's way.
const FINE_DRAG: f64 = 0.02;
/// An arrow key moves the knob by this share of the track.
const KEY_STEP: f64 = 0.01;
/// With Shift, by this share of that.
const FINE_KEY_STEP: f64 = 0.1;
/// An `f64` has no more significant digits.
const MOST_DIGITS: f64 = 17.0;

/// The value at a share of the scale, with no more digits than `resolution`, also a share, tells
/// apart.
pub fn rounded_value_at(scale: Scale, share: f64, resolution: f64) -> f64 {
    let value = scale.at(share);
    if share == 0.0 || share == 1.0 {
        return value;
    }
    let step = (scale.at(share + resolution) - value).abs();
    match value.abs().log10().floor() - step.log10().floor() {
        digits @ 0.0..MOST_DIGITS => round_to(value, digits as usize + 1),
        ..0.0 => 0.0,
        _ => value,
    }
}

/// Where the knob stands, from 0 to 1, whatever the value.
pub fn knob_share(scale: Scale, value: f64) -> f64 {
    let share = scale.share(value);
    if share.is_nan() {
        0.0
    } else {
        share.clamp(0.0, 1.0)
    }
}

/// How many leading digits the two ends of a range have in common, roughly.
pub fn shared_digits(scale: Scale) -> usize {
    let size = scale.low.abs().max(scale.high.abs());
    (size / (scale.high - scale.low)).log10().max(0.0) as usize
}

pub struct Track<'a> {
    pub name: &'a str,
    pub scale: Scale,
    /// Shown at an end if it lies beyond it, and never changed by that.
    pub value: f64,
    pub landmarks: &'a [&'a Landmark],
    pub is_enabled: bool,
}

pub struct TrackResponse {
    pub response: Response,
    /// The value that the user has asked for in this frame.
    pub new_value: Option<f64>,
}

/// The line along which the knob's centre moves.
#[derive(Clone, Copy)]
struct Rail {
    left: f32,
    length: f32,
    y: f32,
}

impl Rail {
    fn within(rect: Rect) -> Self {
        Self {
            left: rect.left() + KNOB_RADIUS,
            length: rect.width() - 2.0 * KNOB_RADIUS,
            y: rect.center().y,
        }
    }

    fn at(self, share: f64) -> Pos2 {
        pos2(self.left + self.length * share as f32, self.y)
    }
}

/// A drag as the last frame left it.
#[derive(Clone, Copy)]
struct Drag {
    /// Not clamped, so that a pointer that has left the track must come back to move the knob.
    share: f64,
    pointer_x: f32,
}

impl<'a> Track<'a> {
    /// An enabled track with no ticks.
    pub fn plain(name: &'a str, scale: Scale, value: f64) -> Self {
        Self {
            name,
            scale,
            value,
            landmarks: &[],
            is_enabled: true,
        }
    }

    pub fn show(&self, ui: &mut Ui, width: f32) -> TrackResponse {
        let (_, rect) = ui.allocate_space(vec2(width.max(4.0 * KNOB_RADIUS), 20.0));
        let rail = Rail::within(rect);
        let sense = if self.is_enabled {
            Sense::click_and_drag()
        } else {
            Sense::hover()
        };
        let mut response = ui.interact(rect, ui.make_persistent_id(("track", self.name)), sense);

        let asked = self
            .clicked(&response, rail)
            .or_else(|| self.dragged(ui, &response, rail))
            .or_else(|| self.stepped(ui, &response));
        self.paint(ui, &response, rail, asked.unwrap_or(self.value));

        response.widget_info(|| WidgetInfo::slider(self.is_enabled, self.value, self.name));
        if !response.dragged()
            && let Some(pointer) = response.hover_pos()
            && let Some(landmark) = self.tick_near(rail, pointer)
        {
            let text = format!("{}\nClick to go there.", landmark.text);
            response = response.on_hover_text_at_pointer(text);
        }
        TrackResponse {
            response,
            new_value: asked.filter(|&value| value != self.value),
        }
    }

    fn position(&self, rail: Rail, value: f64) -> Pos2 {
        rail.at(knob_share(self.scale, value))
    }

    /// Of bifurcations that crowd each other, as in a cascade, only the first has one until the
    /// slider is magnified.
    fn ticks(&self, rail: Rail) -> Vec<&Landmark> {
        let mut ticks: Vec<&Landmark> = Vec::new();
        for &landmark in self.landmarks {
            let x = self.position(rail, landmark.value).x;
            let crowds = |tick: &&Landmark| {
                let gap = (self.position(rail, tick.value).x - x).abs();
                gap < LEAST_TICK_GAP && tick.kind.is_some() == landmark.kind.is_some()
            };
            if self.scale.contains(landmark.value) && !ticks.iter().any(crowds) {
                ticks.push(landmark);
            }
        }
        ticks
    }

    fn tick_near(&self, rail: Rail, pointer: Pos2) -> Option<&Landmark> {
        let distance = |tick: &Landmark| (self.position(rail, tick.value).x - pointer.x).abs();
        self.ticks(rail)
            .into_iter()
            .filter(|tick| distance(tick) <= TICK_REACH)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    fn clicked(&self, response: &Response, rail: Rail) -> Option<f64> {
        if !response.clicked() {
            return None;
        }
        let tick = self.tick_near(rail, response.interact_pointer_pos()?)?;
        Some(tick.value)
    }

    /// Grabbing the knob moves nothing until the pointer moves, so that a fine value survives a
    /// touch.
    fn dragged(&self, ui: &Ui, response: &Response, rail: Rail) -> Option<f64> {
        let Some(pointer) = response.interact_pointer_pos() else {
            ui.data_mut(|data| data.remove::<Drag>(response.id));
            return None;
        };
        response.request_focus();

        let is_fine = ui.input(|input| input.modifiers.shift);
        let gain = if is_fine { FINE_DRAG } else { 1.0 };
        let share_per_point = 1.0 / f64::from(rail.length);
        let origin = ui
            .input(|input| input.pointer.press_origin())
            .unwrap_or(pointer);
        let pressed = f64::from(origin.x - rail.left) * share_per_point;
        let knob = knob_share(self.scale, self.value);
        let is_grabbed =
            is_fine || (pressed - knob).abs() <= f64::from(KNOB_RADIUS) * share_per_point;

        let earlier: Option<Drag> = ui.data(|data| data.get_temp(response.id));
        let before = earlier.unwrap_or(Drag {
            share: if is_grabbed { knob } else { pressed },
            pointer_x: origin.x,
        });
        let share = before.share + f64::from(pointer.x - before.pointer_x) * share_per_point * gain;
        let drag = Drag {
            share,
            pointer_x: pointer.x,
        };
        ui.data_mut(|data| data.insert_temp(response.id, drag));

        let jumps = earlier.is_none() && !is_grabbed;
        if pointer.x == before.pointer_x && !jumps {
            return None;
        }
        Some(rounded_value_at(
            self.scale,
            share.clamp(0.0, 1.0),
            share_per_point * gain,
        ))
    }

    /// By the arrow keys or a screen reader.
    fn stepped(&self, ui: &Ui, response: &Response) -> Option<f64> {
        let requests = |action| {
            ui.input(|input| input.num_accesskit_action_requests(response.id, action)) as f64
        };
        let mut steps = requests(Action::Increment) - requests(Action::Decrement);
        if response.has_focus() {
            let filter = EventFilter {
                horizontal_arrows: true,
                ..Default::default()
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
            let presses = |key| ui.input(|input| input.num_presses(key)) as f64;
            steps += presses(Key::ArrowRight) - presses(Key::ArrowLeft);
        }
        if steps == 0.0 {
            return None;
        }

        let is_fine = ui.input(|input| input.modifiers.shift);
        let size = if is_fine {
            KEY_STEP * FINE_KEY_STEP
        } else {
            KEY_STEP
        };
        let share = (knob_share(self.scale, self.value) + steps * size).clamp(0.0, 1.0);
        // One digit more than a step, so that rounding cannot undo it.
        Some(rounded_value_at(self.scale, share, size / 10.0))
    }

    fn paint(&self, ui: &Ui, response: &Response, rail: Rail, value: f64) {
        let painter = ui.painter();
        let accent = theme::ink(
            ui,
            if self.is_enabled {
                Ink::Accent
            } else {
                Ink::Muted
            },
        );
        let knob = self.position(rail, value);

        let groove = ui.visuals().widgets.active.bg_fill;
        painter.line_segment([rail.at(0.0), rail.at(1.0)], (4.0, groove));
        painter.line_segment([rail.at(0.0), knob], (4.0, accent.gamma_multiply(0.55)));
        for landmark in self.ticks(rail) {
            let middle = self.position(rail, landmark.value);
            let ends = [middle - vec2(0.0, 9.0), middle + vec2(0.0, 9.0)];
            let ink = if landmark.kind.is_some() {
                Ink::Text
            } else {
                Ink::Cycle
            };
            painter.line_segment(ends, (1.5, theme::ink(ui, ink)));
        }

        if self.scale.contains(value) {
            let is_lit = response.hovered() || response.dragged();
            let radius = if is_lit {
                KNOB_RADIUS
            } else {
                KNOB_RADIUS - 1.0
            };
            painter.circle(knob, radius, accent, (1.0, ui.visuals().panel_fill));
        } else {
            // An arrowhead points to where the value lies.
            let reach = if value > self.scale.high {
                KNOB_RADIUS
            } else {
                -KNOB_RADIUS
            };
            let corners = vec![
                knob + vec2(reach, 0.0),
                knob + vec2(-reach / 2.0, reach),
                knob + vec2(-reach / 2.0, -reach),
            ];
            painter.add(Shape::convex_polygon(corners, accent, Stroke::NONE));
        }
        if response.has_focus() {
            painter.circle_stroke(knob, KNOB_RADIUS + 2.5, (1.2, accent));
        }
    }
}

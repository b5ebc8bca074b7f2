//! Tells egui_plot which gestures are its own, and hands it those that it does not read itself.
//!
//! It pans, pinches, stretches an axis that is dragged, and zooms to a box. It would pan on a
//! scroll and has no keys, so these reach it as changes of its bounds.

use egui::{Context, Key, PointerButton, Pos2, Rect, Response, Sense, Vec2, vec2};
use egui_plot::{Plot, PlotBounds, PlotPoint, PlotUi};

use super::coordinates::Coordinates;
use crate::app::widgets::paint::to_egui;
use crate::figure::Handle;
use crate::layout::Frame;

/// Scrolling by this many points zooms by a factor of e.
const SCROLL_FOR_E_FOLD: f32 = 300.0;
const KEY_ZOOM: f32 = 1.25;
/// An arrow key pans by this many points.
const KEY_PAN: f32 = 30.0;
/// In points. A box with a shorter side is a click that slipped.
const SMALLEST_BOX: f32 = 5.0;

/// What a drag in a plot does.
#[derive(Clone, Copy)]
pub enum Drag {
    Pan(PointerButton),
    Box {
        button: PointerButton,
        origin: Pos2,
        /// The pointer had moved on within the frame of the press, as it does on a busy machine.
        is_late: bool,
    },
    Turn,
    Handle(Handle),
}

/// The gestures of one plot in one frame.
#[derive(Clone, Copy)]
pub struct Navigation {
    pub drag: Drag,
    pub frame: Frame,
    /// The pointer, if it is over the plot or its axes.
    pub pointer: Option<Pos2>,
    pub has_equal_units: bool,
}

impl Navigation {
    pub fn configure<'a>(&self, context: &Context, plot: Plot<'a>) -> Plot<'a> {
        // With no clicks to tell it from, a drag begins just where its button goes down.
        let mut plot = plot
            .sense(Sense::drag())
            .allow_zoom(true)
            .allow_axis_zoom_drag(true);
        if self.has_equal_units {
            plot = plot.data_aspect(1.0);
        }
        match self.drag {
            Drag::Pan(button) => plot
                .allow_drag(is_past_click(context))
                .pan_pointer_button(button),
            Drag::Box { button, .. } => plot
                .allow_boxed_zoom(!self.ends_in_slip(context) && !self.ends_late(context))
                .boxed_zoom_pointer_button(button),
            Drag::Turn | Drag::Handle(_) => plot,
        }
    }

    /// True if the wheel, a pinch or a key has zoomed.
    pub fn steer(&self, plot: &mut PlotUi) -> bool {
        let response = plot.response().clone();
        let coordinates = self.frame.scales.map(Coordinates::of);
        if let Some(part) = self.part_in_sight(&response) {
            let corner = |at: Pos2| {
                let shares = self.frame.shares(at.into());
                [0, 1].map(|axis| coordinates[axis].at(shares[axis]))
            };
            let (min, max) = (corner(part.left_bottom()), corner(part.right_top()));
            plot.set_plot_bounds(PlotBounds::from_min_max(min, max));
        }

        let (mut factors, centre) = self.zoom(&response);
        for axis in 0..2 {
            let width = 1.0 / f64::from(factors[axis]);
            let from = centre[axis] * (1.0 - width);
            if !coordinates[axis].can_show(from, from + width) {
                factors[axis] = 1.0;
            }
        }
        if factors != Vec2::ONE {
            let [x, y] = [0, 1].map(|axis| coordinates[axis].at(centre[axis]));
            plot.zoom_bounds(factors, PlotPoint::new(x, y));
        }
        factors != Vec2::ONE || (self.pointer.is_some() && pinch(&response.ctx) != 1.0)
    }

    /// The box that is let go in this frame.
    fn finished_box(&self, context: &Context) -> Option<Rect> {
        let Drag::Box { button, origin, .. } = self.drag else {
            return None;
        };
        let pointer = context.input(|input| input.pointer.interact_pos())?;
        let is_released = context.input(|input| input.pointer.button_released(button));
        is_released.then(|| Rect::from_two_pos(origin, to_egui(self.frame.plot).clamp(pointer)))
    }

    fn ends_in_slip(&self, context: &Context) -> bool {
        let finished = self.finished_box(context);
        finished.is_some_and(|rect| rect.size().min_elem() < SMALLEST_BOX)
    }

    fn ends_late(&self, context: &Context) -> bool {
        matches!(self.drag, Drag::Box { is_late: true, .. }) && self.finished_box(context).is_some()
    }

    /// The part of the screen that the arrow keys or a box bring into the frame.
    fn part_in_sight(&self, response: &Response) -> Option<Rect> {
        let context = &response.ctx;
        // egui_plot misplaces a box that it saw late, and forgets one let go beyond the frame.
        let is_missed = self.ends_late(context) || !response.hovered();
        if response.drag_stopped() && is_missed && !self.ends_in_slip(context) {
            return self.finished_box(context);
        }
        let push = push_of_arrows(context);
        let pans = response.has_focus() && push != Vec2::ZERO && !matches!(self.drag, Drag::Turn);
        pans.then(|| to_egui(self.frame.plot).translate(-push))
    }

    /// How much each axis is magnified, and about which share of it.
    fn zoom(&self, response: &Response) -> (Vec2, [f64; 2]) {
        let context = &response.ctx;
        let mut factor = 1.0;
        let mut centre = [0.5; 2];
        let mut zooms = [true; 2];
        if let Some(pointer) = self.pointer {
            let scroll = context.input(|input| input.smooth_scroll_delta);
            factor = ((scroll.x + scroll.y) / SCROLL_FOR_E_FOLD).exp();
            if !response.contains_pointer() {
                factor *= pinch(context);
            }
            centre = self.frame.shares(pointer.into());
            // Over an axis's labels, only that axis. With Shift, only the horizontal one.
            let has_shift = context.input(|input| input.modifiers.shift);
            zooms = [centre[0] >= 0.0, centre[1] >= 0.0 && !has_shift];
        }
        if response.has_focus() {
            let inward = presses(context, Key::Plus) + presses(context, Key::Equals);
            factor *= KEY_ZOOM.powf(inward - presses(context, Key::Minus));
        }
        if self.has_equal_units {
            zooms = [true; 2];
            centre = centre.map(|share| if share < 0.0 { 0.5 } else { share });
        }
        let factors = zooms.map(|zooms| if zooms { factor } else { 1.0 });
        (factors.into(), centre)
    }
}

/// The drag, in points, that this frame's arrow keys stand for.
pub fn push_of_arrows(context: &Context) -> Vec2 {
    let net = |one, other| presses(context, one) - presses(context, other);
    KEY_PAN
        * vec2(
            net(Key::ArrowLeft, Key::ArrowRight),
            net(Key::ArrowUp, Key::ArrowDown),
        )
}

/// Whether the pointer has been down for too far or too long to be clicking.
pub fn is_past_click(context: &Context) -> bool {
    context.input(|input| input.pointer.is_decidedly_dragging())
}

fn presses(context: &Context, key: Key) -> f32 {
    context.input(|input| input.num_presses(key)) as f32
}

fn pinch(context: &Context) -> f32 {
    context.input(|input| input.zoom_delta())
}

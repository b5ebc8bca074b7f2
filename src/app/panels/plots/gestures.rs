//! What the pointer and the keys do in a plot.
//!
//! Panning and zooming change the view. Clicks, and drags of a handle, ask for edits of the values
//! and the starts.

use egui::{EventFilter, Key, Pos2, Response, vec2};

use super::picking::{self, REACH, handle_at};
use super::{Card, axes};
use crate::app::actions::{Action, Actions};
use crate::app::document::{Change, Edit};
use crate::app::widgets::paint::to_egui;
use crate::app::widgets::track::rounded_value_at;
use crate::figure::{Click, Handle};
use crate::layout::Frame;
use crate::scene::{Scene, View};

/// Scrolling by this many points zooms by a factor of e.
const SCROLL_FOR_E_FOLD: f32 = 300.0;
const KEY_ZOOM: f32 = 0.8;
/// An arrow key pans by this many points.
const KEY_PAN: f32 = 30.0;

#[derive(Clone, Copy)]
enum Drag {
    Handle(Handle),
    Pan,
}

#[derive(Default)]
pub struct Gestures {
    drag: Option<Drag>,
    /// The scene before the last click, in case that turns out to be half of a double click.
    before_click: Option<Box<Scene>>,
}

/// One plot in one frame, with what its gestures may change.
struct Target<'a> {
    card: &'a Card<'a>,
    frame: Frame,
    response: &'a Response,
    view: &'a mut View,
    actions: &'a mut Actions,
}

impl Gestures {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    pub fn read(
        &mut self,
        card: &Card,
        frame: Frame,
        response: &Response,
        view: &mut View,
        actions: &mut Actions,
    ) {
        let mut target = Target {
            card,
            frame,
            response,
            view,
            actions,
        };
        self.read_drag(&mut target);
        self.read_click(&mut target);
        if response.has_focus() {
            target.read_keys();
        }
        target.read_zoom();
    }

    fn read_drag(&mut self, target: &mut Target) {
        let response = target.response;
        if response.drag_started() {
            let origin = response.ctx.input(|input| input.pointer.press_origin());
            let handle = origin.and_then(|origin| target.handle_at(origin));
            self.drag = Some(handle.map_or(Drag::Pan, Drag::Handle));
        }

        if let Some(drag) = self.drag
            && let Some(pointer) = response.interact_pointer_pos()
            && response.dragged()
        {
            match drag {
                Drag::Handle(handle) => target.move_handle(handle, pointer),
                Drag::Pan => axes::pan(target.view, target.frame, response.drag_delta()),
            }
        } else if !response.ctx.input(|input| input.pointer.any_down()) {
            self.drag = None;
        }
    }

    fn read_click(&mut self, target: &mut Target) {
        let response = target.response;
        let Some(pointer) = response.interact_pointer_pos() else {
            return;
        };
        if response.double_clicked() {
            if let Some(before) = self.before_click.take() {
                target.actions.push(Edit::TakeBackClick(before));
            }
            axes::fit(target.view, target.card.figure);
        } else if response.secondary_clicked() {
            if let Some(start) = target.handle_at(pointer).and_then(|handle| handle.start) {
                target.actions.push(Edit::RemoveStart(start));
            }
        } else if response.clicked() {
            self.before_click = Some(Box::new(target.card.state.document.scene().clone()));
            if target.frame.plot.contains(pointer.into()) {
                target.click(pointer);
            }
            target.actions.push(Change::ContinueStep);
        }
    }
}

impl Target<'_> {
    fn handle_at(&self, pointer: Pos2) -> Option<Handle> {
        handle_at(self.card.figure, self.frame, pointer)
    }

    fn move_handle(&mut self, handle: Handle, pointer: Pos2) {
        let values = self.values_at(handle.quantities, pointer);
        match handle.start {
            Some(start) => self.actions.push(Edit::MoveStart { start, values }),
            None => self.set(values),
        }
        self.actions.push(Action::Drag);
    }

    fn click(&mut self, pointer: Pos2) {
        match self.card.figure.click {
            Click::Nothing => {}
            Click::AddsStart(quantities) => {
                let values = self.values_at(quantities, pointer);
                if !values.is_empty() && self.handle_at(pointer).is_none() {
                    self.actions.push(Edit::AddStart(values));
                }
            }
            Click::Sets(quantities) => {
                // A marked point, such as a bifurcation, is taken with all its digits.
                let mut spots = self.card.figure.spots.iter().map(|spot| spot.point);
                let spot = spots.find(|&at| picking::distance(self.frame, at, pointer) <= REACH);
                self.set(match spot {
                    Some(point) => by_axis(quantities, |axis, _| point[axis]),
                    None => self.values_at(quantities, pointer),
                });
            }
        }
    }

    fn set(&mut self, values: Vec<(usize, f64)>) {
        for (quantity, value) in values {
            self.actions.push(Edit::Set { quantity, value });
        }
    }

    /// The values that the quantities along the axes have at the pointer's place.
    fn values_at(&self, quantities: [Option<usize>; 2], pointer: Pos2) -> Vec<(usize, f64)> {
        let model = self.card.state.document.problem().model();
        let shares = self.frame.shares(pointer.into());
        let sides = [self.frame.plot.width(), self.frame.plot.height()];
        by_axis(quantities, |axis, quantity| {
            let scale = self.frame.scales[axis];
            let half_a_point = 0.5 / f64::from(sides[axis]);
            let value = rounded_value_at(scale, shares[axis].clamp(0.0, 1.0), half_a_point);

            let range = model.quantities[quantity].range;
            let is_never_negative = range.is_none_or(|(low, _)| low >= 0.0);
            if is_never_negative && scale.is_in_margin(value) {
                0.0
            } else {
                value
            }
        })
    }

    fn presses(&self, key: Key) -> f32 {
        self.response.ctx.input(|input| input.num_presses(key)) as f32
    }

    /// All keys but those that zoom.
    fn read_keys(&mut self) {
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        let Response { ctx, id, .. } = self.response;
        ctx.memory_mut(|memory| memory.set_focus_lock_filter(*id, arrows));

        let steps = vec2(
            self.presses(Key::ArrowLeft) - self.presses(Key::ArrowRight),
            self.presses(Key::ArrowUp) - self.presses(Key::ArrowDown),
        );
        axes::pan(self.view, self.frame, KEY_PAN * steps);
        if self.presses(Key::Num0) > 0.0 {
            axes::fit(self.view, self.card.figure);
        }
        if self.presses(Key::N) > 0.0
            && let Click::AddsStart(quantities) = self.card.figure.click
        {
            let values = self.values_at(quantities, to_egui(self.frame.plot).center());
            self.actions.push(Edit::AddStart(values));
        }
    }

    fn read_zoom(&mut self) {
        let context = &self.response.ctx;
        let mut factor = 1.0;
        let mut centre = [0.5; 2];
        let mut zooms = [true; 2];
        if let Some(pointer) = self.response.hover_pos() {
            let scroll = context.input(|input| input.smooth_scroll_delta);
            let pinch = context.input(|input| input.zoom_delta());
            factor = f64::from((-(scroll.x + scroll.y) / SCROLL_FOR_E_FOLD).exp() / pinch);
            centre = self.frame.shares(pointer.into());
            // Over an axis's labels, only that axis. With Shift, only the horizontal one.
            let has_shift = context.input(|input| input.modifiers.shift);
            zooms = [centre[0] >= 0.0, centre[1] >= 0.0 && !has_shift];
        }
        if self.response.has_focus() {
            let inward = self.presses(Key::Plus) + self.presses(Key::Equals);
            factor *= f64::from(KEY_ZOOM.powf(inward - self.presses(Key::Minus)));
        }
        if factor == 1.0 {
            return;
        }

        for axis in 0..2 {
            if zooms[axis] {
                axes::zoom(self.view, self.frame, axis, centre[axis], factor);
                self.actions.push(Change::ContinueStep);
            }
        }
    }
}

/// Pairs the quantity along each axis that has one with `value(axis, quantity)`.
fn by_axis(
    quantities: [Option<usize>; 2],
    value: impl Fn(usize, usize) -> f64,
) -> Vec<(usize, f64)> {
    let mut values = Vec::new();
    for (axis, quantity) in quantities.into_iter().enumerate() {
        if let Some(quantity) = quantity {
            values.push((quantity, value(axis, quantity)));
        }
    }
    values
}

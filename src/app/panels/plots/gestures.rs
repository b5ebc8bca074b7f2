//! What the pointer and the keys do in a plot, beside moving its bounds.
//!
//! Clicks, and drags of a handle, ask for edits of the values and the starts. What a drag is for is
//! settled when its button goes down, so that egui_plot can be told whether the drag is its own.

use egui::{EventFilter, Key, PointerButton, Pos2, Response, Ui};

use super::navigation::{self, Drag};
use super::picking::{handle_at, spot_at};
use super::solutions::pick;
use super::{Card, axes};
use crate::app::actions::{Action, Actions};
use crate::app::document::{Change, Edit};
use crate::app::widgets::paint::to_egui;
use crate::app::widgets::track::rounded_value_at;
use crate::figure::{Click, Handle};
use crate::layout::Frame;
use crate::scene::{Scene, View};

#[derive(Default)]
pub struct Gestures {
    /// The view in which a button is down, and what a drag from there does.
    press: Option<(usize, Drag)>,
    /// The view in which the next drag draws a box to zoom to.
    pub awaits_box: Option<usize>,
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
    /// Whether a drag with the first button would draw a box, or one is being drawn.
    pub fn offers_box(&self, ui: &Ui, card: &Card) -> bool {
        match self.press {
            Some((_, drag)) => matches!(drag, Drag::Box { .. }),
            None => self.awaits_box == Some(card.index) || ui.input(|input| input.modifiers.shift),
        }
    }

    /// What the present drag in this plot does, or else what a plain one would do.
    pub fn drag_in(&mut self, ui: &Ui, card: &Card, frame: Frame, view: &mut View) -> Drag {
        let can_turn = view.plot.angles_mut().is_some();
        let plain = |button| {
            if can_turn {
                Drag::Turn
            } else {
                Drag::Pan(button)
            }
        };

        if let Some((button, origin)) = new_press(ui)
            && frame.plot.contains(origin.into())
        {
            let drag = if let Some(handle) = handle_at(card.figure, frame, origin)
                && self.awaits_box != Some(card.index)
            {
                Drag::Handle(handle)
            } else if self.offers_box(ui, card) || button == PointerButton::Secondary {
                let is_late = ui.input(|input| input.pointer.hover_pos()) != Some(origin);
                Drag::Box {
                    button,
                    origin,
                    is_late,
                }
            } else {
                plain(button)
            };
            self.press = Some((card.index, drag));
        }
        match self.press {
            Some((index, drag)) if index == card.index => drag,
            _ => plain(PointerButton::Primary),
        }
    }

    /// `response` is egui_plot's, which has the drags and the focus, and `clicks` lies over it.
    pub fn read(
        &mut self,
        card: &Card,
        frame: Frame,
        [response, clicks]: [&Response; 2],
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
        if self.awaits_box != Some(card.index) {
            self.read_click(&mut target, clicks);
        }
        self.read_drag(&mut target);
        if response.has_focus() {
            target.read_keys();
        }
    }

    pub fn end_frame(&mut self, ui: &Ui) {
        if !ui.input(|input| input.pointer.any_down()) {
            self.press = None;
        }
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.awaits_box = None;
        }
    }

    fn read_drag(&mut self, target: &mut Target) {
        let response = target.response;
        let Some((_, drag)) = self.press else {
            return;
        };
        if response.drag_stopped() {
            self.awaits_box = None;
        }
        if let Some(pointer) = response.interact_pointer_pos()
            && response.dragged()
            && navigation::is_past_click(&response.ctx)
        {
            match drag {
                Drag::Handle(handle) => target.move_handle(handle, pointer),
                Drag::Turn => axes::turn(target.view, response.drag_delta()),
                Drag::Pan(_) | Drag::Box { .. } => {}
            }
        }
    }

    fn read_click(&mut self, target: &mut Target, response: &Response) {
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
        if let Some(pick) = pick::at(self.card.figure, self.frame, pointer) {
            let model = self.card.state.document.problem().model();
            pick.start_orbit(model, self.actions);
            return;
        }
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
                self.set(match spot_at(self.card.figure, self.frame, pointer) {
                    Some(spot) => by_axis(quantities, |axis, _| spot.point[axis]),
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

    fn read_keys(&mut self) {
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        let Response { ctx, id, .. } = self.response;
        ctx.memory_mut(|memory| memory.set_focus_lock_filter(*id, arrows));

        axes::turn(self.view, navigation::push_of_arrows(ctx));
        if ctx.input(|input| input.key_pressed(Key::Num0)) {
            axes::fit(self.view, self.card.figure);
        }
        if ctx.input(|input| input.key_pressed(Key::N))
            && let Click::AddsStart(quantities) = self.card.figure.click
        {
            let values = self.values_at(quantities, to_egui(self.frame.plot).center());
            self.actions.push(Edit::AddStart(values));
        }
    }
}

/// The button that has gone down in this frame, and where.
fn new_press(ui: &Ui) -> Option<(PointerButton, Pos2)> {
    use PointerButton::{Middle, Primary, Secondary};

    ui.input(|input| {
        let mut buttons = [Primary, Secondary, Middle].into_iter();
        let button = buttons.find(|&button| input.pointer.button_pressed(button))?;
        Some((button, input.pointer.press_origin()?))
    })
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

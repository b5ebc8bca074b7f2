//! The click or the drag that puts a text or an arrow on a plot.

use egui::{Align2, CursorIcon, FontId, Pos2, Rect, Role, Sense, StrokeKind, Ui, Vec2, vec2};

use super::Subject;
use crate::analyze::Point;
use crate::app::actions::Actions;
use crate::app::widgets::paint::to_egui;
use crate::app::widgets::track::rounded_value_at;
use crate::app::widgets::{self, theme};
use crate::figure::Ink;
use crate::layout::Frame;
use crate::scene::Annotation;
use crate::scene::appearance::MOST_ANNOTATIONS;

/// A shorter drag, in points, is a click that has slipped.
const SHORTEST_ARROW: f32 = 12.0;
/// How far an arrow that was not dragged reaches each way.
const USUAL_ARROW: f32 = 40.0;
const CHIP_PADDING: Vec2 = vec2(6.0, 3.0);

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Text,
    Arrow,
}

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Tool::Text => "Add a text",
            Tool::Arrow => "Add an arrow",
        }
    }

    fn hint(self) -> &'static str {
        match self {
            Tool::Text => {
                "Click to place a text, or drag from there for an arrow too. Esc cancels."
            }
            Tool::Arrow => "Drag from the arrow's tail to its head. Esc cancels.",
        }
    }
}

/// Covers the plot while a tool is in hand. Returns what has been placed, still without a text.
pub fn read(
    ui: &Ui,
    tool: Tool,
    frame: Frame,
    subject: &Subject,
    actions: &mut Actions,
) -> Option<Annotation> {
    let plot = to_egui(frame.plot);
    let id = ui.scope_id().with("placing");
    let response = ui.interact(plot, id, Sense::CLICK | Sense::DRAG);
    let name = format!("{} to {}", tool.name(), subject.card.figure.title);
    let response = widgets::named(response, Role::Button, &name)
        .on_hover_and_drag_cursor(CursorIcon::Crosshair);
    let top = plot.center_top() + vec2(0.0, 6.0);
    paint_chip(
        ui,
        top,
        Align2::CENTER_TOP,
        tool.hint(),
        plot.width() - 24.0,
    );

    // The press is forgotten by the time of the release.
    if let Some(origin) = ui.input(|input| input.pointer.press_origin())
        && response.is_pointer_button_down_on()
    {
        ui.data_mut(|data| data.insert_temp(id, origin));
    }
    // Without a pointer, as from a screen reader, it goes in the middle.
    let end = plot.clamp(response.interact_pointer_pos().unwrap_or(plot.center()));
    let start = if response.clicked() {
        None
    } else {
        ui.data(|data| data.get_temp::<Pos2>(id))
    };
    let start = start.filter(|start| start.distance(end) >= SHORTEST_ARROW);
    if let Some(start) = start
        && response.dragged()
    {
        let stroke = (1.5, theme::ink(ui, Ink::Accent));
        ui.painter().line_segment([start, end], stroke);
        ui.painter().circle_filled(end, 3.0, stroke.1);
    }
    if !response.clicked() && !response.drag_stopped() {
        return None;
    }
    if subject.appearance.annotations.len() >= MOST_ANNOTATIONS {
        actions.remark(format!(
            "A view is limited to {MOST_ANNOTATIONS} texts and arrows."
        ));
        return None;
    }

    let (at, to) = match (start, tool) {
        (Some(start), _) => (start, Some(end)),
        (None, Tool::Text) => (end, None),
        (None, Tool::Arrow) => (toward_middle(plot, end, 0.0), Some(end)),
    };
    Some(Annotation {
        text: String::new(),
        at: point_at(frame, at),
        to: to.map(|to| point_at(frame, to)),
        axes: subject.axes.0.clone(),
    })
}

/// The other end of an arrow that was not dragged, which is `further` points longer than usual.
pub fn toward_middle(plot: Rect, end: Pos2, further: f32) -> Pos2 {
    let inward = plot.center() - end;
    end + (USUAL_ARROW + further) * vec2(inward.x.signum(), inward.y.signum())
}

/// The coordinates of a place on the screen, with no more digits than it has.
pub fn point_at(frame: Frame, place: Pos2) -> Point {
    let shares = frame.shares(place.into());
    let sides = [frame.plot.width(), frame.plot.height()];
    [0, 1].map(|axis| {
        rounded_value_at(
            frame.scales[axis],
            shares[axis],
            0.25 / f64::from(sides[axis]),
        )
    })
}

/// A few words on a patch over the plot.
pub fn paint_chip(ui: &Ui, at: Pos2, anchor: Align2, text: &str, width: f32) -> Rect {
    let visuals = ui.visuals();
    let colour = visuals.text_color();
    let galley = ui
        .painter()
        .layout(text.to_owned(), FontId::proportional(11.0), colour, width);
    let rect = anchor.anchor_size(at, galley.size() + 2.0 * CHIP_PADDING);
    let outline = (1.0, theme::ink(ui, Ink::Accent));
    ui.painter()
        .rect(rect, 4.0, visuals.window_fill, outline, StrokeKind::Inside);
    ui.painter().galley(rect.min + CHIP_PADDING, galley, colour);
    rect
}

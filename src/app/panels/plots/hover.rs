//! The read-out under the pointer, and the marks of the hovered and the played moment, which all
//! plots show together.

use egui::{Context, CursorIcon, FontId, Pos2, Rect, Response, Ui, pos2};

use super::solutions::{Highlight, pick};
use super::{Card, picking};
use crate::app::widgets::paint::to_egui;
use crate::app::widgets::theme;
use crate::app::widgets::track::rounded_value_at;
use crate::figure::{Figure, Ink};
use crate::format::typeset;
use crate::layout::{Drawing, Frame, Primitive};

/// A coordinate has the digits that tell apart this share of its axis.
const READ_OUT_RESOLUTION: f64 = 2e-3;
const MOST_SERIES_READ_OUT: usize = 4;
const PLAYED_RADIUS: f32 = 6.0;
const HOVERED_RADIUS: f32 = 4.5;

#[derive(Default)]
pub struct Hover {
    /// The time under the pointer in the last frame, which plots before the hovered one need too.
    time: Option<f64>,
    next_time: Option<f64>,
    pub highlight: Highlight,
}

impl Hover {
    pub fn end_frame(&mut self, context: &Context) {
        self.highlight.end_frame(context);
        let time = self.next_time.take();
        if time != self.time {
            self.time = time;
            context.request_repaint();
        }
    }

    pub fn follow_pointer(
        &mut self,
        ui: &Ui,
        card: &Card,
        frame: Frame,
        drawing: &Drawing,
        response: Response,
    ) {
        let Some(pointer) = response.hover_pos() else {
            return;
        };
        if !to_egui(frame.plot).contains(pointer) {
            return;
        }
        let figure = card.figure;
        ui.set_cursor_icon(cursor(figure, frame, pointer));

        if let Some(pick) = pick::at(figure, frame, pointer) {
            if picking::handle_at(figure, frame, pointer).is_none() {
                ui.set_cursor_icon(CursorIcon::PointingHand);
            }
            self.highlight.follow_pointer(ui, card, &pick, pointer);
            return;
        }
        if let Some(spot) = picking::spot_at(figure, frame, pointer) {
            response.on_hover_text_at_pointer(&spot.text);
            return;
        }

        if let Some(caption) = picking::caption_at(figure, frame, pointer) {
            response.on_hover_text_at_pointer(&caption.text);
        }

        self.next_time = picking::time_at(figure, frame, pointer);
        let text = read_out(card, frame, pointer, self.next_time);
        paint_read_out(ui, frame, free_top(figure, drawing), text);
    }

    pub fn mark_moments(&self, ui: &Ui, card: &Card, frame: Frame) {
        let document = &card.state.document;
        let weight = card.state.preferences.style().weight;
        if let Some(moment) = document.scene().moment {
            let time = document.problem().model().time().floor(moment);
            mark_moment(ui, card.figure, frame, time, PLAYED_RADIUS * weight);
        }
        if let Some(time) = self.time {
            mark_moment(ui, card.figure, frame, time, HOVERED_RADIUS * weight);
        }
    }
}

fn cursor(figure: &Figure, frame: Frame, pointer: Pos2) -> CursorIcon {
    match picking::handle_at(figure, frame, pointer) {
        Some(handle) if handle.position[1].is_none() => CursorIcon::ResizeHorizontal,
        Some(_) => CursorIcon::Grab,
        None if figure.has_axes => CursorIcon::Crosshair,
        None => CursorIcon::Move,
    }
}

/// The time if there is one, and then the series' values at it or else the pointer's coordinates.
fn read_out(card: &Card, frame: Frame, pointer: Pos2, time: Option<f64>) -> String {
    let figure = card.figure;
    let mut parts = Vec::new();
    if let Some(time) = time {
        let symbol = card.state.document.problem().model().time().symbol();
        parts.push(format!("{symbol} = {}", typeset(time, 5)));
    }

    if figure.shows_time
        && let Some(time) = time
    {
        for track in figure.tracks.iter().take(MOST_SERIES_READ_OUT) {
            if let Some([_, value]) = (track.place)(time) {
                parts.push(format!("{} = {}", track.name, typeset(value, 5)));
            }
        }
    } else if figure.has_axes {
        for (axis, share) in frame.shares(pointer.into()).into_iter().enumerate() {
            let symbol = &figure.labels[axis].symbol;
            let value = rounded_value_at(frame.scales[axis], share, READ_OUT_RESOLUTION);
            parts.push(format!("{symbol} = {}", typeset(value, 15)));
        }
    }
    // A narrow plot breaks the line only between the parts.
    let parts: Vec<String> = parts
        .iter()
        .map(|part| part.replace(' ', "\u{a0}"))
        .collect();
    parts.join("   ")
}

/// Below the faults and the legend that lie in the upper half of the frame.
fn free_top(figure: &Figure, drawing: &Drawing) -> f32 {
    let plot = to_egui(drawing.plot);
    let upper_half = plot.with_max_y(plot.center().y);
    let mut top = plot.top();
    for primitive in &drawing.outside {
        if let Primitive::Text { at, size, .. } = primitive
            && figure.has_axes
            && upper_half.contains(at.into())
        {
            top = top.max(at[1] + size);
        }
    }
    top
}

fn paint_read_out(ui: &Ui, frame: Frame, top: f32, text: String) {
    let painter = ui.painter();
    let colour = ui.visuals().text_color();
    let galley = painter.layout(
        text,
        FontId::proportional(11.0),
        colour,
        frame.plot.width() - 12.0,
    );
    let corner = pos2(frame.plot.right - galley.size().x - 6.0, top + 4.0);

    let backing = Rect::from_min_size(corner, galley.size()).expand(2.5);
    let fill = ui.visuals().extreme_bg_color.gamma_multiply(0.9);
    painter.rect_filled(backing, 3.0, fill);
    painter.galley(corner, galley, colour);
}

fn mark_moment(ui: &Ui, figure: &Figure, frame: Frame, time: f64, radius: f32) {
    let plot = to_egui(frame.plot);
    let painter = ui.painter().with_clip_rect(plot.expand(5.0));
    if figure.shows_time {
        let [x, _] = frame.pixel([time, 1.0]);
        painter.vline(x, plot.y_range(), (1.0, theme::ink(ui, Ink::Muted)));
    }

    let outline = (1.5, ui.visuals().extreme_bg_color);
    for track in &figure.tracks {
        let Some(point) = (track.place)(time) else {
            continue;
        };
        let centre = Pos2::from(frame.pixel(point));
        let ink = if track.ink == Ink::Text {
            Ink::Accent
        } else {
            track.ink
        };
        if centre.is_finite() {
            painter.circle(centre, radius, theme::ink(ui, ink), outline);
        }
    }
}

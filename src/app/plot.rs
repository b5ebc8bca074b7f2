//! What the pointer and the keys do in a plot, and the marks that follow them.

use egui::{
    CursorIcon, EventFilter, Key, Pos2, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, pos2,
};

use super::paint::to_egui;
use super::track::rounded_value_at;
use super::{App, theme};
use crate::analyze::{Point, Scale, range_of};
use crate::figure::{Click, Drawing, Figure, Frame, Handle, Ink, glossary};
use crate::format::typeset;
use crate::limits;
use crate::scene::Plot;

/// How near the pointer must come to something, in points.
const REACH: f32 = 9.0;

#[derive(Clone, Copy)]
pub enum Gesture {
    Moves(Handle),
    Pans,
}

fn handle_at(figure: &Figure, frame: Frame, pointer: Pos2) -> Option<Handle> {
    let distance = |handle: &Handle| {
        let at = frame.pixel(handle.position.map(|value| value.unwrap_or(f64::NAN)));
        (0..2)
            .filter(|&axis| handle.position[axis].is_some())
            .map(|axis| (at[axis] - pointer[axis]).powi(2))
            .sum::<f32>()
            .sqrt()
    };
    figure
        .handles
        .iter()
        .filter(|handle| distance(handle) <= REACH)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .copied()
}

/// The time at which an orbit passes under the pointer.
fn time_at(figure: &Figure, frame: Frame, pointer: Pos2) -> Option<f64> {
    const MOST_TRIED: usize = 2500;
    if figure.shows_time {
        let time = frame.point(pointer.into())[0];
        return Some(if figure.is_whole[0] {
            time.round()
        } else {
            time
        });
    }
    let track = figure.tracks.last()?;
    let times = track
        .orbit
        .times
        .iter()
        .step_by(1 + track.orbit.len() / MOST_TRIED);
    let distances = times.filter_map(|&time| {
        Some((
            Pos2::from(frame.pixel((track.place)(time)?))
                .distance(pointer)
                .round(),
            time,
        ))
    });
    distances
        .filter(|(distance, _)| *distance <= REACH)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, time)| time)
}

impl App {
    pub(super) fn interact(
        &mut self,
        ui: &mut Ui,
        index: usize,
        figure: &Figure,
        drawing: &Drawing,
        scales: [Scale; 2],
        body: Rect,
    ) {
        let (frame, plot) = (
            Frame {
                plot: drawing.plot,
                scales,
            },
            to_egui(drawing.plot),
        );
        let response = ui.interact(
            body.with_min_y(plot.top()),
            ui.scope_id().with("plot"),
            Sense::click_and_drag(),
        );
        response.widget_info(|| {
            WidgetInfo::labeled(
                Role::Image,
                true,
                format!(
                    "{}: {} against {}",
                    figure.title, figure.labels[1], figure.labels[0]
                ),
            )
        });
        self.drag(ui, index, figure, frame, &response);
        self.click(index, figure, frame, &response);
        self.zoom(ui, index, figure, frame, &response);
        self.legend(ui, index, figure, drawing);
        if response.has_focus() {
            ui.painter().rect_stroke(
                plot,
                0.0,
                (1.5, theme::ink(ui, Ink::Accent)),
                egui::StrokeKind::Outside,
            );
        }
        if let Some(pointer) = response
            .hover_pos()
            .filter(|&pointer| plot.contains(pointer) && self.plots.gesture.is_none())
        {
            self.hover(ui, figure, frame, pointer, response);
        }
        self.mark_moment(ui, figure, frame);
    }

    fn legend(&mut self, ui: &mut Ui, index: usize, figure: &Figure, drawing: &Drawing) {
        for &(rect, layer) in &drawing.legend {
            let (rect, layer) = (to_egui(rect), &figure.layers[layer]);
            let response = ui
                .interact(
                    rect,
                    ui.scope_id().with(("layer", &layer.name)),
                    Sense::click(),
                )
                .on_hover_cursor(CursorIcon::PointingHand);
            response.widget_info(|| {
                WidgetInfo::selected(Role::CheckBox, true, layer.is_shown, &layer.name)
            });
            if response.hovered() || response.has_focus() {
                ui.painter().rect_stroke(
                    rect,
                    3.0,
                    (1.0, theme::ink(ui, Ink::Accent)),
                    egui::StrokeKind::Outside,
                );
            }
            if response.clicked() {
                self.session.scene.views[index]
                    .layers
                    .insert(layer.name.clone(), !layer.is_shown);
            }
            let meaning = glossary::explain(&layer.name)
                .map_or(String::new(), |meaning| format!("{meaning}\n"));
            response.on_hover_text(format!(
                "{meaning}Click to {}.",
                if layer.is_shown { "hide" } else { "show" }
            ));
        }
    }

    /// Sets the quantities along the axes to the pointer's place.
    fn place(
        &mut self,
        quantities: [Option<usize>; 2],
        start: Option<usize>,
        frame: Frame,
        pointer: Pos2,
    ) {
        let (shares, sides) = (
            frame.shares(pointer.into()),
            [frame.plot.width(), frame.plot.height()],
        );
        for (axis, quantity) in (0..2).filter_map(|axis| Some((axis, quantities[axis]?))) {
            let mut value = rounded_value_at(
                frame.scales[axis],
                shares[axis].clamp(0.0, 1.0),
                0.5 / f64::from(sides[axis]),
            );
            let range = self.session.problem.model().quantities[quantity].range;
            if frame.scales[axis].is_in_margin(value) && range.is_none_or(|range| range.0 >= 0.0) {
                value = 0.0;
            }
            match start.and_then(|start| self.session.scene.starts.get_mut(start)) {
                Some(start) if value.is_finite() => {
                    _ = start.insert(self.session.problem.name(quantity).to_owned(), value)
                }
                _ => self.session.set(quantity, value),
            }
        }
    }

    fn show_part(&mut self, index: usize, frame: Frame, axis: usize, from: f64, to: f64) {
        let Scale { low, high, log } = frame.scales[axis].part(from, to);
        if high - low > 1e-13 * high.abs().max(1e-280)
            && high - low < 1e300
            && (!log || low > 1e-300)
        {
            self.session.scene.views[index].axis_mut(axis).range = Some((low, high));
        }
    }

    /// Moves the view's contents by `by`, or turns them if they are in three dimensions.
    fn pan(&mut self, index: usize, frame: Frame, by: Vec2) {
        if let Plot::Space { turn, tilt, .. } = &mut self.session.scene.views[index].plot {
            (*turn, *tilt) = (
                (*turn + f64::from(by.x) / 2.0) % 360.0,
                (*tilt + f64::from(by.y) / 2.0).clamp(-90.0, 90.0),
            );
            return;
        }
        for (axis, shift) in [-by.x / frame.plot.width(), by.y / frame.plot.height()]
            .map(f64::from)
            .into_iter()
            .enumerate()
            .filter(|(_, shift)| *shift != 0.0)
        {
            self.show_part(index, frame, axis, shift, 1.0 + shift);
        }
    }

    fn drag(&mut self, ui: &Ui, index: usize, figure: &Figure, frame: Frame, response: &Response) {
        if response.drag_started() {
            let origin = ui.input(|input| input.pointer.press_origin());
            self.plots.gesture = Some(
                origin
                    .and_then(|origin| handle_at(figure, frame, origin))
                    .map_or(Gesture::Pans, Gesture::Moves),
            );
        }
        match (
            self.plots.gesture,
            response
                .interact_pointer_pos()
                .filter(|_| response.dragged()),
        ) {
            (Some(Gesture::Moves(handle)), Some(pointer)) => {
                self.place(handle.quantities, handle.start, frame, pointer);
                self.live.is_dragging = true;
            }
            (Some(Gesture::Pans), Some(_)) => self.pan(index, frame, response.drag_delta()),
            _ => {
                _ = self
                    .plots
                    .gesture
                    .take_if(|_| !ui.input(|input| input.pointer.any_down()))
            }
        }
    }

    fn click(&mut self, index: usize, figure: &Figure, frame: Frame, response: &Response) {
        let Some(pointer) = response.interact_pointer_pos() else {
            return;
        };
        let (handle, scene) = (handle_at(figure, frame, pointer), &mut self.session.scene);
        if response.double_clicked() {
            self.plots
                .before_click
                .take()
                .filter(|before| before.model == scene.model && before.views == scene.views)
                .into_iter()
                .for_each(|before| *scene = before);
            self.fit(index, figure);
        } else if response.secondary_clicked() {
            handle
                .and_then(|handle| handle.start)
                .filter(|&start| start < scene.starts.len())
                .into_iter()
                .for_each(|start| _ = scene.starts.remove(start));
        } else if response.clicked() {
            self.plots.before_click = Some(scene.clone());
            match figure.click {
                _ if !frame.plot.contains(pointer.into()) => {}
                Click::AddsStart(quantities)
                    if handle.is_none()
                        && quantities != [None; 2]
                        && scene.starts.len() < limits::STARTS =>
                {
                    scene.starts.push(Default::default());
                    let start = scene.starts.len() - 1;
                    self.place(quantities, Some(start), frame, pointer);
                }
                Click::Sets(quantities) => match figure
                    .spots
                    .iter()
                    .find(|spot| Pos2::from(frame.pixel(spot.point)).distance(pointer) <= REACH)
                {
                    Some(spot) => (0..2).for_each(|axis| {
                        quantities[axis]
                            .into_iter()
                            .for_each(|quantity| self.session.set(quantity, spot.point[axis]))
                    }),
                    None => self.place(quantities, None, frame, pointer),
                },
                _ => {}
            }
            self.session.continues(self.now());
        }
    }

    /// Most views fit by themselves. Those that usually show whole ranges are fitted to their orbits.
    pub(super) fn fit(&mut self, index: usize, figure: &Figure) {
        let view = &mut self.session.scene.views[index];
        for axis in 0..2 {
            let (log, follows_orbit) = (
                figure.scales[axis].log,
                matches!(view.plot, Plot::Phase { .. } | Plot::Cobweb { .. }),
            );
            let extent = range_of(
                figure
                    .subject_points()
                    .map(|point| point[axis])
                    .filter(|&value| !log || value > 0.0),
            );
            let range = Scale::new(extent, log).part(-0.08, 1.08).range();
            view.axis_mut(axis).range = (follows_orbit
                && extent.1 - extent.0 > 1e-12 * extent.1.abs()
                && (range.1 - range.0).is_normal()
                && (!log || range.0 > 0.0))
                .then_some(range);
        }
    }

    fn zoom(&mut self, ui: &Ui, index: usize, figure: &Figure, frame: Frame, response: &Response) {
        let (mut factor, mut centre, mut axes) = (1.0, [0.5; 2], [true; 2]);
        if let Some(pointer) = response.hover_pos() {
            factor = ui.input(|input| {
                f64::from(
                    (-(input.smooth_scroll_delta.x + input.smooth_scroll_delta.y) / 300.0).exp()
                        / input.zoom_delta(),
                )
            });
            centre = frame.shares(pointer.into());
            // Over an axis's labels, only that axis.
            axes = [
                centre[0] >= 0.0,
                centre[1] >= 0.0 && !ui.input(|input| input.modifiers.shift),
            ];
        }
        if response.has_focus() {
            ui.memory_mut(|memory| {
                memory.set_focus_lock_filter(
                    response.id,
                    EventFilter {
                        horizontal_arrows: true,
                        vertical_arrows: true,
                        ..Default::default()
                    },
                )
            });
            let count = |key| ui.input(|input| input.num_presses(key)) as f32;
            factor *=
                f64::from(0.8f32.powf(count(Key::Plus) + count(Key::Equals) - count(Key::Minus)));
            self.pan(
                index,
                frame,
                30.0 * Vec2::new(
                    count(Key::ArrowLeft) - count(Key::ArrowRight),
                    count(Key::ArrowUp) - count(Key::ArrowDown),
                ),
            );
            if count(Key::Num0) > 0.0 {
                self.fit(index, figure);
            }
            if let (Click::AddsStart(quantities), true) = (
                figure.click,
                count(Key::N) > 0.0 && self.session.scene.starts.len() < limits::STARTS,
            ) {
                self.session.scene.starts.push(Default::default());
                self.place(
                    quantities,
                    Some(self.session.scene.starts.len() - 1),
                    frame,
                    to_egui(frame.plot).center(),
                );
            }
        }
        for axis in (0..2).filter(|&axis| axes[axis] && factor != 1.0) {
            self.show_part(
                index,
                frame,
                axis,
                centre[axis] * (1.0 - factor),
                centre[axis] + (1.0 - centre[axis]) * factor,
            );
            self.session.continues(self.now());
        }
    }

    fn hover(&mut self, ui: &Ui, figure: &Figure, frame: Frame, pointer: Pos2, response: Response) {
        let distance = |point: Point| Pos2::from(frame.pixel(point)).distance(pointer);
        let spot = figure
            .spots
            .iter()
            .filter(|spot| distance(spot.point) <= REACH)
            .min_by(|a, b| distance(a.point).total_cmp(&distance(b.point)));
        ui.set_cursor_icon(match handle_at(figure, frame, pointer) {
            Some(Handle {
                position: [_, None],
                ..
            }) => CursorIcon::ResizeHorizontal,
            Some(_) => CursorIcon::Grab,
            None if figure.has_axes => CursorIcon::Crosshair,
            None => CursorIcon::Move,
        });
        if let Some(spot) = spot {
            response.on_hover_text_at_pointer(&spot.text);
            return;
        }
        let time = time_at(figure, frame, pointer);
        self.plots.next_hovered_time = time;
        let coordinate = |axis: usize| {
            let value =
                rounded_value_at(frame.scales[axis], frame.shares(pointer.into())[axis], 2e-3);
            format!(
                "{} = {}",
                figure.labels[axis].split("  (").next().unwrap_or(""),
                typeset(value, 15)
            )
        };
        let mut parts: Vec<String> = match time.filter(|_| figure.shows_time) {
            Some(time) => figure
                .tracks
                .iter()
                .take(4)
                .filter_map(|track| {
                    Some(format!(
                        "{} = {}",
                        track.name,
                        typeset((track.place)(time)?[1], 5)
                    ))
                })
                .collect(),
            None => (0..2).filter(|_| figure.has_axes).map(coordinate).collect(),
        };
        parts.splice(
            0..0,
            time.map(|time| {
                format!(
                    "{} = {}",
                    if self.session.problem.model().is_discrete() {
                        "n"
                    } else {
                        "t"
                    },
                    typeset(time, 5)
                )
            }),
        );
        let galley = ui.painter().layout_no_wrap(
            parts.join("   "),
            egui::FontId::proportional(11.0),
            ui.visuals().text_color(),
        );
        let corner = pos2(
            frame.plot.right - galley.size().x - 6.0,
            frame.plot.top + 4.0,
        );
        ui.painter().rect_filled(
            Rect::from_min_size(corner, galley.size()).expand(2.5),
            3.0,
            ui.visuals().extreme_bg_color.gamma_multiply(0.9),
        );
        ui.painter()
            .galley(corner, galley, ui.visuals().text_color());
    }

    fn mark_moment(&self, ui: &Ui, figure: &Figure, frame: Frame) {
        let (painter, weight) = (
            ui.painter().with_clip_rect(to_egui(frame.plot).expand(5.0)),
            self.style().weight,
        );
        let played = self.session.scene.moment.map(|moment| {
            if self.session.problem.model().is_discrete() {
                moment.floor()
            } else {
                moment
            }
        });
        for (time, radius) in [(played, 6.0), (self.plots.hovered_time, 4.5)]
            .into_iter()
            .filter_map(|(time, radius)| Some((time?, radius)))
        {
            if figure.shows_time {
                painter.vline(
                    frame.pixel([time, 1.0])[0],
                    frame.plot.top..=frame.plot.bottom,
                    (1.0, theme::ink(ui, Ink::Muted)),
                );
            }
            for (track, at) in figure
                .tracks
                .iter()
                .filter_map(|track| Some((track, Pos2::from(frame.pixel((track.place)(time)?)))))
                .filter(|(_, at)| at.is_finite())
            {
                let ink = if track.ink == Ink::Text {
                    Ink::Accent
                } else {
                    track.ink
                };
                painter.circle(
                    at,
                    radius * weight,
                    theme::ink(ui, ink),
                    (1.5, ui.visuals().extreme_bg_color),
                );
            }
        }
    }
}

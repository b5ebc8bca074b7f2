//! The plots, each on a card with its title and menu.
//!
//! A card shows the worker's figure in egui_plot. Its gestures and its menu change a copy of the
//! scene's view, which goes out as one edit if it differs.
//!
//! | File | Job |
//! |---|---|
//! | `tiles` | Where the cards lie, in egui_tiles |
//! | `card`, `header` | What one card shows; its title and buttons |
//! | `frames` | Where a plot's frame lies within its card |
//! | `canvas` | egui_plot itself, given `coordinates`, `contents` and `navigation` |
//! | `gestures`, `axes` | Clicks, handles and keys; what is kept of a pan, a zoom or a fit |
//! | `links` | Axes that move together |
//! | `hover`, `picking` | The read-out and the marks of a moment; what lies under the pointer |
//! | `solutions` | The equilibria and cycles of a bifurcation diagram, and its table |
//! | `legend`, `menu`, `appearance` | The controls of one view. None knows any kind of view |

mod appearance;
mod axes;
mod canvas;
mod card;
mod contents;
mod coordinates;
mod frames;
mod gestures;
mod header;
mod hover;
mod legend;
mod links;
mod menu;
mod navigation;
mod picking;
mod solutions;
mod tiles;

use std::cell::RefCell;

use egui::{CursorIcon, Rect, Role, Sense, StrokeKind, Ui, UiBuilder, WidgetInfo, vec2};

use self::appearance::AppearanceEditor;
use self::canvas::{Canvas, Shown};
use self::card::Card;
use self::frames::{Frames, Place};
use self::gestures::Gestures;
use self::hover::Hover;
use self::links::Links;
use self::navigation::Navigation;
use self::solutions::table::Table;
use self::tiles::Pane;
use crate::app::actions::Actions;
use crate::app::document::{Change, Edit};
use crate::app::state::State;
use crate::app::widgets::paint::{from_egui, to_egui};
use crate::app::widgets::theme;
use crate::figure::Ink;
use crate::layout::Frame;
use crate::scene::View;

const SMALLEST_CARD: [f32; 2] = [60.0, 50.0];
const CORNER_RADIUS: f32 = 6.0;
const STALE_OPACITY: f32 = 0.4;
/// A progress bar shows at least this share, so that it is seen from the start.
const LEAST_PROGRESS: f32 = 0.04;

#[derive(Default)]
pub struct Plots {
    /// One for each figure.
    caches: Vec<RefCell<contents::Cache>>,
    frames: Frames,
    /// The view that fills the whole area.
    enlarged: Option<usize>,
    gestures: Gestures,
    hover: Hover,
    table: Table,
    pub appearance: AppearanceEditor,
}

impl Plots {
    pub fn show_all(&mut self) {
        self.enlarged = None;
    }

    pub fn forget_scene(&mut self) {
        self.show_all();
        self.gestures = Gestures::default();
        self.table = Table::default();
        self.appearance = AppearanceEditor::default();
    }

    /// The strip of special points, if it is open. Call it before [`Self::show`].
    pub fn show_table(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        self.table
            .show(ui, state, &mut self.hover.highlight, actions);
    }

    pub fn toggle_table(&mut self, view: usize) {
        self.table.toggle(view);
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        let count = state.live.picture.figures.len();
        self.caches.resize_with(count, RefCell::default);
        self.enlarged.take_if(|index| *index >= count);

        let mut panes = match self.enlarged {
            Some(index) => vec![Pane {
                index,
                cell: ui.available_rect_before_wrap(),
                is_tab: false,
            }],
            None => tiles::show(ui, state, actions),
        };
        let [width, height] = SMALLEST_CARD;
        panes.retain(|pane| pane.cell.width() > width && pane.cell.height() > height);
        let places = self.frames.place(ui, state, &panes);

        // A menu may move or remove views, so its actions follow all that name a view by its index.
        let mut of_menus = Actions::default();
        for (pane, place) in panes.iter().zip(places) {
            // The ids of a card's widgets do not depend on which cards come before it.
            let id = ui.scope_id().with(("view", pane.index));
            let mut ui = ui.new_child(UiBuilder::new().scope_id(id).max_rect(pane.cell));
            ui.shrink_clip_rect(pane.cell);
            let card = Card::new(state, pane.index);
            self.show_card(&mut ui, pane, place, &card, actions, &mut of_menus);
        }
        actions.append(of_menus);

        self.hover.end_frame(ui.ctx());
        self.gestures.end_frame(ui);
    }

    fn show_card(
        &mut self,
        ui: &mut Ui,
        pane: &Pane,
        place: Place,
        card: &Card,
        actions: &mut Actions,
        of_menus: &mut Actions,
    ) {
        let mut backing = pane.cell;
        let mut corners = egui::CornerRadius::from(CORNER_RADIUS);
        if pane.is_tab {
            backing.min.y += header::HEIGHT;
            corners = egui::CornerRadius {
                nw: 0,
                ne: 0,
                ..corners
            };
        }
        ui.painter()
            .rect_filled(backing, corners, ui.visuals().extreme_bg_color);

        let mut view = card.live_view().cloned();
        let mut body = ui.new_child(UiBuilder::new().id_salt("body").max_rect(pane.cell));
        if card.state.live.is_stale() {
            body.set_opacity(STALE_OPACITY);
        }
        if let Some(frame) = self.show_plot(&mut body, card, place, view.as_mut(), actions) {
            self.appearance.show_on_plot(ui, card, frame, of_menus);
        }
        self.show_header(ui, pane, card, view.as_mut(), of_menus);

        if let Some(view) = view
            && card.live_view() != Some(&view)
        {
            if let Some(links) = Links::of(card) {
                links.pass_on(&view, actions);
            }
            actions.push(Edit::ReplaceView(card.index, Box::new(view)));
        }
    }

    /// Returns the frame as it is drawn, if there is a view to change.
    fn show_plot(
        &mut self,
        ui: &mut Ui,
        card: &Card,
        place: Place,
        mut view: Option<&mut View>,
        actions: &mut Actions,
    ) -> Option<Frame> {
        let figure = card.figure;
        let plot = place.frame;
        let scales = card.scales();
        let frame = Frame::of(figure, scales, from_egui(plot));
        let mut area = plot;
        if figure.has_axes {
            area.min.x = place.body.left().floor().min(plot.left());
            area.max.y = place.body.bottom().ceil().max(plot.bottom());
        }

        let pointer = ui.input(|input| input.pointer.hover_pos());
        let navigation = view.as_deref_mut().map(|view| Navigation {
            drag: self.gestures.drag_in(ui, card, frame, view),
            frame,
            pointer: pointer.filter(|_| ui.rect_contains_pointer(area)),
            has_equal_units: figure.has_equal_units && !scales[0].log && !scales[1].log,
        });
        let canvas = Canvas {
            figure,
            frame,
            area,
            body: place.body,
            style: card.state.preferences.style(),
            cache: &self.caches[card.index],
        };
        let shown = canvas.show(ui, navigation);
        if let Some(share) = figure.progress {
            paint_progress(ui, plot, share);
        }

        let view = view?;
        axes::keep(view, figure, frame.scales, shown.frame.scales);
        self.interact(ui, card, &shown, area, view, actions);
        legend::interact(ui, figure, &self.caches[card.index].borrow().drawing, view);
        Some(shown.frame)
    }

    fn interact(
        &mut self,
        ui: &Ui,
        card: &Card,
        shown: &Shown,
        area: Rect,
        view: &mut View,
        actions: &mut Actions,
    ) {
        let Shown {
            response, frame, ..
        } = shown;
        response.widget_info(|| {
            let [across, up] = &card.figure.labels;
            let name = format!("{}: {up} against {across}", card.figure.title);
            WidgetInfo::labeled(Role::Image, true, name)
        });
        if shown.is_zooming {
            actions.push(Change::ContinueStep);
        }

        let clicks = ui.interact(area, ui.scope_id().with("clicks"), Sense::CLICK);
        self.gestures
            .read(card, *frame, [response, &clicks], view, actions);
        if response.has_focus() {
            let stroke = (1.5, theme::ink(ui, Ink::Accent));
            ui.painter()
                .rect_stroke(to_egui(frame.plot), 0.0, stroke, StrokeKind::Outside);
        }
        if !response.dragged() {
            let drawing = &self.caches[card.index].borrow().drawing;
            self.hover
                .follow_pointer(ui, card, *frame, drawing, response.clone());
        }
        if response.hovered() && self.gestures.offers_box(ui, card) {
            ui.set_cursor_icon(CursorIcon::ZoomIn);
        }
        self.hover.mark_moments(ui, card, *frame);
        self.hover.highlight.paint(ui, card, *frame);
    }
}

fn paint_progress(ui: &Ui, plot: Rect, share: f32) {
    let length = plot.width() * share.max(LEAST_PROGRESS);
    let ends = [plot.left_top(), plot.left_top() + vec2(length, 0.0)];
    ui.painter()
        .line_segment(ends, (3.0, theme::ink(ui, Ink::Accent)));
}
